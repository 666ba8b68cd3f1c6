"""Goes through the pages in AppTest as a person would, by the labels on screen."""

import io
from unittest.mock import patch

import streamlit as st
from openpyxl import Workbook

from rbm.present.language import Language
from rbm.study.schema import SETTINGS
from tests.support import EN, open_page, open_study, open_tab, run, says, words


def setting(name, t=EN):
    """The label of a setting's box."""
    return t.show(SETTINGS[name].label)


def workbook(*rows):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def plain(label):
    return label.replace("\\", "").replace("\u2060", "")


class User:
    """One session. Buttons, tabs and sentences go by their catalogue keys, and boxes by their labels."""

    def __init__(self, page, study=None, lang="en", **query):
        self.app, self.t = open_page(page, study, lang, **query), Language(lang)

    @property
    def study(self):
        return open_study(self.app)

    def widget(self, kind, label):
        """The first of that kind with that label."""
        found = [widget for widget in self.app.get(kind) if plain(widget.label) == label]
        assert found, f"no {label!r} among {[widget.label for widget in self.app.get(kind)]}"
        return found[0]

    def go(self, page):
        run(self.app.switch_page(f"pages/{page}.py"))
        return self

    def tab(self, key):
        open_tab(self.app, self.t(key))
        return self

    def failure(self, code):
        """Open it, on the ranking."""
        run(self.widget("selectbox", self.t("strategy.mode")).set_value(code))
        return self

    def click(self, key, **values):
        run(self.widget("button", self.t(key, **values)).click())
        return self

    def menu(self, key):
        """Open the menu or the fold with that widget key, for the next run: AppTest forgets it on each."""
        return self._holding(key, True)

    def tick(self, *rows):
        """In the plan's list of jobs, likewise."""
        (key,) = (grid.key for grid in self.app.dataframe)
        return self._holding(key, {"selection": {"rows": list(rows), "columns": [], "cells": []}})

    def _holding(self, key, value):
        self.app.session_state[key] = value
        run(self.app).session_state[key] = value
        return self

    def set(self, kind, label, value):
        run(self.widget(kind, label).set_value(value))
        return self

    def type(self, label, text):
        long = any(plain(box.label) == label for box in self.app.text_area)
        return self.set("text_area" if long else "text_input", label, text)

    def choose(self, label, option):
        """The first option that has that text."""
        box = self.widget("selectbox", label)
        places = [place for place, text in enumerate(box.options) if option in text]
        assert places, f"no {option!r} among {box.options}"
        run(box.select_index(places[0]))
        return self

    def upload(self, files):
        """Each file by its name, as bytes or as lines."""
        data = {name: "\n".join(given).encode() if isinstance(given, tuple) else given for name, given in files.items()}
        run(self.app.file_uploader[0].set_value([(name, each, "") for name, each in data.items()]))
        return self

    def download(self, key, menu=None):
        """AppTest serves no files, so this takes what the button was given to make its file with."""
        if menu:
            self.menu(menu)
        with patch.object(st, "download_button", wraps=st.download_button) as button:
            run(self.app)
        data = next(call.args[1] for call in button.call_args_list if plain(call.args[0]) == self.t(key))()
        run(self.widget("download_button", self.t(key)).click())
        return data

    def text(self):
        return plain("\n".join([words(self.app), *(metric.value for metric in self.app.metric)]))

    def cells(self):
        """The texts in the page's tables."""
        return {str(cell).strip("\u200b ") for grid in self.app.dataframe for cell in grid.value.to_numpy().flat}

    def sees(self, key, **values):
        assert says(self.text(), key, self.t, **values), self.text()
        return self
