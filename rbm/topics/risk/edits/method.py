"""Edits of how the ranking is worked out: its scales, limits and judgements between experts."""

from rbm.study.edits import with_row, without_rows
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.risk.lookups.modes import LIMITS, rating_scale
from rbm.topics.risk.tables import experts
from rbm.topics.risk.tables.modes import FULL_SCALE
from rbm.topics.risk.tables.surveys import FREQUENCY_GUIDES, TERMS


def with_judgement(study: Study, criterion: str, one: str, other: str, judgement: str) -> Study:
    """The study with that judgement between two experts, in place of both directions of the earlier one."""
    study = without_rows(study, "comparisons", {"criterion": criterion, "expert": other, "other": one})
    return with_row(
        study, "comparisons", {"criterion": criterion, "expert": one, "other": other}, {"judgement": judgement}
    )


def with_frequency_guide(study: Study, guide: str) -> Study:
    """The study with that guide's failures a year in its scale of terms."""
    scale, rates = study.table("scale"), dict(zip(TERMS, FREQUENCY_GUIDES[guide], strict=True))
    return study.replace({"scale": scale.with_columns({"per_year": [rates[term] for term in scale["term"]]})})


def with_full_scale(study: Study) -> Study:
    """The study with its ranks read from 1 to 10."""
    study = study.replace(settings={"rating_scale": None})
    return study if rating_scale(study) == FULL_SCALE else study.replace(settings=dict.fromkeys(LIMITS))


METHOD_SETTINGS = ("semi_critical_above", "critical_from", "confidence_method", *(s.name for s in experts.SETTINGS))


METHOD_TABLES = ("scale", "dimensions", "financial_bands", "profile_levels")


def with_default_method(study: Study) -> Study:
    """The study with the ranking's limits, options and scales back at their defaults."""
    return study.replace(dict.fromkeys(METHOD_TABLES, Table()), dict.fromkeys(METHOD_SETTINGS))
