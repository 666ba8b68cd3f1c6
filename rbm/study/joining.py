"""Two people's edits of one study, joined. Nothing is dropped: what cannot stand becomes a question or a draft."""

from collections.abc import Collection

from rbm.study import clashes, held
from rbm.study.checks import check
from rbm.study.declare import ID, TableSpec
from rbm.study.draft import Draft
from rbm.study.joint_names import Sides, agreed, names_of, told_apart, without
from rbm.study.joint_rows import Clash, joint
from rbm.study.model import Study
from rbm.study.problems import errors
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.table import Cells, Table

_Asked = list[tuple[str, Clash]]


def joined(base: Study, mine: Study, theirs: Study) -> Study:
    """`mine` and `theirs` both come from `base`. Where they disagree, theirs stands and mine is kept as a question."""
    study, asked, drafts = _joined(Sides(base, mine, theirs))
    for name, changes in drafts.items():
        study = held.with_held(study, name, tuple(dict.fromkeys((*held.of(study, name), *changes))))
    return clashes.with_questions(study, asked)


def taken_back(before: Study, after: Study, now: Study) -> Study:
    """`now` without the edit that led from `before` to `after`, but for what anyone has changed or built on since."""
    return _joined(Sides(after, before, now))[0]


def _joined(sides: Sides) -> tuple[Study, _Asked, dict[str, tuple[str, ...]]]:
    if sides.base in (sides.mine, sides.theirs) or sides.mine == sides.theirs:
        return sides.theirs if sides.mine == sides.base else sides.mine, [], {}
    doubted: list[tuple[TableSpec, str, Cells | None]] = []
    for spec in (spec for spec in TABLES.values() if spec.known_by):
        sides = told_apart(sides, spec)
        if not spec.key:
            continue
        sides, needed, renamed = agreed(sides, spec)
        doubted += [(spec, own, None) for own in sorted(needed)]
        doubted += [(spec, own, {spec.key[0]: name}) for own, name in renamed.items()]
        if needed:
            base, *others = sides
            lacking = [without(base, spec, needed - names_of(side, spec).keys()) for side in others]
            sides = Sides(
                base, *(_cell_by_cell(Sides(less, base, side))[0] for less, side in zip(lacking, others, strict=True))
            )
    study, asked = _cell_by_cell(sides)
    for spec, own, other in doubted:
        asked += [(spec.name, Clash(row, other)) for row in study.table(spec.name).rows if row[ID] == own]
    return _sound(study, asked, sides)


def _cell_by_cell(sides: Sides) -> tuple[Study, _Asked]:
    tables, settings, asked = dict[str, Table](), dict[str, object](), _Asked()
    for name, spec in TABLES.items():
        was, my, their = (side.table(name) for side in sides)
        if my not in (was, their):
            found = None if their == was else joint(spec, was, my, their)
            tables[name] = found.table if found else my
            asked += [(name, clash) for clash in (found.clashes if found and not spec.working else ())]
    for key in SETTINGS:
        old, own, other = (side.setting(key) for side in sides)
        if own not in (old, other) and other == old:
            settings[key] = own
        elif own not in (old, other):
            asked.append((clashes.SETTING, Clash({key: other}, {key: own})))
    study = sides.theirs.replace(tables, settings)
    for name, table in study.tables.items():  # One may have added or deleted an expert, and the other begun a survey.
        if (extra := TABLES[name].extra) and (target := extra.refers):
            known, *had = (one.table(target.table)[target.column] for one in (study, *sides))
            gone = {column for side in had for column in side if column not in (*known, *TABLES[name].by_name)}
            wanted = [column for column in dict.fromkeys((*table.names, *known)) if column not in gone]
            study = study.replace({name: Table({column: table.column_or_blank(column) for column in wanted})})
    return study, asked


def _sound(study: Study, asked: _Asked, sides: Sides) -> tuple[Study, _Asked, dict[str, tuple[str, ...]]]:
    """Edits that are each right may be wrong together, as weights that no longer add up. Mine then wait as drafts."""
    theirs, drafts = sides.theirs, dict[str, tuple[str, ...]]()
    while problems := errors(check(study)):
        changed = [name for name in TABLES if study.table(name) != theirs.table(name) and not TABLES[name].working]
        keys = [key for key in SETTINGS if study.setting(key) != theirs.setting(key)]
        if not (changed or keys):
            break
        named: Collection[str] = {problem.table or "" for problem in problems}.intersection(changed)
        for name in named or (() if keys else changed):
            found = joint(TABLES[name], theirs.table(name), study.table(name), theirs.table(name))
            now = Draft(TABLES[name], found.table, (), found.rows)
            drafts[name] = held.difference(
                now, Draft(now.spec, theirs.table(name).including(now.table.names), (), found.their_rows)
            )
            study = study.replace({name: theirs.table(name)})
        for key in () if named else keys:
            asked.append((clashes.SETTING, Clash({key: theirs.setting(key)}, {key: study.setting(key)})))
            study = study.replace(settings={key: theirs.setting(key)})
    return study, asked, drafts
