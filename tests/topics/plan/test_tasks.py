"""The maintenance plan, its calendar and its downloads."""

import csv
import io
from datetime import date, datetime

import icalendar
import openpyxl
import pytest
from dateutil.rrule import rrulestr

from rbm.exporting.plan_exports import plan_csv, plan_ics
from rbm.exporting.print_workbooks import hazop_workbook, plan_workbook
from rbm.topics.plan import present as words
from rbm.topics.plan.analysis import tasks
from rbm.topics.plan.analysis.schedule import records, schedule
from tests.support import EN, ES, attempt, build, says

TODAY = date(2027, 1, 1)
MODES = [
    {"code": code, "frequency": f, "severity": 8} for code, f in (("A", 9), ("B", 7), ("C", 4), ("D", 1), ("E", 2))
]
EVENT = {"sif": "S", "code": "D", "human": "F", "F": 1, "P": 1, "W": 4}
MEASURE = {"code": "B", "years": 1, "frequency_before": 1, "frequency_after": 0, "loss": 100}


def one(settings=None, **cells):
    found = schedule(build(settings, actions=[{"action": "Task", **cells}]), TODAY)
    return found, found.entries[0]


def test_priority_comes_from_the_highest_npr_and_sil_covered():
    actions = [{"action": codes or "none", "codes": codes} for codes in (None, "E", "C", "D", "E; B", "A")]
    study = build(modes=MODES, actions=actions, sif=[EVENT])
    assert [(r["action"], r["priority"]) for r in records(study, TODAY)] == [
        ("A", 1), ("E; B", 1), ("D", 1), ("C", 2), ("E", 3), ("none", 3)
    ]  # fmt: skip
    mode = EN("plan.why.mode", mode="D", zone=EN("zone.non-critical").lower(), npr=8)
    sil = EN("plan.why.sil", sif="S", sil="SIL2")
    assert words.tasks.why(study, EN, tasks.tasks(study)[2]) == f"{EN('plan.why.added')} {mode} {sil}"
    assert [mode.code for mode in tasks.other_modes(study)] == ["E"]


def test_required_measures_and_proof_tests_join_the_plan_once():
    part = {"sif": "S", "voting": "1oo1", "lambda_du": 1e-7}
    study = build(
        {"operating_hours": 2000},
        actions=[{"action": "fit a guard.", "codes": "B"}],
        measures=[MEASURE | {"measure": m, "cost": c} for m, c in (("Fit a guard", 1), ("Alarm", 1), ("Dear", 500))],
        sif=[EVENT],
        sif_design=[part | {"proof_test_hours": hours} for hours in (8760, 4380, 8760)],
    )
    assert [(r["action"], r["every"]) for r in records(study, TODAY)] == [
        ("Proof-test S", "6 months"), ("Proof-test S", "1 year"), ("fit a guard.", None), ("Alarm", None)
    ]  # fmt: skip


def test_critical_modes_with_no_task_come_first():
    study = build(
        modes=MODES,
        sif=[EVENT],
        actions=[{"action": "x", "codes": "A", "status": "cancelada"}, {"action": "y", "codes": "B"}],
    )
    assert [mode.code for mode in tasks.without_task(study)] == ["A", "C", "D"]
    assert words.headline(study, EN, TODAY).text.endswith(EN("plan.gaps_named", names="A"))
    assert openpyxl.load_workbook(io.BytesIO(plan_workbook(study, EN, TODAY))).sheetnames[0] == EN("plan.gaps")
    assert says(words.cautions(study, EN, TODAY)[0], "plan.untested", count=1, names="S: D")


def test_the_hoist(hoist):
    found = tasks.tasks(hoist)
    assert (len(found), sum(not task.new for task in found), tasks.without_task(hoist)) == (18 + 2 + 2, 2, ())
    assert len(tasks.other_modes(hoist)) == 26 - 15


def test_a_bare_recurring_task_is_taken_as_existing():
    assert [one(**cells)[1].task.new for cells in ({"every": "weekly"}, {"every": "weekly", "codes": "A"}, {})] == [
        False, True, True
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("every", "times"),
    [
        ("monthly", 12),
        ("cada 5 años", 1),
        ("daily", 365),
        ("weekly", 53),
        ("200 hours", 11),
        ("every shift", 275),
        ("twice a day", 730),
        ("2 veces al mes", 24),
        ("1000 hours or 3 months", 4),
        ("100 hours or 3 months", 22),
    ],
)
def test_times_in_a_year(every, times):
    assert sum(one({"operating_hours": 2200}, every=every, due="2027-01-01")[1].counts) == times


def test_hours_with_no_operating_hours_are_not_guessed():
    study, problems = attempt(actions=[{"action": "Oil", "every": "200 h"}])
    assert [(p.key, p.warning) for p in problems] == [("no_operating_hours", True)]
    assert not schedule(study, TODAY).placed
    assert says(words.cautions(study, EN, TODAY)[0], "plan.undated.no_hours")


def test_month_ends_do_not_drift():
    found, entry = one(every="monthly", due="2027-01-31")
    assert [day.day for day in found.dates(entry)] == [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


@pytest.mark.parametrize(
    ("cells", "late", "next_day"),
    [
        ({"due": "2026-12-22"}, 10, TODAY),
        ({"due": "2027-01-01"}, 0, TODAY),
        ({"due": "2026-12-22", "status": "done"}, 0, None),
        ({"due": "2026-12-22", "every": "quarterly", "status": "open"}, 10, TODAY),
        ({"due": "2026-12-22", "every": "quarterly", "status": "existing"}, 10, TODAY),
        ({}, 0, None),
    ],
)
def test_overdue_and_next_due(cells, late, next_day):
    entry = one(**cells)[1]
    assert (entry.days_overdue, entry.next) == (late, next_day)


def test_workload_by_month_and_owner():
    actions = [
        {"action": "a", "every": "quarterly", "owner": "Fitter", "hours": 2},
        {"action": "b", "due": "2027-06-30", "owner": "fitter", "hours": 5},
    ]
    found = schedule(build({"plan_start": "2027-03-15"}, actions=actions), TODAY)
    assert found.workload == {"Fitter": ([1, 0, 0, 2, 0, 0, 1, 0, 0, 1, 0, 0], [2, 0, 0, 7, 0, 0, 2, 0, 0, 2, 0, 0])}


@pytest.mark.parametrize(("column", "value"), [("every", "now and then"), ("due", "2027-02-30"), ("due", "soon")])
def test_bad_cells_are_refused(column, value):
    (problem,) = attempt(actions=[{"action": "a"}, {"action": "b", column: value}])[1]
    assert (problem.row, problem.column, problem.warning) == (1, column, False)


def calendar_days(data):
    """Each task's days, as icalendar and dateutil read them."""
    found = {}
    for event in icalendar.Calendar.from_ical(data).walk("VEVENT"):
        assert not event.errors
        start = datetime.combine(event.decoded("DTSTART"), datetime.min.time())
        days = rrulestr(event["RRULE"].to_ical().decode(), dtstart=start) if "RRULE" in event else [start]
        found.setdefault(str(event["SUMMARY"]), []).extend(day.date() for day in days)
    return found


def test_an_independent_parser_reads_the_calendar():
    awkward = "Revisión; ñandú, a\\b\nEND:VEVENT " + "é🔧" * 60
    actions = [
        {"action": awkward, "due": "2027-05-04"},
        {"action": "Quarterly", "every": "trimestral", "due": "2027-02-10"},
        {"action": "Month end", "every": "6 months", "due": "2027-05-31"},
        {"action": "Hours", "every": "800 h", "due": "2027-01-01"},
        {"action": "Later", "every": "5 years", "due": "2030-01-01"},
        {"action": "No date"},
    ]
    data = plan_ics(build({"operating_hours": 2200}, actions=actions), ES, TODAY)
    assert max(map(len, data.split(b"\r\n"))) <= 75
    assert calendar_days(data) == {
        awkward: [date(2027, 5, 4)],
        "Quarterly": [date(2027, month, 10) for month in (2, 5, 8, 11)],
        "Month end": [date(2027, 5, 31), date(2027, 11, 30)],
        "Hours": [TODAY, date(2027, 5, 13), date(2027, 9, 23)],  # Every 132.7 days.
        "Later": [date(2030, 1, 1)],
    }


def test_the_hoists_calendar_file_matches_its_page(hoist):
    data, found = plan_ics(hoist, EN, TODAY), schedule(hoist, TODAY)
    counts = {name: len(days) for name, days in calendar_days(data).items()}
    later = {"Replace the overspeed device": 1, "Replace the pins with certified ones": 1}  # Both in 2030.
    assert counts == {entry.task.action.en: sum(entry.counts) for entry in found.placed} | later
    identities = [event["UID"] for event in icalendar.Calendar.from_ical(data).walk("VEVENT")]
    assert len(set(identities)) == len(identities)


def test_the_csv_is_flat_and_runs_no_formula():
    study = build(
        {"operating_hours": 2000},
        modes=MODES,
        actions=[{"action": "=1+1", "codes": "A; B", "every": "200 h", "due": "2027-01-01"}],
    )
    (row,) = csv.DictReader(io.StringIO(plan_csv(study, ES, TODAY).decode("utf-8-sig")))
    wanted = {"action": "'=1+1", "codes": "A; B", "priority": "1", "interval": "200", "interval_unit": "hour"}
    assert row.items() >= (wanted | {"interval_days": "36.5", "next_date": "2027-01-01"}).items()


@pytest.mark.parametrize(("write", "rows"), [(hazop_workbook, 15), (plan_workbook, 22)])
def test_the_workbooks_are_set_to_print(hoist, write, rows):
    sheet = openpyxl.load_workbook(io.BytesIO(write(hoist, ES, TODAY))).worksheets[0]
    assert (sheet.max_row, sheet.print_title_rows, sheet.page_setup.orientation) == (rows + 4, "$1:$4", "landscape")
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
