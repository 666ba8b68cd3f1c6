"""The results workbook: a summary, then a sheet for each result, with charts drawn from the sheets' own cells."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from rbm.exporting.excel import TITLE, Book
from rbm.exporting.listings import add_listing, number_format
from rbm.exporting.report import assumptions, title
from rbm.exporting.text_sheet import TextSheet
from rbm.present.blocks import COLOURS, SERIES, Listing, Plot
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.menu import sections

if TYPE_CHECKING:
    from xlsxwriter.chart import Chart
    from xlsxwriter.worksheet import Worksheet


_CHART_WIDTH, _CHART_HEIGHT = 730, 330  # Pixels.
_NOTES = 12  # Of each part, on the summary.


def _series(sheet: str, listing: Listing, plot: Plot, rows: int) -> Iterator[Mapping[str, object]]:
    """Names, too, are references to cells: XlsxWriter would take a name such as =A!B1 for one."""

    names, values = [listing.place(key) for key in plot.names], [listing.place(key) for key in plot.values]

    def columns(places: list[int], first: int = 1, last: int = rows) -> list[str | int]:
        return [sheet, first, places[0], last, places[-1]]

    if plot.kind == "stacked":
        for row in range(1, rows + 1):
            across = {"categories": columns(values, 0, 0), "values": columns(values, row, row)}
            yield {"name": [sheet, row, names[0]], **across}
    elif plot.by is None:
        for place in values:
            yield {"name": [sheet, 0, place], "categories": columns(names), "values": columns([place])}
    else:
        last = 0
        for _, run in itertools.groupby(listing.field(plot.by).values[:rows]):
            first, last = last + 1, last + len(list(run))
            down = {"categories": columns(names, first, last), "values": columns(values, first, last)}
            yield {"name": [sheet, first, listing.place(plot.by)], **down}


def _chart(book: Book, sheet: Worksheet, listing: Listing, plot: Plot, t: Language) -> Chart:
    rows, figure = min(plot.rows or len(listing), len(listing)), listing.field(plot.values[0])
    kinds = {"bars": ("column", None), "stacked": ("column", "stacked"), "lines": ("scatter", "straight")}
    chart = book.workbook.add_chart(dict(zip(("type", "subtype"), kinds[plot.kind], strict=True)))
    every = list(_series(sheet.name, listing, plot, rows))
    single = plot.kind == "bars" and len(every) == 1
    for series, colour in zip(every, SERIES, strict=False):
        bars = {"fill": {"color": colour}, "gap": 50}
        chart.add_series(dict(series) | ({"line": {"color": colour, "width": 2}} if plot.kind == "lines" else bars))
    # A stacked chart leaves out its listing's last row, the total.
    shown, total = (rows, len(listing) - (plot.kind == "stacked")) if plot.by is None else (len(SERIES), len(every))
    name = t("report.plot_first", title=listing.title, shown=shown, total=total) if shown < total else listing.title
    chart.set_title({"name": name, "name_font": {"size": 12}})
    plain = {"name_font": {"bold": False}, "line": {"color": "#BBBBBB"}}
    across = {} if plot.kind == "stacked" else {"name": [sheet.name, 0, listing.place(plot.names[-1])]}
    up = {"name": [sheet.name, 0, listing.place(plot.values[0])]} if len(plot.values) == 1 else {}
    grid = {"visible": True, "line": {"color": "#E3E3E3"}}
    chart.set_x_axis({**plain, **across, "label_position": "low"})
    ticks = "General" if figure.format == "number" else number_format(figure)
    chart.set_y_axis({**plain, **up, "num_format": ticks, "major_gridlines": grid})
    chart.set_legend({"none": True} if single else {"position": "bottom"})
    chart.set_size({"width": _CHART_WIDTH, "height": _CHART_HEIGHT})
    return chart


def _plot(listing: Listing) -> Plot | None:
    """Its plot, where there is a number to draw."""
    plot = listing.plot
    return plot if plot and any(v is not None for k in plot.values for v in listing.field(k).values) else None


def results_workbook(study: Study, t: Language, notice: str = "") -> bytes:
    book, found = Book(), sections(study, t)
    summary = TextSheet(book, t("report.summary"))
    summary.say(title(study, t), **TITLE)
    summary.say(f"{t('report.kind')} · {t.date(t.today)}")
    if notice:
        summary.say(notice, bold=True)
    if not found:
        summary.say(t("report.empty"))
        return book.close()
    for section in found.values():
        summary.heading(section.title)
        summary.say(section.headline.sentence)
        for caution in section.headline.cautions:
            summary.say(caution, bold=True)
        if figures := section.headline.figures:
            summary.say("   ·   ".join(f"{figure.label}: {figure.value}" for figure in figures), bold=True)
        for note in section.notes[:_NOTES]:
            summary.say(note)
        if len(section.notes) > _NOTES:
            summary.say(t("report.notes_on_sheet", count=len(section.notes) - _NOTES, sheet=t("report.method")))
        for index, listing in enumerate(section.listings):
            sheet = add_listing(book, listing, t)
            if plot := _plot(listing):
                beside = {"description": listing.title, "object_position": 3}
                sheet.insert_chart(1, len(listing.fields) + 1, _chart(book, sheet, listing, plot, t), beside)
                sheet.print_area(0, 0, len(listing), len(listing.fields) - 1)
                if index == 0:
                    summary.draw(_chart(book, sheet, listing, plot, t), listing.title)
            summary.link(sheet, t("report.sheet", title=short(listing.title, 80), count=len(listing)))
    summary.heading(t("report.assumptions"))
    summary.say(assumptions.sentence(study, t, found))
    for listing in assumptions.listings(study, t, found):
        sheet = add_listing(book, listing, t)
        sheet.set_tab_color(COLOURS["none"])
        summary.link(sheet, listing.title)
    method = TextSheet(book, t("report.method"))
    summary.link(method.sheet, t("report.method"))
    method.say(t("report.method"), **TITLE)
    parts = [(section.title, (*section.method, *section.notes[_NOTES:])) for section in found.values()]
    for heading, paragraphs in (*parts, (t("report.sources"), assumptions.sources(t, found))):
        method.heading(heading)
        for paragraph in paragraphs:
            method.say(paragraph)
    return book.close()
