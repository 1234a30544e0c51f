-- Imports

-- Small imports of a sensor are packed into sources that they share. This counts the changes to such a source, and is 0
-- for any other.
ALTER TABLE source ADD COLUMN revision INTEGER NOT NULL DEFAULT 0;

-- A loose part is a small one that has yet to be packed. Packing may delete the source by whose key a part goes.
ALTER TABLE import_part ADD COLUMN is_loose INTEGER NOT NULL DEFAULT 0;
UPDATE import_part SET is_loose = 1 WHERE reading_count <= 100000;
CREATE INDEX import_part_loose ON import_part (source) WHERE is_loose = 1;

-- A period in which all the readings of a shared source are those of one part. Those of one source never overlap. An
-- undone piece outlives its part until its readings have been cut out.
CREATE TABLE import_piece (
  source INTEGER NOT NULL REFERENCES source(key) ON DELETE CASCADE,
  ends_at INTEGER NOT NULL,
  starts_at INTEGER NOT NULL,
  part INTEGER NOT NULL,
  is_undone INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (source, ends_at)
) STRICT, WITHOUT ROWID;
CREATE INDEX import_piece_undone ON import_piece (is_undone) WHERE is_undone = 1;

DROP INDEX import_part_by_sensor;
CREATE INDEX import_part_by_sensor ON import_part (sensor, is_loose, source);
CREATE INDEX import_by_file ON import (file_hash);
CREATE INDEX import_by_readings ON import (readings_hash);
CREATE INDEX import_unfinished ON import (updated_at) WHERE finished_at IS NULL;

-- Today

-- The few alerts that did not end by recovery, without going through all that ever were.
CREATE INDEX alert_by_closure ON alert (closure, resolved_at) WHERE closure IS NOT NULL;
