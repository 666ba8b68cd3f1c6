"""The figures that the costs open on, and the sentence above them."""

import pytest

from rbm.examples import EXAMPLES, example
from rbm.topics.costs.present import side_by_side, verdict
from tests.support import EN, ES, build, says


def machines(old_cost, rise=0):
    """At no interest and with nothing to resell, the new one costs 1,000 / 10 + 100 = 200 a year."""
    options = [
        {"option": "Old", "owned": "yes", "investment": 0, "horizon": 10},
        {"option": "New", "investment": 1000, "horizon": 10},
    ]
    costs = [{"option": "Old", "amount": old_cost, "increase": rise}, {"option": "New", "amount": 100}]
    return build({"discount_rate": 0, "currency": "USD"}, options=options, costs=costs)


def texts(study):
    return {name: line.texts for name, line in side_by_side.lines(study, EN).items()}


def test_buying_now():
    """It saves 400 a year: 4,000 less its price in all, and that price in two and a half years."""
    assert texts(machines(500)) == {
        "cost": ("500", "200"),
        "extra_npv": ("–", "3,000"),
        "extra_payback": ("–", EN("costs.years", years=2.5)),
        "when": (EN("costs.when.now"), EN("costs.when.at_least", years=10)),
    }
    assert says(verdict.in_brief(machines(500), EN), "costs.cheapest", amount="300 USD")


def test_keeping_on():
    found = texts(machines(150))
    assert found["extra_npv"][1] == "-500"
    assert found["extra_payback"][1] == found["when"][0] == EN("costs.not_within", years=10)


def test_waiting():
    """The old one costs 120, 150, 180 and then 210."""
    assert texts(machines(120, 30))["when"][0] == EN("costs.when.in", years=3)
    assert says(verdict.in_brief(machines(120, 30), EN), "costs.brief.then_buy", years=3, other="“New”")


@pytest.mark.parametrize("name", [name for name in EXAMPLES if example(name).has("options")])
def test_the_sentence_is_short(name):
    assert max(len(verdict.in_brief(example(name, t.code), t).split()) for t in (EN, ES)) <= 25
