"""Typed and pasted rows: the sound ones count, and the others stay with the study as a draft."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rbm
from rbm.store.form import from_document, to_document
from rbm.study import held, pasting
from rbm.study.checks import check
from rbm.study.draft import Changes, Draft
from rbm.study.kinds import AMOUNT, Number
from rbm.study.notation import ON_SCREEN
from rbm.study.offering import offer, parser
from rbm.study.problems import Invalid, errors
from rbm.study.schema import TABLES
from rbm.topics.risk.edits.starting import free_codes
from tests.support import build, says

OPTIONS = [{"option": name, "horizon": 5, "investment": 0} for name in ("Bomba actual", "Bomba nueva")]


def typed(study, name, changes):
    base = Draft.of(TABLES[name], study.table(name))
    current = base.edited(changes, parser(study, base.spec, ON_SCREEN["es"]), "test")
    return current, offer(study, base, current)


def on_screen(study, name):
    draft = held.restored(
        Draft.of(TABLES[name], study.table(name)), held.of(study, name), parser(study, TABLES[name], ON_SCREEN["es"])
    )
    return sorted(map(str, zip(*(draft.texts(column, "es") for column in draft.table.names), strict=True)))


def test_sound_rows_count_and_the_others_are_held():
    rows = [{"option": "Actual", "amount": "5"}, {"option": "BOMBA nueva", "amount": "7"}, {"amount": "48,000"}]
    _, (study, _, refused) = typed(build(options=OPTIONS), "costs", Changes({}, rows))
    assert [(row["option"], row["amount"]) for row in study.table("costs").rows] == [("Bomba nueva", 7)]
    assert {(p.row, p.key) for p in refused} == {(0, "unknown_reference_near"), (2, "ambiguous_typed")}
    assert [p.details["count"] for p in check(study) if p.key == "drafts_held"] == [2]


def test_a_fault_between_rows_holds_the_whole_edit():
    before = build(experts=[{"expert": "Ana", "weight": 0.5}, {"expert": "Luis", "weight": 0.5}])
    _, (study, _, refused) = typed(before, "experts", Changes({}, deleted=[0]))
    assert (study.table("experts"), [p.key for p in refused]) == (before.table("experts"), ["weights_sum"])
    assert len(on_screen(study, "experts")) == 1


def test_a_held_edit_outlives_its_row_and_a_workbook(tmp_path):
    before = build(modes=[{"code": "A", "failure_mode": "Leak"}, {"code": "B"}])
    study = typed(before, "modes", Changes({0: {"severity": "grave"}}))[1].study
    rbm.save(study, tmp_path / "study.xlsx")
    with pytest.warns(UserWarning) as warned:
        assert rbm.load(tmp_path / "study.xlsx") == study
    assert any(says(str(warning.message), "problem.drafts_held", count=1) for warning in warned)
    without = study.replace({"modes": study.table("modes").take([1])})
    assert on_screen(without, "modes") == on_screen(study, "modes")


CELL = st.sampled_from([None, "", "Bomba actual", "x", "3", "1,125", "48.000", "150%", "sí", "-1", "=A1"])
ROW = st.dictionaries(st.sampled_from(list(TABLES["costs"].by_name)), CELL, min_size=1, max_size=4)


@given(st.dictionaries(st.integers(0, 2), ROW), st.lists(ROW, max_size=3), st.sets(st.integers(0, 2)))
def test_whatever_is_typed_is_there_again_once_stored(cells, added, deleted):
    before = build(options=OPTIONS, costs=[{"name": name, "amount": 1.125} for name in "aab"])
    added = [row | {"name": "new"} for row in added]
    current, outcome = typed(before, "costs", Changes(cells, added, sorted(deleted)))
    study = from_document(to_document(outcome.study))
    seen = zip(*(current.texts(column, "es") for column in current.table.names), strict=True)
    assert on_screen(study, "costs") == sorted(map(str, seen))
    assert not errors(check(study))


@pytest.mark.parametrize(("text", "language"), [("48,000", "es"), ("48.000", "en"), ("$ 1,500", "es")])
def test_an_amount_that_reads_two_ways_is_asked_about(text, language):
    with pytest.raises(Invalid, match="ambiguous_typed"):
        AMOUNT.parse(text, ON_SCREEN[language])


def test_what_reads_one_way_is_not():
    assert [AMOUNT.parse(text, ON_SCREEN["es"]) for text in ("48.000", "48,5", "0,125", "1,500.25")] == [
        48000,
        48.5,
        0.125,
        1500.25,
    ]
    assert Number(0, 24).parse("5,833", ON_SCREEN["es"]) == 5.833  # No day has 5,833 hours.


def test_new_codes_go_on_from_the_last_and_never_take_a_used_one():
    study = build(modes=[{"code": "B-008"}], hazop=[{"code": "B-009"}], actions=[{"action": "x", "codes": "B-010"}])
    assert [next(free_codes(study, ())), next(free_codes(build(), ()))] == ["B-011", "MF01"]


def grid(name, columns, rows=0, **more):
    return pasting.Grid([TABLES[name].column(column) for column in columns], rows, TABLES[name].columns, **more)


def pasted(text, grid):
    return pasting.pasted(pasting.proposed(text, grid), grid)


def test_a_block_in_one_cell_is_spread():
    modes = grid("modes", ("code", "failure_mode", "severity"), rows=1)
    changes, left_out = pasting.spread(Changes({0: {"failure_mode": 'a\t1\r\n"b\nc"\t2\textra\r\n'}}), modes)
    assert changes == Changes({0: {"failure_mode": "a", "severity": "1"}}, [{"failure_mode": "b\nc", "severity": "2"}])
    assert left_out == ["extra"]
    assert pasting.spread(Changes({0: {"failure_mode": "one mode\nin two lines"}}, []), modes) is None


def test_pasted_rows_go_by_their_headings_or_their_codes():
    modes = grid("modes", ("code", "failure_mode"), optional="code")
    assert pasted("Causa\tModo de falla\tColor\nÓxido\tFuga\trojo", modes) == (
        Changes({}, [{"cause": "Óxido", "failure_mode": "Fuga"}]),
        ["rojo"],
    )
    assert pasted("M1\tFuga", modes).changes.added == [{"code": "M1", "failure_mode": "Fuga"}]
    assert pasted("Fuga", modes).changes.added == [{"failure_mode": "Fuga"}]
    answers = grid("probability", ("Ana",), rows=2, fixed=True, key="code", keys={"m1": 0, "m2": 1})
    assert pasted("M2\talto\nM9\tbajo", answers) == (Changes({1: {"Ana": "alto"}}), ["M9", "bajo"])


def test_pasted_answers_go_to_the_modes_that_they_name_in_any_order():
    keys = {"m1": 0, "fuga en sello": 0, "m2": 1, "eje roto": 1}
    answers = grid("probability", ("Ana", "Luis"), rows=2, fixed=True, key="code", keys=keys)
    cells = {1: {"Ana": "alto", "Luis": "medio"}, 0: {"Ana": "bajo", "Luis": "bajo"}}
    for text, doubtful in (
        ("Eje roto\talto\tmedio\nFuga en sello\tbajo\tbajo", False),
        ("Modo\tLuis\tAna\nEje roto\tmedio\talto\nFuga en sello\tbajo\tbajo", False),
        ("Bomba\tEje roto\talto\tmedio\nBomba\tFuga en el sello\tbajo\tbajo", True),
        ("bajo\tbajo\nalto\tmedio", True),
    ):
        assert (pasted(text, answers), pasting.proposed(text, answers).doubtful) == ((Changes(cells), []), doubtful)


@pytest.mark.parametrize("text", ["Bomba 1 no arranca\t4\t7", "Bomba 1 no arranca, 4, 7"])
def test_a_name_with_a_digit_is_no_code_and_ranks_are_no_words(text):
    modes = grid("modes", ("code", "failure_mode", "cause", "frequency", "severity"), optional="code")
    assert pasted(text, modes).changes.added == [
        {"failure_mode": "Bomba 1 no arranca", "frequency": "4", "severity": "7"}
    ]
    assert pasting.proposed(text, modes).guessed >= {1}


def test_another_experts_answers_and_unknown_names_overwrite_nobodys():
    answers = grid("probability", ("Ana",), rows=2, fixed=True, key="code", keys={"fuga": 0, "eje roto": 1})
    for text in ("Falla\tPedro\nFuga\talto\nEje roto\tbajo", "Motor quemado\talto\nBanda rota\tbajo"):
        assert pasting.proposed(text, answers).doubtful and not any(pasted(text, answers).changes.cells.values())


def test_a_pasted_mode_that_the_table_has_is_updated_on_the_users_word():
    names = ("code", "equipment", "failure_mode")
    rows = [("M1", "Bomba 1", "Fuga"), ("M2", "Bomba 2", "Fuga"), ("M3", "Bomba 1", "No arranca")]
    grid = pasting.Grid(
        [TABLES["modes"].column(name) for name in (*names, "severity")],
        len(rows),
        known=[dict(zip(names, row, strict=True)) for row in rows],
        naming=("code", "failure_mode"),
    )
    text = "Equipo\tModo de falla\tSeveridad\n\tno arranca\t7\nbomba 2\tFuga\t4\n\tFuga\t5\nBomba 3\tNo arranca\t6"
    new = [
        {"failure_mode": "Fuga", "severity": "5"},
        {"equipment": "Bomba 3", "failure_mode": "No arranca", "severity": "6"},
    ]
    assert pasting.proposed(text, grid).doubtful
    assert pasted(text, grid).changes == Changes({2: {"severity": "7"}, 1: {"severity": "4"}}, new)
    assert pasted("Código\tSeveridad\nM1\t9", grid).changes == Changes({0: {"severity": "9"}}, [])
    assert not pasting.proposed("Modo de falla\tSeveridad\nVibra\t3", grid).doubtful
