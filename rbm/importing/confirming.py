"""What the user confirms before a sheet counts: one sentence on what it is, and like sheets together."""

from collections.abc import Sequence
from datetime import date
from shlex import quote

from rbm.importing import Reading, explain
from rbm.importing.account import USED, Account
from rbm.importing.formats.sheet import letters
from rbm.importing.layout import IGNORE, NAMED
from rbm.importing.recognise import likeness
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.history.analysis import reliability


def groups(reading: Reading) -> list[list[Account]]:
    """The sheets that were read or have a guess, those with the same headings together. Our own tables need no word."""
    found: dict[object, list[Account]] = {}
    for layout in explain.shown_layouts(reading):
        asks = any(not problem.warning for problem in layout.problems)
        if (layout.shape != IGNORE or layout.proposals or asks) and (
            layout.reason != NAMED or layout.ignored or asks or layout.correction.shape
        ):
            found.setdefault(likeness(layout), []).append(layout)
    return list(found.values())


def sentence(group: Sequence[Account], t: Language) -> str:
    """Such as "This looks like a breakdown log: 74 failures of 20 machines, January 2025 to November 2026"."""
    shape = group[0].shape
    if shape == IGNORE:
        guess = group[0].guess
        return t("confirm.may_be", kind=explain.shape_name(guess.shape, t)) if guess else t("confirm.unknown")

    def rows(name: str) -> Table:
        tables = [layout.gave[name] for layout in group if name in layout.gave]
        return (
            Table({c: sum((table[c] for table in tables), ()) for c in tables[0].names})
            if tables
            else Study().table(name)
        )

    if shape == "work_orders" and (days := [day[:10] for day in rows(shape)["date"] if day]):
        assets, said = reliability.assets(Study({shape: rows(shape)})), list[str]()
        failures, stopped = sum(one.failures or 0 for one in assets), sum(one.downtime_hours or 0 for one in assets)
        said += [t("confirm.orders", count=len(rows(shape)))] if failures != len(rows(shape)) else []
        said += [t("confirm.failures", count=failures)] if failures else []
        machines = sum(one.asset is not None for one in assets)
        said[-1] += t("confirm.of_machines", count=machines) if machines else ""
        first, last = (t.month(date.fromisoformat(day)) for day in (min(days), max(days)))
        said += [first if first == last else t("confirm.span", first=first, last=last)]
        said += [t("confirm.stopped", hours=t.number(stopped, 0))] if stopped else []
        return t("confirm.log", facts=", ".join(said))
    if shape == "modes" and (modes := rows(shape)):
        rated = sum(all(pair) for pair in zip(modes["frequency"], modes["severity"], strict=True))
        tasks = t("confirm.and_tasks", count=len(rows("actions"))) if rows("actions") else ""
        return t("confirm.hazop" if rows("hazop") else "confirm.fmea", count=len(modes), rated=rated, tasks=tasks)
    if shape in ("plan", "actions") and (tasks_read := rows("actions")):
        return t("confirm.plan", count=len(tasks_read), repeating=sum(map(bool, tasks_read["every"])))
    if shape == "machines" and rows(shape):
        return t("confirm.machines", count=len(rows(shape)))
    used = sum(fate == USED for layout in group for fate in layout.fates.values())
    return t("confirm.other", kind=explain.taken_as(group[0], t), count=used)


def as_flags(reading: Reading, t: Language) -> list[str]:
    """For each sheet that waits for a word on its kind or columns: the mapping, and the flags that accept it."""
    lines = []
    for layout, *_ in groups(reading):
        read, at = layout.guess or layout, layout.sheet.name or layout.sheet.file
        if layout.guess or layout.guessed:
            lines.append(f"{layout.sheet.key}: {explain.why(layout, t)}")
            for column, role in read.roles.items():
                mark, heading = "?" if column in read.guessed else " ", read.header.heading(column)[:70]
                lines.append(f"  {letters(column):>3} {mark} {role:<22} {heading}")
            flags = [f"--table {quote(f'{at}={read.shape}')}"] * bool(layout.guess)
            flags += [f"--column {quote(f'{at}:{letters(c)}={read.roles[c]}')}" for c in sorted(read.guessed)]
            lines.append(f"  {t('confirm.flags', flags=' '.join(flags))}")
    return lines
