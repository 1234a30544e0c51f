"""Decoding again loses nothing, and what only a later model or field map brings to light reaches the alerts."""

import itertools
import struct
import time

import pytest
from brokers import EUI
from harness import DAY, HOUR, iso, things_stack, unix, wait_for
from lorawan import YEAR_2015, Laird

RIGHT = {"temperature_c": {"pointer": "/warm"}, "leak": {"pointer": "/nass"}}
WRONG = {**RIGHT, "leak": {"pointer": "/offen"}}


@pytest.mark.parametrize("field_map", [None, WRONG])
def test_a_past_leak_is_found_once_it_can_be_read(server, field_map):
    first = int(time.time()) - 3 * DAY
    server.post("/v1/sensors", {"id": EUI, "field_map": field_map})
    for n in range(72):
        decoded = {"warm": 20, "nass": int(5 <= n < 9), "offen": 0}
        server.uplink(things_stack(EUI, first + n * HOUR, n, b"\x01", model=None, decoded_payload=decoded))
    wait_for(lambda: not server.sql("SELECT sensor FROM late_readings"))
    assert server.get("/v1/alerts", kind="leak")["alerts"] == []

    server.patch(f"/v1/sensors/{EUI}", {"field_map": RIGHT})
    [leak] = wait_for(lambda: server.get("/v1/alerts", kind="leak")["alerts"], 20)
    assert (leak["state"], leak["since"], leak["ended_at"]) == (
        "resolved",
        iso(first + 5 * HOUR),
        iso(first + 9 * HOUR),
    )

    server.patch(f"/v1/sensors/{EUI}", {"sample_interval_s": 600})  # decodes again, to the same readings
    assert server.sql("SELECT sensor FROM late_readings") == []


def send_laird_frames(server, start, interval_s, counters, reports=False):
    """Ten frames of four samples, the first of them one interval after `start`. Gives the samples' times."""

    def send(at, payload):
        server.uplink(things_stack(EUI, at, next(counters), payload, port=1, model=Laird.model))

    if reports:
        send(start + 5, struct.pack(">3sH3s", b"\x05\x00\x02", interval_s, b"\x01\0\0"))
    times = [start + interval_s * n for n in range(1, 41)]
    for newest in times[3::4]:
        send(newest, struct.pack(">6sBI", b"\x02\0\0\0\0\x05", 4, newest - YEAR_2015) + 4 * Laird.air(20, 50))
    return times


def times_after_decoding_again(server):
    server.post(f"/v1/sensors/{EUI}/decode", status=200)
    return [unix(reading["time"]) for reading in server.readings(EUI, **{"from": 0})]


def test_frames_before_the_first_report_of_an_interval_are_timed_by_that_report(server):
    counters = itertools.count()
    times = send_laird_frames(server, int(time.time()) - 3 * DAY, 600, counters)
    times += send_laird_frames(server, times[-1], 600, counters, reports=True)
    times += send_laird_frames(server, times[-1], 1800, counters, reports=True)
    assert times_after_decoding_again(server) == times


def test_samples_stay_where_they_are_once_the_report_that_timed_them_is_pruned(server):
    counters, now = itertools.count(), int(time.time())
    times = send_laird_frames(server, now - 500 * DAY, 600, counters, reports=True)
    server.sql("UPDATE uplink SET arrived_at = time")
    times += send_laird_frames(server, now - 3 * DAY, 600, counters)
    times += send_laird_frames(server, times[-1], 1800, counters, reports=True)
    server.stop()
    server.start()
    wait_for(lambda: len(server.sql("SELECT key FROM uplink")) == 21)
    assert times_after_decoding_again(server) == times
