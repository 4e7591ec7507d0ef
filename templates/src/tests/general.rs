//! The pages that belong to no other area.

use super::*;

impl Renderer {
    pub(super) fn other_pages(&mut self) {
        for topic in Topic::VARIANTS {
            self.check(Notice { topic: *topic, refusal: Some(Refusal::BadId { value: text() }) });
        }
        for for_sign_in in [true, false] {
            self.check(Choice {
                for_sign_in,
                options: vec![ChoiceOption { application: text(), client: text(), href: text() }],
            });
        }
        let samples = vec![SampleAccount { username: text(), password: text(), name: text() }];
        self.check(SignIn {
            takes_password: true,
            can_register: true,
            has_new_password: true,
            takes_name: true,
            lacks_password: true,
            query: text(),
            username: text(),
            application: Some(text()),
            wrong: true,
            paused_until: Some(now()),
            samples,
            ..SignIn::default()
        });
        self.check(SignOut { action: text(), refusal: Some(Refusal::BadSaml { fault: text() }) });
        self.check(Onward { action: text(), fields: vec![(text(), text())] });
        let sign_in = |device: String| ActiveSignIn {
            kept_by: (!device.is_empty()).then(text),
            id: "s".parse().unwrap(),
            device,
            authenticated_at: now(),
            expires_at: now(),
            applications: vec![text()],
        };
        self.check(SignIns {
            sign_ins: vec![
                sign_in(text()),
                sign_in(String::new()),
                ActiveSignIn { kept_by: None, ..sign_in(text()) },
            ],
            current: "s".parse().unwrap(),
        });
        self.check(Setup {
            takes_password: true,
            guards: vec![("admin_assurance", true), ("confirm_first_factor", false)],
            name: text(),
            refusal: Some(Refusal::Missing { field: "name" }),
            ..Setup::default()
        });
        let operation = json!({"parameters": [{"name": "id"}], "requestBody": {}, "responses": {"200": {}}});
        let schemas = json!({"A": {"enum": ["a"], "properties": {"b": {"items": {"$ref": "#/A"}}}}});
        self.check(ApiReference::new(
            &json!({"paths": {"/": {"get": operation}}, "components": {"schemas": schemas}}),
        ));
    }
}
