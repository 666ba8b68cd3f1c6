"""The widgets that pages share. Only this package touches st.session_state."""
