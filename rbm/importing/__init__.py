"""The one path from files to a study, for the app, the command line and Python.

Bytes become sheets (`formats`). Those of our `own` workbook are read strictly. For any other, the `matching`
and the reshaping `shapes` offer layouts, and the best wins or the user is asked (`recognise`). The sheets are then read
and put together (`assemble`), with an `account` of every row and column.
"""

import gc
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from rbm.importing import formats, legends, memory, own, unseen, workbooks
from rbm.importing.account import Account
from rbm.importing.assemble import Assembly
from rbm.importing.formats.sheet import MOST_BYTES, Sheet, Source
from rbm.importing.layout import ANSWERS, IGNORE, RESPONSES, Clues, Correction, Options, few
from rbm.importing.recognise import recognise, with_guesses_settled
from rbm.importing.register import Changes
from rbm.present.language import catalogue
from rbm.study.kinds import as_text
from rbm.study.last_upload import Conflict
from rbm.study.model import Study
from rbm.study.problems import Problem, StudyError, errors
from rbm.study.schema import TABLES
from rbm.study.table import Table
from rbm.study.text import tag
from rbm.topics.risk.edits.merging import Merged

Progress = Callable[[float, str], object]  # The share done, and the file or sheet in hand.
# Warnings about what nobody misses. They are shown as one line, so that the others mean something.
QUIET = ("columns_ignored", "rows_skipped", "sheets_aside", "layout_remembered", "rating_by_product", "sheet_joined")
# Refusals of a single cell, which the user may choose to leave out.
BAD_CELLS = (
    *("not_a_number", "not_whole", "out_of_range", "under_least", "over_most", "not_above", "not_below", "bare_rate"),
    *("unknown_term", "unknown_term_near", "not_a_date", "not_a_judgement", "error_cell", "uncached_formula"),
    "unclear_multiple",
)
_ROUNDS = 4  # A confirmed guess can raise the next question: the sheet, its columns, and then their words.


@dataclass(frozen=True)
class Opened:
    """Files as sheets, and the problems of those that would not open. Reading them again need not open them again."""

    sheets: list[Sheet] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


@dataclass(frozen=True)
class Reading:
    """`study` is None where any problem is more than a warning; `draft` is what could be read all the same.

    `changes` is what a worksheet does to the open study, and `merged` the tables that join its own.
    """

    study: Study | None
    draft: Study
    problems: list[Problem]
    layouts: list[Account]
    tables: tuple[str, ...]
    changes: Changes | None = None
    merged: Mapping[str, Merged] = field(default_factory=dict)
    conflicts: Sequence[Conflict] = ()


@contextmanager
def _uncollected() -> Iterator[None]:
    """The garbage collector would go through a long sheet's rows again and again as they pile up."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


@_uncollected()
def open_sources(sources: Sequence[Source], progress: Progress | None = None) -> Opened:
    opened = Opened()
    for done, source in enumerate(sources):
        if progress:
            progress(done / len(sources), source.name)
        try:
            opened.sheets.extend(map(unseen.taken_out, formats.sheets(source)))
        except StudyError as refusal:
            opened.problems.extend(refusal.problems)
    return opened


@_uncollected()
def read(
    opened: Opened,
    options: Options | None = None,
    base: Study | None = None,
    settings: Mapping[str, object] | None = None,
    progress: Progress | None = None,
    optional: Iterable[str] = (),
    remembered: Table | None = None,
) -> Reading:
    """The study that these sheets hold, or `base` with them added. `settings` are raw values that come before all.

    A file in which nothing is recognised is asked about, unless it is `optional`: one that only lay in a folder.
    `remembered` are another study's answers about layouts, which count beside those of `base` and of the files.
    """
    options, base, optional = options or Options(), base or Study(), set(optional)
    known = memory.gathered(opened.sheets, base.table(memory.TABLE), remembered)
    for _ in range(_ROUNDS if options.accept_guesses else 1):
        reading = _read(opened, options, base, settings or {}, known, optional, progress)
        if (accepted := with_guesses(options, reading.layouts)) == options:
            break
        options = accepted
    return reading


def with_guesses(options: Options, layouts: Iterable[Account]) -> Options:
    """The options with every open guess about these sheets confirmed."""
    guessed = {x.sheet.key: x.proposal for x in layouts if x.proposal != Correction()}
    merged = {key: guess.over(options.corrections.get(key, Correction())) for key, guess in guessed.items()}
    return replace(options, corrections={**options.corrections, **merged})


def _read(
    opened: Opened,
    options: Options,
    base: Study,
    settings: Mapping[str, object],
    known: Table,
    optional: set[str],
    progress: Progress | None,
) -> Reading:
    assembly, files = Assembly(base, options, settings, opened.sheets), dict[str, list[Sheet]]()
    for sheet in opened.sheets:
        files.setdefault(sheet.file, []).append(sheet)
    ours = {sheet: layout for sheets in files.values() for sheet, layout in own.claimed(sheets, options).items()}
    sheets, layouts = [sheet for sheet in opened.sheets if ours.get(sheet, True)], list[Account]()
    keys = (("machines", "machine"), ("modes", "code"), ("experts", "expert"))
    machines, modes, people = ({tag(cell) for cell in base.table(name)[key] if cell} for name, key in keys)
    clues = Clues(machines=machines, modes={code for code in modes if not code.isdecimal()}, people=people)
    for done, sheet in enumerate(sheets):
        if progress:
            progress(done / (len(sheets) + 1), sheet.key)
        layouts.append(ours.get(sheet) or recognise(sheet, options, known, clues))
    for layout in layouts if len(layouts) > 1 else ():  # The machines that one sheet names tell another's column.
        named = layout.columns_of("asset", "machine") if layout.shape in ("work_orders", "machines") else []
        machines |= {tag(as_text(cell)) for c in named if c not in layout.guessed for cell in layout.header.sample(c)}
    layouts = [
        recognise(sheet, options, known, clues) if machines and (x.guessed or x.lacking or _is_unknown(x)) else x
        for sheet, x in zip(sheets, layouts, strict=True)
    ]
    layouts = with_guesses_settled(workbooks.set_aside(layouts), options)
    assembly.add_tables(layouts, progress)
    # A form's questions are matched with the register's codes, and its respondents with the experts, now known.
    codes, experts = [*assembly.codes().known], assembly.known("experts", "expert")
    for index, (sheet, layout) in enumerate(zip(sheets, layouts, strict=True)):
        if layout.shape == RESPONSES or (_is_unknown(layout) and codes):
            again = recognise(
                sheet, options, known, Clues(codes=codes, experts=experts, register=assembly.table("modes"))
            )
            layouts[index] = again if again.shape == RESPONSES else layout
    assembly.add_surveys([layout for layout in layouts if layout.shape in (ANSWERS, RESPONSES)])
    study = memory.with_answers(assembly.finish(), [layout for layout in layouts if layout not in ours.values()])
    problems = [*opened.problems, *_unmatched(options, opened.sheets), *_sheet_problems(layouts, optional)]
    # Where a file could not be read, every code or name that it would have brought is unknown, which says nothing.
    lacking = [spec.label for name, spec in TABLES.items() if not assembly.table(name)] if errors(problems) else []
    problems += [p for p in assembly.problems if not (p.key == "unknown_reference" and p.details["table"] in lacking)]
    if not errors(problems) and all(layout.shape == IGNORE for layout in layouts):
        problems.append(Problem("nothing_read"))
    tables = (*assembly.parts, *assembly.surveys)
    changes, merged = assembly.register.changes, assembly.register.merged
    return Reading(
        None if errors(problems) else study, study, problems, layouts, tables, changes, merged, assembly.conflicts
    )


def _is_unknown(layout: Account) -> bool:
    return any(problem.key in ("not_recognised", "no_header") for problem in layout.problems)


def _unmatched(options: Options, sheets: list[Sheet]) -> list[Problem]:
    known = {"*"} | {name for sheet in sheets for name in (sheet.key, sheet.name, sheet.file)}
    names = [sheet.name or sheet.file for sheet in sheets]
    return [
        Problem("no_such_sheet", value=name, details={"names": names})
        for name in (*options.corrections, *options.only_sheets)
        if name not in known
    ]


def _sheet_problems(layouts: list[Account], optional: set[str]) -> list[Problem]:
    understood = optional | {layout.sheet.file for layout in layouts if layout.shape != IGNORE}
    found, aside = list[Problem](), dict[str, list[str]]()
    for layout in layouts:
        sheet = layout.sheet
        found += sheet.doubts
        for problem in layout.problems:
            if problem.key not in ("not_recognised", "of_no_use") or sheet.file not in understood:
                found.append(
                    replace(problem, warning=True) if problem.key == "of_no_use" and understood - optional else problem
                )
            elif sheet.name is None or (layout.guess and not legends.is_legend(sheet)):
                found.append(replace(problem, warning=True))
            else:  # A cover, a legend or a drop-down's list, beside what the file is about.
                aside.setdefault(sheet.file, []).append(sheet.name)
                layout.proposals.clear()
        if layout.shape == IGNORE:
            found += [sheet.problem("empty_file")] if sheet.file not in understood and not sheet.used_rows else []
            continue
        questionnaire = sheet.name in catalogue()["questionnaire.sheet"]
        found += [problem for problem in layout.left_out() if not (questionnaire and problem.key in QUIET)]
        if not layout.rows:
            found.append(sheet.problem("no_rows", warning=any(x.rows for x in layouts if x.shape != IGNORE)))
    names = {file: {"sheets": few(sheets)} for file, sheets in aside.items()}
    return found + [Problem("sheets_aside", details=said, warning=True, file=file) for file, said in names.items()]


def read_paths(
    paths: Iterable[Path],
    options: Options | None = None,
    settings: Mapping[str, object] | None = None,
    progress: Progress | None = None,
) -> Reading:
    """The same, from files and from folders of them."""
    files, optional, problems = list[Path](), set[Path](), list[Problem]()
    for path in paths:
        inside = sorted(path.iterdir()) if path.is_dir() else []
        inside = [
            f
            for f in inside
            if f.suffix.lower() in formats.ENDINGS and f.is_file() and not f.name.startswith(("~", "."))
        ]
        files += inside if path.is_dir() else [path]
        optional |= set(inside)
        problems += [Problem("empty_folder", file=str(path))] if path.is_dir() and not inside else []
    files = list(dict.fromkeys(files))
    names = {file: str(file) if sum(other.name == file.name for other in files) > 1 else file.name for file in files}
    sources = []
    for file in files:
        try:
            with file.open("rb") as stream:
                sources.append(Source(names[file], stream.read(MOST_BYTES + 1)))
        except OSError as error:
            key = "no_such_file" if isinstance(error, FileNotFoundError) else "cannot_read"
            problems.append(Problem(key, details={"reason": error.strerror or ""}, file=str(file)))
    opened = open_sources(sources, progress)
    opened.problems.extend(problems)
    return read(opened, options, settings=settings, progress=progress, optional=(names[file] for file in optional))
