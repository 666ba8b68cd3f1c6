"""From made-up orders to failures, rates, lives and the other topics' inputs. Expected values are worked by hand."""

import json
import re
from datetime import date, timedelta

import pytest

import rbm
from rbm.examples import example
from rbm.store import form
from rbm.store.anonymous import anonymised, without_working_tables
from rbm.study import edits
from rbm.topics.assets.analysis import recorded
from rbm.topics.history import present as history
from rbm.topics.history.analysis import (
    by_mode,
    cleaning,
    failures,
    figures,
    lives,
    matching,
    rates,
    reliability,
    suggesting,
)
from tests.support import EN, ES, assert_valid_chart, attempt, build, open_page, open_tab, says, words

YEAR = {"observed_from": "2025-01-01", "observed_to": "2026-01-01"}


def order(date, asset="P1", type="Corrective", **more):
    return {"date": date, "asset": asset, "type": type, **more}


def on(day, *more, **cells):
    return order(str(cleaning.as_date(cleaning.as_day("2025-01-01") + day)), *more, **cells)


def counts(study):
    return {fate: len(rows) for fate, rows in failures.fates(study).items() if len(rows)}


def test_cleaning_and_the_figures_of_an_asset():
    rows = [
        order("2025-02-01 08:00", downtime_hours=4, repair_hours=2, cost=100),
        order("2025-02-01 10:00", downtime_hours=4, repair_hours=1, cost=-20),
        order("2025-06-01", downtime_hours=10, cost=50),
        order("2025-07-01", type="Preventive", cost=30, downtime_hours=99),
        order("2025-08-01", status="REL DLFL NMAT", cost=999),
        order("2025-09-02", finished="2025-09-01", cost=999),
        order("2024-09-02", cost=999),
        order(None),
        order("2025-03-01", "P2", "Preventive"),
    ]
    study = build(YEAR, work_orders=rows)
    aside = dict.fromkeys(("no_date", "finish_before_start", "cancelled", "outside"), 1)
    assert counts(study) == {**aside, "planned": 2, "merged": 1, "failure": 2}
    first, second = rbm.analyze(study)["reliability"]
    bounds = {"mtbf_low_days": pytest.approx(730 / 12.592, 1e-3), "mtbf_high_days": pytest.approx(730 / 0.7107, 1e-3)}
    figures = {"orders": 4, "cost": 160, "corrective_orders": 3, "failures": 2, "mtbf_days": 182.5, "mttr_hours": 3}
    assert first == {"asset": "P1", **figures, **bounds, "downtime_hours": 16, "trend": "too-few"}
    assert (second["failures"], second["mtbf_days"], second["mtbf_high_days"]) == (0, None, None)
    assert reliability.assets(study)[0].availability == pytest.approx(1 - 16 / 8760)


def test_a_sites_codes_are_never_guessed():
    rows = [on(1, type="PM01", cost=5), on(9, type="PM02", cost=7)]
    study, problems = attempt(work_orders=rows)
    assert [p.details["types"] for p in problems] == ["PM01 (1), PM02 (1)"]
    assert {k: v for k, v in reliability.records(study)[0].items() if v} == {"asset": "P1", "orders": 2, "cost": 12}
    told, problems = attempt({"corrective_types": "pm01; Z2"}, work_orders=rows)
    assert (reliability.records(told)[0]["failures"], problems) == (1, [])
    later, problems = attempt(
        {"corrective_types": "PM01", "other_types": "PM02"}, work_orders=[*rows, on(3, type="Z9")]
    )
    assert "Z9" in history.headline(later, EN).cautions[0] and problems[0].details["types"] == "Z9 (1)"


def test_the_window_sub_orders_levels_and_service_dates():
    rows = [on(0, order="A"), on(2), on(4), on(40, None, None, parent="A"), on(50, None), on(50, None)]
    assert counts(build(work_orders=rows)) == {"merged": 1, "failure": 5}
    assert counts(build({"repeat_days": 3}, work_orders=rows)) == {"merged": 2, "failure": 4}
    nested = [on(0, "PL-A-P1"), on(9, "PL-A-P1-MOT")]
    said = history.headline(build(work_orders=nested), EN).text
    assert says(said, "history.caution.nested", inner="PL-A-P1-MOT", outer="PL-A-P1")
    assert [a.failures for a in reliability.assets(build({"location_depth": 3}, work_orders=nested))] == [2]
    young = build(YEAR, work_orders=[on(300)], machines=[{"machine": "p1", "in_service_from": "2025-10-01"}])
    assert reliability.assets(young)[0].mtbf_days == 92


def test_open_to_close_time_is_not_downtime_and_a_blank_finish_is_not_zero():
    rows = [order("2025-01-01 08:00", finished="2025-01-01 12:00"), order("2025-02-01 08:00")]
    (asset,) = reliability.assets(build(work_orders=rows))
    assert (asset.mttr_hours, asset.downtime_hours, asset.availability) == (4, None, None)


def test_the_answer_names_the_few_that_cause_most():
    rows = [on(n, f"M{n}", downtime_hours=hours) for n, hours in enumerate([40, 21, 13, 13, 7, 6])]
    said = history.headline(build(work_orders=rows), EN).sentence
    worst = EN(
        "history.worst", count=2, total=6, share=0.61, measure=EN("history.of.downtime_hours"), names="M0 and M1"
    )
    assert said.startswith(f"{worst} {EN('history.no_trends')}")


MODES = [
    {"code": "S", "equipment": "Pump", "item": "Seal", "failure_mode": "Leaks", "failures_per_year": 0.01},
    {"code": "B", "equipment": "Pump", "item": "Bearing", "failure_mode": "Seizes"},
]


def pumps():
    rows = [on(day, "Pump 1", description="Seals leaking", cost=100, downtime_hours=2) for day in (10, 110, 230)]
    rows += [on(300, "Pump 1", "Preventive", description="Replace seal"), on(5, "Pump 2", "Preventive")]
    rows += [on(310, "Pump 1", "Preventive", description="Inspect seal"), on(20, "Pump 2", code="b")]
    rows += [on(day, "Fan", description="Seal and belt broken") for day in (1, 2, 3)]
    return build({**YEAR, "currency": "USD"}, modes=MODES, work_orders=rows)


def test_keywords_are_suggested_confirmed_and_give_rates_losses_and_lives():
    study = pumps()
    assert [(o.code, o.keyword, o.orders) for o in suggesting.suggestions(study)] == [("S", "seal", 3)]
    assert list(by_mode.mode_records(study)) == ["B"]
    study = suggesting.with_keywords(study, suggesting.suggestions(study))
    assert by_mode.mode_records(study)["S"] == ("S", 3, 3, 2, 2, False, 100, 2, None)
    assert len(matching.unmatched(study)) == 3
    part = lives.fits(study)["S"].lives
    assert (part.age.tolist(), part.failed.tolist()) == ([100, 120, 70, 65], [True, True, False, False])
    assert rates(study)["S"] == ("combined", 3.5 / 2)  # The record refutes the 0.01 that was typed.
    study = study.replace(settings={"downtime_cost": 50})
    assert rates(study)["B"] == ("history", 0.5)
    assert figures.losses(study) == {"S": 100 + 2 * 50} and not study.has("consequences")
    (offer,) = suggesting.commonest(study)
    assert (offer.orders, offer.equipment) == (3, "Fan")
    assert len(matching.unmatched(suggesting.with_new_mode(study, offer))) == 0


def test_the_repair_alone_never_lowers_a_loss():
    assert {pair.counts for pair in figures.loss_pairs(example("station")).values()} == {"typed"}


@pytest.mark.parametrize("model", ["ctr", "mcr", "flowchart", "ahp", "airport"])
def test_every_model_takes_its_measured_values(model):
    study = edits.with_cells(pumps(), f"assets_{model}", None, {"asset": "pump 1"})
    row = recorded.cells(study, model)["pump 1"]
    expected = {
        "ctr": {"FF": 3, "CM": 100},
        "mcr": {"FF": 3},
        "flowchart": {"F": 2920, "M": 120},
        "ahp": {"frequency": 3},
        "airport": {"frequency": 3, "repair_time": 2, "repair_cost": 100},
    }[model]
    assert {name: row[f"{name}_measured"] for name in expected} == expected


def test_figures_by_year_add_up_and_part_years_say_so():
    rows = [order("2023-11-01", cost=100), order("2024-06-01", type="Preventive", cost=30), order("2025-01-31", cost=7)]
    study = build(work_orders=rows)
    assert reliability.yearly_costs(study, 0) == [(2023, 61, 100, 0), (2024, 366, 0, 30), (2025, 31, 7, 0)]
    assert reliability.yearly_cost(reliability.assets(study)[0]) == pytest.approx(137 * 365 / 457)


def test_lives_with_bad_rows_and_failed_fits_beside_a_good_one():
    rows = [{"code": "S", "age": age, "failed": "yes"} for age in (10, 20, 30, 40, 50, -5)]
    rows += [{"code": "B", "age": age, "failed": age == 900} for age in (900, 410, 520)]
    study, problems = attempt(modes=MODES, lives=rows)
    assert [(p.key, p.row, p.warning) for p in problems] == [("life_not_positive", 5, True)]
    seal, bearing = lives.records(study)
    expected = pytest.approx([2.2938, 33.9429, 1.14204, 3.95207], rel=1e-4)
    assert [seal[key] for key in ("shape", "scale", "shape_low", "shape_high")] == expected
    assert (bearing["shape"], bearing["wears_out"], bearing["reason"]) == (None, False, "all_last")


def test_a_worn_parts_life_reaches_the_strategy_in_its_unit():
    rows = [{"code": "B", "age": age} for age in (90, 95, 100, 100, 105, 110)]
    answers = {"code": "B", "hidden": "no", "harm": "production", "gives_warning": "no", "planned_cost": 10}
    study = build(modes=MODES, lives=rows, strategy=[answers], consequences=[{"code": "B", "loss": 1000}])
    assert figures.life_counts(study) == {}
    study = study.replace(settings={"age_unit": "weeks"})
    (chosen,) = rbm.analyze(study)["strategies"]
    assert chosen["policy"] == "replace-at-age" and 350 < chosen["interval_days"] < 630


def test_a_worsening_machines_gaps_get_no_weibull():
    rows = [on(int(1000 * (n / 30) ** (1 / 3)), code="B") for n in range(1, 31)]
    fit = lives.fits(build({"observed_from": "2025-01-01"}, modes=MODES, work_orders=rows))["B"]
    assert (fit.why, fit.shape) == ("trend", None)


@pytest.mark.parametrize("share", [without_working_tables, anonymised])
def test_a_link_has_the_results_and_none_of_the_text(share):
    twins = build(work_orders=[on(1, order="A", description=text, cost=5) for text in ("Seals leaking", "Again")])
    for study in (example("station"), suggesting.with_keywords(pumps(), suggesting.suggestions(pumps())), twins):
        shared = share(study)
        assert "leaking" not in form.dumps(form.to_document(shared))
        assert reliability.records(shared) == reliability.records(study)
        assert (lives.records(shared), by_mode.mode_records(shared)) == (
            lives.records(study),
            by_mode.mode_records(study),
        )


def test_what_would_flatter_the_record_is_not_taken_at_its_word():
    study = build(work_orders=[on(1, downtime_hours=0), order("2190-01-01", type="Preventive", status="Closed")])
    assert reliability.assets(study)[0].availability is None
    assert says(history.headline(study, EN).text, "history.caution.future", day="1 Jan 2190")


@pytest.mark.slow
@pytest.mark.parametrize(
    "rows",
    [
        [on(1)],
        [order(None)],
        [on(1, status="Cancelled")],
        [on(1, None), on(9, None)],
        [on(1, None, cost=-5), on(9, cost=-1)],
        [on(1, type="Z2"), on(2, "P2", "Z3")],
        [on(1, type="Preventive"), on(400, type="Preventive")],
        [on(1, code="B", repair_hours=1), on(1, "P2", code="B", repair_hours=1)],
    ],
)
def test_thin_logs_show_every_tab(rows):
    t = ES if len(rows) > 1 else EN
    study = build(modes=MODES, work_orders=rows)
    json.dumps(rbm.analyze(study), allow_nan=False)
    for chart in history.section(study, t).charts:
        assert_valid_chart(chart)
    app = open_page("machines", study, t.code)
    for label in [t(f"machines.tab.{name}") for name in ("machines", "history", "assets", "records")]:
        assert not re.search(r"\bnan\b|\bNone\b|[{}]", words(open_tab(app, label)))


def test_a_steep_rise_is_said_and_leads_to_the_machines_own_mode():
    """One failure early on, then 30 in the last half year: the long gap hides the rise from Lewis and Robinson."""
    days = [5, *range(920, 1100, 6)]
    orders = [("Mixer", day) for day in days] + [(f"Pump {n}", day) for n in range(9) for day in range(n, 1100, 150)]
    start = date(2023, 1, 1)
    rows = [
        {"asset": a, "date": str(start + timedelta(d)), "type": "corrective", "description": "No arranca"}
        for a, d in orders
    ]
    study = build(work_orders=rows)
    mixer = reliability.assets(study)[0]
    assert (mixer.trend, mixer.lately, mixer.expected) == ("none", 30, None)
    assert says(history.headline(study, EN).sentence, "history.steep", count=1, names="Mixer")
    (offer,) = suggesting.commonest(study, mixer.place)
    study = suggesting.with_new_mode(study, offer)
    assert [(m["equipment"], m["failure_mode"]) for m in study.table("modes").rows] == [("Mixer", "No arranca")]
    assert (by_mode.of_asset(study, mixer.place), suggesting.commonest(study, mixer.place)) == ({"H01": 31}, [])
