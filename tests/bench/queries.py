"""Size and queries on a large archive. No query is asked twice, so no peer's answer comes from a cache of results."""

import json
import time
from contextlib import ExitStack
from statistics import median

import archive
from archive import YEAR
from harness import DAY, unix
from ingest import table_bytes
from pytest import approx
from report import heading, ratios, show
from servers import WORK, Dewline, Influx, Victoria

SENSORS = 100
LOADED = WORK / "loaded.json"


def load_archives(ours, smaller, peers):
    """Keeps what it loaded for a day, so that a second run starts at once."""
    end = int(time.time()) // DAY * DAY
    sensors = {f"s{n}": archive.series(n, end - 5 * YEAR, end) for n in range(SENSORS)}
    count = sum(len(columns[0]) for columns in sensors.values())
    archive.load_peers(*peers, sensors, end - 5 * YEAR, end)
    ours.reconnect()
    smaller.reconnect()
    for n, (sensor, columns) in enumerate(sensors.items()):
        archive.load_dewline([ours, smaller] if n < SENSORS // 10 else [ours], sensor, columns)
    LOADED.write_text(json.dumps({"end": end, "count": count}))


def buckets_from_dewline(server, sensor, start, end, **step):
    answer = server.json(f"/v1/sensors/{sensor}/readings", from_=start, to=end, fields="temperature_c", **step)
    return [[bucket["temperature_c"][name] for name in ("min", "mean", "max")] for bucket in answer["buckets"]]


def buckets_from_influx(server, sensor, start, end, days):
    where = f"sensor = '{sensor}' AND time >= {start}s AND time < {end}s"
    [series] = server.select(f"SELECT min(t), mean(t), max(t) FROM air WHERE {where} GROUP BY time({days}d, 4d)")
    return [row[1:] for row in series["values"]]


def buckets_from_victoria(server, sensor, start, end, days):
    names = ("min_over_time", "avg_over_time", "max_over_time")
    query = f'aggr_over_time({names}, air_t{{sensor="{sensor}"}}[{days}d])'
    result = server.json(
        "/api/v1/query_range", query=query, start=start + days * DAY - 1, end=end - 1, step=f"{days}d", nocache=1
    )
    columns = {series["metric"]["rollup"]: series["values"] for series in result["data"]["result"]}
    return [[float(point[1]) for point in points] for points in zip(*(columns[name] for name in names))]


def time_chart(servers, sensor, start, end, days, **step):
    ours, influx, victoria = servers
    expected = buckets_from_dewline(ours, sensor, start, end, **step)
    assert len(expected) == (end - start) // (days * DAY)
    for answer in buckets_from_influx(influx, sensor, start, end, days), buckets_from_victoria(
        victoria, sensor, start, end, days
    ):
        assert sum(answer, []) == approx(sum(expected, []), abs=0.00051)
    return [server.elapsed_ms for server in servers]


def time_export(ours, victoria, sensor, start, end):
    fields = "temperature_c,rh_pct,battery_v"
    rows = (
        ours.call(f"/v1/sensors/{sensor}/readings", from_=start, to=end, format="csv", fields=fields).count(b"\n") - 1
    )
    lines = victoria.call("/api/v1/export", start=start, end=end - 1, **{"match[]": f'{{sensor="{sensor}"}}'})
    assert sum(len(json.loads(line)["values"]) for line in lines.splitlines()) == 3 * rows
    return [ours.elapsed_ms, victoria.elapsed_ms]


def daily_means(influx, sensor, start, end):
    where = f"sensor = '{sensor}' AND time >= {start}s AND time < {end}s"
    return influx.select(f"SELECT mean(t), mean(rh) FROM air WHERE {where} GROUP BY time(1d)")[0]["values"]


def time_risk(ours, influx, sensor, start, end):
    risk = ours.json(f"/v1/sensors/{sensor}/risk", from_=start, to=end)
    days = daily_means(influx, sensor, start, end)
    assert risk["mean_rh_pct"] == approx(sum(day[2] for day in days) / len(days), abs=0.02)
    return [ours.elapsed_ms, influx.elapsed_ms]


def time_risk_again(ours, influx, sensor, end):
    """Of the year up to a reading that has just come."""
    newest = ours.json(f"/v1/sensors/{sensor}/risk")["to"]
    reading = {"sensor": sensor, "time": max(unix(newest), end) + 60, "temperature_c": 20, "rh_pct": 50}
    ours.call("/v1/readings", json.dumps([reading]))
    assert unix(ours.json(f"/v1/sensors/{sensor}/risk")["to"]) > reading["time"]
    daily_means(influx, sensor, end - YEAR, end)
    return [ours.elapsed_ms, influx.elapsed_ms]


def time_overview(ours, smaller, victoria, end):
    assert len(ours.json("/v1/overview")["sensors"]) == SENSORS
    smaller.call("/v1/overview")
    means = victoria.json("/api/v1/query", query="avg_over_time(air_t[365d])", time=end - 1, nocache=1)
    assert len(means["data"]["result"]) == SENSORS
    return [ours.elapsed_ms, victoria.elapsed_ms, smaller.elapsed_ms]


def time_growth(ours, sensor, end):
    times_ms = []
    for query in ({"every": "1d"}, {"format": "csv"}):
        for span in (YEAR // 2 // DAY * DAY, 5 * YEAR):
            ours.call(f"/v1/sensors/{sensor}/readings", from_=end - span, to=end, **query)
            times_ms.append(ours.elapsed_ms)
    return times_ms


def in_rounds(rounds, measure):
    """For each server, the median of each round's ten sensors."""
    by_round = [
        [median(times) for times in zip(*(measure(f"s{10 * r + n}") for n in range(10)))] for r in range(rounds)
    ]
    return list(zip(*by_round))


def show_chart(title, times_ms, at_least):
    ours, influx, victoria = times_ms
    heading(title)
    for name, its in zip(("Dewline", "InfluxDB", "VictoriaMetrics"), times_ms):
        show(name, its, "ms")
    show("Speed / VictoriaMetrics'", ratios(victoria, ours), at_least=at_least)
    show("Speed / InfluxDB's", ratios(influx, ours))


def show_pair(title, peer, times_ms, at_least=None):
    heading(title)
    show("Dewline", times_ms[0], "ms")
    show(peer, times_ms[1], "ms")
    show("Speed / the peer's", ratios(times_ms[1], times_ms[0]), at_least=at_least)


def show_size(title, ours, victoria, count, sealed_count):
    heading(title)
    theirs = victoria.data_bytes() / count
    sealed, whole = table_bytes(ours.db, "block") / sealed_count, table_bytes(ours.db, "") / count
    show("Dewline: a sealed reading", [sealed], "B")
    show("Dewline: the whole file, for each reading", [whole], "B")
    show("VictoriaMetrics: a reading, without its index", [theirs], "B")
    show("Sealed / VictoriaMetrics'", [sealed / theirs], at_most=0.5)
    show("The whole file / VictoriaMetrics'", [whole / theirs], at_most=1)


def measure(rounds):
    fresh = not LOADED.exists() or time.time() - LOADED.stat().st_mtime > DAY
    if fresh:
        LOADED.unlink(missing_ok=True)
    servers = [
        Dewline("archive", fresh),
        Influx("influx", fresh),
        Victoria("victoria", fresh),
        Dewline("smaller", fresh),
    ]
    ours, influx, victoria, smaller = servers
    if fresh:
        heading("Loading 100 sensors over five years takes some minutes.")
        with ours, influx, victoria, smaller:
            load_archives(ours, smaller, [influx, victoria])
            victoria.reconnect()
            victoria.settle()
    end, count = json.loads(LOADED.read_text()).values()
    with ExitStack() as stack:
        for server in servers:
            stack.enter_context(server)
        for server in servers * 2:
            server.wait_until_idle()
        sealed_count = count * (1 - (end - archive.first_unsealed_time()) / (5 * YEAR))
        show_size(f"Size of {count:,} readings", ours, victoria, count, sealed_count)

        year = (end - YEAR, end)
        show_chart("One year, daily", in_rounds(rounds, lambda s: time_chart(servers[:3], s, *year, 1, every="1d")), 2)
        even_end = end // (2 * DAY) * 2 * DAY
        years = (even_end - 1822 * DAY, even_end)
        show_chart(
            "Five years in 1,000 points",
            in_rounds(rounds, lambda s: time_chart(servers[:3], s, *years, 2, points=1000)),
            5,
        )
        show_pair(
            "A year's full risk",
            "InfluxDB: its daily means",
            in_rounds(rounds, lambda s: time_risk(ours, influx, s, *year)),
        )
        show_pair(
            "The same, asked again after a new reading",
            "InfluxDB: its daily means",
            in_rounds(rounds, lambda s: time_risk_again(ours, influx, s, end)),
            5,
        )
        show_pair(
            "Export of a year",
            "VictoriaMetrics",
            in_rounds(rounds, lambda s: time_export(ours, victoria, s, *year)),
            2.5,
        )
        overview = in_rounds(rounds, lambda _: time_overview(ours, smaller, victoria, end))
        show_pair("The overview of 100 sensors", "VictoriaMetrics: their year's mean", overview)

        heading("Ten times the size")
        half_chart, chart, half_export, export = in_rounds(rounds, lambda s: time_growth(ours, s, end))
        show("The overview: time for 100 sensors / for 10", ratios(overview[0], overview[2]), at_most=10)
        show("A daily chart: time for 5 years / for half a year", ratios(chart, half_chart), at_most=10)
        show("An export: time for 5 years / for half a year", ratios(export, half_export), at_most=10)
        show("Dewline's memory at its peak in all these queries", [ours.memory_mb()], "MB", at_most=100)
