"""The questions that decide a task: the next one alone, or all of one mode's answers to change."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from pages.parts import inputs, show, state
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.history.analysis import guide_rates, history
from rbm.topics.risk.analysis.harm import GRAVE, by_severity_alone
from rbm.topics.risk.present.guides import rate_text
from rbm.topics.strategy.analysis.asking import next_question
from rbm.topics.strategy.analysis.choice import Strategy
from rbm.topics.strategy.analysis.facts import Facts, suggestions
from rbm.topics.strategy.edits import answer_of, column_of, with_answer
from rbm.topics.strategy.present import advice
from rbm.topics.strategy.tables import HARM, SHAPES

_SKIPPED = "questions skipped"
_EXAMPLES = ("sign", "warning_time", "typical_life", "tolerable_per_year", "availability", "longest_interval")
_DEFAULTS = ("time_to_act", "detection_chance")


def _choices(name: str, t: Language) -> dict[Any, str] | None:
    if name == "hidden":
        return {False: t("strategy.noticed.yes"), True: t("strategy.noticed.no")}
    if name in ("gives_warning", "wears_out"):
        return {True: t("strategy.yes"), False: t("strategy.no")}
    if name == "harm":
        return {harm: t(f"strategy.harms.{harm}") for harm in HARM.labels}
    return {value: t.show(words) for value, words in SHAPES.labels.items()} if name == "shape" else None


def _blank(study: Study, t: Language, name: str) -> str | None:
    """What an empty box says."""
    if name in (*_EXAMPLES, *_DEFAULTS):
        example = t(f"strategy.example.{name}")
        return example if name in _DEFAULTS else t("strategy.such_as", example=example)
    if name == "rate":
        return t("rates.placeholder")
    return study.setting("currency") if name == "loss" or name.endswith("_cost") else None


def _suggested(study: Study, t: Language, facts: Facts, name: str, key: str) -> None:
    """An answer that the rest of the study points to, to take with a click."""
    code, choices = facts.mode.code, _choices(name, t)
    if choices and (value := dict(suggestions(study, facts)).get(name)) is not None:
        label = t(f"strategy.suggest.{name}", answer=choices[value])
    elif name == "rate" and facts.rate is None:
        if record := history(study).get(code):
            show.caption(t("rates.upper", years=record.years, rate=record.interval[1]))
        if (value := guide_rates(study).get(code)) is None:
            return
        label = t("rates.take_guide", rate=rate_text(value, t))
    else:
        return
    take = partial(with_answer, [code], name, value=value)
    inputs.action(label, take, t, f"{key}.suggested", type="tertiary", icon=":material/lightbulb:")


def next_one(study: Study, t: Language, found: Sequence[Strategy]) -> list[str]:
    """Gives the codes of those that it asks about."""
    skipped: set[tuple[str, str]] = state.workspace().scratch.setdefault(_SKIPPED, set())
    banded = {one.facts.mode.code: one.facts.loss for one in found if advice.loss_is_banded(study, one.facts)}
    if not (asked := next_question(found, skipped, banded, by_severity_alone(study))):
        if own := {pair for pair in skipped if any(pair[0] == one.facts.mode.code for one in found)}:
            if len(found) == 1 and not found[0].decided and not found[0].chosen.task:
                st.markdown(f"**{show.line(advice.sentence(study, t, found[0]))}**")
            st.button(t("strategy.ask_again"), "ask.again", on_click=skipped.difference_update, args=(own,))
        elif len(found) > 1:
            show.text(t("strategy.all_answered"))
        return []
    (name, codes), column = asked, column_of(asked[0])
    key, question, answer = (
        f"ask.{codes[0]}.{len(codes)}.{name}",
        t(f"strategy.ask.{name}"),
        partial(with_answer, codes, name),
    )
    with st.container(border=True, gap="xsmall", key="question"):
        st.markdown(f"**{show.md(question)}**", help=show.md(t.show(column.help)) if column.help else None)
        if len(found) > 1:
            show.caption(t("strategy.asked_of", count=len(codes), total=len(found)))
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            for value, words in (choices := _choices(name, t) or {}).items():
                inputs.action(words, partial(answer, value=value), t, f"{key}.{value}")
            if not choices:
                given = answer_of(study, codes[0], name) if len(codes) == 1 else None
                options: dict[str, Any] = {"placeholder": _blank(study, t, name), "label_visibility": "collapsed"}
                if name == "loss" and len(codes) == 1 and codes[0] in banded:
                    options["placeholder"] = t("strategy.from_band", loss=advice.money(study, t, banded[codes[0]]))
                inputs.entry(column, given, answer, t, key, question, **options)
            unknown = {(code, name) for code in codes}
            st.button(t("strategy.skip"), f"{key}.skip", on_click=skipped.update, args=(unknown,), type="tertiary")
        if len(found) == 1:
            _suggested(study, t, found[0].facts, name, key)
    return codes


def _field(study: Study, t: Language, facts: Facts, name: str) -> None:
    code, choices, blank = facts.mode.code, _choices(name, t), _blank(study, t, name)
    value, options = answer_of(study, code, name), dict[str, Any]()
    if name == "shape" and choices:
        own = {} if facts.cells["shape"] is None else {facts.cells["shape"]: t.number(facts.cells["shape"])}
        choices, options = own | choices, {"accept_new_options": True}
    elif name == "harm" and choices and facts.harm_from:
        blank = choices[facts.harm]
    elif name == "loss" and advice.loss_is_banded(study, facts):
        blank = t("strategy.from_band", loss=advice.money(study, t, facts.loss))
    elif name == "rate" and facts.rate:
        blank = rate_text(facts.rate, t)
    options |= {"placeholder": blank} if blank else {}
    key, answer = f"answer.{code}.{name}", partial(with_answer, [code], name)
    inputs.entry(column_of(name), value, answer, t, key, t(f"strategy.ask.{name}"), choices, **options)
    if name == "harm" and facts.harm_from and not facts.overruled:
        show.caption(advice.filled_in(study, t, facts))


def _asked(strategy: Strategy) -> list[list[str]]:
    """The questions that its answers so far lead to, in groups. One that has an answer stays, to be taken back."""
    facts, cells = strategy.facts, strategy.facts.cells
    rate = ["rate"] if facts.rate else []
    life = ["typical_life", "shape"]
    if facts.hidden:
        tests = ["availability", *rate, *(life if cells["typical_life"] else [])]
        return [["hidden", "harm"], [*tests, "check_cost", "longest_interval"]]
    warning = ["sign", "warning_time", "time_to_act", "detection_chance", "check_cost"]
    tolerable = ["tolerable_per_year"] if facts.harm in GRAVE else []
    planned = ["planned_cost"] if facts.warns or facts.wears or cells["longest_interval"] else []
    return [
        ["hidden", "harm", *tolerable],
        ["gives_warning", *(warning if facts.warns else ["warning_time"] if cells["warning_time"] else [])],
        ["wears_out", *(life if facts.wears or cells["typical_life"] else [])],
        ["loss", *rate, *planned, "longest_interval"],
    ]


def every(study: Study, t: Language, strategy: Strategy) -> None:
    facts = strategy.facts
    for names in [*_asked(strategy), *[["operating_hours"]] * facts.needs_hours]:
        for first in range(0, len(names), 2):
            for name, area in zip(names[first : first + 2], st.columns(2), strict=False):
                with area:
                    _field(study, t, facts, name)
        if "wears_out" in names and facts.cells["life_source"]:
            show.caption(facts.cells["life_source"])
