"""The flags of `rbm analyze` that correct how files are read, and the flag that answers each question."""

import argparse
import re
from dataclasses import replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rbm.importing.layout import Options

FLAGS = {
    "unknown_order_types": "--set corrective_types=A;B",
    "ambiguous_number": "--decimal point|comma",
    "ambiguous_date": "--dates dmy|mdy",
    "which_survey": "--survey [SHEET=]probability|severity|confidence",
    "which_expert": "--column [SHEET:]LETTER=expert",
    "not_recognised": "--table [SHEET=]TABLE, --column [SHEET:]LETTER=ROLE, --explain, --accept-guesses",
    "no_header": "--header-row [SHEET=]N, --column [SHEET:]LETTER=ROLE",
    "missing_column": "--column [SHEET:]LETTER=ROLE",
    "second_table": "--last-row [SHEET=]N",
    "beside_worksheet": "--table SHEET=modes",
    "rival_ratings": "--column [SHEET:]LETTER=ROLE",
    "rival_intervals": "--column [SHEET:]LETTER=every",
    "given_twice": "--sheet NAME",
    "rpn_mostly_differs": "--explain, --column [SHEET:]LETTER=ROLE, --trust-ratings",
    "other_scale": "--word [ROLE:]WORD=RANK, --column [SHEET:]LETTER=ignore, --rating-scale 100",
    "which_terms": "--word [SURVEY:]WORD=TERM, --explain, --accept-guesses",
    "which_lines": "--word LINE=once|yearly|monthly|spread|salvage|life|horizon|ignore, --explain, --accept-guesses",
    **dict.fromkeys(("not_a_number", "out_of_range", "unknown_term", "unknown_term_near"), "--skip-bad-cells"),
    "which_columns": "--column [SHEET:]LETTER=ROLE, --explain, --accept-guesses",
    "which_intervals": "--word LETTER=daily|weekly|monthly|yearly, --explain, --accept-guesses",
    **dict.fromkeys(("which_ranks", "which_rank"), "--word [ROLE:]WORD=RANK"),
    "which_days": "--word date:blank=above|ignore",
    "lacks_asset": "--column [SHEET:]LETTER=asset",
    **dict.fromkeys(("lacks_equipment", "sheets_are_machines"), "--word lacking=sheet|file|ignore"),
    "lacks_failure_mode": "--column [SHEET:]LETTER=failure_mode",
    "lives_of_what": "--question [SHEET:]LETTER=MODE",
    "of_no_use": "--table [SHEET=]TABLE",
    "money_unused": "--column [SHEET:]LETTER=loss",
    "which_costs": "--word LINE=as_dated|salvage|ignore",
    "which_horizon": "--set horizon=YEARS",
    "no_code_in_question": "--question [SHEET:]LETTER=MODE, --accept-guesses",
    **dict.fromkeys(("rows_hidden", "columns_hidden"), "--read-hidden"),
    **dict.fromkeys(
        ("no_ratings", "no_occurrence", "no_severity", "criticality_lacks", "costs_lack", "grid_lacks"),
        "--column [SHEET:]LETTER=ROLE",
    ),
    **dict.fromkeys(("scale_guessed", "scale_stated", "scale_guessed_stretched"), "--rating-scale 10"),
}


def _for_sheet(text: str) -> tuple[str, str]:
    sheet, _, value = text.rpartition("=")
    return sheet or "*", value


def _row(text: str) -> tuple[str, int]:
    sheet, value = _for_sheet(text)
    if not re.fullmatch("[1-9][0-9]{0,6}", value):
        raise argparse.ArgumentTypeError("a row is a number from 1")
    return sheet, int(value) - 1


def _table(text: str) -> tuple[str, str]:
    from rbm.importing.shapes import NAMES
    from rbm.topics.risk.tables.surveys import SURVEY_NAMES

    return _one_of(text, (*NAMES, *SURVEY_NAMES))


def _survey(text: str) -> tuple[str, str]:
    from rbm.topics.risk.tables.surveys import SURVEY_NAMES

    return _one_of(text, SURVEY_NAMES)


def _one_of(text: str, names: tuple[str, ...]) -> tuple[str, str]:
    if _for_sheet(text)[1] not in names:
        raise argparse.ArgumentTypeError(f"choose from {', '.join(names)}")
    return _for_sheet(text)


def _column(text: str) -> tuple[str, str, str]:
    if not (match := re.fullmatch(r"(?:(.+):)?([A-Za-z]{1,3})=(\w+)", text)):
        raise argparse.ArgumentTypeError("write it as LETTER=ROLE or SHEET:LETTER=ROLE, such as F=severity")
    return match[1] or "*", match[2], match[3]


def _question(text: str) -> tuple[str, str, str]:
    if not (match := re.fullmatch(r"(?:([^=]+):)?([A-Za-z]{1,3})=(.+)", text)):
        raise argparse.ArgumentTypeError("write it as LETTER=MODE or SHEET:LETTER=MODE, such as G=MF01")
    return match[1] or "*", match[2], match[3]


def _word(text: str) -> tuple[tuple[str, str], str]:
    from rbm.importing.cost_sheets import LINE, MEANINGS
    from rbm.importing.layout import EVERY, IGNORE, word_key
    from rbm.importing.plans import INTERVALS
    from rbm.topics.risk.tables.surveys import SURVEY_NAMES, TERM, TERMS

    word, _, meaning = text.rpartition("=")
    role, _, rest = word.partition(":")
    meaning, ranks = TERM.meant(meaning) or meaning.strip(), map(str, range(1, 11))
    if not word or meaning not in (*ranks, *TERMS, *MEANINGS, *INTERVALS, "sheet", "file", IGNORE):
        others = ", ".join(dict.fromkeys((*MEANINGS, *INTERVALS, IGNORE)))
        raise argparse.ArgumentTypeError(f"write WORD=MEANING: a rank from 1 to 10, a term such as high, or {others}")
    known = rest and role in ("frequency", "detection", "every", LINE, *SURVEY_NAMES)
    return ((role, word_key(rest)) if known else (EVERY, word_key(word))), meaning


def add_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "correcting the reading",
        "SHEET is a sheet's name, a file's name, or FILE/SHEET. Left out, it means every sheet.",
    )
    group.add_argument(
        "--explain", action="store_true", help="show what became of each sheet, row and column, on standard error"
    )
    many: dict[str, Any] = {"action": "append", "default": []}
    group.add_argument("--sheet", **many, metavar="NAME", help="read only this sheet of a workbook")
    group.add_argument(
        "--table",
        **many,
        type=_table,
        metavar="[SHEET=]TABLE",
        help="what a sheet is: a table's name, or another kind that the manual lists, such as plan or ignore",
    )
    group.add_argument("--header-row", **many, type=_row, metavar="[SHEET=]N", help="the row of the headings")
    group.add_argument("--last-row", **many, type=_row, metavar="[SHEET=]N", help="the last row to read")
    group.add_argument(
        "--column", **many, type=_column, metavar="[SHEET:]LETTER=ROLE", help="a column's role, or ignore"
    )
    group.add_argument(
        "--survey", **many, type=_survey, metavar="[SHEET=]SURVEY", help="what a sheet of answers is about"
    )
    group.add_argument(
        "--word", **many, type=_word, metavar="[ROLE:]WORD=MEANING", help="what a word or code means, such as Likely=4"
    )
    group.add_argument(
        "--question",
        **many,
        type=_question,
        metavar="[SHEET:]LETTER=MODE",
        help="the mode that a form's column asks about",
    )
    group.add_argument("--accept-guesses", action="store_true", help="take the best guesses that --explain shows")
    group.add_argument("--read-hidden", action="store_true", help="read hidden rows and columns too")
    group.add_argument(
        "--skip-bad-cells", action="store_true", help="leave out unreadable cells in any table, and go on"
    )
    group.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark, where a file leaves 1.500 open")
    group.add_argument(
        "--dates", choices=("dmy", "mdy"), help="the order of day and month, where a file leaves it open"
    )
    group.add_argument("--trust-ratings", action="store_true", help="go on though a worksheet's own RPN mostly differs")
    group.add_argument(
        "--rating-scale",
        type=int,
        choices=(*range(3, 11), 100),
        metavar="TOP",
        help="the top of a worksheet's scale, from 3 to 10, which the zone limits follow; 100 divides ratings by 10",
    )


def options(arguments: argparse.Namespace) -> "Options":
    from rbm.importing.formats.sheet import column_number
    from rbm.importing.layout import Correction, Options

    corrections: dict[str, Correction] = {}
    flags = {
        "shape": arguments.table,
        "header_row": arguments.header_row,
        "last_row": arguments.last_row,
        "survey": arguments.survey,
    }
    for name, given in flags.items():
        for sheet, value in given:
            corrections[sheet] = replace(corrections.get(sheet, Correction()), **{name: value})
    for sheet, letter, role in arguments.column:
        earlier = corrections.get(sheet, Correction())
        corrections[sheet] = replace(earlier, roles={**earlier.roles, column_number(letter): role})
    for sheet, letter, mode in arguments.question:
        corrections[sheet] = Correction(names={column_number(letter): mode}).over(corrections.get(sheet, Correction()))
    if arguments.word:
        corrections["*"] = Correction(words=dict(arguments.word)).over(corrections.get("*", Correction()))
    decimal, day_first = (
        {"point": ".", "comma": ","}.get(arguments.decimal),
        {"dmy": True, "mdy": False}.get(arguments.dates),
    )
    return Options(
        corrections,
        tuple(arguments.sheet),
        decimal,
        day_first,
        arguments.trust_ratings,
        arguments.rating_scale,
        read_hidden=arguments.read_hidden,
        skip_bad_cells=arguments.skip_bad_cells,
        accept_guesses=arguments.accept_guesses,
    )
