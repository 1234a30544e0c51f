"""Sensors and their series over REST."""

import csv
import io

import pytest
from harness import DAY, HOUR, START, iso, unix, wait_for

READINGS = "/v1/sensors/crypt/readings"


def series(count, step_s=900, start=START, **values):
    values = values or {"temperature_c": 20, "rh_pct": 50}
    return [{"sensor": "crypt", "time": start + n * step_s, **values} for n in range(count)]


def test_a_sensor_is_created_renamed_and_deleted(server):
    name = "Krypta <b>Süd</b> '; DROP TABLE sensor; --"
    created = server.request("POST", "/v1/sensors", {"id": "Crypt", "name": name, "model": "elsys-ers"}, status=201)
    assert created.headers["Location"] == "/v1/sensors/crypt"
    assert (created.json["name"], created.json["model"], created.json["latest"]) == (name, "elsys-ers", None)
    server.post("/v1/sensors", {"id": "crypt"}, 409)
    assert server.patch("/v1/sensors/crypt", {"name": "Crypt"})["model"] == "elsys-ers"
    assert "elsys-ers" in [model["name"] for model in server.get("/v1/models")["models"]]

    server.post_readings(series(6000))
    server.post_readings(series(100, DAY, START + 1))
    server.delete("/v1/sensors/crypt")
    server.get(READINGS, 404)
    server.post_readings(series(1))
    assert len(server.readings("crypt")) == 1
    wait_for(lambda: server.sql("SELECT count(*), (SELECT count(*) FROM block) FROM reading") == [(1, 0)])


@pytest.mark.parametrize(
    "body, named",
    [
        ({"id": "a b"}, "id"),
        ({"id": "a", "name": ""}, "name"),
        ({"id": "a", "name": "two\nlines"}, "name"),
        ({"id": "a", "model": "toaster"}, "dragino-lht65"),
        ({"id": "a", "modle": "elsys-ers"}, "modle"),
        ({"name": "a"}, "id"),
        ([], "object"),
    ],
)
def test_a_bad_sensor_is_refused(server, body, named):
    assert named in server.post("/v1/sensors", body, 400)["detail"]


def test_a_second_arrival_only_fills_what_is_missing(server):
    assert server.post_readings(series(2, temperature_c=20)) == {"stored": 2, "duplicates": 0}
    assert server.post_readings(series(2, temperature_c=30)) == {"stored": 0, "duplicates": 2}
    assert server.post_readings(series(1, temperature_c=30, rh_pct=50, leak=True)) == {"stored": 1, "duplicates": 0}
    first = server.readings("crypt")[0]
    assert (first["temperature_c"], first["rh_pct"], first["leak"]) == (20, 50, True)


def test_one_bad_reading_stores_none(server):
    for fault, named in [
        ({"rh_pct": -5}, "[2].rh_pct"),
        ({"temperature_c": 400}, "[2].temperature_c"),
        ({"temperature_c": "20"}, "[2].temperature_c"),
        ({"temperature_f": 68}, "[2].temperature_f"),
        ({"humidity": 50}, "[2].humidity"),
        ({"time": "2025-01-01 12:00"}, "[2].time"),
        ({"time": 1000}, "[2].time"),
        ({"sensor": None}, "[2].sensor"),
        ({"temperature_c": None, "rh_pct": None}, "no measurement"),
    ]:
        readings = series(3)
        readings[2].update(fault)
        assert named in server.post_readings(readings, 400)["detail"]
    assert server.get("/v1/sensors")["sensors"] == []


def test_other_units_go_in_and_out(server):
    server.post_readings(series(1, temperature_f=68, rh_pct=50, wind_m_s=10))
    [metric], [imperial], [si] = (server.readings("crypt", units=units) for units in ("metric", "imperial", "si"))
    assert (metric["temperature_c"], metric["wind_km_h"]) == (20, 36)
    assert (imperial["temperature_f"], imperial["dew_point_f"]) == (68, pytest.approx(48.69, abs=0.01))
    assert imperial["dew_point_margin_f"] == pytest.approx(68 - 48.69, abs=0.01)
    assert si["temperature_k"] == 293.15
    server.post_readings([{**imperial, "sensor": "copy"}])
    assert server.readings("copy") == [metric]


def test_a_stated_accuracy_gives_the_dew_point_an_uncertainty(server):
    server.post_readings(series(1))
    latest = server.patch("/v1/sensors/crypt", {"temperature_accuracy_c": 0.2, "rh_accuracy_pct": 2})["latest"]
    assert latest["dew_point_uncertainty_c"] == pytest.approx(0.63, abs=0.02)


def test_quantities_that_arrive_apart_are_paired_while_they_hold(server):
    server.post_readings(series(1, rh_pct=50) + series(3, HOUR, START + 60, temperature_c=20))
    assert [reading.get("dew_point_c") for reading in server.readings("crypt")] == [None, 9.273, 9.273, None]
    assert server.readings("crypt", from_=START + HOUR)[0]["dew_point_c"] == 9.273


def test_pages_cover_the_range_once(server):
    server.post_readings(series(25))
    assert server.get(READINGS, limit=25)["next"] is None
    paged = server.readings(
        "crypt", limit=4, from_="2025-01-01T01:15:00+01:00", to=(START + 20 * 900) * 1000, units="si"
    )
    assert [unix(reading["time"]) for reading in paged] == [START + n * 900 for n in range(1, 20)]
    assert all("temperature_k" in reading for reading in paged)


def test_days_follow_the_time_zone(server):
    server.post_readings(series(72, HOUR, unix("2025-10-24T22:00:00Z")))
    buckets = server.get(READINGS, every="1d", tz="Europe/Berlin")["buckets"]
    assert [(bucket["time"], bucket["count"]) for bucket in buckets] == [
        ("2025-10-24T22:00:00Z", 24),
        ("2025-10-25T22:00:00Z", 25),
        ("2025-10-26T23:00:00Z", 23),
    ]


def test_buckets_give_min_mean_and_max(server):
    server.post_readings([{"sensor": "crypt", "time": START + n * 600, "temperature_c": n % 6} for n in range(5000)])
    first = server.get(READINGS, every="1h")["buckets"][0]
    assert first == {"time": iso(START), "count": 6, "temperature_c": {"min": 0, "mean": 2.5, "max": 5}}
    for points in (1, 10, 500):
        buckets = server.get(READINGS, points=points)["buckets"]
        assert points / 3 <= len(buckets) <= points and sum(bucket["count"] for bucket in buckets) == 5000
    rows = list(csv.DictReader(io.StringIO(server.get(READINGS, every="1h", format="csv").decode())))
    assert (len(rows), rows[0]["temperature_c_mean"], rows[0]["rh_pct_mean"]) == (834, "2.5", "")


def test_csv_streams_the_whole_range(server):
    server.post_readings(series(12_000, 60, temperature_c=-3.25, rh_pct=80))
    rows = list(csv.DictReader(io.StringIO(server.get(READINGS, format="csv", tz="Europe/Berlin").decode())))
    assert len(rows) == 12_000
    assert (rows[0]["time"], rows[0]["temperature_c"], rows[0]["lux"]) == ("2025-01-01T01:00:00+01:00", "-3.25", "")
    assert float(rows[0]["frost_point_c"]) > float(rows[0]["dew_point_c"])


def test_a_bad_query_names_its_parameter(server):
    server.post_readings(series(1))
    for name, value in {
        "form": 1,
        "from": "May",
        "limit": 0,
        "every": "1x",
        "tz": "Mars",
        "units": "x",
        "format": "x",
    }.items():
        assert name in server.get(f"{READINGS}?{name}={value}", 400)["detail"]
    assert "from" in server.get(READINGS, 400, from_="2025-02-01", to="2025-01-01")["detail"]
    assert "verbose" in server.get("/v1/models?verbose=1", 400)["detail"]


def test_risk_is_unknown_without_data_and_covers_a_year_by_default(server):
    server.post("/v1/sensors", {"id": "crypt"})
    assert server.get("/v1/sensors/crypt/risk")["mold"]["level"] == "unknown"
    server.post_readings(series(30 * 24, HOUR, temperature_c=22, rh_pct=90))
    risk = server.get("/v1/sensors/crypt/risk")
    assert unix(risk["to"]) - unix(risk["from"]) == 365 * DAY
    assert (risk["coverage_pct"], risk["mold"]["level"], risk["corrosion"]["level"]) == (100, "risk", "risk")
    assert risk["corrosion"]["wet_hours"] == pytest.approx(30 * 24, abs=1.01)
