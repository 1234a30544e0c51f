-- Times are Unix seconds, UTC. An owner's key is never used twice, because its rows are swept away after it.

CREATE TABLE setting (
  name TEXT PRIMARY KEY,
  value TEXT NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE token (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  scope TEXT NOT NULL,
  sha256 BLOB NOT NULL UNIQUE,
  created_at INTEGER NOT NULL
) STRICT;

CREATE TABLE sensor (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL UNIQUE,
  created_at INTEGER NOT NULL,
  -- Set by the user.
  name TEXT,
  model TEXT,
  field_map TEXT,
  sample_interval_s INTEGER,
  probe_on_cold_spot INTEGER NOT NULL DEFAULT 1,
  temperature_accuracy_k REAL,
  rh_accuracy_pct REAL,
  retired INTEGER NOT NULL DEFAULT 0,
  -- Learnt from uplinks.
  network_name TEXT,
  network_model TEXT,
  reported_interval_s INTEGER,
  needs_model INTEGER NOT NULL DEFAULT 0,
  needs_decoding INTEGER NOT NULL DEFAULT 0,
  pruned_until INTEGER
) STRICT;

-- Deleted sensors whose uplinks are still to be swept away.
CREATE TABLE deleted_sensor (
  key INTEGER PRIMARY KEY
) STRICT;

-- Where readings came from. Only visible sources are read; discarded ones wait for the sweeper.
CREATE TABLE source (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  sensor INTEGER NOT NULL,
  kind TEXT NOT NULL CHECK (kind IN ('uplinks', 'posted', 'import')),
  state TEXT NOT NULL CHECK (state IN ('hidden', 'visible', 'discarded')),
  created_at INTEGER NOT NULL,
  interval_s INTEGER,
  interval_sample_size INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX source_by_sensor ON source (sensor, state);

-- Readings that are not sealed yet, in whole steps of the unit that each column names. The key leads with the hour
-- since 1970, so that the readings of one commit share a few pages, whichever sensors they are from.
CREATE TABLE reading (
  hour INTEGER NOT NULL,
  source INTEGER NOT NULL,
  time INTEGER NOT NULL,
  temperature_centi_c INTEGER,
  rh_centi_pct INTEGER,
  surface_temperature_centi_c INTEGER,
  centi_lux INTEGER,
  uv_centi_uw_lm INTEGER,
  co2_ppm INTEGER,
  leak INTEGER,
  wind_centi_km_h INTEGER,
  battery_mv INTEGER,
  battery_centi_pct INTEGER,
  probe_temperature_centi_c INTEGER,
  PRIMARY KEY (hour, source, time)
) STRICT, WITHOUT ROWID;

CREATE TABLE hour_of_day (
  hour INTEGER PRIMARY KEY
) STRICT;
INSERT INTO hour_of_day VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9), (10), (11), (12), (13), (14), (15),
  (16), (17), (18), (19), (20), (21), (22), (23);

-- The days since 1970 on which a source has such rows. `revision` counts the changes that were not appends.
CREATE TABLE reading_day (
  source INTEGER NOT NULL,
  day INTEGER NOT NULL,
  revision INTEGER NOT NULL,
  PRIMARY KEY (source, day)
) STRICT, WITHOUT ROWID;
CREATE INDEX reading_day_by_day ON reading_day (day);

-- Sealed readings, within one UTC month. A block never changes: a new one, with a new key, takes its place.
CREATE TABLE block (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  source INTEGER NOT NULL,
  first_time INTEGER NOT NULL,
  last_time INTEGER NOT NULL,
  reading_count INTEGER NOT NULL,
  interval_s INTEGER,
  damaged INTEGER NOT NULL DEFAULT 0,
  content BLOB NOT NULL
) STRICT;
-- It holds all that a list of blocks needs, since each row of the table is on a page of its own.
CREATE INDEX block_by_time ON block (source, damaged, last_time, first_time, interval_s);

-- Results that can be worked out again. Each is used only while its stamp matches what it rests on.
CREATE TABLE cached (
  key INTEGER PRIMARY KEY,
  sensor INTEGER NOT NULL, -- one of these two is 0
  space INTEGER NOT NULL,
  kind INTEGER NOT NULL,
  part INTEGER NOT NULL,
  stamp INTEGER NOT NULL,
  content BLOB NOT NULL,
  UNIQUE (sensor, space, kind, part)
) STRICT;

-- Frames, to decode again; joins and battery reports, for the sensor's health.
CREATE TABLE uplink (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  hour INTEGER NOT NULL,
  sensor INTEGER NOT NULL,
  kind TEXT NOT NULL CHECK (kind IN ('frame', 'join', 'status')),
  time INTEGER NOT NULL,
  arrived_at INTEGER NOT NULL,
  port INTEGER NOT NULL,
  counter INTEGER,
  payload BLOB NOT NULL,
  decoded TEXT NOT NULL,
  normalized TEXT NOT NULL,
  rssi_dbm REAL,
  snr_db REAL,
  gateway TEXT NOT NULL,
  battery_pct REAL
) STRICT;
CREATE INDEX uplink_by_time ON uplink (hour, sensor, time);

CREATE TABLE uplink_day (
  sensor INTEGER NOT NULL,
  day INTEGER NOT NULL,
  PRIMARY KEY (sensor, day)
) STRICT, WITHOUT ROWID;

-- The last few things of each kind that an admin may need to see: refused bodies, AWS's confirmation tokens.
CREATE TABLE notice (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  time INTEGER NOT NULL,
  detail TEXT NOT NULL,
  content TEXT NOT NULL
) STRICT;
