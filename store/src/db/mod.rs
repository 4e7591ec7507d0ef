//! Connections, transactions, the schema and the cache.

pub(crate) mod cache;
pub(crate) mod clock;
pub(crate) mod connection;
pub(crate) mod error;
pub(crate) mod pool;
pub(crate) mod query;
pub(crate) mod schema;
pub(crate) mod statement;
pub(crate) mod transaction;
pub(crate) mod writer;
