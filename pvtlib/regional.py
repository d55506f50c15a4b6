"""The studies of all the properties in one table, and the files that keep them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pandas as pd

from pvtlib._questions import problems_to_study, properties_to_study
from pvtlib._shared.files import draft_folder, to_json, write_bytes, write_text
from pvtlib._shared.provenance import versions
from pvtlib._shared.publishing import publish
from pvtlib._shared.result import Result
from pvtlib._shared.text import capitalised
from pvtlib.export import export_studies
from pvtlib.export._paper_tables import paper_tables
from pvtlib.io import Finding, OilTable
from pvtlib.io._output.csv_file import write_table
from pvtlib.lab import screen_oils
from pvtlib.learning import (
    CurveModel,
    Model,
    PropertyStudy,
    can_save,
    save_model,
)
from pvtlib.quantities import get_property
from pvtlib.surrogates import with_bundled_anchors

__all__ = ["RegionalStudy", "problems_to_study", "properties_to_study"]


@dataclass(frozen=True, repr=False)
class RegionalStudy(Result):
    """A table of oils with the result of `study_property` for each of its properties.

    `skipped` says why a property is absent, and `parameters` are recorded in the saved files.
    """

    oils: OilTable
    studies: dict[str, PropertyStudy]
    skipped: dict[str, str] = field(default_factory=dict)
    parameters: Mapping[str, Any] = field(default_factory=dict)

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
        on_units = (study.ranking.unit_warning() for study in self.studies.values())
        on_inputs = (text for study in self.studies.values() for text in study.problem.warnings())
        unused = (
            f"The baseline for {key} is not used, since {key} is not studied."
            for key in self.parameters.get("baselines", {})
            if key not in self.studies
        )
        return [*self._screening.warnings, *filter(None, on_units), *on_inputs, *unused]

    def summary(self) -> list[str]:
        return [
            f"{self._symbol(key)}: {text}"
            for key, study in self.studies.items()
            for text in (study.finding(), *study.own_findings())
        ]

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
        return notes + [
            f"{self._symbol(key)} is not studied. {why}"
            for key, why in self.skipped.items()
            if key in wanted or get_property(key).column in self.oils.data
        ]

    def doubtful_rows(self) -> pd.DataFrame:
        """The findings, with the name of each row's oil."""
        names = self.oils.data.reindex(columns=["sample", "well"]).astype("string").fillna("")
        rows = [
            (f.row, " ".join(names.loc[f.row]), "set aside" if f.set_aside else "kept", f.reason)
            for f in self.findings
        ]
        return pd.DataFrame(rows, columns=["Row of the file", "Name", "Value", "Reason"])

    def models_table(self, property_key: str) -> pd.DataFrame:
        """Each model's error and interval, how often it is unphysical, and its file."""
        study = self.studies[property_key]
        rows = {
            capitalised(study.description(method)): {
                study._measure.heading: study._measure.of(study._all_scores[method]),
                "90 % of oils within": study.interval(method),
                "Unphysical %": study.violations.get(method, {}).get("any"),
                "File": self._files.get((property_key, method), "none: only in Python"),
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
            "properties": {key: study.to_dict() for key, study in self.studies.items()},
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

    def model(self, property_key: str, method: str = "") -> Model:
        """A model as it is saved; by default the recommended one.

        For an oil that lacks a value at the bubble point, a curve takes it from this study's model
        of that value, if that has an interval, and else from the bundled one.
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
        """Write metrics.json, the models, models.xlsx, and a paper's tables into a folder.

        The workbook and the tables are in these `units`. `files` are further ones, by name. Those
        of a study that was saved there before are removed. Returns a sentence on each thing that
        the workbook lacks.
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
                save_model(replace(model, training=model.training | origin), draft / file)
            tables, further = paper_tables(self.studies, units), files or {}
            for name, table in tables.items():
                write_table(table, draft / name)
            for name, content in further.items():
                write_bytes(draft / name, content)
            metrics = self.metrics() | {"files": [*tables, *further]}
            write_text(draft / "metrics.json", to_json(metrics))
            lacking = export_studies(as_saved, draft / "models.xlsx", self.oils.name, units)
            publish(draft, Path(out), [])
        return lacking

    def _symbol(self, key: str) -> str:
        asked = self.studies[key].problem.property if key in self.studies else get_property(key)
        return asked.quantity.symbol + ("(p)" if asked.anchors else "")


def _worth_saving(study: PropertyStudy) -> list[str]:
    """Those that the study has fitted, and its best short equation."""
    short = [study.short_equation.method] if study.short_equation else []
    return [m for m in dict.fromkeys([*study.models, *short]) if can_save(study.model(m))]
