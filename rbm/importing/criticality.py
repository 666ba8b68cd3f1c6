"""A plant's own criticality table: a row an asset, with points for its factors, a score or a class."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from rbm.importing import thresholds
from rbm.importing.account import Account, Word
from rbm.importing.cells import Notations, Part, parse_part
from rbm.importing.formats.sheet import Fault
from rbm.importing.grades import grade_of, is_class
from rbm.importing.layout import IGNORE, Header, Layout, few, share
from rbm.importing.matching.assigning import Found, roles_of
from rbm.importing.matching.fields import LISTED
from rbm.importing.matching.headings import says
from rbm.importing.matching.profiles import profile
from rbm.importing.ratings import CHOICES
from rbm.importing.totals import number
from rbm.importing.vocabulary import pattern
from rbm.methods.score_formulas import class_limits, formula_of, weighted_sum
from rbm.study.kinds import as_text
from rbm.study.schema import TABLES
from rbm.study.text import fold
from rbm.topics.assets.lookups.scales import RESERVED
from rbm.topics.assets.tables.models import CUSTOM

NAME = "criticality"
ROLES = ("asset", "tag", "group", "factor", "score", "own_class")
_SPEC = TABLES[CUSTOM.table]


def settle(header: Header, found: Found) -> dict[int, str]:
    """Figures are factors, but for the last that is headed as a score, or that a formula of the others gives."""

    def of(*roles: str) -> list[int]:
        return sorted(
            c for c, claim in found.items() if claim.field.role in roles and header.parts[c] and header.sample(c)
        )

    roles = roles_of({column: found[column] for column in of("asset", "tag", "group", IGNORE)}, LISTED[NAME])
    factors, scores, classes = of("factor", "score"), of("score"), of("own_class")
    if (
        not scores
        and len(factors) > 2
        and _formula(header, header.sampled, dict.fromkeys(factors[:-1], "x"), factors[-1])
    ):
        scores = factors
    free = [c for c in range(len(header.parts)) if c not in (*roles, *factors) and header.parts[c] and header.sample(c)]
    classes = classes or [c for c in free if scores and c > scores[-1] and profile(header, c).share(is_class) > 0.8]
    if not scores and not classes:  # Ratings in words are then all there is to go by.
        factors += [column for column in free if profile(header, column)["graded"] >= thresholds.BORNE_OUT]
    return (
        roles
        | dict.fromkeys(factors, "factor")
        | dict.fromkeys(scores[-1:], "score")
        | dict.fromkeys(classes[-1:], "own_class")
    )


def convinces(layout: Layout, titled: bool) -> bool | None:
    """A class, or the word "criticality", tells it from any other table with a total."""
    header = layout.header
    said = titled or any(says(header.heading(column), "criticality") for column in layout.roles)
    graded = any(
        profile(header, column).share(is_class) >= thresholds.MOSTLY for column in layout.columns_of("own_class")
    )
    named = any(says(header.heading(c), "machine, name, tag, code, item") for c in layout.columns_of("asset", "tag"))
    if named and len(weights := _weights(header, layout.columns_of("factor"))) > 1 and all(weights):
        return True
    if not (named or titled):  # A legend of scores has a description, a score and a class too.
        return None
    if (layout.columns_of("score") and (said or graded)) or (said and graded and layout.columns_of("asset")):
        return True
    return False if layout.columns_of("factor") and (said or graded) else None


def _weights(header: Header, columns: Iterable[int]) -> list[float | None]:
    """Those in the headings, as in "Safety (40%)"."""
    headed = (re.search(r"(\d+(?:[.,]\d+)?) ?%|\((0[.,]\d+)\)", header.heading(column)) for column in columns)
    return [number(found[1] or found[2]) if found else None for found in headed]


def _formula(
    header: Header, rows: list[int], names: Mapping[int, str], score: int | None, stated: Sequence[int] = ()
) -> str | None:
    """Weights may be `stated` in those rows, or in the headings. With no score, they are the formula."""
    weights = [_weights(header, names), *([number(header.sheet.cell(row, c)) for c in names] for row in stated)]
    if score is None:
        return weighted_sum([*names.values()], weights)
    figures = ([number(header.sheet.cell(row, column)) for column in (*names, score)] for row in rows)
    return formula_of(figures, [*names.values()], weights)


def _factor_names(layout: Account, columns: list[int]) -> dict[int, str]:
    """Headings as a formula can hold them: words only, and no two alike."""
    names, seen = {}, Counter[str](RESERVED)
    for column in columns:
        name = " ".join(re.findall(r"[^\W_]+", (layout.header.parts[column] or [""])[-1]))[:40].strip()
        name = name if name[:1].isalpha() else f"F {name}".strip()
        seen[fold(name)] += 1
        names[column] = name if seen[fold(name)] == 1 else f"{name} {seen[fold(name)]}"
    return names


def read(layout: Account, notations: Notations) -> list[Part]:
    """The score is kept as the plant gave it. Where a sum or a product of the factors gives it, that is the formula.

    With no score, the rank that the user gives each class stands for it.
    """
    sheet, score = layout.sheet, next(iter(layout.columns_of("score") or layout.columns_of("own_class")), None)
    if not layout.columns_of("asset", "tag") or not layout.columns_of(*ROLES[3:]):
        layout.problems.append(sheet.problem("criticality_lacks"))
        return []
    stated = [row for row in layout.rows if pattern("rows.weights").fullmatch(fold(_label(layout, row)))]
    layout.mark("weights", stated)
    labels = {row: _label(layout, row) for row in layout.rows if row not in stated}
    rated = {row for row in labels if any(sheet.cell(row, c) is not None for c in layout.columns_of(*ROLES[3:]))}
    first = layout.columns_of("asset", "tag", "group")[0]
    layout.mark(
        "section", layout.sections(layout.rows, first) | {r for r in labels if not labels[r] and r not in rated}
    )
    layout.mark("unnamed", (row for row in rated if not labels[row]))
    rows = [row for row in layout.rows if row not in layout.marks]
    names = _factor_names(layout, [c for c, role in layout.roles.items() if role == "factor" or c == score])
    factors = {column: name for column, name in names.items() if column != score}
    formula = _formula(layout.header, rows, factors, score, stated)
    raw = {name: _points(layout, c, rows) for c, name in names.items() if not (formula and c == score)}
    if unranked := [word.text for word in layout.words.values() if not layout.answer(word)]:
        layout.problems.append(sheet.problem("which_ranks", words=few(unranked)))
        return []
    if score is not None and layout.roles[score] == "own_class":
        layout.problems.append(sheet.problem("ranked_by_class", warning=True))
    raw |= {role: layout.merged_down(c, rows) for c, role in layout.roles.items() if role in ("group", "own_class")}
    seen, assets, numbered = Counter[str](), [], []
    for row in rows:
        seen[labels[row]] += 1
        assets.append(labels[row] if seen[labels[row]] == 1 else f"{labels[row]} ({seen[labels[row]]})")
        numbered += [row + 1] if seen[labels[row]] > 1 else []
    if numbered:
        layout.problems.append(sheet.problem("names_numbered", warning=True, rows=few(numbered)))
    limits = _class_limits(layout, rows) if formula else ()
    raw = {name: cells for name, cells in raw.items() if not (limits and name == "own_class")}
    part = parse_part(_SPEC, replace(layout, names=names), rows, {"asset": assets, **raw}, notations)
    text = formula or (None if score is None else names[score])
    return [replace(part, settings={"custom_formula": text, "class_limits": limits or None} if text else {})]


def _class_limits(layout: Account, rows: list[int]) -> tuple[str, ...]:
    """Where the classes go by the score, they are to follow it."""
    scores: dict[str, list[float]] = {}
    for own, score in zip(layout.cells("own_class", rows), map(number, layout.cells("score", rows)), strict=True):
        if score is not None:
            scores.setdefault(as_text(own).replace(";", ","), []).append(score)
    return tuple(f"{own}: {least:.6g}" for own, least in class_limits(scores).items() if all(scores))


def _points(layout: Account, column: int, rows: list[int]) -> list[Any]:
    """A column's cells; or, where it is in words or is the class, the rank that the user gives each."""
    cells, role = layout.merged_down(column, rows), layout.roles[column]
    given = [cell for cell in cells if cell is not None and not isinstance(cell, Fault)]
    in_figures = share(given, lambda cell: number(cell) is not None) >= thresholds.BORNE_OUT
    texts = sorted({as_text(cell) for cell in given})
    if (in_figures and role != "own_class") or len(texts) > thresholds.MOST_WORDS:
        return cells
    letters = sorted({fold(text) for text in texts}, reverse=True)
    lettered = role == "own_class" and set(letters) <= set("abcd")  # Class A is the most critical by custom.
    guesses = {text: letters.index(fold(text)) + 1 if lettered else grade_of(text) for text in texts}
    ranks = {text: layout.ask(Word(role, text, CHOICES, str(n) if n else None)) for text, n in guesses.items()}
    return [None if (rank := ranks.get(as_text(cell), cell)) == IGNORE else rank for cell in cells]


def _label(layout: Account, row: int) -> str:
    return " ".join(layout.sheet.text(row, c) for role in ("tag", "asset") for c in layout.columns_of(role)).strip()
