"""The limits on connections and buckets, at their stated figures."""

import resource
from contextlib import ExitStack

import pytest
from harness import START, lht65, things_stack, wait_for

pytestmark = pytest.mark.once

EUI = "A84041000181C061"
MAX_CONNECTIONS = 2048
MAX_BUCKETS = 50_000


@pytest.fixture
def crowded(server):
    server.post_readings([{"sensor": "crypt", "time": START + n, "rh_pct": 50} for n in range(MAX_BUCKETS + 1)])
    return server


def test_slow_clients_hold_up_no_uplink_and_one_too_many_is_refused(crowded):
    server = crowded
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    rest = f"HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {server.admin}\r\n"
    unread_answers = [f"GET /v1/sensors/crypt/readings?format=csv {rest}\r\n" * 10] * 16
    half_bodies = [f"POST {path} {rest}Content-Length: 99\r\n\r\n[" for path in ("/v1/uplinks", "/v1/imports")] * 100
    starts = unread_answers + half_bodies
    starts += ["GET /healthz HT"] * (MAX_CONNECTIONS - 1 - len(starts))  # `server` has one already

    def status_of_a_newcomer():
        with server.connect() as connection:
            connection.sendall(f"GET /healthz {rest}\r\n".encode())
            return int(connection.recv(12)[9:])

    with ExitStack() as stack:
        for start in starts:
            stack.enter_context(server.connect()).sendall(start.encode())
        assert status_of_a_newcomer() == 503
        server.uplink(things_stack(EUI, START, 1, lht65(20, 50)))
        assert len(server.readings(EUI)) == 1
    wait_for(lambda: status_of_a_newcomer() == 200)


def test_a_query_for_too_many_buckets_is_told_what_to_change(crowded):
    path = "/v1/sensors/crypt/readings"
    assert len(crowded.get(path, every="1s", to=START + MAX_BUCKETS)["buckets"]) == MAX_BUCKETS
    assert "longer step" in crowded.get(path, 400, every="1s")["detail"]
