"""The shapes of Rs, Bo, viscosity and density against pressure, through the bubble point.

A shape is one side of a curve, such as "bo_below" or "bo_above". Each correlation in the catalog
gives one, with the same coefficients, so shapes are ranked and refitted as correlations are.

>>> oil = {"api": 33, "gas_gravity": 0.82, "temperature_f": 190, "rsb_scf_stb": 700}
>>> rs = shape("rs_below").evaluate(oil | {"pb_psia": 2800, "pressure_psia": [14.696, 2800]})
>>> rs.round().tolist()
[0.0, 700.0]
"""

import inspect
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from pvtlib._shared.arrays import Array
from pvtlib.correlations import (
    _liberation,
    _one_oil,
    catalog,
    density,
    saturated_viscosity,
    solution_gas,
    volume_factor,
)
from pvtlib.correlations._declaration import Correlation
from pvtlib.correlations._liberation import Inputs
from pvtlib.errors import unknown_name
from pvtlib.quantities import get_property
from pvtlib.units import ATMOSPHERE_PSIA

__all__ = ["DEFAULTS", "is_mean", "shape", "shapes", "source_of"]

DEFAULTS = {
    "rs_below": "average",
    "bo_below": volume_factor.al_marhoun_1992.key,
    "bo_above": "consensus",
    "mu_o_below": "average",
    "mu_o_above": "consensus",
    "rho_o_below": density.mass_balance.key,
    "rho_o_above": "consensus",
}
_NO_GAS = 1e-3  # scf/STB: some formulas take the logarithm of Rs
_LEAST_SWELLING = 1.001
_GAUSS = ((0.1127016653792583, 5 / 18), (0.5, 8 / 18), (0.8872983346207417, 5 / 18))
_OURS = "This project; the manual's page on curves derives it"


def _saturated(oil: Inputs) -> tuple[dict[str, Any], dict[str, Any], dict[str, Any]]:
    """The oil as it is at one atmosphere, at the pressure and at the bubble point."""
    rsb, pb = oil["rsb_scf_stb"], oil["pb_psia"]
    rs_here = oil["rs_scf_stb"] if "rs_scf_stb" in oil else rsb * _liberation.average(oil)
    here = rs_here, np.clip(oil["pressure_psia"], ATMOSPHERE_PSIA, pb)
    dead, now, top = (
        {**oil, "rsb_scf_stb": np.maximum(rs, _NO_GAS), "pb_psia": p, "pressure_psia": p}
        for rs, p in ((0 * rsb, ATMOSPHERE_PSIA + 0 * pb), here, (rsb, pb))
    )
    return dead, now, top


def _share(dead: Array, now: Array, top: Array) -> Array:
    return np.clip((now - dead) / (top - dead), 0, 1)


def _rs_below(source: Correlation, oil: Inputs, c: Inputs) -> Array:
    """Rs = Rsb (f(p) - f(1 atm)) / (f(Pb) - f(1 atm)), where f is:"""
    pb = oil["pb_psia"]
    pressures = ATMOSPHERE_PSIA + 0 * pb, np.clip(oil["pressure_psia"], ATMOSPHERE_PSIA, pb), pb
    values = (source.evaluate({**oil, "pressure_psia": p}, c) for p in pressures)
    return oil["rsb_scf_stb"] * _share(*values)


def _bo_below(source: Correlation, oil: Inputs, c: Inputs) -> Array:
    """Bo runs from the dead oil's to Bob, in proportion to this at the default Rs(p):"""
    dead, now, top = (source.evaluate(state, c) for state in _saturated(oil))
    bob = oil["bob_rb_stb"]
    start = np.minimum(np.maximum(dead, 1), bob / _LEAST_SWELLING)
    return start + (bob - start) * _share(dead, now, top)


def _rho_below(source: Correlation, oil: Inputs, c: Inputs) -> Array:
    """ρ runs from the dead oil's to ρob, in proportion to this at the default Rs(p) and Bo(p):"""
    volume = partial(_bo_below, volume_factor.al_marhoun_1992, c={})
    dead, now, top = (
        source.evaluate(
            state | {"bob_rb_stb": volume({**oil, "pressure_psia": state["pressure_psia"]})}, c
        )
        for state in _saturated(oil)
    )
    start = np.maximum(dead, oil["rho_ob_lb_ft3"] * _LEAST_SWELLING)
    return start + (oil["rho_ob_lb_ft3"] - start) * _share(dead, now, top)


def _mu_below(source: Correlation, oil: Inputs, c: Inputs) -> Array:
    """ln μ rises from ln μob as this does at the default Rs(p), stretched to a measured μod:"""
    dead, now, top = (np.log(source.evaluate(state, c)) for state in _saturated(oil))
    rise = np.where(oil["has_mu_od"] > 0, np.log(oil["mu_od_cp"] / oil["mu_ob_cp"]), dead - top)
    return oil["mu_ob_cp"] * np.exp(rise * (1 - _share(dead, now, top)))


def _mu_average(oil: Inputs, c: Inputs) -> Array:
    """Aziz's shape. Through a measured μod, its geometric mean with Beggs and Robinson's."""
    aziz = _mu_below(saturated_viscosity.aziz, oil, c)
    steeper = _mu_below(saturated_viscosity.beggs_robinson, oil, {})
    return np.where(oil["has_mu_od"] > 0, np.sqrt(aziz * steeper), aziz)


def _mu_above(source: Correlation, oil: Inputs, c: Inputs) -> Array:
    """μ = μob f(p) / f(Pb), where f is:"""
    pressures = np.maximum(oil["pressure_psia"], oil["pb_psia"]), oil["pb_psia"]
    now, top = (source.evaluate({**oil, "pressure_psia": p}, c) for p in pressures)
    return oil["mu_ob_cp"] * np.maximum(now / top, 1)


def is_mean(co: Correlation) -> bool:
    """Whether a compressibility is the mean from Pb to the pressure, not the value there."""
    return "pb_psia" in co.inputs


def _shrinkage(source: Correlation, oil: Inputs, c: Inputs) -> Array:
    """∫ co dp from Pb, by Gauss's rule in ln p."""
    if is_mean(source):
        p = np.maximum(oil["pressure_psia"], oil["pb_psia"])
        return np.maximum(source.evaluate({**oil, "pressure_psia": p}, c) * (p - oil["pb_psia"]), 0)
    span = np.log(np.maximum(oil["pressure_psia"] / oil["pb_psia"], 1))
    total: Any = 0
    for place, weight in _GAUSS:
        p = oil["pb_psia"] * np.exp(place * span)
        total = total + weight * span * p * source.evaluate({**oil, "pressure_psia": p}, c)
    return np.maximum(total, 0)


def _bo_above(source: Correlation, oil: Inputs, c: Inputs) -> Array:
    """Bo = Bob exp(-∫ co dp) from Pb, where:"""
    return oil["bob_rb_stb"] * np.exp(-_shrinkage(source, oil, c))


def _rho_above(source: Correlation, oil: Inputs, c: Inputs) -> Array:
    """ρ = ρob exp(∫ co dp) from Pb, where:"""
    return oil["rho_ob_lb_ft3"] * np.exp(_shrinkage(source, oil, c))


# For each side of a curve, the property whose correlations shape it, and how.
_RULES = {
    "rs_below": ("rs", _rs_below),
    "bo_below": ("bob", _bo_below),
    "bo_above": ("co", _bo_above),
    "mu_o_below": ("mu_ob", _mu_below),
    "mu_o_above": ("mu_o", _mu_above),
    "rho_o_below": ("rho_ob", _rho_below),
    "rho_o_above": ("co", _rho_above),
}
_DUPLICATES = {"by_densities"}  # Mattar's co, already integrated


def _shaped(branch: str, source: Correlation | None, oil: Inputs) -> Array:
    """One side of a curve by this correlation, or else by default. It may be given the Rs."""
    with np.errstate(all="ignore"):
        if source := source or shape(branch).source:
            return _RULES[branch][1](source, oil, {})
        return _mu_average(oil, {})


def _declare(
    branch: str,
    key: str,
    rule: Callable[[Inputs, Inputs], Array],
    coefficients: Mapping[str, float],
    equation: str,
    *declared: Any,
    source: Correlation | None = None,
    **options: Any,
) -> None:
    inputs, parameter = get_property(branch).features, inspect.Parameter

    def formula(**given: Any) -> Array:
        own = {name: given.get(name, value) for name, value in coefficients.items()}
        return rule({name: given[name] for name in inputs}, own)

    formula.__name__ = formula.__qualname__ = key
    formula.__doc__ = equation
    formula.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [parameter(name, parameter.POSITIONAL_OR_KEYWORD) for name in inputs]
        + [parameter(name, parameter.KEYWORD_ONLY, default=v) for name, v in coefficients.items()]
    )
    if source and not source.is_bundled:
        formula.__module__ = source.__module__
    catalog.register(branch, *declared, **options)(formula).source = source


def shapes(branch: str) -> dict[str, Correlation]:
    """Every shape for one side of a curve, by key, with the default first.

    That includes one for each correlation that you have registered. A shape that comes from no
    correlation, but from an equation of state for example, is registered under the side's own key,
    such as "rs_below". It may read further columns of the table, such as a gas analysis.
    """
    if branch not in _RULES:
        raise unknown_name("side of a curve", branch, _RULES)
    (property_key, rule), inputs = _RULES[branch], set(get_property(branch).features)
    known = catalog.correlations(branch)
    for key, source in catalog.correlations(property_key).items():
        is_usable = set(source.needs()) <= inputs and key not in _DUPLICATES
        is_taken = key in known and known[key].source in (None, source)
        if is_usable and not is_taken:
            equation = f"{rule.__doc__}\n{source.equation}"
            declared = (source.coefficients, equation, source.name, source.citation)
            shaped = partial(rule, source)
            _declare(branch, key, shaped, *declared, source=source, misprint=source.misprint)
    found = catalog.correlations(branch)
    return {DEFAULTS[branch]: found[DEFAULTS[branch]]} | found


def shape(branch: str, method: str = "") -> Correlation:
    """One of `shapes`; without a `method`, the default."""
    available = shapes(branch)
    if method and method not in available:
        raise unknown_name("shape", method, available)
    return available[method or DEFAULTS[branch]]


def source_of(branch: str, method: str) -> Correlation | None:
    """The correlation that a shape is made from, if it is made from one."""
    found = catalog.correlations(branch).get(method)
    return found.source if found else None


def _declare_reduced_rs(
    share: Callable[..., Array], coefficients: Mapping[str, float], name: str, citation: str
) -> None:
    def rule(oil: Inputs, c: Inputs) -> Array:
        return oil["rsb_scf_stb"] * share(oil, c)

    _declare("rs_below", share.__name__, rule, coefficients, share.__doc__ or "", name, citation)


_VELARDE = solution_gas.velarde
_declare_reduced_rs(_liberation.velarde, _VELARDE.coefficients, "Velarde", _VELARDE.citation)
catalog.get("rs_below", "velarde").source = _VELARDE
_declare_reduced_rs(_liberation.two_gas, _liberation.TWO_GAS, "Two-gas liberation", _OURS)
_declare_reduced_rs(
    _liberation.average,
    _liberation.TWO_GAS | _VELARDE.coefficients,
    "Mean of Velarde and two-gas",
    _OURS,
)
_declare(
    "mu_o_below",
    "average",
    _mu_average,
    saturated_viscosity.aziz.coefficients,
    _mu_average.__doc__ or "",
    "Aziz with Beggs-Robinson",
    _OURS,
)
for _branch in (branch for branch, key in DEFAULTS.items() if key == "consensus"):
    _key, _rule = _RULES[_branch]
    _source = getattr(_one_oil, _key)
    _equation = f"{_rule.__doc__}\n{_source.equation}"
    _shape = partial(_rule, _source)
    _declare(_branch, "consensus", _shape, {}, _equation, "Consensus", _OURS, source=_source)
for _branch in _RULES:
    shapes(_branch)
