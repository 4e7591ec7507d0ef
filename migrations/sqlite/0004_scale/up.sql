-- One row, which changes with anything that a process keeps in memory; see store/src/cache.rs.
CREATE TABLE catalog_version (
    id BIGINT NOT NULL PRIMARY KEY,
    version BIGINT NOT NULL
);
CREATE TRIGGER applications_insert AFTER INSERT ON applications BEGIN
    INSERT INTO catalog_version VALUES (1, random()) ON CONFLICT (id) DO UPDATE SET version = excluded.version;
END;
CREATE TRIGGER applications_update AFTER UPDATE ON applications BEGIN
    INSERT INTO catalog_version VALUES (1, random()) ON CONFLICT (id) DO UPDATE SET version = excluded.version;
END;
CREATE TRIGGER applications_delete AFTER DELETE ON applications BEGIN
    INSERT INTO catalog_version VALUES (1, random()) ON CONFLICT (id) DO UPDATE SET version = excluded.version;
END;
CREATE TRIGGER renames_insert AFTER INSERT ON renames BEGIN
    INSERT INTO catalog_version VALUES (1, random()) ON CONFLICT (id) DO UPDATE SET version = excluded.version;
END;
CREATE TRIGGER renames_update AFTER UPDATE ON renames BEGIN
    INSERT INTO catalog_version VALUES (1, random()) ON CONFLICT (id) DO UPDATE SET version = excluded.version;
END;
CREATE TRIGGER renames_delete AFTER DELETE ON renames BEGIN
    INSERT INTO catalog_version VALUES (1, random()) ON CONFLICT (id) DO UPDATE SET version = excluded.version;
END;
CREATE TRIGGER sml_names_insert AFTER INSERT ON sml_names BEGIN
    INSERT INTO catalog_version VALUES (1, random()) ON CONFLICT (id) DO UPDATE SET version = excluded.version;
END;
CREATE TRIGGER sml_names_update AFTER UPDATE ON sml_names BEGIN
    INSERT INTO catalog_version VALUES (1, random()) ON CONFLICT (id) DO UPDATE SET version = excluded.version;
END;
CREATE TRIGGER sml_names_delete AFTER DELETE ON sml_names BEGIN
    INSERT INTO catalog_version VALUES (1, random()) ON CONFLICT (id) DO UPDATE SET version = excluded.version;
END;
CREATE TRIGGER sml_synonyms_insert AFTER INSERT ON sml_synonyms BEGIN
    INSERT INTO catalog_version VALUES (1, random()) ON CONFLICT (id) DO UPDATE SET version = excluded.version;
END;
CREATE TRIGGER sml_synonyms_update AFTER UPDATE ON sml_synonyms BEGIN
    INSERT INTO catalog_version VALUES (1, random()) ON CONFLICT (id) DO UPDATE SET version = excluded.version;
END;
CREATE TRIGGER sml_synonyms_delete AFTER DELETE ON sml_synonyms BEGIN
    INSERT INTO catalog_version VALUES (1, random()) ON CONFLICT (id) DO UPDATE SET version = excluded.version;
END;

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
    SELECT atom AS named, log.id, subject, position
    FROM audit_log AS log, json_tree(iif(json_valid(detail), detail, '{}')) WHERE type = 'text'
    UNION ALL
    SELECT substr(actor, iif(instr(actor, 'person:'), instr(actor, 'person:') + 7, instr(actor, ':') + 1)), id, subject, position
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
