"""Today, as a program and a limited viewer get it."""

import time

from climate import place, space, steady
from harness import DAY, HOUR, wait_for
from users import new_user

NOW = int(time.time())


def judged(server, **options):
    return wait_for(lambda: (today := server.get("/v1/today", **options))["status"] != "starting" and today)


def room(server, name, **measured):
    steady(server, name, NOW - DAY, NOW + 1, **measured)
    space(server, name)
    place(server, name, name, NOW - DAY)


def test_an_empty_database_or_a_logger_s_file_is_not_all_clear(server):
    assert (judged(server)["status"], judged(server)["items"]) == ("not_watching", [])
    rows = "".join(f"{at},20,50\n" for at in range(NOW - DAY, NOW, HOUR))
    server.post("/v1/imports", f"time,temperature_c,rh_pct\n{rows}".encode(), sensor="logger")
    assert judged(server)["status"] == "not_watching"
    room(server, "store")
    assert judged(server)["status"] == "partly_clear"


def test_a_leak_is_an_item_for_those_who_see_its_room_until_it_is_dry(server):
    room(server, "store")
    room(server, "gallery")
    assert judged(server)["status"] == "all_clear"
    server.post_readings([{"sensor": "store", "time": NOW + 1, "leak": True}])
    (item,) = wait_for(lambda: server.get("/v1/today", units="imperial")["items"])
    (alert,) = server.get("/v1/alerts")["alerts"]
    for key in ("kind", "severity", "space", "sensor", "since", "advice"):
        assert item[key] == alert[key]
    assert item["summary"].startswith("The sensor found water")
    assert item["alerts"] == item["open_alerts"] == [alert["id"]]
    assert item["latest"]["temperature_f"] == 68

    assert judged(server, **new_user(server, "viewer", "lender", spaces=["gallery"]))["status"] == "all_clear"
    (theirs,) = judged(server, **new_user(server, "viewer", "keeper", spaces=["store"]))["items"]
    assert (theirs["sensor"], theirs["chart"]["of"]) == (None, "space")

    server.post(f"/v1/alerts/{alert['id']}/acknowledge", status=200)
    assert [one["open_alerts"] for one in server.get("/v1/today")["items"]] == [[]]


def test_an_item_shows_the_readings_of_the_further_sensor_that_found_the_trouble(server):
    room(server, "store")
    steady(server, "corner", NOW - DAY, NOW, rh_pct=70)
    place(server, "store", "corner", NOW - DAY)
    server.post_readings([{"sensor": "corner", "time": NOW, "temperature_c": 20, "rh_pct": 70, "leak": True}])
    (item,) = wait_for(lambda: server.get("/v1/today")["items"])
    assert (item["chart"]["of"], item["latest"]["rh_pct"]) == ("sensor", 70)
