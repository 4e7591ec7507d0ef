use placet_domain::access::activation::Activation;

use super::*;
use crate::pages::activation::*;

fn activation(is_running: bool) -> Activation {
    Activation {
        id: "a".parse().unwrap(),
        person: named("ann"),
        application: named("app"),
        client: named("BIT"),
        role: HOSTILE.parse().unwrap(),
        reason: text(),
        level: Default::default(),
        started_at: now(),
        valid_until: now(),
        is_running,
    }
}

impl Renderer {
    pub(super) fn activation_pages(&mut self) {
        for activations in [vec![activation(true), activation(false)], Vec::new()] {
            let step_up = activations.is_empty().then(text);
            let switch = |grant| Switch {
                step_up: step_up.clone(),
                home: Some(text()),
                reason: text(),
                ..Switch::new(grant)
            };
            let (switches, older) = (grants().into_iter().map(switch).collect(), "a".parse().ok());
            self.check(MyActivations {
                switches,
                activations: activations.clone(),
                older: None,
                refusal: None,
            });
            self.check(ApplicationActivations { tabs: grant::tabs(), activations, older });
        }
        self.check(MyActivations {
            switches: Vec::new(),
            activations: Vec::new(),
            older: None,
            refusal: None,
        });
    }
}
