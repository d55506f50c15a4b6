"""The fluid for each set of values that tuning tries."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from pvtlib._shared.lab_report import LabReport
from pvtlib.eos._characterisation import Adjustments, build
from pvtlib.eos._composition import Entry
from pvtlib.eos._equilibrium import saturation_point
from pvtlib.eos._fluid import Fluid
from pvtlib.eos._parameters import HEAVY_OIL, PARAMETERS, VISCOUS, Values
from pvtlib.eos._viscosity import tuned_coefficients


class TrialFluids:
    """Trials that differ only in the bleed or the viscosity share their characterisation."""

    def __init__(self, entries: Sequence[Entry], report: LabReport) -> None:
        self._entries, self._report = entries, report
        # Enough for the slopes at one point.
        self._recent = lru_cache(len(PARAMETERS))(self._build)

    def fluid(self, values: Values) -> Fluid:
        return self._with_viscosity(self._recent(_adjustments(values)), values)

    def _build(self, change: Adjustments) -> Fluid:
        return build(self._entries, self._report.equation, change)

    def _with_viscosity(self, fluid: Fluid, values: Values) -> Fluid:
        if not values.keys() & set(VISCOUS[1:]):
            return fluid
        heavy_oil = None
        if values.keys() & set(HEAVY_OIL):
            level, exponent = (values.get(name, PARAMETERS[name].start) for name in HEAVY_OIL)
            point = saturation_point(fluid, self._report.temperature_f)
            oil = point.feed if point.kind == "bubble" else point.incipient
            density = oil.composition @ fluid.vc_ft3_lbmol / oil.volume_ft3_lbmol
            heavy_oil = float(density * np.exp(-level / exponent)), exponent
        lbc = tuned_coefficients(fluid.lbc, values.get("lbc_level", 0), values.get("lbc_slope", 0))
        return fluid.with_viscosity(lbc, heavy_oil)


def _adjustments(values: Values) -> Adjustments:
    return Adjustments(**{k: v for k, v in values.items() if k in Adjustments.__dataclass_fields__})
