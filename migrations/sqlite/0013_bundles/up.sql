CREATE TABLE bundles (
    id TEXT NOT NULL PRIMARY KEY,
    definition TEXT NOT NULL
);

CREATE TABLE bundle_requests (
    id TEXT NOT NULL PRIMARY KEY,
    bundle_id TEXT NOT NULL REFERENCES bundles (id),
    -- The bundle's, at that time.
    name TEXT NOT NULL,
    -- The applications that were not asked for, each with its cause.
    left_out TEXT NOT NULL
);

-- A request that was open already can become a part too.
CREATE TABLE bundle_parts (
    bundle_request_id TEXT NOT NULL REFERENCES bundle_requests (id),
    request_id TEXT NOT NULL REFERENCES access_requests (id),
    PRIMARY KEY (request_id, bundle_request_id)
);
CREATE INDEX bundle_parts_by_bundle_request ON bundle_parts (bundle_request_id);
