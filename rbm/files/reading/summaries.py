"""Sheets beside a worksheet that look like more of it, but only repeat its modes or explain its scales."""

from collections.abc import Sequence

from rbm.files.reading.layout import IGNORE, Layout, Options, share
from rbm.files.reading.recognise import names_its_modes
from rbm.files.reading.worksheet_headings import RATINGS
from rbm.study.kinds import as_text
from rbm.study.text import fold


def set_aside(layouts: Sequence[Layout], options: Options) -> list[Layout]:
    """The layouts, with such sheets ignored. One that the user calls a worksheet stays one."""
    worksheets = [layout for layout in layouts if layout.shape == "modes" and layout.sheet.name]
    aside = {}
    for layout in worksheets:
        if layout.named or options.correction(layout.sheet).shape:
            continue
        others = (other for other in worksheets if other.sheet.file == layout.sheet.file and other is not layout)
        if main := next((other for other in others if _is_legend(layout, other) or _repeats(layout, other)), None):
            problem = layout.sheet.problem("beside_worksheet", warning=True, main=main.sheet.name)
            aside[layout] = Layout(layout.header, IGNORE, problems=[problem])
    return [aside.get(layout, layout) for layout in layouts]


def _lists_failures(layout: Layout) -> bool:
    return names_its_modes(layout) or bool({"deviation", "guide_word"} & set(layout.roles.values()))


def _is_legend(layout: Layout, main: Layout) -> bool:
    return _lists_failures(main) and not _lists_failures(layout) and layout.column_of("rpn") is None


def _detail(layout: Layout) -> tuple[int, int]:
    return sum(role in RATINGS for role in layout.roles.values()), len(layout.roles)


def _names(layout: Layout) -> list[str]:
    cells = layout.cells("failure_mode", layout.header.below)
    return [fold(as_text(cell)) for cell in cells if cell is not None]


def _repeats(layout: Layout, main: Layout) -> bool:
    """Whether it says less of modes that the main sheet has. Twin machines' sheets have the same columns."""
    return _detail(layout) < _detail(main) and share(_names(layout), set(_names(main)).__contains__) >= 0.9
