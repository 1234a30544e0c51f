"""Dewline and its peers, each on loopback with a folder of its own."""

import http.client
import json
import os
import re
import shutil
import subprocess
import time
from pathlib import Path
from urllib.parse import urlencode

from harness import BINARY, ROOT, dewline, free_port, wait_for

WORK = ROOT / "build/bench"
os.environ["DEWLINE_BACKUPS_EVERY"] = "never"  # the peers make none either


class Process:
    ready_path = "/"
    token = "none"

    def __init__(self, name, fresh=True):
        self.folder = WORK / name
        if fresh:
            shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(parents=True, exist_ok=True)

    def __enter__(self):
        self.port = free_port()
        with open(self.folder / "log", "w") as log:
            env = {**os.environ, "DEWLINE_BACKUPS_EVERY": "never"}  # one would begin with each start
            self.process = subprocess.Popen([str(word) for word in self.command()], stdout=log, stderr=log, env=env)
        wait_for(self.is_ready, 300)
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait()

    def is_ready(self):
        assert self.process.poll() is None, (self.folder / "log").read_text()
        try:
            self.connection = self.connect()
            return self.call(self.ready_path) is not None
        except OSError:
            return False

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=600)

    def call(self, path, body=None, connection=None, method=None, **query):
        """Keeps the time from sending to the answer's last byte in `elapsed_ms`."""
        connection = connection or self.connection
        target = f"{path}?{urlencode({name.rstrip('_'): value for name, value in query.items()})}" if query else path
        began = time.perf_counter()
        connection.request(
            method or ("GET" if body is None else "POST"), target, body, {"Authorization": f"Bearer {self.token}"}
        )
        response = connection.getresponse()
        answer = response.read()
        self.elapsed_ms = (time.perf_counter() - began) * 1000
        assert response.status < 300, answer
        return answer

    def json(self, path, **query):
        return json.loads(self.call(path, **query))

    def reconnect(self):
        self.connection.close()

    def cpu_s(self):
        ticks = Path(f"/proc/{self.process.pid}/stat").read_text().split()[13:15]
        return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")

    def memory_mb(self, line="VmHWM"):
        return int(re.search(line + r":\s*(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())[1]) / 1000

    def wait_until_idle(self):
        while True:
            before = self.cpu_s()
            time.sleep(1)
            if self.cpu_s() - before < 0.04:
                return self.reconnect()


class Ceiling(Process):
    def command(self):
        return [ROOT / "build/bench-ceiling", self.port]


class Dewline(Process):
    ready_path = "/healthz"

    def __init__(self, name, fresh=True, db=None):
        super().__init__(name, fresh)
        self.db = db or self.folder / "dewline.db"

    def command(self):
        self.token = dewline("token", "create", "bench", "--scope", "admin", "--db", self.db).stdout.strip()
        return [BINARY, "serve", "--db", self.db, "--listen", f"127.0.0.1:{self.port}"]


class Influx(Process):
    ready_path = "/ping"

    def command(self):
        (self.folder / "config").write_text(
            f'reporting-enabled = false\nreporting-disabled = true\nbind-address = "127.0.0.1:{free_port()}"\n'
            f'[meta]\ndir = "{self.folder}/meta"\n'
            f'[data]\ndir = "{self.folder}/data"\nwal-dir = "{self.folder}/wal"\nquery-log-enabled = false\n'
            'cache-snapshot-write-cold-duration = "20s"\ncompact-full-write-cold-duration = "30s"\n'
            f'[monitor]\nstore-enabled = false\n[http]\nbind-address = "127.0.0.1:{self.port}"\nlog-enabled = false\n'
        )
        return ["influxd", "run", "-config", self.folder / "config"]

    def __enter__(self):
        super().__enter__()
        self.call("/query", b"", q="CREATE DATABASE bench")
        return self

    def select(self, query):
        return self.json("/query", db="bench", epoch="s", q=query)["results"][0]["series"]


class Victoria(Process):
    ready_path = "/health"

    def command(self):
        return [
            "victoria-metrics",
            f"-storageDataPath={self.folder}/data",
            f"-httpListenAddr=127.0.0.1:{self.port}",
            "-retentionPeriod=120",
        ]

    def settle(self):
        """Merges its parts, which makes it smallest and fastest."""
        self.call("/internal/force_flush")
        self.call("/internal/force_merge")
        self.wait_until_idle()

    def data_bytes(self):
        sizes = re.findall(r'^vm_data_size_bytes\{type="storage/\w+"\} (\d+)', self.call("/metrics").decode(), re.M)
        return sum(map(int, sizes))
