"""Synced ingest into PostgreSQL, through one server and through two, near the database and a millisecond from it."""

import os
import socket
import struct
import time
from collections import defaultdict, namedtuple
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from statistics import median

import archive
from clusters import Cluster, sql
from harness import ROOT, dewline
from ingest import load
from report import heading, ratios, show
from servers import Dewline, Process

SENSORS = 10_000
CONNECTIONS = 256
RUN_S = 4
DELAY_US = 1000

Figures = namedtuple("Figures", "per_second p99_ms database_us servers_us relay_us")


def round_trip_ms(port):
    """Of PostgreSQL's Sync message, which it answers at once with ReadyForQuery."""
    ready = b"Z\0\0\0\5I"
    startup = struct.pack("!HH", 3, 0) + b"user\0dewline\0database\0postgres\0\0"
    times_ms = []
    with socket.create_connection(("127.0.0.1", port)) as connection:
        for message in [struct.pack("!I", len(startup) + 4) + startup, *[b"S\0\0\0\4"] * 200]:
            began, answer = time.perf_counter(), b""
            connection.sendall(message)
            while not answer.endswith(ready):
                assert (more := connection.recv(4096)), answer
                answer += more
            times_ms.append((time.perf_counter() - began) * 1000)
    return median(times_ms)


class Relay(Process):
    def __init__(self, cluster):
        super().__init__("postgres-relay")
        self.cluster = cluster

    def command(self):
        self.url = self.cluster.url.replace(f":{self.cluster.port}/", f":{self.port}/")
        return [ROOT / "build/bench-relay", self.port, self.cluster.port, DELAY_US]

    def is_ready(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


def cpu_s(cluster):
    stats = (Path(f"/proc/{pid}/stat") for pid in cluster.process_ids())
    ticks = (int(field) for stat in stats if stat.exists() for field in stat.read_text().split()[13:17])
    return sum(ticks) / os.sysconf("SC_CLK_TCK")


class Network:
    """Each run goes on from where the last one ended, and each server takes a share of the sensors."""

    def __init__(self):
        self.time = archive.first_unsealed_time()
        self.acknowledged = 0

    def send(self, servers, seconds=RUN_S):
        share = SENSORS // len(servers)

        def send_to(n):
            return load(servers[n], seconds, share, CONNECTIONS // len(servers), self.time, n * share)

        with ThreadPoolExecutor() as pool:
            runs = list(pool.map(send_to, range(len(servers))))
        # With a pause, or the next run's first uplinks would be taken for repeats.
        self.time += 600 * (max(run.count + CONNECTIONS for run in runs) // share + 2)
        self.acknowledged += sum(run.count for run in runs)
        return runs


def fill(cluster, network):
    """A sensor's first 16 readings cost more, while its interval is learnt. SQLite takes those sooner."""
    with Dewline("postgres-seed") as seed:
        while network.acknowledged < 20 * SENSORS:
            network.send([seed])
    began = time.monotonic()
    rows = int(dewline("copy", seed.db, cluster.url).stdout.split()[3])
    show("Copying from SQLite: rows", [rows / (time.monotonic() - began)], "/s")


def measure_ingest(cluster, relay, network, url, server_count):
    with ExitStack() as stack:
        servers = [stack.enter_context(Dewline(f"postgres-{n}", db=url)) for n in range(server_count)]
        network.send(servers, 2)  # while they prepare their statements and share out the rounds
        servers.reverse()  # a load balancer does not keep a sensor to one server

        def cpu_so_far_s():
            return cpu_s(cluster), sum(server.cpu_s() for server in servers), relay.cpu_s()

        before_s = cpu_so_far_s()
        runs = network.send(servers)
        count = sum(run.count for run in runs)
        cpu_us = [(after - before) * 1e6 / count for before, after in zip(before_s, cpu_so_far_s())]
    return Figures(sum(run.per_second for run in runs), max(run.p99_ms for run in runs), *cpu_us)


def show_ingest(runs):
    rates = {}
    for (count, is_far), its_runs in runs.items():
        label = ("One server", "Two servers")[count - 1] + (", 1 ms away" if is_far else "")
        figures = Figures(*zip(*its_runs))
        rates[count, is_far] = figures.per_second
        show(f"{label}: requests", figures.per_second, "/s")
        show(f"{label}: p99", figures.p99_ms, "ms")
        show(f"{label}: PostgreSQL's CPU a request", figures.database_us, "us")
        show(f"{label}: Dewline's CPU a request", figures.servers_us, "us")
        if is_far:
            show(f"{label}: the relay's CPU a request", figures.relay_us, "us")
    show("Two servers' rate / one's", ratios(rates[2, False], rates[1, False]), at_least=0.9)
    show("One server's rate, 1 ms away / near", ratios(rates[1, True], rates[1, False]), at_least=0.5)
    show("Two servers' rate, 1 ms away / near", ratios(rates[2, True], rates[2, False]), at_least=0.5)


def measure(rounds):
    heading(f"PostgreSQL: {CONNECTIONS} connections, {SENSORS:,} devices, {RUN_S} s a run")
    network = Network()
    with Cluster() as cluster, Relay(cluster) as relay:
        fill(cluster, network)
        runs, added_ms = defaultdict(list), []
        for _ in range(rounds):
            added_ms.append(round_trip_ms(relay.port) - round_trip_ms(cluster.port))
            for is_far, url in ((False, cluster.url), (True, relay.url)):
                for count in (1, 2):
                    runs[count, is_far].append(measure_ingest(cluster, relay, network, url, count))
        show("What the relay adds to a round trip", added_ms, "ms", at_least=1)
        show_ingest(runs)
        for table, label in (("uplink", "A kept uplink"), ("reading", "An unsealed reading")):
            ((rows, size),) = sql(cluster.url, f"SELECT count(*), pg_total_relation_size('{table}') FROM {table}")
            assert rows >= network.acknowledged
            show(label, [size / rows], "B")
