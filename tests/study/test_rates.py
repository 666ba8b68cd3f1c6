"""Failure rates as people write them."""

import pytest

from rbm.study.notation import TYPED
from rbm.study.problems import Invalid
from rbm.topics.risk.tables.modes import MODES

KIND = MODES.column("failures_per_year").kind


@pytest.mark.parametrize(
    ("text", "rate"),
    [
        ("0,05", 0.05), (2, 2), ("1e-3", 0.001), ("Once in 20 years", 0.05), ("once every 4 years", 0.25),
        ("1 in 50 years", 0.02), ("una vez cada 20 años", 0.05), ("1 vez en 1.000 años", 0.001), ("cada 6 meses", 2),
        ("every 6 months", 2), ("5 años", 0.2), ("mensual", 12), ("twice a year", 2), ("3 veces al año", 3),
        ("2 al mes", 24), ("0,5/año", 0.5), ("1/20 years", 0.05), ("3 failures in 2 years", 1.5), ("weekly", 365 / 7),
        ("dos fallas por año", 2), ("once a year", 1), ("cada 500 años", 0.002), ("-", None),
    ],
)  # fmt: skip
def test_a_rate_in_words(text, rate):
    assert KIND.parse(text, TYPED["es"]) == (rate and pytest.approx(rate))


@pytest.mark.parametrize(
    "text",
    ["0", "-1", "5%", "often", "once", "3 a 6 meses", "6/12 months", "every 2000 hours", "once in 0 years", "1.500"],
)
def test_what_is_no_rate_or_reads_two_ways_is_refused(text):
    with pytest.raises(Invalid):
        KIND.parse(text)
