"""The studies of all the properties in one table, and the files that keep them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pandas as pd

from pvtlib._questions import problems_to_study, properties_to_study, read_test_oils
from pvtlib._shared.files import draft_folder, to_json, write_bytes, write_text
from pvtlib._shared.provenance import versions
from pvtlib._shared.publishing import publish
from pvtlib._shared.restating import in_units
from pvtlib._shared.result import Result
from pvtlib._shared.text import capitalised
from pvtlib.errors import InputError
from pvtlib.export import export_studies
from pvtlib.export._paper_tables import held_out_tables, paper_tables
from pvtlib.io import Finding, OilTable
from pvtlib.io._output.csv_file import write_table
from pvtlib.lab import screen_oils
from pvtlib.learning import (
    CurveModel,
    HeldOutTest,
    Model,
    PropertyStudy,
    can_save,
    save_model,
)
from pvtlib.quantities import NAME_COLUMNS, get_property
from pvtlib.surrogates import with_bundled_anchors

__all__ = ["RegionalStudy", "problems_to_study", "properties_to_study", "read_test_oils"]


@dataclass(frozen=True, repr=False)
class RegionalStudy(Result):
    """A table of oils with the result of `study_property` for each of its properties.

    `skipped` says why a property is absent, and `parameters` are recorded in the saved files.
    Their `result_units` are also those of its sentences.
    `test_oils` are a second table, on which every study is scored.
    """

    oils: OilTable
    studies: dict[str, PropertyStudy]
    skipped: dict[str, str] = field(default_factory=dict)
    parameters: Mapping[str, Any] = field(default_factory=dict)
    test_oils: OilTable | None = None

    @cached_property
    def _tested(self) -> tuple[dict[str, HeldOutTest], list[str]]:
        tests, refusals = {}, []
        if (oils := self.test_oils) is None:
            return {}, []
        for key, study in self.studies.items():
            try:
                tests[key] = study.test(oils.data)
            except InputError as error:
                refusals.append(f"{self._symbol(key)} is not tested on {oils.name}. {error}")
        if not tests:
            raise InputError(refusals[0])
        return tests, refusals

    @property
    def tests(self) -> dict[str, HeldOutTest]:
        """By property, the scores on `test_oils`."""
        return self._tested[0]

    @cached_property
    def _screening(self) -> Any:
        return screen_oils(self.oils.data)

    @cached_property
    def findings(self) -> list[Finding]:
        """Every row that is set aside, and then every one that is odd but kept."""
        known = [*self.oils.findings, *self._screening.findings]
        odd = (finding for s in self.studies.values() for finding in s.ranking.findings(known))
        return sorted([*known, *odd], key=lambda finding: (not finding.set_aside, finding.row))

    @property
    def warnings(self) -> list[str]:
        """What is doubtful about whole columns, and what was asked for in vain."""
        on_studies = (text for study in self.studies.values() for text in study.warnings())
        on_tests = (text for test in self.tests.values() for text in test.warnings)
        unused = (
            f"The baseline for {key} is not used, since {key} is not studied."
            for key in self.parameters.get("baselines", {})
            if key not in self.studies
        )
        texts = [*self._screening.warnings, *on_studies, *on_tests, *self._tested[1], *unused]
        return list(dict.fromkeys(map(self._restated, texts)))

    def _restated(self, text: str) -> str:
        return in_units(text, self.parameters.get("result_units", "field"))

    def summary(self) -> list[str]:
        return [
            f"{self._symbol(key)}: {self._restated(text)}"
            for key, study in self.studies.items()
            for text in (study.finding(), *study.own_findings(), *self._test_findings(key))
        ]

    def _test_findings(self, key: str) -> list[str]:
        return [self.tests[key].finding()] if key in self.tests else []

    def advice(self, property_key: str) -> list[str]:
        """What to use and how wrong it is, in plain words, with the result on the test table.

        Parameters
        ----------
        property_key : str
            A key of `studies`, such as "pb".

        Returns
        -------
        list of str
            The sentences that open that property's part of the report.
        """
        study, texts = self.studies[property_key], self._test_findings(property_key)
        if study.new_field and (other := study.new_field.recommended) != study.recommended:
            texts.insert(0, f"The model for a new field is {self._file(property_key, other)}.")
        return list(map(self._restated, [*study.advice(), *texts]))

    def _file(self, key: str, method: str) -> str:
        return self._files.get((key, method), "none: only in Python")

    def table(self) -> pd.DataFrame:
        """The recommendation for each property."""
        rows = {}
        for key, study in self.studies.items():
            measure, choice, best = study._measure, study.recommended, study.ranking.best
            rows[self._symbol(key)] = row = {
                "Oils": study.problem.n_oils,
                "Use": study.description(choice),
                measure.heading: measure.of(study.scores[choice]),
                "Allowing for the choice": study.aape_after_selection,
                "90 % of oils within": study.interval(choice),
            }
            if study.ranking.gross.any():
                row["Without gross errors"] = measure.of(study._sound_scores[choice])
            if study.new_field:
                row["In a new field"] = study.new_field.comparison.errors.get(choice)
            if best:
                row |= {
                    "Best published": study.name(best),
                    "Its AAPE %": study.scores[best].aape_pct,
                }
        return pd.DataFrame.from_dict(rows, "index")

    def notes(self) -> list[str]:
        """What was assumed about the table, left unread or skipped."""
        notes, unread = [*self.oils.notes], ", ".join(self.oils.unread_headers)
        notes += [f"Not used: {unread}."] if unread else []
        # That the table has no viscosity, say, is no news unless a study of it was asked for.
        wanted = self.parameters.get("properties", ())
        notes += [
            f"{self._symbol(key)} is not studied. {why}"
            for key, why in self.skipped.items()
            if key in wanted or get_property(key).column in self.oils.data
        ]
        return list(map(self._restated, notes))

    def doubtful_rows(self) -> pd.DataFrame:
        """The findings, with the name of each row's oil."""
        names = self.oils.data.reindex(columns=NAME_COLUMNS).astype("string").fillna("")
        names = names.loc[:, names.columns.isin(["sample", "well", *self.oils.data])]
        rows = [
            (f.row, " ".join(names.loc[f.row]), "set aside" if f.set_aside else "kept", f.reason)
            for f in self.findings
        ]
        table = pd.DataFrame(rows, columns=["Row of the file", "Name", "Value", "Reason"])
        return table.assign(Reason=table["Reason"].map(self._restated))

    def models_table(self, property_key: str) -> pd.DataFrame:
        """Each model's error and interval, how often it is unphysical, and its file.

        Parameters
        ----------
        property_key : str
            A key of `studies`, such as "pb".

        Returns
        -------
        DataFrame
            A row for each model that is saved.
        """
        study = self.studies[property_key]
        rows = {
            capitalised(study.description(method)): {
                study._measure.heading: study._measure.of(study._all_scores[method]),
                "90 % of oils within": study.interval(method),
                "Unphysical %": study.violations.get(method, {}).get("any"),
                "File": self._file(property_key, method),
            }
            for method in dict.fromkeys([*study.models, *_worth_saving(study)])
        }
        return pd.DataFrame.from_dict(rows, "index").dropna(axis=1, how="all").rename_axis("Model")

    @cached_property
    def _files(self) -> dict[tuple[str, str], str]:
        return {
            (key, method): f"models/{key}.json"
            if method == study.recommended
            else f"models/alternatives/{key}_{quote(method, safe=' ')}.json"
            for key, study in self.studies.items()
            for method in _worth_saving(study)
        }

    def provenance(self) -> dict[str, str]:
        """What it takes to repeat the study."""
        return {
            "Input": self.oils.name,
            "SHA-256": self.oils.sha256,
            "Parameters": ", ".join(f"{k} = {v!r}" for k, v in self.parameters.items()),
            "Versions": ", ".join(f"{name} {number}" for name, number in versions().items()),
        }

    def metrics(self) -> dict[str, Any]:
        """The content of metrics.json."""
        columns = {
            c.name: {
                "header": c.header,
                "unit": c.unit and c.unit.name,
                "assumptions": c.assumptions,
            }
            for c in self.oils.columns
        }
        return {
            "summary": self.summary(),
            "warnings": self.warnings,
            "properties": {key: self._record(key) for key in self.studies},
            "skipped": self.skipped,
            "models": list(self._files.values()),
            "input": {
                "name": self.oils.name,
                "sha256": self.oils.sha256,
                "rows": len(self.oils.data),
                "columns": columns,
                "notes": self.oils.notes,
                "findings": [asdict(finding) for finding in self.findings],
            },
            "parameters": dict(self.parameters),
            "versions": versions(),
        }

    def _record(self, key: str) -> dict[str, Any]:
        record = self.studies[key].to_dict()
        if self.test_oils and key in self.tests:
            origin = {"name": self.test_oils.name, "sha256": self.test_oils.sha256}
            record["test"] = origin | self.tests[key].to_dict()
        return record

    def model(self, property_key: str, method: str = "") -> Model:
        """A model as it is saved; by default the recommended one.

        For an oil that lacks a value at the bubble point, a curve takes it from this study's model
        of that value, if that has an interval, and else from the bundled one.

        Parameters
        ----------
        property_key : str
            A key of `studies`, such as "pb".
        method : str, optional
            A key of that study's `scores`, such as "refit".

        Returns
        -------
        Model
            Its `predict` takes a table of oils in field units.
        """
        study = self.studies[property_key]
        model = study.model(method)
        if not isinstance(model, CurveModel):
            return model
        own = (other.models[other.recommended] for other in self.studies.values())
        usable = [other for other in own if other.log_half_width is not None and can_save(other)]
        return with_bundled_anchors(model.with_anchors(usable))

    def save(
        self, out: str | Path, units: str = "field", files: Mapping[str, bytes] | None = None
    ) -> list[str]:
        """Write metrics.json, the models, models.xlsx and a paper's tables into a folder.

        Parameters
        ----------
        out : str or Path
            The folder. The files of a study that was saved there before are removed.
        units : str, optional
            "field" or "metric", for the workbook and the tables.
        files : dict of bytes, optional
            Further files, by name, such as `reporting.paper_files` gives.

        Returns
        -------
        list of str
            A sentence on each thing that the workbook lacks.

        Examples
        --------
        >>> from pvtlib import io, learning, regional
        >>> oils = io.read_oils(io.read_oils("north_sea").data[:12])  # a few, to be quick
        >>> studies = {"bob": learning.study_property(oils.data, "bob", repeats=1)}
        >>> lacking = regional.RegionalStudy(oils, studies).save("study")
        """
        origin = {"source": self.oils.name, "sha256": self.oils.sha256, "versions": versions()}
        origin["seed"] = self.parameters.get("seed", 0)
        as_saved = {
            key: replace(study, models={method: self.model(key, method) for method in study.models})
            for key, study in self.studies.items()
        }
        with draft_folder(Path(out)) as draft:
            for (key, method), file in self._files.items():
                model = as_saved[key].model(method)
                training = model.training | origin | self._advice_on_new_fields(key, method)
                save_model(replace(model, training=training), draft / file)
            tables, further = paper_tables(self.studies, units), files or {}
            tables |= held_out_tables(self.tests, units)
            for name, table in tables.items():
                write_table(table, draft / name)
            for name, content in further.items():
                write_bytes(draft / name, content)
            metrics = self.metrics() | {"files": [*tables, *further]}
            write_text(draft / "metrics.json", to_json(metrics))
            lacking = export_studies(as_saved, draft / "models.xlsx", self.oils.name, units)
            publish(draft, Path(out), [])
        return lacking

    def _advice_on_new_fields(self, key: str, method: str) -> dict[str, str]:
        new = self.studies[key].new_field
        file = new and new.recommended != method and self._files.get((key, new.recommended))
        return {"for_a_new_field": file} if file else {}

    def _symbol(self, key: str) -> str:
        asked = self.studies[key].problem.property if key in self.studies else get_property(key)
        return asked.quantity.symbol + ("(p)" if asked.anchors else "")


def _worth_saving(study: PropertyStudy) -> list[str]:
    """Those that the study has fitted, and its best short equation."""
    short = [study.short_equation.method] if study.short_equation else []
    return [m for m in dict.fromkeys([*study.models, *short]) if can_save(study.model(m))]
