-- Whether a catalog made the person, or found them by their address. Only then may an entry change that address.
ALTER TABLE people ADD COLUMN from_catalog BOOLEAN NOT NULL DEFAULT FALSE;
UPDATE people SET from_catalog = TRUE WHERE EXISTS (
    SELECT 1 FROM audit_log WHERE subject = people.id AND action = 'person.created' AND detail LIKE '%"keys":null%'
);

-- An application can have an open review in each of its clients.
DROP INDEX campaigns_open;
CREATE INDEX campaigns_open ON campaigns (application_id) WHERE closed_at IS NULL;

-- What the program has yet to do to an older store, where SQL alone cannot; see store/src/maintenance/upgrade.rs.
CREATE TABLE upgrade_steps (
    name TEXT NOT NULL PRIMARY KEY
);
INSERT INTO upgrade_steps SELECT 'end-access-of-the-disabled' WHERE EXISTS (SELECT 1 FROM grants);
INSERT INTO upgrade_steps SELECT 'index-the-audit-log' WHERE EXISTS (SELECT 1 FROM audit_log);
