"""The first admin, sessions, limited viewers and the audit trail."""

import http.client
import json
import re
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import contract
import pytest
from climate import END, MIDDLE, place, space, steady
from harness import START, dewline, wait_for
from users import OURS, PASSWORD, credential_in, new_user, path_of, try_login


def setup_secret(server):
    return re.search(re.escape(server.url) + r"/#/setup\?secret=(\w+)", server.stdout)[1]


def set_up(server, secret, password=PASSWORD):
    body = {"secret": secret, "name": "Ada", "password": password}
    return server.request("POST", "/v1/setup", body, token=None, headers=OURS)


@pytest.mark.once
def test_the_newest_link_creates_the_admin_once_and_no_secret_is_kept(server):
    first = setup_secret(server)
    server.stop()
    second = setup_secret(server.start())
    assert server.get("/v1/session", token=None)["needs_setup"]
    assert [set_up(server, secret).status for secret in (first, "")] == [403, 403]
    assert "10 characters" in set_up(server, second, "ö" * 9).json["detail"]
    answer = set_up(server, second)
    assert re.fullmatch(r"\w+=\w+; Path=/; Max-Age=2592000; HttpOnly; SameSite=Strict", answer.headers["Set-Cookie"])
    ada = credential_in(answer)
    assert server.get("/v1/session", **ada) == answer.json
    assert (answer.json["role"], answer.json["name"], answer.json["needs_setup"]) == ("admin", "Ada", False)
    assert set_up(server, second).status == 403
    server.stop()
    assert server.start().stdout == ""
    server.get("/v1/users", **ada)
    kept = b"".join(file.read_bytes() for file in server.folder.iterdir())
    assert b"$argon2id$" in kept
    for secret in (second, PASSWORD, ada["headers"]["Cookie"].split("=")[-1]):
        assert secret.encode() not in kept


def test_the_session_describes_tokens_strangers_and_no_auth(start_server):
    server = start_server("--time-zone", "Europe/Oslo", "--public-url", "https://damp.example/dewline")
    site = {"time_zone": "Europe/Oslo", "public_url": "https://damp.example/dewline", "demo": False}
    assert server.get("/v1/session").items() >= {"role": "admin", "name": "first-admin", "via": "token", **site}.items()
    assert server.get("/v1/session", token=server.ingest)["role"] == "ingest"
    assert server.get("/v1/session", token="dwl_wrong")["role"] is None
    new_user(server, "viewer")
    assert (
        try_login(server, "viewer", headers={"Origin": "https://damp.example"}).headers["Set-Cookie"].endswith("Secure")
    )
    unguarded = start_server("--no-auth").get("/v1/session")
    assert (unguarded["role"], unguarded["via"], unguarded["needs_setup"]) == ("admin", "no_auth", False)


def test_a_cookie_changes_nothing_without_our_header_or_from_another_origin(server):
    headers = new_user(server, "editor")["headers"]
    forged = [{"Cookie": headers["Cookie"]}, {**headers, "Origin": "http://127.0.0.1:1"}, {**headers, "Origin": "null"}]
    for sent in forged:
        server.post("/v1/spaces", {"id": "crypt"}, 403, token=None, headers=sent)
        server.delete("/v1/session", 403, token=None, headers=sent)
    server.post("/v1/session", {"name": "editor", "password": PASSWORD}, 403, token=None)
    server.post("/v1/spaces", {"id": "crypt"}, token=None, headers={**headers, "Origin": server.url})


def test_logging_out_ends_one_session_and_a_new_password_all(server):
    desk = new_user(server, "viewer", "Ada")
    phone, tablet = (credential_in(try_login(server, " ADA")) for _ in range(2))
    server.delete("/v1/session", **tablet)
    server.get("/v1/sensors", 401, **tablet)
    server.get("/v1/sensors", **phone)
    change = {"current_password": "a wrong guess", "password": "another long one"}
    server.expect(403, "PUT", "/v1/session/password", change, **desk)
    renewed = credential_in(
        server.request("PUT", "/v1/session/password", {**change, "current_password": PASSWORD}, **desk)
    )
    assert [server.request("GET", "/v1/sensors", **one).status for one in (desk, phone, renewed)] == [401, 401, 200]
    assert try_login(server, "Ada").json == try_login(server, "nobody").json
    server.patch(path_of(server, "Ada"), {"password": PASSWORD})
    server.get("/v1/sensors", 401, **renewed)


def test_wrong_passwords_are_limited_for_each_address_and_each_name(start_server):
    server = start_server(env={"DEWLINE_TRUSTED_PROXIES": "127.0.0.1"})
    new_user(server, "admin", "Ada")

    def status(address, password="a wrong guess"):
        return try_login(server, "Ada", password, {"X-Forwarded-For": address}).status

    def peak_kib():
        return int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{server.process.pid}/status").read_text())[1])

    before_kib = peak_kib()
    with ThreadPoolExecutor(15) as pool:
        assert sorted(pool.map(status, [f"2001:db8::{n}" for n in range(15)])) == [401] * 10 + [429] * 5
    assert peak_kib() - before_kib < 38 * 1024  # less than two more hashes would take
    assert (status("2001:db8::ffff", PASSWORD), status("192.0.2.1", PASSWORD)) == (429, 200)
    assert {status(f"192.0.2.{n}") for n in range(40)} == {401}
    assert status("192.0.2.99", PASSWORD) == 429
    server.post_readings([])
    assert status("2001:db8::1", dewline("user", "password", "ada", "--db", server.db).stdout.strip()) == 200


def test_a_change_to_a_user_holds_at_once_and_one_admin_stays(server):
    new_user(server, "admin")
    editor = new_user(server, "editor")
    server.patch(path_of(server, "admin"), {"role": "editor"}, 409)
    server.delete(path_of(server, "admin"), 409)
    server.post("/v1/users", {"name": "Admin", "role": "viewer", "password": PASSWORD}, 409)
    for wrong in ({"spaces": []}, {"expires_at": END}, {"role": "owner"}, {"role": "viewer", "spaces": ["nowhere"]}):
        server.patch(path_of(server, "editor"), wrong, 400)
    server.patch(path_of(server, "editor"), {"role": "viewer"})
    server.post("/v1/spaces", {"id": "crypt"}, 403, **editor)
    server.patch(path_of(server, "editor"), {"expires_at": int(time.time())})
    server.get("/v1/spaces", 401, **editor)
    assert "expired" in try_login(server, "editor").json["detail"]
    server.patch(path_of(server, "editor"), {"expires_at": None})
    server.get("/v1/spaces", **editor)
    server.delete(path_of(server, "editor"))
    server.get("/v1/spaces", 401, **editor)


def test_the_command_makes_and_lists_users(server):
    space(server, "gallery")
    options = ("--space", "gallery", "--expires", "2999-01-01", "--db", server.db)
    password = dewline("user", "create", "Lender", "--role", "viewer", *options).stdout.strip()
    assert try_login(server, "lender", password).json["spaces"] == ["gallery"]
    assert re.search(r"viewer +2999-01-01\S+ +Lender +gallery", dewline("user", "list", "--db", server.db).stdout)
    assert "Only a viewer" in dewline("user", "create", "Boss", "--role", "admin", *options, status=1).stderr
    assert "user list" in dewline("user", "password", "Boss", "--db", server.db, status=1).stderr


def leak(server, sensor):
    server.post_readings([{"sensor": sensor, "time": int(time.time()), "leak": True}])
    return wait_for(lambda: server.get("/v1/alerts", sensor=sensor, kind="leak")["alerts"])[0]


@pytest.fixture
def lender(server):
    """All that the lender must not see is named "hidden", or reads 77.77 %RH."""
    steady(server, "rover", START, MIDDLE, rh_pct=77.77)
    steady(server, "rover", MIDDLE, END)
    for sensor in ("hidden-logger", "hidden-spare"):
        steady(server, sensor, rh_pct=77.77)
    server.post("/v1/sensors", {"id": "drain"})
    space(server, "hidden-site")
    space(server, "hidden-vault", "hidden-logger", "rover", parent="hidden-site")
    space(server, "gallery", parent="hidden-site")
    space(server, "case", "drain", parent="gallery")
    place(server, "gallery", "rover", MIDDLE)
    for path in ("/v1/spaces/hidden-site", "/v1/spaces/hidden-vault", "/v1/sensors/rover"):
        server.post(f"{path}/notes", {"from": START, "text": "hidden note"})
    server.post("/v1/guidelines", {"name": "hidden-terms", "max_rh_pct": 60})
    return new_user(server, "viewer", "lender", spaces=["gallery"])


def test_a_limited_viewer_sees_no_other_space_by_any_route(server, lender):
    alerts = [leak(server, sensor)["id"] for sensor in ("drain", "hidden-logger", "hidden-spare")]
    ids = ["gallery", "case", "hidden-site", "hidden-vault", "HIDDEN-VAULT", "rover", "hidden-logger", *alerts]
    named = [{"space": "gallery"}, {"space": "hidden-vault"}, {"space": ["case", "hidden-site"]}, {"sensor": "rover"}]
    named += [{"outdoor": "hidden-logger"}, {"guideline": "bizot,hidden-terms"}]
    answered = set()
    for (method, pattern), operation in contract.operations().items():
        if method != "GET" or operation["x-access"] == "open":
            continue
        for name in ids if "{" in pattern else [""]:
            for query in [{}, *named]:
                if pattern == "/v1/events" and query in ({}, named[0]):
                    continue
                answer = server.request("GET", re.sub(r"\{\w+\}", str(name), pattern), **lender, **query)
                if answer.status == 200:
                    answered.add((pattern, name))
                    assert "hidden" not in f"{name} {query}".lower() and "sensor" not in query, (pattern, name, query)
                    assert not re.search(rb"(?i)hidden|77\.77", answer.body), (pattern, name, query)
    for pattern in ("/v1/spaces/{id}", "/v1/spaces/{id}/readings", "/v1/spaces/{id}/risk"):
        assert {name for its, name in answered if its == pattern} == {"gallery", "case"}
    assert not [pattern for pattern, _ in answered if pattern.startswith("/v1/sensors/")]
    assert ("/v1/export", "") in answered and ("/v1/alerts/{id}", alerts[0]) in answered
    assert {one["id"] for one in server.get("/v1/overview", **lender)["spaces"]} == {"gallery", "case"}
    assert alerts[0] in [alert["id"] for alert in server.get("/v1/alerts", **lender)["alerts"]]
    assert len(server.get("/v1/spaces/gallery/readings", **lender)["readings"]) == 5 * 24
    for format in ("xlsx", "sqlite"):
        assert b"hidden" not in server.get("/v1/export", space="gallery", format=format, **lender)
    unknown, other = (server.get(f"/v1/spaces/{name}", 404, **lender)["detail"] for name in ("x", "hidden-vault"))
    assert unknown.replace("x", "hidden-vault") == other


def test_a_limited_viewer_whose_spaces_are_deleted_sees_none(server, lender):
    server.delete("/v1/spaces/case")
    server.delete("/v1/spaces/gallery")
    space(server, "gallery")
    assert server.get("/v1/spaces", **lender) == {"spaces": []}


def test_a_limited_viewers_stream_has_only_its_alerts_and_ends_with_its_access(server, lender):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)
    connection.request("GET", "/v1/events", headers=lender["headers"])
    stream = connection.getresponse()
    leak(server, "hidden-logger")
    leak(server, "drain")
    seen = b""
    while b'"kind":"leak"' not in seen:
        seen += stream.readline()
    server.patch(path_of(server, "lender"), {"spaces": ["case"]})
    seen += stream.read()
    assert b'"space":"case"' in seen and b"hidden" not in seen and b"event: reading" not in seen


def test_the_audit_trail_has_the_imports_of_the_command_line(server, tmp_path):
    file = tmp_path / "log.csv"
    file.write_text("time,temperature_c,rh_pct\n2025-01-01T10:00:00Z,20,50\n")
    for options in (["--dry-run"], [], []):  # only the second stores anything
        dewline("import", file, "--sensor", "crypt", *options, "--db", server.db)
    dewline("imports", "undo", "1", "--db", server.db)
    entries = server.get("/v1/audit")["entries"]
    assert [(entry["action"], entry["target"]) for entry in entries] == [("imports undo", "1"), ("import", "1")]


def test_the_audit_trail_has_each_change_and_no_secret(server):
    editor = new_user(server, "editor", "Ed")
    server.post("/v1/spaces", {"name": "Crypt"}, **editor)
    server.post("/v1/spaces", {"name": "Crypt", "kind": "cave"}, 400, **editor)
    server.delete("/v1/spaces/crypt", 403, **editor)
    server.delete("/v1/spaces/crypt")
    server.post("/v1/destinations", {"name": "Chat", "kind": "webhook", "url": "https://chat.example/s3cret"})
    server.post("/v1/readings", [], 200)
    token = dewline("token", "create", "Wall", "--scope", "read", "--db", server.db).stdout.strip()
    dewline("token", "revoke", "Wall", "--db", server.db)
    password = dewline("user", "password", "Ed", "--db", server.db).stdout.strip()
    server.delete(path_of(server, "Ed"))
    page = server.get("/v1/audit", limit=5)
    entries = (page["entries"] + server.get(page["next"])["entries"])[::-1]
    assert [(entry["via"], entry["action"], entry["target"]) for entry in entries] == [
        ("token", "POST", "/v1/users"),
        ("password", "POST", "/v1/spaces"),
        ("token", "DELETE", "/v1/spaces/crypt"),
        ("token", "POST", "/v1/destinations"),
        ("command", "token create", "Wall"),
        ("command", "token revoke", "Wall"),
        ("command", "user password", "Ed"),
        ("token", "DELETE", "/v1/users/1"),
    ]
    assert [(entry["actor"], entry["detail"]) for entry in entries[:2]] == [
        ("first-admin", 'id: 1, name: "Ed", role: "editor", password'),
        ("Ed", 'name: "Crypt"'),
    ]
    assert not any(secret in json.dumps(entries) for secret in (PASSWORD, "s3cret", token, password))
