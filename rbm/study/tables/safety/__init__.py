"""The HAZOP worksheet, the safety functions with their designs, and the ALARP measures."""

from rbm.study.tables.safety import functions, hazop, measures

TABLES = (hazop.HAZOP, functions.SIF, functions.DESIGN, functions.RISK_GRAPH, measures.MEASURES)
SETTINGS = measures.SETTINGS
CHECKS = (*functions.CHECKS, *measures.CHECKS)
