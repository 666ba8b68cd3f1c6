"""The questions that a reading raises."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from pages.parts import show, state
from pages.parts.upload import guide, uploading
from rbm.importing import BAD_CELLS, Reading, explain
from rbm.importing.account import Account
from rbm.importing.formats.sheet import column_number
from rbm.importing.layout import ANSWERS, IGNORE, RESPONSES, Correction
from rbm.importing.recognise import likeness
from rbm.present.language import Language
from rbm.present.problems import describe
from rbm.study.problems import Problem
from rbm.study.schema import TABLES
from rbm.topics.risk.tables.modes import FULL_SCALE
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

_ASKED_ONCE = ("ambiguous_number", "ambiguous_date", "rpn_mostly_differs")
_ASKED_BY_SHEET = {"which_survey": (ANSWERS, RESPONSES), "other_scale": ("modes",)}  # While it is of these shapes.
_ASKED_IN_PLACE = (
    "which_terms",
    "lacks_asset",
    "lacks_equipment",
    "lacks_failure_mode",
    "lives_of_what",
    "not_recognised",
    "of_no_use",
)
_SCALE_NOTES = ("scale_guessed", "scale_stated", "scale_guessed_stretched")


def choose(
    label: str, options: Mapping[Any, str], chosen: Any, take: Callable[[Any], None], key: str, t: Language
) -> None:
    keys = list(options)
    widget = f"upload.{uploading.current().round}.{key}.{chosen}.{t.code}"
    st.selectbox(
        show.md(label),
        keys,
        keys.index(chosen) if chosen in keys else None,
        format_func=options.__getitem__,
        placeholder=t("common.choose"),
        key=widget,
        on_change=lambda: take(state.value(widget)),
        width=520,
    )


def _surveys(t: Language) -> dict[str, str]:
    return {name: t.show(TABLES[name].label) for name in SURVEY_NAMES}


def notes(reading: Reading, t: Language) -> None:
    """The reading's problems. What was assumed of the scale stands apart, and one click undoes it."""
    upload = uploading.current()
    if assumed := [problem for problem in reading.problems if problem.key in _SCALE_NOTES]:
        show.info(" ".join(describe(problem, t) for problem in assumed))
        st.button(show.md(t("ask.ten")), "upload.ten", on_click=lambda: upload.answer(rating_scale=FULL_SCALE))
    elif upload.options.rating_scale == FULL_SCALE:
        show.info(t("ask.ten_chosen"))
        st.button(show.md(t("ask.not_ten")), "upload.not_ten", on_click=lambda: upload.answer(rating_scale=None))
    others = [p for p in explain.loud(reading.problems) if p.key not in (*_SCALE_NOTES, *_ASKED_IN_PLACE)]
    asked = [problem for problem in others if problem.key in guide.QUESTIONS and not problem.warning]
    if asked:
        show.info("\n".join(describe(problem, t) for problem in asked))
    show.problems([problem for problem in others if problem not in asked], t)
    hidden = any(problem.key in ("rows_hidden", "columns_hidden") for problem in others)
    _switch("panel_ranks", t("upload.panel_ranks"), any(problem.key == "typed_ranks_stand" for problem in others))
    _switch("read_hidden", t("upload.read_hidden"), hidden)
    _switch("skip_bad_cells", t("upload.skip_bad_cells"), any(p.key in BAD_CELLS and not p.warning for p in others))


def _switch(option: str, label: str, needed: bool) -> None:
    upload = uploading.current()
    if needed or getattr(upload.options, option):
        widget = f"upload.{upload.round}.{option}"
        st.checkbox(
            label,
            getattr(upload.options, option),
            widget,
            on_change=lambda: upload.answer(**{option: state.value(widget)}),
        )


def questions(reading: Reading, t: Language) -> None:
    upload = uploading.current()
    matching = {x.sheet.key for x in reading.layouts if any(p.key == "no_code_in_question" for p in x.problems)}
    for problem in reading.problems:
        sheet = problem.file if problem.sheet is None else f"{problem.file}/{problem.sheet}"
        in_figures = problem.key != "other_scale" or any(map(str.isdigit, str(problem.value)[:1]))  # Else `guide` asks.
        if problem.key in _ASKED_BY_SHEET and not problem.warning and in_figures and sheet not in matching:
            upload.asked.setdefault(
                (problem.key, problem.cell or "" if problem.key == "other_scale" else "", sheet or ""), problem
            )
        elif problem.key in _ASKED_ONCE:
            upload.asked.setdefault((problem.key,), problem)
    shapes = {layout.sheet.key: layout.shape for layout in reading.layouts}
    for key, problem in upload.asked.items():
        if problem.key not in _ASKED_BY_SHEET or shapes.get(key[-1]) in _ASKED_BY_SHEET[problem.key]:
            _ask(problem, key[-1], ".".join(key), t)
    asking: dict[object, list[Account]] = {}
    for layout in reading.layouts:  # Surveys with the same headings may well be of different things.
        asking.setdefault(layout if layout.shape in (ANSWERS, RESPONSES) else likeness(layout), []).append(layout)
    for like in asking.values():
        guide.answers(like, reading, t)


def _ask(problem: Problem, sheet: str, key: str, t: Language) -> None:
    upload = uploading.current()
    options, value = upload.options, str(problem.value)
    correction = options.corrections.get(sheet, Correction())
    if problem.key == "which_survey":
        choose(
            t("ask.survey", name=sheet),
            _surveys(t),
            correction.survey,
            lambda s: upload.correct(sheet, survey=s),
            key,
            t,
        )
    elif problem.key == "ambiguous_number":
        marks = {",": t("ask.comma"), ".": t("ask.point")}
        choose(t("ask.decimal", value=value), marks, options.decimal, lambda mark: upload.answer(decimal=mark), key, t)
    elif problem.key == "ambiguous_date":
        orders = {True: t("ask.day_first"), False: t("ask.month_first")}
        choose(
            t("ask.date", value=value), orders, options.day_first, lambda first: upload.answer(day_first=first), key, t
        )
    elif problem.key == "rpn_mostly_differs":
        trust = {False: t("ask.rpn_check"), True: t("ask.rpn_trust")}
        choose(t("ask.rpn"), trust, options.trust_ratings, lambda yes: upload.answer(trust_ratings=yes), key, t)
    else:
        column = column_number((problem.cell or "").rstrip("0123456789"))

        def take(way: str) -> None:
            others = {c: role for c, role in correction.roles.items() if c != column}
            upload.correct(sheet, roles=others | ({column: IGNORE} if way == IGNORE else {}))
            upload.answer(rating_scale=options.rating_scale if way == IGNORE else 100)

        chosen = IGNORE if correction.roles.get(column) == IGNORE else "100" if options.rating_scale == 100 else None
        ways = {IGNORE: t("ask.ignore"), "100": t("ask.hundred")}
        choose(t("ask.other_scale", heading=problem.details["heading"]), ways, chosen, take, key, t)
