"""Every table and setting that a study can have, gathered from the topics in `tables/`."""

from rbm.study.declare import Column, TableSpec
from rbm.study.tables import assets, costs, panel, plan, register, review, safety, surveys

# Each topic declares TABLES, SETTINGS and CHECKS (functions from a study to its problems).
TOPICS = (register, panel, surveys, safety, plan, costs, assets, review)

TABLES: dict[str, TableSpec] = {spec.name: spec for topic in TOPICS for spec in topic.TABLES}
SETTINGS: dict[str, Column] = {setting.name: setting for topic in TOPICS for setting in topic.SETTINGS}

# The version of the study's stored form, in workbooks and in the store.
FORMAT_VERSION = 1
