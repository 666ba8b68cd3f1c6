"""The ranking as plain data."""

from rbm.study.model import Study
from rbm.topics.risk.analysis.ranking import Ranked, ranking

_KEYS = {name: name for name in Ranked._fields if name not in ("item", "row")}
_KEYS["probability_index"] = "annual_probability"  # The key that was released.


def records(study: Study) -> list[dict[str, object]]:
    return [{key: getattr(mode, name) for name, key in _KEYS.items()} for mode in ranking(study).modes]
