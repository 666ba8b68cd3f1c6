"""The experts, and what their weights come from: typed weights, comparisons or profiles."""

from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.kinds import SHARE, Choice, Judgement, Number
from rbm.study.text import Label as L

EXPERT = Reference("experts", "expert")
ROLE = Choice(
    {
        "helper": L("helper", "ayudante"),
        "operator": L("operator", "operador"),
        "technician": L("technician", "técnico"),
        "supervisor": L("supervisor", "supervisor"),
        "engineer": L("engineer", "ingeniero"),
        "manager": L("manager", "gerente"),
    },
    {
        "helper": "assistant|auxiliar|asistente",
        "operator": "operario|operaria|operadora",
        "technician": "técnica",
        "supervisor": "supervisora|foreman",
        "engineer": "ingeniera",
        "manager": "director|directora|jefe|jefa",
    },
    open=True,
)
EDUCATION = Choice(
    {
        "school": L("school", "bachillerato"),
        "technical": L("technical", "técnica"),
        "technologist": L("technologist", "tecnológica"),
        "bachelor": L("bachelor", "profesional"),
        "master": L("master", "maestría"),
        "doctor": L("doctor", "doctorado"),
    },
    {
        "school": "high school|bachiller|secundaria|primaria",
        "technical": "técnico",
        "technologist": "tecnólogo|tecnóloga|tecnología",
        "bachelor": "bachelor's|pregrado|licenciatura|universitario|universitaria",
        "master": "master's|masters|magíster|msc",
        "doctor": "phd|doctorate|doctora",
    },
    open=True,
)
CRITERION = Choice(
    {
        "role": L("role", "cargo"),
        "experience": L("experience", "experiencia"),
        "education": L("education", "formación"),
        "age": L("age", "edad"),
    },
    {"role": "rol|puesto", "education": "educación|estudios|escolaridad"},
    open=True,
)
PROFILE_COLUMNS = {"role": "role", "experience": "experience_years", "education": "education", "age": "age"}
_EXPERIENCE = L("Years of experience", "Años de experiencia")

EXPERTS = TableSpec(
    "experts",
    L("Experts", "Expertos"),
    L(
        "Who answers the surveys. Only the name is needed.",
        "Quiénes responden las encuestas. Solo hace falta el nombre.",
    ),
    (
        Column(
            "expert",
            L("Expert", "Experto"),
            required=True,
            aliases="name|nombre|experta|expert name|full name|nombre del experto|nombre completo|especialista|nome|"
            "nom",
        ),
        Column("role", L("Role", "Cargo"), ROLE, aliases="rol|puesto|position|job title|poste"),
        Column(
            "experience_years",
            _EXPERIENCE,
            Number(0, 80),
            aliases="experience|experiencia|years experience|experiencia laboral|anos de experiência",
        ),
        Column(
            "education",
            L("Education", "Formación"),
            EDUCATION,
            aliases="educación|estudios|escolaridad|education level|nivel educativo|nivel académico|"
            "nivel de estudios|formación académica|escolaridade",
        ),
        Column("age", L("Age", "Edad"), Number(10, 110)),
        Column(
            "weight",
            L("Weight", "Peso"),
            SHARE,
            aliases="weighting|ponderación|poids",
            help=L(
                "For all experts or none, adding up to 100%. Typed weights come before comparisons and profiles.",
                "Para todos los expertos o ninguno, con suma de 100%. Prevalecen sobre comparaciones y perfiles.",
            ),
        ),
    ),
    key=("expert",),
    known_by=(("expert",),),
    most_rows=100,
)

COMPARISONS = TableSpec(
    "comparisons",
    L("Comparisons", "Comparaciones"),
    L(
        "How far one expert stands above another on a criterion. One direction of each pair is enough.",
        "Cuánto supera un experto a otro en un criterio. Basta un sentido de cada par.",
    ),
    (
        Column("criterion", L("Criterion", "Criterio"), CRITERION, required=True),
        Column("expert", L("Expert", "Experto"), required=True, refers=EXPERT),
        Column("other", L("Other", "Otro"), required=True, refers=EXPERT, aliases="other expert|otro experto"),
        Column(
            "judgement",
            L("Judgement", "Juicio"),
            Judgement(),
            required=True,
            aliases="judgment",
            help=L(
                "1 equal, 3 somewhat above, up to 9; 1/3 somewhat below.",
                "1 igual, 3 algo por encima, hasta 9; 1/3 algo por debajo.",
            ),
        ),
    ),
    key=("criterion", "expert", "other"),
)

PROFILE_LEVELS = TableSpec(
    "profile_levels",
    L("Profile levels", "Niveles de perfil"),
    L("The experience and age at which each level starts.", "La experiencia y la edad en que empieza cada nivel."),
    (
        Column("level", L("Level", "Nivel"), Number(2, 5, whole=True), required=True),
        Column("experience_years", _EXPERIENCE, Number(0, 80), required=True),
        Column("age", L("Age", "Edad"), Number(10, 110), required=True),
    ),
    key=("level",),
    defaults=tuple(
        {"level": level, "experience_years": years, "age": age}
        for level, years, age in ((2, 1, 25), (3, 4, 30), (4, 7, 40), (5, 15, 50))
    ),
)

TABLES = (EXPERTS, COMPARISONS, PROFILE_LEVELS)
SETTINGS = (
    Column(
        "weight_method",
        L("Fuzzy weights", "Pesos difusos"),
        Choice(
            {
                "componentwise": L("component by component", "componente a componente"),
                "buckley": L("Buckley", "Buckley"),
            }
        ),
        default="componentwise",
        help=L(
            "How the experts' fuzzy scores are scaled into weights.",
            "Cómo se convierten en pesos los puntajes difusos de los expertos.",
        ),
    ),
    Column(
        "judgement_spread",
        L("Spread of a judgement", "Amplitud de un juicio"),
        Number(0, 4),
        default=2,
        help=L("With 2, the judgement 5 is the triangle (3, 5, 7).", "Con 2, el juicio 5 es el triángulo (3, 5, 7)."),
    ),
    Column(
        "consistency_limit",
        L("Consistency limit", "Límite de consistencia"),
        Number(0, 1),
        default=0.1,
        help=L("The highest acceptable consistency ratio.", "La mayor razón de consistencia aceptable."),
    ),
)
