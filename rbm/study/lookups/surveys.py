"""Which table serves a survey."""

from rbm.study.model import Study


def confidence_table(study: Study, survey: str) -> str:
    """The name of the table that holds the confidence for "probability" or "severity"."""
    own = study.table(f"{survey}_confidence")
    return f"{survey}_confidence" if any(map(own.has, own.names[1:])) else "confidence"
