"""The sheet that holds a study's settings. A Study keeps them apart from its tables."""

from rbm.study.declare import Column, TableSpec
from rbm.study.text import Label as L

VERSION = Column("format_version", L("Format version", "Versión del formato"))
SETTINGS_SHEET = TableSpec(
    "settings",
    L("Settings", "Configuración"),
    L(
        "Title, currency, rates and method options. A blank takes the default.",
        "Título, moneda, tasas y opciones del método. Una celda vacía toma el valor por defecto.",
    ),
    (
        Column("key", L("Key", "Clave"), required=True, aliases="setting|ajuste|parameter|parámetro"),
        Column("value", L("Value", "Valor")),
        Column("note", L("Note", "Nota")),
    ),
    aliases="ajustes|parámetros|parameters",
)
