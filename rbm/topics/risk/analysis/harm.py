"""Whom each mode harms: by the answer for its strategy, and by what the register and the HAZOP say."""

from typing import Literal

from rbm.study.model import Study, step
from rbm.topics.risk.analysis.consequences import HARMFUL_CLASS, HARMFUL_RANK, harming_people
from rbm.topics.risk.analysis.ranking import undoubted_severity
from rbm.topics.risk.lookups.modes import on_scale, rating_scale

GRAVE = ("safety", "environment")
_SLIGHT = 2  # A human rank.
_HAZARDOUS = 9  # The severity rank from which the usual scales speak of safety, and not of lost production.


def _harming(study: Study, harm: Literal["human", "environmental"]) -> list[str]:
    """The modes whose events the risk graph rates as doing that harm."""
    return [row["code"] for row in study.table("sif").rows if row["code"] and (row[harm] or "") >= HARMFUL_CLASS]


@step
def grave_harms(study: Study) -> dict[str, tuple[str, str]]:
    """By code, the harm to people or else to the environment that the study already knows of, and where from."""
    table, limit = study.table("consequences"), on_scale(HARMFUL_RANK, rating_scale(study))
    ranks = zip(table["code"], table["environmental"], strict=True)
    found = {code: ("environment", "register") for code, rank in ranks if (rank or 0) >= limit}
    found |= dict.fromkeys(_harming(study, "environmental"), ("environment", "hazop"))
    studied = {row["code"] for row in study.table("hazop").rows if row["hazard"]}
    studied |= set(_harming(study, "human"))
    return found | {code: ("safety", "hazop" if code in studied else "register") for code in harming_people(study)}


@step
def by_severity_alone(study: Study) -> frozenset[str]:
    """The modes that are taken to harm people for nothing but their severity."""
    limit, rows = on_scale(HARMFUL_RANK, rating_scale(study)), study.table("consequences").rows
    rated = {row["code"] for row in rows if row["human"] or (row["environmental"] or 0) >= limit}
    rated |= set(_harming(study, "environmental"))
    return frozenset(code for code, found in grave_harms(study).items() if found == ("safety", "register")) - rated


@step
def presumed_harmful(study: Study) -> frozenset[str]:
    """Of those, the ones with a severity of 7 or 8, which a long stoppage also gets."""
    ranks = zip(study.table("modes")["code"], undoubted_severity(study).tolist(), strict=True)
    return by_severity_alone(study) & {code for code, rank in ranks if rank < on_scale(_HAZARDOUS, rating_scale(study))}


@step
def may_harm(study: Study) -> frozenset[str]:
    """The modes of which anything suggests harm to people or the environment, even a lesser one.

    What was only presumed is settled by an answer.
    """
    table, slight = study.table("consequences"), on_scale(_SLIGHT, rating_scale(study))
    lesser = {code for code, rank in zip(table["code"], table["human"], strict=True) if (rank or 0) > slight}
    harmless = {row["code"] for row in study.table("strategy").rows if row["harm"] not in (None, *GRAVE)}
    return frozenset(lesser | grave_harms(study).keys()) - (harmless & presumed_harmful(study))


@step
def harms(study: Study) -> dict[str, tuple[str, str | None]]:
    """By code, the harm that counts, and "register" or "hazop" where that is not the answer given.

    No answer overrules a HAZOP that says that people are endangered, or a typed human rank that does.
    """
    table, limit, known = study.table("consequences"), on_scale(HARMFUL_RANK, rating_scale(study)), grave_harms(study)
    stated = {code for code, rank in zip(table["code"], table["human"], strict=True) if (rank or 0) >= limit}
    stated |= {code for code, found in known.items() if found == ("safety", "hazop")}
    answered = ((row["code"], row["harm"]) for row in study.table("strategy").rows if row["harm"])
    own = {code: (harm, None) for code, harm in answered if harm == "safety" or code not in stated}
    return {**known, **own}


@step
def protected(study: Study) -> frozenset[str]:
    """The modes that are hidden, or harm people or the environment."""
    hidden = {row["code"] for row in study.table("strategy").rows if row["hidden"]}
    return frozenset(hidden | {code for code, (harm, _) in harms(study).items() if harm in GRAVE})
