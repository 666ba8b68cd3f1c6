"""A row for each failure, with what every topic says of it: its rank, its tasks and its findings."""

from collections import Counter
from collections.abc import Sequence

from rbm.present.blocks import Field, Listing, Zone
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.plan.analysis.tasks import tasks, without_task
from rbm.topics.review import analysis as review
from rbm.topics.review.present import findings
from rbm.topics.risk.analysis.ranking import Ranked, ranking
from rbm.topics.risk.present.modes import code_field, descriptions
from rbm.topics.risk.present.ranking.zones import zone_field
from rbm.topics.strategy.analysis.budget import funded
from rbm.topics.strategy.tables import PolicyName


def severe_first(modes: Sequence[Ranked]) -> list[Ranked]:
    """So that no NPR puts a death out of sight."""
    return sorted(modes, key=lambda mode: mode.flag != "severe")


@step
def _done_about(study: Study, t: Language) -> dict[str, str]:
    counts = Counter(code for task in tasks(study) for code in task.codes)
    said = {code: t("failure.tasks", count=count) for code, count in counts.items()}
    if study.has("strategy"):
        within = funded(study)
        for code, policy in within.policies.items():
            if policy.name == PolicyName.REDESIGN:
                said[code] = t("strategy.do.redesign")
            elif code not in said and (code in within.left_out or policy.name == PolicyName.RUN_TO_FAILURE):
                said[code] = t("failure.left")
    return {mode.code: t("failure.no_task") for mode in without_task(study)} | said


@step
def to_fix(study: Study, t: Language, page: str | None = None) -> dict[str, Zone]:
    """Each mode's gravest finding; with `page`, of those that are put right there."""
    gravest = {}
    for code, every in review.by_mode(study).items():
        if found := [rule for rule, finding in every if page in (None, findings.place(rule, finding)[0])]:
            gravest[code] = Zone(findings.word(found[0], t) + (f" +{len(found) - 1}" if found[1:] else ""), "medium")
    return gravest


@step
def listing(study: Study, t: Language, modes: Sequence[Ranked]) -> Listing:
    done, trouble = _done_about(study, t), to_fix(study, t)
    names = zip(modes, descriptions(study, modes), strict=True)  # Marked, for a phone that has no room for the zone.
    marked = ["⚠ " * (mode.flag == "severe") + name for mode, name in names]
    fields = (
        Field("#", [mode.position for mode in modes], "integer", help=t("ranking.position_help"), width=36),
        Field(t("failure.heading"), marked, width=400, key="failure"),
        zone_field(ranking(study), modes, t),
        Field(t("ranking.npr"), [mode.npr for mode in modes], "number", 2, t("ranking.npr_help"), key="npr"),
        Field(t("failure.done"), [done.get(mode.code) for mode in modes], key="tasks"),
        *([Field(t("review.column"), [trouble.get(m.code) for m in modes], "zone", key="to_fix")] if trouble else []),
        code_field(t, [mode.code for mode in modes]),
    )
    return Listing(t("ranking.table"), fields)
