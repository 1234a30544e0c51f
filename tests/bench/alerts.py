"""How soon the alerts open when 10,000 sensors turn damp at once, and what watching them costs."""

import asyncio
import json
import shutil
import time
from bisect import bisect_left
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from threading import Event

from clusters import Cluster, drop_database, new_database, sql
from harness import dewline, iso, lht65, things_stack
from receivers import WebReceiver
from report import heading, show
from servers import Dewline

SENSORS = [f"{n:016X}" for n in range(1, 10_001)]
ROOMS = {sensor: f"room-{n // 2}" for n, sensor in enumerate(SENSORS[:5_000])}  # the other half is in no space
PLACES = {ROOMS.get(sensor, sensor) for sensor in SENSORS}  # each gets one alert
READINGS_BEFORE = 48
CONNECTIONS = 64
DRY_PCT, LIMIT_PCT, DAMP_PCT = 50, 65, 85


def climate(n, step, rh_pct):
    return 18 + (n + step) % 30 / 10, rh_pct + (n + 3 * step) % 20 / 10


def post_readings(server, times, rh_pct):
    """Returns when each sensor's reading was answered."""
    keys = ("sensor", "time", "temperature_c", "rh_pct")
    rows = [(sensor, at, *climate(n, at // 600, rh_pct)) for n, sensor in enumerate(SENSORS) for at in times]
    server.reconnect()
    server.call("/v1/readings", json.dumps([dict(zip(keys, row)) for row in rows]))
    return dict.fromkeys(SENSORS, time.monotonic())


def send_uplinks(servers, at, rh_pct):
    """Each sensor's in a request of its own, with the sensors of a room far apart. Returns when each was answered."""
    bodies = {
        sensor: json.dumps(things_stack(sensor, at, at // 60 % 65_536, lht65(*climate(n, at // 600, rh_pct))))
        for n, sensor in enumerate(SENSORS)
    }
    left, answered_at = iter(sorted(SENSORS, key=lambda sensor: sensor[::-1])), {}

    async def send(server):
        reader, writer = await asyncio.open_connection("127.0.0.1", server.port)
        head = f"POST /v1/uplinks HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {server.token}\r\n"
        for sensor in left:
            began = time.monotonic()
            writer.write(f"{head}Content-Length: {len(bodies[sensor])}\r\n\r\n{bodies[sensor]}".encode())
            answer = await reader.readuntil(b"\r\n\r\n")
            assert answer.startswith(b"HTTP/1.1 204"), answer
            answered_at[sensor] = time.monotonic()
            servers[0].waits_s.append(answered_at[sensor] - began)
        writer.close()

    async def send_all():
        await asyncio.gather(*(send(servers[n % len(servers)]) for n in range(CONNECTIONS)))

    asyncio.run(send_all())
    return answered_at


class Watcher(Dewline):
    def __init__(self, name, db=None):
        super().__init__(name, db=db)
        self.waits_s = []  # of the uplinks that it was sent


def seed(web):
    """Eight hours of posted readings, and then an uplink from each sensor."""
    with Watcher("alerts-seed") as server:
        now = int(time.time())
        times = range(now - 600 * (READINGS_BEFORE + 1), now - 600, 600)
        for first in range(0, len(times), 12):
            post_readings(server, times[first : first + 12], DRY_PCT)
        send_uplinks([server], now - 600, DRY_PCT)
        server.reconnect()
        server.call("/v1/spaces", json.dumps({"id": "site", "kind": "site"}))
        for room in dict.fromkeys(ROOMS.values()):
            server.call("/v1/spaces", json.dumps({"id": room, "parent": "site"}))
        for sensor, room in ROOMS.items():
            server.call(f"/v1/spaces/{room}/placements", json.dumps({"sensor": sensor, "from": iso(times[0])}))
        rule = {"kind": "band", "quantity": "rh_pct", "max": LIMIT_PCT, "hold_s": 0}
        server.call("/v1/alert-rules", json.dumps(rule))
        server.call("/v1/destinations", json.dumps({"name": "pager", "kind": "webhook", "url": web.url}))
        wait_until_calm([server])
    return server.db


def wait_until_calm(servers, longest_s=120):
    """Other jobs go on for long after a start, but take no more than a quarter of a core."""
    for _ in range(longest_s // 3):
        before_s = sum(server.cpu_s() for server in servers)
        time.sleep(3)
        if sum(server.cpu_s() for server in servers) - before_s < 0.3:
            break
    for server in servers:
        server.reconnect()


def all_alerts(server):
    page = server.json("/v1/alerts", kind="band", limit=1000)
    yield from page["alerts"]
    while page["next"]:
        page = server.json(page["next"])
        yield from page["alerts"]


def watch(server, finished):
    """When each newest alert was first listed, until all are. Meanwhile one more sensor sends uplinks."""
    seen, deadline = [(0, 0)], time.monotonic() + 300
    with closing(server.connect()) as connection:
        while seen[-1][0] < len(PLACES) and not finished.is_set() and time.monotonic() < deadline:
            newest = json.loads(server.call("/v1/alerts", connection=connection, limit=1))["alerts"]
            if newest and newest[0]["id"] > seen[-1][0]:
                seen.append((newest[0]["id"], time.monotonic()))
            join = {"end_device_ids": {"device_id": "probe", "dev_eui": SENSORS[0]}, "join_accept": {}}
            began = time.monotonic()
            server.call("/v1/uplinks", json.dumps({**join, "received_at": iso(int(time.time()))}), connection)
            server.waits_s.append(time.monotonic() - began)
            time.sleep(0.05)
    return seen


def turn_damp(label, servers, send):
    finished = Event()
    with ThreadPoolExecutor(1) as pool:
        cpu_s = sum(server.cpu_s() for server in servers)
        watching = pool.submit(watch, servers[0], finished)
        try:
            answered_at = send(servers, int(time.time()))
            seen = watching.result()
        finally:
            finished.set()
        cpu_s = sum(server.cpu_s() for server in servers) - cpu_s
    servers[0].reconnect()
    alerts = list(all_alerts(servers[0]))
    assert sorted(alert["space"] or alert["sensor"] for alert in alerts) == sorted(PLACES)
    listed_at = {alert["space"] or alert["sensor"]: seen[bisect_left(seen, (alert["id"],))][1] for alert in alerts}
    delays_s = [listed_at[ROOMS.get(sensor, sensor)] - at for sensor, at in answered_at.items()]
    show(f"{label}: the last alert", [max(0, *delays_s)], "s", at_most=5)  # all may open before a post is answered
    show(f"{label}: an uplink's longest wait", [max(servers[0].waits_s)], "s", at_most=1)
    show(f"{label}: Dewline's CPU time", [cpu_s], "s")


WAYS = {
    "webhooks": lambda servers, now: send_uplinks(servers, now, DAMP_PCT),
    "one post": lambda servers, now: post_readings(servers[0], [now], DAMP_PCT),
}


@contextmanager
def on_sqlite(seed_db):
    server = Watcher("alerts")
    shutil.copy(seed_db, server.db)
    with server:
        wait_until_calm([server])
        yield [server]


@contextmanager
def on_postgres(cluster, seed_url, count):
    url = new_database(cluster.url, template=seed_url.rpartition("/")[2])
    with ExitStack() as stack:
        servers = [stack.enter_context(Watcher(f"alerts-{n}", url)) for n in range(count)]
        wait_until_calm(servers)
        yield servers
    drop_database(cluster.url, url)


def measure(_rounds):
    heading(f"Alerts: {len(SENSORS):,} sensors turn damp at once, which opens {len(PLACES):,} alerts; one run each")
    web = WebReceiver()
    seed_db = seed(web)
    with on_sqlite(seed_db) as (server,):
        cpu_s = server.cpu_s()
        time.sleep(60)
        show("CPU time in a minute with no readings", [server.cpu_s() - cpu_s], "s")
    for way, send in WAYS.items():
        with on_sqlite(seed_db) as servers:
            turn_damp(f"SQLite, {way}", servers, send)
    with Cluster() as cluster:
        seed_url = new_database(cluster.url)
        dewline("copy", seed_db, seed_url)
        sql(seed_url, "VACUUM ANALYZE")
        for count, name in ((1, "PostgreSQL"), (2, "Two servers")):
            for way, send in WAYS.items():
                with on_postgres(cluster, seed_url, count) as servers:
                    turn_damp(f"{name}, {way}", servers, send)
    web.stop()
