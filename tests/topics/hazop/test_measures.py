"""The ALARP cost test, the regions and the rating after a measure."""

import pytest

from rbm.topics.hazop.analysis import measures
from rbm.topics.hazop.present import alarp
from tests.support import EN, build, says

HSE = {"measure": "M", "years": 25, "frequency_before": 1e-5, "frequency_after": 0, "loss": 37_134_000}
EVENT = {"sif": "S", "code": "A", "human": "F", "F": 2, "P": 1, "W": 6}


def weigh(settings=None, sif=(), **cells):
    return measures.measures(build(settings, measures=[HSE | {"cost": 1} | cells], sif=sif))[0]


@pytest.mark.parametrize(("cost", "verdict"), [(92_835, "required"), (92_835.01, "disproportionate")])
def test_the_hse_example(cost, verdict):
    measure = weigh({"discount_rate": 0}, cost=cost, disproportion=10)
    assert (measure.balance.benefit, measure.balance.worth) == pytest.approx((9283.5, 92_835))
    assert measure.verdict == verdict


def test_yearly_amounts_are_discounted_from_each_years_end():
    annuity = sum(1.09**-year for year in range(1, 26))
    balance = weigh({"discount_rate": "9%", "disproportion_factor": 3}, cost=1000, yearly_cost=200).balance
    benefit, cost = 371.34 * annuity, 1000 + 200 * annuity
    assert (*balance, balance.ratio) == pytest.approx((benefit, cost, 3 * benefit, benefit / cost))


def test_a_free_measure_is_required_and_has_no_ratio():
    assert (weigh(cost=0).verdict, weigh(cost=0).balance.ratio) == ("required", None)


@pytest.mark.parametrize("name", ["cost", "years", "frequency_before", "frequency_after", "loss"])
def test_a_blank_gives_no_verdict_and_is_named(name):
    assert (weigh(**{name: None}).verdict, weigh(**{name: None}).missing) == (None, (name,))


def test_blanks_are_filled_from_the_earlier_steps():
    study = build(
        {"discount_rate": 0},
        modes=[{"code": "A"}],
        consequences=[{"code": "A", "loss": 1000}],
        sif=[EVENT | {"demand_rate": 0.05}],
        measures=[{"code": "A", "measure": "M", "cost": 1, "years": 10, "frequency_after": 0.01}],
    )
    assert measures.records(study)[0]["benefit"] == pytest.approx(0.04 * 1000 * 10)
    note = alarp.listing(study, EN).fields[-1].values[0]
    assert says(note, "alarp.borrowed", names="events a year before and loss per event")


@pytest.mark.parametrize(
    ("cells", "key", "values"),
    [
        ({"cost": 9000}, "alarp.why.required", {"cost": "9,000 COP"}),
        ({"cost": 10_000}, "alarp.why.disproportionate", {"cost": "10,000 COP"}),
        ({"cost": 90_000, "disproportion": 10}, "alarp.why.required_by_factor", {"worth": "92,835 COP"}),
        ({"cost": 95_000, "disproportion": 10}, "alarp.why.disproportionate_by_factor", {"worth": "92,835 COP"}),
        ({"cost": 5, "frequency_after": 1e-5}, "alarp.why.no_benefit", {"cost": "5 COP"}),
        ({"cost": 5, "status": "cancelled"}, "alarp.why.cancelled", {}),
        ({"cost": 5, "years": None}, "alarp.missing", {}),
    ],
)
def test_each_verdict_has_its_reason(cells, key, values):
    study = build({"discount_rate": 0}, measures=[HSE | cells])
    assert says(alarp.reason(study, measures.measures(study)[0], EN), key, **values)


@pytest.mark.parametrize(("cost", "key"), [(1, "alarp.why.not_enough"), (1e9, "alarp.why.still_unmet")])
def test_no_verdict_passes_off_a_risk_that_is_not_tolerable(cost, key):
    cells = {"code": "A", "cost": cost, "disproportion": 10, "frequency_before": 0.02, "frequency_after": 0.019}
    study = build(sif=[EVENT | {"human": "E"}], measures=[HSE | cells])
    assert says(alarp.reason(study, measures.measures(study)[0], EN), key)


@pytest.mark.parametrize(
    ("cells", "w", "required"),
    [
        ({"frequency_before": 0.05, "frequency_after": 0.005}, 4, "SIL3"),
        ({"frequency_before": 0.05, "frequency_after": 0.04}, 6, "SIL4"),
        ({"frequency_before": 1e-5, "frequency_after": 5e-6}, 6, "SIL4"),  # Half of W6's top, 0.1, is still W6.
        ({"frequency_before": 2, "frequency_after": 0.2}, 6, "SIL4"),  # A tenth of W6, but 0.2 a year is not rarer.
        ({"frequency_after": None}, 6, "SIL4"),
        ({"W_after": 3, "F_after": 0, "human_after": "D"}, 3, "NR"),
    ],
)
def test_the_event_is_rated_again(cells, w, required):
    measure = weigh(sif=[EVENT], code="A", **cells)
    assert (measure.required_before, measure.after[0].ratings["W"], measure.required_after) == ("SIL4", w, required)


def test_regions_and_an_intolerable_risk_beside_its_verdict():
    events = [EVENT | {"sif": "fine", "code": "B", "human": "A", "W": 1}, EVENT | {"W": 8}]
    study = build(sif=events, hazop=[{"code": "C"}], measures=[HSE | {"code": "A", "cost": 1e9}])
    assert [(p.code, p.region) for p in measures.regions(study)] == [
        ("A", "intolerable"),
        ("C", "not assessed"),
        ("B", "acceptable"),
    ]
    assert measures.records(study)[0]["verdict"] == "required"
    assert says(alarp.listing(study, EN).fields[-1].values[0], "alarp.whatever_it_costs")
