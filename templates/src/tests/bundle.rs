use placet_domain::access::bundle::{Bundle, BundleRequest, LeftOut, Offer, Part};

use super::*;
use crate::mails::BundleMail;
use crate::pages::bundle::*;
use crate::pages::home::{Catalogue, OfferedBundle};

pub fn bundle() -> Bundle {
    serde_json::from_value(
        json!({"id": "b", "name": HOSTILE, "description": HOSTILE, "client": "BIT", "grants": []}),
    )
    .unwrap()
}

fn obstacles() -> [Refusal; 2] {
    [Refusal::AlreadyHeld, Refusal::NotAMember { value: text() }]
}

impl Renderer {
    pub(super) fn bundle_pages(&mut self) {
        let part = |obstacle| Part {
            application: named("app"),
            roles: roles(),
            obstacle,
            needs_approval: true,
            needs_justification: true,
            questions: cases().remove(0).request.policy.questions,
        };
        let parts = obstacles().into_iter().map(Some).chain([None]).map(part).collect();
        let offer = Offer { bundle: bundle(), client: named("BIT"), person: named("ann"), parts };
        let mut form = BundleForm { is_own: false, ..BundleForm::new(offer, |_| text()) };
        self.check(BundleForm::new(form.offer.clone(), |_| String::new()));
        form.offer.bundle.description = None;
        self.check(form);

        let state = |case| PartState { can_decide: true, can_withdraw: true, ..PartState::new(case, now()) };
        let left_out = obstacles().map(|own| LeftOut {
            application: "app".parse().unwrap(),
            name: text(),
            refusal: json!(own),
        });
        self.check(BundlePage::new(named("b"), cases().iter().map(state).collect(), left_out.into()));
        let offered = OfferedBundle {
            id: "b".parse().unwrap(),
            name: text(),
            description: Some(text()),
            applications: vec![text()],
        };
        self.check(Catalogue {
            bundles: vec![offered],
            beneficiary: Some(named("ann")),
            ..Catalogue::default()
        });
    }
}

#[test]
fn the_mail_about_a_bundle_keeps_text_as_text() {
    let request =
        &BundleRequest { id: "r".parse().unwrap(), bundle: named("b"), parts: cases(), left_out: Vec::new() };
    for (to, round) in readers().iter().flat_map(|to| [(to, 0), (to, 1)]) {
        check_mail(templates().mail(
            to,
            None,
            &BundleMail { occasion: Occasion::Decide { stage: 0, round }, request },
        ));
    }
}
