"""Accepted findings when modes change their codes."""

from collections.abc import Mapping

from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.review.analysis import RULES
from rbm.topics.risk.edits.revision import with_codes


def acceptances(study: Study, names: Mapping[str, str]) -> Table:
    """The accepted findings, for the study with these codes changed. What was accepted stays so, and of the same mode.

    A subject may be a safety function or an expert that is called as some mode is. Whether it is a mode shows in
    whether it changes along with the codes. A fingerprint may cover a code, and is then renewed.
    """
    table = study.table("accepted_findings")
    if not (table and names):
        return table
    marked, renamed = with_codes(study, {code: f"{code}\0" for code in names}), with_codes(study, names)
    rules = [RULES[rule] for rule in set(table["rule"]) if rule in RULES]
    others, before, after = (
        {(rule.id, found.subject): found.fingerprint for rule in rules for found in rule.findings(one)}
        for one in (marked, study, renamed)
    )
    rows = {}
    for row in table.rows:
        old = row["rule"], row["subject"]
        new = old if old in others else (row["rule"], names.get(row["subject"], row["subject"]))
        holds = row["fingerprint"] is not None and row["fingerprint"] == before.get(old)
        fingerprint = after.get(new, row["fingerprint"]) if holds else row["fingerprint"]
        if new != old or new not in rows:  # A lapsed one gives way to that of the mode that takes its code.
            rows[new] = {**row, "subject": new[1], "fingerprint": fingerprint}
    return Table.from_rows(rows.values())
