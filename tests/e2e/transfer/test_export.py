"""Readings out, as CSV, xlsx and SQLite, and in again."""

import csv
import http.client
import io
import sqlite3
import zipfile
from contextlib import closing
from xml.etree import ElementTree

import pytest
from harness import POSTGRES, dewline, iso, unix
from office import libreoffice

CHANGE = unix("2024-10-27T01:00:00Z")  # summer time ends in Berlin
NAMES = {"store": 'Dépôt, "A"; 1', "case": "=1+1;@x", "1f": "PM", "lab": "<r>&</r>"}


@pytest.fixture
def filled(server):
    for sensor, name in NAMES.items():
        server.post("/v1/sensors", {"id": sensor, "name": name})
    rare = {"surface_temperature_c": -3.21, "lux": 1.23, "uv_uw_lm": 10, "co2_ppm": 1234, "leak": True}
    rare |= {"wind_km_h": 12.34, "battery_v": 3.123, "battery_pct": 90, "probe_temperature_c": -18.55}
    server.post_readings(
        [
            {"sensor": "store", "time": iso(CHANGE + 1800 * step), "temperature_c": 20.01 + step, "rh_pct": 50.25}
            for step in range(-4, 4)
        ]
        + [{"sensor": sensor, "time": iso(CHANGE + 601), **rare} for sensor in ("case", "1f", "lab")]
    )
    return server


def everything(server):
    return {one["id"]: (one["name"], server.readings(one["id"])) for one in server.get("/v1/sensors")["sensors"]}


@pytest.mark.parametrize(
    "query",
    [
        {},
        {"units": "imperial", "decimal": "comma", "tz": "Europe/Berlin"},
        {"units": "si", "format": "xlsx", "tz": "Europe/Berlin"},
        {"units": "imperial", "format": "xlsx", "tz": "Asia/Kolkata"},
    ],
)
def test_an_export_imports_again_with_no_change(filled, start_server, query):
    before = everything(filled)
    file = filled.get("/v1/export", **query)
    for server in (start_server(), filled):
        outcome = server.post("/v1/imports", file)
        assert outcome["skipped"] == [] and outcome["tz_source"] == "file"
        assert everything(server) == before


def test_csv_keeps_to_the_period_and_to_text(filled):
    text = filled.get(
        "/v1/export", sensor=["case", "store"], from_=CHANGE, to=CHANGE + 1800, tz="Europe/Berlin"
    ).decode()
    case, store = csv.DictReader(io.StringIO(text))
    assert (case["name"], store["name"]) == ("'=1+1;'@x", NAMES["store"])
    assert (store["time"], store["temperature_c"], store["lux"]) == ("2024-10-27T02:00:00+01:00", "20.01", "")
    assert ";20,01;50,25;" in filled.get("/v1/export", decimal="comma").decode()
    filled.get("/v1/export", 404, sensor="none")
    filled.get("/v1/export", 404, space="none")
    filled.get("/v1/export", 400, sensor="case", space="hall")
    filled.get("/v1/export", 400, format="xlsx", decimal="comma")


def test_buckets_are_exported_and_their_means_imported(filled, start_server):
    file = filled.get("/v1/export", sensor="store", every="1h")
    rows = list(csv.DictReader(io.StringIO(file.decode())))
    assert [rows[0][f"temperature_c_{kind}"] for kind in ("min", "mean", "max")] == ["16.01", "16.51", "17.01"]
    other = start_server()
    other.post("/v1/imports", file)
    assert [one["temperature_c"] for one in other.readings("store")] == [16.51, 18.51, 20.51, 22.51]


def test_the_archive_is_an_ordinary_sqlite_file(filled, tmp_path):
    dewline("export", "--db", filled.db, "--output", tmp_path / "command.sqlite")
    (tmp_path / "rest.sqlite").write_bytes(filled.get("/v1/export", format="sqlite"))
    for name in ("command.sqlite", "rest.sqlite"):
        with closing(sqlite3.connect(tmp_path / name)) as archive:
            assert archive.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
            assert dict(archive.execute("SELECT id, name FROM sensors")) == NAMES
            rows = archive.execute("SELECT time, temperature_c, dew_point_c FROM readings WHERE sensor = 'store'")
            assert list(rows) == [(r["time"], r["temperature_c"], r["dew_point_c"]) for r in filled.readings("store")]


def test_the_command_prints_what_the_route_sends_and_spares_the_database(filled, tmp_path):
    printed = dewline("export", "--db", filled.db, "--every", "1d", "--units", "si").stdout
    assert printed.splitlines() == filled.get("/v1/export", every="1d", units="si").decode().splitlines()
    if not POSTGRES:
        assert "database itself" in dewline("export", "--db", filled.db, "--output", filled.db, status=1).stderr
    assert "Cannot write" in dewline("export", "--db", filled.db, "--output", tmp_path / "no/a.csv", status=1).stderr
    dewline("export", "--db", filled.db, "--output", tmp_path / "a.csv", "--sensor", "none", status=1)
    assert not list(tmp_path.glob("a.csv*"))


def test_libreoffice_opens_our_xlsx_and_we_read_its_own(filled, start_server, tmp_path):
    ours = tmp_path / "ours.xlsx"
    dewline("export", "--db", filled.db, "--output", ours, "--tz", "Europe/Berlin")
    with zipfile.ZipFile(ours) as parts:
        sheet = parts.read("xl/worksheets/sheet1.xml")
    assert b"<f>" not in sheet and b"2024-" not in sheet  # no formula, and no date as text

    with open(libreoffice(ours, "csv:Text - txt - csv (StarCalc):44,34,76"), encoding="utf-8") as shown:
        rows = list(csv.DictReader(shown))
    assert {row["sensor"]: row["name"] for row in rows} == NAMES
    assert [(row["time"], row["utc_offset"], row["temperature_c"]) for row in rows[-5:-3]] == [
        ("2024-10-27 02:30:00", "UTC+02:00", "19.01"),
        ("2024-10-27 02:00:00", "UTC+01:00", "20.01"),
    ]

    other = start_server()
    other.post("/v1/imports", libreoffice(ours, "xlsx").read_bytes())
    assert everything(other) == everything(filled)


def test_xlsx_is_well_formed_whatever_a_name_holds(filled):
    filled.patch("/v1/sensors/store", {"name": "a\uffffb\ufffec"})
    filled.patch("/v1/sensors/case", {"name": "d\ufdd0e\U0010ffff]]>"})  # odd, but XML allows them
    filled.sql("UPDATE sensor SET name = 'f\x01g\x1bh' WHERE id = 'lab'")
    with zipfile.ZipFile(io.BytesIO(filled.get("/v1/export", format="xlsx"))) as parts:
        texts = {node.text for name in parts.namelist() for node in ElementTree.fromstring(parts.read(name)).iter()}
    assert {"a\ufffdb\ufffdc", "d\ufdd0e\U0010ffff]]>", "f g h"} <= texts


def test_xlsx_hides_the_columns_that_no_row_uses(filled):
    def shown(**query):
        with zipfile.ZipFile(io.BytesIO(filled.get("/v1/export", format="xlsx", **query))) as parts:
            assert parts.testzip() is None
            sheet = ElementTree.fromstring(parts.read("xl/worksheets/sheet1.xml"))
        headings = ["".join(cell.itertext()) for cell in sheet.find("{*}sheetData/{*}row")]
        return {heading for heading, column in zip(headings, sheet.find("{*}cols")) if not column.get("hidden")}

    store = shown(sensor="store")
    assert {"time", "name", "rh_pct", "dew_point_c"} <= store and "lux" not in store
    assert "lux" in shown(sensor=["store", "lab"])
    assert "lux_mean" not in shown(sensor="store", every="1h")
    assert "lux" in shown(sensor="store", to=0)  # an empty sheet shows all its headings
    filled.get("/v1/export", 404, format="xlsx", sensor="none")


def test_xlsx_is_sent_while_it_is_made_and_half_of_it_is_no_file(server):
    rows = "".join(f"{CHANGE - 60 * n},{n % 30},50\n" for n in range(200_000))
    server.post("/v1/imports", f"time,temperature_c,rh_pct\n{rows}".encode(), sensor="store")
    with closing(http.client.HTTPConnection("127.0.0.1", server.port)) as connection:
        connection.request("GET", "/v1/export?format=xlsx", headers={"Authorization": f"Bearer {server.admin}"})
        answer = connection.getresponse()
        begun = answer.read(4)
        server.kill()
        with pytest.raises(http.client.IncompleteRead) as broken:
            answer.read()
    assert begun == b"PK\3\4" and not zipfile.is_zipfile(io.BytesIO(begun + broken.value.partial))


def test_a_space_is_exported_as_its_series(filled, start_server):
    filled.post("/v1/spaces", {"id": "crypt", "name": "-1 Crypt"})
    filled.post("/v1/spaces/crypt/placements", {"sensor": "store", "from": iso(CHANGE)})
    file = filled.get("/v1/export", space="crypt")
    assert file.startswith(b"time,space,name,") and b",crypt,'-1 Crypt," in file
    other = start_server()
    other.post("/v1/imports", file)
    assert everything(other) == {"crypt": ("-1 Crypt", filled.readings("store", from_=CHANGE))}
