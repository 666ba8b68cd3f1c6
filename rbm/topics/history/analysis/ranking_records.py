"""The ranking as plain data, each mode with its failure rate."""

from typing import Any

from rbm.study.model import Study
from rbm.topics.history.analysis import rates
from rbm.topics.risk.analysis.ranking import Ranked, ranking

_KEYS = {name: name for name in Ranked._fields if name not in ("item", "row")}
_KEYS["probability_index"] = "annual_probability"  # The key that was released.


def records(study: Study) -> list[dict[str, Any]]:
    known = {code: rate.per_year for code, rate in rates(study).items()}
    return [
        {key: getattr(mode, name) for name, key in _KEYS.items()} | {"failures_per_year": known.get(mode.code)}
        for mode in ranking(study).modes
    ]
