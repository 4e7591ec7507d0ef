//! Rules.

use placet_domain::catalog::review_plan::Verdict as Review;
use placet_domain::intake::table::{Kind, date::Reading};
use placet_domain::people::leaver::Allowance;
use placet_domain::{Span, Timestamp};

use super::*;

on_both!(
    a_rule_follows_a_person_and_takes_back_only_its_own,
    a_role_is_kept_for_a_time_and_for_good_again,
    groups_and_managers_count_by_any_of_their_names,
    a_conflict_is_skipped_reported_and_tried_again,
    no_rule_gives_a_guarded_role,
    a_skip_ends_when_another_rule_makes_its_person_eligible,
    a_large_loss_is_previewed_and_waits_but_a_mover_does_not,
    a_review_and_an_export_leave_a_rules_grants_to_the_rule,
);

pub fn rule(when: &str, roles: &str, more: &str) -> String {
    format!(
        "[[rules]]\nid = 'staff'\nwhen = '{when}'\nclient = 'BIT'\ngrants = [{{ application = 'stats', roles = {roles} }}]\n{more}\n"
    )
}

pub const FINANCE: &str = r#"attributes.department eq "finance""#;

pub fn person(name: &str, more: &str) -> String {
    format!(
        "[[users]]\nusername = '{name}'\nfederation_id = 'fed-{name}'\nemail = '{name}@example.org'\nname = '{name}'\n{more}\n"
    )
}

pub fn move_to(it: &Fixture, name: &str, department: &str) {
    it.apply(&person(name, &format!("attributes.department = '{department}'")), Mode::Apply).unwrap();
}

impl Fixture {
    /// All that the workflow would do now.
    pub fn work_on_rules(&self) {
        while self.store.work_on_rules(&Actor::System).unwrap().is_some_and(|next| next <= self.store.now()) {
        }
    }

    fn set_rule(&self, rule: &str) -> Vec<String> {
        let changes = self.apply(rule, Mode::Apply).unwrap();
        self.work_on_rules();
        changes
    }

    pub fn roles_of(&self, name: &str) -> String {
        let grants = self.store.grants(&self.actor(name), &format!("fed-{name}").parse().unwrap()).unwrap();
        Vec::from_iter(grants.iter().map(|own| own.role.as_str())).join(",")
    }

    fn ends_of_anns(&self) -> Vec<Option<Timestamp>> {
        let grants = self.store.grants(&self.actor("ann"), &"fed-ann".parse().unwrap()).unwrap();
        grants.iter().map(|own| own.valid_until).collect()
    }

    fn rule_status(&self) -> placet_domain::access::rule::Status {
        self.store.rules(&Actor::Operator).unwrap().remove(0)
    }

    fn revoke_anns(&self, role: &str) -> placet_store::Result<()> {
        let place = (&"stats".parse().unwrap(), &"BIT".parse().unwrap());
        self.store.revoke_role(
            &self.actor("bva"),
            &"fed-ann".parse().unwrap(),
            place,
            &role.parse().unwrap(),
            "Test",
        )
    }
}

fn a_rule_follows_a_person_and_takes_back_only_its_own(it: &Fixture) {
    it.approved(None);
    let entry = rule(FINANCE, "['User', 'R&D']", "");
    assert_eq!(it.set_rule(&entry), ["create rule staff"]);
    assert!(it.set_rule(&entry).is_empty());
    let moving = it.apply(&person("ann", "attributes.Department = 'Finance'"), Mode::DryRun).unwrap();
    assert_has(&moving.join("\n"), "rule staff: 1 person would gain R&D in stats (BIT): ann");
    move_to(it, "ann", "Finance");
    assert_eq!(it.roles_of("ann"), "R&D,User,User");
    assert_eq!(refusal(it.revoke_anns("User")), Refusal::GivenByRule { value: "staff".to_owned() });

    move_to(it, "ann", "Legal");
    assert_eq!(it.roles_of("ann"), "User");
    assert_eq!(it.actions(&"staff"), ["rule.created", "grants.given", "grants.lapsed"]);
    move_to(it, "ann", "Finance");
    it.apply(&person("ann", "active = false"), Mode::Apply).unwrap();
    assert_eq!(it.roles_of("ann"), "");
    it.apply(&person("ann", "active = true"), Mode::Apply).unwrap();
    assert_eq!(it.roles_of("ann"), "R&D,User");
    it.set_rule(&rule(FINANCE, "['User']", "disabled = true\nkeep_for = '1d'"));
    assert_eq!(it.roles_of("ann"), "");
}

fn a_role_is_kept_for_a_time_and_for_good_again(it: &Fixture) {
    it.set_rule(&rule(FINANCE, "['User']", "keep_for = '14d'"));
    ["Finance", "Legal"].iter().for_each(|department| move_to(it, "ann", department));
    it.clock.advance(Span::days(13));
    // A second move does not begin the time anew.
    move_to(it, "ann", "Sales");
    assert!(it.ends_of_anns()[0].unwrap() <= it.store.now() + Span::days(1));
    move_to(it, "ann", "Finance");
    assert_eq!(it.ends_of_anns(), [None]);
    move_to(it, "ann", "Legal");
    it.clock.advance(Span::days(15));
    assert_eq!(it.roles_of("ann"), "");

    ["Finance", "Legal"].iter().for_each(|department| move_to(it, "ann", department));
    it.revoke_anns("User").unwrap();
    assert_eq!(it.roles_of("ann"), "");
}

fn groups_and_managers_count_by_any_of_their_names(it: &Fixture) {
    let group = |id: &str, name: &str, members: &str| {
        it.apply(&format!("[[groups]]\nid = '{id}'\nname = '{name}'\nmembers = {members}"), Mode::Apply)
            .unwrap();
        it.roles_of("ann")
    };
    it.set_rule(&rule(r#"groups eq "STAFF" or manager eq "boss""#, "['User']", ""));
    assert_eq!(group("g1", "Choir", "['ann']"), "");
    assert_eq!(group("g1", "Staff", "['ann']"), "User");
    // A group that is only named so does not pass for the one that has the id.
    assert_eq!(group("staff", "Employees", "[]"), "");
    assert_eq!(group("staff", "Employees", "['ann']"), "User");
    group("g1", "Choir", "[]");
    it.store.remove_group(&Actor::Operator, &"staff".parse().unwrap()).unwrap();
    assert_eq!(it.roles_of("ann"), "");

    it.apply(&(person("boss", "") + &person("ann", "manager = 'boss'")), Mode::Apply).unwrap();
    assert_eq!(it.roles_of("ann"), "User");
    it.apply(&person("boss", "").replace("username = 'boss'", "username = 'chief'"), Mode::Apply).unwrap();
    assert_eq!(it.roles_of("ann"), "");
    it.set_rule(&rule(r#"manager pr or groups eq "büro""#, "['User']", ""));
    assert_eq!(it.roles_of("ann"), "User");
    it.store.erase(&Actor::Operator, &"fed-boss".parse().unwrap()).unwrap();
    assert_eq!(group("BÜRO", "Office", "[]"), "");
    assert_eq!(group("g1", "bu\u{308}ro", "['ann']"), "");
}

fn a_conflict_is_skipped_reported_and_tried_again(it: &Fixture) {
    let apart = "conflicts = [['User', 'R&D']]\nail_lookup";
    it.apply(&include_str!("../../fixtures/catalog.toml").replacen("ail_lookup", apart, 1), Mode::Apply)
        .unwrap();
    assert_has(&refusal(it.apply(&rule(FINANCE, "['User', 'R&D']", ""), Mode::Apply)).to_string(), "R&D");
    it.approved(Some(Span::days(1)));
    ["ann", "lead"].iter().for_each(|name| move_to(it, name, "Finance"));
    assert_has(
        &it.apply(&rule(FINANCE, "['R&D']", ""), Mode::DryRun).unwrap().join("\n"),
        "1 person would be skipped",
    );
    it.set_rule(&rule(FINANCE, "['R&D']", ""));
    assert_eq!([it.roles_of("ann"), it.roles_of("lead")], ["User", "R&D"]);
    let skips = it.store.skipped_by(&Actor::Operator, &"staff".parse().unwrap(), 9).unwrap();
    assert_eq!((skips.len(), &skips[0].refusal["code"]), (1, &json!("roles-conflict")));

    it.clock.advance(Span::hours(2));
    it.work_on_rules();
    assert_eq!(it.actions(&"staff").iter().filter(|own| *own == "grants.skipped").count(), 1);
    it.clock.advance(Span::days(1));
    it.work_on_rules();
    assert_eq!((it.roles_of("ann").as_str(), it.rule_status().skipped), ("R&D", 0));
    assert_eq!(it.store.work_on_rules(&Actor::System).unwrap(), None);
}

fn a_skip_ends_when_another_rule_makes_its_person_eligible(it: &Fixture) {
    let condition = "eligible = 'clients eq BFS'\nremind_after";
    it.apply(
        &include_str!("../../fixtures/catalog.toml").replacen("remind_after", condition, 1),
        Mode::Apply,
    )
    .unwrap();
    let other = rule(FINANCE, "['Viewer']", "")
        .replace("staff", "viewers")
        .replace("BIT", "BFS")
        .replace("stats", "payments");
    it.set_rule(&(other + &rule(FINANCE, "['User']", "")));
    move_to(it, "ann", "Finance");
    assert_eq!(it.roles_of("ann"), "Viewer,User");
}

fn no_rule_gives_a_guarded_role(it: &Fixture) {
    let fault = |catalog: &str| refusal(it.apply(catalog, Mode::Apply)).to_string();
    for (roles, cause) in
        [("['Power User']", "approv"), ("['power user']", "approv"), ("['Boss']", "Boss"), ("[]", "a role")]
    {
        assert_has(&fault(&rule(FINANCE, roles, "")), cause);
    }
    assert_has(&fault(&rule(FINANCE, "['User']", "").replace("BIT", "BFS")), "BFS");
    assert_has(&fault(&rule(FINANCE, "['User']", "").replace("stats", "nothing")), "nothing");
    it.set_rule(&rule(FINANCE, "['User']", ""));
    let guarded =
        include_str!("../../fixtures/catalog.toml").replace("approval_only = [", "approval_only = ['User', ");
    assert_has(&fault(&guarded), "rule \"staff\"");
    let catalog = toml::from_str(&rule(FINANCE, "['R&D']", "")).unwrap();
    assert_eq!(
        refusal(it.store.apply(&it.actor("bva"), &catalog, &Default::default(), Mode::Apply)),
        Refusal::NotAllowed
    );
}

fn a_large_loss_is_previewed_and_waits_but_a_mover_does_not(it: &Fixture) {
    it.set_rule(&rule(FINANCE, "['User']", ""));
    // More than one transaction follows.
    it.apply(
        &String::from_iter(
            (0..300).map(|own| person(&format!("p{own}"), "attributes.department = 'Finance'")),
        ),
        Mode::Apply,
    )
    .unwrap();
    assert_eq!(it.rule_status().holders, 0);
    it.work_on_rules();
    assert_eq!(it.rule_status().holders, 300);

    move_to(it, "ann", "Legal");
    let typo = rule(r#"attributes.department eq "legal""#, "['User']", "");
    let preview = it.apply(&typo, Mode::DryRun).unwrap().join("\n");
    for line in [
        "300 people would lose User in stats (BIT): p0, p1,",
        "and 280 more",
        "1 person would gain User",
        "--confirm-losses",
    ] {
        assert_has(&preview, line);
    }
    it.set_rule(&typo);
    assert_has(&it.set_rule(&typo)[0], "300 people keep their roles");
    assert_eq!((it.rule_status().holders, it.rule_status().is_held), (301, true));
    move_to(it, "p7", "Sales");
    assert_eq!(it.roles_of("p7"), "");

    // Nothing could keep the roles of those who move in the same file.
    let moved =
        String::from_iter((10..70).map(|own| person(&format!("p{own}"), "attributes.department = 'Sales'")));
    assert_has(
        &refusal(it.apply(&(moved + &typo.replace("legal", "law")), Mode::Apply)).to_string(),
        "61 people would lose roles at once",
    );

    let sure = Allowance { large_losses: true, ..Allowance::default() };
    it.store
        .apply_within(
            &Actor::Operator,
            &toml::from_str(&typo).unwrap(),
            &Default::default(),
            Mode::Apply,
            sure,
        )
        .unwrap();
    it.store.work_on_rules(&Actor::System).unwrap();
    assert!(it.rule_status().is_working && it.rule_status().holders > 1);
    it.work_on_rules();
    assert_eq!(
        (it.rule_status().holders, it.rule_status().is_held, it.rule_status().is_working),
        (1, false, false)
    );
}

fn a_review_and_an_export_leave_a_rules_grants_to_the_rule(it: &Fixture) {
    it.approved(None);
    ["ann", "lead"].iter().for_each(|name| move_to(it, name, "Finance"));
    it.set_rule(&rule(FINANCE, "['User']", ""));
    let (stats, bva) = ("stats".parse().unwrap(), it.actor("bva"));
    let id = it.store.start_campaign(&bva, &stats, it.store.now() + Span::days(3), Review::Keep).unwrap();
    let (items, _) = it
        .store
        .campaign_items(&bva, &it.store.campaign(&bva, &id).unwrap(), &Default::default(), 9)
        .unwrap();
    assert_eq!((items.len(), it.store.rules_under_review(&bva, &stats).unwrap()[0].holders), (1, 2));
    assert!(it.store.rules_under_review(&it.actor("ann"), &stats).unwrap().is_empty());

    let mut table = String::new();
    let mut sink = |row: &[String]| {
        table += &(row.join(",") + "\n");
        true
    };
    it.store
        .export(&Actor::Operator, Kind::Grants, Reading { zone: chrono_tz::UTC, order: None }, &mut sink)
        .unwrap();
    assert_has(&table, "lead@example.org,stats,BIT,User,,,rule");
    move_to(it, "lead", "Legal");
    it.import(Kind::Grants, &table, Default::default()).0.unwrap();
    assert_eq!(it.roles_of("lead"), "");
    // Nor does a role that a rule has taken back count as revoked.
    it.import(Kind::Grants, "user,application,role\nlead,stats,User\n", Default::default()).0.unwrap();
    assert_eq!(it.roles_of("lead"), "User");
}
