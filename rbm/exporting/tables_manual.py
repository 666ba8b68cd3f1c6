"""The manual's page of tables and settings, written from their declarations."""

from collections.abc import Iterator

from rbm.study.declare import Column, TableSpec
from rbm.study.kinds import Choice, Kind, Many, Number, Rate, Text
from rbm.study.schema import SETTINGS, TABLES

_HEAD = """# Tables and settings

Every table is optional. A sheet, file or column may go by its name, or its label in either language, in any case.
Columns in **bold** cannot be left blank. [Files](files.md) says how spreadsheets are read.

<!-- Written by: python -m rbm.exporting.tables_manual > docs/tables.md -->
"""


def _holds(kind: Kind) -> str:
    if isinstance(kind, Many):
        return f"several, parted by `;`: {_holds(kind.item)}"
    if isinstance(kind, Choice):
        return ", ".join(kind.options("en")) + (", or other text" if kind.open else "")
    if isinstance(kind, Number):
        bounds = (("from", kind.least), ("above", kind.above), ("to", kind.most), ("below", kind.below))
        name = "rate" if isinstance(kind, Rate) else "whole number" if kind.whole else "number"
        return " ".join([name, *(f"{word} {kind.text(value, 'en')}" for word, value in bounds if value is not None)])
    return (
        "text"
        if isinstance(kind, Text)
        else type(kind).__name__.lower().replace("day", "date").replace("moment", "date and time")
    )


def _row(column: Column, name: str, *more: str) -> str:
    refers = f", one of `{column.refers.table}`" if column.refers and not column.refers.loose else ""
    cells = (name, column.label.es, _holds(column.kind) + refers, *more, column.help.en if column.help else "")
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _table(spec: TableSpec) -> Iterator[str]:
    defaults = " It has default rows, which the template shows." if spec.defaults else ""
    yield f"\n## `{spec.name}` ({spec.label.es})\n\n{spec.help.en}{defaults}\n"
    yield "| Column | Spanish | Holds | Notes |\n|---|---|---|---|"
    yield from (_row(c, f"**`{c.name}`**" if c.required else f"`{c.name}`") for c in spec.columns)
    if spec.extra:
        yield _row(spec.extra, f"*{spec.extra.label.en}*")


def page() -> str:
    lines = [_HEAD, "## `settings` (Configuración)\n\nTwo columns, `key` and `value`. A blank takes the default.\n"]
    lines.append("| Key | Spanish | Holds | Default | Notes |\n|---|---|---|---|---|")
    for setting in SETTINGS.values():
        default = "" if setting.default is None else setting.kind.text(setting.default, "en")
        lines.append(_row(setting, f"`{setting.name}`", default))
    return "\n".join([*lines, *(line for spec in TABLES.values() for line in _table(spec))])


if __name__ == "__main__":
    print(page())
