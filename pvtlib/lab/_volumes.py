"""From measured volumes to field values. Equation numbers are those of Tyrakis (2016)."""

import numpy as np
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib.errors import InputError


def bo_by_ratio(bod_rb_stb: ArrayLike, separator_bob_rb_stb: float) -> Array:
    """Convert a differential liberation's Bod to Bo, as Bo = Bod Bob / Bodb.

    This is Eq. 2.5a of Tyrakis (2016), after Amyx and Dake. It can fall below 1 at low pressure.

    Parameters
    ----------
    bod_rb_stb : list or array
        Bod at each stage, from the bubble point down, rb per barrel of residual oil.
    separator_bob_rb_stb : float
        The separator test's Bob, rb/STB.

    Returns
    -------
    array
        Bo at each stage, rb/STB.

    Examples
    --------
    >>> from pvtlib import lab
    >>> lab.bo_by_ratio([1.5, 1.3, 1.06], 1.4).round(3)
    array([1.4  , 1.213, 0.989])
    """
    bod = _liberation(bod_rb_stb, separator_bob_rb_stb)
    return bod * separator_bob_rb_stb / bod[0]


def bo_by_interpolation(bod_rb_stb: ArrayLike, separator_bob_rb_stb: float) -> Array:
    """Convert a differential liberation's Bod to Bo, by interpolation.

    Bo runs from the separator's Bob to the last stage's Bod (Eq. 2.6 of Tyrakis, 2016, after
    Al-Marhoun).

    Parameters
    ----------
    bod_rb_stb : list or array
        Bod at each stage, from the bubble point down to the atmosphere, rb per barrel of residual
        oil.
    separator_bob_rb_stb : float
        The separator test's Bob, rb/STB.

    Returns
    -------
    array
        Bo at each stage, rb/STB.

    Examples
    --------
    >>> from pvtlib import lab
    >>> lab.bo_by_interpolation([1.5, 1.3, 1.06], 1.4).round(3)
    array([1.4  , 1.245, 1.06 ])
    """
    bod = _liberation(bod_rb_stb, separator_bob_rb_stb)
    depletion = (bod[0] - bod) / (bod[0] - bod[-1])
    return separator_bob_rb_stb + depletion * (bod[-1] - separator_bob_rb_stb)


def mean_compressibility_per_psi(pressure_psia: ArrayLike, relative_volume: ArrayLike) -> Array:
    """The oil's compressibility over each step of a single-phase expansion.

    It is based on the step's larger volume (Eq. 2.7b of Tyrakis, 2016).

    Parameters
    ----------
    pressure_psia : list or array
        The pressures, in order, psia.
    relative_volume : list or array
        The volume at each, in any one unit.

    Returns
    -------
    array
        co, 1/psi: one value fewer than there are pressures.

    Examples
    --------
    >>> mean_compressibility_per_psi([2514.7, 2014.7], [0.9890, 0.9987]).round(8)
    array([1.943e-05])
    """
    pressure = _steps("pressure_psia", pressure_psia)
    volume = _steps("relative_volume", relative_volume)
    if len(pressure) != len(volume) or (np.diff(pressure) * np.diff(volume) >= 0).any():
        raise InputError("Each pressure needs one volume, and the volume must fall as it rises.")
    return -np.diff(volume) / np.diff(pressure) / np.maximum(volume[1:], volume[:-1])


def _liberation(bod_rb_stb: ArrayLike, separator_bob_rb_stb: float) -> Array:
    bod = _steps("bod_rb_stb", bod_rb_stb)
    if (np.diff(bod) >= 0).any():
        raise InputError("bod_rb_stb must start at the bubble point and fall at every stage.")
    if not 0 < separator_bob_rb_stb < np.inf:
        raise InputError(f"separator_bob_rb_stb must be positive, not {separator_bob_rb_stb}.")
    return bod


def _steps(name: str, values: ArrayLike) -> Array:
    array = np.asarray(values, dtype=float)
    if array.ndim != 1 or len(array) < 2 or not (np.isfinite(array) & (array > 0)).all():
        raise InputError(f"{name} must hold two or more positive numbers.")
    return array
