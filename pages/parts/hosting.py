"""Where the app runs: which store it has, whether the visitor is at this computer, and what time it is for them."""

from __future__ import annotations

import os
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import TYPE_CHECKING
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import streamlit as st

from rbm.present.language import Language
from rbm.store import LOCAL_MARK, URL_SETTING, StoreError
from rbm.store.local import Recent, is_direct, is_loopback
from rbm.store.opening import open_store

if TYPE_CHECKING:
    from rbm.store.studies import Store


@dataclass(frozen=True, repr=False)
class Site:
    """`own`: started by `rbm` on loopback, and visited from there. Nothing is opened until `store` is read."""

    url: str
    own: bool

    @property
    def store(self) -> Store:
        """Idle studies are cleared only from a store that a host has set up, never from one's own."""
        return open_store(self.url, clear_idle=bool(self.url) and not os.environ.get(LOCAL_MARK))

    @property
    def recent(self) -> Recent | None:
        return Recent.of(self.url) if self.own else None

    def link_is_gone(self, token: str) -> bool:
        """While the store is down, a view that is open goes on."""
        try:
            return not self.store.links.works(token)
        except StoreError:
            return False


def site() -> Site:
    url = os.environ.get(URL_SETTING) or (st.secrets.get(URL_SETTING) if st.secrets.load_if_toml_exists() else "")
    return Site(str(url or ""), bool(os.environ.get(LOCAL_MARK)) and is_direct(st.context.headers.to_dict()))


def home(page: str) -> str:
    """The app's address as the visitor's browser has it, while that page is open."""
    return (st.context.url or "").rstrip("/").removesuffix(f"/{page}").removesuffix("/~/+")  # Community Cloud's frame.


def only_here() -> bool:
    """Whether the address in the browser means nothing on another computer."""
    return is_loopback(host := urlsplit(st.context.url or "").hostname) or host == "0.0.0.0"


def _zone() -> tzinfo:
    try:
        return ZoneInfo(st.context.timezone or "")
    except (KeyError, ValueError, OSError):
        return timezone(-timedelta(minutes=st.context.timezone_offset or 0))


def when(seconds: int, t: Language, clock: str = "%H:%M") -> str:
    """A moment by the visitor's own clock."""
    moment = datetime.fromtimestamp(seconds, UTC).astimezone(_zone())
    return f"{t.date(moment.date())}, {moment:{clock}}"
