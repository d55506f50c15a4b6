"""A mixture with all the constants that the equation of state needs."""

import copy
from collections.abc import Sequence
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib.eos._equations import get_equation
from pvtlib.eos._kernels.cubic import roots
from pvtlib.errors import InputError
from pvtlib.units import GAS_CONSTANT

CONSTANTS = ("molecular_weight", "tc_r", "pc_psia", "omega", "shift", "vc_ft3_lbmol")
OMEGAS = ("omega_a", "omega_b")
LBC = (0.1023, 0.023364, 0.058533, -0.040758, 0.0093324)  # Lohrenz, Bray and Clark's polynomial
_SUM_TOLERANCE = 0.02


class Fluid:
    """Usually made by `characterise`, or read by `load_fluid`. Its arrays are read-only.

    `z` is in mole fractions or per cents. `shift` is the volume shift over the covolume, c / b.
    `vc_ft3_lbmol` serves the viscosity alone, and by default comes from ω. `equation` is "pr78",
    "pr76", "srk" or "rk". `omega_a` and `omega_b` replace its Ωa and Ωb, component by component.
    `lbc` has the five coefficients of Lohrenz, Bray and Clark's viscosity.
    """

    def __init__(
        self,
        names: Sequence[str],
        z: ArrayLike,
        molecular_weight: ArrayLike,
        tc_r: ArrayLike,
        pc_psia: ArrayLike,
        omega: ArrayLike,
        *,
        shift: ArrayLike | None = None,
        vc_ft3_lbmol: ArrayLike | None = None,
        kij: ArrayLike | None = None,
        equation: str = "pr78",
        omega_a: ArrayLike | None = None,
        omega_b: ArrayLike | None = None,
        lbc: ArrayLike = LBC,
    ) -> None:
        self.names, self.equation, form = tuple(names), equation, get_equation(equation)
        n = len(self.names)
        if len(set(self.names)) < n:
            raise InputError("Each component of a fluid needs its own name.")
        self.z = _frozen(normalised(_checked("z", z, (n,))))
        self.molecular_weight = _checked("molecular_weight", molecular_weight, (n,), above=0)
        self.tc_r = _checked("tc_r", tc_r, (n,), above=0)
        self.pc_psia = _checked("pc_psia", pc_psia, (n,), above=0)
        self.omega = _checked("omega", omega, (n,), above=-1)
        self.shift = _checked("shift", np.zeros(n) if shift is None else shift, (n,), below=1)
        ideal = GAS_CONSTANT * self.tc_r / self.pc_psia
        if vc_ft3_lbmol is None:
            vc_ft3_lbmol = np.maximum(0.291 - 0.08 * self.omega, 0.1) * ideal
        self.vc_ft3_lbmol = _checked("vc_ft3_lbmol", vc_ft3_lbmol, (n,), above=0)
        self.kij = _checked("kij", np.zeros((n, n)) if kij is None else kij, (n, n), below=1)
        if (self.kij != self.kij.T).any() or self.kij.diagonal().any():
            raise InputError("kij must be symmetric, with zeros on its diagonal.")
        self.omega_a, self.omega_b = (
            _checked(name, np.full(n, usual) if own is None else own, (n,), above=0, below=2)
            for name, own, usual in zip(OMEGAS, (omega_a, omega_b), form[1:3], strict=True)
        )
        self.lbc = _checked("lbc", lbc, (len(LBC),))
        self.heavy_oil: tuple[float, ...] | None = None
        self._covolume = self.omega_b * ideal
        self._translation = self.shift * self._covolume
        self._model = (
            self._equivalent_constants(),
            self.kij,
            np.array([*form[1:5], form.slope is None]),
        )

    def _equivalent_constants(self) -> Array:
        """Tc, pc, ω and the slope of √α that, with the equation's own Ωa and Ωb, give this fluid's
        a and b at every temperature. That is exact, since √a is linear in √T."""
        form = get_equation(self.equation)
        larger = self.omega_b / form.omega_b
        ratio = self.omega_a / form.omega_a / larger
        if form.slope is None:
            slope, warmer = np.zeros(len(ratio)), ratio ** (2 / 3)
        else:
            own = form.slope(self.omega)
            slope = own * np.sqrt(ratio)
            warmer = ratio * ((1 + own) / (1 + slope)) ** 2
        return np.array([self.tc_r * warmer, self.pc_psia * warmer / larger, self.omega, slope])

    def __repr__(self) -> str:
        return f"<Fluid of {len(self.names)} components, {get_equation(self.equation).name}>"

    def with_composition(self, z: ArrayLike) -> Self:
        """The same components in other proportions.

        Parameters
        ----------
        z : list or array
            Mole fractions or per cents, in the order of `names`.

        Returns
        -------
        Fluid
            A new fluid, with the same constants.

        Examples
        --------
        >>> from pvtlib import eos
        >>> gas = eos.characterise({"C1": 90, "C3": 10})
        >>> gas.with_composition([50, 50]).z
        array([0.5, 0.5])
        """
        other = copy.copy(self)
        other.z = _frozen(normalised(_checked("z", z, self.z.shape)))
        return other

    def with_viscosity(self, lbc: ArrayLike, heavy_oil: ArrayLike | None = None) -> Self:
        """With other coefficients in the viscosity's polynomial and, for a heavy oil, the reduced
        density and the exponent of a further term (docs/tuning.md)."""
        other = copy.copy(self)
        other.lbc, other.heavy_oil = _checked("lbc", lbc, (len(LBC),)), None
        if heavy_oil is not None:
            other.heavy_oil = tuple(_checked("heavy_oil", heavy_oil, (2,), above=0).tolist())
        return other

    def table(self) -> pd.DataFrame:
        """A row for each component. Ωa and Ωb are shown if they are not the equation's."""
        form = get_equation(self.equation)
        own = [name for name in OMEGAS if (getattr(self, name) != getattr(form, name)).any()]
        columns = {name: getattr(self, name) for name in ("z", *CONSTANTS, *own)}
        return pd.DataFrame(columns, pd.Index(self.names, name="component"))


def liquid_volumes(
    fluid: Fluid, t_r: Array | float, p_psia: Array | float, x: Array | None = None
) -> Array:
    """Unshifted, in ft³/lbmol: of each pure component, or of the mixture `x` without kij."""
    form, tr = get_equation(fluid.equation), t_r / fluid.tc_r
    alpha = tr**-0.5 if form.slope is None else (1 + form.slope(fluid.omega) * (1 - tr**0.5)) ** 2
    pr, covolume = p_psia / fluid.pc_psia, fluid._covolume
    a, b = fluid.omega_a * alpha * pr / tr**2, fluid.omega_b * pr / tr
    if x is not None:
        a, b, covolume = np.array([[(x @ a**0.5) ** 2], [x @ b], [x @ covolume]])
    z = np.array([roots(*pair, form.d1, form.d2)[0] for pair in zip(a, b, strict=True)])
    return z / b * covolume


def normalised(amounts: Array) -> Array:
    if (amounts < 0).any():
        raise InputError("A composition cannot hold a negative amount.")
    total = amounts.sum()
    if min(abs(total - 1), abs(total / 100 - 1)) > _SUM_TOLERANCE:
        raise InputError(
            f"The composition sums to {total:.5g}, not to 100 % or 1. Look for a row that is "
            "missing, mistyped or counted twice."
        )
    # Leaving exact fractions alone lets a saved fluid reload to the same bits.
    return amounts if abs(total - 1) < 1e-14 else amounts / total


def _frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array


def _checked(
    name: str,
    values: ArrayLike,
    shape: tuple[int, ...],
    above: float = -np.inf,
    below: float = np.inf,
) -> Array:
    try:
        array = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError):
        raise InputError(f"{name} must hold numbers.") from None
    if array.shape != shape:
        raise InputError(f"{name} has the shape {array.shape}, and the components need {shape}.")
    if not ((array > above) & (array < below)).all():
        raise InputError(f"{name} holds a missing or impossible value.")
    return _frozen(array)
