"""The surrogates compared, as their notebook first showed them."""

from collections.abc import Sequence

import pandas as pd
from joblib import parallel_config

from pvtlib import plots, surrogates
from pvtlib.errors import InputError, unknown_name
from pvtlib.io import all_oils
from pvtlib.learning import aape, fitted_methods, rank
from pvtlib.learning._methods.names import method_name
from pvtlib.publications import aut, cited_networks
from pvtlib.quantities import PROPERTIES
from pvtlib.reporting._released.base import NotebookReport
from pvtlib.reporting._show import show

_PROPERTIES = ("pb", "rs", "bob", "co")
_SYMBOLS = {key: PROPERTIES[key].quantity.symbol for key in _PROPERTIES}


class SurrogatesReport(NotebookReport):
    def __init__(
        self, properties: Sequence[str] = _PROPERTIES, seed: int = 0, jobs: int = 1
    ) -> None:
        for key in set(properties) - set(_PROPERTIES):
            raise unknown_name("property", key, _PROPERTIES)
        if not properties or seed < 0 or jobs < 1:
            raise InputError("Give one or more properties, a seed of 0 or more and 1 or more jobs.")
        oils, self._seed, self._splits = all_oils(), seed, {}
        with parallel_config(n_jobs=jobs):
            self._checks = {key: surrogates.validate(key, oils, 1, seed) for key in properties}
            for key, check in self._checks.items():
                problem, rows = check.problem, check.problem.X.index
                splits = {"random rows": rows, "by oil": problem.oils}
                splits["region left out"] = oils["region"][rows]
                methods = cited_networks.networks(key, seed) | fitted_methods(key, seed=seed)
                compared = surrogates.compare_splits(methods, problem, splits, seed)
                self._splits[key] = compared.including("Bundled recipe", check.table()["AAPE %"])
        claims = cited_networks.claims(self._splits["bob"]) if "bob" in properties else []
        super().__init__([check.finding() for check in self._checks.values()], claims)

    def show_splits(self) -> None:
        caption = "The line is the best correlation. A point on the right edge lies beyond it."
        for key, compared in self._splits.items():
            others = compared.published.to_dict()  # a key must outlast a change of leader
            self.results[key] = {
                split: others | errors.dropna().to_dict()
                for split, errors in compared.table().items()
            }
            show(plots.splits(compared), heading=_SYMBOLS[key], caption=caption)
            show(compared, compared.published, digits=2, fold="The numbers (AAPE, %)")

    def show_coverage(self) -> None:
        held = {_SYMBOLS[key]: check.table()["coverage %"] for key, check in self._checks.items()}
        show(pd.concat(held, axis=1).T, digits=0, caption="Inside the 90 % interval, %.")

    def show_learning_curves(self, draws: int) -> None:
        if draws < 1:
            raise InputError(f"draws must be at least 1, not {draws}.")
        for key in (key for key in ("pb", "bob") if key in self._checks):
            curves = surrogates.learning_curves(self._checks[key], draws=draws, seed=self._seed)
            self.results[f"{key} adapted to 10 oils"] = curves.table()["adapted"][:, 10].to_dict()
            caption = f"{_SYMBOLS[key]} on the region's other oils: the mean of {draws} draws."
            show(plots.learning_curves(curves), caption=f"{caption} {curves.finding()}")

    def show_trends(self) -> None:
        for key, check in self._checks.items():
            trends = surrogates.trends(fitted_methods(key, seed=self._seed), check.problem)
            axes = plots.trends(trends, methods=["refit", "gmdh", "gp", "ann", "bundled"])
            show(axes, caption=f"{_SYMBOLS[key]} around the median oil.")
            show(trends, digits=1, caption="Unphysical, % of the domain.")

    def show_outside_oils(self) -> None:
        oils = aut.evaluation_oils()
        estimate, low, high, in_domain = surrogates.predict(oils, "pb").to_numpy(float).T
        errors = {"bundled": aape(oils["pb_psia"], estimate)}
        errors |= {key: scores.aape_pct for key, scores in rank(oils, "pb").scores.items()}
        show(
            f"Of the {len(oils)} test oils of Khamehchi and others, the interval holds "
            f"{oils['pb_psia'].between(low, high).sum()}, and {(in_domain == 0).sum()} are flagged "
            "as outside the domain.",
            pd.Series({method_name("pb", m): e for m, e in errors.items()}, name="AAPE of Pb, %"),
        )
