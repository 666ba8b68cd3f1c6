"""Accepted findings, when what they are about is renamed."""

from collections.abc import Mapping

from rbm.study.edits import Edit, renamed
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.table import Table
from rbm.topics.review.analysis import RULES


def follow(study: Study, edit: Edit) -> Study:
    if not edit.names or not study.has("accepted_findings"):
        return study
    before = edit.before.replace({"accepted_findings": study.table("accepted_findings")})
    return study.replace({"accepted_findings": acceptances(before, edit.table, edit.names)})


def acceptances(study: Study, name: str, names: Mapping[str, str]) -> Table:
    """The accepted findings, once those rows of that table are renamed. Each stays accepted, and of the same row.

    A safety function or an expert may be called as some mode is. Whether a subject is one of these rows shows in
    whether it changes along with them. A fingerprint may cover a name, and is then renewed.
    """
    table, keys = study.table("accepted_findings"), study.table(name)[TABLES[name].key[0]]
    if not (table and names) or len({names.get(key, key) for key in keys}) < len(keys):  # It will be refused.
        return table
    marked = renamed(study, name, {old: f"{old}\0" for old in names})
    rules = [RULES[rule] for rule in set(table["rule"]) if rule in RULES]
    others, before, after = (
        {(rule.id, found.subject): found.fingerprint for rule in rules for found in rule.findings(one)}
        for one in (marked, study, renamed(study, name, names))
    )
    rows = {}
    for row in table.rows:
        old = row["rule"], row["subject"]
        new = old if old in others else (row["rule"], names.get(row["subject"], row["subject"]))
        holds = row["fingerprint"] is not None and row["fingerprint"] == before.get(old)
        fingerprint = after.get(new, row["fingerprint"]) if holds else row["fingerprint"]
        if new != old or new not in rows:  # A lapsed one gives way to that of the row that takes its name.
            rows[new] = {**row, "subject": new[1], "fingerprint": fingerprint}
    return Table.from_rows(rows.values())
