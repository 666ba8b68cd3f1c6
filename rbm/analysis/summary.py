"""Every result as plain data: what `rbm analyze --json` prints."""

from typing import Any

from rbm.analysis import assets, experts, ranking_records, review
from rbm.analysis.costs import lcc
from rbm.analysis.hazop import measures, sif, worksheet
from rbm.analysis.plan import tasks
from rbm.study.model import Study

_PARTS = {
    "experts": experts,
    "ranking": ranking_records,
    "hazop": worksheet,
    "sif": sif,
    "measures": measures,
    "plan": tasks,
    "lcc": lcc,
    "assets": assets,
    "findings": review,
}


def summary(study: Study) -> dict[str, list[dict[str, Any]]]:
    """A list of records for each part, empty where the study lacks it. Findings are not worded yet."""
    return {key: part.records(study) for key, part in _PARTS.items()}
