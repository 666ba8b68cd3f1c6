"""Families, meters and the list of machines. Expected values are worked by hand."""

from datetime import date, timedelta

import pytest

import rbm
from rbm import examples
from rbm.exporting.workbook import study_workbook
from rbm.importing import Source
from rbm.study import edits, size
from rbm.study.checks import check
from rbm.study.problems import Invalid, errors
from rbm.study.schema import TABLES
from rbm.study.table import Table
from rbm.topics import menu
from rbm.topics.actions.edits import with_reading_today
from rbm.topics.actions.lookups.machines import dials
from rbm.topics.fleet.edits import with_machine, with_merged, with_meter_changed
from rbm.topics.fleet.lookups import fleet
from rbm.topics.history.analysis import reliability
from rbm.topics.history.analysis.matching import without_text
from rbm.topics.machines.analysis import differing, news, proposals
from rbm.topics.machines.analysis.rows import rows
from rbm.topics.machines.present import news as worded
from rbm.topics.plan.analysis import log
from rbm.topics.plan.analysis.schedule import schedule
from rbm.topics.plan.analysis.tasks import tasks
from tests.importing.files import study_of, typed
from tests.support import EN, ES, ROOT, attempt, build, says

TODAY = date(2026, 12, 2)  # A Wednesday.
OIL = {"action": "Change the oil", "equipment": "G1", "every": "500 hours or 6 months", "last_done": "2026-10-01"}
READ = [("06-01", 4210), ("08-03", 4630), ("07-01", 4400), ("09-01", 48_200), ("10-15", 205), ("12-01", 560)]
READINGS = [{"machine": "G1", "date": f"2026-{day}", "hours": hours} for day, hours in READ]
HOISTS = [{"machine": f"H-{n}", "family": "Hoists", "hours_per_year": 730 * n} for n in (1, 2, 3)]
GREASE = {"action": "Grease", "family": "hoist", "every": "monthly", "cost": 10, "status": "existing"}
BRAKE = {"code": "B", "equipment": "Hoist", "item": "Brake", "failure_mode": "Slips", "severity": 6, "frequency": 8}
ANSWERS = {"code": "B", "hidden": "no", "harm": "production", "warning_time": "8 weeks", "wears_out": "no"}


def jobs(study):
    return {(entry.equipment, entry.task.action.en): entry for entry in schedule(study, TODAY).entries}


def checked(**more):
    return build(
        machines=HOISTS,
        modes=[BRAKE | {"failures_per_year": 0.2, "keywords": "brake"}],
        strategy=[ANSWERS | {"check_cost": 40, "planned_cost": 500}],
        consequences=[{"code": "B", "loss": 20_000}],
        **more,
    )


def test_a_slipped_digit_and_a_changed_meter():
    """4,925 + 560 = 5,485 hours; (5,485 − 4,630) / 120 a day; done at 5,034.33, so due at 609.33 on the new dial."""
    change = {"machine": "G1", "date": "2026-09-15", "hours": 4925, "restarts_at": 0}
    study, problems = attempt(actions=[OIL], readings=[*READINGS, change])
    assert [(p.key, p.table, p.row, p.value) for p in problems] == [("reading_aside", "readings", 3, 48_200)]
    results = rbm.analyze(study)
    (job,), (machine,) = results["plan"], results["machines"]
    assert (job["next_due"], job["due_by"], job["due_hours"]) == ("2026-12-07", "meter", pytest.approx(609.333, 1e-5))
    assert (machine["machine"], machine["hours"], machine["hours_per_day"]) == ("G1", 5485, 7.125)


def test_a_meter_that_goes_back_is_asked_about_and_never_guessed():
    study, problems = attempt(actions=[OIL], readings=READINGS)
    assert [p.key for p in problems] == ["meter_changed"] and dials(study)["g1"].meter.hours[-1] == 4630
    assert dials(with_meter_changed(study, "G1", "2026-09-15", 4925, 0))["g1"].meter.hours[-1] == 5485


def test_a_typed_reading_that_cannot_be_is_refused_and_one_of_the_same_day_corrects():
    study = build(readings=READINGS[:3])
    for hours in (4000, 48_000):
        with pytest.raises(Invalid, match="reading_does_not_fit"):
            with_reading_today(study, "G1", hours, TODAY)
    twice = with_reading_today(with_reading_today(study, "G1", 5600, TODAY), "G1", 5060, TODAY)
    assert dials(twice)["g1"].shows == 5060


@pytest.mark.parametrize("every", ["3000 km", "cada 3000 ciclos"])
def test_kilometres_and_cycles_work_as_hours_do(every):
    """100 a day, and 1,000 left on 1 December."""
    read = [{"machine": "V", "date": day, "hours": n} for day, n in (("2026-11-01", 50_000), ("2026-12-01", 53_000))]
    study = build(actions=[OIL | {"equipment": "V", "every": every, "last_done": "2026-11-11"}], readings=read)
    (job,) = jobs(study).values()
    assert (job.due, job.meter.at) == (date(2026, 12, 11), 54_000)


def from_file(*names):
    return study_of(*(Source(name, (ROOT / "tests/data/fleet" / name).read_bytes()) for name in names))


def test_a_plan_with_its_dials_or_with_two_intervals():
    oil, air = (e.meter for e in schedule(from_file("hour-meter-plan.csv"), date.today()).entries)
    assert (oil.left, air.left) == (-20, 30)
    found = rbm.analyze(from_file("whichever-first-loses-its-date.csv"))["plan"]
    assert [(job["next_due"], job["due_by"]) for job in found] == [
        ("2025-09-17", "calendar"),
        ("2026-03-17", "calendar"),
    ]


def test_a_firms_own_list_and_plan():
    study = from_file("flota.xlsx", "plan.xlsx")
    assert (len(fleet(study).machines), len(fleet(study).families)) == (23, 3)
    assert all(one.site and one.since and one.use for one in fleet(study).machines)
    oil = [e for e in schedule(study, date.today()).entries if e.equipment == "GEN-01" and e.task.metered]
    assert (oil[0].due, oil[0].forecast) == (date(2026, 12, 16), True)  # 250 hours at 220 a month, from 12 November.


def test_a_task_for_a_family_is_a_job_on_each_machine_at_its_own_use():
    study = build(machines=HOISTS, actions=[GREASE, GREASE | {"action": "Oil", "every": "100 hours"}])
    assert [task.yearly_cost for task in tasks(study)] == pytest.approx([3 * 12 * 10, 43.8 * 10])
    assert [jobs(study)[f"H-{n}", "Oil"].yearly_cost for n in (1, 2, 3)] == pytest.approx([73, 146, 219])
    assert all(job.due.weekday() < 5 for job in jobs(study).values())


def test_a_job_is_due_on_the_working_day_before():
    action = GREASE | {"family": None, "equipment": "H-1", "last_done": "2026-11-13"}  # 13 December is a Sunday.
    for settings, day in (({}, 11), ({"holidays": "2026-12-11"}, 10), ({"working_days": 6}, 12)):
        (job,) = jobs(build(settings, machines=HOISTS, actions=[action])).values()
        assert job.due == date(2026, 12, day)


@pytest.mark.parametrize("machines", [HOISTS, []])
def test_marking_one_job_done_moves_no_other(machines):
    study = build(machines=machines, actions=[GREASE | {"action": f"Task {n}"} for n in range(6)])
    before = jobs(study)
    for key, job in before.items():
        after = jobs(log.with_done(study, job.task, TODAY, job.due, "en", job.machine))
        assert {other for other in before if before[other].due != after[other].due} <= {key}
        assert after[key].due == date(2027, 1, 1 if machines else 2)


def test_a_strategys_figures_are_one_machines_and_the_plans_the_familys():
    family, alone = (rbm.analyze(study) for study in (checked(), checked().replace({"machines": Table()})))
    (many,), (one,) = family["strategies"], alone["strategies"]
    assert many == one | {"machines": 3} and [job["machine"] for job in family["plan"]] == ["H-1", "H-2", "H-3"]
    assert sum(job["yearly_cost"] for job in family["plan"]) == pytest.approx(3 * one["spend"])
    short = rbm.analyze(checked().replace(settings={"budget": 2 * one["spend"]}))
    assert 0 < sum(job["yearly_cost"] for job in short["plan"]) <= 2 * one["spend"]


def test_one_machine_can_differ_in_a_task_and_go_back():
    study = build(machines=HOISTS, actions=[GREASE])
    own = differing.with_own_interval(study, jobs(study)["H-2", "Grease"], "weekly", "en")
    assert {key[0]: round(job.cycle.days) for key, job in jobs(own).items()} == {"H-1": 30, "H-2": 7, "H-3": 30}
    assert differing.with_own_interval(own, jobs(own)["H-2", "Grease"], None, "en") == study


def test_one_machine_can_differ_in_a_strategys_task():
    (job,) = (job for job in jobs(checked()).values() if job.equipment == "H-2")
    own = jobs(differing.with_own_interval(checked(), job, "weekly", "en"))
    assert sorted((job.equipment, job.cycle.days == 7) for job in own.values()) == [
        ("H-1", False), ("H-2", True), ("H-3", False),
    ]  # fmt: skip


def test_one_machine_can_differ_in_a_mode_and_keeps_its_proof_test():
    design = {"sif": "S1", "voting": "1oo1", "lambda_du": 2e-7, "proof_test_hours": 8760}
    study = checked(sif=[{"sif": "S1", "code": "B", "human": "F", "F": 1, "P": 1, "W": 4}], sif_design=[design])
    own = differing.with_own_mode(study, "B", fleet(study).one("H-2"))
    results = rbm.analyze(own)
    assert not errors(check(own))
    assert {mode["code"]: mode["machines"] for mode in results["ranking"]} == {"B": 2, "B-2": 1}
    assert [job["machine"] for job in results["plan"] if job["origin"] == "proof_test"] == ["H-1", "H-2", "H-3"]


ORDERS = [{"asset": name, "date": f"2026-0{n}-01"} for n, name in enumerate(("H-1", "h 1", "H-2", "H-3"), 1)]


def failed(study):
    return {one.asset: one.failures for one in reliability.assets(study)}


def test_a_retired_machine_has_no_jobs_and_keeps_its_past():
    study = with_machine(
        build(machines=HOISTS, actions=[GREASE], work_orders=ORDERS), "H-2", {"in_service_to": "2026-06-01"}
    )
    assert [name for name, _ in jobs(study)] == ["H-1", "H-3"] and failed(study)["H-2"] == 1
    assert [row.code for row in rows(study, TODAY) if row.retired] == [rows(study, TODAY)[-1].code] == ["H-2"]


def test_two_spellings_are_merged_and_a_renamed_machine_keeps_its_orders_and_jobs():
    study = with_merged(build(machines=HOISTS, actions=[GREASE], work_orders=ORDERS), "h 1", "H-1")
    job = jobs(study)["H-1", "Grease"]
    study = log.with_done(study, job.task, TODAY, job.due, "en", job.machine)
    study = edits.with_table(study, "machines", study.table("machines").with_cells(0, {"machine": "Big"}))
    for opened in (study, study_of(Source("study.xlsx", study_workbook(study, ES)))):
        assert (failed(opened)["Big"], jobs(opened)["Big", "Grease"].last_done) == (2, TODAY)


def test_a_list_is_proposed_from_a_log_and_a_plan_with_families_in_the_studys_words():
    names = (
        "MAL-01",
        "MAL-01",
        "mal 1",
        "MAL-02",
        "Bomba No. 1",
        "Bomba No. 2",
        "Kiln",
        "N/A",
        "0010004500",
        "10004500",
    )
    study = build(
        work_orders=[{"asset": name, "date": "2026-01-01"} for name in names],
        actions=[{"action": "Grease", "equipment": name, "every": "monthly"} for name in ("Malacates", "MAL-03")],
    )
    found = proposals.proposals(study)
    assert {one.machine: one.family for one in found} == {
        **dict.fromkeys(("MAL-01", "MAL-02", "MAL-03"), "Malacates"),
        **dict.fromkeys(("Bomba No. 1", "Bomba No. 2"), "Bomba"),
        **dict.fromkeys(("Kiln", "10004500")),
    }
    accepted = proposals.accepted(study, found)
    assert not proposals.proposals(accepted) and len(rows(accepted, TODAY)) == 7 and not errors(check(accepted))
    assert not proposals.proposals(examples.example("hoist"))


def log_of(*days):
    return typed(
        "log.csv", "Order|Equipment|Date|Type|Description", *(f"W{d}|H-1|{d}|Corrective|Brake slips" for d in days)
    )


def test_new_orders_that_change_an_interval_are_news_until_it_changes_again():
    study = study_of(log_of("2024-01-10", "2026-01-10"), base=checked()).replace({"news": Table()})
    later = study_of(log_of(*(f"2026-02-{day}" for day in range(10, 22))), base=study)
    (change,) = (one for one in news.news(later) if one.about == "task")
    was, now = (rbm.analyze(one)["plan"][0]["every"] for one in (study, later))
    assert was != now and change == ("task", "B", f"on-condition|{was}", f"on-condition|{now}")
    assert says(worded.sentences(later, ES)[0], "news.change", ES)
    assert menu.first_answer(later, ["work_orders"]) == "overview"
    assert "task" not in [one.about for one in news.news(later.replace(settings={"budget": 0.0}))]
    assert not news.news(study_of(log_of("2026-01-10"), base=study))


@pytest.mark.parametrize("t", [EN, ES])
def test_the_example_lacks_nothing(t):
    study = examples.example("fleet", t.code)
    assert not check(study, today=date.today())
    results = rbm.analyze(study)
    assert all(job["next_due"] and job["yearly_cost"] for job in results["plan"])
    assert all(one["policy"] != "undecided" for one in results["strategies"])
    assert all(row.critical and row.record and row.usage.dial and row.next_job for row in rows(study, date.today()))


def test_the_example_moves_on_with_the_weeks(monkeypatch):
    monkeypatch.setitem(examples._WRITTEN_FOR, "fleet", date.today() - timedelta(weeks=3))
    moved, written = (examples.example("fleet", as_written=kept).table("readings")["date"][0] for kept in (False, True))
    assert date.fromisoformat(moved) - date.fromisoformat(written) == timedelta(weeks=3)


def test_no_study_can_outgrow_what_the_reader_opens():
    from rbm.importing.formats import sheet

    assert max(spec.most_rows for spec in TABLES.values()) < sheet.MOST_ROWS and size.MOST_CELLS < sheet.MOST_CELLS
    blank = {name: Table({"date": [None] * size.MOST_ROWS}) for name in ("work_orders",)}
    assert not errors(check(build().replace(blank)))
    blank |= {name: Table({"task": [None] * size.MOST_ROWS}) for name in ("done_tasks", "first_dates")}
    assert "study_too_large" in [problem.key for problem in check(build().replace(blank))]


def test_too_many_jobs_or_machines_are_refused():
    many = [{"machine": f"H-{n}", "family": "Hoists"} for n in range(5001)]
    assert [p.key for p in attempt(machines=many)[1]] == ["too_many_rows"]
    work = [GREASE | {"action": f"Task {n}"} for n in range(31)]
    assert [p.key for p in attempt(machines=many[:5000], actions=work)[1]] == ["too_many_jobs"]


def test_a_dial_that_was_noted_wrong_follows_the_reading_that_corrects_it():
    study = build(actions=[OIL | {"every": "500 hours"}], readings=READINGS[:3])
    (job,) = jobs(study).values()
    slipped = log.with_done(study, job.task, TODAY, job.due, hours=6450)
    (job,) = jobs(with_reading_today(slipped, "G1", 5460, TODAY)).values()
    assert job.meter.at == 5960


def test_a_planned_order_in_the_tasks_words_is_that_job_done_in_a_link_too():
    order = {"asset": "h-2", "date": "2026-11-20", "type": "Preventive", "description": "grease."}
    study = build(machines=HOISTS, actions=[GREASE], work_orders=[order])
    for seen in (study, without_text(study)):
        assert [job.last_done for job in jobs(seen).values()] == [None, date(2026, 11, 20), None]


def test_a_machine_that_leaves_its_family_is_said_to_have_no_jobs_and_moves_no_other():
    study = build(machines=HOISTS, actions=[GREASE])
    assert [row.planned for row in rows(with_machine(study, "H-3", {"family": "Cranes"}), TODAY)] == [True, True, False]
    own = differing.with_own_interval(study, jobs(study)["H-1", "Grease"], "weekly", "en")
    assert all(jobs(own)[key].due == jobs(study)[key].due for key in (("H-2", "Grease"), ("H-3", "Grease")))
