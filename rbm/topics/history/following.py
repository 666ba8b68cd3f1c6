"""What the topics before this one learn from the record."""

from rbm.study.model import Study
from rbm.topics.history.analysis import rates


def failure_rates(study: Study) -> dict[str, float]:
    """For the ranking of the modes that have no frequency."""
    return {code: rate.per_year for code, rate in rates(study).items()}
