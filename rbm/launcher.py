"""Starts the dashboard. The only module of the core that imports Streamlit."""

import os

from rbm.locations import APP_FOLDER
from rbm.store import LOCAL_MARK
from rbm.store.local import is_loopback


def launch(host: str, port: int | None, browser: bool) -> None:
    """Run until stopped. Streamlit takes the theme and limits from the .streamlit folder beside app.py."""
    from streamlit.web import cli

    os.environ[LOCAL_MARK] = "yes" if is_loopback(host) else ""
    options = [f"--server.address={host}"]
    options += [] if port is None else [f"--server.port={port}"]
    options += [] if browser else ["--server.headless=true"]
    cli.main(["run", str(APP_FOLDER / "app.py"), *options], prog_name="streamlit")
