use placet_domain::access::absence::Absence;
use placet_domain::access::campaign::{self, Campaign, Item, Outcome, Tally};
use placet_domain::access::explanation::{Explanation, Origin, Reason};
use placet_domain::access::grant::{Ending, Holder, Retraction};
use placet_domain::access::mover::{Change, Move};

use super::*;
use crate::mails::{CampaignMail, MoveMail};
use crate::pages::grant::*;
use crate::pages::inbox::*;

fn campaign(closed_at: Option<Timestamp>) -> Campaign {
    let unanswered = if closed_at.is_some() { campaign::Verdict::Keep } else { campaign::Verdict::Revoke };
    Campaign {
        id: "c".parse().unwrap(),
        application: named("app"),
        started_by: None,
        started_at: now(),
        due_at: now(),
        remind_after: Span::days(1),
        unanswered,
        by_managers: true,
        closed_at,
        move_id: None,
    }
}

fn moved(closed_at: Option<Timestamp>) -> Move {
    let changes = vec![
        Change { attribute: Some(text()), was: text(), now: text() },
        Change { attribute: None, was: text(), now: String::new() },
    ];
    Move { id: "c".parse().unwrap(), person: named("ann"), changes, campaigns: vec![campaign(closed_at)] }
}

pub fn tabs() -> ApplicationTabs {
    ApplicationTabs { application: named("app"), is_steward: true, is_owner: true, has_on_demand: true }
}

fn tally() -> Tally {
    Outcome::VARIANTS.iter().copied().zip(1..).collect()
}

fn holder(time: Option<Timestamp>) -> Holder {
    let Grant { id, role, client, source, .. } = grants().remove(0);
    Holder {
        client_name: text(),
        grant: id,
        person: named("ann"),
        email: text(),
        client: client.id,
        role,
        source,
        valid_from: now(),
        valid_until: time,
        is_on_demand: true,
        last_sign_in: time,
    }
}

pub fn retraction(by: Option<&str>, campaign: Option<&str>) -> Retraction {
    Retraction {
        role: HOSTILE.parse().unwrap(),
        at: now(),
        by: by.map(named),
        reason: text(),
        campaign: campaign.map(|id| id.parse().unwrap()),
    }
}

fn reasons() -> Vec<Reason> {
    let (request, at) = (|| "r".parse().unwrap(), now());
    let origins = || {
        let origin = |(grant, case): (Grant, Case)| Origin {
            grant,
            decisions: case.decisions,
            policy: Some(case.request.policy),
            rule: Some(super::rules::matched()),
        };
        grants().into_iter().cycle().zip(cases()).map(origin).collect()
    };
    let mut all = vec![
        Reason::NotEligible { refusal: Refusal::NotAMember { value: text() } },
        Reason::Held { origins: origins() },
        Reason::Scheduled { origins: origins() },
        Reason::Recorded { request: request() },
        Reason::Conflict { other: text() },
        Reason::Waiting {
            request: request(),
            awaited: vec![named("bva")],
            stage: 1,
            stages: 2,
            expires_at: at,
        },
        Reason::Denied { request: request(), at },
        Reason::Trimmed { request: request(), at },
        Reason::Lapsed { request: request(), at },
        Reason::Ended { at },
        Reason::Automatic,
        Reason::OnApproval,
        Reason::NotOffered,
    ];
    all.extend(
        [(None, None), (None, Some("c")), (Some("bva"), Some("c"))]
            .map(|(by, campaign)| Reason::Revoked { retraction: retraction(by, campaign) }),
    );
    all
}

impl Renderer {
    pub fn grant_pages(&mut self) {
        for is_full in [true, false] {
            fn all_if<T>(is_full: bool, items: impl IntoIterator<Item = T>) -> Vec<T> {
                items.into_iter().filter(|_| is_full).collect()
            }
            let campaigns = || all_if(is_full, [campaign(None), campaign(Some(now()))]);
            self.check(Why {
                person: named("ann"),
                is_own: is_full,
                application: named("app"),
                client: named("BIT"),
                clients: vec![named("BIT"), named("BFS")],
                asserted: roles(),
                ail_programs: text(),
                roles: Vec::from_iter(reasons().into_iter().map(|reason| Explanation {
                    follows_a_rule: false,
                    is_switched_off: is_full,
                    role: HOSTILE.parse().unwrap(),
                    reason,
                    can_request: true,
                })),
                foreign: grants(),
                can_revoke: true,
                viewable: vec!["r".parse().unwrap()],
                refusal: None,
            });
            self.check(MyApplications { applications: all_if(is_full, [named("app")]) });
            let holders = all_if(is_full, [holder(None), holder(Some(now()))]);
            self.check(ApplicationAccess {
                tabs: tabs(),
                takes_requests: true,
                search: text(),
                holders,
                older: "g".parse().ok(),
            });
            self.check(Campaigns {
                tabs: tabs(),
                campaigns: campaigns(),
                moves: vec![moved(None), moved(Some(now()))],
                is_running: false,
                next: Some(now()),
                due: text(),
                managers: true,
                unanswered: campaign::Verdict::Keep,
                refusal: None,
            });
            let item = |outcome: &Outcome| Item {
                position: 1,
                holder: holder(None),
                outcome: *outcome,
                decided_by: Some(named("bva")),
                decided_at: Some(now()),
                marks: placet_domain::access::colleagues::Mark::VARIANTS.to_vec(),
                comment: text(),
            };
            let part = MovePart {
                campaign: campaign(None),
                items: Outcome::VARIANTS.iter().map(item).collect(),
                has_more: true,
                can_review: is_full,
            };
            self.check(MovePage {
                recorded: Some(text()),
                ..MovePage::new(moved(Some(now()).filter(|_| !is_full)), vec![part])
            });
            for viewer in ["ann", "bva"] {
                self.check(CampaignPage {
                    rules: vec![super::rules::reviewed()],
                    campaign: campaign(Some(now()).filter(|_| !is_full)),
                    is_running: is_full,
                    can_review: true,
                    viewer: viewer.parse().unwrap(),
                    shares: Share::all(&tally()),
                    only_open: false,
                    only_marked: !is_full,
                    keeping: (viewer == "ann").then(|| Keeping { count: 9, marked: 2, comment: text() }),
                    search: text(),
                    items: all_if(is_full, Outcome::VARIANTS.iter().map(item)),
                    next: Some(1),
                    recorded: Some("0".to_owned()),
                    refusal: None,
                });
            }
            for decided in [true, false] {
                let undecided = vec![Undecided {
                    request: "r".parse().unwrap(),
                    refusal: Refusal::AlreadyDenied { by: text() },
                }];
                self.check(Inbox {
                    decided,
                    requests: all_if(is_full, summaries()),
                    older: "r".parse().ok(),
                    campaigns: campaigns(),
                    moves: vec![moved(None), moved(Some(now()))],
                    done: 2,
                    undecided,
                    applications: vec![named("app")],
                    is_filtered: decided,
                    search: text(),
                    ..Default::default()
                });
            }
            self.check(AbsencePage { can_name_deputy: is_full, deputy: text(), ..Default::default() });
        }
        self.check(AbsencePage { can_name_deputy: true, step_up: Some(text()), ..Default::default() });
        self.check(AbsencePage {
            absence: Some(Absence { deputy: named("bva"), from: now(), until: now() }),
            ..Default::default()
        });
    }
}

#[test]
fn the_mails_about_grants_keep_text_as_text() {
    let (templates, campaign, tally) = (templates(), &campaign(None), &tally());
    for to in &readers() {
        let ending = Ending {
            application: named("app"),
            client: named("BIT"),
            roles: roles(),
            at: now(),
            can_extend: true,
        };
        check_mail(templates.mail(to, theme().as_ref(), &ending));
        for retraction in [retraction(None, Some("c")), retraction(Some("bva"), None)] {
            let loss = placet_domain::access::grant::Loss {
                application: named("app"),
                client: named("BIT"),
                roles: roles(),
                retraction,
            };
            check_mail(templates.mail(to, theme().as_ref(), &loss));
        }
        for occasion in [
            Occasion::Decide { stage: 0, round: 0 },
            Occasion::Decide { stage: 0, round: 1 },
            Occasion::Outcome,
        ] {
            check_mail(templates.mail(to, theme().as_ref(), &CampaignMail { occasion, campaign, tally }));
            check_mail(templates.mail(to, theme().as_ref(), &MoveMail { occasion, moved: &moved(None) }));
        }
    }
}
