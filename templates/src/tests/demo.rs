//! The demo's own pages.

use super::*;

impl Renderer {
    pub(super) fn demo_pages(&mut self) {
        self.check(Tour {});
        self.check(SampleDevice { code: Some(text()), claims: None });
        self.check(SampleDevice { code: None, claims: Some(text()) });
        self.check(Mailbox { mails: vec![], open: None });
        self.check(Mailbox {
            mails: vec![MailboxEntry { id: text(), to: text(), subject: text(), at: now() }],
            open: Some(text()),
        });
        for user in [None, Some(text())] {
            let claims = vec![(text(), text())];
            self.check(SampleApplication {
                id: text(),
                name: text(),
                user,
                roles: vec![text()],
                claims,
                request_url: text(),
            });
        }
    }
}
