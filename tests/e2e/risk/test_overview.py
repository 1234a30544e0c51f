"""Neither a sensor's state nor the overview may comfort falsely."""

import time

from brokers import EUI
from climate import space, steady
from harness import DAY, HOUR, lht65, things_stack, wait_for
from risk.test_risk import SAFE, overview

NOW = int(time.time())
SENSOR = f"/v1/sensors/{EUI}"


def states(server):
    rows = [server.get(SENSOR), server.get(SENSOR + "/health"), overview(server, "sensors")[EUI]]
    return {row["state"] for row in rows}


def test_a_sensor_of_which_only_the_battery_is_read_needs_a_model(server):
    for n in range(3):
        decoded = {"battery": 3.1, "klima": {"warm": 20 + n}}
        server.uplink(things_stack(EUI, NOW - 900 * (3 - n), n, b"\x01", model=None, decoded_payload=decoded))
    assert server.get(SENSOR)["latest"]["battery_v"] == 3.1
    assert states(server) == {"needs_model"}
    server.patch(SENSOR, {"field_map": {"temperature_c": {"pointer": "/klima/warm"}}})
    assert states(server) == {"ok"}


def test_a_wrong_model_that_drops_temperature_and_rh_is_no_model(server):
    def send(n):
        server.uplink(things_stack(EUI, NOW - 900 * (9 - n), n, lht65(300, 300, probe_c=12), model=None))

    server.post("/v1/sensors", {"id": EUI, "model": "dragino-lht65"})
    send(0)
    assert server.get(SENSOR)["latest"].keys() == {"time", "surface_temperature_c", "battery_v"}
    assert states(server) == {"needs_model"}
    send(1)
    server.patch(SENSOR, {"sample_interval_s": 900})  # decodes again
    assert states(server) == {"needs_model"}


def test_one_status_frame_does_not_put_a_working_sensor_in_doubt(server):
    server.uplink(things_stack(EUI, NOW - 900, 1, b"\x01", model=None, decoded_payload={"temperature": 20}))
    server.uplink(things_stack(EUI, NOW, 2, b"\x02", model=None, decoded_payload={"battery": 3.1}))
    assert states(server) == {"ok"}


def test_a_sensor_that_has_never_reported_is_not_working(server):
    server.post("/v1/sensors", {"id": EUI})
    space(server, "store", EUI)
    assert states(server) == {"silent"} and overview(server)["store"]["state"] == "silent"
    server.uplink(things_stack(EUI, NOW, 1, lht65(20, 50)))
    assert states(server) == {"ok"}


def test_a_flooded_room_is_at_risk_and_comes_first(server):
    def water(at, wet):
        server.post_readings([{"sensor": "floor", "time": at, "leak": wet}])

    def verdicts(**query):
        return [(name, row["level"], row["leak"]) for name, row in overview(server, **query).items()]

    steady(server, "air", NOW - 3 * DAY, NOW, **SAFE)
    steady(server, "damp", NOW - 9 * DAY, NOW, temperature_c=22, rh_pct=95)
    water(NOW - HOUR, False)
    space(server, "attic", "damp")
    space(server, "site")
    space(server, "store", "air", "floor", parent="site")
    dry = [("attic", "risk", False), ("site", "good", False), ("store", "good", False)]
    assert [row["level"] for row in overview(server).values()] == ["risk", "good", "good"]

    water(NOW - 60, True)
    assert overview(server)["store"]["level"] == "risk"
    assert verdicts() == [("site", "risk", True), ("store", "risk", True), ("attic", "risk", False)]
    assert next(iter(overview(server, "sensors"))) == "floor"
    assert verdicts(to=NOW - DAY)[1:] == [("site", "good", True), ("store", "good", True)]
    water(NOW, False)
    assert verdicts() == dry


def test_a_leak_that_is_told_only_once_stays_until_the_sensor_is_retired(server):
    server.post_readings([{"sensor": "strip", "time": NOW - 5 * HOUR, "leak": True, **SAFE}])
    wait_for(lambda: server.get("/v1/alerts", kind="leak")["alerts"])
    steady(server, "strip", NOW - 4 * HOUR, NOW, **SAFE)
    row = overview(server, "sensors")["strip"]
    assert (row["level"], row["leak"], "leak" in row["latest"]) == ("risk", True, False)
    server.patch("/v1/sensors/strip", {"retired": True})
    assert not overview(server, "sensors")["strip"]["leak"]


def test_levels_that_lack_a_backlog_say_so(server):
    """An overview does only so much judging, and takes the rest from the cache."""
    sensors = [f"s{n}" for n in range(12)]
    for sensor in sensors:
        times = range(NOW - 364 * DAY, NOW - 3 * DAY, 12 * HOUR)
        server.post_readings([{"sensor": sensor, "time": at, **SAFE} for at in times])
    assert {(row["level"], row["levels_outdated"]) for row in overview(server, "sensors").values()} == {("good", False)}
    for sensor in sensors:
        steady(server, sensor, NOW - 2 * DAY, NOW, temperature_c=20, rh_pct=90, surface_temperature_c=10)
    for row in overview(server, "sensors").values():
        assert (row["level"], row["levels_outdated"]) in {("risk", False), ("good", True)}
    wait_for(lambda: {row["level"] for row in overview(server, "sensors").values()} == {"risk"})


def test_a_large_estate_is_judged_again_in_the_background_without_being_asked(server):
    sensors = [f"s{n}" for n in range(70)]
    times = range(NOW - 2 * DAY, NOW, 2 * HOUR)
    server.post_readings([{"sensor": sensor, "time": at, **SAFE} for sensor in sensors for at in times])
    space(server, "site")
    for sensor in sensors:
        space(server, f"room-{sensor}", sensor, parent="site")

    def verdicts():
        return {(row["level"], row["levels_status"], row["levels_outdated"]) for row in overview(server).values()}

    def stamps():
        return set(server.sql("SELECT stamp FROM cached WHERE kind = 1"))

    wait_for(lambda: verdicts() == {("good", "current", False)})
    wait_for(lambda: len(stamps()) == 140)
    server.post("/v1/guidelines", {"name": "arid", "max_rh_pct": 10})
    before = stamps()
    server.post("/v1/spaces/site/guidelines", {"guideline": "arid"})
    wait_for(lambda: not stamps() & before, 20)
    assert verdicts() == {("risk", "current", False)}
