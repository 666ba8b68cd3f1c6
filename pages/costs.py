from pages.parts import navigation

t = navigation.start("costs")
