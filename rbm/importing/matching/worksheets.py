"""What is particular to FMEA and HAZOP worksheets: two sets of ratings, ratings known by their product, and names."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from math import prod

from rbm.importing import thresholds
from rbm.importing.formats.sheet import letters
from rbm.importing.grades import RATINGS, rating
from rbm.importing.layout import IGNORE, Header, Layout, corrected, few, looks_like_code, share
from rbm.importing.matching.assigning import Claim, Found, roles_of
from rbm.importing.matching.fields import LISTED
from rbm.importing.matching.headings import meanings, says, terms, words_of
from rbm.importing.matching.profiles import profile
from rbm.importing.totals import number
from rbm.study.problems import Problem
from rbm.topics.risk.tables.modes import MODES, TAXONOMY

KIND = LISTED["modes"]
HAZOP_ROLES = ("node", "parameter", "guide_word", "deviation")
ACTION_ROLES = ("action", "owner", "due", "every", "status")
ROLES = (*MODES.by_name, "ratings", "residual_ratings", "rpn", "residual_rpn", "loss", *ACTION_ROLES, *HAZOP_ROLES)
NAMING = ("failure_mode", "deviation", "guide_word")
AFTER = "after, target"
_SCORES = (*RATINGS, "ratings", "rpn")
_STAGES = {*KIND.neutral.split(), "result", "final", "expected", "target", "score", "value"} - {"failure"}
# Letters that are ratings only in this company: the letter, its role, and the letters that must be there too.
_LETTERS = ("n detection g", "c severity l", "c severity p", "c severity f", "i severity l", "i severity p")
_LETTERS_OF_VDA = ("b severity ae", "a frequency be", "e detection ab")


def _gist(heading: str) -> list[str]:
    """What tells a heading from others of its role: "New Severity (1-10)" has the gist of "Severity"."""
    words = [word for word in terms(heading) if word not in _STAGES and not word.isdigit()]
    return [word for word in words if len(word) > 1] or words


def _doubts_rank(heading: str) -> bool:
    """Whether a heading speaks of a class, a count or a time, whose figures may only look like ranks."""
    return not says(heading, "1 5/10") and says(heading, "class, rate/tasa/taxa, quantity, hour/day/month/year/annual")


def settle(header: Header, found: Found) -> dict[int, str]:
    headed = {column: words_of(parts[-1]) for column, parts in enumerate(header.parts) if parts}
    first = min((column for column, claim in found.items() if claim.field.role != "code"), default=0)
    for letter, role, company in map(str.split, (*_LETTERS, *_LETTERS_OF_VDA)):
        if set(company) <= set(headed.values()) and all(claim.field.role != role for claim in found.values()):
            ranks = (c for c, text in headed.items() if text == letter and c > first and profile(header, c).numbers)
            found |= dict.fromkeys(ranks, Claim(KIND.fields[role], 1, 1))
    detects = any(claim.field.role == "detection" for claim in found.values())
    worded = {claim.field.role for claim in found.values() if claim.fit > 0.5} & {"cause", "effect"}
    for column, (one, _, _) in [*found.items()]:
        partial = one.name == "product" and detects and terms(header.heading(column)).count("x") == 1  # S × O.
        place = one.name == "rpn" and re.search(r"\brank", headed.get(column, ""))
        coded = one.role in worded and profile(header, column)["labels"] >= thresholds.LABELS  # "Cause ID".
        found |= {column: Claim(KIND.fields["other"], 0, 0)} if partial or place or coded else {}
    scores = {column: claim for column, claim in found.items() if claim.field.role in _SCORES}
    roles = roles_of({column: claim for column, claim in found.items() if column not in scores}, KIND)
    for role in _SCORES:
        today, later = two_sets(header, role, scores)
        roles |= dict.fromkeys(today[:1], role) | dict.fromkeys(later[:1], f"residual_{role}")
    return roles


def two_sets(header: Header, role: str, scores: Found) -> tuple[list[int], list[int]]:
    """The columns that may be today's rating, and those that may be the residual; each with the likeliest first.

    A column is of the second set if its heading says so, if it repeats the first's, or if other ratings lie between.
    """
    said = {column: header.heading(column) for column in scores}
    gists, fits = {c: _gist(said[c]) for c in said}, {c: scores[c].fit - 0.3 * _doubts_rank(said[c]) for c in said}
    after = {c for c, text in said.items() if says(text, f"{AFTER}, result, final, expected")}
    after |= {c for c, text in said.items() if re.search(r"(['’′´]|(?<![\d-])2)\)?$", text)}

    def outdone(one: int, others: list[int]) -> bool:
        """Under one heading, only figures outdo words."""
        return any(fits[other] > fits[one] and (gists[other] != gists[one] or fits[one] == 0.6) for other in others)

    def overall(rivals: list[int]) -> list[int]:
        """Of "Safety severity", "Cost severity" and "Severity", the last stands for them all."""
        return [c for c in rivals if len(gists[c]) == 1 or says(said[c], "overall/total/global/max/worst")] or rivals

    own = sorted(column for column, claim in scores.items() if claim.field.role == role)
    whole = min((c for c in own if fits[c] == 1 and len("".join(gists[c])) > 1 and c not in after), default=0)
    own = [c for c in own if c >= whole or not re.fullmatch(r"[A-Za-z] ?\d", said[c])]  # P1, P2, Probability.
    sets = ([c for c in own if c not in after], [c for c in own if c in after])
    plain, marked = ([c for c in columns if not outdone(c, columns)] for columns in sets)
    if not plain:  # In a long heading, "new" or "target" may be about anything.
        beside = any(column not in after and claim.field.role in RATINGS for column, claim in scores.items())
        certain = beside and all(says(said[c], AFTER) and (len(gists[c]) < 2 or role not in RATINGS) for c in marked)
        return ([], marked) if certain else (marked[:1], marked[1:])
    end = min((c for c, claim in scores.items() if claim.field.role != role and c > plain[0]), default=max(said))
    later = [c for c in plain[1:] if c > end or gists[c] == gists[plain[0]]]
    return overall([c for c in plain if c not in later]), marked + overall(later)


def _multiply_to(header: Header, factors: Sequence[int], product: int) -> bool:
    cells = (header.sheet.column(column, header.sampled) for column in (product, *factors))
    rows = [tuple(number(rating(cell)) or 0 for cell in row) for row in zip(*cells, strict=True)]
    return share([row for row in rows if row[0] and row[1]], lambda row: row[0] == prod(row[1:])) >= thresholds.MOSTLY


def by_values(layout: Layout, told: bool = False) -> dict[int, str]:
    """Ratings whose headings say nothing, in the usual order: ranks that multiply to a column; any, once `told`."""
    header, free = layout.header, [c for c in layout.ignored if not profile(layout.header, c)["counter"]]
    ranks = [c for c in free if profile(header, c)["ranked"] == 1 or profile(header, c)["graded"] > 0.7][:8]
    known = layout.columns_of(*RATINGS)
    lacking = [role for role in ("severity", "frequency", "detection") if not layout.columns_of(role)]
    products = layout.columns_of("rpn") or [c for c in free if profile(header, c).numbers][-8:]
    sets = (some for size in range(len(lacking) + 1) for some in combinations(ranks, size) if len(known) + size > 1)
    fit = next(((s, c) for s in sets for c in products if c not in s and _multiply_to(header, [*known, *s], c)), None)
    if fit:
        return dict(zip(fit[0], lacking, strict=False)) | ({} if layout.columns_of("rpn") else {fit[1]: "rpn"})
    odds = [c for c in ranks if profile(header, c)["odds"] > 0.5 and "frequency" in lacking][:1]
    others = zip(
        (c for c in ranks if c not in odds), (r for r in lacking if not odds or r != "frequency"), strict=False
    )
    return dict(others) | dict.fromkeys(odds, "frequency") if told else {}


def finish(layout: Layout, found: Found, given: Mapping[int, str]) -> Layout:
    header, roles = layout.header, dict(layout.roles)
    named, described = layout.column_of("failure_mode"), layout.column_of("description")
    if named is not None and described is not None and named not in given and profile(header, named)["tags"] > 0.9:
        del roles[named]  # Codes under "Failure mode", with their words beside them.
    end = min(layout.columns_of(*_SCORES, "cause", "effect"), default=len(header.parts))
    for column in (c for c in range(end) if c not in roles and c not in given and "code" not in roles.values()):
        heading = header.heading(column)
        if not heading or heading.startswith("Unnamed") or "failure_mode" in meanings(heading):
            roles |= {column: "code"} if profile(header, column)["tags"] > 0.9 else {}
    stand_ins = [c for role in ("description", "hazard") for c in layout.columns_of(role)]
    roles = {column: role for column, role in roles.items() if column not in stand_ins}
    if set(roles.values()) >= {"frequency", "severity", "rpn"} and not layout.columns_of(*TAXONOMY, "cause", "effect"):
        stand_ins += [
            c for c in layout.ignored if c < end and c not in (*given, *roles) and profile(header, c)["words"] > 0.5
        ]
    roles |= dict.fromkeys(() if set(NAMING) & set(roles.values()) else stand_ins[:1], "failure_mode")
    layout = replace(layout, roles=roles)
    proven = by_values(layout) if layout.columns_of("rpn") and layout.columns_of(*RATINGS) else {}
    if len(proven) == 1 and not set(proven) & set(given):  # S × ? × D = RPN.
        ((column, role),) = proven.items()
        note = header.sheet.problem("rating_by_product", header.bottom, column, True, name=MODES.column(role).label)
        layout = replace(layout, roles=corrected(header, roles, proven), doubts=(note,))
    return replace(layout, doubts=(*layout.doubts, *_doubts(layout, found, given)))


def _doubts(layout: Layout, found: Found, given: Mapping[int, str]) -> Iterator[Problem]:
    sheet, header = layout.sheet, layout.header
    scores = {column: claim for column, claim in found.items() if claim.field.role in _SCORES}
    for column, role in (pair for pair in layout.roles.items() if pair[1] in RATINGS and pair[0] not in given):
        if (others := two_sets(header, role, scores)[0][1:]) and others[0] not in given:
            columns = few(f"{letters(c)} ({header.heading(c)[:40]})" for c in others)
            yield sheet.problem("rival_ratings", header.bottom, column, True, columns=columns)
        if _doubts_rank(header.heading(column)) and profile(header, column)["figure"] >= thresholds.BORNE_OUT:
            yield sheet.problem("doubtful_rating", header.bottom, column, warning=True)
    for column in (c for c in (*layout.columns_of("loss"), *layout.ignored) if c not in given):
        heading, values = header.heading(column), profile(header, column)
        money = says(heading, "cost, loss, price, amount, usd, cop, eur") or re.search(
            "[$€£]", f"{heading}{values.values[:5]}"
        )
        if column in layout.roles:
            yield sheet.problem("taken_as_loss", header.bottom, column, warning=True)
        elif (
            money and values["amount"] >= thresholds.BORNE_OUT and not says(heading, "action, task, check, maintenance")
        ):
            yield sheet.problem("money_unused", header.bottom, column, warning=True)


def names_its_modes(layout: Layout) -> bool:
    """Whether a column is headed as failure modes, and does not only stand in for them."""
    return any(layout.fields.get(column) in ("failure_mode", "symptom") for column in layout.columns_of("failure_mode"))


def bare(layout: Layout) -> Layout | None:
    """A list of failure modes and no more; or texts with ranks that multiply to another column, under any headings."""
    header, ratings, column = layout.header, by_values(layout), layout.column_of("failure_mode")
    if column is None or any(says(header.heading(c), "price, cost, quantity") for c in ratings):
        return None
    if len(ratings) > 2:
        return replace(with_guesses(layout, ratings), reason="values")
    listed = sorted(_gist(header.heading(column))) == ["failure", "mode"]
    return replace(layout, reason="bare_list") if listed and header.sheet.cell(header.bottom + 1, column) else None


def with_guesses(layout: Layout, roles: Mapping[int, str]) -> Layout:
    return replace(layout, roles={**layout.roles, **roles}, guessed=layout.guessed | set(roles))


def convinces(layout: Layout) -> bool:
    """A heading such as "Description" names failure modes only beside codes or ratings: alone, it heads a legend."""
    roles = {role for column, role in layout.roles.items() if column not in layout.guessed} - {IGNORE}
    if names_its_modes(layout) or roles & {"deviation", "guide_word"}:
        return len(roles) >= 2
    if len(roles & set(RATINGS)) >= 2 or "ratings" in roles:
        about = roles & {"code", "failure_mode", "cause", "effect", "functional_failure"}
        return bool(about or (roles & set(TAXONOMY) and {"rpn", "detection"} & set(layout.fields.values())))
    codes = (share(layout.header.sample(column), looks_like_code) for column in layout.columns_of("code"))
    return "failure_mode" in roles and max(codes, default=0) > thresholds.MOSTLY and not layout.ignored[2:]
