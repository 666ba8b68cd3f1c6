"""Rules on pairwise comparisons."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations

from rbm.study.judgements import judgement_between
from rbm.study.kinds import Judgement
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.assets.analysis import ahp
from rbm.topics.assets.lookups import hierarchy
from rbm.topics.review.analysis.rule import Finding, Phrase, Rule, Spot, say, zone_moves
from rbm.topics.risk.analysis import rescoring
from rbm.topics.risk.analysis.experts import Consistency, consistency, weights
from rbm.topics.risk.edits.method import with_judgement
from rbm.topics.risk.lookups.experts import completed_comparisons, judgements, profile_levels, weight_source
from rbm.topics.risk.tables.experts import CRITERION, EXPERTS, PROFILE_COLUMNS

# A table of judgements, the column that parts its matrices, and the column of the first of each pair.
_CRITERIA, _ASSETS = ("criteria", "parent", "criterion"), ("asset_comparisons", "criterion", "asset")


def _criterion(key: str) -> object:
    return CRITERION.labels.get(key, key)


def _reweighed(study: Study, changed: Study) -> tuple[object, ...]:
    """The weight that moves most between the two studies, and the zones that follow."""
    before, after = weights(study), weights(changed).values
    most = int(abs(after - before.values).argmax())
    moved = say("review.weight_moves", expert=before.experts[most], before=before.values[most], after=after[most])
    moves = rescoring.moves(study, rescoring.scores_weighted(study, after))
    return (moved, zone_moves(moves)) if study.has("modes") else (moved,)


def _of_experts(study: Study) -> dict[str, Consistency]:
    """Judgements that the profiles give are nobody's, and cannot be revised."""
    typed = consistency(study) if weight_source(study) == "comparisons" else ()
    return {found.criterion: found for found in typed if not found.acceptable}


def _of_assets(study: Study) -> dict[str, ahp.Consistency]:
    """The main criteria's matrix goes by its table's name. A name that is taken is marked as the assets'."""
    found: dict[str, ahp.Consistency] = {}
    for matrix in ahp.consistency(study):
        name = matrix.subject or "criteria"
        if not matrix.acceptable:
            found[f"assets: {name}" if name in found or name in _of_experts(study) else name] = matrix
    return found


def _matrix_name(matrix: ahp.Consistency) -> Phrase:
    key = "assets.assets_on" if matrix.of_assets else "assets.parts_of" if matrix.subject else "assets.main_criteria"
    return say(key, criterion=hierarchy.label(matrix.subject))


def _judgement(criterion: str, pair: tuple[str, str] | None) -> Spot:
    """That of two experts; with no pair, all of the criterion's."""
    if not pair:
        return Spot("comparisons", {"criterion": criterion})
    return Spot("comparisons", {"criterion": criterion, "expert": pair[0], "other": pair[1]}, ("judgement",))


def _inconsistent(study: Study) -> Iterator[Finding]:
    limit = study.setting("consistency_limit")
    for key, found in _of_experts(study).items():
        name = _criterion(key)
        seen = say("experts", criterion=name, ratio=found.ratio, limit=limit)
        pair = found.revision and (
            weights(study).experts[found.revision.row],
            weights(study).experts[found.revision.column],
        )
        yield Finding(key, seen, found.ratio, _judgement(key, pair), name)
    for key, matrix in _of_assets(study).items():
        name = _matrix_name(matrix)
        table, within, _ = _ASSETS if matrix.of_assets else _CRITERIA
        seen = say("assets", matrix=name, ratio=matrix.ratio, limit=limit)
        yield Finding(key, seen, matrix.ratio, Spot(table, {within: matrix.subject}), name, "assets")


def _revised(study: Study, findings: Sequence[Finding]) -> Iterator[object]:
    experts, of_assets = weights(study).experts, _of_assets(study)
    for finding in findings:
        found = of_assets.get(finding.subject) or _of_experts(study)[finding.subject]
        if found.revision is None:
            yield say("no_single")
        elif isinstance(found, ahp.Consistency):
            yield found, _first_asset(study, found, found.revision.row, found.revision.column, found.revision.implied)
        else:
            pair = experts[found.revision.row], experts[found.revision.column]
            revised = with_judgement(study, found.criterion, *pair, Judgement().parse(found.revision.implied))
            yield found, _reweighed(study, revised)


def _first_asset(study: Study, matrix: ahp.Consistency, row: int, column: int, ratio: float) -> Phrase | tuple[()]:
    """Which asset comes first once that judgement of the matrix is revised."""
    name, within, first = _ASSETS if matrix.of_assets else _CRITERIA
    pair, judgement = (matrix.items[row], matrix.items[column]), Judgement().parse(ratio)
    new = {pair: judgement, pair[::-1]: Judgement.mirror(judgement)}
    table = hierarchy.named(study, name)
    cells = [
        new.get((r[first], r["other"]), r["judgement"]) if (r[within] or "") == matrix.subject else r["judgement"]
        for r in table.rows
    ]
    results = ahp.synthesis(study), ahp.synthesis(study.replace({name: table.with_columns({"judgement": cells})}))
    if not results[0].assets:
        return ()
    before, after = (result.assets[result.parts.sum(axis=1).argmax()] for result in results)
    return say("same_first" if before == after else "other_first", before=before, after=after)


def _against_profiles(study: Study) -> dict[str, Mapping[tuple[str, str], str]]:
    """By criterion: each judgement, as (the favoured expert, the other), whose profiles say the opposite."""
    found: dict[str, Mapping[tuple[str, str], str]] = {}
    for criterion, given in judgements(study).items() if weight_source(study) == "comparisons" else ():
        levels = profile_levels(study, criterion) if criterion in PROFILE_COLUMNS else {}
        pairs = [(one, other) for one, other in permutations(sorted(levels), 2) if levels[one] < levels[other]]
        judged = {pair: judgement_between(given, *pair) or "1" for pair in pairs}
        if wrong := {pair: judgement for pair, judgement in judged.items() if Judgement.ratio(judgement) > 1}:
            found[criterion] = wrong
    return found


def _contradicting(study: Study) -> Iterator[Finding]:
    experts = study.table("experts")
    for criterion, wrong in _against_profiles(study).items():
        column = EXPERTS.column(PROFILE_COLUMNS[criterion])
        labels = getattr(column.kind, "labels", {})
        profiles = zip(experts["expert"], experts[column.name], strict=True)
        has = {name: labels.get(value) or say("years", count=value) for name, value in profiles}
        pairs = [say("pair", one=one, own=has[one], other=other, others=has[other]) for one, other in wrong]
        seen = say("seen", criterion=_criterion(criterion), pairs=pairs)
        spot = _judgement(criterion, next(iter(wrong)))
        yield Finding(criterion, seen, list(wrong.items()), spot, _criterion(criterion))


def _as_profiles(study: Study, findings: Sequence[Finding]) -> Iterator[object]:
    for criterion, wrong in _against_profiles(study).items():
        pairs = {*wrong, *(pair[::-1] for pair in wrong)}
        kept = Table.from_rows(
            row
            for row in study.table("comparisons").rows
            if row["criterion"] != criterion or (row["expert"], row["other"]) not in pairs
        )
        filled = completed_comparisons(study.replace({"comparisons": kept}), (criterion,))
        yield say("change"), _reweighed(study, study.replace({"comparisons": filled}))


RULES = (
    Rule(
        "inconsistent-comparisons",
        "experts/comparisons",
        _inconsistent,
        _revised,
        touches=["ranking"],
        or_on=["assets"],
    ),
    Rule("comparison-contradicts-profile", "experts/comparisons", _contradicting, _as_profiles, touches=["ranking"]),
)
