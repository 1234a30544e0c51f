-- Kinds, severities, states and events are the numbers of their enums in core/alert and storage.

-- With neither a sensor nor a space, a rule is for everything. NULL leaves a setting as a wider rule has it.
CREATE TABLE alert_rule (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  sensor INTEGER REFERENCES sensor(key) ON DELETE CASCADE,
  space INTEGER REFERENCES space(key) ON DELETE CASCADE,
  subtree INTEGER NOT NULL,
  kind INTEGER NOT NULL,
  quantity TEXT NOT NULL,
  enabled INTEGER,
  severity INTEGER,
  low REAL,
  high REAL,
  hysteresis REAL,
  hold_s INTEGER,
  clear_s INTEGER
) STRICT;

-- The state of a sensor's or a space's checks, and how far they have read. `version` settles a race of two servers.
CREATE TABLE watch (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  sensor INTEGER UNIQUE REFERENCES sensor(key) ON DELETE CASCADE,
  space INTEGER UNIQUE REFERENCES space(key) ON DELETE CASCADE,
  version INTEGER NOT NULL,
  state TEXT NOT NULL
) STRICT;

CREATE TABLE alert (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  cause TEXT UNIQUE, -- NULL once resolved, so that a cause has one alert at a time
  sensor INTEGER REFERENCES sensor(key) ON DELETE SET NULL,
  space INTEGER REFERENCES space(key) ON DELETE SET NULL,
  place TEXT NOT NULL,
  state INTEGER NOT NULL,
  kind INTEGER NOT NULL,
  quantity TEXT NOT NULL,
  severity INTEGER NOT NULL,
  since INTEGER NOT NULL,
  triggered_at INTEGER NOT NULL,
  figure REAL NOT NULL,
  figure_limit REAL,
  temperature_c REAL,
  rh_pct REAL,
  surface_temperature_c REAL,
  opened_at INTEGER NOT NULL,
  acknowledged_at INTEGER,
  snoozed_until INTEGER,
  resolved_at INTEGER,
  resolution INTEGER
) STRICT;
CREATE INDEX alert_by_state ON alert (state);

-- The checks that are firing. An alert resolves when it has none left.
CREATE TABLE alert_witness (
  watch INTEGER NOT NULL REFERENCES watch(key) ON DELETE CASCADE,
  check_name TEXT NOT NULL,
  alert INTEGER NOT NULL REFERENCES alert(key),
  PRIMARY KEY (watch, check_name)
) STRICT, WITHOUT ROWID;
CREATE INDEX alert_witness_by_alert ON alert_witness (alert);

CREATE TABLE alert_event (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  alert INTEGER NOT NULL REFERENCES alert(key),
  time INTEGER NOT NULL,
  event INTEGER NOT NULL,
  note TEXT
) STRICT;
CREATE INDEX alert_event_by_alert ON alert_event (alert);

-- `url`, `secret`, `headers` and `body` are secrets that have to be sent, and so cannot be hashed.
CREATE TABLE destination (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  kind INTEGER NOT NULL,
  enabled INTEGER NOT NULL,
  addresses TEXT NOT NULL, -- this and the next two have one item on each line
  spaces TEXT,
  headers TEXT NOT NULL,
  url TEXT NOT NULL,
  secret TEXT NOT NULL,
  method TEXT NOT NULL,
  content_type TEXT NOT NULL,
  body TEXT NOT NULL,
  ca_certificate TEXT,
  min_severity INTEGER NOT NULL,
  escalate_after_s INTEGER,
  remind_every_s INTEGER,
  notify_resolved INTEGER NOT NULL,
  weekly_digest INTEGER NOT NULL,
  server_warnings INTEGER NOT NULL,
  units INTEGER NOT NULL,
  base_url TEXT NOT NULL,
  routine_at INTEGER NOT NULL,
  created_at INTEGER NOT NULL
) STRICT;

-- Who has been told of an unresolved alert, and when last.
CREATE TABLE alert_recipient (
  alert INTEGER NOT NULL REFERENCES alert(key),
  destination INTEGER NOT NULL REFERENCES destination(key) ON DELETE CASCADE,
  told_at INTEGER NOT NULL,
  PRIMARY KEY (alert, destination)
) STRICT, WITHOUT ROWID;

-- At most one row.
CREATE TABLE mail_server (
  host TEXT NOT NULL,
  port INTEGER NOT NULL,
  security INTEGER NOT NULL,
  sender TEXT NOT NULL,
  username TEXT,
  password TEXT,
  ca_certificate TEXT
) STRICT;

-- A mail has a row for each address, and needs no destination.
CREATE TABLE outbox (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  message_id TEXT NOT NULL,
  destination INTEGER REFERENCES destination(key) ON DELETE CASCADE,
  address TEXT NOT NULL,
  alert INTEGER REFERENCES alert(key),
  title TEXT NOT NULL,
  content TEXT NOT NULL,
  link TEXT NOT NULL,
  severity INTEGER NOT NULL,
  payload TEXT NOT NULL,
  state INTEGER NOT NULL,
  attempts INTEGER NOT NULL,
  error TEXT,
  created_at INTEGER NOT NULL,
  due_at INTEGER NOT NULL,
  claimed_until INTEGER NOT NULL DEFAULT 0,
  sent_at INTEGER
) STRICT;
CREATE INDEX outbox_by_state ON outbox (state, due_at);
CREATE INDEX outbox_by_alert ON outbox (alert);
CREATE INDEX outbox_by_destination ON outbox (destination, state);

CREATE TABLE outbox_attachment (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  message INTEGER NOT NULL REFERENCES outbox(key) ON DELETE CASCADE,
  file_name TEXT NOT NULL,
  content_type TEXT NOT NULL,
  content BLOB NOT NULL
) STRICT;
CREATE INDEX outbox_attachment_by_message ON outbox_attachment (message);
