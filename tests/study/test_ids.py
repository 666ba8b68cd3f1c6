"""A row is the same row after renaming, sorting, a revised upload and a workbook's round trip."""

import io
from datetime import date

import openpyxl
import pytest

from rbm.exporting.workbook import study_workbook, table_workbook, template
from rbm.importing import Source
from rbm.study import edits
from rbm.study.declare import ID, TASK_IDS
from rbm.study.draft import Changes, Draft
from rbm.study.notation import UNSETTLED
from rbm.study.offering import offer, parser
from rbm.study.schema import TABLES
from rbm.topics.history.analysis.by_mode import mode_records
from rbm.topics.plan.analysis import log
from rbm.topics.plan.analysis.schedule import schedule
from rbm.topics.review import analysis as review
from tests.importing.files import reading, study_of, typed
from tests.support import EN, ES, build

TODAY = date(2026, 12, 1)
HOSES = {"action": "Inspect the hoses", "codes": "H1", "every": "monthly", "status": "existing"}
DESIGN = {"sif": "S1", "voting": "1oo1", "lambda_du": 2e-7, "proof_test_hours": 8760}
FLEET = build(
    modes=[
        {"code": "H1", "equipment": "Excavator", "failure_mode": "Hose bursts", "frequency": 2, "severity": 10},
        {"code": "V1", "equipment": "Excavator", "failure_mode": "Boom drops", "frequency": 3, "severity": 4},
    ],
    actions=[HOSES | {"equipment": machine, "last_done": "2026-09-09"} for machine in ("EX-01", "EX-02")],
    sif=[{"sif": "S1", "code": "V1", "human": "F", "F": 1, "P": 1, "W": 4}],
    sif_design=[DESIGN | {"subsystem": part} for part in ("sensors", "final elements")],
    work_orders=[
        {"order": f"W{n}000", "asset": "EX-01", "date": f"2026-0{n}-15", "type": "corrective", "code": code}
        for n, code in enumerate(("h1", "H1", "H1", "OTHER"), 1)
    ],
)


def last_done(study):
    """By the record alone, for each machine's task and for the proof test."""
    blank = study.table("actions").with_columns({"last_done": [None] * len(study.table("actions"))})
    entries = schedule(study.replace({"actions": blank}), TODAY).entries
    return {e.task.equipment if e.task.origin == "action" else "test": e.last_done for e in entries}


def done(study):
    for entry in schedule(study, TODAY).entries:
        study = study if entry.task.equipment == "EX-02" else log.with_done(study, entry.task, TODAY, entry.due)
    return study


DONE, AS_DONE = done(FLEET), {"EX-01": TODAY, "EX-02": None, "test": TODAY}


def typed_in(study, name, cells=None, added=(), deleted=()):
    """The study after those changes in that table's editor."""
    base = Draft.of(TABLES[name], study.table(name))
    draft = base.edited(Changes(cells or {}, added, deleted), parser(study, base.spec, UNSETTLED), "editor")
    outcome = offer(study, base, draft)
    assert not outcome.refused
    return outcome.study


def in_excel(data, change):
    """That workbook after a change by hand."""
    book = openpyxl.load_workbook(io.BytesIO(data))
    change(book)
    book.save(saved := io.BytesIO())
    return Source("study.xlsx", saved.getvalue())


def column(sheet, heading):
    return next(cell.column for cell in sheet[1] if cell.value == heading)


def test_a_deleted_tasks_record_passes_to_no_other_machine():
    study = typed_in(DONE, "actions", deleted=[0])
    for opened in (study, study_of(Source("study.xlsx", study_workbook(study, ES)))):
        (entry,) = (e for e in schedule(opened, TODAY).entries if e.task.origin == "action")
        assert (entry.task.equipment, entry.days_overdue) == ("EX-02", 53)  # Due on 9 October.


def test_nor_to_a_new_task_that_begins_with_the_same_words():
    study = edits.with_cells(
        edits.without_row(DONE, "actions", 0), "actions", None, dict(FLEET.table("actions").rows[0]) | {ID: None}
    )
    assert last_done(edits.with_cells(study, "actions", 1, {"equipment": "EX-03"}))["EX-03"] is None


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("actions", {"action": "Look the hoses over", "every": "2 months", "owner": "Fitter"}),
        ("sif", {"sif": "Boom lock"}),
        ("sif_design", {"subsystem": "Pressure switch"}),
        ("modes", {"code": "H9", "failure_mode": "Hose splits"}),
    ],
)
def test_renaming_forgets_nothing(name, cells):
    assert last_done(typed_in(DONE, name, {0: cells})) == AS_DONE


def test_a_new_subsystem_has_not_been_tested():
    assert last_done(typed_in(DONE, "sif_design", added=[DESIGN | {"subsystem": "logic"}]))["test"] is None


def test_a_renamed_mode_keeps_its_orders_even_when_the_log_comes_again():
    study = typed_in(FLEET, "modes", {0: {"code": "H9"}})
    assert study.table("work_orders")["code"] == ("H9", "H9", "H9", "OTHER")
    again = study_of(Source("log.xlsx", table_workbook(FLEET, "work_orders", EN)), base=study)
    assert mode_records(again)["H9"].orders == 3


def test_a_renumbered_worksheet_takes_the_orders_along():
    sheet = typed(
        "fmea.csv",
        "No.|Equipment|Failure mode|O|S|RPN",
        "V1|Excavator|Hose bursts|2|10|20",
        "H1|Excavator|Boom drops|3|4|12",
    )
    study = study_of(sheet, base=DONE)
    assert (mode_records(study)["V1"].orders, last_done(study)) == (3, AS_DONE)


def test_a_renamed_mode_keeps_its_accepted_findings():
    rule = next(group.rule.id for group in review.groups(FLEET) if "H1" in [found.subject for found in group.open])
    study = typed_in(review.accept(FLEET, rule, ["H1"], "Made-up reason"), "modes", {0: {"code": "H9"}})
    assert [found.subject for g in review.groups(study) if g.rule.id == rule for found in g.accepted] == ["H9"]


def test_a_row_keeps_its_id_while_it_is_typed_and_two_studies_share_none():
    base, seen = Draft.of(TABLES["actions"], FLEET.table("actions")), []
    study, accepted, parse = FLEET, base, parser(FLEET, base.spec, UNSETTLED)
    for added in ([{"action": "Wash"}], [{"action": "Wash it"}], [{"action": "Wash it"}, {"action": "Dry"}]):
        study, accepted, _ = offer(study, accepted, base.edited(Changes({}, added), parse, "editor"))
        seen.append(study.table("actions")[ID][2])
    assert (
        len(set(seen)) == 1
        and typed_in(FLEET, "actions", added=[{"action": "Wash"}]).table("actions")[ID][2] not in seen
    )


def _reword(book):
    book["actions"].cell(2, column(book["actions"], "action")).value = "Look the hoses over"


def _sort_what_is_visible(book):
    sheet = book["actions"]
    for place in range(1, column(sheet, ID)):
        sheet.cell(2, place).value, sheet.cell(3, place).value = sheet.cell(3, place).value, sheet.cell(2, place).value


def _delete_the_ids(book):
    for sheet in (book["actions"], book["sif_design"], book["sif"], book["modes"]):
        sheet.delete_cols(column(sheet, ID))


def _delete_the_records_ids(book):
    book["done_tasks"].delete_cols(column(book["done_tasks"], TASK_IDS))


def _rename_on_one_sheet(book):
    book["sif"].cell(2, 1).value, book["modes"].cell(2, 1).value = "Boom lock", "H9"


@pytest.mark.parametrize("base", [None, DONE])
@pytest.mark.parametrize(
    "change", [_reword, _sort_what_is_visible, _delete_the_ids, _delete_the_records_ids, _rename_on_one_sheet]
)
def test_a_workbook_that_was_changed_by_hand_forgets_nothing(change, base):
    study = study_of(in_excel(study_workbook(DONE, EN), change), base=base)
    assert last_done(study) == AS_DONE
    assert [len(study.table(name)) for name in ("modes", "actions", "sif", "sif_design")] == [2, 2, 1, 2]
    assert mode_records(study)[study.table("modes")["code"][0]].orders == 3


def test_a_mode_and_an_expert_renamed_on_their_own_sheets_keep_their_answers():
    def rename(book):
        book["modes"].cell(2, 1).value, book["experts"].cell(2, 1).value = "H9", "Anita"

    asked = build(modes=[{"code": "H1"}], experts=[{"expert": "Ana"}], probability=[{"code": "H1", "Ana": "high"}])
    answers = study_of(in_excel(study_workbook(asked, EN), rename)).table("probability")
    assert list(map(dict, answers.rows)) == [{"code": "H9", "Anita": "high"}]


def test_a_row_that_was_copied_in_a_workbook_is_a_new_one():
    def copy_above(book):
        sheet = book["actions"]
        sheet.insert_rows(2)
        for above, cell in zip(sheet[2], sheet[3], strict=True):
            above.value = "EX-03" if cell.value == "EX-01" else cell.value

    assert last_done(study_of(in_excel(study_workbook(DONE, EN), copy_above))) == AS_DONE | {"EX-03": None}


@pytest.mark.parametrize("replace_plan", [False, True])
def test_a_revised_plan_keeps_its_records_with_ids_or_without(replace_plan):
    own = typed("plan.csv", "Task|Equipment|Frequency", *(f"Inspect the hoses|EX-0{n}|2 months" for n in (2, 1)))
    for source in (own, in_excel(table_workbook(DONE, "actions", EN), _reword)):
        read = reading(source, base=DONE, replace_plan=replace_plan)
        assert last_done(read.study) == AS_DONE and len(read.study.table("actions")) == 2
        assert not [problem for problem in read.problems if problem.key.startswith("columns_")]


def test_a_typed_record_is_tied_to_its_own_machine_and_moves_when_it_is_put_right():
    job = {"done_on": "2026-12-01", "task": "inspect the hoses", "codes": "H1", "equipment": "EX-02"}
    study = typed_in(FLEET, "done_tasks", added=[job])
    assert last_done(study) == {"EX-01": None, "EX-02": TODAY, "test": None}
    assert last_done(typed_in(study, "done_tasks", {0: {"equipment": "EX-01"}})) == AS_DONE | {"test": None}


def test_nobody_sees_an_id():
    book = openpyxl.load_workbook(io.BytesIO(study_workbook(DONE, EN)))
    unseen = [(sheet, cell) for sheet in book for cell in sheet[1] if cell.value in (ID, TASK_IDS)]
    assert len(unseen) == 5 and all(sheet.column_dimensions[cell.column_letter].hidden for sheet, cell in unseen)
    blank = openpyxl.load_workbook(io.BytesIO(template(EN)))
    assert not [cell for sheet in blank for cell in sheet[1] if cell.value in (ID, TASK_IDS)]


def test_a_paste_of_the_same_rows_in_another_order_moves_no_record():
    assert last_done(typed_in(DONE, "actions", {0: {"equipment": "EX-02"}, 1: {"equipment": "EX-01"}})) == AS_DONE


def test_a_record_that_was_copied_for_another_machine_is_that_machines():
    def copy(book):
        sheet = book["done_tasks"]
        row = next([cell.value for cell in row] for row in sheet if "EX-01" in [cell.value for cell in row])
        sheet.append(["EX-02" if cell == "EX-01" else cell for cell in row])

    assert last_done(study_of(in_excel(study_workbook(DONE, EN), copy))) == AS_DONE | {"EX-02": TODAY}


def test_a_record_of_no_task_is_named():
    def add(book):
        book["done_tasks"].append(["2026-11-01", "Paint the fence"])

    assert "of_no_task" in [problem.key for problem in reading(in_excel(study_workbook(DONE, EN), add)).problems]


def test_a_mode_renamed_in_the_workbook_keeps_its_accepted_findings():
    rule = next(group.rule.id for group in review.groups(FLEET) if "H1" in [found.subject for found in group.open])
    accepted = review.accept(FLEET, rule, ["H1"], "Made-up reason")
    study = study_of(in_excel(study_workbook(accepted, EN), _rename_on_one_sheet))
    assert [found.subject for g in review.groups(study) if g.rule.id == rule for found in g.accepted] == ["H9"]
