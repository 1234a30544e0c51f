"""A real museum's year and a damp store, from shuffled and repeated webhooks to the reference figures."""

import csv
import json
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import lht65, reference_data, things_stack, unix

SHARED = reference_data()
REFERENCE = json.loads((SHARED / "science/expected-metrics.json").read_text())


def post_all(server, bodies):
    """Pipelined, because Python's HTTP client would take most of the time."""
    head = (
        f"POST /v1/uplinks HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {server.ingest}\r\nContent-Length: %d\r\n\r\n"
    )
    answer = b"HTTP/1.1 204 No Content\r\n\r\n"
    with server.connect() as connection, connection.makefile("rb") as answers:
        for start in range(0, len(bodies), 100):
            batch = bodies[start : start + 100]
            connection.sendall("".join(head % len(body) + body for body in batch).encode())
            assert answers.read(len(answer) * len(batch)) == answer * len(batch)


def test_shuffled_webhooks_give_the_reference_figures(server):
    rows, bodies = {}, []
    for number, series in enumerate(REFERENCE["series"], 1):
        with open(SHARED / "science" / series["file"]) as file:
            own = [row for row in csv.DictReader(file) if row["sensor"] == series["sensor"]]
        eui = f"{number:016X}"
        rows[eui] = [(row["time"], float(row["temperature_c"]), float(row["rh_pct"])) for row in own]
        for counter, (time, temperature_c, rh_pct) in enumerate(rows[eui]):
            bodies.append(json.dumps(things_stack(eui, unix(time), counter % 5000, lht65(temperature_c, rh_pct))))
    chance = random.Random(2024)
    bodies += chance.sample(bodies, len(bodies) // 10)
    chance.shuffle(bodies)
    with ThreadPoolExecutor(64) as pool:
        list(pool.map(lambda n: post_all(server, bodies[n::64]), range(64)))

    for eui, series in zip(rows, REFERENCE["series"]):
        stored = [(one["time"], one["temperature_c"], one["rh_pct"]) for one in server.readings(eui)]
        assert stored == sorted(rows[eui]) and len(stored) == series["rows"]

        risk = server.get(f"/v1/sensors/{eui}/risk", from_=series["first"], to=series["last"])
        for got, name in [
            (risk["mold"]["risk_factor"], "mrf"),
            (risk["corrosion"]["max_emc_pct"], "emc_max_pct"),
            (risk["mechanical"]["min_emc_pct"], "emc_min_pct"),
            (risk["mechanical"]["dimensional_change_pct"], "dc_pct"),
            (risk["chemical"]["twpi_years"], "twpi_years"),
        ]:
            assert got == pytest.approx(
                series["closed_form"][name], **REFERENCE["tolerances"]["against_closed_form"]["all"]
            )
            assert got == pytest.approx(
                series["ipi_tables"][name], **REFERENCE["tolerances"]["against_ipi_tables"][name]
            )
        for got, name, tolerance in [
            (risk["mold"]["vtt_index_max"], "vtt_max_very_sensitive", "vtt_*"),
            (risk["mold"]["vtt_index"], "vtt_final_very_sensitive", "vtt_*"),
            (risk["corrosion"]["wet_hours"], "wetness_hours", "wetness_hours"),
            (risk["covered_hours"], "covered_hours", "covered_hours"),
            (risk["chemical"]["lifetime_multiplier"], "lifetime_multiplier_100", "lifetime_multiplier_*"),
        ]:
            assert got == pytest.approx(series[name], **REFERENCE["tolerances"]["other"][tolerance]), name
