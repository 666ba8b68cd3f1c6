"""Every finding of the review, a line for each kind; those that were accepted; and the rules."""

from functools import partial

import streamlit as st

from pages.parts import findings as found
from pages.parts import inputs, show
from pages.parts.findings import accepting
from rbm.exporting.listings import listings_workbook
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.review import analysis as review
from rbm.topics.review import present
from rbm.topics.review.analysis import Group
from rbm.topics.review.present import findings
from rbm.topics.review.tables import THRESHOLDS


def _kind(study: Study, t: Language, group: Group) -> None:
    with st.container(border=True, gap="xsmall"):
        named, buttons = st.columns([5, 2], gap="xsmall")
        with named:
            found.item(study, t, group, "fix")
        with buttons, st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
            shown = st.toggle(t("review.details"), key=f"findings.all.{group.rule.id}")
            accepting.button(study, t, group.rule, group.open)
        if note := findings.reopened(study, t, group):
            show.caption(note)
        if shown:
            show.text(findings.why(group.rule, t))
            show.table(findings.each(study, t, group.rule.id), t, row_height=84, offered=False)


def _rules(t: Language) -> None:
    show.caption(t("review.method"))
    left, right = st.columns(2, gap="large")
    with left:
        show.heading(t("review.checked"))
        show.bullets([findings.title(rule, t) for rule in review.RULES.values()])
    with right:
        show.heading(t("review.thresholds"))
        for name in ("consistency_limit", *(setting.name for setting in THRESHOLDS)):
            inputs.setting(name, t)


def draw(study: Study, t: Language) -> None:
    groups = [group for group in review.groups(study) if group.open]
    with st.container(gap="xsmall"):
        for group in groups:
            _kind(study, t, group)
        if not groups and (headline := present.headline(study, t)):
            show.text(headline.sentence)
    if listing := findings.listing(study, t):
        show.download(t("common.download"), lambda: listings_workbook([listing], t), listing.title, type="tertiary")
    show.fold(t("review.accepted"), partial(accepting.accepted, study, t))
    show.editing_fold(t("review.rules"), partial(_rules, t))
