"""Reservoir-oil PVT correlations, refits and surrogates.

Start with `pvtlib.correlations`, `pvtlib.io` and `pvtlib.learning`.
"""

from pvtlib.errors import (
    ConvergenceWarning,
    ImpossibleValueWarning,
    InputError,
    RangeWarning,
    ThirdPhaseWarning,
    TuningWarning,
)

__version__ = "0.3.0"
__all__ = [
    "ConvergenceWarning",
    "ImpossibleValueWarning",
    "InputError",
    "RangeWarning",
    "ThirdPhaseWarning",
    "TuningWarning",
    "__version__",
]
