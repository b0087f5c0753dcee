"""Turns every kind of distribution that people bring into a `Law`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import stats

from .counting import CountingEngine
from .discrete import Discrete
from .law import Law
from .scipy_laws import ContinuousEngine, NewStyle

__all__ = ["Law", "as_amounts", "as_counts", "as_law"]

_COUNTS_CHECKED = 1e4  # how far above the least count the values are checked to be whole; there may be no last one


def as_law(distribution: Any, name: str = "claims") -> Law:
    """A scipy.stats distribution, a mapping {value: probability} or one of our laws, as a `Law`."""
    if isinstance(distribution, Law):
        return distribution
    if isinstance(distribution, Mapping):
        try:
            return Discrete(distribution)
        except (TypeError, ValueError) as error:
            raise type(error)(f"{name}, a table {{value: probability}}: {error}") from None
    if isinstance(distribution, stats.rv_continuous | stats.rv_discrete):
        if hasattr(distribution, "xk"):  # scipy's own table, rv_discrete(values=...)
            return Discrete(distribution.xk, distribution.pk)
        if distribution.numargs:
            raise TypeError(
                f"{name} is a family of distributions; give its parameters, "
                f"as in stats.{distribution.name}({distribution.shapes})"
            )
        distribution = distribution()
    generator = getattr(distribution, "dist", None)
    if isinstance(generator, stats.rv_continuous):
        return Law(ContinuousEngine(distribution, name))
    if isinstance(generator, stats.rv_discrete):
        if hasattr(generator, "xk"):
            return Discrete(generator.xk + (distribution.support()[0] - generator.xk[0]), generator.pk)
        return Law(CountingEngine(distribution, name))
    if hasattr(distribution, "iccdf") and not isinstance(distribution, type):
        # scipy does not export the base classes of its new distributions.
        discrete = any(kind.__name__ == "DiscreteDistribution" for kind in type(distribution).__mro__)
        return Law((CountingEngine if discrete else ContinuousEngine)(NewStyle(distribution), name))
    raise TypeError(
        f"{name} must be a distribution, such as scipy.stats.expon(scale=500), a table "
        f"{{value: probability}} or Discrete(observed_values); got {distribution!r:.60}"
    )


def as_amounts(distribution: Any, name: str = "claims") -> Law:
    """`as_law` for quantities that cannot be negative."""
    law = as_law(distribution, name)
    if law.support()[0] < 0:
        raise ValueError(
            f"{name} must not be negative, but {law!r} reaches {law.support()[0]:g}. "
            "Payment(law) counts negative values as zero."
        )
    return law


def as_counts(distribution: Any, name: str = "counts") -> Law:
    """`as_law` for whole numbers from 0 up."""
    law = as_law(distribution, name)
    low = law.support()[0]
    if law.internal.is_discrete and low >= 0:
        values = np.array([low]) if isinstance(law.internal, CountingEngine) else law.atoms(low + _COUNTS_CHECKED)[0]
        if (values == np.round(values)).all():
            return law
    raise ValueError(f"{name} must take the values 0, 1, 2, ... only, as scipy.stats.poisson(9) does; got {law!r}")
