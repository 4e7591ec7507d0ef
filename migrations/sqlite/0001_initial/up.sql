-- Times are milliseconds since 1970, UTC.
-- Columns called definition, terms, asked, policy, detail, protocol, roles, onward, renamings, proposal, rules,
-- purpose, attributes and card hold JSON.

CREATE TABLE clients (
    id TEXT NOT NULL PRIMARY KEY,
    name TEXT NOT NULL
);

CREATE TABLE themes (
    id TEXT NOT NULL PRIMARY KEY,
    definition TEXT NOT NULL,
    logo_type TEXT,
    logo BLOB
);

CREATE TABLE applications (
    id TEXT NOT NULL PRIMARY KEY,
    name TEXT NOT NULL,
    hash TEXT NOT NULL,
    definition TEXT NOT NULL,
    secret_hash TEXT,
    saml_entity_id TEXT UNIQUE,
    renamings TEXT NOT NULL DEFAULT '[]'
);

CREATE TABLE people (
    id TEXT NOT NULL PRIMARY KEY,
    username TEXT NOT NULL UNIQUE,
    email TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    language TEXT,
    password_hash TEXT,
    active BOOLEAN NOT NULL,
    created_at BIGINT NOT NULL,
    created_by TEXT,
    attributes TEXT NOT NULL DEFAULT '{}'
);
CREATE INDEX people_by_creator ON people (created_by, id);

CREATE TABLE platform_roles (
    person_id TEXT NOT NULL REFERENCES people (id),
    role TEXT NOT NULL,
    PRIMARY KEY (person_id, role)
);

CREATE TABLE identity_references (
    person_id TEXT NOT NULL REFERENCES people (id),
    client_id TEXT NOT NULL REFERENCES clients (id),
    created_at BIGINT NOT NULL,
    PRIMARY KEY (person_id, client_id)
);

CREATE TABLE access_requests (
    id TEXT NOT NULL PRIMARY KEY,
    person_id TEXT NOT NULL REFERENCES people (id),
    application_id TEXT NOT NULL REFERENCES applications (id),
    client_id TEXT NOT NULL REFERENCES clients (id),
    by_application BOOLEAN NOT NULL,
    source TEXT NOT NULL,
    asked TEXT NOT NULL,
    terms TEXT NOT NULL,
    justification TEXT NOT NULL,
    policy TEXT NOT NULL,
    state TEXT NOT NULL,
    stage INTEGER NOT NULL,
    stage_started_at BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    settled_at BIGINT,
    granted_at BIGINT,
    effective_at BIGINT,
    revoked_at BIGINT
);
CREATE INDEX access_requests_by_person ON access_requests (person_id, id);
CREATE INDEX access_requests_by_application ON access_requests (application_id, id);

CREATE TABLE assignments (
    request_id TEXT NOT NULL REFERENCES access_requests (id),
    stage INTEGER NOT NULL,
    person_id TEXT NOT NULL REFERENCES people (id),
    awaited BOOLEAN NOT NULL,
    PRIMARY KEY (request_id, stage, person_id)
);
CREATE INDEX assignments_by_person ON assignments (person_id, awaited, request_id);

CREATE TABLE decisions (
    request_id TEXT NOT NULL REFERENCES access_requests (id),
    position INTEGER NOT NULL,
    stage INTEGER NOT NULL,
    person_id TEXT NOT NULL REFERENCES people (id),
    verdict TEXT NOT NULL,
    terms TEXT NOT NULL,
    comment TEXT NOT NULL,
    level INTEGER NOT NULL,
    decided_at BIGINT NOT NULL,
    PRIMARY KEY (request_id, position),
    UNIQUE (request_id, person_id)
);
CREATE INDEX decisions_by_person ON decisions (person_id, request_id);

CREATE TABLE revocations (
    request_id TEXT NOT NULL PRIMARY KEY REFERENCES access_requests (id),
    person_id TEXT NOT NULL REFERENCES people (id),
    reason TEXT NOT NULL
);

CREATE TABLE idempotency_keys (
    actor TEXT NOT NULL,
    key TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    request_id TEXT NOT NULL REFERENCES access_requests (id),
    PRIMARY KEY (actor, key)
);

CREATE TABLE grants (
    id TEXT NOT NULL PRIMARY KEY,
    person_id TEXT NOT NULL REFERENCES people (id),
    application_id TEXT NOT NULL REFERENCES applications (id),
    client_id TEXT NOT NULL REFERENCES clients (id),
    role TEXT NOT NULL,
    source TEXT NOT NULL,
    request_id TEXT REFERENCES access_requests (id),
    valid_from BIGINT NOT NULL,
    valid_until BIGINT,
    revoked_at BIGINT,
    renamed_by TEXT
);
CREATE INDEX grants_by_request ON grants (request_id) WHERE request_id IS NOT NULL;
CREATE INDEX grants_by_rename ON grants (renamed_by) WHERE renamed_by IS NOT NULL;
CREATE INDEX grants_by_role ON grants (application_id, role, revoked_at, person_id);
CREATE INDEX grants_by_application ON grants (application_id, person_id);
CREATE INDEX grants_by_person ON grants (person_id, application_id);

CREATE TABLE open_processes (
    id TEXT NOT NULL PRIMARY KEY,
    kind TEXT NOT NULL,
    subject TEXT NOT NULL
);

CREATE TABLE outbox (
    id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    process_id TEXT NOT NULL REFERENCES open_processes (id) ON DELETE CASCADE,
    created_at BIGINT NOT NULL,
    delivered_at BIGINT
);
CREATE INDEX outbox_by_delivery ON outbox (delivered_at, id);
CREATE INDEX outbox_by_process ON outbox (process_id);

CREATE TABLE mail_deliveries (
    key TEXT NOT NULL PRIMARY KEY,
    request_id TEXT REFERENCES access_requests (id),
    person_id TEXT NOT NULL,
    name TEXT NOT NULL,
    address TEXT NOT NULL,
    state TEXT NOT NULL,
    cause TEXT NOT NULL,
    attempts INTEGER NOT NULL,
    first_attempt_at BIGINT NOT NULL,
    last_attempt_at BIGINT NOT NULL
);
CREATE INDEX mail_deliveries_by_state ON mail_deliveries (state, last_attempt_at);

CREATE TABLE audit_log (
    id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    at BIGINT NOT NULL,
    actor TEXT NOT NULL,
    action TEXT NOT NULL,
    subject TEXT NOT NULL,
    detail TEXT NOT NULL,
    position BIGINT,
    hash TEXT
);
CREATE INDEX audit_log_by_subject ON audit_log (subject, id);
CREATE UNIQUE INDEX audit_log_by_position ON audit_log (position) WHERE position IS NOT NULL;
CREATE INDEX audit_log_unchained ON audit_log (id) WHERE position IS NULL;

-- One row: the signed end of the chain.
CREATE TABLE audit_checkpoint (
    token TEXT NOT NULL PRIMARY KEY
);

CREATE TABLE sessions (
    id TEXT NOT NULL PRIMARY KEY,
    token_hash TEXT NOT NULL UNIQUE,
    person_id TEXT NOT NULL REFERENCES people (id),
    device TEXT NOT NULL,
    level INTEGER NOT NULL,
    methods TEXT NOT NULL,
    authenticated_at BIGINT NOT NULL,
    expires_at BIGINT NOT NULL,
    ended_at BIGINT,
    onward TEXT
);
CREATE INDEX sessions_by_person ON sessions (person_id, expires_at);

CREATE TABLE password_failures (
    name_hash TEXT NOT NULL PRIMARY KEY,
    count INTEGER NOT NULL,
    last_at BIGINT NOT NULL
);
CREATE INDEX password_failures_by_age ON password_failures (last_at);

CREATE TABLE used_applications (
    person_id TEXT NOT NULL REFERENCES people (id),
    application_id TEXT NOT NULL REFERENCES applications (id),
    first_at BIGINT NOT NULL,
    last_at BIGINT NOT NULL,
    PRIMARY KEY (person_id, application_id)
);
CREATE INDEX used_applications_by_application ON used_applications (application_id, person_id);

CREATE TABLE authorizations (
    id TEXT NOT NULL PRIMARY KEY,
    code_hash TEXT NOT NULL UNIQUE,
    session_id TEXT NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    definition TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    redeemed_at BIGINT,
    revoked_at BIGINT
);
CREATE INDEX authorizations_by_session ON authorizations (session_id);

CREATE TABLE refresh_tokens (
    token_hash TEXT NOT NULL PRIMARY KEY,
    authorization_id TEXT NOT NULL REFERENCES authorizations (id) ON DELETE CASCADE,
    used_at BIGINT
);
CREATE INDEX refresh_tokens_by_authorization ON refresh_tokens (authorization_id);

CREATE TABLE app_sessions (
    id TEXT NOT NULL PRIMARY KEY,
    session_id TEXT NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    person_id TEXT NOT NULL REFERENCES people (id),
    application_id TEXT NOT NULL REFERENCES applications (id),
    client_id TEXT REFERENCES clients (id),
    protocol TEXT NOT NULL,
    roles TEXT NOT NULL,
    roles_end_at BIGINT,
    renewed_at BIGINT NOT NULL,
    ended_at BIGINT,
    notice TEXT
);
CREATE INDEX app_sessions_by_session ON app_sessions (session_id);
CREATE INDEX app_sessions_by_name ON app_sessions (application_id, protocol);

CREATE TABLE pep_passes (
    token_hash TEXT NOT NULL PRIMARY KEY,
    session_id TEXT NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    origin TEXT NOT NULL
);
CREATE INDEX pep_passes_by_session ON pep_passes (session_id);

CREATE TABLE spent_ids (
    id TEXT NOT NULL PRIMARY KEY,
    expires_at BIGINT NOT NULL
);
CREATE INDEX spent_ids_by_expiry ON spent_ids (expires_at);

CREATE TABLE signing_keys (
    id TEXT NOT NULL PRIMARY KEY,
    kind TEXT NOT NULL,
    sealed TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    signs_from BIGINT NOT NULL
);

CREATE TABLE setup_links (
    token_hash TEXT NOT NULL PRIMARY KEY,
    expires_at BIGINT NOT NULL
);

-- The person does not exist yet while the link is a registration's.
CREATE TABLE mailed_links (
    id TEXT NOT NULL PRIMARY KEY,
    person_id TEXT NOT NULL,
    address TEXT NOT NULL,
    purpose TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    used_at BIGINT
);
CREATE INDEX mailed_links_by_person ON mailed_links (person_id, created_at);
CREATE INDEX mailed_links_by_address ON mailed_links (address, created_at);

CREATE TABLE sml_names (
    name TEXT NOT NULL PRIMARY KEY,
    description TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    retired_at BIGINT
);

CREATE TABLE sml_synonyms (
    name TEXT NOT NULL REFERENCES sml_names (name),
    synonym TEXT NOT NULL,
    PRIMARY KEY (name, synonym)
);

-- Every value that an application has ever held, so that finding the flagged ones scans no grants.
CREATE TABLE role_uses (
    role TEXT NOT NULL,
    application_id TEXT NOT NULL REFERENCES applications (id),
    first_at BIGINT NOT NULL,
    PRIMARY KEY (role, application_id)
);

CREATE TABLE sml_reviews (
    id TEXT NOT NULL PRIMARY KEY,
    started_at BIGINT NOT NULL,
    flagged INTEGER NOT NULL,
    approved INTEGER NOT NULL
);

-- One row: the schedule in force, and the time up to which its runs have been dealt with.
CREATE TABLE review_schedules (
    schedule TEXT NOT NULL PRIMARY KEY,
    covered_until BIGINT NOT NULL
);

CREATE TABLE change_requests (
    id TEXT NOT NULL PRIMARY KEY,
    proposal TEXT NOT NULL,
    subject TEXT NOT NULL,
    use_case TEXT NOT NULL,
    person_id TEXT REFERENCES people (id),
    application_id TEXT REFERENCES applications (id),
    rules TEXT NOT NULL,
    state TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    settled_at BIGINT
);
CREATE INDEX change_requests_by_subject ON change_requests (subject, id);

-- A vote, or with no verdict a remark in the discussion.
CREATE TABLE contributions (
    change_request_id TEXT NOT NULL REFERENCES change_requests (id),
    position INTEGER NOT NULL,
    person_id TEXT NOT NULL REFERENCES people (id),
    verdict TEXT,
    comment TEXT NOT NULL,
    made_at BIGINT NOT NULL,
    PRIMARY KEY (change_request_id, position)
);

CREATE TABLE renames (
    id TEXT NOT NULL PRIMARY KEY,
    application_id TEXT NOT NULL REFERENCES applications (id),
    old_name TEXT NOT NULL,
    new_name TEXT NOT NULL,
    rules TEXT NOT NULL,
    state TEXT NOT NULL,
    cutover_at BIGINT
);
CREATE INDEX renames_by_application ON renames (application_id, id);

CREATE TABLE rename_events (
    rename_id TEXT NOT NULL REFERENCES renames (id),
    position INTEGER NOT NULL,
    kind TEXT NOT NULL,
    person_id TEXT REFERENCES people (id),
    note TEXT NOT NULL,
    happened_at BIGINT NOT NULL,
    PRIMARY KEY (rename_id, position)
);

-- A row without a secret remembers that there was one, so that a catalog does not bring it back.
CREATE TABLE totp_secrets (
    person_id TEXT NOT NULL PRIMARY KEY REFERENCES people (id),
    sealed TEXT,
    last_step BIGINT NOT NULL
);

CREATE TABLE recovery_codes (
    person_id TEXT NOT NULL REFERENCES people (id),
    code_hash TEXT NOT NULL,
    PRIMARY KEY (person_id, code_hash)
);

CREATE TABLE upstreams (
    id TEXT NOT NULL PRIMARY KEY,
    definition TEXT NOT NULL,
    sealed_secret TEXT
);

CREATE TABLE linked_identities (
    provider TEXT NOT NULL,
    subject_hash TEXT NOT NULL,
    person_id TEXT NOT NULL REFERENCES people (id),
    card TEXT NOT NULL,
    linked_at BIGINT NOT NULL,
    PRIMARY KEY (provider, subject_hash)
);
CREATE INDEX linked_identities_by_person ON linked_identities (person_id);

CREATE TABLE sign_in_attempts (
    id TEXT NOT NULL PRIMARY KEY,
    sealed TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX sign_in_attempts_by_expiry ON sign_in_attempts (expires_at);
