"""Questionnaires that come back after the study has changed."""

import io

import openpyxl
import pytest

from rbm.exporting.questionnaire import questionnaire
from rbm.importing import Source
from rbm.study.edits import renamed, with_row, without_rows
from rbm.topics.risk.edits.answering import QUESTIONS
from tests.importing.files import reading, refusals, study_of
from tests.store.panel import cells, pump
from tests.support import EN, ES

SENT = pump()


def filled(t=EN, choice="none", name=None):
    book = openpyxl.load_workbook(io.BytesIO(questionnaire(pump(), "Ana Ruiz", t, QUESTIONS[choice])))
    sheet = book.active
    assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet.page_setup.fitToHeight == 0
    sheet["E6"], sheet["E7"], sheet["B2"] = "high", "low", name or sheet["B2"].value
    book.save(buffer := io.BytesIO())
    return Source("answers.xlsx", buffer.getvalue())


@pytest.mark.parametrize("t", [EN, ES])
@pytest.mark.parametrize("choice", QUESTIONS)
def test_renaming_the_expert_and_swapping_codes_breaks_nothing(t, choice):
    study = renamed(renamed(SENT, "experts", {"Ana Ruiz": "Anita"}), "modes", {"P1": "P2", "P2": "P1"})
    read = reading(filled(t, choice), base=study)
    assert cells(read.study, "probability") == {("Anita", "P2"): "high", ("Anita", "P1"): "low"}
    assert read.study.table("experts") == study.table("experts")
    assert {problem.key for problem in read.problems} <= {"no_answers_from"}


def test_a_name_typed_over_the_sent_one_counts():
    assert set(cells(study_of(filled(name="Luis Mora"), base=SENT), "probability")) == {
        ("Luis Mora", "P1"),
        ("Luis Mora", "P2"),
    }


def test_a_deleted_modes_answers_do_not_pass_to_the_one_that_took_its_code():
    study = with_row(without_rows(SENT, "modes", {"code": "P1"}), "modes", {"code": "P1"}, {"failure_mode": "Other"})
    assert [cell for _, cell in refusals(filled(), base=study)] == ["A6"]


@pytest.mark.parametrize("base", [None, pump()])
def test_without_the_keys_it_goes_by_codes_and_names(base):
    assert cells(study_of(filled(), base=base), "probability") == {
        ("Ana Ruiz", "P1"): "high",
        ("Ana Ruiz", "P2"): "low",
    }
