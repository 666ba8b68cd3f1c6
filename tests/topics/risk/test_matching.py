"""Which modes of a worksheet are which of a register."""

import pytest

from rbm.study.table import Table
from rbm.topics.risk.edits import matching
from rbm.topics.risk.edits.matching import match
from rbm.topics.risk.tables.modes import MODES


def table(*lines):
    names = ("code", "equipment", "failure_mode", "cause", "effect")
    rows = ({n: cell or None for n, cell in zip(names, line.split("|"), strict=False)} for line in lines)
    return Table.from_rows(rows, MODES.by_name)


def test_case_accents_and_filled_blanks_do_not_matter():
    old = table("1|Válvula|No abre|Óxido", "2|Bomba|Fuga|")
    assert match(old, table("1|BOMBA|fuga.|Desgaste", "2|valvula|No  abre|oxido")).sure == {0: 1, 1: 0}


@pytest.mark.parametrize(
    "line", ["2|Pump P-101|External leak|Wear", "2|Pump P-101|Internal leak|Frost", "2|Pump P-102|Internal leak|Wear"]
)
def test_what_is_only_alike_is_unsure(line):
    found = match(table("1|Fan|Stops|Dust", "2|Pump P-101|Internal leak|Wear"), table("1|Fan|Stops|Dust", line))
    assert (found.sure, found.unsure) == ({0: 0}, {1: (1,)})


@pytest.mark.parametrize("line", ["1|Pump P-101|Paint peels|Sun", "1|Pump P-102|Leaks|Wear", "1|Compressor|Leaks|Wear"])
def test_neither_a_reused_code_nor_another_machines_mode_is_a_match(line):
    found = match(table("1|Pump P-101|Leaks|Wear", "2|Pump P-101|Seizes|Heat"), table(line))
    assert (found.sure, found.unsure) == ({}, {})


def test_a_chance_overlap_of_sheets_that_name_no_equipment_is_asked_about():
    pump = table("1||Oil leak", "2||Cavitates", "3||Shaft breaks")
    found = match(pump, table("1||Belt snaps", "2||Oil leak", "3||Filter clogs"))
    assert (found.sure, found.unsure) == ({}, {1: (0,)})
    assert match(pump, table("1||Cavitates", "2||Oil leak", "3||Filter clogs")).sure == {0: 1, 1: 0}


def test_twins_are_told_by_their_effect_and_else_asked_about():
    old = table("1|Pump|Leaks|Wear|Fire", "2|Pump|Leaks|Wear|Mess")
    assert match(old, table("1|Pump|Leaks|Wear|Mess", "2|Pump|Leaks|Wear|Fire")).sure == {0: 1, 1: 0}
    assert match(old, table("1|Pump|Leaks|Wear")).unsure == {0: (0, 1)}
    twins = table("1|Pump|Leaks|Wear", "2|Pump|Leaks|Wear")
    assert match(twins, twins).sure == {0: 0, 1: 1}


def test_a_mode_with_no_words_goes_by_its_code():
    assert match(table("A", "B"), table("B|Pump|Leaks", "C|Pump|Stops")).sure == {0: 1}


def test_the_comparisons_grow_in_step_with_the_modes(monkeypatch):
    compared, score = [], matching._score
    monkeypatch.setattr(matching, "_score", lambda *pair: compared.append(1) or score(*pair))
    old, new = (table(*(f"{n}|Pump {n // 5}|{word} {n}|Wear" for n in range(2000))) for word in ("Leak", "Leaks"))
    assert [rivals[0] for rivals in match(old, new).unsure.values()] == list(range(2000))
    assert len(compared) <= 5 * 2000
