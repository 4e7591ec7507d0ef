//! The evidence for an application and a period, as one ZIP file.

use std::io::{Cursor, Write};

use placet_domain::access::campaign::Item;
use placet_domain::access::evidence::{Evidence, Held, Leaver};
use placet_domain::journal::audit::RECEIPT;
use placet_domain::journal::sentence::Sentence;
use placet_domain::people::person::Language;
use placet_domain::{Actor, Timestamp};
use placet_federation::keys::KeyRing;
use placet_store::Store;
use placet_tables::write::{BYTE_ORDER_MARK, line};
use placet_templates::Templates;
use placet_templates::pages::Frame;
use placet_templates::pages::audit::ReportFile;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

type Fallible<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

pub const REVIEW_HEADING: [&str; 11] = [
    "user",
    "name",
    "email",
    "client",
    "role",
    "source",
    "last_sign_in",
    "outcome",
    "decided_by",
    "decided_at",
    "comment",
];

fn cell(value: Option<impl ToString>) -> String {
    value.map(|own| own.to_string()).unwrap_or_default()
}

pub fn review_row(Item { holder, outcome, decided_by, decided_at, comment, .. }: Item) -> [String; 11] {
    [
        holder.person.id.to_string(),
        holder.person.name,
        holder.email,
        holder.client.to_string(),
        holder.role.to_string(),
        <&str>::from(holder.source).to_owned(),
        cell(holder.last_sign_in),
        <&str>::from(outcome).to_owned(),
        cell(decided_by.map(|own| own.name)),
        cell(decided_at),
        comment,
    ]
}

fn table<Row: IntoIterator<Item = String>>(heading: &[&str], rows: impl IntoIterator<Item = Row>) -> String {
    [format!("{BYTE_ORDER_MARK}{}", line(heading))].into_iter().chain(rows.into_iter().map(line)).collect()
}

fn holders(all: &[Held]) -> String {
    let row = |own: &Held| {
        [
            own.person.id.to_string(),
            own.person.name.clone(),
            own.client.id.to_string(),
            own.role.clone(),
            <&str>::from(own.source).to_owned(),
            own.approvers.join(", "),
            cell(own.request.as_ref()),
            own.from.to_string(),
            cell(own.until),
            own.is_revoked.to_string(),
        ]
    };
    let heading =
        ["user", "name", "client", "role", "source", "approved_by", "request", "from", "until", "revoked"];
    table(&heading, all.iter().map(row))
}

fn leavers(all: &[Leaver]) -> String {
    let row = |own: &Leaver| {
        let late = own.lost_at.map(|_| own.delay.map_or(0, |delay| delay.as_seconds()));
        [
            own.person.id.to_string(),
            own.person.name.clone(),
            own.left_at.to_string(),
            cell(own.lost_at),
            cell(late),
        ]
    };
    table(&["user", "name", "disabled_at", "access_ended_at", "seconds_later"], all.iter().map(row))
}

/// What it takes to write the file, for the command and for the page.
pub struct Archive<'a> {
    pub store: &'a Store,
    pub templates: &'a Templates,
    pub keys: &'a KeyRing,
    pub actor: &'a Actor,
    pub language: Option<Language>,
}

impl Archive<'_> {
    fn changes(&self, all: &[Sentence]) -> Fallible<String> {
        let mut rows = Vec::new();
        for told in all {
            let (own, text) = (told.entry.clone(), self.templates.sentence(self.language, told)?);
            let (at, roles) = (own.at.to_string(), told.roles.join(", "));
            rows.push([
                at,
                text,
                roles,
                own.actor,
                own.action,
                own.subject,
                own.detail,
                cell(own.position),
                cell(own.hash),
            ]);
        }
        Ok(table(&["at", "what", "roles", "actor", "action", "subject", "detail", "position", "hash"], rows))
    }

    fn receipt(&self, id: &placet_domain::RequestId, now: Timestamp) -> Fallible<Option<String>> {
        let receipt = self.store.case(self.actor, id)?.receipt(now);
        Ok(receipt.map(|own| self.keys.sign_proof(RECEIPT, &own)).transpose()?)
    }

    pub fn write(&self, evidence: Evidence) -> Fallible<Vec<u8>> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let mut add = |name: &str, content: &str| -> Fallible<()> {
            zip.start_file(name, SimpleFileOptions::default())?;
            Ok(zip.write_all(content.as_bytes())?)
        };
        add("holders.csv", &holders(&evidence.holdings))?;
        add("changes.csv", &self.changes(&evidence.changes)?)?;
        let reviewed = evidence.reviews.iter().flat_map(|review| {
            let first = [review.campaign.id.to_string(), review.campaign.started_at.to_string()];
            let kind = [if review.campaign.move_id.is_some() { "mover" } else { "all" }.to_owned()];
            review.items.iter().map(move |item| [&first[..], &review_row(item.clone()), &kind].concat())
        });
        add(
            "reviews.csv",
            &table(&[&["review", "started_at"][..], &REVIEW_HEADING, &["scope"]].concat(), reviewed),
        )?;
        add("leavers.csv", &leavers(&evidence.leavers))?;
        for id in &evidence.decided {
            if let Some(receipt) = self.receipt(id, evidence.made_at)? {
                add(&format!("receipts/{id}.jws"), &receipt)?;
            }
        }
        if let Some(checkpoint) = self.store.audit_checkpoint(self.actor)? {
            add("checkpoint.jws", &checkpoint)?;
        }
        add("audit-key.pem", &self.keys.audit_public_key()?)?;
        add("report.css", &self.templates.asset("placet.css"))?;
        let frame = Frame { language: self.language, now: evidence.made_at, ..Frame::default() };
        add("report.html", &self.templates.page(&frame, &ReportFile { evidence })?)?;
        Ok(zip.finish()?.into_inner())
    }
}
