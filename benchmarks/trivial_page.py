"""The yardsticks of the browser benchmarks: pages with a slider and a chart, a table and a chart, and a button.

The chart is Streamlit's own line chart; with ?bare in the address, a prebuilt specification, the cheapest there is.
"""

import pandas as pd
import streamlit as st


def slider() -> None:
    st.title("Slider")
    slope = st.slider("Slope", 0, 600, 300)
    st.metric("Total", slope * 10)
    rows = [{"x": year, "y": slope * year - 1000} for year in range(11)]
    if "bare" in st.query_params:
        encoding = {axis: {"field": axis, "type": "quantitative"} for axis in "xy"}
        st.vega_lite_chart(spec={"data": {"values": rows}, "mark": "line", "encoding": encoding})
    else:
        st.line_chart(rows, x="x", y="y")


def table() -> None:
    st.title("Table")
    rows = st.data_editor(pd.DataFrame({"x": range(11), "y": range(11)}), hide_index=True, key="editor")
    st.line_chart(rows, x="x", y="y")


def button() -> None:
    st.title("Button")
    st.session_state["taps"] = st.session_state.get("taps", 0) + st.button("Tap")
    st.subheader(f"Tap {st.session_state['taps']}")


st.navigation([st.Page(slider, title="Slider"), st.Page(table, title="Table"), st.Page(button, title="Button")]).run()
