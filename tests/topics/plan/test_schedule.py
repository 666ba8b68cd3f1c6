"""Dates, the record of work done, what the plan is worth, and the job sheets."""

from collections import Counter
from datetime import date, timedelta

import pytest

import rbm
from rbm.exporting.plan_exports import plan_csv, plan_ics
from rbm.exporting.workbook import study_workbook
from rbm.importing.formats.sheet import Source
from rbm.study.edits import renamed
from rbm.topics.plan import present as words
from rbm.topics.plan.analysis import log, worth
from rbm.topics.plan.analysis.schedule import dates_to_keep, monday, schedule
from rbm.topics.plan.analysis.tasks import tasks
from rbm.topics.plan.present.budget import sending
from rbm.topics.strategy.analysis import changes
from tests.importing.files import study_of
from tests.support import EN, ES, build, says
from tests.topics.strategy.studies import BEARING, WEARING, station

TODAY = date(2027, 1, 4)  # A Monday.


def dues(study, today=TODAY):
    return {entry.task.action.en: entry.due for entry in schedule(study, today).entries}


def entry(study, today=TODAY):
    return schedule(study, today).entries[0]


def done(study, day=TODAY):
    return log.with_done(study, entry(study).task, day, entry(study).due)


@pytest.mark.parametrize("start", [None, "2020-01-01", "2028-06-01"])
@pytest.mark.parametrize(
    ("cells", "due", "late"),
    [
        ({"last_done": "2026-11-30"}, date(2027, 2, 28), 0),
        ({"last_done": "2026-09-25"}, date(2026, 12, 25), 10),
        ({"last_done": "2026-12-01", "due": "2026-11-20"}, date(2027, 3, 1), 0),
        ({"last_done": "2026-12-01", "due": "2027-02-01"}, date(2027, 2, 1), 0),
        ({"due": "2027-01-03", "status": "existing"}, date(2027, 1, 3), 1),
    ],
)
def test_the_next_date_whatever_the_start(start, cells, due, late):
    found = entry(build({"plan_start": start}, actions=[{"action": "Oil", "every": "3 months", **cells}]))
    assert (found.due, found.days_overdue) == (due, late)


@pytest.mark.parametrize("cells", [{"action": "Rope", "kind": "replacement"}, {"action": "Cambiar el cable"}])
def test_a_replacement_asks_for_its_age(cells):
    study = build(actions=[{"every": "5 years", **cells}])
    assert (entry(study).due, entry(study).undated) == (None, "no_age")
    assert entry(done(study, date(2023, 3, 1))).due == date(2028, 3, 1)


def test_done_today_moves_a_task_on_and_keeps_the_record():
    study = build(actions=[{"action": "Oil", "every": "monthly", "due": "2026-12-01", "owner": "Ana"}])
    twice = done(done(study), date(2027, 2, 10))
    assert (entry(done(study)).due, entry(twice, today=date(2027, 2, 10)).due) == (date(2027, 2, 4), date(2027, 3, 10))
    record = twice.table("done_tasks")
    assert (record["done_on"], record["was_due"]) == (("2027-01-04", "2027-02-10"), ("2026-12-01", "2027-02-04"))
    assert study_of(Source("study.xlsx", study_workbook(twice, ES))) == twice


def test_a_proof_test_done_early_moves_on_and_follows_its_mode():
    study = build(
        modes=[{"code": "A"}],
        sif=[{"sif": "S", "code": "A", "due": "2027-02-01"}],
        sif_design=[{"sif": "S", "voting": "1oo1", "lambda_du": 1e-7, "proof_test_hours": 8760}],
    )
    assert entry(renamed(done(study), "modes", {"A": "B"})).due == date(2028, 1, 4)


def test_a_strategys_task_keeps_its_record_when_its_mode_is_reworded():
    study = station({"A": WEARING})
    study = log.with_done(study, entry(study).task, TODAY, language="es")
    assert (
        entry(study.replace({"modes": study.table("modes").with_cells(0, {"failure_mode": "Jams"})})).last_done == TODAY
    )


def test_like_tasks_on_two_machines_are_done_apart():
    rows = [{"action": "Oil", "every": "yearly", "equipment": name, "due": "2026-12-01"} for name in "AB"]
    assert [found.days_overdue for found in schedule(done(build(actions=rows)), TODAY).entries] == [0, 34]


def undated(count, **cells):
    return [{"action": f"Task {n}", "equipment": f"M{n}", "owner": "Ana", "hours": 4, **cells} for n in range(count)]


@pytest.mark.parametrize("start", [None, "2027-01-04"])
def test_undated_tasks_level_the_hours(start):
    found = schedule(build({"plan_start": start}, actions=undated(24, every="yearly")), TODAY)
    assert set(found.workload["Ana"].hours) <= {4, 8, 12}
    weeks = Counter(map(monday, dues(build({"plan_start": start}, actions=undated(12, every="4 weeks"))).values()))
    assert sorted(weeks.values()) == [3, 3, 3, 3]


def test_top_priority_comes_first_and_a_machine_is_visited_once():
    actions = undated(6, every="yearly", codes="A") + [
        {"action": f"{name} {n}", "equipment": name, "every": every, "owner": "Ana", "hours": 2}
        for name in ("Fan", "Lift")
        for n, every in enumerate(("3 months", "3 months", "6 months"))
    ]
    found = dues(station({"A": {}}, {"plan_start": "2027-01-04"}, actions=actions))
    assert all(TODAY <= found[f"Task {n}"] < TODAY + timedelta(28) for n in range(6))
    assert found["Fan 0"] == found["Fan 1"] != found["Lift 0"] == found["Lift 1"]
    assert found["Fan 2"].day == found["Fan 0"].day


def test_dates_stay_put():
    study, later = build(actions=undated(20, every="6 months")), TODAY + timedelta(40)
    first = dues(study)
    assert all(dues(study, later)[name] == day for name, day in first.items() if day >= later)
    kept = study.replace({"first_dates": dates_to_keep(study, TODAY)})
    edited = kept.replace({"actions": kept.table("actions").take(range(19, 4, -1))})
    assert dues(edited, later).items() <= first.items()
    assert len(schedule(kept, later).overdue) == sum(day < later for day in first.values()) > 0


def test_a_strategy_adds_its_task_with_its_reason():
    study = station({"A": BEARING | {"hours": 1.5, "owner": "Ana"}, "B": WEARING})
    check, replacement = rbm.analyze(study)["plan"]
    wanted = {"action": "Check the vibration", "equipment": "Pump A", "every": "3 weeks", "owner": "Ana"}
    assert check.items() >= wanted.items()
    assert (check["yearly_cost"], replacement["next_due"]) == (pytest.approx(50 * 365 / 21), None)
    assert says(words.tasks.why(study, EN, tasks(study)[0]), "strategy.say.against", failing="30,000 USD")
    assert b"Pump A" in plan_csv(study, EN, TODAY) and b"LOCATION:Pump A" in plan_ics(study, EN, TODAY)


def test_the_headline_gives_cost_hours_and_loss_avoided():
    study = station({"A": BEARING | {"hours": 2.1}}, actions=[{"action": "Sweep", "every": "yearly", "cost": 131}])
    headline = words.headline(study, EN, TODAY)
    assert [figure.value for figure in headline.figures[:3]] == ["1,000 USD", "36.5", "29,205 USD"]
    parts = f"{EN('plan.lacks.hours', count=1)} and {EN('plan.lacks.avoided', count=1)}"
    assert says(headline.text, "plan.lacking", count=2, parts=parts)
    bare = words.headline(build(actions=[{"action": "Sweep", "every": "yearly"}]), EN, TODAY)
    assert [figure.value for figure in bare.figures[:3]] == ["–"] * 3


@pytest.mark.parametrize(
    ("cells", "corrected"),
    [
        ({"every": "weekly"}, "3 weeks"),
        ({"every": "yearly", "due": "2027-11-01"}, "3 weeks"),
        ({"every": "yearly", "codes": "A; B"}, "3 weeks"),
        ({"every": "weekly", "codes": "A; B"}, "1 week"),  # B may need it weekly.
    ],
)
def test_a_strategy_corrects_the_existing_task(cells, corrected):
    study = station({"A": BEARING, "B": {}}, actions=[{"action": "Inspect the bearing", "codes": "A", **cells}])
    after = changes.with_changes(study, [(change, "Because") for change in changes.pending(study).values()], TODAY)
    assert (after.table("actions")["every"], changes.pending(after)) == ((corrected,), {})
    assert after == study or "Because" in words.tasks.why(after, EN, tasks(after)[0])
    assert entry(after).due < TODAY + timedelta(21)


def test_greasing_is_no_check_and_a_rare_safety_check_is_said():
    assert len(tasks(station({"A": BEARING}, actions=[{"action": "Grease", "codes": "A", "every": "weekly"}]))) == 2
    study = station({"A": BEARING | {"harm": "safety"}}, actions=[{"action": "Check", "codes": "A", "every": "yearly"}])
    assert says(words.headline(study, EN, TODAY).text, "plan.too_rare")


def test_cost_lines_replace_the_earlier_ones():
    options = [{"option": "Keep", "investment": 0, "horizon": 5}]
    rent = [{"option": "Keep", "name": "Rent", "amount": 7}]
    study = station({"A": BEARING, "B": {}}, {"charge_failure_losses": "yes"}, options=options, costs=rent)
    sent = worth.with_cost_lines(worth.with_cost_lines(study, "Keep", "es"), "Keep", "en").table("costs")
    assert (sent["amount"], sent["category"]) == ((7, 869.05, 30_795), (None, "maintenance", "failures"))
    assert says(sending(study, EN, "Keep")[1][0], "budget.send_twice")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("actions.csv", "action,codes,every,due\nOil the chain,A,monthly,2026-12-01\nWash,A,yearly,\n"),
        (
            "fmea.csv",
            "Code,Failure mode,Severity,Occurrence,Recommended action,Task interval\n"
            "A,Seizes,6,8,Oil the chain,monthly\n",
        ),
    ],
)
def test_an_upload_keeps_what_was_done(name, text):
    actions = [{"action": "Oil the chain", "codes": "A", "every": "monthly", "due": "2026-12-01"}]
    study = done(
        build(modes=[{"code": "A", "failure_mode": "Seizes"}], actions=actions, strategy=[{"code": "A", **BEARING}])
    )
    again = study_of(Source(name, text.encode()), base=study)
    assert (again.table("actions")["last_done"][0], dues(again)["Oil the chain"]) == ("2027-01-04", date(2027, 2, 4))
    assert all(again.table(kept) == study.table(kept) for kept in ("done_tasks", "strategy"))
