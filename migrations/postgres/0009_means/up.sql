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

-- The level of the sign-in that named the deputy. Older absences have none.
ALTER TABLE absences ADD COLUMN level INTEGER;

-- How the approver had signed in, as OIDC's amr values with spaces between.
ALTER TABLE decisions ADD COLUMN methods TEXT NOT NULL DEFAULT '';
