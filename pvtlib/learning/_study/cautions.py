"""What a user must know beside a study's average error: slips, fields, trends and near repeats."""

from typing import Any

import numpy as np

from pvtlib._shared.text import count, row_list
from pvtlib.learning._methods.names import HELD
from pvtlib.learning._study.contest import TOLERATED_WHEN_HELD
from pvtlib.learning._study.fields import FEWEST_FIELDS
from pvtlib.learning._validation.scores import average_error
from pvtlib.learning._validation.trends import ANY_TREND, TOTALS

_SHARPLY = (20, 100), (2.5, 1.7)  # oils, and the growth that chance seldom gives so many
_A_PRICE = 1.02  # a smaller rise in error is not worth a word


def cautions(study: Any) -> list[str]:
    writers = (_on_gross_errors, _on_fields, _on_trends, _on_the_inverse)
    return list(filter(None, (write(study) for write in writers)))


def study_warnings(study: Any) -> list[str]:
    return [*study.ranking.warnings(), *study.problem.warnings(), *_on_neighbours(study)]


def error_without_neighbours(study: Any) -> float | None:
    if study._without_neighbours is None:
        return None
    return average_error(study._sound.y, study._without_neighbours, study._measure)


def _error(study: Any, value: float) -> str:
    return study._measure.number(value) + study._measure.unit


def _on_neighbours(study: Any) -> list[str]:
    usual = study._measure.of(study._sound_scores[study.recommended])
    limit = np.interp(study.problem.n_oils, *_SHARPLY) * usual + 1e-6
    if (apart := error_without_neighbours(study)) is None or apart <= limit:
        return []
    return [
        f"The error in {study.problem.target.quantity.symbol} grows from {_error(study, usual)} to "
        f"{_error(study, apart)} once each oil's near neighbours are held out with it. Expect the "
        "larger for an oil that is not much like one of these. If some rows are one oil, give them "
        "one name in a Sample column."
    ]


def _on_gross_errors(study: Any) -> str:
    if not (rows := study.ranking._gross_rows()):
        return ""
    text, choice = study._measure.text, study.recommended
    return (
        f"Check {row_list(rows)} for a mistyped number: so gross an error is kept out of the fits, "
        f"the choice and the interval. The average error is {text(study.scores[choice])} with "
        f"{'it' if len(rows) == 1 else 'them'}, and {text(study._sound_scores[choice])} without."
    )


def _on_fields(study: Any) -> str:
    fields, new, choice = study._sound.field_names, study.new_field, study.recommended
    if not fields or study.comparison is None:
        return ""
    if new is None:
        return (
            f"That error is for another oil of {' or '.join(fields)}. To state it for a new "
            f"field takes {FEWEST_FIELDS} fields."
        )
    text = f"That error is for another oil of these {len(fields)} fields."
    if choice in (errors := new._judged.errors):
        text += f" In a new field the model errs by {_error(study, errors[choice])}"
        if new.gross.any():
            text += f" ({_error(study, new.comparison.errors[choice])} with the gross errors)"
        text += ", with each field left out in turn."
    if new.recommended != choice:
        text += (
            f" For a new field use {study.description(new.recommended)}: expect "
            f"{_error(study, new.expected)}."
        )
    if lacking := (~new.rows).sum():
        text += f" The new-field error leaves out {count(lacking, 'row')} with no field."
    return text


def _on_trends(study: Any) -> str:
    choice, broken = study.recommended, study.broken_trends(study.recommended)
    if broken is None:
        return ""
    texts = []
    if broken > TOLERATED_WHEN_HELD:
        texts.append(
            f"It moves the wrong way with some input at {broken:.0f} % of the points at and "
            "between these oils."
        )
    if study._judged is None or study._inverts:
        return " ".join(texts)
    errors = study._judged.errors
    free = choice.removesuffix(HELD)
    if free == choice:  # it may have won only because a better method was passed over
        free = next((m for m in study._judged.barred if m + HELD in errors), choice)
    if errors[choice] > _A_PRICE * errors[free]:
        rules = study._violations(free)
        worst = max((rule for rule in rules if rule not in TOTALS), key=rules.__getitem__)
        texts.append(
            f"These data go against the rule that {worst}. Free of the trends, {study.name(free)} "
            f"would err by {_error(study, errors[free])}, but break one at "
            f"{rules[ANY_TREND]:.0f} % of the points at and between these oils. Keeping them costs "
            f"{study._measure.number(errors[choice] - errors[free])}{study._measure.gap_unit}."
        )
    return " ".join(texts)


def _on_the_inverse(study: Any) -> str:
    if study._inverts is False:
        return (
            "It is not the inverse of the recommended model of Pb, which reads a gas analysis or a "
            "column of its own, so the two may disagree."
        )
    return ""
