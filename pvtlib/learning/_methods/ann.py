"""An ensemble of small neural networks."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import minimize
from sklearn.utils.validation import check_is_fitted, validate_data

from pvtlib._shared.arrays import Array, Mask
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Learner, State, as_lists, from_lists
from pvtlib.learning._methods.scaling import Scaling
from pvtlib.learning._problems.oils import number_oils, oil_folds


class Network(NamedTuple):
    hidden_weights: Array
    hidden_bias: Array
    output_weights: Array
    output_bias: Array

    def __call__(self, X: Array) -> Array:
        hidden = np.tanh(X @ self.hidden_weights + self.hidden_bias)
        return hidden @ self.output_weights + self.output_bias


class ANNRegressor(Learner):
    """The mean of several small neural networks, each trained without one fold of the oils.

    Inputs and output are standardised, and held to the training range.

    Parameters:
        hidden: the number of tanh neurons in a network's one hidden layer
        members: the number of networks
        alphas: weight decays to try; the one that best predicts the left-out oils is kept
        max_iter: training steps (L-BFGS)
        random_state: the seed of the folds and the first weights

    Attributes:
        alpha_: the weight decay that was kept
        networks_: each network's weights and biases
        input_scaling_, output_scaling_: the mean, standard deviation and range in the training rows
    """

    _kind, _key, _title = "ann", "ann", "ANN"
    _complexity = 7
    _bends_curves = True

    def __init__(
        self,
        hidden: int = 6,
        members: int = 5,
        alphas: Sequence[float] = (30.0, 5.0, 1.0),
        max_iter: int = 100,
        random_state: int = 0,
    ) -> None:
        self.hidden = hidden
        self.members = members
        self.alphas = alphas
        self.max_iter = max_iter
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        inputs, target = validate_data(
            self, X, y, dtype=float, y_numeric=True, ensure_min_samples=2
        )
        oils = number_oils(groups, len(target))
        if oils.max() < 1 or self.members < 2:
            raise InputError("The ensemble needs at least two oils and two members.")
        if self.hidden < 1:
            raise InputError("A network needs at least one hidden neuron.")
        self.input_scaling_, self.output_scaling_ = Scaling.of(inputs), Scaling.of(target)
        inputs, target = self.input_scaling_.apply(inputs), self.output_scaling_.apply(target)
        rng = np.random.default_rng(self.random_state)
        unseen = np.array(list(oil_folds(oils, self.members, rng)))
        trials = []
        for alpha in self.alphas:
            networks, self.n_iter_ = self._train(inputs, target, ~unseen, alpha, rng)
            misses = np.array([net(inputs) - target for net in networks])[unseen]
            trials.append((misses @ misses, alpha, networks))
        _, self.alpha_, self.networks_ = min(trials, key=lambda trial: trial[0])
        return self

    def _train(
        self, X: Array, y: Array, seen: Mask, alpha: float, rng: np.random.Generator
    ) -> tuple[list[Network], int]:
        """A network for each row of `seen`. Their losses are independent, and are summed so that
        one optimiser can train them all: networks this small cost little but its overhead."""
        count, width, hidden = len(seen), X.shape[1] + 1, self.hidden
        rows = np.vstack([X.T, np.ones(len(y))])  # the ones carry the hidden biases
        split = hidden * width
        decay = alpha * np.r_[np.tile([1] * (width - 1) + [0], hidden), [1] * hidden, 0]
        limits = np.sqrt(6 / np.repeat([width - 1 + hidden, hidden + 1], [split, hidden + 1]))
        counted = seen[:, None].astype(float)

        def loss(flat: Array) -> tuple[float, Array]:
            weights = flat.reshape(count, -1)
            first, last = (
                weights[:, :split].reshape(count, hidden, width),
                weights[:, None, split:-1],
            )
            neurons = np.tanh(first @ rows)
            misses = (last @ neurons + weights[:, None, -1:] - y) * counted
            back = (1 - neurons**2) * misses * last.transpose(0, 2, 1)
            slopes = decay * weights
            total = (misses**2).sum() + (decay * weights**2).sum()
            slopes[:, :split] += (back @ rows.T).reshape(count, -1)
            slopes[:, split:-1] += (neurons @ misses.transpose(0, 2, 1))[..., 0]
            slopes[:, -1:] += misses.sum(axis=2)
            return total / (2 * len(y)), slopes.ravel() / len(y)

        start = rng.uniform(-limits, limits, (count, len(limits)))  # Glorot and Bengio's (2010)
        options = {"maxiter": self.max_iter}
        result = minimize(loss, start.ravel(), jac=True, method="L-BFGS-B", options=options)
        networks = []
        for weights in result.x.reshape(count, -1):
            first = weights[:split].reshape(hidden, width).T
            networks.append(Network(first[:-1], first[-1], weights[split:-1], weights[-1]))
        return networks, max(result.nit, 1)

    def predict(self, X: ArrayLike) -> Array:
        check_is_fitted(self)
        inputs = self.input_scaling_.apply(validate_data(self, X, dtype=float, reset=False))
        return self.output_scaling_.undo(np.mean([net(inputs) for net in self.networks_], axis=0))

    def weights(self, names: Sequence[str] | None = None) -> pd.DataFrame:
        """The whole ensemble as one table, with its standardisation worked into the weights.

        Hold each input between the rows "least" and "most". A neuron gives tanh(bias + Σ weight ×
        input). The result is the output's "constant", plus each neuron times its output weight,
        again held between "least" and "most".
        """
        check_is_fitted(self)
        given, made, count = self.input_scaling_, self.output_scaling_, len(self.networks_)
        rows: dict[str, list[Any]] = {}
        for number, network in enumerate(self.networks_, 1):
            slopes = network.hidden_weights.T / given.scale
            biases = network.hidden_bias - slopes @ given.mean
            outputs = network.output_weights * made.scale / count
            for place, row in enumerate(np.column_stack([slopes, biases, outputs]).tolist(), 1):
                rows[f"network {number}, neuron {place}"] = row
        bias = np.mean([network.output_bias for network in self.networks_])
        rows["constant"] = [*given.mean * np.nan, np.nan, made.mean + made.scale * bias]
        rows["least"], rows["most"] = (
            [*given.low, np.nan, made.low],
            [*given.high, np.nan, made.high],
        )
        names = names or [f"x{i}" for i in range(self.n_features_in_)]
        return pd.DataFrame.from_dict(rows, "index", float, [*names, "bias", "output"])

    def _dump(self) -> State:
        return {
            "networks": list(map(as_lists, self.networks_)),
            "input_scaling": as_lists(self.input_scaling_),
            "output_scaling": as_lists(self.output_scaling_),
        }

    @classmethod
    def _load(cls, state: State) -> Self:
        if not state["networks"]:
            raise ValueError("its ensemble has no network")
        ann = cls()
        ann.networks_ = [from_lists(Network, network) for network in state["networks"]]
        ann.input_scaling_ = from_lists(Scaling, state["input_scaling"])
        ann.output_scaling_ = from_lists(Scaling, state["output_scaling"])
        return ann
