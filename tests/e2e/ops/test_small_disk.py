"""Bulk work leaves room for uplinks, and gives back what it took."""

import itertools
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from time import monotonic

import pytest
from harness import BINARY, START, dewline, environment, iso, lht65, things_stack, wait_for

pytestmark = pytest.mark.once

EUI = "A84041000181C061"
NO_ROOM = "kept for new readings"


def logger_file(rows, sensors=50):
    times = (iso(START + 60 * n) for n in range(rows // sensors))
    lines = (f"s{s},{time},{(n + s) % 30}.5,{40 + s}\n" for n, time in enumerate(times) for s in range(sensors))
    return ("sensor,time,temperature_c,rh_pct\n" + "".join(lines)).encode()


def file_too_large_for_8_mb():
    """Of noise, which no block can shrink."""
    chance = random.Random(1).random
    rows = [f"{40 * chance():.2f},{99 * chance():.2f},{9e4 * chance():.2f},{9e3 * chance():.0f}\n" for _ in range(9000)]
    lines = (f"s{s},{START + 60 * n},{row}" for s in range(70) for n, row in enumerate(rows))
    return ("sensor,time,temperature_c,rh_pct,lux,co2_ppm\n" + "".join(lines)).encode()


def send_uplink(server, counter):
    server.uplink(things_stack(EUI, START + 600 * counter, counter, lht65(20, 50)))


@contextmanager
def long_reader(server, small_disk):
    """While it reads, the write-ahead log cannot start again."""
    script = "import sqlite3, sys; db = sqlite3.connect(sys.argv[1]); rows = db.execute('SELECT * FROM reading'); "
    query = [*small_disk.launcher, sys.executable, "-c", script + "print(flush=True); sys.stdin.read()", server.db]
    with subprocess.Popen(query, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as reader:
        assert reader.stdout.readline()
        yield


@contextmanager
def uplinks_arriving(server):
    """Each must be taken, and be there after a restart."""
    done = threading.Event()

    def send():
        count = 0
        while not done.wait(0.05) or count < 3:
            send_uplink(server, count := count + 1)
        return count

    with ThreadPoolExecutor(1) as pool:
        sending = pool.submit(send)
        try:
            yield
        finally:
            done.set()
    count = sending.result()
    server.kill()
    send_uplink(server.start(), count + 1)
    assert len(server.readings(EUI)) == count + 1


@pytest.mark.parametrize("small_disk", [8], indirect=True)
def test_an_import_that_does_not_fit_stops_in_time_and_gives_its_room_back(small_disk, start_server):
    server = start_server(**small_disk.for_server())
    free_mb = small_disk.free_mb
    with uplinks_arriving(server):
        assert NO_ROOM in server.post("/v1/imports", file_too_large_for_8_mb(), 503)["detail"]
        assert small_disk.free_mb > free_mb - 2
    assert [sensor["id"] for sensor in server.get("/v1/sensors")["sensors"]] == [EUI]
    server.post("/v1/imports", logger_file(1000))


@pytest.mark.parametrize("small_disk", [8], indirect=True)
def test_a_command_with_no_server_gives_the_room_back_itself(small_disk, tmp_path):
    (tmp_path / "log.csv").write_bytes(file_too_large_for_8_mb())
    db = small_disk.path / "dewline.db"
    assert NO_ROOM in dewline("import", tmp_path / "log.csv", "--db", db, launcher=small_disk.launcher, status=1).stderr
    assert small_disk.free_mb > 7


@pytest.mark.parametrize("small_disk", [8], indirect=True)
def test_uplinks_go_on_where_the_write_ahead_log_could_not_reach_its_usual_size(small_disk, start_server):
    server = start_server(**small_disk.for_server())
    small_disk.leave_free(2)
    for counter in range(300):  # each commit adds several pages of 4 kB to the log
        send_uplink(server, counter)
    assert "disk_low" in server.warnings()


def test_uploads_exports_backups_and_decoding_leave_the_reserve(small_disk, start_server):
    server = start_server(**small_disk.for_server(temporary_files=True))
    server.post("/v1/imports", logger_file(40_000, sensors=2))
    command = {"launcher": small_disk.launcher, "status": 1}
    with uplinks_arriving(server):
        wait_for(lambda: server.request("GET", f"/v1/sensors/{EUI}").status == 200)
        small_disk.leave_free(8)  # of which 7 MB are the reserve
        assert NO_ROOM in server.get("/v1/export", 503, format="sqlite")["detail"]
        assert NO_ROOM in dewline("export", "--output", small_disk.path / "a.csv", "--db", server.db, **command).stderr
        assert (
            NO_ROOM
            in dewline("import", "-", "--db", server.db, input="x" * 2_000_000, env=server.env, **command).stderr
        )
        assert small_disk.free_mb > 5

        small_disk.leave_free(6)
        assert NO_ROOM in server.post("/v1/backups", status=503)["detail"]
        assert NO_ROOM in server.patch(f"/v1/sensors/{EUI}", {"model": "dragino-lht52"}, 503)["detail"]
        assert "too little room" in dewline("copy", server.db, small_disk.path / "copy.db", **command).stderr
        assert server.get("/v1/export", sensor="s0", to=iso(START + 600)).count(b"\n") == 11  # CSV needs no room
        assert server.get("/v1/export", format="xlsx").startswith(b"PK")  # nor does xlsx

        small_disk.make_room()
        server.post("/v1/backups")
    wait_for(lambda: not list(small_disk.view.rglob(".dewline-draft-*")))  # the restart began a backup


def test_what_killed_work_left_goes_at_the_next_start(start_server, tmp_path):
    (tmp_path / "tmp").mkdir()
    server = start_server(env={"TMPDIR": str(tmp_path / "tmp")})
    (tmp_path / "log.csv").write_bytes(logger_file(300_000))
    importing = subprocess.Popen([BINARY, "import", tmp_path / "log.csv", "--db", server.db], env=environment())
    wait_for(lambda: server.sql("SELECT 1 FROM block LIMIT 1"), 120)
    importing.kill()
    importing.wait()
    server.kill()
    folders = [server.folder, server.folder / "dewline.db-backups", tmp_path / "tmp"]
    for folder in folders:
        folder.mkdir(exist_ok=True)
        for name in (".dewline-draft-Ab12Cd", ".dewline-draft-Ab12Cd-journal"):
            (folder / name).write_text("half a copy")

    server.start()
    assert not list(tmp_path.rglob(".dewline-draft-*"))
    wait_for(lambda: not server.sql("SELECT 1 FROM source"))
    assert server.get("/v1/imports")["imports"] == []


def test_a_start_spares_the_work_of_a_command_that_is_still_running(server, tmp_path):
    server.stop()
    (tmp_path / "log.csv").write_bytes(logger_file(20_000, sensors=2))
    dewline("import", tmp_path / "log.csv", "--db", server.db)
    (tmp_path / "tmp").mkdir()
    server.env = {"TMPDIR": str(tmp_path / "tmp")}
    arguments = [BINARY, "export", "--output", tmp_path / "out.sqlite", "--db", server.db]
    exporting = subprocess.Popen(arguments, env=environment(server.env))
    try:
        (draft,) = wait_for(lambda: list((tmp_path / "tmp").glob(".dewline-draft-*")))
        exporting.send_signal(signal.SIGSTOP)
        server.sql("INSERT INTO source (sensor, kind, state, created_at) VALUES (0, 'import', 'hidden', unixepoch())")
        server.start()
        assert draft.exists() and server.sql("SELECT 1 FROM source WHERE state = 'hidden'")
    finally:
        exporting.send_signal(signal.SIGCONT)
    assert exporting.wait() == 0


@pytest.mark.parametrize("small_disk", [40], indirect=True)
def test_sealing_beside_a_long_query_leaves_room_for_uplinks(small_disk, start_server):
    server = start_server(**small_disk.for_server())
    for first in range(0, 4000, 20):  # in time order, so that the sensors' rows share their pages
        moments = ((f"s{s}", START + 60 * n) for n in range(first, first + 20) for s in range(50))
        server.post_readings([{"sensor": id, "time": time, "temperature_c": 20, "rh_pct": 50} for id, time in moments])
    server.stop()
    with long_reader(server, small_disk):
        server.start()  # which begins to seal
        wait_for(lambda: "Compacting" in server.log)
        send_uplink(server, 1)
        assert small_disk.free_mb > 10
    assert len(server.readings("s49")) == 4000


@pytest.mark.parametrize("small_disk", [12], indirect=True)
def test_a_flood_of_uplinks_behind_a_long_reader_does_not_fill_the_disk_with_the_log(start_server, small_disk):
    server = start_server(**small_disk.for_server())
    counters = itertools.count()
    for counter in itertools.islice(counters, 3):
        send_uplink(server, counter)
    with long_reader(server, small_disk):
        deadline = monotonic() + 5
        while monotonic() < deadline:
            send_uplink(server, next(counters))
        assert small_disk.free_mb > 2
    assert len(server.readings(EUI)) == next(counters)
