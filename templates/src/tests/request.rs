//! The pages about requests.

use super::*;

impl Renderer {
    pub(super) fn request_pages(&mut self) {
        let refusal = Some(Refusal::EndHasPassed { at: now() });
        for case in cases() {
            let page = || RequestPage::new(&case, person(), grants(), now());
            self.check(RequestPage { is_own: true, can_withdraw: true, ..page() });
            for ready in [None, Some(Verdict::Approve), Some(Verdict::Deny)] {
                let ballot = BallotForm {
                    ready,
                    on_behalf_of: Some(named("bva")),
                    roles: RoleBox::all(roles(), &roles()),
                    valid_until: text(),
                    comment: text(),
                };
                let too_late = case.require_pending().err();
                self.check(RequestPage {
                    ballot: Some(ballot),
                    too_late,
                    refusal: refusal.clone(),
                    can_revoke: true,
                    ..page()
                });
            }
            self.check(Closing {
                request: page().request,
                automatic: Some(page().request),
                awaited: vec![named("bva")],
                return_to: Some(text()),
            });
        }
        for (automatic, offered, beneficiary) in [
            (roles(), roles(), None),
            (roles(), roles(), Some(person())),
            (roles(), Roles::new(), None),
            (Roles::new(), Roles::new(), None),
        ] {
            self.check(RequestForm {
                action: text(),
                application: named("app"),
                client: named("BIT"),
                held: grants(),
                open: summaries(),
                automatic,
                roles: RoleBox::all(offered, &roles()),
                max_duration: Some(Span::days(90)),
                conflicts: vec![roles()],
                sensitive: roles(),
                on_demand: roles(),
                can_switch_on: true,
                beneficiary,
                can_ask_for_others: true,
                can_grant: true,
                description: text(),
                needs_justification: true,
                coarse_role: HOSTILE.parse().ok(),
                forecast: Forecast {
                    stages: [vec![named("bva")], vec![]]
                        .map(|people| Deciders { people, others: 2, quorum: 2, for_roles: roles() })
                        .into(),
                    usually: Some(Span::days(2)),
                },
                valid_from: text(),
                questions: cases()
                    .remove(0)
                    .request
                    .policy
                    .questions
                    .into_iter()
                    .map(|question| QuestionField { question, answer: text() })
                    .collect(),
                justification: text(),
                valid_until: text(),
                return_to: Some(text()),
                refusal: refusal.clone(),
            });
        }
        self.check(MyAccess { on_demand: grants(), ..MyAccess::new(&grants(), vec![named("app")]) });
        self.check(MyAccess::new(&[], vec![]));
        for requests in [summaries, Vec::new] {
            self.check(MyRequests { requests: requests(), older: "r".parse().ok() });
        }
    }
}
