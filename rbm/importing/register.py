"""The worksheets that were read, joined to each other and to the open study: one scale, and a code for each mode."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any

from rbm.importing import scales
from rbm.importing.account import Account
from rbm.importing.cells import Part
from rbm.importing.formats.sheet import Sheet
from rbm.importing.layout import ANSWERS, NAMED, RESPONSES, Layout, Options, few
from rbm.importing.worksheet import Worksheet
from rbm.study import last_upload
from rbm.study.declare import ID
from rbm.study.model import Study
from rbm.study.problems import Problem, errors
from rbm.study.table import Table
from rbm.topics.review.following import acceptances
from rbm.topics.risk.edits import merging, rescaling, revision
from rbm.topics.risk.edits.matching import match
from rbm.topics.risk.lookups.modes import rating_scale
from rbm.topics.risk.tables.modes import FULL_SCALE, MODES


@dataclass(frozen=True)
class Changes:
    """What the worksheets do to the open study. `before` is that study, on the scale that it will have."""

    before: Study
    revision: revision.Revision
    merged: dict[str, merging.Merged] = field(default_factory=dict)


class Register:
    """Add each worksheet as it is read, and then settle. `base` is then the open study with its register revised."""

    def __init__(self, base: Study, options: Options) -> None:
        self.base, self.options = base, options
        self.typed = last_upload.typed_modes(base, options.take_file)
        self.sheets: list[Worksheet] = []
        self.problems: list[Problem] = []
        self.changes: Changes | None = None
        self.merged: dict[str, merging.Merged] = {}  # The tables that were joined to the study's.
        self.settings: dict[str, Any] = {}  # The scale and its limits, where the worksheets have a say in them.
        self._stretches: dict[str, tuple[int, int]] = {}  # By file, the scale that it was on and is on.
        self._apart: dict[Sheet, dict[str, str]] = {}
        self._final: dict[str, str] = {}
        self._made: set[str] = set()

    def add(self, sheet: Worksheet) -> None:
        """Codes that an earlier sheet has are told apart. The same table given twice is left to be refused."""
        layout, modes = sheet.layout, sheet.parts[0].table
        earlier = [other.parts[0].table for other in self.sheets]
        names = revision.told_apart(filter(None, modes["code"]), {code for table in earlier for code in table["code"]})
        if layout.reason == NAMED and modes in earlier:
            names = {}
        elif modes.has("equipment") and (first := next((s for s in self.sheets if _repeats(sheet, s)), None)):
            self.problems.append(layout.sheet.problem("modes_repeated", warning=True, first=first.layout.sheet.key))
        if names:
            sheet.parts = [_recoded(part, names) for part in sheet.parts]
            self.problems.append(layout.sheet.problem("codes_told_apart", warning=True, codes=few(names.values(), 5)))
        self._apart[layout.sheet] = names
        self._made |= {names.get(code, code) for code in sheet.made}
        self.sheets.append(sheet)

    def names_for(self, sheet: Sheet) -> dict[str, str]:
        """What became of the codes that a sheet uses: they are those of the worksheet nearest to it."""
        folder = PurePath(sheet.file).parent
        nearest = max(
            self._apart,
            key=lambda one: (one is sheet, one.file == sheet.file, PurePath(one.file).parent == folder),
            default=sheet,
        )
        final = {code: name for code, name in self._final.items() if nearest is sheet or code not in self._made}
        return final | {code: final.get(name, name) for code, name in self._apart.get(nearest, {}).items()}

    def in_line(self, part: Part, sheet: Sheet) -> Part:
        """Another table of the same upload, with the codes and the scale that the worksheets came to have."""
        if part.name == "consequences" and (stretch := self._stretches.get(sheet.file)):
            part = replace(part, table=rescaling.stretched(part.name, part.table, *stretch))
        return _recoded(part, self.names_for(sheet))

    def codes_given(self) -> list[str]:
        """The codes that the worksheets gave and that were changed since, which other sheets may still use."""
        changed = [code for code, name in self._final.items() if code != name and code not in self._made]
        return [*changed, *(code for names in self._apart.values() for code in names)]

    def settle(
        self, layouts: Sequence[Layout], settings: Mapping[str, Any], harms: Table
    ) -> list[tuple[Part, Account]]:
        """The worksheets' parts, on one scale and with their final codes.

        `settings` and `harms`, a table of consequences, are those that came with them.
        """
        planned = self._plan([sheet.parts[0].table for sheet in self.sheets])
        tables = [sheet.parts[0].table for sheet in self.sheets]
        brought = Study({"modes": tables[0]} if tables else {}, settings)
        stated = rating_scale(brought) if "rating_scale" in settings or rating_scale(brought) < FULL_SCALE else None
        if self.options.rating_scale or not stated or self.base.tables or len(tables) > 1:  # Else it is a whole study.
            chosen = min(self.options.rating_scale, FULL_SCALE) if self.options.rating_scale else stated
            tables = self._on_one_scale(layouts, chosen, harms, planned)
        if stated and stated < self.settings.get("rating_scale", stated):
            moved = rescaling.limits_on(brought, self.settings["rating_scale"])
            self.settings |= {key: limit for key, limit in moved.items() if key in settings}
        if planned:
            incoming = replace(planned.incoming, modes=_joined(tables))
            self._revise(replace(planned, old=self.base.table("modes"), incoming=incoming))
        return [
            (_recoded(part, self._final), sheet.layout)
            for sheet, table in zip(self.sheets, tables, strict=True)
            for part in (replace(sheet.parts[0], table=table), *sheet.parts[1:])
        ]

    def _plan(self, tables: Sequence[Table]) -> revision.Revision | None:
        """None where there is nothing to revise, or the worksheets will be refused anyway."""
        if not self.base.tables or not any(tables) or any(errors(sheet.parts[0].unread) for sheet in self.sheets):
            return None
        modes = _joined(tables)
        if len(set(modes["code"]) - {None}) < len(modes):
            return None
        carried = [names for table in tables for names in [tuple(filter(table.has, MODES.shown(table)))] * len(table)]
        incoming = revision.Incoming(modes, carried, self._made, self.typed)
        return revision.plan(self.base.table("modes"), incoming, self.options.way, self.options.same_modes)

    def _revise(self, planned: revision.Revision) -> None:
        names = revision.new_names(self.base, planned)
        self.changes = Changes(self.base, planned, self.merged)
        self._final = dict(zip(planned.incoming.modes["code"], planned.codes, strict=True))
        accepted = acceptances(self.base, "modes", names)
        self.base = revision.apply(self.base, planned, names).replace({"accepted_findings": accepted})

    def _on_one_scale(
        self, layouts: Sequence[Layout], chosen: int | None, harms: Table, planned: revision.Revision | None
    ) -> list[Table]:
        """Each sheet's modes on the longest scale that is in use. The open study moves to it too."""
        tables, own = [sheet.parts[0].table for sheet in self.sheets], rating_scale(self.base)
        found = [scales.of_sheet(sheet, self.sheets, layouts, chosen) for sheet in self.sheets]
        found = [self._as_before(index, scale, planned) for index, scale in enumerate(found)]
        tops = [scale.top for scale in found if scale]
        staying = _ranks_stay(self.base, planned)
        if not tops and not staying:
            return tables
        # Answers are ranked to 10, and count wherever a rank is not typed.
        answered = any(layout.shape in (ANSWERS, RESPONSES) for layout in layouts) and any(
            None in table["frequency"] + table["severity"] for table in (*tables, self.base.table("modes"))
        )
        top = max([*tops, *[own] * staying])
        top = FULL_SCALE if answered or (tops and rescaling.highest("consequences", harms) > top) else top
        for sheet, scale in zip(self.sheets, found, strict=True):
            self._note(sheet.layout.sheet, scale, top)
            self._stretches[sheet.layout.sheet.file] = (scale.top if scale else top, top)
        if staying and own < top:
            self.problems.append(Problem("study_stretched", details={"top": own, "to": top}, warning=True))
        if tops or own < top:
            self.base, self.settings = rescaling.on_scale(self.base, top), {"rating_scale": top}
        return [rescaling.stretched("modes", t, s.top, top) if s else t for t, s in zip(tables, found, strict=True)]

    def _as_before(
        self, index: int, scale: scales.Scale | None, planned: revision.Revision | None
    ) -> scales.Scale | None:
        """A sheet that does not state its scale, is on the study's if it repeats its ranks, or fits a short one."""
        own, table = rating_scale(self.base), self.sheets[index].parts[0].table
        if not (scale and planned) or scale.said or rescaling.highest("modes", table) > own:
            return scale
        if scale.note == "scale_guessed" and own < FULL_SCALE:
            return scales.Scale(own)
        start = sum(len(sheet.parts[0].table) for sheet in self.sheets[:index])
        pairs = [(row - start, before) for row, before in planned.pairs.items() if 0 <= row - start < len(table)]
        same = scales.repeats_ranks(planned.old, table, pairs, min(scale.top, scales.SHORT_SCALE), FULL_SCALE)
        return scales.Scale(own) if same and scale.top != own else scale

    def _note(self, sheet: Sheet, scale: scales.Scale | None, top: int) -> None:
        """What is assumed of the scale is said once, unless a sheet's ratings are changed by it."""
        if scale and scale.note == "scale_exceeded":
            self.problems.append(sheet.problem(scale.note, warning=True, said=scale.said, top=scale.top))
        if scale and scale.top < top:
            key = "scale_guessed_stretched" if scale.note == "scale_guessed" else "scale_stretched"
            self.problems.append(sheet.problem(key, warning=True, top=scale.top, to=top))
        elif scale and scale.note and all(problem.key != scale.note for problem in self.problems):
            self.problems.append(sheet.problem(scale.note, warning=True, top=scale.top))

    def merge(self, parts: Mapping[str, Part]) -> dict[str, Table]:
        """The study's tables for these parts. Tasks join the study's; with a worksheet, so does all about modes."""
        tables = {name: part.table for name, part in parts.items()}
        if self.changes:
            planned = self.changes.revision
            if planned.way == revision.APART:  # A copy of the study has its ids too.
                tables = {n: t.with_columns({ID: [None] * len(t)}) if ID in t.names else t for n, t in tables.items()}
            modes = {planned.codes[row]: planned.old.rows[before] for row, before in planned.pairs.items()}
            self.merged.update(merging.merge(self.base, tables, modes))
            del tables["modes"]
        elif "actions" in tables and self.base.has("actions") and not self.options.replace_plan:
            self.merged.update(merging.merge(self.base, {"actions": tables["actions"]}, {}))
        return tables | {name: merged.table for name, merged in self.merged.items()}

    def source_rows(self) -> dict[str, Mapping[int, int]]:
        """For each table that was joined to the study's, the part's row of each row that came from it."""
        sources: dict[str, Mapping[int, int]] = {name: merged.sources for name, merged in self.merged.items()}
        if not self.changes:
            return sources
        modes = {place: row for place, (_, row) in enumerate(self.changes.revision.order) if row is not None}
        return {"modes": modes, **sources}


def _recoded(part: Part, names: Mapping[str, str]) -> Part:
    return replace(part, table=revision.recoded(part.name, part.table, names))


def _joined(tables: Sequence[Table]) -> Table:
    return tables[0] if len(tables) == 1 else Table.from_rows(row for table in tables for row in table.rows)


def _repeats(sheet: Worksheet, other: Worksheet) -> bool:
    """Whether most of a sheet's modes are another's, on the same equipment."""
    ours, theirs = sheet.parts[0].table, other.parts[0].table
    shared = set(ours["equipment"]) & set(theirs["equipment"]) - {None}
    apart = sheet.layout.sheet.file != other.layout.sheet.file
    return apart and bool(shared) and len(match(theirs, ours).sure) > len(ours) / 2


def _ranks_stay(study: Study, planned: revision.Revision | None) -> bool:
    """Whether any rank of the open study will still count."""
    modes, columns = study.table("modes"), rescaling.rank_columns("modes")
    if planned is None:
        return bool(rescaling.highest("modes", modes))
    staying = [(row, ()) for row in planned.kept] + [(b, planned.incoming.carried[r]) for r, b in planned.pairs.items()]
    typed = any(modes[name][row] for row, carried in staying for name in columns if name not in carried)
    others = (
        study.has("probability")
        or study.has("severity")
        or rescaling.highest("consequences", study.table("consequences"))
    )
    return typed or bool(staying and others)
