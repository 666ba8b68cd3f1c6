"""The study review: what each rule finds, and which findings were accepted."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from rbm.study.model import Study, step
from rbm.topics.review.analysis import costs, hazop, history, judgements, surveys
from rbm.topics.review.analysis.rule import Finding, Phrase, Rule, Spot
from rbm.topics.review.tables import AcceptedRow

__all__ = ["RULES", "Finding", "Group", "Rule", "Spot"]
# In the order shown: what bears on people's safety first.
RULES = {rule.id: rule for topic in (hazop, history, surveys, judgements, costs) for rule in topic.RULES}
ON_ROWS = ("ranking", "hazop")  # The pages whose findings a failure's row shows.


class Group(NamedTuple):
    """One rule's findings. `reasons` is by subject: for an open finding, why it was accepted on other facts."""

    rule: Rule
    open: tuple[Finding, ...]
    accepted: tuple[Finding, ...]
    reasons: Mapping[str, str]


@step
def _acceptances(study: Study) -> dict[str, dict[str, AcceptedRow]]:
    found: dict[str, dict[str, AcceptedRow]] = {}
    for row in study.table("accepted_findings").rows:
        found.setdefault(row["rule"], {})[row["subject"]] = row
    return found


def _group(study: Study, rule: Rule, pages: Collection[str]) -> Group:
    rows = _acceptances(study).get(rule.id, {})
    standing: list[Finding] = []
    accepted: list[Finding] = []
    for finding in rule.findings(study):
        if not pages or any(page in pages for page in ((finding.page,) if finding.page else rule.pages)):
            row = rows.get(finding.subject)
            (accepted if row and row["fingerprint"] in (None, finding.fingerprint) else standing).append(finding)
    return Group(rule, tuple(standing), tuple(accepted), {subject: row["reason"] for subject, row in rows.items()})


@step
def groups(study: Study, *pages: str) -> list[Group]:
    """The rules that found anything; with `pages`, only what touches those pages, and only those rules are run."""
    rules = (rule for rule in RULES.values() if not pages or {*rule.pages, *rule.or_on}.intersection(pages))
    return [group for rule in rules if (group := _group(study, rule, pages)).open or group.accepted]


@step
def by_mode(study: Study) -> dict[str, list[tuple[Rule, Finding]]]:
    """The open findings about each failure mode, or about its safety function."""
    codes = dict(zip(study.table("sif")["sif"], study.table("sif")["code"], strict=True))
    found: dict[str, list[tuple[Rule, Finding]]] = {}
    for group in groups(study, *ON_ROWS):
        for finding in group.open:
            named = isinstance(finding.name, Phrase) and finding.name.values.get("code")
            if code := named or codes.get(finding.spot.row.get("sif", "")):
                found.setdefault(code, []).append((group.rule, finding))
    return found


def accept(study: Study, rule: str, subjects: Collection[str], reason: str) -> Study:
    """The study with these findings of a rule accepted, on today's facts."""
    chosen = set(subjects)
    rows = [
        {"rule": rule, "subject": finding.subject, "reason": reason, "fingerprint": finding.fingerprint}
        for finding in RULES[rule].findings(study)
        if finding.subject in chosen
    ]
    return study.replace({"accepted_findings": reopen(study, rule, chosen).table("accepted_findings").with_rows(rows)})


def reopen(study: Study, rule: str, subjects: Collection[str]) -> Study:
    """The study without the acceptance of these findings."""
    table, chosen = study.table("accepted_findings"), set(subjects)
    kept = (index for index, row in enumerate(table.rows) if row["rule"] != rule or row["subject"] not in chosen)
    return study.replace({"accepted_findings": table.take(kept)})


def lapsed(study: Study) -> dict[str, list[str]]:
    """By rule, the subjects that were accepted and are no longer found."""
    found = {(group.rule.id, finding.subject) for group in groups(study) for finding in group.open + group.accepted}
    gone = {rule: [s for s in rows if (rule, s) not in found] for rule, rows in _acceptances(study).items()}
    return {rule: subjects for rule, subjects in gone.items() if subjects}


def without_lapsed(study: Study) -> Study:
    for rule, subjects in lapsed(study).items():
        study = reopen(study, rule, subjects)
    return study


def records(study: Study) -> list[dict[str, Any]]:
    return [
        {"rule": group.rule.id, "subject": finding.subject, "accepted": accepted}
        | {"reason": group.reasons[finding.subject] if accepted else None}
        for group in groups(study)
        for accepted, findings in ((False, group.open), (True, group.accepted))
        for finding in findings
    ]
