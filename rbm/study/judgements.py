"""Tables of pairwise judgements, whoever or whatever they compare."""

from collections.abc import Iterator, Mapping

from rbm.study.kinds import Judgement
from rbm.study.problems import Problem
from rbm.study.table import Table


def judgement_between(given: Mapping[tuple[str, str], str], one: str, other: str) -> str | None:
    """The judgement of one over the other: as typed, or else the mirror of the opposite one."""
    if one == other:
        return "1"
    if (one, other) in given:
        return given[one, other]
    return Judgement.mirror(given[other, one]) if (other, one) in given else None


def contradictions(table: Table, name: str, one: str, other: str, within: str = "") -> Iterator[Problem]:
    """Judgements that contradict their own mirror, or that put something above itself.

    `one` and `other` name the columns of the pair; `within` names the column, if any, that parts matrices.
    """
    seen: dict[tuple[object, ...], str] = {}
    groups = table[within] if within else (None,) * len(table)
    for row, (group, a, b, given) in enumerate(zip(groups, table[one], table[other], table["judgement"], strict=True)):
        mirror = seen.get((group, b, a))
        if a == b and Judgement.ratio(given) != 1:
            yield Problem("compared_with_itself", name, row, "judgement", given)
        elif mirror and abs(Judgement.ratio(given) * Judgement.ratio(mirror) - 1) > 0.05:
            details = {"one": a, "other": b, "mirror": mirror, "expected": Judgement.mirror(mirror)}
            yield Problem("mirror_contradicts", name, row, "judgement", given, details)
        seen[group, a, b] = given
