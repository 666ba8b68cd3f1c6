"""A plant's own criticality table: a row an asset, with points for its factors, a score or a class."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise
from math import isclose, prod
from typing import Any

import numpy as np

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
    if not scores and len(factors) > 2 and _formula(header, header.body, factors[:-1], factors[-1]):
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
    if (layout.columns_of("score") and (said or graded)) or (said and graded and layout.columns_of("asset")):
        return True
    return False if layout.columns_of("factor") and (said or graded) else None


def _formulas(factors: list[int]) -> Iterator[tuple[list[int], list[int]]]:
    """The columns that are multiplied, and those whose sum they multiply."""
    yield from (([], factors), (factors, []))
    yield from (([one], [c for c in factors if c != one]) for one in factors if len(factors) > 2)
    yield from ((list(two), []) for two in combinations(factors, 2) if len(factors) > 2)


def _formula(header: Header, among: list[int], factors: list[int], score: int) -> tuple[list[int], list[int]] | None:
    """The first usual formula that gives the sheet's own score in every row that has one."""
    rows = [{c: number(header.sheet.cell(row, c)) for c in (*factors, score)} for row in among]
    scored = [row for row in rows if row[score] is not None and any(row[c] is not None for c in factors)]

    def gives(row: dict[int, Any], times: list[int], added: list[int]) -> bool:
        if any(row[column] is None for column in (*times, *added)):
            return False
        return isclose(prod(row[c] for c in times) * (sum(row[c] for c in added) if added else 1), row[score])

    fitting = (formula for formula in _formulas(factors) if all(gives(row, *formula) for row in scored))
    return next(fitting, None) if len(scored) > 1 and 1 < len(factors) <= thresholds.MOST_WORDS else None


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
    whole = score is not None and all(_is_whole(layout, row) for row in rows)
    formula = _written(layout, rows, names, score, stated) if whole and score is not None else None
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


def _written(layout: Account, rows: list[int], names: dict[int, str], score: int, stated: list[int]) -> str | None:
    """The sum, product or weighted sum of the factors that gives every score, as far as the sheet shows it.

    The weights are those in a row of their own or in the headings, or else those that the scores imply.
    """
    header, factors = layout.header, [column for column in layout.columns_of("factor") if column != score]
    if formula := _formula(header, rows, factors, score):
        times, added = ([names[c] for c in columns] for columns in formula)
        return " × ".join([*times, *([f"({' + '.join(added)})"] if added else [])]) if times else " + ".join(added)
    figures = [[number(header.sheet.cell(row, c)) for c in (*factors, score)] for row in rows]
    table = np.array([row for row in figures if row[-1] is not None], float)
    if len(factors) < 2 or len(table) < 2 or np.isnan(table).any():
        return None
    headed = [re.search(r"(\d+(?:[.,]\d+)?) ?%|\((0[.,]\d+)\)", header.heading(column)) for column in factors]
    given = [[found and number(found[1] or found[2]) for found in headed]]
    given += [[number(header.sheet.cell(row, column)) for column in factors] for row in stated]
    tried = [
        np.array(row, float) / over
        for row in given
        if None not in row
        for over in (1, 100, sum(filter(None, row)) or 1)
    ]
    fitted, _, rank, _ = np.linalg.lstsq(table[:, :-1], table[:, -1], rcond=None)
    tried += [fitted.round(2)] if rank == len(factors) < len(table) - 1 else []
    shown = max(len(f"{value:.4f}".rstrip("0").partition(".")[2]) for value in table[:, -1])
    for weights in tried:
        if (abs(table[:, :-1] @ weights - table[:, -1]) <= 0.51 * 10 ** -max(shown, 1)).all() and weights.min() >= 0:
            return " + ".join(f"{weight:.6g} × {names[c]}" for weight, c in zip(weights, factors, strict=True))
    return None


def _class_limits(layout: Account, rows: list[int]) -> tuple[str, ...]:
    """Where the classes go by the score, each one's lowest: halfway down to the next class. They then follow it."""
    scores: dict[str, list[float]] = {}
    for own, score in zip(layout.cells("own_class", rows), map(number, layout.cells("score", rows)), strict=True):
        scores.setdefault(as_text(own), []).extend([] if score is None else [score])
    ranked = sorted((own for own in scores if scores[own]), key=lambda own: -max(scores[own]))
    gaps = [(min(scores[above]), max(scores[below])) for above, below in pairwise(ranked)]
    if not gaps or any(low <= high for low, high in gaps) or not all(own and ";" not in own for own in ranked):
        return ()
    return (*(f"{own}: {sum(gap) / 2:.6g}" for own, gap in zip(ranked, gaps, strict=False)), f"{ranked[-1]}: 0")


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


def _is_whole(layout: Account, row: int) -> bool:
    """Whether a row has its factors if it has a score."""
    return layout.cells("score", [row]) == [None] or layout.cells("factor", [row]) != [None]


def _label(layout: Account, row: int) -> str:
    return " ".join(layout.sheet.text(row, c) for role in ("tag", "asset") for c in layout.columns_of(role)).strip()
