use placet_domain::intake::table::{ATTRIBUTES, Kind, Outcome, Progress, Remark};
use placet_domain::journal::delivery::Delivery;
use placet_domain::overview::{Overview, WAITING_STEPS, bands};

use super::grant::tabs;
use super::*;
use crate::pages::console::*;
use crate::pages::import::{Checking, KeptImport, ReadHeading};

fn deliveries() -> Vec<Delivery> {
    let delivery = |state| Delivery {
        id: "d".parse().unwrap(),
        application: named("app"),
        event: text(),
        body: text(),
        state,
        cause: text(),
        attempts: 2,
        created_at: now(),
        last_attempt_at: Some(now()),
    };
    [DeliveryState::Sent, DeliveryState::Retrying, DeliveryState::Failed].map(delivery).into()
}

fn form(kind: &'static str, id: Option<String>) -> FormPage {
    let options = || {
        vec![
            OptionView { value: text(), name: text(), chosen: true },
            OptionView { value: "de".into(), name: String::new(), chosen: false },
        ]
    };
    let field = |control| FieldView {
        name: text(),
        key: "name",
        label: "name".into(),
        control,
        shape: Some("lines"),
        value: text(),
        options: options(),
        picks: Some("people"),
        fault: Some(json!({"code": "rule-required"})),
    };
    let fields = ["line", "fixed", "secret", "area", "flag", "select", "boxes", "logo"].map(field).into();
    let sections = vec![SectionView { id: "stages", number: 1, is_open: true, fields }];
    FormPage {
        kind,
        id,
        name: text(),
        action: text(),
        sections,
        can_change: true,
        is_saved: true,
        ..Default::default()
    }
}

impl Renderer {
    pub fn console_pages(&mut self) {
        let overview = Overview {
            waiting: bands(&WAITING_STEPS, &[5]),
            median: Some(Span::hours(3)),
            failed_mails: 1,
            ..Default::default()
        };
        self.check(OverviewPage::new(overview, summaries(), true));
        for kind in ["applications", "people", "groups", "clients", "providers", "themes"] {
            let entries = vec![Listed {
                id: text(),
                name: text(),
                detail: text(),
                marks: vec!["admin", "retired", "disabled"],
            }];
            self.check(EntryList { kind, search: text(), entries, next: Some(text()) });
            self.check(EntryList { kind, search: text(), entries: Vec::new(), next: None });
            self.check(form(kind, None));
            self.check(FormPage {
                credentials: Some(placet_domain::sign_in::identity::Credentials {
                    has_totp: true,
                    passkeys: vec![sign_in::passkey(None)],
                    ..Default::default()
                }),
                metadata: Some(placet_domain::catalog::upstream::MetadataState {
                    fetched_at: Some(now()),
                    fault: Some(text()),
                }),
                ..form(kind, Some(text()))
            });
        }
        self.check(FormPage { tabs: Some(tabs()), can_change: false, ..form("policy", Some(text())) });
        for is_retired in [true, false] {
            let policies = [None, Some(cases().remove(0).request.policy)]
                .map(|policy| PolicyLink { client: named("BIT"), policy })
                .into();
            let extras = ApplicationExtras {
                unlisted: Vec::new(),
                policies,
                is_retired,
                takes_secret: true,
                has_secret: true,
                old_secret_until: Some(now()),
            };
            self.check(FormPage {
                tabs: Some(tabs()),
                extras: Some(extras),
                secret: Some(text()),
                ..form("applications", Some(text()))
            });
        }
        self.check(Preview {
            access_token: Some(text()),
            tabs: tabs(),
            clients: vec![named("BIT")],
            person: text(),
            client: text(),
            id_token: Some(text()),
            assertion: Some(text()),
            refusal: None,
        });
        let mail = |state| FailedMail {
            key: text(),
            request: "r".parse().ok(),
            to: named("ann"),
            address: text(),
            state,
            cause: text(),
            attempts: 1,
            last_attempt_at: now(),
        };
        for state in [DeliveryState::Sent, DeliveryState::Retrying, DeliveryState::Failed] {
            let test =
                Some(placet_domain::journal::mail::MailTest { address: text(), state, answer: text() });
            let lacks_server = state == DeliveryState::Failed;
            self.check(Undelivered {
                lacks_server,
                test,
                mails: DeliveryState::UNSENT.map(mail).into(),
                deliveries: deliveries(),
            });
        }
        self.check(Undelivered {
            lacks_server: false,
            test: None,
            mails: Vec::new(),
            deliveries: Vec::new(),
        });
        for deliveries in [deliveries(), Vec::new()] {
            self.check(WebhookLog {
                tabs: tabs(),
                url: Some(text()),
                secret: Some(text()),
                deliveries,
                older: "d".parse().ok(),
            });
        }
        for outcome in Outcome::VARIANTS {
            let mut page = Import {
                upload: Some(text()),
                code_page: Some("x"),
                running: vec![Progress {
                    id: "i".parse().unwrap(),
                    kind: Kind::Users,
                    rows: 2,
                    done: 1,
                    left_out: 0,
                    is_over: false,
                }],
                left_out: 1,
                other_sheets: vec![text()],
                columns: Kind::VARIANTS
                    .iter()
                    .flat_map(|kind| kind.columns())
                    .chain(&ATTRIBUTES)
                    .map(|own| own.name)
                    .collect(),
                headings: ["none", "attribute", "crosses"]
                    .map(|column| ReadHeading {
                        text: text(),
                        samples: vec![text()],
                        column,
                        name: text(),
                        chosen: String::new(),
                    })
                    .into(),
                sheet: text(),
                ..Default::default()
            };
            page.note(Remark {
                row: 2,
                outcome: *outcome,
                subject: text(),
                refusal: Some(Refusal::AmbiguousDate { value: text() }),
            });
            self.check(KeptImport(json!(page)));
            self.check(page);
        }
        self.check(Checking { rows: 1 });
    }
}
