"""The tables and settings of asset criticality. Most follow from the models' declarations."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.kinds import LONG_TEXT, SHARE, Choice, Judgement, Many, Number
from rbm.study.notation import Notation
from rbm.study.problems import Invalid
from rbm.study.table import Cells
from rbm.study.text import Label as L
from rbm.topics.assets.tables.cells import CLASSES, Description, Points, Quantity
from rbm.topics.assets.tables.declare import ZONES, Factor, Model
from rbm.topics.assets.tables.models import AHP, FLOWCHART, HOTEL, MODELS
from rbm.topics.fleet.tables import MACHINE

ASSET = Column("asset", L("Asset", "Activo"), required=True, aliases="name|nombre|equipment|equipo")
GROUP = Column(
    "group",
    L("Group", "Grupo"),
    help=L("An area, line or family, for totals.", "Un área, línea o familia, para los totales."),
)
PRIOR_RANK = Column(
    "prior_rank",
    L("Earlier rank", "Puesto anterior"),
    Number(least=1, whole=True),
    help=L(
        "Its place in the ranking used so far; 1 is first.", "Su puesto en el orden usado hasta hoy; 1 es el primero."
    ),
)
NOTE = Column("note", L("Note", "Nota"), LONG_TEXT, aliases="notes|notas|description|descripción|comment|comentario")


def points_column(factor: Factor, worded: bool = False) -> Column:
    kind = factor.points(worded)
    about = L(*("; ".join(kind.options(code)) for code in L._fields)) if factor.levels else None
    return Column(factor.name, factor.title, kind, help=about, aliases="|".join((*factor.label, factor.aliases)))


def measured_column(factor: Factor) -> Column:
    return Column(
        factor.measured,
        L(f"{factor.label.en}, measured", f"{factor.label.es}, valor medido"),
        factor.measure,
        help=L(f"In place of the points: {factor.asked.en}.", f"En lugar de los puntos: {factor.asked.es}."),
        aliases=f"{factor.name} medido|{factor.label.es} medido|{factor.label.es} medida",
    )


def _assets(model: Model) -> TableSpec:
    measured = (measured_column(factor) for factor in model.factors if factor.unit)
    group = GROUP if model.extra else replace(GROUP, aliases="area|área")  # Else area may well be a factor.
    return TableSpec(
        model.table,
        L(f"Assets, {model.label.en}".replace("A/B/C", "ABC"), f"Activos, {model.label.es}".replace("A/B/C", "ABC")),
        model.use,
        (
            replace(ASSET, refers=MACHINE),
            group,
            *map(points_column, model.factors),
            *model.columns,
            *measured,
            PRIOR_RANK,
            NOTE,
        ),
        key=("asset",),
        extra=model.extra,
        known_by=(("asset",),) if model is AHP else (),  # Comparisons refer to these.
    )


def _choice(model: Model, **more: bool) -> Choice:
    aliases = {factor.name: factor.aliases for factor in model.factors if factor.aliases}
    return Choice({factor.name: factor.label for factor in model.factors}, aliases, **more)


def _model(models: Iterator[Model]) -> Column:
    return Column("model", L("Model", "Modelo"), Choice({m.name: m.label for m in models}), required=True)


def _stored(value: float | None) -> float | None:
    """As a workbook gives it back."""
    return None if value is None else Quantity().parse(value)


def scale_rows(model: Model) -> list[Cells]:
    return [
        {"model": model.name, "factor": factor.name, "points": level.points}
        | {"description": level.description and level.description.en}
        | {"under" if level.under else "up_to": _stored(level.limit)}
        for factor in model.by_name.values()
        for level in factor.levels
    ]


def matrix_rows(model: Model) -> list[Cells]:
    cells = model.matrix.cells if model.matrix else {}
    return [{"model": model.name, "frequency": f, "consequence": c, "zone": zone} for (f, c), zone in cells.items()]


def zone_rows(model: Model) -> list[Cells]:
    return [{"model": model.name, "zone": zone, "above": above} for zone, above in model.zones.items()]


_FACTORS = [factor for model in MODELS.values() for factor in model.by_name.values()]
DESCRIPTION = Description(known={v.description.en: v.description for f in _FACTORS for v in f.levels if v.description})
_FACTOR = Column("factor", L("Factor", "Factor"), required=True)
_POINTS = Column("points", L("Points", "Puntos"), Points())
_BAND = (
    Column(
        "up_to",
        L("Measured up to", "Medido hasta"),
        Quantity(),
        aliases="up to|hasta",
        help=L(
            "The band's upper limit, which it includes. The top band has no limit.",
            "El límite superior de la banda, incluido. La banda más alta no lleva límite.",
        ),
    ),
    Column(
        "under",
        L("Or under", "O menos de"),
        Quantity(),
        aliases="menos de",
        help=L("An upper limit that the band does not include.", "Un límite superior que la banda no incluye."),
    ),
)
_DESCRIPTION = Column("description", L("Description", "Descripción"))
_ZONE = Column(
    "zone",
    L("Zone", "Zona"),
    Choice(ZONES, {"very high": "muy alto", "high": "alto", "medium": "medio", "low": "bajo"}),
    required=True,
)
CRITERION = _choice(AHP, open=True)
_CRITERION = Column("criterion", L("Criterion", "Criterio"), CRITERION, required=True)
_JUDGEMENT = Column(
    "judgement",
    L("Judgement", "Juicio"),
    Judgement(),
    aliases="judgment",
    help=L(
        "The first against the other: 1 equal, 3 somewhat more, up to 9; 1/3 somewhat less.",
        "El primero frente al otro: 1 igual, 3 algo más, hasta 9; 1/3 algo menos.",
    ),
)
_AHP_ASSET = Reference(AHP.table, "asset")
_QUESTIONS = {factor.name: factor.title for factor in FLOWCHART.factors}
STEP = Choice(_QUESTIONS | {name: L(f"Class {name}", f"Clase {name}") for name in CLASSES})

CRITERIA = TableSpec(
    "criteria",
    L("Criteria", "Criterios"),
    L(
        "How much more one AHP criterion matters than another. One direction of each pair is enough.",
        "Cuánto más importa un criterio del AHP que otro. Basta un sentido de cada par.",
    ),
    (
        _CRITERION,
        Column("other", L("Other", "Otro"), CRITERION, aliases="other criterion|otro criterio"),
        _JUDGEMENT,
        Column(
            "parent",
            L("Part of", "Parte de"),
            CRITERION,
            aliases="parent criterion|criterio padre|padre",
            help=L(
                "For sub-criteria: the criterion that both belong to.",
                "Para subcriterios: el criterio al que pertenecen.",
            ),
        ),
    ),
    key=("parent", "criterion", "other"),
    most_rows=4000,
)
ASSET_COMPARISONS = TableSpec(
    "asset_comparisons",
    L("Asset comparisons", "Comparaciones de activos"),
    L(
        "For a few assets, in place of AHP ratings: how much more critical one is than another on a criterion.",
        "Para pocos activos, en lugar de calificarlos en el AHP: cuánto más crítico es uno que otro en un criterio.",
    ),
    (
        _CRITERION,
        replace(ASSET, refers=_AHP_ASSET),
        Column("other", L("Other", "Otro"), required=True, refers=_AHP_ASSET, aliases="other asset|otro activo"),
        replace(_JUDGEMENT, required=True),
    ),
    key=("criterion", "asset", "other"),
)
PANELLIST = Column("expert", L("Expert", "Experto"), Points(least=0))
DELPHI = TableSpec(
    "delphi",
    L("Delphi panel", "Panel Delphi"),
    L(
        "The hotel model's questions: a row for each asset and factor, then a column of points for each expert.",
        "Las preguntas del modelo de hotel: una fila por activo y factor, y una columna de puntos por experto.",
    ),
    (replace(ASSET, refers=MACHINE), replace(_FACTOR, kind=_choice(HOTEL, open=True))),
    key=("asset", "factor"),
    extra=PANELLIST,
)
CUSTOM_SCALES = TableSpec(
    "custom_scales",
    L("Own factors", "Factores propios"),
    L(
        "A row for each level of a factor of your own formula. A factor with no points takes any number.",
        "Una fila por cada nivel de un factor de su fórmula. Un factor sin puntos admite cualquier número.",
    ),
    (_FACTOR, _POINTS, _DESCRIPTION, *_BAND),
    most_rows=2000,
)
SCALES = TableSpec(
    "asset_scales",
    L("Asset scales", "Escalas de activos"),
    L(
        "Each factor's levels and bands. A factor with no rows keeps its default scale.",
        "Los niveles y bandas de cada factor. Un factor sin filas conserva su escala por defecto.",
    ),
    (
        _model(model for model in MODELS.values() if model.factors),
        replace(_FACTOR, kind=Choice({f.name: L(f.name, f.name) for f in _FACTORS})),
        replace(_POINTS, kind=Points(letters=True), required=True),
        replace(_DESCRIPTION, kind=DESCRIPTION),
        *_BAND,
    ),
    defaults=tuple(row for model in MODELS.values() for row in scale_rows(model)),
    most_rows=2000,
)
MATRICES = TableSpec(
    "asset_matrices",
    L("Asset matrices", "Matrices de activos"),
    L(
        "The zone of each cell. A model with no rows keeps its default matrix.",
        "La zona de cada celda. Un modelo sin filas conserva su matriz por defecto.",
    ),
    (
        _model(model for model in MODELS.values() if model.matrix),
        Column("frequency", L("Frequency", "Frecuencia"), Number(), required=True),
        Column("consequence", L("Consequence up to", "Consecuencia hasta"), Number(), required=True),
        _ZONE,
    ),
    key=("model", "frequency", "consequence"),
    defaults=tuple(row for model in MODELS.values() for row in matrix_rows(model)),
    most_rows=800,
)
ZONE_LIMITS = TableSpec(
    "asset_zones",
    L("Asset zones", "Zonas de activos"),
    L(
        "The score above which each zone starts; below them all is low. A model with no rows keeps its default zones.",
        "El puntaje por encima del cual empieza cada zona; debajo de todas es baja. Sin filas, se usan las del modelo.",
    ),
    (
        _model(model for model in MODELS.values() if model.scored and not model.matrix),
        replace(
            _ZONE,
            kind=Choice(
                {z: ZONES[z] for z in ZONES if z != "low"}, {"very high": "muy alto", "high": "alto", "medium": "medio"}
            ),
        ),
        Column("above", L("Above", "Por encima de"), Number(), required=True),
    ),
    key=("model", "zone"),
    defaults=tuple(row for model in MODELS.values() for row in zone_rows(model)),
)
ROUTE = TableSpec(
    "flowchart_route",
    L("Flowchart route", "Ruta del flujograma"),
    L(
        "Where each answer leads: to another question or to a class. The first row is the start.",
        "Adónde lleva cada respuesta: a otra pregunta o a una clase. La primera fila es el inicio.",
    ),
    (
        Column("question", L("Question", "Pregunta"), Choice(_QUESTIONS), required=True),
        *(Column(f"if_{answer}", L(f"If {answer}", f"Si es {answer}"), STEP, required=True) for answer in CLASSES),
    ),
    key=("question",),
    defaults=tuple(
        dict(zip(("question", "if_A", "if_B", "if_C"), row, strict=True))
        for row in ("EASS", "SAQQ", "QAWW", "WDDF", "DAFF", "FMMC", "MBBC")
    ),
)


@dataclass(frozen=True)
class _ClassLimits(Many):
    def read(self, raw: object, notation: Notation) -> tuple[str, ...] | None:
        parts = super().read(raw, notation)
        if not all(re.fullmatch(r".+: ?\d+([.,]\d+)?", part) for part in parts or ()):
            raise Invalid("not_class_limits")
        return parts


TABLES = (
    *map(_assets, MODELS.values()),
    *(CRITERIA, ASSET_COMPARISONS, DELPHI, CUSTOM_SCALES, SCALES, MATRICES, ZONE_LIMITS, ROUTE),
)
SETTINGS = (
    Column(
        "custom_formula",
        L("Own formula", "Fórmula propia"),
        help=L(
            "Arithmetic over your factors: numbers, + − × ÷ (or * /), ^ up to 10, brackets, min(a; b) and max(a; b).",
            "Aritmética con sus factores: números, + − × ÷ (o * /), ^ hasta 10, paréntesis, min(a; b) y max(a; b).",
        ),
    ),
    Column(
        "class_limits",
        L("Own classes start at", "Las clases propias empiezan en"),
        _ClassLimits(commas=False),
        help=L(
            "Each class with its lowest score, as in A: 3.4; B: 2; C: 0. A class typed beside an asset stands.",
            "Cada clase con su menor puntaje, como A: 3,4; B: 2; C: 0. La clase escrita junto a un activo se mantiene.",
        ),
    ),
    *(
        Column(
            f"asset_{zone}_share",
            L(f"Assets are {zone} above", f"Criticidad {ZONES[zone].es} por encima de"),
            SHARE,
            help=L(
                f"A share of the highest score, for models with no zone limits. Blank: {english}.",
                f"Una parte del mayor puntaje, para modelos sin límites de zona. Vacío: {spanish}.",
            ),
        )
        for zone, english, spanish in (("medium", "one third", "un tercio"), ("high", "two thirds", "dos tercios"))
    ),
    Column(
        "delphi_concordance",
        L("Concordance needed", "Concordancia necesaria"),
        SHARE,
        default=0.6,
        help=L(
            "A Delphi question under this goes to another round.", "Una pregunta Delphi con menos pasa a otra ronda."
        ),
    ),
    *(setting for model in MODELS.values() for setting in model.settings),
)
