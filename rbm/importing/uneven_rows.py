"""Text files whose rows have more fields than their header."""

from collections.abc import Callable
from dataclasses import replace

from rbm.importing import thresholds
from rbm.importing.cells import readable
from rbm.importing.formats.sheet import Sheet
from rbm.importing.layout import Header, Layout, looks_like_code, share
from rbm.importing.survey_words import is_term
from rbm.study.schema import TABLES


def evened(layout: Layout, recognise: Callable[[Sheet], Layout]) -> Layout:
    """If all rows have one more field, the first may be an unnamed code.

    If only some do, a separator inside a value has pushed their cells along, and what they hold cannot be trusted.
    """
    sheet, header, width = layout.sheet, layout.header, _width(layout.header)
    doubts = []
    longer = [row for row in header.below if len(sheet.rows[row]) > width]
    spilt = [row for row in longer if any(cell is not None for cell in sheet.rows[row][width:])]
    if longer and longer == header.below and all(len(sheet.rows[row]) == width + 1 for row in longer):
        moved = recognise(_with_header_moved(header))
        if moved.shape != layout.shape:
            return layout
        if (_misfits(moved), len(moved.ignored)) < (_misfits(layout), len(layout.ignored)):
            return moved
        remarks = share(header.sample(width), lambda cell: isinstance(cell, str) and not cell[0].isdigit())
        if spilt and _misfits(moved) == _misfits(layout) and not remarks:
            doubts = [sheet.problem("more_fields", spilt[0], width)]
    elif spilt:
        doubts = [sheet.problem("more_fields", row, sheet.filled(row)[-1]) for row in spilt]
    elif longer and longer != header.below:
        doubts = [sheet.problem("more_fields", longer[0], width, warning=True)]
    return replace(layout, doubts=(*layout.doubts, *doubts))


def _width(header: Header) -> int:
    """Settings may have no header, and then come in pairs."""
    return max((len(header.sheet.rows[row]) for row in range(max(0, header.top), header.bottom + 1)), default=2)


def _with_header_moved(header: Header) -> Sheet:
    """The sheet with its header one column to the right."""
    rows = enumerate(header.sheet.rows)
    moved = [[None, *cells] if header.top <= row <= header.bottom else cells for row, cells in rows]
    return Sheet(header.sheet.file, None, moved)


def _misfits(layout: Layout) -> int:
    """How badly a layout fits: the cells that its columns cannot read, and the ratings that it failed to find."""
    spec, sample = TABLES.get(layout.shape), layout.header.sample
    if spec is None:
        return sum(not is_term(cell) for column in layout.names for cell in sample(column)) - len(layout.names)
    kinds = {column: spec.by_name[role].kind for column, role in layout.roles.items() if role in spec.by_name}
    unread = sum(not readable(kind, cell) for column, kind in kinds.items() for cell in sample(column))
    named = layout.column_of("failure_mode")
    coded = named is not None and share(sample(named), looks_like_code) > thresholds.LABELS
    return unread + coded - len(layout.roles)
