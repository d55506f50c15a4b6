"""The `pvtlib` command: its arguments and its exit status."""

import argparse
import io
import logging
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pvtlib import InputError, __version__
from pvtlib._commands import run_command

__all__ = ["main"]

_PROPERTY_HELP = "pb, rs, bob, co, bo, rho_ob, mu_od, mu_ob, mu_o or rho_o"
_TEMPERATURE = "--temperature --temperature-f"
_Flags = argparse.ArgumentParser | argparse._ArgumentGroup


def main(argv: Sequence[str] | None = None) -> int:
    """0 for success, 2 for a fault in the input, 1 for a notebook that failed otherwise."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # legacy Windows code pages lack Greek
    arguments = _parser().parse_args(argv)
    arguments.argv = list(sys.argv[1:] if argv is None else argv)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            return run_command(arguments)
    except InputError as error:
        print(f"pvtlib: error: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except MemoryError:
        print("pvtlib: error: out of memory. Split the input into parts.", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        logging.disable()  # or asyncio reports the abandoned kernel, with a traceback
        print("pvtlib: interrupted.", file=sys.stderr)
        return 130


def _show_warning(message: object, *_: object, **__: object) -> None:
    print(f"pvtlib: warning: {message}", file=sys.stderr)


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} must have the form NAME=VALUE")
    return name.strip(), value


class _Value(argparse.Action):
    """Keeps the quantity, flag and text, which are read once the command has its machinery."""

    def __call__(self, parser: Any, arguments: Any, text: Any, flag: str | None = None) -> None:
        arguments.values = [*arguments.values, (self.const, flag, text)]


def _add_value(command: _Flags, name: str, flags: str, summary: str) -> None:
    command.add_argument(
        *flags.split(),
        action=_Value,
        dest="values",
        const=name,
        default=[],
        metavar="X",
        help=summary,
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "pvtlib", description="Rank, refit and learn reservoir-oil correlations on your own data."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)

    def add(name: str, summary: str, reads_table: bool = True) -> argparse.ArgumentParser:
        # Without abbreviations, a new flag can never make an old command line ambiguous.
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if reads_table:
            command.add_argument(
                "data",
                metavar="DATA",
                help="a CSV, TSV, xlsx, xls or ods file, or bundled data such as malaysia",
            )
            add_reading_flags(command)
        return command

    def add_reading_flags(command: _Flags) -> None:
        add_pairs(command, "--column", "NAME=HEADER", "which column holds a quantity")
        add_pairs(command, "--unit", "NAME=UNIT", "a column's unit, such as pb_psia=barg")
        command.add_argument(
            "--set",
            action="extend",
            nargs="+",
            type=_pair,
            default=[],
            metavar="NAME=VALUE",
            help="what the table lacks, such as api=33 temperature_f=190",
        )
        command.add_argument("--sheet", help="the sheet of a workbook")
        command.add_argument(
            "--findings", type=Path, metavar="FILE", help="list every bad or odd row (.csv, .xlsx)"
        )

    def add_pairs(command: _Flags, flag: str, form: str, summary: str) -> None:
        command.add_argument(
            flag, action="append", type=_pair, default=[], metavar=form, help=summary
        )

    analyze = add("analyze", "rank, refit and train on a table of oils, and write a report")
    analyze.add_argument("--out", required=True, type=Path, metavar="DIR")
    analyze.add_argument(
        "--property", action="append", default=[], help=f"{_PROPERTY_HELP}; default: all present"
    )
    question = analyze.add_argument_group("your own question")
    for flag, form, summary in (
        ("--input", "HEADER", "a further numeric column to learn from; may be repeated"),
        ("--target", "HEADER", "any numeric column, to be estimated from the inputs"),
        ("--formula", "TEXT", 'to fit, such as "a * rsb_scf_stb^b; b=0.8"; may be repeated'),
    ):
        question.add_argument(flag, action="append", default=[], metavar=form, help=summary)
    add_pairs(
        analyze, "--trend", "HEADER=WAY", "what the target does as an input rises: rises or falls"
    )
    add_pairs(
        analyze,
        "--baseline",
        "PROPERTY=METHOD",
        "a correlation to refit and save; the first is also built on",
    )
    analyze.add_argument(
        "--test", metavar="FILE", help="a second table, to score on; it is read as DATA is"
    )
    analyze.add_argument("--test-sheet", help="its sheet, if it is a workbook")
    analyze.add_argument("--robust", action="store_true", help="discount outliers in the refit")
    analyze.add_argument("--folds", type=int, default=5, help="of the cross-validation (5)")
    analyze.add_argument("--repeats", type=int, default=3, help="of the cross-validation (3)")
    analyze.add_argument("--seed", type=int, default=0)
    analyze.add_argument("--jobs", type=int, default=0, help="processes for the fits (all cores)")
    analyze.add_argument("--json", action="store_true", help="print metrics.json")

    rank = add("rank", "score the published correlations on a table of oils")
    rank.add_argument("--property", required=True, help=_PROPERTY_HELP)
    rank.add_argument(
        "--model",
        action="append",
        type=Path,
        default=[],
        metavar="FILE",
        help="a model or a folder written by analyze, to score too; may be repeated",
    )
    rank.add_argument("--json", action="store_true", help="print JSON")
    for command in (analyze, rank):
        command.add_argument(
            "--keep-basis",
            action="store_true",
            help="do not convert liberations to their separator tests",
        )

    predict = add("predict", "estimate properties, with a 90 per cent interval, for each row")
    predict.add_argument(
        "--property",
        action="append",
        default=[],
        help=f"{_PROPERTY_HELP}; may be repeated; default: all that it can",
    )
    predict.add_argument(
        "--model",
        type=Path,
        metavar="FILE",
        help="a model or a whole folder written by analyze; default: the bundled model",
    )
    predict.add_argument("--out", required=True, type=Path, metavar="FILE", help=".csv or .xlsx")

    export = add("export", "write a model as live formulas or as Python", reads_table=False)
    export.add_argument(
        "model", type=Path, metavar="MODEL", help="written by analyze, or a bundled one such as pb"
    )
    export.add_argument("--out", required=True, type=Path, metavar="FILE", help=".xlsx or .py")
    export.add_argument("--data", help="a table of oils to fill the sheet with")
    add_reading_flags(export)

    simulate = add("simulate", "repeat a lab report with an equation of state", reads_table=False)
    simulate.add_argument(
        "fluid", metavar="FLUID", help="a fluid file (YAML), NAME.json, NAME.e300, or niger_delta"
    )
    simulate.add_argument("--tune", action="store_true", help="fit the fluid to the measurements")
    simulate.add_argument("--equation", help="pr78 (the default), pr76, srk or rk")
    simulate.add_argument("--save", type=Path, metavar="FILE", help="NAME.json or NAME.e300")
    simulate.add_argument("--save-units", choices=("metric", "field"), help="of NAME.e300 (metric)")
    _add_value(simulate, "temperature_f", _TEMPERATURE, "for a model with no measurements: 95degC")
    simulate.add_argument("--json", action="store_true", help="print JSON")

    table = add("table", "write black-oil tables for a simulator", reads_table=False)
    _add_table_flags(table)
    add_reading_flags(table.add_argument_group("how to read --oils"))
    for command in (simulate, table):
        command.add_argument(
            "--separator-test", type=int, metavar="N", help="the one for tables, of several"
        )
        tuning = command.add_argument_group("tuning")
        tuning.add_argument(
            "--weight", action="append", type=_pair, default=[], metavar="NAME=X", help="as in co=2"
        )
        tuning.add_argument("--parameters", metavar="A,B", help="such as methane_kij,heavy_tc")
    for command in (analyze, predict, export, simulate, table):
        command.add_argument(
            "--units", choices=("field", "metric"), default="field", help="of the results (field)"
        )

    check = add("check", "check a lab report's consistency", reads_table=False)
    check.add_argument("fluid", metavar="FLUID", help="a fluid file (YAML), or north_sea_oil")
    check.add_argument("--json", action="store_true", help="print JSON")

    run = add("run", "build the reports that parameter files describe", reads_table=False)
    run.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="PARAMS.yaml",
        help="or a folder; default: all bundled",
    )
    run.add_argument("--out", required=True, type=Path, metavar="DIR")

    lab = add("lab", "open the guided start in JupyterLab", reads_table=False)
    lab.add_argument(
        "folder", nargs="?", type=Path, metavar="DIR", help="a workbook, made if absent (workbook)"
    )
    lab.add_argument("--port", type=int, help="default: the first free one from 8888")
    lab.add_argument("--no-browser", action="store_true", help="only print the address")
    lab.add_argument("--allow-root", action="store_true", help="as is needed in a container")

    init = add("init", "copy the workbook, to edit in JupyterLab", reads_table=False)
    init.add_argument("folder", type=Path, metavar="DIR")
    return parser


def _add_table_flags(table: argparse.ArgumentParser) -> None:
    table.add_argument(
        "--out", required=True, type=Path, metavar="FILE", help="an include file, .csv or .xlsx"
    )
    table.add_argument(
        "--dead-oil",
        action="store_true",
        help="PVDO: the oil above Pb or, with no Rsb, without gas",
    )
    _add_value(
        table,
        "pressure_psia",
        "--max-pressure --max-pressure-psia",
        "default: 1.5 Pb, and at least 5000 psia",
    )
    _add_value(table, "salinity_ppm", "--salinity --salinity-ppm", "ppm by weight (0)")
    well_test = table.add_argument_group(
        "from a well test",
        "A value may end in its unit, as in --temperature 95degC --rsb 110Sm3/Sm3 --pb 180bara. "
        "A bare number is in the field unit given here.",
    )
    for name, flags, summary in (
        ("api", "--api", "of the stock-tank oil"),
        ("gas_gravity", "--gas-gravity", "air = 1"),
        ("temperature_f", _TEMPERATURE, "of the reservoir, degF"),
        ("rsb_scf_stb", "--rsb", "scf/STB"),
        ("pb_psia", "--pb", "measured, psia"),
        ("bob_rb_stb", "--bob", "measured, rb/STB"),
        ("mu_ob_cp", "--mu-ob", "measured at the bubble point, cP"),
        ("mu_od_cp", "--mu-od", "of the dead oil, cP"),
        (
            "separator_pressure_psia",
            "--separator-pressure --separator-pressure-psia",
            "psia, if --rsb and --gas-gravity are the first stage's alone",
        ),
        (
            "separator_temperature_f",
            "--separator-temperature --separator-temperature-f",
            "degF, with the last",
        ),
        *((f"y_{gas}", f"--{gas}", "mole fraction in the gas") for gas in ("n2", "co2", "h2s")),
    ):
        _add_value(well_test, name, flags, summary)
    well_test.add_argument(
        "--method",
        action="append",
        type=_pair,
        default=[],
        metavar="PROPERTY=METHOD",
        help="such as pb=standing",
    )
    well_test.add_argument(
        "--model",
        action="append",
        type=Path,
        default=[],
        metavar="FILE",
        help="a model or a whole folder written by analyze",
    )
    others = table.add_argument_group("or from one of")
    others.add_argument(
        "--oils", dest="data", metavar="DATA", help="a table of oils: a PVT region for each row"
    )
    others.add_argument("--fluid", help="a fluid file, which is tuned first, or a saved fluid")
    others.add_argument(
        "--dry-gas", action="store_true", help="with --fluid: PVDG in place of PVTG"
    )
    others.add_argument(
        "--lab-report", metavar="FLUID", help="a fluid file's measurements, as they are"
    )
