"""Findings in words: one by one for the command line, and grouped by rule for people."""

from collections.abc import Sequence
from typing import Any

from rbm.present.blocks import Field, Listing
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.review import analysis as review
from rbm.topics.review.analysis import Finding, Group, Rule
from rbm.topics.review.present.phrases import worded

SPELT_OUT = 3  # Findings of one rule that are given in full; a table has the rest.
_NAMED = 20


def title(rule: Rule, t: Language) -> str:
    return t(f"rule.{rule.id}.title")


def heading(group: Group, t: Language) -> str:
    return f"{title(group.rule, t)} ({t.number(len(group.open))})" if len(group.open) > 1 else title(group.rule, t)


def word(rule: Rule, t: Language) -> str:
    """What stands for it on a failure mode's row."""
    return t(f"rule.{rule.id}.word")


def why(rule: Rule, t: Language) -> str:
    return t(f"rule.{rule.id}.why")


def place(rule: Rule, finding: Finding) -> list[str]:
    """Where to fix it: a page, and perhaps a tab of it."""
    return [finding.page] if finding.page else rule.fix.split("/")


def to_do(rule: Rule, t: Language) -> str:
    return t(f"rule.{rule.id}.do")


def name(study: Study, t: Language, finding: Finding) -> str:
    return worded(study, t, finding.name) if finding.name else finding.subject


def names(study: Study, t: Language, found: Sequence[Finding], most: int = 6) -> str:
    return t.join([*(name(study, t, finding) for finding in found[:most]), *found[most:]], most)


def seen(study: Study, t: Language, rule: Rule, finding: Finding) -> str:
    return worded(study, t, finding.seen, rule.id)


def changes(study: Study, t: Language, rule: Rule, found: Sequence[Finding]) -> list[str]:
    """What would change if each were put right."""
    said = rule.changes(study)
    return [worded(study, t, said[finding.subject], rule.id) for finding in found]


def reopened(study: Study, t: Language, group: Group) -> str | None:
    """Which open findings were accepted once, on other facts."""
    again = [finding for finding in group.open if finding.subject in group.reasons]
    reasons = dict.fromkeys(group.reasons[finding.subject] for finding in again)
    return t("review.reopened", names=names(study, t, again), reasons=t.join(reasons, 3)) if again else None


def records(study: Study, t: Language) -> list[dict[str, Any]]:
    """The findings' records, each with its `message`: what was seen, why it matters and what would change."""
    messages = {}
    for group in review.groups(study):
        rule, found, reason = group.rule, group.open + group.accepted, why(group.rule, t)
        for finding, change in zip(found, changes(study, t, rule, found), strict=True):
            messages[rule.id, finding.subject] = f"{seen(study, t, rule, finding)} {reason} {change}"
    return [record | {"message": messages[record["rule"], record["subject"]]} for record in review.records(study)]


@step
def each(study: Study, t: Language, rule_id: str) -> Listing:
    """Every open finding of one rule."""
    rule, found = next((g.rule, g.open) for g in review.groups(study) if g.rule.id == rule_id)
    fields = (
        Field(t("review.subject"), [name(study, t, finding) for finding in found]),
        Field(t("review.seen"), [seen(study, t, rule, finding) for finding in found], width=440),
        Field(t("review.change"), changes(study, t, rule, found), width=440),
    )
    return Listing(title(rule, t), fields)


def _first_few(t: Language, sentences: Sequence[str], count: int) -> str:
    rest = [t("review.and_alike", count=count - len(sentences))] if count > len(sentences) else []
    return "\n".join([*sentences, *rest])


def _first_changes(study: Study, t: Language, group: Group) -> str:
    """Each after its subject's name; or once, where it is the same for all."""
    first = group.open[:SPELT_OUT]
    said = changes(study, t, group.rule, first)
    if len(set(said)) == 1 and len(first) == len(group.open):
        return said[0]
    return "\n".join(f"{name(study, t, finding)}: {change}" for finding, change in zip(first, said, strict=True))


def _pages(t: Language, group: Group) -> str:
    return t.join(t(f"page.{page}.title") for page in dict.fromkeys(place(group.rule, f)[0] for f in group.open))


@step
def listing(study: Study, t: Language) -> Listing:
    """The open findings, a row for each rule."""
    groups = [group for group in review.groups(study) if group.open]
    saw = [_first_few(t, [seen(study, t, g.rule, f) for f in g.open[:SPELT_OUT]], len(g.open)) for g in groups]
    fields = (
        Field(t("review.finding"), [title(group.rule, t) for group in groups], key="finding"),
        Field(t("review.subjects"), [names(study, t, group.open, _NAMED) for group in groups]),
        Field(t("review.seen"), saw, key="seen"),
        Field(t("review.why"), [why(group.rule, t) for group in groups]),
        Field(t("review.change"), [_first_changes(study, t, group) for group in groups]),
        Field(t("review.where"), [_pages(t, group) for group in groups]),
    )
    return Listing(t("review.open"), fields)


def by_reason(group: Group) -> dict[str, list[Finding]]:
    """A rule's accepted findings, by the reason given."""
    found: dict[str, list[Finding]] = {}
    for finding in group.accepted:
        found.setdefault(group.reasons[finding.subject], []).append(finding)
    return found


@step
def accepted(study: Study, t: Language) -> Listing:
    """The accepted findings, a row for each rule and reason."""
    rows = [(g.rule, reason, found) for g in review.groups(study) for reason, found in by_reason(g).items()]
    saw = [_first_few(t, [seen(study, t, r, f) for f in found[:SPELT_OUT]], len(found)) for r, _, found in rows]
    fields = (
        Field(t("review.finding"), [title(rule, t) for rule, _, _ in rows]),
        Field(t("review.subjects"), [names(study, t, found, _NAMED) for _, _, found in rows]),
        Field(t("review.seen"), saw),
        Field(t("review.reason"), [reason for _, reason, _ in rows]),
    )
    return Listing(t("review.accepted"), fields)
