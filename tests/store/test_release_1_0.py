"""What release 1.0 stored opens whole. The expected values are what that release made of it."""

import io
import json
import shutil
from datetime import date

import openpyxl
import pytest

from rbm.exporting.plan_exports import calendar_record
from rbm.exporting.workbook import study_workbook
from rbm.importing import Source
from rbm.store.studies import Store
from rbm.study import held
from rbm.study.draft import Draft
from rbm.study.edits import with_cells
from rbm.study.notation import UNSETTLED
from rbm.study.offering import parser
from rbm.study.schema import TABLES
from rbm.topics.history.analysis.by_mode import mode_records
from rbm.topics.plan.analysis.schedule import records
from rbm.topics.risk.edits import lasting_keys
from tests.importing.files import reading, study_of
from tests.store.panel import cells
from tests.support import EN, ROOT

FOLDER = ROOT / "tests" / "data" / "release_1_0"
THEN = json.loads((FOLDER / "expected.json").read_text("utf-8"))
DAY = date.fromisoformat(THEN["day"])


@pytest.fixture
def store(tmp_path):
    return Store(f"sqlite:///{shutil.copy(FOLDER / 'store.sqlite', tmp_path)}")


def workbook(language):
    return Source("study.xlsx", (FOLDER / f"study_{language}.xlsx").read_bytes())


def plan(study):
    rows = [{key: row[key] for key in THEN["plan"][0]} for row in records(study, DAY)]
    return sorted(rows, key=repr)


def test_the_store_keeps_its_plan_orders_keys_and_calendar(store):
    study = store.load(THEN["study"]).study
    assert plan(study) == sorted(THEN["plan"], key=repr)
    assert mode_records(study)["H1"].orders == THEN["orders_of_H1"]
    assert lasting_keys.keys(study, "modes") == THEN["mode_keys"]
    assert sorted(calendar_record(study, DAY)["uid"]) == THEN["calendar"]


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_workbooks_hold_the_same_study_and_warn_only_of_its_draft(store, language):
    read = reading(workbook(language))
    assert read.study == store.load(THEN["study"]).study
    assert {problem.key for problem in read.problems} <= {"drafts_held", "coverage_assumed"}
    assert study_of(Source("again.xlsx", study_workbook(read.study, EN))) == read.study


def test_its_records_now_follow_a_renamed_subsystem(store):
    saved = store.load(THEN["study"])
    store.save(saved, with_cells(saved.study, "sif_design", 0, {"subsystem": "Pressure switch"}))
    done = {row["action"]: row["last_done"] for row in plan(store.load(THEN["study"]).study)}
    assert done["Proof-test S1: Pressure switch, logic"] == "2026-11-20"


def test_its_draft_finds_its_row(store):
    study, spec = store.load(THEN["study"]).study, TABLES["actions"]
    whole = Draft.of(spec, study.table("actions"))
    draft = held.restored(whole, held.of(study, "actions"), parser(study, spec, UNSETTLED))
    assert draft.texts("every", "en")[2:] == ["now and then"]


def test_its_links_open_and_the_reply_that_waited_is_taken_in(store):
    assert plan(store.links.open(THEN["view"])[1]) == sorted(THEN["plan"], key=repr)
    form = store.invitations.open(THEN["experts"]["Luis Mora"])
    assert form.given[THEN["mode_keys"]["B1"], "comment"] == "Only when cold"
    study = store.with_answers(store.load(THEN["study"])).study
    assert cells(study, "severity") == {("Ana Ruiz", "H1"): "medium", ("Luis Mora", "B1"): "low"}


def test_its_questionnaire_comes_back_to_a_renamed_mode(store):
    book = openpyxl.load_workbook(FOLDER / "questionnaire.xlsx")
    row = next(row for row in book.worksheets[0].iter_rows() if row[0].value == "V1")
    row[-3].value = "high"
    book.save(filled := io.BytesIO())
    base = with_cells(store.load(THEN["study"]).study, "modes", 2, {"code": "V9"}).replace(
        {"sif": None, "sif_design": None}
    )
    study = study_of(Source("back.xlsx", filled.getvalue()), base=base)
    assert cells(study, "probability")["Luis Mora", "V9"] == "high"
