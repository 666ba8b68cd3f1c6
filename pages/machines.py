"""Which machines matter, and how each is doing."""

from pages.parts import navigation
from pages.parts.machines import page

page.draw(navigation.start("machines"))
