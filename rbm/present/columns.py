"""A declared column's name, and its cells, in the reader's language."""

from rbm.present.language import Language
from rbm.study.schema import TABLES


def label(table: str, column: str, t: Language) -> str:
    return t.show(TABLES[table].column(column).label)


def cell_text(table: str, column: str, value: object, t: Language) -> str | None:
    return None if value is None else TABLES[table].column(column).kind.text(value, t.code)
