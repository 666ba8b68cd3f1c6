"""How a topic declares its pages. The menu, the overview, the command line, the workbook and the PDF all follow."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rbm.present.blocks import Chart, Headline, Listing, Section
from rbm.present.language import Language
from rbm.study.declare import Column, TableSpec
from rbm.study.model import Study
from rbm.study.schema import Declarations


class Decision(NamedTuple):
    """What stands with a topic's answer. `listing` has its most pressing rows first: a page shows those that fit."""

    title: str
    listing: Listing | None = None
    notes: tuple[str, ...] = ()
    terms: tuple[tuple[str, str], ...] = ()  # Explained under it, besides those of the listing's headings.


Records = list[dict[str, Any]]


@dataclass(frozen=True)
class Page:
    """`name` is the stem of its file in `pages/`, its address, and its key under `page` in the wording.

    One that is `within` another page is not in the menu: its address opens that page, at the tab of its own name.
    """

    name: str
    place: int  # In the menu.
    icon: str  # A Material Symbol.
    within: str | None = None


class Answer(NamedTuple):
    """How a topic that decides something shows on the overview and in the reports. Lower `order` is first.

    `picture` is for an overview that has room beside the top risks and the costs.
    """

    order: int
    headline: Callable[[Study, Language], Headline | None]
    decision: Callable[[Study, Language, Section], Decision]
    picture: Callable[[Study, Language], Chart | None] | None = None


@dataclass(frozen=True)
class StudyPage(Page):
    """A page with a part of the study: the tables and settings of the modules that it `declares`.

    `records` gives its keys in the JSON, and `extends` adds to an earlier topic's. `section` gives None where the study
    lacks it. `sources` are keys under `report.source`. `uses` names another page whose settings it depends on. Its
    tables, once uploaded, lead to the page `shown_on`, or else to its own. `filled` says whether it has data, where its
    own tables do not.
    """

    declares: tuple[Declarations, ...] = ()
    records: Mapping[str, Callable[[Study], Records]] = field(default_factory=dict)
    extends: Mapping[str, Callable[[Study, Records], Records]] = field(default_factory=dict)
    section: Callable[[Study, Language], Section | None] | None = None
    answer: Answer | None = None
    sources: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    shown_on: str | None = None
    filled: Callable[[Study], bool] | None = None

    @property
    def tables(self) -> Sequence[TableSpec]:
        return [spec for module in self.declares for spec in module.TABLES]

    @property
    def settings(self) -> Sequence[Column]:
        return [setting for module in self.declares for setting in module.SETTINGS]

    def has_data(self, study: Study) -> bool:
        return self.filled(study) if self.filled else any(study.has(s.name) and not s.defaults for s in self.tables)
