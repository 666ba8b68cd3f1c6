"""Deciding what a sheet is: the matcher and the reshapers offer layouts, and a weak one is asked about."""

from dataclasses import replace

from rbm.importing import legends, memory, shapes, uneven_rows
from rbm.importing.account import LACKING, Account, Word
from rbm.importing.formats.sheet import Sheet, letters
from rbm.importing.layout import (
    ANSWERS,
    IGNORE,
    NAMED,
    Clues,
    Correction,
    Header,
    Layout,
    Options,
    few,
    sheet_names,
)
from rbm.importing.matching import header as headers
from rbm.importing.matching import kinds, worksheets
from rbm.importing.matching.fields import SPECS, UNUSED
from rbm.importing.vocabulary import meant, pattern
from rbm.present.language import catalogue
from rbm.study.declare import TableSpec
from rbm.study.table import Table
from rbm.study.text import Label, fold
from rbm.topics.risk.tables.surveys import SURVEY_NAMES


def named_table(sheet: Sheet) -> TableSpec | None:
    """The table that the sheet, or else its file, is named after. "2 costs (1)" is named after the costs."""
    for name in sheet_names(sheet):
        for spelling in (name, " ".join(pattern("names.version").sub(" ", name).split())):
            if spec := next((spec for spec in SPECS.values() if spelling in spec.spellings), None):
                return spec
    return None


def best_layout(sheet: Sheet, clues: Clues) -> Layout | None:
    """Of those that are sure, the one that explains most columns. Surveys win a tie, and costs lose it."""
    if told := clues.correction.shape:
        offers = (shape.recognise(sheet, clues) for shape in shapes.SHAPES if told in shape.roles)
        layout = next(filter(None, offers), None)
        return replace(layout, reason="told") if layout and layout.reason != NAMED else layout
    table = shapes.MATRICES.recognise(sheet, clues) or kinds.recognise(sheet, clues)
    if table and table.reason in ("matrix", NAMED, "named_worksheet"):
        return table
    form, answers, *others = (
        shape.recognise(sheet, clues) for shape in (*shapes.SURVEYS, *shapes.COSTS, shapes.READING_GRID)
    )
    answers = None if form and form.reason == "form" and answers and answers.reason != NAMED else answers
    return max(
        filter(None, (form, answers, table, *others)),
        key=lambda x: (x.reason == NAMED, x.sure and x.reason != "name_only", x.sure, x.explained or len(x.roles)),
        default=None,
    )


def recognise(whole: Sheet, options: Options, known: Table, clues: Clues) -> Account:
    """The sheet's account, ready to be read. One that is not understood gets the shape IGNORE, and a question."""
    correction, title = options.correction(whole), named_table(whole)
    recalled = memory.recall(known, whole, correction)
    correction = correction.over(recalled) if recalled else correction
    if correction.shape in SURVEY_NAMES:
        correction = replace(correction, shape=ANSWERS, survey=correction.survey or correction.shape)
    own_title = title is not None and (whole.name is None or sheet_names(whole)[0] in title.spellings)
    clues = replace(clues, correction=correction, title=title, own_title=own_title)
    notes = [whole.problem("layout_remembered", warning=True)] if recalled else []
    unread = Account(Header(whole, 0, 0), IGNORE, correction=correction, problems=notes)
    guides = (*catalogue()["workbook.instructions"], *catalogue()["guide.consequences"])
    if correction.shape == IGNORE or not whole.used_rows:
        return unread
    if not correction.shape and (
        whole.name in [name[:31].strip() for name in guides] or (whole.hidden and not own_title)
    ):
        return replace(unread, problems=[whole.problem("sheet_hidden", warning=True)] if whole.hidden else [])
    asked_for = [column for column, role in correction.roles.items() if role != IGNORE]
    sheet = whole if options.read_hidden else whole.shown(but_for=asked_for)
    layout = best_layout(sheet, clues)
    if layout and layout.shape in UNUSED:
        problem = sheet.problem("of_no_use", what=Label(*catalogue()[f"unused.{layout.shape}"]))
        return replace(unread, header=layout.header, problems=[problem])
    if layout is None or not layout.sure:
        return _asked_about(unread, sheet, layout, clues)
    if sheet.name is None and correction.header_row is None and not layout.matrices:
        layout = uneven_rows.evened(layout, lambda moved: best_layout(moved, clues) or unread)
    roles = shapes.roles_of(layout.shape)
    if wrong := {column: role for column, role in correction.roles.items() if role not in (*roles, IGNORE)}:
        problems = [
            sheet.problem("unknown_role", layout.header.bottom, c, role=r, roles=roles) for c, r in wrong.items()
        ]
        return replace(unread, header=layout.header, problems=problems)
    problems = [*notes, *layout.doubts]
    unknown = correction.shape == "modes" and not correction.roles and set(layout.fields.values()) <= {"code"}
    layout = worksheets.with_guesses(layout, worksheets.by_values(layout, told=True)) if unknown else layout
    return Account.of(layout, correction=correction, remembered=bool(recalled), problems=problems)


def _asked_about(unread: Account, sheet: Sheet, guess: Layout | None, clues: Clues) -> Account:
    """The sheet as not read yet, with the best guess at it for the user to confirm or change."""
    header = guess.header if guess else headers.find(sheet, clues.correction)
    if clues.correction.shape or (clues.own_title and sheet.name is None):
        problem = sheet.problem("no_header")
    else:
        headings = few(filter(None, (header.heading(c)[:30] for c in range(sheet.width))), 6) if header else ""
        problem = sheet.problem("not_recognised", headings=f" ({headings})" if headings else "")
    proposals = [Correction(guess.shape, guess.header.bottom, roles=dict(guess.roles))] if guess else []
    return replace(unread, header=header or unread.header, guess=guess, problems=[problem], proposals=proposals)


def with_guesses_settled(layouts: list[Account], options: Options) -> list[Account]:
    """Guessed columns wait for the user's word, and a role that matters and has no column is asked for.

    Another step of a worksheet need not name its modes. Where the user will see them first, guesses are read, unless
    the file has sheets that are sure.
    """
    sure = {layout.sheet.file for layout in layouts if layout.shape != IGNORE}
    naming = {x.sheet.file for x in layouts if x.shape == "modes" and not x.guessed and not x.lacking}
    found, asked = [], dict[object, Account]()
    for layout in layouts:
        sheet = layout.sheet
        if options.previewed and layout.guess and sheet.file not in sure and not legends.is_legend(sheet):
            layout = Account.of(layout.guess, correction=layout.correction)
        if layout.shape == "modes" and (sheet.file in naming or layout.reason == NAMED) and not layout.correction.shape:
            roles = {column: role for column, role in layout.roles.items() if column not in layout.guessed}
            layout = replace(layout, roles=roles, guessed=frozenset(), lacking=())
        apart = layout.shape != "modes" and len({x.sheet.name for x in layouts if _is_a_machines(x, layout)}) > 1
        answered = layout.lacking and layout.ask(Word(LACKING, LACKING, ("sheet", "file"), "sheet" if apart else None))
        quiet = layout.shape == "plan" and not (apart or options.previewed)
        layout = replace(layout, lacking=()) if answered or quiet or layout.reason == NAMED else layout
        first = asked.setdefault(likeness(layout), layout) is layout
        for role in layout.lacking if first else ():  # Machines' logs that are merged would lose orders as duplicates.
            waits = apart and role == "asset" and not options.previewed
            layout.problems.append(
                sheet.problem("sheets_are_machines" if waits else f"lacks_{role}", warning=not waits)
            )
        if layout.guessed and not options.previewed:
            layout.proposals.append(Correction(roles={column: layout.roles[column] for column in layout.guessed}))
            guessed = few(f"{letters(c)} ({layout.header.heading(c)[:40]})" for c in sorted(layout.guessed))
            layout.problems.extend([sheet.problem("which_columns", columns=guessed)] * first)
        found.append(layout)
    return found


def _is_a_machines(one: Account, other: Account) -> bool:
    """Whether a sheet is like another of its file, and is not named after a month, an interval or its number."""
    name = fold(one.sheet.name or "")
    usual = meant("times", name) or meant("calendar", name) or pattern("names.numbered").search(name)
    return one.sheet.file == other.sheet.file and not usual and likeness(one) == likeness(other)


def likeness(layout: Account) -> object:
    """What like sheets have in common, such as a log's twelve months. They are asked about once."""
    read = layout.guess or layout
    return read.shape, tuple(fold(" ".join(parts)) for parts in read.header.parts)
