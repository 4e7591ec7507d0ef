-- The last good copy of a SAML provider's metadata_url, as JSON, and why the latest try failed.
CREATE TABLE upstream_metadata (
    upstream_id TEXT NOT NULL PRIMARY KEY,
    copy TEXT,
    fetched_at BIGINT,
    tried_at BIGINT NOT NULL,
    fault TEXT
);

-- The guards that were turned on at the first run, as JSON. It has one row at most.
CREATE TABLE chosen_guards (
    definition TEXT NOT NULL PRIMARY KEY
);

-- The level of the sign-in that named the deputy. Older absences have none, and count as named with a password.
ALTER TABLE absences ADD COLUMN level INTEGER;

-- How the approver had signed in, as OIDC's amr values with spaces between.
ALTER TABLE decisions ADD COLUMN methods TEXT NOT NULL DEFAULT '';

CREATE TABLE passkeys (
    id TEXT NOT NULL PRIMARY KEY,
    person_id TEXT NOT NULL REFERENCES people (id),
    name TEXT NOT NULL,
    -- Its public key and counter, as JSON.
    credential TEXT NOT NULL,
    is_synced BOOLEAN NOT NULL,
    created_at BIGINT NOT NULL,
    used_at BIGINT
);
CREATE INDEX passkeys_by_person ON passkeys (person_id, created_at);

-- What a mail about a changed way in is to say.
CREATE TABLE means_changes (
    id TEXT NOT NULL PRIMARY KEY,
    person_id TEXT NOT NULL REFERENCES people (id),
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    address TEXT NOT NULL,
    made_at BIGINT NOT NULL
);

-- Whether a mailed link was followed in this sign-in, which confirm_first_factor asks for.
ALTER TABLE sessions ADD COLUMN is_confirmed BOOLEAN NOT NULL DEFAULT FALSE;
