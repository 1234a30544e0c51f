-- Today

-- The few alerts that did not end by recovery, without going through all that ever were.
CREATE INDEX alert_by_closure ON alert (closure, resolved_at) WHERE closure IS NOT NULL;
