"""The time and memory of whole commands, each in a new process, beside earlier releases'."""

import compileall
import os
import shutil
import subprocess
import tempfile
from operator import itemgetter
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from timing import process_cost

from pvtlib.correlations import bubble_point, volume_factor
from pvtlib.quantities import WELL_TEST

_ROOT = Path(__file__).parents[1]
_RELEASES = {"first_release": "bbae58c", "second_release": "9670614"}
_LIMITS = {"seconds": 180, "megabytes": 1500}  # of a study of 2,000 oils with 10 inputs
_OIL_FLAGS = ("--api", 35, "--gas-gravity", 0.8, "--temperature-f", 200, "--rsb", 600)


def synthetic_oils(count: int) -> pd.DataFrame:
    rng = np.random.default_rng(0)
    drawn = rng.uniform([100, 0.65, 20, 120], [1400, 1.2, 48, 270], (count, 4))
    oils = pd.DataFrame(drawn, columns=WELL_TEST)
    oils["pb_psia"] = bubble_point.standing.evaluate(oils) * rng.lognormal(0, 0.08, count)
    oils["bob_rb_stb"] = volume_factor.standing.evaluate(oils) * rng.lognormal(0, 0.015, count)
    digits = dict(zip(oils, (0, 3, 1, 0, 0, 3), strict=True))
    return oils.round(digits).assign(sample=[f"W-{number}" for number in range(count)])


def with_own_inputs(oils: pd.DataFrame, count: int) -> pd.DataFrame:
    """Pb depends on the first two, and the first has zeros. The others are noise."""
    rng = np.random.default_rng(1)
    own = rng.normal(2, 2, (len(oils), count)).round(2)
    own[:, 0] = np.maximum(own[:, 0], 0)
    pb = (oils["pb_psia"] * np.exp(0.06 * own[:, 0] + 0.1 * np.tanh(own[:, 1]))).round()
    return oils.assign(pb_psia=pb, **{f"Own {n}": column for n, column in enumerate(own.T, 1)})


def _release(commit: str, folder: Path) -> Path:
    """Its files, taken from the repository's history."""
    archive = folder / f"{commit}.zip"
    subprocess.run(["git", "-C", _ROOT, "archive", "-o", archive, commit], check=True)
    shutil.unpack_archive(archive, folder / commit)
    return folder / commit


def _large_studies(folder: Path) -> dict[str, Any]:
    """Of 2,000 oils with 10 inputs, on every core. No earlier release can do these."""
    oils = with_own_inputs(synthetic_oils(2000), 10 - len(WELL_TEST))
    oils.assign(Onset=oils["pb_psia"] + 500).to_csv(data := folder / "wide.csv", index=False)
    own = [name for name in oils if name.startswith("Own")]
    questions = {
        "analyze_2000_oils_pb": ("--property", "pb", *(f"--input={name}" for name in own)),
        "analyze_2000_oils_own_target": (
            "--target=Onset",
            *(f"--input={name}" for name in (*WELL_TEST, *own)),
        ),
    }
    found = {}
    for work, flags in questions.items():
        cost = process_cost("-m", "pvtlib", "analyze", data, *flags, "--out", folder / work)
        found[work] = {"ours": cost, "limits": _LIMITS}
    return found


def measure() -> tuple[dict[str, float], dict[str, Any]]:
    speedups, details = {}, {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        versions = {name: _release(commit, folder) for name, commit in _RELEASES.items()}
        versions["ours"] = _ROOT
        for path in versions.values():  # as pip does when it installs
            compileall.compile_dir(path / "pvtlib", quiet=1)

        def race(work: str, *arguments: object, times: int = 1, program: str = "-m pvtlib") -> None:
            """The best of so many turns. -P keeps the working directory off the path."""
            costs: dict[str, list[dict[str, float]]] = {version: [] for version in versions}
            for version, path in [*versions.items()] * times:
                environment = os.environ | {"PYTHONPATH": str(path)}
                cost = process_cost("-P", *program.split(), *arguments, environment=environment)
                costs[version].append(cost)
            details[work] = best = {v: min(costs[v], key=itemgetter("seconds")) for v in costs}
            for name in _RELEASES:
                speedups[f"{work}_vs_{name}"] = best[name]["seconds"] / best["ours"]["seconds"]

        # The first turn also compiles the equation of state, which the reports then find ready.
        race("tune", "simulate", "niger_delta", "--tune", times=4)
        race("import", "import pvtlib", times=9, program="-c")
        race("table", "table", *_OIL_FLAGS, "--out", folder / "pvt.inc", times=9)
        synthetic_oils(1_000_000).to_csv(data := folder / "oils.csv", index=False)
        race("rank_million_rows", "rank", data, "--property", "pb", times=3)
        predict = ("predict", data, "--property", "pb", "--out", folder / "pb.csv")
        race("predict_million_rows", *predict, times=3)
        race("analyze_malaysia", "analyze", "malaysia", "--out", folder / "malaysia", times=3)
        race("run_everything", "run", "--out", folder / "reports")
        details |= _large_studies(folder)
    return speedups, details
