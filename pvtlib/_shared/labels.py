"""What quantities are called in figures and tables."""

import re
from typing import Any

from pvtlib.quantities import QUANTITIES
from pvtlib.units import shown_unit


def axis_label(column: str, system: str = "field") -> str:
    """Any text but a standard column's name is its own label."""
    if column not in QUANTITIES:
        return column.replace("$", r"\$")  # which matplotlib would read as mathematics
    quantity = QUANTITIES[column]
    unit = shown_unit(quantity.dimension, system).name.replace("1/", "10⁻⁶/")
    return f"{'oil gravity' if column == 'api' else quantity.symbol} ({unit})"


def with_symbols(text: str) -> str:
    """Bob for bob_rb_stb, and so on: a column's name has a field unit in it."""
    named = (name for name in QUANTITIES if re.search("_(psia?|stb|ft3)$", name))
    return re.sub(rf"\b({'|'.join(named)})\b", lambda found: QUANTITIES[found[0]].symbol, text)


def axis_values(column: str, values: Any, system: str = "field") -> Any:
    """The values in the unit that `axis_label` names."""
    if column not in QUANTITIES:
        return values
    values = shown_unit(QUANTITIES[column].dimension, system).from_field(values)
    return values * 1e6 if column == "co_per_psi" else values
