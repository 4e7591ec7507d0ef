-- Set for a sign-in that no browser has: it carries this application's long-lived tokens.
ALTER TABLE sessions ADD COLUMN offline_application_id TEXT REFERENCES applications (id);
CREATE INDEX sessions_offline ON sessions (offline_application_id, person_id) WHERE offline_application_id IS NOT NULL;

-- A device that waits for someone to enter its code.
CREATE TABLE device_requests (
    code_hash TEXT NOT NULL PRIMARY KEY,
    user_code_hash TEXT NOT NULL UNIQUE,
    definition TEXT NOT NULL,
    expires_at BIGINT NOT NULL,
    polled_at BIGINT,
    is_allowed BOOLEAN
);

-- What a worker knows and other nodes need, such as whether it has a mail server.
CREATE TABLE worker_facts (
    name TEXT NOT NULL PRIMARY KEY,
    value TEXT NOT NULL
);
