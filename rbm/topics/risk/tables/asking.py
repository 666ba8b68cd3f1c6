"""What a study keeps so that its experts' answers find their place, whatever is renamed meanwhile."""

from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.kinds import Number
from rbm.study.text import Label as L
from rbm.topics.risk.tables.experts import EXPERT

LASTING_KEY = Column("lasting_key", L("Lasting key", "Clave permanente"), required=True)

MODE_KEYS = TableSpec(
    "mode_keys",
    L("Keys of the modes", "Claves de los modos"),
    L(
        "What links and questionnaires know each mode by, so that it can be renamed. RBM fills it in.",
        "Con qué identifican los enlaces y los cuestionarios cada modo, para poder renombrarlo. Lo llena RBM.",
    ),
    (
        LASTING_KEY,
        Column("stands_for", L("Stands for", "Corresponde a"), required=True, refers=Reference("modes", "code")),
    ),
    key=("lasting_key",),
    working=True,
)
EXPERT_KEYS = TableSpec(
    "expert_keys",
    L("Keys of the experts", "Claves de los expertos"),
    L(
        "What links and questionnaires know each expert by, so that they can be renamed. RBM fills it in.",
        "Con qué identifican los enlaces y los cuestionarios a cada experto, para poder renombrarlo. Lo llena RBM.",
    ),
    (LASTING_KEY, Column("stands_for", L("Stands for", "Corresponde a"), required=True, refers=EXPERT)),
    key=("lasting_key",),
    working=True,
)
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

TABLES = (MODE_KEYS, EXPERT_KEYS, ANSWERS_TAKEN)
SETTINGS: tuple[Column, ...] = ()
