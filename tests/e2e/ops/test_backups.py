"""Backups, restoring, and finding damage."""

import os
import shutil
import sqlite3
import stat
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from harness import DAY, HOUR, ROOT, START, dewline, iso, wait_for

pytestmark = pytest.mark.once


def post_hours(server, hours, sensor="crypt"):
    server.post_readings(
        [{"sensor": sensor, "time": iso(START + n * HOUR), "temperature_c": n % 30, "rh_pct": 50} for n in hours]
    )


def sql(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(statement).fetchall()


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


def backup_names(server):
    return [backup["name"] for backup in server.get("/v1/backups")["backups"]]


def with_sealed_months(server):
    """January to March 2025, a block each. Sealing and the first scheduled backup follow a start."""
    post_hours(server, range(90 * 24))
    server.stop()
    server.start()
    wait_for(lambda: not sql(server.db, "SELECT 1 FROM reading LIMIT 1") and backup_names(server))
    return server


def test_a_backup_made_under_load_is_restored_with_all_that_was_acknowledged(server, tmp_path):
    post_hours(server, range(100))
    with ThreadPoolExecutor(1) as pool:
        load = pool.submit(lambda: [post_hours(server, [n]) for n in range(100, 400)])
        backup = tmp_path / "copy.db"
        assert dewline("backup", backup, "--db", server.db, umask=0).stdout == f"{backup}\n"
        load.result()
    everything = server.readings("crypt")
    assert mode_of(backup) == 0o600
    assert "exists already" in dewline("backup", backup, "--db", server.db, status=1).stderr
    assert "Stop Dewline first" in dewline("restore", backup, "--db", server.db, status=1).stderr

    server.kill()  # leaves a log with later commits, which must not be played onto the restored file
    untouched = backup.read_bytes()
    dewline("check", "--db", backup)
    replaced = dewline("restore", backup, "--db", server.db).stdout.split(" kept as ")[1].removesuffix(".\n")
    restored = server.start().readings("crypt")
    assert len(restored) >= 100 and restored == everything[: len(restored)]
    assert mode_of(server.db) == 0o600 and backup.read_bytes() == untouched
    post_hours(server, [1000])

    server.stop()
    time.sleep(1)  # what is replaced is named by the second
    dewline("restore", replaced, "--db", server.db)
    assert server.start().readings("crypt") == everything


def test_an_admin_makes_and_downloads_a_backup_that_a_new_machine_can_use(server, start_server, tmp_path):
    post_hours(server, range(10))
    made = server.post("/v1/backups")
    listing = server.get("/v1/backups")
    assert made in listing["backups"] and (made["kind"], made["has_damage"]) == ("manual", False)
    assert (listing["shares_disk"], listing["interval_s"]) == (True, DAY)
    assert "same disk" in server.warnings()["backups_share_disk"]
    folder = server.folder / "dewline.db-backups"
    assert (mode_of(folder), mode_of(folder / made["name"])) == (0o700, 0o600)
    for name in ("dewline.db", "..%2Fdewline.db"):
        server.get(f"/v1/backups/{name}", 404)
    (tmp_path / "download").write_bytes(server.get(f"/v1/backups/{made['name']}"))
    assert len(server.get("/v1/backups/latest")) == made["size_bytes"]

    other = start_server()
    other.stop()
    dewline("restore", tmp_path / "download", "--db", other.db)
    other.start().admin = server.admin
    assert other.readings("crypt") == server.readings("crypt")


def test_rotation_keeps_the_newest_and_the_first_of_each_month_whatever_the_clock_did(start_server, tmp_path):
    folder = tmp_path / "backups"
    folder.mkdir()
    days = "20250101 20250102 20250201 20250202 20250301 20250302 20250303 29990101".split()
    others = ["notes.txt", "dewline-20200101T000000Z.db", "dewline-20200101T000000Z-manual.db"]
    for name in [f"dewline-{day}T000000Z-scheduled.db" for day in days] + others:
        (folder / name).write_text("old")
    settings = {"FOLDER": str(folder), "KEEP": "3", "KEEP_MONTHS": "4"}
    server = start_server(env={f"DEWLINE_BACKUPS_{key}": value for key, value in settings.items()})
    post_hours(server, [0])
    server.stop()
    server.start()
    wait_for(lambda: "Backed up" in server.log)
    server.stop()
    kept = sorted(file.name[8:16] for file in folder.glob("*-scheduled.db"))
    assert kept[:3] + kept[4:] == ["20250201", "20250301", "20250303", "29990101"]
    assert all((folder / name).exists() for name in others)
    server.start().stop()
    assert server.log.count("Backed up") == 1


def test_a_failing_schedule_warns_until_it_works(start_server, tmp_path):
    disk = tmp_path / "not-mounted"
    server = start_server(env={"DEWLINE_BACKUPS_FOLDER": str(disk / "backups"), "DEWLINE_BACKUPS_EVERY": "1s"})
    post_hours(server, [0])
    assert "No such file" in wait_for(lambda: server.warnings().get("backup_failed"))
    disk.mkdir()
    wait_for(lambda: "backup_failed" not in server.warnings())
    assert backup_names(server)


def test_an_older_database_is_backed_up_before_it_is_upgraded_or_else_left_alone(tmp_path):
    old = tmp_path / "old.db"
    with closing(sqlite3.connect(old)) as db:
        db.executescript((ROOT / "migrations/sqlite/001_readings.sql").read_text())
        db.executescript(f"PRAGMA application_id = {0x4445574C}; PRAGMA user_version = 1")
    nowhere = {"DEWLINE_BACKUPS_FOLDER": str(tmp_path / "no/such")}
    assert "not upgraded" in dewline("token", "list", "--db", old, env=nowhere, status=1).stderr
    dewline("check", "--db", old)
    dewline("backup", tmp_path, "--db", old)
    assert sql(old, "PRAGMA user_version") == [(1,)]
    for _ in range(2):
        dewline("token", "list", "--db", old)
    (backup,) = (tmp_path / "old.db-backups").iterdir()
    assert backup.name.endswith("-upgrade.db")
    assert sql(backup, "PRAGMA user_version") == [(1,)] != sql(old, "PRAGMA user_version")


@pytest.mark.parametrize("found_by", ["reading", "backup", "check"])
def test_a_damaged_block_is_reported_and_the_rest_stays_readable(start_server, found_by):
    server = with_sealed_months(start_server(env={"DEWLINE_BACKUPS_KEEP": "1"}))
    sound = server.post("/v1/backups")["name"]
    everything = server.readings("crypt")
    assert "No damage" in dewline("check", "--db", server.db).stdout
    february = START + 31 * DAY
    sql(server.db, f"UPDATE block SET content = substr(content, 2) WHERE first_time = {february}")

    if found_by == "reading":
        server.readings("crypt")
    elif found_by == "backup":
        damaged = server.post("/v1/backups")
        assert damaged["has_damage"] and {sound, damaged["name"]} <= set(backup_names(server))
    else:
        assert f"crypt from {iso(february)}" in dewline("check", "--rebuild", "--db", server.db, status=1).stdout
    assert f"crypt from {iso(february)}" in wait_for(lambda: server.warnings().get("damaged_readings"))
    assert server.readings("crypt") == [one for one in everything if not one["time"].startswith("2025-02")]
    assert server.get("/v1/sensors/crypt/risk")["coverage_pct"] < 75

    folder = server.folder / "dewline.db-backups"
    as_bad = server.post("/v1/backups")["name"]
    assert "0 of 1" in dewline("repair", folder / as_bad, "--db", server.db, status=1).stderr
    assert "1 of 1" in dewline("repair", folder / sound, "--db", server.db).stdout
    assert server.readings("crypt") == everything and "damaged_readings" not in server.warnings()
    assert sum(day["count"] for day in server.get("/v1/sensors/crypt/readings", every="1d")["buckets"]) == 90 * 24


def test_a_repair_takes_what_an_older_backup_has_and_the_rest_can_be_given_up(server, tmp_path):
    early, with_damage = tmp_path / "early.db", tmp_path / "with-damage.db"
    post_hours(server, range(40 * 24))  # to 9 February
    dewline("backup", early, "--db", server.db)
    everything = with_sealed_months(server).readings("crypt")
    sql(server.db, f"UPDATE block SET content = substr(content, 2) WHERE first_time = {START + 31 * DAY}")

    for recovered in (9 * 24, 0):
        refusal = dewline("repair", early, "--db", server.db, status=1).stderr
        assert f"0 of 1 damaged blocks. Readings recovered: {recovered}." in refusal
    left = everything[: 40 * 24] + everything[59 * 24 :]
    assert server.readings("crypt") == left
    wait_for(lambda: "damaged_readings" in server.warnings())

    dewline("backup", with_damage, "--db", server.db, status=1)
    restored = dewline("restore", with_damage, "--db", tmp_path / "other.db", status=1)
    assert "Restored" in restored.stdout and "Damaged: the readings of crypt" in restored.stdout

    dewline("check", "--accept-loss", "--db", server.db)
    assert "No damage" in dewline("check", "--db", server.db).stdout
    wait_for(lambda: "damaged_readings" not in server.warnings())
    assert not server.post("/v1/backups")["has_damage"] and server.readings("crypt") == left
    assert sum(day["count"] for day in server.get("/v1/sensors/crypt/readings", every="1d")["buckets"]) == len(left)
    noted = [(one["action"], one["target"]) for one in server.get("/v1/audit")["entries"] if one["via"] == "command"]
    assert noted == [("check --accept-loss", "crypt"), ("repair", "crypt")]


@pytest.mark.parametrize("fault", ["empty", "another program's", "newer", "damaged itself"])
def test_a_backup_that_cannot_be_restored_is_named_with_its_fault(tmp_path, fault):
    bad = tmp_path / "bad.db"
    bad.touch()
    if fault == "another program's":
        sql(bad, "CREATE TABLE recipe (name)")
    elif fault != "empty":
        dewline("token", "create", "x", "--scope", "read", "--db", bad)
        sql(bad, "PRAGMA user_version = 999") if fault == "newer" else os.truncate(bad, 20_000)
    refusal = dewline("restore", bad, "--db", tmp_path / "new.db", status=1).stderr
    assert str(bad) in refusal and fault in refusal.replace(str(bad), "")
    assert not (tmp_path / "new.db").exists()


def test_summaries_are_checked_and_rebuilt(server):
    days = with_sealed_months(server).get("/v1/sensors/crypt/readings", every="1d")
    wait_for(lambda: len(sql(server.db, "SELECT 1 FROM cached")) >= 3)
    server.stop()
    sql(server.db, "UPDATE cached SET content = substr(content, 2)")
    assert "Damaged summaries: 0" not in dewline("check", "--rebuild", "--db", server.db).stdout
    assert "Damaged summaries: 0" in dewline("check", "--db", server.db).stdout
    assert sql(server.db, "SELECT 1 FROM cached")
    assert server.start().get("/v1/sensors/crypt/readings", every="1d") == days


@pytest.mark.parametrize("table", ["sqlite_schema", "block"])
def test_a_corrupt_file_is_named_as_such_never_backed_up_and_can_be_replaced(server, tmp_path, table):
    everything = with_sealed_months(server).readings("crypt")
    backup = server.folder / "dewline.db-backups" / backup_names(server)[0]
    server.stop()
    ((page,),) = sql(server.db, f"SELECT rootpage FROM sqlite_schema WHERE name = '{table}'") or [(1,)]
    with open(server.db, "r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(b"\xff" * 4096)

    assert "dewline restore" in dewline("check", "--db", server.db, status=1).stderr
    assert "damaged" in dewline("backup", tmp_path / "copy.db", "--db", server.db, status=1).stderr
    if table == "block":
        assert "malformed" in server.start().get("/v1/sensors/crypt/readings", 503)["detail"]
        server.post("/v1/backups", status=503)
        assert "dewline restore" in server.warnings()["backup_failed"]
        server.stop()
    else:
        assert "dewline restore" in dewline("serve", "--db", server.db, "--listen", "127.0.0.1:0", status=1).stderr
    shutil.copy(server.db, tmp_path / "corrupt.db")
    dewline("restore", tmp_path / "corrupt.db", "--db", server.db, status=1)
    assert not list(tmp_path.rglob(".dewline-draft-*")) and not (tmp_path / "copy.db").exists()

    dewline("restore", backup, "--db", server.db)
    assert server.start().readings("crypt") == everything
