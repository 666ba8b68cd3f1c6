"""Before two people's edits are joined: one name for each row that others refer to, in all three studies.

A rename then shows as no change in the rows that followed it, and the other person's new rows follow it too.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import count
from typing import NamedTuple

from rbm.study import edits, ids
from rbm.study.declare import ID, TableSpec
from rbm.study.model import Study
from rbm.study.schema import TABLES

_NAMED = [spec for spec in TABLES.values() if spec.known_by and spec.key]


class Sides(NamedTuple):
    base: Study
    mine: Study
    theirs: Study


class Agreed(NamedTuple):
    """By id: the rows that one deleted and the other still `needed`, and my name for those that both `renamed`."""

    sides: Sides
    needed: set[str]
    renamed: dict[str, str]


def names_of(study: Study, spec: TableSpec) -> dict[str, str]:
    return dict(zip(study.table(spec.name)[ID], study.table(spec.name)[spec.key[0]], strict=True))


def without(study: Study, spec: TableSpec, gone: Collection[str]) -> Study:
    """The study without the rows that have those ids, and what hangs on them."""
    table = study.table(spec.name)
    kept = [row for row, own in enumerate(table[ID]) if own not in gone]
    return study if len(kept) == len(table) else edits.with_table(study, spec.name, table.take(kept))


def _about(study: Study, spec: TableSpec, names: Collection[str]) -> Iterator[tuple[str, object]]:
    """All that the study says of the rows with those names, in their own table and in those that hang on it."""
    own = (row for row in study.table(spec.name).rows if row[spec.key[0]] in names)
    yield from ((row[spec.key[0]], tuple(row.values())) for row in own)
    for other, column, target in edits.referring(spec.name):
        table = study.table(other.name)
        if column is other.extra:
            for name in (name for name in names if name in table.names):
                yield from (
                    (name, (other.name, *at)) for at in zip(table[other.key[0]], table[name], strict=True) if at[1]
                )
        elif not (target.loose or other.records):
            for row in table.rows:
                cell, said = row[column.name], frozenset(pair for pair in row.items() if pair[1] is not None)
                referred = [name for name in (cell if isinstance(cell, tuple) else (cell,)) if name in names]
                yield from ((name, (other.name, said)) for name in referred)
                if referred and other in _NAMED:
                    below = [fact for _, fact in _about(study, other, {row[other.key[0]]})]
                    yield from ((name, fact) for name in referred for fact in below)


def _touched(base: Study, side: Study, spec: TableSpec, rows: Collection[str]) -> set[str]:
    """Of those ids, the ones of which that side says something new."""
    if not rows:
        return set()
    by_name = {name: own for own, name in names_of(side, spec).items() if own in rows}
    for other in _NAMED:  # What only followed another row's new name is nothing new.
        base = edits.renamed(base, other.name, edits.new_names(base, side, other.name) if other is not spec else {})
    known = set(_about(base, spec, by_name))
    return {by_name[name] for name, fact in _about(side, spec, by_name) if (name, fact) not in known}


def told_apart(sides: Sides, spec: TableSpec) -> Sides:
    """Ids are made from a row's first words, so each person's next safety function may have got the same one."""
    was, mine, theirs = (side.table(spec.name) for side in sides)
    if was in (mine, theirs):
        return sides
    old, names = set(was[ID]), [name for group in spec.known_by for name in group]
    pairs = ((mine.rows[row], theirs.rows[other]) for row, other in ids.same(theirs, mine).items())
    twins = [a[ID] for a, b in pairs if a[ID] not in old and any(a[name] != b[name] for name in names)]
    new = {own: ids.fresh(spec) for own in twins}
    return sides._replace(mine=sides.mine.replace(ids.renumbered(sides.mine.tables, new))) if new else sides


def agreed(sides: Sides, spec: TableSpec) -> Agreed:
    """Two new experts or machines of one name are one. Two new modes with one code are two, and mine gets an ending."""
    was, my, their = (names_of(side, spec) for side in sides)
    if was == my == their:
        return Agreed(sides, set(), {})
    needed = _touched(sides.base, sides.theirs, spec, (was.keys() & their) - my.keys())
    needed |= _touched(sides.base, sides.mine, spec, (was.keys() & my) - their.keys())
    gone = was.keys() - (my.keys() & their) - needed
    base, mine, theirs = (without(side, spec, gone) for side in sides)
    if spec.known_by == (spec.key,):
        added = {name: own for own, name in their.items() if own not in was and own not in my}
        same = {own: added[name] for own, name in my.items() if own not in was and own not in their and name in added}
        mine = mine.replace(ids.renumbered(mine.tables, same)) if same else mine
    was, my, their = (names_of(side, spec) for side in (base, mine, theirs))
    final = {own: my.get(own, name) if name == was.get(own) else name for own, name in their.items()}
    final |= {own: name for own, name in my.items() if own not in final}
    uses = Counter(final.values())
    for own in sorted(final, key=lambda own: (final[own] == was.get(own), final[own] == their.get(own))):
        if uses[name := final[own]] > 1:
            final[own] = next(other for n in count(2) if (other := f"{name}-{n}") not in uses)
            uses.update({name: -1, final[own]: 1})
    alike = (
        edits.renamed(side, spec.name, {name: final[own] for own, name in names.items() if name != final[own]})
        for side, names in ((base, was), (mine, my), (theirs, their))
    )
    both = {own: my[own] for own in was.keys() & my & their.keys() if len({was[own], my[own], their[own]}) == 3}
    return Agreed(Sides(*alike), needed, both)
