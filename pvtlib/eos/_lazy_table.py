"""A simulated table that costs only what is read of it. Tuning makes thousands."""

from collections.abc import Iterator, Mapping
from typing import Any, Self

import numpy as np
import pandas as pd


class LazyTable(Mapping[str, Any]):
    """Arrays by name. A column that is given as a function is computed when it is first read."""

    def __init__(self, columns: Mapping[str, Any], **attrs: float) -> None:
        self._columns, self.attrs = dict(columns), attrs

    @classmethod
    def of(cls, frame: pd.DataFrame) -> Self:
        return cls({name: column.to_numpy() for name, column in frame.items()})

    def __getitem__(self, name: str) -> Any:
        if callable(column := self._columns[name]):
            column = self._columns[name] = column()
        return np.asarray(column)

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def frame(self) -> pd.DataFrame:
        frame = pd.DataFrame(dict(self))
        frame.attrs = dict(self.attrs)
        return frame
