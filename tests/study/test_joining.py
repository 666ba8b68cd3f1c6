"""Two people's edits of one study. Every expected study is written out by hand."""

import pytest

from rbm.study import clashes, edits, held
from rbm.study.checks import check
from rbm.study.joining import joined, taken_back
from rbm.study.problems import errors
from tests.importing.files import columns
from tests.support import build

BASE = build(
    modes=[{"code": "A", "failure_mode": "Leaks", "severity": 4}, {"code": "B", "failure_mode": "Seizes"}],
    experts=[{"expert": "Ana"}],
    severity=[{"code": "A", "Ana": "low"}],
    hazop=[{"code": "A", "deviation": "No flow", "causes": "Seal", "safeguards": "Alarm"}],
    actions=[{"action": "Grease", "codes": "B"}],
)


def cell(study, name, row, **cells):
    return edits.with_table(study, name, study.table(name).with_cells(row, cells))


def added(study, name, **cells):
    return edits.with_table(study, name, study.table(name).with_rows([cells]))


def deleted(study, code):
    return edits.without_rows(study, "modes", {"code": code})


def both_ways(one, other):
    found = [joined(BASE, one, other), joined(BASE, other, one)]
    assert not any(errors(check(study)) or study.has("drafts") for study in found)
    return found


def test_other_cells_of_one_row_both_stand_even_with_no_key():
    one = cell(cell(BASE, "modes", 0, severity=9), "hazop", 0, causes="Grit")
    other = cell(cell(BASE, "modes", 0, cause="Wear"), "hazop", 0, safeguards="Trip")
    for study in both_ways(one, other):
        assert columns(study, "modes", "severity", "cause")[0] == (9, "Wear") and not study.has("clashes")
        assert columns(study, "hazop", "causes", "safeguards") == [("Grit", "Trip")]


def test_new_rows_follow_the_others_renames():
    one = cell(cell(BASE, "modes", 1, code="P2"), "experts", 0, expert="Anita")
    other = added(added(BASE, "severity", code="B", Ana="high"), "actions", action="Align", codes=("B",))
    for study in both_ways(one, other):
        assert columns(study, "severity", "code", "Anita") == [("A", "low"), ("P2", "high")]
        assert study.table("actions")["codes"] == (("P2",), ("P2",)) and not study.has("clashes")


def test_two_new_modes_with_one_code_are_two_and_keep_their_answers():
    one, other = (
        added(added(BASE, "modes", code="C", failure_mode=name), "severity", code="C", Ana=term)
        for name, term in (("Hums", "low"), ("Cracks", "high"))
    )
    study = both_ways(one, other)[0]
    assert columns(study, "modes", "code", "failure_mode")[2:] == [("C", "Cracks"), ("C-2", "Hums")]
    assert columns(study, "severity", "code", "Ana")[1:] == [("C", "high"), ("C-2", "low")]


def test_a_new_expert_gets_a_column_in_the_others_new_survey():
    for study in both_ways(added(BASE, "experts", expert="Luis"), added(BASE, "probability", code="A", Ana="high")):
        assert columns(study, "probability", "Ana", "Luis") == [("high", None)]


def test_the_same_cell_is_a_question_with_both_values():
    study = both_ways(cell(BASE, "modes", 0, severity=9, cause="Grit"), cell(BASE, "modes", 0, severity=7))[0]
    question = clashes.first(study)
    assert {column.name: pair for column, pair in question.cells.items()} == {"severity": (7, 9)}
    for take_other, severity in ((False, 7), (True, 9)):
        assert clashes.answered(study, question, take_other) == cell(BASE, "modes", 0, severity=severity, cause="Grit")


@pytest.mark.parametrize(
    "edit",
    [
        lambda study: cell(study, "modes", 0, severity=9),
        lambda study: cell(study, "severity", 0, Ana="high"),
        lambda study: added(study, "actions", action="Reseal", codes=("A",)),
    ],
)
def test_a_deleted_mode_that_the_other_worked_on_stays_whole_until_someone_chooses(edit):
    for study in both_ways(deleted(BASE, "A"), edit(BASE)):
        question = clashes.first(study)
        assert (question.row["code"], question.cells, len(study.table("clashes"))) == ("A", None, 1)
        assert clashes.answered(study, question, False) == edit(BASE)
        assert clashes.answered(study, question, True) == deleted(edit(BASE), "A")


def test_a_deleted_modes_code_can_be_used_again_meanwhile():
    one, other = added(deleted(BASE, "A"), "modes", code="A", failure_mode="Hums"), cell(BASE, "modes", 1, severity=2)
    for study in both_ways(one, other):
        assert columns(study, "modes", "failure_mode", "severity") == [("Seizes", 2), ("Hums", None)]
        assert not study.has("severity") and not study.has("clashes")


def test_edits_that_are_wrong_only_together_leave_mine_as_a_draft():
    first, second, third, *_ = BASE.table("dimensions")["weight"]
    one = cell(cell(BASE, "dimensions", 0, weight=first + 0.02), "dimensions", 1, weight=second - 0.02)
    other = cell(cell(BASE, "dimensions", 0, weight=first + 0.02), "dimensions", 2, weight=third - 0.02)
    study = joined(BASE, cell(one, "modes", 0, severity=9), other)
    assert study.table("dimensions") == other.table("dimensions") and len(held.of(study, "dimensions")) == 1
    assert study.table("modes")["severity"][0] == 9 and not errors(check(study))


def test_undo_leaves_what_the_other_changed_or_built_on():
    after = added(cell(BASE, "modes", 0, severity=9, cause="Grit"), "modes", code="C", failure_mode="Hums")
    now = added(cell(after, "modes", 0, severity=8), "severity", code="C", Ana="low")
    assert taken_back(BASE, after, now) == cell(now, "modes", 0, cause=None)


def test_each_persons_next_safety_function_stays_apart_with_its_design():
    part = {"sif": "S1", "subsystem": "Sensor", "voting": "1oo1", "lambda_du": 1e-6, "proof_test_hours": 8760}
    one, other = (added(added(BASE, "sif", sif="S1", code=code), "sif_design", **part) for code in "AB")
    study = both_ways(one, other)[0]
    assert columns(study, "sif", "sif", "code") == [("S1", "B"), ("S1-2", "A")] and not study.has("clashes")
    assert study.table("sif_design")["sif"] == ("S1", "S1-2")
