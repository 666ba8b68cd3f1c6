"""How far the experts' answers have been taken into a study."""

from rbm.study.declare import Column, TableSpec
from rbm.study.kinds import Number
from rbm.study.text import Label as L

ANSWERS_TAKEN = TableSpec(
    "answers_taken",
    L("Answers taken in", "Respuestas incorporadas"),
    L(
        "How far the answers of each expert's link are in the study. RBM fills it in.",
        "Hasta dónde están en el estudio las respuestas del enlace de cada experto. Lo llena RBM.",
    ),
    (
        Column("invitation", L("Invitation", "Invitación"), required=True),
        Column("taken", L("Taken in", "Incorporadas"), Number(0, 1e12, whole=True), required=True),
    ),
    key=("invitation",),
    working=True,
)

TABLES = (ANSWERS_TAKEN,)
SETTINGS: tuple[Column, ...] = ()
