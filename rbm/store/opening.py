"""Opening a store, which is when SQLAlchemy and pydantic are first imported."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from rbm.store import Limits

if TYPE_CHECKING:
    from rbm.store.studies import Store


@cache
def open_store(url: str = "", clear_idle: bool = False) -> Store:
    """The store at that URL; with none, SQLite in the user's data folder. It connects on first use."""
    from rbm.store.studies import Store

    return Store(url, Limits() if clear_idle else Limits(idle_days=None))
