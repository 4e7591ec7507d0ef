//! Account mails and logout notices.

pub mod account_mail;
pub mod logout;
