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
