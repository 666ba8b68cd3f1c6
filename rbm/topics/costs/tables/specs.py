"""The tables of the life-cycle cost."""

from dataclasses import replace
from typing import Literal

from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.kinds import AMOUNT, SHARE, YES_NO, Choice, Many, Number, Rate
from rbm.study.table import Row
from rbm.study.text import Label as L
from rbm.topics.costs.tables.settings import WHAT_IF, YEARLY_RATE, YEARS
from rbm.topics.fleet.tables import FAMILY, MACHINE

DEPRECIATION = Choice(
    {
        "straight_line": L("straight line", "línea recta"),
        "declining_balance": L("declining balance", "saldo decreciente"),
        "units_of_production": L("units of production", "unidades de producción"),
    },
    {
        "straight_line": "straight|linear|lineal|sl",
        "declining_balance": "declining|double declining balance|ddb|reducción de saldos|saldos decrecientes",
        "units_of_production": "units|unidades",
    },
)
CATEGORY = Choice(
    {
        "energy": L("Energy", "Energía"),
        "labour": L("Labour", "Mano de obra"),
        "maintenance": L("Maintenance", "Mantenimiento"),
        "services": L("Services", "Servicios"),
        "logistics": L("Logistics", "Logística"),
        "insurance": L("Insurance", "Seguros"),
        "failures": L("Failure losses", "Pérdidas por fallas"),
        "other": L("Other", "Otros"),
    },
    {"labour": "labor", "insurance": "seguro", "other": "otro"},
    open=True,
)
# Colombian tax lives in years (Ley 1819 of 2016).
TAX_LIVES = {
    L("Machinery and equipment", "Maquinaria y equipo"): 10,
    L("Vehicles", "Vehículos"): 10,
    L("Electrical equipment", "Equipo eléctrico"): 10,
    L("Tools", "Herramientas"): 5,
    L("Computers", "Computadores"): 5,
    L("Medical equipment", "Equipo médico"): 8,
    L("River craft", "Flota fluvial"): 15,
    L("Rail equipment", "Equipo férreo"): 20,
    L("Aircraft", "Aeronaves"): 30,
    L("Networks and roads", "Redes y vías"): 40,
    L("Buildings", "Edificaciones"): 45,
}

_OPTION = Column("option", L("Option", "Opción"), required=True, aliases="alternative|alternativa|opção")
_OF_OPTION = replace(_OPTION, refers=Reference("options", "option"))

OPTIONS = TableSpec(
    "options",
    L("Options", "Opciones"),
    L(
        "A row for each choice, such as keeping the machine or buying another.",
        "Una fila por cada alternativa, como conservar la máquina o comprar otra.",
    ),
    (
        _OPTION,
        Column("description", L("Description", "Descripción")),
        Column(
            "owned",
            L("Owned today", "Ya es suya"),
            YES_NO,
            help=L(
                "Yes for the machine that you have, which the others would replace: its value today is then taken "
                "after tax. Blank: yes if it has an age, but before tax.",
                "Sí para la máquina que ya tiene, a la que las demás reemplazarían: su valor de hoy se toma entonces "
                "después de impuestos. Vacío: sí, si tiene edad, pero antes de impuestos.",
            ),
            aliases="own|present machine|propia|es propia|máquina actual",
        ),
        Column(
            "investment",
            L("Investment", "Inversión"),
            AMOUNT,
            help=L(
                "Paid now. For a machine that you own, what it would sell for today. Blank: its landed cost.",
                "Se paga hoy. Si la máquina ya es suya, su precio de venta actual. Vacío: su costo de importación.",
            ),
            aliases="initial investment|inversión inicial|capex|initial cost|market value|costo inicial|"
            "coste inicial|valor comercial|valor de mercado|investimento|investissement",
        ),
        Column(
            "horizon",
            L("Horizon", "Horizonte"),
            YEARS,
            help=L("Years for which it will be used. Blank: its life.", "Años que se usará. Vacío: su vida útil."),
            aliases="horizon years|analysis period|study period|horizonte de evaluación|período de análisis|"
            "período de evaluación",
        ),
        Column(
            "salvage",
            L("Salvage", "Salvamento"),
            Number(),
            help=L(
                "What it sells for at the end of the horizon; negative if disposal costs money.",
                "Su precio de venta al final del horizonte; negativo si retirarla cuesta dinero.",
            ),
            aliases="salvage value|residual value|valor de salvamento|valor residual|resale value|scrap value|"
            "valor de rescate|valor de desecho|valeur résiduelle",
        ),
        Column(
            "resale_decline",
            L("Yearly fall in value", "Pérdida anual de valor"),
            SHARE,
            help=L(
                "How much of its resale value it loses each year, such as 20%. Blank: it always sells for its salvage.",
                "Cuánto de su valor de reventa pierde cada año, como 20%. Vacío: siempre se vende por su salvamento.",
            ),
        ),
        Column(
            "life",
            L("Life", "Vida útil"),
            Number(above=0, most=200),
            help=L("Years over which it is depreciated for tax.", "Años en los que se deprecia para impuestos."),
            aliases="useful life|tax life|vida|durée de vie",
        ),
        Column(
            "purchase_cost",
            L("Purchase cost", "Costo de compra"),
            AMOUNT,
            help=L(
                "What it cost new: the base of depreciation. Blank: the investment.",
                "Lo que costó nueva: la base de la depreciación. Vacío: la inversión.",
            ),
            aliases="costo de adquisición|purchase price|precio de compra|valor de compra|valor de adquisición",
        ),
        Column(
            "years_depreciated",
            L("Years depreciated", "Años depreciados"),
            Number(0, 200),
            help=L("Years of depreciation already taken.", "Años de depreciación ya descontados."),
        ),
        Column(
            "age",
            L("Age", "Edad"),
            Number(0, 200),
            help=L(
                "Years in service. Above 0 for a machine that you own.", "Años en servicio. Más de 0 si ya es suya."
            ),
            aliases="antigüedad",
        ),
        Column(
            "depreciation",
            L("Depreciation", "Depreciación"),
            DEPRECIATION,
            help=L("Blank: straight line.", "Vacío: línea recta."),
            aliases="depreciation method|method|método de depreciación|método",
        ),
        Column(
            "units_per_year",
            L("Units a year", "Unidades al año"),
            AMOUNT,
            help=L("For depreciation by units, such as hours.", "Para depreciar por unidades, como horas."),
        ),
        Column("lifetime_units", L("Lifetime units", "Unidades en toda su vida"), Number(above=0)),
        Column(
            "rental_days",
            L("Rented days", "Días alquilados"),
            AMOUNT,
            help=L(
                "Days that it bills in a year. Blank: the study's.", "Días que factura al año. Vacío: los del estudio."
            ),
        ),
        Column(
            "failure_factor",
            L("Failure factor", "Factor de fallas"),
            Number(0, 1e6),
            help=L(
                "Its failure losses against those of the machine that was ranked: 0.5 is half. Blank: 1.",
                "Sus pérdidas por fallas frente a las de la máquina jerarquizada: 0,5 es la mitad. Vacío: 1.",
            ),
        ),
        Column(
            "machine",
            L("Machine", "Máquina"),
            refers=MACHINE,
            help=L(
                "For keeping a machine: its work orders give its maintenance, where none is typed.",
                "Para conservar una máquina: sus órdenes dan su mantenimiento, si no hay ninguno escrito.",
            ),
        ),
        replace(FAMILY, help=L("The family that it is an option for.", "La familia para la que es una opción.")),
    ),
    key=("option",),
    known_by=(("option",),),
    aliases="alternatives|alternativas",
    most_rows=200,
)

_LINE = (
    replace(_OF_OPTION, required=False, help=L("Blank: every option.", "Vacío: todas las opciones.")),
    Column(
        "name",
        L("Name", "Nombre"),
        aliases="item|line|description|concepto|descripción|rubro|cost item|cost element|detalle|descrição|libellé",
    ),
)
_TIMING = (
    Column(
        "every_years",
        L("Every (years)", "Cada (años)"),
        YEARS,
        help=L("5 falls in years 5, 10… Blank: every year.", "5 cae en los años 5, 10… Vacío: todos los años."),
        aliases="every|cada|interval (years)|intervalo (años)|periodicidad (años)",
    ),
    Column(
        "growth_optimistic",
        L("Growth, optimistic", "Crecimiento optimista"),
        YEARLY_RATE,
        help=L("Yearly rise, such as 4.5%. Blank: none.", "Alza anual, como 4,5%. Vacío: ninguna."),
        aliases="growth|optimistic growth|crecimiento|growth rate|annual growth|annual increase|yearly increase|"
        "escalation|escalation rate|inflation|tasa de crecimiento|crecimiento anual|incremento|"
        "incremento anual|incremento optimista|aumento|aumento anual|alza anual|inflación|crescimento|"
        "inflação|croissance",
    ),
    Column(
        "growth_pessimistic",
        L("Growth, pessimistic", "Crecimiento pesimista"),
        YEARLY_RATE,
        help=L("Blank: the same as the optimistic one.", "Vacío: igual al optimista."),
        aliases="pessimistic growth|incremento pesimista",
    ),
    Column(
        "recharged",
        L("Recharged", "Refacturado"),
        YES_NO,
        help=L(
            "Billed on to the site: it counts in the yearly cost, and not in the cash flow.",
            "Se le cobra a la obra: cuenta en el costo anual, pero no en el flujo de caja.",
        ),
        aliases="recobrado|repercutido",
    ),
)

COSTS = TableSpec(
    "costs",
    L("Costs", "Costos"),
    L(
        "A row for each running cost or overhaul, at first-year prices.",
        "Una fila por cada costo de operación o reparación mayor, a precios del primer año.",
    ),
    (
        *_LINE,
        Column("category", L("Category", "Categoría"), CATEGORY),
        Column(
            "amount",
            L("Amount", "Monto"),
            AMOUNT,
            required=True,
            aliases="cost|costo|valor|importe|value|annual cost|yearly cost|cost per year|annual amount|"
            "yearly amount|coste|costo anual|coste anual|costo por año|valor anual|monto anual|"
            "importe anual|gasto anual|custo|custo anual|coût|coût annuel|montant",
        ),
        *_TIMING,
        Column(
            "first_year",
            L("First year", "Primer año"),
            YEARS,
            help=L(
                "Blank: 1. For a one-off, make it the last year too.",
                "Vacío: 1. Si es una sola vez, repítalo como último año.",
            ),
            aliases="from year|start year|año inicial|desde el año",
        ),
        Column(
            "last_year",
            L("Last year", "Último año"),
            YEARS,
            help=L("Blank: to the end.", "Vacío: hasta el final."),
            aliases="to year|end year|año final|hasta el año",
        ),
        Column(
            "increase",
            L("Fixed yearly increase", "Aumento fijo por año"),
            Number(),
            help=L(
                "An amount added each year after its first, as a machine ages. A percentage goes under growth.",
                "Un monto que se suma cada año después del primero, por el desgaste. Un porcentaje va en crecimiento.",
            ),
            aliases="gradient|gradiente",
        ),
    ),
    aliases="cost lines|costes|operating costs|running costs|costos de operación|costos operativos|gastos|custos|coûts",
    most_rows=5000,
)

RESALE = TableSpec(
    "resale",
    L("Resale values", "Valores de reventa"),
    L(
        "What an option would sell for at the end of a year. It stands in place of the yearly fall in value.",
        "En cuánto se vendería una opción al final de un año. Reemplaza a la pérdida anual de valor.",
    ),
    (
        _OF_OPTION,
        Column("year", L("Year", "Año"), YEARS, required=True, help=L("Years from now.", "Años a partir de hoy.")),
        Column("value", L("Resale value", "Valor de reventa"), Number(), required=True, aliases="valor|market value"),
    ),
    key=("option", "year"),
    aliases="reventa",
    most_rows=20_000,
)

ENERGY = TableSpec(
    "energy_costs",
    L("Energy costs", "Costos de energía"),
    L(
        "Each row adds a cost line: kW × hours a day × days a month × 12 × tariff.",
        "Cada fila agrega una línea de costo: kW × horas al día × días al mes × 12 × tarifa.",
    ),
    (
        *_LINE,
        Column("kw", L("Power (kW)", "Potencia (kW)"), AMOUNT, required=True),
        Column("hours_per_day", L("Hours a day", "Horas al día"), Number(0, 24), required=True),
        Column("days_per_month", L("Days a month", "Días al mes"), Number(0, 31), required=True),
        Column("tariff", L("Tariff per kWh", "Tarifa por kWh"), AMOUNT, required=True, aliases="tarifa"),
        *_TIMING[1:],
    ),
    most_rows=500,
)

LABOUR = TableSpec(
    "labour_costs",
    L("Labour costs", "Costos de mano de obra"),
    L(
        "Each row adds a cost line: people × hours × rate.",
        "Cada fila agrega una línea de costo: personas × horas × tarifa.",
    ),
    (
        *_LINE,
        Column("people", L("People", "Personas"), AMOUNT, required=True),
        Column(
            "hours",
            L("Hours", "Horas"),
            Number(0, 8784),
            required=True,
            help=L("Of each person, in a year when it falls.", "De cada persona, en el año en que ocurre."),
        ),
        Column("rate", L("Rate per hour", "Tarifa por hora"), AMOUNT, required=True, aliases="tarifa"),
        *_TIMING,
    ),
    most_rows=500,
)

_FOREIGN = L("In the foreign currency.", "En la moneda extranjera.")
_ON_DUTY_PAID = L("A share of goods + duty.", "Un porcentaje de mercancía + arancel.")
LANDED = TableSpec(
    "landed_costs",
    L("Landed costs", "Costos de importación"),
    L(
        "What an imported machine costs once it is running. It is the investment of an option that has none typed.",
        "Lo que cuesta una máquina importada ya en marcha. Es la inversión de la opción que no tenga una escrita.",
    ),
    (
        _OF_OPTION,
        Column("goods", L("Goods", "Mercancía"), AMOUNT, required=True, help=_FOREIGN),
        Column(
            "duty", L("Duty", "Arancel"), Rate(0, 10), help=L("A share of goods.", "Un porcentaje de la mercancía.")
        ),
        Column("vat", L("VAT", "IVA"), Rate(least=0, below=1), help=_ON_DUTY_PAID),
        Column("fees", L("Fees", "Gastos de aduana"), Rate(least=0, below=1), help=_ON_DUTY_PAID),
        Column("freight", L("Freight", "Flete"), AMOUNT, help=_FOREIGN),
        Column("installation", L("Installation", "Instalación"), AMOUNT, help=_FOREIGN),
        Column("start_up", L("Start-up", "Puesta en marcha"), AMOUNT, help=_FOREIGN),
        Column("discounts", L("Discounts", "Descuentos"), AMOUNT, help=_FOREIGN),
        Column(
            "local_costs",
            L("Local costs", "Costos locales"),
            AMOUNT,
            help=L("Anything paid in the study's currency.", "Lo que se paga en la moneda del estudio."),
        ),
    ),
    key=("option",),
)

SCENARIOS = TableSpec(
    "saved_scenarios",
    L("Saved scenarios", "Escenarios guardados"),
    L(
        "Named sets of what-if values, to compare. A blank takes the study's own value.",
        "Conjuntos de valores con nombre, para comparar. Una celda vacía toma el valor del estudio.",
    ),
    (
        Column("name", L("Name", "Nombre"), required=True),
        *(replace(c, default=None, help=None) for c in WHAT_IF),
        Column(
            "inputs",
            L("Other inputs", "Otros datos"),
            Many(commas=False),
            help=L(
                "Written by the app: costs and prices tried.", "Lo escribe la aplicación: costos y precios de prueba."
            ),
        ),
    ),
    key=("name",),
    aliases="scenarios|escenarios",
    most_rows=50,
)

UNCERTAIN = {
    **{column.name: column.label for column in WHAT_IF if column.name not in ("scenario", "horizon", "inflation")},
    "costs": L("Running costs", "Costos de operación"),
    "investment": L("Investment", "Inversión"),
    "salvage": L("Salvage", "Salvamento"),
}
RANGES = TableSpec(
    "cost_ranges",
    L("Cost ranges", "Rangos de costos"),
    L(
        "How far each input may be off, as a share of its own value: a rate of 9% at +10% is 9.9%.",
        "Cuánto puede desviarse cada dato, como porcentaje de su propio valor: una tasa de 9% con +10% es 9,9%.",
    ),
    (
        Column("input", L("Input", "Dato"), Choice(UNCERTAIN), required=True),
        Column("low", L("Lowest change", "Cambio mínimo"), Rate(-1, 10), required=True),
        Column("high", L("Highest change", "Cambio máximo"), Rate(-1, 10), required=True),
    ),
    key=("input",),
    defaults=tuple({"input": name, "low": -0.1, "high": 0.1} for name in UNCERTAIN),
)

TABLES = (OPTIONS, COSTS, RESALE, ENERGY, LABOUR, LANDED, SCENARIOS, RANGES)
LINE_TABLES = (COSTS.name, ENERGY.name, LABOUR.name)
OptionRow = Row[Literal["options"]]
LandedRow = Row[Literal["landed_costs"]]
