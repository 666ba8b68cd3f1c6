"""How much each expert counts."""

from dataclasses import dataclass

import numpy as np

from rbm.methods import fuzzy_ahp, pairwise
from rbm.methods.limits import Floats, denoise
from rbm.study.judgements import judgement_between
from rbm.study.kinds import Judgement
from rbm.study.model import Study, step
from rbm.topics.risk.lookups.experts import judgements, profile_judgement, profile_levels, weight_source
from rbm.topics.risk.tables.experts import PROFILE_COLUMNS


@dataclass(frozen=True)
class Weights:
    """`source` is typed, comparisons, profiles or equal. The matrices are experts × experts × (l, m, u)."""

    experts: tuple[str, ...]
    values: Floats
    source: str
    matrices: dict[str, Floats]
    synthesis: Floats | None = None
    triangles: Floats | None = None


@dataclass(frozen=True)
class Consistency:
    """A criterion's consistency ratio. The revision's row and column count along `Weights.experts`."""

    criterion: str
    ratio: float
    acceptable: bool
    revision: pairwise.Revision | None


@step
def weights(study: Study) -> Weights:
    table, source = study.table("experts"), weight_source(study)
    experts = table["expert"]
    if source in ("typed", "equal") or not experts:
        values = np.array(table["weight"], dtype=float) if source == "typed" else np.ones(len(experts))
        return Weights(experts, values / values.sum(), source, {})
    given = judgements(study) if source == "comparisons" else _from_profiles(study)
    matrices = {name: _matrix(pairs, experts, study.setting("judgement_spread")) for name, pairs in given.items()}
    synthesis = fuzzy_ahp.synthesis(np.array(list(matrices.values())))
    triangles = fuzzy_ahp.fuzzy_weights(synthesis, buckley=study.setting("weight_method") == "buckley")
    return Weights(experts, fuzzy_ahp.crisp_weights(triangles), source, matrices, synthesis, triangles)


def _from_profiles(study: Study) -> dict[str, dict[tuple[str, str], str]]:
    """Judgements on each criterion that every expert's profile gives."""
    levels = {criterion: profile_levels(study, criterion) for criterion in PROFILE_COLUMNS}
    return {
        criterion: {(a, b): profile_judgement(level[a], level[b]) for a in level for b in level}
        for criterion, level in levels.items()
        if len(level) == len(study.table("experts"))
    }


def _matrix(given: dict[tuple[str, str], str], experts: tuple[str, ...], spread: float) -> Floats:
    matrix = np.ones((len(experts), len(experts), 3))
    for i, one in enumerate(experts):
        for j, other in enumerate(experts):
            if i != j:
                matrix[i, j] = fuzzy_ahp.triangle(*Judgement.parts(judgement_between(given, one, other) or "1"), spread)
    return matrix


@step
def consistency(study: Study) -> tuple[Consistency, ...]:
    """Each criterion's consistency, taken on the triangles' middle values."""
    found = []
    for criterion, matrix in weights(study).matrices.items():
        ratio = pairwise.consistency_ratio(matrix[..., 1])
        acceptable = denoise(ratio) <= study.setting("consistency_limit")
        found.append(Consistency(criterion, ratio, acceptable, pairwise.revision(matrix[..., 1])))
    return tuple(found)


def records(study: Study) -> list[dict[str, object]]:
    result = weights(study)
    return [{"expert": name, "weight": w} for name, w in zip(result.experts, result.values.tolist(), strict=True)]


def least_consistent(study: Study) -> Consistency | None:
    """The criterion whose typed comparisons most need another look; None where they all agree exactly."""
    typed = consistency(study) if weights(study).source == "comparisons" else ()
    return max((found for found in typed if found.revision), key=lambda found: found.ratio, default=None)
