-- The tables of ../sqlite/010_estate.sql, which says what they hold.

-- Imports

ALTER TABLE source ADD COLUMN revision BIGINT NOT NULL DEFAULT 0;

ALTER TABLE import_part ADD COLUMN is_loose BIGINT NOT NULL DEFAULT 0;
CREATE INDEX import_part_loose ON import_part (source) WHERE is_loose = 1;

CREATE TABLE import_piece (
  source BIGINT NOT NULL REFERENCES source(key) ON DELETE CASCADE DEFERRABLE,
  ends_at BIGINT NOT NULL,
  starts_at BIGINT NOT NULL,
  part BIGINT NOT NULL,
  is_undone BIGINT NOT NULL DEFAULT 0,
  PRIMARY KEY (source, ends_at)
);
CREATE INDEX import_piece_undone ON import_piece (is_undone) WHERE is_undone = 1;

DROP INDEX import_part_by_sensor;
CREATE INDEX import_part_by_sensor ON import_part (sensor, is_loose, source);
CREATE INDEX import_by_file ON import (file_hash);
CREATE INDEX import_by_readings ON import (readings_hash);
CREATE INDEX import_unfinished ON import (updated_at) WHERE finished_at IS NULL;

UPDATE import_part SET is_loose = 1 WHERE reading_count <= 100000;

-- Today

-- The few alerts that did not end by recovery, without going through all that ever were.
CREATE INDEX alert_by_closure ON alert (closure, resolved_at) WHERE closure IS NOT NULL;
