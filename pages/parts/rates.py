"""Asking for the failure rates that a figure waits for, where that figure is shown."""

from collections.abc import Mapping, Sequence
from functools import partial

import streamlit as st

from pages.parts import inputs, show, visitor
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.history.analysis import guide_rates, history
from rbm.topics.risk.present.guides import rate_text
from rbm.topics.risk.present.modes import code_name

_AT_ONCE = 4


def _with_rates(rates: Mapping[str, float], study: Study) -> Study:
    modes = study.table("modes")
    column = [rates.get(code, own) for code, own in zip(modes["code"], modes["failures_per_year"], strict=True)]
    return study.replace({"modes": modes.with_columns({"failures_per_year": column})})


@visitor.only(visitor.EDIT)
def ask(study: Study, t: Language, codes: Sequence[str]) -> None:
    """A box for each of those modes of the register, with the frequency guide's figure to accept."""
    if not codes:
        return
    guide, records = guide_rates(study), history(study)
    with st.container(border=True):
        show.text(t("rates.ask", count=len(codes)))
        for code in codes[:_AT_ONCE]:
            left, right = st.columns([3, 2], vertical_alignment="bottom")
            with left:
                asked = {"label": code_name(study, code), "placeholder": t("rates.placeholder")}
                inputs.cell("modes", {"code": code}, "failures_per_year", t, **asked)
                if record := records.get(code):
                    show.caption(t("rates.upper", years=record.years, rate=record.interval[1]))
            if code in guide:
                with right:
                    label = t("rates.take_guide", rate=rate_text(guide[code], t))
                    inputs.action(label, partial(_with_rates, {code: guide[code]}), t, f"rates.guide.{code}")
        if len(codes) > _AT_ONCE:
            show.caption(t("rates.more", count=len(codes) - _AT_ONCE))
            if len(offered := {code: guide[code] for code in codes if code in guide}) > 1:
                inputs.action(t("rates.take_all", count=len(offered)), partial(_with_rates, offered), t, "rates.all")
