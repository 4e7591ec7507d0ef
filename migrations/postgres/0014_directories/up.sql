CREATE TABLE directories (
    id TEXT NOT NULL PRIMARY KEY,
    definition TEXT NOT NULL,
    sealed_password TEXT,
    -- These three repeat the definition, for joins.
    name TEXT NOT NULL,
    is_disabled BOOLEAN NOT NULL,
    signs_in BOOLEAN NOT NULL
);

CREATE TABLE person_links (
    person_id TEXT NOT NULL PRIMARY KEY REFERENCES people (id),
    directory_id TEXT NOT NULL REFERENCES directories (id),
    entry_id TEXT NOT NULL,
    dn TEXT NOT NULL,
    standing TEXT NOT NULL,
    account_name TEXT,
    principal_name TEXT,
    primary_group TEXT,
    manager_id TEXT,
    -- The fields that the directory has given.
    owns TEXT NOT NULL,
    fingerprint BIGINT,
    UNIQUE (entry_id, directory_id)
);
CREATE INDEX person_links_by_account_name ON person_links (account_name);
CREATE INDEX person_links_by_principal_name ON person_links (principal_name) WHERE principal_name IS NOT NULL;

CREATE TABLE group_links (
    group_id TEXT NOT NULL PRIMARY KEY REFERENCES groups (id) ON DELETE CASCADE,
    directory_id TEXT NOT NULL REFERENCES directories (id),
    entry_id TEXT NOT NULL,
    dn TEXT NOT NULL,
    -- Of its members, once all are as the directory has them.
    fingerprint BIGINT
);

CREATE TABLE syncs (
    directory_id TEXT NOT NULL PRIMARY KEY REFERENCES directories (id),
    state TEXT NOT NULL,
    -- Whoever runs it now. Once they have been silent until then, another may.
    runner TEXT,
    attended_until BIGINT NOT NULL
);

-- The losses that wait for an administrator.
CREATE TABLE sync_holds (
    directory_id TEXT NOT NULL REFERENCES directories (id),
    person_id TEXT NOT NULL REFERENCES people (id),
    part TEXT NOT NULL,
    PRIMARY KEY (directory_id, person_id, part)
);

CREATE TABLE sync_runs (
    id TEXT NOT NULL PRIMARY KEY,
    directory_id TEXT NOT NULL REFERENCES directories (id),
    -- Null for one that the schedule began.
    ordered TEXT,
    created_at BIGINT NOT NULL,
    outcome TEXT
);
CREATE INDEX sync_runs_by_directory ON sync_runs (directory_id, created_at);

CREATE TABLE sync_notes (
    run_id TEXT NOT NULL REFERENCES sync_runs (id) ON DELETE CASCADE,
    position BIGINT NOT NULL,
    note TEXT NOT NULL,
    PRIMARY KEY (run_id, position)
);

-- The directory that has deleted a group which a policy still names. Null for SCIM.
ALTER TABLE groups ADD COLUMN deleted_by TEXT;
