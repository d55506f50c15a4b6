"""Models as versioned JSON. docs/models.md describes the format."""

import json
from dataclasses import fields
from pathlib import Path
from typing import Any

import pandas as pd

from pvtlib._shared.files import read_bytes, read_versioned, to_json, write_text
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import State, as_array, as_lists, dump, load_method
from pvtlib.learning._models.curve_model import CurveModel
from pvtlib.learning._models.model import Model
from pvtlib.learning._problems.target import OwnColumn, Target, as_curve_target, as_target
from pvtlib.learning._validation.domain import Box, Ellipsoid
from pvtlib.learning._validation.intervals import LEVEL, Widening
from pvtlib.quantities import CURVES, PROPERTIES

_FORMAT = "pvtlib-model"
_VERSION = 3
_CURVE_WIDTHS = ("above_half_width", "open_half_width")


def save_model(model: Model, path: str | Path) -> None:
    """Write a model as JSON. It holds this package's estimators, and no others.

    Parameters
    ----------
    model : Model
        Such as `study.model()`.
    path : str or Path
        The file to write.

    Examples
    --------
    >>> import tempfile
    >>> from pvtlib import learning, surrogates
    >>> folder = tempfile.TemporaryDirectory()
    >>> learning.save_model(surrogates.bundled_model("pb"), f"{folder.name}/pb.json")
    >>> folder.cleanup()
    """
    write_text(Path(path), to_json(_dump(model)))


def _dump(model: Model) -> State:
    return {
        "format": _FORMAT,
        "format_version": _VERSION,
        "property": model.property_key,
        "target": _dump_target(model),
        "method": model.method,
        "training": model.training,
        "domain": model.domain,
        "interval": {
            "level": LEVEL,
            _width_key(model.target): model.log_half_width,
            "grows": model.interval_grows,
            "widening": _dump_widening(model.widening),
        },
        "stand_ins": model.stand_ins,
        "excluded": model.excluded,
        "fields": model.fields,
        "largest_estimate": model.largest_estimate,
        "cloud": model.cloud and as_lists(model.cloud),
        "estimator": dump(model.estimator),
        **({"curve": _dump_curve(model)} if isinstance(model, CurveModel) else {}),
    }


def _dump_target(model: Model) -> State:
    target = model.target
    added = [name for name in target.own_columns if name in model.domain]
    about = {"column": target.property.column, "own": target.is_own}
    return about | {"positive": target.is_positive, "added_inputs": added}


def _width_key(target: Target) -> str:
    return "log_half_width" if target.is_positive else "half_width"


def _dump_curve(model: CurveModel) -> State:
    widths = {name: getattr(model, name) for name in _CURVE_WIDTHS}
    return widths | {"anchors": list(map(_dump, model.anchors))}


def can_save(model: Model) -> bool:
    """False for a model of a regressor from another package, such as a random forest, or
    of a subclass that predicts in its own way."""
    try:
        return bool(dump(model.estimator))
    except InputError:
        return False


def load_model(path: str | Path) -> Model:
    """Open a model file of this or any earlier release.

    Parameters
    ----------
    path : str or Path
        Such as models/pb.json, in the folder that `pvtlib analyze` wrote.

    Returns
    -------
    Model
        Its `predict` takes and gives field units.

    Examples
    --------
    >>> import tempfile
    >>> from pvtlib import learning, surrogates
    >>> folder = tempfile.TemporaryDirectory()
    >>> learning.save_model(surrogates.bundled_model("pb"), f"{folder.name}/pb.json")
    >>> learning.load_model(f"{folder.name}/pb.json").property_key
    'pb'
    >>> folder.cleanup()
    """
    hint = "`pvtlib analyze` writes them to models/."
    return read_versioned(Path(path), _FORMAT, "model", hint, dict.fromkeys((1, 2, 3), _load))


def _load(content: State) -> Model:
    """Each format only adds to the last, and what it adds is absent from an older file."""
    target = _load_target(content)
    estimator = load_method(content["estimator"], target)
    domain = _load_box(content["domain"])
    width = content["interval"][_width_key(target)]
    if width is not None and width < 0:
        raise ValueError("the interval has a negative width")
    interval, largest = content["interval"], content.get("largest_estimate")
    model = Model(
        content["method"],
        estimator,
        domain,
        width,
        content["training"],
        _load_ellipsoid(content.get("cloud")),
        bool(interval.get("grows")),
        _load_widening(interval["widening"], estimator) if "widening" in interval else Widening(),
        {name: float(value) for name, value in content.get("stand_ins", {}).items()},
        _load_box(content.get("excluded", {})),
        fields=tuple(map(str, content.get("fields", ()))),
        largest_estimate=None if largest is None else float(largest),
    )
    if not float(model.training.get("usual_half_width", 0)) >= 0:
        raise ValueError("the interval has a negative width")
    if not {*model.stand_ins, *model.excluded} <= set(domain):
        raise ValueError("it names an input that the model does not have")
    # Arrays of the wrong shape show only when they are used.
    corners = pd.DataFrame(domain)
    if (estimates := estimator.predict(corners)).shape != (2,):
        raise ValueError("its arrays do not fit together")
    model.half_widths(corners, estimates)
    if model.cloud:
        model.cloud.holds(corners)
    return _load_curve(model, content["curve"]) if target.sides else model


def _load_target(content: State) -> Target:
    state, key = content.get("target", {}), content["property"]
    if state.get("own"):
        target = as_target(OwnColumn.of(state["column"], bool(state["positive"])))
    else:
        target = (as_curve_target if content["estimator"]["kind"] == "curve" else as_target)(key)
    if not set(added := state.get("added_inputs", ())) <= set(content["domain"]):
        raise ValueError("it names an input that the model does not have")
    return target.with_added(added)


def _load_curve(model: Model, state: State) -> CurveModel:
    widths: State = {name: state.get(name) for name in _CURVE_WIDTHS}
    if any(width is not None and not width >= 0 for width in widths.values()):
        raise ValueError("the interval has a negative width")
    common = {field.name: getattr(model, field.name) for field in fields(model)}
    return CurveModel(**common, **widths, anchors=tuple(map(_load, state["anchors"])))


def _load_box(state: State) -> Box:
    return {name: (float(low), float(high)) for name, (low, high) in state.items()}


def _load_ellipsoid(state: State | None) -> Ellipsoid | None:
    if not state:
        return None
    arrays = as_array(state["centre"]), as_array(state["precision"])
    return Ellipsoid(list(state["columns"]), *arrays, float(state["limit"]))


def _dump_widening(widening: Widening) -> State:
    return widening._asdict() | {
        "consensus": None if widening.consensus is None else dump(widening.consensus),
        "near": widening.near and as_lists(widening.near),
    }


def _load_widening(state: State, estimator: Any) -> Widening:
    consensus, key = state["consensus"], estimator.property_key
    if consensus is not None:
        if consensus["kind"] != "consensus":
            raise ValueError("the interval's consensus is of another kind")
        is_estimator = consensus == dump(estimator)
        consensus = (
            estimator
            if is_estimator
            else load_method(consensus, as_target("pb" if key == "rs" else key))
        )
    near = _load_ellipsoid(state["near"])
    usual, far, factor = (
        float(state[name]) for name in ("usual_spread", "far_half_width", "stand_in_factor")
    )
    new_field = float(state.get("new_field_half_width", 0))
    if usual <= 0 or min(far, new_field) < 0 or factor < 1 or (near and near.limit <= 0):
        raise ValueError("the interval has an impossible width")
    return Widening(consensus, usual, near, far, factor, new_field)


def model_files(path: str | Path) -> list[Path]:
    """The file itself, or each property's recommended model in a study's folder."""
    if not (path := Path(path)).is_dir():
        return [path]
    folder = path / "models" if (path / "models").is_dir() else path
    known = [folder / f"{key}.json" for key in PROPERTIES | CURVES]
    others = (file for file in sorted(folder.glob("*.json")) if file not in known)
    if files := [*filter(Path.is_file, known), *filter(_is_named_for_its_target, others)]:
        return files
    raise InputError(f"{path} holds no model. Give the folder that `pvtlib analyze` wrote.")


def _is_named_for_its_target(file: Path) -> bool:
    """As a study names the model of a user's own column. Other files are the user's."""
    try:
        content = json.loads(read_bytes(file))
        return (content["format"], content["property"]) == (_FORMAT, file.stem)
    except (ValueError, LookupError, TypeError, RecursionError):
        return False


def load_models(path: str | Path) -> list[Model]:
    """One model file, or every recommended model in the folder that `pvtlib analyze` wrote.

    Parameters
    ----------
    path : str or Path
        The file or the folder.

    Returns
    -------
    list of Model
        For `surrogates.predict` or `tables.from_well_test`.

    Examples
    --------
    >>> import tempfile
    >>> from pvtlib import learning, surrogates
    >>> folder = tempfile.TemporaryDirectory()
    >>> learning.save_model(surrogates.bundled_model("pb"), f"{folder.name}/pb.json")
    >>> len(learning.load_models(folder.name))
    1
    >>> folder.cleanup()
    """
    return list(map(load_model, model_files(path)))
