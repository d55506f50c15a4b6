"""Two of the models that Tyrakis (2016) cites, and the errors that he quotes for them.

He cites four neural networks and a GMDH. Only Osman's network and Sulaimon's GMDH are described
well enough to be built again.
"""

import warnings
from typing import Any, Self

from sklearn.compose import TransformedTargetRegressor, make_column_transformer
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from pvtlib.learning import GMDHRegressor
from pvtlib.publications.claims import UNCHECKED, Claim
from pvtlib.quantities import get_property
from pvtlib.surrogates import SplitComparison

OSMAN, SULAIMON = "4-5-1 network, after Osman", "Plain GMDH, after Sulaimon"
PRINTED = {
    OSMAN: ("Thesis, 2.4.3", "AAPE of Osman's network for Bob, %", "1.789"),
    SULAIMON: ("Thesis, Table 2.6", "AAPE of Sulaimon's GMDH for Bob, %", "0.976"),
}


class QuietMLPRegressor(MLPRegressor):
    """scikit-learn's network, with no warning when it stops at `max_iter`: that is deliberate."""

    def fit(self, X: Any, y: Any) -> Self:
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            return super().fit(X, y)


def networks(property_key: str, seed: int = 0) -> dict[str, Any]:
    """The networks that Tyrakis (2016) cites, built as he describes them, and not yet trained.

    They learn the property itself, and do not correct a correlation.

    Parameters
    ----------
    property_key : str
        "pb" or "bob".
    seed : int, optional
        Fixes their random starting weights and splits.

    Returns
    -------
    dict
        scikit-learn regressors by name, which take the standard columns in field units.

    Examples
    --------
    >>> from pvtlib.publications import cited_networks
    >>> len(cited_networks.networks("bob"))
    2
    """
    network = QuietMLPRegressor(
        hidden_layer_sizes=(5,), activation="tanh", solver="lbfgs", max_iter=300, random_state=seed
    )
    inputs = make_column_transformer((StandardScaler(), list(get_property(property_key).features)))
    osman = TransformedTargetRegressor(make_pipeline(inputs, network), transformer=StandardScaler())
    three = make_column_transformer(("passthrough", ["api", "gas_gravity", "rsb_scf_stb"]))
    sulaimon = make_pipeline(three, GMDHRegressor(random_state=seed))
    return {OSMAN: osman} | ({SULAIMON: sulaimon} if property_key == "bob" else {})


def claims(bob: SplitComparison) -> list[Claim]:
    """The printed errors, beside ours from a comparison of the networks for Bob."""
    why = "Their oils are not published in the thesis, so ours is the same design on our oils."
    ours = {
        name: ", ".join(f"{error:.2f} ({split})" for split, error in errors.items())
        for name, errors in bob.fitted.filter(PRINTED, axis=0).iterrows()
    }
    return [Claim(*PRINTED[name], ours[name], UNCHECKED, why, is_conclusion=True) for name in ours]
