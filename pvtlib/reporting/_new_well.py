"""What the guided start asks of `predict` and `tables` about one new well."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pvtlib import surrogates, tables
from pvtlib.errors import InputError
from pvtlib.learning import Model
from pvtlib.quantities import CURVES, PROPERTIES, WELL_TEST, Property
from pvtlib.units import ATMOSPHERE_PSIA

_MEASURED = ("pb_psia", "bob_rb_stb", "mu_od_cp", "mu_ob_cp")
_AT_BUBBLE_POINT = ("pb", "bob", "mu_od", "mu_ob", "rho_ob")
_ENDS = ["pred", "low", "high", "in_domain"]
_POINTS_ON_A_SIDE = 25
_DRAWN_TO = 1.5  # times Pb
Values = dict[Property, pd.Series | None]


def is_of_oils(models: Sequence[Model]) -> bool:
    """A study of nothing but a column of the user's own gives no curves and no deck."""
    return not models or not all(model.target.is_own for model in models)


def inputs_for(models: Sequence[Model]) -> tuple[list[str], list[str]]:
    """The columns that a new well must have, and those that it may."""
    if not is_of_oils(models):
        return list(dict.fromkeys(name for model in models for name in model._needed())), []
    optional = ["pressure_psia", *_MEASURED]
    further = (name for model in models for name in model._needed() if name not in optional)
    return list(dict.fromkeys([*WELL_TEST, *further])), optional


@dataclass(frozen=True)
class NewWell:
    """`known` has a table's columns, in field units. `models` are a study's, if there is one.

    Each result has the columns pred, low, high and in_domain.
    """

    known: Mapping[str, Any]
    models: Sequence[Model]

    def _predicted(self, key: str, rows: pd.DataFrame) -> pd.DataFrame:
        results = surrogates.predict(rows, key, self.models)
        return results[[f"{key}_{end}" for end in _ENDS]].set_axis(_ENDS, axis=1)

    def _value(self, key: str, earlier: Values) -> pd.Series:
        """A study's model may need a value that the well lacks, and then takes its estimate. The
        result's `estimated` lists those columns."""
        needed = [name for m in self.models if m.property_key == key for name in m._needed()]
        estimates = {
            target.column: found["pred"]
            for target, found in earlier.items()
            if found is not None and target.column in needed
        }
        result = self._predicted(key, pd.DataFrame([{**self.known, **estimates}])).iloc[0]
        return pd.Series({**result, "estimated": list(estimates)})

    @cached_property
    def values(self) -> Values:
        """Those that need no pressure. None stands for one that was measured."""
        asked = [PROPERTIES[key] for key in _AT_BUBBLE_POINT if is_of_oils(self.models)]
        asked += [model.target.property for model in self.models if model.target.is_own]
        values = Values()
        for target in asked:
            is_measured = target.column in self.known
            values[target] = None if is_measured else self._value(target.key, values)
        return values

    @cached_property
    def pb_psia(self) -> float:
        estimate = self.values[PROPERTIES["pb"]]
        pb = self.known["pb_psia"] if estimate is None else estimate["pred"]
        if not pb > ATMOSPHERE_PSIA:
            raise InputError(
                "This oil has no bubble point above one atmosphere, so it has no curves and no "
                "deck. Check the gas-oil ratio and the gravities."
            )
        return pb

    @cached_property
    def curves(self) -> dict[str, pd.DataFrame]:
        """By key, and indexed by pressure. The well's own pressure is among them."""
        pb = self.pb_psia
        own = self.known.get("pressure_psia", pb)
        # Closer at low pressure, where the curves bend most.
        shares = np.linspace(0, 1, _POINTS_ON_A_SIDE, endpoint=False) ** 2
        below = ATMOSPHERE_PSIA + (pb - ATMOSPHERE_PSIA) * shares
        above = np.linspace(pb, max(_DRAWN_TO * pb, own), _POINTS_ON_A_SIDE)
        pressures = np.unique([*below, *above, own])
        rows = pd.DataFrame({**self.known, "pressure_psia": pressures})
        return {key: self._predicted(key, rows).set_axis(pressures) for key in CURVES}

    def at_its_pressure(self) -> Values:
        """Empty if no pressure is known."""
        if (pressure := self.known.get("pressure_psia")) is None:
            return {}
        found: Values = {CURVES[k]: c.loc[pressure] for k, c in self.curves.items()}
        if pressure >= self.pb_psia:
            found[PROPERTIES["co"]] = self._value("co", self.values)
        return found

    def deck(self, units: str) -> str:
        oil = {name: self.known[name] for name in (*WELL_TEST, *_MEASURED) if name in self.known}
        # A deck has no place for a column of the user's own.
        models = [model for model in self.models if not model.target.is_own]
        table = tables.from_well_test(**oil, models=models)
        if (pressure := self.known.get("pressure_psia", 0)) > table.gas["pressure_psia"].max():
            table = tables.from_well_test(**oil, models=models, highest_psia=pressure)
        return tables.eclipse_text(table, units)
