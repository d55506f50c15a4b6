"""Where the bundled notebooks, parameter files and data are."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from pvtlib._shared.files import read_bytes

if TYPE_CHECKING:
    import pandas as pd

REGION_NAMES = {
    "malaysia": "Malaysia",
    "middle_east": "Middle East",
    "north_sea": "North Sea",
    "worldwide_tuc": "Worldwide",
}
REGIONS = tuple(REGION_NAMES)

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries them inside the package; in a checkout they lie beside it.
WORKBOOK = PACKAGE / "workbook" if (PACKAGE / "workbook").is_dir() else PACKAGE.parent


def locate_data(source: str | Path) -> Path:
    """The file of that name or, failing that, the bundled data set of that name."""
    if source in (*REGIONS, "liberations", "gas_analyses") and not Path(source).is_file():
        return WORKBOOK / "data" / f"{source}.csv"
    return Path(source)


def locate_fluid(source: str | Path) -> Path:
    """The file of that name or, failing that, the bundled fluid of that name."""
    bundled = {path.stem: path for path in (WORKBOOK / "data").glob("*/*.yaml")}
    return Path(source) if Path(source).is_file() else bundled.get(str(source), Path(source))


def published_table(name: str, text_columns: Iterable[str] = ()) -> "pd.DataFrame":
    """A bundled table as it is stored, such as "illinois/table_5"."""
    import pandas as pd  # so that a command can start its kernel first

    content = io.BytesIO(read_bytes(WORKBOOK / "data" / f"{name}.csv"))
    return pd.read_csv(content, dtype=dict.fromkeys(text_columns, str))
