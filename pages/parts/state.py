"""What a visitor's session holds: the open study, its undo history, the language and the address."""

import secrets
from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from pages.parts import hosting
from pages.parts.roles import Right
from pages.parts.saving import Record
from pages.parts.workspace import PLACES, Workspace
from rbm.examples import example
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.costs.edits import is_key

T = TypeVar("T")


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
    """A number that this session has not had before, to give a widget a new identity.

    It starts at random: a browser that reconnects to a restarted server still holds the old widgets' edits.
    """
    put("serial", number := (value("serial") or secrets.randbits(40)) + 1)
    return number


def address() -> dict[str, str]:
    """The query parameters. Change this dictionary: Streamlit drops them on a page switch, and it is written back."""
    return remember("address", st.query_params.to_dict)


def _place(query: dict[str, str]) -> dict[str, str]:
    """The one parameter that says which study is meant."""
    return next(({name: query[name]} for name in PLACES if name in query), {})


def _settle_address(drop_what_if: bool = False) -> None:
    """Make the address name the open study. What-if values were meant for the study that was open."""
    query, place = address(), workspace().place()
    for name in query.keys() & {*PLACES, *(filter(is_key, query) if drop_what_if else ())} - place.keys():
        del query[name]
    query.update(place)


def write_address() -> None:
    _settle_address()
    if st.query_params.to_dict() != address():
        st.query_params.from_dict(address())
    put("written", _place(address()))


def arrive() -> None:
    """A run's first call: open what the browser asks for, catch up with the store, and put the address back."""
    asked, space = _place(query := st.query_params.to_dict()), workspace()
    if asked and asked not in (value("written", asked), space.place()):  # The Back or the Forward button.
        space.go_to(asked, hosting.site(), language().code)
        _settle_address(drop_what_if=True)
        address().update({name: text for name, text in query.items() if is_key(name)})
    space.refresh(hosting.site())
    if view := space.take_view():
        address().setdefault("lang", view.language)
        if not any(map(is_key, address())):
            address().update(view.what_if)
    write_address()


def language() -> Language:
    """The one chosen, or else the browser's. Its `today` is the visitor's."""
    return Language.nearest(address().get("lang") or st.context.locale, hosting.now().date())


def set_language(code: str) -> None:
    """An example that is as it was shipped, and so is not saved, changes its text too."""
    space = workspace()
    if space.example and not space.link and not space.record.wanted:
        space.study = example(space.example, code)
    address()["lang"] = code


def workspace() -> Workspace:
    return remember("workspace", lambda: Workspace.at(_place(address()), hosting.site(), language().code))


def study() -> Study:
    return workspace().study


def commit(changed: Study) -> None:
    """Make a checked edit of the open study the open study, and save it. Every edit passes through here."""
    if changed != study():
        workspace().edit(changed, hosting.site())
        _settle_address()


def record(name: str, table: Table) -> None:
    """Keep a working table that tells what has happened outside the study. That is no edit, and undo leaves it."""
    workspace().set_for_good(name, table, hosting.site())
    _settle_address()


def open_study(other: Study, example_name: str | None = None) -> None:
    """Open another study, at an address of its own. The one that was open stays saved, and undo brings it back."""
    if workspace().role.may(Right.EDIT):
        workspace().open(other, example_name, hosting.site())
        _settle_address(drop_what_if=True)


def go_to(place: dict[str, str]) -> None:
    """Open what that address names: {"study": token} or {"example": name}."""
    workspace().go_to(place, hosting.site(), language().code)
    _settle_address(drop_what_if=True)


def go_back_to(left: Record) -> None:
    workspace().go_back_to(left)
    _settle_address(drop_what_if=True)


def take_copy() -> None:
    """Go on with a study of one's own that is equal to the open one. What-if values stay."""
    workspace().open(study(), workspace().example, hosting.site(), own=True)
    _settle_address()


def undo() -> None:
    workspace().undo(hosting.site())
    _settle_address(drop_what_if=True)


def redo() -> None:
    workspace().redo(hosting.site())
    _settle_address(drop_what_if=True)


def while_shared(make: Callable[[], T]) -> Callable[[], T]:
    """A download's maker that fails once the link being viewed no longer works: a download runs no page."""
    token, site = workspace().place().get("view"), hosting.site() if workspace().link else None

    def guarded() -> T:
        if token and site and site.link_is_gone(token):
            raise PermissionError("the link has expired or was revoked")
        return make()

    return guarded
