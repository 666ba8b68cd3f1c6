"""A made-up export for each shape that work orders come in."""

# ruff: noqa: E501

import io
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from rbm.exporting.long_sheets import LONG
from rbm.exporting.workbook import study_workbook
from rbm.importing import open_sources, read
from rbm.importing.formats.sheet import Source
from rbm.importing.layout import Correction, Options
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.history.analysis import failures, reliability
from tests.support import EN, ES


def reading(content, base=None, options=None):
    return read(
        open_sources([Source("export", content.encode() if isinstance(content, str) else content)]), options, base
    )


def orders(content, *names):
    found = reading(content)
    assert found.study, found.problems
    return list(zip(*(found.study.table("work_orders")[name] for name in names), strict=True))


def book(**sheets):
    made, buffer = openpyxl.Workbook(), io.BytesIO()
    made.remove(made.active)
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        for row in rows:
            sheet.append(row)
    made.save(buffer)
    return buffer.getvalue()


SAP = """Order;Order Type;Functional Loc.;Description;Equipment;Description;Bas. start date;System status;TotalPlnndCosts;Total act.costs;Entered by
4000001;PM01;PL1-A2-P01;Feed pump;10004711;Seal leaks;13.01.2025;TECO CNF;900,00;1.250,50;AGOMEZ
4000002;PM02;PL1-A2-P01;Feed pump;;Yearly service;14.02.2025;REL NMAT;100,00;80,00-;AGOMEZ
4000003;PM01;PL1-A2-P01-MOT;Motor;;Trips;01.03.2025;CRTD DLFL;0,00;0,00;JRUIZ
"""


def test_sap_orders():
    assert orders(SAP, "order", "asset", "date", "type", "description", "cost") == [
        ("4000001", "10004711", "2025-01-13", "PM01", "Seal leaks", 1250.5),
        ("4000002", "PL1-A2-P01", "2025-02-14", "PM02", "Yearly service", -80),
        ("4000003", "PL1-A2-P01-MOT", "2025-03-01", "PM01", "Trips", 0),
    ]
    found = reading(SAP)
    assert "AGOMEZ" not in str([table.rows for table in found.study.tables.values()])
    assert [p.details["types"] for p in found.problems if p.key == "unknown_order_types"] == ["PM01 (2), PM02 (1)"]
    assert failures.fates(found.study)["cancelled"].tolist() == [2]


def test_sap_notifications_with_dates_and_times_apart():
    top = ["Notification", "Functional Loc.", "Description", "Breakdown", "Malfunct. start", "Start Malfn (T)"]
    rows = [
        [*top, "Malfunct. end", "Malfunction end (time)"],
        [10001, "A-1", "Stops", "X", datetime(2025, 1, 3), time(22, 30), datetime(2025, 1, 4), time(1, 0)],
        [10002, "A-1", "Noise", None, 45700, "08:00:00", None, "00:00:00"],
    ]
    assert orders(book(Sheet1=rows), "date", "finished", "type", "downtime_hours") == [
        ("2025-01-03 22:30", "2025-01-04 01:00", "Corrective", 2.5),
        ("2025-02-12 08:00", None, "Not corrective", None),
    ]


def test_sap_in_spanish_with_a_unit_column():
    text = """Aviso;Clase de aviso;Ubicac.técnica;Texto breve;Inicio avería;Duración parada;Unidad
20001;Z2;PL-1;Fuga;25.01.2025;90;MIN
20002;Z2;PL-1;Ruido;26.01.2025;1,5;H
"""
    assert orders(text, "order", "asset", "type", "downtime_hours") == [
        (n, "PL-1", "Z2", 1.5) for n in ("20001", "20002")
    ]


def test_maximo_with_labour_and_material_apart_and_sub_orders():
    text = """WONUM,PARENT,DESCRIPTION,ASSETNUM,WORKTYPE,STATUS,REPORTDATE,ACTSTART,ACTFINISH,ACTLABHRS,ACTLABCOST,ACTMATCOST,ESTLABCOST,REPORTEDBY
1001,,Pump stops,11430,CM,CLOSE,1/13/25 7:00 AM,1/14/25 1:05 PM,1/14/25 3:05 PM,8,200,50.5,999,WILSON
1002,1001,Change seal,,,CLOSE,1/16/25 7:00 AM,,,1,20,-10,999,WILSON
"""
    assert orders(text, "date", "cost", "repair_hours") == [
        ("2025-01-14 13:05", 250.5, None),
        ("2025-01-16 07:00", 10, None),
    ]
    (asset,) = reliability.assets(reading(text).study.replace(settings={"corrective_types": ("CM",)}))
    assert (asset.asset, asset.failures, asset.cost, asset.downtime_hours) == ("11430", 1, 260.5, None)


def test_fracttal_with_an_empty_order_type_and_seconds():
    text = """Id OT,Tipo de OT,Tipo de Tarea,Activo,Tarea,Responsable,Fecha de Creación,Tiempo de ejecución,Tiempo real de paro del activo
OT-1,,Correctiva,Caldera,Fuga de vapor,Ana Ruiz,2025-01-03T08:00:00-05:00,5400,02:30:00
OT-2,,Preventiva,Caldera,Purga,Ana Ruiz,2025-01-09T08:00:00-05:00,1800,00:00:00
"""
    assert orders(text, "type", "repair_hours", "downtime_hours") == [("Correctiva", 1.5, 2.5), ("Preventiva", 0.5, 0)]
    assert "unit_assumed" in [problem.key for problem in reading(text).problems]
    told = Options({"*": Correction(words={("repair_hours", "tiempo de ejecucion"): "minutes"})})
    assert reading(text, options=told).study.table("work_orders")["repair_hours"] == (90, 30)


def test_portuguese_with_units_in_the_cells_and_a_night_shift():
    text = """Data;Equipamento;Tipo de manutenção;Descrição;Hora início;Hora fim;Tempo de parada;Mão de obra;Peças
13 fev 2025;Prensa;Corretiva;Vazamento;23:00;01:00;2 h 30 min;R$ 100,00;R$ 1.000,50
14/02/2025;Prensa;Corretiva;Ruído;08:00;;45 min;;
"""
    assert orders(text, "date", "finished", "downtime_hours", "cost") == [
        ("2025-02-13 23:00", "2025-02-14 01:00", 2.5, 1100.5),
        ("2025-02-14 08:00", None, 0.75, None),
    ]


def test_a_home_made_log_with_no_asset_and_a_column_of_failure_modes():
    text = "No.,Date,Failure mode,Downtime (min),Planned?\n1,2025-01-03,Jam,30,no\n2,2025-01-03,Belt,90,no\n"
    assert orders(text, "asset", "type", "downtime_hours") == [(None, "Corrective", 0.5), (None, "Corrective", 1.5)]
    assert reliability.assets(reading(text).study)[0].failures == 2


def test_pivots_in_front_names_on_another_sheet_and_orders_on_two():
    top = ["Work order", "Asset ID", "Date", "Type", "Downtime"]
    rows = [[f"WO-{n}", f"A{n % 2}", datetime(2025, n, 1), "Breakdown", timedelta(hours=13 * n)] for n in (1, 2, 3)]
    content = book(
        Summary=[["Row Labels", "Sum of Cost"], ["A0", 5], ["A1", 7], ["Grand Total", 12]],
        All=[top, *rows],
        Open=[top[:4], rows[2][:4]],
        Machines=[["Asset ID", "Description", "Owner"], ["A0", "Lathe", "Ann"], ["A1", "Press", "Bo"]],
    )
    assert orders(content, "order", "downtime_hours") == [("WO-1", 13), ("WO-2", 26), ("WO-3", 39)]
    study = reading(content).study
    assert set(study.tables) == {"work_orders", "machines"}
    assert [(one.asset, one.name) for one in reliability.assets(study)] == [("A1", "Press"), ("A0", "Lathe")]


@pytest.mark.parametrize("numbered", [True, False])
def test_next_months_export_adds_what_is_new(numbered):
    def export(*rows):
        lines = ["Order,Machine,Date,Type,Cost", *rows]
        return "\n".join(line if numbered else line.partition(",")[2] for line in lines)

    first = reading(export("W-01,P,2025-01-05,Corrective,10", "W-02,P,2025-01-20,Corrective,")).study
    second = export("W-02,P,2025-01-20,Corrective,25", "W-03,P,2025-02-11,Corrective,30")
    both = reading(second, first).study
    assert both.table("work_orders")["cost"] == (10, 25, 30)
    assert reading(second, both).study == both


def test_bad_rows_are_set_aside_and_named():
    text = """order,asset,date,finished,type,cost
A,P,2025-01-05,,corrective,lots
B,P,soon,,corrective,1
C,P,2025-03-05 10:00,2025-03-05 09:00,corrective,1
D,P,2025-04-05 10:00,2025-04-05,corrective,1
"""
    found = reading(text)
    named = {("order_date_unreadable", "C3"), ("finish_before_start", "D4"), ("order_cell_unreadable", "F2")}
    assert {(p.key, p.cell) for p in found.problems} == named
    assert found.study.table("work_orders")["origin"] == (None, "export C3: soon", "export D4: 2025-03-05 09:00", None)
    assert reliability.assets(found.study)[0].failures == 2


def test_dates_that_read_two_ways_are_asked_about():
    text = "Order,Machine,Date,Type\nW1,P,01/02/2025,Corrective\nW2,P,03/02/2025,Corrective\n"
    assert [p.key for p in reading(text).problems if not p.warning] == ["ambiguous_date"]
    assert reading(text, options=Options(day_first=True)).study.table("work_orders")["date"][0] == "2025-02-01"


@pytest.mark.parametrize("t", [EN, ES])
def test_a_long_log_comes_back_whole_from_the_workbook(t):
    texts = ["=1+1", "a < b & c", "_x0041_", "two\nlines", None, "007"]
    rows = [
        {"order": f"W{n}", "date": "2025-01-03 08:15", "description": texts[n % 6], "cost": n / 8, "type": "Corrective"}
        for n in range(LONG + 1)
    ]
    study = Study({"work_orders": Table.from_rows(rows)})
    content = study_workbook(study, t)
    assert reading(content).study == study
    assert openpyxl.load_workbook(io.BytesIO(content)).worksheets[-1]["G2"].data_type == "s"


def test_progress_is_told_within_a_sheet():
    told = []
    read(open_sources([Source("export", SAP.encode())]), progress=lambda done, _: told.append(done))
    assert len(set(told)) > 4 and told == sorted(told) and told[-1] <= 1
