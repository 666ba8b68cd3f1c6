"""The life-cycle cost of studies: the hoist, hand calculations, properties and bad input."""

import json

import pytest

import rbm
from rbm.cli import main
from rbm.study.table import Table
from rbm.topics.costs import present as costs
from rbm.topics.costs.analysis import sensitivity
from rbm.topics.costs.analysis.lcc import compare, records
from rbm.topics.costs.analysis.options import failure_losses
from rbm.topics.costs.present import answers, listings, side_by_side, uncertainty
from rbm.topics.costs.tables.specs import UNCERTAIN
from tests.support import EN, ES, ROOT, assert_valid_chart, attempt, build, says

CERTAIN = [{"input": name, "low": 0, "high": 0} for name in UNCERTAIN]


def npvs(study):
    return [round(result.npv) for result in compare(study).results]


def only(settings=None, lines=(), **option):
    study = build(settings, options=[{"option": "A", "investment": 1000, "horizon": 4, **option}], costs=lines)
    return compare(study).results[0]


def test_hoist_to_the_peso(hoist):
    """Worked out apart from this code, from the thesis's stated inputs; it does not print its cash flows."""
    found = [
        (round(r["npv"]), [round(x, 4) for x in r["irr"]], round(r["eav"]), round(r["benefit_cost"], 3), r["best"])
        for r in records(hoist)
    ]
    assert found == [(216_395_075, [0.7561], 33_718_700, 1.275, True), (41_585_853, [0.1238], 6_479_911, 1.043, False)]
    assert [round(r["break_even_price"]) for r in records(hoist)] == [198_357, 280_467]
    assert [round(r.npv) for r in compare(hoist, "pessimistic").results] == [159_398_658, -15_410_563]
    assert npvs(rbm.change(hoist, rental_price=450_000)) == [535_740_892, 360_931_671]
    assert npvs(rbm.change(hoist, discount_rate="15%")) == [153_396_018, -26_076_505]


def test_hoist_against_the_thesis(hoist, published):
    printed, (a, b) = published["hoist"], compare(hoist).results
    assert a.yearly_cost == pytest.approx(printed["yearly_cost"], abs=0.5)
    assert a.yearly_margin == pytest.approx(printed["yearly_margin"], abs=0.5)
    assert {r.name: round(r.years.depreciation[1]) for r in (a, b)} == printed["yearly_depreciation"]
    assert round(b.years.investment[0]) == printed["landed_cost_B"]
    assert compare(hoist).winners == (printed["best_option"],)


def test_hoist_in_words(hoist):
    lead = EN("costs.worth_more", amount="174.8 M COP", other="“Import a new hoist (B)”", years=10)
    sentence = costs.headline(hoist, EN).sentence
    assert says(sentence, "costs.keep_on", keep="Keep the present hoist (A)", years=10, lead=lead)
    assert says(costs.headline(hoist, ES).sentence, "costs.worth_more", ES, amount="174,8 M COP")
    said = " ".join(answers.plain(hoist, EN))
    assert says(said, "costs.for_option", value="198,357 COP", name="“Keep the present hoist (A)”")
    assert says(said, "costs.zero_margin", prices="345,113 COP")
    assert says(said, "costs.must_avoid", name="“Import a new hoist (B)”", amount="41.9 M COP")


def test_the_command_line_sets_what_the_slider_does(capsys):
    assert main(["analyze", str(ROOT / "sample_data" / "hoist"), "--set", "rental_price=450000", "--json"]) == 0
    assert [round(r["npv"]) for r in json.loads(capsys.readouterr().out)["lcc"]] == [535_740_892, 360_931_671]


def test_a_small_study_by_hand():
    settings = {"rental_price": 10, "rental_days": 60, "tax_rate": "50%", "discount_rate": 0}
    lines = [{"amount": 100}, {"amount": 50, "every_years": 2, "growth_optimistic": "100%"}]
    result = only(settings, [*lines, {"amount": 75, "recharged": "yes"}], life=8, salvage=200)
    # Costs 100, 200, 100, 500; depreciation 100 a year; sold for 200 at a book value of 600.
    assert result.years.tax.tolist() == [0, 200, 150, 200, -200]
    assert result.years.net.tolist() == [-1000, 300, 250, 300, 500]
    assert (result.npv, result.eav, result.lcc, result.payback) == (350, 87.5, 1700, 3.3)
    assert (result.yearly_cost, result.benefit_cost) == (200, pytest.approx(2600 / 2250))
    without_offset = only({**settings, "tax_loss_offset": "no"}, lines, life=8, salvage=200)
    assert without_offset.years.tax.tolist() == [0, 200, 150, 200, 0]


@pytest.mark.parametrize(
    ("option", "expected"),
    [
        ({"life": 5, "years_depreciated": 3, "purchase_cost": 2000}, [400, 400, 0, 0]),
        ({"life": 4, "depreciation": "saldo decreciente", "salvage": 200}, [500, 250, 50, 0]),
        ({"depreciation": "units", "units_per_year": 400, "lifetime_units": 1000}, [400, 400, 200, 0]),
        ({}, [0, 0, 0, 0]),
    ],
)
def test_depreciation(option, expected):
    assert only(**option).years.depreciation[1:].tolist() == pytest.approx(expected)


def test_calculators_add_lines_and_the_exchange_rate_moves_the_investment(hoist):
    study = build(
        options=[{"option": name, "investment": 0, "horizon": 1} for name in "AB"],
        energy_costs=[{"option": "A", "kw": 33, "hours_per_day": 35 / 6, "days_per_month": 26, "tariff": 860.33}],
        labour_costs=[{"option": "B", "people": 2, "hours": 100, "rate": 15_000}],
    )
    assert [round(result.yearly_cost) for result in compare(study).results] == [51_671_420, 3_000_000]
    dearer = compare(rbm.change(hoist, exchange_rate=5000)).results[1]
    assert dearer.years.investment[0] == pytest.approx(59_388 * 5000)
    assert dearer.years.depreciation[1] == pytest.approx((59_388 * 5000 - 50e6) / 10)


def test_without_revenue_the_cheapest_per_year_wins():
    study = build(
        {"discount_rate": 0},
        options=[
            {"option": "A", "investment": 300, "horizon": 2},
            {"option": "B", "investment": 500, "horizon": 5, "salvage": 50},
        ],
    )
    assert [(r["eav"], r["irr"], r["break_even_price"], r["best"]) for r in records(study)] == [
        (-150, [], None, False),
        (-90, [], None, True),
    ]
    action, lead = EN("costs.choose", name="“B”"), EN("costs.cheapest", amount="60 COP", other="“A”")
    assert costs.headline(study, EN).sentence == EN("costs.chosen", action=action, lead=lead)
    assert "payback" not in side_by_side.lines(study, EN)


def test_several_irrs_and_none_are_said_in_words():
    study = build(
        {"rental_price": 230, "rental_days": 1},
        options=[
            {"option": "A", "investment": 100, "horizon": 2, "salvage": -362},
            {"option": "B", "investment": 0, "horizon": 2},
        ],
    )
    assert [answers.irr_text(r.irr, EN) for r in compare(study).results] == ["10.00%; 20.00%", EN("costs.no_irr")]
    said = " ".join(answers.plain(study, EN))
    assert EN("costs.several_irr", names="“A”", figure=EN("costs.figure.npv")) in said
    assert EN("costs.without_irr", names="“B”", figure=EN("costs.figure.npv")) in said


def test_a_blank_pessimistic_growth_repeats_the_optimistic():
    result = only({"scenario": "pesimista"}, [{"amount": 100, "growth_optimistic": "10%"}], horizon=2)
    assert result.years.costs.tolist() == pytest.approx([0, 100, 110])


def test_failure_losses_are_charged_only_when_asked(hoist):
    # MF107 has two failures in two years, at the middle of financial band 9; MF194 a made-up 0.2 a year at 40 M.
    yearly = 7500e6 + 8e6
    found = failure_losses(hoist)
    assert (found.yearly, found.counted, len(found.without_rate), found.without_loss) == (yearly, 2, 24, ())
    halved = hoist.replace({"options": hoist.table("options").with_cells(1, {"failure_factor": 0.5})})
    charged = rbm.change(halved, charge_failure_losses="yes")
    drops = [
        before.eav - after.eav for before, after in zip(compare(halved).results, compare(charged).results, strict=True)
    ]
    assert drops == pytest.approx([0.65 * yearly, 0.325 * yearly])
    assert says(costs.headline(charged, EN).cautions[0], "costs.without_rate", count=24)


def test_the_year_by_year_table_adds_up(hoist):
    listing = listings.every_line(hoist, EN, "B")
    labels = listing.fields[0].values
    assert {"Operator", EN("costs.recharged_line", name="Electricity"), EN("costs.row.depreciation")} <= set(labels)
    net = labels.index(EN("costs.row.net"))
    assert [sum(f.values[:net]) for f in listing.fields[1:]] == pytest.approx(
        [f.values[net] for f in listing.fields[1:]]
    )


def test_the_map_agrees_with_single_evaluations():
    study = build(
        {"rental_price": 10, "rental_days": 100},
        options=[{"option": "A", "investment": 500, "horizon": 4}, {"option": "B", "investment": 2500, "horizon": 10}],
        costs=[{"option": "A", "amount": 300}],
    )
    grid = sensitivity.winner_map(study, 8, 6)
    assert set(grid.best.ravel().tolist()) == {-1, 0, 1}
    for column in range(8):
        for row in range(6):
            point = {
                "rental_price": grid.prices[column : column + 2].mean(),
                "discount_rate": grid.rates[row : row + 2].mean(),
            }
            best = compare(study.replace(settings=point)).ranked[0]
            assert grid.best[column, row] == ("AB".index(best.name) if best.npv >= 0 else -1)


def test_the_tornado_agrees_with_single_evaluations(hoist):
    swings = {swing.input: swing for swing in sensitivity.tornado(hoist, "B").swings}
    assert (round(swings["gloom"].low), round(swings["gloom"].high)) == (41_585_853, -15_410_563)
    for name, raised in (
        ("rental_price", 330_000),
        ("discount_rate", 0.099),
        ("exchange_rate", 4510),
        ("tax_rate", 0.385),
    ):
        assert round(swings[name].high) == npvs(rbm.change(hoist, **{name: raised}))[1]
    assert "rental_price" not in [swing.input for swing in sensitivity.tornado(hoist).swings]  # Both options earn it.


def test_simulated_chances_match_those_worked_by_hand():
    """Revenue is even on 50…150 against A's 75; B's investment is even on 40…120 and beats A's in 35 of 80."""
    study = build(
        {"rental_price": 100, "rental_days": 1, "discount_rate": 0},
        options=[{"option": "A", "investment": 0, "horizon": 1}, {"option": "B", "investment": 80, "horizon": 1}],
        costs=[{"option": "A", "amount": 75}],
        cost_ranges=[{"input": name, "low": "-50%", "high": "50%"} for name in ("rental_price", "investment")],
    )
    a, b = sensitivity.simulate(study)
    assert (a.loses, b.best, a.best + b.best) == pytest.approx((0.25, 35 / 80, 1), abs=0.015)
    assert_valid_chart(uncertainty.spread(study, EN))


def test_the_simulation_is_seeded_and_spans_the_two_scenarios(hoist):
    certain = hoist.replace({"cost_ranges": Table.from_rows(CERTAIN)})
    drawn = sensitivity.simulate(certain)[1].percentiles
    assert (round(drawn[0]), round(drawn[-1])) == (-15_410_563, 41_585_853)
    again = sensitivity.simulate(rbm.Study(certain.tables, certain.settings))[1].percentiles
    assert drawn.tolist() == again.tolist()
    assert drawn.tolist() != sensitivity.simulate(rbm.change(certain, simulation_seed=2))[1].percentiles.tolist()


OPTION = {"option": "A", "investment": 1, "horizon": 5}


@pytest.mark.parametrize(
    ("given", "key", "column", "warning"),
    [
        ({"settings": {"discount_rate": 9}}, "bare_rate", "discount_rate", False),
        ({"settings": {"discount_rate": "-100%"}}, "not_above", "discount_rate", False),
        ({"settings": {"discount_rate": "-99%", "horizon": 100}}, "rate_too_low", "discount_rate", False),
        ({"options": [{**OPTION, "life": -1}]}, "not_above", "life", False),
        ({"options": [{**OPTION, "horizon": None}]}, "horizon_needed", "horizon", False),
        (
            {"options": [{**OPTION, "depreciation": "units", "units_per_year": 1}]},
            "units_needed",
            "lifetime_units",
            False,
        ),
        ({"costs": [{"option": "Z", "amount": 1}]}, "unknown_reference", "option", False),
        ({"cost_ranges": [{"input": "costs", "low": "5%", "high": 0}]}, "range_order", "high", False),
        ({"options": [{**OPTION, "horizon": None, "life": 7}]}, "horizon_from_life", "horizon", True),
        ({"options": [{**OPTION, "investment": None}]}, "investment_blank", "investment", True),
        ({"settings": {"tax_rate": "30%"}}, "life_blank", "life", True),
        ({"settings": {"rental_price": 5}}, "revenue_incomplete", "rental_days", True),
        ({"options": [], "costs": [{"amount": 1}]}, "costs_without_options", None, True),
        (
            {"options": [{**OPTION, "investment": None}], "landed_costs": [{"option": "A", "goods": 5}]},
            "exchange_rate_needed",
            "exchange_rate",
            False,
        ),
        (
            {"settings": {"exchange_rate": 2}, "landed_costs": [{"option": "A", "goods": 5}]},
            "landed_unused",
            "investment",
            True,
        ),
    ],
)
def test_bad_or_missing_input_is_named(given, key, column, warning):
    _, problems = attempt(**{"options": [OPTION], **given})
    assert [(p.key, p.column, p.warning) for p in problems] == [(key, column, warning)]
