"""Which order types are failures, and what became of every order."""

from functools import partial

import streamlit as st

from pages.parts import editor, inputs, show, visitor
from rbm.exporting.workbook import table_workbook
from rbm.methods.repairable import Ints
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.history.analysis.failures import fates
from rbm.topics.history.lookups import NO_TYPE, order_types, type_key
from rbm.topics.history.present import cleaning

_TICKED = 24  # Types that get a box each.
_SETTINGS = ("observed_from", "observed_to", "repeat_days", "location_depth", "required_hours")


def _with_types(chosen: list[str], study: Study) -> Study:
    """What was said of types that this log lacks still holds, for an export that has them."""
    names = [kind.name for kind in order_types(study)]
    keys, said = set(map(type_key, names)), {"corrective_types": chosen}
    said["other_types"] = [name for name in dict.fromkeys([*names, NO_TYPE]) if name not in chosen]
    earlier = {key: [name for name in study.setting(key) or () if type_key(name) not in keys] for key in said}
    whole = {key: tuple(dict.fromkeys(n.replace(";", " ") for n in (*said[key], *earlier[key]))) for key in said}
    return study.replace(settings={key: value or None for key, value in whole.items()})


def types(study: Study, t: Language) -> None:
    kinds, locked = order_types(study), visitor.locked()
    labels = {kind.name: f"{cleaning.type_name(kind, t)} ({t.number(kind.orders)})" for kind in kinds}
    now, key = [kind.name for kind in kinds if kind.failure], f"history.types.{hash(kinds)}"
    with st.container(border=True):
        st.markdown(f"**{show.md(t('history.which_types'))}**")
        show.caption(t("history.which_types_help"))
        if len(kinds) > _TICKED:
            label = t("history.failures")
            chosen = st.multiselect(label, list(labels), now, labels.__getitem__, f"{key}.all", disabled=locked)
        else:
            with st.container(horizontal=True, gap="medium"):
                boxes = enumerate(labels.items())
                chosen = [
                    n for i, (n, text) in boxes if st.checkbox(show.md(text), n in now, f"{key}.{i}", disabled=locked)
                ]
        inputs.action(t("history.use_types"), partial(_with_types, chosen), t, "history.use_types", type="primary")


def listed(study: Study, t: Language, rows: Ints, key: str) -> None:
    """The first of those orders, and all of them to download."""
    table = study.table("work_orders")
    show.table(cleaning.orders(table, t, rows[: cleaning.SHOWN].tolist()), t, key=key, offered=False)
    if len(rows) > cleaning.SHOWN:
        show.caption(t("history.first_shown", shown=cleaning.SHOWN, total=len(rows)))

    def workbook() -> bytes:
        return table_workbook(Study({"work_orders": table.take(rows.tolist())}), "work_orders", t)

    show.download(t("common.download"), workbook, t("history.orders"), key=f"{key}.download", type="tertiary")


def draw(study: Study, t: Language) -> None:
    show.figures(cleaning.figures(study, t))
    met = {fate: rows for fate, rows in fates(study).items() if len(rows)}
    labels = {fate: f"{t(f'history.fate.{fate}')} ({t.number(len(rows))})" for fate, rows in met.items()}
    fate = inputs.pick(t("history.inspect"), list(met), labels.__getitem__, "history.fate", width=520)
    with st.container():
        listed(study, t, met[fate], "history.orders")
    with st.container():
        if all(kind.failure is not None for kind in order_types(study)):  # Else the page opens with the question.
            types(study, t)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name in _SETTINGS:
            inputs.setting(name, t, width=200)
    if study.has("exchange_rates"):
        editor.table("exchange_rates", t, width=480)
    clear = partial(Study.replace, tables={"work_orders": Table()})
    inputs.action(t("history.remove"), clear, t, "history.remove", icon=":material/delete:", type="tertiary")
