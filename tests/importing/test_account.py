"""Every row and column ends in one place. Every sheet here is made up."""

from collections import Counter
from dataclasses import FrozenInstanceError

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rbm.importing import Opened, explain, read, shapes
from rbm.importing.account import FATES
from rbm.importing.formats import sheets
from rbm.importing.formats.sheet import Sheet, Source
from rbm.importing.layout import Clues, Correction, Options
from rbm.importing.matching import kinds
from tests.importing.files import columns, reading, study_of, text_file, typed, warnings, xlsx
from tests.importing.test_properties import WORDS
from tests.importing.test_sheets import FOLDER
from tests.support import EN, ES

HEAD = ["Failure mode", "Cause", "S", "O", "RPN", "Action", "Remarks"]
ROWS = {  # What a person would call each row, and the row.
    "used": lambda n: [f"Leak of seal {n}", "Wear", 7, 3, 21],
    "section": lambda n: [f"AREA {n}"],
    "total": lambda n: ["Total", None, None, None, 21 * n],
    "header": lambda n: HEAD,
    "beside": lambda n: [*[None] * 6, "ask the supplier"],
    "unnamed": lambda n: [None, None, 4, 2],
    "hidden": lambda n: [f"Old mode {n}", "Age", 9, 9, 81],
}


@settings(max_examples=80)
@given(st.integers(0, 2), st.lists(st.sampled_from([*ROWS, None]), max_size=12), st.booleans(), st.booleans())
def test_the_rows_accounted_for_are_the_rows_in_the_sheet(titles, kinds, further, signed):
    kinds = [*(one for kind in kinds for one in ("used", kind)), "used"]
    rows = [*[("title", ["Plant report"])] * titles, ("header", HEAD)]
    rows += [(kind, ROWS[kind](n) if kind else []) for n, kind in enumerate(kinds)]
    rows += [("merged", [*[None] * 5, "Align it"])] * further + [("signature", ["Approved by: Planning"])] * signed
    hidden = frozenset(row for row, (kind, _) in enumerate(rows) if kind == "hidden")
    result = read(Opened([Sheet("a.xlsx", "Pumps", [cells for _, cells in rows], hidden_rows=hidden)]))
    (account,) = result.layouts
    assert account.fates == {row: kind for row, (kind, _) in enumerate(rows) if kind}
    assert result.study.table("modes")["failure_mode"] == tuple(cells[0] for kind, cells in rows if kind == "used")
    assert list(account.column_fates) == list(range(len(HEAD)))


GRID_WORDS = [
    *WORDS,
    "Daily",
    "X",
    "Equipment",
    "Class",
    "A",
    "Qty",
    "Unit price",
    "Investment",
    "Annual cost",
    "Jan",
    "3",
]


@settings(max_examples=250)
@given(
    st.lists(st.lists(st.sampled_from(GRID_WORDS), max_size=6), max_size=6), st.sampled_from([None, *shapes.NAMES[:8]])
)
def test_any_grid_is_accounted_for_whatever_it_is_said_to_be(rows, shape):
    result = reading(text_file("a.csv", rows), corrections={"*": Correction(shape)}, accept_guesses=True)
    for account in result.layouts:
        assert list(account.fates) == [number for number, row in enumerate(account.sheet.rows) if any(row)]
        assert set(account.fates.values()) <= set(FATES)
        assert explain.coloured(account, result.problems, ES)
        if result.study and account.shape == "modes":
            assert Counter(account.fates.values())["used"] == len(result.study.table("modes"))
    assert explain.as_text_lines(result, EN) or not any(map(any, rows))


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.[cx]*")), ids=lambda path: path.stem)
def test_recognisers_change_nothing_and_give_a_frozen_layout_with_a_reason(path):
    sheet = sheets(Source(path.name, path.read_bytes()))[0]
    before = [list(row) for row in sheet.rows]
    recognisers = (kinds.recognise, *(shape.recognise for shape in (shapes.MATRICES, *shapes.SURVEYS, *shapes.COSTS)))
    offers = [layout for recognise in recognisers if (layout := recognise(sheet, Clues()))]
    assert offers and sheet.rows == before
    for layout in offers:
        assert ES(f"reason.{layout.reason}")
        assert all(explain.role_name(layout.shape, role, ES) for role in shapes.roles_of(layout.shape))
        with pytest.raises(FrozenInstanceError):
            layout.shape = "other"
        with pytest.raises(TypeError):
            layout.roles[0] = "other"


def test_the_line():
    source = typed("a.csv", "Pumps", "Failure mode|S|O", "Leak|7|4", "Crack|8|2", "Total|15|6")
    parts = [EN("fate.modes", count=2), *(EN(f"fate.{fate}", count=1) for fate in ("title", "header", "total"))]
    assert explain.account_line(reading(source).layouts[0], EN) == EN("upload.account", count=5, parts=parts)


def test_hidden_rows_are_named_and_can_be_read():
    opened = Opened([Sheet("a.xlsx", "S", [HEAD, ROWS["used"](1), ROWS["hidden"](2)], hidden_rows=frozenset({2}))])
    assert [(problem.key, problem.cell) for problem in read(opened).problems] == [("rows_hidden", "A3")]
    assert len(read(opened, Options(read_hidden=True)).study.table("modes")) == 2


@pytest.mark.parametrize("extra", [[], ["Equipment"]], ids=["the same columns", "one more"])
def test_a_sheet_that_combines_the_others_doubles_nothing(extra):
    head, rows = ["Failure mode", "S", "O"], [["Leak", 7, 4], ["Crack", 9, 3], ["Clog", 2, 6]]
    both = [head + extra, *(row + ["Pump"] * len(extra) for row in rows)]
    source = xlsx("a.xlsx", All=both, One=[head, *rows[:2]], Two=[head, rows[2]])
    assert study_of(source).table("modes")["failure_mode"] == ("Leak", "Crack", "Clog")
    assert "beside_worksheet" in warnings(source)
    assert "modes_repeated" in warnings(xlsx("a.xlsx", One=[head, *rows], Twin=[head, *rows]))


def test_a_blank_component_is_carried_under_merged_equipment():
    rows = [
        ["Equipment", "Component", "Failure mode"],
        ["Pump", "Seal", "Leak"],
        [None, None, "Wear"],
        ["Fan", None, "Stop"],
    ]
    assert study_of(xlsx("a.xlsx", ["A2:A3"], S=rows)).table("modes")["item"] == ("Seal", "Seal", None)


def test_an_accent_of_dos_that_may_be_a_space_is_warned_of():
    source = Source("a.csv", "Modo de falla;S;O\nSe atasca el plátano;7;4".encode("cp850"))
    assert warnings(source)["space_or_accent"].value == "pl tano"


@pytest.mark.parametrize(
    "heading",
    ["failures_per_year", "Failures/year", "Frecuencia (fallas/año)", "Annual failure rate", "N° de fallas al año"],
)
def test_failures_a_year_are_no_rank(heading):
    both = typed("a.csv", f"Failure mode|{heading}|Occurrence|S", "Leak|2|6|7", "Crack|once in 20 years|1|9")
    assert columns(study_of(both), "modes", "failures_per_year", "frequency") == [(2, 6), (0.05, 1)]
    alone = typed("a.csv", f"Failure mode|{heading}|S", "Leak|2|7")
    assert columns(study_of(alone), "modes", "failures_per_year", "frequency") == [(2, None)]
    assert "no_occurrence" not in warnings(alone)


def test_a_rank_is_no_rate():
    source = typed("a.csv", "Failure mode|Frequency rating (1-10, by failures a year)|S", "Leak|2|7")
    assert columns(study_of(source), "modes", "failures_per_year", "frequency") == [(None, 2)]
