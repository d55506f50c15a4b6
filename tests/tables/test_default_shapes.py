"""The curves of a table from a well test, against the laboratory's."""

import numpy as np
import pytest

from pvtlib import tables
from pvtlib.io import read_lab_report
from pvtlib.units import api_gravity

pytestmark = pytest.mark.filterwarnings("ignore::pvtlib.RangeWarning")
CURVES = ["rs_scf_stb", "bo_rb_stb", "viscosity_cp"]


def errors_against_the_report(name, **methods):
    """Mean absolute per cent errors at the stages between one atmosphere and the bubble point."""
    report = read_lab_report(name)
    lab = tables.from_lab_report(report)
    rsb, pb, bob, mu_ob = lab.original_oil
    gravities = api_gravity(lab.densities.oil / 62.428), lab.densities.gas / 0.07636
    known = {"pb_psia": pb, "bob_rb_stb": bob, "mu_ob_cp": mu_ob, "methods": methods}
    ours = tables.from_well_test(*gravities, report.temperature_f, rsb, **known).saturated_oil
    stages = lab.saturated_oil.query("16 < pressure_psia < @pb")
    found = [np.interp(stages["pressure_psia"], ours["pressure_psia"], ours[c]) for c in CURVES]
    return 100 * (np.transpose(found) / stages[CURVES] - 1).abs().mean()


@pytest.mark.parametrize("name", ["niger_delta", "north_sea_oil"])
def test_the_default_follows_the_laboratory(name):
    errors = errors_against_the_report(name)
    assert (errors < [8, 2.5, 8]).all()
    assert errors["rs_scf_stb"] < errors_against_the_report(name, rs="velarde")["rs_scf_stb"]


def test_the_inverse_of_the_bubble_point_is_still_there():
    errors = errors_against_the_report("niger_delta", rs="inverse", pb="valko_mccain")
    assert errors["rs_scf_stb"] == pytest.approx(29, abs=1)  # as the first release gave


def test_a_heavy_oil_thickens_as_heavy_oils_do():
    table = tables.from_well_test(9, 0.65, 130, 80, pb_psia=800, mu_ob_cp=3000)
    branch = table.oil.query("rs_scf_stb == 80")
    rise = np.interp(1800, branch["pressure_psia"], branch["viscosity_cp"]) / 3000
    assert 1.05 < rise < 1.4  # Standing's fit of Beal's chart gives 3.9


def test_bo_is_bent_only_where_it_must_be_and_the_header_says_so():
    oil = {"pb_psia": 9000, "bob_rb_stb": 2.6}
    table = tables.from_well_test(45, 0.9, 250, 2200, **oil)
    rows = table.saturated_oil.query("pressure_psia <= 9000")
    assert not tables.table_faults(table)
    assert rows["bo_rb_stb"].iloc[-1] == pytest.approx(2.6)
    slopes = (rows["bo_rb_stb"].diff() / rows["rs_scf_stb"].diff()).to_numpy()
    assert slopes[1] == pytest.approx(slopes[2], 1e-4) and slopes[-1] < slopes[1]
    assert "Bo is raised" in tables.eclipse_text(table)
    assert "Bo is raised" not in tables.eclipse_text(tables.from_well_test(35, 0.8, 200, 600))
