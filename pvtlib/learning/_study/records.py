"""A study as metrics.json holds it."""

from typing import Any

import pandas as pd

from pvtlib.learning._methods.base import as_method
from pvtlib.learning._problems.column_names import equation_names
from pvtlib.learning._study.cautions import error_without_neighbours
from pvtlib.learning._study.fields import by_field
from pvtlib.learning._study.refits import refit_records


def study_record(study: Any) -> dict[str, Any]:
    content, target, error = study.ranking.to_dict(), study.problem.target, study._measure.key
    methods = {
        key: content["methods"].get(key) or study.ranking._entry(scores, study.estimates()[key])
        for key, scores in study.scores.items()
    }
    for key, entry in methods.items():
        entry |= _against_others(study, key) | _about_the_model(study, key)
        entry |= study.ranking._sound_entry(study._sound_scores[key])
        if study.new_field and key in study.new_field.comparison.errors:
            entry[study._measure.named("new_field")] = study.new_field.comparison.errors[key]
        entry["broken_trends_pct"] = study.broken_trends(key)
        if written := study.equation(key):
            entry["equation"] = written.python
    return content | {
        "column": target.property.column,
        "inputs": [target.property.table_column(name) for name in target.inputs],
        "equation_names": _equation_names(study.problem),
        "oils": study.problem.n_oils,
        "trained": "scaled" in study.models,
        "bundled_rows_withheld": study.start and study.start.rows_withheld,
        "recommended": study.recommended,
        "best_published": study.ranking.best or None,
        study._measure.named("after_selection"): study.aape_after_selection,
        **study.ranking._sound_entry(study._sound_scores[study.recommended]),
        **_about_fields(study),
        **_about_the_interval(study),
        "inverse_of_pb": bool(study._inverts),
        "short_equation": _short_equation(study),
        "methods": methods,
        "refits": refit_records(study),
        "coefficients": _records(study.coefficients),
        "input_gains": {
            name: {"method": g.method, f"{error}_without": g.without, f"{error}_with": g.with_it}
            | {"gain": g.without - g.with_it, "low": g.low, "high": g.high}
            for name, g in study.gains.items()
        },
    }


def _about_fields(study: Any) -> dict[str, Any]:
    if not (names := study.problem.field_names):
        return {}
    measure, new = study._measure, study.new_field
    entry = {"fields": names, "by_field": by_field(study, study.recommended)}
    entry[measure.named("new_field")] = new and new.comparison.errors.get(study.recommended)
    entry["recommended_new_field"] = new and new.recommended
    if new and new.gross.any():
        sound = new._judged.errors.get(study.recommended)
        entry[measure.named("new_field_without_gross_errors")] = sound
    return entry


def _about_the_interval(study: Any) -> dict[str, Any]:
    entry = {study._measure.named("without_neighbours"): error_without_neighbours(study)}
    if (widths := study._half_widths()) is None:
        return entry
    return entry | {"half_width": widths.agg(["min", "median", "max"]).to_dict()}


def _equation_names(problem: Any) -> dict[str, str]:
    asked = problem.property
    return equation_names([asked.column, *map(asked.table_column, problem.X)])


def _short_equation(study: Any) -> dict[str, Any] | None:
    if not (short := study.short_equation):
        return None
    written, error = study.equation(short.method), study._measure.key
    return {
        "method": short.method,
        "n_coefficients": short.coefficients,
        error: short.error,
        f"expected_{error}": short.expected,
        "cost": short.cost and short.cost._asdict(),
        "equation": written.python,
        "latex": written.latex,
        "excel": written.excel,
    }


def _against_others(study: Any, key: str) -> dict[str, Any]:
    if (comparison := study._judged) is None or key not in comparison.scores:
        return {}
    entry: dict[str, Any] = {"beaten_by": comparison.beaten_by(key)}
    for role, other in (("recommended", study.recommended), ("best_published", study.ranking.best)):
        if other:
            gap = comparison.difference(key, other)._asdict()
            entry[f"{study._measure.short.lower()}_minus_{role}"] = gap
    return entry


def _about_the_model(study: Any, key: str) -> dict[str, Any]:
    if key not in study.models:
        return {}
    estimator = study.models[key].estimator
    entry: dict[str, Any] = {"violations_pct": study.violations[key]}
    if key in study.formula_coefficients:
        entry["formula"] = estimator.correlation_.equation
        entry["columns"] = study.models[key].columns
        entry["coefficients"] = _records(study.formula_coefficients[key])
        entry["converged"] = bool(estimator.converged_)
    elif key not in study.ranking.scores and (base := as_method(estimator)._built_on()):
        entry["built_on"] = base.key
    if key == "equation":
        entry["n_coefficients"] = len(estimator.coef_)
    if study._found_nothing(key):
        entry["found_nothing"] = True
    return entry


def _records(table: pd.DataFrame) -> dict[str, Any]:
    """As JSON can hold it."""
    return table.astype(object).where(table.notna(), None).to_dict("index")
