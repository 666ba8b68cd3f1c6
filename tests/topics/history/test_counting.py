"""Logs that are easily miscounted. The files are made up, and the right values were worked out apart from RBM."""

import pytest

import rbm
from rbm.importing import Source
from rbm.study import edits
from rbm.topics.costs.analysis import upkeep
from rbm.topics.costs.present import verdict
from rbm.topics.fleet.edits import with_machine
from rbm.topics.history.analysis import by_mode, cleaning, figures, lives, rate_pairs, reliability, suggesting
from tests.importing.files import reading, study_of
from tests.support import EN, ROOT, build, says

FOLDER = ROOT / "tests" / "data" / "record"


def files(name):
    path = FOLDER / name
    return [Source(one.name, one.read_bytes()) for one in (sorted(path.iterdir()) if path.is_dir() else [path])]


def load(name):
    return study_of(*files(name))


def machines(study):
    return {one.asset: one for one in reliability.assets(study)}


def strategy(study):
    (found,) = rbm.analyze(study)["strategies"]
    return found


def test_machines_that_never_failed_count():
    (mode,) = rbm.analyze(load("pumps-that-never-failed"))["ranking"]
    assert (mode["failures_per_year"], mode["machines"]) == (pytest.approx(4 / (20 * 5), rel=2e-3), 1)


def test_checking_a_seal_does_not_renew_it():
    study = load("oil-change-renews-seal")
    assert lives.fits(study)["M1"].shape == pytest.approx(3.15, abs=0.01) and not lives.planned_renewals(study, "M1")
    assert strategy(study)["best_interval_days"] == pytest.approx(225, rel=0.02)


def test_follow_ups_are_named_and_the_wear_shows_once_they_are_merged():
    study = load("follow-ups-hide-wear")
    fit = lives.fits(study)["M1"]
    assert (fit.verdict, fit.why) == ("cannot_tell", "follow_ups") and strategy(study)["policy"] == "undecided"
    merged = study.replace(settings={"repeat_days": max(days for _, days in fit.soon_after)})
    assert lives.fits(merged)["M1"].shape == pytest.approx(3.15, abs=0.01)


def test_defects_caught_in_time_price_the_planned_repair_and_leave_the_loss():
    study = load("caught-in-time").replace(settings={"downtime_cost": 500})
    assert (figures.losses(study), figures.planned_pairs(study)["F1"].recorded) == ({"F1": 60_000}, 800)
    assert strategy(study)["policy"] == "on-condition"


def test_an_open_orders_zeros_are_unknown():
    study = load("open-orders").replace(settings={"downtime_cost": 1000})
    assert figures.loss_pairs(study)["M1"].recorded == 5000


def test_orders_that_lie_ahead_do_not_stretch_the_record():
    (press,) = reliability.assets(load("future-orders"))
    assert (press.mtbf_days, press.trend) == (pytest.approx(60, rel=0.03), "none")


def test_a_machine_whose_orders_begin_late_is_asked_about():
    study = load("installed-midway")
    ((place, day),) = cleaning.late_starts(study).items()
    name = cleaning.log(study).assets[place]
    assert (machines(study)[name].trend, machines(study)[name].lately) == ("too-few", 0)
    told = with_machine(study, name, {"in_service_from": day.isoformat()})
    assert (machines(told)[name].mtbf_days, machines(told)[name].trend) == (pytest.approx(30, rel=0.06), "none")
    assert not cleaning.late_starts(told)


def test_the_typed_maintenance_or_the_recorded_counts_and_never_both():
    study = load("cost-line-doubles")
    (pair,) = upkeep.pairs(study).values()
    typed, recorded = (rbm.analyze(one)["lcc"][0] for one in (study, figures.swapped(study, pair)))
    assert (pair.subject, pair.typed, pair.counts) == ("Old press", 6000, "typed")
    assert -typed["eav"] == pytest.approx(7560, abs=1)
    assert typed["eav"] - recorded["eav"] == pytest.approx(pair.recorded - 6000)
    assert pair.recorded == pytest.approx(18 * 1000 / 3)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("together", [True, False])
@pytest.mark.parametrize(("name", "count", "cost"), [("older-export", 3, 6200), ("leading-zeros", 6, 6000)])
def test_exports_that_overlap_give_the_same_in_any_order(name, count, cost, together, order):
    first, second = files(name)[::order]
    (machine,) = reliability.assets(study_of(first, second) if together else study_of(second, base=study_of(first)))
    assert (machine.failures, machine.cost) == (count, cost)


def test_another_currency_waits_for_its_rate():
    read = reading(*files("two-currencies"))
    assert "no_exchange_rate" in [problem.key for problem in read.problems]
    assert reliability.assets(read.study)[0].cost == 3000
    told = edits.with_row(read.study, "exchange_rates", {"currency": "COP"}, {"per_unit": 4100.0})
    assert reliability.assets(told)[0].cost == 6000


def test_stops_of_one_day_are_apart_and_those_that_overlap_are_one():
    filler = machines(load("three-stops-one-day.xlsx"))["Filler"]
    assert (filler.failures, filler.downtime_hours) == (5, 15)
    study = load("overlapping-stops.csv")
    assert (machines(study)["Kiln"].failures, machines(study)["Kiln"].downtime_hours) == (1, 96)
    assert reliability.worst(study).assets[0].asset == "Mill"


def test_a_placeholder_is_no_machine():
    found = machines(load("placeholder-is-a-machine.csv"))
    assert (found.keys(), found[None].orders) == ({None, "Lathe"}, 4)


@pytest.mark.parametrize(("name", "count"), [("sap-canc.csv", 12), ("sap-neje.csv", 6), ("failure-finding.csv", 4)])
def test_statuses_and_types_are_read_as_a_whole(name, count):
    assert sum(one.failures for one in reliability.assets(load(name))) == count


def hoists(brakes, **mode):
    """Ten hoists for three years."""
    orders = [{"asset": f"H-{n}", "date": f"2025-0{n + 1}-01", "description": "Brake slips"} for n in range(brakes)]
    return build(
        {"observed_from": "2023-01-01", "observed_to": "2025-12-31"},
        machines=[{"machine": f"H-{n}", "family": "Hoists"} for n in range(10)] + [{"machine": "Crane"}],
        modes=[{"code": "B", "family": "hoist", "item": "Brake", "severity": 5, "keywords": "brake", **mode}],
        work_orders=[*orders, {"asset": "Crane", "date": "2024-01-01", "description": "Brake slips"}],
    )


def rate(study):
    return rbm.analyze(study)["ranking"][0]["failures_per_year"]


def test_a_guess_follows_the_orders_and_one_click_brings_it_back():
    """(0.5 + k) / (0.5 / 0.05 + 30). The crane is of another family."""
    assert [rate(hoists(k, failures_per_year=0.05)) for k in (0, 3)] == pytest.approx([0.0125, 3.5 / 40])
    study = hoists(3, failures_per_year=0.05)
    typed = figures.swapped(study, rate_pairs(study)["B"])
    assert (rate(typed), rate(figures.swapped(typed, rate_pairs(typed)["B"]))) == (0.05, rate(study))


def test_a_mode_with_a_rate_needs_no_frequency():
    (mode,) = rbm.analyze(hoists(3))["ranking"]
    assert (mode["failures_per_year"], mode["machines"]) == (pytest.approx(0.1), 10) and mode["npr"] > 0


def test_figures_that_an_earlier_release_took_stand():
    study = edits.with_cells(hoists(3), "history", None, {"code": "B", "failures": 4, "years": 2.0})
    assert (rate(study), rate_pairs(study)["B"].recorded) == (2, pytest.approx(0.1))


def test_a_mode_with_no_family_is_counted_over_every_machine():
    record = by_mode.mode_records(hoists(3, family=None))["B"]
    assert (record.failures, record.machines, record.all) == (4, 11, True)


def test_no_mode_is_offered_that_exists():
    study = hoists(6, keywords=None, failure_mode="Slips")
    assert [offer.code for offer in suggesting.suggestions(study)] == ["B"] and not suggesting.commonest(study)


def test_a_record_that_would_turn_the_advice_is_said():
    study = load("cost-line-doubles")
    orders = study.table("work_orders")
    dearer = study.replace({"work_orders": orders.with_columns({"cost": [3 * cost for cost in orders["cost"]]})})
    assert [says(verdict.headline(one, EN).text, "costs.record_turns") for one in (study, dearer)] == [False, True]
