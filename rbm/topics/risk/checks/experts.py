"""Checks of the experts' weights, profiles and comparisons."""

from collections.abc import Iterator
from itertools import pairwise

from rbm.methods.limits import adds_up
from rbm.study.judgements import contradictions
from rbm.study.kinds import Choice
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.topics.risk.lookups.experts import missing_pairs, weight_source
from rbm.topics.risk.tables.experts import CRITERION, EXPERTS, PROFILE_COLUMNS


def _weights(study: Study) -> Iterator[Problem]:
    experts = study.table("experts")
    if weight_source(study) != "typed":
        return
    weights = tuple(weight for weight in experts["weight"] if weight is not None)
    if blank := [row for row, weight in enumerate(experts["weight"]) if weight is None]:
        yield from (Problem("weight_missing", "experts", row, "weight") for row in blank)
    elif not adds_up(weights):
        yield Problem("weights_sum", "experts", None, "weight", details={"total": sum(weights)})


def _profiles(study: Study) -> Iterator[Problem]:
    experts, source = study.table("experts"), weight_source(study)
    for row, name in enumerate(experts["expert"]):
        if name == "code":  # It would head a column in the surveys, beside the column of codes.
            yield Problem("reserved_name", "experts", row, "expert", name)
    if source not in ("profiles", "equal"):
        return
    for column in PROFILE_COLUMNS.values():
        kind, values = EXPERTS.column(column).kind, experts[column]
        if None in values and experts.has(column):
            yield Problem("profile_partial", "experts", values.index(None), column, warning=True)
        elif isinstance(kind, Choice):
            for row, value in enumerate(values):
                if value is not None and value not in kind.labels:
                    yield kind.unknown(value).at("experts", row, column, value)


def _comparisons(study: Study) -> Iterator[Problem]:
    yield from contradictions(study.table("comparisons"), "comparisons", "expert", "other", within="criterion")
    if weight_source(study) == "comparisons" and len(study.table("experts")) <= EXPERTS.most_rows:
        for criterion, one, other in missing_pairs(study):
            details = {"criterion": CRITERION.labels.get(criterion, criterion), "one": one, "other": other}
            yield Problem("pair_missing", "comparisons", details=details)
    if len(levels := study.table("profile_levels")) != 4:
        yield Problem("rows_needed", "profile_levels", details={"count": 4})
    order = sorted(range(len(levels)), key=levels["level"].__getitem__)
    for column in ("experience_years", "age"):
        for lower, row in pairwise(order):
            if levels[column][row] <= levels[column][lower]:
                yield Problem("must_rise", "profile_levels", row, column, levels[column][row])


CHECKS = (_weights, _profiles, _comparisons)
