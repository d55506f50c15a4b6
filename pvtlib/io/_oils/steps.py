"""A table of pressure steps: a row for each stage, with its oil's own values on every row."""

from dataclasses import dataclass, replace

import pandas as pd

from pvtlib._shared.notes import Finding, Kind, Note
from pvtlib._shared.text import count, row_list
from pvtlib.io._headers.oil_columns import AT_BUBBLE_POINT, MARK
from pvtlib.io._headers.recognition import Column
from pvtlib.io._oils.constants import BASES, Constants, fill_constants, stated
from pvtlib.io._oils.stacking import (
    OWN_VALUES,
    at_bubble_point,
    derivations,
    falling_rs,
    names_of,
    number_stacked_oils,
)
from pvtlib.quantities import PLAUSIBLE, QUANTITIES
from pvtlib.units import ATMOSPHERE_PSIA, STANDARD_F, WATER_LB_FT3, is_atmospheric

_OF_THE_OIL = (*OWN_VALUES, "gas_gravity")
_ALSO_OF_THE_OIL = ("separator_", "gas_tc_f", "oil_molecular_weight")
_MOST_OILS_TOLD = 200


@dataclass
class Reading:
    """A table part-way through being read. `zeros` are the cells that were typed as 0."""

    data: pd.DataFrame
    zeros: pd.DataFrame
    columns: list[Column]
    findings: list[Finding]
    notes: list[str]

    def rename(self, old: str, new: str) -> None:
        self.data, self.zeros = (t.rename(columns={old: new}) for t in (self.data, self.zeros))
        self.columns = [replace(c, name=new) if c.name == old else c for c in self.columns]
        # A value that is unusual at the bubble point may be usual at a lower pressure.
        self.findings = [
            replace(f, column=new) if f.column == old else f
            for f in self.findings
            if f.column != old or f.kind != Kind.UNUSUAL_VALUE
        ]

    def leave_unread(self, name: str) -> None:
        self.excuse(name, self.data.index)
        self.data = self.data.drop(columns=name)
        self.columns = [column for column in self.columns if column.name != name]

    def excuse(self, name: str, rows: pd.Index) -> None:
        excused = set(rows)
        self.findings = [f for f in self.findings if f.column != name or f.row not in excused]

    def typed_zero(self, name: str) -> pd.Series:
        return self.zeros[name] if name in self.zeros else pd.Series(False, self.data.index)


def read_steps(reading: Reading, constants: Constants) -> bool:
    """Whether the table is one of pressure steps. If so it is completed, and else left alone."""
    data = reading.data
    if "pressure_psia" not in data:
        return False
    open_names = _open_names(reading.columns)
    at_zero = reading.typed_zero("pressure_psia")
    rows = data.assign(pressure_psia=data["pressure_psia"].mask(at_zero, ATMOSPHERE_PSIA))
    rows = rows.rename(columns=open_names)
    is_residual = _is_residual_oil(rows)
    stages = rows[~is_residual].dropna(subset="pressure_psia")
    if stages.empty or (oils := number_stacked_oils(stages)) is None:
        return False
    if "rs_scf_stb" in open_names.values() and _are_separate_bubble_points(stages, oils):
        return False
    reading.data = data.assign(pressure_psia=rows["pressure_psia"])
    _tell_of_zero_pressures(reading, at_zero)
    residual = _set_residual_aside(reading, rows[is_residual], oils)
    _settle_open_columns(reading, oils, open_names)
    _restore_zeros(reading, oils)
    if "sample" in constants and "sample" not in data:
        constants = dict(constants)
        reading.data["sample"] = constants.pop("sample")
    reading.data["sample"] = _name_oils(reading, oils)
    _complete(reading, oils, residual, constants)
    return True


def _open_names(columns: list[Column]) -> dict[str, str]:
    """Columns such as Rs, which are at the bubble point unless they change with the pressure."""
    names = {column.name for column in columns}
    return {
        column.name: name
        for name in ("rs_scf_stb", "rho_o_lb_ft3")
        for column in columns
        if column.name == AT_BUBBLE_POINT[name] and name not in names
        if column.second_choice and not column.terms & {"bubble", "initial"}
    }


def _are_separate_bubble_points(stages: pd.DataFrame, oils: pd.Series) -> bool:
    """An undersaturated compressibility at each of several Rs: each row is an oil of its own."""
    if "co_per_psi" not in stages or {"pb_psia", MARK} & set(stages):
        return False
    rs = stages["rs_scf_stb"].groupby(oils)
    is_full = stages["co_per_psi"].notna().all()
    return bool(is_full and (rs.nunique() == rs.size()).all())


def _is_residual_oil(rows: pd.DataFrame) -> pd.Series:
    """The customary last line of a liberation: the oil that is left, cooled to 60 °F."""
    if "bo_rb_stb" not in rows:
        return pd.Series(False, rows.index)
    is_low = is_atmospheric(rows["pressure_psia"])
    follows = is_low.shift(fill_value=False) & (rows["bo_rb_stb"].shift() > 1)
    if "temperature_f" in rows:
        temperature = rows["temperature_f"]
        follows |= ((temperature - STANDARD_F).abs() < 9) & (temperature.shift() > temperature)
    # Its pressure may be left out, or read "at 60 °F".
    return (is_low | rows["pressure_psia"].isna()) & (rows["bo_rb_stb"] == 1) & follows


def _tell_of_zero_pressures(reading: Reading, at_zero: pd.Series) -> None:
    reading.excuse("pressure_psia", at_zero.index[at_zero])
    unit = next(column.unit for column in reading.columns if column.name == "pressure_psia")
    if at_zero.any() and unit and not unit.offset:
        text = (
            f"The pressure of 0 in {row_list(at_zero.index[at_zero])} was read as one atmosphere."
        )
        flags = " If all the pressures are gauge, say so, as with --unit pressure_psia=psig."
        reading.notes.append(Note(text, flags=flags))


def _set_residual_aside(reading: Reading, rows: pd.DataFrame, oils: pd.Series) -> pd.Series:
    """The density of each oil's residual oil, in g/cc."""
    gone = set(rows.index)
    reason = "it is the residual oil at 60 °F, and not a stage at the oil's temperature"
    reading.findings = [finding for finding in reading.findings if finding.row not in gone]
    reading.findings += (Finding(row, "", reason, True) for row in rows.index)
    reading.data = reading.data.drop(index=rows.index)
    reading.zeros = reading.zeros.drop(index=rows.index)
    owners = oils.reindex(oils.index.union(rows.index)).ffill()[rows.index]
    densities = rows.reindex(columns=["rho_o_lb_ft3"])["rho_o_lb_ft3"] / WATER_LB_FT3
    return densities.groupby(owners).first()


def _settle_open_columns(reading: Reading, oils: pd.Series, open_names: dict[str, str]) -> None:
    def varies(name: str) -> pd.Series:
        return reading.data[name].groupby(oils).nunique() > 1

    for old, new in open_names.items():
        if varies(old).any():
            reading.rename(old, new)
    data = reading.data
    if "gas_gravity" in data and "stage_gas_gravity" not in data:
        changes = oils.map(varies("gas_gravity")).reindex(data.index, fill_value=False)
        if changes.any():
            reading.rename("gas_gravity", "stage_gas_gravity")
            reading.data["gas_gravity"] = data["gas_gravity"].mask(changes)
            reading.data["stage_gas_gravity"] = data["gas_gravity"].where(changes)


def _restore_zeros(reading: Reading, oils: pd.Series) -> None:
    """Rs is 0 at one atmosphere. Otherwise a 0 is how laboratories leave a stage's cell blank."""
    data = reading.data
    if "rs_scf_stb" in data:
        is_dead = reading.typed_zero("rs_scf_stb") & is_atmospheric(data["pressure_psia"])
        data.loc[is_dead, "rs_scf_stb"] = 0.0
        reading.excuse("rs_scf_stb", data.index[is_dead])
    for name in ("gas_gravity", "stage_gas_gravity"):
        reading.excuse(name, data.index[reading.typed_zero(name)])


def _name_oils(reading: Reading, oils: pd.Series) -> pd.Series:
    data = reading.data
    names = names_of(data.loc[oils.index])
    numbered = "oil " + (pd.Series(oils.unique(), oils.unique()) + 1).astype(str)
    for label in names:
        data.loc[names.index, label] = names[label].fillna("")
    if names.columns.empty:
        starts = oils.index[~oils.duplicated()]
        told = f"The rows are the pressure steps of {count(len(starts), 'oil')}"
        if len(starts) > 1:
            told += ", told apart by their own values or where the pressure starts again: "
            told += row_list(starts)
        reading.notes.append(f"{told}.")
        return oils.map(numbered).reindex(data.index, fill_value="")
    label = "sample" if "sample" in names else "well"
    typed = names[label].groupby(oils).first().fillna(numbered)
    if (repeated := typed.duplicated(keep=False)).any():
        if "well" not in data:  # which keeps them in one fold
            data["well"] = data[label]
        reading.notes.append(
            f"{typed[repeated].iloc[0]!r} names several series of pressures, so they are numbered."
        )
        typed = typed.mask(
            repeated, typed + " (" + (typed.groupby(typed).cumcount() + 1).astype(str) + ")"
        )
    return oils.map(typed).reindex(data.index, fill_value="")


def _complete(reading: Reading, oils: pd.Series, residual: pd.Series, constants: Constants) -> None:
    data, pressure = reading.data, reading.data["pressure_psia"]
    own = [name for name in data if name in _OF_THE_OIL or name.startswith(_ALSO_OF_THE_OIL)]
    # Rows that all lie at or above a given Pb can be scored one by one, and stay as they are.
    pb = data["pb_psia"].groupby(oils).transform("first") if "pb_psia" in data else None
    is_curve = pb is None or bool((pressure < pb.reindex(data.index) - 1).any() or pb.isna().any())
    untouched = [] if is_curve else [name for name in own if name not in constants]
    for name in own if is_curve else constants.keys() & own:
        data[name] = data[name].fillna(data[name].groupby(oils).transform("first"))
    data["basis"] = _basis(reading, oils, not residual.empty, constants)
    fill_constants(data, constants, reading.notes)
    needed = [*_OF_THE_OIL, *AT_BUBBLE_POINT, "stage_gas_gravity", "pressure_psia"]
    stages = data.reindex(index=oils.index, columns=needed).assign(oil=oils)
    stages[MARK] = data.get(MARK, False)
    stages = stages.sort_values(["oil", "pressure_psia"], ascending=[True, False])
    told = _derive(stages, residual.dropna(), untouched)
    for name in _OF_THE_OIL:
        if name in data or stages[name].notna().any():
            data[name] = stages[name].combine_first(data[name]) if name in data else stages[name]
    if is_curve:  # or an anchor would pass for a point just below the bubble point
        rows = stages.index[at_bubble_point(stages)]
        data.loc[rows, "pressure_psia"] = stages.loc[rows, "pb_psia"]
    names = data["sample"].groupby(oils).first()
    reading.notes += [f"{names[oil]}: {'; '.join(told[oil])}." for oil in sorted(told)]
    if len(names) > _MOST_OILS_TOLD and told:
        reading.notes.append(f"The oils after the first {_MOST_OILS_TOLD} were treated likewise.")
    _check_stages(reading, stages)


def _derive(
    stages: pd.DataFrame, residual: pd.Series, untouched: list[str]
) -> dict[int, list[str]]:
    """Fill in what is missing, and say for each oil what was."""
    told: dict[int, list[str]] = {}
    for name, values, how in derivations(stages, residual):
        lowest, *_, highest = PLAUSIBLE[name]
        has = stages[name].groupby(stages["oil"]).count().reindex(values.index) > 0
        new = values[~has & values.between(lowest, highest) & (name not in untouched)]
        stages[name] = stages[name].fillna(stages["oil"].map(new))
        for oil, value in new[new.index < _MOST_OILS_TOLD].items():
            amount = stated(name, float(f"{value:.{3 if name in ('api', 'gas_gravity') else 5}g}"))
            way = how if isinstance(how, str) else how[oil]
            label = "" if name == "api" else f"{QUANTITIES[name].symbol} "
            told.setdefault(int(oil), []).append(f"{label}{amount} ({way})")
    return told


def _check_stages(reading: Reading, stages: pd.DataFrame) -> None:
    oil, pressure = stages["oil"], stages["pressure_psia"]
    zeros = reading.typed_zero("rs_scf_stb")[stages.index]
    reading.excuse("rs_scf_stb", stages.index[zeros & (pressure > stages["pb_psia"])])
    falls = falling_rs(stages, oil)
    reason = "Rs is less than at the next lower pressure"
    reading.findings += (Finding(row, "rs_scf_stb", reason, False) for row in falls.index[falls])
    bo = stages["bo_rb_stb"]
    is_past = at_bubble_point(stages) & (bo.groupby(oil).shift(-1) > bo)
    reason = "Bo is larger at the next lower pressure, so the bubble point may lie below this row"
    reading.findings += (Finding(row, "pb_psia", reason, False) for row in stages.index[is_past])


def _basis(
    reading: Reading, oils: pd.Series, has_residual: bool, constants: Constants
) -> pd.Series:
    data = reading.data
    curves = [c for c in reading.columns if c.name in ("rs_scf_stb", "bo_rb_stb")]
    differential = [c for c in curves if "differential" in c.terms or "resid" in c.header.lower()]
    differential += [c for c in reading.columns if "residual" in c.terms]
    flashed = [c for c in curves if c.terms & {"flash", "separator"}]
    basis, why = "unknown", ""
    if differential and flashed:
        why = f"{differential[0].header!r} and {flashed[0].header!r} disagree"
    elif hints := differential or flashed:
        basis, why = BASES[bool(flashed)], f"of the header {hints[0].header!r}"
    elif has_residual:
        basis, why = "differential", "the table ends with the residual oil"
    bases = pd.Series(basis, data.index)
    if "basis" in data:
        typed = data["basis"].str.lower().replace({"dl": "differential", "flash": "separator"})
        typed = typed.where(typed.isin(BASES)).groupby(oils).transform("first")
        if typed.notna().any():
            bases = typed.reindex(data.index).fillna(basis)
            basis, why = " or ".join(sorted(set(bases))), "the table says so"
    if curves and "basis" not in constants:
        note = f"The basis of Rs and Bo is {basis}" + (f", because {why}." if why else ".")
        if basis == "unknown":
            flags = " Give --set basis=differential or basis=separator."
            note = Note(note, Kind.UNKNOWN_BASIS, flags)
        reading.notes.append(note)
    return bases
