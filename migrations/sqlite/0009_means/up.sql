-- The last good copy of a SAML provider's metadata_url, as JSON, and why the latest try failed.
CREATE TABLE upstream_metadata (
    upstream_id TEXT NOT NULL PRIMARY KEY,
    copy TEXT,
    fetched_at BIGINT,
    tried_at BIGINT NOT NULL,
    fault TEXT
);
