-- Whether only its members can get roles in it.
ALTER TABLE clients ADD COLUMN is_closed BOOLEAN NOT NULL DEFAULT FALSE;

CREATE TABLE rules (
    id TEXT NOT NULL PRIMARY KEY,
    definition TEXT NOT NULL,
    -- While a large loss waits to be confirmed, the definition before it.
    confirmed TEXT,
    -- While a change is worked through, the id of the last person who is done.
    done_until TEXT
);

ALTER TABLE grants ADD COLUMN rule_id TEXT;
CREATE INDEX grants_by_rule ON grants (rule_id, person_id) WHERE rule_id IS NOT NULL AND revoked_at IS NULL;

-- People who changed in such numbers that a workflow applies the rules to them.
CREATE TABLE rule_queue (
    person_id TEXT NOT NULL PRIMARY KEY REFERENCES people (id)
);

-- Roles that a rule could not give.
CREATE TABLE rule_skips (
    person_id TEXT NOT NULL REFERENCES people (id),
    rule_id TEXT NOT NULL REFERENCES rules (id),
    application_id TEXT NOT NULL,
    role TEXT NOT NULL,
    refusal TEXT NOT NULL,
    skipped_at BIGINT NOT NULL,
    -- Set where the obstacle can go with time, as a conflicting role does.
    retry_at BIGINT,
    PRIMARY KEY (person_id, rule_id, application_id, role)
);
CREATE INDEX rule_skips_by_rule ON rule_skips (rule_id);
CREATE INDEX rule_skips_by_retry ON rule_skips (retry_at) WHERE retry_at IS NOT NULL;
