"""A GOR and a gas gravity that are the first separator's alone."""

import pandas as pd
import pytest

from pvtlib import InputError
from pvtlib.cli import main
from pvtlib.io import read_oils

# The second has no separator temperature.
TESTS = """API,Gas gravity,T (°F),GOR (scf/STB),Psep (psia),Tsep (°F)
35,0.75,200,550,115,90
30,0.70,180,400,115,
"""
SEPARATOR = {"gor_basis": "separator"}


def test_the_tank_gas_is_added(save):
    oils = read_oils(save(TESTS), constants=SEPARATOR)
    # Whitson (1998), Eqs. 4-1 to 4-7, worked from Standing's Rs at the separator.
    held = ((115 / 18.2 + 1.4) * 10 ** (0.0125 * 35 - 0.00091 * 90)) ** (1 / 0.83)
    extra = held * 0.95 / (1 + held * 3.57e-6 * 35)
    gravity = (0.75 * 550 + (0.95 - 3.57e-6 * 35 * extra) * extra) / (550 + extra)
    totals = oils.data[["rsb_scf_stb", "gas_gravity"]]
    assert totals.loc[2].tolist() == pytest.approx([550 + extra, gravity], rel=2e-4)
    assert totals.loc[3].isna().all()
    assert [(f.row, f.set_aside) for f in oils.findings] == [(3, True)] * 2


def test_separator_columns_are_noted_until_the_user_says(save):
    path = save(TESTS)
    assert any("gor_basis=separator" in note for note in read_oils(path).notes)
    oils = read_oils(path, constants={"gor_basis": "total"})
    assert not oils.notes and oils.data["rsb_scf_stb"].tolist() == [550, 400]


def test_what_the_correction_lacks_is_named():
    oil = pd.DataFrame({"api": [35], "rsb_scf_stb": [550]})
    with pytest.raises(InputError, match="needs the separator pressure"):
        read_oils(oil, constants=SEPARATOR)
    with pytest.raises(InputError, match="Did you mean 'separator'"):
        read_oils(oil, constants={"gor_basis": "seperator"})


def test_a_row_and_the_flags_of_table_give_one_deck(save, tmp_path):
    row = ["--oils", str(save(TESTS.rsplit("30,", 1)[0])), "--set", "gor_basis=separator"]
    flags = "--api 35 --gas-gravity 0.75 --temperature 200 --rsb 550 --separator-pressure 115"
    decks = []
    for source in (row, [*flags.split(), "--separator-temperature", "90"]):
        assert main(["table", *source, "--out", str(tmp_path / "t.inc")]) == 0
        decks.append((tmp_path / "t.inc").read_text().partition("FILEUNIT")[2])
    assert decks[0] == decks[1]
