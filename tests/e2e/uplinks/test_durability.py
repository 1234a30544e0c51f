"""An acknowledged uplink is on disk, whatever happens to the server."""

import http.client
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import POSTGRES, START, dewline, lht65, things_stack, unix, wait_for

SENDERS = [f"{n:016X}" for n in range(1, 17)]


def send_until_cut_off(server, eui, acknowledged):
    try:
        while True:
            counter = len(acknowledged)
            server.uplink(things_stack(eui, START + 60 * counter, counter, lht65(counter % 5000 / 100, 50)))
            acknowledged.append(counter)
    except (OSError, http.client.HTTPException):
        pass


@pytest.mark.parametrize("end", ["kill", "stop"])
def test_no_acknowledged_uplink_is_lost_under_load(server, end):
    chance = random.Random(1)
    acknowledged = {eui: [] for eui in SENDERS}
    for _ in range(5):
        target = sum(map(len, acknowledged.values())) + chance.randrange(200, 600)
        with ThreadPoolExecutor(len(SENDERS)) as pool:
            senders = [pool.submit(send_until_cut_off, server, eui, acknowledged[eui]) for eui in SENDERS]
            wait_for(lambda: sum(map(len, acknowledged.values())) >= target and all(acknowledged.values()))
            getattr(server, end)()
        for sender in senders:
            sender.result()
        server.start()
        for eui, counters in acknowledged.items():
            stored = [(unix(one["time"]), one["temperature_c"]) for one in server.readings(eui)]
            assert stored[: len(counters)] == [(START + 60 * n, n % 5000 / 100) for n in counters]
            # A kill may fall between the commit and the answer. A SIGTERM answers all that it stores.
            assert len(stored) - len(counters) <= (1 if end == "kill" else 0)
    assert POSTGRES or server.sql("PRAGMA integrity_check") == [("ok",)]


def test_a_locked_database_gives_503_while_reading_goes_on(server):
    uplink = things_stack(SENDERS[0], START, 1, lht65(20, 50))
    with server.database_locked():
        assert server.get("/v1/sensors") == {"sensors": []}
        assert server.request("POST", "/v1/uplinks", uplink, status=503).headers["Retry-After"]
    server.uplink(uplink)
    assert len(server.readings(SENDERS[0])) == 1


@pytest.mark.once
def test_a_database_from_a_newer_version_is_refused_unchanged(server):
    server.stop()
    server.sql("PRAGMA user_version = 999")
    before = server.db.read_bytes()
    assert "newer Dewline" in dewline("serve", "--db", server.db, "--listen", "127.0.0.1:0", status=1).stderr
    assert server.db.read_bytes() == before
