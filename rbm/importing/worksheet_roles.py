"""Sharing out a worksheet's roles among its columns, where several may claim one and some have no claimant."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import prod
from typing import Any

from rbm.importing import thresholds
from rbm.importing.cells import readable
from rbm.importing.formats.sheet import letters
from rbm.importing.layout import IGNORE, Header, Layout, corrected, few, looks_like_code, share
from rbm.importing.totals import number
from rbm.importing.vocabulary import pattern
from rbm.importing.worksheet_columns import Candidate, Fit, are_amounts, candidate, doubts_rank, is_figure, rating
from rbm.importing.worksheet_headings import AFTER, RATINGS, RESIDUAL, gist, meanings, words_of
from rbm.study.kinds import RANK, as_text
from rbm.study.problems import Problem
from rbm.topics.risk.tables.modes import MODES, TAXONOMY

HAZOP_ROLES = ("node", "parameter", "guide_word", "deviation")
ACTION_ROLES = ("action", "owner", "due", "every", "status")
ROLES = (*MODES.by_name, "ratings", "residual_ratings", "rpn", "residual_rpn", "loss", *ACTION_ROLES, *HAZOP_ROLES)
JOINED = ("cause", "effect", "controls", "action")  # Several columns may have these roles.
NAMING = {"failure_mode", "deviation", "guide_word"}
_SCORES = (*RATINGS, "ratings", "rpn")
_NUMBERED = re.compile(r"[A-Za-z] ?\d")
# Letters that are ratings only in this company: the letter, its role, and the letters that must be there too.
_LETTER_SETS = (
    ("n", "detection", "g"),  # Non-détection.
    *(("c", "severity", likelihood) for likelihood in "lpf"),  # Consequence.
    *(("i", "severity", likelihood) for likelihood in "lp"),  # Impact.
    ("b", "severity", "ae"),  # The letters of VDA worksheets.
    ("a", "frequency", "be"),
    ("e", "detection", "ab"),
)


def assign(header: Header, given: Mapping[int, str]) -> Layout:
    """The worksheet under that header, with the user's roles, and doubts about ratings that were a close call."""
    found, main = _candidates(header)
    found = _with_letters(header, found)
    roles = _text_roles(header, [one for one in found if one.role not in (*_SCORES, "product", "done")])
    scores, rivals = _scores(found), list[list[Candidate]]()
    for role in _SCORES:
        today, later = _two_sets(role, scores)
        roles |= {one.column: role for one in today[:1]} | {one.column: f"residual_{role}" for one in later[:1]}
        rivals += [today] if len(today) > 1 and role in RATINGS else []
    layout = Layout(header, "modes", roles)
    for step in (_with_product, _with_codes, _with_names):
        layout = step(layout, main, given)
    layout = _with(layout, given)
    timed = [one.column for one in found if one.role == "every" and one.fit > Fit.EMPTY]
    doubts = (*_doubts(layout, rivals, given), *rival_intervals(layout, timed, given))
    return replace(layout, doubts=(*layout.doubts, *doubts))


def rival_intervals(layout: Layout, timed: Sequence[int], given: Mapping[int, str]) -> Iterator[Problem]:
    """`timed` are the columns that could be the tasks' interval. Only one is, and the user should know which."""
    used, header = layout.column_of("every"), layout.header
    others = [column for column in timed if column not in layout.roles and column not in given]
    if used is not None and used not in given and others:
        columns = few(f"{letters(column)} ({header.heading(column)[:40]})" for column in others)
        yield layout.sheet.problem("rival_intervals", header.bottom, used, True, columns=columns)


def _with(layout: Layout, roles: Mapping[int, str]) -> Layout:
    return replace(layout, roles=corrected(layout.header, layout.roles, roles, JOINED))


def multiply_to(header: Header, factors: Sequence[int], product: int) -> bool:
    """Whether these columns' figures multiply to that one's."""
    cells = (header.sheet.column(column, header.body[: thresholds.SAMPLE]) for column in (product, *factors))
    rows = [tuple(number(rating(cell)) or 0 for cell in row) for row in zip(*cells, strict=True)]
    return share([row for row in rows if all(row)], lambda row: row[0] == prod(row[1:])) >= thresholds.PRODUCT


def holds_ranks(header: Header, column: int) -> bool:
    return share(header.sample(column), lambda cell: readable(RANK, rating(cell))) >= thresholds.MOSTLY


def _with_product(layout: Layout, block: list[int], given: Mapping[int, str]) -> Layout:
    """S × ? × D = RPN names the one rating whose heading is unknown."""
    told, header = _with(layout, given), layout.header
    known = {role: column for role in RATINGS if (column := told.column_of(role)) is not None}
    lacking, product = [role for role in RATINGS if role not in known], told.column_of("rpn")
    if product is None or not known or not lacking or multiply_to(header, [*known.values()], product):
        return layout
    free = [c for c in block if c not in told.roles and c not in given and holds_ranks(header, c)]
    fitting = [column for column in free if multiply_to(header, [*known.values(), column], product)]
    if len(fitting) != 1 or (len(lacking) > 1 and "detection" not in lacking):
        return layout
    note = header.sheet.problem(
        "rating_by_product", header.bottom, fitting[0], True, name=MODES.column(lacking[0]).label
    )
    return replace(_with(layout, {fitting[0]: lacking[0]}), doubts=(note,))


def _candidates(header: Header) -> tuple[list[Candidate], list[int]]:
    """The columns with a meaning, less those of legends; and the main block of columns."""
    blocks = [(block, [one for c in block if (one := candidate(header, c))]) for block in header.blocks]
    main, inside = max(blocks, key=lambda pair: len(_roles(pair[1])), default=([], []))
    kept = (found for block, found in blocks if block is main or not _is_legend(_roles(found), _roles(inside)))
    return [one for found in kept for one in found], main


def _roles(found: list[Candidate]) -> set[str]:
    return {one.role for one in found}


def _is_legend(roles: set[str], main: set[str]) -> bool:
    """Whether columns that stand apart only explain the scales, instead of going on with the table."""
    new = roles - main - {"description", "hazard", "code"}
    return not (new - set(RATINGS) or len(new) >= 2 or "rpn" in roles)


def _with_letters(header: Header, found: list[Candidate]) -> list[Candidate]:
    headed = {column: gist(parts[-1]) for column, parts in enumerate(header.parts) if parts}
    by_column = {one.column: one for one in found}
    first_text = min((one.column for one in found if one.role != "code"), default=0)  # Before it, N is a row's number.
    for letter, role, company in _LETTER_SETS:
        if role in _roles([*by_column.values()]) or not set(company) <= set(headed.values()):
            continue
        for column in (c for c, text in headed.items() if text == letter and c > first_text):
            if _is_mostly_figures(header.sample(column)):
                by_column[column] = Candidate(column, header.heading(column), role, Fit.WELL)
    return [by_column[column] for column in sorted(by_column)]


def _text_roles(header: Header, found: list[Candidate]) -> dict[int, str]:
    """Each role goes to the first of the columns that fit it best: to "Cause" and not to "Cause ID"."""
    found = [replace(one, role="code") if one.role == "item" and _counts(header, one) else one for one in found]
    best = {role: max(one.fit for one in found if one.role == role) for role in _roles(found)}
    roles: dict[int, str] = {}
    for one in found:
        role = "part" if one.role == "item" and "item" in roles.values() else one.role
        wanted = one.fit == best[one.role] or (role in JOINED and one.fit == Fit.EMPTY)
        if wanted and (role in JOINED or role not in roles.values()):
            roles[one.column] = role
    return roles


def _counts(header: Header, one: Candidate) -> bool:
    values = header.sample(one.column)
    return len(set(values)) == len(values) > 1 and share(values, lambda cell: number(cell) is not None) == 1


def _scores(found: list[Candidate]) -> list[Candidate]:
    """The ratings and RPNs. Severity × occurrence is the RPN only where nothing rates detection."""
    if "detection" not in _roles(found):
        found = [replace(one, role="rpn") if one.role == "product" else one for one in found]
    return [one for one in found if one.role in _SCORES]


def _is_marked_later(one: Candidate) -> bool:
    return bool(RESIDUAL.search(words_of(one.heading)) or re.search(r"(['’′´]|(?<![\d-])2)\)?$", one.heading))


def _says_after(one: Candidate) -> bool:
    """Whether a heading is plainly residual. In a long one, "new" or "target" may be about anything."""
    short = len(gist(one.heading).split()) <= 2
    return bool(AFTER.search(words_of(one.heading))) and (short or one.role == "rpn")


def _outdone(one: Candidate, others: list[Candidate]) -> bool:
    """Whether another column is the better reading. Under one heading, only figures outdo words."""
    return any(
        other.fit > one.fit and (one.fit == Fit.WORDS or gist(other.heading) != gist(one.heading)) for other in others
    )


def _without_parts(claims: list[Candidate]) -> list[Candidate]:
    """In "P1, P2, Probability" the last is the rating, and the numbered letters are what it was made from."""
    whole = [
        one.column for one in claims if one.fit == Fit.WELL and gist(one.heading)[1:] and not _is_marked_later(one)
    ]
    return [one for one in claims if one.column >= min(whole, default=0) or not _NUMBERED.fullmatch(one.heading)]


def _two_sets(role: str, scores: list[Candidate]) -> tuple[list[Candidate], list[Candidate]]:
    """The columns that may be today's rating, and those that may be the residual; each with the likeliest first.

    A column is of the second set if its heading says so, if it repeats the first's, or if other ratings lie between.
    """
    claims = _without_parts([one for one in scores if one.role == role])
    marked = [one for one in claims if _is_marked_later(one)]
    plain = [one for one in claims if one not in marked]
    plain = [one for one in plain if not _outdone(one, plain)]
    marked = [one for one in marked if not _outdone(one, marked)]
    if not plain:
        beside_todays = not all(_is_marked_later(one) for one in scores if one.role in RATINGS)
        certain = beside_todays and all(map(_says_after, marked))
        return ([], marked) if certain else (marked[:1], marked[1:])
    first = plain[0]
    end = min((one.column for one in scores if one.role != role and one.column > first.column), default=float("inf"))
    later = [one for one in plain[1:] if one.column > end or gist(one.heading) == gist(first.heading)]
    return _overall([one for one in plain if one not in later]), marked + _overall(later)


def _overall(rivals: list[Candidate]) -> list[Candidate]:
    """Of "Safety severity", "Cost severity" and "Severity", the last stands for them all."""
    summing = re.compile(r"\w+|.*\b(overall|total|global|max|maxim\w+|highest|worst)\b.*")
    return [one for one in rivals if summing.fullmatch(gist(one.heading))] or rivals


def _unclaimed(layout: Layout, block: list[int]) -> Iterator[tuple[int, list[Any]]]:
    """The columns with no role to the left of the analysis, with their values."""
    analysis = (c for c, role in layout.roles.items() if role in (*_SCORES, "cause", "effect"))
    end = min(analysis, default=layout.sheet.width)
    return ((c, layout.header.sample(c)) for c in block if c < end and c not in layout.roles)


def are_codes(values: list[Any]) -> bool:
    return len(set(values)) >= thresholds.LABELS * len(values) and share(values, looks_like_code) >= thresholds.LABELS


def _with_codes(layout: Layout, block: list[int], given: Mapping[int, str]) -> Layout:
    """Codes may stand in a column with no heading, or under "Failure mode" with the description beside them."""
    named, described = layout.column_of("failure_mode"), layout.column_of("description")
    if named is not None and described is not None and are_codes(layout.header.sample(named)):
        layout = _with(layout, {named: IGNORE})
    for column, values in _unclaimed(layout, block) if layout.column_of("code") is None else ():
        heading = layout.header.heading(column)
        misnamed = "failure_mode" in meanings(heading) and not share(values, is_figure)
        if (not heading or heading.startswith("Unnamed") or misnamed) and are_codes(values):
            return _with(layout, {column: "code"})
    return layout


def _with_names(layout: Layout, block: list[int], given: Mapping[int, str]) -> Layout:
    """With no column of failure modes, one of descriptions or hazards names the rows; else the only text there is."""
    stand_ins = [column for role in ("description", "hazard") if (column := layout.column_of(role)) is not None]
    layout = _with(layout, dict.fromkeys(stand_ins, IGNORE))
    roles = set(layout.roles.values())
    if roles >= {"frequency", "severity", "rpn"} and not roles & {*TAXONOMY, "functional_failure", "cause", "effect"}:
        stand_ins += [c for c, values in _unclaimed(layout, block) if values and not _is_mostly_figures(values)]
    return _with(layout, {stand_ins[0]: "failure_mode"}) if stand_ins and not roles & NAMING else layout


def _is_mostly_figures(values: list[Any]) -> bool:
    return share(values, is_figure) >= thresholds.BORNE_OUT


def _doubts(layout: Layout, rivals: list[list[Candidate]], given: Mapping[int, str]) -> Iterator[Problem]:
    sheet, header = layout.sheet, layout.header
    for first, *others in rivals:
        if layout.roles.get(first.column) == first.role and not {first.column, others[0].column} & set(given):
            columns = few(f"{letters(one.column)} ({one.heading[:40]})" for one in others)
            yield sheet.problem("rival_ratings", header.bottom, first.column, True, columns=columns)
    for column in set(layout.columns_of(*RATINGS)) - set(given):
        if doubts_rank(header.heading(column)) and _is_mostly_figures(header.sample(column)):
            yield sheet.problem("doubtful_rating", header.bottom, column, warning=True)
    for column in sorted(set(layout.columns_of("loss")) - set(given)):
        yield sheet.problem("taken_as_loss", header.bottom, column, warning=True)
    for column in layout.ignored:
        if column not in given and _may_be_a_loss(header, column):
            yield sheet.problem("money_unused", header.bottom, column, warning=True)


def _may_be_a_loss(header: Header, column: int) -> bool:
    heading, values, money = header.heading(column), header.sample(column), pattern("columns.money")
    said = money.search(f"{words_of(heading)} {heading}") or any(money.search(as_text(c).lower()) for c in values[:5])
    return bool(said) and are_amounts(values) and not pattern("columns.of_tasks").search(words_of(heading))
