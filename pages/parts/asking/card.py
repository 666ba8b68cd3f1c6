"""The form that experts answer on, by touch, click or keyboard.

It is one element, drawn by `card.js`: a dozen of Streamlit's buttons cannot hold a guide and a bar each, or say that a
tap never reached the server.
"""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import streamlit as st

from pages.parts import state
from rbm.present.language import Language
from rbm.store import Limits
from rbm.topics.risk.edits.walk import Turn
from rbm.topics.risk.present.asking import Question
from rbm.topics.risk.tables.surveys import TERMS


class Action(NamedTuple):
    """A button other than an answer. Its `look` is "primary", "link" or blank."""

    name: str
    label: str
    look: str = ""
    off: bool = False


class Event(NamedTuple):
    """`action` is "answer", "comment" or an action's name. `at` was on screen; `comment` is None unless it changed."""

    action: str
    at: Turn | None
    term: str | None
    comment: str | None


@cache
def _source(ending: str) -> str:
    return Path(__file__).with_suffix(ending).read_text("utf-8")


def _event(said: dict[str, object]) -> Event | None:
    match said:
        case {"action": str(action), "at": at, "term": str() | None as term, "comment": str() | None as comment}:
            if term is None or term in TERMS:
                return Event(
                    action, Turn(*map(str, at)) if isinstance(at, list) and len(at) == 3 else None, term, comment
                )
    return None


def draw(
    key: str,
    t: Language,
    handle: Callable[[Event], None],
    question: Question | None,
    actions: Sequence[Action],
    *,
    lines: Sequence[str] = (),
    links: Sequence[Action] = (),
    comment: str | None = None,
    status: str = "",
    fault: str = "",
) -> None:
    """A question, or else only `lines` of text. With no `comment`, not even a blank one, none can be written."""
    heard = f"{key} heard"

    def hear(said: object) -> bool:
        if not isinstance(said, dict) or said.get("id") == state.value(heard):
            return False
        if event := _event(said):
            handle(event)
        state.put(heard, said.get("id"))
        return True

    words = {name: t(f"form.{name}") for name in ("silence", "comment", "save")}
    data = {
        "question": question,
        "lines": list(lines),
        "actions": [action._asdict() for action in actions],
        "links": [action._asdict() for action in links],
        "comment": comment,
        "status": status,
        "fault": fault,
        "heard": state.value(heard),
        "words": {**words, "most": Limits.comment, "comment_hint": t("form.comment_hint", most=Limits.comment)},
    }

    def on_said() -> None:
        hear(state.value(key, {}).get("said"))

    form = st.components.v2.component("rbm_form", js=_source(".js"), css=_source(".css"))
    shown = form(key=key, data=data, on_said_change=on_said)
    if hear(shown.get("said")):  # A session that began with this event had no callback yet.
        st.rerun()
