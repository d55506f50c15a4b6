"""What `repr` gives for each number of an array, in less than half its time."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from pvtlib._shared.arrays import Array, Mask

_DIGITS = 17  # always enough to tell one float from the next
_LETTERS = 24
_POWERS_OF_TEN = np.array([float(10**n) for n in range(23)])  # all exact
_TOO_CLOSE = 1e-6  # of the last digit


def float_texts(values: Array) -> list[str]:
    """The fewest digits that read back as the same float, and "" for NaN.

    Whole numbers, negative ones, those with an exponent and all close calls are left to `repr`.
    """
    is_plain = (values > 1e-4) & (values < 1e15) & (values != np.floor(values))
    plain = np.where(is_plain, values, 1.5)
    before_point = np.floor(np.log10(plain)).astype(int) + 1
    digits, is_sure = _shortest(plain, _POWERS_OF_TEN[_DIGITS - before_point])
    texts: list[str] = _spelled(digits, before_point).tolist()
    for place in np.flatnonzero(~(is_plain & is_sure)).tolist():
        value = values.item(place)
        texts[place] = repr(value) if value == value else ""
    return texts


def _shortest(values: Array, scale: Array) -> tuple[NDArray[np.int64], Mask]:
    """Each value times its scale, rounded to 15 digits, or 16 or 17 if it takes them to stay
    nearer to this float than to the next. Fewer than 15 show as zeros at the end."""
    product, error = _exact_product(values, scale)
    hundreds, units = np.divmod(product.astype(np.int64), 100)
    rest, reach = units + error, np.spacing(values) / 2 * scale
    ending, is_sure = np.zeros(len(values)), (product > 1e16) & (product < 1e17 - 200)
    for step in (1, 10, 100):
        nearest = np.rint(rest / step) * step
        miss = np.abs(rest - nearest)
        is_sure &= (np.abs(miss - reach) > _TOO_CLOSE) & (step / 2 - miss > _TOO_CLOSE)
        ending = np.where(miss < reach, nearest, ending)
    return 100 * hundreds + ending.astype(np.int64), is_sure


def _exact_product(a: Array, b: Array) -> tuple[Array, Array]:
    """The rounded product and what rounding took from it, by Dekker's method."""

    def halves(x: Array) -> tuple[Array, Array]:
        spread = x * (2**27 + 1)
        high = spread - (spread - x)
        return high, x - high

    product, (a1, a2), (b1, b2) = a * b, halves(a), halves(b)
    return product, a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2


@cache
def _four_digits() -> NDArray[np.uint32]:
    return np.array([f"{n:04}" for n in range(10_000)], "S4").view(np.uint32)


def _spelled(digits: NDArray[np.int64], before_point: NDArray[np.int64]) -> NDArray[np.str_]:
    fours = np.zeros((len(digits), _LETTERS // 4), np.int64)
    for place in range(_LETTERS // 4 - 1, 0, -1):
        digits, fours[:, place] = np.divmod(digits, 10_000)
    padded = _four_digits()[fours].view(np.uint8)  # with zeros in front, for 0.00123
    letters, first = np.zeros(padded.shape, np.uint32), _LETTERS - _DIGITS
    for count in np.unique(before_point).tolist():
        rows, whole = before_point == count, max(count, 1)
        own = np.insert(padded[rows, first + count - whole :], whole, ord("."), axis=1)
        letters[rows, : own.shape[1]] = own
    return np.char.rstrip(letters.view(f"U{_LETTERS}")[:, 0], "0")
