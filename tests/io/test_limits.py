"""What is too large is refused before it is unpacked or parsed."""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from pvtlib import InputError
from pvtlib._shared.files import read_yaml
from pvtlib.cli import main
from pvtlib.io import read_oils
from pvtlib.learning import load_model

FIXTURES = Path(__file__).parents[1] / "fixtures"
HEADER = "api,gas_gravity,temperature_f,rsb_scf_stb,pb_psia\n"
SHEET = "xl/worksheets/sheet1.xml"
SPARE_MEMORY = 400_000_000
UNDER_A_CAP = f"""
import resource, sys
from pvtlib import cli, learning
from pvtlib._commands import oils
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + {SPARE_MEMORY},) * 2)
sys.exit(cli.main(["rank", sys.argv[1], "--property", "pb"]))
"""


def workbook(path, blocks):
    """An xlsx whose sheet holds these blocks of XML."""
    plain = io.BytesIO()
    openpyxl.Workbook().save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        for name in set(source.namelist()) - {SHEET}:
            book.writestr(name, source.read(name))
        before, after = (
            source.read(SHEET)
            .replace(b"<sheetData />", b"<sheetData/>")
            .replace(b"<sheetData/>", b"<sheetData></sheetData>")
            .split(b"<sheetData>")
        )
        with book.open(SHEET, "w") as sheet:
            sheet.writelines([before, b"<sheetData>", *blocks, after])


def many_bytes(path):
    with path.open("wb") as file:
        file.truncate(3_000_000_000)


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (many_bytes, "200 MB"),
        (
            lambda path: path.write_text(HEADER + "30,0.8,200,600,2500\n" * 2_000_100),
            "2,000,000 rows",
        ),
        (lambda path: path.write_text("1," * 50_000_000), "40,000,000 cells"),
        (lambda path: workbook(path, [b"<row/>" * 200_000] * 200), "unpacks to 240 MB"),
        (
            lambda path: workbook(path, [b'<row r="900000000"><c><v>1</v></c></row>']),
            "2,000,000 rows",
        ),
        (
            lambda path: workbook(path, [b'<row r="1"><c r="XFD1"><v>1</v></c></row>']),
            "1,000 columns",
        ),
        (lambda path: workbook(path, [b"<row>", b"<c/>" * 9_000_000, b"</row>"]), "1,000 columns"),
    ],
    ids=["bytes", "rows", "cells", "packed", "far row", "far column", "endless row"],
)
def test_a_file_over_a_limit_is_refused_under_a_memory_cap(tmp_path, write, cause):
    write(path := tmp_path / "oils")
    result = subprocess.run(
        [sys.executable, "-c", UNDER_A_CAP, path], capture_output=True, text=True
    )
    path.unlink()
    assert result.returncode == 2
    assert cause in result.stderr


def test_empty_columns_to_the_edge_of_the_sheet_do_not_count(save):
    edge = "," * 16_000
    assert read_oils(save(f"api,T{edge}\n30,200{edge}\n")).data.shape == (1, 2)


def test_training_has_its_own_limit(save, tmp_path, capsys):
    data = save(HEADER + "30,0.8,200,600,2500\n" * 10_001)
    assert main(["analyze", str(data), "--out", str(tmp_path / "out")]) == 2
    assert "10,000 rows for training" in capsys.readouterr().err


def test_yaml_cannot_expand_without_bound(save):
    lines = ["a0: &a0 [1]"] + [f"a{i}: &a{i} [{f'*a{i - 1}, ' * 9}]" for i in range(1, 10)]
    with pytest.raises(InputError, match="aliases"):
        read_yaml(save("\n".join(lines), "p.yaml"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a: " + "[" * 100_000, "50 levels"),
        ("a:\n" + "- " * 100_000, "50 levels"),
        ("".join(f"k{i}: 1\n" for i in range(40_000)), "30,000 names and values"),
        ("a: " + "x" * 1_000_000, "1,000,000 characters"),
        ("a: 1" + "0" * 400, "out of range"),
    ],
    ids=["brackets", "dashes", "keys", "long", "huge number"],
)
def test_yaml_beyond_a_limit_is_refused(save, text, cause):
    with pytest.raises(InputError, match=cause):
        read_yaml(save(text, "p.yaml"))


@pytest.mark.parametrize("digits", [400, 5000])
def test_a_model_with_a_huge_integer_is_refused(save, digits):
    model = json.loads((FIXTURES / "format_1" / "pb_refit.json").read_bytes())
    model["domain"]["api"][1] = "HUGE"
    with pytest.raises(InputError, match="is damaged: it holds a number that is out of range"):
        load_model(save(json.dumps(model).replace('"HUGE"', "9" * digits), "model.json"))
