"""Leaving a finding as it is, with a reason; and taking that back."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from pages.parts import inputs, show, state, visitor
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.notation import TYPED
from rbm.topics.review import analysis as review
from rbm.topics.review.analysis import Finding, Rule
from rbm.topics.review.present import findings
from rbm.topics.review.tables import ACCEPTED

_OFFERED = 500  # Findings of one rule that can be picked out one by one.


def _choose(study: Study, t: Language, found: Sequence[Finding], key: str) -> list[str]:
    """The subjects picked; all of them where none is."""
    names = {finding.subject: findings.name(study, t, finding) for finding in found[:_OFFERED]}
    picked: list[str] = []
    if len(found) > 1:
        every = t("review.all", count=len(found))
        picked = st.multiselect(
            t("review.which"), list(names), format_func=names.__getitem__, key=f"{key}.which", placeholder=every
        )
    return picked or [finding.subject for finding in found]


@visitor.only(visitor.EDIT)
def button(study: Study, t: Language, rule: Rule, found: Sequence[Finding]) -> None:
    # The key follows what is open, so that each acceptance starts with a closed and empty form.
    key = f"accept.{rule.id}.{len(found)}"
    with st.popover(t("review.accept"), icon=":material/done:", key=key), st.form(f"{key}.form", border=False):
        subjects = _choose(study, t, found, key)
        typed = st.text_area(
            t("review.reason"), key=f"{key}.reason", max_chars=2000, placeholder=t("review.reason_hint")
        )
        if st.form_submit_button(t("review.accept_now"), key=f"{key}.submit", type="primary"):
            if not (reason := ACCEPTED.column("reason").kind.parse(typed, TYPED[t.code])):
                show.error(t("review.reason_needed"))
            elif refused := inputs.apply(review.accept(state.study(), rule.id, subjects, reason)):
                show.problems(refused, t, key=key)
            else:
                st.rerun()


def accepted(study: Study, t: Language) -> None:
    """What was accepted and why, each with a way back."""
    batches = [(g, reason, found) for g in review.groups(study) for reason, found in findings.by_reason(g).items()]
    if not batches:
        show.text(t("review.none_accepted"))
    for number, (group, reason, found) in enumerate(batches):
        with st.container(border=True):
            rule, subjects = group.rule.id, [finding.subject for finding in found]
            st.markdown(f"**{show.md(findings.title(group.rule, t))}**: {show.md(findings.names(study, t, found))}")
            show.caption(" ".join(findings.seen(study, t, group.rule, f) for f in found[: findings.SPELT_OUT]))
            show.text(f"{t('review.reason')}: {reason}")
            inputs.action(
                t("review.reopen"), partial(review.reopen, rule=rule, subjects=subjects), t, f"reopen.{number}"
            )
    if count := sum(map(len, review.lapsed(study).values())):
        show.caption(t("review.lapsed", count=count))
        inputs.action(t("review.drop_lapsed"), review.without_lapsed, t, "review.drop_lapsed")
