"""The SIL that each safety function needs, and whether its design gives it."""

import itertools
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import NamedTuple

from rbm.methods import pfd, risk_graph
from rbm.methods.pfd import Subsystem
from rbm.methods.risk_graph import Region
from rbm.study import held
from rbm.study.model import Study, step
from rbm.study.table import Cells, overlaid
from rbm.study.text import fold
from rbm.topics.hazop.lookups import subsystems
from rbm.topics.hazop.lookups.ratings import rating
from rbm.topics.hazop.tables.sif import BAND_COLUMNS, HARMS, DesignRow, SifRow
from rbm.topics.risk.analysis.consequences import harming_people

Matrix = Mapping[str, Sequence[str]]


class Event(NamedTuple):
    """A safety function's event on the risk graph. `ratings` holds C by kind of harm, and F, P and W.

    `outcomes` is by kind of harm, for those rated. `required` is the worst of them; None until the event is rated.
    """

    sif: str
    code: str | None
    ratings: Cells
    total: int | None
    outcomes: Mapping[str, str]
    required: str | None
    cells: SifRow

    @property
    def sil(self) -> int | None:
        return risk_graph.SILS.get(self.required or "")

    @property
    def missing(self) -> list[str]:
        return [name for name, value in self.ratings.items() if value is None]


class Design(NamedTuple):
    """A design against its function's SIL. Outside the equations' range, `pfd` and each of `pfds` is None.

    `verdict`: "meets", "fails_pfd", "fails_tolerance", "fails_both"; "incomplete" or "draft" where the rows would meet
    it, but are not the whole function; "outside_range", "high_demand"; or, where there is no SIL to meet, "unrated",
    "not_needed" or "never_enough".
    """

    rows: tuple[DesignRow, ...]
    parts: tuple[Subsystem, ...]
    pfds: tuple[float | None, ...]
    pfd: float | None
    tolerance: int
    tolerance_needed: int | None
    verdict: str

    @property
    def meets(self) -> bool | None:
        """Whether it gives the SIL that is needed; None where none is, or the demands are too many to tell."""
        return None if self.tolerance_needed is None or self.verdict == "high_demand" else self.verdict == "meets"

    @property
    def perfect_test(self) -> bool:
        """Whether a blank coverage was taken as a proof test that finds everything."""
        return any(row["test_coverage"] is None for row in self.rows)

    @property
    def absent(self) -> tuple[str, ...]:
        return subsystems.absent([row["subsystem"] for row in self.rows])


@step
def matrix(study: Study) -> Matrix:
    return {row["consequence"]: [row[name] for name in BAND_COLUMNS] for row in study.table("risk_graph").rows}


def _event(cells: SifRow, graph: Matrix, changes: Cells) -> Event:
    ratings = {**{h: cells[h] for h in HARMS}, "F": rating(cells, "F"), "P": cells["P"], "W": rating(cells, "W")}
    ratings |= changes
    factors = [ratings[name] for name in "FPW"]
    total = None if None in factors else sum(factors)
    outcomes = {harm: risk_graph.outcome(ratings[harm], total, graph) for harm in HARMS if total and ratings[harm]}
    return Event(cells["sif"], cells["code"], ratings, total, outcomes, risk_graph.worst(outcomes.values()), cells)


@step
def events(study: Study) -> dict[str, Event]:
    """The study's safety functions, by name."""
    graph = matrix(study)
    return {row["sif"]: _event(row, graph, {}) for row in study.table("sif").rows}


def rated_again(study: Study, event: Event, **ratings: object) -> Event:
    """The event with other ratings: `rated_again(study, event, W=8).required` is its SIL at that W."""
    return _event(event.cells, matrix(study), ratings)


def without_sif(study: Study) -> list[str]:
    """The modes that the HAZOP says need a safety function, and that have none yet."""
    hazop, named = study.table("hazop"), set(study.table("sif")["code"])
    return list(
        dict.fromkeys(c for c, needs in zip(hazop["code"], hazop["needs_sif"], strict=True) if needs and c not in named)
    )


@step
def events_to_rate(study: Study) -> dict[str, Event]:
    """`events`, and a blank one, under the next free name, for each mode that still lacks its safety function."""
    known, graph = events(study), matrix(study)
    blank, named = study.table("sif").blank, zip(free_names(known), without_sif(study), strict=False)
    return known | {name: _event(overlaid(blank, {"sif": name, "code": code}), graph, {}) for name, code in named}


def free_names(taken: Container[str]) -> Iterator[str]:
    return (name for number in itertools.count(1) if (name := f"SIF{number:03}") not in taken)


@step
def events_by_code(study: Study) -> dict[str, list[Event]]:
    found: dict[str, list[Event]] = {}
    for event in events(study).values():
        if event.code:
            found.setdefault(event.code, []).append(event)
    return found


def _subsystem(row: DesignRow) -> Subsystem:
    part = Subsystem(**{name: row[name] for name in Subsystem._fields if row[name] is not None})
    return part._replace(beta_d=part.beta / 2) if row["beta_d"] is None else part


def _design(study: Study, event: Event, rows: Sequence[DesignRow]) -> Design:
    parts = tuple(map(_subsystem, rows))
    pfds, tolerance = tuple(map(pfd.pfd, parts)), min(pfd.FAULT_TOLERANCE[part.voting] for part in parts)
    needed = pfd.LEAST_FAULT_TOLERANCE[event.sil] if event.sil else None
    inside = sum(pfds) < 1 and all(pfd.in_range(part.lambda_du, part.proof_test_hours) for part in parts)
    if not inside or event.ratings["W"] == risk_graph.HIGH_DEMAND:
        verdict = "high_demand" if inside else "outside_range"
        return Design(tuple(rows), parts, (None,) * len(parts), None, tolerance, needed, verdict)
    if event.sil is None or needed is None:
        verdict = {None: "unrated", "NO": "never_enough"}.get(event.required, "not_needed")
    elif pfd.sil_reached(sum(pfds)) >= event.sil:
        verdict = "meets" if tolerance >= needed else "fails_tolerance"
    else:
        verdict = "fails_pfd" if tolerance >= needed else "fails_both"
    design = Design(tuple(rows), parts, pfds, sum(pfds), tolerance, needed, verdict)
    if design.meets and fold(event.sif) in map(fold, held.values(study, "sif_design", "sif")):
        return design._replace(verdict="draft")
    return design._replace(verdict="incomplete") if design.meets and design.absent else design


@step
def designs(study: Study) -> dict[str, Design]:
    """The design of each safety function that has one, by the function's name."""
    rows: dict[str, list[DesignRow]] = {}
    for row in study.table("sif_design").rows:
        rows.setdefault(row["sif"], []).append(row)
    return {name: _design(study, event, rows[name]) for name, event in events(study).items() if name in rows}


def longest_interval(event: Event, design: Design) -> int | None:
    """The longest proof-test interval, in hours and for all subsystems alike, whose PFDavg meets the event's SIL.

    There is none for a part of a function.
    """
    partial = design.absent or design.verdict == "draft"
    if event.sil is None or event.ratings["W"] == risk_graph.HIGH_DEMAND or partial:
        return None
    return pfd.longest_interval(design.parts, event.sil)


def region(study: Study, event: Event) -> Region:
    """The ALARP region of an event, as it is rated today or after a measure, with its function's design.

    Where its mode can harm people and that harm is not rated, the other kinds of harm cannot make it tolerable.
    """
    design = designs(study).get(event.sif)
    found = risk_graph.region(event.required, met=bool(design and _design(study, event, design.rows).meets))
    unrated = event.ratings["human"] is None and event.code in harming_people(study)
    return Region.NOT_ASSESSED if unrated and found in (Region.TOLERABLE, Region.ACCEPTABLE) else found


def records(study: Study) -> list[dict[str, object]]:
    checked = designs(study)
    return [
        {"sif": name, "code": event.code, "required": event.required, "pfd": design and design.pfd}
        | {"design": design and design.verdict, "region": region(study, event)}
        for name, event in events(study).items()
        for design in [checked.get(name)]
    ]
