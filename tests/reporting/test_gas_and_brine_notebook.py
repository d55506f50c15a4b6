"""The notebook of the manual's chapter 4, on other fluids than its own."""

import numpy as np
import pandas as pd
import pytest
from iapws import IAPWS97

from pvtlib import InputError
from pvtlib.correlations import gas

pytestmark = pytest.mark.filterwarnings("ignore::pvtlib.RangeWarning")
OIL = {"fluid_type": "oil", "api": 35, "gas_gravity": 0.75, "gor_scf_bbl": 550}
SOUR = {"gas_gravity": 0.85, "y_n2": 0.02, "y_co2": 0.1, "y_h2s": 0.15}


def assert_the_library_agrees(names):
    for name, (plain, library) in names["checks"].items():
        assert plain == pytest.approx(library, rel=0.002), name


def test_a_sour_condensate_and_the_manuals_fluids(run):
    names = run("gas_and_brine", **SOUR, per_separator_barrel=True, pressure_psia=6000)
    assert_the_library_agrees(names)
    held = gas.oil_gas_ratio_stb_mmscf(names["pd_psia"], names["rs_star"])
    assert held == pytest.approx(1e6 / names["total_gor"])
    rv = names["depleted"]["Rv"]
    assert rv.is_monotonic_increasing
    assert rv.iloc[0] < rv.loc[names["pd_psia"]] == rv.iloc[-1] == pytest.approx(held)
    assert names["depleted"]["Z"].iloc[-1] == pytest.approx(names["z"], rel=1e-4)

    errors = pd.concat([names["condensate_errors"], names["oil_errors"]])["error %"].abs()
    assert errors.filter(regex="^(Wellstream|Z at)").max() < 3
    assert errors.filter(regex="^(GOR|Pb|Bo at|Relative)").max() < 7


def test_an_oils_compressibility_is_the_slope_of_its_total_volume(run):
    names = run("gas_and_brine", **OIL, separator_pressure_psia=0, saturation_pressure_psia=2500)
    oil = names["oil"]
    assert oil.loc[2500, "Rs"] == pytest.approx(550)
    assert oil.loc[2500, "Bt"] == pytest.approx(oil.loc[2500, "Bo"])
    assert oil.loc[2500, "ct"] > 3 * oil.loc[2501:, "ct"].max()
    assert "Do not trust" not in str(names["summary"])
    for pressure in (500, 2000, 4000):
        points = np.sort([pressure - 1, pressure, pressure + 1, 2500])
        table = names["oil_table"](pd.Series(points, points), 2500, *names["well"])
        slope = np.log(table.loc[pressure - 1, "Bt"] / table.loc[pressure + 1, "Bt"]) / 2
        assert table.loc[pressure, "ct"] == pytest.approx(slope, rel=1e-4)


def test_a_gassy_oil_is_taken_as_saturated_and_its_compressibility_is_doubted(run):
    oil = OIL | {"gor_scf_bbl": 2000, "gas_gravity": 0.65}
    summary = str(run("gas_and_brine", **oil, pressure_psia=6500)["summary"])
    assert "taken as just saturated" in summary
    assert "Do not trust ct" in summary


def test_a_dry_gas_over_fresh_water_in_metric_units(run):
    fluid = {"fluid_type": "dry gas", "gas_gravity": 0.56, "salinity_ppm": 0, "api": -1}
    names = run("gas_and_brine", **fluid, pressure_psia=290.075, result_units="metric")
    assert_the_library_agrees(names)
    results, kelvin = names["metrics"]["results"], 366.483
    assert results["p of the gas (bara)"] == pytest.approx(20, rel=1e-4)
    assert results["Bg (m³/Sm³)"] == pytest.approx(0.00351 * results["Z"] * kelvin / 20, rel=1e-3)
    assert results["ρw without gas (kg/m³)"] == pytest.approx(IAPWS97(P=2, T=kelvin).rho, rel=0.002)
    # By Raoult's law, which a gas at low pressure nearly obeys.
    y = IAPWS97(T=kelvin, x=0).P / 2
    assert results["Water in gas (mg/Sm³)"] == pytest.approx(18.015e6 / 23.69 * y / (1 - y), 0.1)
    assert not any(unit in str(names["summary"]) for unit in ("psi", "scf", "STB"))
    assert pd.read_csv("results/gas.csv")["p (bara)"].max() == pytest.approx(20, rel=1e-4)


def test_a_gas_too_lean_for_a_dew_point_keeps_its_condensate(run):
    names = run("gas_and_brine", gor_scf_bbl=1e6)
    assert "finds no dew point" in names["summary"][0]
    assert names["depleted"]["Rv"].nunique() == 1


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"fluid_type": "gas"}, "Unknown fluid_type 'gas'"),
        ({"result_units": "SI"}, "Unknown system of units"),
        ({"pressure_psia": float("nan")}, "pressure_psia must be"),
        ({"y_co2": 5}, "y_co2 must be .* not a per cent"),
        ({"y_co2": 0.6, "y_h2s": 0.6}, "add up to 1.2"),
        ({"y_co2": 0.5}, "lighter than methane"),
        ({"salinity_ppm": 350_000}, "No more salt dissolves"),
        ({"fluid_type": "oil"}, "gor_scf_bbl must be .* Is the fluid_type oil"),
        ({"saturation_pressure_psia": 6000}, "The limit is pressure_psia"),
        ({"per_separator_barrel": True, "separator_pressure_psia": 0}, "needs a separator"),
        ({"fluid_type": "dry gas", "gas_gravity": 1.6, "temperature_f": 40}, "may be liquid"),
    ],
)
def test_a_bad_parameter_is_named(run, parameters, cause):
    with pytest.raises(InputError, match=cause):
        run("gas_and_brine", **parameters)
