"""What to do today, where that turns, and the assumptions that would change it."""

import numpy as np
import numpy_financial as npf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rbm.topics.costs import present as costs
from rbm.topics.costs.analysis import sensitivity, turning_points
from rbm.topics.costs.analysis.advice import advise, untaxed_sale
from rbm.topics.costs.analysis.lcc import compare
from rbm.topics.costs.edits import applied, inputs, with_inflation
from rbm.topics.costs.present import listings, side_by_side, timing, uncertainty, what_if
from tests.support import EN, ES, build, says
from tests.topics.costs.test_replacement import MACHINE, machines


def machine(name, investment, horizon, decline, **more):
    return {"option": name, "investment": investment, "horizon": horizon, "resale_decline": decline, **more}


def compressors(energy):
    return build(
        options=[machine("Old", 18_000, 6, "20%", owned="yes"), machine("New", 85_000, 12, "15%")],
        costs=[
            {"option": "Old", "name": "Energy", "amount": energy},
            {"option": "Old", "amount": 9000, "increase": 2500},
            {"option": "New", "amount": 25_000, "increase": 400},
        ],
    )


def key_of(study, name):
    return next(key for key, shown in what_if.names(study, EN).items() if shown.startswith(name))


def test_the_slider_says_where_it_starts_to_pay_to_wait():
    """One more year of the old one costs 18,000 × 1.1 − 14,400 + 9,000 + its energy, against the new one's yearly."""
    flows = [85_000, *(25_000 + 400 * n for n in range(12))]
    yearly = -npf.pmt(0.1, 12, npf.npv(0.1, flows) - 85_000 * 0.85**12 / 1.1**12)
    study = compressors(31_000)
    key = key_of(study, "Energy")
    assert turning_points.waiting_point(study, key).value == pytest.approx(yearly - 14_400)
    wait = EN("costs.turn_below", value="24,265", outcome=EN("costs.turn_wait"))
    wins = EN("costs.turn_below", value="20,585", outcome=EN("costs.turn_in_the_long_run", name="“Old”"))
    assert what_if.turn_text(study, key, EN) == f"{wait} {wins}"
    buy = ES("costs.turn_above", value="24.265", outcome=ES("costs.turn_now"))
    assert what_if.turn_text(compressors(23_000), key, ES).startswith(buy)


def test_an_overhaul_that_the_best_wait_avoids_still_has_its_value():
    """At no interest the new one costs 100 a year. The old one's years cost 101, 40 + the overhaul, 50 and 200."""
    amounts = {"First": (1, 101), "Second": (2, 40), "Overhaul": (2, 5000), "Third": (3, 50), "Fourth": (4, 200)}
    lines = [
        {"option": "Old", "name": k, "amount": a, "first_year": n, "last_year": n} for k, (n, a) in amounts.items()
    ]
    options = [machine("Old", 0, 4, None, owned="yes"), machine("New", 0, 4, None)]
    study = build({"discount_rate": 0}, options=options, costs=[*lines, {"option": "New", "amount": 100}])
    assert turning_points.waiting_point(study, key_of(study, "Overhaul")).value == pytest.approx(300 - 101 - 40 - 50)


def test_no_option_is_marked_best_against_the_headline():
    study = compressors(23_000)
    assert says(costs.headline(study, EN).sentence, "costs.keep_then_buy", keep=EN("costs.keep", name="“Old”"), years=1)
    marks = [zone.name for zone in listings.results(study, EN).field("verdict").values]
    assert marks == [EN("costs.best_for", years=1), EN("costs.best_later")]


@given(st.lists(MACHINE, min_size=2, max_size=2), st.sampled_from([0, 0.3]))
def test_the_advice_does_not_change_before_a_value_that_is_given(drawn, tax):
    study = machines(drawn, {"tax_rate": tax})
    today = advise(compare(study)).option
    for key in ("discount_rate", key_of(study, "Other")):
        if turning_points.can_turn(study, one := inputs(study)[key]):
            turn, wait = turning_points.turning_point(study, key), turning_points.waiting_point(study, key)
            given_values = [found.value for found in (turn, wait) if found]
            nearest = min(given_values, key=lambda value: abs(value - one.value), default=one.value)
            for value in one.value + (nearest - one.value) * np.array([0.3, 0.6, 0.95]):
                assert advise(compare(applied(study, {key: float(value)}))).option == today


def presses(years_depreciated):
    old = machine("Old", 40_000, 8, "20%", purchase_cost=200_000, life=10)
    return build(
        {"discount_rate": "12%", "tax_rate": "35%"},
        options=[old | {"years_depreciated": years_depreciated}, machine("New", 150_000, 8, "20%", life=8)],
        costs=[{"option": "Old", "amount": 45_000}, {"option": "New", "amount": 15_000}],
    )


def test_a_machine_that_only_has_an_age_is_untaxed_and_a_caution_says_where_that_decides():
    assert untaxed_sale(presses(2)).amount == pytest.approx(-0.35 * (160_000 - 40_000))
    (caution,) = costs.headline(presses(2), EN).cautions
    assert says(caution, "costs.sale_credited", amount="42,000 COP")
    assert caution.endswith(EN("costs.other_advice", advice=EN("costs.turn_to", name="“New”")))
    assert (costs.headline(presses(10), EN).cautions, untaxed_sale(presses(10)).amount) == ((), 14_000)
    assert untaxed_sale(presses(2).replace(settings={"tax_loss_offset": False})) is None
    notes = " ".join(costs.section(presses(2), EN).notes)
    assert not says(notes, "costs.life_earns") and not says(notes, "costs.wait_sell")


def test_with_unequal_horizons_no_whole_npv_stands_beside_the_verdict():
    """At no interest, the short one is worth 3 × 400 − 600 = 600, or 200 a year; and the long one 1,000, or 100."""
    rent = {"discount_rate": 0, "rental_price": 4, "rental_days": 100}
    study = build(rent, options=[machine("Short", 600, 3, None), machine("Long", 3000, 10, None)])
    compared = compare(study)
    assert compared.winners == ("Short",)
    assert "npv" not in side_by_side.lines(study, EN) and side_by_side.lines(study, EN)["eav"].texts == ("200", "100")
    middle = uncertainty.odds(study, EN).fields[-2]
    assert EN("costs.figure.eav") in middle.label and list(middle.values) == pytest.approx([200, 100], abs=3)
    assert sensitivity.tornado(study, "Long").base == pytest.approx(100)
    titles = uncertainty.spread(study, EN).title + uncertainty.tornado(study, EN, "Long").title
    assert EN("costs.figure.npv") not in titles


def pumps(**growth):
    return build(
        {"inflation": "5%"},
        options=[machine("Old", 10_000, 4, "20%", owned="yes"), machine("New", 100_000, 15, "15%")],
        costs=[{"option": "Old", "amount": 20_000, **growth}, {"option": "New", "amount": 13_500, **growth}],
    )


def test_inflation_with_amounts_that_do_not_rise_is_questioned():
    said = costs.headline(pumps(), EN)
    assert says(said.sentence, "costs.buy_now", buy=EN("costs.buy", name="“New”"))
    assert says(said.cautions[0], "costs.other_if_rising", advice=EN("costs.turn_to", name="“Old”"))
    assert says(" ".join(timing.sentences(pumps(), EN)), "costs.short_view", years=4) and "%" not in said.sentence
    assert list(side_by_side.lines(pumps(), EN)) == ["cost", "when"]
    assert with_inflation(pumps()) == pumps(growth_optimistic="5%")
    assert not says(costs.headline(pumps(growth_optimistic=0), EN).text, "costs.no_growth")


def test_a_loser_that_is_cheapest_for_a_few_years_is_named():
    """At no interest the used one costs 10 in its first year and 55 a year over four; the new one costs 30."""
    options = [{"option": name, "investment": 0, "horizon": 4} for name in ("New", "Used")]
    lines = [{"option": "New", "amount": 30}, {"option": "Used", "amount": 10, "increase": 30}]
    said = costs.headline(build({"discount_rate": 0}, options=options, costs=lines), EN)
    assert says(said.sentence, "costs.chosen", action=EN("costs.choose", name="“New”"))
    assert said.cautions[0].startswith(EN("costs.cheaper_sooner", name="“Used”", years=1))


def test_one_tariff_moves_every_line_that_has_it():
    """10 kW less, for 1,200 hours, repays 6,000 in one year at 0.50 a kWh."""
    power = {"hours_per_day": 10, "days_per_month": 10, "tariff": 0.2}
    study = build(
        {"discount_rate": 0},
        options=[{"option": "Old", "investment": 0, "horizon": 1}, {"option": "New", "investment": 6000, "horizon": 1}],
        energy_costs=[{"option": "Old", "kw": 30, **power}, {"option": "New", "kw": 20, **power}],
    )
    key = key_of(study, EN("costs.tried.energy_costs", count=2, value="0.2"))
    assert applied(study, {key: 0.3}).table("energy_costs")["tariff"] == (0.3, 0.3)
    assert turning_points.turning_point(study, key) == (pytest.approx(0.5), "New")
    (single,) = (one.key for one in inputs(study).values() if one.table == "energy_costs" and one.rows == (1,))
    assert single not in what_if.offered(study)  # A link that has it still works.
    assert applied(study, {single: 0.1, key: 0.3}).table("energy_costs")["tariff"] == (0.3, 0.1)


def test_two_tariffs_stay_apart_when_one_is_tried_at_the_other():
    power = {"kw": 1, "hours_per_day": 1, "days_per_month": 1}
    tariffs = [{"option": o, "name": n, "tariff": v, **power} for o in "AB" for n, v in (("Day", 0.2), ("Night", 0.1))]
    study = build(options=[machine("A", 0, 1, None), machine("B", 9, 1, None)], energy_costs=tariffs)
    tried = applied(study, {key_of(study, EN("costs.tried.energy_costs", count=2, value="0.1")): 0.2})
    assert tried.table("energy_costs")["tariff"] == (0.2,) * 4
    assert {key: one.rows for key, one in inputs(tried).items()} == {k: one.rows for k, one in inputs(study).items()}


def test_options_with_days_of_their_own_have_those_tried():
    options = [{"option": n, "investment": 0, "horizon": 1, "rental_days": d} for n, d in (("Old", 100), ("New", 150))]
    study = build({"rental_price": 10, "rental_days": 200}, options=options)
    assert "rental_days" not in what_if.offered(study)
    assert turning_points.turning_point(study, key_of(study, "Rented days · New")) == (pytest.approx(100), "Old")
