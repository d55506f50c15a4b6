"""What the commands that build reports share."""

import atexit
import gc
import sys
from typing import Any


def building() -> Any:
    """The progress bar, for a `with` block."""
    from pvtlib.reporting import ProgressBar

    # Where JupyterLab has brought this optional package, reading a notebook would spend a second
    # on building its grammar of web addresses, which no notebook needs.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    atexit.register(gc.freeze)  # or else Python would sift every loaded library before it ends
    return ProgressBar()
