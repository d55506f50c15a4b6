"""The default estimate of each of an oil's values, in the order in which they are worked out.

Each is the median of several published correlations. Saved models rely on these very members, so
another choice needs another name. docs/surrogates.md states the rule by which they were picked.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from pvtlib._shared.arrays import Array
from pvtlib.correlations import (
    bubble_point,
    compressibility,
    dead_viscosity,
    density,
    saturated_viscosity,
    undersaturated_viscosity,
    volume_factor,
)
from pvtlib.correlations._declaration import Correlation

NO_ANSWER = 1e-300
GASSY_SCF_STB = 1000.0, 2500.0  # between these, Valkó-McCain's weight in Pb goes from half to all
_LEAST_RS_FOR_CO = 50.0
CO_ABOVE_PB_PSI = 500  # where a basin's own co is compared with the default
LEAST_RS = 2.0  # below it, their cubic turns back up


def _members(module: Any, keys: str) -> list[Correlation]:
    return [getattr(module, key) for key in keys.split()]


_BOB = (
    "standing vazquez_beggs glaso al_marhoun_1988 al_marhoun_1992 petrosky_farshad "
    "dindoruk_christman"
)
_MEMBERS = {
    "pb": _members(
        bubble_point,
        "standing lasater glaso al_marhoun_1988 petrosky_farshad aut dindoruk_christman "
        "valko_mccain velarde al_shammasi",
    ),
    "bob": _members(volume_factor, f"{_BOB} al_shammasi kartoatmodjo_schmidt"),
    "bob_with_pb": _members(volume_factor, f"{_BOB} liquid_z al_shammasi kartoatmodjo_schmidt"),
    "mu_od": _members(
        dead_viscosity,
        "beal beggs_robinson glaso bergman egbogah_ng labedi kartoatmodjo_schmidt petrosky_farshad",
    ),
    "mu_ob": _members(
        saturated_viscosity, "chew_connally beggs_robinson kartoatmodjo_schmidt petrosky_farshad"
    ),
    "co": _members(compressibility, "vazquez_beggs petrosky_farshad mattar kartoatmodjo_schmidt"),
    "mu_o": _members(
        undersaturated_viscosity,
        "vazquez standing bergman_sutton kartoatmodjo_schmidt petrosky_farshad",
    ),
}


def member_logs(members: Iterable[Correlation], oil: Mapping[str, Any]) -> Array:
    """A row for each member. One with no physical answer counts as the lowest."""
    logs = []
    for member in members:
        value = member.evaluate(oil)
        if member.property.key == "bob":
            value = np.maximum(value, 1)  # a warm, live oil shrinks on its way to the tank
        logs.append(np.log(np.where((value > 0) & (value < np.inf), value, NO_ANSWER)))
    is_ragged = len({log.shape for log in logs}) > 1
    return np.stack(np.broadcast_arrays(*logs) if is_ragged else logs)


def log_median(logs: Array) -> Array:
    """NaN unless more than half of the members have an answer."""
    if isinstance(logs, np.ndarray):  # for which sorting is three times as fast
        ordered = np.sort(logs, axis=0)
        median = (ordered[(len(logs) - 1) // 2] + ordered[len(logs) // 2]) / 2
    else:
        median = np.median(logs, axis=0)
    return np.where(median > np.log(NO_ANSWER) / 3, median, np.nan)


def toward_valko_mccain(log_pb: Array, oil: Mapping[str, Any]) -> Array:
    """On gassy oils most correlations run high together, so their median does too."""
    rs = oil["rsb_scf_stb"]
    own = bubble_point.valko_mccain.evaluate({**oil, "rsb_scf_stb": np.maximum(rs, LEAST_RS)})
    low, high = np.log(GASSY_SCF_STB)
    with np.errstate(all="ignore"):
        way = np.clip((np.log(rs) - low) / (high - low), 0, 1)
        return log_pb + (1 + way**2 * (3 - 2 * way)) / 2 * (np.log(own) - log_pb)


def _median(name: str, oil: Mapping[str, Any]) -> Array:
    return np.exp(log_median(member_logs(_MEMBERS[name], oil)))


def _default(property_key: str, **estimates: Correlation) -> Callable[..., Correlation]:
    """Its range spans its members' published ones."""

    def declare(formula: Any) -> Correlation:
        members = _MEMBERS.get(formula.__name__, ())
        ranges = {}
        for name in formula.__code__.co_varnames[: formula.__code__.co_argcount]:
            if known := [member.ranges[name] for member in members if name in member.ranges]:
                ranges[name] = min(low for low, _ in known), max(high for _, high in known)
        about = "The consensus", "This project", ranges, estimates, False
        return Correlation(formula, property_key, *about)

    return declare


@_default("pb")
def pb(rsb_scf_stb: Array, gas_gravity: Array, api: Array, temperature_f: Array) -> Array:
    """The geometric mean of the members' median and Valkó-McCain's; for a gassy oil, the last."""
    oil = dict(locals())
    return np.exp(toward_valko_mccain(log_median(member_logs(_MEMBERS["pb"], oil)), oil))


@_default("bob")
def bob(rsb_scf_stb: Array, gas_gravity: Array, api: Array, temperature_f: Array) -> Array:
    """Bob is the members' median."""
    return _median("bob", locals())


@_default("bob")
def bob_with_pb(
    rsb_scf_stb: Array, gas_gravity: Array, api: Array, temperature_f: Array, pb_psia: Array
) -> Array:
    """As `bob`, with liquid Z among the members, since Pb was measured."""
    return _median("bob_with_pb", locals())


@_default("rho_ob", bob_rb_stb=bob_with_pb)
def rho_ob(rsb_scf_stb: Array, gas_gravity: Array, api: Array, bob_rb_stb: Array) -> Array:
    """The mass of the oil and its gas, over Bob."""
    return density.mass_balance.evaluate(locals())


@_default("mu_od")
def mu_od(api: Array, temperature_f: Array) -> Array:
    """μod is the members' median."""
    return _median("mu_od", locals())


@_default("mu_ob", mu_od_cp=mu_od)
def mu_ob(mu_od_cp: Array, rsb_scf_stb: Array) -> Array:
    """μob is the members' median, each from the same μod."""
    return _median("mu_ob", locals())


@_default("co")
def co(
    rsb_scf_stb: Array, gas_gravity: Array, api: Array, temperature_f: Array, pressure_psia: Array
) -> Array:
    """co is the median of Vazquez-Beggs, Petrosky-Farshad, Mattar and Kartoatmodjo-Schmidt, at
    an Rs of at least 50 scf/STB: the second and the last would vanish with the gas."""
    return _median("co", locals() | {"rsb_scf_stb": np.maximum(rsb_scf_stb, _LEAST_RS_FOR_CO)})


@_default("mu_o")
def mu_o(mu_ob_cp: Array, pressure_psia: Array, pb_psia: Array) -> Array:
    """μ is the median of Vazquez, Standing, Bergman-Sutton, Kartoatmodjo-Schmidt and
    Petrosky-Farshad."""
    return _median("mu_o", locals())


def member_keys(name: str) -> list[str]:
    return [member.key for member in _MEMBERS[name]]
