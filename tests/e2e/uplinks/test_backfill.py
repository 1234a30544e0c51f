"""Backfill, against a stand-in for the Storage Integration."""

import time

import pytest
from brokers import EUI, KEY, Storage, StorageHandler, make_certificate, numbered, numbers_stored, status_of
from harness import START, iso, unix, wait_for


@pytest.fixture
def storage():
    started = Storage()
    yield started
    started.stop()


def add(server, storage, **more):
    settings = {"kind": "things_stack", "host": "127.0.0.1", "application": "museum@ttn", "api_key": KEY}
    return server.post("/v1/connections", {**settings, "mqtt": False, "api_url": storage.url + "/", **more})


def ask(server, connection, body=None):
    assert server.post(f"/v1/connections/{connection['id']}/backfill", body, 202)["status"]["backfill"]["pending"]


def once(server, connection, condition):
    return wait_for(lambda: condition(status := status_of(server, connection)["backfill"]) and status)


def finished(server, connection):
    return once(server, connection, lambda status: not status["pending"])


def failed(server, connection):
    return once(server, connection, lambda status: status["last_error"])


def test_an_empty_answer_is_complete_and_downtime_is_mended_at_start(server, storage):
    connection = add(server, storage)
    status = finished(server, connection)
    assert (status["last_error"], status["recovered_uplinks"], len(storage.queries)) == (None, 0, 1)
    assert "after" not in storage.queries[0]
    server.kill()
    # The first two were received before that answer, but stored after it.
    until = unix(status["complete_until"])
    storage.uplinks = [numbered(n, until - 120) for n in range(3)]
    server.start()
    wait_for(lambda: numbers_stored(server) == [0, 1, 2])
    assert storage.queries[1]["after"] == iso(until - 900)


@pytest.mark.parametrize("gives_tokens, max_limit", [(True, 1000), (False, 1000), (True, 100)])
def test_every_page_is_fetched(server, storage, gives_tokens, max_limit):
    storage.gives_tokens, storage.max_limit = gives_tokens, max_limit
    # Threes share an instant, so some lie across the end of a page.
    storage.uplinks = [{**numbered(n), "received_at": iso(START + n // 3 * 180)[:-1] + ".5Z"} for n in range(2100)]
    assert finished(server, add(server, storage))["recovered_uplinks"] == 2100
    assert numbers_stored(server) == list(range(2100))
    assert sum("continuation_token" in query for query in storage.queries) == 2 * (gives_tokens and max_limit == 1000)


BROKEN_ANSWERS = {
    "chunks end early": ("cut off", lambda to, body, head: to.stream(body[: len(body) // 2], head, whole=False)),
    "half a line": ("cut off", lambda to, body, head: to.stream(body[:-30], head, chunked=False)),
    "error line": ("timeout", lambda to, body, head: to.stream(body + b'{"error":{"message":"timeout"}}\n', head)),
    "web page": ("not from a Storage Integration", lambda to, *_: to.stream(b"<html>\nLog in\n</html>")),
    "redirect": ("has moved", lambda to, *_: to.refuse(302, {"Location": to.server.url + to.path})),
    "failure": ("HTTP 500", lambda to, *_: to.refuse(500)),
}


@pytest.mark.parametrize("case", BROKEN_ANSWERS)
def test_it_moves_on_only_after_a_whole_answer(server, storage, case):
    words, misbehave = BROKEN_ANSWERS[case]
    storage.uplinks = [numbered(n) for n in range(1300)]
    storage.answer = lambda *given: (StorageHandler.stream if len(storage.queries) == 1 else misbehave)(*given)
    connection = add(server, storage)
    status = failed(server, connection)
    assert words in status["last_error"] and status["pending"]
    assert status["complete_until"] == storage.uplinks[999]["received_at"]
    storage.answer = StorageHandler.stream
    ask(server, connection)
    status = finished(server, connection)
    assert (status["last_error"], status["recovered_uplinks"]) == (None, 1300)
    assert numbers_stored(server) == list(range(1300))
    assert "KEYSECRET" not in server.log


def test_a_cut_between_lines_that_http_cannot_show_loses_nothing(server, storage):
    storage.uplinks = [numbered(n) for n in range(1100)]
    storage.answer = lambda to, body, head: to.stream(b"".join(body.splitlines(True)[:600]), head, chunked=False)
    assert finished(server, add(server, storage))["recovered_uplinks"] == 1100


@pytest.mark.parametrize("headers", [{"Retry-After": "2"}, {"X-Rate-Limit-Retry": "1"}])
def test_a_429_is_waited_out_even_when_asked_again(server, storage, headers):
    times = []

    def limit_once(to, *page):
        times.append(time.monotonic())
        to.refuse(429, headers) if len(times) == 1 else to.stream(*page)

    storage.uplinks, storage.answer = [numbered(0)], limit_once
    connection = add(server, storage)
    wait_for(lambda: "limits the rate" in server.log)
    ask(server, connection)
    assert finished(server, connection)["last_error"] is None
    assert times[1] - times[0] >= 2 and storage.queries[0] == storage.queries[1]
    assert numbers_stored(server) == [0]


def test_a_long_wait_does_not_hold_up_a_stop(server, storage):
    storage.answer = lambda to, *_: to.refuse(429, {"Retry-After": "3600"})
    failed(server, add(server, storage))
    server.stop()
    assert len(storage.queries) == 1


def test_it_goes_back_on_demand_and_keeps_a_bad_uplink_for_the_admin(server, storage):
    storage.uplinks = [numbered(n) for n in range(100)]
    connection = add(server, storage)
    finished(server, connection)
    server.delete(f"/v1/sensors/{EUI}")
    ask(server, connection)
    finished(server, connection)
    assert numbers_stored(server) == []
    storage.uplinks[50]["uplink_message"]["frm_payload"] = "not base64!"
    ask(server, connection, {"from": iso(START + 60 * 40)})
    finished(server, connection)
    assert numbers_stored(server) == [n for n in range(26, 100) if n != 50]
    assert "frm_payload" in server.get("/v1/diagnostics")["refused_bodies"][0]["detail"]


def test_refusals_say_what_to_change_and_another_application_starts_afresh(server, storage):
    connection = add(server, storage, api_key="NNSXS.WRONGSECRET")
    path = f"/v1/connections/{connection['id']}"
    assert "refused the API key" in failed(server, connection)["last_error"]
    server.patch(path, {"api_key": KEY})
    assert finished(server, connection)["complete_until"]
    server.patch(path, {"application": "archive"})
    status = failed(server, connection)
    assert "Switch it on" in status["last_error"] and status["complete_until"] is None
    assert "SECRET" not in server.log


def test_https_is_verified_and_loopback_needs_no_proxy(start_server, storage, tmp_path):
    server = start_server(env={"https_proxy": storage.url, "no_proxy": "", "NO_PROXY": ""})
    certificate = make_certificate(tmp_path, "storage")
    secure = Storage(certificate)
    secure.uplinks = [numbered(0)]
    connection = add(server, secure)
    assert "unknown authority" in failed(server, connection)["last_error"]
    server.patch(f"/v1/connections/{connection['id']}", {"ca_certificate": certificate[0].read_text()})
    assert finished(server, connection)["recovered_uplinks"] == 1
    secure.stop()
