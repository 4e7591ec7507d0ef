//! What a server says of itself: how far its changes have got, its domain's names, and when it locks an account.

use ldap3::Scope;
use placet_domain::catalog::directory::Preset;
use placet_domain::intake::sync::schedule::{Mark, Survey};
use placet_domain::sign_in::session::Lockout;
use placet_domain::{Span, Timestamp, text};

use super::mapping::normalised;
use super::search::{ANY, Query, Record, names};
use super::{Connection, dn};

/// Allows for a clock that is behind Placet's, and for a change that reaches this replica late.
const OVERLAP: Span = Span::minutes(2);
const MOST_POLICIES: i32 = 100;
/// Of 100 ns each.
const TICKS_PER_SECOND: i64 = 10_000_000;

pub(super) fn changed_since(filter: String, mark: Option<&Mark>) -> String {
    match mark {
        None => filter,
        Some(Mark::Update { number, .. }) => format!("(&(uSNChanged>={}){filter})", number.saturating_add(1)),
        Some(Mark::Time(at)) => {
            format!("(&(modifyTimestamp>={}){filter})", (*at - OVERLAP).utc().format("%Y%m%d%H%M%SZ"))
        }
    }
}

fn lockout(threshold: Option<i64>, seconds: Option<i64>) -> Option<Lockout> {
    Some(Lockout {
        threshold: threshold.filter(|own| *own > 0)?.try_into().ok()?,
        window: seconds
            .filter(|own| *own > 0)
            .map_or(Lockout::USUAL_WINDOW, |own| Span::seconds(own).min(Span::days(1))),
    })
}

impl Connection<'_> {
    /// A server need not show any of this.
    pub async fn survey(&mut self, now: Timestamp) -> Survey {
        let wanted =
            names(&["highestCommittedUSN", "dsServiceName", "configurationNamingContext", "namingContexts"]);
        let root = self.entry("", ANY, &wanted).await.ok().flatten().unwrap_or_default();
        let count = root.text("dsServiceName").zip(root.number("highestCommittedUSN"));
        let mark = count.map(|(controller, number)| Mark::Update {
            controller: controller.to_owned(),
            number: number.unsigned_abs(),
        });

        let base = normalised(&self.directory.people);
        let labels = dn::domain_of(&base);
        let contexts = root.texts("namingContexts").map(normalised).filter(|own| base.ends_with(own));
        let top = contexts.max_by_key(String::len).unwrap_or_else(|| format!("dc={}", labels.join(",dc=")));
        let mut domains = Vec::from_iter(
            labels.first().into_iter().flat_map(|first| [(*first).to_owned(), labels.join(".")]),
        );
        let lockout = match self.directory.preset {
            Preset::ActiveDirectory => {
                domains.extend(self.netbios_name(&root, &top).await);
                self.domain_policy(&top).await
            }
            Preset::Openldap => self.strictest_policy(&top).await,
        };
        Survey { mark: Some(mark.unwrap_or(Mark::Time(now))), domains, lockout }
    }

    async fn netbios_name(&mut self, root: &Record, domain: &str) -> Option<String> {
        let base = format!("CN=Partitions,{}", root.text("configurationNamingContext")?);
        let filter = format!("(nCName={})", ldap3::ldap_escape(domain));
        let query = Query {
            base: &base,
            scope: Scope::OneLevel,
            filter: &filter,
            attributes: &names(&["nETBIOSName"]),
        };
        self.some(&query, 1).await.ok()?.pop()?.text("nETBIOSName").map(text::fold)
    }

    async fn domain_policy(&mut self, domain: &str) -> Option<Lockout> {
        let policy = self
            .entry(domain, ANY, &names(&["lockoutThreshold", "lockOutObservationWindow"]))
            .await
            .ok()??;
        lockout(
            policy.number("lockoutThreshold"),
            policy.number("lockOutObservationWindow").map(|own| own / -TICKS_PER_SECOND),
        )
    }

    /// Which of them is the default is in the server's configuration, which Placet cannot read.
    async fn strictest_policy(&mut self, top: &str) -> Option<Lockout> {
        let (filter, attributes) = (
            "(&(objectClass=pwdPolicy)(pwdLockout=TRUE))",
            &names(&["pwdMaxFailure", "pwdFailureCountInterval"]),
        );
        let all = self
            .some(&Query { base: top, scope: Scope::Subtree, filter, attributes }, MOST_POLICIES)
            .await
            .ok()?;
        all.iter()
            .filter_map(|own| lockout(own.number("pwdMaxFailure"), own.number("pwdFailureCountInterval")))
            .reduce(|one, other| Lockout {
                threshold: one.threshold.min(other.threshold),
                window: one.window.max(other.window),
            })
    }
}
