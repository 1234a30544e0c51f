"""A bare date is midnight in `tz`, or else in the site's zone, wherever it is given."""

import json

import pytest
from harness import HOUR, START, dewline, iso

SITE = {"DEWLINE_TIME_ZONE": "Asia/Tokyo"}
DAY_2 = {"from_": "2025-01-02", "to": "2025-01-03"}
ZONES = [({}, "2025-01-01T15:00:00Z", "+09:00"), ({"tz": "America/New_York"}, "2025-01-02T05:00:00Z", "-05:00")]


@pytest.fixture
def tokyo(start_server):
    server = start_server(env=SITE)
    hours = [{"sensor": "crypt", "time": START + n * HOUR, "temperature_c": 20, "rh_pct": 50} for n in range(96)]
    server.post_readings(hours)
    return server


def test_in_queries_and_commands(tokyo, tmp_path):
    logger = tmp_path / "logger.csv"
    logger.write_text("time,temperature_c,rh_pct\n" + "".join(f"{iso(START + n * HOUR)},20,50\n" for n in range(96)))
    for zone, midnight, offset in ZONES:
        readings = tokyo.readings("crypt", **DAY_2, **zone)
        assert (readings[0]["time"], len(readings)) == (midnight, 24)
        buckets = tokyo.get("/v1/sensors/crypt/readings", every="1d", **DAY_2, **zone)["buckets"]
        assert [bucket["count"] for bucket in buckets] == [24]
        exported = tokyo.get("/v1/export", **DAY_2, **zone).decode().splitlines()
        assert exported[1].startswith(f"2025-01-02T00:00:00{offset},") and len(exported) == 25

        options = ["--from", "2025-01-02", "--to", "2025-01-03", *(f"--tz={name}" for name in zone.values())]
        assert dewline("export", "--db", tokyo.db, *options, env=SITE).stdout.splitlines() == exported
        analysis = json.loads(dewline("analyze", logger, "--json", *options, env=SITE).stdout)
        assert analysis["sensors"][0]["risk"]["from"] == midnight
    for part in ("risk", "risk/series", "health"):
        assert tokyo.get(f"/v1/sensors/crypt/{part}", **DAY_2)["from"] == "2025-01-01T15:00:00Z"


def test_in_bodies(tokyo):
    period = {"from": "2025-01-02", "to": "2025-01-03"}
    tokyo.post("/v1/spaces", {"id": "room"})
    for path, more in [
        ("spaces/room/placements", {"sensor": "crypt"}),
        ("spaces/room/guidelines", {"guideline": "bizot"}),
        ("sensors/crypt/exclusions", {"text": "Door open"}),
        ("sensors/crypt/calibrations", {"quantity": "rh_pct", "offset": 1}),
    ]:
        made = tokyo.post(f"/v1/{path}", {**period, **more})
        assert (made["from"], made["to"]) == ("2025-01-01T15:00:00Z", "2025-01-02T15:00:00Z")
    tokyo.post_readings([{"sensor": "by-hand", "time": "2025-01-02", "rh_pct": 50}])
    assert tokyo.readings("by-hand")[0]["time"] == "2025-01-01T15:00:00Z"
    dewline("user", "create", "lender", "--role", "viewer", "--expires", "2999-01-02", "--db", tokyo.db, env=SITE)
    assert tokyo.get("/v1/users")["users"][0]["expires_at"] == "2999-01-01T15:00:00Z"
