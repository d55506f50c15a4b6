"""Solution gas as the exact inverse of a bubble-point model."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize.elementwise import find_root
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array
from pvtlib._shared.columns import as_arrays, require_columns
from pvtlib.correlations import solution_gas
from pvtlib.learning._methods.base import Method, State, dump, load_method
from pvtlib.learning._methods.consensus import ConsensusRegressor
from pvtlib.learning._methods.training import fit_with
from pvtlib.learning._problems.target import Target, as_target
from pvtlib.quantities import RECOMBINED_PB, WELL_TEST

_GAS = ("gas_tc_f", "oil_molecular_weight")  # which a correlation may read, unasked
_FLUID = ("gas_gravity", "api", "temperature_f")
_RS_RANGE = (0.01, 30_000.0)
_USUAL_SLOPE, _SLOPES = 0.8, (0.1, 5.0)  # of ln Pb against ln Rs
_MOST_STEPS = 12
_CLOSE = 1e-10  # the step that follows gains several digits more


class InverseRegressor(Method):
    """Solution gas as the Rs at which a bubble-point model gives the pressure.

    Parameters:
        bubble_point: an estimator of Pb
        extras: the columns that it reads besides the well test

    Attributes:
        bubble_point_: a fitted copy of it
    """

    _kind = "inverse"
    property_key: Any = "rs"

    def __init__(self, bubble_point: Any = None, extras: Sequence[str] = ()) -> None:
        self.bubble_point = bubble_point
        self.extras = extras

    @property
    def _asked(self) -> Target:
        return as_target("rs").with_added(name for name in self.extras if name not in _GAS)

    @property
    def _fluid(self) -> list[str]:
        return [*_FLUID, *self.extras]

    @classmethod
    def _of(cls, forward: Any, reads: Iterable[str], X: pd.DataFrame) -> Self | None:
        """Of a fitted model. None if it reads what X lacks, or what itself depends on Rs."""
        extras = tuple(name for name in dict.fromkeys(reads) if name not in WELL_TEST)
        if RECOMBINED_PB in extras or not set(extras) <= set(X):
            return None
        inverse = cls(forward, extras)
        inverse.bubble_point_, inverse._by_secants = forward, True
        return inverse

    def fit(
        self,
        X: pd.DataFrame,
        y: ArrayLike,
        groups: ArrayLike | None = None,
        regions: ArrayLike | None = None,
    ) -> Self:
        require_columns(X, self._columns(X), "This model")
        self._by_secants = True
        oils = X[self._fluid].assign(rsb_scf_stb=np.asarray(y, float))
        self.bubble_point_ = fit_with(
            self.bubble_point, oils, X["pressure_psia"], groups=groups, regions=regions
        )
        return self

    def predict(self, X: pd.DataFrame, regions: ArrayLike | None = None) -> Array:
        check_is_fitted(self)
        require_columns(X, self._columns(X), "This model")
        fluids = as_arrays(X, self._fluid)
        pressures = X["pressure_psia"].to_numpy(float)

        def excess(log_rs: Array, places: Array) -> Array:
            rows = places.astype(np.intp)
            known = {} if regions is None else {"regions": np.asarray(regions)[rows]}
            oils = {name: values[rows] for name, values in fluids.items()}
            table = pd.DataFrame(oils | {"rsb_scf_stb": np.exp(log_rs)}, copy=False)
            return np.log(self.bubble_point_.predict(table, **known) / pressures[rows])

        log_rs, unsolved = np.full(len(X), np.nan), np.arange(len(X))
        with np.errstate(all="ignore"):
            if self._by_secants:
                guess = np.log(solution_gas.standing.evaluate(X))
                log_rs = _by_secants(excess, guess)
                unsolved = np.flatnonzero(np.isnan(log_rs) & np.isfinite(guess))
            if unsolved.size:
                bounds, tolerances = tuple(np.log(_RS_RANGE)), {"xatol": 1e-12, "xrtol": 0}
                root = find_root(excess, bounds, args=(unsolved,), tolerances=tolerances)
                log_rs[unsolved] = np.where(root.success, root.x, np.nan)
        return np.exp(log_rs)

    def _dump(self) -> State:
        search = {"extras": list(self.extras), "by_secants": self._by_secants}
        return {"bubble_point": dump(self.bubble_point_), **search}

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        if target.key != "rs":
            raise ValueError("only Rs can be an inverse")
        inverse = cls(extras=tuple(state.get("extras", ())))
        of_pb = as_target("pb").with_added(inverse.target.added)
        forward = inverse.bubble_point_ = load_method(state["bubble_point"], of_pb)
        # An older file must find the root that it always found, if there are several.
        is_consensus = isinstance(getattr(forward, "base", forward), ConsensusRegressor)
        inverse._by_secants = bool(state.get("by_secants", is_consensus))
        return inverse

    def _columns(self, X: pd.DataFrame) -> list[str]:
        return ["pressure_psia", *self._fluid]


def _by_secants(excess: Callable[[Array, Any], Array], guess: Array) -> Array:
    """The root for each row, or NaN where it is not found soon.

    Pb is so nearly a power of Rs that about five steps reach full precision.
    """
    roots, rows = np.full(len(guess), np.nan), np.flatnonzero(np.isfinite(guess))
    x, slope = np.clip(guess[rows], *np.log(_RS_RANGE)), np.full(len(rows), _USUAL_SLOPE)
    miss = excess(x, rows)
    for _ in range(_MOST_STEPS):
        step = -miss / slope
        done = np.abs(miss) < _CLOSE
        roots[rows[done]] = (x + step)[done]
        going = ~done & np.isfinite(step)
        if not going.any():
            break
        rows, last, step, x = rows[going], miss[going], step[going], (x + step)[going]
        miss = excess(x, rows)
        slope = np.clip((miss - last) / step, *_SLOPES)
    low, high = np.log(_RS_RANGE)
    return np.where((low <= roots) & (roots <= high), roots, np.nan)
