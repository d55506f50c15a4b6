"""Models as spreadsheets with live formulas, or as Python that needs no package."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from pvtlib._shared.files import write_bytes, write_text
from pvtlib.errors import InputError
from pvtlib.export._model_workbook import model_workbook
from pvtlib.export._program import trace
from pvtlib.export._python import python_source
from pvtlib.export._study_workbook import study_workbook
from pvtlib.learning import Model, PropertyStudy
from pvtlib.surrogates import asks_for_curve

__all__ = ["export_model", "export_studies"]


def export_model(
    model: Model | str, path: str | Path, oils: pd.DataFrame | None = None, units: str = "field"
) -> None:
    """Write a model for Excel or as plain Python, with its interval and domain flag.

    Parameters
    ----------
    model : Model or str
        A model; or a bundled one's name, such as "pb" or "bo_curve".
    path : str or Path
        A name that ends in .xlsx gets a sheet of live formulas, and one in .py gets Python that
        needs no package.
    oils : DataFrame, optional
        Oils to fill the sheet's rows, in field units, such as `io.read_oils(file).data`.
    units : str, optional
        "field" or "metric": what the export takes and gives.

    Examples
    --------
    >>> from pvtlib import export
    >>> export.export_model("bob", "bob.xlsx", units="metric")
    """
    path = Path(path)
    if path.suffix.lower() == ".xlsx":
        if isinstance(model, str) and oils is not None and asks_for_curve(oils, model):
            model += "_curve"  # as `predict` would take it
        write_bytes(path, model_workbook(trace(model, units), oils))
    elif path.suffix.lower() == ".py":
        write_text(path, python_source(trace(model, units)))
    else:
        raise InputError(f"{path}: an export's name must end in .xlsx or .py.")


def export_studies(
    studies: Mapping[str, PropertyStudy],
    path: str | Path,
    title: str = "your oils",
    units: str = "field",
) -> list[str]:
    """Write a workbook with each property's recommended model, as a study's models.xlsx is.

    Where no sheet can hold that model, the best one that can be held takes its place.

    Parameters
    ----------
    studies : dict of PropertyStudy
        From `learning.study_property`, by property.
    path : str or Path
        The xlsx file to write.
    title : str, optional
        What the workbook calls the oils.
    units : str, optional
        "field" or "metric": what the cells take and give.

    Returns
    -------
    list of str
        A sentence on each thing that the workbook lacks. The workbook has them too.

    Examples
    --------
    >>> from pvtlib import export, io, learning
    >>> study = learning.study_property(io.read_oils("north_sea").data[:12], "bob", repeats=1)
    >>> lacking = export.export_studies({"bob": study}, "models.xlsx")
    """
    content, notes = study_workbook(studies, title, units)
    write_bytes(Path(path), content)
    return notes
