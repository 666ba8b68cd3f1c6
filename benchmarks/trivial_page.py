"""The yardstick of the browser benchmarks: one slider, one figure and one chart.

The chart is Streamlit's own line chart; with ?bare in the address, a prebuilt specification, the cheapest there is.
"""

import streamlit as st

st.title("Trivial")
slope = st.slider("Slope", 0, 600, 300)
st.metric("Total", slope * 10)
rows = [{"x": year, "y": slope * year - 1000} for year in range(11)]
if "bare" in st.query_params:
    encoding = {axis: {"field": axis, "type": "quantitative"} for axis in "xy"}
    st.vega_lite_chart(spec={"data": {"values": rows}, "mark": "line", "encoding": encoding})
else:
    st.line_chart(rows, x="x", y="y")
