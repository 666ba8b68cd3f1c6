"""The options side by side: the figure that decides, and under it the others.

They are laid out by CSS, with few containers: the browser redraws every element on each rerun, at about 1 ms each.
"""

import streamlit as st

from pages.parts import show
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.costs.analysis.advice import advise
from rbm.topics.costs.analysis.lcc import Comparison, Result, compare
from rbm.topics.costs.analysis.replacement import Replacement, replacements
from rbm.topics.costs.present import answers

_CARDS = 4
_STYLE = """<style>
.st-key-option_cards {
  display: grid; grid-template-columns: repeat(auto-fit, minmax(max(45%, 17rem), 1fr)); align-items: stretch;
  ul {display: flex; flex-wrap: wrap; gap: .4rem 1.6rem; margin: 0 0 1rem; padding: 0; list-style: none}
  li {margin: 0 !important; padding: 0 !important}
}
</style>"""


def draw(study: Study, tried: Study, t: Language) -> None:
    """The best few options under the what-if, with their change from the study's own."""
    compared, own = compare(tried), compare(study).by_name
    against = {found.buy.name: found for found in replacements(tried)}
    st.html(_STYLE)
    with st.container(gap="xsmall", key="option_cards"):
        for result in answers.leading(compared, _CARDS):
            with st.container(border=True, gap="xsmall", height="stretch"):
                _title(result, compared, t)
                _figures(result, own[result.name], against.get(result.name), compared, t)
    if len(own) > _CARDS:
        show.caption(t("costs.more_options", shown=_CARDS, total=len(own)))


def _title(result: Result, compared: Comparison, t: Language) -> None:
    advice = advise(compared)
    chosen = advice.years or len(compared.results) > len(compared.winners)
    verdict = chosen and answers.verdicts(compared, t).get(result.name)
    badges = f" :blue-badge[{verdict}]" if verdict else ""
    if compared.terms.has_revenue and result.npv < 0:
        key = "costs.not_all_years" if result.lowest_yearly_cost < 0 else "costs.does_not_pay"
        badges += f" :orange-badge[{t(key, years=result.option.horizon)}]"
    described = result.option.description if result.label == result.name else None
    about = filter(None, [short(described), t("costs.counted", years=result.option.horizon)])
    st.markdown(f"**{show.md(short(result.label, 70))}**{badges}  \n:small[{show.md(' · '.join(about))}]")


def _figures(result: Result, own: Result, against: Replacement | None, compared: Comparison, t: Language) -> None:
    figures, name = answers.figures(result, compared, against, t), answers.deciding(compared)
    first, moved = figures.pop(name), answers.moved(result, own, name, t)
    st.metric(
        first.label, show.md(first.value), moved, "inverse" if name == "cost" else "normal", help=show.md(first.help)
    )
    if figures:
        st.markdown(
            "\n".join(f"- :small[{figure.label}]  \n  **{show.md(figure.value)}**" for figure in figures.values()),
            help="\n\n".join(f"**{figure.label}.** {show.md(figure.help)}" for figure in figures.values()),
        )
