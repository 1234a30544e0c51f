"""What users wait for in a whole estate, against VictoriaMetrics' plain means of the same sensors."""

import json
import random
import shutil
import time
from collections import defaultdict
from datetime import datetime, timezone
from statistics import median

import archive
from archive import YEAR
from estate_data import Estate, days_to_seal, wait_until_fresh
from harness import DAY, iso, wait_for
from report import heading, ratios, show
from servers import Dewline, Victoria

PAGES = {"The overview": "/v1/overview", "Today": "/v1/today"}
OCCASIONS = ("after sealing", "after a day's readings", "after a restart", "after a guideline", "after new materials")
ALL_FRESH_S = 15.5  # half of what the overview took when it worked everything out before it answered


def load_victoria(victoria, estate):
    """Only what the plain means read, which makes them no slower."""
    for sensor in range(estate.sensors):
        columns = archive.between(estate.series(sensor)[:2], 0, estate.end)
        labels = {"sensor": f"s{sensor}", "site": estate.site_of(sensor)}
        victoria.call("/api/v1/import", archive.victoria_lines(columns, **labels))
    victoria.settle()


def plain_means_ms(victoria, end, count, selector=""):
    victoria.reconnect()
    means = victoria.json("/api/v1/query", query=f"avg_over_time(air_t{selector}[365d])", time=end - 1, nocache=1)
    assert len(means["data"]["result"]) == count
    return victoria.elapsed_ms


def periods(estate, chance):
    """Twelve whole months, and years from a midnight and from any second. None has been asked for before."""
    month = datetime.fromtimestamp(estate.end, timezone.utc).replace(day=1, hour=0, minute=0, second=0)
    yield int(month.replace(year=month.year - 1).timestamp()), int(month.timestamp())
    for unit in (DAY, 1):
        end = (estate.end - chance.randrange(DAY, 30 * DAY)) // unit * unit
        yield end - YEAR, end


class Round:
    """One copy of the estate goes through each occasion in turn."""

    def __init__(self, estate, seed):
        self.estate, self.chance = estate, random.Random(seed)
        self.server = Dewline("estate")
        shutil.copy(estate.loaded(), self.server.db)
        self.figures = {}

    def time_pages(self, occasion):
        self.server.reconnect()
        for page, path in PAGES.items():
            self.server.call(path)
            self.figures[page, occasion] = self.server.elapsed_ms

    def change_every_room(self, occasion, change):
        self.server.wait_until_idle()
        began = time.perf_counter()
        for site in self.estate.sites:
            change(f"/v1/spaces/{site}")
        self.time_pages(occasion)
        wait_until_fresh(self.server)
        self.figures["fresh", occasion] = time.perf_counter() - began

    def time_site_risk(self, name):
        self.server.call("/v1/spaces/site-0/risk", from_=self.estate.start, to=self.estate.end)  # judges its months
        self.server.wait_until_idle()
        times_ms = []
        for start, end in periods(self.estate, self.chance):
            assert self.server.json("/v1/spaces/site-0/risk", from_=start, to=end)["overall"]["level"] != "unknown"
            times_ms.append(self.server.elapsed_ms)
        self.figures["site", name] = max(times_ms)

    def run(self):
        server, last_day = self.server, self.estate.last_day()
        guideline = json.dumps({"guideline": "bizot", "from": iso(self.estate.start)})
        materials = json.dumps({"materials": ["stone"]})  # its mold class differs, so no month can be kept
        with server:
            wait_for(lambda: days_to_seal(server) == 0, 600)
            self.time_pages("after sealing")
            server.wait_until_idle()
            for sensor, columns in last_day.items():
                archive.post(server, sensor, columns)
            self.time_pages("after a day's readings")
            server.wait_until_idle()
            peak_mb = server.memory_mb()
        with server:
            self.time_pages("after a restart")
            self.time_site_risk("with no guideline")
            self.change_every_room("after a guideline", lambda site: server.call(f"{site}/guidelines", guideline))
            self.time_site_risk("under a guideline")
            self.change_every_room("after new materials", lambda site: server.call(site, materials, method="PATCH"))
            self.figures["memory"] = max(peak_mb, server.memory_mb())
        return self.figures


def in_rounds(rounds, *measures):
    """For each of the measures, the runs of each of its figures."""
    runs = [defaultdict(list) for _ in measures]
    for seed in range(rounds):
        for its_runs, measure_once in zip(runs, measures):
            for name, figure in measure_once(seed).items():
                its_runs[name].append(figure)
    return runs


def rounds_of(estate):
    return lambda seed: Round(estate, seed).run()


def measure(rounds):
    estate = Estate(1000, 400)
    heading("Loading 1,000 sensors in 300 rooms, with 400 days each, takes some minutes.")
    estate.loaded()
    in_site = sum(estate.site_of(sensor) == "site-0" for sensor in range(estate.sensors))
    with Victoria("estate-victoria") as victoria:
        load_victoria(victoria, estate)

        def time_means(_):
            asked = {"all": (estate.sensors, ""), "site": (in_site, '{site="site-0"}')}
            return {
                name: median(plain_means_ms(victoria, estate.end, *question) for _ in range(3))
                for name, question in asked.items()
            }

        ours, means = in_rounds(rounds, rounds_of(estate), time_means)

    heading("The overview and Today")
    show("VictoriaMetrics: each sensor's mean for the year", means["all"], "ms")
    for page in PAGES:
        for occasion in OCCASIONS:
            show(f"{page} {occasion}", ours[page, occasion], "ms")
            show("  Time / the plain means'", ratios(ours[page, occasion], means["all"]), at_most=1)
    for occasion in OCCASIONS[-2:]:
        show(f"All levels are fresh {occasion}", ours["fresh", occasion], "s", at_most=ALL_FRESH_S)
    show("Memory at its peak", ours["memory"], "MB", at_most=150)

    heading(f"A site's risk for twelve months, from {in_site} sensors: the slowest of three periods")
    show("VictoriaMetrics: their means", means["site"], "ms")
    for name in ("with no guideline", "under a guideline"):
        show(f"Dewline, {name}", ours["site", name], "ms")
        show("  Time / the plain means'", ratios(ours["site", name], means["site"]), at_most=3)


def measure_growth(rounds):
    estates = Estate(20, 400), Estate(200, 400), Estate(20, 4000)
    small, wide, long = in_rounds(rounds, *map(rounds_of, estates))
    figures = {f"{page} after a restart": (page, "after a restart") for page in PAGES}
    figures["A site's risk for twelve months"] = "site", "under a guideline"
    figures["Memory at its peak"] = "memory"
    for title, larger, at_most in (("200 sensors / 20", wide, 10), ("4,000 days / 400", long, 2)):
        heading(f"Ten times the size: {title}")
        for label, name in figures.items():
            show(label, ratios(larger[name], small[name]), at_most=at_most)
