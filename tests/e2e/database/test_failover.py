"""Two servers behind HAProxy, on a primary with a synchronous standby."""

import http.client
import json
import os
import shutil
import signal
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest
from clusters import Cluster, sql
from harness import ROOT, START, free_port, lht65, things_stack, unix, wait_for
from receivers import WebReceiver
from alerts.test_alerts import deliveries

pytestmark = [pytest.mark.long, pytest.mark.once]
HAPROXY = shutil.which("haproxy", path=os.environ["PATH"] + ":/usr/sbin")
SENDERS = [f"{n:016X}" for n in range(1, 17)]


def numbered(eui, n):
    return things_stack(eui, START + 60 * n, n, lht65(n % 3000 / 100, 40))


def status_of_post(port, token, path, body):
    try:
        with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=30)) as connection:
            connection.request("POST", path, json.dumps(body), {"Authorization": f"Bearer {token}"})
            return connection.getresponse().status
    except (OSError, http.client.HTTPException):
        return None


class Load:
    """Half of the senders repeat an uplink until it is acknowledged. The others, like ChirpStack, never do."""

    def __init__(self, port, token):
        self.port, self.token, self.finished = port, token, threading.Event()
        self.acknowledged = {eui: [] for eui in SENDERS}
        self.failures = []

    def send(self, eui):
        n = 0
        while not self.finished.is_set():
            status = status_of_post(self.port, self.token, "/v1/uplinks", numbered(eui, n))
            if status == 204:
                self.acknowledged[eui].append(n)
            else:
                self.failures.append(status)
                time.sleep(0.05)
            n += status == 204 or int(eui, 16) % 2

    def wait_for_more(self):
        targets = {eui: len(numbers) + 50 for eui, numbers in self.acknowledged.items()}
        wait_for(lambda: all(len(self.acknowledged[eui]) >= target for eui, target in targets.items()), 120)

    def leak(self, sensor):
        body = [{"sensor": sensor, "time": int(time.time()), "leak": True}]
        wait_for(lambda: status_of_post(self.port, self.token, "/v1/readings", body) == 200, 60)


def start_proxy(stack, folder, servers):
    """With the configuration that we ship."""
    port = free_port()
    text = (ROOT / "docker/cluster/haproxy.cfg").read_text().replace("bind :8080", f"bind 127.0.0.1:{port}")
    text = "".join(line for line in text.splitlines(True) if "resolv" not in line)
    for n, server in enumerate(servers, 1):
        text = text.replace(f"dewline-{n}:8080", f"127.0.0.1:{server.port}")
    (folder / "haproxy.cfg").write_text(text)
    process = stack.enter_context(subprocess.Popen([HAPROXY, "-f", folder / "haproxy.cfg"]))
    stack.callback(process.terminate)
    return port


def start_databases(stack):
    primary = stack.enter_context(Cluster())
    standby = stack.enter_context(Cluster(standby_of=primary))
    primary.configure(synchronous_standby_names="*")
    sql(primary.url, "SELECT pg_reload_conf()")
    wait_for(lambda: sql(primary.url, "SELECT sync_state FROM pg_stat_replication") == [("sync",)])
    return primary, standby, f"postgres://dewline@127.0.0.1:{primary.port},127.0.0.1:{standby.port}/postgres"


def test_nothing_is_lost_or_doubled_when_servers_and_the_primary_fail(start_server, tmp_path):
    with ExitStack() as stack:
        primary, standby, url = start_databases(stack)
        first = start_server(db=url)
        wait_for(lambda: "now leads" in first.log)
        second = start_server(db=url)
        second.admin = first.admin
        web = WebReceiver()
        stack.callback(web.stop)
        first.post("/v1/destinations", {"name": "pager", "kind": "webhook", "url": web.url})
        load = Load(start_proxy(stack, tmp_path, (first, second)), first.ingest)
        pool = stack.enter_context(ThreadPoolExecutor(len(SENDERS)))
        stack.callback(load.finished.set)
        senders = [pool.submit(load.send, eui) for eui in SENDERS]

        faults = {
            "kill-leader": first.kill,
            "restart-other": lambda: (first.start(), second.stop(), second.start()),
            "kill-primary": lambda: (primary.kill(), standby.promote()),
        }
        for name, fault in faults.items():
            load.wait_for_more()
            load.leak(name)
            fault()
        load.wait_for_more()
        load.finished.set()
        for sender in senders:
            sender.result()

        for eui, acknowledged in load.acknowledged.items():
            stored = {(unix(one["time"]) - START) // 60: one["temperature_c"] for one in second.readings(eui)}
            assert [stored.get(n) for n in acknowledged] == [n % 3000 / 100 for n in acknowledged]
            kept = f"SELECT count(*) FROM uplink WHERE sensor = (SELECT key FROM sensor WHERE id = '{eui}')"
            assert sql(standby.url, kept) == [(len(stored),)]
        assert set(load.failures) <= {None, 502, 503}

        wait_for(lambda: sum(bool(one["alert"]) for one in deliveries(second, state="sent")) >= len(faults), 90)
        assert sorted(alert["sensor"] for alert in second.get("/v1/alerts", kind="leak")["alerts"]) == sorted(faults)
        # A message that is in flight when its sender dies is sent again, under the same id.
        told = [*{request.headers["webhook-id"]: request.json["data"]["kind"] for request in web.requests}.values()]
        # Each server may also have told of the database's absence.
        assert told.count("leak") == len(faults) == len(told) - told.count("writes_failing")
        assert told.count("writes_failing") <= 2
        acknowledged = sum(map(len, load.acknowledged.values()))
        print(f"{acknowledged} acknowledged, {len(load.failures)} refused, messages: {told}")


def test_nothing_is_acknowledged_while_the_standby_is_away(start_server):
    with ExitStack() as stack:
        primary, standby, url = start_databases(stack)
        server = start_server(db=url)
        standby.stop()
        for _ in range(2):
            server.uplink(numbered(SENDERS[0], 1), 503)
        primary.stop()
        primary.start()  # which makes the waiting commit visible, though the standby has not got it
        server.uplink(numbered(SENDERS[0], 1), 503)
        standby.start()
        wait_for(lambda: server.request("POST", "/v1/uplinks", numbered(SENDERS[0], 1)).status == 204)
        assert len(server.readings(SENDERS[0])) == 1


def test_a_server_that_stalls_while_writing_holds_the_others_up_only_briefly(start_server):
    with Cluster(fsync="off") as cluster, ThreadPoolExecutor(1) as pool:
        stalling, other = start_server(db=cluster.url), start_server(db=cluster.url)
        other.admin, other.ingest = stalling.admin, stalling.ingest
        sql(cluster.url, "ALTER TABLE sensor ALTER name SET DEFAULT pg_sleep(2)::text")
        answer = pool.submit(stalling.request, "POST", "/v1/uplinks", numbered(SENDERS[0], 1))
        wait_for(lambda: sql(cluster.url, "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'"))
        stalling.process.send_signal(signal.SIGSTOP)
        try:
            other.uplink(numbered(SENDERS[1], 1), 503)
            wait_for(lambda: other.request("POST", "/v1/uplinks", numbered(SENDERS[1], 1)).status == 204)
        finally:
            stalling.process.send_signal(signal.SIGCONT)
        assert answer.result().status == 503
        assert [sensor["id"] for sensor in stalling.get("/v1/sensors")["sensors"]] == [SENDERS[1]]
