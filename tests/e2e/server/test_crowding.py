"""The limits on connections and buckets, at their stated figures."""

import json
import resource
import time
from contextlib import ExitStack

import pytest
from harness import START, lht65, things_stack

pytestmark = pytest.mark.once

EUI = "A84041000181C061"
MAX_CONNECTIONS = 2048
MAX_BUCKETS = 50_000


@pytest.fixture
def crowded(server):
    server.post_readings([{"sensor": "crypt", "time": START + n, "rh_pct": 50} for n in range(MAX_BUCKETS + 1)])
    return server


def test_slow_clients_hold_up_no_uplink_and_give_way_to_new_ones(crowded):
    server = crowded
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    rest = f"HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {server.admin}\r\n"
    unread_answers = [f"GET /v1/sensors/crypt/readings?format=csv {rest}\r\n" * 10] * 16
    half_bodies = [f"POST {path} {rest}Content-Length: 99\r\n\r\n[" for path in ("/v1/uplinks", "/v1/imports")] * 100
    starts = unread_answers + half_bodies
    starts += ["GET /healthz HT"] * (MAX_CONNECTIONS - 1 - len(starts))  # `server` has one already

    def send_on_a_new_connection(stack, count):
        body = json.dumps(things_stack(EUI, START + 600 * count, count, lht65(20, 50)))
        connection = stack.enter_context(server.connect())
        connection.sendall(f"POST /v1/uplinks {rest}Content-Length: {len(body)}\r\n\r\n{body}".encode())
        assert connection.recv(10) == b"HTTP/1.1 2"

    with ExitStack() as stack:
        for start in starts:
            stack.enter_context(server.connect()).sendall(start.encode())
        time.sleep(1.5)  # Dewline's patience is 1 s
        for count in range(1, 6):
            send_on_a_new_connection(stack, count)
        # This connection had waited longest of all, and was spared because it had written.
        server.uplink(things_stack(EUI, START + 3600, 6, lht65(20, 50)))
        assert len(server.readings(EUI)) == 6
        assert f"dewline_http_connections {MAX_CONNECTIONS}\n" in server.get("/metrics").decode()


def test_a_query_for_too_many_buckets_is_told_what_to_change(crowded):
    path = "/v1/sensors/crypt/readings"
    assert len(crowded.get(path, every="1s", to=START + MAX_BUCKETS)["buckets"]) == MAX_BUCKETS
    assert "longer step" in crowded.get(path, 400, every="1s")["detail"]
