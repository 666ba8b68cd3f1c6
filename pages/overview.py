"""The study at a glance; or, while it is empty, where to begin."""

from pages.parts import navigation
from pages.parts.overview import page

page.draw(navigation.start("overview"))
