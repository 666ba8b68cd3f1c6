"""From a finding to the very row that puts it right."""

from typing import NamedTuple

from pages.parts import inputs, navigation, show, state, visitor
from rbm.study.model import Study
from rbm.topics.hazop.analysis import sif
from rbm.topics.menu import HOSTS, to_look_at
from rbm.topics.review.analysis import Finding, Rule, Spot
from rbm.topics.review.present.findings import name, place
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

IN_HAND = "finding in hand"  # In the workspace's scratch, so that it goes with its study.
FAILURE = "ranking.open"  # The choice of the failure that the ranking has open.
ASKED_FOR = "failure asked for"  # In the scratch: the one to open on arriving there.
_ASSET_TABS = {"criteria": ("criteria", "assets.parent"), "asset_comparisons": ("pairs", "assets.on")}


class InHand(NamedTuple):
    page: str
    rule: str
    subject: str
    name: str


def _choices(study: Study, spot: Spot) -> dict[str, str]:
    """What each page's own choices must be to show that row."""
    table, row = spot.table, spot.row
    if table in ("sif", "sif_design"):
        events = sif.events_to_rate(study)
        return {"hazop.event": row.get("sif") or next(n for n, event in events.items() if event.code == row["code"])}
    if table == "hazop":
        return {"hazop.mode": row["code"]}
    if table == "comparisons":
        return {"criterion": row["criterion"]}
    if table in _ASSET_TABS:
        return {"assets.model": "ahp", _ASSET_TABS[table][1]: next(iter(row.values()))}
    if table in SURVEY_NAMES:
        return {"surveys.table": table}
    return {}


def _go(page: str) -> None:
    """Someone who may only look stays on the pages of their link."""
    listed = not visitor.locked() or HOSTS[page] in to_look_at(state.study(), state.language())
    navigation.switch(page if listed else "review")


def open_failure(code: str) -> None:
    """With no code, the ranking as a whole."""
    state.workspace().scratch[ASKED_FOR] = code
    show.open_tab("ranking", "ranking")
    _go("ranking")


def open_function(name: str) -> None:
    """At its design if it needs one, or else at its rating."""
    inputs.preselect("hazop.event", name)
    show.open_tab("hazop", "design" if sif.events_to_rate(state.study())[name].sil else "graph")
    _go("hazop")


def follow(rule: Rule, finding: Finding) -> None:
    """Open its page at its row, with the finding in hand."""
    page, *tab = place(rule, finding)
    for key, choice in _choices(state.study(), finding.spot).items():
        inputs.preselect(key, choice)
    if page == "ranking":
        state.workspace().scratch[ASKED_FOR] = finding.subject
    if tab:
        show.open_tab(page, tab[0])
    if finding.spot.table in _ASSET_TABS:
        show.open_tab(f"assets.ahp.{state.workspace().example}", _ASSET_TABS[finding.spot.table][0])
    named = name(state.study(), state.language(), finding)
    state.workspace().scratch[IN_HAND] = InHand(HOSTS[page], rule.id, finding.subject, named)
    _go(page)
