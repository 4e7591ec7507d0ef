//! Renders every template from samples, in strict mode, with hostile text wherever people type.

use std::collections::BTreeSet;

use placet_domain::access::grant::{Grant, Source};
use placet_domain::access::request::approvers::{Assignment, StandIn};
use placet_domain::access::request::background::{Deciders, Forecast};
use placet_domain::access::request::decision::{Ballot, EndChoice, Verdict};
use placet_domain::access::request::submission::Parties;
use placet_domain::access::request::{Case, Revocation, Terms};
use placet_domain::journal::mail::{DeliveryState, FailedMail, Occasion};
use placet_domain::people::person::Person;
use placet_domain::sign_in::session::ActiveSignIn;
use placet_domain::{Named, Refusal, Roles, Span, Timestamp};
use serde_json::json;
use strum::VariantArray;

use super::*;
use crate::mails::RequestMail;
use crate::pages::{Viewer, access_request::*, api::*, demo::*, general::*, sign_in::*};

mod activation;
mod audit;
mod bundle;
mod console;
mod demo;
mod general;
mod grant;
mod languages;
mod organisation;
mod request;
mod role_names;
mod rules;
mod sign_in;
mod sync;

const HOSTILE: &str = "R&D <script>\"O'Brien\"";

fn templates() -> Templates {
    Templates::new(chrono_tz::Europe::Zurich, "https://placet.example.org").unwrap()
}

fn now() -> Timestamp {
    "2031-03-01T09:00:00Z".parse().unwrap()
}

fn text() -> String {
    HOSTILE.to_owned()
}

fn named<Id: std::str::FromStr<Err = Refusal>>(id: &str) -> Named<Id> {
    Named { id: id.parse().unwrap(), name: text() }
}

fn roles() -> Roles {
    [HOSTILE.parse().unwrap()].into()
}

fn person() -> Person {
    Person {
        given_name: None,
        family_name: None,
        id: "ann".parse().unwrap(),
        username: "ann".parse().unwrap(),
        email: "ann@example.org".parse().unwrap(),
        name: HOSTILE.parse().unwrap(),
        language: Some(Language::De),
        active: true,
        platform_roles: BTreeSet::new(),
        attributes: Default::default(),
        manager: None,
        start_date: None,
        end_date: None,
    }
}

fn theme() -> Option<Theme> {
    serde_json::from_value(
        json!({"id": "t", "name": HOSTILE, "logo": "image/png", "primary_color": "#ffcc00"}),
    )
    .ok()
}

/// One for each language.
fn readers() -> Vec<Person> {
    Language::VARIANTS.iter().map(|language| Person { language: Some(*language), ..person() }).collect()
}

#[track_caller]
fn check_mail(mail: Result<RenderedMail>) {
    let mail = mail.unwrap();
    assert!(mail.subject.contains(HOSTILE) && mail.text.contains(HOSTILE), "{mail:?}");
    assert!(!mail.html.contains("<script>"), "{}", mail.html);
}

fn grants() -> Vec<Grant> {
    let grant = |source, valid_until| Grant {
        id: "g".parse().unwrap(),
        is_ahead: source == Source::AutoRole,
        ends_soon: true,
        on_demand: Some(Span::hours(2)),
        active_until: valid_until,
        application: named("app"),
        client: named("BIT"),
        role: HOSTILE.parse().unwrap(),
        source,
        request: Some("r".parse().unwrap()),
        valid_from: now(),
        valid_until,
    };
    vec![grant(Source::Approval, Some(now())), grant(Source::AutoRole, None)]
}

/// One in each standing.
fn cases() -> Vec<Case> {
    let question = json!({"id": "q", "text": HOSTILE, "choices": [HOSTILE]});
    let stage = json!({"approvers": ["bva"]});
    let policy = json!({"client": "BIT", "stages": [stage], "escalate_after": "1d", "questions": [question], "max_duration": "90d", "pending_text": HOSTILE});
    let policy = serde_json::from_value(policy).unwrap();
    let parties = Parties {
        person: named("ann"),
        application: named("app"),
        client: named("BIT"),
        by_application: false,
        requested_by: "lead".parse().ok(),
        starts_at: None,
        theme: None,
        answers: vec![placet_domain::catalog::policy::Answer {
            id: "q".parse().unwrap(),
            question: text(),
            text: text(),
        }],
        policy: &policy,
        justification: text(),
    };
    let open = |source, roles| Case {
        assignments: vec![Assignment { stage: 0, approver: named("bva") }],
        stand_ins: vec![StandIn { absent: named("bva"), deputy: named("deputy") }],
        submitter: Some(named("lead")),
        ..Case::new(parties.open("r".parse().unwrap(), source, Terms { roles, valid_until: None }, now()))
    };
    let after = |case: &Case, step: &dyn Fn(&mut Case)| {
        let mut case = case.clone();
        step(&mut case);
        case
    };
    let pending = open(Source::Approval, roles());
    let decided = |verdict| {
        let ballot = Ballot {
            verdict,
            roles: None,
            end: EndChoice::Unchanged,
            level: Default::default(),
            comment: text(),
        };
        after(&pending, &|case| case.decide(named("deputy"), &ballot, &roles(), now()).unwrap())
    };
    let granted = after(&decided(Verdict::Approve), &|case| assert!(case.grant(now())));
    vec![
        open(Source::Approval, Roles::new()),
        after(&open(Source::AutoRole, roles()), &|case| assert!(case.grant(now()))),
        decided(Verdict::Approve),
        decided(Verdict::Deny),
        after(&pending, &|case| case.withdraw(now()).unwrap()),
        after(&pending, &|case| case.expire(now()).unwrap()),
        after(&granted, &|case| case.request.effective_at = Some(now())),
        after(&granted, &|case| case.request.terms.valid_until = Some(0.into())),
        after(&granted, &|case| case.revoke(Revocation { by: named("bva"), reason: text() }, now()).unwrap()),
        after(&granted, &|case| case.request.starts_at = Some(now() + Span::days(1))),
        after(&granted, &|case| {
            case.retractions = vec![grant::retraction(None, Some("c")), grant::retraction(Some("bva"), None)]
        }),
        after(&granted, &|case| case.request.requested_by = None),
        after(&granted, &|case| {
            case.request.policy.on_demand =
                serde_json::from_value(json!([{"role": HOSTILE, "for": "2h"}])).unwrap()
        }),
        after(&pending, &|case| {
            for _ in 0..2 {
                let _ = (case.answer(named("ann"), HOSTILE, now()), case.nudge(named("ann"), now()));
                case.ask_requester(named("bva"), HOSTILE, now()).unwrap();
            }
            case.escalate(0, now());
        }),
        granted,
        pending,
    ]
}

fn summaries() -> Vec<Summary> {
    let plain = || cases().into_iter().map(|case| Summary::new(case.request, now()));
    let bundled = plain().take(1).map(|own| Summary {
        bundle: Some(named("b")),
        other_parts: plain().collect(),
        ..own
    });
    plain().chain(bundled).collect()
}

struct Renderer {
    templates: Templates,
    rendered: BTreeSet<String>,
}

impl Renderer {
    fn check<P: Page>(&mut self, page: P) {
        let viewer = Some(Viewer {
            name: text(),
            is_admin: true,
            oversees: true,
            audits: true,
            assists: true,
            manages: true,
            waiting: 2,
        });
        let full = |language: &Language| Frame {
            language: Some(*language),
            viewer: viewer.clone(),
            theme: theme(),
            is_demo: true,
            ..Frame::default()
        };
        for frame in Language::VARIANTS.iter().map(full).chain([Frame::default()]) {
            let html =
                self.templates.page(&frame, &page).unwrap_or_else(|error| panic!("{}: {error}", P::TEMPLATE));
            assert!(!html.contains("<script>") && !html.contains("&amp;amp;"), "{html}");
        }
        self.rendered.insert(format!("{}.hbs", P::TEMPLATE));
    }
}

#[test]
fn every_page_renders_and_keeps_text_as_text() {
    let mut renderer = Renderer { templates: templates(), rendered: BTreeSet::new() };
    renderer.request_pages();
    renderer.other_pages();
    renderer.demo_pages();
    renderer.rule_pages();
    renderer.sync_pages();
    renderer.bundle_pages();
    renderer.activation_pages();
    renderer.role_name_pages();
    renderer.sign_in_pages();
    renderer.audit_pages();
    renderer.grant_pages();
    renderer.console_pages();
    renderer.organisation_pages();
    assert_eq!(
        renderer.rendered,
        Files::built_in().within("pages").map(|(name, _)| name.to_owned()).collect()
    );
}

#[test]
fn every_mail_renders_with_plain_text_in_its_subject_and_text_part() {
    let (templates, to) = (templates(), &"deputy".parse().unwrap());
    let notes = (0..3).map(|position| Occasion::Note { position });
    let decide = |round| Occasion::Decide { stage: 0, round };
    for case in &cases() {
        for occasion in
            [decide(0), decide(1), Occasion::Outcome, Occasion::SignInAgain].into_iter().chain(notes.clone())
        {
            readers().iter().for_each(|reader| {
                check_mail(templates.mail(reader, theme().as_ref(), &RequestMail { occasion, case, to }))
            });
        }
    }
}

#[test]
fn every_refusal_has_words() {
    let translations = templates().translations;
    let fields = [
        "field",
        "least",
        "most",
        "value",
        "application",
        "clients",
        "role",
        "offered",
        "at",
        "faults",
        "fault",
        "directory",
        "cause",
        "other",
        "person",
        "by",
        "count",
    ];
    let arguments = fields.into_iter().map(|field| (field, 1)).collect();
    for code in Refusal::codes() {
        for language in Language::VARIANTS {
            translations.words(Some(*language)).say(&format!("refusal-{code}"), &arguments).unwrap();
        }
    }
}

#[test]
fn a_time_names_its_zone() {
    let translations = templates().translations;
    let end = Timestamp::parse_end("2031-03-31", chrono_tz::Europe::Zurich).unwrap();
    assert_eq!(translations.words(None).when(end).unwrap(), "31 Mar 2031, 23:59 CEST");
}
