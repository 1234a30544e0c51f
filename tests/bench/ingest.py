"""Synced ingest over HTTP, one reading a request."""

import json
import sqlite3
import subprocess
from collections import namedtuple
from contextlib import closing
from pathlib import Path

import archive
from report import heading, ratios, show
from servers import Ceiling, Dewline, Influx

Run = namedtuple("Run", "count per_second cpu_us p99_ms longest_ms memory_mb")


def things_stack_body():
    """About 1,840 bytes, as real ones are. The script fills in each `@`."""
    moment = "2026-01-01T00:00:00.123456789Z"
    gateways = [
        {
            "gateway_ids": {"gateway_id": f"museum-gateway-{n}", "eui": f"020000FFFE00B00{n}"},
            **{"time": moment, "timestamp": 2463457000, "rssi": -80 - n, "channel_rssi": -80 - n, "snr": 7.25},
            "location": {"latitude": 52.3731, "longitude": 4.8922, "altitude": 12, "source": "SOURCE_REGISTRY"},
            **{"uplink_token": "Q" * 96, "channel_index": 2, "received_at": moment},
        }
        for n in (1, 2)
    ]
    message = {
        **{"session_key_id": "A" * 24, "f_port": 2, "f_cnt": "#", "frm_payload": "@AH//f/8="},
        "decoded_payload": {"BatV": 3.05, "Bat_status": 3, "Hum_SHT": 48.1, "TempC_SHT": 19.2, "Ext_sensor": "None"},
        "rx_metadata": gateways,
        "settings": {"data_rate": {"lora": {"bandwidth": 125000, "spreading_factor": 7}}, "frequency": "868100000"},
        **{"received_at": "@.123456789Z", "consumed_airtime": "0.061696s"},
        "version_ids": {"brand_id": "dragino", "model_id": "lht65", "firmware_version": "1.8", "band_id": "EU_863_870"},
        "network_ids": {"net_id": "000013", "tenant_id": "ttn", "cluster_id": "eu1"},
    }
    ids = {"device_id": "gallery-sensor", "application_ids": {"application_id": "museum"}, "dev_eui": "@"}
    body = {"end_device_ids": ids, "correlation_ids": ["gs:uplink:" + "0" * 26] * 3, "received_at": moment}
    return json.dumps({**body, "uplink_message": message}, separators=(",", ":")).replace('"#"', "@")


def load(server, seconds, devices=1000, connections=256, start=None, skipped_devices=0):
    form, path = (
        ("line", "/write?db=bench&precision=s") if isinstance(server, Influx) else ("things-stack", "/v1/uplinks")
    )
    script = Path(__file__).with_name("ingest.lua")
    start = start or archive.first_unsealed_time()
    command = ["wrk", "-t1", f"-c{connections}", f"-d{seconds}s", "--timeout=10s", "-s", script]
    command += [f"http://127.0.0.1:{server.port}", "--", form, path, start, devices, server.token, things_stack_body()]
    command += [skipped_devices]
    cpu_before_s = server.cpu_s()
    printed = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=True).stdout
    count, duration_us, p99_us, longest_us, errors = map(int, printed.split("RESULT")[1].split())
    assert errors == 0, printed
    cpu_us = (server.cpu_s() - cpu_before_s) * 1e6 / count
    server.reconnect()
    return Run(count, count / duration_us * 1e6, cpu_us, p99_us / 1000, longest_us / 1000, server.memory_mb())


def warm_then_load(server, seconds):
    """The first run makes the devices known. The second goes on from where that ended, and both count as sent."""
    first = load(server, 2)
    second = load(server, seconds, start=archive.first_unsealed_time() + (first.count // 1000 + 2) * 600)
    return second._replace(count=first.count + second.count)


def stored_in_dewline(server):
    ids = [sensor["id"] for sensor in server.json("/v1/sensors")["sensors"] if len(sensor["id"]) == 16]
    return sum(b["count"] for id in ids for b in server.json(f"/v1/sensors/{id}/readings", every="1y")["buckets"])


def table_bytes(db, *patterns):
    with closing(sqlite3.connect(db)) as connection:
        sizes = connection.execute("SELECT name, sum(pgsize) FROM dbstat GROUP BY name").fetchall()
    return sum(size for name, size in sizes if name.startswith(patterns))


def measure_rate(rounds):
    heading("Ingest: 256 connections, 1,000 devices, one reading a request, 4 s a run")
    runs = {Dewline: [], Influx: [], Ceiling: []}
    idle_mb, uplink_bytes = [], []
    for _ in range(rounds):
        for kind, its_runs in runs.items():
            with kind("ingest") as server:
                if kind is Dewline:
                    idle_mb.append(server.memory_mb("VmRSS"))
                its_runs.append(run := warm_then_load(server, 4))
                if kind is Dewline:
                    assert run.count <= stored_in_dewline(server) <= run.count + 2 * 256
                    uplink_bytes.append(table_bytes(server.db, "uplink") / run.count)
                if kind is Influx:
                    assert (
                        server.select("SELECT count(t) FROM live WHERE time < now() + 999d")[0]["values"][0][1]
                        >= run.count
                    )
    ours, influx, ceiling = (Run(*zip(*its_runs)) for its_runs in runs.values())
    for name, its in (("Dewline", ours), ("InfluxDB", influx), ("Ceiling", ceiling)):
        show(f"{name}: requests", its.per_second, "/s")
        show(f"{name}: CPU a request", its.cpu_us, "us")
        show(f"{name}: p99", its.p99_ms, "ms")
    show("Rate / InfluxDB's", ratios(ours.per_second, influx.per_second), at_least=1.2)
    show("CPU a request / InfluxDB's", ratios(ours.cpu_us, influx.cpu_us))
    show("Rate / the ceiling's", ratios(ours.per_second, ceiling.per_second))
    show("Memory when idle", idle_mb, "MB", at_most=30)
    show("Memory at its peak", ours.memory_mb, "MB", at_most=100)
    show("A kept uplink", uplink_bytes, "B")
