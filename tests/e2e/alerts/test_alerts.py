"""Alerts, their delivery and the live stream. What takes days is in tests/service, on a simulated clock."""

import base64
import hmac
import http.client
import itertools
import json
import time
from unittest.mock import ANY
from urllib.parse import parse_qs, urlsplit

import contract
import pytest
from climate import place, space
from harness import DAY, HOUR, iso, lht65, things_stack, wait_for
from receivers import PASSWORD

DEWY = {"temperature_c": 20, "rh_pct": 60, "surface_temperature_c": 12}
markers = itertools.count()


def now():
    return int(time.time())


def post(server, sensor, values, first_min_ago=0, last_min_ago=0):
    """One reading every ten minutes."""
    times = range(now() - first_min_ago * 60, now() - last_min_ago * 60 + 1, 600)
    server.post_readings([{"sensor": sensor, "time": moment, **values} for moment in times])


def alerts(server, **query):
    return server.get("/v1/alerts", **query)["alerts"]


def leak(server, sensor="drain"):
    post(server, sensor, {"leak": True})
    return wait_for(lambda: alerts(server, sensor=sensor))[0]


def settled(server):
    """The alerts, once all that was posted has been examined, which two low batteries in turn show. A leak would not,
    since it goes ahead of other readings."""
    for marker in itertools.islice(markers, 2):
        post(server, f"marker-{marker}", {"battery_pct": 5})
        wait_for(lambda: alerts(server, sensor=f"marker-{marker}"))
    return [alert for alert in alerts(server) if not (alert["sensor"] or "").startswith("marker")]


def destination(server, kind, **settings):
    return server.post("/v1/destinations", {"name": kind, "kind": kind, **settings})


def deliveries(server, **query):
    return server.get("/v1/deliveries", **query)["deliveries"]


def set_mail_server(server, settings, status=200):
    return server.expect(status, "PUT", "/v1/mail-server", settings)


def try_out(server, to):
    return server.post(f"/v1/destinations/{to['id']}/test", status=200)


def test_uplinks_open_an_alert_with_no_set_up(server):
    for counter, ago in enumerate((1800, 1200, 600, 0)):
        server.uplink(things_stack("A840410000000001", now() - ago, counter, lht65(20, 60, 12.5)))
    (alert,) = wait_for(lambda: alerts(server, units="imperial"))
    assert (alert["kind"], alert["state"], alert["sensor"]) == ("condensation", "open", "A840410000000001")
    assert (alert["quantity"], alert["limit"]) == ("dew_point_margin_f", 1.8)
    assert "68 °F, 60 % RH, cold surface 54.5 °F" in alert["summary"]


def test_a_sensor_that_needs_a_model_is_an_alert_until_it_has_one(server):
    eui = "A840410000000001"
    server.uplink(things_stack(eui, now(), 1, lht65(20, 50), model=None))
    server.post("/v1/alert-rules", {"kind": "needs_model", "min": 1}, 400)
    rule = server.post("/v1/alert-rules", {"kind": "needs_model", "hold_s": 0})
    (alert,) = wait_for(lambda: alerts(server))
    assert (alert["kind"], alert["sensor"], alert["severity"]) == ("needs_model", eui, "warning")
    server.patch(f"/v1/sensors/{eui}", {"model": "dragino-lht65"})
    server.delete(f"/v1/alert-rules/{rule['id']}")  # which spares the wait for the next round
    assert wait_for(lambda: alerts(server, state="resolved"))[0]["resolution"] == "cleared"


def test_trouble_in_uplinks_that_waited_for_a_model_is_reported_once_they_are_read(server):
    eui, start = "A840410000000001", now() - 3 * DAY
    for step in range(18):
        payload = lht65(20, 99 if 3 <= step < 9 else 50)
        server.uplink(things_stack(eui, start + step * 1200, step + 1, payload, model=None))
    server.patch(f"/v1/sensors/{eui}", {"model": "dragino-lht65"})
    (found,) = wait_for(lambda: alerts(server, kind="condensation"))
    assert (found["since"], found["ended_at"]) == (iso(start + HOUR), iso(start + 3 * HOUR))


def test_an_alert_is_snoozed_acknowledged_and_resolved(server):
    post(server, "wall", DEWY, 120, 80)
    path = f"/v1/alerts/{wait_for(lambda: alerts(server, kind='condensation'))[0]['id']}"
    server.post(path + "/snooze", {}, 400)
    assert server.post(path + "/snooze", {"duration_s": 1}, 200)["state"] == "acknowledged"
    wait_for(lambda: alerts(server, kind="condensation", state="open"))
    assert server.post(path + "/acknowledge", {"note": "On my way"}, 200)["snoozed_until"] is None
    post(server, "wall", {**DEWY, "surface_temperature_c": 19}, 70)
    wait_for(lambda: alerts(server, kind="condensation", state="resolved"))
    history = server.get(path)["history"]
    assert [entry["event"] for entry in history] == ["opened", "snoozed", "reopened", "acknowledged", "resolved"]
    assert history[3]["note"] == "On my way"
    assert [bool(entry["by"]) for entry in history] == [False, True, False, True, False]
    assert history[1]["time"] < history[1]["snoozed_until"] <= history[2]["time"]
    server.post(path + "/acknowledge", status=409)
    assert alerts(server, state="unresolved") == alerts(server, from_=now() + HOUR) == []


def test_imported_readings_wake_nobody(server):
    rows = "".join(f"{iso(now() - ago)},20,99\n" for ago in range(5 * HOUR, 0, -600))
    for sensor in ("logger", "both"):
        server.request("POST", "/v1/imports", f"time,temperature_c,rh_pct\n{rows}".encode(), sensor=sensor, tz="UTC")
        assert len(server.readings(sensor)) == 30
    post(server, "both", {"temperature_c": 20, "rh_pct": 50})
    assert [alert["kind"] for alert in settled(server) if alert["kind"] != "mold"] == []
    assert alerts(server, sensor="logger") == []


def test_trouble_that_ended_days_before_its_readings_came_is_in_the_history_and_in_one_message(server, web):
    destination(server, "webhook", url=web.url)
    start = now() - 4 * DAY
    rows = "".join(f"{iso(start + step * 600)},20,{99 if step < 30 else 50}\n" for step in range(60))
    server.post("/v1/imports", f"time,temperature_c,rh_pct\n{rows}".encode(), sensor="logger", tz="UTC")
    readings = []
    for step in range(4 * 24 * 2 + 1):
        moment, is_wet = start + step * 1800, 10 <= step < 14
        readings.append({"sensor": "drain", "time": moment, "leak": is_wet})
        readings.append({"sensor": "wall", "time": moment, **DEWY, "surface_temperature_c": 12.9 if is_wet else 19})
    server.post_readings(readings)

    (message,) = wait_for(lambda: web.requests)
    found = alerts(server, from_=start, to=start + DAY)
    assert sorted((one["kind"], one["since"], one["ended_at"], one["resolution"]) for one in found) == [
        (kind, iso(start + 5 * HOUR), iso(start + 7 * HOUR), "cleared") for kind in ("condensation", "leak")
    ]
    assert message.json["type"] == "alert.missed"
    assert sorted(event["data"]["id"] for event in message.json["data"]["events"]) == [1, 2]
    assert alerts(server) == found and len(deliveries(server)) == 1


def test_a_room_and_its_sensors_share_one_alert(server):
    space(server, "site")
    space(server, "store", parent="site", name="Store")
    for sensor in ("north", "south", "roof"):
        server.post("/v1/sensors", {"id": sensor})
        place(server, "store", sensor, **({"role": "outdoor"} if sensor == "roof" else {}))
    post(server, "roof", {"temperature_c": 10, "rh_pct": 100}, 600)
    assert settled(server) == []
    post(server, "north", DEWY, 40)
    post(server, "south", DEWY, 40)
    (alert,) = settled(server)
    assert alert["space"] == "store" and alert["title"].startswith("Condensation risk: Store, site")
    assert alerts(server, space="site") == [alert]
    for sensor in ("north", "south"):
        server.delete(f"/v1/sensors/{sensor}")
    server.post("/v1/alert-rules", {"kind": "light"})  # a new rule has everything examined at once
    assert wait_for(lambda: alerts(server, state="resolved"))[0]["resolution"] == "no_longer_watched"


def test_rules_are_added_tuned_and_switched_off(server):
    space(server, "site")
    server.post("/v1/sensors", {"id": "a"})
    space(server, "case", "a", parent="site")
    post(server, "a", {"temperature_c": 20, "rh_pct": 50}, 120)
    wanted = {"kind": "band", "quantity": "temperature_f", "max": 59, "space": "site", "subtree": True}
    path = f"/v1/alert-rules/{server.post('/v1/alert-rules', wanted)['id']}"
    server.post("/v1/alert-rules", wanted, 409)
    assert (server.get(path)["quantity"], server.get(path)["max"]) == ("temperature_c", 15)
    assert wait_for(lambda: alerts(server))[0]["title"].startswith("Temperature too high")
    server.patch(path, {"max": 25})
    wait_for(lambda: alerts(server, state="resolved"))

    server.post("/v1/alert-rules", {"kind": "leak", "sensor": "a", "enabled": False})
    server.post_readings([{"sensor": "a", "time": now() + 1, "leak": True}])
    assert len(settled(server)) == 1
    server.delete(path)
    listed = server.get("/v1/alert-rules")
    assert [rule["kind"] for rule in listed["rules"]] == ["leak"]
    assert (listed["defaults"][0]["min"], listed["defaults"][0]["hold_s"]) == (1, 1800)
    for wrong, cause in [
        ({"kind": "damp"}, "kind"),
        ({"kind": "band", "max": 3}, "quantity"),
        ({"kind": "band", "quantity": "rh_pct", "min": 60, "max": 40}, "min"),
        ({"kind": "mold", "max": 3}, "max"),
        ({"kind": "mold", "subtree": True}, "subtree"),
        ({"kind": "mold", "space": "nowhere"}, "nowhere"),
    ]:
        assert cause in server.post("/v1/alert-rules", wrong, 400)["detail"]


def test_a_guideline_notices_a_dead_humidifier(server):
    server.post("/v1/sensors", {"id": "a"})
    space(server, "gallery", "a")
    server.post("/v1/spaces/gallery/guidelines", {"guideline": "bizot", "from": now() - DAY})
    post(server, "a", {"temperature_c": 20, "rh_pct": 50}, 300, 130)
    post(server, "a", {"temperature_c": 20, "rh_pct": 30}, 120)
    assert sorted((alert["kind"], alert["limit"]) for alert in settled(server)) == [("band", 40), ("swing", 10)]


AIR = {"temperature_c": 20, "rh_pct": 55}


def room(server, name, placements, **settings):
    space(server, name, **settings)
    for sensor, placement in placements.items():
        server.post("/v1/sensors", {"id": sensor})
        place(server, name, sensor, **placement)


def limits_in(server, name, kind, **query):
    limits = server.get(f"/v1/spaces/{name}/alert-limits", **query)["limits"]
    return {(one["quantity"], one["sensor"]): one for one in limits if one["kind"] == kind}


def test_a_rule_with_one_limit_keeps_the_other_if_it_says_so(server):
    room(server, "gallery", {"a": {}})
    server.post("/v1/spaces/gallery/guidelines", {"guideline": "bizot", "from": now() - DAY})
    rule = server.post("/v1/alert-rules", {"kind": "band", "space": "gallery", "quantity": "rh_pct", "max": 55})
    assert limits_in(server, "gallery", "band")["rh_pct", None]["min"] is None
    server.post_readings([{"sensor": "a", "time": now() - 3 * HOUR, "leak": False}])
    assert server.get("/v1/spaces/gallery/alert-limits")["watched"] is False

    server.patch(f"/v1/alert-rules/{rule['id']}", {"keeps_other_limit": True})
    limits = limits_in(server, "gallery", "band", units="imperial")
    assert [limits["rh_pct", None][key] for key in ("min", "min_by", "max", "max_by")] == [
        40,
        "guideline",
        55,
        "space_rule",
    ]
    assert limits["temperature_f", None]["max"] == 77
    post(server, "a", {"temperature_c": 20, "rh_pct": 30}, 120)
    assert [(alert["kind"], alert["limit"]) for alert in settled(server)] == [("band", 40)]
    assert server.get("/v1/spaces/gallery/alert-limits")["watched"] is True


def test_an_impossible_limit_is_refused_on_request_and_else_marked(server):
    wanted = {"kind": "band", "quantity": "rh_pct", "max": 650}
    assert "between 0 and 100" in server.post("/v1/alert-rules", wanted, 400, strict="true")["detail"]
    rule = server.post("/v1/alert-rules", wanted)
    assert rule["impossible_limit"] is True
    assert server.patch(f"/v1/alert-rules/{rule['id']}?strict=true", {"max": 65})["impossible_limit"] is False


@pytest.mark.parametrize("role", ["air", "cold_spot"])
def test_off_for_one_sensor_holds_in_its_room_and_leaves_the_others_watched(server, role):
    wet = DEWY if role == "air" else {"temperature_c": 6}
    for name in ("old", "new"):
        room(server, name, {f"{name}-1": {"role": role}, f"{name}-2": {"role": role}, f"{name}-air": {}})
        rule = {"kind": "condensation", "sensor": f"{name}-1", "enabled": False}
        server.post("/v1/alert-rules", rule if name == "old" else {**rule, "also_for_space": True})
        post(server, f"{name}-air", AIR, 50)
        post(server, f"{name}-1", wet, 50)
    assert [alert["space"] for alert in settled(server)] == ["old"]
    in_force = limits_in(server, "new", "condensation")
    assert {sensor: one["enabled"] for (_, sensor), one in in_force.items()} == {None: True, "new-1": False}
    post(server, "new-2", wet, 50)
    assert [alert["sensor"] for alert in settled(server) if alert["space"] == "new"] == ["new-2"]


def test_an_alert_follows_its_sensor_into_a_room(server):
    first = leak(server)
    space(server, "crypt", "drain")
    server.post_readings([{"sensor": "drain", "time": now() + 1, "leak": True}])
    (moved,) = wait_for(lambda: alerts(server, space="crypt"))
    assert (moved["id"], moved["state"]) == (first["id"], "open")
    server.delete("/v1/sensors/drain")
    (closed,) = wait_for(lambda: alerts(server, state="resolved"))
    assert closed["closure"] == "sensor_changed" and "may still be there" in closed["outcome"]


def test_a_value_that_stops_is_named_and_can_be_switched_off(server):
    post(server, "a", AIR, 3000, 2000)
    post(server, "a", {"temperature_c": 20}, 1990)
    (alert,) = settled(server)
    assert (alert["kind"], alert["title"], alert["quantity"]) == ("silent", "Humidity missing: a", "silent_hours")
    assert "has sent no humidity since" in alert["summary"]
    rule = {"kind": "silent", "sensor": "a", "quantity": "rh_pct", "enabled": False}
    assert "quantity" in server.post("/v1/alert-rules", {**rule, "quantity": "lux"}, 400)["detail"]
    assert server.post("/v1/alert-rules", rule)["quantity"] == "rh_pct"
    assert wait_for(lambda: alerts(server, state="resolved"))[0]["resolution"] == "no_longer_watched"


def test_a_value_that_only_a_file_had_is_not_missed(server):
    rows = "".join(f"{iso(now() - ago)},20,50\n" for ago in range(20 * HOUR, 15 * HOUR, -600))
    server.request("POST", "/v1/imports", f"time,temperature_c,rh_pct\n{rows}".encode(), sensor="a", tz="UTC")
    assert len(server.readings("a")) == 30
    post(server, "a", {"temperature_c": 20}, 800)
    assert settled(server) == []


def test_a_wall_alert_outlasts_the_outdoor_sensor(server):
    room(server, "hall", {"in": {}, "out": {"role": "outdoor"}}, temperature_factor=0.5)
    post(server, "out", {"temperature_c": 0, "rh_pct": 90}, 600, 360)
    post(server, "in", {"temperature_c": 20, "rh_pct": 60}, 600, 360)
    wait_for(lambda: alerts(server, kind="condensation"))
    post(server, "in", {"temperature_c": 20, "rh_pct": 60}, 350)
    assert [alert["state"] for alert in settled(server) if alert["kind"] == "condensation"] == ["open"]


def test_a_second_cold_spot_alerts_and_shares_its_alert(server):
    room(server, "vault", {"air": {}, "first": {"role": "cold_spot"}, "second": {"role": "cold_spot"}})
    post(server, "air", AIR, 120)
    post(server, "first", {"temperature_c": 18}, 120, 50)
    post(server, "second", {"temperature_c": 6}, 120)
    (alert,) = settled(server)
    assert (alert["kind"], alert["space"], alert["sensor"]) == ("condensation", "vault", "second")
    post(server, "first", {"temperature_c": 6}, 40)
    assert settled(server) == [{**alert, "latest": ANY}]


@pytest.mark.parametrize("placement", [{"quantities": ["rh_pct"]}, {"quantities": ["temperature_c", "rh_pct"]}])
def test_a_second_sensor_is_held_to_the_guideline_in_what_it_names(server, placement):
    room(server, "gallery", {"first": {"primary": True}, "second": placement})
    server.post("/v1/spaces/gallery/guidelines", {"guideline": "bizot", "from": now() - DAY})
    post(server, "first", AIR, 120)
    post(server, "second", {"temperature_c": 30, "rh_pct": 25}, 120)
    found = sorted((alert["quantity"], alert["kind"], alert["sensor"]) for alert in settled(server))
    assert found == [(quantity, "band", "second") for quantity in sorted(placement["quantities"])]


@pytest.mark.parametrize("excluded", ["spaces/store", "sensors/a"])
def test_an_exclusion_is_for_the_climate_only(server, excluded):
    room(server, "store", {"a": {}})
    server.post(f"/v1/{excluded}/exclusions", {"from": now() - DAY, "text": "Building work"})
    post(server, "a", {**DEWY, "leak": True, "battery_pct": 5}, 120)
    assert sorted(alert["kind"] for alert in settled(server)) == ["battery", "leak"]


def test_corrosion_goes_by_the_materials(server):
    space(server, "site", materials=["iron", "bronze"])
    room(server, "case", {"a": {}}, parent="site")
    room(server, "lapidarium", {"b": {}}, parent="site", materials=["stone"])
    post(server, "a", {"temperature_c": 20, "rh_pct": 62}, 900)
    post(server, "b", {"temperature_c": 12, "rh_pct": 84}, 900)
    assert [(alert["space"], alert["limit"]) for alert in settled(server) if alert["kind"] == "corrosion"] == [
        ("case", 30)
    ]


def test_a_freezer_is_watched_as_the_manual_says(server):
    thawing = {**AIR, "surface_temperature_c": -5}
    post(server, "freezer", thawing, 120, 80)
    wait_for(lambda: alerts(server, kind="condensation"))
    server.patch("/v1/sensors/freezer", {"probe_on_cold_spot": False})
    server.post("/v1/alert-rules", {"kind": "band", "sensor": "freezer", "quantity": "probe_temperature_c", "max": -15})
    post(server, "freezer", thawing, 70)
    found = sorted((alert["kind"], alert["resolution"]) for alert in settled(server))
    assert found == [("band", None), ("condensation", "no_longer_watched")]


def test_alerts_come_in_pages(server):
    for sensor in "abc":
        leak(server, sensor)
    first = server.get("/v1/alerts", limit=2, kind="leak")
    last = server.get(first["next"])
    assert [alert["sensor"] for alert in first["alerts"] + last["alerts"]] == ["c", "b", "a"] and last["next"] is None


@pytest.mark.parametrize("mail", ["starttls", "tls", "none"], indirect=True)
def test_mail_arrives_and_a_name_stays_text(server, mail):
    name = "Dépôt =?UTF-8?Q?x=0D=0ABcc:_thief@example.org?= " + "é" * 60
    server.post("/v1/sensors", {"id": "drain", "name": name})
    set_mail_server(server, mail.start().settings())
    destination(server, "email", to=["nobody@example.org", "keeper@example.org"])
    alert = leak(server)
    (message,) = wait_for(lambda: mail.mails)
    assert (message["Subject"], message["Bcc"], message.defects) == (f"Water leak: {name}", None, [])
    assert message.recipients == ["keeper@example.org"]
    assert "What to do: Go there now" in message.get_content()
    assert f"{server.url}/#/alerts/{alert['id']}" in message.get_content()
    (refused,) = deliveries(server, state="retrying")
    assert refused["to"] == "nobody@example.org" and "550" in refused["error"]


def test_the_test_button_says_what_is_wrong(server, mail):
    to = destination(server, "email", to=["keeper@example.org"])
    assert "No mail server" in try_out(server, to)["error"]
    mail.start()
    for changed, cause in [
        ({"password": "wrong"}, "password"),
        ({"ca_certificate": None}, "certificate"),
        ({"security": "tls"}, "starttls"),
    ]:
        set_mail_server(server, mail.settings(**changed))
        assert cause in try_out(server, to)["error"]
    set_mail_server(server, mail.settings(security="none"), 400)
    set_mail_server(server, mail.settings())
    assert try_out(server, to) == {"delivered": True, "error": None}
    assert [message["Subject"] for message in mail.mails] == ["Test from Dewline"]
    assert PASSWORD not in json.dumps(server.get("/v1/mail-server")) + server.log
    server.delete("/v1/mail-server")
    server.get("/v1/mail-server", 404)


def test_messages_survive_a_kill_and_an_outage_and_nothing_is_raised_twice(server, mail, web):
    set_mail_server(server, mail.settings())
    by_mail = destination(server, "email", to=["keeper@example.org"])
    destination(server, "webhook", url=web.url + "/hook")
    web.answering.clear()
    alert = leak(server)
    wait_for(lambda: web.requests and deliveries(server, state="retrying"))
    assert "could not be reached" in server.get(f"/v1/destinations/{by_mail['id']}")["last_error"]
    server.kill()

    web.answering.set()
    server.start()
    mail.start()
    wait_for(lambda: len(deliveries(server, state="sent")) == 2)
    server.post_readings([{"sensor": "drain", "time": now() + 1, "leak": True}])
    assert len(mail.mails) == 1
    assert len(web.requests) == 2 and len({request.headers["webhook-id"] for request in web.requests}) == 1
    assert settled(server) == [{**alert, "latest": ANY}]
    assert len(deliveries(server, alert=alert["id"])) == 2


def test_a_kill_right_after_a_reading_loses_no_alert(server):
    for number in range(3):
        post(server, f"drain-{number}", {"leak": True})
        server.kill()
        server.start()
    wait_for(lambda: len(alerts(server)) == 3)
    assert len(settled(server)) == 3


def test_a_failed_request_is_shown_retried_and_not_redirected(server, web):
    web.status = 302
    to = destination(server, "slack", url=web.url + "/hook/s3cret", headers={"Authorization": "s3cret"})
    leak(server)
    (failed,) = wait_for(lambda: deliveries(server, state="retrying", destination=to["id"]))
    assert "302" in failed["error"] and web.at("/elsewhere") == []
    listed = server.get("/v1/destinations")
    assert listed["destinations"][0]["undelivered"] == 1
    assert "s3cret" not in json.dumps([listed, failed]) + server.log

    server.sql(f"UPDATE outbox SET created_at = created_at - {8 * DAY}")
    wait_for(lambda: deliveries(server, state="failed"))
    web.status = 200
    server.post(f"/v1/deliveries/{failed['id']}/retry", status=204)
    wait_for(lambda: deliveries(server, state="sent"))
    assert (
        server.patch(f"/v1/destinations/{to['id']}", {"url": web.url.replace("127.0.0.1", "localhost")})["header_names"]
        == []
    )
    server.delete(f"/v1/destinations/{to['id']}")


def test_each_service_gets_its_shape(server, web):
    name = '<!channel> [a](b) "&{{link}}'
    title = f"Water leak: {name}"
    server.post("/v1/sensors", {"id": "drain", "name": name})
    secret = destination(server, "webhook", url=web.url + "/hook")["secret"]
    destination(server, "slack", url=web.url + "/slack")
    destination(server, "teams", url=web.url + "/teams")
    destination(server, "ntfy", url=web.url + "/ntfy/museum", headers={"Authorization": "Bearer tk"})
    destination(server, "http", url=web.url + "/json", body='{"to": {"n": 1}, "sms": "{{title}}"}')
    destination(server, "http", url=web.url + "/get?sms={{title}}", method="GET")
    destination(server, "heartbeat", url=web.url + "/beat")
    alert = leak(server)
    wait_for(lambda: len(web.requests) == 7)

    (hook,) = web.at("/hook")
    signed = f"{hook.headers['webhook-id']}.{hook.headers['webhook-timestamp']}.".encode() + hook.body
    digest = hmac.digest(base64.b64decode(secret.removeprefix("whsec_")), signed, "sha256")
    assert hook.headers["webhook-signature"] == "v1," + base64.b64encode(digest).decode()
    assert (hook.json["type"], hook.json["data"]) == ("alert.opened", alert)
    assert secret not in json.dumps(server.get("/v1/destinations"))

    (slack,) = web.at("/slack")
    assert b"<!" not in slack.body and "&lt;!channel&gt;" in slack.json["text"]
    assert [block["text"]["type"] for block in slack.json["blocks"]] == ["plain_text", "plain_text", "mrkdwn"]
    (card,) = web.at("/teams")[0].json["attachments"]
    assert card["contentType"] == "application/vnd.microsoft.card.adaptive"
    assert card["content"]["body"][0]["inlines"] == [{"type": "TextRun", "text": title, "weight": "Bolder"}]
    (ntfy,) = web.at("/ntfy/")
    assert (ntfy.json["topic"], ntfy.json["title"], ntfy.json["priority"]) == ("museum", title, 5)
    assert ntfy.headers["Authorization"] == "Bearer tk"
    assert web.at("/json")[0].json == {"to": {"n": 1}, "sms": title}
    assert parse_qs(urlsplit(web.at("/get")[0].path).query) == {"sms": [title]}
    assert web.at("/beat")[0].method == "GET"


def test_messages_are_routed_by_space_and_severity_and_escalated(server, web):
    space(server, "site")
    space(server, "annex")
    server.post("/v1/sensors", {"id": "a"})
    space(server, "store", "a", parent="site")
    for path, routing in {
        "site": {"spaces": ["site"]},
        "annex": {"spaces": ["annex"]},
        "grave": {"min_severity": "critical"},
        "second": {"min_severity": "critical", "escalate_after_s": 1},
    }.items():
        destination(server, "webhook", url=f"{web.url}/{path}", **routing)
    post(server, "a", {"leak": True, "battery_pct": 5})
    wait_for(lambda: len(deliveries(server, state="sent")) == 4)
    assert sorted((request.path, request.json["type"], request.json["data"]["kind"]) for request in web.requests) == [
        ("/grave", "alert.opened", "leak"),
        ("/second", "alert.escalated", "leak"),
        ("/site", "alert.opened", "battery"),
        ("/site", "alert.opened", "leak"),
    ]


def test_a_wrong_destination_is_refused(server):
    for wrong, cause in [
        ({"kind": "pigeon"}, "kind"),
        ({"kind": "email", "to": []}, "to"),
        ({"kind": "email", "to": ["a@example.org\r\nBcc: b@example.org"]}, "to"),
        ({"kind": "slack"}, "url"),
        ({"kind": "slack", "url": "ftp://127.0.0.1:1/"}, "https://"),
        ({"kind": "slack", "url": "http://127.0.0.1:1/", "headers": {"A": "b\r\nC: d"}}, "one line"),
        ({"kind": "ntfy", "url": "http://127.0.0.1:1"}, "topic"),
        ({"kind": "webhook", "url": "http://127.0.0.1:1/", "secret": "short"}, "whsec_"),
        ({"kind": "http", "url": "http://{{title}}/"}, "host"),
        ({"kind": "http", "url": "http://127.0.0.1:1/", "body": "{{titel}}"}, "{{title}}"),
    ]:
        assert cause in server.post("/v1/destinations", {"name": "x", "enabled": False, **wrong}, 400)["detail"]


def open_stream(server, token, query="", status=200):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)
    connection.request("GET", f"/v1/events?{query}", headers={"Authorization": f"Bearer {token}"} if token else {})
    stream = connection.getresponse()
    assert stream.status == status
    stream.connection = connection
    return stream


def next_event(stream):
    for line in stream:
        if line.startswith(b"event: "):
            return line[7:].strip().decode(), json.loads(stream.readline().removeprefix(b"data: "))
    return None


def test_the_stream_tells_of_readings_and_alerts_until_its_token_is_revoked(server):
    server.post("/v1/sensors", {"id": "a"})
    space(server, "store", "a")
    token = server.post("/v1/tokens", {"name": "wall", "scope": "read"})["token"]
    stream = open_stream(server, token, "space=store&units=imperial")
    assert stream.headers["Content-Type"] == "text/event-stream"
    contract.answered.add(("GET", "/v1/events"))
    leak(server, "elsewhere")
    post(server, "a", {"temperature_c": 20, "rh_pct": 50})
    kind, data = next_event(stream)
    assert (kind, data["sensor"], data["space"], data["reading"]["temperature_f"]) == ("reading", "a", "store", 68)

    only_alerts = open_stream(server, server.admin, "type=alert")
    server.post_readings([{"sensor": "a", "time": now() + 1, "leak": True}])
    kind, data = next_event(only_alerts)
    assert (kind, data["event"], data["alert"]) == ("alert", "opened", alerts(server, sensor="a")[0])
    assert {next_event(stream)[0], next_event(stream)[0]} == {"reading", "alert"}
    server.post_readings([{"sensor": "a", "time": moment, "lux": 1} for moment in range(now() - 2000, now() - 1000)])
    assert next_event(stream) == ("reset", {})
    server.delete("/v1/tokens/wall")
    assert next_event(stream) is None


def test_streams_are_bounded_in_number_and_work_with_no_auth(start_server):
    server = start_server("--no-auth")
    streams = [open_stream(server, None) for _ in range(200)]
    open_stream(server, None, status=503)
    post(server, "a", {"lux": 5})
    assert next_event(streams[-1])[1]["reading"]["lux"] == 5


def test_deleting_sensors_while_they_are_examined_is_no_fault(server):
    sensors = [f"drain-{n}" for n in range(150)]
    server.post_readings([{"sensor": one, "time": int(time.time()), "leak": True} for one in [*sensors, "last"]])
    for sensor in sensors:
        server.delete(f"/v1/sensors/{sensor}")
    wait_for(lambda: "last" in [alert["sensor"] for alert in server.get("/v1/alerts")["alerts"]])
    assert "fault" not in server.log
