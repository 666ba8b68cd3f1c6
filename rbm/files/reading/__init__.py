"""The one path from files to a study, for the app, the command line and Python.

Bytes become sheets (`formats`), each sheet is recognised (`recognise`), and the sheets are put together (`assemble`).
A file gives the same result as a clean one would, or a problem that names the cause.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from rbm.files.reading import formats, summaries
from rbm.files.reading.assemble import Assembly
from rbm.files.reading.formats.sheet import MOST_BYTES, Sheet, Source, letters
from rbm.files.reading.layout import ANSWERS, IGNORE, RESPONSES, Layout, Options, few
from rbm.files.reading.recognise import as_bare_list, is_ours, recognise
from rbm.files.reading.register import Changes
from rbm.files.reading.survey_words import Codes
from rbm.present.language import catalogue
from rbm.study.model import Study
from rbm.study.problems import Problem, StudyError, errors
from rbm.study.schema import TABLES

Progress = Callable[[float, str], object]  # The share done, and the file or sheet in hand.


@dataclass(frozen=True)
class Opened:
    """Files as sheets, and the problems of those that would not open. Reading them again need not open them again."""

    sheets: list[Sheet] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


@dataclass(frozen=True)
class Reading:
    """`study` is None where any problem is more than a warning; `draft` is what could be read all the same.

    `changes` is what a worksheet does to the open study.
    """

    study: Study | None
    draft: Study
    problems: list[Problem]
    layouts: list[Layout]
    tables: tuple[str, ...]
    changes: Changes | None = None


def open_sources(sources: Sequence[Source], progress: Progress | None = None) -> Opened:
    opened = Opened()
    for done, source in enumerate(sources):
        if progress:
            progress(done / len(sources), source.name)
        try:
            opened.sheets.extend(formats.sheets(source))
        except StudyError as refusal:
            opened.problems.extend(refusal.problems)
    return opened


def read(
    opened: Opened,
    options: Options | None = None,
    base: Study | None = None,
    settings: Mapping[str, Any] | None = None,
    progress: Progress | None = None,
    optional: Iterable[str] = (),
) -> Reading:
    """The study that these sheets hold, or `base` with them added. `settings` are raw values that come before all.

    A file in which nothing is recognised is refused, unless it is `optional`: one that only lay in a folder.
    """
    options = options or Options()
    assembly, files = Assembly(base or Study(), options, settings or {}), dict[str, list[Sheet]]()
    for sheet in opened.sheets:
        files.setdefault(sheet.file, []).append(sheet)
    ours = {file: is_ours(sheets) for file, sheets in files.items()}
    layouts = []
    for done, sheet in enumerate(opened.sheets):
        if progress:
            progress(done / (len(opened.sheets) + 1), sheet.key)
        layouts.append(recognise(sheet, options.correction(sheet), ours[sheet.file], Codes(), ()))
    layouts = summaries.set_aside(as_bare_list(layouts, options), options)
    assembly.add_tables(layouts)
    # A form's questions are matched with the register's codes, and its respondents with the experts, now known.
    codes, experts = assembly.codes(), assembly.known("experts", "expert")
    for index, layout in enumerate(layouts):
        if layout.shape == RESPONSES or (layout.shape == IGNORE and layout.problems and codes.known):
            again = recognise(layout.sheet, options.correction(layout.sheet), ours[layout.sheet.file], codes, experts)
            layouts[index] = again if again.shape == RESPONSES else layout
    assembly.add_surveys([layout for layout in layouts if layout.shape in (ANSWERS, RESPONSES)])
    study = assembly.finish()
    problems = [*opened.problems, *_unmatched(options, opened.sheets), *_sheet_problems(layouts, set(optional))]
    # Where a file could not be read, every code or name that it would have brought is unknown, which says nothing.
    lacking = [spec.label for name, spec in TABLES.items() if not assembly.table(name)] if errors(problems) else []
    problems += [p for p in assembly.problems if not (p.key == "unknown_reference" and p.details["table"] in lacking)]
    if not errors(problems) and all(layout.shape == IGNORE for layout in layouts):
        problems.append(Problem("nothing_read"))
    tables = (*assembly.parts, *assembly.surveys)
    return Reading(None if errors(problems) else study, study, problems, layouts, tables, assembly.register.changes)


def _unmatched(options: Options, sheets: list[Sheet]) -> list[Problem]:
    known = {"*"} | {name for sheet in sheets for name in (sheet.key, sheet.name, sheet.file)}
    names = [sheet.name or sheet.file for sheet in sheets]
    return [
        Problem("no_such_sheet", value=name, details={"names": names})
        for name in (*options.corrections, *options.only_sheets)
        if name not in known
    ]


def _sheet_problems(layouts: list[Layout], optional: set[str]) -> list[Problem]:
    understood = optional | {layout.sheet.file for layout in layouts if layout.shape != IGNORE}
    found = []
    for layout in layouts:
        sheet = layout.sheet
        found += [
            replace(p, warning=sheet.file in understood) if p.key == "not_recognised" else p for p in layout.problems
        ]
        if layout.shape == IGNORE:
            if sheet.file not in understood and not any(map(sheet.filled, range(len(sheet.rows)))):
                found.append(sheet.problem("empty_file"))
            continue
        if layout.ignored and sheet.name not in catalogue()["questionnaire.sheet"]:
            columns = few(
                f"{letters(c)} ({text[:40]})" if (text := layout.header.heading(c)) else letters(c)
                for c in layout.ignored
            )
            found.append(sheet.problem("columns_ignored", warning=True, columns=columns))
        if not layout.rows and not layout.exact:
            found.append(
                sheet.problem("no_rows", warning=any(other.rows for other in layouts if other.shape != IGNORE))
            )
    return found


def read_paths(
    paths: Iterable[Path],
    options: Options | None = None,
    settings: Mapping[str, Any] | None = None,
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
