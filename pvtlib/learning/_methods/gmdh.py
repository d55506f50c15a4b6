"""The group method of data handling (Ivakhnenko, 1971): layers of quadratic pair neurons."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.utils.validation import check_is_fitted, validate_data

from pvtlib._shared.arrays import Array
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Learner, State, as_array, as_lists, from_lists
from pvtlib.learning._methods.scaling import Scaling
from pvtlib.learning._problems.oils import number_oils, oil_folds


class Neuron(NamedTuple):
    """`left` and `right` index the signals: the inputs first, then the neurons in order."""

    left: int
    right: int
    weights: Array


class _Trial(NamedTuple):
    criterion: float
    neuron: Neuron
    outputs: Array


def quadratic_terms(a: Array, b: Array) -> list[Array]:
    """What a GMDH neuron weights and adds."""
    return [np.ones_like(a), a, b, a * b, a * a, b * b]


def _terms(a: Array, b: Array) -> Array:
    return np.stack(quadratic_terms(a, b), axis=-1)


class GMDHRegressor(Learner):
    """A network of quadratics, grown a layer at a time (the group method of data handling).

    A layer tries every pair among the inputs and the last layer's best neurons. Each is judged by
    its error on oils left out of its fit, and of the fits of all neurons beneath it. Polynomials
    run wild outside their data, so inputs and output are held to the training range.

    Parameters:
        width: how many neurons of a layer are kept
        max_layers: the most layers to grow
        ridge: the penalty on a neuron's squared weights
        min_gain: growth stops when a layer lowers the error by less than this share
        folds, random_state: how the oils are dealt into folds

    Attributes:
        neurons_: those that feed the output, which comes last; empty if the model is a constant
        errors_: the standardised mean squared error on left-out oils: of a constant, then of the
            best neuron of each layer tried
        input_scaling_, output_scaling_: the mean, standard deviation and range in the training rows
    """

    _kind, _key, _title = "gmdh", "gmdh", "GMDH"
    _complexity = 5
    _bends_curves = True

    def __init__(
        self,
        width: int = 4,
        max_layers: int = 4,
        ridge: float = 1.0,
        min_gain: float = 0.03,
        folds: int = 5,
        random_state: int = 0,
    ) -> None:
        self.width = width
        self.max_layers = max_layers
        self.ridge = ridge
        self.min_gain = min_gain
        self.folds = folds
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        inputs, target = validate_data(self, X, y, dtype=float, y_numeric=True)
        if self.width < 1 or self.max_layers < 1:
            raise InputError("GMDH needs a width and layers of at least 1.")
        oils = number_oils(groups, len(target))
        self.input_scaling_, self.output_scaling_ = Scaling.of(inputs), Scaling.of(target)
        self.neurons_: list[Neuron] = []
        self.errors_: list[float] = []
        if oils.max() > 0:
            folds = oil_folds(oils, self.folds, np.random.default_rng(self.random_state))
            # One copy of the network for each fold, and a last one that trains on every row.
            training = np.array([*(~fold for fold in folds), np.ones(len(target), bool)], float)
            scaled = self.input_scaling_.apply(inputs), self.output_scaling_.apply(target)
            self.neurons_ = self._grow(*scaled, training)
        return self

    def _grow(self, X: Array, y: Array, training: Array) -> list[Neuron]:
        held_out, n_inputs = 1 - training, X.shape[1]
        penalty = max(self.ridge, 1e-9) * np.diag([0, 1, 1, 1, 1, 1])
        signals = [np.broadcast_to(column, training.shape) for column in X.T]

        def criterion(outputs: Array) -> float:
            return float((held_out * (outputs - y) ** 2).sum() / len(y))

        def attempt(left: int, right: int) -> _Trial:
            terms = _terms(signals[left], signals[right])
            weighted = (terms * training[..., None]).transpose(0, 2, 1)
            normal = weighted @ terms + penalty
            weights = np.linalg.solve(normal, weighted @ y[:, None]).astype(float)
            outputs = (terms @ weights)[..., 0]
            return _Trial(criterion(outputs), Neuron(left, right, weights[-1, :, 0]), outputs)

        best = criterion((training @ y / training.sum(axis=1))[:, None])
        self.errors_.append(best)
        neurons: list[Neuron] = []
        pairs, output = list(combinations(range(n_inputs), 2)) or [(0, 0)], None
        for _ in range(self.max_layers):
            layer = sorted((attempt(*pair) for pair in pairs), key=lambda t: t.criterion)
            self.errors_.append(layer[0].criterion)
            if layer[0].criterion >= best * (1 - self.min_gain):
                break
            best, output = layer[0].criterion, len(signals)
            neurons += [trial.neuron for trial in layer[: self.width]]
            signals += [trial.outputs for trial in layer[: self.width]]
            pool = [*range(n_inputs), *range(output, len(signals))]
            pairs = [pair for pair in combinations(pool, 2) if pair[1] >= output]
        return [] if output is None else _prune(neurons, output, n_inputs)

    def predict(self, X: ArrayLike) -> Array:
        check_is_fitted(self)
        signals = list(
            self.input_scaling_.apply(validate_data(self, X, dtype=float, reset=False)).T
        )
        for left, right, weights in self.neurons_:
            signals.append(_terms(signals[left], signals[right]) @ weights)
        return self.output_scaling_.undo(signals[-1] if self.neurons_ else 0 * signals[0])

    def equation(
        self, names: Sequence[str] | None = None, output: str = "y", digits: int = 8
    ) -> str:
        """The fitted model as Python assignments, with clip(value, low, high) as in NumPy."""
        check_is_fitted(self)
        names = names or [f"x{i}" for i in range(self.n_features_in_)]
        return "\n".join(self._written(names, output, "", f".{digits}g")).replace("+ -", "- ")

    def _lines(self, inputs: Sequence[str], output: str) -> list[str]:
        return self._written(inputs, output, f"{output}_", ".17g")

    def _written(self, names: Sequence[str], output: str, prefix: str, form: str) -> list[str]:
        count = self.n_features_in_
        labels = [f"{prefix}z{i + 1}" for i in range(count)]
        labels += [f"{prefix}n{i + 1}" for i in range(len(self.neurons_))]
        used = {signal for neuron in self.neurons_ for signal in neuron[:2]}
        lines = [
            f"{labels[i]} = (clip({names[i]}, {low:{form}}, {high:{form}})"
            f" + {-mean:{form}}) / {scale:{form}}"
            for i, (mean, scale, low, high) in enumerate(zip(*self.input_scaling_, strict=True))
            if i in used
        ]
        for label, (left, right, weights) in zip(labels[count:], self.neurons_, strict=True):
            a, b = labels[left], labels[right]
            terms = ("", f"*{a}", f"*{b}", f"*{a}*{b}", f"*{a}**2", f"*{b}**2")
            products = (f"{w:{form}}{term}" for w, term in zip(weights, terms, strict=True))
            lines.append(f"{label} = {' + '.join(products)}")
        mean, scale, low, high = (format(float(value), form) for value in self.output_scaling_)
        result = f"clip({mean} + {scale}*{labels[-1]}, {low}, {high})" if self.neurons_ else mean
        return [*lines, f"{output} = {result}"]

    def _dump(self) -> State:
        return {
            "neurons": list(map(as_lists, self.neurons_)),
            "input_scaling": as_lists(self.input_scaling_),
            "output_scaling": as_lists(self.output_scaling_),
        }

    @classmethod
    def _load(cls, state: State) -> Self:
        gmdh = cls()
        gmdh.neurons_ = [
            Neuron(n["left"], n["right"], as_array(n["weights"])) for n in state["neurons"]
        ]
        gmdh.input_scaling_ = from_lists(Scaling, state["input_scaling"])
        gmdh.output_scaling_ = from_lists(Scaling, state["output_scaling"])
        return gmdh


def _prune(neurons: list[Neuron], output: int, n_inputs: int) -> list[Neuron]:
    """Keep the neurons that feed the output, renumbered so that it comes last."""
    needed = {output, *range(n_inputs)}
    for signal in range(output, n_inputs - 1, -1):
        if signal in needed:
            needed.update(neurons[signal - n_inputs][:2])
    place = {signal: index for index, signal in enumerate(sorted(needed))}
    kept = (neurons[signal - n_inputs] for signal in sorted(needed)[n_inputs:])
    return [Neuron(place[left], place[right], weights) for left, right, weights in kept]
