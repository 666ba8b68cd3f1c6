"""Files in and out."""

from pages.parts import navigation, show, state
from rbm.files.questionnaire import questionnaires
from rbm.files.workbook import template

t = navigation.start("upload")
study = state.study()
show.download(t("common.download"), lambda: template(t), t("workbook.template_file"), key="template")
show.download(t("common.download"), lambda: questionnaires(study, t), t("questionnaire.file"), "zip", key="q")
