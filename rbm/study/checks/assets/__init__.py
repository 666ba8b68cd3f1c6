"""Checks of asset criticality."""

from rbm.study.checks.assets import delphi, hierarchy, points, route, scales

CHECKS = (scales.check, route.check, delphi.check, hierarchy.check, *points.CHECKS)
