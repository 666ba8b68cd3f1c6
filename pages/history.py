"""The Machines page, at its failures."""

from pages.parts import navigation
from pages.parts.machines import page

page.draw(navigation.start("history"))
