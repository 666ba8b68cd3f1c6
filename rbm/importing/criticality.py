"""A plant's own criticality table: a row an asset, with points for its factors, a score or a class."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from math import isclose, prod
from typing import Any

from rbm.importing import declared, thresholds
from rbm.importing.account import Account, Word
from rbm.importing.cells import Notations, Part, parse_part
from rbm.importing.formats.sheet import Fault, Sheet
from rbm.importing.layout import IGNORE, Clues, Header, Layout, corrected, few, headers, is_short, share, sheet_names
from rbm.importing.ratings import CHOICES
from rbm.importing.totals import number
from rbm.importing.vocabulary import meant, pattern, patterns
from rbm.importing.worksheet_columns import grade_of
from rbm.importing.worksheet_headings import meanings
from rbm.study.kinds import as_text
from rbm.study.schema import TABLES
from rbm.study.text import fold
from rbm.topics.assets.lookups.scales import RESERVED
from rbm.topics.assets.tables.models import CUSTOM, MODELS

NAME = "criticality"
ROLES = ("asset", "tag", "group", "factor", "score", "own_class")
_OF_WORKSHEETS = ("failure_mode", "deviation", "cause", "effect", "hazard", "action")
_MODEL_TABLES = {model.table: model for model in MODELS.values()}
_SPEC = TABLES[CUSTOM.table]


def recognise(sheet: Sheet, clues: Clues) -> Layout | None:
    """Assets with a score; and a class, or the word "criticality", to tell it from any other table with a total."""
    offers = []
    for header in headers(sheet, clues.correction, lambda text: bool(meant("criticality", text))):
        roles = corrected(header, _roles(header), clues.correction.roles, ["factor"])
        found = set(roles.values())
        titles = (sheet.text(row, c) for row in range(header.bottom + 1) for c in sheet.filled(row))
        said = any(pattern("names.criticality").search(fold(text)) for text in (*sheet_names(sheet), *titles))
        graded = any(share(header.sample(c), _is_class) >= thresholds.MOSTLY for c in roles if roles[c] == "own_class")
        classed = said and graded and "asset" in found
        rated = found & {"asset", "tag"} and found & {"score", "factor"} and (said or graded)
        if clues.correction.shape or classed or rated:
            reason = "scored" if "score" in found else "classed" if classed else None
            sure = reason and not _describes_failures(header, roles) and not _is_of_a_model(sheet, clues)
            offers.append(Layout(header, NAME, roles, reason if reason and sure else "few_headings"))
    return max(offers, key=lambda layout: layout.score, default=None)


def _describes_failures(header: Header, roles: dict[int, str]) -> bool:
    texts = (c for c in range(header.sheet.width) if roles.get(c) not in ("factor", "score", "own_class"))
    said = (column for column in texts if set(meanings(header.heading(column))[:1]) & set(_OF_WORKSHEETS))
    return any(not _is_graded(header.sample(column)) for column in said)  # "Impact: high" rates, and describes nothing.


def _is_of_a_model(sheet: Sheet, clues: Clues) -> bool:
    """A table with the factors of a model that we know is scored by that model."""
    table = None if clues.correction.shape else declared.recognise(sheet, clues)
    if table is None or table.score < thresholds.SURE or table.shape not in _MODEL_TABLES:
        return False
    return len(set(table.roles.values()) & set(_MODEL_TABLES[table.shape].by_name)) > 2


def _is_class(cell: Any) -> bool:
    return bool(pattern("classes.known").fullmatch(fold(as_text(cell))))


def _is_graded(values: list[Any]) -> bool:
    return share(values, lambda cell: _is_class(cell) or grade_of(as_text(cell))) >= thresholds.BORNE_OUT


def _roles(header: Header) -> dict[int, str]:
    """Figures are factors, but for the last that is headed as a score. Texts go by their headings."""
    claims: dict[str, list[int]] = {role: [] for role in ROLES}
    for column in (c for c in max(header.blocks, key=len, default=[]) if header.parts[c] and header.sample(c)):
        values, heading = header.sample(column), fold(header.parts[column][-1])
        said = [role for role, words in patterns("criticality").items() if words.search(heading)]
        if share(values, lambda cell: number(cell) is not None) >= thresholds.BORNE_OUT:
            role = next((role for role in said if role in (IGNORE, "score", "tag")), "factor")
            role = "factor" if role == "tag" and any(claims[name] for name in ("factor", "score")) else role
        elif share(values, _is_class) >= thresholds.MOSTLY or ("own_class" in said and all(map(is_short, values))):
            role = "own_class" if "own_class" in said or "score" in said or claims["score"] else IGNORE
        else:
            role = next((role for role in said if role not in ("score", "own_class")), IGNORE)
        claims.get(role, []).append(column)
    roles = dict.fromkeys((*claims["factor"], *claims["score"]), "factor")
    if (
        not claims["score"]
        and len(claims["factor"]) > 2
        and _formula(header, claims["factor"][:-1], claims["factor"][-1])
    ):
        claims["score"] = claims["factor"]  # The values name the score whose heading does not.
    if not claims["score"] and not claims["own_class"]:  # Ratings in words are then all there is to go by.
        roles |= {c: "factor" for c in range(header.sheet.width) if header.parts[c] and _is_graded(header.sample(c))}
    roles |= {claims[role][-1]: role for role in ("score", "own_class") if claims[role]}
    return roles | {claims[role][0]: role for role in ("asset", "tag", "group") if claims[role]}


def _formulas(factors: list[int]) -> Iterator[tuple[list[int], list[int]]]:
    """The columns that are multiplied, and those whose sum they multiply."""
    yield from (([], factors), (factors, []))
    yield from (([one], [c for c in factors if c != one]) for one in factors if len(factors) > 2)
    yield from ((list(two), []) for two in combinations(factors, 2) if len(factors) > 2)


def _formula(header: Header, factors: list[int], score: int) -> tuple[list[int], list[int]] | None:
    """The first usual formula that gives the sheet's own score in every row that has one."""
    rows = [{c: number(header.sheet.cell(row, c)) for c in (*factors, score)} for row in header.body]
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
    labels = {row: _label(layout, row) for row in layout.rows}
    rated = {row for row in labels if any(sheet.cell(row, c) is not None for c in layout.columns_of(*ROLES[3:]))}
    first = layout.columns_of("asset", "tag", "group")[0]
    layout.mark(
        "section", layout.sections(layout.rows, first) | {r for r in labels if not labels[r] and r not in rated}
    )
    layout.mark("unnamed", (row for row in rated if not labels[row]))
    rows = [row for row in layout.rows if row not in layout.marks]
    names = _factor_names(layout, [c for c, role in layout.roles.items() if role == "factor" or c == score])
    formula = None if score is None else _formula(layout.header, layout.columns_of("factor"), score)
    formula = formula if all(_is_whole(layout, row) for row in rows) else None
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
    part = parse_part(_SPEC, replace(layout, names=names), rows, {"asset": assets, **raw}, notations)
    times, added = ([names[c] for c in columns] for columns in formula or ([] if score is None else [score], []))
    text = " × ".join([*times, *([f"({' + '.join(added)})"] if added else [])]) if times else " + ".join(added)
    return [replace(part, settings={"custom_formula": text} if text else {})]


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
