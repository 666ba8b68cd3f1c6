"""How far two rankings of the same assets agree."""

from itertools import combinations
from typing import NamedTuple

from rbm.methods.criticality import mean_ranks, rank_correlation
from rbm.study.model import Study, step
from rbm.study.text import fold
from rbm.topics.assets.analysis.ranking import Asset, places, ranking, rankings


class Agreement(NamedTuple):
    """The shared assets' places under each ranking, counted among themselves, in the order of the second.

    `furthest` is the index of the one on which they differ most, if they differ.
    """

    assets: tuple[Asset, ...]
    one: list[int]
    other: list[int]
    correlation: float | None
    furthest: int | None


def _agreement(assets: list[Asset], one: list[int], other: list[int]) -> Agreement:
    gaps = abs(mean_ranks(one) - mean_ranks(other))
    furthest = int(gaps.argmax()) if gaps.any() else None
    return Agreement(tuple(assets), one, other, rank_correlation(one, other), furthest)


def _among(assets: list[Asset]) -> list[int]:
    return places([-(asset.position or 0) for asset in assets])


@step
def between_models(study: Study) -> dict[tuple[str, str], Agreement]:
    """For each two models that rate at least two assets of the same names."""
    rated = {name: {fold(asset.name): asset for asset in r.rated} for name, r in rankings(study).items()}
    found = {}
    for one, other in combinations(rated, 2):
        if len(shared := [name for name in rated[other] if name in rated[one]]) > 1:
            first, second = ([rated[model][name] for name in shared] for model in (one, other))
            found[one, other] = _agreement(second, _among(first), _among(second))
    return found


@step
def with_earlier(study: Study, name: str) -> Agreement | None:
    """The plant's earlier ranking, as it was typed, against this model's."""
    assets = [asset for asset in ranking(study, name).rated if asset.prior_rank]
    if len(assets) < 2:
        return None
    return _agreement(assets, [a.prior_rank or 0 for a in assets], [a.position or 0 for a in assets])
