-- A table's further references to people have no foreign key, so that each join has one meaning.

ALTER TABLE people ADD COLUMN manager_id TEXT;
ALTER TABLE people ADD COLUMN erased_at BIGINT;
-- Name, username and address in lower case, since SQLite folds only ASCII.
ALTER TABLE people ADD COLUMN search_text TEXT NOT NULL DEFAULT '';
UPDATE people SET search_text = lower(name) || ' ' || username || ' ' || email;
CREATE INDEX people_by_manager ON people (manager_id) WHERE manager_id IS NOT NULL;

CREATE TABLE groups (
    id TEXT NOT NULL PRIMARY KEY,
    name TEXT NOT NULL
);

CREATE TABLE group_members (
    group_id TEXT NOT NULL REFERENCES groups (id) ON DELETE CASCADE,
    person_id TEXT NOT NULL REFERENCES people (id),
    PRIMARY KEY (group_id, person_id)
);
CREATE INDEX group_members_by_person ON group_members (person_id);

CREATE TABLE absences (
    person_id TEXT NOT NULL PRIMARY KEY,
    deputy_id TEXT NOT NULL REFERENCES people (id),
    starts_at BIGINT NOT NULL,
    ends_at BIGINT NOT NULL
);
CREATE INDEX absences_by_deputy ON absences (deputy_id);

ALTER TABLE access_requests ADD COLUMN requested_by TEXT;
ALTER TABLE access_requests ADD COLUMN starts_at BIGINT;
ALTER TABLE access_requests ADD COLUMN answers TEXT NOT NULL DEFAULT '[]';
CREATE INDEX access_requests_by_submitter ON access_requests (requested_by, id) WHERE requested_by IS NOT NULL;
CREATE INDEX access_requests_by_state ON access_requests (state, created_at);

ALTER TABLE decisions ADD COLUMN on_behalf_of TEXT;

CREATE TABLE request_notes (
    request_id TEXT NOT NULL REFERENCES access_requests (id),
    position INTEGER NOT NULL,
    stage INTEGER NOT NULL,
    kind TEXT NOT NULL,
    person_id TEXT REFERENCES people (id),
    text TEXT NOT NULL,
    made_at BIGINT NOT NULL,
    PRIMARY KEY (request_id, position)
);

-- Only a scheduled grant waits for valid_from, so that a node whose clock is behind sees a new one at once.
ALTER TABLE grants ADD COLUMN scheduled BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE grants ADD COLUMN warn_at BIGINT;
ALTER TABLE grants ADD COLUMN warned BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE grants ADD COLUMN revoked_by TEXT;
ALTER TABLE grants ADD COLUMN revoked_in TEXT;
ALTER TABLE grants ADD COLUMN revoked_for TEXT NOT NULL DEFAULT '';
CREATE INDEX grants_by_warning ON grants (warn_at, warned, person_id) WHERE warn_at IS NOT NULL;
CREATE INDEX grants_by_age ON grants (application_id, id);

CREATE TABLE campaigns (
    id TEXT NOT NULL PRIMARY KEY,
    application_id TEXT NOT NULL REFERENCES applications (id),
    started_by TEXT,
    started_at BIGINT NOT NULL,
    due_at BIGINT NOT NULL,
    remind_after TEXT NOT NULL,
    unanswered TEXT NOT NULL,
    closed_at BIGINT
);
CREATE INDEX campaigns_by_application ON campaigns (application_id, id);
CREATE UNIQUE INDEX campaigns_open ON campaigns (application_id) WHERE closed_at IS NULL;

CREATE TABLE campaign_items (
    campaign_id TEXT NOT NULL REFERENCES campaigns (id),
    position BIGINT NOT NULL,
    grant_id TEXT NOT NULL REFERENCES grants (id),
    outcome TEXT NOT NULL,
    decided_by TEXT,
    decided_at BIGINT,
    comment TEXT NOT NULL,
    PRIMARY KEY (campaign_id, position)
);
CREATE INDEX campaign_items_by_outcome ON campaign_items (campaign_id, outcome, position);
CREATE INDEX campaign_items_by_grant ON campaign_items (grant_id);

-- The next scheduled campaign is counted from this time.
CREATE TABLE campaign_schedules (
    application_id TEXT NOT NULL PRIMARY KEY REFERENCES applications (id),
    since BIGINT NOT NULL
);
