"""What a user asks of one table: properties or a column of their own, with inputs and formulas."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from pvtlib._shared.notes import prefixed
from pvtlib.correlations import Correlation
from pvtlib.errors import InputError
from pvtlib.io import OilTable, preview_oils, read_oils
from pvtlib.io._headers.assignment import column_name
from pvtlib.io._headers.oil_columns import AT_BUBBLE_POINT, OILS
from pvtlib.io._headers.recognition import read_as
from pvtlib.io._oils.own_columns import AS_TYPED, own_name
from pvtlib.learning import Formula, Problem
from pvtlib.learning._problems.curve import problem_for, property_for
from pvtlib.learning._problems.question import as_list, is_meant_for, parsed_formulas
from pvtlib.learning._problems.target import OwnColumn
from pvtlib.quantities import CURVES, PROPERTIES, QUANTITIES, Property, get_property

_MOST_ROWS = 10_000


def problems_to_study(
    oils: OilTable,
    wanted: Iterable[str] = (),
    *,
    target: str = "",
    inputs: Iterable[str] = (),
    formulas: Iterable[str] = (),
    trends: Mapping[str, str] | None = None,
) -> tuple[OilTable, dict[str, Problem], dict[str, str]]:
    """Turn what is asked of a table into the problems that `learning.study_property` solves.

    Parameters
    ----------
    oils : OilTable
        From `io.read_oils`.
    wanted : list of str, optional
        Properties such as "pb". By default all, unless there is a `target`.
    target : str, optional
        The header of any numeric column, to be estimated from the `inputs`.
    inputs : list of str, optional
        Headers, or standard names. They are added to the inputs of every property.
    formulas : list of str, optional
        Such as "a * rsb_scf_stb^b". If several things are studied, each begins with what it
        estimates, as in "pb = a * rsb_scf_stb^b".
    trends : dict, optional
        "rises" or "falls", by input. They are the target's, or else the one property's.

    Returns
    -------
    tuple
        The table, with every column that is asked for; a dict of the problems, by key; and a dict
        of why each of the other properties is skipped.

    Examples
    --------
    >>> from pvtlib import io, regional
    >>> oils, problems, skipped = regional.problems_to_study(io.read_oils("malaysia"), ["pb"])
    >>> problems["pb"].n_oils
    93
    """
    if len(oils.data) > _MOST_ROWS:
        raise InputError(
            f"{oils.name}: it is over the limit of {_MOST_ROWS:,} rows for training. "
            "Study a part of it, or use `pvtlib rank`."
        )
    target, inputs = own_name(target), [own_name(name) for name in as_list(inputs)]
    oils = oils.keeping([target, *inputs])
    keys = list(dict.fromkeys(wanted))
    if not keys and not target:
        keys = [*PROPERTIES, *(["rho_o"] if CURVES["rho_o"].column in oils.data else [])]
    if {"pb", "rs"} <= set(keys) and keys.index("rs") < keys.index("pb"):  # Rsb is its inverse
        keys.insert(keys.index("rs"), keys.pop(keys.index("pb")))
    problems, skipped = _of_properties(oils, keys, inputs)
    if not problems and not target:
        # A property that is present but blocked explains more than one that is simply absent.
        first = max(skipped, key=lambda key: get_property(key).column in oils.data)
        raise InputError(prefixed(f"{oils.name}: nothing can be studied. ", skipped[first]))
    asked = [problem.property for problem in problems.values()]
    asked += [OwnColumn.of(target, True)] if target else []
    names = [*oils.data, *(name for own in asked for name in own.features), *oils.headers]
    typed = list(parsed_formulas(formulas, list(dict.fromkeys(names))).values())
    oils = oils.keeping(
        name for formula in typed for name in formula.needs() if name in oils.headers
    )
    aims = [_aim_of(formula, asked) for formula in typed]
    if trends and not target and len(asked) > 1:
        raise InputError("A trend is of one thing. Study one property, or give a target.")
    for own in asked:
        stated = _by_column(trends or {}, oils, inputs) if own is asked[-1] else {}
        mine = [formula for formula, aim in zip(typed, aims, strict=True) if aim is own]
        if isinstance(own, OwnColumn):
            problems[own.key] = problem_for(oils.data, "", target, inputs, mine, stated)
        elif mine or stated:
            problems[own.key] = problem_for(oils.data, own.key, "", inputs, mine, stated)
    return oils, problems, skipped


def properties_to_study(
    oils: OilTable, wanted: Iterable[str] = ()
) -> tuple[list[str], dict[str, str]]:
    """Which properties a table has the columns and the oils for.

    Parameters
    ----------
    oils : OilTable
        From `io.read_oils`.
    wanted : list of str, optional
        Keys such as "pb" and "bob". By default, all.

    Returns
    -------
    tuple
        The keys of those that can be studied, and a dict of why each of the others is skipped.

    Examples
    --------
    >>> from pvtlib import io, regional
    >>> keys, skipped = regional.properties_to_study(io.read_oils("malaysia"))
    >>> keys
    ['pb', 'rs', 'bob']
    """
    _, problems, skipped = problems_to_study(oils, wanted)
    return list(problems), skipped


def read_test_oils(
    source: str | Path | pd.DataFrame,
    studied: OilTable,
    *,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
    constants: Mapping[str, float | str] | None = None,
    problems: Iterable[Problem] = (),
) -> OilTable:
    """Read a second table, with the settings with which the studied one was read.

    Parameters
    ----------
    source : str, Path or DataFrame
        The second table.
    studied : OilTable
        The study's own table, from `io.read_oils`.
    columns, units, sheet, constants : optional
        As for `io.read_oils`. A setting for a column that the second table lacks is passed over,
        and so is a unit where its own, different header states one.
    problems : list of Problem, optional
        Those of the study. The table is refused if it can test none of them.

    Returns
    -------
    OilTable
        The oils in field units, for the `test_oils` of a `RegionalStudy`.

    Examples
    --------
    >>> from pvtlib import io, regional
    >>> len(regional.read_test_oils("north_sea", io.read_oils("malaysia")).data)
    45
    """
    headers = {*preview_oils(source, columns=columns, sheet=sheet).headers, ""}
    columns = {n: h for n, h in (columns or {}).items() if h.strip() in headers or h[:1] == "#"}
    own = [c.name for c in studied.columns if c.unit == AS_TYPED and c.header in headers]
    settings: dict[str, Any] = {"columns": columns, "sheet": sheet, "keep": own}
    read = {column.name: column.header for column in preview_oils(source, **settings).columns}
    units = {name: unit for name, unit in (units or {}).items() if _applies(name, read, studied)}
    oils = read_oils(source, units=units, constants=constants, **settings)
    if oils.sha256 == studied.sha256 and oils.cells.equals(studied.cells):
        raise InputError(f"{oils.name}: the test table is the study's own, so it can test nothing.")
    refusals = [_why_untestable(problem, oils) for problem in problems]
    if refusals and all(refusals):
        raise InputError(f"{oils.name}: {refusals[0]}")
    return oils


def _applies(typed: str, headers: Mapping[str, str], studied: OilTable) -> bool:
    """Whether a unit that was given for the first table is meant for the second too."""
    name = column_name(OILS, typed)
    if (header := headers.get(name)) is None:
        twins = AT_BUBBLE_POINT | {saturated: own for own, saturated in AT_BUBBLE_POINT.items()}
        return twins.get(name) in headers
    stated = read_as(OILS, 0, header, name).unit
    is_as_before = any(
        column.name == name and column.header == header for column in studied.columns
    )
    return is_as_before or stated is None or stated.ambiguous


def _why_untestable(problem: Problem, oils: OilTable) -> str:
    try:
        problem._on(oils.data)
    except InputError as error:
        return str(error)
    return ""


def _of_properties(
    oils: OilTable, keys: list[str], inputs: list[str]
) -> tuple[dict[str, Problem], dict[str, str]]:
    problems, skipped = {}, {}
    for key in keys:
        if (column := property_for(oils.data, key).column) not in oils.data:
            skipped[key] = f"The table has no {column} column."
            continue
        if any(c.name == column and own_name(c.header) in inputs for c in oils.columns):
            skipped[key] = f"{column} is given as an input, so it cannot be estimated too."
            continue
        try:
            problems[key] = problem_for(oils.data, key, inputs=inputs)
        except InputError as error:
            skipped[key] = str(error)
    return problems, skipped


def _by_column(trends: Mapping[str, str], oils: OilTable, inputs: list[str]) -> dict[str, str]:
    """A header that is no input of the user's own means the quantity that it was read as."""
    read_as = {own_name(c.header): c.name for c in oils.columns if c.name in QUANTITIES}
    named = {own_name(header): way for header, way in trends.items()}
    return {name if name in inputs else read_as.get(name, name): way for name, way in named.items()}


def _aim_of(formula: Formula | Correlation, asked: list[Property]) -> Property:
    aims = [own for own in asked if is_meant_for(formula, own)]
    if len(aims) == 1:
        return aims[0]
    studied = ", ".join(own.key for own in asked)
    if not aims:
        raise InputError(
            f"{formula.name} estimates something that is not studied here. Its left side may be "
            f"{studied}."
        )
    raise InputError(
        f"{formula.name} could estimate any of {studied}. Study one property, or begin the formula "
        f'with what it estimates, as in "{aims[0].key} = ...".'
    )
