"""The risk graph in matrix form (after IEC 61511-3): from an event's ratings to the SIL that it needs."""

from collections.abc import Iterable, Mapping, Sequence

from rbm.methods.keys import Key
from rbm.methods.limits import denoise

OUTCOMES = ("OK", "NR", "SIL1", "SIL2", "SIL3", "SIL4", "NO")  # From best to worst.
SILS = {"SIL1": 1, "SIL2": 2, "SIL3": 3, "SIL4": 4}
BANDS = ("1-2", "3-4", "5-6", "7-8", "9-10", "11-12")  # Of F + P + W.
MATRIX = {
    "F": ("NR", "SIL1", "SIL2", "SIL3", "SIL4", "NO"),
    "E": ("NR", "NR", "SIL1", "SIL2", "SIL3", "SIL4"),
    "D": ("OK", "NR", "NR", "SIL1", "SIL2", "SIL3"),
    "C": ("OK", "OK", "NR", "NR", "SIL1", "SIL2"),
    "B": ("OK", "OK", "OK", "NR", "NR", "SIL1"),
    "A": ("OK", "OK", "OK", "OK", "NR", "NR"),
}


class Region(Key):
    """The ALARP regions, the most pressing first."""

    INTOLERABLE = "intolerable"
    NEEDS_FUNCTION = "needs-function"
    NOT_ASSESSED = "not assessed"
    TOLERABLE = "tolerable"
    ACCEPTABLE = "acceptable"


REGIONS = tuple(Region)
UNMET = (Region.INTOLERABLE, Region.NEEDS_FUNCTION)
HIGH_DEMAND = 9  # The W of more than one demand a year.
# The years between demands at which each W ends.
_LONGEST_YEARS = {8: 3, 7: 10, 6: 30, 5: 100, 4: 300, 3: 1000, 2: 10_000}


def exposure_rating(share: float) -> int:
    """F from the share of time that people are exposed.

    >>> [exposure_rating(share) for share in (0.009, 0.01, 0.1, 0.11)]
    [0, 1, 1, 2]
    """
    return (denoise(share) >= 0.01) + (denoise(share) > 0.1)


def demand_rating(per_year: float) -> int:
    """W from demands a year. Exactly one a year is 8; any other edge takes the higher W.

    >>> [demand_rating(rate) for rate in (2, 1, 0.1, 0.005, 0)]
    [9, 8, 7, 4, 1]
    """
    if denoise(per_year) > 1:
        return HIGH_DEMAND
    return next((w for w, years in _LONGEST_YEARS.items() if denoise(per_year * years) >= 1), 1)


def highest_demand(w: int) -> float:
    """The demands a year at the top of a W's band, for W from 1 to 8.

    >>> highest_demand(8), highest_demand(4)
    (1.0, 0.01)
    """
    return 1 / _LONGEST_YEARS.get(w + 1, 1)


def band(total: int) -> int:
    """The matrix's column, from 0, for F + P + W."""
    return (total - 1) // 2


def outcome(consequence: str, total: int, matrix: Mapping[str, Sequence[str]] = MATRIX) -> str:
    """The cell for a consequence from A to F, and F + P + W.

    >>> outcome("F", 2 + 1 + 4)
    'SIL3'
    """
    return matrix[consequence][band(total)]


def worst(outcomes: Iterable[str | None]) -> str | None:
    """The outcome that governs; None if there is none."""
    return max(filter(None, outcomes), key=OUTCOMES.index, default=None)


def region(required: str | None, met: bool = False) -> Region:
    """The ALARP region of an event with that outcome. `met`: it has a design that meets its SIL.

    >>> [region(required) for required in ("NO", "SIL2", "NR", "OK", None)], region("SIL2", met=True)
    (['intolerable', 'needs-function', 'tolerable', 'acceptable', 'not assessed'], 'tolerable')
    """
    if required in SILS:
        return Region.TOLERABLE if met else Region.NEEDS_FUNCTION
    return {"NO": Region.INTOLERABLE, "NR": Region.TOLERABLE, "OK": Region.ACCEPTABLE, None: Region.NOT_ASSESSED}[
        required
    ]
