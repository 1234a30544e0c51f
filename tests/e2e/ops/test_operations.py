"""What an operator relies on: metrics, readiness, logs, limits and HTTPS."""

import http.client
import json
import resource
import socket
import ssl
import subprocess
import time

import pytest
from harness import HOUR, POSTGRES, START, dewline, iso, lht65, things_stack, wait_for

EUI = "A84041000181C061"


def metrics_of(server):
    lines = server.get("/metrics").decode().splitlines()
    return {name: float(value) for name, value in (line.rsplit(" ", 1) for line in lines if line[0] != "#")}


def test_metrics_give_the_latest_values_with_names_escaped(server):
    now = int(time.time())
    server.post("/v1/sensors", {"id": "case", "name": 'Case "7"} 1 \\ Süd'})
    server.post("/v1/sensors", {"id": "old", "retired": True})
    server.post_readings(
        [{"sensor": id, "time": iso(now), "temperature_c": 20, "rh_pct": 50} for id in ("case", "old")]
    )
    server.get("/v1/sensors/none", 404)
    metrics = metrics_of(server)
    labels = r'{sensor="case",name="Case \"7\"} 1 \\ Süd"}'
    assert {name.removesuffix(labels): value for name, value in metrics.items() if "sensor=" in name} == {
        "dewline_sensor_silent": 0,
        "dewline_sensor_reading_time_seconds": now,
        "dewline_sensor_temperature_c": 20,
        "dewline_sensor_rh_pct": 50,
        "dewline_sensor_dew_point_c": 9.273,
        "dewline_sensor_absolute_humidity_g_m3": 8.645,
        "dewline_sensor_dew_point_margin_c": 10.727,
    }
    assert metrics['dewline_http_responses_total{code="404"}'] == 1
    assert metrics["dewline_commits_total"] >= 3 and metrics["dewline_failed_commits_total"] == 0


@pytest.mark.once
def test_a_full_disk_refuses_writes_warns_serves_reads_and_recovers(server):
    def send(counter):
        uplink = things_stack(EUI, START + counter * HOUR, counter, lht65(20, 50))
        return server.request("POST", "/v1/uplinks", uplink, token=server.ingest)

    server.get("/readyz", token=None)
    unlimited = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    room_bytes = (server.folder / "dewline.db-wal").stat().st_size + 200_000
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (room_bytes, unlimited[1]))
    stored = next(counter for counter in range(1000) if send(counter).status != 204)
    refusal = send(stored)
    assert stored > 0 and refusal.status == 503 and refusal.headers["Retry-After"]
    wait_for(lambda: "writes_failing" in server.log)
    server.get("/readyz", 503, token=None)
    server.get("/healthz", token=None)
    assert "disk has room" in server.warnings()["writes_failing"]
    assert metrics_of(server)['dewline_warning{kind="writes_failing"}'] == 1
    assert len(server.readings(EUI)) == stored
    server.get(f"/v1/sensors/{EUI}/risk")

    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, unlimited)
    wait_for(lambda: "writes_failing has ended" in server.log)
    server.get("/readyz", token=None)
    assert send(stored).status == 204
    server.kill()
    dewline("check", "--db", server.db)
    assert len(server.start().readings(EUI)) == stored + 1


def test_new_sensors_past_the_limit_are_refused_and_known_ones_go_on(server):
    def reading(sensor):
        return {"sensor": sensor, "time": iso(START), "temperature_c": 20}

    numbers = "WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 9999)"
    server.sql(f"INSERT INTO sensor (id, created_at) {numbers} SELECT 's' || n, 0 FROM numbers")
    server.post_readings([reading("last"), reading("one-more")], 409)
    server.get("/v1/sensors/last", 404)
    server.post_readings([reading("last")])
    assert "10000" in server.uplink(things_stack(EUI, START, 1, lht65(20, 50)), 409)["detail"]
    server.post("/v1/sensors", {"id": "one-more"}, 409)
    server.post("/v1/imports", f"time,temperature_c\n{iso(START)},20\n".encode(), 409, sensor="one-more")
    assert "sensor_limit" in server.warnings()
    server.post_readings([reading("s1")])
    server.delete("/v1/sensors/s2")
    server.uplink(things_stack(EUI, START, 1, lht65(20, 50)))


def test_a_clock_that_is_behind_the_last_run_is_warned_of(server):
    wait_for(lambda: server.sql("SELECT 1 FROM setting WHERE name = 'trusted_time'"))
    assert "clock_wrong" not in server.warnings()
    server.stop()
    server.sql("UPDATE setting SET value = '2999-01-01T00:00:00Z' WHERE name = 'trusted_time'")
    server.start()
    assert "2999" in wait_for(lambda: server.warnings().get("clock_wrong"))


def test_check_reads_either_engine_and_only_a_file_is_backed_up(server, tmp_path):
    server.post_readings([{"sensor": "crypt", "time": iso(START + n * 60), "rh_pct": 50} for n in range(300)])
    assert "Blocks of readings: 1, of which damaged: 0" in dewline("check", "--rebuild", "--db", server.db).stdout
    if POSTGRES:
        assert "pg_dump" in server.post("/v1/backups", status=409)["detail"]
        assert "pg_dump" in dewline("backup", tmp_path, "--db", server.db, status=1).stderr
        assert server.warnings() == {} and server.get("/v1/status")["database_bytes"] is None


def test_the_log_can_be_json(start_server):
    server = start_server("--log-format", "json")
    server.uplink(b'"quoted"\n', 400)
    server.stop()
    lines = [json.loads(line) for line in server.log.splitlines()]
    assert all(list(line) == ["time", "level", "message"] for line in lines)
    assert any(line["level"] == "warning" and '"status":400' in line["message"] for line in lines)


def make_certificate(folder, days=90):
    """Returns the settings that name it."""
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=dewline"
    more = f"-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out certificate.pem -days {days}"
    subprocess.run([*command.split(), *more.split()], cwd=folder, check=True, capture_output=True)
    return {"DEWLINE_TLS_CERTIFICATE": str(folder / "certificate.pem"), "DEWLINE_TLS_KEY": str(folder / "key.pem")}


def trusting(folder):
    return ssl.create_default_context(cafile=folder / "certificate.pem")


def connect(server, trust):
    server.per_thread.connection = http.client.HTTPSConnection("127.0.0.1", server.port, timeout=60, context=trust)
    return server


def test_https_carries_uplinks_and_long_bodies_and_outlasts_bad_clients(start_server, tmp_path):
    server = start_server(env=make_certificate(tmp_path))
    assert f"https://127.0.0.1:{server.port}/v1/uplinks" in server.stdout
    assert "https://" in server.get("/healthz", 400)["detail"]
    with server.connect() as noise, server.connect():  # the second stays silent
        noise.sendall(b"\x16\x03\x01\x00\x05hello")
        connect(server, trusting(tmp_path)).uplink(things_stack(EUI, START, 1, lht65(20, 50)))
    server.post_readings([{"sensor": "crypt", "time": iso(START + n * 60), "rh_pct": 50} for n in range(20_000)])
    assert len(server.readings("crypt")) == 20_000

    plain = socket.create_connection(("127.0.0.1", server.port), timeout=60)
    with trusting(tmp_path).wrap_socket(plain, server_hostname="127.0.0.1", suppress_ragged_eofs=False) as client:
        head = f"GET /v1/sensors/crypt/readings?format=csv HTTP/1.0\r\nAuthorization: Bearer {server.admin}\r\n\r\n"
        client.sendall(head.encode())
        assert client.makefile("rb").read().split(b"\r\n\r\n")[1].count(b"\n") == 20_001


def test_a_renewed_certificate_is_taken_up_and_a_broken_one_is_not(start_server, tmp_path):
    server = start_server(env=make_certificate(tmp_path, days=2))
    first = trusting(tmp_path)
    assert "within a week" in connect(server, first).warnings()["certificate"]
    (tmp_path / "key.pem").write_text("half written")
    assert "still in use" in connect(server, first).warnings()["certificate"]
    make_certificate(tmp_path)
    server.get("/healthz")  # an open connection goes on
    assert "certificate" not in connect(server, trusting(tmp_path)).warnings()


@pytest.mark.parametrize(
    "change, status, words",
    [
        ({"DEWLINE_TLS_KEY": ""}, 2, "Set tls.key too"),
        ({"DEWLINE_TLS_KEY": "missing.pem"}, 1, "Cannot read missing.pem"),
        ({"DEWLINE_TLS_KEY": "other/key.pem"}, 1, "is not the key of"),
        ({"DEWLINE_TLS_CERTIFICATE": "key.pem"}, 1, "is not a certificate"),
        ({"DEWLINE_BACKUPS_EVERY": "daily"}, 2, "DEWLINE_BACKUPS_EVERY"),
    ],
)
def test_wrong_settings_stop_the_start(tmp_path, change, status, words):
    (tmp_path / "other").mkdir()
    make_certificate(tmp_path / "other")
    env = {**make_certificate(tmp_path), **change}
    assert words in dewline("serve", "--listen", "127.0.0.1:0", env=env, cwd=tmp_path, status=status).stderr
