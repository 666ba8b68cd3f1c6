"""The list of machines, the readings of their meters, and what became of the orders."""

from functools import partial

import streamlit as st

from pages.parts import editor, show, visitor
from pages.parts.machines import orders
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.fleet.tables import MACHINES, READINGS

_FIRST = ("machine", "family", "site", "in_service_from", "hours", "hours_per_year")


def _readings(t: Language) -> None:
    editor.table("readings", t)
    editor.hint(t, t.show(READINGS.help))


def draw(study: Study, t: Language) -> None:
    with st.container():
        if study.has("machines") or visitor.may(visitor.EDIT):
            editor.table("machines", t, first=_FIRST)
            editor.hint(t, t.show(MACHINES.help))
    fold = show.fold if study.has("readings") else show.editing_fold
    fold(t.show(READINGS.label), partial(_readings, t), ":material/speed:")
    if study.has("work_orders"):
        show.fold(t("history.cleaning"), partial(orders.draw, study, t), ":material/filter_alt:")
