"""Asking which of its two readings a typed number or date has."""

from collections.abc import Callable, Iterable

import streamlit as st

from pages.parts import show
from rbm.present.language import Language
from rbm.study.kinds import as_text
from rbm.study.notation import Notation, date_readings, localise, number_readings
from rbm.study.problems import Problem


def _readings(problem: Problem, t: Language) -> dict[Notation, str]:
    """Numbers go without a thousands separator, which is what is in doubt."""
    text = as_text(problem.value)
    if problem.key == "ambiguous_date":
        return {Notation(day_first=first): t.date(day) for first, day in date_readings(text).items()}
    if problem.key not in ("ambiguous_typed", "ambiguous_number"):
        return {}
    readings, percent = number_readings(text)
    shown = {mark: localise(f"{value * (100 if percent else 1):.15g}", t.code) for mark, value in readings.items()}
    return {Notation(mark): digits + "%" * percent for mark, digits in shown.items()}


def ask(problems: Iterable[Problem], settle: Callable[[str, Notation], None], t: Language, key: str) -> None:
    """A button for each reading of the first cell in doubt. `settle` gets the problem's key and the notation chosen."""
    doubted = [(problem, readings) for problem in problems if (readings := _readings(problem, t))]
    if not doubted:
        return
    problem, readings = doubted[0]
    alike = sum(other.key == problem.key for other, _ in doubted) - 1
    with st.container(horizontal=True, vertical_alignment="center"):
        question = (
            t("editor.which_all", typed=problem.value, count=alike) if alike else t("editor.which", typed=problem.value)
        )
        st.markdown(show.md(question), width="content")
        for place, (notation, text) in enumerate(readings.items()):
            st.button(show.md(text), f"{key}.reading.{place}", on_click=settle, args=(problem.key, notation))
