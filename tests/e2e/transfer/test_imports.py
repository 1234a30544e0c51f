"""Logger files in, through the command line and REST, and their analysis."""

import json
import os
import pty
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import BINARY, HOUR, START, dewline, iso, lht65, things_stack, wait_for

EUI = "A84041000181C061"


def table(rows, heading="time,temperature_c,rh_pct"):
    return "\n".join([heading, *(",".join(map(str, row)) for row in rows), ""]).encode()


def hours(first, last, temperature_c=20):
    return table((iso(START + hour * HOUR), temperature_c, 50) for hour in range(first, last))


def minutes(count):
    return table((START + 60 * minute, 20, 40 + minute % 20) for minute in range(count))


def temperatures(server, sensor):
    return [reading["temperature_c"] for reading in server.readings(sensor)]


def saved(folder, name, content):
    (folder / name).write_bytes(content)
    return folder / name


def test_an_import_says_what_it_understood(start_server):
    server = start_server(env={"DEWLINE_TIME_ZONE": "Europe/Berlin"})
    file = "Logger 7\r\nDatum;Temperatur;rel. Feuchte\r\n27.10.2024 02:30;20,5;50\r\n27.10.2024 02:30;20,6;51\r\nEnde"
    dry = server.post("/v1/imports", file.encode("utf-16"), 200, dry_run="true")
    assert (dry["id"], dry["stored"], dry["readings"], dry["sensors"][0]["id"]) == (None, 0, 2, None)
    assert (dry["tz"], dry["tz_source"], dry["layout"]["decimal"]) == ("Europe/Berlin", "configuration", "comma")
    assert dry["skipped"] == [{"reason": "no_time", "count": 1, "lines": [5], "example": "Ende"}]
    assert "Celsius is assumed" in dry["notes"][0]
    assert server.get("/v1/sensors")["sensors"] == server.get("/v1/imports")["imports"] == []

    assert "sensor=ID" in server.post("/v1/imports", file.encode(), 400)["detail"]
    answer = server.request("POST", "/v1/imports", file.encode(), status=201, file="Dépôt 1.csv")
    assert [one["time"] for one in server.readings("depot-1")] == ["2024-10-27T00:30:00Z", "2024-10-27T01:30:00Z"]
    assert server.get("/v1/sensors/depot-1")["name"] == "Dépôt 1"
    entry = server.get(answer.headers["Location"])
    assert (entry["file"], entry["state"], entry["readings"]) == ("Dépôt 1.csv", "done", 2)
    assert server.get("/v1/imports")["imports"] == [entry]


def test_a_doubt_names_its_option_in_the_callers_spelling(server, tmp_path):
    file = table([("01/02/2024 10:00", 20, 50)])
    assert "date_order=dmy" in server.post("/v1/imports", file, 400, sensor="a")["detail"]
    refusal = dewline("import", saved(tmp_path, "a.csv", file), "--db", server.db, status=1).stderr
    assert "a.csv: " in refusal and "--date-order dmy" in refusal
    assert "dmy, mdy or ymd" in dewline("import", tmp_path / "a.csv", "--date-order", "x", status=2).stderr
    dewline("import", tmp_path / "a.csv", "--db", server.db, "--date-order", "mdy", "--tz", "UTC+01:00")
    assert server.readings("a")[0]["time"] == "2024-01-02T09:00:00Z"
    form = {"Content-Type": "multipart/form-data; boundary=x"}
    assert "--data-binary" in server.post("/v1/imports", file, 400, headers=form)["detail"]


def test_a_repeat_is_harmless(server):
    first = server.post("/v1/imports", hours(0, 3), sensor="a")
    for same in (hours(0, 3), hours(0, 3).replace(b",", b";")):
        again = server.post("/v1/imports", same, 200, sensor="a")
        assert (again["id"], again["repeat"], again["stored"], again["duplicates"]) == (first["id"], True, 0, 3)
    assert len(server.get("/v1/imports")["imports"]) == 1

    server.post("/v1/imports", hours(0, 3), sensor="b")
    server.delete("/v1/sensors/a")
    assert server.post("/v1/imports", hours(0, 3), sensor="a")["stored"] == 3
    assert temperatures(server, "a") == temperatures(server, "b") == [20] * 3


def test_a_file_is_not_imported_twice_in_different_zones(server):
    file = table([("2025-01-01 10:00", 20, 50)])
    first = server.post("/v1/imports", file, sensor="a")
    assert "undo" in server.post("/v1/imports", file, 409, sensor="a", tz="+02:00")["detail"]
    server.delete(f"/v1/imports/{first['id']}")
    server.post("/v1/imports", file, sensor="a", tz="+02:00")
    assert [one["time"] for one in server.readings("a")] == ["2025-01-01T08:00:00Z"]


def test_undoing_leaves_what_others_supplied(server):
    server.uplink(things_stack(EUI, START + HOUR, 1, lht65(25, 60)))
    first = server.post("/v1/imports", hours(0, 4, 20), sensor=EUI)
    second = server.post("/v1/imports", hours(3, 6, 21), sensor=EUI)
    assert "has readings in this period already" in second["notes"][0]
    assert temperatures(server, EUI) == [20, 25, 20, 20, 21, 21]
    server.delete(f"/v1/imports/{first['id']}", 403, token=server.ingest)
    server.delete(f"/v1/imports/{first['id']}")
    assert temperatures(server, EUI) == [25, 21, 21, 21]
    server.delete(f"/v1/imports/{first['id']}", 404)

    assert json.loads(dewline("imports", "list", "--json", "--db", server.db).stdout) == server.get("/v1/imports")
    assert EUI in dewline("imports", "list", "--db", server.db).stdout
    dewline("imports", "undo", second["id"], "--db", server.db)
    assert temperatures(server, EUI) == [25]


def test_an_import_is_all_or_nothing(server, tmp_path):
    late_fault = minutes(25_000) + table([(START, 50, 20)], "time,rh_pct,temperature_c")
    assert "another table" in server.post("/v1/imports", late_fault, 400, sensor="a")["detail"]
    files = saved(tmp_path, "good.csv", minutes(25_000)), saved(tmp_path, "bad.csv", late_fault)
    assert "bad.csv" in dewline("import", *files, "--db", server.db, status=1).stderr
    assert "No such file" in dewline("import", files[0], tmp_path / "none", "--db", server.db, status=1).stderr
    assert server.get("/v1/sensors")["sensors"] == server.get("/v1/imports")["imports"] == []


def test_sensors_get_their_ids_from_the_file(server):
    def ids(file, **query):
        return [one["id"] for one in server.post("/v1/imports", file, 200, dry_run=1, **query)["sensors"]]

    def long(*names):
        return table([(START + row, name, 20) for row, name in enumerate(names)], "time,room,temp")

    assert ids(long("Hall 1", "store_2", "HALL 1")) == ["hall-1", "store_2"]
    assert ids(long("Dépôt 1", "De\u0301po\u0302t\u00a01")) == ["depot-1"]
    assert ids(long("Hall 1"), sensor="x") == ["x"]
    assert ids(table([(START, 20, 5)], "time,Temp,Outdoor temp"), sensor="x") == ["x", "x-outdoor"]
    assert "several sensors" in server.post("/v1/imports", long("A", "B"), 400, sensor="x")["detail"]
    assert "both get the id" in server.post("/v1/imports", long("A+", "A*"), 400)["detail"]


def test_files_with_one_quantity_each_join_by_time(server, tmp_path):
    files = [
        saved(tmp_path, "t.csv", table([(START + hour * HOUR, 20) for hour in range(5)], "Time,Temp (°C)")),
        saved(tmp_path, "rh.csv", table([(START + hour * HOUR, 50) for hour in range(5)], "Time,RH")),
    ]
    dewline("import", *files, "--sensor", "store", "--db", server.db)
    assert [one["dew_point_c"] for one in server.readings("store")] == [9.273] * 5
    (analyzed,) = json.loads(dewline("analyze", *files, "--sensor", "store", "--json").stdout)["sensors"]
    assert (analyzed["readings"], analyzed["risk"]["mean_rh_pct"]) == (5, 50)


def test_analyze_agrees_with_the_server_and_leaves_no_database(server, tmp_path):
    rows = [(iso(START + 3 * HOUR * step), 18 + step % 5, 85 + step % 19) for step in reversed(range(500))]
    folder = tmp_path / "desk"
    folder.mkdir()
    file = saved(folder, "Cellar.csv", table(rows))
    (sensor,) = json.loads(dewline("analyze", file, "--json", cwd=folder).stdout)["sensors"]
    text = dewline("analyze", "-", "--units", "imperial", input=file.read_text(), cwd=folder).stdout
    assert "Mold          risk" in text and "68.0 °F" in text
    assert "dry run" in dewline("import", file, "--dry-run", cwd=folder).stdout
    assert list(folder.iterdir()) == [file]

    dewline("import", file, "--db", server.db)
    served = server.get("/v1/sensors/cellar/risk", from_=sensor["risk"]["from"], to=sensor["risk"]["to"])
    for part in ("mold", "corrosion", "condensation", "chemical", "mechanical", "coverage_pct"):
        assert sensor["risk"][part] == served[part]


def test_a_long_file_is_analyzed_in_any_order_and_shows_progress(tmp_path):
    rows = [(START + 60 * (step * 7919 % 250_000), 20, 50) for step in range(250_000)]
    file = saved(tmp_path, "long.csv", table(rows + [(START, 30, 90)]))
    screen, terminal = pty.openpty()
    done = subprocess.run([BINARY, "analyze", file, "--json"], stdout=subprocess.PIPE, stderr=terminal, check=True)
    assert b"Reading" in os.read(screen, 4096)
    (sensor,) = json.loads(done.stdout)["sensors"]
    assert (sensor["readings"], sensor["risk"]["covered_hours"]) == (250_000, pytest.approx(249_999 / 60, abs=0.01))
    assert sensor["risk"]["condensation"]["min_margin_c"] == pytest.approx(10.73, abs=0.01)


@pytest.mark.parametrize("way", ["rest", "command"])
def test_an_import_under_way_is_hidden_lets_uplinks_in_and_can_be_stopped(server, tmp_path, way):
    file = saved(tmp_path, "long.csv", minutes(500_000))

    def run():
        if way == "rest":
            return server.post("/v1/imports", file.read_bytes(), 409, sensor="long")["detail"]
        return dewline("import", file, "--db", server.db, status=1).stderr

    with ThreadPoolExecutor() as pool:
        refusal = pool.submit(run)
        (running,) = wait_for(lambda: server.get("/v1/imports")["imports"])
        assert running["state"] == "running" and running["progress_pct"] < 100
        server.uplink(things_stack(EUI, START, 1, lht65(25, 60)))
        server.get("/v1/sensors/long", 404)
        server.delete(f"/v1/imports/{running['id']}")
        assert "undone" in refusal.result()
    assert [sensor["id"] for sensor in server.get("/v1/sensors")["sensors"]] == [EUI]


def test_a_killed_import_leaves_nothing_to_see(server, tmp_path):
    file = saved(tmp_path, "long.csv", minutes(500_000))
    with subprocess.Popen([BINARY, "import", file, "--db", server.db]) as process:
        wait_for(lambda: server.get("/v1/imports")["imports"])
        process.kill()
    assert server.get("/v1/sensors")["sensors"] == []
    assert server.post("/v1/imports", minutes(3), sensor="long")["stored"] == len(server.readings("long")) == 3


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(2**30 + 1)
    assert "1 GiB" in dewline("import", file.name, "--db", tmp_path / "db", status=1).stderr
