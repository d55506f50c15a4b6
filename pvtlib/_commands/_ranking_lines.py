"""What `rank` prints, and what `predict` says of a curve or a field."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from pvtlib._shared.text import count, row_list

if TYPE_CHECKING:
    from pvtlib.learning import Model, Ranking

_FIELDS_TOLD = 8


def _columns(rows: list[list[str]]) -> list[str]:
    """The first to the left, and the others to the right."""
    left = max([20, *(len(row[0]) for row in rows)]) + 1
    widths = [max(8, *map(len, column)) + 1 for column in list(zip(*rows, strict=True))[1:]]
    widths = [w + (len(title) > 7) for w, title in zip(widths, rows[0][1:], strict=True)]
    return [row[0].ljust(left) + "".join(map(str.rjust, row[1:], widths)) for row in rows]


def _number(value: float) -> str:
    return f"{value:.2f}" if abs(value) < 1e7 else f"{value:.2e}"


def ranking_lines(
    ranking: "Ranking", left_out: int, with_models: Callable[[Any], Any]
) -> Iterator[str]:
    problem, content = ranking.problem, ranking.to_dict()
    curve, quantity = content.get("curve"), problem.property.quantity
    yield f"{quantity.label}: {len(problem.y)} rows scored, {left_out} left out"
    if curve:
        yield (
            f"{count(curve['oils'], 'oil')}, each of the same weight. Not scored, since the curves "
            f"pass through them: {count(curve['anchor_rows'], 'row')}."
        )
    rows, remarks = [], [""]
    for key, s in with_models(content["methods"]).items():
        sides = s.get("aape_pct_by_side", {})
        cells = {"method": key, "AAPE %": _number(s["aape_pct"])}
        if (sound := s.get("aape_without_gross_errors_pct")) is not None:
            cells["without slips"] = _number(sound)
        cells |= {f"{side} Pb": _number(e) for side, e in sides.items() if len(sides) > 1}
        cells |= {"bias %": _number(s["ape_pct"]), "max %": _number(s["max_pct"])}
        if quantity.dimension == "viscosity":
            cells["log error"] = f"{s['log_error']:.3f}"
        cells["out of range"] = str("unknown" if (n := s["n_outside_range"]) is None else n)
        rows.append(list(cells.values()))
        remark = f"  no physical value for {s['n_impossible']}" * bool(s["n_impossible"])
        remark += "  not monotone" * (not s.get("monotone", True))
        if (coverage := s.get("coverage_pct")) is not None:
            remark += f"  its 90 % interval holds {coverage:.0f} %"
        remarks.append(remark + "  the default" * bool(curve and key == curve["default"]))
    yield from map(str.__add__, _columns([list(cells), *rows]), remarks)
    yield from (f"{key} is not ranked: {why}" for key, why in ranking.not_ranked.items())
    if gross := content["gross_error_rows"]:
        yield f"Check {row_list(gross)} for a slip. 'Without slips' is the AAPE of the other rows."
    if match := getattr(ranking, "match", None):
        yield "\nMatched to this oil as multiplier x correlation + shift, with each stage left out:"
        rows = [
            [
                f"{m.method}, {m.side} Pb",
                *map(_number, (m.left_out.aape_pct, m.before.aape_pct)),
                *(f"{value:.5g}" for value in (m.multiplier, m.shift)),
                *[f"{m.left_out.log_error:.3f}"] * (quantity.dimension == "viscosity"),
            ]
            for m in match.matches
        ]
        titles = ["method", "AAPE %", "unmatched", "multiplier", "shift", "log error"]
        yield from _columns([titles[: len(rows[0])], *rows])


def field_lines(kinds: pd.Series, fields: Sequence[str], other: str | None) -> Iterator[str]:
    """Which rows have the wider interval, and the model that the study advises for them."""
    if wider := kinds.str.startswith("new").sum():
        shown = ", ".join([*fields[:_FIELDS_TOLD], *(["..."] if fields[_FIELDS_TOLD:] else [])])
        yield (
            f"The wider interval, of a new field, is given to {count(wider, 'row')}. The narrower "
            f"needs a Field column that says one of {shown}."
        )
        if other:
            yield f"For a new field, the study recommends its {other}."


def curve_lines(model: "Model", table: pd.DataFrame, is_users: bool) -> Iterator[str]:
    """What the estimates are, where a pressure column could leave that in doubt."""
    from pvtlib.learning import CurveModel

    if not isinstance(model, CurveModel):
        if model.property_key == "rs" and {"pressure_psia", "pb_psia"} <= set(table):
            yield "For an oil with no row below its Pb, the estimate is of Rsb, from Pb."
        return
    shape = "the default shape" if model.method == "bundled" else "the model's shape"
    given = " The study gives no curve." * (is_users and model.method == "bundled")
    yield f"Each estimate is at its row's pressure, on a curve of {shape}.{given}"
    for note, rows in model.notes(table).value_counts().items():
        if note:
            allowed = " The interval allows for that." if model.log_half_width else ""
            yield f"For {count(rows, 'row')}, {note}.{allowed}"
    fitted_on, bases = model.training.get("basis", ""), set(table.get("basis", ()))
    if is_users and model.property_key in ("rs", "bo") and model.method != "bundled":
        for basis in sorted(b for b in bases & {"differential", "separator"} if b not in fitted_on):
            yield f"Some rows are on the {basis} basis, but the model's oils were on: {fitted_on}."
