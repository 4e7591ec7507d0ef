//! `placet serve`: wires the web half and the worker half, and runs them until a signal comes.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, ensure};
use axum::Router;
use placet_activities::Activities;
use placet_domain::process::EngineState;
use placet_domain::sml::schedule::Schedule;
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

/// How long open requests get to finish at shutdown.
const DRAIN: Duration = Duration::from_secs(6);

pub async fn run(config: Config, only: Option<Half>) -> anyhow::Result<()> {
    let is_demo = config.data_dir.join(demo::MARKER).exists();
    ensure!(
        !is_demo,
        "{} belongs to the demo, whose passwords are public; use another data_dir",
        config.data_dir.display()
    );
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
        println!("Placet is at {}", service.public_url);
        let token = secret::token()?;
        if service.store.offer_setup(&secret::hash(&token))? {
            println!(
                "Create the administrator with this one-time link: {}/setup/{token}",
                service.public_url
            );
        }
    }
    service.run(web, worker).await
}

pub async fn listen(address: SocketAddr) -> anyhow::Result<TcpListener> {
    TcpListener::bind(address).await.with_context(|| format!("cannot listen on {address}"))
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
    listener: TcpListener,
    router: Router,
    cards: Option<(crate::card_listener::CardListener, Router)>,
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
        let app = App::new(Parts {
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
        let cards =
            self.config.open_card_listener().await?.map(|listener| (listener, app.clone().card_router()));
        Ok(Web { listener, router: app.router(extra), cards })
    }

    /// Starts the embedded engine unless another is configured.
    pub fn worker(&self) -> anyhow::Result<Worker> {
        let activities = Activities {
            store: self.store.clone(),
            templates: self.templates.clone(),
            mailer: Arc::new(self.config.open_mailer()?),
            keys: self.keys.clone(),
            review_schedule: self.review_schedule.clone(),
            http: placet_activities::logout_notice::client_builder().build()?,
            public_http: placet_activities::webhook::public_client()?,
            public_url: self.public_url.clone(),
        };
        let namespace = self.config.temporal.namespace.clone().unwrap_or_else(|| "default".to_owned());
        let (address, embedded) = match &self.config.temporal.address {
            Some(address) => {
                let has_port = address.rsplit_once(':').is_some_and(|(_, port)| port.parse::<u16>().is_ok());
                ensure!(
                    has_port && !address.contains('/'),
                    "temporal.address must be like 127.0.0.1:7233, not {address:?}"
                );
                (address.clone(), None)
            }
            None => Embedded::start(&self.config, &namespace)
                .map(|engine| (engine.address.to_string(), Some(engine)))?,
        };
        self.engine.send_replace(EngineState::Starting);
        Ok(Worker { address: EngineAddress { address, namespace }, activities, _embedded: embedded })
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
        let serving = async {
            let Some(Web { listener, router, cards }) = web else { return Ok(()) };
            if let Some((listener, router)) = cards {
                tokio::spawn(crate::card_listener::serve(listener, router));
            }
            let router = router.into_make_service_with_connect_info::<SocketAddr>();
            let server = axum::serve(listener, router).with_graceful_shutdown(stop.clone().cancelled_owned());
            tokio::select! {
                ended = tokio::spawn(server.into_future()) => anyhow::Ok(ended??),
                () = async { stop.cancelled().await; tokio::time::sleep(DRAIN).await } => Ok(()),
            }
        };
        let working = async {
            let Some(worker) = &worker else { return Ok(()) };
            worker::run(&worker.address, worker.activities.clone(), &self.engine, &stop).await
        };
        tokio::try_join!(serving, working).map(drop)
    }
}
