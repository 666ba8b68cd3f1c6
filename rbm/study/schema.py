"""Every table and setting that a study can have, gathered from the topics in `tables/`."""

from collections.abc import Sequence
from typing import Protocol

from rbm.study.declare import Column, TableSpec
from rbm.topics.assets import tables as assets
from rbm.topics.costs import tables as costs
from rbm.topics.hazop import tables as hazop
from rbm.topics.history import tables as history
from rbm.topics.plan import tables as plan
from rbm.topics.review import tables as review
from rbm.topics.risk.tables import asking, experts, modes, surveys
from rbm.topics.strategy import tables as strategy


class Declarations(Protocol):
    """A module of `tables/`."""

    @property
    def TABLES(self) -> Sequence[TableSpec]: ...

    @property
    def SETTINGS(self) -> Sequence[Column]: ...


# By topic, in the order of a workbook's sheets.
DECLARED: dict[str, Declarations] = {
    "modes": modes,
    "experts": experts,
    "surveys": surveys,
    "hazop": hazop,
    "strategy": strategy,
    "plan": plan,
    "costs": costs,
    "assets": assets,
    "history": history,
    "review": review,
    "asking": asking,
}

TABLES: dict[str, TableSpec] = {spec.name: spec for topic in DECLARED.values() for spec in topic.TABLES}
SETTINGS: dict[str, Column] = {setting.name: setting for topic in DECLARED.values() for setting in topic.SETTINGS}

# The version of the study's stored form, in workbooks and in the store.
FORMAT_VERSION = 2
