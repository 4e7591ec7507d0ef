-- The policies' roles on demand, apart from the definition, since every sign-in reads them. Empty if there are none.
ALTER TABLE applications ADD COLUMN on_demand TEXT NOT NULL DEFAULT '';

-- A grant of a role on demand is asserted until this time, and not at all without one.
ALTER TABLE grants ADD COLUMN active_until BIGINT;

CREATE TABLE activations (
    id TEXT NOT NULL PRIMARY KEY,
    grant_id TEXT NOT NULL REFERENCES grants (id),
    person_id TEXT NOT NULL REFERENCES people (id),
    application_id TEXT NOT NULL REFERENCES applications (id),
    role TEXT NOT NULL,
    reason TEXT NOT NULL,
    level INTEGER NOT NULL,
    started_at BIGINT NOT NULL,
    valid_until BIGINT NOT NULL,
    ended_at BIGINT
);
CREATE INDEX activations_by_person ON activations (person_id, id);
CREATE INDEX activations_by_application ON activations (application_id, id);
