-- One row, which changes with anything that a process keeps in memory; see store/src/cache.rs.
CREATE TABLE catalog_version (
    id BIGINT NOT NULL PRIMARY KEY,
    version BIGINT NOT NULL
);
CREATE FUNCTION note_catalog_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO catalog_version VALUES (1, txid_current())
    ON CONFLICT (id) DO UPDATE SET version = excluded.version WHERE catalog_version.version <> excluded.version;
    RETURN NULL;
END $$;
-- Deferred, so that the row is the last thing that a transaction locks, and cannot be part of a deadlock.
CREATE CONSTRAINT TRIGGER applications_changed AFTER INSERT OR UPDATE OR DELETE ON applications
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION note_catalog_change();
CREATE CONSTRAINT TRIGGER renames_changed AFTER INSERT OR UPDATE OR DELETE ON renames
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION note_catalog_change();
CREATE CONSTRAINT TRIGGER sml_names_changed AFTER INSERT OR UPDATE OR DELETE ON sml_names
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION note_catalog_change();
CREATE CONSTRAINT TRIGGER sml_synonyms_changed AFTER INSERT OR UPDATE OR DELETE ON sml_synonyms
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION note_catalog_change();

ALTER TABLE outbox ADD COLUMN can_wait BOOLEAN NOT NULL DEFAULT FALSE;
DROP INDEX outbox_by_delivery;
CREATE INDEX outbox_by_delivery ON outbox (delivered_at, can_wait, id);

-- The people and generated ids that a chained entry names, apart from its subject.
CREATE TABLE audit_mentions (
    named TEXT NOT NULL,
    entry_id BIGINT NOT NULL,
    PRIMARY KEY (named, entry_id)
);
INSERT INTO audit_mentions
SELECT DISTINCT named, id FROM (
    SELECT found[1] AS named, id, subject, position
    FROM audit_log, regexp_matches(detail, '"((?:[^"\\]|\\.)*)"', 'g') AS found
    UNION ALL
    SELECT coalesce(substring(actor FROM 'person:(.*)'), substring(actor FROM ':(.*)')), id, subject, position
    FROM audit_log
) AS mentions
WHERE position IS NOT NULL AND named <> subject AND (length(named) = 36 OR named IN (SELECT id FROM people));

-- These let a campaign's figures, a role's holders and a search be read from an index alone.
ALTER TABLE campaign_items ADD COLUMN client_id TEXT NOT NULL DEFAULT '';
UPDATE campaign_items SET client_id = (SELECT client_id FROM grants WHERE grants.id = campaign_items.grant_id);
CREATE INDEX campaign_items_by_client ON campaign_items (campaign_id, client_id, outcome);
DROP INDEX campaign_items_by_grant;
CREATE INDEX campaign_items_by_grant ON campaign_items (grant_id, campaign_id, outcome);
CREATE INDEX grants_by_revocation ON grants (application_id, revoked_at) WHERE revoked_at IS NOT NULL;
DROP INDEX grants_by_end;
CREATE INDEX grants_by_end ON grants (valid_until, application_id, revoked_at) WHERE valid_until IS NOT NULL;
DROP INDEX grants_by_role;
CREATE INDEX grants_by_role ON grants (application_id, role, revoked_at, person_id, valid_until);
CREATE INDEX people_by_text ON people (username, erased_at, search_text);

CREATE INDEX access_requests_by_parties ON access_requests (person_id, application_id, state);
CREATE INDEX sessions_by_expiry ON sessions (expires_at);
