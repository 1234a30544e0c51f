"""The server's own warnings reach the alert destinations."""

import resource

import pytest
from harness import wait_for
from alerts.test_alerts import deliveries, destination, set_mail_server


def told(receiver):
    return [(request.json["type"], request.json["data"]["kind"]) for request in receiver.requests]


def test_a_warning_is_told_once_though_the_server_restarts(start_server, web):
    server = start_server(env={"DEWLINE_MAX_SENSORS": "1"})
    assert destination(server, "webhook", url=web.url)["server_warnings"]
    destination(server, "webhook", url=web.url, server_warnings=False)
    server.post("/v1/sensors", {"id": "only"})
    assert "max_sensors" in server.post("/v1/sensors", {"id": "one-more"}, 409)["detail"]
    detail = server.warnings()["sensor_limit"]
    wait_for(lambda: deliveries(server, state="sent"))
    assert web.requests[0].json["data"]["detail"] == detail and detail in web.requests[0].json["text"]

    server.stop()
    server.sql("UPDATE setting SET value = '2999-01-01T00:00:00Z' WHERE name = 'trusted_time'")
    server.start()
    wait_for(lambda: len(deliveries(server, state="sent")) >= 2)
    assert told(web) == [("warning.opened", "sensor_limit"), ("warning.opened", "clock_wrong")]
    assert len(deliveries(server)) == 2


@pytest.mark.once
def test_a_full_disk_is_told_of_without_the_database(server, web, mail):
    set_mail_server(server, mail.start().settings())
    destination(server, "email", to=["care@example.org"], min_severity="critical")
    destination(server, "webhook", url=web.url)
    web.status = 500
    unlimited = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    room_bytes = (server.folder / "dewline.db-wal").stat().st_size
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (room_bytes, unlimited[1]))
    server.post("/v1/sensors", {"id": "crypt"}, 503)
    wait_for(lambda: web.requests and mail.mails)
    web.status = 200
    wait_for(lambda: len(web.requests) == 2)
    assert mail.mails[0]["Subject"].startswith("Readings are not being stored: Dewline on ")
    assert told(web) == [("warning.opened", "writes_failing")] * 2
    assert web.requests[0].headers["webhook-id"] == web.requests[1].headers["webhook-id"]
    assert deliveries(server) == []

    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, unlimited)
    recorded = wait_for(lambda: deliveries(server))
    assert sorted((one["state"], one["attempts"]) for one in recorded) == [("sent", 1), ("sent", 2)]
    assert (len(mail.mails), len(web.requests)) == (1, 2)
