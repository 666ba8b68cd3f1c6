"""One failure, whole: its words, ratings, rate, task and findings."""

from functools import partial
from typing import Any

import streamlit as st

from pages.parts import clicks, inputs, navigation, pairs, show, state, visitor
from pages.parts.findings import places
from pages.parts.strategy import in_plan, questions
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.review import analysis as review
from rbm.topics.review.present import findings
from rbm.topics.review.present.failures import severe_first
from rbm.topics.risk.analysis.ranking import Ranked
from rbm.topics.risk.analysis.ranking import ranking as rank
from rbm.topics.risk.lookups.modes import rating_scale
from rbm.topics.risk.present import guides, ranking
from rbm.topics.risk.present.modes import description, mode_names
from rbm.topics.risk.present.ranking.zones import standing
from rbm.topics.strategy.analysis.choice import Strategy
from rbm.topics.strategy.analysis.working import strategies, strategy_of
from rbm.topics.strategy.present import advice, curve

_WORDS = ("failure_mode", "equipment", "item", "cause", "effect", "controls")


def opened(study: Study) -> str:
    """The code of the one that is open, or else nothing."""
    return inputs.picked(places.FAILURE, ["", *rank(study).by_code])


def choose(study: Study, t: Language, **options: Any) -> None:
    names = {"": t("failure.open")} | mode_names(study)
    label = t("strategy.mode")
    inputs.pick(label, list(names), names.__getitem__, places.FAILURE, label_visibility="collapsed", **options)


def _moving(study: Study, t: Language, code: str) -> None:
    codes, found = [mode.code for mode in severe_first(rank(study).modes)], strategies(study)
    later = codes[codes.index(code) + 1 :] + codes[: codes.index(code)]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        back = (places.FAILURE, "")
        st.button(t("failure.all"), "failure.back", on_click=inputs.preselect, args=back, icon=":material/arrow_back:")
        choose(study, t, width=380)
        if visitor.may(visitor.EDIT) and (waiting := [c for c in later if c in found and not found[c].decided]):
            onward = (places.FAILURE, waiting[0])
            st.button(t("strategy.next_mode"), "failure.next", on_click=inputs.preselect, args=onward)


def _findings(study: Study, t: Language, code: str) -> None:
    held = state.workspace().scratch.get(places.IN_HAND)
    with st.container(horizontal=True, gap="xsmall"):
        for rule, finding in review.by_mode(study).get(code, ()):
            label, seen = show.md(findings.title(rule, t)), show.md(findings.seen(study, t, rule, finding))
            key, in_hand = f"own.{rule.id}.{finding.subject}", held and held[1:3] == (rule.id, finding.subject)
            if not in_hand and st.button(f":orange[{label}]", key, seen, icon=":material/warning:"):
                places.follow(rule, finding)


def _known(study: Study, t: Language, mode: Ranked) -> str:
    """What the register and the HAZOP say of it, to answer by."""
    row, studied = study.table("modes").rows[mode.row], study.table("hazop").rows
    texts = {name: row[name] for name in ("cause", "effect", "controls")}
    texts["consequences"] = next((r["consequences"] for r in studied if r["code"] == mode.code), None)
    return "\n".join(t(f"strategy.known.{name}", text=short(text, 200)) for name, text in texts.items() if text)


def _ratings(study: Study, t: Language, strategy: Strategy) -> None:
    mode, rate = strategy.facts.mode, strategy.facts.rate
    for name in ("frequency", "severity", *["detection"] * rank(study).with_detection):
        weighed = name == "severity" and mode.weighted_severity not in (None, mode.severity)
        overruled = weighed or (name == "frequency" and rate)  # Then the guide's words for the rank would mislead.
        words, counted = {} if overruled else guides.rank_words(study, t, name), getattr(mode, name)
        ranks = {
            n: " · ".join(dict.fromkeys((str(n), words.get(n, str(n))))) for n in range(1, rating_scale(study) + 1)
        }
        blank = t("failure.not_typed", rank=counted) if counted else t("common.choose")
        inputs.cell("modes", {"code": mode.code}, name, t, choices=ranks, placeholder=blank)
        if weighed:
            show.caption(t("failure.weighed", rank=mode.weighted_severity))
    blank = guides.rate_text(rate, t) if rate else t("rates.placeholder")
    inputs.cell("modes", {"code": mode.code}, "failures_per_year", t, placeholder=blank)
    pairs.of_mode(study, t, mode.code)


def _words(t: Language, code: str) -> None:
    for name in _WORDS:
        inputs.cell("modes", {"code": code}, name, t)


def _why_rank(study: Study, t: Language, code: str) -> None:
    sentence, dimensions = ranking.why(study, t, code)
    show.text(sentence)
    show.table(dimensions, t, title=True, offered=False)
    navigation.link("surveys", t("surveys.trace_tab"))


def _why_task(study: Study, t: Language, strategy: Strategy, notes: list[str]) -> None:
    if chart := curve.chart(study, t, strategy):
        show.chart(chart)
    show.bullets(notes)


def _task(study: Study, t: Language, strategy: Strategy) -> None:
    with st.container():
        if visitor.may(visitor.EDIT):
            questions.next_one(study, t, [strategy])
    with st.container(gap="xsmall"):
        said = advice.headline(study, t, strategy)
        if strategy.decided or strategy.chosen.task or visitor.locked():
            st.markdown(f"**{show.line(said.sentence)}**")
        show.troubles(said.cautions)
    in_plan.draw(study, t, strategy.facts.mode.code)
    with st.container():
        if notes := list(advice.notes(study, t, strategy)):
            show.fold(t("failure.why_task"), partial(_why_task, study, t, strategy, notes))
    show.fold(t("failure.answers"), partial(questions.every, study, t, strategy))


def draw(study: Study, t: Language, code: str) -> None:
    strategy = strategy_of(study, code)
    mode = strategy.facts.mode
    _moving(study, t, code)
    with clicks.made("failure"), st.container(gap="xsmall"):
        st.subheader(show.line(description(mode, 200) or code), anchor=False)
        npr = [] if mode.npr is None else [f"{t('ranking.npr')} {t.number(mode.npr)}"]
        st.markdown(" · ".join([show.badge(standing(rank(study), mode, t)), *npr, show.md(code)]))
        _findings(study, t, code)
    doing, being = st.columns([3, 2], gap="large")
    with doing:
        _task(study, t, strategy)
    with being:
        with st.container():
            if known := _known(study, t, mode):
                show.caption(known)
        _ratings(study, t, strategy)
        show.editing_fold(t("failure.words"), partial(_words, t, code))
        show.fold(t("ranking.why_tab"), partial(_why_rank, study, t, code))
