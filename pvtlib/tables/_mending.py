"""Making saturated rows run the way that a simulator needs.

A black-oil model assumes that oil takes up gas, swells and thins as the pressure rises. The last
oil at low pressure and a lean gas's first drops need not. Only a value that breaks a rule is
changed, by as little as will do, and each change is said.
"""

import warnings

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.notes import Kind, Note
from pvtlib.errors import RangeWarning
from pvtlib.tables._black_oil import OIL_COLUMNS
from pvtlib.tables._extension import gas_at, swelling_limit
from pvtlib.units import FT3_PER_BBL

# Relative steps from row to row that outlast the rounding to seven digits.
_LEAST_RS_STEP, _LEAST_VOLUME_STEP = 1e-3, 1e-5
_LEAST_RS = 1e-3  # scf/STB
_MARGIN = 0.98
_MOST_SWELLING = 0.95  # of the dissolved gas's own volume; the rest allows for rounding
# Each column's name, and the change in per cent above which it deserves a warning.
_COLUMNS = {
    "rs_scf_stb": ("Rs", 2),
    "bo_rb_stb": ("Bo", 1),
    "bg_ft3_scf": ("Bg", 2),
    "viscosity_cp": ("viscosity", 10),
}
_ABANDONMENT_PSIA = 200
_TRACE = 0.01  # of the pore volume


def mended_oil(rows: pd.DataFrame, gas: pd.DataFrame) -> pd.DataFrame:
    """Works outwards from a row that is never changed: an oil's bubble point, or where a gas's
    liquid has its largest `share` of the pore volume. A row at low pressure that holds no less gas
    than the next is left out."""
    rs, pressure, bo, viscosity = rows[OIL_COLUMNS].to_numpy(copy=True).T
    bg, rv = gas_at(gas, pressure)
    is_oil = np.isclose(rows["share"].iloc[-1], 1)
    anchor = upper = len(rows) - 1 if is_oil else max(int(np.argmax(rows["share"])), 1)
    kept = np.ones(len(rows), bool)
    for row in range(anchor - 1, -1, -1):
        has_less_gas = rs[row] < rs[upper] * (1 - _LEAST_VOLUME_STEP)
        if row and not (has_less_gas and rs[row] > _LEAST_RS):
            kept[row] = False
            continue
        rs[row] *= has_less_gas
        most = (rs[upper] - rs[row]) * swelling_limit(rs[upper], bo[upper], bg[upper], rv[upper])
        if not _LEAST_VOLUME_STEP * bo[upper] < bo[upper] - bo[row] < _MARGIN * most:
            least = min(_LEAST_VOLUME_STEP * bo[upper], most / 2)
            bo[row] = bo[upper] - np.clip(bo[upper] - bo[row], least, _MARGIN * most)
        viscosity[row], upper = max(viscosity[row], viscosity[upper]), row
    for row in range(anchor + 1, len(rows)):
        rs[row] = max(rs[row], rs[row - 1] * (1 + _LEAST_RS_STEP))
        most = (rs[row] - rs[row - 1]) * swelling_limit(rs[row - 1], bo[row - 1], bg[row], rv[row])
        swelling = max(bo[row] - bo[row - 1], _LEAST_VOLUME_STEP * bo[row - 1])
        if (allowed := min(swelling, _MARGIN * most)) != bo[row] - bo[row - 1]:
            bo[row] = bo[row - 1] + allowed
        viscosity[row] = min(viscosity[row], viscosity[row - 1])
    return rows.assign(rs_scf_stb=rs, bo_rb_stb=bo, viscosity_cp=viscosity)[kept]


def compressible(
    pressures: Array, rs: Array, bo: Array, gas: pd.DataFrame, notes: list[str]
) -> Array:
    """Bo, raised just below the bubble point if the oil would otherwise swell by more than the
    volume of the gas that it takes up. Both ends stay where they are."""
    bg = np.interp(pressures[1:], gas["pressure_psia"], gas["bg_ft3_scf"]) / FT3_PER_BBL
    room, bent = _MOST_SWELLING * np.diff(rs) * bg, bo.copy()
    for row in range(len(bo) - 2, 0, -1):
        bent[row] = max(bo[row], bent[row + 1] - room[row])
    if (raised := bent > bo).any():
        text = (
            f"To keep the total compressibility positive, Bo is raised by up to "
            f"{100 * (bent / bo - 1).max():.2g} % between {pressures[raised][0]:.0f} psia and "
            "the bubble point."
        )
        notes.append(Note(text, Kind.REPAIR))
    return bent


def falling(volumes: Array, anchor: int) -> Array:
    """Each below the one before, with the `anchor` unchanged."""
    held = volumes.copy()
    for row in range(anchor - 1, -1, -1):
        held[row] = max(held[row], held[row + 1] * (1 + _LEAST_VOLUME_STEP))
    for row in range(anchor + 1, len(held)):
        held[row] = min(held[row], held[row - 1] * (1 - _LEAST_VOLUME_STEP))
    return held


def changes(phase: str, calculated: pd.DataFrame, mended: pd.DataFrame) -> list[str]:
    """A note on each column that was changed. A large change is a warning instead, unless it is
    at a pressure that reservoirs seldom reach or in a trace of the phase."""
    notes, before = [], calculated.loc[mended.index]
    if len(dropped := calculated["pressure_psia"].drop(mended.index)):
        notes.append(
            f"The {phase} has no row {_span(dropped)}, where its Rs does not rise with pressure."
        )
    matters = (before["pressure_psia"] > _ABANDONMENT_PSIA) & (before.get("share", 1) > _TRACE)
    for column in (column for column in _COLUMNS if column in mended):
        name, large = _COLUMNS[column]
        moved = 100 * (mended[column] / before[column] - 1).abs()
        if (where := moved > 1e-9).any():
            note = (
                f"The saturated {phase}'s {name} is changed by up to {moved.max():.2g} % "
                f"{_span(before['pressure_psia'][where])}, where its calculated trend would stop "
                "a simulator."
            )
            if "share" in before and (share := before["share"][where].max()) < 0.1:
                note += f" The oil fills at most {100 * share:.2g} % of the pore volume there."
            if (moved[matters] > large).any():
                warnings.warn(note, RangeWarning, stacklevel=2)
            else:
                notes.append(note)
    return notes


def _span(pressures: pd.Series) -> str:
    low, high = pressures.min(), pressures.max()
    return f"at {low:.0f} psia" if low == high else f"from {low:.0f} to {high:.0f} psia"
