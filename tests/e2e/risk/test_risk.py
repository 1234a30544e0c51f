"""Levels through the tree, the models over time, what-if and advice."""

import time

import pytest
from climate import END, MIDDLE, place, space, steady
from harness import DAY, HOUR, START

SAFE = {"temperature_c": 12, "rh_pct": 30}
DAMP = {"temperature_c": 22, "rh_pct": 95}


def overview(server, kind="spaces", **query):
    return {one["id"]: one for one in server.get("/v1/overview", **query)[kind]}


def levels(server, **query):
    return {name: one["level"] for name, one in overview(server, **query).items()}


def test_no_data_is_unknown_and_gaps_lower_the_coverage(server):
    server.post("/v1/sensors", {"id": "new"})
    space(server, "empty")
    space(server, "waiting", "new")
    for row in [*overview(server).values(), overview(server, "sensors")["new"]]:
        assert {row["level"], *row["levels"].values()} == {"unknown"} and row["latest"] is None
    risk = server.get("/v1/spaces/empty/risk")
    assert (risk["level"], risk["overall"]["level"], risk["coverage_pct"]) == ("unknown", "unknown", 0)

    steady(server, "new", end=START + DAY, **SAFE)
    assert levels(server)["waiting"] == "good"
    steady(server, "new", start=END - DAY, **SAFE)
    assert server.get("/v1/spaces/waiting/risk", to=END)["coverage_pct"] == round(100 * 49 / 240, 2)
    assert levels(server)["waiting"] == "unknown"


def test_a_space_has_the_worst_level_of_its_own_its_sensors_and_its_spaces(server):
    for sensor, climate in (("a", SAFE), ("b", SAFE), ("corner", DAMP), ("roof", DAMP)):
        steady(server, sensor, **climate)
    for leak in ("leak1", "leak2"):
        steady(server, leak, temperature_c=None, rh_pct=None, leak=False)
    space(server, "abbey", kind="site")
    place(server, "abbey", "roof", role="outdoor")
    space(server, "attic", "a", "leak1", "leak2", parent="abbey")
    space(server, "crypt", "b", parent="abbey")
    assert levels(server) == {"abbey": "good", "attic": "good", "crypt": "good"}

    place(server, "crypt", "corner", MIDDLE)
    assert list(levels(server).items()) == [("abbey", "risk"), ("crypt", "risk"), ("attic", "good")]
    assert set(levels(server, to=MIDDLE).values()) == {"good"}
    risk = server.get("/v1/spaces/crypt/risk")
    assert (risk["level"], risk["overall"]["levels"]["mold"]) == ("good", "risk")

    sensors = overview(server, "sensors", units="imperial")
    assert list(sensors) == ["corner", "leak1", "leak2", "a", "b", "roof"]
    assert (sensors["corner"]["space"], sensors["corner"]["latest"]["temperature_f"]) == ("crypt", 71.6)
    server.post("/v1/sensors/corner/exclusions", {"from": START, "text": "Wet filter"})
    assert levels(server)["abbey"] == "unknown"


def test_a_space_shows_that_its_sensors_have_fallen_silent(server):
    steady(server, "a", **SAFE)
    space(server, "abbey")
    space(server, "attic", "a", parent="abbey")
    assert [row["state"] for row in overview(server).values()] == ["silent", "silent"]
    server.patch("/v1/sensors/a", {"retired": True})
    assert [row["state"] for row in overview(server).values()] == ["no_sensor", "no_sensor"]


def test_a_second_cold_spot_is_judged_in_the_air_of_the_room(server):
    for sensor, temperature_c in (("air", 20), ("wall", 18), ("window", 5)):
        steady(server, sensor, temperature_c=temperature_c)
    space(server, "hall", "air")
    place(server, "hall", "wall", role="cold_spot")
    place(server, "hall", "window", role="cold_spot")
    risk = server.get("/v1/spaces/hall/risk")
    assert (risk["condensation"]["level"], risk["overall"]["levels"]["condensation"]) == ("good", "risk")


def test_materials_choose_the_limits(server):
    steady(server, "a", temperature_c=12, rh_pct=35)
    space(server, "depot", materials=["iron"])
    space(server, "shelf", "a", parent="depot")
    for subject in ("spaces/shelf", "sensors/a"):
        assert server.get(f"/v1/{subject}/risk")["corrosion"]["level"] == "risk"
        assert server.get(f"/v1/{subject}/risk", materials="stone")["corrosion"]["level"] == "good"
    assert "materials" in server.get("/v1/sensors/a/risk", 400, materials="cheese")["detail"]
    server.patch("/v1/spaces/shelf", {"materials": ["paper"], "light_budget_lux_hours": 1000})
    assert levels(server) == {"depot": "good", "shelf": "good"}
    assert server.get("/v1/spaces/shelf/risk")["light"]["budget_lux_hours"] == 1000


@pytest.mark.parametrize("subject", ["sensors/a", "spaces/crypt"])
def test_the_series_ends_on_the_figures_and_what_if_stands_beside_them(server, subject):
    steady(server, "a", **DAMP)
    space(server, "crypt", "a")
    period = {"from_": START, "to": END}
    risk = server.get(f"/v1/{subject}/risk", **period)
    risk.pop("overall", None)
    points = server.get(f"/v1/{subject}/risk/series", every="1d", **period)["points"]
    assert [point["wet_hours"] for point in points] == list(range(24, 241, 24))
    assert points[-1]["risk_factor"] == risk["mold"]["risk_factor"] > 1
    assert server.get(f"/v1/{subject}/risk/series")["step_s"] == DAY
    assert "points" in server.get(f"/v1/{subject}/risk/series", 400, every="1s")["detail"]

    both = server.get(f"/v1/{subject}/what-if", hold_rh_max=50, **period)
    assert both["actual"] == risk
    assert (both["what_if"]["mean_rh_pct"], both["what_if"]["mold"]["level"]) == (50, "good")
    warmer = server.get(f"/v1/{subject}/what-if", warmer_by=9, units="imperial", **period)["what_if"]
    assert warmer["mean_temperature_f"] == 80.6
    assert warmer["mean_rh_pct"] == pytest.approx(95 * 2645.3 / 3568.1, abs=0.02)  # saturation at 22 and 27 °C, in Pa
    assert "warmer_by" in server.get(f"/v1/{subject}/what-if", 400)["detail"]


@pytest.mark.parametrize("subject", ["sensors/a", "spaces/hall"])
def test_advice_rests_on_present_air_only(server, subject):
    now = int(time.time())
    path = f"/v1/{subject}/advice"

    def report(sensor, age_s, temperature_c, rh_pct):
        server.post_readings(
            [{"sensor": sensor, "time": now - age_s, "temperature_c": temperature_c, "rh_pct": rh_pct}]
        )

    report("a", 3 * HOUR, 20, 50)
    report("roof", 3 * HOUR, 0, 90)
    space(server, "abbey")
    place(server, "abbey", "roof", role="outdoor")
    space(server, "hall", "a", parent="abbey")
    stale = server.get(path)
    assert (stale["indoors"], stale["target"]["temperature_c"], stale["unwrapping"]["safe_from_c"]) == (None,) * 3

    report("a", 60, 20, 50)
    advice = server.get(path, target_rh=100)
    assert (advice["airing"]["effect"], advice["outdoors"]) == ("unknown", None)
    assert advice["target"] == {"rh_pct": 100, "temperature_c": 9.3, "temperature_change_c": -10.7}
    assert advice["unwrapping"] == {"condenses_at_c": 9.3, "safe_from_c": 12.3}

    report("roof", 60, 0, 90)
    assert server.get(path)["airing"]["effect"] == "dries"
    assert server.get(path, outdoor="a")["airing"]["effect"] == "no_clear_effect"
    assert server.get(path, outdoor_t=86, outdoor_rh=50, units="imperial")["airing"]["effect"] == "wets"
    assert "outdoor_rh" in server.get(path, 400, outdoor_t=5)["detail"]
    server.post(f"/v1/{subject}/exclusions", {"from": now - 30, "text": "On a desk"})
    assert server.get(path)["indoors"] is None


def test_advice_for_given_air_is_the_same_in_every_unit(server):
    for units, t, key, expected in (
        ("metric", 20, "c", 12.3),
        ("imperial", 68, "f", 54.09),
        ("si", 293.15, "k", 285.4),
    ):
        assert server.get("/v1/calc/advice", t=t, rh=50, units=units)["unwrapping"][f"safe_from_{key}"] == expected
    for query in ({}, {"t": 20}, {"rh": 50}, {"t": 20, "rh": 150}, {"t": 20, "rh": 50, "target_rh": 0}):
        server.get("/v1/calc/advice", 400, **query)
