"""What the experts' weights come from: typed weights, comparisons or profiles."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import combinations

from rbm.study.judgements import judgement_between
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.risk.tables.experts import EDUCATION, PROFILE_COLUMNS, ROLE


def weight_source(study: Study) -> str:
    """The first that the study has of: typed, comparisons, profiles, equal."""
    experts = study.table("experts")
    if experts.has("weight"):
        return "typed"
    if study.has("comparisons"):
        return "comparisons"
    return "profiles" if experts and any(None not in experts[c] for c in PROFILE_COLUMNS.values()) else "equal"


def profile_levels(study: Study, criterion: str) -> dict[str, int]:
    """The level, 1 to 5, of each expert whose profile gives one on that criterion."""
    if criterion not in PROFILE_COLUMNS:
        return {}
    experts, column = study.table("experts"), PROFILE_COLUMNS[criterion]
    given = [(name, value) for name, value in zip(experts["expert"], experts[column], strict=True) if value is not None]
    if choice := {"role": ROLE, "education": EDUCATION}.get(criterion):
        return {name: min(5, list(choice.labels).index(value) + 1) for name, value in given if value in choice.labels}
    starts = study.table("profile_levels")[column]
    return {name: 1 + bisect_right(sorted(starts), value) for name, value in given}


def profile_judgement(level: int, other: int) -> str:
    """A gap of 0, 1, 2, 3, 4 levels is the judgement 1, 3, 5, 7, 9."""
    strength = 1 + 2 * abs(level - other)
    return f"{strength}" if level >= other else f"1/{strength}"


def judgements(study: Study) -> dict[str, dict[tuple[str, str], str]]:
    """The comparisons as typed: {criterion: {(expert, other): judgement}}."""
    found: dict[str, dict[tuple[str, str], str]] = {}
    for row in study.table("comparisons").rows:
        found.setdefault(row["criterion"], {})[row["expert"], row["other"]] = row["judgement"]
    return found


def missing_pairs(study: Study, criteria: tuple[str, ...] = ()) -> Iterator[tuple[str, str, str]]:
    given = judgements(study)
    for criterion in dict.fromkeys((*given, *criteria)):
        for one, other in combinations(study.table("experts")["expert"], 2):
            if judgement_between(given.get(criterion, {}), one, other) is None:
                yield criterion, one, other


def completed_comparisons(study: Study, criteria: tuple[str, ...] = ()) -> Table:
    """The comparisons, with each missing pair and each further criterion filled from the profiles, or as equals."""
    missing = list(missing_pairs(study, criteria))
    levels = {criterion: profile_levels(study, criterion) for criterion in {pair[0] for pair in missing}}
    added = []
    for criterion, one, other in missing:
        level = levels[criterion]
        judgement = profile_judgement(level[one], level[other]) if one in level and other in level else "1"
        added.append({"criterion": criterion, "expert": one, "other": other, "judgement": judgement})
    return study.table("comparisons").with_rows(added)
