//! The connection to Temporal: starting and signalling workflows.

use std::time::Duration;

use anyhow::Context;
use futures::TryFutureExt;
use placet_domain::journal::process::{Process, ProcessKind};
use temporalio_client::errors::WorkflowStartError;
use temporalio_client::tonic::Request;
use temporalio_client::{
    Client, ClientOptions, ClientTlsOptions, Connection, ConnectionOptions, GrpcCompression, TlsOptions, Url,
    WorkflowStartOptions,
};
use temporalio_common::protos::temporal::api::common::v1::WorkflowExecution;
use temporalio_common::protos::temporal::api::workflowservice::v1::{
    DescribeNamespaceRequest, DescribeWorkflowExecutionRequest,
};

use crate::access::approval::Approval;
use crate::access::auto_role::AutoRole;
use crate::access::campaign::{Campaign, CampaignSchedule};
use crate::access::digest::Digest;
use crate::access::end_date::EndDate;
use crate::access::end_warning::EndWarning;
use crate::access::relogin::Relogin;
use crate::access::rules::Rules;
use crate::catalog::provider_metadata::ProviderMetadata;
use crate::intake::import::Import;
use crate::intake::sync::DirectorySync;
use crate::journal::mail_retry::MailRetry;
use crate::journal::webhook::Webhook;
use crate::role_names::change_request::ChangeRequest;
use crate::role_names::rename::Rename;
use crate::role_names::review::Review;
use crate::sign_in::account_mail::AccountMail;
use crate::sign_in::logout::Logout;

pub(crate) const TASK_QUEUE: &str = "placet";
const CALL_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Clone)]
pub struct EngineAddress {
    /// `host:port`.
    pub address: String,
    pub namespace: String,
    pub tls: Option<EngineTls>,
    pub api_key: Option<String>,
}

/// Certificates and keys are in PEM.
#[derive(Clone)]
pub struct EngineTls {
    /// Without one, the system's authorities are trusted.
    pub authority: Option<Vec<u8>>,
    pub server_name: Option<String>,
    /// Placet's own certificate and key.
    pub identity: Option<(Vec<u8>, Vec<u8>)>,
}

impl EngineAddress {
    pub fn plain(address: String, namespace: String) -> Self {
        Self { address, namespace, tls: None, api_key: None }
    }
}

impl From<EngineTls> for TlsOptions {
    fn from(tls: EngineTls) -> Self {
        let identity = tls.identity.map(|(certificate, key)| {
            ClientTlsOptions::builder().client_cert(certificate).client_private_key(key).build()
        });
        Self::builder()
            .maybe_server_root_ca_cert(tls.authority)
            .maybe_domain(tls.server_name)
            .maybe_client_tls_options(identity)
            .build()
    }
}

#[derive(Clone)]
pub struct Engine {
    pub client: Client,
    namespace: String,
}

#[derive(PartialEq)]
pub(crate) enum Work {
    /// The engine has a step to hand out.
    Queued,
    /// A worker is busy with the activity of this id.
    Running(String),
    AtRest,
}

pub(crate) async fn in_time<T, E: Into<anyhow::Error>>(
    call: impl Future<Output = Result<T, E>>,
) -> anyhow::Result<T> {
    tokio::time::timeout(CALL_TIMEOUT, call)
        .await
        .context("the engine did not answer in time")?
        .map_err(Into::into)
}

impl Engine {
    pub async fn connect(to: &EngineAddress) -> anyhow::Result<Self> {
        let scheme = if to.tls.is_some() { "https" } else { "http" };
        let options = ConnectionOptions::new(Url::parse(&format!("{scheme}://{}", to.address))?)
            .maybe_tls_options(to.tls.clone().map(TlsOptions::from))
            .maybe_api_key(to.api_key.clone())
            // The messages are small, so compressing them only takes time.
            .grpc_compression(GrpcCompression::None)
            .identity("placet".to_owned());
        let connection = in_time(Connection::connect(options.build())).await?;
        let client = Client::new(connection, ClientOptions::new(&to.namespace).build())?;
        let engine = Self { client, namespace: to.namespace.clone() };
        engine.probe().await?;
        Ok(engine)
    }

    /// The namespace's id, which changes when the engine has lost its state.
    pub(crate) async fn probe(&self) -> anyhow::Result<String> {
        let request = DescribeNamespaceRequest { namespace: self.namespace.clone(), ..Default::default() };
        let ask = async || {
            self.client
                .connection()
                .workflow_service()
                .describe_namespace(Request::new(request.clone()))
                .await
        };
        // The server retires a connection every few minutes, which can fail the one call that meets it.
        let answer = in_time(ask().or_else(|_| ask())).await?;
        Ok(answer.into_inner().namespace_info.map(|info| info.id).unwrap_or_default())
    }

    /// What its workflow is at. One that waits, is retried or cannot be asked about is at rest.
    pub(crate) async fn work_on(&self, process: &Process) -> Work {
        let request = DescribeWorkflowExecutionRequest {
            namespace: self.namespace.clone(),
            execution: Some(WorkflowExecution { workflow_id: process.to_string(), ..Default::default() }),
        };
        let mut service = self.client.connection().workflow_service();
        let answer = in_time(service.describe_workflow_execution(Request::new(request))).await;
        let state = answer.map(|answer| answer.into_inner()).unwrap_or_default();
        let mut first_tries = state.pending_activities.iter().filter(|own| own.attempt <= 1);
        if state.pending_workflow_task.is_some()
            || first_tries.clone().any(|own| own.last_started_time.is_none())
        {
            Work::Queued
        } else {
            first_tries.next().map_or(Work::AtRest, |own| Work::Running(own.activity_id.clone()))
        }
    }

    /// Starts the process's workflow unless it runs. Says whether it had to.
    pub(crate) async fn ensure_running(&self, process: &Process) -> anyhow::Result<bool> {
        self.reach(process, false).await
    }

    /// Has the process's workflow look at the store, starting it if need be.
    pub(crate) async fn wake(&self, process: &Process) -> anyhow::Result<()> {
        self.reach(process, true).await.map(drop)
    }

    async fn reach(&self, process: &Process, signal: bool) -> anyhow::Result<bool> {
        let (client, subject) = (&self.client, &process.subject);
        let options = WorkflowStartOptions::new(TASK_QUEUE, process.to_string()).build();
        macro_rules! start {
            ($workflow:ident) => {
                client.start_workflow($workflow::run, subject.parse()?, options).await.map(drop)
            };
        }
        macro_rules! start_or_signal {
            ($workflow:ident) => {
                if signal {
                    client
                        .signal_with_start_workflow(
                            $workflow::run,
                            subject.parse()?,
                            $workflow::changed,
                            (),
                            options,
                        )
                        .await
                        .map(drop)
                } else {
                    start!($workflow)
                }
            };
        }
        in_time(async {
            let outcome = match process.kind {
                ProcessKind::Approval => start_or_signal!(Approval),
                ProcessKind::AutoRole => start!(AutoRole),
                ProcessKind::Relogin => start_or_signal!(Relogin),
                ProcessKind::AccountMail => start!(AccountMail),
                ProcessKind::Review => start!(Review),
                ProcessKind::MailRetry => start!(MailRetry),
                ProcessKind::Webhook => start_or_signal!(Webhook),
                ProcessKind::Import => start!(Import),
                ProcessKind::EndWarning => start!(EndWarning),
                ProcessKind::EndDate => start!(EndDate),
                ProcessKind::Digest => start!(Digest),
                ProcessKind::Campaign => start_or_signal!(Campaign),
                ProcessKind::CampaignSchedule => start_or_signal!(CampaignSchedule),
                ProcessKind::ChangeRequest => start_or_signal!(ChangeRequest),
                ProcessKind::Rename => start_or_signal!(Rename),
                ProcessKind::ProviderMetadata => start_or_signal!(ProviderMetadata),
                ProcessKind::Rules => start_or_signal!(Rules),
                ProcessKind::Sync => start_or_signal!(DirectorySync),
                ProcessKind::Logout => start_or_signal!(Logout),
            };
            match outcome {
                Err(WorkflowStartError::AlreadyStarted { .. }) => Ok(false),
                outcome => anyhow::Ok(outcome.map(|()| true)?),
            }
        })
        .await
    }
}
