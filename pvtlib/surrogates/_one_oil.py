"""Every correlation and the bundled model, for one oil and along one of its inputs."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pvtlib._shared.labels import axis_label, axis_values
from pvtlib._shared.result import Result
from pvtlib.correlations import catalog
from pvtlib.errors import InputError, unknown_name
from pvtlib.learning._methods.names import FITTED_NAMES
from pvtlib.quantities import get_property
from pvtlib.surrogates._bundled import bundled_model
from pvtlib.surrogates._prediction import predict
from pvtlib.surrogates._recipes import RECIPES
from pvtlib.units import check_system

# The least value, the greatest and a slider's step.
INPUT_RANGES = {
    "api": (10, 60, 0.5),
    "gas_gravity": (0.56, 1.6, 0.01),
    "temperature_f": (70, 350, 1),
    "rsb_scf_stb": (20, 3000, 10),
}
_POINTS = 60
_BUNDLED = FITTED_NAMES["bundled"]


@dataclass(frozen=True, repr=False)
class OilEstimates(Result):
    """`values` by method, and the bundled model's 90 % `interval`, are in field units."""

    property_key: str
    values: pd.Series
    outside_range: pd.Series
    interval: pd.Series
    units: str

    def table(self) -> pd.DataFrame:
        """Each method that gives a value, in the `units`."""
        column = get_property(self.property_key).column
        shown = {axis_label(column, self.units): axis_values(column, self.values, self.units)}
        outside = self.outside_range.astype(object)
        outside[outside.index.isin(_without_range(self.property_key))] = "unknown"
        return pd.DataFrame(shown).assign(**{"outside its range": outside})

    def finding(self) -> str:
        """How far apart the correlations are, and where the bundled model stands."""
        target, values = get_property(self.property_key), self.table().iloc[:, 0]
        published = values.drop(_BUNDLED, errors="ignore")
        text = (
            f"At {'1.5 times ' * target.undersaturated}this oil's bubble point, {len(published)} "
            f"correlations give {values.name} from {published.min():.4g} to {published.max():.4g}."
        )
        if _BUNDLED not in values:
            return text
        low, high = axis_values(target.column, self.interval, self.units)
        doubt = ", but the oil is outside its domain" if self.outside_range[_BUNDLED] else ""
        return (
            f"{text} The bundled model gives {values[_BUNDLED]:.4g}, with a 90 % interval of "
            f"{low:.4g} to {high:.4g}{doubt}."
        )


@dataclass(frozen=True, repr=False)
class OilCurves(Result):
    """As `OilEstimates`, with a row for each value of one input, whose own is `at_oil`."""

    property_key: str
    values: pd.DataFrame
    outside_range: pd.DataFrame
    interval: pd.DataFrame
    units: str
    at_oil: float

    def table(self) -> pd.DataFrame:
        """A column for each method, in the `units`."""
        along, column = self.values.index, get_property(self.property_key).column
        index = axis_values(along.name, along, self.units).rename(
            axis_label(along.name, self.units)
        )
        return axis_values(column, self.values, self.units).set_axis(index)

    def caption(self) -> str:
        """What `plots.oil_curves` draws, and what it cannot."""
        text = "Dotted: outside the method's range. Upright line: this oil, at its bubble point."
        if _BUNDLED in self.values:
            text += " Shaded: the bundled model's 90 % interval."
        if unknown := [name for name in _without_range(self.property_key) if name in self.values]:
            text += f" Range unknown, so never dotted: {', '.join(unknown)}."
        methods = catalog.correlations(self.property_key).values()
        if heavy := [m.name for m in methods if m.made_for and m.name not in self.values]:
            text += f" Not drawn, being for heavy oils only: {', '.join(heavy)}."
        sound = (m.name for m in methods if not m.misprint and not m.made_for)
        lacking = ", ".join(name for name in sound if name not in self.values)
        return f"{text} Not drawn, for want of a composition: {lacking}." if lacking else text


def _without_range(property_key: str) -> list[str]:
    return [m.name for m in catalog.correlations(property_key).values() if not m.range_is_known]


def oil_estimates(
    oil: Mapping[str, float], property_key: str, units: str = "field"
) -> OilEstimates:
    """At the bubble point, or at 1.5 times it for an undersaturated property, such as co.

    `oil` has the four inputs of `INPUT_RANGES`. A correlation that takes Pb, Bob, co or the
    saturated viscosity is given the bundled model's.

    Parameters
    ----------
    oil : dict
        Its api, gas_gravity, temperature_f and rsb_scf_stb.
    property_key : str
        Such as "pb" or "bob".
    units : str
        "field" or "metric", for the result's table and sentence.

    Returns
    -------
    OilEstimates
        Each correlation's value, and the bundled model's with its interval.

    Examples
    --------
    >>> from pvtlib import surrogates
    >>> oil = {"api": 35, "gas_gravity": 0.8, "temperature_f": 200, "rsb_scf_stb": 600}
    >>> "Standing" in surrogates.oil_estimates(oil, "pb").values
    True
    """
    target, oils = get_property(property_key), _completed(_copies(oil, 1))
    oils["pressure_psia"] *= 1.5 if target.undersaturated else 1
    values, outside, interval = (part.iloc[0] for part in _estimates(oils, target.key))
    return OilEstimates(target.key, values[values > 0], outside, interval, check_system(units))


def oil_curves(
    oil: Mapping[str, float], property_key: str, against: str, units: str = "field"
) -> OilCurves:
    """As `oil_estimates`, over the range of one input. Rs, co, Bo and μo go by pressure instead.

    Parameters
    ----------
    oil, property_key, units
        As for `oil_estimates`.
    against : str
        The input that moves.

    Returns
    -------
    OilCurves
        For `plots.oil_curves` to draw. Its `table()` has the numbers.

    Examples
    --------
    >>> from pvtlib import surrogates
    >>> oil = {"api": 35, "gas_gravity": 0.8, "temperature_f": 200, "rsb_scf_stb": 600}
    >>> surrogates.oil_curves(oil, "pb", against="api").values.index.name
    'api'
    """
    if against not in INPUT_RANGES:
        raise unknown_name("input", against, INPUT_RANGES)
    target, oils = get_property(property_key), _copies(oil, _POINTS)
    if target.key == "rs" or target.undersaturated:
        oils, against = _completed(oils), "pressure_psia"
        own = oils[against].iloc[0]
        oils[against] = np.linspace(own, own / 20 if target.key == "rs" else own + 4000, _POINTS)
    else:
        own = oil[against]
        oils = _completed(
            oils.assign(**{against: np.linspace(*INPUT_RANGES[against][:2], _POINTS)})
        )
    parts = _estimates(oils.sort_values(against).set_index(against, drop=False), target.key)
    return OilCurves(target.key, *parts, check_system(units), own)


def _copies(oil: Mapping[str, float], count: int) -> pd.DataFrame:
    for name, (low, high, _) in INPUT_RANGES.items():
        if not low <= oil.get(name, np.nan) <= high:
            raise InputError(f"{name} must be {low:g} to {high:g}, not {oil.get(name, 'missing')}.")
    return pd.DataFrame([oil] * count)


def _completed(oils: pd.DataFrame) -> pd.DataFrame:
    """With the further inputs that some correlations take, at the bubble point."""
    if given := ", ".join(
        oils.columns.intersection(["pb_psia", "pressure_psia", "bob_rb_stb", "mu_ob_cp"])
    ):
        warnings.warn(f"The oil's {given} is not used: it is estimated.", stacklevel=3)
    pb, bob, mu_ob = (bundled_model(key).estimator.predict(oils) for key in ("pb", "bob", "mu_ob"))
    return oils.assign(pb_psia=pb, pressure_psia=pb, bob_rb_stb=bob, mu_ob_cp=mu_ob)


def _estimates(oils: pd.DataFrame, key: str) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Each method's values, where it is outside its range, and the bundled model's interval."""
    values, outside, interval = (pd.DataFrame(index=oils.index) for _ in range(3))
    if key == "bo":
        halfway = oils.assign(pressure_psia=(oils["pressure_psia"] + oils["pb_psia"]) / 2)
        oils = oils.assign(co_per_psi=bundled_model("co").estimator.predict(halfway))
    for method in catalog.correlations(key).values():
        if method.suits(oils) and not method.misprint:
            found = method.evaluate(oils)
            found = np.where(method.property.quantity.impossible(found), np.nan, found)
            beyond = method.outside_range(method.gather(oils), found).values()
            values[method.name], outside[method.name] = found, np.any(list(beyond), axis=0)
    if key in RECIPES:
        with warnings.catch_warnings(action="ignore"):  # a gap in the curve says it
            model = predict(oils[[*INPUT_RANGES, "pressure_psia"]], key)
        values[_BUNDLED], outside[_BUNDLED] = model[f"{key}_pred"], ~model[f"{key}_in_domain"]
        interval = model[[f"{key}_low", f"{key}_high"]]
    return values, outside, interval
