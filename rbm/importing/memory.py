"""What the user said of a sheet, kept in the study and recalled for a later sheet with much the same headings.

A column goes by its heading, so it may move. Rows, the horizon and which survey a sheet holds are not kept: two
exports of one form look alike, and may well differ in those.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from rbm.importing import declared, shapes, thresholds
from rbm.importing.account import Account
from rbm.importing.formats.sheet import Sheet, letters
from rbm.importing.layout import IGNORE, Correction, candidate_rows
from rbm.study.kinds import LONGEST_TEXT
from rbm.study.layouts import LAYOUTS
from rbm.study.model import Study
from rbm.study.table import Cells, Table
from rbm.study.text import fold

TABLE = LAYOUTS.name
_BETWEEN = " | "


def _headings(sheet: Sheet, row: int) -> dict[str, int]:
    """The columns by their folded headings. A repeated one is numbered, and a blank one goes by its letter."""
    seen, found = Counter[str](), {}
    for column in sheet.last_rows:
        text = fold(sheet.text(row, column)[:200]) or f"({letters(column)})"
        seen[text] += 1
        found[text if seen[text] == 1 else f"{text} ({seen[text]})"] = column
    return found


def gathered(sheets: Sequence[Sheet], *tables: Table | None) -> Table:
    """These tables' rows, and those of a study workbook among the sheets."""
    rows = [row for table in tables if table for row in table.rows]
    for sheet in sheets:
        if fold(sheet.name or "") in LAYOUTS.spellings and (layout := declared.find(LAYOUTS, sheet, Correction())):
            rows += LAYOUTS.parse({name: layout.cells(name, layout.header.below) for name in LAYOUTS.by_name})[0].rows
    return Table.from_rows((row for row in rows if row["headings"] and row["means"]), LAYOUTS.by_name)


def recall(known: Table, sheet: Sheet, correction: Correction) -> Correction | None:
    kept = {headings: set(headings.split(_BETWEEN)) for headings in known["headings"]}
    found = {row: _headings(sheet, row) for row in candidate_rows(sheet, correction)} if kept else {}
    alike = {
        (row, headings): len(theirs & set(columns)) / len(theirs | set(columns))
        for row, columns in found.items()
        for headings, theirs in reversed(kept.items())
    }
    if max(alike.values(), default=0) < thresholds.SAME_HEADINGS:
        return None
    row, headings = max(alike, key=alike.__getitem__)
    said, columns = [one for one in known.rows if one["headings"] == headings], found[row]

    def by_column(about: str) -> dict[int, str]:
        return {columns[x["which"]]: x["means"] for x in said if x["about"] == about and x["which"] in columns}

    shape = next((one["means"] for one in said if one["about"] == "sheet" and one["means"] in shapes.NAMES), None)
    words = {(one["within"], one["which"]): one["means"] for one in said if one["about"] == "word"}
    return Correction(
        shape, row if shape else None, roles=by_column("column"), names=by_column("question"), words=words
    )


def _said(layout: Account) -> Correction:
    """The user's corrections, and the guesses that they saw and let stand."""
    guessed = Correction(layout.shape, roles={column: layout.roles[column] for column in layout.guessed})
    return layout.correction.over(guessed) if layout.guessed or not layout.sure else layout.correction


def _answers(layout: Account) -> Iterator[Cells]:
    said, columns = _said(layout), _headings(layout.sheet, layout.header.bottom)
    answers: list[tuple[str | None, ...]] = [("sheet", None, None, said.shape)]
    for about, given in (("column", said.roles), ("question", said.names)):
        answers += [(about, heading, None, given.get(column)) for heading, column in columns.items()]
    used = {key: layout.answer(word) for key, word in layout.words.items()}
    earlier = said.words if layout.remembered else {}  # Words that this sheet happens not to use still hold.
    answers += [("word", word, role, meaning) for (role, word), meaning in {**earlier, **used}.items()]
    if len(headings := _BETWEEN.join(columns)) <= LONGEST_TEXT:
        yield from (dict(zip(LAYOUTS.by_name, (headings, *one), strict=True)) for one in answers if one[-1])


def with_answers(study: Study, layouts: Sequence[Account]) -> Study:
    """The study with what was said of these sheets, in place of what it remembered of their headings."""
    by_headings: dict[str, dict[tuple[object, ...], Cells]] = {}
    for layout in layouts:
        if layout.shape != IGNORE and _said(layout) != Correction():
            for row in _answers(layout):
                by_headings.setdefault(row["headings"], {})[row["about"], row["which"], row["within"]] = row
    kept = [row for row in study.table(TABLE).rows if row["headings"] not in by_headings]
    rows = [*kept, *(row for said in by_headings.values() for row in said.values())]
    return study.replace({TABLE: Table.from_rows(rows)}) if by_headings else study
