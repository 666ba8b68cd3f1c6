"""Where the app runs: which store it has, whether the visitor is at this computer, and what time it is for them."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import TYPE_CHECKING
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from rbm.present.language import Language
from rbm.store import LOCAL_MARK, URL_SETTING, StoreError
from rbm.store.local import Recent, is_direct, is_loopback
from rbm.store.opening import open_store

if TYPE_CHECKING:
    from rbm.store.studies import Store


@dataclass(frozen=True, repr=False)
class Site:
    """`own`: started by `rbm` on loopback, and visited from there. Nothing is opened until `store` is read.

    `fault`: why there is no telling which store is meant. Then none is used.
    """

    url: str
    own: bool
    fault: str | None = None

    @property
    def store(self) -> Store:
        """Idle studies are cleared only from a store that a host has set up, never from one's own."""
        if self.fault:
            raise StoreError(self.fault)
        return open_store(self.url, clear_idle=bool(self.url) and not os.environ.get(LOCAL_MARK))

    @property
    def recent(self) -> Recent | None:
        return Recent.of(self.url) if self.own and not self.fault else None

    def link_is_gone(self, token: str) -> bool:
        """While the store is down, a view that is open goes on."""
        try:
            return not self.store.links.works(token)
        except StoreError:
            return False


def _has_setting(secrets: Mapping[str, object]) -> bool:
    """Anywhere: in small letters, or under a [section]."""
    return any(k.upper() == URL_SETTING or (isinstance(v, Mapping) and _has_setting(v)) for k, v in secrets.items())


def _secret_url() -> str | None:
    """Blank if the secrets name no database, and None if they may name one that cannot be read."""
    try:
        url = st.secrets.get(URL_SETTING)
    except StreamlitSecretNotFoundError as error:
        return "" if error.error_id == "no-secrets-found" else None
    except (OSError, ValueError):
        return None
    return str(url) if url is not None else None if _has_setting(st.secrets) else ""


def site() -> Site:
    url = os.environ.get(URL_SETTING) or _secret_url()
    own = bool(os.environ.get(LOCAL_MARK)) and is_direct(st.context.headers.to_dict())
    return Site(url or "", own, "bad_secrets" if url is None else None)


def home(page: str) -> str:
    """The app's address as the visitor's browser has it, while that page is open."""
    return (st.context.url or "").rstrip("/").removesuffix(f"/{page}").removesuffix("/~/+")  # Community Cloud's frame.


def only_here() -> bool:
    """Whether the address in the browser means nothing on another computer."""
    return is_loopback(host := urlsplit(st.context.url or "").hostname) or host == "0.0.0.0"


def now() -> datetime:
    """By the visitor's own clock."""
    return datetime.now(_zone())


def _zone() -> tzinfo | None:
    """The browser's, by its name or else by its minutes behind UTC. None stands for this computer's."""
    try:
        return ZoneInfo(st.context.timezone or "")
    except (KeyError, ValueError, OSError):
        if (behind := st.context.timezone_offset) is None or abs(behind) >= 24 * 60:
            return None
        return timezone(-timedelta(minutes=behind))


def when(seconds: int, t: Language, clock: str = "%H:%M") -> str:
    """A moment by the visitor's own clock."""
    moment = datetime.fromtimestamp(seconds, UTC).astimezone(_zone())
    return f"{t.date(moment.date())}, {moment:{clock}}"
