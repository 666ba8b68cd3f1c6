"""Checks of the list of machines."""

from collections.abc import Iterator

from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.study.text import nearest, tag
from rbm.topics.fleet.lookups import family_key, fleet, is_machine

_NAMED = 20
_WITH_A_FAMILY = ("modes", "actions", "options")


def _machines(study: Study) -> Iterator[Problem]:
    seen: dict[str, str] = {}
    for place, row in enumerate(study.table("machines").rows):
        start, end, code = row["in_service_from"], row["in_service_to"], row["machine"]
        if start and end and end <= start:
            yield Problem("ends_before_start", "machines", place, "in_service_to", end)
        if not is_machine(code):
            yield Problem("no_machine", "machines", place, "machine", code, warning=True)
        elif (first := seen.setdefault(tag(code), code)) != code:
            yield Problem("machine_twice", "machines", place, "machine", code, {"first": first}, warning=True)


def _families(study: Study) -> Iterator[Problem]:
    known = fleet(study)
    names = {family_key(name): name for name in study.table("machines")["family"] if name}
    for table in _WITH_A_FAMILY if known.machines else ():
        said = {family: row for row, family in reversed([*enumerate(study.table(table)["family"])]) if family}
        for family in (family for family in said if not known.named(family, None)):
            near = nearest(family, names.values())
            key = "unknown_family_near" if near else "unknown_family"
            yield Problem(key, table, said[family], "family", family, {"nearest": near}, warning=True)


def _readings(study: Study) -> Iterator[Problem]:
    known, names = fleet(study), study.table("readings")["machine"]
    unlisted = [name for name in dict.fromkeys(names) if known.machines and not known.one(name)][:_NAMED]
    for name in unlisted:
        near = nearest(name, (machine.code for machine in known.machines))
        key = "unlisted_machine_near" if near else "unlisted_machine"
        yield Problem(key, "readings", names.index(name), "machine", name, {"nearest": near}, warning=True)


CHECKS = (_machines, _families, _readings)
