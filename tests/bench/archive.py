"""The archive that all get: a reading every ten minutes with cycles, drift, noise and jitter, and 1 % missing."""

import json
import subprocess
from datetime import datetime, timedelta, timezone
from itertools import chain

import numpy
from harness import BINARY, DAY

YEAR = 365 * DAY


def first_unsealed_time():
    day = datetime.now(timezone.utc) - timedelta(days=3)
    return int((day - timedelta(days=day.weekday())).replace(hour=0, minute=0, second=0).timestamp())


def series(sensor, start, end):
    """Columns of time, °C, %RH and volts."""
    chance = numpy.random.default_rng(sensor)
    times = numpy.arange(start + 5 + sensor * 37 % 590, end, 600)
    times = (times + chance.integers(-3, 4, len(times)))[chance.random(len(times)) > 0.01]
    season, day = (numpy.sin(2 * numpy.pi * times / period + sensor) for period in (YEAR, DAY))

    def noise(deviation):
        return chance.normal(0, deviation, len(times))

    celsius = 19 + 3 * season + 0.7 * day + noise(0.002).cumsum() + noise(0.03)
    rh_pct = 50 + 8 * season - 1.5 * day + noise(0.01).cumsum() + noise(0.15)
    volts = 3.1 - 0.06 * (times - start) / YEAR + noise(0.001)
    return [times, celsius.round(2), rh_pct.round(1), volts.round(3)]


def between(columns, start, end):
    first, last = columns[0].searchsorted([start, end])
    return [column[first:last].tolist() for column in columns]


def lines(form, columns):
    return (form * len(columns[0])) % tuple(chain.from_iterable(zip(*columns)))


def post(server, sensor, columns):
    """In batches so small that they stay rows, as uplinks do until they are sealed."""
    rows = list(zip(*columns))
    keys = ("time", "temperature_c", "rh_pct", "battery_v")
    for first in range(0, len(rows), 200):
        batch = [{"sensor": sensor, **dict(zip(keys, row))} for row in rows[first : first + 200]]
        server.call("/v1/readings", json.dumps(batch))


def import_file(server, sensor, columns):
    text = "time,temperature_c,rh_pct,battery_v\n" + lines("%d,%.2f,%.1f,%.3f\n", columns)
    command = [BINARY, "import", "-", "--sensor", sensor, "--db", server.db]
    subprocess.run(command, input=text, text=True, check=True, capture_output=True)


def load_dewline(servers, sensor, columns):
    boundary = first_unsealed_time()
    for server in servers:
        import_file(server, sensor, between(columns, 0, boundary))
        post(server, sensor, between(columns, boundary, 2**40))


def victoria_lines(columns, **labels):
    times, *values = columns
    times_ms = json.dumps([1000 * time for time in times])
    metrics = (json.dumps({"__name__": name, **labels}) for name in ("air_t", "air_rh", "air_battery"))
    return "".join(
        f'{{"metric":{metric},"values":{json.dumps(column)},"timestamps":{times_ms}}}\n'
        for metric, column in zip(metrics, values)
    )


def load_peers(influx, victoria, sensors, start, end):
    """In the order of time, as they would have got it."""
    for week in range(start, end, 7 * DAY):
        points, series_lines = [], []
        for sensor, columns in sensors.items():
            times, *values = between(columns, week, week + 7 * DAY)
            points.append(lines(f"air,sensor={sensor} t=%.2f,rh=%.1f,battery=%.3f %d\n", [*values, times]))
            series_lines.append(victoria_lines([times, *values], sensor=sensor))
        influx.call("/write", "".join(points), db="bench", precision="s")
        victoria.call("/api/v1/import", "".join(series_lines))
