"""The tasks of the plan that cover one mode, and how its strategy is tied to them."""

from functools import partial

import streamlit as st

from pages.parts import inputs, navigation, show, visitor
from rbm.present.language import Language
from rbm.study.edits import with_table
from rbm.study.model import Study
from rbm.study.notation import ON_SCREEN
from rbm.study.problems import Invalid
from rbm.study.text import short
from rbm.topics.actions.tables import ACTIONS, Status
from rbm.topics.plan.analysis import linking
from rbm.topics.plan.analysis.tasks import Duty, Task, tasks
from rbm.topics.plan.present import changes
from rbm.topics.strategy.analysis.changes import pending
from rbm.topics.strategy.analysis.existing import alike
from rbm.topics.strategy.edits import with_answer
from rbm.topics.strategy.present.advice import every_text


def _separate(code: str, value: bool | None, study: Study) -> Study:
    return with_answer([code], "separate", study, value)


def _own_task(study: Study, t: Language, task: Task, duty: Duty) -> None:
    code, name = duty.strategy.facts.mode.code, duty.task
    show.text(t("strategy.in_plan", task=task.action))
    for column, area in zip(("owner", "hours"), st.columns(2), strict=True):
        with area:
            inputs.cell("strategy", {"code": code}, column, t)
    if other := alike(study, duty.strategy.facts, name):
        label = t("strategy.not_separate", task=short(other.cells["action"], 60))
        inputs.action(label, partial(_separate, code, None), t, "strategy.together", type="tertiary")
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


def _tied(study: Study, t: Language, code: str, task: Task, duty: Duty) -> None:
    if task.origin == "strategy":
        _own_task(study, t, task, duty)
        return
    show.text(t("strategy.carried_out", task=task.action))
    if task.origin == "action":
        inputs.action(t("strategy.separate"), partial(_separate, code, True), t, "strategy.separate", type="tertiary")


@visitor.only(visitor.EDIT)
def _add(study: Study, t: Language, code: str) -> None:
    key, typed, problems = f"task.{code}.{len(study.table('actions'))}", {}, []
    with st.popover(t("failure.add_task"), icon=":material/add:", key=key), st.form(f"{key}.form", border=False):
        for name in ("action", "every", "owner"):
            column = ACTIONS.column(name)
            about = show.md(t.show(column.help)) if column.help else None
            typed[name] = st.text_input(t.show(column.label), key=f"{key}.{name}", help=about)
        if not st.form_submit_button(t("failure.add"), key=f"{key}.add", type="primary"):
            return
        row: dict[str, object] = {"codes": (code,), "status": Status.OPEN}
        for name, text in typed.items():
            try:
                row[name] = ACTIONS.column(name).kind.parse(text, ON_SCREEN[t.code])
            except Invalid as invalid:
                problems.append(invalid.at("actions", None, name, text))
        if problems := problems or inputs.apply(with_table(study, "actions", study.table("actions").with_rows([row]))):
            show.problems(problems, t, key=key)
        else:
            st.rerun()


def draw(study: Study, t: Language, code: str) -> None:
    covering = [task for task in tasks(study) if code in task.codes]
    tied = [(task, d) for task in covering for d in task.duties if d.strategy.facts.mode.code == code]
    with st.container(gap="xsmall"):
        st.markdown(f"**{t('failure.in_plan' if covering else 'failure.none_in_plan')}**")
        show.bullets(", ".join([t.show(one.action), *[every_text(one.every, t)] * bool(one.every)]) for one in covering)
        for row, change in pending(study).items():
            if any(stake.strategy.facts.mode.code == code for stake in change.stakes):
                make = partial(changes.made, t=t, rows=[row])
                inputs.action(changes.label(change, t), make, t, f"strategy.change.{row}", type="primary")
        with st.container(horizontal=True, vertical_alignment="center"):
            _add(study, t, code)
            if covering:
                navigation.link("plan")
    with st.container():
        if tied:  # A redesign beside a task has the same owner.
            task, duty = min(tied, key=lambda pair: not pair[0].every)
            show.editing_fold(t("failure.tie"), partial(_tied, study, t, code, task, duty))
