//! What approvers and reviewers are told about a person's department.

use placet_domain::Span;
use placet_domain::access::colleagues::{Colleagues, Mark};
use placet_domain::catalog::review_plan::Verdict::Keep;

use super::*;

on_both!(colleagues_are_counted_and_reviews_marked);

fn colleagues_are_counted_and_reviews_marked(it: &Fixture) {
    let place = |name: &str, department: &str| {
        let names = format!(
            "username = '{name}'\nfederation_id = 'fed-{name}'\nemail = '{name}@example.org'\nname = '{name}'"
        );
        it.apply(&format!("[[users]]\n{names}\nattributes.department = '{department}'"), Mode::Apply)
            .unwrap();
    };
    ["ann", "c1", "c2", "c3", "c4", "c5"].iter().for_each(|name| place(name, "Tax"));
    place("c6", "Law");
    for (name, role) in [("c1", "User"), ("c2", "User"), ("c3", "R&D"), ("c6", "User")] {
        it.add(name, role).unwrap();
    }
    place("elsewhere", "Tax");
    let other_client =
        Submission { client: "BFS".parse().ok(), ..it.submission("elsewhere", "payments", &["Payer"]) };
    it.store.submit(&it.actor("elsewhere"), &other_client, None).unwrap();
    let case = it.case(&it.request("stats", &["User"]));
    let background = it.store.background(&it.actor("bva"), &case).unwrap().unwrap();
    assert_eq!(background.roles[0].colleagues, Some(Colleagues { count: 5, holding: 2 }));
    assert!(it.store.background(&it.actor("ann"), &case).unwrap().is_none());

    it.clock.advance(Span::days(89));
    place("c6", "Sales");
    place("c1", "Tax");
    let campaign = it.campaign("bva", Keep).unwrap();
    let marks = || {
        let (items, _) =
            it.store.campaign_items(&it.actor("bva"), &campaign, &Default::default(), 9).unwrap();
        Vec::from_iter(items.into_iter().map(|item| item.marks))
    };
    assert_eq!(marks(), [vec![], vec![], vec![Mark::UnlikeColleagues], vec![Mark::Moved]]);
    it.clock.advance(Span::days(1));
    assert!(marks().iter().all(|own| own.contains(&Mark::Unused)));
}
