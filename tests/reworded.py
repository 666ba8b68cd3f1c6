"""A pytest plugin, `-p tests.reworded`, that scrambles the catalogue's words, so that a test which quotes them fails.

Placeholders, figures and punctuation stay. A program that a test starts apart still has the real wording.
"""

import codecs
import re

from rbm.present.language import catalogue
from rbm.study.text import Label

FORMATS = ("common.months", "common.more", "common.list_of_two", "common.list_of_more")
# The file reader knows sheets and a form's first question by these words, so files already handed out depend on them.
READ_BACK = ("questionnaire.sheet", "questionnaire.your_name", "workbook.instructions", "guide.consequences")


def scrambled(text):
    """In ROT13, with the words that a number chooses between.

    >>> scrambled("{count} {count:mode|modes} at {share:.1%}")
    '{count} {count:zbqr|zbqrf} ng {share:.1%}'
    """
    return re.sub(r"(\{\w+)|[A-Za-z]+", lambda found: found[1] or codecs.encode(found[0], "rot13"), text)


def pytest_configure():
    entries = catalogue()
    for key in entries.keys() - {*FORMATS, *READ_BACK}:
        entries[key] = Label(*map(scrambled, entries[key]))
