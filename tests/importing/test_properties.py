"""Random studies in random dialects, and random text through every parser."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rbm.importing.formats.sheet import Source
from rbm.importing.matching.headings import meanings
from rbm.importing.matching.worksheets import ROLES
from rbm.importing.survey_words import Codes, survey_in, without_survey
from rbm.study.notation import Notation, number_text
from rbm.study.problems import Invalid
from rbm.study.schema import SETTINGS, TABLES
from tests.importing.files import ods, reading, study_of, text_file, xls, xlsx
from tests.strategies import AWKWARD, studies

KINDS = list(
    {
        repr(c.kind): c.kind for c in (*SETTINGS.values(), *(c for spec in TABLES.values() for c in spec.columns))
    }.values()
)
PIECES = [
    *"0159.,-/%e( )^*+;²٣\xa0\n",
    "$",
    "cada",
    "years",
    "horas",
    "x",
    "min",
    "1e308",
    "9" * 30,
    "mar",
    "Sev",
    "MF",
    "probabilidad",
]
fuzz = st.text(max_size=20) | st.lists(st.sampled_from(PIECES), max_size=9).map("".join)


@given(studies(st.none() | st.sampled_from(AWKWARD[:-2])), st.data())
def test_a_study_reads_back_from_any_dialect(study, data):
    def pick(*options):
        return data.draw(st.sampled_from(options))

    sources, numbers = [], pick("en", "es")
    for name, table in study.tables.items():
        spec, lang, form = TABLES[name], pick("en", "es"), pick("text", "text", "xlsx", "xls", "ods")
        kept = [spec.column(column) for column in spec.shown(table) if table.has(column) or column not in spec.by_name]

        def cell(column, value, form=form, lang=lang):
            if isinstance(value, int | float):
                return number_text(value, numbers) if form == "text" else value
            return value and column.kind.text(value, lang)

        case, title = pick(str, str.upper), pick(name, spec.label.of(lang))
        head = [case(pick(c.name, c.label.of(lang))) if c.name in spec.by_name else c.name for c in kept]
        body = [[cell(column, row[column.name]) for column in kept] for row in table.rows]
        margin = [None] * pick(0, 1)
        rows = [
            *[["Plant report 2026"], []] * pick(0, 1),
            *([*margin, *row] for row in (head, *body)),
            *[[]] * pick(0, 2),
        ]
        if form == "text":
            sources.append(
                text_file(f"{title}.csv", rows, pick(",", ";", "\t"), pick("utf-8", "utf-8-sig", "utf-16", "cp1252"))
            )
        else:  # openpyxl would write such text as a formula, so that format gets it only without.
            plain = not any(str(value).startswith("=") for row in rows for value in row)
            sources.append(
                xlsx(f"{name}.xlsx", **{title: rows})
                if form == "xlsx" and plain
                else (ods if form == "ods" else xls)(f"{name}.bin", title, rows)
            )
    assert study_of(*sources, decimal="," if numbers == "es" else ".") == study


@settings(max_examples=400)
@given(fuzz, st.sampled_from([Notation(), Notation(",", True), Notation(".", False)]))
@pytest.mark.slow
def test_every_kind_of_cell_gives_a_value_or_our_own_error(text, notation):
    """Numbers, dates, judgements, intervals and formulas are all kinds."""
    for kind in KINDS:
        with suppress(Invalid):
            value = kind.parse(text, notation)
            assert value is None or (value == value and kind.text(value, "es"))


@settings(max_examples=300)
@given(fuzz)
def test_any_heading_gives_roles_or_none(text):
    assert {role.removeprefix("weak_") for role in meanings(text)} <= {*ROLES, "done", "description"}
    assert survey_in(text) in (None, *TABLES)
    assert isinstance(without_survey(text), str)
    assert set(Codes(["MF1", "a b"]).in_questions({0: text})) <= {0}


WORDS = [
    "code",
    "Failure mode",
    "Sev",
    "O",
    "RPN",
    "expert",
    "Ana",
    "low",
    "MF1",
    "MF2",
    "Timestamp",
    "Name",
    "key",
    "value",
    "Total",
    "name",
    "amount",
    "asset",
    "action",
    "Deviation",
    "MF1 probability",
    "5",
    "1.500",
    "01/02/2026",
    "#REF!",
    "",
    "",
    "",
]


@settings(max_examples=300)
@given(st.sampled_from(["a", "settings", *TABLES]), st.lists(st.lists(st.sampled_from(WORDS), max_size=6), max_size=6))
@pytest.mark.slow
def test_any_grid_gives_a_study_or_problems(name, rows):
    result = reading(text_file(f"{name}.csv", rows))
    assert result.study is not None or result.problems


@given(st.binary(max_size=40), st.integers(0, 4000), st.sampled_from([xls, ods]))
def test_a_damaged_file_gives_a_study_or_problems(junk, at, write):
    content = write("a", "modes", [["code"], ["A"]]).content
    result = reading(Source("a", content[:at] + junk + content[at + len(junk) :]))
    assert result.study is not None or result.problems
