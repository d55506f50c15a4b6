"""The verdicts on the publications that need the equation of state."""

import pytest

from pvtlib import eos
from pvtlib.io import read_lab_report
from pvtlib.learning import aape
from pvtlib.publications import dl_paper, manual_fluids
from pvtlib.publications.claims import DIFFERS, REPRODUCED, UNKNOWN_CAUSE
from pvtlib.publications.illinois_eos import IllinoisEos, three_ways

pytestmark = pytest.mark.filterwarnings("ignore::pvtlib.TuningWarning")


@pytest.fixture(scope="module")
def niger_delta():
    return eos.tune(read_lab_report("niger_delta"))


@pytest.fixture(scope="module")
def illinois():
    return IllinoisEos()


@pytest.fixture(scope="module")
def scores(niger_delta):
    return dl_paper.scores(niger_delta)


def test_the_match_beats_hysys(niger_delta, scores):
    assert scores.loc["HYSYS"].tolist() == pytest.approx([0.774, 2.33, 2.50, 0.36], abs=0.005)
    assert (scores.loc["Tuned"] < scores.loc["HYSYS"])[["Pb", "Bo", "Rs"]].all()
    assert (scores.loc["Stage left out"] < scores.loc["HYSYS, those stages"])[["Bo", "Rs"]].all()
    assert (scores.loc["Tuned to the liberation alone"] <= [0.1, 1.0, 1.2, 0.5]).all()
    assert not niger_delta.parameters["on_bound"].any()


def test_the_claim_gives_the_harder_scores_in_z(niger_delta, scores):
    z = scores["Z"].round(2)
    (match,) = (c for c in dl_paper.claims(niger_delta, scores) if c.where == "Section 4")
    assert "on the points tuned to" in match.ours
    assert all(f"{z[row]:.2f}" in match.why for row in ("Tuned without bleed", "Stage left out"))
    is_narrow = z["Tuned"] < z["HYSYS"] <= min(z["Tuned without bleed"], z["Stage left out"])
    assert ("only with the bleed" in match.why) == is_narrow
    loses = z["Tuned"] > z["HYSYS"]
    assert ("We lose to HYSYS in Z" in match.why) == loses
    assert scores.loc["Tuned"].max() < 2.5  # the paper accepts that much in its own Rs
    assert match.verdict == REPRODUCED
    assert "as HYSYS was" not in match.why


def test_the_manuals_tables_are_of_one_oil_and_one_condensate():
    tuning = eos.tune(read_lab_report("north_sea_oil"))
    oil = manual_fluids.oil_claims(tuning)
    gas = manual_fluids.condensate_claims(eos.tune(read_lab_report("north_sea_condensate")))
    assert [c.where for c in oil + gas if c.verdict != REPRODUCED] == ["Table 3-16"]
    errors = tuning.after.errors()["error"]
    assert errors["separator_totals"][["gor_scf_stb", "bob_rb_stb"]].max() < 1
    assert errors["undersaturated", "co_per_psi"] < 6
    runs, columns = tuning.compare("differential_liberation"), ["bo_rb_stb", "rs_scf_stb", "z"]
    measured = runs["measured"][columns].where(lambda values: values > 0)
    worst = 100 * (runs["tuned"][columns] / measured - 1).abs().max(axis=None)
    assert f"worst point is {worst:.1f} % off" in oil[0].ours


def test_illinois_gases_are_predicted_as_well_as_by_sim(illinois):
    gases = three_ways(illinois.table_b3().query("stage_psig != 'flash'"))["mol %"]
    ours, sims = ((gases[who] - gases["measured"]).abs().mean() for who in ("ours", "Sim"))
    assert ours < 1.1 * sims


def test_a_recombined_oil_flashes_to_the_measured_gas(illinois):
    for tuning in illinois.tunings.values():
        measured, untuned = tuning.separator_totals()["gor_scf_stb"][["measured", "untuned"]]
        assert untuned == pytest.approx(measured, rel=0.04)
    live = illinois.table_3().query("pb_psig > 0")
    ours, sims = (aape(live["rs_scf_stb"], live[f"{who}_rs_scf_stb"]) for who in ("our", "sim"))
    assert ours < sims


def test_a_miss_of_sims_results_differs(illinois):
    claims = illinois.claims()
    assert all(claim.why for claim in claims if claim.verdict != REPRODUCED)
    columns = [claim for claim in claims if not claim.is_conclusion]
    assert len(columns) == 7
    for claim in columns:
        misses = any(figure.differs for figure in claim.figures)
        assert claim.verdict == (DIFFERS if misses else REPRODUCED)
        assert claim.why.startswith(UNKNOWN_CAUSE) == misses
