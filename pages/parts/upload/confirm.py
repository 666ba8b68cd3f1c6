"""The step in which the user confirms what each sheet is and which column is which, and the details under it."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from pages.parts import inputs, mapping, show, state
from pages.parts.upload import guide, uploading
from pages.parts.upload.corrections import choose
from rbm.importing import Reading, confirming, explain
from rbm.importing.account import LACKING, Account
from rbm.importing.formats.sheet import letters
from rbm.importing.layout import ANSWERS, IGNORE, RESPONSES, Layout
from rbm.importing.shapes import NAMES, repeatable, roles_of
from rbm.present.language import Language
from rbm.present.problems import describe
from rbm.study.schema import TABLES
from rbm.study.text import short
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

_FIRST_ROWS = 3
_STACKED = 4  # More groups than this fold, unless they have a guess or a question.


def sheets(reading: Reading, t: Language) -> int:
    """Gives the number of questions that wait for an answer."""
    groups, waiting, upload = confirming.groups(reading), 0, uploading.current()
    for group in groups:
        first = group[0]
        name = t("confirm.like", name=first.sheet.key, count=len(group) - 1) if group[1:] else first.sheet.key
        refusal = next((describe(problem, t) for problem in first.problems if problem.key == "of_no_use"), None)
        if (first, t.code) not in upload.sentences:
            upload.sentences[first, t.code] = refusal or confirming.sentence(group, t)
        sentence, settled = upload.sentences[first, t.code], first.sure and not (first.guessed or first.lacking)
        folded = settled and first.shape != IGNORE and (first.remembered or len(groups) > _STACKED)
        with st.expander(show.md(f"{name}: {sentence}")) if folded else st.container(border=True):
            if not folded:
                st.markdown(f"**{show.md(sentence)}**")
            with st.container(horizontal=True):
                _kind(group, name, t)
                waiting += _questions(group, reading, t)
            if (layout := first.guess or first).shape != IGNORE and not layout.matrices:
                _columns(group, layout, t)
            _offer(group, t)
    return waiting


def _say(group: Sequence[Account], **changes: Any) -> None:
    for layout in group:
        uploading.current().correct(layout.sheet.key, **changes)


def _kind(group: Sequence[Account], label: str, t: Language, place: str = "") -> None:
    first, key = group[0], place + group[0].sheet.key
    shape = first.correction.shape or (first.guess or first).shape
    names = {name: explain.shape_name(name, t) for name in NAMES if name not in TABLES or not TABLES[name].working}
    chosen = None if shape == IGNORE and not first.correction.shape else shape
    choose(
        f"{t('upload.taken_as')}: {label}", names, chosen, lambda s: _say(group, shape=s, roles={}), f"shape.{key}", t
    )
    if shape in (ANSWERS, RESPONSES) and first.survey:
        surveys = {name: t.show(TABLES[name].label) for name in SURVEY_NAMES}
        choose(t("surveys.which"), surveys, first.survey, lambda s: _say(group[:1], survey=s), f"survey.{key}", t)


def _give(group: Sequence[Account], column: int, role: str) -> None:
    """A role that is given anew leaves the column that had it, unless several can have it. The other guesses stand."""
    layout = group[0].guess or group[0]
    earlier = {**{c: layout.roles[c] for c in layout.guessed if group[0].guess}, **group[0].correction.roles}
    kept = {c: own for c, own in earlier.items() if own != role or role in repeatable(layout.shape)}
    _say(group, shape=layout.shape, roles={**kept, column: role})


def _questions(group: Sequence[Account], reading: Reading, t: Language) -> int:
    first, key = group[0], group[0].sheet.key
    for role in first.lacking:
        free = {c: f"{letters(c)} · {short(first.header.heading(c))}" for c in sorted({*first.ignored, *first.roles})}

        names = {"sheet": first.sheet.name, "file": first.sheet.file} if role != "failure_mode" else {}
        ways = {way: t(f"confirm.by_{way}", name=short(name)) for way, name in names.items() if name}

        def take(answer: int | str, role: str = role) -> None:
            if isinstance(answer, int):
                _give(group, answer, role)
            else:
                _say(group, shape=first.shape, words={**first.correction.words, (LACKING, LACKING): answer})

        answers: dict[int | str, str] = dict([*ways.items(), (IGNORE, t(f"confirm.no_{role}")), *free.items()])
        choose(t(f"confirm.which_{role}"), answers, None, take, f"lacks.{key}", t)
    if first.shape == "lives" and "lives" in first.gave and not first.columns_of("code") and state.study().has("modes"):
        modes = {
            row["code"]: short(f"{row['code']} · {row['failure_mode'] or ''}")
            for row in reading.draft.table("modes").rows
        }
        age = first.columns_of("age")[0]
        chosen = first.correction.names.get(age)
        choose(
            t("confirm.which_mode"), modes, chosen, lambda code: _say(group[:1], names={age: code}), f"lives.{key}", t
        )
        return chosen is None
    return len(first.lacking)


def _columns(group: Sequence[Account], layout: Layout, t: Language) -> None:
    rows = (layout.rows if isinstance(layout, Account) else layout.header.body)[:_FIRST_ROWS]
    shown = [
        mapping.Shown(
            column,
            layout.header.heading(column) or letters(column),
            [layout.sheet.text(row, column) for row in rows],
            layout.roles.get(column, IGNORE),
            column in layout.guessed,
        )
        for column in sorted({*layout.roles, *layout.ignored})
    ]
    roles = {role: explain.role_name(layout.shape, role, t) for role in (IGNORE, *roles_of(layout.shape))}
    key = f"upload.{uploading.current().round}.role.{layout.sheet.key}.{layout.shape}"
    mapping.columns(shown, roles, lambda column, role: _give(group, column, role), key, t)


def _offer(group: Sequence[Account], t: Language) -> None:
    """A sheet that is not read until the user says so, and ratings that only its values suggest."""
    first, layout = group[0], group[0].guess or group[0]
    roles = layout.roles if first.guess else first.proposal.roles
    if first.guess or (layout.shape == "modes" and roles):
        guessed = [f"{letters(c)} ({explain.role_name(layout.shape, role, t)})" for c, role in roles.items()]
        label = t("upload.confirm") if first.guess else t("upload.take_columns", columns=guessed)
        said = {**first.correction.roles, **roles}
        st.button(
            show.md(label),
            f"upload.confirm.{first.sheet.key}",
            on_click=lambda: _say(group, shape=layout.shape, roles=said),
        )


def details(reading: Reading, t: Language) -> None:
    """Any one sheet, with what became of each of its rows, and where its table begins and ends."""
    layouts = {x.sheet.key: x for x in sorted(explain.shown_layouts(reading), key=lambda x: x.shape == IGNORE)}
    if quiet := explain.quiet_line(reading.problems, t):
        show.caption(quiet)
    if len(layouts) > 1:
        show.table(explain.sheets(reading, t), t, title=True)
    if not layouts:
        return
    key = (
        inputs.pick(t("upload.which_sheet"), list(layouts), str, "upload.sheet", width=520)
        if len(layouts) > 1
        else next(iter(layouts))
    )
    account = layouts[key]
    layout = account.guess or account
    with st.container(horizontal=True):
        if not any(account in group for group in confirming.groups(reading) if len(group) == 1):
            _kind([account], key, t, "one")
        _row(layout, "header_row", t("upload.header_row"), None if layout.shape == IGNORE else layout.header.bottom)
        _row(layout, "last_row", t("upload.last_row"), layout.header.last_row)
    guide.sheet(account, reading, t)


def _row(layout: Layout, name: str, label: str, row: int | None) -> None:
    upload, key = uploading.current(), layout.sheet.key
    widget = f"upload.{upload.round}.{name}.{key}.{row}"

    def take() -> None:
        upload.correct(key, **{name: None if state.value(widget) is None else state.value(widget) - 1})

    shown = None if row is None or row < 0 else min(row + 1, len(layout.sheet.rows))
    st.number_input(label, 1, len(layout.sheet.rows), shown, key=widget, on_change=take, width=170)
