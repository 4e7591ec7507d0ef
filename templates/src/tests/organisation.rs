//! The pages that find a way through many applications and people.

use placet_domain::catalog::application::Application;

use super::*;
use crate::pages::audit::{Report, ReportFile};
use crate::pages::console::{Connect, EidStatus};
use crate::pages::home::{Catalogue, Offered, Shelf, Tile};
use crate::pages::people::*;
use placet_domain::access::colleagues::Colleagues;
use placet_domain::access::evidence::{Evidence, Held, Leaver};
use placet_domain::access::request::background::{AskedRole, Background};
use placet_domain::journal::mail::MailRecord;
use placet_domain::sign_in::dossier::{Dossier, Obstacle};

fn application() -> Application {
    let role = json!({"name": HOSTILE, "description": HOSTILE, "risk": "high"});
    let entry = json!({"id": "app", "name": HOSTILE, "description": HOSTILE, "urls": ["https://a.org/"], "roles": [role]});
    serde_json::from_value(entry).unwrap()
}

fn evidence() -> Evidence {
    let held = Held {
        person: named("ann"),
        client: named("BIT"),
        role: text(),
        source: Source::Approval,
        request: None,
        approvers: vec![text()],
        from: now(),
        until: Some(now() + Span::hours(2)),
        is_revoked: true,
    };
    Evidence {
        application: named("app"),
        from: now(),
        until: now(),
        made_at: now(),
        leavers: Vec::from_iter(Leaver::new(now(), [&held].into_iter())),
        holdings: vec![held],
        changes: Vec::new(),
        reviews: Vec::new(),
        decided: Vec::new(),
    }
}

impl Renderer {
    pub(super) fn organisation_pages(&mut self) {
        let tiles = [theme(), None].map(|theme| Tile::new(&application(), theme));
        self.check(MyAccess {
            applications: tiles.to_vec(),
            ending: grants()[..1].to_vec(),
            waiting: summaries(),
            ..MyAccess::new(&grants(), vec![named("app")])
        });
        let offered = |tile: &Tile| Offered {
            tile: tile.clone(),
            roles: roles(),
            is_held: tile.logo.is_some(),
            is_automatic: true,
        };
        let shelf = |category| Shelf { category, offers: tiles.iter().map(offered).collect() };
        self.check(Catalogue::default());
        self.check(Catalogue {
            bundles: Vec::new(),
            search: text(),
            category: text(),
            categories: vec![text()],
            shelves: [text(), String::new()].map(shelf).into(),
            beneficiary: Some(named("ann")),
        });
        let mut case = cases().pop().unwrap();
        case.hand_over(named("admin"), named("other"), HOSTILE, now()).unwrap();
        let role = application().described_roles.remove(0);
        let background = Background {
            department: Some(text()),
            job: Some(text()),
            manager: Some(named("lead")),
            denials: cases()[3].timeline(),
            roles: vec![AskedRole {
                name: role.name,
                risk: role.risk,
                colleagues: Some(Colleagues { count: 9, holding: 0 }),
            }],
        };
        self.check(RequestPage {
            background: Some(background),
            can_hand_over: true,
            ..RequestPage::new(&case, person(), grants(), now())
        });
        self.check(Team::default());
        let member = TeamMember {
            person: person(),
            job: Some(text()),
            holdings: Holding::all(&grants()),
            waiting: summaries(),
        };
        self.check(Team { search: text(), members: vec![member], next: Some(50) });
        self.check(Helpdesk { search: text(), people: vec![person()], next: Some(text()) });
        let mail = |topic| MailRecord {
            topic,
            address: text(),
            state: DeliveryState::Failed,
            cause: text(),
            at: now(),
        };
        let mails = ["decision", "request", "revocation", "end", "link", "review", "other"].map(mail).into();
        let (needed, best, role) =
            (placet_domain::Level::CARD, placet_domain::Level::PASSWORD, HOSTILE.parse().unwrap());
        self.check(PersonPage {
            dossier: Dossier {
                at: now(),
                person: person(),
                manager: Some(named("lead")),
                credentials: Default::default(),
                grants: grants(),
                requests: vec![],
                sign_ins: vec![],
                mails,
            },
            department: Some(text()),
            providers: vec![text()],
            paused_until: Some(now()),
            holdings: Holding::all(&grants()),
            summaries: summaries(),
            applications: vec![named("app")],
            application: Some(named("app")),
            obstacles: vec![
                Obstacle::NotStarted { at: now() },
                Obstacle::SwitchedOff { role: HOSTILE.parse().unwrap() },
                Obstacle::Disabled,
                Obstacle::NoWayIn,
                Obstacle::TooWeak { needed, best },
                Obstacle::LacksRole { role },
                Obstacle::NoRoles,
                Obstacle::SignInAgain,
            ],
            can_rescue: false,
            done: Some("reset"),
            refusal: None,
        });
        self.check(Connect::default());
        self.check(EidStatus::default());
        self.check(EidStatus {
            url: Some(text()),
            issuers: vec![text()],
            authorities: vec![(text(), now(), true)],
            ..Default::default()
        });
        self.check(Report { evidence: Some(evidence()), is_cut: true, ..Default::default() });
        self.check(ReportFile { evidence: evidence() });
    }
}
