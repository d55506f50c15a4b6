"""Headers are understood by their parts, and a doubtful one is left unread."""

from pathlib import Path

import pandas as pd
import pytest

from pvtlib import InputError
from pvtlib.io import preview_oils, read_oils
from pvtlib.io._headers.assignment import assign
from pvtlib.io._headers.oil_columns import OILS

CASES = Path(__file__).parent / "cases"
TWO_OILS = [[33, 0.82, 190, 700, 2800], [27, 0.74, 150, 310, 1700]]


def read_as(*headers):
    return {c.header: (c.name, c.unit and c.unit.name) for c in assign(OILS, headers, {}, {})}


@pytest.mark.parametrize("name", ["spanish.csv", "symbol_and_unit.csv", "two_oils.ods"])
def test_the_same_two_oils(name):
    assert read_oils(CASES / name).data.iloc[:, -5:].to_numpy().tolist() == TWO_OILS


def test_every_released_spelling_keeps_its_meaning():
    for line in (CASES / "released_headers.txt").read_text("utf-8").splitlines():
        name, *spellings = line.split()
        beside = ["P"] * (name in ("bo_rb_stb", "mu_o_cp"))
        assert {read_as(text, *beside)[text][0] for text in spellings} == {name}


@pytest.mark.parametrize(
    ("header", "name", "unit"),
    [
        ("Bub_pres_psig", "pb_psia", "psig"),
        ("psia_Pb", "pb_psia", "psia"),
        ("Pb [bara] measured", "pb_psia", "bara"),
        ("Saturation gauge pressure (bar)", "pb_psia", "barg"),
        ("Soln GOR", "rsb_scf_stb", None),
        ("Gas/Oil Ratio (scf/bbl)", "rsb_scf_stb", "scf/STB"),
        ("Rs_m3_per_m3", "rsb_scf_stb", "Sm³/Sm³"),
        ("Spgr_gas", "gas_gravity", None),
        ("Oil SG 60/60", "api", None),
        ("TempF", "temperature_f", "°F"),
        ("Temp_oF", "temperature_f", "°F"),
        ("Vis_oil_dead_cp", "mu_od_cp", "cP"),
        ("Viscosity at Pb (cp)", "mu_ob_cp", "cP"),
        ("Bo @ Pb", "bob_rb_stb", None),
        ("Co x 10^6 (1/psi)", "co_per_psi", "1e-6/psi"),
        ("Sep. Temp. (F)", "separator_temperature_f", "°F"),
        ("Densidad relativa del gas", "gas_gravity", None),
        ("Factor volumétrico (BY/BN)", "bob_rb_stb", "rb/STB"),
        ("Pressão de Bolha (kgf/cm²)", "pb_psia", "kgf/cm²(a)"),
        ("Razão Gás-Óleo (m³/m³)", "rsb_scf_stb", "Sm³/Sm³"),
        ("Viscosidade do óleo morto (cP)", "mu_od_cp", "cP"),
        ("№ скважины", "well", None),
        ("Давление насыщения, МПа", "pb_psia", "MPa(a)"),
        ("Тпл, °С", "temperature_f", "°C"),
        ("Вязкость пластовой нефти при Ps, мПа*с", "mu_ob_cp", "cP"),
        ("Плотность сепарированной нефти, кг/м3", "api", "kg/m³"),
        ("Плотность пластовой нефти, кг/м3", "rho_ob_lb_ft3", "kg/m³"),
        ("Сжимаемость нефти, 1/МПа × 10⁻⁴", "co_per_psi", "1e-4/MPa"),
    ],
)
def test_words_symbols_and_units_in_any_order(header, name, unit):
    assert read_as(header) == {header: (name, unit)}


def test_something_else_is_never_taken_for_an_oil_property():
    others = (
        "Gas Visc|Gas FVF|Gas density|Gas compressibility|Compressibility factor|Water viscosity|"
        "Bubble point temperature|Specific gravity|Sg|Tc|Bt|Rp|Relative volume|Relative oil volume|"
        "Dew point pressure|Wellhead pressure|Differential pressure|Separator GOR|Liberated GOR|"
        "Oil saturation|Saturation|Oil rate|Pb_Standing|Pb calc|Pb error (%)|ln(Pb)|P/Pb|P-Pb|"
        "Rs/Rsb|Bo_Bob|Pb.1|Сжимаемость воды, 1/МПа|Densidade do gás"
    )
    assert read_as(*others.split("|")) == {}


@pytest.mark.parametrize("chosen", [False, True])
@pytest.mark.parametrize("unit", ["_kg_ms", " (P)", "_micro_Pa_s", ", SSU", "_lb_ft_hr"])
def test_an_unknown_unit_stops_the_reading(unit, chosen):
    header = ("Lab" if chosen else "Dead oil viscosity") + unit
    with pytest.raises(InputError, match="unknown unit"):
        read_oils(pd.DataFrame({header: [3.0]}), columns={"mu_od": header} if chosen else {})


def test_kinematic_viscosity_takes_the_density_at_its_temperature():
    """Crude oils of 15 and 34 API shrink by 1.6 and 2.1 % from 104 to 60 °F."""
    table = read_oils(CASES / "kinematic.csv")
    expected = [620 * 0.9649 * 0.984, 6.4 * 0.8541 * 0.979]
    assert table.data["mu_od_cp"][[2, 4]].tolist() == pytest.approx(expected, rel=1e-3)
    assert "converted from cSt" in table.columns[2].assumptions[0]


def test_a_live_oils_kinematic_viscosity_needs_its_own_density():
    frame = pd.DataFrame({"Rsb": [500, 600], "μob (cSt)": 2, "ρob (g/cc)": [0.75, None]})
    table = read_oils(frame)
    assert table.data["mu_ob_cp"].dropna().tolist() == pytest.approx([1.5])
    assert [(f.row, "cannot be converted" in f.reason) for f in table.findings] == [(3, True)]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
def test_a_russian_table_with_its_gas_per_tonne(save, encoding):
    text = "Плотность дегазированной нефти, г/см3;Газосодержание, м3/т\n0,85;100\n"
    data = read_oils(save(text.encode(encoding))).data
    assert data.iloc[0].tolist() == pytest.approx([34.97, 85 * 5.6146], rel=1e-4)


def test_one_measurement_in_two_units_is_read_once():
    assert read_as("Pb (psia)", "Pb (bara)") == {"Pb (psia)": ("pb_psia", "psia")}


def test_a_refused_table_can_be_previewed_and_cured(save):
    path = save("API,Pb,Psat,T (Réaumur),co\n30,2000,2100,200,12\n31,2200,2300,210,14\n")
    with pytest.raises(InputError, match=r"(?s)3 problems.*could both.*unknown unit.*most of"):
        read_oils(path)
    preview = preview_oils(path, needs=["api", "gas_gravity"])
    assert [c.name for c in preview.columns] == [
        "api",
        "pb_psia",
        "",
        "temperature_f",
        "co_per_psi",
    ]
    assert (preview.oils, preview.cells.shape) == (None, (2, 5))
    assert [problem.flags[1] for problem in preview.problems] == [
        "pb_psia=Pb",
        "temperature_f=UNIT",
        "co_per_psi=1e-6/psi",
        "gas_gravity=VALUE",
    ]
    units = {"temperature_f": "°F", "co_per_psi": "1e-6/psi"}
    cured = preview_oils(path, columns={"pb_psia": preview.columns[2].reference}, units=units)
    assert cured.oils.data.iloc[0].tolist() == pytest.approx([30, 2100, 200, 12e-6])


def test_a_preview_never_raises_and_shows_headers_that_are_all_unknown(save, tmp_path):
    assert preview_oils(save("Title\nx1,x2\n30,200\n")).headers == ["x1", "x2"]
    for source in (tmp_path / "absent.csv", save(""), save(b"PK\x03\x04", "a.xlsx")):
        assert len(preview_oils(source).problems) == 1


def test_every_choice_that_a_preview_offers_is_accepted():
    preview = preview_oils("malaysia")
    for name in preview.quantity_choices:
        for unit in preview.unit_choices(name):
            assert assign(OILS, ["x"], {name: "#1"}, {name: unit})[0].unit.name == unit


def test_each_row_left_out_has_a_reason(save):
    table = read_oils(save("well,api,T\nA,30,200\nB,,210\nC,x,220\nMean,30,210\n"))
    reasons = [f.reason for f in table.left_out([2], ["api", "temperature_f"])]
    assert reasons == [
        "it has no api",
        "api is 'x', not a number",
        "'Mean' marks a summary, not an oil",
    ]
