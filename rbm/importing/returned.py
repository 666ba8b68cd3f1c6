"""The lasting keys in a returned questionnaire, by which its answers find what was renamed since it was sent."""

from rbm.importing.account import Account
from rbm.importing.layout import Header
from rbm.study.model import Study
from rbm.study.text import fold
from rbm.topics.risk.edits import lasting_keys
from rbm.topics.risk.tables.surveys import LASTING_KEY


def key_column(header: Header) -> int | None:
    sheet, row = header.sheet, header.bottom
    return next((c for c in sheet.filled(row) if fold(sheet.text(row, c)) in LASTING_KEY.spellings), None)


def codes_today(layout: Account, study: Study) -> dict[int, str]:
    """By row. Where a mode was deleted and its code given to another, its answers must not pass to that one."""
    if (column := key_column(layout.header)) is None or (at_code := layout.column_of("code")) is None:
        return {}
    sheet, codes, modes = layout.sheet, lasting_keys.names(study, "modes"), study.table("modes")
    found = {row: codes[key] for row in layout.rows if (key := sheet.text(row, column).lower()) in codes}
    words, at_words = dict(zip(modes["code"], modes["failure_mode"], strict=True)), layout.column_of("failure_mode")
    for row in [row for row in layout.rows if found and row not in found and sheet.text(row, column)]:
        code, sent = sheet.text(row, at_code), "" if at_words is None else sheet.text(row, at_words)
        if code in words and fold(words[code] or "") != fold(sent):
            found[row] = f"ex-{code}"
    return found


def expert_today(layout: Account, study: Study, row: int, name: str) -> str:
    """The expert whose name is in that row of the sheet's top."""
    column = key_column(layout.header)
    return name if column is None else lasting_keys.signed_by(study, layout.sheet.text(row, column), name)
