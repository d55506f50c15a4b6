"""What the commands that build reports share."""

import sys
from typing import Any


def building() -> Any:
    """The progress bar, for a `with` block."""
    from pvtlib.reporting import ProgressBar

    # Where JupyterLab has brought this optional package, reading a notebook would spend a second
    # on building its grammar of web addresses, which no notebook needs.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    return ProgressBar()
