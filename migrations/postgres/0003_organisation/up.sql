-- directory_entry is the SCIM resource as the directory last wrote it, as JSON.
ALTER TABLE people ADD COLUMN external_id TEXT;
ALTER TABLE people ADD COLUMN directory_entry TEXT;
ALTER TABLE people ADD COLUMN left_directory BOOLEAN NOT NULL DEFAULT FALSE;
CREATE INDEX people_by_external_id ON people (external_id) WHERE external_id IS NOT NULL;
ALTER TABLE groups ADD COLUMN external_id TEXT;
ALTER TABLE groups ADD COLUMN left_directory BOOLEAN NOT NULL DEFAULT FALSE;

ALTER TABLE applications ADD COLUMN old_secret_hash TEXT;
ALTER TABLE applications ADD COLUMN old_secret_until BIGINT;
ALTER TABLE applications ADD COLUMN sealed_webhook_secret TEXT;

ALTER TABLE access_requests ADD COLUMN theme TEXT;
ALTER TABLE mail_deliveries ADD COLUMN letter TEXT;
CREATE INDEX grants_by_end ON grants (valid_until) WHERE valid_until IS NOT NULL;

CREATE TABLE webhook_deliveries (
    id TEXT NOT NULL PRIMARY KEY,
    application_id TEXT NOT NULL REFERENCES applications (id),
    event TEXT NOT NULL,
    body TEXT NOT NULL,
    state TEXT NOT NULL,
    cause TEXT NOT NULL,
    attempts INTEGER NOT NULL,
    created_at BIGINT NOT NULL,
    last_attempt_at BIGINT
);
CREATE INDEX webhook_deliveries_by_application ON webhook_deliveries (application_id, id);
CREATE INDEX webhook_deliveries_by_state ON webhook_deliveries (state, id);

-- A table between its preview and its import.
CREATE TABLE uploads (
    id TEXT NOT NULL PRIMARY KEY,
    person_id TEXT NOT NULL REFERENCES people (id),
    content BYTEA NOT NULL,
    created_at BIGINT NOT NULL
);
