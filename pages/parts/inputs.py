"""Single values: a setting or a cell that edits the study, and a choice that only changes the view.

Amounts are taken as text, through the one number parser, and shown back: st.number_input reads 1.500 as 1.5.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from pages.parts import ambiguity, show, state, visitor
from rbm.present.language import Language
from rbm.present.problems import cause, describe
from rbm.study import edits
from rbm.study.checks import check
from rbm.study.declare import Column
from rbm.study.kinds import Choice, Kind, Rate, Text
from rbm.study.model import Study
from rbm.study.notation import ON_SCREEN, Notation, number_readings
from rbm.study.problems import Invalid, Problem, errors
from rbm.study.rates import Frequency
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.table import Cells
from rbm.topics.risk.present.guides import rate_text

T = TypeVar("T")


def apply(changed: Study) -> list[Problem]:
    """Commit an edit if the study stays sound; else give the reasons."""
    if not (refused := errors(check(changed))):
        state.commit(changed)
    return refused


def read(kind: Kind, typed: object, notation: Notation) -> Any:
    """What a box holds. Where a bare 5 is 5%, a bare 0.5 may well be 0.5% and not the 50% that it is in a sheet."""
    value = kind.parse(typed, notation)
    if isinstance(kind, Rate) and value and isinstance(typed, str):
        readings, percent = number_readings(typed)
        if not percent and value in readings.values():
            raise Invalid("percent_or_fraction", percent=value, fraction=100 * value)
    return value


@dataclass
class _Entry:
    """The value that a widget was last set to, and what was typed since, if that was refused."""

    synced: Any
    typed: Any = None
    refused: list[Problem] = field(default_factory=list)


def any_refused() -> bool:
    """Whether a box holds something that was typed and not applied, and so is not saved."""
    return any(isinstance(kept, _Entry) and kept.refused for kept in state.workspace().scratch.values())


def entry(
    column: Column,
    value: Any,
    change: Callable[[Study, Any], Study],
    t: Language,
    key: str,
    label: str | None = None,
    choices: Mapping[Any, str] | None = None,
    **options: Any,
) -> None:
    """A widget that suits the column's kind. `change(study, parsed value)` makes the edit, which is checked.

    `choices` offers stored values under wording of the caller's. What is refused stays in the box with its reason.
    """
    kind, widget, scratch = column.kind, f"{key}.{t.code}", state.workspace().scratch
    if choices is None and isinstance(kind, Choice):
        choices = {known: kind.text(known, t.code) for known in (*kind.labels, *([] if value is None else [value]))}
    shown = value if choices is not None else "" if value is None else kind.text(value, t.code)
    if isinstance(kind, Frequency) and value:
        shown = rate_text(value, t)
    if widget not in scratch or scratch[widget].synced != shown:
        scratch[widget] = _Entry(shown)
        state.put(widget, shown)
    elif state.value(widget) is None:  # It was off screen, and Streamlit forgot it.
        state.put(widget, scratch[widget].typed if scratch[widget].refused else shown)

    def changed(notation: Notation = ON_SCREEN[t.code]) -> None:
        typed = state.value(widget)
        if choices is not None and typed not in (None, *choices) and not options.get("accept_new_options"):
            scratch.pop(widget, None)  # The browser sent back a choice's earlier wording: nobody changed it.
            return
        try:
            parsed = (
                typed if choices is not None and (typed is None or typed in choices) else read(kind, typed, notation)
            )
            refused = apply(change(state.study(), parsed))
        except Invalid as invalid:
            refused = [invalid.at(None, None, column.name, typed)]
        if refused:
            scratch[widget] = _Entry(shown, typed, refused)
        else:
            scratch.pop(widget, None)  # So that the box shows the value as it was read.

    about = show.md(t.show(column.help)) if column.help else None
    options = {"key": widget, "on_change": changed, "help": about, "disabled": visitor.locked(), **options}
    title = show.md(label or t.show(column.label))
    with st.container():
        if choices is not None:
            words, free = choices, isinstance(kind, Choice) and kind.open
            index = 0 if value is not None and (column.required or column.default is not None) else None
            options = {"placeholder": t("common.choose"), "accept_new_options": free, **options}
            st.selectbox(title, list(words), index, format_func=lambda option: words.get(option, option), **options)
        else:
            (st.text_area if isinstance(kind, Text) and kind.long else st.text_input)(title, **options)
        for problem in scratch[widget].refused[:3]:
            own = problem.column == column.name
            show.error(t("editor.refused", cause=cause(problem, t) if own else describe(problem, t)))
        for problem in check(state.study()) if SETTINGS.get(column.name) is column else ():
            if problem.warning and problem.value and (problem.table, problem.column) == ("settings", column.name):
                show.warning(describe(problem, t))
        ambiguity.ask(scratch[widget].refused, lambda _, notation: changed(notation), t, widget)


ask = visitor.only(visitor.EDIT)(entry)  # A box that adds or links something, and shows nothing by itself.


def setting(name: str, t: Language, key: str = "", **options: Any) -> None:
    """It needs a `key` where the page may show it twice."""
    value, key = state.study().setting(name), key or f"setting.{name}"
    entry(SETTINGS[name], value, lambda study, new: study.replace(settings={name: new}), t, key, **options)


def cell(table: str, match: Cells, name: str, t: Language, **options: Any) -> None:
    """One cell of the first row that has the values of `match`. Typing in it adds that row if there is none."""
    rows = state.study().table(table).rows
    value = next((row.get(name) for row in rows if all(row.get(c) == v for c, v in match.items())), None)
    key = ".".join(map(str, (table, *match.values(), name)))
    entry(
        TABLES[table].column(name),
        value,
        lambda s, new: edits.with_row(s, table, match, {name: new}),
        t,
        key,
        **options,
    )


@visitor.only(visitor.EDIT)
def action(
    label: str,
    change: Callable[[Study], Study],
    t: Language,
    key: str,
    then: Callable[[], object] | None = None,
    **options: Any,
) -> None:
    """A button that makes an edit, which is checked. `then` is called if it was made."""
    scratch = state.workspace().scratch

    def clicked() -> None:
        try:
            scratch[key] = apply(change(state.study()))
        except Invalid as invalid:
            scratch[key] = [invalid.at(None, None, None, None)]
        if then and not scratch[key]:
            then()

    st.button(show.md(label), key, on_click=clicked, **options)
    show.problems(scratch.pop(key, ()), t, key=key)


remove = partial(action, icon=":material/delete:", type="tertiary")


def picked(key: str, options: Sequence[T]) -> T:
    """What `pick` shows under that key, for what is drawn before it."""
    chosen = state.remember("picked", dict[str, Any])
    return chosen[key] if key in chosen and chosen[key] in options else options[0]


def pick(label: str, options: Sequence[T], word: Callable[[T], str], key: str, buttons: bool = False, **more: Any) -> T:
    """One of several things to look at. The choice lasts the session, and falls back to the first when it is gone."""
    chosen, widget = state.remember("picked", dict[str, Any]), f"{key}.{state.language().code}"
    wanted = picked(key, options)
    if state.value(widget) != wanted:
        state.put(widget, wanted)
    more = {"key": widget, "on_change": lambda: chosen.update({key: state.value(widget)}), **more}
    if buttons:
        st.segmented_control(show.md(label), options, required=True, format_func=lambda o: show.md(word(o)), **more)
    else:
        st.selectbox(show.md(label), options, format_func=word, **more)
    return wanted


def preselect(key: str, option: object, unless_chosen: bool = False) -> None:
    """Make `pick` show that option next."""
    chosen = state.remember("picked", dict[str, Any])
    chosen[key] = chosen.get(key, option) if unless_chosen else option
