"""The guided start: from a spreadsheet to a report and a new well, by lists and buttons."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from threading import Thread
from typing import Any

import ipywidgets as widgets

from pvtlib._shared.notes import Kind, kind_of, prefixed
from pvtlib._shared.workbook import REGION_NAMES
from pvtlib.errors import InputError
from pvtlib.io import OilTable, Preview, ReadingProblem
from pvtlib.io._oils.own_columns import own_name
from pvtlib.learning import Model, load_models
from pvtlib.learning._problems.curve import property_for
from pvtlib.quantities import QUANTITIES, WELL_TEST
from pvtlib.regional import problems_to_study
from pvtlib.reporting import _guide_text as text
from pvtlib.reporting import _html as html
from pvtlib.reporting._batch import read_parameter_file
from pvtlib.reporting._choices import TABLE_SUFFIXES, Choices, keep_upload, tables_in
from pvtlib.reporting._guide_numbers import system_of, unit_label, unit_of, with_unit
from pvtlib.reporting._guide_question import question_form
from pvtlib.reporting._guide_well import WellForm
from pvtlib.reporting._guide_widgets import AUTO, ROW, described, refill, step, within, words
from pvtlib.reporting._progress import Progress
from pvtlib.reporting._reports import build_report
from pvtlib.units import check_system

_SYSTEMS = [("Field units", "field"), ("Metric units", "metric")]


def guided_start(folder: str | Path = "studies", data: str | Path = "") -> widgets.VBox:
    """A form that reads a table of oils, lets its reading be corrected, and builds its report.

    It ends with a new well's values, curves and deck.

    Parameters
    ----------
    folder : str or Path, optional
        Keeps each uploaded table, its choices as a parameter file, and its report.
    data : str or Path, optional
        A file or a bundled region to begin with.

    Returns
    -------
    VBox
        The form. Leave it as the last line of a notebook's cell.

    Examples
    --------
    >>> from pvtlib import reporting
    >>> form = reporting.guided_start("studies", data="malaysia")
    """
    return _Guide(Path(folder), str(data))


class _Bar(Progress):
    def __init__(self) -> None:
        super().__init__()
        self.bar, self.words = widgets.FloatProgress(max=1), words("starting")
        self.button = widgets.Button(description="Stop")
        self.button.on_click(lambda _: self.stop.set())

    def update(self, done: float, step: str) -> None:
        self.bar.value = done
        self.words.value = str(html.join(", ".join(filter(None, [self.time_left(done), step]))))


class _Guide(widgets.VBox):
    """Every control changes `choices`, and the form is then drawn anew from them alone."""

    def __init__(self, folder: Path, data: str) -> None:
        self.folder, self.choices, self.worker = folder, Choices("", folder), Thread()
        self.chosen_units = ""  # until the user chooses, the table's own are shown
        self.wells: dict[str, dict[str, str]] = {"field": {}, "metric": {}}  # as typed
        # This button is never drawn anew: a click just after a change would reach a closed one.
        self.run_button = widgets.Button(description="Run the study", button_style="primary")
        self.run_button.on_click(lambda _: self.run())
        self.form, self.launch, self.outcome = widgets.VBox(), widgets.Box(), widgets.VBox()
        super().__init__([words(text.STYLE), self.form, self.launch, self.outcome])
        self.add_class("pvt-guide")
        self._change(self._open, data)

    @property
    def units(self) -> str:
        return self.choices.parameters.get("result_units") or self.chosen_units or "field"

    def _change(self, action: Callable[..., object], *arguments: Any) -> None:
        """JupyterLab hides what a control's handler raises, so errors are shown here."""
        refill(self.outcome)  # a recommendation must not outlive the choices behind it
        self.can_run = False
        try:
            action(*arguments)
            steps = self._reading_step() if self.choices.source else []
        except Exception as error:
            steps = [words(text.warnings([described(error)]))]
            self.choices, self.can_run = Choices("", self.folder), False
        refill(self.form, *self._source_step(), *steps)
        self.launch.children = [self.run_button] if self.can_run else []
        if not self.choices.source:
            advice = "Four numbers from a well test are enough for the bundled models."
            refill(self.outcome, step("No table? Estimate one well", advice), self._well([]))

    def _well(self, models: list[Model]) -> WellForm:
        return WellForm(models, self.units, self.wells[self.units])

    def _watch(self, control: Any, action: Callable[..., object], role: str) -> Any:
        control.observe(lambda change: self._change(action, change.new), "value")
        return control.add_class(f"pvt-{role}")

    def _button(self, label: str, action: Callable[[], object]) -> widgets.Button:
        button = widgets.Button(description=label, layout=AUTO)
        button.on_click(lambda _: self._change(action))
        return button

    def _open(self, source: str) -> None:
        self.choices = Choices.recalled(source, self.folder)
        if source and "result_units" not in self.choices.parameters:
            units = self.chosen_units or system_of(self.choices.preview())
            self.choices.parameters["result_units"] = units
        check_system(self.units)

    def _choose_units(self, units: str) -> None:
        self.chosen_units = self.choices.parameters["result_units"] = units

    def _upload(self, files: Any) -> None:
        self._open(str(keep_upload(files[0]["name"], bytes(files[0]["content"]), self.folder)))

    def _source_step(self) -> list[widgets.Widget]:
        source = self.choices.source
        known = {"": "choose…"} | {key: f"{name} (example)" for key, name in REGION_NAMES.items()}
        known |= {str(path): path.name for path in tables_in(self.folder)}
        known.setdefault(source, Path(source).name)
        picker = widgets.Dropdown(options=[(v, k) for k, v in known.items()], value=source)
        upload = widgets.FileUpload(
            accept=",".join(TABLE_SUFFIXES), description="Upload a file", layout=AUTO
        )
        upload.button_style = "" if source else "primary"
        advice = (
            "An Excel, ods or CSV file, with a row for each oil or each pressure step. It is "
            f"copied to the folder {self.folder}, beside this notebook. If it is over 10 MB, put "
            "it there yourself and click Start again."
        )
        units = widgets.Dropdown(options=_SYSTEMS, value=self.units, layout=AUTO)
        template = text.template(self.units)
        controls = [
            self._watch(upload, self._upload, "upload"),
            words("or pick one:"),
            self._watch(picker, self._open, "source"),
            self._watch(units, self._choose_units, "result-units"),
            words(text.download("Download a blank template", "oils.xlsx", template)),
        ]
        return [step("1. Choose a table of oils", advice), widgets.Box(controls, layout=ROW)]

    def _reading_step(self) -> list[widgets.Widget]:
        choices, preview = self.choices, self.choices.preview()
        advice = "Check each quantity and unit: a wrong one spoils everything after it."
        parts = [step("2. Check how it is read", advice)]
        if len(preview.sheets) > 1:
            shown = preview.sheet or choices.parameters.get("sheet")
            sheets = widgets.Dropdown(options=preview.sheets, value=None, description="Sheet")
            sheets.value = shown if shown in preview.sheets else None
            parts.append(self._watch(sheets, choices.forget, "sheet"))
        parts += [self._problem(problem) for problem in preview.problems]
        parts += [self._columns(preview), *self._constants(preview)] if preview.columns else []
        if any(choices.part(name) for name in ("columns", "units", "constants")):
            forget = partial(choices.forget, choices.parameters.get("sheet", ""))
            parts.append(widgets.Box([self._button("Undo my corrections", forget)]))
        parts += [words(text.rows_as_read(preview.oils, self.units))] if preview.oils else []
        parts.append(
            step("3. Run the study", "Every method is tested on oils that it has not seen.")
        )
        parts += [question_form(choices, preview, self._watch)] if preview.columns else []
        if preview.oils is None:
            return [*parts, words(html.paragraph("First correct what is marked above."))]
        return [*parts, *self._run_step(preview.oils)]

    def _problem(self, problem: ReadingProblem) -> widgets.Box:
        advice = "Choose its unit below, or choose not to use it." if problem.units else ""
        parts = [words(text.warnings([problem]), html.paragraph(advice) if advice else "")]
        cures = [f"use the column {header}" for header in problem.columns.values()]
        cures += [f"read it as {unit}" for unit in problem.units.values()]
        if cures and not problem.blanks:
            label = " and ".join(cures)
            accept = partial(self.choices.accept, problem)
            parts.append(self._button(label[0].upper() + label[1:], accept))
        return widgets.Box(parts, layout=ROW)

    def _columns(self, preview: Preview) -> widgets.GridBox:
        headings = ("Your column", "Read as", "Its unit", "As read")
        cells = [words(html.tag("em", heading)) for heading in headings]
        asked = self.choices.question
        for place, column in enumerate(preview.columns):
            if not column.header and not column.name and not any(preview.cells.iloc[:, place]):
                continue
            is_own = own_name(column.header) in (asked["target"], *asked["inputs"])
            names = {"": "your own, as typed" if is_own else "not used", **preview.quantity_choices}
            names.setdefault(column.name, column.name)
            options = [(text.with_symbol(name, label), name) for name, label in names.items()]
            quantity = widgets.Dropdown(options=options, value=column.name, layout=AUTO)
            self._watch(quantity, partial(self.choices.read_as, column), f"quantity-{place}")
            unit = words()
            if column.name in preview.quantity_choices and preview.unit_choices(column.name):
                shown = column.unit or "choose…"
                units = list(dict.fromkeys([*preview.unit_choices(column.name), shown]))
                options = [(unit_label(column.name, name, self.units), name) for name in units]
                unit = widgets.Dropdown(options=options, value=shown, layout=AUTO)
                choose = partial(self.choices.part("units").__setitem__, column.name)
                self._watch(unit, choose, f"unit-{place}")
            typed, read = (
                text.first_values(preview, place),
                text.reading(preview, place, self.units),
            )
            cells += [words(typed), quantity, unit, words(read)]
        layout = {"grid_template_columns": "25% 33% 14% 27%", "align_items": "center"}
        return widgets.GridBox(cells, layout=layout)

    def _constants(self, preview: Preview) -> list[widgets.Widget]:
        given, boxes = self.choices.part("constants"), []
        present = {column.name for column in preview.columns}
        present |= set(preview.oils.data.dropna(axis=1, how="all")) if preview.oils else set()
        for name in WELL_TEST:
            if name in given or name not in present:
                unit = unit_of(name, self.units)
                box = widgets.Text(str(given.get(name, "")), placeholder=unit)
                box.continuous_update, box.layout.width = False, "9em"
                self._watch(box, partial(self._set_constant, name), f"constant-{name}")
                boxes += [words(QUANTITIES[name].label), box]
        kinds = [kind_of(note) for note in preview.notes]
        if "basis" in given or Kind.UNKNOWN_BASIS in kinds:
            bases = [("unknown", ""), ("differential", "differential"), ("separator", "separator")]
            basis = widgets.Dropdown(options=bases, value=given.get("basis", ""), layout=AUTO)
            self._watch(basis, partial(self.choices.set_constant, "basis"), "basis")
            boxes += [words("basis of Rs and Bo"), basis]
        advice = "The table lacks these. If one value holds for every row, you may give it:"
        return [words(html.paragraph(advice)), widgets.Box(boxes, layout=ROW)] if boxes else []

    def _set_constant(self, name: str, typed: str) -> None:
        self.choices.set_constant(name, with_unit(name, typed, self.units))

    def _run_step(self, oils: OilTable) -> list[widgets.Widget]:
        asked, parameters, parts = self.choices.question, self.choices.parameters, []
        try:
            parts += [] if asked["target"] else self._properties(oils, asked["inputs"])
            problems = problems_to_study(oils, parameters.get("properties") or [], **asked)[1]
        except InputError as error:
            return [*parts, words(text.warnings([error]))]
        self.can_run = True
        return [*parts, words(text.as_understood(problems.values()))]

    def _properties(self, oils: OilTable, inputs: list[str]) -> list[widgets.Widget]:
        _, problems, skipped = problems_to_study(oils, inputs=inputs)
        keys, parameters = list(problems), self.choices.parameters
        chosen = [key for key in keys if key in (parameters.get("properties") or keys)] or keys
        parameters["properties"] = [] if chosen == keys else chosen

        def tick(key: str, is_on: bool) -> None:
            parameters["properties"] = [k for k in keys if (is_on if k == key else k in chosen)]

        boxes = []
        for key in keys:
            asked = problems[key].property
            label = text.with_symbol(asked.column, asked.quantity.label)
            box = widgets.Checkbox(key in chosen, description=label, indent=False, layout=AUTO)
            box.disabled = chosen == [key]  # there must be something to study
            boxes.append(self._watch(box, partial(tick, key), f"property-{key}"))
        lacking = {key: property_for(oils.data, key) for key in skipped}
        blocked = [
            prefixed(f"{lacking[key].quantity.symbol} is skipped. ", why)
            for key, why in skipped.items()
            if lacking[key].column in oils.data and oils.data[lacking[key].column].count()
        ]
        advice = words(html.paragraph("Choose the properties:"))
        return [advice, widgets.VBox(boxes), words(text.warnings(blocked))]

    def run(self) -> None:
        """In a thread, so that the kernel is free to hear the Stop button."""
        if self.worker.is_alive() or not self.can_run:
            return
        bar = _Bar()
        shown = within([self.form, self.launch])
        controls = [w for w in shown if getattr(w, "disabled", None) is False]
        for control in controls:
            control.disabled = True
        refill(self.outcome, widgets.Box([bar.bar, bar.button, bar.words], layout=ROW))

        def work() -> None:
            try:
                file, out = self.choices.save(), self.folder / self.choices.name
                # From the file, so that what is run now is what can be repeated.
                metrics = build_report(*read_parameter_file(file), out, progress=bar)
                parts = [words(text.results(metrics, out, file)), *self._well_step(out)]
            except Exception as error:
                why = "You stopped it" if bar.stop.is_set() else described(error)
                parts = [words(text.warnings([why]))]
            refill(self.outcome, *parts)
            for control in controls:
                control.disabled = False

        self.worker = Thread(target=work, daemon=True)
        self.worker.start()

    def _well_step(self, out: Path) -> list[widgets.Widget]:
        models = load_models(out) if any((out / "models").glob("*.json")) else []
        advice = "By your study's models, and by the bundled ones for any property that it lacks."
        return [step("5. Estimate a new well", advice), self._well(models)]
