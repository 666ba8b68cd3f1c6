"""What needs attention, the gravest first: danger to people, then what hides a risk, then the rest."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rbm.methods.risk_graph import UNMET, Region
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.assets.analysis.ranking import rankings
from rbm.topics.costs import present as costs
from rbm.topics.hazop.analysis.measures import regions
from rbm.topics.plan.analysis.schedule import schedule
from rbm.topics.plan.analysis.tasks import unlinked
from rbm.topics.review import analysis as review
from rbm.topics.review.analysis import Finding, Rule
from rbm.topics.review.present import findings
from rbm.topics.risk.analysis.harm import may_harm
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import description
from rbm.topics.strategy.analysis.budget import funded
from rbm.topics.strategy.analysis.changes import pending
from rbm.topics.strategy.analysis.working import strategies
from rbm.topics.strategy.tables import PolicyName

_UNMET = ("sif-falls-short", "redesign-needed")  # The rules that say why a risk is not tolerable.
_GRAVE = (*_UNMET, "demand-rate-too-low", "severe-below-threshold", "missing-action", "missing-sif", "missing-hazop")


class Need(NamedTuple):
    """`button` opens its `page`: at a `finding`, at the failure with that `code`, or at the safety function `sif`."""

    page: str
    sentence: str
    button: str
    finding: tuple[Rule, Finding] | None = None
    code: str | None = None
    sif: str | None = None


def _about(study: Study, sentence: str, code: str | None) -> str:
    mode, sentence = ranking(study).by_code.get(code or ""), sentence.removesuffix(".")
    return f"{sentence}: {description(mode) or mode.code}." if mode else f"{sentence}."


def _need(study: Study, t: Language, page: str, key: str, count: int = 0, code: str | None = None) -> Need:
    sentence = _about(study, t(f"need.{key}.text", count=count), code if count == 1 else None)
    return Need(page, sentence, t(f"need.{key}.button"), code=code)


def _of_strategies(study: Study, t: Language) -> Iterator[Need]:
    """The dangers that the strategies have found."""
    if not study.has("strategy"):
        return
    within = funded(study)
    failing = {code for code, policy in within.policies.items() if policy.name == PolicyName.RUN_TO_FAILURE}
    failing = (failing | set(within.left_out)) & may_harm(study)
    rare = (stake.strategy.facts for change in pending(study).values() for stake in change.too_rare)
    found: dict[str, Sequence[str]] = {
        "redesign": [code for code, policy in within.policies.items() if policy.name == PolicyName.REDESIGN],
        "left_to_fail": [code for code in within.policies if code in failing],
        "too_rare": list(dict.fromkeys(facts.mode.code for facts in rare if facts.protected)),
    }
    yield from (_need(study, t, "ranking", key, len(codes), codes[0]) for key, codes in found.items() if codes)


def needs(study: Study, t: Language) -> Iterator[Need]:
    """Findings of one kind are one need."""
    found = {group.rule.id: group for group in review.groups(study) if group.open}

    def of_rules(*ids: str) -> Iterator[Need]:
        for group in (found.pop(rule) for rule in ids if rule in found):
            page, first = findings.place(group.rule, group.open[0])[0], (group.rule, group.open[0])
            codes = (code for code, own in review.by_mode(study).items() if first in own)
            sentence = _about(study, findings.heading(group, t), None if group.open[1:] else next(codes, None))
            yield Need(page, sentence, t("review.fix"), first)

    if unmet := [placed for placed in regions(study) if placed.region in UNMET]:
        need = _need(study, t, "hazop", "not_tolerable", len(unmet), unmet[0].code)._replace(code=None)
        why = [
            (found[r].rule, one) for r in _UNMET if r in found for one in found[r].open if one.subject == unmet[0].sif
        ]
        yield need._replace(finding=next(iter(why), None), sif=unmet[0].sif)
        named = {placed.sif for placed in unmet}
        for rule in [r for r in _UNMET if r in found and all(one.subject in named for one in found[r].open)]:
            del found[rule]  # It has been said.
    yield from _of_strategies(study, t)
    if late := schedule(study, t.today).late:
        yield _need(study, t, "plan", "overdue", late)
    if count := ranking(study).unrated_count:
        yield _need(study, t, "surveys" if study.has("experts") else "ranking", "unrated", count)
    yield from of_rules(*_GRAVE)
    if unchecked := [code for code, one in strategies(study).items() if one.chosen.at_least]:
        yield _need(study, t, "ranking", "unchecked", len(unchecked), unchecked[0])
    if unrated := [one.sif for one in regions(study) if one.sif and one.region == Region.NOT_ASSESSED]:
        yield _need(study, t, "hazop", "not_assessed", len(unrated))._replace(sif=unrated[0])
    if count := len(pending(study)):
        yield _need(study, t, "plan", "changes", count)
    if (headline := costs.headline(study, t)) and headline.cautions:
        yield _need(study, t, "costs", "costs", len(headline.cautions))
    yield from of_rules(*found)
    if study.has("modes") and (count := len(unlinked(study))):
        yield _need(study, t, "plan", "unlinked", count)
    if undecided := [code for code, one in strategies(study).items() if not one.decided]:
        yield _need(study, t, "ranking", "undecided", len(undecided), undecided[0])
    if not study.has("modes") and not study.has("options"):
        yield _need(study, t, "ranking", "study_worst" if rankings(study) else "modes")
