"""Every table and setting that a study can have, gathered from the topics."""

from collections.abc import Sequence
from typing import Protocol

from rbm import topics
from rbm.study import layouts
from rbm.study.declare import Column, TableSpec


class Declarations(Protocol):
    """A topic's `tables`, or a module within it."""

    @property
    def TABLES(self) -> Sequence[TableSpec]: ...

    @property
    def SETTINGS(self) -> Sequence[Column]: ...


_DECLARED: tuple[Declarations, ...] = (*topics.modules("tables"), layouts)
TABLES: dict[str, TableSpec] = {spec.name: spec for topic in _DECLARED for spec in topic.TABLES}
SETTINGS: dict[str, Column] = {setting.name: setting for topic in _DECLARED for setting in topic.SETTINGS}

# The version of the study's stored form, in workbooks and in the store.
FORMAT_VERSION = 2
