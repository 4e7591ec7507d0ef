//! A rename onto an `approval_only` role needs what a request for that role would.

use placet_domain::access::ail::Write;
use placet_domain::role_names::rename::{State, Step};
use placet_domain::{Level, RenameId, Span};

use super::*;

on_both!(
    each_client_has_its_stages_and_quorum,
    neither_the_owner_who_agreed_nor_another_clients_approver_counts,
    whoever_is_about_to_hold_the_old_name_is_not_impartial,
    managers_and_the_level_of_the_sign_in_count_as_for_a_request,
);

impl Fixture {
    /// `gone` owns R&D Statistics, and each holder has the unlisted role Chief in that client.
    fn chiefs(&self, policies: &str, holders: &[(&str, &str)]) -> RenameId {
        let roles = "roles = ['Chief', 'Power User']\napproval_only = ['Power User']";
        let entry = format!("id = 'stats'\nname = 'S'\nowners = ['gone', 'bva']\n{roles}\n{policies}");
        self.apply(&format!("[[applications]]\n{entry}"), Mode::Apply).unwrap();
        for (name, client) in holders {
            let (stats, person) = (Actor::Application("stats".parse().unwrap()), format!("fed-{name}"));
            let chief = Write::Replace(role::parse_csv("Chief").unwrap());
            self.store
                .write_ail(&stats, &person.parse().unwrap(), client.parse().ok().as_ref(), &chief)
                .unwrap();
        }
        self.propose_rename("Chief", "Power User")
    }

    /// Agrees, and gives those who are asked next.
    fn then(&self, name: &str, id: &RenameId) -> String {
        self.agree(name, id, Span::days(1)).unwrap();
        let rename = self.store.rename(&Actor::System, id).unwrap();
        let mut asked =
            Vec::from_iter(rename.awaited().iter().map(|own| own.id.as_str().replace("fed-", "")));
        asked.sort();
        asked.join(" ")
    }

    fn previewed(&self, viewer: &str, id: &RenameId) -> (i64, Vec<String>) {
        let rename = self.store.rename(&Actor::System, id).unwrap();
        let preview = self.store.rename_preview(&self.actor(viewer), &rename).unwrap();
        (preview.people, preview.first.iter().map(|own| own.id.to_string()).collect())
    }
}

fn each_client_has_its_stages_and_quorum(it: &Fixture) {
    let bit = "{ client = 'BIT', stages = [{ approvers = ['bva', 'bva2'], quorum = 2 }, { approvers = ['bva', 'lead'], for_roles = ['Power User'] }] }";
    let bfs = "{ client = 'BFS', stages = [{ approvers = ['admin'] }] }";
    let id = it.chiefs(&format!("policies = [{bit}, {bfs}]"), &[("ann", "BIT"), ("gone", "BFS")]);
    assert_eq!(it.previewed("bva2", &id), (2, vec!["fed-ann".to_owned()]));
    assert_eq!(it.previewed("gone", &id), (2, Vec::new()));

    assert_eq!(it.then("gone", &id), "admin bva bva2");
    assert_eq!(refusal(it.agree("lead", &id, Span::days(1))), Refusal::NotAllowed, "not their turn");
    assert_eq!(it.then("bva", &id), "admin bva2");
    assert_eq!(refusal(it.agree("bva", &id, Span::days(1))), Refusal::NotAllowed, "twice in one stage");
    assert_eq!(it.then("bva2", &id), "admin lead");
    assert_eq!(it.then("lead", &id), "admin");
    assert_eq!(it.sign_in_to("stats").ail_programs, "Chief");
    assert_eq!((it.then("admin", &id).as_str(), it.rename_state(&id)), ("", State::Agreed));
    assert_eq!(it.sign_in_to("stats").ail_programs, "Chief,Power User");
}

fn neither_the_owner_who_agreed_nor_another_clients_approver_counts(it: &Fixture) {
    let policies = "policies = [{ client = 'BIT', stages = [{ approvers = ['bva'] }] }, { client = 'BFS', stages = [{ approvers = ['bva2'] }] }]";
    let id = it.chiefs(policies, &[("ann", "BIT")]);
    assert_eq!(it.then("bva", &id), "admin");
    assert_eq!(refusal(it.agree("bva", &id, Span::days(1))), Refusal::NotAllowed);
    assert_eq!(refusal(it.agree("bva2", &id, Span::days(1))), Refusal::NotAllowed);
}

fn whoever_is_about_to_hold_the_old_name_is_not_impartial(it: &Fixture) {
    let id = it.chiefs(
        "policies = [{ client = 'BIT', stages = [{ approvers = ['bva', 'bva2', 'lead'] }] }]",
        &[("ann", "BIT")],
    );
    let mut later = it.submission("bva2", "stats", &["Chief"]);
    later.starts_at = Some(it.store.now() + Span::days(9));
    let scheduled = it.store.submit(&it.actor("bva2"), &later, None).unwrap().id;
    it.decide("bva", &scheduled, Verdict::Approve).unwrap();
    it.store.grant(&Actor::System, &scheduled).unwrap();
    it.store.submit(&it.actor("lead"), &it.submission("lead", "stats", &["Chief"]), None).unwrap();
    assert_eq!(it.then("gone", &id), "bva");
}

fn managers_and_the_level_of_the_sign_in_count_as_for_a_request(it: &Fixture) {
    let ann = "[[users]]\nusername = 'ann'\nemail = 'ann@example.org'\nname = 'Ann'\nmanager = 'bva2'";
    it.apply(ann, Mode::Apply).unwrap();
    let policies = "policies = [{ client = 'BIT', stages = [{ manager = true }], fallback = ['bva'], approver_assurance = 400 }]";
    let id = it.chiefs(policies, &[("ann", "BIT"), ("lead", "BIT")]);
    assert_eq!(it.then("gone", &id), "bva bva2");
    assert_eq!(it.previewed("bva2", &id).1, ["fed-ann"]);
    assert_eq!(refusal(it.agree("bva2", &id, Span::days(1))), Refusal::NeedsAssurance { least: 400 });
    for (name, state) in [("bva2", State::WithBva), ("bva", State::Agreed)] {
        let (agree, level) = (Step::Agree { cutover_at: None }, Level::try_from(400).unwrap());
        it.store.take_rename_step_at(&it.actor(name), level, &id, &agree, "").unwrap();
        assert_eq!(it.rename_state(&id), state);
    }
}
