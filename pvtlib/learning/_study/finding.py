"""A study's recommendation and its evidence, in a few sentences."""

from collections.abc import Mapping
from typing import Any

from pvtlib._shared.text import count
from pvtlib.learning._study.lineup import FEWEST_OILS


def finding(study: Any) -> str:
    oils, choice, comparison = study.problem.n_oils, study.recommended, study.comparison
    error = {method: f"{scores.aape_pct:.2f} %" for method, scores in study.scores.items()}
    if comparison is None:
        return (
            f"{study.name(choice)} ranks first, at {error[choice]}. The study stops at the "
            f"ranking: the table has {count(oils, 'distinct oil')}, and training and testing need "
            f"{study._FEWEST_TO_FIT}. On so few the order is uncertain, and the model has no "
            "interval."
        )
    published = study.ranking.best
    rival = f"{error[published]} for {study.name(published)}, the best published {study._FIXED}"
    if study.start and oils < FEWEST_OILS:
        return _of_adapting(study, error, rival)
    leader, text = next(iter(comparison.scores)), f"Use {study.description(choice)}"
    if choice in study.ranking.scores:
        text += f" as published: its average error is {error[choice]}"
        text += ", and no fitted model does better on unseen oils." if leader == choice else "."
    else:
        gain = comparison.difference(published, choice)
        text += (
            f": its average error is {error[choice]} on unseen oils, against {rival} (a gain of "
            f"{gain.estimate:.2f} points, 95 % interval {gain.low:z.2f} to {gain.high:.2f})."
        )
    if leader != choice:
        lead = comparison.difference(choice, leader)
        text += (
            f" {study.name(leader)} scores {error[leader]}, but its lead could be chance "
            f"(95 % interval {lead.low:z.2f} to {lead.high:.2f} points)."
        )
    if oils < FEWEST_OILS:
        text += f" GMDH and the ANN need {FEWEST_OILS} oils, and there are {oils}."
    return text


def _of_adapting(study: Any, error: Mapping[str, str], rival: str) -> str:
    oils, choice = study.problem.n_oils, study.recommended
    if choice != "adapted":
        return (
            f"Use {study.name(choice)} as it is: on these {oils} oils it errs by "
            f"{error[choice]}, which clearly beats the {error['adapted']} of the bundled model "
            f"adapted to them. Training a model of their own needs {FEWEST_OILS} oils."
        )
    return (
        f"Use {study.description(choice)} to these {oils} oils. Adapted to the others, it "
        f"errs on each by {error[choice]} on average, against {error['bundled']} as "
        f"bundled and {rival}. So few oils cannot show which is truly best, and training a "
        f"model of their own needs {FEWEST_OILS}."
    )
