"""What only PostgreSQL has: several servers, a database that goes away, and `dewline copy`."""

import os
import signal
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from brokers import Broker, make_certificate, numbered, numbers_stored
from clusters import Cluster, drop_database, new_database, sql
from harness import DAY, Server, dewline, free_port, tables_in, wait_for
from lorawan import Dragino
from receivers import WebReceiver
from alerts.test_alerts import alerts, deliveries, destination, leak, next_event, open_stream, post, settled
from ops.test_demo import Demo
from uplinks.test_mqtt import connect, plain

pytestmark = pytest.mark.once
SECRET = "s3cret"


@pytest.fixture(scope="module")
def cluster():
    with Cluster(fsync="off", synchronous_commit="off") as started:
        yield started


@pytest.fixture
def url(cluster):
    made = new_database(cluster.url)
    yield made
    drop_database(cluster.url, made)


@pytest.fixture
def pair(url, start_server):
    """The leader, and another."""
    first = start_server(db=url)
    wait_for(lambda: "now leads" in first.log)
    second = start_server(db=url)
    second.admin, second.ingest = first.admin, first.ingest
    return first, second


def test_commands_that_start_together_migrate_once(url):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda name: dewline("token", "create", name, "--scope", "read", "--db", url), "abcd"))
    assert sql(url, "SELECT count(*), (SELECT count(*) FROM dewline) FROM token") == [(4, 1)]


def test_what_is_not_ours_is_refused_unchanged(url):
    create = ("token", "create", "a", "--scope", "read", "--db", url)
    assert "There is no database" in dewline("token", "list", "--db", url, status=1).stderr
    sql(url, "CREATE TABLE theirs (x int)")
    assert "another program's" in dewline(*create, status=1).stderr
    assert tables_in(url) == ["theirs"]
    sql(url, "DROP TABLE theirs")
    dewline(*create)
    sql(url, "UPDATE dewline SET version = 999")
    assert "newer Dewline" in dewline(*create, status=1).stderr


@pytest.mark.parametrize(
    "location",
    [
        "postgres://nobody:{secret}@127.0.0.1:{port}/postgres",
        "postgres://127.0.0.1:{port}/none?user=dewline&password={secret}",
        "postgres://dewline:{secret}@127.0.0.1:{port}/postgres?oops=1",
        "postgres://dewline:{secret}%zz@127.0.0.1:{port}/postgres",
        "postgres://dewline:a@{secret}@127.0.0.1:{port}/postgres",
        "postgres://127.0.0.1:{secret}/a@127.0.0.1:{port}/postgres",
        "postgres:/dewline:{secret}@127.0.0.1:{port}/postgres",
        "postgress://dewline:{secret}@127.0.0.1:{port}/postgres",
        "postgres://127.0.0.1:{port}/none&password={secret}",
        "host=127.0.0.1 port={port} password={secret}",
    ],
)
def test_no_error_shows_the_password(cluster, tmp_path, location):
    location = location.format(secret=SECRET, port=cluster.port)
    for command in (("token", "list", "--db"), ("serve", "--listen", "127.0.0.1:0", "--db"), ("copy", location)):
        complaint = dewline(*command, location, status=1, cwd=tmp_path).stderr
        assert "database" in complaint and SECRET not in complaint
    assert not list(tmp_path.iterdir())


def test_tls_and_the_first_host_that_answers(start_server, tmp_path):
    certificate, key = make_certificate(tmp_path, "database")
    stranger, _ = make_certificate(tmp_path, "stranger")
    cluster = Cluster(fsync="off", ssl="on")
    cluster.add_file("server.crt", certificate.read_text())
    cluster.add_file("server.key", key.read_text())
    with cluster:
        hosts = f"127.0.0.1:{free_port()},127.0.0.1:{cluster.port}"
        url = f"postgres://dewline:{SECRET}@{hosts}/postgres?sslmode=verify-full&sslrootcert="
        assert "certificate" in dewline("token", "list", "--db", f"{url}{stranger}", status=1).stderr
        server = start_server(db=f"{url}{certificate}")
        server.uplink(numbered(0))
        assert f"serves postgres://{hosts}/postgres on" in server.log and SECRET not in server.log
        ours = "pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name = 'dewline'"
        assert sql(cluster.url, f"SELECT DISTINCT ssl FROM {ours}") == [("t",)]
        server.stop()


def test_commits_are_synchronous_whatever_the_default(url, start_server):
    server = start_server(db=url)
    sql(url, "ALTER TABLE sensor ALTER name SET DEFAULT current_setting('synchronous_commit')")
    server.uplink(numbered(0))
    assert sql(url, "SELECT name FROM sensor") == [("on",)]


def test_a_database_that_is_away_gives_503_until_it_is_back(url, start_server, cluster, web):
    server = start_server(db=url)
    destination(server, "webhook", url=web.url)
    server.uplink(numbered(0))
    stream = open_stream(server, server.admin)
    time.sleep(2)  # the destinations are read once a second
    cluster.stop()
    try:
        assert server.request("POST", "/v1/uplinks", numbered(1), status=503).headers["Retry-After"]
        server.get("/v1/sensors", 503)
        server.get("/healthz", token=None)
        wait_for(lambda: server.request("GET", "/readyz", token=None).status == 503)
        wait_for(lambda: "no longer leads" in server.log)
        assert wait_for(lambda: web.requests)[0].json["data"]["kind"] == "writes_failing"
    finally:
        cluster.start()
    server.uplink(numbered(2))
    assert numbers_stored(server) == [0, 2]
    assert ("reset", {}) in iter(lambda: next_event(stream), None)
    leak(server)


def test_the_same_uplinks_at_both_servers_are_stored_once(pair):
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda n: pair[n % 2].uplink(numbered(n // 2)), range(400)))
    assert numbers_stored(pair[0]) == numbers_stored(pair[1]) == list(range(200))
    assert pair[0].sql("SELECT count(*) FROM uplink") == [(200,)]


def test_a_change_at_one_server_holds_at_the_other(pair):
    for one, other in (pair, reversed(pair)):
        post(one, "crypt", {"temperature_c": 20, "rh_pct": 50}, 600)
        before = other.get("/v1/sensors/crypt/risk")
        one.post("/v1/sensors/crypt/calibrations", {"quantity": "rh_pct", "offset": 20, "from": 0})
        assert other.get("/v1/sensors/crypt/risk")["corrosion"] != before["corrosion"]
        token = one.post("/v1/tokens", {"name": "brief", "scope": "read"})["token"]
        other.get("/v1/sensors", token=token)
        one.delete("/v1/tokens/brief")
        other.get("/v1/sensors", 401, token=token)
        other.delete("/v1/sensors/crypt")


def test_each_server_streams_each_event_once(pair):
    streams = [open_stream(server, server.admin) for server in pair]
    for lux, server in enumerate(pair):
        post(server, f"case-{lux}", {"lux": lux})
        assert [next_event(stream)[1]["reading"]["lux"] for stream in streams] == [lux, lux]
    leak(pair[1])
    for stream in streams:
        assert {next_event(stream)[0], next_event(stream)[0]} == {"reading", "alert"}
    assert "now leads" not in pair[1].log


def test_a_late_leak_opens_its_alert_though_its_server_dies_in_the_commit(pair, url):
    leader, other = pair
    post(leader, "drain", {"leak": False}, 180)
    assert settled(leader) == []
    body = "BEGIN PERFORM pg_sleep(1); RETURN NULL; END"
    sql(url, f"CREATE FUNCTION linger() RETURNS trigger LANGUAGE plpgsql AS '{body}'")
    when = "AFTER INSERT ON reading INITIALLY DEFERRED FOR EACH ROW"
    sql(url, f"CREATE CONSTRAINT TRIGGER linger {when} EXECUTE FUNCTION linger()")
    with ThreadPoolExecutor(1) as pool:
        answer = pool.submit(post, other, "drain", {"leak": True}, 155, 155)
        wait_for(lambda: sql(url, "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'"))
        other.kill()
    assert isinstance(answer.exception(), ConnectionError)
    assert [alert["kind"] for alert in wait_for(lambda: alerts(leader, sensor="drain"))] == ["leak"]


def test_two_servers_share_the_alerts_and_one_takes_over_from_the_other(pair, url, web):
    stays, dies = pair
    wait_for(lambda: all(" of 2 of the alerts" in server.log for server in pair))
    destination(stays, "webhook", url=web.url)
    sensors = [f"drain-{n}" for n in range(40)]

    def flood(names):
        stays.post_readings([{"sensor": name, "time": int(time.time()), "leak": True} for name in names])

    def flooded():
        return sorted(alert["sensor"] for alert in alerts(stays, kind="leak"))

    flood(sensors[:20])
    wait_for(lambda: flooded() == sorted(sensors[:20]))
    # The other server must not hang in a write, or this one would wait for it.
    wait_for(lambda: "," in sql(url, "SELECT value FROM setting WHERE name = 'alerts_judged_at'")[0][0])
    os.kill(dies.process.pid, signal.SIGSTOP)
    flood(sensors[20:])
    wait_for(lambda: len(flooded()) > 20)
    assert len(flooded()) < len(sensors)
    dies.kill()
    wait_for(lambda: flooded() == sorted(sensors))
    wait_for(lambda: len(deliveries(stays, state="sent")) == len(sensors))
    assert len(web.requests) == len(sensors)


def test_a_server_that_can_no_longer_write_leaves_the_lead_and_its_share_to_newer_ones(url, start_server):
    server = start_server(db=url)
    here = "(SELECT oid FROM pg_database WHERE datname = current_database())"
    held = f"SELECT objid FROM pg_locks WHERE locktype = 'advisory' AND database = {here} AND objid IN (2, 3)"
    wait_for(lambda: len(sql(url, held)) == 2)
    sql(url, "UPDATE dewline SET version = version + 1")
    wait_for(lambda: not sql(url, held))
    assert "A newer Dewline has upgraded the database" in server.log
    server.uplink(numbered(0), status=503)
    sql(url, "UPDATE dewline SET version = version - 1")
    wait_for(lambda: len(sql(url, held)) == 2)
    assert leak(server)["kind"] == "leak"


def test_only_the_leader_sends_commands_and_the_next_does_not_repeat_them(pair, network):
    leader, other = pair
    network.connect(other, downlinks=True)
    network.sensors = [Dragino(0, 0), Dragino(1, 0)]
    for count, sensor in enumerate(network.sensors, 1):
        other.uplink(network.message(sensor, network.now - 60, sensor.report(20, 50)))
        other.post("/v1/downlinks", {"sensors": [sensor.eui], "command": "set_interval", "interval_s": 900})
        wait_for(lambda: len(network.commands) >= count)
        if count == 1:
            assert other.get("/v1/downlinks")["checked_at"] is None
            leader.kill()
    assert [sensor for sensor, _ in network.commands] == network.sensors


@pytest.mark.parametrize("end", ["kill", "stall"])
def test_another_server_takes_over_mqtt_and_alerts(pair, tmp_path, end):
    leader, other = pair
    broker, web = Broker(tmp_path), WebReceiver()
    try:
        connect(other, plain(broker))
        destination(other, "webhook", url=web.url)
        leak(other, "first")
        wait_for(lambda: other.get("/v1/deliveries", state="sent")["deliveries"])
        assert "is up" in leader.log and "MQTT" not in other.log
        leader.kill() if end == "kill" else os.kill(leader.process.pid, signal.SIGSTOP)
        wait_for(lambda: "is up" in other.log)
        broker.publish(map(numbered, range(20)))
        wait_for(lambda: numbers_stored(other) == list(range(20)))
        if end == "stall":
            os.kill(leader.process.pid, signal.SIGCONT)
            wait_for(lambda: "no longer leads" in leader.log)
        leak(other, "second")
        wait_for(lambda: len(web.requests) >= 2)
        assert len(alerts(other, kind="leak")) == len(web.requests) == 2
    finally:
        leader.kill()
        broker.stop()
        web.stop()


def dump(path):
    with closing(sqlite3.connect(path)) as db:
        tables = [name for (name,) in db.execute("SELECT name FROM sqlite_schema WHERE type = 'table'")]
        return {table: sorted(map(repr, db.execute(f"SELECT * FROM {table}"))) for table in tables}


def answers_of(server, until):
    """Without what depends on the moment of asking."""
    period = dict(from_=until - 400 * DAY, to=until)
    found = [server.get("/v1/export", every="1d", **period), server.get("/v1/guidelines")]
    for kind in ("sensors", "spaces"):
        for path in (f"/v1/{kind}/{one['id']}" for one in server.get(f"/v1/{kind}")[kind]):
            found += [server.get(f"{path}/readings", format="csv", from_=until - 45 * DAY, to=until)]
            found += [server.get(f"{path}/readings", every="1w", **period), server.get(f"{path}/risk", **period)]
            found += [server.get(f"{path}/{part}") for part in ("placements", "notes", "exclusions", "guidelines")]
    return found


def test_the_demo_museum_copied_there_and_back_gives_the_same_answers(url, start_server, tmp_path):
    original, returned = tmp_path / "original.db", tmp_path / "returned.db"
    demo = Demo(tmp_path / "demo").start()
    try:
        with closing(sqlite3.connect(*demo.scratch.glob("*/demo.db"))) as db:
            db.execute("VACUUM INTO ?", [str(original)])
    finally:
        demo.stop()
    assert "Copied and verified" in dewline("copy", original, url).stdout
    dewline("copy", url, returned)
    assert dump(returned) == dump(original)
    until = int(time.time()) - DAY
    first, *others = (answers_of(start_server("--no-auth", db=db), until) for db in (original, url, returned))
    assert len(first) > 100 and others == [first, first]


def test_a_copy_keeps_keys_and_never_uses_one_again(url, start_server, tmp_path):
    source = start_server()
    for name in ("case", "room"):
        source.post("/v1/spaces", {"id": name})
    source.patch("/v1/spaces/case", {"parent": "room"})
    gone = source.post("/v1/tokens", {"name": "gone", "scope": "read"})
    source.delete("/v1/tokens/gone")
    dewline("copy", source.db, url)
    dewline("copy", url, tmp_path / "back.db")
    with closing(sqlite3.connect(tmp_path / "back.db")) as back:
        assert back.execute("PRAGMA journal_mode").fetchone() == ("delete",)  # so it opens in a read-only folder
    for db in (url, tmp_path / "back.db"):
        copy = start_server(db=db)
        copy.admin = source.admin
        assert copy.get("/v1/spaces") == source.get("/v1/spaces")
        assert copy.post("/v1/tokens", {"name": "next", "scope": "read"})["id"] == gone["id"] + 1
        assert "not empty" in dewline("copy", source.db, db, status=1).stderr


def test_a_copy_that_reads_back_differently_leaves_nothing(url, tmp_path):
    source = Server(tmp_path / "source")
    dewline("token", "create", "Name", "--scope", "read", "--db", source.db)
    assert "no database" in dewline("copy", tmp_path / "none.db", url, status=1).stderr
    dewline("copy", source.db, url)
    sql(url, f"TRUNCATE {', '.join(tables_in(url))}")
    body = "BEGIN NEW.name = lower(NEW.name); RETURN NEW; END"
    sql(url, f"CREATE FUNCTION meddle() RETURNS trigger LANGUAGE plpgsql AS '{body}'")
    sql(url, "CREATE TRIGGER meddle BEFORE INSERT ON token FOR EACH ROW EXECUTE FUNCTION meddle()")
    assert "token read back differently" in dewline("copy", source.db, url, status=1).stderr
    assert sql(url, "SELECT count(*) FROM token") == [(0,)]
