"""The NPR ranking page, at what is done about each failure."""

from pages.parts import navigation
from pages.parts.ranking import page

page.draw(navigation.start("strategy"))
