"""Asset criticality: every model's ranking."""

from rbm.study.model import Study
from rbm.topics.assets.analysis.ranking import rankings


def records(study: Study) -> list[dict[str, str | float | None]]:
    return [
        {"model": name, "asset": a.name, "score": a.score, "zone": a.zone, "position": a.position, "group": a.group}
        for name, ranking in rankings(study).items()
        for a in ranking.assets
    ]
