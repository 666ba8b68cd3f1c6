"""A problem as a sentence: where, what value, and why."""

from rbm.present.blocks import Field, Listing
from rbm.present.language import Language
from rbm.study.kinds import as_text
from rbm.study.problems import Problem
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.text import short


def cause(problem: Problem, t: Language) -> str:
    said = t(f"problem.{problem.key}", **problem.details)
    return f"{said} {t('upload.value_left_out')}" if problem.details.get("left_out") else said


def _column(problem: Problem, t: Language) -> str:
    declared = TABLES[problem.table].by_name if problem.table in TABLES else SETTINGS
    name = problem.column or ""
    return t.show(declared[name].label) if name in declared else name


def _table(problem: Problem, t: Language) -> str:
    return t.show(TABLES[problem.table].label) if problem.table in TABLES else ""


def describe(problem: Problem, t: Language) -> str:
    """Such as: study.xlsx, sheet probability, cell C4 (Expert 2): “hihg”: not a known term…"""
    if problem.file:
        parts = [problem.file, problem.sheet and t("place.sheet", name=problem.sheet)]
        parts += [problem.cell and t("place.cell", name=problem.cell)]
    else:
        parts = [_table(problem, t), None if problem.row is None else t("place.row", number=problem.row + 1)]
    place, column = ", ".join(filter(None, parts)), _column(problem, t)
    place = f"{place} ({column})" if place and column else place or column
    value = "" if problem.value is None else f"“{short(as_text(problem.value), 80)}”"
    return ": ".join(filter(None, (place, value, cause(problem, t))))


def listing(problems: list[Problem], title: str, t: Language) -> Listing:
    return Listing(
        title,
        (
            Field(t("place.file_heading"), [p.file for p in problems]),
            Field(t("place.sheet_heading"), [p.sheet or _table(p, t) for p in problems]),
            Field(t("place.cell_heading"), [p.cell or _column(p, t) for p in problems]),
            Field(t("place.value_heading"), [short(as_text(p.value), 80) for p in problems]),
            Field(t("place.cause_heading"), [cause(p, t) for p in problems]),
        ),
    )
