use placet_domain::catalog::master_list::{Entry, Reason, Suggestion};
use placet_domain::role_names::change_request::{self, ChangeRequest, Contribution, Proposal, Proposer};
use placet_domain::role_names::rename::{self, Event, EventKind, Rename};
use placet_domain::role_names::review::{Flag, FlagState, Rules, Tally, Use};
use placet_domain::sign_in::link::{Link, Purpose};
use placet_domain::sign_in::means_change;

use super::*;
use crate::mails::{ChangeMail, Digest, LinkMail, RenameMail};
use crate::pages::board::*;
use crate::pages::role_names::*;

fn name() -> placet_domain::RoleName {
    HOSTILE.parse().unwrap()
}

fn uses() -> Vec<Use> {
    vec![Use { application: named("app"), people: 2, since: now(), rename: "r".parse().ok() }]
}

fn suggestions() -> Vec<Suggestion> {
    [Reason::Spelling, Reason::Synonym, Reason::Similar]
        .map(|reason| Suggestion { name: name(), reason })
        .into()
}

fn flags() -> Vec<Flag> {
    let flag = |state| Flag {
        value: name(),
        state,
        uses: uses(),
        people: 1,
        since: now(),
        suggestions: if state == FlagState::Open { suggestions() } else { vec![] },
        change_request: "c".parse().ok(),
    };
    [FlagState::Open, FlagState::Conflict, FlagState::WithBoard, FlagState::Renaming].map(flag).into()
}

fn change_requests() -> Vec<ChangeRequest> {
    use change_request::State::*;
    let onboard = json!({"kind": "onboard", "id": "a", "name": HOSTILE, "client": "B", "url": "https://a.org", "redirect_uris": ["https://a.org"], "roles": [HOSTILE]});
    let proposals = [
        Proposal::NewValue { name: name(), description: text() },
        Proposal::Retire { name: name() },
        serde_json::from_value(onboard).unwrap(),
    ];
    let case = |proposal: &Proposal, state| ChangeRequest {
        id: "c".parse().unwrap(),
        proposal: proposal.clone(),
        use_case: text(),
        proposer: Proposer::Application(named("app")),
        rules: Rules::default(),
        state,
        created_at: now(),
        settled_at: (state != Open).then(now),
        contributions: [None, Some(Verdict::Approve), Some(Verdict::Deny)]
            .map(|verdict| Contribution { by: named("a"), verdict, comment: text(), at: now() })
            .into(),
        voters: vec![named("b")],
    };
    proposals
        .iter()
        .flat_map(|proposal| {
            [Open, Carried, Approved, Rejected, Withdrawn, Expired, Void].map(|state| case(proposal, state))
        })
        .collect()
}

fn renames() -> Vec<Rename> {
    use EventKind as Kind;
    use rename::State::*;
    let kinds = [
        Kind::Proposed,
        Kind::Countered,
        Kind::Agreed,
        Kind::Rewritten,
        Kind::Finished,
        Kind::Stopped,
        Kind::Restored,
        Kind::Expired,
    ];
    let rename = |state| Rename {
        id: "r".parse().unwrap(),
        application: named("app"),
        old: name(),
        new: name(),
        rules: Rules::default(),
        state,
        cutover_at: (state != Proposed).then(now),
        events: kinds.map(|kind| Event { kind, by: Some(named("a")), note: text(), at: now() }).into(),
        parties: rename::Parties { owners: vec![named("a")], ..Default::default() },
    };
    [Proposed, Countered, WithBva, Agreed, Rewritten, Done, RollingBack, RolledBack, Cancelled, Expired]
        .map(rename)
        .into()
}

fn links() -> [Link; 10] {
    let (newcomer, identity) = (|| Box::new(person()), Box::new(sign_in::identity()));
    [
        Purpose::Register { person: newcomer(), next: None },
        Purpose::Verify { person: newcomer(), identity, browser: text(), next: None },
        Purpose::Reset { next: None },
        Purpose::Exists { next: None },
        Purpose::Recover { next: None },
        Purpose::Enrol { next: None },
        Purpose::Invite,
        Purpose::Reopen,
        Purpose::Activate { application: "app".parse().unwrap() },
        Purpose::ConfirmEmail { email: person().email },
    ]
    .map(|purpose| Link { id: "l".parse().unwrap(), person: person(), purpose, created_at: now() })
}

impl Renderer {
    pub(super) fn role_name_pages(&mut self) {
        let refusal = || Some(Refusal::AlreadyListed { value: text() });
        let listed = |retired| ListedName {
            entry: Entry { name: name(), description: text(), synonyms: roles(), retired },
            uses: uses(),
        };
        self.check(MasterListPage { names: vec![listed(true), listed(false)] });
        self.check(MasterListPage { names: vec![] });
        for flags in [flags(), vec![]] {
            self.check(ReviewPage {
                flags,
                next: Some(20),
                approved: vec![name()],
                next_runs: vec![now()],
                last_run: Some(now()),
                can_act: true,
                just_started: true,
                refusal: refusal(),
            });
        }
        let summaries = || change_requests().into_iter().map(CaseSummary::from).collect::<Vec<_>>();
        let chart = Chart::new(&[Tally { at: now(), flagged: 0, approved: 0 }]);
        self.check(BoardPage { open: summaries(), settled: summaries(), older: "c".parse().ok(), chart });
        self.check(BoardPage { open: vec![], settled: vec![], older: None, chart: None });
        for case in summaries() {
            self.check(CasePage {
                case,
                similar: suggestions(),
                unlisted: vec![name()],
                can_vote: true,
                can_withdraw: true,
                comment: text(),
                refusal: refusal(),
            });
        }
        for kind in ["new-value", "retire", "onboard"] {
            self.check(ProposalForm {
                kind: kind.to_owned(),
                values: ProposalForm::FIELDS.map(|field| (field, text())).into(),
                clients: vec![named("B")],
                unlisted: Vec::new(),
                listed: Vec::from_iter(roles()),
                refusal: refusal(),
            });
        }
        for secret in [None, Some(text())] {
            let application = serde_json::from_value(json!({"id": "a", "name": HOSTILE, "roles": [HOSTILE], "oidc": {"redirect_uris": ["https://a.org"]}})).unwrap();
            let contract = Contract {
                application,
                hash: text(),
                endpoints: vec![("contract-api", text())],
                claims: text(),
                saml_roles: vec![text()],
                saml_attributes: vec![(placet_domain::catalog::saml::Attribute::Roles, text())],
                certificates: vec![text()],
                try_at: Some(text()),
                signed_in_at: secret.as_ref().map(|_| now()),
                is_new: true,
                can_make_secret: true,
                secret,
            };
            assert!(self.templates.contract(None, &contract).unwrap().contains(HOSTILE));
            self.check(contract);
        }
        self.check(Renames { renames: vec![] });
        for (rename, at) in
            renames().into_iter().flat_map(|rename| [(rename.clone(), now()), (rename, 0.into())])
        {
            self.check(Renames { renames: vec![RenameSummary::new(rename.clone(), at)] });
            self.check(RenamePage {
                rename: RenameSummary::new(rename, at),
                people: 30,
                with_both: 1,
                first: vec![named("a")],
                to_rewrite: 3,
                is_my_turn: true,
                can_stop: true,
                can_finish: true,
                approved: vec![name()],
                suggested_cutover: text(),
                refusal: refusal(),
            });
        }
        // That one leads straight to the sign-in page.
        for link in links().into_iter().filter(|link| !matches!(link.purpose, Purpose::Exists { .. })) {
            self.check(LinkPage::new(text(), &link, refusal()));
            let mut page = LinkPage::new(text(), &link, None);
            (page.takes_password, page.passkey) = (false, page.opens_account.then(sign_in::ceremony));
            self.check(page);
        }
    }
}

#[test]
fn every_mail_about_names_and_accounts_renders() {
    let (templates, to) = (templates(), person());
    let mut mails = vec![templates.mail(&to, theme().as_ref(), &Digest { flags: &flags() })];
    for occasion in [
        Occasion::Decide { stage: 0, round: 0 },
        Occasion::Decide { stage: 0, round: 1 },
        Occasion::Agreed,
        Occasion::Outcome,
    ] {
        mails.extend(
            change_requests()
                .iter()
                .map(|case| templates.mail(&to, theme().as_ref(), &ChangeMail { occasion, case })),
        );
        mails.extend(
            renames()
                .iter()
                .map(|rename| templates.mail(&to, theme().as_ref(), &RenameMail { occasion, rename })),
        );
    }
    mails.extend(links().iter().filter(|link| link.purpose != Purpose::Reopen).map(|link| {
        templates.mail(&to, theme().as_ref(), &LinkMail { link, token: "t", application: HOSTILE })
    }));
    mails.extend(means_change::Kind::VARIANTS.iter().map(|kind| {
        let change =
            means_change::MeansChange { kind: *kind, name: text(), address: person().email, at: now() };
        templates.mail(&to, theme().as_ref(), &change)
    }));
    for mail in mails.into_iter().map(Result::unwrap) {
        assert!(mail.text.contains(HOSTILE) && !mail.html.contains("<script>"), "{mail:?}");
    }
}
