"""The review's findings on a page: its one "to fix" control, and the finding that is being put right."""

from collections.abc import Callable, Sequence

import streamlit as st

from pages.parts import navigation, show, state
from pages.parts.findings import in_hand, places
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.menu import HOSTS
from rbm.topics.review import analysis as review
from rbm.topics.review.analysis import Group
from rbm.topics.review.present import findings

_OFFERED = 3  # Findings of one kind that have a button. The one in hand leads to the others.


def item(study: Study, t: Language, group: Group, key: str) -> None:
    """One kind of finding, with a button for each of its first few, which opens the very row."""
    with st.container(gap=None):
        st.markdown(f"**{show.md(findings.heading(group, t))}**")
        with st.container(gap=None, key=f"links-{key}-{group.rule.id}"):
            for finding in group.open[:_OFFERED]:
                label = show.md(short(findings.name(study, t, finding), 90))
                own = f"{key}.{group.rule.id}.{finding.subject}"
                if st.button(label, own, icon=":material/arrow_forward:", type="tertiary"):
                    places.follow(group.rule, finding)


def beside(page: str, t: Language, cautions: Sequence[str] = (), more: Callable[[], object] | None = None) -> None:
    """The page's one "to fix" control, beside its title: its `cautions`, and the open findings that touch it.

    `more` draws what the page offers to put its cautions right, under them. The finding that led to the page is drawn
    where this is called, in one element.
    """
    study, key = state.study(), f"findings.{page}"
    with st.container():
        in_hand.draw(study, t, page)
    pages = review.ON_ROWS if page == "ranking" else [name for name in HOSTS if HOSTS[name] == page]
    groups = [group for group in review.groups(study, *pages) if group.open]
    if not (count := len(groups) + len(cautions)):
        return
    if navigation.arrived():  # Perhaps from one of its own items.
        state.put(key, False)
    with navigation.actions().container(key="to-fix", width="content"):
        control = st.popover(t("review.to_fix", count=count), icon=":material/warning:", key=key, on_change="rerun")
    if control.open:
        with control:
            for caution in cautions:
                show.text(caution)
            if more:
                more()
            for group in groups:
                item(study, t, group, "fix")
            if groups:
                navigation.link("review", t("review.go"))
