"""A crude assay, which has a column of viscosities for each temperature."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pvtlib.io._files.grid import stripped
from pvtlib.io._headers.layout import Layout
from pvtlib.io._headers.oil_columns import LABELS, OILS
from pvtlib.io._headers.recognition import known_names, recognise
from pvtlib.io._oils.own_columns import own_name
from pvtlib.units import Unit

_AT_A_TEMPERATURE = re.compile(
    r"(?:(?<![^\W_])(?:at|a|при)|@)?[\s_]*(-?\d{1,3}(?:[.,]\d+)?)[\s_]*(?:[°º]|deg\w*?)?[\s_]*"
    r"([CFС])(?![^\W_])",
    re.IGNORECASE,
)
_OF_A_DEAD_OIL = {*LABELS, "api", "oil_molecular_weight"}


class _Viscosities(NamedTuple):
    position: int
    header: str  # without the temperature
    temperature_f: float
    scale: Unit


def with_a_row_for_each_temperature(
    layout: Layout, chosen: Mapping[str, str], own: Sequence[str], notes: list[str]
) -> Layout:
    """Only if nothing tells of a reservoir, whose temperature these would be mistaken for."""
    found = [each for i, text in enumerate(layout.headers) if (each := _viscosities(i, text))]
    found = [each for each in found if each.header == found[0].header]  # in one unit
    taken = [layout.headers[each.position] for each in found]
    others = [i for i, text in enumerate(layout.headers) if text not in taken]
    headers = [layout.headers[i] for i in others]
    is_asked_for = any(
        text.startswith("#") or own_name(text) in map(own_name, taken)
        for text in (*chosen.values(), *own)
    )
    if not found or is_asked_for or set(known_names(OILS, headers, chosen)) - _OF_A_DEAD_OIL:
        return layout
    viscosities = layout.cells[:, [each.position for each in found]]
    is_given = (stripped(viscosities.ravel()) != "").reshape(viscosities.shape)
    has_none = ~is_given.any(axis=1)
    is_given[has_none, 0] = True  # keep a row with no viscosity, so that it is reported
    rows, columns = np.nonzero(is_given)
    scale = found[0].scale
    temperatures = np.array([round(scale.from_field(e.temperature_f), 6) for e in found], object)
    cells = np.column_stack(
        [layout.cells[rows][:, others], temperatures[columns], viscosities[rows, columns]]
    )
    cells[has_none[rows], -2] = ""
    numbers = layout.numbers[0] + np.arange(len(rows))
    notes.append(
        f"Each viscosity in {', '.join(map(repr, taken))} was given a row of its own, as a dead "
        f"oil's at that temperature. Rows are numbered down that list, from {numbers[0]}."
    )
    return replace(
        layout,
        headers=[*headers, f"Temperature ({scale.name})", found[0].header],
        numbers=numbers,
        cells=cells,
        spilled=set(numbers[np.isin(layout.numbers[rows], list(layout.spilled))].tolist()),
    )


def _viscosities(position: int, header: str) -> _Viscosities | None:
    if not (at := _AT_A_TEMPERATURE.search(header)):
        return None
    column = recognise(OILS, position, header.replace(at[0], " "))
    scale = OILS.typed_unit("temperature_f", at[2])
    if not (column and scale) or column.name not in ("mu_o_cp", "mu_od_cp"):
        return None
    if column.terms & {"live", "reservoir", "undersaturated"}:
        return None
    name = "Dead oil kinematic viscosity" if "kinematic" in column.terms else "Dead oil viscosity"
    unit = column.unit.name if column.unit else column.unknown_unit
    degrees = float(scale.to_field(np.array(float(at[1].replace(",", ".")))))
    return _Viscosities(position, f"{name} ({unit})" if unit else name, degrees, scale)
