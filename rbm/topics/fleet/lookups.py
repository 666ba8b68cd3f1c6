"""Which machines a name stands for, and what their meters say."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property, lru_cache
from typing import NamedTuple

from rbm.methods import meter
from rbm.methods.recurrence import YEAR_DAYS
from rbm.study.declare import ID
from rbm.study.model import Study, step
from rbm.study.text import fold, natural, tag

_NO_MACHINE = re.compile(
    r"|0+|n ?[ad]|s ?[nd]|none|null|nil|unknown|tbd|tba|not (applicable|assigned|available|specified)|unassigned"
    r"|various|no (asset|equipment|machine|aplica|asignad[oa]|definid[oa])|sin (asignar|equipo|activo|maquina|definir"
    r"|dato)|ningun[oa]|desconocid[oa]|varios|varias|por definir|nao se aplica|sem (equipamento|ativo)"
)
_MOST_A_DAY: dict[str, tuple[float, float | None]] = {
    "hour": (24, None),
    "km": (2500, 800),
    "mile": (1500, 500),
    "cycle": (math.inf, 0),
}


class Machine(NamedTuple):
    """A row of the list. `use` is the typed one, a day."""

    row: int
    id: str
    code: str
    name: str | None
    family: str | None
    site: str | None
    since: str | None
    until: str | None
    use: float | None
    unit: str | None

    def in_service(self, day: date) -> bool:
        return (self.since or "") <= day.isoformat() < (self.until or "9999")


def is_machine(name: str | None) -> bool:
    """Whether it is not what people write for none.

    >>> [is_machine(name) for name in ("N/A", "-", "Sin asignar", "NA-1")]
    [False, False, False, True]
    """
    return not _NO_MACHINE.fullmatch(fold(name or ""))


@lru_cache(maxsize=4096)
def family_key(name: str) -> str:
    """The same for the singular and the plural.

    >>> family_key("Plantas eléctricas") == family_key("planta electrica"), family_key("Presses") == family_key("Press")
    (True, True)
    """
    return " ".join(re.sub(r"(?<=..)(?:e|s|es)+$", "", word) for word in fold(name).split())


@dataclass(frozen=True, eq=False)
class Fleet:
    """Retired machines too. `spellings` has each machine under its code and its other spellings, as tags."""

    machines: tuple[Machine, ...]
    spellings: Mapping[str, Machine]

    @cached_property
    def families(self) -> dict[str, tuple[Machine, ...]]:
        return self._grouped((family_key(one.family), one) for one in self.machines if one.family)

    @cached_property
    def _by_name(self) -> dict[str, tuple[Machine, ...]]:
        return self._grouped((fold(one.name), one) for one in self.machines if one.name)

    @staticmethod
    def _grouped(pairs: Iterable[tuple[str, Machine]]) -> dict[str, tuple[Machine, ...]]:
        found: dict[str, list[Machine]] = {}
        for key, machine in pairs:
            found.setdefault(key, []).append(machine)
        return {key: tuple(machines) for key, machines in found.items()}

    def one(self, name: str | None) -> Machine | None:
        """The machine with that code or spelling, or else the only one with that name."""
        if not name or not self.machines:
            return None
        named = self._by_name.get(fold(name), ()) if family_key(name) not in self.families else ()
        return self.spellings.get(tag(name)) or (named[0] if len(named) == 1 else None)

    def key(self, name: str) -> str:
        """The same for every spelling of a machine, listed or not."""
        return tag(found.code if (found := self.one(name)) else name)

    def named(self, family: str | None, equipment: str | None) -> tuple[Machine, ...]:
        """Those that a row with these two cells holds for. Equipment that is one machine narrows a family to it."""
        if one := self.one(equipment):
            return (one,)
        if not (name := family or equipment) or not self.machines:
            return ()
        return (
            self.families.get(family_key(name))
            or self._by_name.get(fold(name))
            or tuple(filter(None, [self.one(name)]))
        )


@step
def fleet(study: Study) -> Fleet:
    machines, others = list[Machine](), dict[str, Machine]()
    for place, row in enumerate(study.table("machines").rows):
        if row["machine"] and is_machine(row["machine"]):
            monthly = None if row["hours_per_month"] is None else 12 * row["hours_per_month"]
            yearly = monthly if row["hours_per_year"] is None else row["hours_per_year"]
            about = row["name"], row["family"], row["site"], row["in_service_from"], row["in_service_to"]
            machines.append(
                one := Machine(place, row[ID], row["machine"], *about, yearly and yearly / YEAR_DAYS, row["meter"])
            )
            others |= dict.fromkeys(map(tag, row["also_called"] or ()), one)
    machines.sort(key=lambda machine: natural(machine.code))
    return Fleet(tuple(machines), others | {tag(machine.code): machine for machine in reversed(machines)})


def in_service(study: Study, machines: Iterable[Machine]) -> tuple[Machine, ...]:
    today = study.today
    return tuple(one for one in machines if not (one.since or one.until) or one.in_service(today))


class Dial(NamedTuple):
    """A machine's `meter`, with its `unit` and the `rows` of its readings. `name` is as the readings write it."""

    name: str
    unit: str
    meter: meter.Meter
    rows: tuple[int, ...]
    undated: bool  # Its last reading may be older than its date.

    @property
    def last_day(self) -> date:
        return date.fromordinal(self.meter.days[-1])

    @property
    def shows(self) -> float:
        return self.meter.on_dial(self.meter.hours[-1])


@step
def dials(study: Study, units: tuple[tuple[str, str], ...]) -> dict[str, Dial]:
    """By the machine's key. `units` are what the meters count, by key, where the list does not say and it is not hours.

    A reading of a day that has not come in any time zone is a slip, and counts for nothing.
    """
    table, known, today = study.table("readings"), fleet(study), (study.today + timedelta(days=1)).isoformat()
    names, days, hours, restarts = table["machine"], table["date"], table["hours"], table["restarts_at"]
    keys, rows = {name: known.key(name) for name in set(names) if is_machine(name)}, dict[str, list[int]]()
    ordinals = {day: date.fromisoformat(day).toordinal() for day in set(days) if day and day <= today}
    for row, (name, day, dial) in enumerate(zip(names, days, hours, strict=True)):
        if name in keys and day in ordinals and dial is not None:
            rows.setdefault(keys[name], []).append(row)
    guessed, found = dict(units), {}
    for key, own in rows.items():
        listed = known.spellings.get(key)
        unit = (listed and listed.unit) or guessed.get(key, "hour")
        readings = [meter.Reading(ordinals[days[row]], hours[row], restarts[row]) for row in own]
        undated = bool(table["undated"][max(reversed(own), key=lambda row: days[row])])
        read = meter.meter(readings, *_MOST_A_DAY[unit])
        found[key] = Dial(listed.code if listed else names[own[0]], unit, read, tuple(own), undated)
    return found
