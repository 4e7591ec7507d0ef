use diesel::result::DatabaseErrorKind;
use diesel::result::Error::DatabaseError;
use placet_domain::Refusal;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The caller may read this. Nothing has changed, and trying again will not help.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// The store as a whole cannot be used as it is. The text is for the operator.
    #[error("{0}")]
    Unfit(String),
    /// For the log only. Trying again may help.
    #[error("the database failed: {0}")]
    Failed(Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Diesel hides the SQLSTATE. The message may be translated, but the names of locks in its details are not.
    pub(crate) fn is_deadlock(&self) -> bool {
        let Self::Failed(cause) = self else { return false };
        let Some(DatabaseError(DatabaseErrorKind::Unknown, about)) = cause.downcast_ref() else {
            return false;
        };
        about.details().is_some_and(|own| own.contains("ShareLock") || own.contains("ExclusiveLock"))
    }
}

macro_rules! failures {
    ($($source:ty),*) => {$(
        impl From<$source> for Error {
            fn from(error: $source) -> Self {
                Self::Failed(error.into())
            }
        }
    )*};
}
failures!(
    diesel::result::Error,
    diesel::ConnectionError,
    diesel::r2d2::PoolError,
    serde_json::Error,
    std::num::TryFromIntError,
    strum::ParseError
);
