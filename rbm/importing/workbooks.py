"""Worksheets of one file that speak of the same modes: summaries, sheets that combine others, and a sheet a step."""

from collections.abc import Sequence
from dataclasses import replace

from rbm.importing import thresholds
from rbm.importing.account import Account
from rbm.importing.cells import Part
from rbm.importing.grades import RATINGS
from rbm.importing.layout import IGNORE, NAMED, few, share
from rbm.importing.matching.headings import says
from rbm.importing.matching.worksheets import AFTER, names_its_modes
from rbm.importing.ratings import RANKS
from rbm.importing.vocabulary import pattern
from rbm.importing.worksheet import Worksheet
from rbm.study.kinds import as_text
from rbm.study.table import Cells, Table
from rbm.study.text import fold
from rbm.topics.risk.tables.modes import TAXONOMY

_ADDS_NOTHING = {"code", "rpn", "residual_rpn"}


def set_aside(layouts: Sequence[Account]) -> list[Account]:
    """The layouts, without worksheets that only repeat others or explain their scales, unless the user wants them.

    Where nothing was understood, the one sheet with a column of failure modes is a register. Beside anything else,
    such a sheet is more likely a drop-down's list.
    """
    lists = [x for x in layouts if x.guess and x.guess.reason == "bare_list"]
    if len(lists) == 1 and all(layout.shape == IGNORE for layout in layouts):
        return [Account.of(x.guess, correction=x.correction) if x in lists and x.guess else x for x in layouts]
    found = {layout: layout for layout in layouts}
    names = {x: _names(x) for x in layouts if x.shape == "modes" and x.sheet.name}
    for layout in sorted(names, key=lambda x: (_detail(x), -len(names[x]))):
        beside = [
            x for x in names if x.sheet.file == layout.sheet.file and x is not layout and found[x].shape != IGNORE
        ]
        if layout.reason == NAMED or (layout.correction.shape and not layout.remembered):
            continue
        if main := _repeated_in(layout, {other: names[other] for other in beside}, names[layout]):
            note = layout.sheet.problem("beside_worksheet", warning=True, main=few(x.sheet.name for x in main))
            found[layout] = Account(layout.header, IGNORE, problems=[note])
        elif _rates_afterwards(layout) and any(x.columns_of(*RATINGS) and not _rates_afterwards(x) for x in beside):
            later = {c: f"residual_{role}" for c, role in layout.roles.items() if role in (*RATINGS, "rpn")}
            found[layout] = replace(layout, roles={**layout.roles, **later})
    return list(found.values())


def _names(layout: Account) -> list[str]:
    role = next((role for role in ("failure_mode", "deviation") if layout.columns_of(role)), "cause")
    return [fold(as_text(cell)) for cell in layout.cells(role, layout.rows) if cell is not None]


def _lists_failures(layout: Account) -> bool:
    return names_its_modes(layout) or bool(layout.columns_of("deviation", "guide_word"))


def _detail(layout: Account) -> tuple[int, int]:
    return len(layout.columns_of(*RATINGS)), len(layout.roles)


def _repeated_in(layout: Account, others: dict[Account, list[str]], names: list[str]) -> list[Account]:
    """The sheets that already say all that this one does. Twin machines' sheets have the same columns, and stay."""
    roles = set(layout.roles.values()) - _ADDS_NOTHING
    if not _lists_failures(layout) and not layout.columns_of("rpn", "code"):  # A legend of the scales.
        return [other for other in others if _lists_failures(other) and not set(names) & set(others[other])][:1]
    fuller = [x for x in others if roles - set(TAXONOMY) <= set(x.roles.values()) and set(others[x]) & set(names)]
    for other in fuller:
        if _detail(layout) < _detail(other) and share(names, set(others[other]).__contains__) >= thresholds.REPEATED:
            return [other]
    parts = [x for x in fuller if len(others[x]) < len(names) or _detail(layout) < _detail(x)]
    return parts if len(parts) > 1 and set(names) <= {name for x in parts for name in others[x]} else []


def _rates_afterwards(layout: Account) -> bool:
    """Whether a sheet's one set of ratings is that expected after the actions."""
    columns = layout.columns_of(*RATINGS)
    headed = all(says(layout.header.heading(column), AFTER) for column in columns)
    by_name = pattern("names.last_step").search(fold(layout.sheet.name or ""))
    return bool(columns and (headed or by_name)) and not layout.columns_of(*RANKS[len(RATINGS) :])


def joined(sheets: Sequence[Worksheet]) -> list[Worksheet]:
    """The worksheets, where those that are steps of one analysis have become one: the longest and best rated."""
    kept: list[Worksheet] = []
    for sheet in sorted(sheets, key=lambda s: (not s.layout.columns_of("frequency"), -len(s.rows))):
        beside = [x for x in kept if sheet.layout.sheet.name and x.layout.sheet.file == sheet.layout.sheet.file]
        for main in beside if not (sheet.layout.reason == NAMED or _kept_apart(sheet.layout)) else ():
            pairs = _pairs(main, sheet)
            if len(pairs) < thresholds.SAME_STEP * len(sheet.rows) or not pairs:
                continue
            if _is_another_step(main, sheet):
                sheet = _join(main, sheet, pairs)
            elif not _differ_in_place(main, sheet, pairs):
                note = sheet.layout.sheet.problem("modes_repeated", warning=True, first=main.layout.sheet.key)
                sheet.layout.problems.append(note)
                break
        kept += [sheet] if sheet.rows or sheet in sheets else []
    order = [sheet.layout for sheet in sheets]
    return sorted(kept, key=lambda sheet: order.index(sheet.layout))


def _kept_apart(layout: Account) -> bool:
    """Whether the user has called a worksheet what would be a summary, without saying more of its columns."""
    return bool(layout.correction.shape) and not layout.correction.roles and not layout.remembered


def _is_another_step(main: Worksheet, sheet: Worksheet) -> bool:
    """Two sheets that both rate how often are two machines, or two opinions."""
    ours, theirs = (set(one.layout.roles.values()) for one in (main, sheet))
    return ours != theirs and not ours & theirs & {"frequency", "ratings"}


def _differ_in_place(main: Worksheet, sheet: Worksheet, pairs: dict[int, list[int]]) -> bool:
    ours, theirs = main.parts[0].table, sheet.parts[0].table
    return any(ours[level][found[0]] != theirs[level][row] for row, found in pairs.items() for level in TAXONOMY)


def _pairs(main: Worksheet, sheet: Worksheet) -> dict[int, list[int]]:
    """For each row of the sheet, the rows of the main one that agree with it on all that both name it by."""
    ours, theirs = main.parts[0].table, sheet.parts[0].table
    named = all(one.layout.columns_of("failure_mode", "deviation") for one in (main, sheet))
    key = "failure_mode" if named else "code" if not (main.made or sheet.made) else "cause"
    by_key: dict[str, list[int]] = {}
    for index, cell in enumerate(ours[key]):
        by_key.setdefault(fold(cell or ""), []).append(index)
    pairs, turns = {}, dict[tuple[int, ...], list[int]]()
    for index, row in enumerate(theirs.rows):
        found = [i for i in by_key.get(fold(row[key] or "") or "?", []) if _agree(ours.rows[i], row, TAXONOMY)]
        for telling in ("cause", "effect", "code") if not (main.made or sheet.made) else ("cause", "effect"):
            found = [i for i in found if _agree(ours.rows[i], row, [telling])] or found * (telling != "cause")
        if found:
            pairs[index] = found
            turns.setdefault(tuple(found), []).append(index)
    for rivals, rows in turns.items():  # As many rows here as there, with nothing else to tell them by: in order.
        pairs |= {row: [rival] for row, rival in zip(rows, rivals, strict=True)} if len(rows) == len(rivals) else {}
    return pairs


def _agree(one: Cells, other: Cells, names: Sequence[str]) -> bool:
    return all(fold(one[name]) == fold(other[name]) for name in names if one[name] and other[name])


def _join(main: Worksheet, sheet: Worksheet, pairs: dict[int, list[int]]) -> Worksheet:
    """Fill the main sheet's blanks from the other, and give it the other's actions. Returns what is left of that."""
    modes, layout = sheet.parts[0], sheet.layout
    rows, codes, lost = [dict(row) for row in main.parts[0].table.rows], dict[str, tuple[str, ...]](), list[int]()
    for index, found in pairs.items():
        said = {name: cell for name, cell in modes.table.rows[index].items() if cell is not None and name != "code"}
        codes[modes.table["code"][index]] = tuple(rows[i]["code"] for i in found)
        if len(found) > 1 and set(said) & set(RANKS) - {"severity"}:  # Which cause they rate cannot be told.
            said, lost = {n: c for n, c in said.items() if n not in RANKS or n == "severity"}, [*lost, index]
        for row in (rows[i] for i in found):
            lost += [index] if any(row[n] not in (None, said[n]) for n in said if n in RANKS) else []
            named = main.layout.columns_of("failure_mode", "deviation") or not layout.columns_of("failure_mode")
            blank = {n: c for n, c in said.items() if row[n] is None or (n == "failure_mode" and not named)}
            row.update(blank | {n: f"{row[n]}; {c}" for n, c in said.items() if _adds(n, row[n], c)})
    main.parts[0].table = Table.from_rows(rows)
    layout.mark("joined", (sheet.rows[index] for index in pairs))
    layout.problems.append(layout.sheet.problem("sheet_joined", warning=True, main=main.layout.sheet.name))
    if lost:
        places = few(sorted({sheet.rows[index] + 1 for index in lost}))
        layout.problems.append(
            layout.sheet.problem("join_unclear", warning=True, main=main.layout.sheet.name, rows=places)
        )
    layout.problems.extend(modes.placed(problem) for problem in modes.unread if problem.row in pairs)
    rest, others = [index for index in range(len(sheet.rows)) if index not in pairs], list[Part]()
    for part in sheet.parts[1:]:
        name = "codes" if part.name == "actions" else "code"
        own = [cell[0] if name == "codes" else cell for cell in part.table[name]]
        moved = part.only([index for index, code in enumerate(own) if code in codes])
        cells = [codes[code] if name == "codes" else codes[code][0] for code in own if code in codes]
        main.parts.append(replace(moved, table=moved.table.with_columns({name: cells})))
        others.append(part.only([index for index, code in enumerate(own) if code not in codes]))
    return replace(sheet, rows=[sheet.rows[index] for index in rest], parts=[modes.only(rest), *others])


def _adds(name: str, ours: str | None, theirs: str) -> bool:
    return name in ("effect", "controls") and ours is not None and fold(theirs) not in fold(ours)
