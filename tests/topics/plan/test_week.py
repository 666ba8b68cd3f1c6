"""The jobs to do in a week or a month, ticking them off, and their sheets."""

import io
from datetime import date

import openpyxl
import pytest

from rbm.examples import example
from rbm.exporting.job_sheets import BOX, job_sheets
from rbm.study.model import Study
from rbm.study.problems import Invalid
from rbm.topics.plan.analysis.schedule import dates_to_keep, schedule
from rbm.topics.plan.analysis.selection import Selection, Span, first_week, to_do
from rbm.topics.plan.analysis.ticking import with_jobs_done
from rbm.topics.plan.present import week
from tests.support import EN, ES, build, says

TODAY = date(2027, 1, 4)  # A Monday.
THIS, NEXT = Span(TODAY, date(2027, 1, 11)), Span(date(2027, 1, 11), date(2027, 1, 18))
CREW = [
    {"action": "=Look", "every": "daily", "owner": "Ana", "equipment": "Fan"},
    {"action": "Oil", "every": "yearly", "owner": "ana", "equipment": "Lift", "due": "2026-12-01"},
    {"action": "Paint", "owner": "Luis", "equipment": "Fan", "due": "2027-01-07"},
    {"action": "Later", "owner": "Luis", "equipment": "Fan", "due": "2027-01-11"},
    {"action": "Some day", "owner": "Luis", "equipment": "Fan"},
    {"action": "Replace the rope", "every": "yearly", "owner": "Luis", "equipment": "Lift"},
    {"action": "Finished", "status": "done"},
]
SITES = [{"machine": "Fan", "site": "North"}, {"machine": "Lift", "site": "South"}]
OIL = {"action": "Oil", "equipment": "G1", "every": "500 hours", "last_done": "2026-10-01"}
READINGS = [{"machine": "G1", "date": day, "hours": n} for day, n in (("2026-10-01", 1000), ("2026-12-20", 1920))]


def jobs(study, **chosen):
    return list(to_do(schedule(study, TODAY), Selection(**chosen)))


@pytest.mark.parametrize(
    ("chosen", "listed"),
    [
        ({"span": THIS}, ["Oil", "Replace the rope", "=Look", "Paint", "Some day"]),
        ({"span": NEXT}, ["=Look", "Later"]),
        ({"span": THIS, "owner": "ana"}, ["Oil", "=Look"]),
        ({"span": THIS, "site": "south"}, ["Oil", "Replace the rope"]),
        ({"equipment": "fan"}, ["=Look", "Paint", "Later", "Some day"]),
    ],
)
def test_the_list_has_what_is_late_then_what_may_be_then_what_is_due(chosen, listed):
    assert [job.task.action.en for job in jobs(build(actions=CREW, machines=SITES), **chosen)] == listed


def test_the_sentence_counts_every_job_of_the_list_and_the_failures_with_no_task():
    study = build(actions=CREW, modes=[{"code": "A", "frequency": 9, "severity": 9}])
    said = week.sentence(study, schedule(study, TODAY), EN)
    assert says(said, "plan.critical_gaps", count=1) and says(said, "week.late", count=1)
    assert says(said, "week.and_dateless", count=2, due=EN("week.more_due", count=2, when=EN("week.this")))
    assert max(len(week.sentence(study, schedule(study, TODAY), t).split()) for t in (EN, ES)) <= 25


def test_a_plan_that_starts_later_lists_what_falls_due_before_it():
    study = build({"plan_start": "2027-02-01"}, actions=CREW[2:4])
    plan = schedule(study, TODAY)
    assert [job.task.action.en for job in jobs(study, span=first_week(plan))] == ["Paint", "Later"]
    assert says(week.sentence(study, plan, EN), "week.due", count=2, when=EN("week.by", day=date(2027, 2, 7)))


def test_several_jobs_are_done_on_an_earlier_day():
    study = build(actions=CREW[1:3])
    done = with_jobs_done(study, jobs(study), date(2026, 12, 30), TODAY, "en", {})
    assert [(job.task.action.en, job.due) for job in jobs(done)] == [("Oil", date(2027, 12, 30))]
    assert done.table("done_tasks")["done_on"] == ("2026-12-30", "2026-12-30")


def test_the_meter_of_that_day_sets_the_next_job():
    study = build(actions=[OIL], readings=READINGS)
    done = with_jobs_done(study, jobs(study), date(2026, 12, 10), TODAY, "en", {"G1": 1700})
    assert jobs(done)[0].meter.at == 2200


@pytest.mark.parametrize(
    ("day", "dial", "why"),
    [
        (date(2027, 1, 5), None, "done_in_future"),
        (date(2026, 9, 30), None, "done_since"),
        (date(2026, 12, 10), 1990, "reading_does_not_fit"),  # More than it showed ten days later.
        (date(2026, 12, 10), 170, "reading_does_not_fit"),
    ],
)
def test_what_cannot_have_been_is_refused(day, dial, why):
    study = build(actions=[OIL], readings=READINGS)
    with pytest.raises(Invalid) as refused:
        with_jobs_done(study, jobs(study), day, TODAY, "en", {"G1": dial})
    assert refused.value.key == why


def test_a_required_measure_is_closed_by_its_tick(hoist):
    measure = next(job for job in jobs(hoist) if job.task.origin == "measure")
    done = with_jobs_done(hoist, [measure], TODAY, TODAY, "en", {})
    assert done.table("measures")["status"][measure.task.measure.row] == "done"
    assert measure.ids not in [job.ids for job in jobs(done)]


def test_dates_that_are_reused_are_those_worked_out_afresh():
    study = example("fleet", as_written=True)
    study = study.replace({"done_tasks": study.table("done_tasks").take([])})
    for day in (TODAY, date(2026, 12, 30), TODAY):
        study = study.replace({"first_dates": dates_to_keep(study, TODAY)})
        ticked = [job for job in jobs(study) if (job.last_done or day) <= day][::7]
        study = with_jobs_done(study, ticked, day, TODAY, "en", {})
        afresh = schedule(Study(study.tables, study.settings), TODAY)
        assert [entry[2:] for entry in schedule(study, TODAY).entries] == [entry[2:] for entry in afresh.entries]


def sheets(by, span=None):
    made = job_sheets(build({"working_days": 7}, actions=CREW, machines=SITES), EN, TODAY, Selection(span=span), by)
    book = openpyxl.load_workbook(io.BytesIO(made))
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    return {sheet.title: [(row[1], row[5:-1]) for row in list(sheet.values)[3:-2]] for sheet in book}


def test_a_weeks_sheets_have_a_box_for_each_job_on_its_day():
    found = {
        name: [(machine, [day for day, box in enumerate(boxes) if box == BOX]) for machine, boxes in rows[1:]]
        for name, rows in sheets("owner").items()
    }
    undated = [("Fan", [0]), ("Lift", [0])]
    assert found["Ana"] == [("Lift", [0]), ("Fan", list(range(7)))] and list(found) == ["Ana", "Luis"]
    assert sorted(found["Luis"]) == sorted([("Fan", [3]), *undated])
    assert (list(sheets("equipment")), list(sheets("site"))) == (["Fan", "Lift"], ["North", "South"])


def test_a_months_sheets_have_a_column_for_each_week():
    found = sheets("owner", Span(date(2027, 1, 1), date(2027, 2, 1)))
    assert [boxes for _, boxes in found["Luis"]] == [
        ("1–3", "4–10", "11–17", "18–24", "25–31"),
        (None, BOX, None, None, None),
        (None, None, BOX, None, None),
        *[(None, BOX, None, None, None)] * 2,  # The two with no date, in the week of today.
    ]
    assert found["Ana"][2][1] == (None, *[f"{BOX} ×7"] * 4)
