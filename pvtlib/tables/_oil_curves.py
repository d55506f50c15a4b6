"""An oil's properties at any Rs, by the chosen correlations."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.notes import Kind, Note
from pvtlib.correlations import Correlation, catalog, curve_shapes
from pvtlib.errors import InputError, unknown_name
from pvtlib.units import ATMOSPHERE_PSIA, FT3_PER_BBL

# The best on our oils; for μod and μob, those that Whitson (1998) recommends.
DEFAULT_METHODS = {
    "pb": "valko_mccain",
    "rs": curve_shapes.DEFAULTS["rs_below"],
    "bob": curve_shapes.DEFAULTS["bo_below"],
    "co": curve_shapes.DEFAULTS["bo_above"],
    "mu_od": "bergman",
    "mu_ob": "aziz",
    "mu_o": curve_shapes.DEFAULTS["mu_o_above"],
}
INVERSE = "inverse"  # as the shape of Rs: the Pb method, solved for Rs
_LEAST_RS = 2.0  # below it, Valkó-McCain's cubic turns back up
_POINTS = 400
_INTEGRATION_STEPS = 4
_MOST_SWELLING = 0.95  # of the dissolved gas's own volume; the rest allows for rounding


class OilCurves:
    def __init__(self, fluid: Mapping[str, float], methods: Mapping[str, str]) -> None:
        """`fluid` has api, gas_gravity and temperature_f."""
        for key in methods.keys() - DEFAULT_METHODS.keys():
            raise unknown_name("property", key, DEFAULT_METHODS)
        self.fluid, self.notes = dict(fluid), list[str]()
        chosen = DEFAULT_METHODS | {key: method for key, method in methods.items() if method}
        shapes, shape = curve_shapes.shapes("rs_below"), chosen.pop("rs")
        if shape not in (*shapes, INVERSE):
            raise unknown_name("rs correlation", shape, [*shapes, INVERSE])
        self.methods: dict[str, Correlation] = {k: catalog.get(k, m) for k, m in chosen.items()}
        if shape != INVERSE:
            self.methods["rs"] = shapes[shape]
        self._viscosities = [self.methods["mu_ob"]]
        self._may_average = not methods.get("mu_ob")
        for method in self.methods.values():
            if method.misprint:
                raise InputError(f"{method.name} is a misprint, and cannot make a table.")

    def checked(self, key: str, **known: float) -> float:
        """For the oil itself, with the correlation's guards and its warning on range."""
        return self.methods[key](**self.methods[key].gather(self.fluid | known))

    def at(self, key: str, **known: Any) -> Array:
        return self.methods[key].evaluate(self.fluid | known)

    def names(self) -> dict[str, str]:
        """What shapes each curve."""
        names = {key: method.name for key, method in self.methods.items()}
        names.setdefault("rs", f"the inverse of {names['pb']}")
        return names | {"mu_ob": " with ".join(method.name for method in self._viscosities)}

    def solution_gas(self, pressures: Array, rsb: float) -> Array:
        """From 0 at one atmosphere to `rsb` at the last pressure, in the method's shape."""
        if "rs" in self.methods:
            rs = self.at("rs", pressure_psia=pressures, pb_psia=pressures[-1], rsb_scf_stb=rsb)
            return np.r_[rs[:-1], rsb]
        share = (pressures - ATMOSPHERE_PSIA) / (pressures[-1] - ATMOSPHERE_PSIA)
        rs = np.geomspace(min(_LEAST_RS, rsb / 10), rsb, _POINTS)
        pb = self.at("pb", rsb_scf_stb=rs) - ATMOSPHERE_PSIA
        rising = np.flatnonzero(~(np.diff(pb) > 0))
        usable = (pb > 0) & (np.arange(_POINTS) > (rising[-1] if rising.size else -1))
        if usable.sum() < 2:
            raise InputError(
                f"{self.methods['pb'].name}'s bubble point does not rise with Rs at {rsb:g} "
                "scf/STB. Choose another method."
            )
        return np.interp(share, np.r_[0, pb[usable] / pb[-1]], np.r_[0, rs[usable]])

    def volume_factor(self, rs: Array, pressures: Array, bob: float) -> Array:
        """From the method's dead oil to `bob`."""
        bo = self.at("bob", rsb_scf_stb=rs, pb_psia=pressures)
        dead = max(bo[0], 1.0)
        if bob <= dead:
            raise InputError(
                f"Bob is {bob:.4g} rb/STB, but at this temperature even the dead oil has "
                f"{dead:.4g}."
            )
        return dead + (bob - dead) * (bo - bo[0]) / (bo[-1] - bo[0])

    def viscosity(self, rs: Array, mu_od: float, mu_ob: float, dead_is_known: bool) -> Array:
        """Through `mu_ob`, and through `mu_od` too if that is known."""
        if dead_is_known and self._may_average:  # as the default shape, "mu_o_below", does
            self._viscosities = [self.methods["mu_ob"], catalog.get("mu_ob", "beggs_robinson")]
        known = self.fluid | {"rsb_scf_stb": np.maximum(rs, 1e-3), "mu_od_cp": mu_od}
        logs = np.log([method.evaluate(known) for method in self._viscosities])
        if not dead_is_known:
            return mu_ob * np.exp(logs[0] - logs[0, -1])
        shares = (logs - logs[:, :1]) / (logs[:, -1:] - logs[:, :1])
        return mu_od * (mu_ob / mu_od) ** shares.mean(axis=0)

    def compressible(self, pressures: Array, rs: Array, bo: Array, gas: pd.DataFrame) -> Array:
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
            self.notes.append(Note(text, Kind.REPAIR))
        return bent

    def log_shrinkage(self, rs: float, pressures: Array) -> Array:
        """∫ co dp from the first pressure, the bubble point."""
        steps = np.linspace(pressures[:-1], pressures[1:], 2 * _INTEGRATION_STEPS + 1)
        known = {"rsb_scf_stb": max(rs, 1.0), "pb_psia": pressures[0]}
        if curve_shapes.is_mean(self.methods["co"]):
            shrinkage = self.at("co", pressure_psia=pressures, **known) * (pressures - pressures[0])
            return np.r_[0, shrinkage[1:]]
        co = self.at("co", pressure_psia=steps[1::2], **known)
        return np.r_[0, np.cumsum(co.mean(axis=0) * np.diff(pressures))]

    def thickening(self, mu_ob: float, pressures: Array, rs: float = 0) -> Array:
        """μ / μob. A formula that misses μob is scaled to it, and one that turns is held."""
        known = {"pb_psia": pressures[0], "rsb_scf_stb": max(rs, 1.0), "mu_ob_cp": mu_ob}
        viscosity = self.at("mu_o", pressure_psia=pressures, **known)
        return np.maximum.accumulate(viscosity / viscosity[0])
