"""The changes to today's tasks in words, and making them with their reasons."""

from collections.abc import Collection, Iterable

from rbm.present.language import Language
from rbm.study.intervals import interval_text, periods
from rbm.study.model import Study, step
from rbm.study.text import short
from rbm.topics.plan.analysis.tasks import tasks
from rbm.topics.strategy.analysis import changes
from rbm.topics.strategy.analysis.budget import funded
from rbm.topics.strategy.analysis.changes import Change
from rbm.topics.strategy.present.advice import money, sentence

_NAMED = 4


def _words(change: Change, t: Language) -> dict[str, str]:
    cells = change.action.cells
    old, new = (interval_text(every, t.code) for every in (periods(cells["every"]), change.every))
    return {"task": short(cells["action"], 60), "old": old, "new": new}


def label(change: Change, t: Language) -> str:
    return t("strategy.change.every" if change.every else "strategy.change.cancel", **_words(change, t))


def listed(found: Collection[Change], t: Language) -> str:
    """What is cancelled is named first."""
    ordered = sorted(found, key=lambda change: bool(change.every))
    keys = ("strategy.change.listed_cancel", "strategy.change.listed")
    return t.join((t(keys[bool(change.every)], **_words(change, t)) for change in ordered), _NAMED)


@step
def pending(study: Study, t: Language) -> list[str]:
    """Why the plan does not yet cost what the strategies do."""
    if not (found := changes.pending(study)):
        return []
    costs = [task.yearly_cost for task in tasks(study) if task.every and (task.duties or task.row in found)]
    now, advised = money(study, t, sum(filter(None, costs))), money(study, t, funded(study).spend)
    key = "strategy.change.pending_plain" if None in costs or now == advised else "strategy.change.pending"
    return [t(key, count=len(found), changes=listed(found.values(), t), now=now, advised=advised)]


def _reason(study: Study, t: Language, change: Change) -> str:
    strategy, _, policy = change.stakes[0]
    said = [sentence(study, t, strategy, policy)]
    said += [] if policy.is_like(strategy.chosen) else [t("strategy.change.for_budget")]
    key = "strategy.change.reason" if change.every else "strategy.change.reason_cancelled"
    return t(key, day=t.today, advice=" ".join(said), **_words(change, t))


def made(study: Study, t: Language, rows: Iterable[int] | None = None) -> Study:
    """The study with all the changes that its budget calls for, or those of some actions."""
    found = changes.pending(study)
    chosen = found.values() if rows is None else (found[row] for row in rows if row in found)
    return changes.with_changes(study, [(change, _reason(study, t, change)) for change in chosen], t.today)
