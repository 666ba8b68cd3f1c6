"""The machines that each task is for, and how much each is used."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rbm.methods.limits import Floats
from rbm.methods.recurrence import YEAR_DAYS
from rbm.study.intervals import METERED, Period, periods
from rbm.study.model import Study, step
from rbm.study.text import fold, tag
from rbm.topics.actions.lookups import Use, cycle_of, on_meter, study_use
from rbm.topics.fleet import lookups as listed
from rbm.topics.fleet.lookups import Dial, Machine, fleet
from rbm.topics.risk.lookups.machines import Scope, mode_scopes, scopes_of, without_those_that_differ


def joined(scopes: list[Scope]) -> Scope:
    """All the machines of several modes."""
    if len(scopes) < 2:
        return scopes[0] if scopes else Scope()
    ever = tuple({one.id: one for scope in scopes for one in scope.ever}.values())
    now = tuple({one.id: one for scope in scopes for one in scope.now}.values())
    return Scope(ever, now, len(ever) > 1 or any(scope.shared for scope in scopes))


@step
def action_scopes(study: Study) -> list[Scope]:
    """By row. An action that names no equipment but its modes' is for their machines."""
    actions = study.table("actions")
    if not study.has("machines"):
        return [Scope()] * len(actions)
    pairs = list(zip(actions["family"], actions["equipment"], strict=True))
    own, modes = scopes_of(study, frozenset(pairs)), mode_scopes(study)
    places = dict(zip(study.table("modes")["code"], study.table("modes")["equipment"], strict=True))

    def scope(pair: tuple[str | None, str | None], codes: tuple[str, ...]) -> Scope:
        theirs = (code for code in codes if code in modes and fold(pair[1] or "") in ("", fold(places[code] or "")))
        return own[pair] if own[pair].ever or pair[0] else joined([modes[code] for code in theirs])

    scopes = [scope(pair, codes or ()) for pair, codes in zip(pairs, actions["codes"], strict=True)]
    return without_those_that_differ(scopes, [fold(text or "") for text in actions["action"]])


@step
def _units(study: Study) -> tuple[tuple[str, str], ...]:
    """The machines whose tasks go by one meter that is not of hours, each with its unit."""
    actions, found = study.table("actions"), dict[str, set[str]]()
    units = {
        every: {METERED[p.unit] for p in periods(every) if p.unit in METERED}
        for every in set(actions["every"])
        if every
    }
    if all(used <= {"hour"} for used in units.values()):
        return ()
    for every, name, scope in zip(actions["every"], actions["equipment"], action_scopes(study), strict=True):
        for code in [machine.code for machine in scope.ever] or filter(None, [name]):
            found.setdefault(tag(code), set()).update(units.get(every or "", ()))
    return tuple(sorted((key, min(used)) for key, used in found.items() if len(used) == 1 and "hour" not in used))


def dials(study: Study) -> dict[str, Dial]:
    return listed.dials(study, _units(study)) if study.has("readings") else {}


class Usage(NamedTuple):
    """A machine's `use`, and what that comes from: "readings", "machine" or "study"; None where there is none."""

    use: Use
    basis: str | None
    dial: Dial | None = None


@dataclass(frozen=True, eq=False)
class Usages:
    """`by_key` has the machines that are listed or have readings; any other has the `general` one."""

    by_key: Mapping[str, Usage]
    general: Usage
    _families: dict[int, tuple[object, dict[str, Floats]]] = field(default_factory=dict)
    _means: dict[int, Use] = field(default_factory=dict)

    def mean(self, machines: tuple[Machine, ...]) -> Use:
        if id(machines) not in self._means:  # `of` keeps them alive, so the id stays theirs.
            self._means[id(machines)] = {unit: float(np.nanmean(uses)) for unit, uses in self.of(machines).items()}
        return self._means[id(machines)]

    def of(self, machines: tuple[Machine, ...]) -> dict[str, Floats]:
        """Each one's use, in each unit that is known of any. A family is gone through once, however many its tasks."""
        if id(machines) not in self._families:
            uses = [self.by_key[tag(machine.code)].use for machine in machines]
            units = {unit for use in uses for unit in use}
            self._families[id(machines)] = machines, {u: np.array([use.get(u) for use in uses], float) for u in units}
        return self._families[id(machines)][1]


@step
def _usages(study: Study, units: tuple[tuple[str, str], ...]) -> Usages:
    read, guessed, known, found = listed.dials(study, units), dict(units), fleet(study).spellings, {}
    general = study_use(study)
    for key in {*read, *(tag(machine.code) for machine in fleet(study).machines)}:
        dial, machine = read.get(key), known.get(key)
        unit = dial.unit if dial else (machine and machine.unit) or guessed.get(key, "hour")
        given = {"readings": dial.meter.use if dial else None, "machine": machine.use if machine else None}
        basis, daily = next(((basis, use) for basis, use in given.items() if use is not None), (None, 0.0))
        found[key] = (
            Usage(general | {unit: daily}, basis, dial)
            if basis
            else Usage(general, "study" if unit in general else None, dial)
        )
    return Usages(found, Usage(general, "study" if general else None))


def usages(study: Study) -> Usages:
    return _usages(study, _units(study) if study.has("readings") or study.has("machines") else ())


def usage_of(study: Study, name: str | None) -> Usage:
    known = usages(study)
    return known.by_key.get(fleet(study).key(name), known.general) if name and known.by_key else known.general


def mean_use(study: Study, machines: tuple[Machine, ...], name: str | None = None) -> Use:
    """Of those machines of which it is known; with none, of the machine of that name."""
    if not machines:
        return usage_of(study, name).use
    return usages(study).mean(machines)


def jobs_a_year(study: Study, every: tuple[Period, ...], machines: tuple[Machine, ...]) -> float | None:
    """On all of them, each at its own use. One whose use is not known is taken to be as the others."""
    known, cycle = usages(study).of(machines), cycle_of(study, every, {})
    rates = [np.full(len(machines), 1 / cycle.days)] if cycle else []
    for period in (period for period in every if METERED.get(period.unit) in known):
        uses = known[METERED[period.unit]]
        rates.append(
            np.where(np.isnan(uses), mean_use(study, machines)[METERED[period.unit]], uses) / on_meter(study, period)
        )
    return float(np.max(rates, axis=0).sum() * YEAR_DAYS) if rates else None
