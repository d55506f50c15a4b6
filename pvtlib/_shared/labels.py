"""What quantities are called in figures and tables."""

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


def axis_values(column: str, values: Any, system: str = "field") -> Any:
    """The values in the unit that `axis_label` names."""
    if column not in QUANTITIES:
        return values
    values = shown_unit(QUANTITIES[column].dimension, system).from_field(values)
    return values * 1e6 if column == "co_per_psi" else values
