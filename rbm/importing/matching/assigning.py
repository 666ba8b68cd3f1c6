"""Scoring every column against every field of a kind, by its heading and its values, and solving one assignment."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from rbm.importing.layout import IGNORE, Clues, Header
from rbm.importing.matching.fields import Field, Kind
from rbm.importing.matching.headings import NAMES, SPELT_OUT, claims, says
from rbm.importing.matching.profiles import DOUBTED, Profile, profile
from rbm.study.kinds import Text

_LEAST_FIT = 0.4
_EMPTY = 0.5  # The fit of a column with no values.
_SECOND_BEST = 0.7  # A column is never given a field that scores less than this share of its best.
_PROVES, _FULL = 0.8, 0.6


class Claim(NamedTuple):
    """`fit` is how well the values bear the field out."""

    field: Field
    score: float
    fit: float


Found = dict[int, Claim]


def heading_scores(header: Header, column: int, kind: Kind) -> dict[Field, float]:
    """By a column's whole heading, or by its lowest. The questions that templates print under theirs do not count.

    RCM worksheets put one heading over two columns: a number or a letter, and then the text.
    """
    parts = [part for part in header.parts[column] if not part.endswith("?")] or header.parts[column]
    if not parts and column and kind.name == "modes" and profile(header, column - 1)["prose"] <= 0.5:
        scores = claims(header.heading(column - 1)).get(kind, {})
        return {one: score for one, score in scores.items() if one.holds == "prose"}
    found: dict[Field, float] = {}
    for text, most in {**dict.fromkeys(parts[:1], 0.6), **dict.fromkeys(parts[1:], 0.94), " ".join(parts): 1}.items():
        for one, score in claims(text).get(kind, {}).items():
            found[one] = max(found.get(one, 0), score * most)
    own = claims(parts[-1]).get(kind, {}) if parts[1:] and kind.name == "modes" else {}
    whole = max(own.values(), default=0) > 0.95  # "Parameter" under "Cause" is no cause.
    return {one: score for one, score in found.items() if not whole or one in own or score > 0.9}


def _shown(values: Profile, trait: str, clues: Clues) -> float:
    known = {"machines": clues.machines, "modes": clues.modes, "experts": clues.people}
    return values.among(known[trait]) if trait in known else values[trait]


def _fit(values: Profile, one: Field) -> float:
    if one.holds == "any" or not values.values:
        return (
            1
            if values.values
            else _EMPTY * (one.holds not in ("amount", "product", "graded", "counter", "codes", "remarks", "keys"))
        )
    if one.holds == "own" and one.column:
        return 1 if isinstance(one.column.kind, Text) else values.reads_as(one.column.kind)
    return values[one.holds]


def column_claims(header: Header, column: int, kind: Kind, clues: Clues) -> list[Claim]:
    """The fields that a column's heading names and its values bear out, and those that its values prove."""
    scores, found = heading_scores(header, column, kind), []
    if kind.declared:
        return [Claim(one, score, 1) for one, score in scores.items() if score >= NAMES]
    values = profile(header, column)
    for one in kind.fields.values():
        score = scores.get(one, 0)
        proven = bool(one.proof and values.values) and _shown(values, one.proof, clues) >= _PROVES
        proven = proven and not says(header.heading(column), one.unless)
        fit = _fit(values, one) if score >= NAMES else 0
        if score > SPELT_OUT and clues.title is kind.spec and clues.own_title and one.role != "detection":
            fit = max(fit, _EMPTY)  # In our own table, a bad value is a slip that must be named.
        if fit >= _LEAST_FIT or proven:
            named = score * (0.5 + fit / 2) * (0.9 if one.role == IGNORE else 1) if fit >= _LEAST_FIT else 0
            found.append(
                Claim(
                    one,
                    max(named, (0.85 if one.proof == "work_type" else 0.55) * proven)
                    + 0.1 * proven
                    + values.filled / 50,
                    max(fit, proven),
                )
            )
    best = max((claim.score for claim in found), default=0)
    return [claim for claim in found if claim.score >= _SECOND_BEST * best]


def solve(offers: Mapping[int, Sequence[Claim]]) -> Found:
    """The fields for the columns that give the highest sum of cubed scores: one sure match outweighs two weak ones."""
    offers = {column: listed for column, listed in offers.items() if listed}
    best = {column: max(listed, key=lambda claim: claim.score) for column, listed in offers.items()}
    wanted = [claim.field for claim in best.values()]
    if all(wanted.count(one) <= one.most for one in set(wanted)):
        return best
    from scipy.optimize import linear_sum_assignment

    fields = dict.fromkeys(claim.field for listed in offers.values() for claim in listed)
    slots, columns = [one for one in fields for _ in range(min(one.most, len(offers)))], list(offers)
    by_field = [{claim.field: claim for claim in offers[column]} for column in columns]
    gains = [[own[s].score ** 3 * (1 - at / 2000) if s in own else 0 for s in slots] for at, own in enumerate(by_field)]
    pairs = zip(*linear_sum_assignment(gains, maximize=True), strict=True)
    return {columns[at]: by_field[at][slots[slot]] for at, slot in pairs if gains[at][slot]}


def without_legends(header: Header, offers: Mapping[int, list[Claim]]) -> dict[int, list[Claim]]:
    """Columns that stand apart from the table count only if they go on with it, and do not just explain its scales."""
    roles = [{claim.field.role for c in block for claim in offers.get(c, ())} - {IGNORE} for block in header.blocks]
    main, kept = max(roles, key=len, default=set()), list[int]()
    for block, own in zip(header.blocks, roles, strict=True):
        new = own - main - {"description", "hazard", "code", "controls"}
        kept += (
            block if own is main or "rpn" in own or len(new) > 1 or new - {"severity", "frequency", "detection"} else []
        )
    return {column: offers[column] for column in kept if column in offers}


def roles_of(found: Found, kind: Kind) -> dict[int, str]:
    """Of several columns for one role, that of the first field takes it, and the others their spare roles."""
    order, roles = list(kind.fields.values()), dict[int, str]()
    for column in sorted(found, key=lambda c: (found[c].fit == _EMPTY, order.index(found[c].field), c)):
        one = found[column].field
        free = (
            role for role in (one.role, one.spare) if role and (role in kind.repeatable or role not in roles.values())
        )
        roles |= dict.fromkeys([column], role) if (role := next(free, None)) else {}
    return roles


def guesses(header: Header, kind: Kind, roles: Mapping[int, str], free: Collection[int]) -> dict[int, str]:
    """For each role that has no column, the full one left over that could best be it.

    Its heading must hint at the role; unless the kind cannot do without one, and its values are `like` it.
    """
    groups = {role: group for group in (*kind.needs, *kind.wants) for role in group}
    offers: dict[int, list[Claim]] = {}
    for column in (column for column in free if profile(header, column).filled >= _FULL):
        values, said = profile(header, column), heading_scores(header, column, kind)
        hinted = {one.role for one in said if one.hints and _fit(values, one) >= _PROVES}
        for one in (
            one for one in kind.fields.values() if set(groups.get(one.role, [one.role])).isdisjoint(roles.values())
        ):
            shown = sum(values[trait] >= _PROVES for trait in one.like.split(", ") if trait)
            if shown or (one.role in hinted and one.role == one.name):
                score = 2 * (one.role in hinted) + shown + values.variety / 4 * (one.holds == "prose")
                offers.setdefault(column, []).append(Claim(one, score, DOUBTED))
    return roles_of(solve(offers), kind)
