"""What the app keeps for itself, whatever the topic: refused and clashing edits, and what it remembers of uploads."""

from rbm.study.declare import Column, TableSpec
from rbm.study.kinds import LONG_TEXT, Choice
from rbm.study.size import MOST_ROWS
from rbm.study.text import Label as L

_ABOUT = Choice(
    {
        "sheet": L("sheet", "hoja"),
        "column": L("column", "columna"),
        "question": L("question", "pregunta"),
        "word": L("word", "palabra"),
    }
)
LAYOUTS = TableSpec(
    "file_layouts",
    L("File layouts", "Formatos de archivo"),
    L(
        "Your answers about uploaded sheets. A later sheet with the same headings is read the same way.",
        "Sus respuestas sobre las hojas cargadas. Otra hoja con los mismos encabezados se lee de la misma forma.",
    ),
    (
        Column("headings", L("Headings", "Encabezados"), LONG_TEXT, required=True),
        Column("about", L("About", "Acerca de"), _ABOUT, required=True),
        Column("which", L("Which one", "Cuál"), help=L("The heading or the word.", "El encabezado o la palabra.")),
        Column("within", L("Under", "Dentro de"), help=L("For a word, its column.", "En una palabra, su columna.")),
        Column("means", L("Means", "Significa"), required=True),
    ),
)


DRAFTS = TableSpec(
    "drafts",
    L("Drafts", "Borradores"),
    L(
        "Rows typed in the app that were refused, kept until they are put right there. They count in no result.",
        "Filas escritas en la aplicación que se rechazaron, guardadas hasta corregirlas allí. No cuentan en ningún "
        "resultado.",
    ),
    (
        Column("table", L("Table", "Tabla"), required=True),
        Column("change", L("Change", "Cambio"), LONG_TEXT, required=True),
    ),
    most_rows=MOST_ROWS,
    working=True,
)

CLASHES = TableSpec(
    "clashes",
    L("Changed by two people", "Cambios cruzados"),
    L(
        "The second value of what two people changed at once, kept until someone chooses. It counts in no result.",
        "El segundo valor de lo que dos personas cambiaron a la vez, guardado hasta que alguien elija. No cuenta en "
        "ningún resultado.",
    ),
    DRAFTS.columns,
    most_rows=MOST_ROWS,
    working=True,
)

LAST_UPLOADS = TableSpec(
    "last_uploads",
    L("As last uploaded", "Como se cargó la última vez"),
    L(
        "What your files said of each row, so that a revised file changes only what has changed in it.",
        "Lo que decían sus archivos de cada fila, para que un archivo revisado cambie solo lo que cambió en él.",
    ),
    (
        Column("table", L("Table", "Tabla"), required=True),
        Column("row", L("Row", "Fila"), required=True),
        Column("cells", L("Cells", "Celdas"), LONG_TEXT, required=True),
    ),
    working=True,
)

TABLES = (DRAFTS, CLASHES, LAYOUTS, LAST_UPLOADS)
SETTINGS: tuple[Column, ...] = ()
