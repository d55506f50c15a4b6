"""Build the bundled models, and write their cards and their measured figures into the manual."""

import math
from dataclasses import replace
from pathlib import Path

import pandas as pd

from pvtlib._shared.files import write_text
from pvtlib.correlations import catalog
from pvtlib.io import all_oils
from pvtlib.learning import Model, rank, save_model
from pvtlib.quantities import QUANTITIES, get_property
from pvtlib.surrogates import RECIPES, Validation, _bundled, learning_curves, validate
from pvtlib.surrogates._recipes import STATED_FACTORS, train

PAGE = Path(__file__).parents[1] / "docs" / "surrogates.md"
_MARK = "<!-- Written by `make models`, from here on. -->"
_ESTIMATES = {
    "rs": "The exact inverse of `pb`.",
    "bo": "`bob_with_pb`, shrunk by the integral of `co`. The spread is that of: {}.",
    "rho_ob": "The mass balance, with `bob_with_pb`. The spread is that of: {}.",
    "mu_ob": "`mu_ob_with_mu_od`, from `mu_od`. The spread is that of: {}.",
}
_SIZES, _DRAWS = (5, 10, 20), 50


def _markdown(rows: list[dict[str, str]]) -> str:
    lines = [rows[0], ["---"] * len(rows[0]), *(row.values() for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _figures(validation: Validation) -> dict[str, float]:
    """Under the names that a model's file gives them."""
    errors, coverage = (validation.table()[column] for column in ("AAPE %", "coverage %"))
    figures = {"grouped": errors["by oil"], "grouped_coverage": coverage["by oil"]}
    if validation.without:
        figures["new_region"] = errors["region left out"]
        figures["new_region_coverage"] = coverage["region left out"]
        figures["least_coverage"] = coverage.drop(["by oil", "region left out"]).min()
        figures["least_third_coverage"] = min(validation.thirds.values())
    return {name: float(value) for name, value in figures.items()}


def _row(name: str, model: Model, oils: pd.DataFrame) -> dict[str, str]:
    ranking = rank(oils, model.property_key)
    leader = ranking.problem.correlations[next(iter(ranking.scores))]
    coverages = {
        "Coverage, unseen oils": "grouped_coverage",
        "Coverage, unseen region": "new_region_coverage",
        "Worst region": "least_coverage",
        "Worst third": "least_third_coverage",
    }
    return {
        "Model": f"`{name}`",
        "AAPE": f"{model.training['grouped']:.2f}",
        "Best published": f"{leader.name}, {ranking.scores[leader.key].aape_pct:.2f}",
        **{
            heading: f"{model.training[key]:.0f}" if key in model.training else "–"
            for heading, key in coverages.items()
        },
    }


def _two_decimals(labels: dict[str, str], values: pd.Series) -> dict[str, str]:
    return labels | {str(n)[0].upper() + str(n)[1:]: f"{v:.2f}" for n, v in values.items()}


def _learnt_parts(validations: dict[str, Validation]) -> list[dict[str, str]]:
    return [
        _two_decimals({"Model": f"`{key}`", "Form": str(form)}, errors)
        for key in ("pb", "bob")
        for form, errors in validations[key].learnt_parts().iterrows()
    ]


def _learning_curves(validations: dict[str, Validation]) -> list[dict[str, str]]:
    rows = []
    for key in ("pb", "rs", "bob"):
        means = learning_curves(validations[key], _SIZES, _DRAWS).table().groupby("oils").mean()
        for size, errors in means.iterrows():
            rows.append(_two_decimals({"Model": f"`{key}`", "Local oils": str(size)}, errors))
    return rows


def _card(name: str, model: Model) -> str:
    consensus = model.widening.consensus
    assert consensus is not None and model.log_half_width is not None
    members = ", ".join(catalog.get(consensus.property_key, m).name for m in consensus.members_)
    ranges = ", ".join(
        f"{QUANTITIES[q].symbol} {a:.4g} to {b:.4g}" for q, (a, b) in model.domain.items()
    )
    source = f"from {model.training['rows']} rows of {model.training['oils']} oils"
    if name in STATED_FACTORS:
        source = f"stated: a factor of {math.exp(model.log_half_width):.3g}"
    lines = [
        _ESTIMATES.get(name, "Members: {}.").format(members),
        f"Domain, in field units: {ranges}.",
        f"Interval: w = {model.log_half_width:.3f} ({source}), at a usual spread of "
        f"{model.widening.usual_spread:.3f}.",
        *(
            f"With no {QUANTITIES[column].label}: {value:g} is assumed, and w is "
            f"{model.widening.stand_in_factor:.2f} times as large."
            for column, value in model.stand_ins.items()
        ),
        f"Unphysical: {model.violations()['any']:.1f} %.",
    ]
    title = f"### `{name}`: {get_property(model.property_key).quantity.label}"
    return f"{title}\n\n" + "\n".join(f"- {line}" for line in lines)


if __name__ == "__main__":
    oils, models, validations = all_oils(), {}, {}
    for name in RECIPES:
        models[name] = model = train(name, oils)
        if name not in STATED_FACTORS:
            validations[name] = validate(name, oils)
            models[name] = replace(model, training=model.training | _figures(validations[name]))
        save_model(models[name], _bundled.MODELS / f"{name}.json")
    parts = [
        PAGE.read_text(encoding="utf-8").partition(_MARK)[0] + _MARK,
        "### On the bundled oils",
        _markdown([_row(name, models[name], oils) for name in validations]),
        "### Learnt parts, with each region left out",
        _markdown(_learnt_parts(validations)),
        f"### Learning curves: the mean of {_DRAWS} draws in each of the four regions",
        _markdown(_learning_curves(validations)),
        "## Model cards",
        *(_card(name, model) for name, model in models.items()),
    ]
    write_text(PAGE, "\n\n".join(parts) + "\n")
