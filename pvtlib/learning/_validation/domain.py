"""Which oils resemble the training oils, beyond the range of each input."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Mask

_FEWEST_ROWS = 50  # with fewer, the ellipsoid is too tight and would flag ordinary oils
_MARGIN = 1.2
# Oils, and the share of them that count as central: a few oils stand for little around them.
_CENTRAL = (30, 100), (0.5, 0.85)
_LEAST_VARIATION = 0.05
# Kelvin and m³/m³, read as °F and scf/STB, make a very hot oil with little gas. Few oils are so.
_METRIC_LOOKING = {"temperature_f": (285.0, 460.0), "rsb_scf_stb": (0.0, 500.0)}
_RARE = 0.1

Box = dict[str, tuple[float, float]]


class Ellipsoid(NamedTuple):
    """An ellipsoid in the inputs' logarithms that holds every training oil.

    It flags a combination that no oil has, such as a heavy oil with a volatile oil's gas.
    """

    columns: list[str]
    centre: Array
    precision: Array
    limit: float

    def squared_distance(self, X: pd.DataFrame) -> Array:
        with np.errstate(all="ignore"):
            offsets = np.log(X[self.columns].to_numpy(float)) - self.centre
            return np.einsum("ij,jk,ik->i", offsets, self.precision, offsets)

    def holds(self, X: pd.DataFrame) -> Mask:
        return self.squared_distance(X) <= self.limit

    def around(self, X: pd.DataFrame) -> "Ellipsoid":
        """Grown, if need be, to hold these oils too."""
        return self._replace(limit=max(self.limit, _MARGIN * float(self.squared_distance(X).max())))


def training_ellipsoid(X: pd.DataFrame) -> Ellipsoid | None:
    X = X.loc[:, (X > 0).all() & (X.nunique() > 1)]
    if len(X) < _FEWEST_ROWS or X.shape[1] < 2:
        return None
    logs = np.log(X.to_numpy(float))
    # The floor keeps two inputs that happen to move together from closing the ellipsoid.
    precision = np.linalg.inv(np.cov(logs.T) + np.diag(0.02 * logs.var(axis=0)))
    return Ellipsoid(list(X), logs.mean(axis=0), precision, 0).around(X)


def neighbourhood(X: pd.DataFrame, oils: int) -> Ellipsoid | None:
    """An ellipsoid that holds the central ones of these oils, however few they are."""
    X = X.loc[:, (X > 0).all()]
    if len(X) < 2 or not X.shape[1]:
        return None
    logs = np.log(X.to_numpy(float))
    covariance = np.atleast_2d(np.cov(logs.T)) + _LEAST_VARIATION**2 * np.eye(X.shape[1])
    near = Ellipsoid(list(X), logs.mean(axis=0), np.linalg.inv(covariance), 0)
    limit = np.quantile(near.squared_distance(X), np.interp(oils, *_CENTRAL))
    return near._replace(limit=max(float(limit), 1.0))


def within(box: Box, X: pd.DataFrame) -> Mask:
    inside = np.ones(len(X), bool)
    for name, (low, high) in box.items():
        values = X[name].to_numpy()
        inside &= (low <= values) & (values <= high)
    return inside


def metric_looking(X: pd.DataFrame) -> Box:
    """Where a row is likelier to be in the wrong units than real; empty if such oils are usual."""
    if set(_METRIC_LOOKING) <= set(X) and within(_METRIC_LOOKING, X).mean() < _RARE:
        return dict(_METRIC_LOOKING)
    return {}
