"""What a basin's saved models give to a table: values at the bubble point, and whole curves."""

import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.notes import Kind, Note
from pvtlib.correlations._oil_curves import SHAPED_BY
from pvtlib.errors import InputError, RangeWarning

if TYPE_CHECKING:
    from pvtlib.learning import Model

ANCHORS = ("pb", "bob", "mu_od", "mu_ob", "co")


class BasinModels:
    """`names` says which shapes come from a model, by the key that would choose a correlation."""

    def __init__(self, models: Sequence["Model"], chosen_by_hand: Sequence[str]) -> None:
        self.curves = {m.property_key: m for m in models if hasattr(m.estimator, "shapes_")}
        self.points = {m.property_key: m for m in models if not hasattr(m.estimator, "shapes_")}
        if len(self.curves) + len(self.points) < len(models):
            raise InputError("A table takes at most one model of each property.")
        self._models, self._used = models, set[int]()
        self._shapes: dict[tuple[str, str], Any] = {}
        self.names: dict[str, str] = {}
        for branch, name in SHAPED_BY.items():
            key, _, side = branch.rpartition("_")
            curve: Any = self.curves.get(key)
            if curve and side in curve.estimator.measured_sides_:
                self._shapes[key, side], model = curve.estimator.shapes_[side], curve
            elif (key, side) == ("mu_o", "above") and key in self.points:
                self._shapes[key, side], model = self.points[key].estimator, self.points[key]
            else:
                continue
            if name in chosen_by_hand:
                del self._shapes[key, side]
            else:
                self.names[name] = f"a saved {model.method} model"
                self._used.add(id(model))

    def anchor(self, key: str, known: dict[str, float]) -> tuple[float, str] | None:
        """The value at the bubble point and its origin, if a model gives it."""
        model = self.points.get(key) or (self.points.get("rs") if key == "pb" else None)
        if not model or (key == "co" and "co" in self.names):
            return None
        self._used.add(id(model))
        _refuse_own_inputs(model, known)
        return _by_model(model, known), f"a saved {model.method} model"

    def shape(self, key: str, side: str, pressures: Array, known: dict[str, float]) -> Array | None:
        """One side of a curve, if a model gives it."""
        if (key, side) not in self._shapes:
            return None
        _refuse_own_inputs(self.curves.get(key) or self.points[key], known)
        values = self._shapes[key, side].predict(pd.DataFrame(known | {"pressure_psia": pressures}))
        if not np.isfinite(values).all():
            raise InputError(f"The {key} model has no physical answer for this oil.")
        return values

    def check(self, known: dict[str, float]) -> list[str]:
        """Warn of a curve that is used beyond its oils; and say which models were not used."""
        for key, model in self.curves.items():
            limits = [(known[n], *ends) for n, ends in model.domain.items() if n != "pressure_psia"]
            if id(model) in self._used and any(not low <= x <= high for x, low, high in limits):
                _warn_outside(f"{key} curve")
        if any("differential" in model.training.get("basis", "") for model in self._models):
            warnings.warn(
                "The study's Rs and Bo are a liberation's, per barrel of residual oil. A simulator "
                "needs them per stock-tank barrel, which is usually less.",
                RangeWarning,
                stacklevel=2,
            )
        unused = [m.property_key for m in self._models if id(m) not in self._used]
        if not unused:
            return []
        if {model.property_key for model in self._models} <= {"rho_o", "rho_ob"} or (
            len(self._models) == 1 and ("bo" in self.points or self._models[0].target.is_own)
        ):
            raise InputError(
                "A table takes models of pb (or rs), bob, co, mu_od, mu_ob and mu_o, and curves of "
                f"rs, bo and mu_o; not this {unused[0]} model."
            )
        text = (
            "Saved models not used, since the table has the value from elsewhere or no need of it"
        )
        return [Note(f"{text}: {', '.join(unused)}.", Kind.UNUSED_MODEL)]


def _refuse_own_inputs(model: "Model", known: dict[str, float]) -> None:
    if lacking := [n for n in model._own_columns() if n in model.columns and n not in known]:
        raise InputError(
            f"The {model.property_key} model reads {', '.join(lacking)}, which a well test does "
            "not give. Give a model from a study without that input."
        )


def _warn_outside(name: str) -> None:
    warnings.warn(f"This oil lies outside the domain of the {name}.", RangeWarning, stacklevel=3)


def _by_model(model: "Model", known: dict[str, float]) -> float:
    key = model.property_key
    if key == "rs":
        pressures = np.geomspace(20, 20_000, 2000)
        rs = model.estimator.predict(pd.DataFrame(known | {"pressure_psia": pressures}))
        reached = np.flatnonzero(rs >= known["rsb_scf_stb"])
        if not reached.size or not reached[0]:
            raise InputError("The rs model gives this Rsb at no pressure.")
        pair = slice(reached[0] - 1, reached[0] + 1)
        known = known | {
            "pb_psia": float(np.interp(known["rsb_scf_stb"], rs[pair], pressures[pair]))
        }
    value, *_, in_domain = model.predict(pd.DataFrame([known])).iloc[0]
    if np.isnan(value):
        raise InputError(f"The {key} model has no physical answer for this oil.")
    if not in_domain:
        _warn_outside(f"{key} model")
    return known["pb_psia"] if key == "rs" else float(value)
