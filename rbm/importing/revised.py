"""Which of the study's rows an upload brought, for `last_upload` to keep what was typed since."""

from collections.abc import Mapping, Sequence

from rbm.importing.account import Account
from rbm.importing.cells import Part
from rbm.importing.layout import NAMED, Options
from rbm.importing.own import OwnSheet
from rbm.importing.register import Register
from rbm.study import last_upload
from rbm.study.declare import ID
from rbm.study.last_upload import Conflict
from rbm.study.model import Study
from rbm.study.text import tag
from rbm.topics.risk.edits import rescaling
from rbm.topics.risk.lookups.modes import rating_scale

_FILLS = {"modes": ("modes", "actions"), "plan": ("actions",), "actions": ("actions",), "machines": ("machines",)}


def followed(layouts: Sequence[Account], options: Options) -> set[str]:
    """The tables that come from the user's own files. Our workbook already holds what was typed."""
    ours = {name for x in layouts if isinstance(x, OwnSheet) for name in _FILLS.get(x.shape, ())}
    theirs = {name for x in layouts if options.previewed or x.reason != NAMED for name in _FILLS.get(x.shape, ())}
    return theirs - ours - ({"actions"} if options.replace_plan else set())


def replayed(
    study: Study, opened: Study, names: set[str], parts: Mapping[str, Part], register: Register
) -> tuple[Study, list[Conflict]]:
    brought, sources = {name: last_upload.Rows() for name in names}, register.source_rows()
    for name, part in (
        (name, parts[name]) for name in names & set(parts) if len(parts[name].table) <= last_upload.MOST_ROWS
    ):
        ids, columns = study.table(name)[ID], part.table.filled_names
        places = sources.get(name) or {row: row for row in range(len(part.table))}
        if name == "machines":  # Their part holds the study's too, and a meter's reading moves on.
            listed = {row: x for row, (x, at) in enumerate(part.origins) if x.shape == name and at > x.header.bottom}
            rows = {tag(machine): place for place, machine in enumerate(study.table(name)["machine"])}
            places = {rows[tag(part.table["machine"][row])]: row for row in listed}
            columns = tuple({role for x in set(listed.values()) for role in x.roles.values()} - {"hours"})
        brought[name] = {ids[place]: {c: part.table[c][row] for c in sorted(columns)} for place, row in places.items()}
    typed, before = (
        rescaling.on_scale(one, rating_scale(study)) for one in (opened, last_upload.rewound(opened, names))
    )
    study, conflicts = last_upload.replayed(study, typed, before, brought, register.options.take_file)
    if changes := register.changes:
        last, old = last_upload.kept(opened, "modes"), changes.revision.old.rows
        asked = (
            *changes.revision.spared,
            *(r for r in changes.revision.gone if register.options.take_file.get(old[r][ID])),
        )
        conflicts += [
            Conflict("modes", old[row][ID], old[row], "gone") for row in sorted(asked) if old[row][ID] in last
        ]
    return study, conflicts
