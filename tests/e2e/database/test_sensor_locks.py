"""On PostgreSQL, uplinks lock only their sensors, and a group of them takes a few statements."""

import json
import random
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest
from clusters import Cluster, drop_database, holding, new_database, sql
from harness import DAY, START, lht65, things_stack, wait_for

pytestmark = pytest.mark.once
WHOLE_DATABASE = "SELECT pg_advisory_xact_lock('dewline'::regclass::oid::int, 1)"


@pytest.fixture(scope="module")
def cluster():
    with Cluster(fsync="off", log_line_prefix="%p ") as started:
        yield started


@pytest.fixture
def url(cluster):
    made = new_database(cluster.url)
    yield made
    drop_database(cluster.url, made)


@pytest.fixture
def pair(url, start_server):
    first, second = (start_server(db=url, env={"DEWLINE_MAX_SENSORS": "12"}) for _ in range(2))
    second.admin, second.ingest = first.admin, first.ingest
    return first, second


def eui(sensor):
    return f"{sensor + 1:016X}"


def numbered(sensor, n, start=START):
    return things_stack(eui(sensor), start + 600 * n, n, lht65(n / 100, 50))


def numbers_stored(server, sensor):
    return [round(reading["temperature_c"] * 100) for reading in server.readings(eui(sensor))]


def waiting_for_locks(url):
    return [pid for (pid,) in sql(url, "SELECT pid FROM pg_locks WHERE NOT granted")]


def statuses_as_a_group(server, url, bodies):
    """The writer is held up until they wait for it, though the first and the last may be groups of their own."""
    with ExitStack() as stack:
        connections = [stack.enter_context(closing(HTTPConnection("127.0.0.1", server.port))) for _ in bodies]
        with holding(url, WHOLE_DATABASE):
            for connection, body in zip(connections, bodies):
                connection.request(
                    "POST", "/v1/uplinks", json.dumps(body), {"Authorization": f"Bearer {server.ingest}"}
                )
            server.get("/v1/sensors")
        return [connection.getresponse().status for connection in connections]


def test_a_sensor_that_is_locked_holds_up_its_own_uplinks_and_no_other_servers(pair, url):
    pair[0].uplink([numbered(0, 0), numbered(1, 0)])
    with ThreadPoolExecutor(1) as pool:

        def passes_the_one_that_waits():
            """Not if a background job's write, which needs the whole database, has come between them."""
            with holding(url, f"SELECT FROM sensor WHERE id = '{eui(0)}' FOR NO KEY UPDATE"):
                waiting = pool.submit(pair[0].request, "POST", "/v1/uplinks", numbered(0, 1))
                wait_for(lambda: waiting_for_locks(url) or waiting.done())
                has_passed = pair[1].request("POST", "/v1/uplinks", numbered(1, 1)).status == 204 and not waiting.done()
            return waiting.result().status == 204 and has_passed

        wait_for(passes_the_one_that_waits)
    assert numbers_stored(pair[1], 0) == numbers_stored(pair[0], 1) == [0, 1]


def test_servers_that_race_with_the_same_uplinks_and_with_edits_store_each_once(pair, url):
    chance = random.Random(1)
    sensors, numbers = range(8), range(30)

    def send(job):
        server, n, order = job
        server.uplink([numbered(sensor, n) for sensor in order])  # in any order, which must not deadlock
        if n % 10 == 5:
            model = "dragino-lht65" if server is pair[0] else None
            assert server.request("PATCH", f"/v1/sensors/{eui(0)}", {"model": model}).status in (200, 409)

    with ThreadPoolExecutor(12) as pool:
        list(pool.map(send, [(server, n, chance.sample(sensors, len(sensors))) for n in numbers for server in pair]))
    assert all(numbers_stored(pair[sensor % 2], sensor) == list(numbers) for sensor in sensors)
    assert sql(url, "SELECT count(*) FROM uplink GROUP BY sensor") == [(len(numbers),)] * len(sensors)
    assert sql(url, "SELECT count(*) FROM source WHERE state = 'visible'") == [(len(sensors),)]


def test_servers_that_race_with_new_sensors_keep_to_the_limit(pair, url):
    def send(n):
        return pair[n % 2].request("POST", "/v1/uplinks", numbered(n // 2, 0)).status

    with ThreadPoolExecutor(16) as pool:
        statuses = list(pool.map(send, range(60)))
    assert sorted(statuses) == [204] * 24 + [409] * 36
    assert sql(url, "SELECT count(*), (SELECT count(*) FROM uplink) FROM sensor") == [(12, 12)]


def test_a_message_that_is_refused_fails_alone_and_leaves_nothing(url, start_server):
    server = start_server(db=url, env={"DEWLINE_MAX_SENSORS": "2"})
    bodies = [numbered(n % 2, n) for n in range(30)]
    bodies[13] = [bodies[13], numbered(2, 13)]
    assert statuses_as_a_group(server, url, bodies) == [409 if n == 13 else 204 for n in range(30)]
    assert numbers_stored(server, 1) == [n for n in range(1, 30, 2) if n != 13]
    assert sql(url, "SELECT count(*) FROM uplink") == [(29,)]


def test_a_group_takes_a_few_statements_however_large_it_is(cluster, url, start_server):
    server = start_server(db=url)
    sensors = range(100)
    start = int(time.time()) // DAY * DAY - DAY - 63 * 600  # the 64th is yesterday's first, and none is sealed
    for n in range(64):
        server.uplink([numbered(sensor, n, start) for sensor in sensors])
    server.stop()
    sql(url, f"ALTER DATABASE {url.rpartition('/')[2]} SET log_statement = 'all'")
    server.start()

    def statements_for(bodies):
        """Of each transaction that looks for repeats, which is one of uplinks."""
        log = cluster.folder / "log"
        begun_at = log.stat().st_size
        assert set(statuses_as_a_group(server, url, bodies)) == {204}
        lines = [line for line in log.read_bytes()[begun_at:].decode().splitlines() if " LOG: " in line]
        (writer,) = {line.split()[0] for line in lines if "counter IS NOT DISTINCT" in line}
        transactions = "\n".join(line for line in lines if line.split()[0] == writer).split("BEGIN")
        return [one.count("\n") for one in transactions if "counter IS NOT DISTINCT" in one]

    for n, kind in ((66, "new"), (66, "repeats"), (65, "late"), (207, "of a new day")):
        counts = statements_for([numbered(sensor, n, start) for sensor in sensors])
        assert len(counts) <= 10 and max(counts) <= 25, kind
    assert numbers_stored(server, 99) == [*range(64), 65, 66, 207]
