"""Which table of confidence serves a survey, and which guide its experts answer by."""

from rbm.study.model import Study
from rbm.topics.risk.tables.surveys import FREQUENCY_GUIDES


def confidence_table(study: Study, survey: str) -> str:
    """The name of the table that holds the confidence for "probability" or "severity"."""
    own = study.table(f"{survey}_confidence")
    return f"{survey}_confidence" if any(map(own.has, own.names[1:])) else "confidence"


def frequency_guide(study: Study) -> str | None:
    """The key in `FREQUENCY_GUIDES` of the study's guide; None where it has rates of its own."""
    rates = tuple(sorted(study.table("scale")["per_year"]))
    return next((name for name, guide in FREQUENCY_GUIDES.items() if guide == rates), None)
