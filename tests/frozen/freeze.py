"""Freezes a small museum's database, with every table in use, and the answers that the program gave from it.

`./dev freeze` runs this, and tests/e2e/database/test_frozen.py opens what it makes.
"""

import hashlib
import json
import lzma
import socket
import sqlite3
import tempfile
import time
from contextlib import closing
from pathlib import Path
from typing import Any

from harness import DAY, HOUR, ROOT, START, Server, iso, lht65, things_stack, wait_for
from receivers import WebReceiver
from risk.test_reports import png
from users import PASSWORD, new_user, try_login

CRYPT = "A84041000181C0DE"
UNKNOWN = "0200000000000002"  # its model is not set, so its uplinks wait to be decoded
MAPPED = "0200000000000003"
PERIOD = f"from={iso(START)}&to={iso(START + 70 * DAY)}"

# What to ask, and the keys to leave out of each answer, because they change with time, ports or wording.
QUESTIONS = {
    f"/v1/sensors/{CRYPT}/readings?limit=6": "",
    f"/v1/sensors/{CRYPT}/readings?{PERIOD}&every=1mo": "",
    f"/v1/sensors/{CRYPT}/risk?{PERIOD}": "summary advice",
    f"/v1/sensors/{CRYPT}/uplinks?{PERIOD}&limit=3": "",
    f"/v1/sensors/{CRYPT}/calibrations": "",
    f"/v1/sensors/{CRYPT}/exclusions": "",
    f"/v1/sensors/{MAPPED}": "state",
    f"/v1/sensors/{MAPPED}/readings": "",
    "/v1/sensors/everything/readings": "",
    f"/v1/sensors/logger/readings?{PERIOD}&every=1mo&fields=temperature_c,rh_pct": "",
    "/v1/spaces/crypt": "latest",
    f"/v1/spaces/crypt/risk?{PERIOD}": "summary advice",
    "/v1/spaces/crypt/placements": "",
    "/v1/spaces/crypt/guidelines": "",
    "/v1/spaces/crypt/notes": "",
    "/v1/objects": "",
    "/v1/objects/cope/locations": "",
    "/v1/loans": "",
    "/v1/guidelines/lender": "",
    "/v1/calibration-rounds": "remark title",
    "/v1/imports": "",
    "/v1/alerts/1": "title summary advice outcome",
    "/v1/alerts/2": "title summary advice outcome latest state history resolved_at resolution closure ended_at",
    "/v1/alert-rules": "defaults",
    "/v1/destinations": "host undelivered last_error last_sent_at",
    "/v1/mail-server": "port",
    "/v1/report-schedules": "next last_queued_at last_error undelivered delivery_error",
    "/v1/connections": "",
    "/v1/downlinks": "detail checked_at",
    "/v1/tokens": "",
    "/v1/users": "",
    "/v1/audit?before=4": "",
    "/v1/diagnostics": "detail",
}


def add_history(server: Server) -> None:
    radio = [{"gateway_ids": {"gateway_id": "tower"}, "rssi": -97, "snr": 6.5}]
    for step in range(70 * 12):
        payload = lht65(12 + step % 12 / 4, 75 + step % 21, 9 + step % 5)
        server.uplink(things_stack(CRYPT, START + step * 2 * HOUR, step, payload, rx_metadata=radio))
    server.post("/v1/sensors", {"id": MAPPED, "field_map": {"temperature_c": {"pointer": "/t", "unit": "F"}}})
    for step in range(3):
        server.uplink(things_stack(UNKNOWN, START + step * HOUR, step, lht65(20 + step, 50), model=None))
        server.uplink(things_stack(MAPPED, START + step * HOUR, step, b"?", model=None, decoded_payload={"t": 68}))
    rows = "".join(f"{iso(START + hour * HOUR)},{18 + hour % 5},{45 + hour % 11}\n" for hour in range(0, 40 * 24, 2))
    server.post("/v1/imports", f"time,temperature_c,rh_pct\n{rows}".encode(), sensor="logger", file="Dépôt.csv")
    for night in range(3):  # each overlaps the next
        rows = "".join(f"{iso(START + night * DAY + hour * HOUR)},{15 + night}\n" for hour in range(30))
        server.post("/v1/imports", f"time,temperature_c\n{rows}".encode(), sensor="plant")
    wait_for(lambda: not server.sql("SELECT 1 FROM import_part WHERE is_loose = 1"))
    for hours in (2, 1):  # the second comes late
        server.post_readings([{"sensor": "plant", "time": START + hours * HOUR, "rh_pct": 50}])
    fahrenheit = f"time,temp,rh_pct\n{iso(START)},68,50\n".encode()
    server.post("/v1/imports", fahrenheit, sensor="loan", temperature_unit="f", remember="true")
    post_every_quantity(server, START)


def post_every_quantity(server: Server, unix_s: int) -> None:
    air = {"temperature_c": -5.25, "rh_pct": 61.5, "surface_temperature_c": 1.75, "co2_ppm": 620, "wind_km_h": 12.5}
    more = {"lux": 48.25, "uv_uw_lm": 75, "leak": False, "battery_v": 3.051, "battery_pct": 90}
    server.post_readings([{"sensor": "everything", "time": unix_s, **air, **more}])


def add_spaces(server: Server) -> None:
    server.post("/v1/spaces", {"id": "abbey", "name": "Abbaye <St-Ouen>", "kind": "site"})
    server.post("/v1/spaces", {"id": "crypt", "name": "Crypt", "parent": "abbey", "materials": ["paper"]})
    server.patch("/v1/spaces/abbey", {"use": "storage"})
    server.post("/v1/spaces/crypt/placements", {"sensor": CRYPT, "from": iso(START)})
    server.post("/v1/spaces", {"id": "vestry", "parent": "abbey"})
    server.post("/v1/spaces/abbey/placements", {"sensor": "logger", "from": iso(START)})
    server.post("/v1/spaces/vestry/placements", {"sensor": "logger", "from": iso(START + DAY)})  # a move
    server.post("/v1/guidelines", {"name": "lender", "min_rh_pct": 45, "max_rh_pct": 85})
    server.post("/v1/spaces/crypt/guidelines", {"guideline": "lender", "loan": "Psalter", "from": iso(START)})
    server.post("/v1/objects", {"name": "Cope", "accession_number": "1901.10", "materials": ["silk"]})
    server.post("/v1/objects/cope/locations", {"space": "vestry", "from": iso(START), "to": iso(START + 5 * DAY)})
    terms = {"guideline": "bizot", "max_lux": 50, "max_uv_uw_lm": 75, "max_lux_hours": 9000}
    server.post(
        "/v1/loans", {"name": "Vestments", "lender": "Bayeux", "objects": ["cope"], "from": iso(START), **terms}
    )
    day = {"from": iso(START + 9 * DAY), "to": iso(START + 10 * DAY)}
    server.post("/v1/spaces/crypt/notes", {"text": "Door left open", "shared": True, **day})
    server.post(f"/v1/sensors/{CRYPT}/exclusions", {"text": "In the workshop", **day})
    server.post(f"/v1/sensors/{CRYPT}/calibrations", {"quantity": "rh_pct", "offset": -1.5, "from": day["to"]})
    stage = {"from": iso(START + 30 * DAY), "to": iso(START + 31 * DAY), "reference": CRYPT}
    server.post("/v1/calibration-rounds", {"sensors": ["logger"], "stages": [stage], "note": "Yearly"})


def add_weather(server: Server) -> None:
    """It comes from the harness's stand-in. Without its coordinates, the site keeps it and fetches no more."""
    server.post("/v1/spaces", {"id": "grange", "kind": "site", "latitude": 49.44, "longitude": 1.1})
    server.post("/v1/spaces/grange/weather/refresh", status=200)
    server.patch("/v1/spaces/grange", {"latitude": None, "longitude": None})


def add_alerts(server: Server, web: WebReceiver, mail_port: int) -> None:
    def leak(sensor: str, ago_s: int, is_wet: bool, state: str) -> None:
        server.post_readings([{"sensor": sensor, "time": int(time.time()) - ago_s, "leak": is_wet}])
        wait_for(lambda: server.get("/v1/alerts", sensor=sensor, state=state)["alerts"])

    server.post("/v1/alert-rules", {"kind": "silent", "enabled": False})
    server.post("/v1/alert-rules", {"kind": "band", "quantity": "rh_pct", "space": "crypt", "min": 40, "max": 65})
    server.post("/v1/destinations", {"name": "Pager", "kind": "webhook", "url": web.url})
    leak("drain", HOUR, True, "open")
    server.post("/v1/alerts/1/acknowledge", {"note": "Mopped up"}, 200)
    server.post_readings([{"sensor": "drain", "time": int(time.time()) - 30 * 60, "leak": False}])
    leak("drain", 0, False, "resolved")
    leak("roof", 0, True, "open")
    mail_server = {"host": "127.0.0.1", "port": mail_port, "security": "none", "from": "dewline@example.org"}
    server.expect(200, "PUT", "/v1/mail-server", mail_server)
    schedule = server.post("/v1/report-schedules", {"space": "crypt", "every": "1y", "to": ["registrar@example.org"]})
    server.post(f"/v1/report-schedules/{schedule['id']}/send", status=204)
    server.expect(204, "PUT", "/v1/report-logo", png(2, 1))
    wait_for(lambda: not server.get("/v1/deliveries", state="waiting", destination=1)["deliveries"])


def add_forecast(server: Server) -> None:
    server.post("/v1/spaces", {"id": "loft", "parent": "abbey"})
    server.post_readings([{"sensor": "rafter", "time": int(time.time()), "temperature_c": 15, "rh_pct": 50}])
    server.post("/v1/spaces/loft/placements", {"sensor": "rafter", "from": iso(START)})
    wait_for(lambda: server.sql("SELECT 1 FROM issued_forecast"))


def add_command(server: Server) -> None:
    """It is never sent, since its sensor is silent. It is withdrawn, or it would expire in a later test."""
    uplink = things_stack("A84041000181C0DD", START, 1, lht65(20, 50))
    uplink["end_device_ids"]["application_ids"] = {"application_id": "abbey"}
    server.uplink(uplink)
    stack = {"kind": "things_stack", "host": "127.0.0.1", "application": "abbey", "api_key": "hush"}
    server.post("/v1/connections", {**stack, "mqtt": False, "backfill": False, "downlinks": True})
    server.post("/v1/downlinks", {"sensors": ["A84041000181C0DD"], "command": "set_interval", "interval_s": 900})
    server.delete("/v1/downlinks/1")


def add_access(server: Server) -> dict[str, str]:
    broker = {"kind": "chirpstack", "host": "127.0.0.1", "username": "museum", "password": "hush"}
    server.post("/v1/connections", {**broker, "enabled": False})
    server.uplink({"not": "an uplink"}, 400)
    new_user(server, "admin", "Åsa")
    cookie = new_user(server, "viewer", "lender", spaces=["crypt"])["headers"]["Cookie"]
    new_user(server, "viewer", "abbot", loan="Psalter", sees_from=iso(START + DAY))
    try_login(server, "lender", "a wrong password")
    return {"admin": server.admin, "ingest": server.ingest, "password": PASSWORD, "lenders_cookie": cookie}


def without(keys: list[str], node: Any) -> Any:
    if isinstance(node, dict):
        return {key: without(keys, value) for key, value in node.items() if key not in keys}
    return [without(keys, item) for item in node] if isinstance(node, list) else node


def stop_before_a_sweep(server: Server) -> None:
    """A deleted sensor is swept away within a second."""
    server.post("/v1/sensors", {"id": "gone"})
    server.delete("/v1/sensors/gone")
    # Its review waits for a few seconds.
    server.post_readings([{"sensor": "latecomer", "time": int(time.time()) - 2 * HOUR, "lux": 5}])
    server.stop()
    if not server.sql("SELECT 1 FROM deleted_sensor"):
        stop_before_a_sweep(server.start())


def leave_a_killed_post(server: Server) -> None:
    """As a server does that is killed just as it begins to store a large post."""
    server.sql("INSERT INTO source (sensor, kind, state, created_at) VALUES (0, 'posted', 'hidden', unixepoch())")
    server.sql("INSERT INTO backlog_part SELECT max(key), max(key), 'never-shown' FROM source")


def freeze(server: Server, web: WebReceiver, mail_port: int) -> None:
    add_history(server)
    add_spaces(server)
    server.stop()
    server.start()  # which seals the history, and sums it up
    wait_for(lambda: not server.sql("SELECT 1 FROM reading") and server.sql("SELECT 1 FROM cached"))
    post_every_quantity(server, int(time.time()))
    add_weather(server)
    add_alerts(server, web, mail_port)
    add_forecast(server)
    credentials = add_access(server)
    add_command(server)
    answers = {path: without(keys.split(), server.get(path)) for path, keys in QUESTIONS.items()}
    stop_before_a_sweep(server)
    leave_a_killed_post(server)

    tables = [name for (name,) in server.sql("SELECT name FROM sqlite_schema WHERE type = 'table'")]
    empty = [name for name in tables if not server.sql(f'SELECT 1 FROM "{name}"')]
    assert not empty, f"Make this script use the tables {empty}."
    with closing(sqlite3.connect(server.db)) as db:
        with db:  # the report's fonts would outweigh all else
            db.execute("UPDATE outbox_attachment SET content = substr(content, 1, 1000)")
        db.execute("VACUUM")
        stem = Path(__file__).with_name(f"format-{db.execute('PRAGMA user_version').fetchone()[0]:03}")
    migrations = {
        file.relative_to(ROOT).as_posix(): hashlib.sha256(file.read_bytes()).hexdigest()
        for file in sorted(ROOT.glob("migrations/*/*.sql"))
    }
    known = {"migrations": migrations, "credentials": credentials, "answers": answers}
    stem.with_suffix(".db.xz").write_bytes(lzma.compress(server.db.read_bytes(), preset=9))
    stem.with_suffix(".json.xz").write_bytes(lzma.compress(json.dumps(known, indent=1).encode()))
    print(f"Wrote {stem.relative_to(ROOT)}.db.xz and .json.xz")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, socket.socket() as dead_end:
        dead_end.bind(("127.0.0.1", 0))  # it refuses the report's mail, which so keeps its attachment
        server, web = Server(Path(folder), env={"DEWLINE_TIME_ZONE": "UTC"}).start(), WebReceiver()
        try:
            freeze(server, web, dead_end.getsockname()[1])
        finally:
            server.kill()
            web.stop()


if __name__ == "__main__":
    main()
