"""From a network server's webhook to stored readings."""

import time

import pytest
from harness import DAY, HOUR, START, iso, lht65, things_stack, unix, wait_for

EUI = "A84041000181C0DE"
SENSOR = f"/v1/sensors/{EUI}"


def history_record(unix_s, temperature_c, rh_pct):
    """One record of an LHT65's data log, which comes on port 3."""
    values = round(temperature_c * 100).to_bytes(2, "big") + round(rh_pct * 10).to_bytes(2, "big")
    return b"\x7f\xff" + values + b"\x80" + unix_s.to_bytes(4, "big")


def temperatures(server):
    return [reading["temperature_c"] for reading in server.readings(EUI)]


def test_a_sensor_appears_with_its_first_uplink(server):
    server.uplink(things_stack(EUI, START, 0, lht65(20, 50, probe_c=12, battery_v=3.05)))
    [sensor] = server.get("/v1/sensors")["sensors"]
    assert (sensor["id"], sensor["model"], sensor["model_set_by"]) == (EUI, "dragino-lht65", "network")
    assert sensor["latest"] == {
        "time": iso(START),
        "temperature_c": 20,
        "rh_pct": 50,
        "dew_point_c": 9.273,
        "absolute_humidity_g_m3": 8.645,
        "surface_temperature_c": 12,
        "surface_rh_pct": 83.38,
        "dew_point_margin_c": 2.727,
        "battery_v": 3.05,
    }
    assert server.get("/v1/sensors/a8:40:41:00:01:81:c0:de") == sensor


def test_a_repeat_is_dropped_but_a_restarted_counter_is_not(server):
    for offset_s, counter, temperature_c in [(0, 7, 20), (2, 7, 20), (599, 7, 20), (300, 7, 21), (HOUR, 7, 20)]:
        server.uplink(things_stack(EUI, START + offset_s, counter, lht65(temperature_c, 50)))
    assert [unix(reading["time"]) - START for reading in server.readings(EUI)] == [0, 300, HOUR]


@pytest.mark.parametrize("claimed", [0, 315964800, int(time.time()) + 2 * DAY])
def test_a_bad_clock_gives_way_to_the_arrival_time(server, claimed):
    before = int(time.time())
    server.uplink(things_stack(EUI, claimed, 1, lht65(20, 50)))
    [reading] = server.readings(EUI)
    assert before <= unix(reading["time"]) <= time.time()


def test_history_takes_its_own_times_and_bad_ones_are_set_aside(server):
    now = int(time.time())
    server.uplink(things_stack(EUI, now, 1, lht65(20, 50)))
    records = history_record(now - 2 * HOUR, 18, 60) + history_record(1000, 17, 60) + history_record(now - HOUR, 19, 55)
    for counter in (2, 3):
        server.uplink(things_stack(EUI, now, counter, records, port=3))
    assert temperatures(server) == [18, 19, 20]
    assert {record["claimed_time"] for record in server.get(SENSOR + "/health")["set_aside"]} == {iso(1000)}


def test_impossible_values_are_not_stored_and_rh_over_100_is_clamped(server):
    server.uplink(things_stack(EUI, START, 1, lht65(300, 50)))
    server.uplink(things_stack(EUI, START + 900, 2, lht65(5, 103)))
    hot, wet = server.readings(EUI)
    assert "temperature_c" not in hot
    assert (wet["rh_pct"], wet["dew_point_c"]) == (100, 5)


def test_setting_the_model_decodes_what_was_kept_and_touches_nothing_else(server):
    server.post_readings([{"sensor": EUI, "time": START - HOUR, "temperature_c": 5}])
    for n in range(3):
        server.uplink(things_stack(EUI, START + 900 * n, n, lht65(20 + n, 50), model=None))
    assert server.get(SENSOR)["state"] == "needs_model"
    assert [uplink["outcome"] for uplink in server.get(SENSOR + "/uplinks")["uplinks"]] == ["needs_model"] * 3

    assert server.patch(SENSOR, {"model": "dragino-lht65"})["state"] != "needs_model"
    assert temperatures(server) == [5, 20, 21, 22]
    [newest] = server.get(SENSOR + "/uplinks", limit=1)["uplinks"]
    assert (newest["outcome"], newest["hex"], newest["counter"]) == ("stored", lht65(22, 50).hex(), 2)

    server.patch(SENSOR, {"model": "cayenne-lpp"})
    assert temperatures(server) == [5]
    server.patch(SENSOR, {"model": "dragino-lht65"})
    assert temperatures(server) == [5, 20, 21, 22]


def test_earlier_uplinks_are_decoded_once_the_network_names_the_model(server):
    server.uplink(things_stack(EUI, START, 1, lht65(20, 50), model=None))
    server.uplink(things_stack(EUI, START + 900, 2, lht65(21, 50)))
    assert wait_for(lambda: temperatures(server) == [20, 21])


def test_the_decoded_object_serves_without_a_model_and_a_field_map_overrules_it(server):
    decoded = {"temperature": 20.5, "humidity": 45, "wall": {"f": 50}}
    server.uplink(things_stack(EUI, START, 1, b"\x01\x02", model=None, decoded_payload=decoded))
    assert temperatures(server) == [20.5]
    field_map = {"temperature_c": {"pointer": "/wall/f", "unit": "F"}}
    assert server.patch(SENSOR, {"field_map": field_map})["field_map"] == field_map
    assert server.readings(EUI) == [{"time": iso(START), "temperature_c": 10}]
    assert "field_map" in server.patch(SENSOR, {"field_map": {"warmth": {"pointer": "/t"}}}, 400)["detail"]


def test_a_probe_in_a_freezer_is_no_cold_spot(server):
    server.uplink(things_stack(EUI, START, 1, lht65(20, 50, probe_c=-18)))
    assert server.get(SENSOR + "/risk")["condensation"]["level"] == "risk"
    latest = server.patch(SENSOR, {"probe_on_cold_spot": False})["latest"]
    assert latest["probe_temperature_c"] == -18 and "surface_rh_pct" not in latest
    assert server.get(SENSOR + "/risk")["condensation"]["level"] == "good"


def test_any_path_and_query_below_the_url_will_do(server):
    server.post("/v1/uplinks/a/b?x=[1]|2&event=up", things_stack(EUI, START, 1, lht65(20, 50)), 204)
    assert temperatures(server) == [20]


@pytest.mark.parametrize(
    "body, named",
    [
        (b'{"end_device_ids": ', "JSON"),
        (b"[" * 1000 + b"]" * 1000, "deep"),
        (things_stack(EUI, START, 1, b"", frm_payload="*"), "frm_payload"),
        (things_stack("not-an-eui", START, 1, b"\x01"), "dev_eui"),
    ],
)
def test_a_malformed_body_is_refused_with_its_cause(server, body, named):
    assert named in server.uplink(body, 400)["detail"]
    assert server.get("/v1/sensors")["sensors"] == []


def test_the_last_refused_bodies_are_kept_without_secrets(server):
    for n in range(25):
        server.uplink({"n": n, "api_key": "hunter2", "note": server.ingest}, 400)
    refused = server.get("/v1/diagnostics")["refused_bodies"]
    assert len(refused) == 20 and "24" in refused[0]["body"]
    for secret in ("hunter2", server.ingest):
        assert secret not in str(refused) + server.log


def test_the_aws_handshake_is_recorded_and_nothing_more(server):
    handshake = {"arn": "arn:aws:iot:x", "confirmationToken": "AYADeMXL", "messageType": "DestinationConfirmation"}
    server.uplink({**handshake, **things_stack(EUI, START, 1, lht65(20, 50))}, token=None)
    assert [entry["token"] for entry in server.get("/v1/diagnostics")["aws_confirmations"]] == ["AYADeMXL"]
    assert server.get("/v1/sensors")["sensors"] == []


def test_health_counts_loss_but_not_a_rejoin(server):
    start = int(time.time()) - 10 * DAY
    hours = [hour for hour in range(240) if hour not in (50, 100, 101, 102)]
    for hour in hours:
        counter = hour if hour < 200 else hour - 200
        radio = [{"gateway_ids": {"gateway_id": "roof"}, "rssi": -90, "snr": 5}]
        payload = lht65(20 if hour < 100 else 21 + hour % 7, 50 + hour % 3, battery_v=3.1 - hour / 2400)
        server.uplink(things_stack(EUI, start + hour * HOUR, counter, payload, rx_metadata=radio))
    health = server.get(SENSOR + "/health")
    assert (health["state"], health["usual_interval_s"], health["last_seen"]) == ("ok", HOUR, iso(start + 239 * HOUR))
    assert health["packets"] == {"received": 236, "lost": 4, "loss_pct": 1.7, "restarts": 1}
    assert (health["signal"]["mean_rssi_dbm"], health["signal"]["gateway"]) == (-90, "roof")
    assert health["battery"]["change_in_30_days_v"] == pytest.approx(-0.3, abs=0.002)
    assert health["gaps"] == [{"from": iso(start + 99 * HOUR), "to": iso(start + 103 * HOUR)}]
    assert health["stuck"] == [
        {"quantity": "temperature_c", "value": 20, "from": iso(start), "to": iso(start + 99 * HOUR)}
    ]


def test_a_sensor_falls_silent_by_its_own_rhythm_unless_retired(server):
    now = int(time.time())
    for sensor, interval_s in (("quick", 600), ("slow", 6 * HOUR)):
        times = [now - 3 * HOUR - n * interval_s for n in range(6)]
        server.post_readings([{"sensor": sensor, "time": at, "temperature_c": 20} for at in times])
    assert [sensor["state"] for sensor in server.get("/v1/sensors")["sensors"]] == ["silent", "ok"]
    assert server.patch("/v1/sensors/quick", {"retired": True})["state"] == "retired"
    assert len(server.readings("quick")) == 6


def test_a_wrong_model_is_shown_and_loses_nothing(server):
    def uplink(n):
        decoded = {"temperature": 20 + n}
        server.uplink(things_stack(EUI, START + 900 * n, n, lht65(5, 50), model=None, decoded_payload=decoded))

    uplink(0)
    assert server.patch(SENSOR, {"model": "netvox-r711"})["state"] == "needs_model"
    server.patch(SENSOR, {"model": "dragino-lht65"})
    uplink(1)
    assert temperatures(server) == [5, 5]
    server.patch(SENSOR, {"model": None})
    assert temperatures(server) == [20, 21]


def test_a_field_map_leaves_the_frames_that_have_no_decoded_object_to_the_model(server):
    server.uplink(things_stack(EUI, START, 1, lht65(20, 50), decoded_payload={"t": 1}))
    server.patch(SENSOR, {"field_map": {"temperature_c": {"pointer": "/t"}}})
    server.uplink(things_stack(EUI, START + 900, 2, lht65(20, 50), decoded_payload={"t": 2}))
    assert temperatures(server) == [20, 2]


def test_decoded_values_that_follow_their_frame_are_stored_at_once(server):
    for n in range(3):
        for more in ({}, {"decoded_payload": {"temperature": n}}):
            server.uplink(things_stack(EUI, START + 900 * n, n + 1, b"\x01", model=None, **more))
    assert temperatures(server) == [0, 1, 2]
    assert server.log.count("needs a model") == 1


@pytest.mark.parametrize("afterwards", ["joins", "faults"])
def test_a_sensor_that_only_joins_or_reports_faults_is_silent(server, afterwards):
    start = int(time.time()) - 45 * HOUR
    for hour in range(46):
        message = things_stack(EUI, start + hour * HOUR, hour, lht65(20, 50))
        if hour > 5 and afterwards == "faults":
            message = things_stack(EUI, start + hour * HOUR, hour, bytes.fromhex("cbeaffffffff017fff7fff"))
        elif hour > 5:
            message["join_accept"] = {"received_at": message.pop("uplink_message")["received_at"]}
        server.uplink(message)
    sensor = server.get(SENSOR)
    assert (sensor["state"], sensor["last_seen"]) == ("silent", iso(start + 5 * HOUR))


def test_a_burst_of_history_frames_does_not_set_the_rhythm(server):
    last = int(time.time()) - 90 * 60
    for n in range(5):
        server.uplink(things_stack(EUI, last - n * 2 * HOUR, 5 - n, lht65(20, 50)))
    for n in range(20):
        server.uplink(things_stack(EUI, last + 5 * n, 6 + n, history_record(last - (5 + n) * 2 * HOUR, 20, 50), port=3))
    health = server.get(SENSOR + "/health")
    assert (health["state"], health["usual_interval_s"]) == ("ok", 2 * HOUR)


def test_a_decoded_object_of_any_size_is_listed_whole(server):
    small, large = {"z": 1, "a": 2}, {f"k{n}": n for n in range(40_000)}
    for counter, decoded in enumerate((large, small)):
        server.uplink(things_stack(EUI, START + counter, counter, b"\x01", model=None, decoded_payload=decoded))
    listed = [uplink["decoded"] for uplink in server.get(SENSOR + "/uplinks")["uplinks"]]
    assert listed == [small, large] and list(listed[0]) == ["z", "a"]
