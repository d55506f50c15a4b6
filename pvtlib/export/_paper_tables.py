"""The tables that a paper needs, for all the properties of a study together."""

from collections.abc import Mapping

import pandas as pd

from pvtlib.learning import HeldOutTest, PropertyStudy
from pvtlib.quantities import NAME_COLUMNS
from pvtlib.units import shown_unit

_ABOUT_A_ROW = ["row", "sample", "well", "field", "gross_error", "oil", "repeat"]
_IN_THE_TARGETS_UNIT = ["rmse", "mae"]


def paper_tables(studies: Mapping[str, PropertyStudy], units: str) -> dict[str, pd.DataFrame]:
    """By the name of its file."""
    parts: dict[str, list[pd.DataFrame]] = {"estimates": [], "statistics": [], "refits": []}
    networks = {}
    for key, study in studies.items():
        unit = shown_unit(study.problem.target.quantity.dimension, units)
        estimates, statistics = study.estimates_table(), study.statistics()
        values = estimates.columns.difference(_ABOUT_A_ROW, sort=False)
        estimates = estimates.drop(columns=values).join(unit.from_field(estimates[values]))
        statistics[_IN_THE_TARGETS_UNIT] = unit.from_field(statistics[_IN_THE_TARGETS_UNIT])
        unit_name = "" if study.problem.target.is_own else unit.name
        parts["estimates"].append(_headed(estimates, property=key, unit=unit_name))
        parts["statistics"].append(_headed(statistics, property=key, unit=unit_name))
        if study.refits:
            parts["refits"].append(_headed(study.refits_table().reset_index(), property=key))
        if len(weights := study.network_weights()):
            networks[f"{key}_ann_weights.csv"] = weights.reset_index(
                names="row", allow_duplicates=True
            )
    joined = {
        f"{name}.csv": pd.concat(own, ignore_index=True) for name, own in parts.items() if own
    }
    return joined | networks


def held_out_tables(tests: Mapping[str, HeldOutTest], units: str) -> dict[str, pd.DataFrame]:
    """Each row of the test table, with every method's estimate."""
    parts = []
    for key, test in tests.items():
        problem = test.problem
        unit = shown_unit(problem.target.quantity.dimension, units)
        names = problem.table.loc[problem.X.index, problem.table.columns.intersection(NAME_COLUMNS)]
        values = pd.DataFrame({"measured": problem.y, **test.estimates}, names.index)
        rows = names.join(unit.from_field(values)).reset_index(names="row")
        parts.append(_headed(rows, property=key, unit="" if problem.target.is_own else unit.name))
    return {"test_estimates.csv": pd.concat(parts, ignore_index=True)} if parts else {}


def _headed(table: pd.DataFrame, **labels: str) -> pd.DataFrame:
    return pd.concat([pd.DataFrame(labels, table.index), table], axis=1)
