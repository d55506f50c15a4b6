"""One oil, completed from what is known, with its curves. A simulator's table is made from this."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pvtlib._shared.arrays import Array
from pvtlib.correlations import _one_oil, catalog, curve_shapes
from pvtlib.correlations._declaration import Correlation
from pvtlib.errors import InputError, unknown_name
from pvtlib.units import ATMOSPHERE_PSIA

INVERSE = "inverse"  # as the shape of Rs: the Pb method, solved for Rs
_DEFAULTS = {key: getattr(_one_oil, key) for key in ("pb", "bob", "co", "mu_od", "mu_ob", "mu_o")}
# For each side of a curve, the property whose method shapes it.
SHAPED_BY = {
    "rs_below": "rs",
    "bo_below": "bob",
    "bo_above": "co",
    "mu_o_below": "mu_ob",
    "mu_o_above": "mu_o",
}
_POINTS = 400


class OneOil:
    """`known` has the well test and whatever was measured; `settle` adds the other values.

    `methods` replace the defaults, by property. Each then shapes its curve too.
    """

    def __init__(self, known: Mapping[str, float], methods: Mapping[str, str]) -> None:
        for key in methods.keys() - {*_DEFAULTS, "rs"}:
            raise unknown_name("property", key, [*_DEFAULTS, "rs"])
        self.known, self.measured = dict(known), set(known)
        chosen = {key: method for key, method in methods.items() if method}
        self.rs_shape, shapes = chosen.pop("rs", ""), curve_shapes.shapes("rs_below")
        if self.rs_shape not in (*shapes, INVERSE, ""):
            raise unknown_name("rs correlation", self.rs_shape, [*shapes, INVERSE])
        self.chosen = {key: catalog.get(key, method) for key, method in chosen.items()}
        for method in (*self.chosen.values(), shapes.get(self.rs_shape)):
            if method and method.misprint:
                raise InputError(f"{method.name} is a misprint, and cannot make a table.")

    def method(self, key: str) -> Correlation:
        default = _DEFAULTS[key]
        if key == "bob" and "pb_psia" in self.measured:
            default = _one_oil.bob_with_pb
        return self.chosen.get(key, default)

    def settle(self, key: str) -> None:
        """Estimate a value at the bubble point, with its guards and its warning on range."""
        method = self.method(key)
        if (column := method.property.column) not in self.known:
            self.known[column] = float(method(**method.gather(self.known)))

    def shape_name(self, branch: str) -> str:
        if branch == "rs_below" and self.rs_shape == INVERSE:
            return f"the inverse of {self.method('pb').name}"
        default = curve_shapes.shape(branch, self.rs_shape if branch == "rs_below" else "")
        return self.chosen.get(SHAPED_BY[branch], default).name

    def state(self, **changes: Any) -> dict[str, Any]:
        """What a shape reads. The viscosity ends at μod, unless only μob was measured."""
        oil = self.known | changes
        if "has_mu_od" not in oil and {"mu_od_cp", "mu_ob_cp"} <= set(oil):
            is_open = "mu_ob_cp" in self.measured and "mu_od_cp" not in self.measured
            oil["has_mu_od"] = float(not is_open and oil["mu_od_cp"] > oil["mu_ob_cp"])
        return oil

    def curve(self, branch: str, pressures: Array, **changes: Any) -> Array:
        """One side of a curve. Bo and viscosity follow an `rs_scf_stb` among the changes."""
        oil = self.state(pressure_psia=pressures, **changes)
        if branch == "rs_below":
            if self.rs_shape == INVERSE:
                return self._inverse_of_pb(pressures)
            return curve_shapes.shape(branch, self.rs_shape).evaluate(oil)
        return curve_shapes._shaped(branch, self.chosen.get(SHAPED_BY[branch]), oil)

    def _inverse_of_pb(self, pressures: Array) -> Array:
        rsb, method = self.known["rsb_scf_stb"], self.method("pb")
        share = (pressures - ATMOSPHERE_PSIA) / (self.known["pb_psia"] - ATMOSPHERE_PSIA)
        rs = np.geomspace(min(_one_oil.LEAST_RS, rsb / 10), rsb, _POINTS)
        pb = method.evaluate(self.known | {"rsb_scf_stb": rs}) - ATMOSPHERE_PSIA
        rising = np.flatnonzero(~(np.diff(pb) > 0))
        usable = (pb > 0) & (np.arange(_POINTS) > (rising[-1] if rising.size else -1))
        if usable.sum() < 2:
            raise InputError(
                f"{method.name}'s bubble point does not rise with Rs at {rsb:g} scf/STB. Choose "
                "another method."
            )
        return np.interp(share, np.r_[0, pb[usable] / pb[-1]], np.r_[0, rs[usable]])
