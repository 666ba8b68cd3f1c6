"""The overview, at all that needs attention."""

from pages.parts import navigation
from pages.parts.overview import page

page.draw(navigation.start("review"))
