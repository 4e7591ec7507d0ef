//! The command line.

use std::net::SocketAddr;
use std::path::PathBuf;

use clap::{Parser, Subcommand, ValueEnum};
use placet_domain::Span;

/// Access governance: request a role, approve it from a mail, hold it at the next sign-in.
#[derive(Parser)]
#[command(name = "placet", version)]
pub struct Cli {
    /// The configuration file [default: placet.toml, if there is one]
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Try Placet with sample accounts, two sample applications and a mailbox
    Demo {
        /// A loopback address
        #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:8080")]
        listen: SocketAddr,
        /// Where the demo keeps its data
        #[arg(long, value_name = "DIR", default_value = "placet-demo")]
        data_dir: PathBuf,
    },
    /// Run the service
    Serve {
        /// Run one half only
        #[arg(long)]
        only: Option<Half>,
    },
    /// Create and update what a catalog file names, all or nothing
    Apply {
        catalog: PathBuf,
        /// Print the changes and make none
        #[arg(long)]
        dry_run: bool,
    },
    /// Print the path of the Temporal binary that `serve` would start, fetching it if need be
    Engine,
    /// Remove the authenticator of someone who has lost it, and end their sign-ins
    ResetTotp { username: String },
    /// Export or erase what is stored about a person
    #[command(subcommand)]
    Person(PersonCommand),
    /// List or rotate the signing keys
    #[command(subcommand)]
    Keys(KeysCommand),
    /// Verify the audit log and receipts
    #[command(subcommand)]
    Audit(AuditCommand),
}

#[derive(Subcommand)]
pub enum PersonCommand {
    /// Print it as JSON
    Export { username: String },
    /// Disable the person and forget who they were; this cannot be undone
    Erase { username: String },
}

#[derive(Subcommand)]
pub enum AuditCommand {
    /// Check that the log is whole, or name its first bad entry
    Verify {
        /// A checkpoint that was kept elsewhere, to find a log that was cut off or begun anew
        #[arg(long, value_name = "FILE")]
        checkpoint: Option<PathBuf>,
    },
    /// Print the signed end of the log, to keep elsewhere
    Checkpoint,
    /// Print the public key that verifies checkpoints and receipts
    Key,
    /// Verify a receipt and print it; this needs no installation
    Receipt {
        file: PathBuf,
        /// The public key, in PEM
        #[arg(long, value_name = "FILE")]
        key: PathBuf,
    },
}

#[derive(Subcommand)]
pub enum KeysCommand {
    /// Show each key, and whether it signs
    List,
    /// Publish new keys now, and sign with them later
    Rotate {
        /// Rotate one protocol's keys only
        #[arg(long)]
        only: Option<Protocol>,
        /// How long applications get to learn the new keys
        #[arg(long, value_name = "DURATION", default_value = "1d")]
        after: Span,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Protocol {
    Oidc,
    Saml,
    /// The keys with which Placet meets upstream providers
    Upstream,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Half {
    /// Pages, API and protocols
    Web,
    /// Workflows, mail and the embedded engine
    Worker,
}
