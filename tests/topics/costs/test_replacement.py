"""Whether and when to replace, against textbook problems, hand calculations and properties."""

import numpy_financial as npf
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rbm
from rbm.topics.costs import present as costs
from rbm.topics.costs.analysis import turning_points
from rbm.topics.costs.analysis.lcc import compare
from rbm.topics.costs.analysis.sensitivity import simulate
from rbm.topics.costs.edits import applied, inputs
from rbm.topics.costs.present import answers, listings, side_by_side, what_if
from tests.support import EN, ES, assert_valid_chart, attempt, build, says


def one_offs(option, amounts):
    return [{"option": option, "amount": a, "first_year": n, "last_year": n} for n, a in enumerate(amounts, 1)]


def test_newnan_13_3():
    """Newnan, Engineering Economic Analysis: it loses 20% a year, and costs 900 more each year."""
    option = {"option": "M", "investment": 24_000, "horizon": 8, "resale_decline": "20%"}
    study = build({"discount_rate": "12%"}, options=[option], costs=[{"amount": 0, "increase": 900}])
    (result,) = compare(study).results
    printed = [7680.0, 7380.0, 7182.99, 7067.74, 7017.05, 7016.99, 7056.27, 7125.73]
    assert result.kept_yearly.tolist() == pytest.approx(printed, abs=0.005)
    (record,) = rbm.analyze(study)["lcc"]
    assert (record["economic_life"], record["lowest_yearly_cost"]) == (6, pytest.approx(7016.99, abs=0.005))


def test_jardine_and_tsang_2_1():
    option = {"option": "M", "investment": 1200, "horizon": 4}
    (result,) = compare(build({"discount_rate": 0}, options=[option], costs=one_offs("M", [0, 300, 600, 1100]))).results
    assert (result.kept_yearly.tolist(), result.economic_life) == (pytest.approx([1200, 750, 700, 800]), 3)


def defended(amounts):
    return build(
        {"discount_rate": "15%"},
        options=[
            {"option": "Old", "owned": "yes", "investment": 4000, "purchase_cost": 6000, "horizon": 3},
            {"option": "New", "investment": 30_000, "salvage": 2000, "horizon": 12},
        ],
        resale=[{"option": "Old", "year": n, "value": value} for n, value in enumerate((3000, 2500, 2000), 1)],
        costs=[*one_offs("Old", amounts), {"option": "New", "amount": 16_000}],
    )


def test_defender_and_challenger():
    """A course's published solution: 21,460 for one more year, against the challenger's 21,465.46."""
    study = defended([19_860, 24_825, 29_790])
    old, new = compare(study).results
    assert old.kept_yearly.tolist() == pytest.approx([21_460, 23_466.98, 25_539.84], abs=0.005)
    assert (new.economic_life, new.lowest_yearly_cost) == (12, pytest.approx(21_465.46, abs=0.005))
    (found,) = rbm.analyze(study)["replacement"]
    # Cut at 3 years, where the new one is worth 30,000 − 28,000 × 3/12 = 23,000, and the old one 2,000.
    assert found["cash_flows"] == pytest.approx([-26_000, 3860, 8825, 13_790 + 21_000])
    assert (found["keep"], found["buy"], found["keep_years"]) == ("Old", "New", 1)
    keep = EN("costs.keep", name="“Old”")
    assert says(costs.headline(study, EN).sentence, "costs.keep_then_buy", keep=keep, years=1, other="“New”")


def test_an_overhaul_year_does_not_end_the_wait():
    assert rbm.analyze(defended([25_000, 10_000, 10_000]))["replacement"][0]["keep_years"] == 3


PUMP = build(
    {"currency": "USD"},
    options=[
        {"option": "A", "description": "Present pump", "owned": "yes", "investment": 5000, "horizon": 10},
        {"option": "New pump", "investment": 50_000, "horizon": 10},
    ],
    costs=[
        {"name": "Insurance", "amount": 90_000},
        {"option": "A", "name": "Repairs", "amount": 26_000},
        {"option": "New pump", "name": "Repairs", "amount": 8000},
    ],
)


def test_a_pump_with_no_revenue_has_a_payback_and_an_irr():
    (found,) = rbm.analyze(PUMP)["replacement"]
    irr = npf.irr([-45_000, *[18_000] * 10])
    assert (found["extra_investment"], found["payback"], found["irr"]) == (45_000, 2.5, [pytest.approx(irr)])
    said = costs.headline(PUMP, EN).sentence
    outlay = EN("costs.with_return", outlay=EN("costs.outlay", amount="45,000 USD", payback=2.5), irr=0.385)
    assert says(said, "costs.buy_now", buy=EN("costs.buy", name="“New pump”"), outlay=outlay)
    assert says(said, "costs.cheapest", other="“Present pump (A)”")
    for chart in costs.section(PUMP, ES).charts:
        assert_valid_chart(chart)


def test_the_what_if_offers_what_weighs_most_and_no_rent():
    names = list(what_if.names(PUMP, EN).values())
    assert names[:4] == [
        f"Repairs ({EN('costs.tried.yearly')}) · Present pump (A)",
        "Discount rate",
        f"{EN('costs.tried.options')} · New pump",  # 50,000 / 6.1446 = 8,137 a year
        f"Repairs ({EN('costs.tried.yearly')}) · New pump",
    ]
    assert "Rental price" not in names


def test_turning_points_by_hand(hoist):
    """Ten years' annuity at 10% is 6.144567, so the saving of 18,000 a year is worth 110,602."""
    keys = {name: key for key, name in what_if.names(PUMP, EN).items()}
    turns = {name: turning_points.turning_point(PUMP, key) for name, key in keys.items() if key.startswith("try")}
    price, yearly = EN("costs.tried.options"), EN("costs.tried.yearly")
    assert turns[f"{price} · New pump"] == (pytest.approx(115_602.2, abs=0.1), "A")
    assert turns[f"Repairs ({yearly}) · Present pump (A)"] == (pytest.approx(8000 + 45_000 / 6.144567), "A")
    assert turns[f"Insurance ({yearly})"] is None
    wins = EN("costs.turn_above", value="38.5%", outcome=EN("costs.turn_to", name="“Present pump (A)”"))
    assert what_if.turn_text(PUMP, "discount_rate", EN) == wins
    none_pays = EN("costs.turn_below", value="198,357", outcome=EN("costs.turn_none_for_long"))
    assert what_if.turn_text(hoist, "rental_price", EN).startswith(none_pays)


def test_a_turning_point_turns_the_decision_where_tax_makes_it_uneven(hoist):
    study = applied(hoist, {"rental_price": 230_000}).replace(settings={"tax_loss_offset": False})
    turned = 0
    for key, one in inputs(study).items():
        if turning_points.can_turn(study, one) and (turn := turning_points.turning_point(study, key)):
            sides = [compare(applied(study, {key: turn.value * share})).ranked[0] for share in (0.99, 1.01)]
            assert len({best.name if best.npv >= 0 else None for best in sides}) == 2, key
            turned += 1
    assert turned >= 10


def test_inflation_apart_from_ageing():
    options = [{"option": "Old", "investment": 0, "horizon": 3}, {"option": "New", "investment": 0, "horizon": 15}]
    lines = [{"option": name, "amount": a, "growth_optimistic": "8%"} for name, a in (("Old", 130), ("New", 100))]
    study = build({"discount_rate": "12%"}, options=options, costs=lines)
    assert [(f["rule"], f["subject"]) for f in rbm.analyze(study)["findings"]] == [("horizons-mislead", "Old")]
    assert says(costs.headline(study, EN).text, "costs.if_inflation", rate=0.08, others="“New”")
    real = rbm.analyze(rbm.change(study, inflation="8%"))
    assert [(round(r["eav"], 2), r["best"]) for r in real["lcc"]] == [(-120.37, False), (-92.59, True)]
    assert real["findings"] == rbm.analyze(rbm.change(study, inflation=0))["findings"] == []
    assert [odds.best > 0.9 for odds in simulate(rbm.change(study, inflation="8%"))] == [False, True]


def test_a_line_has_its_years_and_an_option_its_days():
    options = [
        {"option": "A", "investment": 0, "horizon": 5, "rental_days": 3},
        {"option": "B", "investment": 0, "horizon": 5},
    ]
    line = {"option": "A", "amount": 10, "first_year": 2, "last_year": 4, "increase": 5, "growth_optimistic": "100%"}
    found = rbm.analyze(build({"rental_price": 100, "rental_days": 2}, options=options, costs=[line]))["lcc"]
    assert [r["cash_flows"] for r in found] == [[0, 300, 300 - 20, 300 - 60, 300 - 160, 300], [0, *[200] * 5]]


def test_no_figure_contradicts_its_neighbour(hoist):
    said = " ".join(answers.plain(hoist, EN))
    assert "198,357" in said and "345,113" in said and says(said, "costs.margin_recharged", amount="67.6 M COP")
    assert side_by_side.lines(hoist, EN)["payback"].texts[1] == EN("costs.years", years=6.0)
    assert 8 < listings.results(hoist, EN).field("discounted_payback").values[1] < 9
    assert not costs.section(PUMP, EN).listings[0].among("benefit_cost", "irr")


MACHINE = st.fixed_dictionaries(
    {
        "investment": st.integers(0, 10**5),
        "horizon": st.integers(1, 12),
        "resale_decline": st.sampled_from([0.05, 0.2, 0.6]),
        "amount": st.integers(100, 10**4),
        "increase": st.integers(0, 3000),
        "growth": st.sampled_from([0, 0.03, 0.2]),
    }
)


def machines(drawn, settings, f=0.0):
    """With inflation f in every amount and rate: year-1 prices have risen by it once."""
    options = [
        {"option": f"M{n}", "owned": n == 0, "life": 5, "investment": m["investment"], "horizon": m["horizon"]}
        for n, m in enumerate(drawn)
    ]
    resale = [
        {"option": f"M{n}", "year": year, "value": m["investment"] * ((1 - m["resale_decline"]) * (1 + f)) ** year}
        for n, m in enumerate(drawn)
        for year in range(1, 13)
    ]
    lines = [
        {"option": f"M{n}", "amount": m["amount"] * (1 + f), "increase": m["increase"] * (1 + f)}
        | {"growth_optimistic": (1 + m["growth"]) * (1 + f) - 1}
        for n, m in enumerate(drawn)
    ]
    return build(settings, options=options, costs=lines, resale=resale)


@given(MACHINE, st.sampled_from([0, 0.3]), st.booleans())
def test_the_economic_life_is_the_minimum_over_every_horizon(machine, tax, offset):
    study = machines([machine], {"tax_rate": tax, "tax_loss_offset": offset, "inflation": 0.04})
    each = [-compare(rbm.change(study, horizon=n)).results[0].eav for n in range(1, machine["horizon"] + 1)]
    (result,) = compare(study).results
    assert result.lowest_yearly_cost == pytest.approx(min(each)) == each[result.economic_life - 1]


@given(st.lists(MACHINE, min_size=2, max_size=3), st.sampled_from([0.03, 0.5]))
def test_inflating_amounts_and_the_rate_alike_changes_no_decision(drawn, f):
    today = rbm.analyze(machines(drawn, {"discount_rate": 0.08}))
    later = rbm.analyze(machines(drawn, {"discount_rate": 1.08 * (1 + f) - 1, "inflation": f}, f))
    for key in ("eav", "economic_life", "lowest_yearly_cost"):
        assert [r[key] for r in later["lcc"]] == pytest.approx([r[key] for r in today["lcc"]])
    assert [r["keep_years"] for r in later["replacement"]] == [r["keep_years"] for r in today["replacement"]]


OPTION = {"option": "A", "investment": 1, "horizon": 5}


@pytest.mark.parametrize(
    ("settings", "tables", "place"),
    [
        ({}, {"costs": [{"amount": 1, "first_year": 3, "last_year": 2}]}, ("costs", 0, "last_year")),
        ({}, {"resale": [{"option": "Z", "year": 1, "value": 1}]}, ("resale", 0, "option")),
        ({}, {"options": [OPTION | {"option": name, "owned": "yes"} for name in "AB"]}, ("options", 1, "owned")),
        ({"inflation": "-100%"}, {}, ("settings", None, "inflation")),
    ],
)
def test_bad_input_is_refused_by_cell(settings, tables, place):
    problems = attempt(settings, **{"options": [OPTION]} | tables)[1]
    assert [(p.table, p.row, p.column) for p in problems if not p.warning] == [place]


def test_a_machine_that_gains_value_is_questioned():
    old = {"option": "Old", "owned": "yes", "investment": 0, "salvage": 10_000, "horizon": 5}
    study = build(options=[old, {"option": "New", "investment": 9000, "horizon": 9}], costs=[{"amount": 10}])
    assert says(costs.headline(study, EN).text, "costs.gains_value", names="“Old”")
    assert says(" ".join(answers.plain(study, EN)), "costs.cut", name="“New”", amount="4,000 COP")  # 4/9
