"""What a notebook calls to check its parameters, show its results and save its metrics."""

from importlib import import_module
from typing import Any

# Loaded on first use: the commands import this package too, and never plot.
_MODULES = {
    "NotebookError": "_notebooks",
    "Outcome": "_batch",
    "Progress": "_progress",
    "ProgressBar": "_progress",
    "ReportBuilder": "_reports",
    "build_report": "_reports",
    "find_notebook": "_batch",
    "run_reports": "_batch",
    "check_parameters": "_parameters",
    "guided_start": "_guide",
    "oil_sliders": "_sliders",
    "own_oils": "_own_oils",
    "in_plain_words": "_page",
    "save_metrics": "_page",
    "show_note": "_page",
    "start_page": "_page",
    "card": "_show",
    "paper_files": "_paper",
    "show": "_show",
    "show_printed": "_scorecard",
    "show_verdicts": "_scorecard",
    "tally": "_scorecard",
}
_RELEASED = {
    "AutReport": "aut",
    "Explorer": "explorer",
    "FluidReport": "fluid",
    "IllinoisEosReport": "illinois_eos",
    "IllinoisReport": "illinois",
    "LabCheckReport": "lab_check",
    "LiquidZReport": "liquid_z",
    "RegionalReport": "regional",
    "SurrogatesReport": "surrogates",
    "TableReport": "table",
}
_MODULES |= {name: f"_released.{module}" for name, module in _RELEASED.items()}
__all__ = sorted(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
