//! The tables as Diesel sees them, the same on both databases.

diesel::table! {
    absences (person_id) {
        person_id -> Text,
        deputy_id -> Text,
        starts_at -> BigInt,
        ends_at -> BigInt,
        level -> Nullable<Integer>,
    }
}

diesel::table! {
    access_requests (id) {
        id -> Text,
        person_id -> Text,
        application_id -> Text,
        client_id -> Text,
        by_application -> Bool,
        source -> Text,
        asked -> Text,
        terms -> Text,
        justification -> Text,
        policy -> Text,
        state -> Text,
        stage -> Integer,
        stage_started_at -> BigInt,
        created_at -> BigInt,
        settled_at -> Nullable<BigInt>,
        granted_at -> Nullable<BigInt>,
        effective_at -> Nullable<BigInt>,
        revoked_at -> Nullable<BigInt>,
        requested_by -> Nullable<Text>,
        starts_at -> Nullable<BigInt>,
        answers -> Text,
        theme -> Nullable<Text>,
    }
}

diesel::table! {
    activations (id) {
        id -> Text,
        grant_id -> Text,
        person_id -> Text,
        application_id -> Text,
        role -> Text,
        reason -> Text,
        level -> Integer,
        started_at -> BigInt,
        valid_until -> BigInt,
        ended_at -> Nullable<BigInt>,
    }
}

diesel::table! {
    app_sessions (id) {
        id -> Text,
        session_id -> Text,
        person_id -> Text,
        application_id -> Text,
        client_id -> Nullable<Text>,
        protocol -> Text,
        roles -> Text,
        roles_end_at -> Nullable<BigInt>,
        renewed_at -> BigInt,
        ended_at -> Nullable<BigInt>,
        notice -> Nullable<Text>,
    }
}

diesel::table! {
    applications (id) {
        id -> Text,
        name -> Text,
        hash -> Text,
        definition -> Text,
        secret_hash -> Nullable<Text>,
        saml_entity_id -> Nullable<Text>,
        renamings -> Text,
        old_secret_hash -> Nullable<Text>,
        old_secret_until -> Nullable<BigInt>,
        sealed_webhook_secret -> Nullable<Text>,
        on_demand -> Text,
    }
}

diesel::table! {
    assignments (request_id, stage, person_id) {
        request_id -> Text,
        stage -> Integer,
        person_id -> Text,
        awaited -> Bool,
    }
}

diesel::table! {
    audit_checkpoint (token) {
        token -> Text,
    }
}

diesel::table! {
    audit_log (id) {
        id -> BigInt,
        at -> BigInt,
        actor -> Text,
        action -> Text,
        subject -> Text,
        detail -> Text,
        position -> Nullable<BigInt>,
        hash -> Nullable<Text>,
    }
}

diesel::table! {
    audit_mentions (named, entry_id) {
        named -> Text,
        entry_id -> BigInt,
    }
}

diesel::table! {
    authorizations (id) {
        id -> Text,
        code_hash -> Text,
        session_id -> Text,
        definition -> Text,
        created_at -> BigInt,
        redeemed_at -> Nullable<BigInt>,
        revoked_at -> Nullable<BigInt>,
    }
}

diesel::table! {
    bundle_parts (request_id, bundle_request_id) {
        bundle_request_id -> Text,
        request_id -> Text,
    }
}

diesel::table! {
    bundle_requests (id) {
        id -> Text,
        bundle_id -> Text,
        name -> Text,
        left_out -> Text,
    }
}

diesel::table! {
    bundles (id) {
        id -> Text,
        definition -> Text,
    }
}

diesel::table! {
    campaign_items (campaign_id, position) {
        campaign_id -> Text,
        position -> BigInt,
        grant_id -> Text,
        outcome -> Text,
        decided_by -> Nullable<Text>,
        decided_at -> Nullable<BigInt>,
        comment -> Text,
        client_id -> Text,
    }
}

diesel::table! {
    campaign_schedules (application_id) {
        application_id -> Text,
        since -> BigInt,
    }
}

diesel::table! {
    campaigns (id) {
        id -> Text,
        application_id -> Text,
        started_by -> Nullable<Text>,
        started_at -> BigInt,
        due_at -> BigInt,
        remind_after -> Text,
        unanswered -> Text,
        closed_at -> Nullable<BigInt>,
        by_managers -> Bool,
        move_id -> Nullable<Text>,
    }
}

diesel::table! {
    catalog_version (id) {
        id -> BigInt,
        version -> BigInt,
    }
}

diesel::table! {
    change_requests (id) {
        id -> Text,
        proposal -> Text,
        subject -> Text,
        use_case -> Text,
        person_id -> Nullable<Text>,
        application_id -> Nullable<Text>,
        rules -> Text,
        state -> Text,
        created_at -> BigInt,
        settled_at -> Nullable<BigInt>,
    }
}

diesel::table! {
    chosen_guards (definition) {
        definition -> Text,
    }
}

diesel::table! {
    clients (id) {
        id -> Text,
        name -> Text,
        is_closed -> Bool,
    }
}

diesel::table! {
    contributions (change_request_id, position) {
        change_request_id -> Text,
        position -> Integer,
        person_id -> Text,
        verdict -> Nullable<Text>,
        comment -> Text,
        made_at -> BigInt,
    }
}

diesel::table! {
    decisions (request_id, position) {
        request_id -> Text,
        position -> Integer,
        stage -> Integer,
        person_id -> Text,
        verdict -> Text,
        terms -> Text,
        comment -> Text,
        level -> Integer,
        decided_at -> BigInt,
        on_behalf_of -> Nullable<Text>,
        methods -> Text,
    }
}

// A view, so that it can only be read. The gate has the table, in `access/gate/write.rs`.
diesel::view! {
    grants {
        id -> Text,
        person_id -> Text,
        application_id -> Text,
        client_id -> Text,
        role -> Text,
        source -> Text,
        request_id -> Nullable<Text>,
        valid_from -> BigInt,
        valid_until -> Nullable<BigInt>,
        revoked_at -> Nullable<BigInt>,
        renamed_by -> Nullable<Text>,
        scheduled -> Bool,
        warn_at -> Nullable<BigInt>,
        warned -> Bool,
        revoked_by -> Nullable<Text>,
        revoked_in -> Nullable<Text>,
        revoked_for -> Text,
        rule_id -> Nullable<Text>,
        active_until -> Nullable<BigInt>,
    }
}

diesel::table! {
    directories (id) {
        id -> Text,
        definition -> Text,
        sealed_password -> Nullable<Text>,
        name -> Text,
        is_disabled -> Bool,
        signs_in -> Bool,
    }
}

diesel::table! {
    group_links (group_id) {
        group_id -> Text,
        directory_id -> Text,
        entry_id -> Text,
        dn -> Text,
        fingerprint -> Nullable<BigInt>,
    }
}

diesel::table! {
    group_members (group_id, person_id) {
        group_id -> Text,
        person_id -> Text,
    }
}

diesel::table! {
    groups (id) {
        id -> Text,
        name -> Text,
        external_id -> Nullable<Text>,
        left_directory -> Bool,
        created_at -> Nullable<BigInt>,
        modified_at -> Nullable<BigInt>,
        deleted_by -> Nullable<Text>,
    }
}

diesel::table! {
    idempotency_keys (actor, key) {
        actor -> Text,
        key -> Text,
        fingerprint -> Text,
        request_id -> Text,
    }
}

diesel::table! {
    identity_references (person_id, client_id) {
        person_id -> Text,
        client_id -> Text,
        created_at -> BigInt,
    }
}

diesel::table! {
    import_batches (import_id, step, position) {
        import_id -> Text,
        step -> Integer,
        position -> BigInt,
        content -> Text,
    }
}

diesel::table! {
    imports (id) {
        id -> Text,
        kind -> Text,
        terms -> Text,
        state -> Text,
        row_count -> BigInt,
        rows_done -> BigInt,
        rows_left_out -> BigInt,
        attended_until -> BigInt,
    }
}

diesel::table! {
    linked_identities (provider, subject_hash) {
        provider -> Text,
        subject_hash -> Text,
        person_id -> Text,
        card -> Text,
        linked_at -> BigInt,
    }
}

diesel::table! {
    mail_deliveries (key) {
        key -> Text,
        request_id -> Nullable<Text>,
        person_id -> Text,
        name -> Text,
        address -> Text,
        state -> Text,
        cause -> Text,
        attempts -> Integer,
        first_attempt_at -> BigInt,
        last_attempt_at -> BigInt,
        letter -> Nullable<Text>,
    }
}

diesel::table! {
    mailed_links (id) {
        id -> Text,
        person_id -> Text,
        address -> Text,
        purpose -> Text,
        created_at -> BigInt,
        used_at -> Nullable<BigInt>,
    }
}

diesel::table! {
    means_changes (id) {
        id -> Text,
        person_id -> Text,
        kind -> Text,
        name -> Text,
        address -> Text,
        made_at -> BigInt,
    }
}

diesel::table! {
    mover_settings (definition) {
        definition -> Text,
    }
}

diesel::table! {
    moves (id) {
        id -> Text,
        person_id -> Text,
        changes -> Text,
    }
}

diesel::table! {
    open_processes (id) {
        id -> Text,
        kind -> Text,
        subject -> Text,
    }
}

diesel::table! {
    outbox (id) {
        id -> BigInt,
        process_id -> Text,
        created_at -> BigInt,
        delivered_at -> Nullable<BigInt>,
        can_wait -> Bool,
    }
}

diesel::table! {
    passkeys (id) {
        id -> Text,
        person_id -> Text,
        name -> Text,
        credential -> Text,
        is_synced -> Bool,
        created_at -> BigInt,
        used_at -> Nullable<BigInt>,
    }
}

diesel::table! {
    password_failures (name_hash) {
        name_hash -> Text,
        count -> Integer,
        last_at -> BigInt,
    }
}

diesel::table! {
    people (id) {
        id -> Text,
        username -> Text,
        email -> Text,
        name -> Text,
        language -> Nullable<Text>,
        password_hash -> Nullable<Text>,
        active -> Bool,
        created_at -> BigInt,
        created_by -> Nullable<Text>,
        attributes -> Text,
        manager_id -> Nullable<Text>,
        erased_at -> Nullable<BigInt>,
        search_text -> Text,
        external_id -> Nullable<Text>,
        directory_entry -> Nullable<Text>,
        left_directory -> Bool,
        from_catalog -> Bool,
        given_name -> Nullable<Text>,
        family_name -> Nullable<Text>,
        disabled_by -> Nullable<Text>,
        awaited_manager -> Nullable<Text>,
        modified_at -> Nullable<BigInt>,
        department -> Nullable<Text>,
        moved_at -> Nullable<BigInt>,
        wants_digest -> Bool,
        start_date -> Nullable<BigInt>,
        end_date -> Nullable<BigInt>,
        end_date_from_table -> Bool,
    }
}

diesel::table! {
    pep_passes (token_hash) {
        token_hash -> Text,
        session_id -> Text,
        origin -> Text,
    }
}

diesel::table! {
    person_links (person_id) {
        person_id -> Text,
        directory_id -> Text,
        entry_id -> Text,
        dn -> Text,
        standing -> Text,
        account_name -> Nullable<Text>,
        principal_name -> Nullable<Text>,
        primary_group -> Nullable<Text>,
        manager_id -> Nullable<Text>,
        owns -> Text,
        fingerprint -> Nullable<BigInt>,
    }
}

diesel::table! {
    platform_roles (person_id, role) {
        person_id -> Text,
        role -> Text,
    }
}

diesel::table! {
    recovery_codes (person_id, code_hash) {
        person_id -> Text,
        code_hash -> Text,
    }
}

diesel::table! {
    refresh_tokens (token_hash) {
        token_hash -> Text,
        authorization_id -> Text,
        used_at -> Nullable<BigInt>,
    }
}

diesel::table! {
    rename_events (rename_id, position) {
        rename_id -> Text,
        position -> Integer,
        kind -> Text,
        person_id -> Nullable<Text>,
        note -> Text,
        happened_at -> BigInt,
    }
}

diesel::table! {
    renames (id) {
        id -> Text,
        application_id -> Text,
        old_name -> Text,
        new_name -> Text,
        rules -> Text,
        state -> Text,
        cutover_at -> Nullable<BigInt>,
    }
}

diesel::table! {
    request_notes (request_id, position) {
        request_id -> Text,
        position -> Integer,
        stage -> Integer,
        kind -> Text,
        person_id -> Nullable<Text>,
        text -> Text,
        made_at -> BigInt,
        handed_to -> Nullable<Text>,
    }
}

diesel::table! {
    review_schedules (schedule) {
        schedule -> Text,
        covered_until -> BigInt,
    }
}

diesel::table! {
    revocations (request_id) {
        request_id -> Text,
        person_id -> Text,
        reason -> Text,
    }
}

diesel::table! {
    role_uses (role, application_id) {
        role -> Text,
        application_id -> Text,
        first_at -> BigInt,
    }
}

diesel::table! {
    device_requests (code_hash) {
        code_hash -> Text,
        user_code_hash -> Text,
        definition -> Text,
        expires_at -> BigInt,
        polled_at -> Nullable<BigInt>,
        is_allowed -> Nullable<Bool>,
    }
}

diesel::table! {
    rule_queue (person_id) {
        person_id -> Text,
    }
}

diesel::table! {
    rule_skips (person_id, rule_id, application_id, role) {
        person_id -> Text,
        rule_id -> Text,
        application_id -> Text,
        role -> Text,
        refusal -> Text,
        skipped_at -> BigInt,
        retry_at -> Nullable<BigInt>,
    }
}

diesel::table! {
    rules (id) {
        id -> Text,
        definition -> Text,
        confirmed -> Nullable<Text>,
        done_until -> Nullable<Text>,
    }
}

diesel::table! {
    sync_holds (directory_id, person_id, part) {
        directory_id -> Text,
        person_id -> Text,
        part -> Text,
    }
}

diesel::table! {
    sync_notes (run_id, position) {
        run_id -> Text,
        position -> BigInt,
        note -> Text,
    }
}

diesel::table! {
    sync_runs (id) {
        id -> Text,
        directory_id -> Text,
        ordered -> Nullable<Text>,
        created_at -> BigInt,
        outcome -> Nullable<Text>,
    }
}

diesel::table! {
    syncs (directory_id) {
        directory_id -> Text,
        state -> Text,
        runner -> Nullable<Text>,
        attended_until -> BigInt,
    }
}

diesel::table! {
    upstream_metadata (upstream_id) {
        upstream_id -> Text,
        copy -> Nullable<Text>,
        fetched_at -> Nullable<BigInt>,
        tried_at -> BigInt,
        fault -> Nullable<Text>,
    }
}

diesel::table! {
    worker_facts (name) {
        name -> Text,
        value -> Text,
    }
}

diesel::table! {
    sessions (id) {
        id -> Text,
        token_hash -> Text,
        person_id -> Text,
        device -> Text,
        level -> Integer,
        methods -> Text,
        authenticated_at -> BigInt,
        expires_at -> BigInt,
        ended_at -> Nullable<BigInt>,
        onward -> Nullable<Text>,
        offline_application_id -> Nullable<Text>,
        is_confirmed -> Bool,
    }
}

diesel::table! {
    setup_links (token_hash) {
        token_hash -> Text,
        expires_at -> BigInt,
    }
}

diesel::table! {
    sign_in_attempts (id) {
        id -> Text,
        sealed -> Text,
        expires_at -> BigInt,
    }
}

diesel::table! {
    signing_keys (id) {
        id -> Text,
        kind -> Text,
        sealed -> Text,
        created_at -> BigInt,
        signs_from -> BigInt,
    }
}

diesel::table! {
    sml_names (name) {
        name -> Text,
        description -> Text,
        created_at -> BigInt,
        retired_at -> Nullable<BigInt>,
    }
}

diesel::table! {
    sml_reviews (id) {
        id -> Text,
        started_at -> BigInt,
        flagged -> Integer,
        approved -> Integer,
    }
}

diesel::table! {
    sml_synonyms (name, synonym) {
        name -> Text,
        synonym -> Text,
    }
}

diesel::table! {
    spent_ids (id) {
        id -> Text,
        expires_at -> BigInt,
    }
}

diesel::table! {
    themes (id) {
        id -> Text,
        definition -> Text,
        logo_type -> Nullable<Text>,
        logo -> Nullable<Binary>,
    }
}

diesel::table! {
    totp_secrets (person_id) {
        person_id -> Text,
        sealed -> Nullable<Text>,
        last_step -> BigInt,
    }
}

diesel::table! {
    upgrade_steps (name) {
        name -> Text,
    }
}

diesel::table! {
    uploads (id) {
        id -> Text,
        person_id -> Text,
        content -> Binary,
        created_at -> BigInt,
    }
}

diesel::table! {
    upstreams (id) {
        id -> Text,
        definition -> Text,
        sealed_secret -> Nullable<Text>,
    }
}

diesel::table! {
    used_applications (person_id, application_id) {
        person_id -> Text,
        application_id -> Text,
        first_at -> BigInt,
        last_at -> BigInt,
    }
}

diesel::table! {
    webhook_deliveries (id) {
        id -> Text,
        application_id -> Text,
        event -> Text,
        body -> Text,
        state -> Text,
        cause -> Text,
        attempts -> Integer,
        created_at -> BigInt,
        last_attempt_at -> Nullable<BigInt>,
    }
}

diesel::joinable!(group_links -> directories (directory_id));
diesel::joinable!(group_links -> groups (group_id));
diesel::joinable!(person_links -> directories (directory_id));
diesel::joinable!(syncs -> directories (directory_id));
diesel::joinable!(absences -> people (deputy_id));
diesel::joinable!(access_requests -> applications (application_id));
diesel::joinable!(access_requests -> clients (client_id));
diesel::joinable!(access_requests -> people (person_id));
diesel::joinable!(app_sessions -> applications (application_id));
diesel::joinable!(app_sessions -> clients (client_id));
diesel::joinable!(app_sessions -> people (person_id));
diesel::joinable!(app_sessions -> sessions (session_id));
diesel::joinable!(assignments -> access_requests (request_id));
diesel::joinable!(assignments -> people (person_id));
diesel::joinable!(authorizations -> sessions (session_id));
diesel::joinable!(bundle_parts -> bundle_requests (bundle_request_id));
diesel::joinable!(campaign_items -> campaigns (campaign_id));
diesel::joinable!(campaign_schedules -> applications (application_id));
diesel::joinable!(campaigns -> applications (application_id));
diesel::joinable!(change_requests -> applications (application_id));
diesel::joinable!(change_requests -> people (person_id));
diesel::joinable!(contributions -> change_requests (change_request_id));
diesel::joinable!(contributions -> people (person_id));
diesel::joinable!(decisions -> access_requests (request_id));
diesel::joinable!(decisions -> people (person_id));
diesel::joinable!(grants -> access_requests (request_id));
diesel::joinable!(grants -> applications (application_id));
diesel::joinable!(grants -> clients (client_id));
diesel::joinable!(grants -> people (person_id));
diesel::joinable!(group_members -> groups (group_id));
diesel::joinable!(group_members -> people (person_id));
diesel::joinable!(idempotency_keys -> access_requests (request_id));
diesel::joinable!(identity_references -> clients (client_id));
diesel::joinable!(identity_references -> people (person_id));
diesel::joinable!(linked_identities -> people (person_id));
diesel::joinable!(mail_deliveries -> access_requests (request_id));
diesel::joinable!(outbox -> open_processes (process_id));
diesel::joinable!(pep_passes -> sessions (session_id));
diesel::joinable!(platform_roles -> people (person_id));
diesel::joinable!(recovery_codes -> people (person_id));
diesel::joinable!(refresh_tokens -> authorizations (authorization_id));
diesel::joinable!(rename_events -> people (person_id));
diesel::joinable!(rename_events -> renames (rename_id));
diesel::joinable!(renames -> applications (application_id));
diesel::joinable!(request_notes -> access_requests (request_id));
diesel::joinable!(request_notes -> people (person_id));
diesel::joinable!(rule_skips -> people (person_id));
diesel::joinable!(revocations -> access_requests (request_id));
diesel::joinable!(revocations -> people (person_id));
diesel::joinable!(role_uses -> applications (application_id));
diesel::joinable!(sessions -> people (person_id));
diesel::joinable!(sml_synonyms -> sml_names (name));
diesel::joinable!(totp_secrets -> people (person_id));
diesel::joinable!(uploads -> people (person_id));
diesel::joinable!(used_applications -> applications (application_id));
diesel::joinable!(used_applications -> people (person_id));
diesel::joinable!(webhook_deliveries -> applications (application_id));

diesel::allow_tables_to_appear_in_same_query!(
    absences,
    access_requests,
    activations,
    app_sessions,
    applications,
    assignments,
    audit_checkpoint,
    audit_log,
    audit_mentions,
    authorizations,
    bundle_parts,
    bundle_requests,
    campaign_items,
    campaign_schedules,
    campaigns,
    catalog_version,
    change_requests,
    clients,
    contributions,
    decisions,
    directories,
    grants,
    group_links,
    group_members,
    groups,
    idempotency_keys,
    identity_references,
    import_batches,
    imports,
    linked_identities,
    mail_deliveries,
    mailed_links,
    moves,
    open_processes,
    outbox,
    passkeys,
    password_failures,
    people,
    pep_passes,
    person_links,
    platform_roles,
    recovery_codes,
    refresh_tokens,
    rename_events,
    renames,
    request_notes,
    review_schedules,
    revocations,
    role_uses,
    rule_skips,
    sessions,
    setup_links,
    sign_in_attempts,
    signing_keys,
    sml_names,
    sml_reviews,
    sml_synonyms,
    spent_ids,
    syncs,
    themes,
    totp_secrets,
    uploads,
    upstreams,
    used_applications,
    webhook_deliveries,
);

diesel::allow_columns_to_appear_in_same_group_by_clause!(people::department, grants::client_id, grants::role);
