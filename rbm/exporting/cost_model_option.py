"""One option's sheet of the cost model, and the sheet that sets it against the owned one."""

from math import isfinite

import numpy as np

from rbm.exporting.excel import HEADING, TITLE, Book
from rbm.exporting.formula_sheet import CENTS, FIRST_YEAR, MONEY, PERCENT, PLAIN, FormulaSheet
from rbm.methods.replacement import extra_costs
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.table import Cells
from rbm.topics.costs.analysis.cash_flows import resale_values, statement
from rbm.topics.costs.analysis.lcc import Result
from rbm.topics.costs.analysis.options import Terms
from rbm.topics.costs.analysis.replacement import NEVER, Replacement
from rbm.topics.costs.present.answers import line_name


def _add_purchase(sheet: FormulaSheet, result: Result, typed: Cells, shared: Terms, t: Language) -> None:
    option, invested = result.option, float(result.years.price[0])

    def column(name: str, value: object, number_format: str = MONEY, formula: str = "") -> None:
        sheet.single(f"given_{name}", t.show(TABLES["options"].column(name).label), value, number_format, formula)

    if option.foreign:
        sheet.single("foreign", t("costs.book.foreign"), option.foreign, CENTS)
        sheet.single("local", t.show(TABLES["landed_costs"].column("local_costs").label), option.local, MONEY)
    column("investment", invested, formula="{local}+{foreign}*{exchange_rate}" if option.foreign else "")
    if option.purchase_cost is None:
        column("purchase_cost", invested, formula="{given_investment}")
    else:
        column("purchase_cost", option.purchase_cost)
    column("salvage", option.salvage)
    column("resale_decline", typed["resale_decline"], PERCENT)
    column("rental_days", option.rented_days(shared), PLAIN, "{rental_days}" if option.days is None else "")
    by_units = option.method == "units_of_production"
    life = t("costs.book.life_by_units") if by_units else t.show(TABLES["options"].column("life").label)
    years, gone = option.schedule
    sheet.single("life", life, years if isfinite(years) else None, PLAIN)
    column("years_depreciated", gone, PLAIN)
    declining = option.method == "declining_balance"
    sheet.single("declining", t("costs.book.flag", name=t("costs.book.declining")), declining, PLAIN)


def _add_lines(sheet: FormulaSheet, result: Result, shared: Terms, t: Language) -> tuple[int, int]:
    """The first row of the cost lines, and the blank one after them, so that a line inserted above it is counted."""
    option, column = result.option, TABLES["costs"].column
    headings = [
        t.show(column(name).label) for name in ("amount", "every_years", "growth_optimistic", "growth_pessimistic")
    ]
    headings.append(t("costs.book.flag", name=column("recharged").label))
    headings += [t.show(column(name).label) for name in ("first_year", "last_year", "increase")]
    sheet.name_row("year", option.horizon + 1)
    sheet.text(t("costs.book.lines"), *headings, t("costs.figure.yearly_cost"), *range(option.horizon + 1), **HEADING)
    top, formats = sheet.row + 1, (CENTS, PLAIN, PERCENT, PERCENT, PLAIN, PLAIN, PLAIN, CENTS)
    paid = "({y}>=$G{row})*(($H{row}=0)+({y}<=$H{row})>0)*(MOD({y},$C{row})=0)*($B{row}+$I{row}*({y}-$G{row}))"
    level = f"IF($C{{row}}<={option.horizon},$B{{row}}/$C{{row}},0)"
    mean = f"IF(OR($G{{row}}>1,$H{{row}}>0,$I{{row}}<>0),SUMPRODUCT({paid})/{option.horizon},{level})"
    grown = paid.replace("{y}", "{year}") + "*(1+IF({pessimistic}=1,$E{row},$D{row}))^({year}-1)"
    for line in option.lines:
        cells = (line.amount, line.every, *line.growth, line.recharged, line.first, line.last, line.increase)
        for place, cell in enumerate(zip(cells, formats, strict=True), 1):
            sheet.put_input(place, *cell)
        formula = mean.format(y=sheet.refs["all_year"], row=sheet.row + 1)
        sheet.put_formula(FIRST_YEAR - 1, formula, line.yearly(option.horizon), MONEY)
        sheet.yearly("line", line_name(line, t), line.by_year(option.horizon, shared.pessimistic), grown)
    sheet.row += 1
    sheet.refs["yearly_cost"] = f"SUM({sheet.prefix}$J${top}:$J${sheet.row})"
    return top, sheet.row


def _flow(sheet: FormulaSheet, year: int, sale: str | None = None) -> str:
    """A year's net cash flow if it runs on; or if it is sold then, for `sale`."""
    revenue, costs, written_off, book = (sheet.at(n, year) for n in ("revenue", "costs", "depreciation", "book_value"))
    taxable = f"{revenue}-{costs}-{written_off}" + (f"+{sale}-{book}" if sale else "")
    tax = f"{sheet.refs['tax_rate']}*IF({sheet.refs['offset']}=1,{taxable},MAX({taxable},0))"
    return f"{revenue}-{costs}-{tax}+{sale or 0}-{sheet.at('investment', year)}"


def _add_economic_life(sheet: FormulaSheet, result: Result, shared: Terms, t: Language) -> None:
    unsold, years = statement(result.option, shared, end=NEVER).net.tolist(), range(1, result.option.horizon + 1)
    sheet.each_year("unsold", t("costs.book.unsold"), [(_flow(sheet, year), net) for year, net in enumerate(unsold)])

    def kept(year: int) -> str:
        flows, factors = (
            f"{sheet.at(n, 0)}:{sheet.at(n, year - 1).removeprefix(sheet.prefix)}" for n in ("unsold", "factor")
        )
        last = _flow(sheet, year, sheet.at("resale", year))
        return f"-SUMPRODUCT({flows},{factors})-({last})*{sheet.at('factor', year)}"

    cells = zip(map(kept, years), result.kept.tolist(), strict=True)
    sheet.each_year("kept", t("costs.book.kept"), [("", None), *cells])
    level = (f"{sheet.at('kept', year)}/PV({sheet.refs['real_rate']},{year},-1)" for year in years)
    sheet.each_year("level", t("costs.chart.kept"), [("", None), *zip(level, result.kept_yearly.tolist(), strict=True)])


def add_option(
    book: Book, study: Study, result: Result, shared: Terms, refs: dict[str, str], t: Language
) -> FormulaSheet:
    option, years = result.option, result.years
    sheet = FormulaSheet(book, t("costs.book.option", name=option.name), refs)
    sheet.sheet.set_column(1, FIRST_YEAR + option.horizon, 15)
    sheet.sheet.freeze_panes(0, 1)
    sheet.text(" · ".join(filter(None, (option.name, option.description))), **TITLE)
    _add_purchase(sheet, result, next(r for r in study.table("options").rows if r["option"] == option.name), shared, t)
    sheet.row += 1
    top, bottom = _add_lines(sheet, result, shared, t)
    resale, label = resale_values(option, years.price[0]), t.show(TABLES["resale"].column("value").label)
    if option.name in study.table("resale")["option"]:
        sheet.each_year("resale", label, [("", value) for value in resale.tolist()])
        sheet.refs["declines"] = "TRUE"
    else:
        sheet.refs["declines"] = f"ISNUMBER({sheet.refs['given_resale_decline']})"
        fallen = "{given_investment}*IF({year}=0,1,(1-{given_resale_decline})^{year})"
        sheet.yearly("resale", label, resale, f"IF({{declines}},{fallen},{{given_salvage}})")
    growth = "(1+IF({pessimistic}=1,{rental_growth_pessimistic},{rental_growth}))^({year}-1)"
    used, cost = "({given_years_depreciated}+{year})", "{given_purchase_cost}"
    floor, last = f"MAX(0,MIN({{given_salvage}},{cost}))", f"({{year}}={option.horizon})"
    straight = f"{floor}+({cost}-{floor})*MAX(1-{used}/{{life}},0)"
    declining = f"MAX({floor},{cost}*MAX(1-2/{{life}},0)^MIN({used},{{life}}))"
    gained = "{given_investment}-{book_value}"
    on_sale = f"-{{tax_rate}}*IF({{offset}}=1,{gained},MAX({gained},0))"
    rows = {
        "costs": f'SUMIF($F{top}:$F{bottom},"<>1",{{column}}{top}:{{column}}{bottom})',
        "revenue": f"IF({{year}}>0,{{rental_price}}*{{given_rental_days}}*{growth},0)",
        "salvage": f"{{resale}}*{last}",
        "book_value": f"IF(OR({{life}}=0,{used}=0),{cost},IF({{declining}}=1,{declining},{straight}))",
        "investment": f"({{given_investment}}{on_sale if option.marked else ''})*({{year}}=0)",
        "depreciation": "{book_value_before}-{book_value}",
        "gain": f"({{resale}}-{{book_value}})*{last}",
        "taxable": "{revenue}-{costs}-{depreciation}+{gain}",
        "tax": "{tax_rate}*IF({offset}=1,{taxable},MAX({taxable},0))",
        "net": "{revenue}-{costs}-{tax}+{salvage}-{investment}",
    }
    for name, formula in rows.items():
        sheet.yearly(name, t(f"costs.row.{name}"), getattr(years, name), formula)
    discounted = years.net * years.factors
    sheet.yearly("factor", t("costs.book.factor"), years.factors, "1/(1+{discount_rate})^{year}", "0.0000")
    sheet.yearly("discounted", t("costs.row.discounted"), discounted, "{net}*{factor}")
    running = (
        ("total", "net", years.net, "costs.book.total"),
        ("cumulative", "discounted", discounted, "costs.row.cumulative"),
    )
    for name, of, flows, label in running:
        sheet.yearly(name, t(label), np.cumsum(flows), f"SUM({{first}}{sheet.rows[of]}:{{{of}}})")
    _add_economic_life(sheet, result, shared, t)
    return sheet


def add_replacement(
    book: Book, found: Replacement, old: FormulaSheet, new: FormulaSheet, shared: Terms, t: Language
) -> FormulaSheet:
    """The difference that buying today makes, and the extra cost of each further year of waiting."""
    sheet, last = FormulaSheet(book, t("costs.book.replacement", name=found.buy.name), {}), len(found.flows) - 1
    longest = found.keep.option.horizon
    sheet.sheet.set_column(1, FIRST_YEAR - 1, None, None, {"hidden": True})
    sheet.sheet.set_column(FIRST_YEAR, FIRST_YEAR + longest, 15)
    sheet.text(t("costs.chart.payback", buy=found.buy.label, keep=found.keep.label), **TITLE)
    sheet.name_row("year", last + 1)
    sheet.text(t("costs.year"), *[None] * (FIRST_YEAR - 1), *range(longest + 1), **HEADING)

    def flow(own: FormulaSheet, horizon: int, year: int) -> str:
        if year < last:
            return own.at("unsold", year)
        invested, salvage = own.refs["given_investment"], own.refs["given_salvage"]
        straight = f"{invested}+({salvage}-{invested})*{year}/{horizon}"
        return _flow(own, year, f"IF({own.refs['declines']},{own.at('resale', year)},{straight})")

    differences = (
        f"({flow(new, found.buy.option.horizon, year)})-({flow(old, longest, year)})" for year in range(last + 1)
    )
    sheet.each_year("net", t("costs.book.difference"), list(zip(differences, found.flows.tolist(), strict=True)))
    sheet.yearly("total", t("costs.book.total"), np.cumsum(found.flows), f"SUM({{first}}{sheet.rows['net']}:{{net}})")
    lowest, rate = f"MIN({new.refs['later_level']})", new.refs["real_rate"]
    days = f"MAX({old.refs['given_rental_days']},{new.refs['given_rental_days']})"
    lowest = f"IF({new.refs['rental_price']}*{days}>0,MIN({lowest},0),{lowest})"
    waits = ["0", *(f"{old.at('kept', year)}-{lowest}*PV({rate},{year},-1)" for year in range(1, longest + 1))]
    extra = extra_costs(
        found.keep.kept, found.buy.lowest_yearly_cost if found.buy_then else 0.0, shared.real_rate
    ).tolist()
    sheet.each_year("waiting", t("costs.book.waiting"), list(zip(waits, extra, strict=True)))
    sheet.refs["pays"] = f"IF(MIN({new.refs['later_level']})<=0,1,0)"
    sheet.refs["waits"] = old.refs["all_year"]
    return sheet
