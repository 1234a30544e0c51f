"""Calibrations, exclusions and notes."""

import pytest
from climate import END, MIDDLE, space, steady, values
from harness import DAY, HOUR, START, iso

CALIBRATIONS = "/v1/sensors/a/calibrations"


def results(server):
    return [server.get(f"/v1/{who}/{what}") for who in ("sensors/a", "spaces/hall") for what in ("readings", "risk")]


def test_undoing_a_calibration_restores_the_former_results_exactly(server):
    server.post_readings(
        [
            {"sensor": "a", "time": START + n * HOUR, "temperature_c": 15 + n % 7 * 1.37, "rh_pct": 60 + n % 13 * 3.33}
            for n in range(240)
        ]
    )
    space(server, "hall", "a")
    before = results(server)
    points = [{"measured": 35, "reference": 33}, {"measured": 71, "reference": 75.3}]
    made = server.post(CALIBRATIONS, {"quantity": "rh_pct", "points": points, "from": START})
    assert made["points"] == points
    assert all(now != then for now, then in zip(results(server), before))
    assert values(server, "hall", "rh_pct")[0] == pytest.approx(33 + 25 * 42.3 / 36, abs=0.0051)
    assert max(values(server, "hall", "rh_pct")) == 100
    server.delete(f"{CALIBRATIONS}/{made['id']}")
    assert results(server) == before


def test_the_later_calibration_holds_alone_and_falls_due(server):
    steady(server, "a")
    space(server, "hall", "a")
    first = server.post(CALIBRATIONS, {"quantity": "temperature_f", "offset": 1.8, "from": START + DAY, "due_at": END})
    assert (first["quantity"], first["offset"]) == ("temperature_c", 1)
    assert server.get(CALIBRATIONS, units="imperial")["calibrations"][0]["offset"] == 1.8
    assert server.get("/v1/calibrations/due", by=END - 1)["calibrations"] == []
    assert server.get("/v1/calibrations/due")["calibrations"] == [first]

    second = server.post(CALIBRATIONS, {"quantity": "temperature_c", "offset": -0.5, "from": MIDDLE})
    assert server.get("/v1/calibrations/due")["calibrations"] == []
    server.patch(f"{CALIBRATIONS}/{second['id']}", {"to": MIDDLE + DAY, "note": "Certificate 17"})
    assert values(server, "hall", "temperature_c") == [20] * 24 + [21] * 96 + [19.5] * 24 + [21] * 96


def test_a_probe_is_calibrated_under_the_name_that_it_is_shown_by(server):
    steady(server, "a", surface_temperature_c=-18)
    server.patch("/v1/sensors/a", {"probe_on_cold_spot": False})
    server.post(CALIBRATIONS, {"quantity": "probe_temperature_c", "offset": -2, "from": START})
    assert server.get("/v1/sensors/a")["latest"]["probe_temperature_c"] == -20


def test_bad_calibrations_are_refused(server):
    steady(server, "a")
    point = {"measured": 35, "reference": 33}
    for body, named in [
        ({"offset": None}, "either"),
        ({"offset": 1, "points": [point, point]}, "either"),
        ({"offset": 50}, "between -25 and 25"),
        ({"offset": 1, "quantity": "leak"}, "temperature_c"),
        ({"points": [point]}, "two points"),
        ({"points": [point, point]}, "apart"),
        ({"points": [point, {"measured": 45, "reference": 30}]}, "slope"),
        ({"points": [point, {"measured": 75}]}, "reference"),
        ({"points": [point, 75]}, "object"),
    ]:
        assert named in server.post(CALIBRATIONS, {"quantity": "rh_pct", **body}, 400)["detail"]
    assert server.get(CALIBRATIONS)["calibrations"] == []


@pytest.mark.parametrize("owner", ["sensors/a", "spaces/hall"])
def test_an_exclusion_is_left_out_of_the_risk_but_stays_in_the_readings(server, owner):
    steady(server, "a", MIDDLE, MIDDLE + DAY, rh_pct=95)
    steady(server, "a")
    space(server, "hall", "a")
    before = results(server)
    path = f"/v1/{owner}/exclusions"
    made = server.post(path, {"from": MIDDLE - 1800, "text": "On a desk"})
    assert server.get("/v1/spaces/hall/risk")["covered_hours"] == 119.5
    ended = server.patch(f"{path}/{made['id']}", {"to": MIDDLE + DAY})
    assert server.get(path)["exclusions"] == [ended]

    sensor_readings, sensor_risk, space_readings, space_risk = results(server)
    assert (sensor_readings, space_readings) == (before[0], before[2])
    assert (space_risk["corrosion"]["wet_hours"], space_risk["covered_hours"]) == (0, 214.5)
    assert space_risk["coverage_pct"] < 90
    assert sensor_risk["corrosion"]["wet_hours"] == (0 if owner == "sensors/a" else 24)
    server.delete(f"{path}/{made['id']}")
    assert results(server) == before


@pytest.mark.parametrize("owner", ["sensors/a", "spaces/a"])
def test_notes_mark_the_timeline_and_change_nothing(server, owner):
    steady(server, "a")
    space(server, "a", "a")
    path = f"/v1/{owner}/notes"
    risk = server.get(f"/v1/{owner}/risk")
    text = "The <b>dehumidifier</b> failed.\n'; --"
    moment = server.post(path, {"from": START, "text": text})
    period = server.post(path, {"from": START, "to": END, "text": "Roof work"})
    assert (moment["text"], moment["to"], period["to"]) == (text, None, iso(END))
    assert server.get(path, from_=MIDDLE)["notes"] == [period]
    assert server.get(f"/v1/{owner}/risk") == risk
    assert "text" in server.post(path, {"text": " "}, 400)["detail"]

    server.delete(f"/v1/{owner}/exclusions/{moment['id']}", 404)
    server.delete(f"{path}/{period['id']}")
    changed = server.patch(f"{path}/{moment['id']}", {"text": "Mended"})
    assert server.get(path)["notes"] == [changed] == [{**moment, "text": "Mended"}]
