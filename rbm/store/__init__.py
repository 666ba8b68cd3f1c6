"""Saved studies, shared links and experts' links, in SQLite or PostgreSQL.

This module is light: SQLAlchemy is imported only when a store is first opened.
"""

import hashlib
import secrets
from dataclasses import dataclass

from rbm.study import size

URL_SETTING = "RBM_DATABASE_URL"
LOCAL_MARK = "RBM_STARTED_ON_LOOPBACK"  # Set by the launcher, never by hand.


@dataclass(frozen=True)
class Limits:
    study_bytes: int = 2 * size.MOST_TEXT + 8 * size.MOST_CELLS  # Room for the largest study, as JSON.
    history_bytes: int = 100_000_000  # Of one study's versions together.
    versions: int = 100  # The newest ones.
    daily_versions: int = 30  # Besides, the last version of this many days with edits.
    links: int = 25  # Of one study.
    invitations: int = 500  # Of one study: five rounds of the largest panel.
    comment: int = 500  # Characters of an expert's comment or suggestion.
    suggestions: int = 20  # Through one link.
    studies: int = 5000
    studies_an_hour: int = 300
    idle_days: int | None = 365  # A study that nobody opened for so long is cleared.


class StoreError(Exception):
    """`reason` is a key of the catalogue's `store.reason` section. It never holds the database's address."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class Missing(StoreError):
    """No such study, version or link: it never was, or it expired, or it was deleted."""

    def __init__(self) -> None:
        super().__init__("missing")


class Conflict(StoreError):
    """The study was saved by someone else since it was read. Nothing was written."""

    def __init__(self) -> None:
        super().__init__("conflict")


def new_token() -> str:
    """144 random bits in 24 characters. It ends in a letter or digit, or chat programs would cut the link short."""
    while not (token := secrets.token_urlsafe(18))[-1].isalnum():
        pass
    return token


def digest(text: str) -> str:
    """What is stored in place of a token. A random token needs neither salt nor a slow hash."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
