"""The claims behind the scorecard. Each carries its printed value and its tolerance."""

import numpy as np
import pytest

from pvtlib import InputError
from pvtlib.correlations import bubble_point, volume_factor
from pvtlib.learning import aape
from pvtlib.publications import SOURCES, aut, illinois, printed_tables, thesis
from pvtlib.publications.claims import (
    DIFFERS,
    REPRODUCED,
    UNCHECKED,
    UNKNOWN_CAUSE,
    conclusion,
    figures,
    numbers,
)
from pvtlib.reporting import _show, show_printed
from pvtlib.reporting._released.illinois import _refit

AUDITS = {"illinois": illinois, "aut": aut, "thesis": thesis}


@pytest.fixture(scope="module")
def claims():
    return {name: audit.claims() for name, audit in AUDITS.items()}


def test_one_value_beyond_its_tolerance_makes_a_claim_differ():
    assert numbers("", "", figures("ab", [1, 2], [1.09, 2], 0.1, 2), "").verdict == REPRODUCED
    claim = numbers("", "", figures("ab", [1, 2], [1, 2.11], 0.1, 2), "")
    assert (claim.verdict, claim.printed, claim.ours) == (DIFFERS, "2.00", "2.11")


@pytest.mark.parametrize("name", AUDITS)
def test_every_claim_not_reproduced_says_why(claims, name):
    assert [c.what for c in claims[name] if c.verdict != REPRODUCED and not c.why] == []


@pytest.mark.parametrize(
    ("name", "where", "what", "verdict"),
    [
        ("illinois", "Appendix G", "", REPRODUCED),
        ("illinois", "Summary", "", REPRODUCED),
        ("illinois", "Table 8", "Illinois", REPRODUCED),
        ("illinois", "Table 7, CO2", "Vazquez", REPRODUCED),
        ("illinois", "Table 7, CO2", "deviation", REPRODUCED),
        ("illinois", "Table 7, CO2", "by Standing", DIFFERS),
        ("illinois", "Table 1", "", UNCHECKED),
        ("illinois", "Table 2", "corrected", DIFFERS),
        ("illinois", "Table 5", "Eq. 1", DIFFERS),
        ("illinois", "Table 6", "by Eq. 1", DIFFERS),
        ("aut", "Section 9", "Eq. 11", DIFFERS),
        ("aut", "Section 9", "Eq. 13", REPRODUCED),
        ("thesis", "Table 2.3", "", REPRODUCED),
        ("thesis", "Table 2.4", "", REPRODUCED),
        ("thesis", "Tables 4.2, 4.25", "", REPRODUCED),
        ("thesis", "Table 4.7", "", REPRODUCED),
        ("thesis", "Table 4.11", "", REPRODUCED),
        ("thesis", "Tables 4.12, 4.23", "", REPRODUCED),
        ("thesis", "Tables 4.17, 4.21", "", REPRODUCED),
        ("thesis", "Tables 4.18, 4.26", "", REPRODUCED),
        ("thesis", "Table 4.19", "", REPRODUCED),
        ("thesis", "Table A.1", "density", DIFFERS),
        ("thesis", "Table A.1", "Number", DIFFERS),
        ("thesis", "Table A.1", "Temperature", UNCHECKED),
        ("thesis", "Table 4.24", "Sulaimon's", DIFFERS),
    ],
)
def test_verdicts(claims, name, where, what, verdict):
    assert {c.verdict for c in claims[name] if c.where == where and what in c.what} == {verdict}


def test_every_table_of_chapter_4_is_recomputed():
    printed = printed_tables("thesis")["chapter_4"]["table"].value_counts()
    assert {f"4.{n}": len(thesis.statistics(n)) for n in range(1, 27)} == printed.to_dict()


def test_the_repair_gives_the_bundled_densities_and_the_thesis_its_own_error(regions):
    oils = thesis.repair()
    bundled = regions["worldwide_tuc"]["rho_ob_lb_ft3"]
    np.testing.assert_allclose(oils["rho_ob_lb_ft3"], bundled, atol=0.05)
    assert oils.loc[~oils["matched"], "sample"].tolist() == [144]
    estimated = volume_factor.liquid_z.evaluate(oils)
    assert aape(oils["bob_rb_stb"], estimated) == pytest.approx(2.38, abs=0.02)
    assert aape(oils["bob_as_printed"], estimated) > 8


def test_oil_5_is_met_at_635_rankine_and_the_thesis_table_4_16_without_it(claims):
    misses = thesis.hot_oil()[["Standing", "Al-Marhoun 1992"]].abs()
    assert (misses.loc["376 °F"] > 10).all()
    assert (misses.loc["176 °F"] < 1.1).all()
    (claim,) = claims["thesis"].about("Table 4.16")
    assert claim.why == f"With sample 5 left out, AAPE is {claim.printed}."


def test_equation_1_is_judged_with_and_without_the_sample_below_sims_range(claims):
    oils = illinois.flash_gas_oils()
    assert oils.loc[~illinois.in_fitted_range(oils), "pb_psig"].tolist() == [15]
    (claim,) = claims["illinois"].about("Summary", "Eq. 1 beats them")
    assert "On the other 6" in claim.why


def test_the_wrong_derivative_explains_the_thesis_mattar_column(regions):
    ours = thesis.mattar_as_in_the_thesis(regions["worldwide_tuc"])
    gaps = np.abs(ours / printed_tables("thesis")["table_b5"]["mattar"] - 1)
    assert (gaps < 0.01).mean() > 0.9


def test_a_field_left_out_has_no_say_in_its_own_estimates():
    oils = illinois.table("table_5")
    energy = (oils["field"] == "Energy").to_numpy()
    doubled = oils.assign(pb_psia=oils["pb_psia"] * (1 + energy))
    before, after = (_refit("pb", rows)[1].iloc[:, 1].to_numpy() for rows in (oils, doubled))
    np.testing.assert_allclose(after[energy], before[energy])
    assert not np.allclose(after[~energy], before[~energy])


def test_a_difference_without_a_shown_cause_says_so_and_keeps_our_assumption():
    assert conclusion("", "", "", False, note="We assume.").why == f"{UNKNOWN_CAUSE} We assume."
    assert conclusion("", "", "", False, "A misprint.").why == "A misprint."
    assert conclusion("", "", "", True, "A misprint.").why == ""


@pytest.mark.parametrize("name", AUDITS)
def test_a_claim_with_our_own_numbers_is_judged_by_them(claims, name):
    for claim in claims[name]:
        if claim.figures:
            assert claim.verdict == (
                DIFFERS if any(f.differs for f in claim.figures) else REPRODUCED
            )


def test_mccullums_row_for_rs_164_was_worked_with_another_rs(claims):
    rs = illinois.implied_mccullum_rs()
    # Standing's equation solved by hand, for the printed Bo of 1.074 at 98 °F and 37 °API.
    by_hand = (((1.074 - 0.9759) / 0.00012) ** (1 / 1.2) - 1.25 * 98) / (1.3 / 0.8398) ** 0.5
    assert rs["Table 7, Standing"] == pytest.approx(by_hand, abs=0.5)
    for claim in claims["illinois"].about("Table 7"):
        assert "103 to 116" in claim.why


def test_the_inverse_of_equation_11_returns_the_rs_put_in():
    oils = aut.evaluation_oils()
    law = aut.power_laws()["Eq. 11 solved for Rs"].dropna().drop("factor")
    factor = aut.power_laws().loc["factor", "Eq. 11 solved for Rs"]
    inputs = oils.assign(pb_psia=bubble_point.aut.evaluate(oils))[law.index]
    np.testing.assert_allclose(factor * (inputs**law).prod(axis=1), oils["rsb_scf_stb"])


def test_every_source_lists_its_tables():
    assert all(len(t) for source in SOURCES for t in printed_tables(source).values())
    assert printed_tables("illinois")["table_5"]["illinois"][0] == 1480.3
    with pytest.raises(InputError, match="illinois"):
        printed_tables("ilinois")


def test_claims_have_tables_and_are_shown_beside_ours(claims, monkeypatch):
    chosen, shown = claims["illinois"].about("Table 5", "Pb"), []
    assert chosen.table()["verdict"].tolist() == [DIFFERS, DIFFERS]
    assert chosen.values()["printed"].tolist() == illinois.table("table_5")["illinois"].tolist()
    monkeypatch.setattr(_show, "display", shown.append)
    show_printed(chosen)
    assert shown[0].count("<mark>") == chosen.values()["differs"].sum()
    assert "imply 220 to 221" in shown[0]
