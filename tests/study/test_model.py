"""The Study as a value: its cache, its edits, its cells and its workbook."""

import io
from datetime import date

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rbm
from pages.parts.show import md
from rbm.examples import EXAMPLES, example
from rbm.exporting.workbook import study_workbook, template
from rbm.importing.formats.sheet import Source
from rbm.locations import SAMPLE_DATA
from rbm.study import edits
from rbm.study.checks import check
from rbm.study.draft import Changes, Draft
from rbm.study.kinds import SHARE, Judgement, Number, Rate
from rbm.study.model import Study
from rbm.study.notation import ON_SCREEN, TYPED, Notation
from rbm.study.offering import parser
from rbm.study.problems import Invalid, errors
from rbm.study.schema import FORMAT_VERSION, TABLES
from rbm.study.table import Table
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.analysis.surveys import survey
from tests.importing.files import refusals, study_of, xlsx
from tests.strategies import studies
from tests.support import EN, ES, build


def test_results_are_cached_by_what_they_read(hoist):
    first, answers = ranking(hoist), survey(hoist, "probability")
    assert ranking(rbm.change(hoist, discount_rate="12%")) is first
    lower = rbm.change(hoist, critical_from=45)
    assert survey(lower, "probability") is answers
    assert (ranking(lower).counts["critical"], ranking(hoist).counts["critical"]) == (10, 7)


def test_a_change_that_only_an_inner_step_reads_is_not_missed(hoist):
    before = ranking(hoist).by_code["MF01"].probability_crisp
    assert ranking(rbm.change(hoist, weight_method="buckley")).by_code["MF01"].probability_crisp != before


def test_a_renamed_code_or_expert_is_followed_everywhere(hoist):
    study = edits.with_row(hoist, "modes", {"code": "MF97"}, {"code": "X"})
    study = edits.with_row(study, "experts", {"expert": "Expert 4"}, {"expert": "Ana"})
    assert not check(study)
    assert ranking(study).by_code["X"].npr == 71.55
    assert ("X", "MF100") in study.table("actions")["codes"]
    assert "Expert 4" in hoist.table("probability").names


def test_a_deleted_mode_takes_its_answers_and_leaves_its_hazop(hoist):
    study = edits.without_rows(hoist, "modes", {"code": "MF97"})
    assert not errors(check(study))
    assert "MF97" not in study.table("probability")["code"]
    assert "MF97" in study.table("hazop")["code"]


def test_experts_can_come_and_go(hoist):
    more = edits.with_row(hoist, "experts", {"expert": "Eva"}, {})
    assert not check(more)
    assert len(more.table("comparisons")) == 48 + 4 * 4
    assert edits.without_rows(more, "experts", {"expert": "Eva"}) == hoist


def test_a_draft_keeps_what_cannot_be_read():
    table = build(modes=[{"code": code} for code in "ABC"]).table("modes")
    base = Draft.of(TABLES["modes"], table, shown=[1, 2])
    draft = base.edited(
        Changes({1: {"code": "Z", "severity": "11"}}, [{"code": "D"}], [0]),
        parser(Study(), base.spec, TYPED["en"]),
        "first",
    )
    assert draft.table["code"] == ("A", "Z", "D")
    assert draft.texts("severity", "en") == ["11", None]
    assert [(p.key, p.row) for p in draft.problems()] == [("out_of_range", 1)]


@pytest.mark.parametrize(
    ("text", "lang", "value"),
    [
        ("1.500", "es", 1500),
        ("1,500", "en", 1500),
        ("1.234,56", "en", 1234.56),
        ("2,5", "en", 2.5),
        ("0.125", "es", 0.125),
        ("$ 1'234.567,8", "es", 1234567.8),
        ("(12)", "en", -12),
        ("−5e-7", "es", -5e-7),
        ("1 500 €", "es", 1500),
    ],
)
def test_typed_numbers(text, lang, value):
    assert Number().parse(text, TYPED[lang]) == value


@pytest.mark.parametrize(
    "text", ["1,2,3", "12 34", "1.23.4", "5 M", "nan", "inf", "1e999", "--1", "9%", "1_000", "0x10", "1,234,56", True]
)
def test_what_is_no_number(text):
    with pytest.raises(Invalid):
        Number().parse(text, Notation("."))


def test_a_bare_nine_is_never_900_percent():
    assert [Rate().parse(cell) for cell in ("9%", 0.09, "0,09", "7,3 %", "150%")] == [0.09, 0.09, 0.09, 0.073, 1.5]
    for cell in (9, "9", 1, -5):
        with pytest.raises(Invalid, match="bare_rate"):
            Rate().parse(cell)


@given(st.floats(-1e15, 1e15), st.sampled_from(["en", "es"]))
def test_a_number_shown_reads_back(number, lang):
    for kind in (Number(), Rate()):
        value = kind.within_range(number)
        assert kind.parse(kind.text(value, lang), TYPED[lang]) == value
        assert kind.parse(kind.cell(value, lang)) == value


def test_judgements():
    cells = (3, "1/3", 0.33, "0,143", "1/1", date(2026, 1, 3), date(2026, 3, 1), "1-mar", "Jan-03")
    assert [Judgement().parse(cell) for cell in cells] == ["3", "1/3", "1/3", "1/7", "1/1", *["1/3"] * 4]
    for cell in (0, 10, "1/0", "1/12", date(2026, 2, 3), "much"):
        with pytest.raises(Invalid):
            Judgement().parse(cell)


@given(studies(), st.sampled_from([EN, ES]))
def test_save_then_open_gives_the_same_study(study, t):
    assert study_of(Source("study.xlsx", study_workbook(study, t))) == study


@pytest.mark.parametrize("t", [EN, ES])
def test_a_blank_template_is_an_empty_study(t):
    assert study_of(Source("template.xlsx", template(t))) == Study()
    book = openpyxl.load_workbook(io.BytesIO(template(t)))
    lists = [
        rule.formula1 for rule in book["probability" if t is EN else "Probabilidad"].data_validations.dataValidation
    ]
    assert any(("very low" if t is EN else "muy bajo") in (source or "") for source in lists)


def test_text_stays_text_in_a_workbook():
    study = build(modes=[{"code": "A", "failure_mode": '=HYPERLINK("x")'}])
    cells = [c for sheet in openpyxl.load_workbook(io.BytesIO(study_workbook(study, EN))) for row in sheet for c in row]
    assert {cell.data_type for cell in cells if cell.value == '=HYPERLINK("x")'} == {"s"}


def test_markdown_is_escaped():
    assert md("**a** <b> [c](d) $e$") == r"\*\*a\*\* \<b\> \[c\](d) \$e\$"
    assert md("1. one\n# two") == "1\\. one  \n\\# two"


def test_a_later_format_is_refused():
    assert refusals(xlsx("a.xlsx", settings=[["key", "value"], ["format_version", FORMAT_VERSION + 1]])) == [
        ("newer_format", "B2")
    ]


@pytest.mark.parametrize("lang", ["en", "es"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_shipped_workbooks_are_the_examples(name, lang):
    """If this fails, run: python -m rbm.examples"""
    assert rbm.load(SAMPLE_DATA / f"{name}_{lang}.xlsx") == example(name, lang)


@pytest.mark.parametrize("name", EXAMPLES)
def test_both_languages_give_identical_figures(name):
    def figures(lang):
        parts = rbm.analyze(example(name, lang))
        numbers = {
            key: sorted(str([v for v in row.values() if isinstance(v, int | float)]) for row in rows)
            for key, rows in parts.items()
        }
        return numbers, [mode["code"] for mode in parts["ranking"]]

    assert figures("en") == figures("es")
    assert example(name, "en") != example(name, "es")


def test_a_table_cannot_be_changed():
    table = Table({"a": [1]})
    with pytest.raises(TypeError):
        table.rows[0]["a"] = 2
    assert (table.with_cells(0, {"a": 2})["a"], table["a"]) == ((2,), (1,))


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_reader_agrees_with_the_examples_shortcut(name):
    assert rbm.load(SAMPLE_DATA / name) == example(name)


def test_a_bare_rate_that_is_typed_is_a_percentage():
    assert [SHARE.parse(text, ON_SCREEN["es"]) for text in ("12", "2,5", "0,9", "100")] == [0.12, 0.025, 0.9, 1]
    assert Rate().parse("1", ON_SCREEN["en"]) == 0.01
    with pytest.raises(Invalid, match="percent_or_fraction"):
        SHARE.parse("1", ON_SCREEN["en"])
