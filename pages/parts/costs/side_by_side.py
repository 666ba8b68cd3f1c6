"""The options side by side. It is one element, since the browser redraws each one whenever a slider moves."""

import streamlit as st

from pages.parts import show
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.costs.analysis.advice import advise
from rbm.topics.costs.analysis.lcc import Comparison, Result, compare
from rbm.topics.costs.present import answers, side_by_side

_STYLE = """<style>
.st-key-side_by_side {
  table {display: table; width: 100%; margin: 0; table-layout: fixed}
  th span {white-space: normal !important}
  [data-testid="stMarkdownContainer"] {overflow-x: auto; margin-bottom: 0}
  th, td, tr {border-left: 0 !important; border-right: 0 !important}
  thead, thead tr, th {border-top: 0 !important; vertical-align: bottom}
  th, td {padding: .25rem .4rem !important; line-height: 1.3}
  td strong {font-size: 1.3rem}
}
</style>"""


def _title(result: Result, compared: Comparison, t: Language) -> str:
    chosen = advise(compared).years or len(compared.results) > len(compared.winners)
    verdict = chosen and answers.verdicts(compared, t).get(result.name)
    badges = f" :blue-badge[{verdict}]" if verdict else ""
    if compared.terms.has_revenue and result.npv < 0:
        key = "costs.not_all_years" if result.lowest_yearly_cost < 0 else "costs.does_not_pay"
        badges += f" :orange-badge[{t(key, years=result.option.horizon)}]"
    return f"{show.line(short(result.label, 70))}{badges}"


def draw(study: Study, tried: Study, t: Language) -> None:
    """The best few under the what-if. The figure that decides has its change from the study's own."""
    compared, own, results = compare(tried), compare(study).by_name, side_by_side.shown(tried)
    rows = [[show.line(tried.setting("currency")), *(_title(result, compared, t) for result in results)]]
    rows.append([":--", *["--:"] * len(results)])
    for name, line in side_by_side.lines(tried, t).items():
        cells = list(map(show.line, line.texts))
        if name == answers.deciding(compared):
            moves = (answers.moved(result, own[result.name], name, t) for result in results)
            cells = [
                f"**{c}**" + (f" :small[({show.line(m)})]" if m else "") for c, m in zip(cells, moves, strict=True)
            ]
        rows.append([show.line(line.label), *cells])
    st.html(_STYLE)
    st.container(key="side_by_side").markdown("\n".join(f"| {' | '.join(row)} |" for row in rows))
    if len(own) > len(results):
        show.caption(t("costs.more_options", shown=len(results), total=len(own)))
