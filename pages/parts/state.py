"""What a visitor's session holds: the open study, its undo history, the language and the address."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from rbm.files.examples import example
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.schema import SETTINGS

T = TypeVar("T")
_UNDO_STEPS = 50


@dataclass
class Workspace:
    """The open study. `example` names the example that it came from, if any."""

    study: Study
    example: str | None = None
    read_only: bool = False
    past: list[tuple[Study, str | None]] = field(default_factory=list)
    future: list[tuple[Study, str | None]] = field(default_factory=list)
    # Unfinished input. It belongs to this study as it stands, so opening another, or undo, clears it.
    scratch: dict[str, Any] = field(default_factory=dict)


def remember(name: str, make: Callable[[], T]) -> T:
    """Something kept for the whole session, made on first use."""
    if name not in st.session_state:
        st.session_state[name] = make()
    return st.session_state[name]


def value(key: str, default: Any = None) -> Any:
    """A widget's value, for a callback or before the widget is drawn."""
    return st.session_state.get(key, default)


def put(key: str, new: Any) -> None:
    """Set a widget's value, from a callback or before the widget is drawn."""
    st.session_state[key] = new


def serial() -> int:
    """A number that this session has not had before, to give a widget a new identity."""
    put("serial", number := value("serial", 0) + 1)
    return number


def address() -> dict[str, str]:
    """The query parameters. Change this dictionary: Streamlit drops them on a page switch, and it is written back."""
    return remember("address", st.query_params.to_dict)


def write_address() -> None:
    if st.query_params.to_dict() != address():
        st.query_params.from_dict(address())


def language() -> Language:
    """The one chosen, or else the browser's."""
    return Language.nearest(address().get("lang") or st.context.locale)


def set_language(code: str) -> None:
    """An example that is as it was shipped changes its text too."""
    space = workspace()
    if space.example and space.study == example(space.example, language().code):
        space.study = example(space.example, code)
    address()["lang"] = code


def workspace() -> Workspace:
    return remember("workspace", lambda: Workspace(example("hoist", language().code), example="hoist"))


def study() -> Study:
    return workspace().study


def read_only() -> bool:
    """Whether the study may only be looked at. Whatever edits it is then disabled or left out."""
    return workspace().read_only


def commit(changed: Study) -> None:
    """Make a checked edit of the open study the open study. Every edit passes through here."""
    if changed != study():
        _move_to(changed, workspace().example)


def open_study(other: Study, example_name: str | None = None) -> None:
    """Open another study in place of this one, which undo brings back."""
    _move_to(other, example_name)
    _drop_unfinished()


def _drop_unfinished() -> None:
    """Drafts, and the what-if values in the address, were meant for the study that was open."""
    workspace().scratch.clear()
    for name in SETTINGS.keys() & address().keys():
        del address()[name]


def _move_to(other: Study, example_name: str | None) -> None:
    space = workspace()
    if not space.read_only:
        space.past, space.future = [*space.past, (space.study, space.example)][-_UNDO_STEPS:], []
        space.study, space.example = other, example_name


def undo() -> None:
    _travel(workspace().past, workspace().future)


def redo() -> None:
    _travel(workspace().future, workspace().past)


def _travel(source: list[tuple[Study, str | None]], target: list[tuple[Study, str | None]]) -> None:
    space = workspace()
    if source:
        target.append((space.study, space.example))
        space.study, space.example = source.pop()
        _drop_unfinished()
