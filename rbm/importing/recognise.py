"""Deciding what a sheet is: every shape offers a layout, the best score wins, and a weak one is asked about."""

from dataclasses import replace

from rbm.importing import declared, guesses, memory, shapes, thresholds, uneven_rows
from rbm.importing.account import Account
from rbm.importing.formats.sheet import Sheet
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
    plain_header,
    sheet_names,
)
from rbm.importing.vocabulary import pattern
from rbm.present.language import catalogue
from rbm.study.declare import TableSpec
from rbm.study.table import Table
from rbm.topics.risk.tables.surveys import SURVEY_NAMES


def named_table(sheet: Sheet) -> TableSpec | None:
    """The table that the sheet, or else its file, is named after. "2 costs (1)" is named after the costs."""
    for name in sheet_names(sheet):
        for spelling in (name, " ".join(pattern("names.version").sub(" ", name).split())):
            if spec := next((spec for spec in declared.SPECS.values() if spelling in spec.spellings), None):
                return spec
    return None


def best_layout(sheet: Sheet, clues: Clues) -> Layout | None:
    told, offers = clues.correction.shape, list[Layout]()
    for shape in shapes.SHAPES:
        if any(offer.score >= thresholds.SCORES[shape.at_best] + 1 for offer in offers) and not clues.title:
            continue
        if (not told or told in shape.roles) and (layout := shape.recognise(sheet, clues)):
            if told:
                return layout if layout.reason == NAMED else replace(layout, reason="told")
            offers.append(layout)
    return max(offers, key=lambda layout: layout.score, default=None)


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
    if layout is None or layout.score < thresholds.SURE:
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
    if layout.shape == "modes" and not layout.roles:  # The user has said what it is, but no heading is known.
        return _asked_about(unread, sheet, layout, clues)
    return Account.of(layout, correction=correction, remembered=bool(recalled), problems=problems)


def _asked_about(unread: Account, sheet: Sheet, guess: Layout | None, clues: Clues) -> Account:
    """The sheet as not read yet, with the best guess at it for the user to confirm or change."""
    header = guess.header if guess else plain_header(sheet, clues.correction)
    if guess and clues.correction.shape:
        problem = sheet.problem("which_columns")
    elif clues.correction.shape or (clues.own_title and sheet.name is None):
        problem = sheet.problem("no_header")
    else:
        headings = few(filter(None, (header.heading(c)[:30] for c in range(sheet.width))), 6) if header else ""
        problem = sheet.problem("not_recognised", headings=f" ({headings})" if headings else "")
    proposals = []
    if guess:
        guess = guesses.completed(guess) if guess.shape == "modes" else guess
        proposals = [Correction(guess.shape, guess.header.bottom, roles=dict(guess.roles))]
    return replace(unread, header=header or unread.header, guess=guess, problems=[problem], proposals=proposals)
