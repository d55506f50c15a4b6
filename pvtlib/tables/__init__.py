"""Black-oil tables for a reservoir simulator, checked before they are written.

>>> table = from_well_test(api=35, gas_gravity=0.8, temperature_f=200, rsb_scf_stb=600)
>>> [line for line in eclipse_text(table).splitlines() if line.isalpha()]
['FILEUNIT', 'PVTO', 'PVDG', 'PVTW', 'DENSITY']
"""

from pvtlib.tables._black_oil import BlackOil
from pvtlib.tables._dead_oil import from_dead_oil, without_free_gas
from pvtlib.tables._eclipse import eclipse_text, write_table
from pvtlib.tables._from_file import from_file
from pvtlib.tables._from_fluid import from_fluid
from pvtlib.tables._from_oils import from_oils
from pvtlib.tables._from_report import from_lab_report
from pvtlib.tables._from_well_test import MEASURED, from_well_test
from pvtlib.tables._validator import table_faults

__all__ = [
    "MEASURED",
    "BlackOil",
    "eclipse_text",
    "from_dead_oil",
    "from_file",
    "from_fluid",
    "from_lab_report",
    "from_oils",
    "from_well_test",
    "table_faults",
    "without_free_gas",
    "write_table",
]
