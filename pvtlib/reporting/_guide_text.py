"""What the guided start shows and offers for download, as HTML. A user's text stays text."""

import base64
import io
import os
import shlex
import subprocess
import sys
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font

from pvtlib._shared.notes import without_flags
from pvtlib._shared.restating import in_units
from pvtlib._shared.text import capitalised, count
from pvtlib.io import OilTable, Preview
from pvtlib.lab import screen_oils
from pvtlib.learning import Problem
from pvtlib.quantities import PLAUSIBLE, QUANTITIES
from pvtlib.reporting import _html as html
from pvtlib.reporting._guide_numbers import shown, unit_of
from pvtlib.reporting._page import in_plain_words
from pvtlib.reporting._show import as_html

STYLE = html.Html("""<style>
.pvt-guide { max-width: 1000px }
.pvt-guide .widget-html-content { line-height: 1.45; overflow-wrap: anywhere }
.pvt-guide h3 { margin: 1.3em 0 .3em }
.pvt-guide p, .pvt-guide ul { margin: .4em 0 }
.pvt-guide table { border-collapse: collapse; margin: .4em 0; overflow-wrap: normal }
.pvt-guide th, .pvt-guide td { padding: .15em .6em; text-align: right;
  border-bottom: 1px solid #8884 }
.pvt-guide blockquote { margin: .4em 0; padding: .3em .8em; border-left: 4px solid #e69f00;
  background: #e69f0018 }
.pvt-guide a[download] { display: inline-block; margin: .2em .6em .2em 0; padding: .25em .9em;
  border: 1px solid; border-radius: 3px; color: var(--jp-content-link-color, #1976d2) }
.pvt-guide img { max-width: 100% }
.pvt-guide summary { cursor: pointer }
.pvt-guide iframe { width: 99%; height: 80vh; border: 1px solid #8884; background: white }
</style>""")
TEMPLATE_HEADERS = {
    "sample": "Sample",
    "api": "Oil gravity (API)",
    "gas_gravity": "Gas gravity (air = 1)",
    "temperature_f": "Reservoir temperature ({})",
    "rsb_scf_stb": "Solution GOR at bubble point ({})",
    "pb_psia": "Bubble point pressure ({})",
    "bob_rb_stb": "Oil FVF at bubble point ({})",
    "rho_ob_lb_ft3": "Density at bubble point ({})",
    "mu_od_cp": "Dead oil viscosity (cP)",
    "mu_ob_cp": "Viscosity at bubble point (cP)",
}
_TEMPLATE_HELP = (
    "On the sheet Oils, fill in a row for each oil. Leave blank what you have not measured.",
    "For another unit, change the brackets in the header: (K), (barg), (MPa) or (g/cc).",
    "GOR is the gas-oil ratio, and FVF the formation volume factor.",
    "Rows with the same sample name count as one oil.",
)
_MOST_FINDINGS = 200


@cache
def template(units: str = "field") -> bytes:
    """A blank workbook, with a header for each common measurement."""
    book, file = Workbook(), io.BytesIO()
    sheet, advice = book.worksheets[0], book.create_sheet("Help")
    sheet.title, sheet.freeze_panes, sheet.row_dimensions[1].height = "Oils", "B2", 48
    sheet.append([text.format(unit_of(name, units)) for name, text in TEMPLATE_HEADERS.items()])
    for cell in sheet[1]:
        cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
        sheet.column_dimensions[cell.column_letter].width = 17
    for line in _TEMPLATE_HELP:
        advice.append([line])
    book.save(file)
    return file.getvalue()


def download(words: str, name: str, content: bytes) -> html.Html:
    """The link holds the file, so it works wherever the kernel runs."""
    address = f"data:application/octet-stream;base64,{base64.b64encode(content).decode()}"
    return html.tag("a", words, href=address, download=name)


def warnings(texts: Iterable[object], units: str = "field") -> html.Html:
    sentences = (_sentence(str(text), units) for text in texts if text)
    return html.join(*(html.tag("blockquote", sentence) for sentence in sentences))


def _sentence(note: str, units: str) -> str:
    """Without the advice on a command's flags, for which the page has lists and boxes."""
    text = capitalised(in_plain_words(without_flags(note), units))
    return text if text.endswith((".", "?")) else f"{text}."


def with_symbol(name: str, label: str) -> str:
    symbol = QUANTITIES[name].symbol if name in QUANTITIES else ""
    return label if symbol in label.split() or " " in symbol or not symbol else f"{label}, {symbol}"


def reading(preview: Preview, position: int, units: str) -> html.Html:
    """The range of a column as it was read, and what was assumed."""
    column, parts = preview.columns[position], []
    if preview.oils and column.name in QUANTITIES and column.name in preview.oils.data:
        values = shown(column.name, preview.oils.data[column.name], units)
        unit = unit_of(column.name, units)
        parts = [f"{values.min():.5g} to {values.max():.5g} {unit}" if values.count() else "blank"]
    notes = [html.tag("mark", without_flags(text)) for text in column.assumptions]
    return html.join(*(html.tag("div", part) for part in (*parts, *notes)))


def first_values(preview: Preview, position: int) -> html.Html:
    cells = preview.cells.iloc[:, position].dropna()
    texts = [f"{cell:.6g}" if isinstance(cell, float) else str(cell)[:20] for cell in cells]
    header = preview.columns[position].header or f"column {position + 1}"
    values = html.tag("small", "; ".join([*filter(str.strip, texts)][:3]))
    return html.join(html.tag("div", html.tag("strong", header)), values)


def rows_as_read(oils: OilTable, units: str) -> html.Html:
    """The first rows, and those that are flagged."""
    screened = screen_oils(oils.data)
    found = sorted([*oils.findings, *screened.findings], key=lambda f: (not f.set_aside, f.row))
    first = oils.data.dropna(axis=1, how="all").head(5).rename_axis("Row")
    for name in first.columns.intersection(list(PLAUSIBLE)):
        first[name] = shown(name, first[name], units)
        unit = f" ({unit_of(name, units)})" if unit_of(name, units) else ""
        first = first.rename(columns={name: QUANTITIES[name].symbol + unit})
    parts = [
        warnings(screened.warnings, units),
        html.bullets(_sentence(note, units) for note in oils.notes),
        html.paragraph(f"The table has {count(len(oils.data), 'row')}. It begins, as read:"),
        html.tag("div", as_html(first, ".5g"), style="overflow-x:auto"),
    ]
    if not found:
        return html.join(*parts, html.paragraph("No row is flagged."))
    rows = [
        (f.row, "set aside" if f.set_aside else "odd but kept", in_units(f.reason, units))
        for f in found
    ]
    advice = (
        f"{count(len({f.row for f in found}), 'row')} flagged. A value that is set aside removes "
        "its row only from the properties that need it. To change a value, edit your file, upload "
        "it again, and repeat any corrections."
    )
    advice += f" The report lists all {len(found)} findings." * (len(found) > _MOST_FINDINGS)
    flagged = html.table(["Row", "Value", "Reason"], rows[:_MOST_FINDINGS], text_columns=(1, 2))
    scrolled = html.tag("div", flagged, style="max-height:16em;overflow-y:auto")
    return html.join(*parts, html.paragraph(advice), scrolled)


def as_understood(problems: Collection[Problem]) -> html.Html:
    """How each formula was read, and any input that gives the answer away."""
    readings = [text for problem in problems for text in problem.formula_readings()]
    doubts = [text for problem in problems for text in problem.warnings()]
    return html.join(*map(html.paragraph, readings), warnings(doubts))


def results(metrics: Mapping[str, Any], out: Path, parameter_file: Path) -> html.Html:
    page, book = (out / "report.html").read_bytes(), out / "models.xlsx"
    links = [download("Download the report", f"{out.name}_report.html", page)]
    if book.is_file():
        name = f"{out.name}_models.xlsx"
        links.append(download("Download the Excel model", name, book.read_bytes()))
    links.append(
        download("Download your choices", parameter_file.name, parameter_file.read_bytes())
    )
    command = _command("run", str(parameter_file.resolve()), "--out", "reports")
    return html.join(
        html.tag("h3", "4. Read the recommendation"),
        warnings(metrics["warnings"]),
        html.bullets(metrics["summary"]),
        html.paragraph(*links),
        html.paragraph(f"All of it is also in {out.resolve()}. To repeat the study:"),
        html.paragraph(html.tag("code", command)),
        html.folded(
            "Show the whole report here", html.tag("iframe", srcdoc=_framed(page), sandbox="")
        ),
    )


def _command(*arguments: str) -> str:
    """By this Python's whole path, since `make lab` puts no `pvtlib` on the terminal's PATH."""
    parts = [sys.executable, "-m", "pvtlib", *arguments]
    return subprocess.list2cmdline(parts) if os.name == "nt" else shlex.join(parts)


def _framed(page: bytes) -> str:
    """In a frame, the links of the contents would otherwise lead to JupyterLab's own address."""
    return page.decode().replace("<head>", '<head><base href="about:srcdoc">', 1)
