"""Every real internal rate of return. numpy-financial silently gives one where there are several.

With x = 1/(1 + r), NPV is the polynomial f(x) = Σ cₜ xᵗ, and each positive root is an IRR. Take m between two years
where the flows change sign. Σ (t − m) cₜ xᵗ has one change of sign fewer, and its positive roots are the turning points
of f(x)/xᵐ (the step that proves Descartes' rule of signs). Between two turning points f has at most one root, which
bisection finds; a turning point where f is zero is a multiple root. So none is missed, however long the horizon.
"""

import itertools
import math
from collections.abc import Iterable

_ZERO = 1e-14  # A sum this small beside its terms is rounding noise.


def every_irr(flows: Iterable[float]) -> list[float]:
    """The rates above −100% at which the NPV of these yearly flows, from year 0, is zero; rising, each once.

    >>> [round(rate, 4) for rate in every_irr([-50, -100, 600, 300, -100])]
    [-0.7689, 1.8544]
    >>> [round(rate, 9) for rate in every_irr([-100, 220, -121])], every_irr([-100, -50, 0])
    ([0.1], [])
    """
    values = [float(flow) for flow in flows]
    negligible = 1e-200 * max(map(abs, values), default=0)  # At either end, it would underflow below.
    years = [year for year, flow in enumerate(values) if abs(flow) > negligible]
    if not years:
        return []
    return sorted(math.expm1(-root) + 0.0 for root in _roots(values[years[0] : years[-1] + 1]))


def _roots(terms: list[float]) -> list[float]:
    """ln x of each positive root, rising. The first and last terms are not zero."""
    signed = [(year, term > 0) for year, term in enumerate(terms) if term]
    changes = [year + 0.5 for (year, one), (_, other) in itertools.pairwise(signed) if one != other]
    if not changes:
        return []
    largest = max(map(abs, terms))
    terms = [term / largest for term in terms]
    turns = _roots([(year - changes[0]) * term for year, term in enumerate(terms)])
    low, high = math.log(abs(terms[0]) / 4), -math.log(abs(terms[-1]) / 4)  # Beyond Cauchy's bounds.
    points, sizes = [low, *(turn for turn in turns if low < turn < high), high], [abs(term) for term in terms]
    values = [value if abs(value := _value(terms, p)) > _ZERO * _value(sizes, p) else 0.0 for p in points]
    roots = []
    for (start, first), (end, last) in itertools.pairwise(zip(points, values, strict=True)):
        if first and not last:
            roots.append(end)
        elif first and (first > 0) != (last > 0):
            roots.append(_bisect(terms, start, end, rising=last > 0))
    return roots


def _value(terms: list[float], log_x: float) -> float:
    """f(x), divided by its highest power where x > 1 so that nothing overflows."""
    total, x = 0.0, math.exp(-abs(log_x))
    for term in terms if log_x > 0 else reversed(terms):
        total = total * x + term
    return total


def _bisect(terms: list[float], low: float, high: float, rising: bool) -> float:
    while high - low > 1e-16 and low < (middle := (low + high) / 2) < high:
        low, high = (low, middle) if (_value(terms, middle) > 0) == rising else (middle, high)
    return 0.0 if abs(low) < 1e-14 else low
