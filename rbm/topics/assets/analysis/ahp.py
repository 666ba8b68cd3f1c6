"""AHP: the criteria's weights, their consistency, each asset's shares, and how firm first place is."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rbm.methods import criticality, pairwise
from rbm.methods.limits import Floats, denoise
from rbm.study.judgements import judgement_between
from rbm.study.kinds import Judgement
from rbm.study.model import Study, step
from rbm.topics.assets.analysis.recorded import rate
from rbm.topics.assets.lookups import hierarchy
from rbm.topics.assets.lookups.points import complete_assets
from rbm.topics.assets.tables.models import AHP


class Criterion(NamedTuple):
    """`local` is its weight among its siblings, `weight` in the whole. `leaves`: what it comes down to."""

    name: str
    parent: str
    local: float
    weight: float
    leaves: tuple[str, ...]


class Consistency(NamedTuple):
    """One matrix. It compares the criteria under `subject` ("" for the top) or, with `of_assets`, the assets on it.

    The revision's row and column count along `items`.
    """

    subject: str
    of_assets: bool
    items: tuple[str, ...]
    ratio: float
    acceptable: bool
    revision: pairwise.Revision | None


@dataclass(frozen=True)
class Synthesis:
    """`shares` is assets × criteria, and each column adds up to 1. Only assets rated on every criterion are in it."""

    assets: tuple[str, ...]
    criteria: tuple[str, ...]
    weights: Floats
    shares: Floats

    @property
    def parts(self) -> Floats:
        """What each criterion adds to each score."""
        return self.shares * self.weights


class Turn(NamedTuple):
    """The weight past which `leader` comes first; both None where no weight of that criterion changes first place."""

    criterion: str
    weight: float
    turning: float | None
    leader: str | None


def _matrix(group: hierarchy.Group) -> Floats:
    pairs = [[judgement_between(group.given, one, other) or "1" for other in group.items] for one in group.items]
    return np.array([[Judgement.ratio(judgement) for judgement in row] for row in pairs])


def _priorities(group: hierarchy.Group) -> dict[str, float]:
    return dict(zip(group.items, pairwise.priorities(_matrix(group))[0].tolist(), strict=True))


@step
def criteria(study: Study) -> tuple[Criterion, ...]:
    """Every criterion, each followed by its sub-criteria."""
    tree = hierarchy.tree(study)
    local = {parent: _priorities(group) for parent, group in tree.items()}
    found: dict[str, Criterion] = {}
    ahead = [("", name) for name in reversed(tree[""].items)]
    while ahead:
        parent, name = ahead.pop()
        share = local[parent][name]
        found[name] = Criterion(name, parent, share, share * (found[parent].weight if parent else 1), ())
        ahead += [(name, child) for child in reversed(local.get(name, {}))]
    for name in reversed(list(found)):
        leaves = [leaf for child in tree[name].items for leaf in found[child].leaves] if name in tree else [name]
        found[name] = found[name]._replace(leaves=tuple(leaves))
    return tuple(found.values())


@step
def consistency(study: Study) -> tuple[Consistency, ...]:
    """Each matrix that the study gives and uses."""
    used = hierarchy.leaves(study)
    groups = [(parent, False, group) for parent, group in hierarchy.tree(study).items() if study.has("criteria")]
    groups += [(name, True, group) for name, group in hierarchy.compared_assets(study).items() if name in used]
    found = []
    for subject, of_assets, group in groups:
        ratio = pairwise.consistency_ratio(matrix := _matrix(group))
        acceptable = denoise(round(ratio, 12)) <= study.setting("consistency_limit")
        found.append(Consistency(subject, of_assets, tuple(group.items), ratio, acceptable, pairwise.revision(matrix)))
    return tuple(found)


@step
def synthesis(study: Study) -> Synthesis:
    """Score = Σ weight × (rating / that criterion's total). Compared assets take their priorities as ratings."""
    weights = {c.name: c.weight for c in criteria(study) if c.leaves == (c.name,)}
    compared = {name: _priorities(g) for name, g in hierarchy.compared_assets(study).items() if name in weights}
    whole = complete_assets(study, rate(study, AHP.name))
    rows = [[compared[c][a.name] if c in compared else a.given[c].points for c in weights] for a in whole]
    ratings = np.array(rows, dtype=float).reshape(len(whole), len(weights))
    shares = ratings / ratings.sum(axis=0)
    return Synthesis(tuple(asset.name for asset in whole), tuple(weights), np.array(list(weights.values())), shares)


@step
def turns(study: Study) -> tuple[Turn, ...]:
    """How far each weight must move to change first place, the nearest first."""
    result, found = synthesis(study), []
    for criterion in criteria(study) if len(result.assets) > 1 else ():
        inside = np.isin(result.criteria, criterion.leaves)
        part, rest = result.parts[:, inside].sum(axis=1), result.parts[:, ~inside].sum(axis=1)
        turn = criticality.turning_weight(part, rest, criterion.weight)
        found.append(
            Turn(criterion.name, criterion.weight, *((turn[0], result.assets[turn[1]]) if turn else (None, None)))
        )
    return tuple(sorted(found, key=lambda turn: 2 if turn.turning is None else abs(turn.turning - turn.weight)))
