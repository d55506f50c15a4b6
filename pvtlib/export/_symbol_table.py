"""A stand-in for a DataFrame of one oil, as far as the models use one."""

import math
from typing import Any

import numpy as np

from pvtlib._shared.tracing.symbols import Symbols, one


class SymbolTable(dict[str, Any]):
    """A mask of rows keeps the one oil, and is remembered as whether its result is `wanted`."""

    index = None
    wanted: Any = True

    def __len__(self) -> int:
        return 1

    def __getitem__(self, key: str | list[str] | Symbols) -> Any:
        if isinstance(key, Symbols):
            chosen = self.copy()
            chosen.wanted = key
            return chosen
        if isinstance(key, list):
            return SymbolTable({name: self[name] for name in key})
        return super().__getitem__(key)

    def assign(self, **columns: Any) -> "SymbolTable":
        return SymbolTable(self | columns)

    def copy(self, *_: Any) -> "SymbolTable":
        return self.assign()

    astype = copy

    def reindex(self, columns: list[str]) -> "SymbolTable":
        return SymbolTable({name: self.get(name, Symbols([math.nan])) for name in columns})

    def notna(self) -> Any:
        return ~np.isnan(self.to_numpy())

    def to_numpy(self, *_: Any) -> Any:
        return Symbols([[one(column) for column in self.values()]])
