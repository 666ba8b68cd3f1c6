"""A revised file changes only what changed in the file. Every sheet here is made up."""

import pytest

from rbm.exporting.workbook import study_workbook
from rbm.importing import explain_changes
from rbm.importing.formats.sheet import Source
from rbm.store.anonymous import without_working_tables
from rbm.study import edits
from tests.importing.files import columns, reading, study_of, typed
from tests.support import ES

LEAK, SEIZE, CRACK, NOISE = (
    "Seal|Leaks||6|4|Reseal",
    "Bearing|Seizes||8|3|Grease",
    "Shaft|Cracks||9|2|",
    "Fan|Hums||2|5|",
)
ROWS = (LEAK, SEIZE, CRACK, NOISE)


def fmea(*rows):
    return typed("pump.csv", "Component|Failure mode|Cause|S|O|Action", *rows)


def edited(study, name, row, **cells):
    return edits.with_table(study, name, study.table(name).with_cells(row, cells))


def modes(study, *names):
    return columns(study, "modes", "failure_mode", *names)


@pytest.mark.parametrize("saved", [False, True])
def test_what_was_typed_since_stays(saved):
    study = edited(
        edited(study_of(fmea(*ROWS)), "modes", 0, severity=9, cause="Grit"), "modes", 1, failure_mode="Locks"
    )
    study = edits.with_table(
        study, "modes", study.table("modes").with_rows([{"code": "MF05", "failure_mode": "Typed"}])
    )
    study = study_of(Source("study.xlsx", study_workbook(study, ES))) if saved else study
    found = reading(fmea(LEAK.replace("|4|", "|7|"), SEIZE, CRACK, "Guard|Falls||3|3|"), base=study)
    assert not found.conflicts and not found.changes.revision.undecided
    assert modes(found.study, "cause", "severity", "frequency") == [
        ("Leaks", "Grit", 9, 7),
        ("Locks", None, 8, 3),
        ("Cracks", None, 9, 2),
        ("Falls", None, 3, 3),
        ("Typed", None, None, None),
    ]
    assert study_of(fmea(*ROWS), base=study) == study
    assert not without_working_tables(study).has("last_uploads")


def test_where_both_changed_the_user_is_asked_and_theirs_stands_meanwhile():
    study = edited(study_of(fmea(*ROWS)), "modes", 0, severity=9)
    revised = fmea(LEAK.replace("|6|", "|5|"), *ROWS[1:])
    found = reading(revised, base=study)
    (asked,) = found.conflicts
    assert (asked.kind, asked.cells, modes(found.study, "severity")[0]) == (
        "changed",
        {"severity": (9, 5)},
        ("Leaks", 9),
    )
    assert modes(study_of(revised, base=study, take_file={asked.id: True}), "severity")[0] == ("Leaks", 5)
    assert not reading(revised, base=found.study).conflicts
    assert not explain_changes.overview(found.changes, ES, found.conflicts)[1]  # No "6 → 5", when the study has 9.


def test_a_mode_that_was_typed_over_goes_only_on_the_users_word():
    study = edited(study_of(fmea(*ROWS)), "modes", 3, severity=9)
    found = reading(fmea(*ROWS[:3]), base=study)
    assert [one.kind for one in found.conflicts] == ["gone"] and len(modes(found.study)) == 4
    assert len(modes(study_of(fmea(*ROWS[:3]), base=study, take_file={found.conflicts[0].id: True}))) == 3


def test_a_deleted_mode_stays_deleted_unless_the_file_changed_it_or_all_were():
    first = study_of(fmea(*ROWS))
    study = edits.with_table(first, "modes", first.table("modes").take([0, 2, 3]))
    again = reading(fmea(*ROWS), base=study)
    assert not again.conflicts and modes(again.study) == modes(study) and len(again.study.table("actions")) == 2
    worse = fmea(LEAK, SEIZE.replace("|8|", "|10|"), CRACK, NOISE)
    (asked,) = reading(worse, base=study).conflicts
    assert ("Seizes", 10) in modes(study_of(worse, base=study, take_file={asked.id: True}), "severity")
    emptied = edits.with_table(first, "modes", first.table("modes").take([]))
    assert len(modes(study_of(fmea(*ROWS), base=emptied))) == 4


def test_plans_and_machines_too():
    def plan(owner):
        return typed("a.csv", "Equipment|What to do|How often|Who", f"Fan|Check belt|monthly|{owner}")

    study = edited(study_of(plan("Ana")), "actions", 0, every="1 week")
    assert columns(study_of(plan("Luis"), base=study), "actions", "every", "owner") == [("1 week", "Luis")]

    def fleet(model):
        return typed("a.csv", "Código|Marca|Modelo|Obra", f"G-1|Norvia|{model}|Patio", "G-2|Norvia|NX9|Patio")

    study = edited(study_of(fleet("NX1")), "machines", 0, site="Cantera")
    assert columns(study_of(fleet("NX2"), base=study), "machines", "model", "site")[0] == ("NX2", "Cantera")
