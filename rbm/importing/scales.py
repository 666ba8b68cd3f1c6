"""The scale that each worksheet is rated on, and how ratings on different scales come to share one."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rbm.importing import legends
from rbm.importing.account import Account
from rbm.importing.grades import RATINGS
from rbm.importing.layout import NAMED, Layout
from rbm.importing.worksheet import Worksheet
from rbm.study.table import Table
from rbm.study.text import fold
from rbm.topics.risk.edits.rescaling import highest, stretch
from rbm.topics.risk.tables.modes import FULL_SCALE, MODES

SHORT_SCALE = 5


class Scale(NamedTuple):
    """A sheet's highest possible rank. `said` is what the user or the file gave, and `note` the key of a warning."""

    top: int
    note: str | None = None
    said: int | None = None


def is_our_table(layout: Account) -> bool:
    """Whether a sheet is our own table of modes, whose ranks are declared to run to 10, and no one's worksheet."""
    headings = {role: layout.header.heading(c) for c, role in layout.roles.items() if role in MODES.by_name}
    if not all(fold(text) in MODES.column(role).own_spellings for role, text in headings.items()):
        return False
    keys = all(text == role for role, text in headings.items())
    return sum((keys, "code" in headings, layout.reason == NAMED)) >= 2


def of_sheet(
    sheet: Worksheet, sheets: Sequence[Worksheet], layouts: Sequence[Layout], chosen: int | None
) -> Scale | None:
    """By the user's word, else by the legend, else by the ratings of the whole file. None where nothing is rated."""
    layout, most = sheet.layout, highest("modes", sheet.parts[0].table)
    if not most:
        return None
    if chosen is None and is_our_table(layout):
        return Scale(FULL_SCALE)
    said = chosen or legends.stated_top(layout, layouts)
    if said is not None and most <= said:
        return Scale(said, None if chosen or said == FULL_SCALE else "scale_stated", said)
    if said is not None:
        return Scale(SHORT_SCALE if most <= SHORT_SCALE else FULL_SCALE, "scale_exceeded", said)
    in_file = (highest("modes", one.parts[0].table) for one in sheets if one.layout.sheet.file == layout.sheet.file)
    return Scale(SHORT_SCALE, "scale_guessed") if max(in_file) <= SHORT_SCALE else Scale(FULL_SCALE)


def repeats_ranks(old: Table, new: Table, pairs: Iterable[tuple[int, int]], top: int, to: int) -> bool:
    """Whether matched modes have the ranks that they had more often as they stand than stretched from `top`."""
    ranks = [(old[name][before], new[name][row]) for row, before in pairs for name in RATINGS if new[name][row]]
    return sum(was == now for was, now in ranks) > sum(was == stretch(now, top, to) for was, now in ranks)
