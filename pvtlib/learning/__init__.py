"""Scoring, refitting and learning, always judged on oils that the model has not seen."""

from pvtlib.learning._equations.equation import Equation, equation_of
from pvtlib.learning._methods.adapted import AdaptedRegressor
from pvtlib.learning._methods.ann import ANNRegressor
from pvtlib.learning._methods.bend import BentRegressor
from pvtlib.learning._methods.blend import BlendRegressor
from pvtlib.learning._methods.consensus import ConsensusRegressor, consensus_members
from pvtlib.learning._methods.correlation import CorrelationRegressor, correlation_estimates
from pvtlib.learning._methods.curve import CurveRegressor
from pvtlib.learning._methods.equation import EquationRegressor
from pvtlib.learning._methods.formula import FormulaRegressor
from pvtlib.learning._methods.gmdh import GMDHRegressor, quadratic_terms
from pvtlib.learning._methods.gp import GPRegressor
from pvtlib.learning._methods.held import HeldRegressor
from pvtlib.learning._methods.inverse import InverseRegressor
from pvtlib.learning._methods.refit import RefitRegressor
from pvtlib.learning._methods.residual import ResidualRegressor
from pvtlib.learning._methods.stepwise import StepwiseRegressor
from pvtlib.learning._models.curve_model import CurveModel
from pvtlib.learning._models.file import can_save, load_model, load_models, model_files, save_model
from pvtlib.learning._models.model import Model
from pvtlib.learning._problems.curve import CurveProblem, is_curve, make_curve_problem
from pvtlib.learning._problems.errors import percent_errors
from pvtlib.learning._problems.formula import Formula
from pvtlib.learning._problems.gas_analysis import (
    has_gas_analysis,
    recombination_notes,
    with_gas_analysis,
)
from pvtlib.learning._problems.oils import oil_folds, oil_groups
from pvtlib.learning._problems.problem import Problem, make_problem
from pvtlib.learning._problems.target import Target
from pvtlib.learning._study.curve_result import CurveStudy
from pvtlib.learning._study.driver import rank, study_property
from pvtlib.learning._study.fields import NewField
from pvtlib.learning._study.gains import Gain
from pvtlib.learning._study.holdout import HeldOutTest
from pvtlib.learning._study.lineup import FEWEST_OILS, StartingPoint, curve_methods, fitted_methods
from pvtlib.learning._study.refits import Refit
from pvtlib.learning._study.result import PropertyStudy
from pvtlib.learning._study.short import ShortEquation
from pvtlib.learning._validation.comparison import Comparison, Difference, compare
from pvtlib.learning._validation.curve_match import CurveMatch, Match, match_curve
from pvtlib.learning._validation.curve_ranking import CurveRanking
from pvtlib.learning._validation.folds import cross_predict
from pvtlib.learning._validation.intervals import Widening
from pvtlib.learning._validation.ranking import Ranking
from pvtlib.learning._validation.scores import AbsoluteScores, Scores, aape, aape_table, score

__all__ = [
    "FEWEST_OILS",
    "ANNRegressor",
    "AbsoluteScores",
    "AdaptedRegressor",
    "BentRegressor",
    "BlendRegressor",
    "Comparison",
    "ConsensusRegressor",
    "CorrelationRegressor",
    "CurveMatch",
    "CurveModel",
    "CurveProblem",
    "CurveRanking",
    "CurveRegressor",
    "CurveStudy",
    "Difference",
    "Equation",
    "EquationRegressor",
    "Formula",
    "FormulaRegressor",
    "GMDHRegressor",
    "GPRegressor",
    "Gain",
    "HeldOutTest",
    "HeldRegressor",
    "InverseRegressor",
    "Match",
    "Model",
    "NewField",
    "Problem",
    "PropertyStudy",
    "Ranking",
    "Refit",
    "RefitRegressor",
    "ResidualRegressor",
    "Scores",
    "ShortEquation",
    "StartingPoint",
    "StepwiseRegressor",
    "Target",
    "Widening",
    "aape",
    "aape_table",
    "can_save",
    "compare",
    "consensus_members",
    "correlation_estimates",
    "cross_predict",
    "curve_methods",
    "equation_of",
    "fitted_methods",
    "has_gas_analysis",
    "is_curve",
    "load_model",
    "load_models",
    "make_curve_problem",
    "make_problem",
    "match_curve",
    "model_files",
    "oil_folds",
    "oil_groups",
    "percent_errors",
    "quadratic_terms",
    "rank",
    "recombination_notes",
    "save_model",
    "score",
    "study_property",
    "with_gas_analysis",
]
