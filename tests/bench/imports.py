"""Files of any shape against the plainest one: years of nightly files, and many sensors in any order."""

import json
import subprocess
import time
from statistics import median

import archive
import numpy
from archive import YEAR
from harness import BINARY, DAY, HOUR
from report import heading, ratios, show
from servers import Dewline

NIGHTS = 1461
END = int(time.time()) // DAY * DAY - 14 * DAY  # long enough ago to be sealed
START = END - NIGHTS * DAY
LONG_HEADING = "sensor,time,temperature_c,rh_pct\n"
ASKED_PER_ROUND = 8

# What each name stands for: how many sensors a file holds, and how far it reaches into the next night.
NIGHTLY_SHAPES = {"one sensor": (1, 0), "ten sensors": (10, 0), "one sensor, six hours of overlap": (1, 6 * HOUR)}

QUERIES = {
    "A year's chart": ("/v1/sensors/s0/readings", {"from_": END - YEAR, "to": END, "points": 1000}),
    "Four years, daily": ("/v1/sensors/s0/readings", {"from_": START, "to": END, "every": "1d"}),
    "A week's readings": ("/v1/sensors/s0/readings", {"from_": END - 300 * DAY, "to": END - 293 * DAY}),
    "A year as CSV": ("/v1/sensors/s0/readings", {"from_": END - YEAR, "to": END, "format": "csv"}),
    "A year's risk": ("/v1/sensors/s0/risk", {"from_": END - YEAR, "to": END}),
    "The overview": ("/v1/overview", {}),
}


def long_file(sensors, start, end):
    parts = (archive.lines(f"{id},%d,%.2f,%.1f\n", archive.between(all[:3], start, end)) for id, all in sensors.items())
    return LONG_HEADING + "".join(parts)


def database_mb(server):
    """Of a server that has stopped, and so has emptied its log."""
    return server.db.stat().st_size / 1e6


def import_nightly(server, sensors, overlap_s):
    times_ms = []
    for night in range(START, END, DAY):
        server.call("/v1/imports", long_file(sensors, night, min(END, night + DAY + overlap_s)))
        times_ms.append(server.elapsed_ms)
    return median(times_ms[-100:]) / median(times_ms[:100])


def place_in_rooms(server, sensors):
    for id in sensors:
        server.call("/v1/spaces", json.dumps({"id": f"room-{id}", "name": id}))
        server.call(f"/v1/spaces/room-{id}/placements", json.dumps({"sensor": id, "from": START}))


def time_cold_and_warm(server, sensors, path, query, offset):
    """A new calibration outdates all that is cached of a sensor."""
    for id in sensors:
        server.call(f"/v1/sensors/{id}/calibrations", json.dumps({"quantity": "rh_pct", "offset": offset, "from": 0}))
    answer = server.call(path, **query)
    cold_ms = server.elapsed_ms
    time.sleep(0.02)  # what it worked out is kept after the answer
    server.call(path, **query)
    return answer, cold_ms, server.elapsed_ms


def remove_calibrations(server, sensors):
    for id in sensors:
        for calibration in server.json(f"/v1/sensors/{id}/calibrations")["calibrations"]:
            server.call(f"/v1/sensors/{id}/calibrations/{calibration['id']}", method="DELETE")


def compare_queries(servers, sensors, rounds):
    for label, (path, query) in QUERIES.items():
        cold, warm = [], []
        for round in range(rounds):
            times = []
            for n in range(ASKED_PER_ROUND):
                offset = (1 + round * ASKED_PER_ROUND + n) / 10
                # They take turns to go first, since the first is timed while both redo their levels in the background.
                turn = servers if n % 2 else servers[::-1]
                timed = {server: time_cold_and_warm(server, sensors, path, query, offset) for server in turn}
                nightly, single = (timed[server] for server in servers)
                assert path == "/v1/overview" or nightly[0] == single[0], label
                times.append([nightly[1] / single[1], nightly[2] / single[2]])
                for server in servers:
                    remove_calibrations(server, sensors)
            cold.append(median(pair[0] for pair in times))
            warm.append(median(pair[1] for pair in times))
        show(f"{label}, cold: time / one file's", cold, at_most=2)
        show(f"{label}, warm: time / one file's", warm, at_most=2)


def measure_nightly_files(rounds):
    for shape, (sensor_count, overlap_s) in NIGHTLY_SHAPES.items():
        heading(f"{NIGHTS:,} nightly files against one file: {shape}")
        sensors = {f"s{n}": archive.series(n, START, END) for n in range(sensor_count)}
        with Dewline("nightly") as nightly, Dewline("one-file") as single:
            show("Importing the last 100 / the first 100", [import_nightly(nightly, sensors, overlap_s)], at_most=2)
            single.reconnect()
            single.call("/v1/imports", long_file(sensors, START, END))
            for server in (nightly, single):
                server.wait_until_idle()
                place_in_rooms(server, sensors)
            compare_queries((nightly, single), sensors, rounds)
            nightly.call("/v1/imports")
            show("Listing all the imports", [nightly.elapsed_ms], "ms")
            nightly.call(f"/v1/imports/{NIGHTS // 2}", method="DELETE")
            show("Undoing one", [nightly.elapsed_ms], "ms")
        show("The database / one file's", [database_mb(nightly) / database_mb(single)])


def files_of_many_sensors(sensor_count=100, days=90):
    """The same readings in each. They share their times, as a building system's do."""
    times = numpy.arange(END - days * DAY, END, 600)
    series = [archive.series(n, END - 2 * days * DAY, END) for n in range(sensor_count)]
    cells = [[f"{celsius:.2f},{rh:.1f}" for _, celsius, rh in zip(times, *columns[1:3])] for columns in series]
    by_sensor = [[f"s{n},{time},{cell}\n" for time, cell in zip(times, own)] for n, own in enumerate(cells)]
    by_time = ["".join(lines) for lines in zip(*by_sensor)]
    wide = [f"{time},{','.join(row)}\n" for time, *row in zip(times, *cells)]
    wide_heading = "time," + ",".join(f"s{n} temperature (C),s{n} humidity (%)" for n in range(sensor_count)) + "\n"
    return sensor_count * len(times), {
        "by sensor": LONG_HEADING + "".join(map("".join, by_sensor)),
        "long, in time order": LONG_HEADING + "".join(by_time),
        "long, newest first": LONG_HEADING + "".join(reversed(by_time)),
        "wide, in time order": wide_heading + "".join(wide),
        "wide, newest first": wide_heading + "".join(reversed(wide)),
    }


def import_by_api(text):
    """Gives the readings stored, the CPU's seconds, the database's megabytes and the memory's."""
    with Dewline("shapes") as server:
        before_s = server.cpu_s()
        stored = json.loads(server.call("/v1/imports", text))["stored"]
        cpu_s, memory_mb = server.cpu_s() - before_s, server.memory_mb()
    return stored, cpu_s, database_mb(server), memory_mb


def import_by_command(text):
    """As `import_by_api`. The command is watched, since a child's own count of memory begins with its parent's."""
    place = Dewline("shapes")
    file, outcome = place.folder / "file.csv", place.folder / "outcome.json"
    file.write_text(text)
    with open(outcome, "w") as output:
        place.process = subprocess.Popen([BINARY, "import", file, "--json", "--db", place.db], stdout=output)
    cpu_s = memory_mb = 0
    while place.process.poll() is None:
        try:
            cpu_s, memory_mb = place.cpu_s(), place.memory_mb()
        except TypeError:  # it has just ended, and has no memory left
            pass
        time.sleep(0.01)
    return json.loads(outcome.read_text())["imports"][0]["stored"], cpu_s, database_mb(place), memory_mb


def measure_orders(rounds):
    count, files = files_of_many_sensors()
    for way, run in {"the API": import_by_api, "the command": import_by_command}.items():
        heading(f"A file of 100 sensors and {count:,} readings, through {way}")
        runs = [[run(text) for text in files.values()] for _ in range(rounds)]
        assert {figures[0] for round in runs for figures in round} == {count}
        cpu_s, size_mb, memory_mb = (
            [[round[at][kind] for round in runs] for at in range(len(files))] for kind in (1, 2, 3)
        )
        show("CPU, by sensor", cpu_s[0], "s")
        for at, shape in list(enumerate(files))[1:]:
            show(f"CPU, {shape} / by sensor", ratios(cpu_s[at], cpu_s[0]), at_most=2)
            show(f"Room, {shape} / by sensor", ratios(size_mb[at], size_mb[0]), at_most=2)
        show("Memory, at most", [max(map(max, memory_mb))], "MB", at_most=100)


def measure(rounds):
    measure_nightly_files(rounds)
    measure_orders(rounds)
