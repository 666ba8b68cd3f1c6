"""The NPR ranking page, at its list of failures."""

from pages.parts import navigation
from pages.parts.ranking import page

page.draw(navigation.start("modes"))
