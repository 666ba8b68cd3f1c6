"""The tasks, intervals and verdicts that new orders have changed."""

from collections.abc import Iterator
from typing import NamedTuple

from rbm.study.intervals import interval_text
from rbm.study.model import Study, step
from rbm.study.table import Table
from rbm.topics.costs.analysis.advice import advise, turned_by_record
from rbm.topics.costs.analysis.lcc import compare
from rbm.topics.hazop.analysis.measures import measures
from rbm.topics.history.analysis import rates, reliability
from rbm.topics.history.analysis.lives import fits
from rbm.topics.machines.analysis.rows import criticality
from rbm.topics.machines.tables import NEWS
from rbm.topics.risk.analysis.harm import protected
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.strategy.analysis.budget import funded

PARTS = "|"  # Between the parts of a verdict. Only the last may be the user's text.


class Change(NamedTuple):
    about: str
    subject: str
    was: str | None
    now: str | None


def _verdicts(study: Study) -> Iterator[tuple[str, str, str]]:
    """The gravest kinds first. What is left out has nothing to say."""
    for code, policy in funded(study).policies.items() if study.has("strategy") else ():
        yield "task", code, f"{policy.task or policy.name}{PARTS}{interval_text(policy.every, 'en')}"
    yield from (("measure", one.cells["measure"], one.verdict) for one in measures(study) if one.verdict)
    yield from (("zone", mode.code, mode.zone) for mode in ranking(study).rated)
    if study.has("options"):
        advice = advise(compare(study))
        yield "costs", "", f"{advice.years or ''}{PARTS}{advice.option or ''}"
        yield from (("upkeep", pair.subject, "turns") for pair in turned_by_record(study))
    grave = protected(study) | {mode.code for mode in ranking(study).modes if mode.flag == "severe"}
    yield from (("rate", code, f"{rate.per_year:.1g}") for code, rate in rates(study).items() if code in grave)
    yield from (("wear", code, fit.verdict) for code, fit in fits(study).items() if fit.verdict != "cannot_tell")
    worse = (one.asset for one in reliability.assets(study) if one.trend == "worsening" or one.lately)
    yield from (("trend", name, "worsening") for name in worse if name)
    if result := criticality(study):
        yield from (("criticality", asset.name, asset.zone) for asset in result.rated)


@step
def verdicts(study: Study) -> dict[tuple[str, str], str]:
    return {(about, subject): str(said) for about, subject, said in _verdicts(study)}


@step
def news(study: Study) -> list[Change]:
    """Those that still hold: an edit may have changed the verdict again."""
    rows = (Change(row["about"], row["subject"] or "", row["was"], row["now"]) for row in study.table("news").rows)
    return [one for one in rows if verdicts(study).get((one.about, one.subject)) == one.now]


def with_news(before: Study, after: Study) -> Study:
    """The study that notes what its new orders changed, since whatever was last seen."""
    if before.table("work_orders") == after.table("work_orders"):
        return after
    # Other sheets of the same upload changed what they changed, and that is no news.
    old = after.replace({"work_orders": before.table("work_orders")})
    was, now = verdicts(old) | {(one.about, one.subject): one.was for one in news(before)}, verdicts(after)
    first = not before.has("work_orders")
    changed = (key for key in {**now, **was} if was.get(key) != now.get(key) and not (first and key[0] == "trend"))
    rows = [Change(*key, was.get(key), now.get(key))._asdict() | {"subject": key[1] or None} for key in changed]
    return after.replace({"news": Table.from_rows(rows[: NEWS.most_rows])})
