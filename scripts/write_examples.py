"""Write the tutorials' tables, in examples/."""

from pathlib import Path

import numpy as np
import pandas as pd

from pvtlib.correlations import bubble_point
from pvtlib.io import read_oils
from pvtlib.units import ATMOSPHERE_PSIA, PSI_PER_BAR

EXAMPLES = Path(__file__).parents[1] / "examples"
SCF_STB_PER_SM3_SM3 = 5.6146
NEW_SAMPLES = ["20", "50", "80"]


def in_metric_units(oils: pd.DataFrame) -> pd.DataFrame:
    columns = {
        "Sample": "M-" + oils["sample"],
        "API": oils["api"],
        "Gas gravity": oils["gas_gravity"],
        "T (degC)": ((oils["temperature_f"] - 32) / 1.8).round(1),
        "Rsb (Sm3/Sm3)": (oils["rsb_scf_stb"] / SCF_STB_PER_SM3_SM3).round(1),
        "Pb (barg)": ((oils["pb_psia"] - ATMOSPHERE_PSIA) / PSI_PER_BAR).round(1),
        "Bob (m3/Sm3)": oils["bob_rb_stb"],
    }
    return pd.DataFrame(columns)


def invented_oils(count: int) -> pd.DataFrame:
    """Standing's Pb, times exp(0.03 × the per cent of nitrogen), with 4 % of random error."""
    rng = np.random.default_rng(0)
    rsb = rng.uniform(150, 1000, count).round()
    gas_gravity = rng.uniform(0.65, 0.95, count).round(3)
    api = rng.uniform(24, 44, count).round(1)
    temperature = rng.uniform(120, 250, count).round()
    nitrogen = rng.uniform(0, 15, count).round(1)
    pb = bubble_point.standing(rsb, gas_gravity, api, temperature) * np.exp(0.03 * nitrogen)
    columns = {
        "Sample": [f"S-{number + 1}" for number in range(count)],
        "API": api,
        "Gas gravity": gas_gravity,
        "T (degF)": temperature.astype(int),
        "Rsb (scf/STB)": rsb.astype(int),
        "Nitrogen in gas (mol %)": nitrogen,
        "Pb (psia)": (pb * rng.lognormal(0, 0.04, count)).round().astype(int),
    }
    return pd.DataFrame(columns)


def tables() -> dict[str, pd.DataFrame]:
    malaysia = read_oils("malaysia").data
    new_wells = in_metric_units(malaysia[malaysia["sample"].isin(NEW_SAMPLES)])
    invented = invented_oils(55)
    return {
        "basin.csv": in_metric_units(malaysia[::3]),
        "new_wells.csv": new_wells.drop(columns=["Pb (barg)", "Bob (m3/Sm3)"]),
        "nitrogen.csv": invented[:40],
        "nitrogen_test.csv": invented[40:],
    }


if __name__ == "__main__":
    for name, table in tables().items():
        table.to_csv(EXAMPLES / name, index=False, lineterminator="\n")
