//! Sign-in, roles and logout through software that others wrote. It runs on 127.0.0.2, which is
//! another site than Placet's 127.0.0.1 and shares no cookies with it.

mod apache;
mod mellon;
mod node;
mod proxies;
mod python;
pub mod python_saml;
mod recipe;

const HOST: &str = "127.0.0.2";
