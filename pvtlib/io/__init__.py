"""Users' tables in, validated and in field units; and the bundled data sets."""

from pvtlib._shared.lab_report import LabReport
from pvtlib._shared.notes import Finding
from pvtlib._shared.workbook import REGION_NAMES, REGIONS
from pvtlib.io._headers.problems import ReadingProblem
from pvtlib.io._lab.fluid_file import read_lab_report
from pvtlib.io._oils.preview import ColumnProposal, Preview, preview_oils
from pvtlib.io._oils.table import OilTable, all_oils, read_oils
from pvtlib.io._output.csv_file import write_findings, write_with_results

__all__ = [
    "REGIONS",
    "REGION_NAMES",
    "ColumnProposal",
    "Finding",
    "LabReport",
    "OilTable",
    "Preview",
    "ReadingProblem",
    "all_oils",
    "preview_oils",
    "read_lab_report",
    "read_oils",
    "write_findings",
    "write_with_results",
]
