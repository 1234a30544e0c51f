"""Sealed months and the caches behave as plain rows do."""

import pytest
from harness import DAY, HOUR, POSTGRES, START, lht65, things_stack, wait_for

EUI = "A84041000181C0DE"


def ask(server, sql):
    return server.sql(sql)[0][0]


def hourly(sensor, hours, start=START, rh_pct=45):
    return [{"sensor": sensor, "time": start + n * HOUR, "temperature_c": 15 + n % 7, "rh_pct": rh_pct} for n in hours]


def restart_and_seal(server):
    server.stop()
    server.start()
    wait_for(lambda: ask(server, "SELECT count(*) FROM reading") == 0)


@pytest.mark.once
def test_a_sigkill_during_sealing_loses_nothing(server):
    sensors = [f"s{n}" for n in range(30)]
    for first in range(0, 8000, 200):
        server.post_readings([one for sensor in sensors for one in hourly(sensor, range(first, first + 200, 4))])
    before = [server.readings(sensor, fields="temperature_c,rh_pct") for sensor in sensors]
    server.kill()
    for _ in range(3):
        blocks = ask(server, "SELECT count(*) FROM block")
        server.start()
        wait_for(lambda: ask(server, "SELECT count(*) FROM block") > blocks)
        server.kill()
    assert ask(server, "SELECT count(*) FROM reading") > 0, "the kills came too late"
    restart_and_seal(server.start())
    assert [server.readings(sensor, fields="temperature_c,rh_pct") for sensor in sensors] == before
    wait_for(lambda: POSTGRES or ask(server, "PRAGMA freelist_count") <= 64)


def test_late_uplinks_and_decoding_again_work_on_sealed_months(server):
    def uplink(hour):
        server.uplink(things_stack(EUI, START + hour * HOUR, hour, lht65(hour, 50)))

    for hour in (1, 3, 5):
        uplink(hour)
    restart_and_seal(server)
    uplink(3)
    uplink(2)
    for model, temperatures in (("dragino-lht65", [1, 2, 3, 5]), ("cayenne-lpp", []), (None, [1, 2, 3, 5])):
        server.patch(f"/v1/sensors/{EUI}", {"model": model})
        assert [reading["temperature_c"] for reading in server.readings(EUI)] == temperatures


def test_a_spaces_chart_and_levels_follow_its_placements(server):
    server.post_readings(hourly("dry", range(2000)) + hourly("damp", range(2000), rh_pct=95))
    server.post("/v1/spaces", {"id": "crypt", "name": "Crypt"})

    def daily_rh_and_mold():
        buckets = server.get("/v1/spaces/crypt/readings", every="1d", to=START + 80 * DAY)["buckets"]
        return [bucket["rh_pct"]["mean"] for bucket in buckets], server.get("/v1/overview")["spaces"][0]["levels"][
            "mold"
        ]

    server.post("/v1/spaces/crypt/placements", {"sensor": "dry", "from": START})
    assert daily_rh_and_mold() == daily_rh_and_mold() == ([45] * 80, "good")
    moved = server.post("/v1/spaces/crypt/placements", {"sensor": "damp", "from": START + 10 * DAY, "primary": True})
    assert daily_rh_and_mold() == ([45] * 10 + [95] * 70, "risk")
    server.delete(f"/v1/spaces/crypt/placements/{moved['id']}")
    assert daily_rh_and_mold() == ([45] * 80, "good")


def test_fields_narrows_every_form(server):
    server.post_readings(hourly("a", range(3)))
    assert set(server.readings("a", fields="dew_point_c", limit=1)[-1]) == {"time", "dew_point_c"}
    assert set(server.get("/v1/sensors/a/readings", fields="rh_pct", every="1d")["buckets"][0]) == {
        "time",
        "count",
        "rh_pct",
    }
    assert server.get("/v1/sensors/a/readings", fields="temperature_f", format="csv", units="imperial").startswith(
        b"time,temperature_f\r\n2025-01-01T00:00:00Z,59\r\n"
    )
    assert "rh_pct" in server.get("/v1/sensors/a/readings", 400, fields="humidity")["detail"]


def test_a_new_interval_does_not_change_the_sealed_past(server):
    server.post_readings(hourly("a", range(0, 59 * 24, 6)))
    restart_and_seal(server)
    past = server.get("/v1/sensors/a/risk", from_=START, to=START + 59 * DAY)
    server.post_readings([{"sensor": "a", "time": START + 60 * DAY + 600 * n, "temperature_c": 20} for n in range(99)])
    assert past["coverage_pct"] == 100
    assert server.get("/v1/sensors/a/risk", from_=START, to=START + 59 * DAY)["mold"] == past["mold"]
