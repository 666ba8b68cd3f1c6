"""Checks of asset criticality."""

from rbm.topics.assets.checks import delphi, hierarchy, points, route, scales

CHECKS = (scales.check, route.check, delphi.check, hierarchy.check, *points.CHECKS)
