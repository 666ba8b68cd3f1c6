"""What new orders have changed, until someone has seen it."""

from rbm.study.declare import Column, TableSpec
from rbm.study.text import Label as L

NEWS = TableSpec(
    "news",
    L("Changed by new orders", "Cambios por órdenes nuevas"),
    L(
        "The tasks and verdicts that the latest work orders changed, until the overview has shown them.",
        "Las tareas y los veredictos que cambiaron con las últimas órdenes, hasta que el resumen los haya mostrado.",
    ),
    (
        Column("about", L("About", "Acerca de"), required=True),
        Column("subject", L("Subject", "Asunto")),
        Column("was", L("Was", "Antes")),
        Column("now", L("Is now", "Ahora")),
    ),
    working=True,
)

TABLES = (NEWS,)
SETTINGS: tuple[Column, ...] = ()
