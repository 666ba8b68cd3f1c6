"""A reading in words and tables: what each sheet was taken to be, and what each column."""

from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from rbm.importing import QUIET, Reading
from rbm.importing.account import FRAME, HIDDEN, LOST, MERGED, USED, Account, Word
from rbm.importing.formats.sheet import letters
from rbm.importing.layout import ANSWERS, IGNORE, RESPONSES, Layout, few
from rbm.importing.matching.fields import SPECS
from rbm.present.blocks import Field, Figure, Listing
from rbm.present.language import Language
from rbm.present.problems import describe
from rbm.study.intervals import Interval
from rbm.study.problems import Problem
from rbm.study.schema import TABLES
from rbm.study.text import short
from rbm.topics.risk.tables.surveys import SURVEY_NAMES, TERM

_SHOWN_ROWS, _SHOWN_COLUMNS = 150, 60
_USED_AS = {"modes": "modes", "plan": "tasks", "actions": "tasks", "criticality": "assets", RESPONSES: "responses"}
_MOST_FIGURES = 5


def shape_name(shape: str, t: Language) -> str:
    return t(f"shape.{shape}") if shape == "modes" or shape not in SPECS else t.show(SPECS[shape].label)


def role_name(shape: str, role: str, t: Language) -> str:
    if shape in (ANSWERS, RESPONSES) and role in SURVEY_NAMES:
        return t("role.answers_on", survey=TABLES[role].label)
    if role in TABLES["actions"].by_name and (
        shape == "plan" or (shape == "modes" and role not in SPECS[shape].by_name)
    ):
        return t("role.of_action", name=TABLES["actions"].column(role).label)
    names = {"modes": ("modes", "hazop"), ANSWERS: ("modes",)}.get(shape, (shape,))
    specs = (SPECS[name] for name in names if name in SPECS)
    declared = next((spec.by_name[role] for spec in specs if role in spec.by_name), None)
    return t.show(declared.label) if declared else t(f"role.{role}")


def taken_as(layout: Layout, t: Language) -> str:
    roles = (
        role if role in SURVEY_NAMES else layout.survey
        for column, role in layout.roles.items()
        if column in layout.names
    )
    surveys = (
        [TABLES[name].label for name in dict.fromkeys(roles) if name] if layout.shape in (ANSWERS, RESPONSES) else []
    )
    return shape_name(layout.shape, t) + (f" ({t.show(surveys)})" if surveys else "")


def figures(reading: Reading, t: Language) -> tuple[Figure, ...]:
    """How many modes, experts and answers the study would have, and the rows of the other tables read."""
    if reading.changes and reading.changes.revision.undecided:
        return ()  # The counts depend on the user's answers.
    draft = reading.draft
    answers = sum(
        len(table) - table[name].count(None) for table in map(draft.table, SURVEY_NAMES) for name in table.names[1:]
    )
    counts = {
        t("modes.count"): len(draft.table("modes")),
        t.show(TABLES["experts"].label): len(draft.table("experts")),
        t("surveys.answers"): answers,
    }
    others = [name for name in reading.tables if name not in ("modes", "experts", *SURVEY_NAMES)]
    counts |= {t.show(TABLES[name].label): len(draft.table(name)) for name in others}
    return tuple(Figure(label, t.number(count)) for label, count in counts.items() if count)[:_MOST_FIGURES]


def shown_layouts(reading: Reading) -> list[Account]:
    """Without empty sheets."""
    return [x for x in reading.layouts if x.fates]


def sheets(reading: Reading, t: Language) -> Listing:
    layouts = shown_layouts(reading)
    fields = (
        Field(t("place.file_heading"), [layout.sheet.file for layout in layouts]),
        Field(t("place.sheet_heading"), [layout.sheet.name for layout in layouts]),
        Field(t("upload.taken_as"), [taken_as(layout, t) for layout in layouts]),
        Field(t("upload.header_row"), [None if x.shape == IGNORE else x.header.bottom + 1 for x in layouts], "integer"),
        Field(t("upload.rows"), [account_line(layout, t) for layout in layouts]),
    )
    return Listing(t("upload.sheets"), fields)


def _counted(layout: Account, fate: str, count: int, t: Language) -> str:
    return t(f"fate.{_USED_AS.get(layout.shape, fate) if fate == USED else fate}", count=count)


def account_line(layout: Account, t: Language) -> str:
    """Such as "66 rows: 60 modes, 4 titles, 2 totals"."""
    counts = sorted(Counter(layout.fates.values()).items(), key=lambda pair: (pair[0] != USED, -pair[1]))
    return t("upload.account", count=len(layout.fates), parts=[_counted(layout, *pair, t) for pair in counts])


def why(layout: Account, t: Language) -> str:
    """What the sheet was taken to be, and on what grounds; or the best guess at one that is not read yet."""
    read = layout.guess or layout
    if read.shape == IGNORE:
        return taken_as(read, t)
    said = t("upload.because", shape=taken_as(read, t), reason=t(f"reason.{read.reason}"))
    return t("upload.best_guess", guess=said) if layout.guess else said


def meaning_name(word: Word, meaning: str, t: Language) -> str:
    if meaning in TERM.labels:
        return TERM.text(meaning, t.code)
    if meaning == IGNORE or word.role in ("line", "date", "downtime_hours", "repair_hours"):
        return t(f"meaning.{meaning}")
    return Interval().text(Interval().parse(meaning), t.code) if word.role == "every" else meaning


def word_group(layout: Account, role: str, t: Language) -> str:
    return t.show(TABLES[role].label) if layout.shape in (ANSWERS, RESPONSES) else role_name(layout.shape, role, t)


def loud(problems: Iterable[Problem]) -> list[Problem]:
    return [problem for problem in problems if problem.key not in QUIET]


def quiet_line(problems: Iterable[Problem], t: Language) -> str:
    """The notes about what nobody misses, as one line; empty where there are none."""
    notes = [describe(problem, t) for problem in problems if problem.key in QUIET]
    return " ".join(notes[:6]) + (f" … {t('common.more', count=len(notes) - 6)}" if len(notes) > 6 else "")


class Cell(NamedTuple):
    """`tone` is used, merged, heading, aside or lost."""

    text: str
    tone: str


def coloured(layout: Account, problems: Iterable[Problem], t: Language) -> list[list[Cell]]:
    """The user's own sheet under its letters and roles, with what became of each row beside its number."""
    sheet, fates, header = layout.sheet.whole or layout.sheet, layout.fates, layout.header
    rows = sorted(sorted(fates, key=lambda row: fates[row] == USED and row > header.bottom + 20)[:_SHOWN_ROWS])
    roles = dict([*layout.column_fates.items()][:_SHOWN_COLUMNS])
    bad = {problem.cell for problem in problems if _is_bad_cell(problem, layout)}
    by_column = {c: "lost" if role == HIDDEN else "aside" for c, role in roles.items() if c not in layout.roles}
    top = [Cell(t("upload.row"), "heading"), Cell(t("upload.became"), "heading")]
    for column, role in roles.items():
        name = "" if layout.shape == IGNORE else role_name(layout.shape, role, t)
        top.append(Cell(f"{letters(column)}\n{name}".strip(), by_column.get(column, "heading")))
    grid = [top]
    for row in rows:
        fate = fates[row]
        tone = USED if fate == USED else "merged" if fate in MERGED else "lost" if fate in LOST else "aside"
        tone = "heading" if fate == FRAME[0] else tone
        cells = (
            Cell(short(sheet.text(row, c), 60), "lost" if f"{letters(c)}{row + 1}" in bad else by_column.get(c, tone))
            for c in roles
        )
        grid.append([Cell(str(row + 1), tone), Cell(_counted(layout, fate, 1, t).removeprefix("1 "), tone), *cells])
    return grid


def _is_bad_cell(problem: Problem, layout: Account) -> bool:
    here = (problem.file, problem.sheet) == (layout.sheet.file, layout.sheet.name)
    return here and bool(problem.details.get("left_out") or not problem.warning)


def _spans(rows: list[int]) -> str:
    """Rows as a spreadsheet numbers them.

    >>> _spans([0, 1, 2, 6])
    '1-3, 7'
    """
    runs = ([row + 1 for _, row in run] for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]))
    return few((f"{run[0]}-{run[-1]}" if run[1:] else run[0] for run in runs), 200)


def as_text_lines(reading: Reading, t: Language) -> list[str]:
    lines = []
    for layout in shown_layouts(reading):
        lines += [f"{layout.sheet.key}: {why(layout, t)}", f"  {account_line(layout, t)}"]
        for fate in dict.fromkeys(layout.fates.values()):
            rows = [row for row, found in layout.fates.items() if found == fate]
            lines.append(f"    {_counted(layout, fate, len(rows), t)}: {_spans(rows)}")
        if (read := layout.guess or layout).shape != IGNORE:
            lines.append(f"  {t('upload.header_row')}: {read.header.bottom + 1}")
            for column, role in {**layout.column_fates, **read.roles}.items():
                heading = read.header.heading(column) if column < read.sheet.width else ""
                heading = heading or (layout.sheet.whole or layout.sheet).text(read.header.bottom, column)
                lines.append(f"  {letters(column):>3}  {role:<22} {short(heading, 70)}")
        proposal = layout.proposal
        for column in sorted({*proposal.roles, *proposal.names}) if not layout.guess else ():
            guess = " ".join(filter(None, (proposal.roles.get(column), proposal.names.get(column))))
            lines.append(f"  {letters(column):>3}  ?  {t('upload.best_guess', guess=guess)}")
        for word in (word for word in layout.words.values() if word.choices):
            guess = t("upload.best_guess", guess=word.guess) if word.guess else ""
            lines.append(f"    {word.role}:{word.text} = {layout.answer(word) or f'?  {guess}'.strip()}")
    return lines
