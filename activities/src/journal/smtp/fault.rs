//! Whose fault a refusal is. Only the recipient's is final: everything else can be mended, so the mail waits for that.

/// Enhanced status codes (RFC 3463, 7505) for a mailbox or a domain that takes no mail.
const NO_MAILBOX: [&str; 6] = ["5.1.1", "5.1.2", "5.1.3", "5.1.6", "5.1.10", "5.2.1"];
/// These say no more than the reply code. Microsoft 365 answers 5.4.1 for an unknown recipient.
const VAGUE: [&str; 4] = ["5.0.0", "5.1.0", "5.5.0", "5.4.1"];
const UNKNOWN: [&str; 6] =
    ["user unknown", "unknown user", "no such", "not exist", "mailbox unavailable", "unrouteable"];
const ABOUT_RECIPIENT: [&str; 5] = ["recipient", "user", "mailbox", "address", "alias"];
const ABOUT_US: [&str; 27] = [
    "relay",
    "rcpthosts",
    "auth",
    "login",
    "logged",
    "host",
    "helo",
    "block",
    "listed",
    "spam",
    "policy",
    "denied",
    "prohibit",
    "permitted",
    "allowed",
    "limit",
    "many",
    "quota",
    "full",
    "tls",
    "spf",
    "your ip",
    "ip address",
    "not local",
    "verif",
    "suspend",
    "paused",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Recipient,
    Message,
}

/// Servers often keep their objection to the sender, or to relaying, until they are told the recipient.
pub fn is_recipients(step: Step, code: u16, answer: &str) -> bool {
    let words = Vec::from_iter(answer.split_whitespace().filter(|word| !word.contains('@')));
    let text = words.join(" ").to_lowercase();
    let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
    let is_status = |word: &&str| {
        word.starts_with("5.") && word.split('.').filter(|own| own.parse::<u16>().is_ok()).count() == 3
    };
    let status = words.iter().map(|word| word.trim_matches(|c: char| !c.is_ascii_digit())).find(is_status);
    match status {
        _ if code < 500 || has(&["sender", "mail from", "from address"]) => false,
        Some(status) if NO_MAILBOX.contains(&status) => true,
        _ if step == Step::Message => false,
        Some("5.4.1") if has(&["recipient address rejected"]) => true,
        Some(status) if !VAGUE.contains(&status) => false,
        _ if code == 556 => true,
        _ => {
            matches!(code, 550 | 551 | 553 | 554)
                && (has(&UNKNOWN) && !has(&["auth"]) || has(&ABOUT_RECIPIENT) && !has(&ABOUT_US))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn judged(reply: &str) -> bool {
        is_recipients(Step::Recipient, reply[..3].parse().unwrap(), &reply[4..])
    }

    #[test]
    fn only_a_missing_mailbox_is_final() {
        for reply in [
            "550 5.1.1 <sender@example.org>: Recipient address rejected: User unknown in relay recipient table",
            "550 <a@example.org>: Recipient address rejected: User unknown in relay recipient table",
            "550 5.4.1 Recipient address rejected: Access denied",
            "550 5.1.10 RESOLVER.ADR.RecipientNotFound",
            "550 #5.1.0 Address rejected.",
            "550 Requested action not taken: mailbox unavailable",
            "550 No such user here",
            "550 Unrouteable address",
            "553 invalid recipient",
            "556 domain does not accept mail",
        ] {
            assert!(judged(reply), "{reply}");
        }
        for reply in [
            "550 Sender address rejected",
            "550 5.1.0 <placet@example.org>: Sender address rejected: User unknown in local recipient table",
            "550 5.1.1 Sender verify failed",
            "550 relay not permitted",
            "550 Unable to relay for user@example.org",
            "553 sorry, that domain isn't in my list of allowed rcpthosts (#5.7.1)",
            "550 <a@example.org>: Recipient address rejected: Access denied",
            "550 SMTP AUTH is required for this user",
            "550 Your IP address is on a blocklist",
            "550 5.7.60 Client does not have permissions to send as this user",
            "554 5.2.2 mailbox full",
            "552 Too many recipients",
            "550 Administrative prohibition",
            "550 No",
            "554 Message rejected: Email address is not verified.",
            "550 Account suspended",
            "450 4.1.1 No such user, for now",
        ] {
            assert!(!judged(reply), "{reply}");
        }
        assert!(is_recipients(Step::Message, 550, "5.1.1 No such user"));
        assert!(!is_recipients(Step::Message, 550, "Invalid address in a header"));
    }
}
