-- For SQLite and PostgreSQL alike. src/data.rs fills in the names with a dollar sign.
BEGIN;
CREATE TEMP TABLE areas (n BIGINT PRIMARY KEY, name TEXT);
CREATE TEMP TABLE duties (n BIGINT PRIMARY KEY, name TEXT);
CREATE TEMP TABLE tokens (n BIGINT PRIMARY KEY, hash TEXT);
CREATE TEMP TABLE everyone (n BIGINT, id TEXT, serial TEXT);
INSERT INTO areas VALUES $AREAS;
INSERT INTO duties VALUES $DUTIES;
INSERT INTO tokens VALUES $TOKENS;
INSERT INTO everyone
WITH RECURSIVE numbers (n) AS (SELECT CAST(0 AS BIGINT) UNION ALL SELECT n + 1 FROM numbers WHERE n + 1 < $PEOPLE)
SELECT n, (10000000000 + n * 2654435761 % 4294967296) || '-4000-8000-00000000000000',
    '-' || (100000000 + n) || '-7000-8000-000000000000'
FROM numbers;

INSERT INTO people (id, username, email, name, password_hash, active, created_at, search_text)
SELECT id, 'person' || n, 'person' || n || '@example.org', 'Person ' || n, '$HASH', TRUE, $NOW,
    'person ' || n || ' person' || n || ' person' || n || '@example.org'
FROM everyone;
INSERT INTO identity_references SELECT id, 'HQ', $NOW FROM everyone ORDER BY id;
INSERT INTO used_applications SELECT id, 'portal', $NOW, $NOW FROM everyone ORDER BY id;

-- Five grants each. They are written a round at a time, so no two of one person's share a page.
INSERT INTO grants (id, person_id, application_id, client_id, role, source, valid_from)
SELECT '000' || serial, id, 'portal', 'HQ', 'Portal User', 'application', $NOW - 1000 FROM everyone;
INSERT INTO grants (id, person_id, application_id, client_id, role, source, valid_from)
SELECT '001' || serial, id, 'portal', 'HQ',
    'Portal' || CASE WHEN e.n % 50 = 7 THEN '-' ELSE ' ' END || duties.name, 'application', $NOW - 1000
FROM everyone e CROSS JOIN duties WHERE duties.n = 1 + e.n % 9;
INSERT INTO grants (id, person_id, application_id, client_id, role, source, valid_from)
SELECT '00' || turns.n || serial, id, 'app' || ((e.n + turns.n * 11) % $OTHERS), 'HQ',
    areas.name || CASE WHEN e.n % 50 = 7 THEN '-' ELSE ' ' END || duties.name, 'application', $NOW - 1000
FROM duties turns CROSS JOIN everyone e CROSS JOIN areas CROSS JOIN duties
WHERE turns.n BETWEEN 2 AND 4 AND areas.n = (e.n + turns.n * 11) % $OTHERS % 20 AND duties.n = e.n % 11 % 10
ORDER BY 1;
INSERT INTO role_uses SELECT DISTINCT role, application_id, $NOW FROM grants WHERE TRUE ON CONFLICT DO NOTHING;

-- One person in ten has made a request in the last year, and one request in fifty still waits.
INSERT INTO access_requests (id, person_id, application_id, client_id, by_application, source, asked, terms,
    justification, policy, state, stage, stage_started_at, created_at)
SELECT '000' || serial, id, 'app0', 'HQ', FALSE, 'approval', '{"roles":["Portal Signatory"]}',
    '{"roles":["Portal Signatory"]}', 'For my work.', '{"client":"HQ","stages":[{"approvers":["approver"]}]}',
    CASE WHEN n % 500 = 1 THEN 'pending' ELSE 'denied' END, 0, $NOW, $NOW - 31536000000 / $PEOPLE * ($PEOPLE - n)
FROM everyone WHERE n % 10 = 1;
UPDATE access_requests SET created_at = $NOW WHERE state = 'pending';
UPDATE access_requests SET settled_at = created_at + 3600000 WHERE state = 'denied';
INSERT INTO assignments SELECT id, 0, 'approver', state = 'pending' FROM access_requests;
INSERT INTO decisions (request_id, position, stage, person_id, verdict, terms, comment, level, decided_at)
SELECT id, 1, 0, 'approver', 'deny', terms, 'Not needed.', 200, settled_at FROM access_requests WHERE state = 'denied';

-- Two entries each. Their places are below the real chain's, so that no time goes into chaining them.
INSERT INTO audit_log (at, actor, action, subject, detail, position, hash)
SELECT $NOW, 'operator', 'person.created', id, '{"active":true}', n - 2 * $PEOPLE, id || id FROM everyone;
INSERT INTO audit_log (at, actor, action, subject, detail, position, hash)
SELECT $NOW, 'application:portal', 'ail.written', id, '{"added":["Portal User"],"client":"HQ","removed":[]}',
    n - $PEOPLE, id || id
FROM everyone;

INSERT INTO sessions (id, token_hash, person_id, device, level, methods, authenticated_at, expires_at)
SELECT '000' || serial, hash, id, '', 200, 'pwd', $NOW, $NOW + 36000000 FROM everyone JOIN tokens USING (n);
INSERT INTO pep_passes SELECT token_hash, id, '$PORTAL' FROM sessions;
INSERT INTO app_sessions (id, session_id, person_id, application_id, client_id, protocol, roles, renewed_at)
SELECT id, id, person_id, 'portal', 'HQ', '$PEP', '["Portal User"]', $NOW FROM sessions;
COMMIT;
