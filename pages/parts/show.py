"""Draws results. Everything here takes plain text and escapes it, so what users typed stays as they typed it.

Amounts are shown as text, because Streamlit formats numbers by the browser's language.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from itertools import product
from math import log
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts import state, visitor
from rbm.exporting.excel import file_stem
from rbm.exporting.listings import listings_workbook
from rbm.exporting.workbook import study_workbook
from rbm.present import problems as wording
from rbm.present.blocks import TINTS, Chart, Field, Figure, Headline, Listing, Section, Zone
from rbm.present.language import Language
from rbm.study.problems import Problem

_STYLE = """<style>
[data-testid="stMainBlockContainer"] {padding-top: 3.85rem; padding-bottom: 3rem; max-width: 96rem}
@media (min-width: 900px) {[data-testid="stMainBlockContainer"] {padding-left: 2.5rem; padding-right: 2.5rem}}
[data-testid="stMainBlockContainer"] h1 {padding: .15rem 0 0}
.st-key-page-head > :has(> .st-key-page-actions) {flex: 1 1 0; width: auto; min-width: fit-content}
.st-key-page-head [data-testid="stCaptionContainer"] {padding-top: .5rem}
.st-key-page-head h1 {margin-bottom: 1rem}
.st-key-to-fix button {border-color: #D55E00; background: #D55E0018}
[class*=st-key-links-] button {min-height: 1.8rem; text-align: left; justify-content: start}
[class*=st-key-links-] [data-testid="stMarkdownContainer"] {margin-bottom: 0}
[data-testid="stSidebarHeader"] {height: 2.1rem; margin-bottom: 0; align-items: end}
/* What is out of date fades in a long run. One timer does it: Streamlit starts one for each element, in every run. */
.stApp:not([data-test-script-state=notRunning]) {animation: rbm-stale 0s 0.6s forwards}
@keyframes rbm-stale {to {--rbm-stale: 0.33}}
[data-stale=true] {opacity: var(--rbm-stale, 1) !important; transition: none !important}
</style>"""
# Streamlit's uploader has words of its own, in English alone.
_UPLOADER = """<style>
[data-testid="stFileUploaderDropzone"] [data-testid="stMarkdownContainer"] p,
[data-testid="stFileUploaderDropzoneInstructions"] span {font-size: 0}
[data-testid="stFileUploaderDropzone"] [data-testid="stMarkdownContainer"] p::after {content: "%s"; font-size: 1rem}
[data-testid="stFileUploaderDropzoneInstructions"] span::after {content: "%s"; font-size: .9rem}
</style>"""
_MARKUP = re.compile(r"[\\`*_\[\]<>#|~$&]|^[-+=]")
# Emoji codes, icons, addresses and arrows are replaced after escapes are undone; a word joiner breaks them up.
_REPLACED = re.compile(r":(?=[^\W\d]|[\w+\\/-]+:|//)|(?<=www)(?=\.)|@(?=\w)|(?<=\s)(?:\\<|-|\\>|\\~)(?=[-=]|\\>)")
_BADGES = {"very high": "red", "high": "orange", "medium": "yellow", "low": "blue", "none": "gray", "flagged": "violet"}
_LISTED_PROBLEMS = 8


def style(t: Language) -> None:
    limit = t("common.uploader_limit", size=st.get_option("server.maxUploadSize"))
    st.html(_STYLE + _UPLOADER % (t("common.uploader_button"), limit))


def md(text: str) -> str:
    """Plain text made safe wherever Streamlit reads Markdown: labels, tooltips, captions, tabs and buttons."""
    lines = (
        re.sub(r"^(\d+)([.)])(?=\s|$)", r"\1\\\2", _MARKUP.sub(r"\\\g<0>", line.strip())) for line in text.splitlines()
    )
    return _REPLACED.sub("\\g<0>\u2060", "  \n".join(lines))


def line(words: str) -> str:
    """The same, on one line."""
    return md(" ".join(words.split()))


def bullets(sentences: Iterable[str]) -> None:
    st.markdown("\n".join(f"- {line(sentence)}" for sentence in sentences))


def text(words: str) -> None:
    st.markdown(md(words))


def caption(words: str) -> None:
    st.caption(md(words))


def heading(words: str) -> None:
    st.subheader(md(words), anchor=False)


def info(words: str) -> None:
    st.info(md(words), icon=":material/info:")


def success(words: str) -> None:
    st.success(md(words), icon=":material/check_circle:")


def warning(words: str) -> None:
    st.warning(md(words), icon=":material/warning:")


def error(words: str) -> None:
    st.error(md(words), icon=":material/error:")


def answer(headline: Headline) -> None:
    """What a page opens with: a sentence and a few figures. It is one element, so what follows keeps its place."""
    with st.container():
        st.markdown(f"#### {md(' '.join(headline.sentence.split()))}", anchors=False)
        cautions(headline.cautions)
        figures(headline.figures)


def cautions(sentences: Sequence[str]) -> None:
    if sentences:
        st.warning("\n\n".join(md(" ".join(sentence.split())) for sentence in sentences), icon=":material/warning:")


def troubles(sentences: Iterable[str]) -> None:
    """Cautions that call for no coloured box."""
    if lines := [f":orange[:material/warning: {line(sentence)}]" for sentence in sentences]:
        st.markdown("  \n".join(lines))


def badge(zone: Zone) -> str:
    return f":{_BADGES[zone.tone]}-badge[{line(zone.name)}]"


def figures(items: Sequence[Figure]) -> None:
    if items:
        with st.container(horizontal=True, gap="medium"):
            for figure in items:
                st.metric(md(figure.label), md(figure.value), help=md(figure.help) or None, width="content")


def chart(
    drawn: Chart, key: str | None = None, select: bool = False, title: bool = True
) -> Mapping[str, Sequence[Mapping[str, Any]]]:
    """With `select`, a click reruns the page, and the points of each of the chart's selections are returned by name."""
    if title:
        st.markdown(f"**{md(drawn.title)}**")
    # Not st.altair_chart, which would convert and validate the shape again on every rerun.
    if select:
        return st.vega_lite_chart(spec=drawn.spec, width="stretch", alt=drawn.alt, key=key, on_select="rerun").selection
    st.vega_lite_chart(spec=drawn.spec, width="stretch", alt=drawn.alt, key=key)
    return {}


def _sortable(field: Field, texts: list[str]) -> list[str]:
    """The texts behind blanks that make a browser sort them as their numbers.

    Padding does that for positive numbers with equal decimals. Any others get their place in the order, spelt in
    three kinds of blank that all show as a space.
    """
    numbers = sorted({value for value in field.values if value is not None})
    uneven = field.format == "scientific" or (field.format in ("number", "percent") and field.decimals is None)
    if not numbers or (numbers[0] >= 0 and not uneven):
        width = max(map(len, texts), default=0)
        return ["\u200b" + cell.rjust(width) for cell in texts]
    places = product("\v\f ", repeat=int(log(len(numbers), 3) + 1.01))
    blanks = dict(zip([None, *numbers], map("".join, places), strict=False))
    return [f"\u200b{blanks[value]}{cell}" for value, cell in zip(field.values, texts, strict=True)]


def _column(field: Field, t: Language) -> tuple[Any, Any]:
    """A field's cells and its column configuration."""
    about = md(field.help) or None
    if field.format == "zone":
        zones = [zone for zone in dict.fromkeys(field.values) if zone]
        colours = [TINTS[zone.tone] for zone in zones]
        width = 46 + 6 * max((len(zone.name) for zone in zones), default=8)
        names = [zone.name for zone in zones]
        config = st.column_config.MultiselectColumn(
            field.label, help=about, options=names, color=colours or None, width=width
        )
        return [[zone.name] if zone else [] for zone in field.values], config
    if field.format == "integer" and all(value is None or abs(value) < 1000 for value in field.values):
        return pd.array(field.values, dtype="Float64"), st.column_config.NumberColumn(
            field.label, help=about, format="%d"
        )
    texts = field.texts(t)
    if field.numeric:
        texts = _sortable(field, texts)  # As text, because Streamlit would format numbers by the browser's language.
    return texts, st.column_config.TextColumn(
        field.label, help=about, alignment="right" if field.numeric else None, width=field.width
    )


def table(
    listing: Listing,
    t: Language,
    key: str | None = None,
    title: bool = False,
    pinned: bool = False,
    offered: bool = True,
    **options: Any,
) -> Any:
    """A result table with its download. `options` go to st.dataframe, whose result is returned.

    With `pinned`, the first column stays in view while the others scroll. Unless `offered`, there is no download.
    """
    if title:
        st.markdown(f"**{md(listing.title)}**")
    name, drawn = key or file_stem(listing.title), state.remember("frames", dict[str, Any])
    if name not in drawn or drawn[name][0] is not listing:  # A cached listing is formatted once.
        columns = {str(index): _column(field, t) for index, field in enumerate(listing.fields)}
        frame = pd.DataFrame({index: cells for index, (cells, _) in columns.items()})
        drawn[name] = (listing, frame, {index: config for index, (_, config) in columns.items()})
    _, frame, config = drawn[name]
    if pinned:
        config = {**config, "0": {**config["0"], "pinned": True}}
    shown = st.dataframe(
        frame, column_config=config, hide_index=True, placeholder="–", alt=listing.title, key=key, **options
    )
    if offered:
        offer(listing, t, name)
    return shown


def offer(listing: Listing, t: Language, name: str = "") -> None:
    """A table's download."""
    workbook, key = partial(listings_workbook, [listing], t), f"download.{name or file_stem(listing.title)}"
    download(t("common.download"), workbook, listing.title, key=key, type="tertiary")


def download(label: str, make: Callable[[], bytes], name: str, ending: str = "xlsx", **options: Any) -> None:
    """`make` runs on the click, outside the session: it must close over what it needs."""
    file_name = f"{file_stem(name)}.{ending}"
    make = state.while_shared(make)
    st.download_button(md(label), make, file_name, icon=":material/download:", **{"on_click": "ignore", **options})


def study_download(t: Language, key: str, **options: Any) -> None:
    study = state.study()
    name = study.setting("title") or t("workbook.study_file")
    download(t("common.download_study"), lambda: study_workbook(study, t), name, key=key, **options)


def problems(found: Iterable[Problem], t: Language, lead: str = "", key: str = "problems") -> None:
    """Errors in red and warnings in yellow. A long list is given whole as a table."""
    found = list(found)
    for box, is_warning in ((st.error, False), (st.warning, True)):
        if listed := [problem for problem in found if problem.warning == is_warning]:
            lines = [f"- {md(' '.join(wording.describe(p, t).split()))}" for p in listed[:_LISTED_PROBLEMS]]
            more = len(listed) - len(lines)
            box(
                "\n".join(
                    ["" if is_warning else md(lead), *lines, f"- … {t('common.more', count=more)}" if more else ""]
                )
            )
            if more:
                table(wording.listing(listed, t("place.problems"), t), t, key=f"{key}.{is_warning}")


def section(part: Section, t: Language) -> None:
    """A part's results as the report has them, with nothing to edit."""
    if part.notes:
        st.markdown("\n".join(f"- {md(' '.join(note.split()))}" for note in part.notes))
    for place, listing in enumerate(part.listings):
        table(listing, t, f"section.{place}", title=True)
    for place, drawn in enumerate(part.charts):
        chart(drawn, f"section.chart.{place}")


def fold(label: str, draw: Callable[[], object], icon: str | None = None) -> None:
    """Something that few need: it is worked out and drawn only once it is unfolded."""
    area = st.expander(md(label), icon=icon, key=f"fold.{label}", on_change="rerun")
    if area.open:
        with area:
            draw()


editing_fold = visitor.only(visitor.EDIT)(fold)


def editing_switch(label: str, key: str, **options: Any) -> bool:
    """A switch that opens something to edit. It is off, and out of sight, for whoever may not."""
    return visitor.may(visitor.EDIT) and st.toggle(label, key=key, **options)


def tabs(key: str, labels: Mapping[str, str], editing: Collection[str] = (), useful: str = "") -> tuple[str, Any]:
    """The open tab's name and its container. Only that one need be drawn. It is at first the `useful` one.

    One that was chosen stays open across page switches. One that was merely the first stays only while its page does,
    so it is not left when what is typed in it brings other tabs. A shared link has none of the `editing` tabs, and
    gets the name "" if that leaves none. One tab alone has no bar.
    """
    labels = {name: label for name, label in labels.items() if not (name in editing and visitor.locked())}
    names, titles = list(labels), [md(label) for label in labels.values()]
    chosen, shown = state.remember("tabs", dict[str, str]), state.remember("shown tabs", dict[str, str])
    wanted = next((name for name in (shown.get(key), chosen.get(key), useful, *names) if name in labels), "")
    if len(labels) < 2:
        shown[key] = wanted
        return wanted, st.container()
    widget, first = f"tabs.{key}.{'.'.join(titles)}", state.remember("first tabs", dict[str, str])
    if state.value(widget) is None or widget not in first:
        first[widget] = titles[names.index(wanted)]
    elif key not in shown:
        state.put(widget, titles[names.index(wanted)])
    # A container of its own for each set of tabs, or the browser would keep the old set's open tab.
    frame = st.container(key=f"tabs-{key}-{'-'.join(names)}")
    containers = frame.tabs(titles, default=first[widget], key=widget, on_change="rerun")
    index = next((i for i, container in enumerate(containers) if container.open), 0)
    shown[key] = names[index]
    if names[index] != wanted:
        chosen[key] = names[index]
    return names[index], containers[index]


def open_tab(key: str, name: str) -> None:
    """Make `tabs` show that tab next."""
    state.remember("tabs", dict[str, str])[key] = name
    state.remember("shown tabs", dict[str, str]).pop(key, None)


def leave_tabs() -> None:
    """On going to another page."""
    state.remember("shown tabs", dict[str, str]).clear()
