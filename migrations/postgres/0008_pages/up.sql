-- The attribute of that name, so that colleagues can be counted, and when it last changed.
ALTER TABLE people ADD COLUMN department TEXT;
ALTER TABLE people ADD COLUMN moved_at BIGINT;
UPDATE people SET department = attributes::json ->> 'department' WHERE attributes LIKE '%"department"%';
CREATE INDEX people_by_department ON people (department, active) WHERE department IS NOT NULL;

-- Whether new requests and reminders come in one mail a day.
ALTER TABLE people ADD COLUMN wants_digest BOOLEAN NOT NULL DEFAULT FALSE;

-- Whether managers review their own people's grants too.
ALTER TABLE campaigns ADD COLUMN by_managers BOOLEAN NOT NULL DEFAULT FALSE;

-- To whom an administrator has handed the request.
ALTER TABLE request_notes ADD COLUMN handed_to TEXT REFERENCES people (id);

-- For the helpdesk's page about a person.
CREATE INDEX mail_deliveries_by_person ON mail_deliveries (person_id, last_attempt_at);
