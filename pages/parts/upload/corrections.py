"""The questions that a reading raises, and the controls that correct how a sheet was read."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts import inputs, show, state
from pages.parts.upload import guide, uploading
from rbm.importing import BAD_CELLS, Reading, explain
from rbm.importing.formats.sheet import column_number, letters
from rbm.importing.layout import ANSWERS, IGNORE, RESPONSES, Correction, Layout
from rbm.importing.shapes import NAMES, REPEATABLE, roles_of
from rbm.present.language import Language
from rbm.present.problems import describe
from rbm.study.problems import Problem
from rbm.study.schema import TABLES
from rbm.topics.risk.tables.modes import FULL_SCALE
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

_ASKED_ONCE = ("ambiguous_number", "ambiguous_date", "rpn_mostly_differs")
_ASKED_BY_SHEET = {"which_survey": (ANSWERS, RESPONSES), "other_scale": ("modes",)}  # While it is of these shapes.
_SCALE_NOTES = ("scale_guessed", "scale_stated", "scale_guessed_stretched")


def _choose(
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
    others = [problem for problem in explain.loud(reading.problems) if problem.key not in _SCALE_NOTES]
    asked = [problem for problem in others if problem.key in guide.QUESTIONS and not problem.warning]
    if asked:
        show.info("\n".join(describe(problem, t) for problem in asked))
    show.problems([problem for problem in others if problem not in asked], t)
    if quiet := explain.quiet_line(reading.problems, t):
        show.caption(quiet)
    hidden = any(problem.key in ("rows_hidden", "columns_hidden") for problem in others)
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
    for layout in reading.layouts:
        guide.answers(layout, reading, t)


def _ask(problem: Problem, sheet: str, key: str, t: Language) -> None:
    upload = uploading.current()
    options, value = upload.options, str(problem.value)
    correction = options.corrections.get(sheet, Correction())
    if problem.key == "which_survey":
        _choose(
            t("ask.survey", name=sheet),
            _surveys(t),
            correction.survey,
            lambda s: upload.correct(sheet, survey=s),
            key,
            t,
        )
    elif problem.key == "ambiguous_number":
        marks = {",": t("ask.comma"), ".": t("ask.point")}
        _choose(t("ask.decimal", value=value), marks, options.decimal, lambda mark: upload.answer(decimal=mark), key, t)
    elif problem.key == "ambiguous_date":
        orders = {True: t("ask.day_first"), False: t("ask.month_first")}
        _choose(
            t("ask.date", value=value), orders, options.day_first, lambda first: upload.answer(day_first=first), key, t
        )
    elif problem.key == "rpn_mostly_differs":
        trust = {False: t("ask.rpn_check"), True: t("ask.rpn_trust")}
        _choose(t("ask.rpn"), trust, options.trust_ratings, lambda yes: upload.answer(trust_ratings=yes), key, t)
    else:
        column = column_number((problem.cell or "").rstrip("0123456789"))

        def take(way: str) -> None:
            others = {c: role for c, role in correction.roles.items() if c != column}
            upload.correct(sheet, roles=others | ({column: IGNORE} if way == IGNORE else {}))
            upload.answer(rating_scale=options.rating_scale if way == IGNORE else 100)

        chosen = IGNORE if correction.roles.get(column) == IGNORE else "100" if options.rating_scale == 100 else None
        ways = {IGNORE: t("ask.ignore"), "100": t("ask.hundred")}
        _choose(t("ask.other_scale", heading=problem.details["heading"]), ways, chosen, take, key, t)


def panel(reading: Reading, t: Language) -> None:
    """One sheet's reading, all of which can be changed."""
    upload = uploading.current()
    # A sheet with a question comes first, and a cover sheet that was not read last.
    shown = sorted(
        explain.shown_layouts(reading), key=lambda x: (not (guide.is_open(x) and x.proposals), x.shape == IGNORE)
    )
    layouts = {layout.sheet.key: layout for layout in shown}
    if not layouts:
        return
    key = (
        inputs.pick(t("upload.which_sheet"), list(layouts), str, "upload.sheet", width=520)
        if len(layouts) > 1
        else next(iter(layouts))
    )
    account = layouts[key]
    layout = account.guess or account  # A sheet that is not read yet shows the best guess at it.
    show.heading(t("upload.explain", name=key) if guide.is_open(account) else t("upload.correct"))
    show.caption(explain.why(account, t))
    with st.container(horizontal=True):
        shapes = {shape: explain.shape_name(shape, t) for shape in NAMES}
        _choose(
            t("upload.taken_as"),
            shapes,
            account.correction.shape or (None if guide.is_open(account) and layout.shape == IGNORE else layout.shape),
            lambda s: upload.correct(key, shape=s, roles={}),
            f"shape.{key}",
            t,
        )
        if layout.shape in (ANSWERS, RESPONSES):
            _choose(
                t("surveys.which"),
                _surveys(t),
                layout.survey,
                lambda s: upload.correct(key, survey=s),
                f"survey.{key}",
                t,
            )
        _row(layout, "header_row", t("upload.header_row"), None if layout.shape == IGNORE else layout.header.bottom)
        _row(layout, "last_row", t("upload.last_row"), layout.header.last_row)
    if layout.shape != IGNORE:
        _roles(layout, account.guess is not None, t)
    roles = layout.roles if account.guess else account.proposal.roles
    if account.guess or (layout.shape == "modes" and account.proposal.roles):
        guessed = [f"{letters(c)} ({explain.role_name(layout.shape, r, t)})" for c, r in roles.items()]
        st.button(
            show.md(t("upload.confirm") if account.guess else t("upload.take_columns", columns=guessed)),
            "upload.confirm",
            on_click=lambda: upload.say(key, Correction(layout.shape, layout.header.bottom, roles=roles)),
            type="primary",
        )
    guide.sheet(account, reading, t)


def _row(layout: Layout, name: str, label: str, row: int | None) -> None:
    upload, key = uploading.current(), layout.sheet.key
    widget = f"upload.{upload.round}.{name}.{key}.{row}"

    def take() -> None:
        upload.correct(key, **{name: None if state.value(widget) is None else state.value(widget) - 1})

    shown = None if row is None or row < 0 else min(row + 1, len(layout.sheet.rows))
    st.number_input(label, 1, len(layout.sheet.rows), shown, key=widget, on_change=take, width=170)


def _roles(layout: Layout, guessed: bool, t: Language) -> None:
    upload, key = uploading.current(), layout.sheet.key
    used, listing = explain.columns(layout, t)
    roles = {explain.role_name(layout.shape, role, t): role for role in (IGNORE, *roles_of(layout.shape))}
    *fixed, role = (field.label for field in listing.fields)
    widget = f"editor.roles.{upload.round}.{hash((key, repr(upload.options), t))}"

    def take() -> None:
        changed = {
            used[int(row)]: roles.get(cells[role], IGNORE) for row, cells in state.value(widget)["edited_rows"].items()
        }
        earlier = layout.roles if guessed else upload.options.corrections.get(key, Correction()).roles
        # A role that is given anew leaves the column that had it, unless several columns can have it.
        shared = {role for role in changed.values() if role == IGNORE or role in REPEATABLE}
        kept = {column: role for column, role in earlier.items() if role not in set(changed.values()) - shared}
        upload.correct(key, shape=layout.shape, roles={**kept, **changed})
        if guessed:
            upload.correct(key, header_row=layout.header.bottom)

    show.caption(t("upload.roles_hint"))
    frame = pd.DataFrame({field.label: field.texts(t) for field in listing.fields})
    config = {role: st.column_config.SelectboxColumn(role, options=list(roles), required=True, width="medium")}
    st.data_editor(
        frame, column_config=config, disabled=fixed, hide_index=True, key=widget, on_change=take, alt=listing.title
    )
