"""Write the table of results in docs/validation.md from a folder of reports.

python scripts/write_validation.py reports
"""

import json
import sys
from pathlib import Path
from typing import Any

from pvtlib._shared.files import write_text
from pvtlib.io import REGION_NAMES
from pvtlib.learning._methods.names import HELD, method_name
from pvtlib.quantities import get_property

PAGE = Path(__file__).parents[1] / "docs" / "validation.md"
_START, _END = "<!-- Written by scripts/write_validation.py. -->", "<!-- End of the table. -->"
_COLUMNS = {
    "bundled": "Median",
    "adapted": "Calibrated",
    "blend": "Blend",
    "equation": "Equation",
    "refit": "Refit",
    "gmdh": "GMDH",
    "gp": "GP",
    "ann": "ANN",
}


def _name(key: str, method: str) -> str:
    free = method.removesuffix(HELD)
    return _COLUMNS.get(free, method_name(key, free)) + " and held" * (free != method)


def _cells(key: str, study: dict[str, Any]) -> list[str]:
    methods, choice, best = study["methods"], study["recommended"], study["best_published"]

    def cell(method: str, named: bool = False) -> str:
        if method not in methods:
            return ""
        text = f"{_name(key, method)}, " * named + f"{methods[method]['aape_pct']:.2f}"
        return f"**{text}**" if method == choice else text

    after = study["aape_after_selection_pct"]
    return [
        get_property(key).quantity.symbol,
        cell(best, named=True),
        *map(cell, _COLUMNS),
        "" if choice in (best, *_COLUMNS) else cell(choice, named=True),
        "" if after is None else f"{after:.2f}",
    ]


def table(reports: Path) -> str:
    methods = ["Best published", *_COLUMNS.values(), "Other"]
    header = ["Oils", "Property", *methods, "Expected on a new oil"]
    rows = [header, ["---"] * len(header)]
    for region, name in REGION_NAMES.items():
        metrics = json.loads((reports / region / "metrics.json").read_text(encoding="utf-8"))
        for place, (key, study) in enumerate(metrics["properties"].items()):
            rows.append(["" if place else f"{name} ({study['oils']})", *_cells(key, study)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


if __name__ == "__main__":
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(_START)
    results = table(Path(sys.argv[1] if sys.argv[1:] else "reports"))
    write_text(PAGE, f"{before}{_START}\n\n{results}\n\n{_END}{rest.partition(_END)[2]}")
