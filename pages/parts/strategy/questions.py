"""One mode's questions, its answer, and its task in the plan."""

from functools import partial
from typing import Any

import streamlit as st

from pages.parts import inputs, navigation, pairs, rates, show
from rbm.present.language import Language
from rbm.study import edits
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.actions.tables import ACTIONS
from rbm.topics.plan.analysis import linking
from rbm.topics.plan.analysis.tasks import Duty, Task, tasks
from rbm.topics.plan.present import changes
from rbm.topics.risk.analysis.harm import GRAVE
from rbm.topics.risk.present.guides import rate_text
from rbm.topics.risk.present.modes import mode_names
from rbm.topics.strategy.analysis.changes import pending
from rbm.topics.strategy.analysis.choice import Strategy
from rbm.topics.strategy.analysis.existing import alike
from rbm.topics.strategy.analysis.facts import Facts, suggestions
from rbm.topics.strategy.analysis.working import strategies, strategy_of
from rbm.topics.strategy.present import advice, curve
from rbm.topics.strategy.tables import HARM, SHAPES

_PICK = "strategy.mode"
_EXAMPLES = ("sign", "warning_time", "typical_life", "tolerable_per_year", "availability")
_DEFAULTS = ("time_to_act", "detection_chance")


def _with_answer(code: str, name: str, value: object, study: Study) -> Study:
    return edits.with_row(study, "strategy", {"code": code}, {name: value})


def _choices(facts: Facts, name: str, t: Language) -> dict[Any, str] | None:
    if name == "hidden":
        return {False: t("strategy.noticed.yes"), True: t("strategy.noticed.no")}
    if name == "harm":
        return {harm: t(f"strategy.harms.{harm}") for harm in HARM.labels}
    if name == "shape":
        own = {} if facts.cells["shape"] is None else {facts.cells["shape"]: t.number(facts.cells["shape"])}
        return own | {value: t.show(words) for value, words in SHAPES.labels.items()}
    return None


def _ask(study: Study, t: Language, facts: Facts, name: str) -> None:
    code, choices = facts.mode.code, _choices(facts, name, t)
    options: dict[str, Any] = {"label": t(f"strategy.ask.{name}"), "choices": choices}
    if name in (*_EXAMPLES, *_DEFAULTS):
        example = t(f"strategy.example.{name}")
        options["placeholder"] = example if name in _DEFAULTS else t("strategy.such_as", example=example)
    elif name.endswith("_cost"):
        options["placeholder"] = study.setting("currency")
    elif name == "shape":
        options["accept_new_options"] = True
    elif name == "harm" and choices and facts.harm_from:
        options["placeholder"] = choices[facts.harm]
    inputs.cell("strategy", {"code": code}, name, t, **options)
    if name == "harm" and facts.harm_from and not facts.overruled:
        show.caption(advice.filled_in(study, t, facts))
    if choices and (value := dict(suggestions(study, facts)).get(name)) is not None:
        label, take = t(f"strategy.suggest.{name}", answer=choices[value]), partial(_with_answer, code, name, value)
        inputs.action(label, take, t, f"strategy.suggest.{name}", type="tertiary", icon=":material/lightbulb:")


def _ask_elsewhere(study: Study, t: Language, facts: Facts, name: str) -> None:
    """The cost of a failure and its rate, which other pages use too."""
    match, label = {"code": facts.mode.code}, t(f"strategy.ask.{name}")
    if name == "loss":
        banded = advice.loss_is_banded(study, facts)
        blank = (
            t("strategy.from_band", loss=advice.money(study, t, facts.loss)) if banded else study.setting("currency")
        )
        inputs.cell("consequences", match, "loss", t, label=label, placeholder=blank)
    else:
        blank = rate_text(facts.rate, t) if facts.rate else t("rates.placeholder")
        inputs.cell("modes", match, "failures_per_year", t, label=label, placeholder=blank)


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


def _questions(study: Study, t: Language, strategy: Strategy) -> None:
    facts, groups = strategy.facts, _asked(strategy)
    for names in groups:
        with st.container(border=True):
            for first in range(0, len(names), 2):
                for name, area in zip(names[first : first + 2], st.columns(2), strict=False):
                    with area:
                        (_ask_elsewhere if name in ("loss", "rate") else _ask)(study, t, facts, name)
            if "wears_out" in names and facts.cells["life_source"]:
                show.caption(facts.cells["life_source"])
    pairs.of_mode(study, t, facts.mode.code)
    if facts.needs_hours:
        inputs.setting("operating_hours", t)


def _known(study: Study, t: Language, facts: Facts) -> str:
    """What the register and the HAZOP say of it, to answer by."""
    row, studied = study.table("modes").rows[facts.mode.row], study.table("hazop").rows
    texts = {name: row[name] for name in ("effect", "controls")}
    texts["consequences"] = next((r["consequences"] for r in studied if r["code"] == facts.mode.code), None)
    return " · ".join(t(f"strategy.known.{name}", text=short(text, 200)) for name, text in texts.items() if text)


def _own_task(study: Study, t: Language, task: Task, duty: Duty) -> None:
    code, name = duty.strategy.facts.mode.code, duty.task
    show.text(t("strategy.in_plan", task=task.action))
    for column, area in zip(("owner", "hours"), st.columns(2), strict=True):
        with area:
            inputs.cell("strategy", {"code": code}, column, t)
    if other := alike(study, duty.strategy.facts, name):
        label = t("strategy.not_separate", task=short(other.cells["action"], 60))
        inputs.action(label, partial(_with_answer, code, "separate", None), t, "strategy.together", type="tertiary")
        return
    free = {
        other.row: " · ".join(filter(None, (other.equipment, short(other.action.en, 80))))
        for other in linking.stand_ins(study, task)
    }

    def link(changed: Study, row: int | None) -> Study:
        return changed if row is None else linking.with_stand_in(changed, row, task)

    if free:
        inputs.ask(
            ACTIONS.column("reason"), None, link, t, f"strategy.link.{code}", t("strategy.link"), free, help=None
        )


def _in_plan(study: Study, t: Language, code: str) -> None:
    found = [(task, d) for task in tasks(study) for d in task.duties if d.strategy.facts.mode.code == code]
    found = sorted(found, key=lambda pair: not pair[0].every)[:1]  # A redesign beside a task has the same owner.
    own = {row: c for row, c in pending(study).items() if any(s.strategy.facts.mode.code == code for s in c.stakes)}
    if not found and not own:
        return
    with st.container(border=True):
        for task, duty in found:
            if task.origin == "strategy":
                _own_task(study, t, task, duty)
            else:
                show.text(t("strategy.carried_out", task=task.action))
        for row, change in own.items():
            make = partial(changes.made, t=t, rows=[row])
            inputs.action(changes.label(change, t), make, t, f"strategy.change.{row}", type="primary")
        if any(task.origin == "action" for task, _ in found):
            apart = partial(_with_answer, code, "separate", True)
            inputs.action(t("strategy.separate"), apart, t, "strategy.separate", type="tertiary")
        navigation.link("plan")


def draw(study: Study, t: Language) -> None:
    names, found = mode_names(study), strategies(study)
    codes = sorted(names, key=lambda code: code not in found or not found[code].facts.mode.matters)
    left, right = st.columns([3, 1], vertical_alignment="bottom")
    with left:
        code = inputs.pick(t("strategy.mode"), codes, names.__getitem__, _PICK, help=t("strategy.mode_help"))
    place = codes.index(code)
    if waiting := [c for c in codes[place + 1 :] + codes[:place] if c in found and not found[c].decided]:
        right.button(t("strategy.next_mode"), on_click=inputs.preselect, args=(_PICK, waiting[0]), width="stretch")
    strategy = strategy_of(study, code)
    with st.container():
        if known := _known(study, t, strategy.facts):
            show.caption(known)
    asking, answering = st.columns(2, gap="medium")
    with asking:
        _questions(study, t, strategy)
    with answering:
        show.answer(advice.headline(study, t, strategy))
        if chart := curve.chart(study, t, strategy):
            show.chart(chart)
        st.markdown("\n".join(f"- {show.md(' '.join(note.split()))}" for note in advice.notes(study, t, strategy)))
        _in_plan(study, t, code)
    if strategy.facts.rate is None:
        rates.ask(study, t, [code])
