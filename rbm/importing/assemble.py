"""Sheets whose layouts are known, put together as one study with every problem placed in its file."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from rbm.importing import (
    answers,
    declared,
    matrices,
    own,
    register_sheet,
    responses,
    returned,
    revised,
    shapes,
    unseen,
    workbooks,
    worksheet,
    worksheet_checks,
)
from rbm.importing.account import Account
from rbm.importing.cells import Notations, Part
from rbm.importing.formats.sheet import Sheet
from rbm.importing.layout import ANSWERS, NAMED, RESPONSES, Options
from rbm.importing.orders import joining
from rbm.importing.register import Register
from rbm.importing.survey_tables import Batch, Gathered, meanings_in
from rbm.importing.survey_words import Codes
from rbm.present.language import Language
from rbm.study import edits, last_upload
from rbm.study.checks import check
from rbm.study.declare import ID, TASK_IDS
from rbm.study.model import Study
from rbm.study.notation import Notation
from rbm.study.problems import Problem, errors
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.table import Table
from rbm.study.text import fold
from rbm.topics.actions.edits import with_last_done_kept
from rbm.topics.assets.tables.models import MODELS
from rbm.topics.costs.lookups import with_owned_kept
from rbm.topics.fleet.following import settle as with_dials_read
from rbm.topics.machines.analysis.news import with_news
from rbm.topics.review.following import acceptances
from rbm.topics.risk.edits import rescaling
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

_ADDED_UP = ("modes", "actions", "hazop", "strategy")  # Several sheets may each bring rows of these.
_ROW_BY_ROW = (
    "actions",
    "hazop",
    "history",
    "machines",
    "readings",
    *(model.table for model in MODELS.values()),
)  # No row sways another.
_DISCOUNTED = ("options", "measures")
_MONEY = {
    "options": ("investment",),
    "costs": ("amount",),
    "measures": ("cost", "loss"),
    "consequences": ("loss",),
    "actions": ("cost",),
}


class Assembly:
    """Give it the tables, then the surveys, which need the register and the experts; then finish."""

    def __init__(self, base: Study, options: Options, overrides: Mapping[str, Any], sheets: Sequence[Sheet]) -> None:
        self.sheets = sheets
        self.base, self.opened, self.options = base, base, options  # Worksheets revise `base`, but not `opened`.
        self.overrides, self.refused = edits.parse_settings(overrides, Notation(options.decimal, options.day_first))
        self.register = Register(base, options)
        self.parts: dict[str, Part] = {}
        self.surveys: dict[str, Gathered] = {}
        self.settings: dict[str, Any] = {}
        self.setting_places: dict[str, Problem] = {}
        self.implied_modes: dict[str, dict[str, Any]] = {}
        self.problems: list[Problem] = []
        self.followed: set[str] = set()
        self.conflicts: list[last_upload.Conflict] = []
        self.renamed: dict[tuple[str, str], Mapping[str, str]] = {}  # By file and table.

    def table(self, name: str) -> Table:
        return self.parts[name].table if name in self.parts else self.base.table(name)

    def known(self, table: str, column: str) -> list[str]:
        return [value for value in self.table(table)[column] if value is not None]

    def codes(self) -> Codes:
        """The codes that answers may be given under."""
        revised = self.base.table("modes")["code"] if self.register.changes else ()
        return Codes(list(dict.fromkeys([*self.known("modes", "code"), *revised, *self.register.codes_given()])))

    def add_tables(self, layouts: Sequence[Account], progress: Callable[[float, str], object] | None = None) -> None:
        self.followed = revised.followed(layouts, self.options)
        self.base = self.register.base = last_upload.rewound(self.base, self.followed)
        horizon = self.overrides.get("horizon") or self.base.setting("horizon")
        notations, taken = Notations(layouts, self.options, horizon), set[str]()
        notations.progress, notations.modes = progress or notations.progress, self.base.table("modes")["code"]
        others: list[tuple[Part, Account]] = []
        worksheets = []
        for layout in sorted(layouts, key=lambda layout: layout.shape != "settings"):
            if layout.shape == "settings":
                values, places = declared.read_settings(layout, notations)
                self.settings |= {key: value for key, value in values.items() if value is not None}
                self.setting_places |= places
                notations.horizon = self.overrides.get("horizon") or self.settings.get("horizon") or horizon
            elif layout.shape == "modes" and len(layout.rows) > TABLES["modes"].most_rows:
                layout.problems.append(
                    layout.sheet.problem("too_many_rows", count=len(layout.rows), most=TABLES["modes"].most_rows)
                )
            elif isinstance(layout, own.OwnSheet) and layout.shape in TABLES:
                for part in own.read(layout, notations, self.sheets):
                    if part.name == "modes":
                        taken |= set(part.table["code"])
                        worksheets.append(worksheet.Worksheet(layout, layout.rows, [part], set()))
                    else:
                        others.append((part.without_bad_cells() if self.options.skip_bad_cells else part, layout))
            elif layout.shape == "modes":
                reader = register_sheet if layout.reason == NAMED else worksheet
                worksheets.append(reader.read(layout, self.options, notations, taken))
            elif read := shapes.reader_of(layout):
                others += [(self._without_bad_cells(part, layout), layout) for part in read(layout, notations)]
        self._follow_renames([*others, *((sheet.parts[0], sheet.layout) for sheet in worksheets)])
        for sheet in worksheets if self.options.skip_bad_cells else ():
            sheet.parts[0].leave_out_bad_cells()
        for sheet in workbooks.joined(worksheets):
            self.register.add(sheet)
        harms = next(
            (part.table for part, _ in others if part.name == "consequences"), TABLES["consequences"].default_table
        )
        parts = self.register.settle(layouts, self.settings | self.overrides, harms)
        parts += [(self.register.in_line(part, layout.sheet), layout) for part, layout in others]
        self.base = self.register.base
        if titles := [sheet.title for sheet in worksheets if sheet.title]:
            self.settings = {"title": self.base.setting("title") or titles[0], **self.settings}
        for part, layout in parts:
            layout.gave.setdefault(part.name, part.table)
        logs = joining.gathered([part for part, _ in parts], self.base)
        for part, layout in sorted(parts, key=lambda pair: layouts.index(pair[1])):
            if part.name not in logs:
                self._add(part, layout)
        self.parts |= logs
        for name, part in self.parts.items():
            self.settings = {**part.settings, **self.settings}
            self.parts[name] = matrices.combined(part) if name in matrices.NAMES else part

    def _follow_renames(self, parts: Sequence[tuple[Part, Account]]) -> None:
        """A row that was renamed on its own sheet of our workbook is renamed on the others too."""
        for part, layout in parts:
            layout.problems.extend(map(part.placed, unseen.swaps(TABLES[part.name], part.table, layout.sheet)))
            if names := unseen.renames(TABLES[part.name], part.table, layout.sheet):
                self.renamed[layout.sheet.file, part.name] = names
                for other in (other for other, its in parts if its.sheet.file == layout.sheet.file):
                    other.table = edits.with_names(other.name, other.table, part.name, names)

    def _without_bad_cells(self, part: Part, layout: Account) -> Part:
        """Money and judgements that lack a cell give another answer, not a smaller one. So there the user decides."""
        harmless = part.name in _ROW_BY_ROW and (layout.reason != NAMED or part.name in _ADDED_UP)
        return part.without_bad_cells() if harmless or self.options.skip_bad_cells else part

    def _add(self, part: Part, layout: Account) -> None:
        if not part.table:
            return
        if (earlier := self.parts.get(part.name)) is None:
            self.parts[part.name] = part
            return
        if layout.matrices:  # People keep a sheet for each criterion.
            self.parts[part.name] = earlier.joined(part)
            return
        adds = part.name in _ADDED_UP and not (_is_table(layout) and earlier.table == part.table)
        first = earlier.origins[0][0].sheet.key
        if part.name == "consequences" and "modes" in (layout.shape, earlier.origins[0][0].shape):
            self.parts[part.name] = worksheet_checks.losses_joined(earlier, part)
            return
        if part.name == layout.shape or layout.shape != "modes":
            layout.problems.append(
                layout.sheet.problem(
                    "rows_added" if adds else "given_twice", warning=adds, table=TABLES[part.name].label, first=first
                )
            )
        if adds:
            self.parts[part.name] = earlier.joined(part)

    def add_surveys(self, layouts: Sequence[Account]) -> None:
        codes, notations = self.codes(), Notations(layouts, self.options)
        names = {fold(name): name for name in self.known("experts", "expert")}
        exact = set(self.known("experts", "expert"))
        with_ids = (part for part in self.parts.values() if part.name in ("modes", "experts") and part.table.has(ID))
        keyed = self.base if self.register.changes else self.base.replace({part.name: part.table for part in with_ids})
        for layout in layouts:
            if (
                layout.shape == ANSWERS
                and len(layout.rows) > TABLES["modes"].most_rows
                and layout.column_of("expert") is None
            ):
                layout.problems.append(
                    layout.sheet.problem("too_many_rows", count=len(layout.rows), most=TABLES["modes"].most_rows)
                )
                continue
            if layout.shape == ANSWERS:
                found, implied = [*answers.batches(layout, codes, keyed)], answers.described(layout)
            else:
                alone = sum(other.shape == RESPONSES for other in layouts) == 1
                found = [*responses.batches(layout, notations, alone, self.table("modes"))]
                implied = responses.described(layout, codes)
            surveys = dict.fromkeys(batch.survey for batch in found)
            meanings = {name: meanings_in([batch for batch in found if batch.survey == name]) for name in surveys}
            if any(problem.key == "no_code_in_question" for problem in layout.problems):
                continue
            for row in () if codes.known else implied:
                self.implied_modes[row.get("code", "")] = {
                    **row,
                    **{k: v for k, v in self.implied_modes.get(row.get("code", ""), {}).items() if v},
                }
            renamed = {} if returned.codes_today(layout, keyed) else self.register.names_for(layout.sheet)
            modes, experts = (self.renamed.get((layout.sheet.file, name), {}) for name in ("modes", "experts"))
            renamed = {**renamed, **{old: renamed.get(new, new) for old, new in modes.items()}}
            for batch in found:
                batch.codes = [renamed.get(code, code) for code in batch.codes] if renamed else batch.codes
                batch.expert = experts.get(batch.expert, batch.expert)
                batch.expert = (
                    batch.expert
                    if batch.expert in exact
                    else names.setdefault(fold(batch.expert) or batch.expert, batch.expert)
                )
                if len(names) > TABLES["experts"].most_rows:
                    layout.problems.append(
                        layout.sheet.problem("too_many_experts", *batch.expert_at, most=TABLES["experts"].most_rows)
                    )
                    break
                self.surveys.setdefault(batch.survey, Gathered()).add(
                    batch, meanings[batch.survey], self.options.skip_bad_cells
                )

    def finish(self) -> Study:
        """The study, sound or not. Its problems are then in `problems`."""
        study, unread = self.base, [problem for part in self.parts.values() for problem in part.unread]
        tables = with_last_done_kept(self.base, self.register.merge(self.parts))
        if "options" in tables and not isinstance(self.parts["options"].origins[0][0], own.OwnSheet):
            tables["options"] = with_owned_kept(self.base, tables["options"])
        for name in (name for name in TABLES if name in tables and self.base.has(name) and not errors(unread)):
            if name in ("modes", "experts"):  # What the open study says of those that are gone goes with them.
                study = edits.with_table(study, name, tables[name])
            elif names := edits.new_names(study, study.replace({name: tables[name]}), name):
                study = edits.renamed(study, name, names)
        study = self._with_surveys(study.replace(tables))
        study = study.replace(settings=self.settings | self.overrides | self.register.settings)
        study = with_dials_read(study)
        self.setting_places |= {key: Problem("required", file="--set") for key in self.overrides}
        self.problems += [*self.register.problems, *(replace(problem, file="--set") for problem in self.refused)]
        known = {_gist(problem) for problem in check(self.opened) if problem.warning} if self.opened.tables else set()
        self.problems += [p for p in self._checked(study, unread, known) if p.file or _gist(p) not in known]
        if not errors(self.problems):
            if self.followed:
                study, self.conflicts = revised.replayed(study, self.opened, self.followed, self.parts, self.register)
                self.problems += errors(check(study)) if self.opened.tables else []
            study = unseen.with_records_tied(study, {name: part.table for name, part in self.parts.items()})
            study = with_news(self.opened, study) if self.opened.tables and "work_orders" in tables else study
            if (part := self.parts.get("done_tasks")) and (loose := study.table("done_tasks")[TASK_IDS]).count(None):
                said = Problem(
                    "of_no_task",
                    part.name,
                    loose.index(None),
                    "task",
                    details={"count": loose.count(None)},
                    warning=True,
                )
                self.problems.append(part.placed(said))
            study = self._with_acceptances_followed(study)
            sound = (sheet for sheet in self.register.sheets if not errors(sheet.layout.problems))
            self.problems += [problem for sheet in sound for problem in worksheet_checks.lacking(sheet, study)]
            self.problems += self._assumed_rate(study, self.settings | self.overrides)
            self.problems += self._assumed_currency(study)
            for sheet in self.register.sheets:  # Its RPN knows nothing of other sheets, or of the open study.
                alone = Study({"modes": sheet.parts[0].table})
                ranked = study if not self.register.changes and alone.table("modes") == study.table("modes") else alone
                self.problems += worksheet_checks.rpn_problems(sheet, ranked, self.options)
        return study

    def _with_acceptances_followed(self, study: Study) -> Study:
        for (_, name), names in self.renamed.items() if "accepted_findings" in self.parts else ():
            before = edits.renamed(study, name, {new: old for old, new in names.items()})
            study = study.replace({"accepted_findings": acceptances(before, name, names)})
        return study

    def _checked(self, study: Study, unread: list[Problem], known: set[str]) -> Iterator[Problem]:
        """The study's problems, each placed in its file. What gone modes leave is told with the changes."""
        sources = self.register.source_rows()
        places = {name: {row: place for place, row in rows.items()} for name, rows in sources.items()}
        moved = [replace(p, row=places[p.table].get(p.row or 0)) if p.table in places else p for p in unread]
        yield from map(self._placed, unread)
        for problem in check(study, moved, Language().today)[len(moved) :]:
            if problem.key == "kept_reference" and sources and problem.table not in self.parts:
                continue
            if problem.table in joining.JOINED and _gist(problem) in known:
                continue
            if problem.table not in sources or problem.row is None:
                yield self._placed(problem)
            elif problem.row in sources[problem.table]:
                yield self._placed(replace(problem, row=sources[problem.table][problem.row]))
            elif problem.key != "kept_reference":
                yield problem

    def _assumed_rate(self, study: Study, given: Mapping[str, Any]) -> list[Problem]:
        """A study does not know whether its default rate was chosen, so this is said as its costs are first read."""
        if "discount_rate" in {*given, *self.base.settings} or any(map(self.base.has, _DISCOUNTED)):
            return []
        parts = [self.parts[name] for name in _DISCOUNTED if name in self.parts]
        rate = SETTINGS["discount_rate"].kind.text(study.setting("discount_rate"), "en")
        return [part.origins[0][0].sheet.problem("rate_assumed", warning=True, rate=rate) for part in parts[:1]]

    def _assumed_currency(self, study: Study) -> list[Problem]:
        """A "$" names no currency, so money that comes in a sheet of the user's own, or joins a study, is told."""
        parts = (part for name, part in self.parts.items() if any(map(part.table.has, _MONEY.get(name, ()))))
        layouts = [part.origins[0][0] for part in parts if "currency" not in self.settings | self.overrides]
        told = [layout for layout in layouts if self.opened.tables or not _is_table(layout)]
        return [x.sheet.problem("currency_assumed", warning=True, currency=study.setting("currency")) for x in told[:1]]

    def _with_surveys(self, study: Study) -> Study:
        batches = [batch for survey in self.surveys.values() for given in survey.batches.values() for batch in given]
        if batches and not study.has("modes"):
            codes = dict.fromkeys(code for survey in self.surveys.values() for code in survey.rows)
            study = study.replace(
                {"modes": Table.from_rows({**self.implied_modes.get(code, {}), "code": code} for code in codes)}
            )
        if "experts" not in self.parts:
            study = self._with_new_experts(study, batches)
        experts, tables = [name for name in study.table("experts")["expert"] if name], {}
        for name, survey in self.surveys.items():
            whole = all(batch.whole for given in survey.batches.values() for batch in given) and not self.base.has(name)
            if not whole and not any(map(any, survey.columns.values())):
                continue  # Nobody answered this column of the questionnaire.
            tables[name] = _overlaid(survey.table(() if whole else experts), study.table(name))
            if not whole and (
                silent := [e for e in experts if e not in survey.columns and e not in study.table(name).filled_names]
            ):
                self.problems.append(
                    survey.placed(
                        Problem(
                            "no_answers_from", details={"experts": silent, "survey": TABLES[name].label}, warning=True
                        )
                    )
                )
        return self._with_typed_ranks(study.replace(tables))

    def _with_typed_ranks(self, study: Study) -> Study:
        """A typed rank stands in place of the answers. The user is told so, and may have the panel's count instead."""
        answered = {name: survey.answered() for name, survey in self.surveys.items()}
        panels, count = (
            rescaling.with_panels_ranks(study, answered) if answered and "modes" not in self.parts else (study, 0)
        )
        if count and not self.options.panel_ranks:
            self.problems.append(Problem("typed_ranks_stand", details={"count": count}, warning=True))
        return panels if count and self.options.panel_ranks else study

    def _with_new_experts(self, study: Study, batches: Iterable[Batch]) -> Study:
        experts = study.table("experts")
        known = set(experts["expert"])
        new = {batch.expert: batch for batch in batches if batch.expert not in known}
        if experts:
            self.problems += [
                batch.sheet.problem("new_expert", *batch.expert_at, warning=True) for batch in new.values()
            ]
        return edits.with_table(study, "experts", experts.with_rows({"expert": name} for name in new)) if new else study

    def _placed(self, problem: Problem) -> Problem:
        if problem.table == "settings" and (place := self.setting_places.get(problem.column or "")):
            return replace(problem, file=place.file, sheet=place.sheet, cell=place.cell)
        source = (
            self.surveys.get(problem.table or "")
            if problem.table in SURVEY_NAMES
            else self.parts.get(problem.table or "")
        )
        return source.placed(problem) if source else problem


def _is_table(layout: Account) -> bool:
    """Whether a sheet is laid out as one of our tables, and not in its owner's own way."""
    return layout.reason == NAMED or layout.shape in declared.NAMES


def _gist(problem: Problem) -> str:
    """What a problem is, wherever its row has moved. A warning that the open study had is no news of an upload."""
    return repr(replace(problem, row=None))


def _overlaid(new: Table, old: Table) -> Table:
    """The new answers, and the old ones wherever the new table is silent."""
    if not old:
        return new
    before = {row["code"]: row for row in old.rows}
    rows = [
        {**before.pop(row["code"], {}), **{name: cell for name, cell in row.items() if cell is not None}}
        for row in new.rows
    ]
    return Table.from_rows([*rows, *before.values()], dict.fromkeys(old.names + new.names))
