"""Ingest while the server has other work, against ingest alone."""

import itertools
import json
import shutil
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import archive
from harness import DAY
from ingest import Run, stored_in_dewline, warm_then_load
from report import heading, ratios, show
from servers import Dewline

RUN_S = 3


def years_of(sensor, years):
    end = archive.first_unsealed_time()
    return archive.between(archive.series(sensor, end - years * archive.YEAR, end), 0, end)


def load_during(server, work):
    """Calls `work(connection, n)` for n = 0, 1, 2 and so on, for as long as the uplinks come."""
    finished = threading.Event()

    def repeat():
        connection = server.connect()
        for n in itertools.takewhile(lambda _: not finished.is_set(), itertools.count()):
            work(connection, n)

    with ThreadPoolExecutor() as pool:
        repeating = pool.submit(repeat)
        try:
            run = warm_then_load(server, RUN_S)
        finally:
            finished.set()
        repeating.result()
    server.reconnect()
    assert stored_in_dewline(server) >= run.count
    return run


def unsealed_days(server):
    with closing(sqlite3.connect(server.db)) as connection:
        return connection.execute(
            "SELECT count(*) FROM reading_day WHERE day < ?", [archive.first_unsealed_time() // DAY]
        ).fetchone()[0]


def alone():
    with Dewline("ingest") as server:
        return warm_then_load(server, RUN_S)


def while_sealing_and_querying(unsealed):
    def query(connection, _):
        server.call("/v1/sensors/old0/risk", connection=connection)
        server.call("/v1/sensors/old1/readings", connection=connection, format="csv")

    server = Dewline("ingest")
    shutil.copy(unsealed.db, server.db)
    with server:
        days_before = unsealed_days(server)
        run = load_during(server, query)
        assert 0 < unsealed_days(server) < days_before, "sealing did not span the run"
        return run


def while_importing():
    file = "time,temperature_c,rh_pct,battery_v\n" + archive.lines("%d,%.2f,%.1f,%.3f\n", years_of(0, 5))
    with Dewline("ingest") as server:
        return load_during(server, lambda via, n: server.call("/v1/imports", file, via, sensor=f"logger{n}"))


def while_posting_backlogs():
    keys = ("time", "temperature_c", "rh_pct", "battery_v")
    body = json.dumps([{"sensor": "@", **dict(zip(keys, row))} for row in zip(*years_of(0, 1))])
    with Dewline("ingest") as server:
        return load_during(server, lambda via, n: server.call("/v1/readings", body.replace("@", f"bms{n}"), via))


def measure(rounds):
    with Dewline("unsealed") as unsealed:
        for sensor in range(20):
            archive.post(unsealed, f"old{sensor}", years_of(sensor, 2))
    kinds = {
        "months are sealed and long queries run": lambda: while_sealing_and_querying(unsealed),
        "five-year files are imported": while_importing,
        "one-year backlogs are posted": while_posting_backlogs,
    }
    by_round = [[run() for run in (alone, *kinds.values())] for _ in range(rounds)]
    quiet, *others = (Run(*zip(*runs)) for runs in zip(*by_round))
    for title, busy in zip(kinds, others):
        heading(f"Ingest while {title}")
        show("p99", busy.p99_ms, "ms")
        show("p99 / the p99 without them", ratios(busy.p99_ms, quiet.p99_ms), at_most=5)
        show("The longest wait in any round", [max(busy.longest_ms)], "ms", at_most=1000)
        show("Memory at its peak", busy.memory_mb, "MB", at_most=100)
