"""A reading in words and tables: what each sheet was taken to be, and what each column."""

from rbm.files.reading import Reading
from rbm.files.reading.formats.sheet import letters
from rbm.files.reading.layout import ANSWERS, IGNORE, RESPONSES, Layout
from rbm.files.reading.recognise import SPECS
from rbm.present.blocks import Field, Figure, Listing
from rbm.present.language import Language
from rbm.study.kinds import as_text
from rbm.study.schema import TABLES
from rbm.study.tables.surveys import SURVEY_NAMES
from rbm.study.text import short

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 8, 40
_MOST_FIGURES = 5


def shape_name(shape: str, t: Language) -> str:
    return t(f"shape.{shape}") if shape in ("modes", ANSWERS, RESPONSES, IGNORE) else t.show(SPECS[shape].label)


def role_name(shape: str, role: str, t: Language) -> str:
    if shape in (ANSWERS, RESPONSES) and role in SURVEY_NAMES:
        return t("role.answers_on", survey=TABLES[role].label)
    if shape == "modes" and role in TABLES["actions"].by_name:
        return t("role.of_action", name=TABLES["actions"].column(role).label)
    specs = (SPECS.get(shape, TABLES["modes"]), *([TABLES["hazop"]] if shape == "modes" else []))
    declared = next((spec.by_name[role] for spec in specs if role in spec.by_name), None)
    return t.show(declared.label) if declared else t(f"role.{role}")


def taken_as(layout: Layout, t: Language) -> str:
    roles = (
        role if role in SURVEY_NAMES else layout.survey
        for column, role in layout.roles.items()
        if column in layout.names
    )
    surveys = (
        [TABLES[name].label for name in dict.fromkeys(roles) if name] if layout.shape in (ANSWERS, RESPONSES) else []
    )
    return shape_name(layout.shape, t) + (f" ({t.show(surveys)})" if surveys else "")


def figures(reading: Reading, t: Language) -> tuple[Figure, ...]:
    """How many modes, experts and answers the study would have, and the rows of the other tables read."""
    draft = reading.draft
    answers = sum(
        len(table) - table[name].count(None) for table in map(draft.table, SURVEY_NAMES) for name in table.names[1:]
    )
    counts = {
        t("modes.count"): len(draft.table("modes")),
        t.show(TABLES["experts"].label): len(draft.table("experts")),
        t("surveys.answers"): answers,
    }
    others = [name for name in reading.tables if name not in ("modes", "experts", *SURVEY_NAMES)]
    counts |= {t.show(TABLES[name].label): len(draft.table(name)) for name in others}
    return tuple(Figure(label, t.number(count)) for label, count in counts.items() if count)[:_MOST_FIGURES]


def shown_layouts(reading: Reading) -> list[Layout]:
    """Without empty sheets, and without the unused ones of our own template."""
    return [x for x in reading.layouts if any(map(any, x.sheet.rows)) and (x.shape == IGNORE or x.rows or not x.exact)]


def sheets(reading: Reading, t: Language) -> Listing:
    layouts = shown_layouts(reading)
    fields = (
        Field(t("place.file_heading"), [layout.sheet.file for layout in layouts]),
        Field(t("place.sheet_heading"), [layout.sheet.name for layout in layouts]),
        Field(t("upload.taken_as"), [taken_as(layout, t) for layout in layouts]),
        Field(t("upload.header_row"), [None if x.shape == IGNORE else x.header.bottom + 1 for x in layouts], "integer"),
        Field(t("upload.rows"), [None if x.shape == IGNORE else len(x.rows) for x in layouts], "integer"),
    )
    return Listing(t("upload.sheets"), fields)


def columns(layout: Layout, t: Language) -> tuple[list[int], Listing]:
    """The sheet's used columns, and a row for each: its letter, heading, first values and role."""
    header = layout.header
    used = sorted({*layout.roles, *layout.ignored})
    fields = (
        Field(t("upload.column"), [letters(column) for column in used]),
        Field(t("upload.heading"), [short(header.heading(column), 60) for column in used]),
        Field(t("upload.first_values"), [short("; ".join(map(as_text, header.sample(c)[:3])), 50) for c in used]),
        Field(t("upload.role"), [role_name(layout.shape, layout.roles.get(column, IGNORE), t) for column in used]),
    )
    return used, Listing(t("upload.columns"), fields)


def preview(layout: Layout, t: Language) -> Listing:
    """The sheet as it is, from its top to a few rows past the header, under its own letters and numbers."""
    sheet = layout.sheet
    filled = [row for row in range(min(len(sheet.rows), layout.header.bottom + 200)) if sheet.filled(row)]
    rows = filled[
        : sum(row <= layout.header.bottom for row in filled) + (25 if layout.shape == IGNORE else _PREVIEW_ROWS)
    ]
    cells = (
        Field(letters(c), [short(sheet.text(row, c), 60) for row in rows])
        for c in range(min(sheet.width, _PREVIEW_COLUMNS))
    )
    return Listing(t("upload.preview"), (Field(t("upload.row"), [row + 1 for row in rows], "integer"), *cells))


def as_text_lines(reading: Reading, t: Language) -> list[str]:
    lines = []
    for layout in shown_layouts(reading):
        lines.append(f"{layout.sheet.key}: {taken_as(layout, t)}")
        if layout.shape != IGNORE:
            lines.append(
                f"  {t('upload.header_row')}: {layout.header.bottom + 1}; {t('upload.rows')}: {len(layout.rows)}"
            )
            for column in sorted({*layout.roles, *layout.ignored}):
                role, heading = layout.roles.get(column, IGNORE), short(layout.header.heading(column), 70)
                lines.append(f"  {letters(column):>3}  {role:<22} {heading}")
    return lines
