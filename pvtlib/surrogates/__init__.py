"""The bundled models: for each property, a consensus of correlations with a 90 % interval.

>>> import pandas as pd
>>> oil = {"rsb_scf_stb": [600], "gas_gravity": 0.8, "api": 35, "temperature_f": 200}
>>> list(predict(pd.DataFrame(oil), "pb"))
['pb_pred', 'pb_low', 'pb_high', 'pb_in_domain']
"""

from pvtlib.surrogates._bundled import bundled_model, starting_point
from pvtlib.surrogates._curves import bundled_curve, with_bundled_anchors
from pvtlib.surrogates._learning_curves import LearningCurves, learning_curves
from pvtlib.surrogates._one_oil import (
    INPUT_RANGES,
    OilCurves,
    OilEstimates,
    oil_curves,
    oil_estimates,
)
from pvtlib.surrogates._prediction import asks_for_curve, model_for, predict
from pvtlib.surrogates._recipes import BETTER_INFORMED, RECIPES
from pvtlib.surrogates._recombination import recombination_model
from pvtlib.surrogates._splits import SplitComparison, compare_splits
from pvtlib.surrogates._trends import Trends, trends
from pvtlib.surrogates._validation import Validation, validate

__all__ = [
    "BETTER_INFORMED",
    "INPUT_RANGES",
    "RECIPES",
    "LearningCurves",
    "OilCurves",
    "OilEstimates",
    "SplitComparison",
    "Trends",
    "Validation",
    "asks_for_curve",
    "bundled_curve",
    "bundled_model",
    "compare_splits",
    "learning_curves",
    "model_for",
    "oil_curves",
    "oil_estimates",
    "predict",
    "recombination_model",
    "starting_point",
    "trends",
    "validate",
    "with_bundled_anchors",
]
