//! `placet serve`: wires the web half and the worker half, and runs them until a signal comes.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, ensure};
use axum::Router;
use placet_activities::Activities;
use placet_domain::journal::process::EngineState;
use placet_domain::role_names::schedule::Schedule;
use placet_federation::keys::Keys;
use placet_federation::secret;
use placet_store::Store;
use placet_templates::Templates;
use placet_templates::pages::sign_in::SampleAccount;
use placet_web::{App, Parts};
use placet_workflows::{EngineAddress, worker};
use tokio::net::TcpListener;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;

use crate::cli::Half;
use crate::config::Config;
use crate::demo;
use crate::engine::supervisor::Embedded;
use crate::output::say;
use crate::server::Server;

const PRUNE_EVERY: Duration = Duration::from_secs(3600);

pub async fn run(config: Config, only: Option<Half>) -> anyhow::Result<()> {
    let is_demo = config.data_dir.join(demo::MARKER).exists();
    ensure!(
        !is_demo,
        "{} belongs to the demo, whose passwords are public; use another data_dir",
        config.data_dir.display()
    );
    // It asks for the certificates to be read again, and must not end a process that has none.
    let _hangup = signal(SignalKind::hangup())?;
    let listener = if only == Some(Half::Worker) { None } else { Some(listen(config.listen).await?) };
    let address = listener.as_ref().map_or(Ok(config.listen), TcpListener::local_addr)?;
    let service = Service::open(config, address)?;

    let web = match listener {
        Some(listener) => Some(service.web(listener, Vec::new(), Router::new()).await?),
        None => None,
    };
    let worker = (only != Some(Half::Web)).then(|| service.worker()).transpose()?;
    if worker.is_some() && service.config.mail.smtp_url.is_none() {
        tracing::warn!(
            "no mail server is configured, so mails are written to {}",
            service.config.mail_folder().display()
        );
    }
    if web.is_some() {
        say!("Placet is at {}", service.public_url);
        let token = secret::token()?;
        if service.store.offer_setup(&secret::hash(&token))? {
            say!("Create the administrator with this one-time link: {}/setup/{token}", service.public_url);
        }
    }
    service.run(web, worker).await
}

pub async fn listen(address: SocketAddr) -> anyhow::Result<TcpListener> {
    TcpListener::bind(address).await.with_context(|| format!("cannot listen on {address}"))
}

async fn keep_pruned(store: Store) {
    loop {
        match store.prune(&placet_domain::Actor::System) {
            Ok(0) => {}
            Ok(rows) => tracing::info!(rows, "pruned what had expired"),
            Err(cause) => tracing::warn!(%cause, "pruning failed"),
        }
        tokio::time::sleep(PRUNE_EVERY).await;
    }
}

pub struct Service {
    pub config: Config,
    pub store: Store,
    pub public_url: String,
    pub engine: watch::Sender<EngineState>,
    templates: Arc<Templates>,
    review_schedule: Schedule,
    keys: Arc<Keys>,
}

pub struct Web {
    server: Server,
    cards: Option<Server>,
}

pub struct Worker {
    address: EngineAddress,
    activities: Activities,
    _embedded: Option<Embedded>,
}

impl Service {
    pub fn open(config: Config, listening: SocketAddr) -> anyhow::Result<Self> {
        let public_url = config.public_url(listening);
        let templates = Arc::new(config.open_templates(&public_url)?);
        let engine = watch::Sender::new(EngineState::Elsewhere);

        let store = config.open_store()?;
        Ok(Self {
            review_schedule: config.review_schedule()?,
            keys: Arc::new(config.open_keys(&store)?),
            store,
            config,
            public_url,
            engine,
            templates,
        })
    }

    pub async fn web(
        &self,
        listener: TcpListener,
        samples: Vec<SampleAccount>,
        extra: Router<App>,
    ) -> anyhow::Result<Web> {
        let (limits, proxies) = (self.config.limits.for_requests(), self.config.trusted_proxies.clone());
        let metrics_token = self.config.reveal("metrics.token", self.config.metrics.token.as_ref())?;
        ensure!(
            metrics_token.as_ref().is_none_or(|token| token.len() >= 16),
            "metrics.token needs at least 16 characters"
        );
        let app = App::new(Parts {
            limits,
            proxies: proxies.clone(),
            metrics_token,
            store: self.store.clone(),
            templates: self.templates.clone(),
            keys: self.keys.clone(),
            engine: self.engine.subscribe(),
            public_url: self.public_url.clone(),
            zone: self.config.timezone.0,
            rules: self.config.sml.rules(),
            review_schedule: self.review_schedule.clone(),
            samples,
            registration: self.config.registration,
            card: self.config.open_card_reader()?,
            http: placet_federation::upstream::http_client()?,
        });

        let (tls, most_connections) = (self.config.open_tls()?, self.config.limits.connections());
        let cards = self.config.open_card_listener().await?.map(|(listener, tls)| Server {
            listener,
            router: app.clone().card_router(),
            tls: Some(tls),
            proxies: proxies.clone(),
            most_connections: most_connections.div_ceil(4),
            timeout: crate::card_listener::HANDSHAKE,
        });
        let server = Server {
            listener,
            router: app.router(extra),
            tls,
            proxies,
            most_connections,
            timeout: limits.patience,
        };
        Ok(Web { server, cards })
    }

    /// Starts the embedded engine unless another is configured.
    pub fn worker(&self) -> anyhow::Result<Worker> {
        let activities = Activities {
            store: self.store.clone(),
            templates: self.templates.clone(),
            mailer: Arc::new(self.config.open_mailer()?),
            keys: self.keys.clone(),
            review_schedule: self.review_schedule.clone(),
            http: placet_activities::http::client()?,
            public_http: placet_activities::http::public_client()?,
            public_url: self.public_url.clone(),
        };
        let (address, embedded) = match self.config.external_engine()? {
            Some(address) => (address, None),
            None => {
                let namespace = self.config.namespace();
                let engine = Embedded::start(&self.config, &namespace)?;
                (EngineAddress::plain(engine.address.to_string(), namespace), Some(engine))
            }
        };
        self.store.note_mail_server(self.config.mail.smtp_url.is_some())?;
        self.engine.send_replace(EngineState::Starting);
        Ok(Worker { address, activities, _embedded: embedded })
    }

    pub async fn run(&self, web: Option<Web>, worker: Option<Worker>) -> anyhow::Result<()> {
        let stop = CancellationToken::new();
        for kind in [SignalKind::interrupt(), SignalKind::terminate()] {
            let (mut signal, stop) = (signal(kind)?, stop.clone());
            tokio::spawn(async move { signal.recv().await.map(|()| stop.cancel()) });
        }
        tokio::spawn(
            stop.clone()
                .run_until_cancelled_owned(crate::audit::keep_sealed(self.store.clone(), self.keys.clone())),
        );
        tokio::spawn(stop.clone().run_until_cancelled_owned(crate::process::keep_releasing_memory()));
        let serving = async {
            let Some(Web { server, cards }) = web else { return Ok(()) };
            if let Some(cards) = cards {
                tokio::spawn(cards.run(stop.clone()));
            }
            tokio::spawn(server.run(stop.clone())).await?
        };
        let working = async {
            let Some(worker) = &worker else { return Ok(()) };
            tokio::spawn(stop.clone().run_until_cancelled_owned(keep_pruned(self.store.clone())));
            worker::run(
                &worker.address,
                worker.activities.clone(),
                worker::STEPS_PER_WORKER,
                &self.engine,
                &stop,
            )
            .await
        };
        tokio::try_join!(serving, working).map(drop)
    }
}
