"""The dashboard's entry point: `streamlit run app.py`, or `rbm`."""

from pages.parts import navigation

navigation.run()
