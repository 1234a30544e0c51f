"""An estate of sites, floors and rooms, whose sensors have the archive's kind of readings."""

import json
import sqlite3
import time
from contextlib import closing
from dataclasses import dataclass

import archive
from harness import DAY, iso
from servers import WORK, Dewline

ROOMS_A_SITE = 100
ROOMS_A_FLOOR = 20


@dataclass
class Estate:
    """When it is loaded, a week of its rows is due to be sealed, and its last day of readings is still to come."""

    sensors: int
    days: int
    end: int = int(time.time()) // 600 * 600

    @property
    def name(self):
        return f"estate-{self.sensors}-{self.days}"

    @property
    def start(self):
        return self.end - self.days * DAY

    @property
    def rooms(self):
        return self.sensors * 3 // 10

    @property
    def sites(self):
        return [f"site-{site}" for site in range(-(-self.rooms // ROOMS_A_SITE))]

    def site_of(self, sensor):
        return f"site-{sensor % self.rooms // ROOMS_A_SITE}"

    def series(self, sensor):
        return archive.series(sensor, self.start, self.end)

    def add_spaces(self, server):
        def add(**space):
            server.call("/v1/spaces", json.dumps(space))

        for room in range(self.rooms):
            site, floor = f"site-{room // ROOMS_A_SITE}", f"floor-{room // ROOMS_A_FLOOR}"
            if room % ROOMS_A_SITE == 0:
                add(id=site, kind="site")
            if room % ROOMS_A_FLOOR == 0:
                add(id=floor, parent=site)
            add(id=f"room-{room}", parent=floor)
        for sensor in range(self.sensors):
            placement = {"sensor": f"s{sensor}", "from": iso(self.start)}
            server.call(f"/v1/spaces/room-{sensor % self.rooms}/placements", json.dumps(placement))

    def load(self):
        """Gives the database, with every level in its cache."""
        first_row = archive.first_unsealed_time() - 7 * DAY
        server, rows = Dewline(self.name), {}
        for sensor in range(self.sensors):
            columns = self.series(sensor)
            archive.import_file(server, f"s{sensor}", archive.between(columns, 0, first_row))
            rows[sensor] = archive.between(columns, first_row, self.end - DAY)
        with server:
            for sensor, columns in rows.items():
                archive.post(server, f"s{sensor}", columns)
            self.add_spaces(server)
            wait_until_fresh(server)
            assert days_to_seal(server) > 0, "the server sealed the rows too soon"
        return server.db

    def loaded(self):
        """Keeps what it loaded for some hours, so that a second run starts at once."""
        note = WORK / f"{self.name}.json"
        kept = json.loads(note.read_text()) if note.exists() else {}
        if kept.get("boundary") == archive.first_unsealed_time() and time.time() - kept["end"] < DAY / 4:
            self.end = kept["end"]
            return WORK / self.name / "dewline.db"
        note.unlink(missing_ok=True)
        db = self.load()
        note.write_text(json.dumps({"end": self.end, "boundary": archive.first_unsealed_time()}))
        return db

    def last_day(self):
        return {f"s{n}": archive.between(self.series(n), self.end - DAY, self.end) for n in range(self.sensors)}


def days_to_seal(server):
    with closing(sqlite3.connect(server.db)) as connection:
        query = "SELECT count(*) FROM reading_day WHERE day < ?"
        return connection.execute(query, [archive.first_unsealed_time() // DAY]).fetchone()[0]


def wait_until_fresh(server):
    """Asks for the overview once a second, as a waiting user might, and gives the first that has nothing outdated."""
    while True:
        overview = server.json("/v1/overview")
        if not any(row["levels_outdated"] for row in overview["spaces"] + overview["sensors"]):
            return overview
        time.sleep(1)
