"""The finding that a "fix it" led to: what was seen, what to do, and the fields that do it."""

from functools import partial

import streamlit as st

from pages.parts import clicks, comparisons, editor, inputs, show, state, visitor
from pages.parts.findings import accepting, places
from rbm.present.language import Language
from rbm.study import edits
from rbm.study.model import Study
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.text import short
from rbm.topics.review import analysis as review
from rbm.topics.review.analysis import Finding, Rule, Spot
from rbm.topics.review.present import findings
from rbm.topics.risk.tables.surveys import SURVEY_NAMES


def _with(spot: Spot, name: str, study: Study, value: object) -> Study:
    if spot.table == "settings":
        return study.replace(settings={name: value})
    return edits.with_row(study, spot.table, spot.row, {name: value})


@visitor.only(visitor.EDIT)
def _fields(study: Study, t: Language, spot: Spot) -> None:
    """Under keys of their own, as the page may show the same ones further down."""
    key = ".".join(("fixing", spot.table, *spot.row.values()))
    if spot.table in SURVEY_NAMES:
        columns = tuple(dict.fromkeys(("code", *spot.columns)))
        editor.table(spot.table, t, key=key, columns=columns, where=spot.row, per_mode=True)
    elif spot.table in ("costs", "sif_design"):  # Several rows.
        editor.table(spot.table, t, key=key, columns=spot.columns, where=spot.row, fixed=True)
    elif spot.table == "comparisons":
        comparisons.one_pair(study, t, key, **spot.row)
    else:
        with st.container(horizontal=True):
            for name in spot.columns:
                if spot.table == "settings":
                    column, value = SETTINGS[name], study.setting(name)
                else:
                    rows = (r for r in study.table(spot.table).rows if all(r.get(c) == v for c, v in spot.row.items()))
                    column, value = TABLES[spot.table].column(name), next((row.get(name) for row in rows), None)
                inputs.entry(column, value, partial(_with, spot, name), t, f"{key}.{name}", width=280)


def _open(study: Study, t: Language, rule: Rule, finding: Finding) -> None:
    (change,) = findings.changes(study, t, rule, [finding])
    seen, do = findings.seen(study, t, rule, finding), findings.to_do(rule, t)
    st.markdown(f"{show.line(seen)} {show.line(change)} **{show.line(do)}**", help=show.md(findings.why(rule, t)))
    if rule.remedy:
        inputs.action(t(f"rule.{rule.id}.remedy"), rule.remedy, t, f"remedy.{rule.id}", type="primary")
    elif finding.spot.columns:
        _fields(study, t, finding.spot)


def draw(study: Study, t: Language, page: str) -> None:
    scratch = state.workspace().scratch
    held: places.InHand | None = scratch.get(places.IN_HAND)
    if held is None or held.page != page:
        scratch.pop(places.IN_HAND, None)
        return
    rule = review.RULES[held.rule]
    standing = next((group.open for group in review.groups(study) if group.rule is rule), ())
    place = next((place for place, one in enumerate(standing) if one.subject == held.subject), None)
    others = standing if place is None else (*standing[place + 1 :], *standing[:place])
    with clicks.made("finding", border=True), st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            title = findings.title(rule, t)
            if place is None:
                said = t("review.fixed", name=short(held.name, 90))
                st.markdown(f":green[:material/check_circle:] {show.line(said)}", width="stretch")
            else:
                st.markdown(f":orange[:material/warning:] **{show.line(title)}**", width="stretch")
                accepting.button(study, t, rule, [standing[place]])
            if others and st.button(t("review.next_one", count=len(others)), "fixing.next"):
                places.follow(rule, others[0])
            st.button(t("review.close"), "fixing.close", on_click=scratch.pop, args=(places.IN_HAND, None))
        if place is not None:
            _open(study, t, rule, standing[place])
