//! Requests, decisions and AutoRole.

use placet_domain::Level;
use placet_domain::access::bundle::Order;
use placet_domain::access::request::State;

use super::super::settings::{GUARDED, OFFERED};
use super::*;

impl World<'_> {
    fn submission(&mut self, (person, client): (Name, Name)) -> Submission {
        Submission {
            person: self.id(person),
            application: self.application.clone(),
            client: client.parse().ok(),
            terms: Terms {
                roles: self.roles(&[&OFFERED[..], &[GUARDED, "Chief"]].concat()),
                valid_until: self.some_days_ahead("end", 4),
            },
            knows_auto_roles_are_held: false,
            starts_at: self.some_days_ahead("start", 8),
            theme: None,
            answers: Default::default(),
            justification: "For my work".to_owned(),
        }
    }

    fn note(&mut self, submitted: &placet_store::Submitted, (person, client): (Name, Name)) {
        for id in submitted.automatic.iter().chain([&submitted.id]) {
            self.ledger.open(id, person, client);
            self.tell(format!("as {id}"));
        }
    }

    pub(super) fn request(&mut self) -> Outcome {
        let place = self.place();
        let (submission, actor) = (self.submission(place), self.actor_among(&[place.0]));
        self.note(&self.it.store.submit(&actor, &submission, None)?, place);
        Ok(Done::default())
    }

    /// The bundle is disabled again at once, or it would keep the catalog from changing.
    pub(super) fn request_bundle(&mut self) -> Outcome {
        let (place, roles) = (self.place(), self.roles(&OFFERED));
        let (it, id, actor) = (self.it, self.application.clone(), self.actor_among(&[place.0]));
        let save = |disabled| {
            let entry = json!({ "id": id, "name": id, "client": place.1, "grants": [{ "application": id, "roles": roles }], "disabled": disabled });
            it.apply(&toml::to_string(&json!({ "bundles": [entry] })).unwrap(), Mode::Apply)
        };
        save(false)?;
        let order = Order {
            bundle: id.as_str().parse()?,
            person: self.id(place.0),
            justification: String::new(),
            answers: Default::default(),
        };
        let requested = it.store.request_bundle(&actor, &order);
        save(true)?;
        for part in it.store.bundle_request(&Actor::System, &requested?.0)?.parts {
            self.ledger.open(&part.request.id, place.0, place.1);
        }
        Ok(Done::default())
    }

    pub(super) fn grant_directly(&mut self) -> Outcome {
        let place = self.place();
        let (submission, actor) = (self.submission(place), self.actor_among(&["cat", "dan", "eve"]));
        let submitted = self.it.store.grant_directly(&actor, &submission, Level::default())?;
        self.note(&submitted, place);
        // Where it is not their turn, it is only a request.
        if self.it.case(&submitted.id).decisions.len() > self.ledger.request(&submitted.id).approvals.len() {
            self.ledger.approve(&submitted.id, self.name_of(&actor), self.it.store.now());
        }
        Ok(Done::default())
    }

    /// One of the latest, and mostly one in that state.
    fn case(&mut self, likely: &[State]) -> placet_store::Result<Case> {
        let (mut latest, is_any) = (
            Vec::from_iter(self.ledger.requests.iter().rev().take(12).map(|own| own.id.clone())),
            self.one_in(6),
        );
        self.dice.shuffle(&mut latest);
        let mut cases = latest.iter().map(|id| self.it.case(id));
        let case = cases.find(|own| is_any || likely.contains(&own.request.state)).ok_or_else(nothing)?;
        self.tell(case.request.id.to_string());
        Ok(case)
    }

    pub(super) fn decide(&mut self) -> Outcome {
        let case = self.case(&[State::Pending])?;
        let deputies = case.stand_ins.iter().map(|own| &own.deputy);
        // Those who have had their say try again, and so does the requester.
        let eager =
            case.decisions.iter().map(|own| &own.by).chain([&case.request.person]).filter(|_| self.one_in(3));
        let likely = Vec::from_iter(case.awaited().chain(deputies).chain(eager).map(|own| own.id.clone()));
        let actor = self.actor_among(&Vec::from_iter(likely.iter().filter_map(|id| self.name(id))));
        let ballot = Ballot {
            verdict: if self.one_in(10) { Verdict::Deny } else { Verdict::Approve },
            roles: self.one_in(5).then(|| self.roles(&OFFERED)),
            end: match self.some_days_ahead("end", 8) {
                Some(end) => EndChoice::Until(end),
                None if self.one_in(8) => EndChoice::NoEnd,
                None => EndChoice::Unchanged,
            },
            level: Level::default(),
            comment: String::new(),
        };
        self.tell(format!("{:?}", ballot.verdict));
        self.it.store.decide(&actor, &case.request.id, &ballot)?;
        match ballot.verdict {
            Verdict::Approve => {
                self.ledger.approve(&case.request.id, self.name_of(&actor), self.it.store.now())
            }
            Verdict::Deny => self.ledger.request(&case.request.id).is_ended = true,
        }
        Ok(Done::default())
    }

    /// The workflow's step, which can come late, twice or too early.
    pub(super) fn work_on_request(&mut self) -> Outcome {
        let (id, actor) = (self.case(&[State::Approved])?.request.id, self.actor(Some(Actor::System)));
        self.it.store.progress(&actor, &id)?;
        self.it.store.grant(&actor, &id)?;
        let may_give = if actor == Actor::System { &[Source::Approval, Source::AutoRole][..] } else { &[] };
        Ok(Done { may_give, ..Done::default() })
    }

    pub(super) fn end_request(&mut self) -> Outcome {
        let request = self.case(&[State::Pending, State::Approved, State::Granted])?.request;
        let actor = self.actor_among(&[self.name(&request.person.id).unwrap(), "admin"]);
        match request.state {
            State::Pending => self.it.store.withdraw(&actor, &request.id)?,
            _ => self.it.store.revoke(&actor, &request.id, "No longer needed")?,
        }
        self.ledger.request(&request.id).is_ended = true;
        Ok(Done { may_take: &[Source::Approval, Source::AutoRole], ..Done::default() })
    }

    pub(super) fn hand_over(&mut self) -> Outcome {
        let (request, to) = (self.case(&[State::Pending])?.request, self.pick(&PEOPLE));
        self.tell(format!("to {to}"));
        let actor = self.actor_among(&["admin"]);
        self.it.store.hand_over(&actor, &request.id, self.id(to).as_str(), "")?;
        // Any other hand-over makes nobody an approver, so their approval will be found wrongful.
        let holder = self.ledger.request(&request.id).person;
        if self.name_of(&actor) == "admin" && holder != "admin" && to != holder {
            self.ledger.request(&request.id).handed_to.push(to);
        }
        Ok(Done::default())
    }

    pub(super) fn plan_absence(&mut self) -> Outcome {
        let (absent, deputy, now) = (self.pick(&PEOPLE[..6]), self.pick(&PEOPLE[..6]), self.it.store.now());
        self.tell(format!("of {absent}, to {deputy}"));
        let (actor, until) = (self.actor_among(&[absent]), now + Span::days(20));
        self.it.store.plan_absence(&actor, &self.id(absent), self.id(deputy).as_str(), (now, until))?;
        self.ledger.absences.insert(absent, (deputy, until));
        Ok(Done::default())
    }
}
