"""A study's recommendation and its evidence, in a few sentences."""

from collections.abc import Mapping
from typing import Any

from pvtlib._shared.text import count, row_list
from pvtlib.learning._methods.matched import MATCHED
from pvtlib.learning._methods.names import HELD, INVERSE
from pvtlib.learning._models.model import UNUSUALLY_WIDE
from pvtlib.learning._study.lineup import FEWEST_OILS
from pvtlib.learning._study.refits import REFIT
from pvtlib.learning._validation.scores import Measure

_NOTABLY_MORE = 1.02
_LEVEL = 0.01  # a smaller share of the error is no gain


def finding(study: Any) -> str:
    oils, choice, comparison = study.problem.n_oils, study.recommended, study._judged
    measure = study._measure
    error = {method: measure.text(scores) for method, scores in study._sound_scores.items()}
    if choice == MATCHED:
        return (
            f"Use {study.description(choice)}. It errs by {error[choice]} at a measurement that "
            f"was left out, against {error[study.ranking.best]} for "
            f"{study.name(study.ranking.best)}. It is for this oil alone, and has no interval."
        )
    if comparison is None:
        return (
            f"{study.name(choice)} ranks first, at {error[choice]}. The study stops at the "
            f"ranking: the table has {count(oils, 'distinct oil')}, and training and testing need "
            f"{study._FEWEST_TO_FIT}. On so few the order is uncertain, and the model has no "
            "interval."
        )
    reference = study.ranking.best or "scaled"
    rival = f"{error[reference]} for {study.name(reference)}, the best published {study._FIXED}"
    if not study.ranking.best:
        rival = f"{error[reference]} for a constant"
    if study.start and oils < FEWEST_OILS and choice != INVERSE:
        return _of_adapting(study, error, rival)
    leader = next(m for m in comparison.scores if m not in comparison.barred or m == choice)
    text = f"Use {study.description(choice)}"
    if choice in study.ranking.scores:
        text += f" as published: its average error is {error[choice]}"
        is_best = next(iter(comparison.scores)) == choice
        text += ", and no fitted model does better on unseen oils." if is_best else "."
    elif choice == reference:
        text = (
            f"No method clearly beats a constant, which errs by {error[choice]} on unseen oils, so "
            "these inputs are not shown to predict it."
        )
    else:
        gain = comparison.difference(reference, choice)
        text += f": its average error is {error[choice]} on unseen oils, against {rival}"
        if gain.estimate > _LEVEL * measure.of(study._sound_scores[choice]):
            gap = f"{measure.number(gain.estimate)}{measure.gap_unit}"
            text += f" (a gain of {gap}, {_interval(measure, gain)})."
        else:
            text += f". {_why_kept(study, reference)}"
    if leader != choice and not (leader == reference and choice not in study.ranking.scores):
        text += f" {study.name(leader)} scores {error[leader]}"
        lead = comparison.difference(choice, leader)
        if lead.low <= 0:
            text += (
                f", but its lead could be chance ({_interval(measure, lead)}{measure.gap_unit})."
            )
        else:
            text += f". {_why_kept(study, leader)}"
    if oils < FEWEST_OILS:
        text += f" GMDH and the ANN need {FEWEST_OILS} oils, and there are {oils}."
    return text


def _why_kept(study: Any, rival: str) -> str:
    """Why the recommendation stands, though a rival's error is no larger."""
    comparison, choice = study._judged, study.recommended
    if study._inverts:
        why = "Pb and Rsb must agree"
    elif comparison.errors[choice] < comparison.errors[rival]:
        return "The two are level."
    elif rival in comparison.barred:
        why = f"{study.name(rival)} breaks a physical trend"
    elif comparison.complexity[choice] < 0 and study.start:
        why = "with so few oils a rival must be far better, since most small leads do not last"
    elif comparison.complexity[choice] < 0:
        why = "it was chosen on other oils"
    else:
        why = "it is the simpler"
    if comparison.difference(choice, rival).low <= 0:
        return f"The two are level, within chance. The first is kept because {why}."
    return f"That is lower, but the recommendation stands because {why}."


def advice(study: Any) -> list[str]:
    measure, choice, best = study._measure, study.recommended, study.ranking.best
    if choice == MATCHED or (study.problem.target.is_own and choice == "scaled"):
        return [study.finding()]
    scores, expected = study._sound_scores, study.aape_after_selection
    error, oils = measure.text(scores[choice]), count(study._sound.n_oils, "oil")
    texts = [f"Use {study.description(choice)}.", f"Average error: {error}, on {oils}."]
    if study._is_fitted(choice):
        texts[1] = f"Average error: {error}, on {oils} that it had not seen."
    if expected is not None and expected > _NOTABLY_MORE * measure.of(scores[choice]):
        texts[1] += f" Expect {measure.number(expected)}{measure.unit} on a new oil."
    if (interval := study.interval(choice)) != "none":
        usual = f"For a usual oil, 9 in 10 lie within {interval} of the estimate."
        texts.append(" ".join([usual, *_range_of_intervals(study)]))
    if study.problem.n_oils < FEWEST_OILS:
        texts.append("So few oils cannot show which method is truly best.")
    if best and best != choice:
        text = f"The best published {study._FIXED}, {study.name(best)}, errs by "
        text += f"{measure.text(scores[best])}."
        if measure.of(scores[best]) <= measure.of(scores[choice]):
            text += f" {_why_kept(study, best).replace('The first', 'The recommendation')}"
        texts.append(text)
    return texts


def _range_of_intervals(study: Any) -> list[str]:
    if (widths := study._half_widths()) is None or widths.max() < _NOTABLY_MORE * widths.min():
        return []
    least, most = map(study.model()._in_words, (widths.min(), widths.max()))
    texts = [f"Among these oils it runs from ({least}) to ({most})."]
    if len(wide := widths.index[widths > UNUSUALLY_WIDE * widths.median()]):
        texts.append(f"It is unusually wide for {row_list(wide)}.")
    return texts


def short_finding(study: Any) -> str:
    if not (short := study.short_equation):
        return ""
    measure = study._measure
    size = count(short.coefficients, "coefficient")
    size += ", no wrong trend at these oils" if study.problem.target.trends else ""
    if short.method == study.recommended:
        return f"This is also the best short equation ({size})."
    is_refit = study.recommended == "refit" and short.method.startswith(REFIT)
    if is_refit and study.description("refit") == study.description(short.method):
        return f"This is also the best short equation ({size})."
    opening = "If you need a short equation, the best is"
    if study.recommended in short.among:
        opening = "The short equation with the least error is"
    text = (
        f"{opening} {study.description(short.method)} ({size}). "
        f"It errs by {measure.number(short.error)}{measure.unit}"
    )
    if short.cost is None:
        return f"{text}."
    gap = f"{measure.number(abs(short.cost.estimate))}{measure.gap_unit}"
    text += f", which is {gap} {'more' if short.cost.estimate > 0 else 'less'}"
    text += "." if short.cost.low * short.cost.high > 0 else ", and could be chance."
    if short.expected > _NOTABLY_MORE * short.error:
        text += f" As the best of many, expect {measure.number(short.expected)}{measure.unit}."
    return text


def gain_findings(study: Any) -> list[str]:
    """A sentence on each added input."""
    measure, texts = study._measure, []
    for name, gain in study.gains.items():
        without, with_it = (measure.number(e) + measure.unit for e in (gain.without, gain.with_it))
        verdict = "is a clear gain" if gain.is_clear else "gains nothing that these oils can show"
        texts.append(
            f"The input {name} {verdict}: on unseen oils, the best learner "
            f"({study.name(gain.method)}) errs by {with_it} with it and {without} without "
            f"({_interval(measure, gain)}{measure.gap_unit} on the difference)."
        )
    if (added := study.problem.target.added) and not texts:
        texts.append(f"Not used, since a learner needs {FEWEST_OILS} oils: {', '.join(added)}.")
    return texts


def formula_findings(study: Any) -> list[str]:
    """A sentence or three on each of the user's formulas."""
    texts = []
    for key, table in study.formula_coefficients.items():
        name, error = study.name(key), study._measure.text(study._sound_scores[key])
        text = f"{name} errs by {error} on unseen oils."
        if not study.models[key].estimator.converged_:
            text += (
                " Its fit did not converge, so its coefficients may not be the best: give starting "
                "values, or use fewer."
            )
        if open_ones := list(table.index[~table["determined"]]):
            text += f" These oils do not determine {', '.join(open_ones)}."
        texts.append(text)
    return texts


def _interval(measure: Measure, gap: Any) -> str:
    return f"95 % interval {measure.number(gap.low)} to {measure.number(gap.high)}"


def _of_adapting(study: Any, error: Mapping[str, str], rival: str) -> str:
    oils, choice = study._sound.n_oils, study.recommended
    if choice.removesuffix(HELD) != "adapted":
        return (
            f"Use {study.name(choice)}: on these {oils} oils it errs by "
            f"{error[choice]}, against {error['adapted']} for "
            f"{study.description('adapted')}. Training a model of their own needs "
            f"{FEWEST_OILS} oils."
        )
    return (
        f"Use {study.description(choice)}. Calibrated to the others, it errs on each of the "
        f"{oils} by {error[choice]} on average, against {error['bundled']} with no calibration "
        f"and {rival}. So few oils cannot show which is truly best, and training a model of "
        f"their own needs {FEWEST_OILS}."
    )
