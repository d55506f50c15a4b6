"""The one list of correlations, which ranking, refitting and the docs all read."""

from collections.abc import Callable, Mapping

from pvtlib.correlations._declaration import DECLARED, Correlation, Formula, InputEstimate
from pvtlib.correlations._help import Example
from pvtlib.correlations._sources import Ranges
from pvtlib.errors import InputError, unknown_name
from pvtlib.quantities import get_property

__all__ = ["correlations", "get", "register"]

_CATALOG = DECLARED


def register(
    property_key: str,
    name: str,
    citation: str,
    ranges: Ranges | None = None,
    estimates: Mapping[str, Correlation | InputEstimate] | None = None,
    misprint: bool = False,
    no_answer: str = "",
    example: Example | None = None,
    *,
    made_for: Ranges | None = None,
    family: str = "",
    inverts_pb: bool = False,
    exact: bool = False,
    published: bool = True,
) -> Callable[[Formula], Correlation]:
    """Decorate a formula to add it to the catalog, keyed by the function's name.

    Its docstring is its equation. `example`, for `help()`, is (inputs, value, the value's source).
    `help(Correlation)` explains the other arguments.
    """
    declared = (name, citation, ranges or {}, estimates or {}, misprint, no_answer, example)

    def add(formula: Formula) -> Correlation:
        new = Correlation(
            formula,
            property_key,
            *declared,
            made_for=made_for,
            family=family,
            inverts_pb=inverts_pb,
            exact=exact,
            published=published,
        )
        old = _CATALOG.get((property_key, new.key))
        # The same module may declare it again: that is a notebook cell run twice.
        if old is not None and old.formula.__module__ != formula.__module__:
            raise InputError(f"The catalog already has {property_key}/{new.key}. Rename yours.")
        _CATALOG[property_key, new.key] = new
        return new

    return add


def correlations(property_key: str, published: bool = True) -> dict[str, Correlation]:
    """Every correlation for a property, by method key; or those that have no published values."""
    get_property(property_key)
    own = {key: entry for (owner, key), entry in _CATALOG.items() if owner == property_key}
    return {key: entry for key, entry in own.items() if entry.published == published}


def get(property_key: str, method: str) -> Correlation:
    get_property(property_key)
    if (property_key, method) not in _CATALOG:
        raise unknown_name(f"{property_key} correlation", method, correlations(property_key))
    return _CATALOG[property_key, method]
