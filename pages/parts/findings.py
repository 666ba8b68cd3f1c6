"""The review's findings: in full on their own page, and folded beside the results that they touch."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from pages.parts import inputs, navigation, show, state, visitor
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.notation import TYPED
from rbm.topics.review import analysis as review
from rbm.topics.review.analysis import Finding, Group
from rbm.topics.review.present import findings
from rbm.topics.review.tables import ACCEPTED

# The choice that a tab opens with, for a rule that names one.
_CHOICES = {
    ("costs", "inputs"): "costs.inputs",
    ("surveys", "answers"): "surveys.table",
    ("hazop", "graph"): "hazop.event",
}
_OFFERED = 500  # Findings of one rule that can be picked out one by one.


def _heading(group: Group, t: Language) -> str:
    title = findings.title(group.rule, t)
    return f"{title} ({t.number(len(group.open))})" if len(group.open) > 1 else title


def _details(study: Study, t: Language, group: Group, most: int) -> None:
    """What was seen and what would change, for the first few; and why it matters."""
    first = group.open[:most]
    said = findings.changes(study, t, group.rule, first)
    lines = [f"**{show.md(_heading(group, t))}**"]
    for finding, change in zip(first, said, strict=True):
        seen, change = (show.md(" ".join(s.split())) for s in (findings.seen(study, t, group.rule, finding), change))
        lines.append(f"- {seen}  \n  *{t('review.change')}:* {change}")
    if rest := group.open[most:]:
        lines.append(show.md(t("review.also", names=findings.names(study, t, rest))))
    lines.append(f"*{t('review.why')}:* {show.md(findings.why(group.rule, t))}")
    st.markdown("\n\n".join(lines))
    if note := findings.reopened(study, t, group):
        show.warning(note)


def _fix(t: Language, group: Group, here: str) -> None:
    """A way to each other page where the findings are fixed, with the right tab open; or the fix itself."""
    if group.rule.remedy and visitor.may(visitor.EDIT):
        rule = group.rule
        inputs.action(t(f"rule.{rule.id}.remedy"), group.rule.remedy, t, f"remedy.{rule.id}", icon=":material/build:")
        return
    places = {place[0]: place for finding in reversed(group.open) for place in [findings.place(group.rule, finding)]}
    for page, (_, *inside) in places.items():
        label = show.md(t("review.fix", page=t(f"page.{page}.title")))
        if page != here and st.button(label, f"fix.{group.rule.id}.{page}", icon=navigation.ICONS[page]):
            if inside:
                show.open_tab(page, inside[0])
            if inside[1:]:
                inputs.preselect(_CHOICES[page, inside[0]], inside[1])
            navigation.switch(page)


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
def _accept(study: Study, t: Language, group: Group) -> None:
    # The key follows what is open, so that each acceptance starts with a closed and empty form.
    key = f"accept.{group.rule.id}.{len(group.open)}"
    with st.popover(t("review.accept"), icon=":material/done:", key=key), st.form(f"{key}.form", border=False):
        subjects = _choose(study, t, group.open, key)
        typed = st.text_area(
            t("review.reason"), key=f"{key}.reason", max_chars=2000, placeholder=t("review.reason_hint")
        )
        if st.form_submit_button(t("review.accept_now"), key=f"{key}.submit", type="primary"):
            if not (reason := ACCEPTED.column("reason").kind.parse(typed, TYPED[t.code])):
                show.error(t("review.reason_needed"))
            elif refused := inputs.apply(review.accept(state.study(), group.rule.id, subjects, reason)):
                show.problems(refused, t, key=key)
            else:
                st.rerun()


def cards(study: Study, t: Language) -> None:
    """A card for each rule that has open findings."""
    for group in (group for group in review.groups(study) if group.open):
        with st.container(border=True, key=f"finding-{group.rule.id}"):
            _details(study, t, group, findings.SPELT_OUT)
            with st.container(horizontal=True, vertical_alignment="center"):
                _fix(t, group, "review")
                _accept(study, t, group)
                label, many = t("review.list_all", count=len(group.open)), len(group.open) > findings.SPELT_OUT
                listed = many and st.toggle(label, key=f"findings.all.{group.rule.id}")
            if listed:
                show.table(findings.each(study, t, group.rule.id), t, row_height=66)


def accepted(study: Study, t: Language) -> None:
    """What was accepted and why, each with a way back."""
    batches = [(g, reason, found) for g in review.groups(study) for reason, found in findings.by_reason(g).items()]
    if not batches:
        show.info(t("review.none_accepted"))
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


def beside(page: str, t: Language, cautions: Sequence[str] = (), more: Callable[[], object] | None = None) -> None:
    """The page's one "to fix" control, beside its title: its `cautions`, and the open findings that touch it.

    `more` draws what the page offers to put its cautions right, under them.
    """
    study = state.study()
    groups = [group for group in review.groups(study, page) if group.open]
    if not (count := len(groups) + len(cautions)):
        return
    label, key = t("review.to_fix", count=count), f"findings.{page}"
    control = navigation.actions().popover(label, icon=":material/warning:", key=key, on_change="rerun")
    if control.open:
        with control:
            for caution in cautions:
                show.text(caution)
            if more:
                more()
            for group in groups:
                _details(study, t, group, 2)
                _fix(t, group, page)
            navigation.link("review", t("review.go"))
