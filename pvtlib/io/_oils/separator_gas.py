"""A test separator's GOR and gas gravity, made into the totals that everything else takes."""

from pvtlib._shared.notes import Finding, Note
from pvtlib._shared.text import count
from pvtlib.io._headers.problems import ReadingProblem
from pvtlib.io._oils.constants import GOR_BASIS
from pvtlib.io._oils.steps import Reading
from pvtlib.quantities import QUANTITIES

_SEPARATOR = ["separator_pressure_psia", "separator_temperature_f"]
_NEEDED = ["rsb_scf_stb", "api", *_SEPARATOR]


def add_tank_gas(
    reading: Reading, basis: object, are_steps: bool, problems: list[ReadingProblem]
) -> None:
    """If the user says that the `basis` is the separator's. If they have not said, it is noted."""
    data = reading.data
    if basis is None and not are_steps and {"rsb_scf_stb", *_SEPARATOR} <= set(data):
        text = (
            "The table has a separator's pressure and temperature, but its GOR and gas gravity "
            "were read as totals, which include the stock tank's gas."
        )
        flags = f" If they are that separator's alone, give --set {GOR_BASIS}=separator."
        reading.notes.append(Note(text, flags=flags))
    if basis != "separator":
        return
    if are_steps:
        text = f"{GOR_BASIS}=separator is for well tests, and these rows are pressure steps"
        problems.append(ReadingProblem(text))
    elif missing := [name for name in _NEEDED if name not in data]:
        problems += map(_lack, missing)
    else:
        _make_totals(reading)


def _lack(name: str) -> ReadingProblem:
    text = f"{GOR_BASIS}=separator needs the {QUANTITIES[name].label}, and no column is {name}"
    if name == "rsb_scf_stb":
        return ReadingProblem(text, columns={name: "HEADER"})
    return ReadingProblem(text, constants={name: "VALUE"})


def _make_totals(reading: Reading) -> None:
    # Imported here, since no other table needs the correlations to be read.
    from pvtlib.correlations.separator import correct_separator_test

    data = reading.data
    gor, api, pressure, temperature = (data[name] for name in _NEEDED)
    gravity = data.reindex(columns=["gas_gravity"])["gas_gravity"]
    total = correct_separator_test(gor, gravity, api, pressure, temperature)
    reason = "the stock tank's gas cannot be added without the API and the separator's conditions"
    for name in data.columns.intersection(["rsb_scf_stb", "gas_gravity"]):
        lost = data.index[data[name].notna() & total.rsb_scf_stb.isna()]
        why = reason if name == "rsb_scf_stb" else "the total gas gravity needs the total GOR"
        reading.findings += (Finding(row, name, why, True) for row in lost)
        data[name] = getattr(total, name)
    if len(rise := 100 * (total.rsb_scf_stb / gor - 1).dropna()):
        reading.notes.append(
            f"The stock tank's gas was added to the separator's GOR and gas gravity in "
            f"{count(len(rise), 'row')}. Rsb is larger by up to {rise.max():.1f} %."
        )
