"""Files of many sensors in any order, and many nightly files, which are packed together."""

import random

import pytest
from harness import DAY, HOUR, POSTGRES, START, dewline, wait_for

HEADING = "sensor,time,temperature_c\n"


def night(day, hours=30, sensors=("hall", "vault")):
    """Its temperature tells which file a reading is from."""
    times = range(START + day * DAY, START + day * DAY + hours * HOUR, HOUR)
    return (HEADING + "".join(f"{sensor},{time},{day}\n" for time in times for sensor in sensors)).encode()


def temperatures(server, sensor="hall"):
    return [reading["temperature_c"] for reading in server.readings(sensor)]


def wait_until_packed(server):
    wait_for(lambda: not server.sql("SELECT 1 FROM import_part WHERE is_loose = 1"))


@pytest.mark.parametrize("order", ["oldest first", "newest first", "shuffled"])
def test_a_file_of_many_sensors_becomes_whole_blocks_in_any_order(server, order):
    lines = [f"s{n},{START + hour * HOUR},{n}\n" for hour in range(40 * 24) for n in range(40)]
    if order == "newest first":
        lines.reverse()
    if order == "shuffled":
        random.Random(1).shuffle(lines)
    assert server.post("/v1/imports", (HEADING + "".join(lines)).encode())["stored"] == len(lines)
    assert server.sql("SELECT count(*), (SELECT count(*) FROM reading) FROM block") == [(2 * 40, 0)]
    assert temperatures(server, "s7") == [7] * 40 * 24


def test_packed_nights_are_listed_and_undone_one_by_one(server):
    ids = [server.post("/v1/imports", night(day))["id"] for day in range(3)]
    wait_until_packed(server)
    assert server.sql("SELECT count(*) FROM source") == [(4,)]
    assert temperatures(server) == [0] * 30 + [1] * 24 + [2] * 24
    assert server.post("/v1/imports", night(1), 200)["repeat"]

    listed = server.get("/v1/imports")["imports"]
    assert [(one["id"], one["readings"]) for one in listed] == [(id, 60) for id in ids]
    assert server.get("/v1/imports", limit=2)["imports"] == listed[1:]
    assert server.get("/v1/imports", limit=1, before=ids[2])["imports"] == [listed[1]]
    server.get("/v1/imports", 400, limit=0)

    server.delete(f"/v1/imports/{ids[1]}")
    assert temperatures(server, "vault") == [0] * 30 + [2] * 30
    server.post("/v1/imports", night(1))  # which is now the latest
    wait_until_packed(server)
    assert temperatures(server) == [0] * 30 + [1] * 18 + [2] * 30
    server.delete(f"/v1/imports/{ids[0]}")
    assert temperatures(server) == [1] * 24 + [2] * 30


def test_the_command_packs_with_no_server_and_notes_overlaps_among_its_files(server, tmp_path):
    server.stop()
    files = [tmp_path / f"{day}.csv" for day in (0, 1, 3)]
    for file in files:
        file.write_bytes(night(int(file.stem), sensors=["hall"]))
    reports = dewline("import", *files, "--db", server.db).stdout.split("\n\n")
    assert ["in this period already" in report for report in reports] == [False, True, False]
    assert server.sql("SELECT count(*) FROM source") == [(2,)]


def kill_while_undoing_the_first_of_two_nights(server):
    for day in range(2):
        server.post("/v1/imports", night(day, hours=24))
    wait_until_packed(server)
    server.kill()
    server.sql(f"UPDATE import_piece SET is_undone = 1 WHERE starts_at = {START}")
    server.sql("DELETE FROM import_part WHERE import = 1")
    server.sql("DELETE FROM import WHERE key = 1")


def test_an_undo_that_was_cut_short_is_finished_at_the_next_start(server):
    kill_while_undoing_the_first_of_two_nights(server)
    server.start()
    wait_for(lambda: temperatures(server) == temperatures(server, "vault") == [1] * 24)


@pytest.mark.parametrize("next_command", ["undo", "import"])
def test_an_undo_that_was_cut_short_is_finished_with_no_server(server, next_command):
    kill_while_undoing_the_first_of_two_nights(server)
    if next_command == "undo":
        assert "no import" in dewline("imports", "undo", 1, "--db", server.db, status=1).stderr
    else:
        dewline("import", "-", "--db", server.db, input=f"{HEADING}attic,{START},7\n")
    assert dewline("export", "--sensor", "hall", "--db", server.db).stdout.count(",hall,") == 24


@pytest.mark.skipif(bool(POSTGRES), reason="PostgreSQL has backups of its own")
@pytest.mark.parametrize("is_packed_in_backup", [False, True])
def test_a_repair_brings_back_only_the_imports_that_still_stand(server, tmp_path, is_packed_in_backup):
    if not is_packed_in_backup:  # nothing is packed past an import that is under way
        server.sql("INSERT INTO source (sensor, kind, state, created_at) VALUES (0, 'import', 'hidden', unixepoch())")
    ids = [server.post("/v1/imports", night(day, 24, ["hall"]))["id"] for day in range(3)]
    if is_packed_in_backup:
        wait_until_packed(server)
    dewline("backup", tmp_path / "sound.db", "--db", server.db)
    server.sql("DELETE FROM source WHERE state = 'hidden'")
    wait_until_packed(server)

    server.sql("UPDATE block SET content = substr(content, 2)")
    server.delete(f"/v1/imports/{ids[1]}")
    assert temperatures(server) == []
    assert "1 of 1" in dewline("repair", tmp_path / "sound.db", "--db", server.db).stdout
    assert temperatures(server) == [0] * 24 + [2] * 24


@pytest.mark.skipif(bool(POSTGRES), reason="PostgreSQL has backups of its own")
def test_a_repair_is_whole_once_what_the_backup_lacks_is_imported_again(server, tmp_path):
    server.post("/v1/imports", night(0, 24, ["hall"]))
    dewline("backup", tmp_path / "sound.db", "--db", server.db)
    latest = server.post("/v1/imports", night(1, 24, ["hall"]))["id"]
    wait_until_packed(server)
    server.sql("UPDATE block SET content = substr(content, 2)")
    repair = ("repair", tmp_path / "sound.db", "--db", server.db)
    assert "0 of 1" in dewline(*repair, status=1).stderr

    server.delete(f"/v1/imports/{latest}")
    server.post("/v1/imports", night(1, 24, ["hall"]))
    wait_until_packed(server)
    assert temperatures(server) == [0] * 24 + [1] * 24
    assert "1 of 1" in dewline(*repair).stdout
    dewline("check", "--db", server.db)
