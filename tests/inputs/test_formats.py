import datetime
import os
import sqlite3
import zipfile
from contextlib import closing

import openpyxl
import pandas as pd
import pytest
import xlwt

from mftw_gis import InputError, read_case
from mftw_gis._files import limits
from mftw_gis._model.case import RoadFile
from tests.inputs.cases import (
    DEPOTS,
    EXPECTED,
    HUBS,
    faults,
    frame,
    geopackage,
    layer,
    notes,
    read,
    values,
    windows,
)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


def rows(table):
    return [list(table.columns), *table.to_numpy().tolist()]


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "fgb", "gdb"])
@pytest.mark.parametrize("crs", [4326, 25832])
def test_gis_formats(tmp_path, suffix, crs):
    path = tmp_path / f"orders.{suffix}"
    layer().to_crs(crs).to_file(path, driver="OpenFileGDB" if suffix == "gdb" else None)
    case = read(tmp_path, path)
    assert (sorted(values(case)), case.crs.to_epsg()) == (EXPECTED, crs)


@pytest.mark.parametrize(("suffix", "engine"), [("xlsx", "openpyxl"), ("ods", "odf")])
def test_workbooks(tmp_path, suffix, engine):
    frame().to_excel(tmp_path / f"orders.{suffix}", index=False, startrow=2, startcol=1, engine=engine)
    assert values(read(tmp_path, tmp_path / f"orders.{suffix}")) == EXPECTED


def test_an_old_workbook_with_typed_times(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Monday")
    for number, row in enumerate(rows(frame())):
        for column, cell in enumerate(row):
            if ":" in str(cell):
                sheet.write(
                    number, column, datetime.time.fromisoformat(cell), xlwt.easyxf(num_format_str="hh:mm")
                )
            else:
                sheet.write(number, column, cell)
    book.save(tmp_path / "orders.xls")
    assert values(read(tmp_path, tmp_path / "orders.xls")) == EXPECTED


def test_a_workbook_is_read_as_it_is_shown(tmp_path):
    path = tmp_path / "orders.xlsx"
    header = ["id", "lon", "lat", "tw_start", "tw_end"]
    book = workbook(path, a=[header, [7, 6.1, 50.7, datetime.time(8, 30), 1], [8.0, 6.1, 50.7, None, 0.5]])
    book["a"]["A2"].number_format = "000"
    book["a"]["E2"].number_format = book["a"]["E3"].number_format = "h:mm"
    book["a"].merge_cells("D2:D3")
    book.save(path)
    customers = read(tmp_path, path).customers
    assert (list(customers.id), windows(customers)) == (["007", "8"], [(510, 1440), (510, 720)])


@pytest.mark.parametrize("cell", ["#DIV/0!", "=B2*2"])
def test_a_formula_without_a_value_is_not_taken_for_a_blank(tmp_path, cell):
    workbook(tmp_path / "orders.xlsx", a=[["id", "lon", "lat", "demand"], ["A", 6.1, 50.7, cell]])
    assert f"sheet a, row 2 (id 'A'): demand is '{cell}'" in faults(tmp_path, tmp_path / "orders.xlsx")


def test_choosing_a_sheet(tmp_path):
    path = tmp_path / "week.xlsx"
    workbook(path, Notes=[["Exported today"]], Monday=rows(frame()))
    assert values(read(tmp_path, path)) == EXPECTED
    workbook(path, Monday=rows(frame()), Tuesday=rows(frame()[:1]))
    assert "Monday and Tuesday could each be the customers" in faults(tmp_path, path)
    assert values(read(tmp_path, f"{path}|layername=Tuesday")) == EXPECTED[:1]
    assert "has no layer Friday; it holds Monday, Tuesday" in faults(tmp_path, f"{path}|layername=Friday")
    assert "only a layer's name may follow" in faults(tmp_path, f"{path}|layername=Monday|subset=id>3")


def test_a_workbook_can_be_the_whole_case(tmp_path):
    sheets = {"Orders": frame(), "Warehouse": frame(DEPOTS), "Satellites": frame(HUBS)}
    settings = [["key", "value"], ["Time limit", 5]]
    workbook(
        tmp_path / "city.xlsx",
        **{name: rows(table) for name, table in sheets.items()},
        Settings=settings,
        Old=[],
    )
    case = read_case(tmp_path / "city.xlsx")
    assert (values(case), case.hubs.id[0], case.settings.time_limit, case.roads) == (EXPECTED, "H", 5, None)
    assert "city.xlsx: layers not used: Old." in notes(case)


def test_a_zipped_shapefile(tmp_path):
    layer().to_file(tmp_path / "stops.shp")
    with zipfile.ZipFile(tmp_path / "orders.zip", "w") as archive:
        for part in tmp_path.glob("stops.*"):
            archive.write(part, f"export/{part.name}")
            archive.writestr(f"__MACOSX/export/._{part.name}", "x")
    assert values(read(tmp_path, tmp_path / "orders.zip")) == EXPECTED


@pytest.mark.parametrize(("encoding", "stated"), [("utf-8", None), ("cp1252", None), ("cp850", "cp850")])
def test_a_shapefile_that_does_not_state_its_encoding(tmp_path, encoding, stated):
    layer().to_file(tmp_path / "orders.shp", encoding=encoding.upper())
    (tmp_path / "orders.cpg").unlink()
    assert values(read(tmp_path, tmp_path / "orders.shp", encoding=stated)) == EXPECTED


def test_a_shapefile_that_lost_its_table(tmp_path):
    layer().to_file(tmp_path / "orders.shp")
    (tmp_path / "orders.dbf").unlink()
    assert "its .dbf file, which holds the columns, is missing" in faults(tmp_path, tmp_path / "orders.shp")


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "fgb"])
def test_names_that_look_like_a_uri(tmp_path, suffix):
    layer().to_file(tmp_path / f"orders.{suffix}")
    (folder := tmp_path / "!Projects;2026").mkdir()
    for part in tmp_path.glob("orders.*"):
        part.rename(folder / f"now!{part.name}")
    assert sorted(values(read(tmp_path, folder / f"now!orders.{suffix}"))) == EXPECTED


def test_a_primary_key_called_id_is_the_id(tmp_path):
    layer().assign(id=[5, 9, 12]).to_file(tmp_path / "orders.gpkg", FID="id")
    assert list(read(tmp_path, tmp_path / "orders.gpkg").customers.id) == ["5", "9", "12"]


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "fgb", "geojson", "xlsx", "xls", "ods", "zip", "pdf"])
@pytest.mark.parametrize("head", [b"<html>", b"PK\x03\x04", b"SQLite format 3\0"])
def test_a_file_that_is_not_what_it_says(tmp_path, suffix, head):
    (tmp_path / f"orders.{suffix}").write_bytes(head + bytes(range(200)))
    assert faults(tmp_path, tmp_path / f"orders.{suffix}").startswith(f"orders.{suffix}")


def test_what_is_missing_is_named(tmp_path):
    with pytest.raises(InputError, match=r"city\.gpkg: there is no such file"):
        read_case(tmp_path / "city.gpkg")
    path = geopackage(tmp_path / "city.gpkg", hubs=None)
    with pytest.raises(InputError, match=r"has no layer hubs \(it holds depots, customers\).*suggest-hubs"):
        read_case(path)
    hubs = read_case(path, max_hubs=0).hubs
    assert (len(hubs), list(hubs.columns)) == (0, list(read(tmp_path).hubs.columns))
    with pytest.raises(InputError, match="is one table, not a whole case"):
        read_case(tmp_path / "customers.csv")


def test_a_plan_is_no_case(tmp_path):
    with pytest.raises(InputError, match="is a plan"):
        read_case(geopackage(tmp_path / "plan.gpkg", routes=layer(), stops=layer(), assignments=layer()))


def test_where_the_roads_come_from(tmp_path):
    path = geopackage(tmp_path / "city.gpkg", roads=layer())
    assert read_case(path).roads == RoadFile(path, "roads")
    assert read_case(path, roads="Straight").roads is None
    assert read_case(path, roads=f"{path}|layername=other").roads == RoadFile(path, "other")
    (tmp_path / "osm").mkdir()
    (streets := tmp_path / "osm" / "city.pbf").touch()
    geopackage(path, settings=pd.DataFrame({"key": ["roads"], "value": [r"osm\city.pbf"]}))
    case = read_case(path)
    assert (case.roads, case.inputs) == (RoadFile(streets), (path, streets))
    with pytest.raises(InputError, match="roads: there is no file"):
        read_case(path, roads=tmp_path / "lost.pbf")


def test_edits_in_an_open_geopackage_are_read_and_nothing_is_touched(tmp_path):
    path = geopackage(
        tmp_path / "city.gpkg", vehicles=pd.DataFrame({"id": ["v"], "kind": ["ev"], "count": [1]})
    )
    with closing(sqlite3.connect(path)) as editor:
        editor.executescript("PRAGMA journal_mode=WAL; UPDATE vehicles SET count = 7;")
        before = path.read_bytes(), (tmp_path / "city.gpkg-wal").read_bytes()
        assert read_case(path).vehicles[0].count == 7
        assert (path.read_bytes(), (tmp_path / "city.gpkg-wal").read_bytes()) == before
    closed = contents(tmp_path)
    assert read_case(path).vehicles[0].count == 7
    assert contents(tmp_path) == closed
    tmp_path.chmod(0o555)
    try:
        assert read_case(path).vehicles[0].count == 7
    finally:
        tmp_path.chmod(0o755)


def test_too_many_customers(tmp_path):
    text = "lon,lat\n" + "6.1,50.7\n" * 50_001
    assert "50,001 customers are over the limit of 50,000" in faults(tmp_path, text)


def test_too_large_a_file(tmp_path, monkeypatch):
    (big := tmp_path / "big.csv").touch()
    os.truncate(big, 101 * 2**20)
    assert "its size, 101 MB, is over the limit of 100 MB" in faults(tmp_path, big)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    for name in ("big.zip", "big.xlsx"):
        with zipfile.ZipFile(tmp_path / name, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("orders.csv", bytes(2**21))
        assert "its unpacked size, 2 MB, is over the limit of 1 MB" in faults(tmp_path, tmp_path / name)


def test_a_cell_in_the_far_corner_does_not_fill_the_memory(tmp_path):
    book = workbook(tmp_path / "orders.xlsx", a=rows(frame()))
    book["a"]["XFD1000000"] = "x"
    book.save(tmp_path / "orders.xlsx")
    assert "cells are over the limit" in faults(tmp_path, tmp_path / "orders.xlsx")
