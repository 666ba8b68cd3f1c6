"""Every table and setting that a study can have, gathered from the topics in `tables/`."""

from collections.abc import Sequence
from typing import Protocol

from rbm.study.declare import Column, TableSpec
from rbm.study.tables import asking, assets, costs, experts, hazop, history, modes, plan, review, strategy, surveys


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
