"""The core of a model's `predict`, run on the symbols of one oil."""

from functools import partial
from typing import Any

import numpy as np

from pvtlib._shared.tracing.symbols import symbol
from pvtlib.export._estimators import recording
from pvtlib.export._symbol_table import SymbolTable
from pvtlib.learning import Model


def predicted(model: Model, table: SymbolTable) -> dict[str, Any]:
    """pred, low, high, in_range and in_domain."""
    copy = recording(model)
    for anchor in getattr(copy, "anchors", ()):
        vars(anchor)["predict"] = partial(_anchor, anchor)
    _name_coefficients(copy.estimator)
    results = copy._results(table)
    in_domain = results.pop("in_domain")
    return {**results, "in_range": copy._in_range(table, in_domain), "in_domain": in_domain}


def _anchor(model: Any, table: SymbolTable) -> SymbolTable:
    if model.property_key == "rs":  # so that no time goes on a search that nothing needs
        table = table.assign(pb_psia=np.where(table.wanted, table["pb_psia"], np.nan))
    return model._results(table)


def _name_coefficients(estimator: Any) -> None:
    """A reader can then see them, and change them."""
    if hasattr(estimator, "coefficients_"):
        pairs = estimator.coefficients_.items()
        estimator.coefficients_ = {pair[0]: symbol("coefficient", pair) for pair in pairs}
    elif hasattr(estimator, "factor_"):
        estimator.factor_ = symbol("coefficient", ("factor", estimator.factor_))
