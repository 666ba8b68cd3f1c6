"""Which failures matter, and what to do about each."""

from pages.parts import navigation
from pages.parts.ranking import page

page.draw(navigation.start("ranking"))
