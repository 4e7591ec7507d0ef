//! Ways round an approver, each of which is closed.

use placet_domain::Span;
use placet_domain::access::ail::Write;
use placet_domain::people::person::Person;
use placet_domain::role_names::change_request::Proposal;
use placet_domain::role_names::review::Rules;

use super::*;

on_both!(
    an_owner_makes_a_secret_only_for_what_the_board_onboarded_for_them,
    settings_limit_what_an_application_writes,
    nobody_writes_to_a_disabled_or_an_erased_person,
    a_request_gives_nothing_that_the_catalog_has_ruled_out_meanwhile,
    an_approver_who_has_another_part_now_cannot_decide_the_old_stage,
    a_review_holds_up_only_its_own_client_and_not_for_ever,
    an_absence_lasts_a_year_at_most,
    another_applications_value_never_passes_for_a_guarded_role,
    guarding_a_role_names_the_grants_that_no_approver_gave,
);

const FIXTURE: &str = include_str!("../../fixtures/catalog.toml");

impl Fixture {
    /// The fixture catalog, with further keys for R&D Statistics.
    pub fn stats_with(&self, keys: &str) -> Vec<String> {
        self.apply(&FIXTURE.replace("ail_lookup = true", keys), Mode::Apply).unwrap()
    }
}

fn an_owner_makes_a_secret_only_for_what_the_board_onboarded_for_them(it: &Fixture) {
    let make =
        |name: &str, id: &str| it.store.set_first_secret(&it.actor(name), &id.parse().unwrap(), "hash");
    it.stats_with("owners = ['ann']");
    assert_eq!(refusal(make("ann", "stats")), Refusal::NotAllowed);
    make("admin", "stats").unwrap();

    let proposal = Proposal::Onboard {
        id: "Atlas".parse().unwrap(),
        name: "Atlas".parse().unwrap(),
        client: "BIT".parse().unwrap(),
        url: None,
        redirect_uris: Vec::new(),
        roles: Default::default(),
    };
    let rules = Rules { quorum: Some(1), ..Rules::default() };
    let case = it.store.propose(&it.actor("ann"), &proposal, "Maps", rules).unwrap();
    it.store.contribute(&it.actor("lead"), &case, Some(Verdict::Approve), "").unwrap();
    it.store.carry_out(&Actor::System, &case).unwrap();
    it.apply("[[applications]]\nid = 'Atlas'\nname = 'Atlas'\nowners = ['ann', 'bva']", Mode::Apply).unwrap();
    assert_eq!(refusal(make("bva", "Atlas")), Refusal::NotAllowed);
    make("ann", "Atlas").unwrap();
}

fn settings_limit_what_an_application_writes(it: &Fixture) {
    let (stats, user) = (Actor::Application("stats".parse().unwrap()), role::parse_csv("User").unwrap());
    let create = |name: &str| {
        let (id, address) = (format!("fed-{name}").parse().unwrap(), format!("{name}@example.org"));
        let person = Person::new(id, name.parse().unwrap(), address.parse().unwrap(), name.parse().unwrap());
        it.store.create_user(&stats, person, None, user.clone())
    };
    it.add("lead", "User").unwrap();
    it.stats_with("writes_to_strangers = false");
    assert_eq!(
        [it.add("ann", "User"), it.add("lead", "R&D")].map(refusal),
        [Refusal::NoSuchUser, Refusal::NoSuchUser]
    );
    assert_eq!(it.write("lead", Write::Replace(Default::default())).unwrap(), "");
    it.sign_in_to("stats");
    assert_eq!(it.add("ann", "User").unwrap(), "User");
    assert_eq!(create("first").unwrap().ail_programs, "User");

    it.stats_with("writes_roles = false");
    assert_eq!(refusal(it.add("ann", "R&D")), Refusal::WritesOff);
    assert_eq!(refusal(it.write("ann", Write::Replace(Default::default()))), Refusal::WritesOff);
    assert_eq!(refusal(create("second")), Refusal::WritesOff);
    assert!(it.store.person(&"fed-second".parse().unwrap()).is_err());
}

fn nobody_writes_to_a_disabled_or_an_erased_person(it: &Fixture) {
    it.set_active("ann", false);
    assert_eq!(refusal(it.add("ann", "User")), Refusal::Disabled);
    assert_eq!(refusal(it.write("ann", Write::Replace(role::parse_csv("User").unwrap()))), Refusal::Disabled);
    assert_eq!(
        it.write("ann", Write::Replace(Default::default())).unwrap(),
        "",
        "clearing up after a leaver"
    );
    it.set_active("ann", true);
    assert_eq!(it.add("ann", "").unwrap(), "");
    it.store.erase(&Actor::Operator, &"fed-ann".parse().unwrap()).unwrap();
    assert_eq!(refusal(it.add("ann", "User")), Refusal::Erased);
}

fn a_request_gives_nothing_that_the_catalog_has_ruled_out_meanwhile(it: &Fixture) {
    let (automatic, waiting) = (it.request("forms", &["ALLOW"]), it.request("stats", &["User"]));
    let changed = FIXTURE
        .replace("auto_roles = [\"ALLOW\"]", "")
        .replace("ail_scope = \"all\"", "approval_only = ['ALLOW']")
        .replacen("client = \"BIT\"", "client = 'BFS'", 1);
    it.apply(&changed, Mode::Apply).unwrap();
    it.store.grant(&Actor::System, &automatic).unwrap();
    assert_eq!(it.store.grants(&it.actor("ann"), &"fed-ann".parse().unwrap()).unwrap(), []);
    assert_has(&it.trail(&automatic).pop().unwrap().detail, "approval-only");
    assert!(matches!(refusal(it.decide("admin", &waiting, Verdict::Approve)), Refusal::UnknownClient { .. }));
    it.decide("admin", &waiting, Verdict::Deny).unwrap();
}

fn an_approver_who_has_another_part_now_cannot_decide_the_old_stage(it: &Fixture) {
    let old = "stages = [{ approvers = [\"bva\", \"bva2\"] }]";
    for new in [
        "stages = [{ approvers = ['bva2'] }, { approvers = ['bva'] }]",
        "stages = [{ approvers = ['bva2'] }]\nescalate_after = '5d'\nescalate_to = ['bva']",
        "stages = [{ approvers = ['bva2'] }]\nfallback = ['bva']",
    ] {
        it.apply(FIXTURE, Mode::Apply).unwrap();
        let id = it.request("stats", &["User"]);
        it.apply(&FIXTURE.replace(old, new), Mode::Apply).unwrap();
        assert_eq!(refusal(it.decide("bva", &id, Verdict::Approve)), Refusal::UnknownRequest, "{new}");
        it.decide("bva2", &id, Verdict::Deny).unwrap();
    }
}

fn a_review_holds_up_only_its_own_client_and_not_for_ever(it: &Fixture) {
    let policy = "access_review = { every = '30d' }\npolicies = [{ client = 'BIT', stages = [{ approvers = ['bva'] }] }, { client = 'BFS', stages = [{ approvers = ['bva2'] }] }]";
    it.apply(&format!("[[applications]]\nid = 'stats'\nname = 'S'\nroles = ['User']\n{policy}"), Mode::Apply)
        .unwrap();
    let stats: placet_domain::ApplicationId = "stats".parse().unwrap();
    for client in ["BIT", "BFS"] {
        let (writer, user) =
            (Actor::Application(stats.clone()), Write::Replace(role::parse_csv("User").unwrap()));
        it.store
            .write_ail(&writer, &"fed-ann".parse().unwrap(), Some(&client.parse().unwrap()), &user)
            .unwrap();
    }
    let start = |name: &str, days| {
        let keep = placet_domain::catalog::review_plan::Verdict::Keep;
        it.store.start_campaign(&it.actor(name), &stats, it.store.now() + Span::days(days), keep)
    };
    assert!(matches!(refusal(start("bva", 367)), Refusal::PeriodTooLong { .. }));
    start("bva", 365).unwrap();
    assert!(matches!(refusal(start("bva", 7)), Refusal::CampaignOpen { .. }));
    assert_eq!(it.store.open_campaigns(&it.actor("bva2")).unwrap(), []);
    assert!(!it.store.is_under_review(&it.actor("bva2"), &stats).unwrap());

    it.clock.advance(Span::days(30));
    it.store.start_scheduled_campaign(&Actor::System, &stats, it.store.now()).unwrap();
    let skipped = it.trail(&stats).pop().unwrap();
    assert_eq!(
        (&*skipped.action, &*skipped.detail),
        ("campaign.skipped", r#"{"application":"stats","clients":["BIT"]}"#)
    );
    let scheduled = it.store.open_campaigns(&it.actor("bva2")).unwrap().pop().unwrap();
    assert_eq!(it.store.campaign_tally(&it.actor("admin"), &scheduled).unwrap().values().sum::<i64>(), 1);
    assert!(matches!(refusal(start("admin", 7)), Refusal::CampaignOpen { .. }));
}

fn an_absence_lasts_a_year_at_most(it: &Fixture) {
    let plan = |from, until| {
        let day = |number| it.store.now() + Span::days(number);
        it.store.plan_absence(&it.actor("bva"), &"fed-bva".parse().unwrap(), "lead", (day(from), day(until)))
    };
    for (from, until) in [(0, 367), (-400, 367), (100, 467), (100_000, 100_001)] {
        assert!(matches!(refusal(plan(from, until)), Refusal::PeriodTooLong { .. }), "{from} to {until}");
    }
    plan(100, 465).unwrap();
}

fn another_applications_value_never_passes_for_a_guarded_role(it: &Fixture) {
    it.stats_with("ail_scope = 'all'\nail_lookup = true");
    let (forms, ann) = (Actor::Application("forms".parse().unwrap()), "fed-ann".parse().unwrap());
    let values = role::parse_csv("Power User,power-user,P\u{43e}wer User,Editor,Chief").unwrap();
    it.store.write_ail(&forms, &ann, None, &Write::Replace(values)).unwrap();
    assert_eq!([it.sign_in_to("stats").ail_programs, it.add("ann", "").unwrap()], ["Chief,Editor"; 2]);

    it.add("lead", "Chief").unwrap();
    let rename = it.propose_rename_in("stats", "Chief", "Power User");
    ["bva", "bva2"].into_iter().for_each(|name| it.agree(name, &rename, Span::days(1)).unwrap());
    assert_eq!([it.sign_in_to("stats").ail_programs, it.add("ann", "").unwrap()], ["Editor"; 2]);
}

fn guarding_a_role_names_the_grants_that_no_approver_gave(it: &Fixture) {
    it.approved(None);
    ["lead", "bva"].into_iter().for_each(|name| drop(it.add(name, "user,R&D").unwrap()));
    let guarded = FIXTURE.replace("approval_only = [", "approval_only = ['User', ");
    let said = "keep grants in stats that no approver gave, and that are now approval_only: user (2)";
    assert_eq!(it.apply(&guarded, Mode::DryRun).unwrap()[0], said);
    it.apply(&guarded, Mode::Apply).unwrap();
    assert_has(&it.trail(&"catalog").pop().unwrap().detail, r#"["fed-lead","stats","BIT","user"]"#);
    assert_eq!(it.apply(&guarded, Mode::Apply).unwrap(), [""; 0]);
}
