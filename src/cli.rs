//! The command line.

use std::net::SocketAddr;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use placet_domain::intake::table::Kind;
use placet_domain::intake::table::date::Order;
use placet_domain::{DirectoryId, Span};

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
        /// Also bring back people whom something else has disabled
        #[arg(long)]
        revive: bool,
        /// Refuse to disable more people than this [default: limits.disabled_at_once]
        #[arg(long, value_name = "COUNT")]
        max_disabled: Option<usize>,
        /// Let the file's rules take roles from more than 50 people
        #[arg(long)]
        confirm_losses: bool,
    },
    /// Read a CSV or XLSX table, all or nothing
    Import(Import),
    /// Read an LDAP directory now, and print the changes
    Sync {
        /// Its id in the catalog
        directory: DirectoryId,
        /// Print the changes and make none
        #[arg(long)]
        dry_run: bool,
        /// Also carry out a large removal
        #[arg(long)]
        confirm_losses: bool,
    },
    /// Print what `import` or `apply` reads
    Export { what: Export },
    /// Print the path of the Temporal binary that `serve` would start, fetching it if need be
    Engine,
    /// Remove the authenticator of someone who has lost it, and end their sign-ins
    ResetTotp { username: String },
    /// Export or erase what is stored about a person, or help them back in
    #[command(subcommand)]
    Person(PersonCommand),
    /// List or rotate the signing keys
    #[command(subcommand)]
    Keys(KeysCommand),
    /// Verify the audit log and receipts
    #[command(subcommand)]
    Audit(AuditCommand),
    /// Write the SQLite store and its master key to a new file, while Placet runs
    Backup { file: PathBuf },
    /// Put a backup in place, while Placet is stopped
    Restore {
        file: PathBuf,
        /// Set aside the installation that is there
        #[arg(long)]
        replace: bool,
    },
    /// Move the SQLite store into the empty database at database.url, while Placet is stopped
    MoveToPostgres,
    /// Check the store, the engine, mail, keys, directories, certificates and the clock
    Doctor,
    /// Print a shell's completions
    Completions { shell: clap_complete::Shell },
    /// Write the manual pages into a folder
    #[command(hide = true)]
    Manual { folder: PathBuf },
}

#[derive(Args)]
pub struct Import {
    #[arg(value_parser = PossibleValuesParser::new(["grants", "users", "sml"]).try_map(|name| name.parse::<Kind>()))]
    pub table: Kind,
    /// `-` is standard input
    pub file: PathBuf,
    /// Print the changes and make none
    #[arg(long)]
    pub dry_run: bool,
    /// How to read a date such as 01/02/2031
    #[arg(long, value_parser = PossibleValuesParser::new(["dmy", "mdy"]).try_map(|name| name.parse::<Order>()))]
    pub date_order: Option<Order>,
    /// For a file that is neither Unicode nor Windows-1252, such as macintosh or iso-8859-2
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// Which sheet of a workbook to read
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// Say what a heading means; `HEADING=` leaves it out. It can be repeated
    #[arg(long, value_name = "HEADING=COLUMN", value_parser = heading_and_column)]
    pub map: Vec<(String, String)>,
    /// The application of the grants that name none
    #[arg(long, value_name = "ID")]
    pub application: Option<String>,
    /// The client of the grants that name none
    #[arg(long, value_name = "ID")]
    pub client: Option<String>,
    /// Also grant roles that have been revoked or have run out, and bring back people whom something else has disabled
    #[arg(long)]
    pub revive: bool,
    /// Refuse to disable more people than this [default: limits.disabled_at_once]
    #[arg(long, value_name = "COUNT")]
    pub max_disabled: Option<usize>,
}

fn heading_and_column(written: &str) -> Result<(String, String), &'static str> {
    let (heading, column) = written.rsplit_once('=').ok_or("it takes the form HEADING=COLUMN")?;
    Ok((heading.trim().to_owned(), column.trim().to_owned()))
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Export {
    Grants,
    Users,
    Sml,
    Catalog,
}

#[derive(Subcommand)]
pub enum PersonCommand {
    /// Print it as JSON
    Export { username: String },
    /// Disable the person and forget who they were; this cannot be undone
    Erase { username: String },
    /// Remove their passkeys, authenticator and recovery codes, end their sign-ins, and print a link that opens the account
    Reset { username: String },
    /// Print a link with which they choose a first way in, or else add a second factor
    Invite { username: String },
}

#[derive(Subcommand)]
pub enum AuditCommand {
    /// Check that the log is whole, or name its first bad entry
    Verify {
        /// A checkpoint that was kept elsewhere, to find a log that was cut off or begun anew
        #[arg(long, value_name = "FILE")]
        checkpoint: Option<PathBuf>,
    },
    /// Add to the search index what `verify` has found missing
    Reindex,
    /// Print the signed end of the log, to keep elsewhere
    Checkpoint,
    /// Print the public key that verifies checkpoints and receipts
    Key,
    /// Write the evidence for an application and a period as a ZIP file
    Report {
        #[arg(long, value_name = "ID")]
        application: placet_domain::ApplicationId,
        /// The first day, such as 2031-01-01
        #[arg(long, value_name = "DATE")]
        from: String,
        /// The last day
        #[arg(long, value_name = "DATE")]
        until: String,
        file: PathBuf,
    },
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
