//! Every public path of 0.1.0. If this does not compile, a program written against that release does not either.
#![expect(unused_imports)]

mod domain {
    use placet_domain::{
        Actor as _, AppSessionId as _, ApplicationId as _, CampaignId as _, ChangeId as _, ClientId as _,
        DeliveryId as _, GrantId as _, GroupId as _, Level as _, LinkId as _, Named as _, PersonId as _,
        QuestionId as _, Refusal as _, RenameId as _, RequestId as _, ReviewId as _, RoleName as _,
        Roles as _, SessionId as _, Span as _, ThemeId as _, Timestamp as _, UpstreamId as _,
        absence::Absence as _,
        access_request::{
            AccessRequest as _, Case as _, Revocation as _, State as _, Terms as _,
            approvers::{Assignment as _, Candidates as _, StandIn as _},
            decision::{Ballot as _, Decision as _, EndChoice as _, Verdict as _},
            entry::{Entry as _, Target as _},
            note::{MOST_QUESTIONS as _, Note as _, NoteKind as _},
            progress::{
                AwaitedSignIn as _, MOST_MAILED as _, MOST_REMINDERS as _, OpenStage as _, Progress as _,
            },
            submission::{
                MOST_OPEN_REQUESTS as _, Offer as _, Parties as _, Submission as _, check_end as _,
                policy_for as _,
            },
            timeline::{Event as _, EventKind as _, Standing as _},
        },
        address::{Endpoint as _, WebAddress as _, decode_base64_text as _},
        ail::{MOST_VALUES as _, Plan as _, Situation as _, Write as _},
        app_session::{
            AppSession as _, GIVE_UP_AFTER as _, Notice as _, OUTLASTS_BY as _, Onward as _, Progress as _,
            Protocol as _,
        },
        application::{
            AilScope as _, Application as _, OidcSettings as _, at_address as _, by_name as _,
            loosely_at_address as _,
        },
        assurance::{Assurance as _, Level as _},
        audit::{CHECKPOINT as _, Checkpoint as _, Entry as _, Flaw as _, RECEIPT as _, Verifier as _},
        campaign::{Campaign as _, Item as _, Outcome as _, Plan as _, Tally as _, Verdict as _},
        catalog::{
            Attachments as _, Catalog as _, Change as _, Client as _, Group as _, ListedName as _,
            Secret as _, User as _,
        },
        change_request::{
            ChangeRequest as _, Contribution as _, MOST_OPEN as _, Proposal as _, Proposer as _, State as _,
            subject_of as _,
        },
        claims::{Claims as _, ail_applications as _, client_candidates as _},
        conflict::Conflicts as _,
        directory::{DirectoryGroup as _, DirectoryUser as _, Lookup as _},
        explanation::{Explanation as _, History as _, Origin as _, Reason as _},
        grant::{
            Ending as _, Grant as _, Holder as _, Holding as _, Record as _, Retraction as _, Source as _,
            longest_of_each as _, warning_time as _,
        },
        identity::{
            Attributes as _, Credentials as _, EID as _, Identity as _, LinkedIdentity as _, Mishap as _,
        },
        ids::Named as _,
        link::{Link as _, MOST_PER_HOUR as _, Purpose as _},
        mail::{
            About as _, DeliveryState as _, FailedMail as _, GIVE_UP_AFTER as _, Letter as _, Occasion as _,
        },
        overview::{
            Band as _, DECISION_STEPS as _, DECISIONS_OF as _, ENDING_STEPS as _, Overview as _,
            WAITING_STEPS as _, bands as _, median as _,
        },
        permission::{Action as _, Actor as _, Reach as _},
        person::{
            Email as _, LONGEST_PASSWORD as _, Language as _, Person as _, PlatformRole as _,
            SHORTEST_PASSWORD as _, Username as _, check_password as _,
        },
        policy::{Answer as _, Policy as _, Question as _, Stage as _, usual_warning as _},
        process::{EngineState as _, Process as _, ProcessKind as _},
        refusal::{Kind as _, Refusal as _},
        rename::{
            Event as _, EventKind as _, Parties as _, Progress as _, Rename as _, Renaming as _,
            Renamings as _, Stage as _, State as _, Step as _,
        },
        role::{RoleName as _, Roles as _, join as _, parse_all as _, parse_csv as _},
        saml::{
            Attribute as _, Binding as _, Cipher as _, LogoutService as _, NameId as _, NameIdFormat as _,
            SamlSettings as _, Signed as _,
        },
        sign_in::{ActiveSignIn as _, Failures as _, SESSION_LIFETIME as _, Session as _, device as _},
        signing_key::{Algorithm as _, KeyKind as _, Phase as _, SealedKey as _},
        sml::{
            Entry as _, Flag as _, FlagState as _, MasterList as _, Reason as _, Rules as _, Suggestion as _,
            Tally as _, Use as _,
            schedule::{Cron as _, Schedule as _},
            spelling::{Spelling as _, could_pass_for as _, is_same as _},
        },
        table::{
            Column as _, Kind as _, Options as _, Outcome as _, Remark as _, Row as _, Source as _,
            date::{Order as _, Reading as _},
        },
        text::{
            LONGEST_NAME as _, LONGEST_PARAGRAPH as _, Name as _, fold as _, line as _, paragraph as _,
            required_paragraph as _,
        },
        theme::{Color as _, Logo as _, Theme as _},
        time::{Span as _, Timestamp as _},
        upstream::{ClaimNames as _, OidcUpstream as _, Preset as _, SamlUpstream as _, Upstream as _},
        webhook::{Delivery as _, Webhook as _, is_public as _, pause_after as _},
    };
}

mod store {
    use placet_store::{
        Ail as _, Arrival as _, AuditFilter as _, Authorization as _, Authorized as _, ChangeFilter as _,
        Check as _, Clock as _, CodeCheck as _, Enrolment as _, Entered as _, Error as _, Explained as _,
        Issued as _, ItemFilter as _, Lane as _, Location as _, LogoutStep as _, Mode as _, Notary as _,
        OutboxEntry as _, Preview as _, ProfileChange as _, RefreshToken as _, RequestFilter as _,
        Result as _, Sealing as _, Search as _, Selection as _, Sending as _, Store as _, Submitted as _,
        maintenance::{
            Condition as _, Queue as _, Vitals as _, copy_sqlite as _, move_to_postgres as _,
            settle_sqlite as _,
        },
        new_federation_id as _, new_group_id as _,
    };
}

mod federation {
    use placet_federation::{
        Error as _, Issuer as _, Result as _,
        catalog::{needs_sealing as _, prepare as _, seal as _},
        keys::{CertifiedKey as _, KeyRing as _, Keys as _, RELOAD_AFTER as _, generate as _},
        master_key::MasterKey as _,
        oidc::{
            OauthError as _,
            authentication::{Credentials as _, refused as _, scheme_value as _},
            authorize::{
                AuthorizationRequest as _, GOVERNANCE as _, SCOPES as _, is_redirect_uri_of as _,
                pkce_holds as _,
            },
            client_assertion::{ALGORITHMS as _, SpentId as _, TYPE as _, check_key_set as _, verify as _},
            discovery::{
                AUTHORIZE as _, DISCOVERY as _, INTROSPECT as _, JWKS as _, LOGOUT as _, REVOKE as _,
                TOKEN as _, USERINFO as _, document as _,
            },
            has_word as _,
            token::{AccessToken as _, IdTokenHint as _, LIFETIME as _, Subject as _, userinfo as _},
        },
        parameters::Parameters as _,
        password::{Hasher as _, hash as _},
        proof::verify as _,
        saml::{
            LOGOUT as _, METADATA as _, NAME_FORMATS as _, SIGN_ON as _, Status as _,
            authn_request::SignOn as _,
            binding::{Accepted as _, Outgoing as _, Received as _},
            logout::{LogoutRequest as _, LogoutResponse as _, soap_answer_confirms as _, unasked as _},
            metadata::{certificate as _, complete as _, complete_upstream as _},
            response::{Subject as _, name_for as _},
        },
        scim::{
            GROUP as _, MOST_RESULTS as _, Resource as _, USER as _,
            discovery::{resource_types as _, schemas as _, service_provider_config as _},
            fault as _,
            filter::Filter as _,
            group::{read as _, resource as _},
            list as _, member as _, patch as _, project as _,
            user::{newcomer as _, patched as _, replaced as _, resource as _},
        },
        secret::{hash as _, hmac as _, random_bytes as _, same as _, sha256 as _, token as _},
        totp::{Totp as _, recovery_codes as _, recovery_hash as _},
        upstream::{
            HttpClient as _, JWKS as _, Outcome as _, Wish as _,
            eid::{Authorities as _, Certificate as _, from_header as _},
            http_client as _,
            oidc::RelyingParty as _,
            saml::{Response as _, ServiceProvider as _},
        },
        webhook::{headers as _, key_of as _, new_secret as _},
    };
}

mod tables {
    use placet_tables::{
        Hints as _, Table as _,
        encoding::detect as _,
        write::{BYTE_ORDER_MARK as _, line as _},
    };
}

mod templates {
    use placet_templates::{
        Error as _, Files as _, RenderedMail as _, Result as _, Templates as _,
        mails::{
            Body as _, CampaignMail as _, ChangeMail as _, Digest as _, Labelled as _, LinkMail as _,
            Mail as _, RenameMail as _, RequestMail as _,
        },
        pages::{
            Frame as _, Page as _, Viewer as _,
            access_request::{
                BallotForm as _, Closing as _, Holding as _, MyAccess as _, MyRequests as _,
                QuestionField as _, RequestForm as _, RequestPage as _, RoleBox as _, Summary as _,
            },
            account::{Account as _, Done as _, Enrol as _, IdentityRow as _, RecoveryCodes as _},
            api::ApiReference as _,
            audit::{AuditLog as _, Holders as _},
            board::{
                BoardPage as _, CasePage as _, CaseSummary as _, Chart as _, Contract as _, ProposalForm as _,
            },
            console::{
                ApplicationExtras as _, EntryList as _, FieldView as _, FormPage as _, Import as _,
                Listed as _, OptionView as _, OverviewPage as _, PolicyLink as _, Preview as _,
                SectionView as _, Undelivered as _, WebhookLog as _,
            },
            demo::{Mailbox as _, MailboxEntry as _, SampleApplication as _, SampleProvider as _, Tour as _},
            general::{Choice as _, ChoiceOption as _, Notice as _, Onward as _, Topic as _},
            grant::{
                ApplicationAccess as _, ApplicationTabs as _, CampaignPage as _, Campaigns as _,
                MyApplications as _, Share as _, Why as _,
            },
            inbox::{AbsencePage as _, Inbox as _, Undecided as _},
            role_names::{
                ListedName as _, MasterListPage as _, Phase as _, RenamePage as _, RenameSummary as _,
                Renames as _, ReviewPage as _,
            },
            sign_in::{
                CardPrompt as _, CodeForm as _, LinkPage as _, Matching as _, Means as _, Registration as _,
                ResetForm as _, SampleAccount as _, Setup as _, SignIn as _, SignIns as _, SignOut as _,
            },
            theme_stylesheet as _,
        },
    };
}

mod activities {
    use placet_activities::{
        Activities as _,
        http::{CALL_TIMEOUT as _, client as _, public_client as _},
        mailer::{Mailer as _, SEND_TIMEOUT as _},
    };
}

mod workflows {
    use placet_workflows::{
        Engine as _, EngineAddress as _, EngineTls as _,
        account_mail::AccountMail as _,
        approval::Approval as _,
        auto_role::AutoRole as _,
        campaign::{Campaign as _, CampaignSchedule as _},
        change_request::ChangeRequest as _,
        end_warning::EndWarning as _,
        logout::Logout as _,
        mail_retry::MailRetry as _,
        relogin::Relogin as _,
        rename::Rename as _,
        review::{Review as _, ScheduledReview as _},
        webhook::Webhook as _,
        worker::{STEPS_PER_SHIFT as _, replayer as _, run as _},
    };
}

mod web {
    use placet_web::{
        App as _, CardReader as _, Failure as _, Limits as _, Parts as _, Presented as _, Proxies as _,
        Result as _, Visitor as _, api::description::openapi as _, network_of as _, route_list as _,
    };
}
