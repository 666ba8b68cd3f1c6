"""The Machines page, at its criticality."""

from pages.parts import navigation
from pages.parts.machines import page

page.draw(navigation.start("assets"))
