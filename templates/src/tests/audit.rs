use placet_domain::access::grant::Holding;
use placet_domain::journal::audit::Entry;

use super::*;
use crate::pages::audit::*;

impl Renderer {
    pub(super) fn audit_pages(&mut self) {
        let entry = Entry {
            id: 1,
            at: now(),
            actor: text(),
            action: text(),
            subject: text(),
            detail: text(),
            position: None,
            hash: None,
        };
        self.check(AuditLog::default());
        self.check(AuditLog {
            about: text(),
            sentences: vec![entry.sentence(&Default::default())],
            older: Some(text()),
            ..AuditLog::default()
        });
        let holding = |source, until| Holding {
            person: named("ann"),
            client: "BIT".parse().unwrap(),
            source,
            request: None,
            from: now(),
            until,
        };
        let holdings = vec![
            holding(Source::Approval, None),
            holding(Source::AutoRole, Some(now())),
            holding(Source::Application, None),
        ];
        self.check(Holders { was_asked: true, ..Holders::default() });
        self.check(Holders {
            applications: vec![named("app")],
            role: text(),
            holdings,
            ..Holders::default()
        });
    }
}
