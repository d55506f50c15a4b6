import datetime
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt

from pvtlib import InputError
from pvtlib._shared.workbook import WORKBOOK
from pvtlib.io import read_oils
from pvtlib.io._lab.table import read_lab_table

CASES = Path(__file__).parent / "cases"
OILS = pd.DataFrame({"api": [26.6, 26.9, 28.9], "rsb_scf_stb": [285, 142, 344]})


def test_xlsx_finds_the_sheet_and_says_which_it_left(tmp_path):
    frame, path = OILS, tmp_path / "oils.xlsx"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"Read me": ["first"]}).to_excel(book, sheet_name="Cover")
        frame.to_excel(book, sheet_name="North", index=False, startrow=2)
        frame[:1].to_excel(book, sheet_name="South", index=False)
    table = read_oils(path)
    np.testing.assert_array_equal(table.data, OILS)
    assert table.data.index.tolist() == [4, 5, 6]
    assert "'South'" in table.notes[0]
    assert len(read_oils(path, sheet="South").data) == 1
    with pytest.raises(InputError, match=r"no sheet 'East'.*Cover, North, South"):
        read_oils(path, sheet="East")


def test_xls_is_read_and_its_dates_and_errors_are_not_numbers(tmp_path):
    book = xlwt.Workbook()
    book.add_sheet("Cover").write(0, 0, "Read me")
    sheet = book.add_sheet("Oils")
    for r, row in enumerate([["Results"], ["No", "API", "Pb (bar)"], [7, 30.5, 100], [8], [9]]):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    sheet.row(3).set_cell_error(1, "#VALUE!")  # stored as 15
    sheet.write(3, 2, 110)
    sheet.write(4, 1, 31)
    sheet.write(4, 2, datetime.date(1900, 4, 9), xlwt.easyxf(num_format_str="d-mmm"))  # as 100
    book.save(tmp_path / "oils.xls")
    table = read_oils(tmp_path / "oils.xls")
    assert table.data.iloc[0].tolist() == ["7", 30.5, pytest.approx(1450.377)]
    assert [(f.row, f.column) for f in table.findings] == [(4, "api"), (5, "pb_psia")]
    assert table.data.count().tolist() == [3, 2, 2]


def test_a_formula_that_was_never_calculated_is_mentioned(tmp_path):
    book = openpyxl.Workbook()
    for row in [["api", "Pb (psia)"], [30, "1,818"], [31, "=100*14.5"]]:
        book.active.append(row)
    book.save(tmp_path / "oils.xlsx")
    table = read_oils(tmp_path / "oils.xlsx")
    assert table.data["pb_psia"].dropna().tolist() == [1818]
    assert "no stored result" in table.notes[0]
    assert [(f.row, "formula" in f.reason) for f in table.findings] == [(3, True)]


def test_merged_cells_give_every_row_its_well_and_every_column_its_unit():
    data = read_oils(CASES / "merged.xlsx").data
    assert (data["well"].tolist(), data["temperature_f"].tolist()) == (
        [*"AAABB"],
        [190] * 3 + [150] * 2,
    )
    assert data.iloc[0, -2:].tolist() == pytest.approx([2799.696, 114.696])


def test_a_header_under_a_merged_group_belongs_to_it(tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["API", "Separator", None, "Measured", "Calculated"],
        [None, "Pressure", "Temperature", "Pb", "Pb"],
        [None, "psia", "°F", "psia", "psia"],
        [30, 100, 80, 2000, 2222],
    ]:
        book.active.append(row)
    for cells in ("A1:A3", "B1:C1"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "oils.xlsx")
    assert read_oils(tmp_path / "oils.xlsx").data.iloc[0].to_dict() == {
        "api": 30,
        "separator_pressure_psia": 100,
        "separator_temperature_f": 80,
        "pb_psia": 2000,
    }


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_every_format_keeps_merges_per_cents_and_hidden_rows(suffix):
    """The three files are one workbook, as LibreOffice saves it."""
    table = read_oils(CASES / f"formats.{suffix}", sheet="Oils")
    assert table.data.to_numpy().tolist() == [["A", 30, 0.8], ["A", 31, 0.8], ["B", 32, 0.9]]
    assert table.notes == ["Hidden rows are read like the others: row 3."]
    stages = read_lab_table(
        "constant_volume_depletion", CASES / f"formats.{suffix}", [], "Depletion"
    )
    assert stages.to_numpy().tolist() == [[5000, 0.67, 2.71], [4000, 2.43, 7.07]]


@pytest.mark.parametrize("units", [{}, {"liquid_pct": "fraction"}])
def test_cells_formatted_as_per_cent_are_read_as_they_show(units):
    kind, printed = "constant_volume_depletion", WORKBOOK / "data" / "manual" / "table_3_20.csv"
    stages = read_lab_table(kind, CASES / "percent_cells.xlsx", [], units=units)
    np.testing.assert_allclose(stages, read_lab_table(kind, printed, [])[list(stages)])


def test_per_cents_saved_as_text(save):
    stages = read_lab_table("constant_volume_depletion", save("P,Liquid\n5000,0.67%\n"), [])
    assert stages["liquid_pct"].item() == 0.67


def test_a_table_with_its_oils_in_columns(save):
    table = read_oils(
        save("PVT summary\nProperty,Unit,North,South\nAPI,,33,27\nT,°C,100,60\nPb,psia,2800,1700\n")
    )
    assert table.data.to_numpy().tolist() == [["North", 33, 212, 2800], ["South", 27, 140, 1700]]
    assert "on its side" in table.notes[0]


@pytest.mark.parametrize(
    "name",
    [
        "styled_col_far.xlsx",
        "wide_other_sheet.xlsx",
        "crlf_header.xlsx",
        "linebreak.ods",
        "strict.xlsx",
        "bad_date.xls",
    ],
)
def test_an_odd_workbook_holds_the_oils_of_the_plain_file(name):
    pd.testing.assert_frame_equal(read_oils(CASES / name).data, read_oils(CASES / "clean.csv").data)


def test_a_line_break_after_a_name_is_no_part_of_it():
    table = read_oils(CASES / "crlf_well.xlsx")
    assert table.data["well"].tolist()[:3] == ["W-1", "W-1", "W-3"]
    assert table.cells["Well"].iloc[1] == "W-1\r\n"


@pytest.mark.parametrize(("name", "kind"), [("html.xls", "a web page"), ("xml2003.xls", "XML")])
def test_another_format_under_excels_name_is_told(name, kind):
    with pytest.raises(InputError, match=f"it is {kind}.*save that as xlsx or CSV"):
        read_oils(CASES / name)


def test_a_table_on_a_sheet_that_is_too_wide_is_not_passed_over_or_cut(tmp_path):
    book = openpyxl.Workbook()
    for row in [["API"], [20]]:
        book.active.append(row)
    wide = book.create_sheet("Wide")
    for row in [["API", "Pb (psia)"], [30, 2000, *[None] * 1000, 0]]:
        wide.append(row)
    book.save(tmp_path / "oils.xlsx")
    with pytest.raises(InputError, match="1,000 columns"):
        read_oils(tmp_path / "oils.xlsx")


def test_a_last_row_of_uncalculated_formulas_is_still_mentioned(tmp_path):
    book = openpyxl.Workbook()
    for row in [["api", "Pb (psia)"], [30, 1818], ["=A2+1", "=B2+1"]]:
        book.active.append(row)
    book.save(tmp_path / "oils.xlsx")
    assert "Formulas in row 3 have no stored result" in read_oils(tmp_path / "oils.xlsx").notes[0]
