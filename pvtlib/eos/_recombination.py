"""A live oil from its gas analysis and its stock-tank oil. docs/gas-analysis.md gives the method.

Nothing here is fitted: the stock-tank oil is a C7+ fraction, characterised as any other is.
"""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib.correlations.gas_composition import gas_mole_fraction, normalised
from pvtlib.correlations.liquid_z import stock_tank_molecular_weight
from pvtlib.eos import _fractions as fractions
from pvtlib.eos._characterisation import SPLITS, Adjustments, _interactions, characterise
from pvtlib.eos._equations import get_equation
from pvtlib.eos._equilibrium import bubble_point
from pvtlib.eos._fluid import Fluid
from pvtlib.eos._kernels import saturation as kernel
from pvtlib.errors import ImpossibleValueWarning, InputError
from pvtlib.units import oil_gravity, rankine

# A gas's hexanes and heptanes are mostly paraffins, and are no part of the oil's plus fraction.
_IN_THE_FLUID = {"C6": "nC6", "C7": "nC7"}
_LEAST_WEIGHT = fractions.least_molecular_weight(7)
_LIMITS = {
    "rsb_scf_stb": (0.01, 1e6),
    "api": (0, 100),
    "temperature_f": (-100, 1000),
    "oil_molecular_weight": (_LEAST_WEIGHT + 1, 2000),
}
_ROWS_AT_ONCE = 2000


def recombine(
    gas: Mapping[str, float],
    rsb_scf_stb: float,
    api: float,
    oil_molecular_weight: float | None = None,
) -> Fluid:
    """The reservoir fluid: a stock-tank oil with its solution gas put back.

    Parameters
    ----------
    gas : dict
        All the gas that leaves the oil down to the stock tank, in mole fractions or per cents of
        N2, CO2, H2S, C1, C2, C3, iC4, nC4, iC5, nC5, C6 and C7.
    rsb_scf_stb : float
        The solution gas-oil ratio at the bubble point, scf/STB.
    api : float
        The stock-tank oil's gravity, °API.
    oil_molecular_weight : float, optional
        That of the stock-tank oil, lb/lbmol. By default, Sutton's estimate from the API.

    Returns
    -------
    Fluid
        The live oil, untuned.

    Examples
    --------
    >>> recombine({"C1": 80, "C3": 20}, rsb_scf_stb=500, api=35).names[:4]
    ('C1', 'C3', 'C7+ 1', 'C7+ 2')
    """
    oil = _columns(gas, rsb_scf_stb, api, 60, oil_molecular_weight)
    if oil["api"].ndim:
        raise InputError("recombine takes one oil. recombined_bubble_point takes many.")
    for name, (low, high) in _LIMITS.items():
        if not low <= oil[name] <= high:
            raise InputError(
                f"To recombine, {name} must be {low:g} to {high:g}, not {oil[name]:g}."
            )
    weight = float(oil["oil_molecular_weight"])
    share = float(gas_mole_fraction(oil["rsb_scf_stb"], oil["api"], oil["oil_molecular_weight"]))
    light = {_IN_THE_FLUID.get(name, name): share * float(oil[name]) for name in gas}
    return characterise({**light, "C7+": (1 - share, weight, float(oil_gravity(oil["api"])))})


def recombined_bubble_point(
    gas: Mapping[str, ArrayLike],
    rsb_scf_stb: ArrayLike,
    api: ArrayLike,
    temperature_f: ArrayLike,
    oil_molecular_weight: ArrayLike | None = None,
) -> Any:
    """Peng-Robinson's bubble point of the fluid that `recombine` gives.

    A fluid may have no bubble point, as a gas condensate has none. That is an error for one oil,
    and NaN with a warning in an array. The example is a McCullum oil, for which Sim (1993) measured
    365 psia.

    Parameters
    ----------
    gas : dict
        The solution gas, as for `recombine`. Each value may be an array.
    rsb_scf_stb, api, temperature_f : float or array
        The solution gas-oil ratio in scf/STB, the oil's gravity in °API, and the temperature in °F.
    oil_molecular_weight : float or array, optional
        That of the stock-tank oil, lb/lbmol. A blank one is estimated from the API.

    Returns
    -------
    float, array or Series
        The bubble point, psia.

    Examples
    --------
    >>> gas = {"N2": 0.71, "CO2": 0.29, "C1": 17.75, "C2": 30.7, "C3": 33.88, "iC4": 2.81}
    >>> gas |= {"nC4": 9.41, "iC5": 1.04, "nC5": 1.37, "C6": 1.05}
    >>> round(recombined_bubble_point(gas, rsb_scf_stb=319.4, api=37, temperature_f=98))
    357
    """
    oils = _columns(gas, rsb_scf_stb, api, temperature_f, oil_molecular_weight)
    if oils["api"].ndim == 0:
        fluid = recombine({name: float(oils[name]) for name in gas}, *_oil(oils))
        return bubble_point(fluid, float(oils["temperature_f"]))
    rows = pd.DataFrame({name: values.ravel() for name, values in oils.items()})
    pressures, usable = np.full(len(rows), np.nan), rows.notna().all(axis=1)
    complete = usable.to_numpy(copy=True)
    for name, limits in _LIMITS.items():
        usable &= rows[name].between(*limits)
    if usable.any():
        # The pressure steps of one oil repeat it.
        oil_of_row = rows[usable].groupby(list(rows), sort=False).ngroup()
        distinct = rows[usable][~oil_of_row.duplicated()]
        pieces = range(0, len(distinct), _ROWS_AT_ONCE)
        found = [_bubble_points(distinct.iloc[i : i + _ROWS_AT_ONCE], list(gas)) for i in pieces]
        pressures[usable] = np.concatenate(found)[oil_of_row]
    if count := (np.isnan(pressures) & complete).sum():
        warnings.warn(
            f"{count} of {len(rows)} recombined fluids have no bubble point: the fluid is a gas "
            "condensate, or the oil cannot dissolve its gas, or an input is impossible.",
            ImpossibleValueWarning,
            stacklevel=2,
        )
    inputs = [*gas.values(), rsb_scf_stb, api, temperature_f, oil_molecular_weight]
    indexes = [value.index for value in inputs if isinstance(value, pd.Series)]
    if any(not index.equals(indexes[0]) for index in indexes):
        raise InputError("The Series have different indexes. Align them first.")
    shaped = pressures.reshape(oils["api"].shape)
    return pd.Series(shaped, indexes[0], name="pb_psia") if indexes else shaped


def _oil(oils: Mapping[str, Array]) -> tuple[float, float, float]:
    return float(oils["rsb_scf_stb"]), float(oils["api"]), float(oils["oil_molecular_weight"])


def _columns(gas: Mapping[str, Any], *oil: Any) -> dict[str, Array]:
    """The inputs by name, in one shape, with the molecular weight completed."""
    try:
        given = normalised(gas) | {
            name: np.asarray(np.nan if value is None else value, float)
            for name, value in zip(_LIMITS, oil, strict=True)
        }
        columns = dict(zip(given, np.broadcast_arrays(*given.values()), strict=True))
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError(f"The inputs must be numbers, or arrays of one shape: {error}.") from None
    weight = columns["oil_molecular_weight"]
    with np.errstate(all="ignore"):
        estimate = stock_tank_molecular_weight(columns["api"])
    return columns | {"oil_molecular_weight": np.where(np.isnan(weight), estimate, weight)}


def _bubble_points(oils: pd.DataFrame, gases: list[str]) -> Array:
    """`recombine` and `bubble_point` for many oils. Only the plus fraction's constants differ
    between them, and a bubble point needs no volume shifts, so this is many times faster."""
    template = recombine(dict.fromkeys(gases, 1 / len(gases)), 500, 35)
    rs, api, t_f, weight = oils[list(_LIMITS)].to_numpy().T
    shares, weights = fractions.gamma_split(weight[:, None], _LEAST_WEIGHT, SPLITS, 1.0)
    gravities = fractions.split_gravities(shares, weights, oil_gravity(api)[:, None])
    with np.errstate(all="ignore"):
        tc, pc, omega = fractions.critical_constants(
            fractions.boiling_point_r(weights, gravities), gravities
        )
    slope = get_equation(template.equation).slope
    assert slope is not None
    constants = np.tile(template._model[0], (len(oils), 1, 1))
    constants[:, :, -SPLITS:] = np.stack([tc, pc, omega, slope(omega)], axis=1)
    is_heavy = np.arange(len(template.z)) >= len(gases)
    lightest, heaviest = (
        _interactions(template.names, is_heavy, np.where(is_heavy, end, 0.0), Adjustments())
        for end in (0, 1)
    )
    place = np.hstack([np.zeros((len(oils), len(gases))), fractions.heaviness(weights)])
    kij = lightest + (heaviest - lightest) * (place[:, :, None] + place[:, None, :])
    share = gas_mole_fraction(rs, api, weight)[:, None]
    feeds = np.ascontiguousarray(np.hstack([share * oils[gases].to_numpy(), (1 - share) * shares]))
    pressures = np.full(len(oils), np.nan)
    for i in np.flatnonzero(((tc > 0) & (pc > 0) & (omega > -1)).all(axis=1)):
        found = kernel.saturation(
            constants[i], kij[i], template._model[2], feeds[i], float(rankine(t_f[i])), 1.0
        )
        if found[kernel.KIND] == kernel.BUBBLE:
            pressures[i] = found[kernel.PRESSURE]
    return pressures
