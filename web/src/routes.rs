//! Every route, in one table. The permission matrix in the tests must list each of them.

use std::collections::BTreeSet;

use axum::Router;
use axum::routing::{MethodRouter, delete, get, patch, post, put};
use placet_federation::oidc::discovery::{
    AUTHORIZE, DEVICE, DISCOVERY, INTROSPECT, JWKS, LOGOUT, OAUTH_DISCOVERY, PUSH, REVOKE, TOKEN, USERINFO,
};
use placet_federation::saml as saml_paths;

use crate::access::request::{self, form, page};
use crate::access::{absence, activation, catalogue, grant, home, inbox, lists, team};
use crate::journal::{audit, report};
use crate::people::scim;
use crate::role_names::{self, board, contract, proposal, rename, review};
use crate::sign_in::oidc;
use crate::sign_in::pep;
use crate::sign_in::saml;
use crate::{App, api, assets, console, health, sign_in};

macro_rules! table {
    ($($method:ident $path:expr => $handler:expr,)*) => {
        vec![$((stringify!($method), $path, $method($handler))),*]
    };
}

fn table() -> Vec<(&'static str, &'static str, MethodRouter<App>)> {
    table! {
        get "/" => home::show,
        get "/request" => catalogue::show,
        get "/requests" => lists::my_requests,
        get "/team" => team::show,
        get "/people/suggestions" => crate::people::suggest::people,
        get "/helpdesk" => sign_in::helpdesk::search,
        get "/helpdesk/{federation_id}" => sign_in::helpdesk::show,
        post "/helpdesk/{federation_id}" => sign_in::helpdesk::act,
        get "/inbox" => inbox::show,
        post "/inbox" => inbox::decide,
        get "/inbox/next" => inbox::next,
        get "/absence" => absence::show,
        post "/absence" => absence::plan,
        post "/inbox/mails" => absence::choose_digest,
        get "/access/{id}" => grant::explanation::show,
        post "/access/{id}" => grant::explanation::revoke,
        get "/activations" => activation::mine,
        post "/activations" => activation::switch,
        get "/applications/{id}/activations" => activation::of_application,
        post "/applications/{id}/activations" => activation::end_for_holder,
        get "/applications" => grant::holders::applications,
        get "/applications/{id}/access" => grant::holders::show,
        get "/applications/{id}/campaigns" => grant::campaign::list,
        post "/applications/{id}/campaigns" => grant::campaign::start,
        get "/campaigns/{id}" => grant::campaign::show,
        post "/campaigns/{id}" => grant::campaign::review,
        get "/campaigns/{id}/report.csv" => grant::campaign::report,
        get "/moves/{id}" => grant::mover::show,
        post "/moves/{id}" => grant::mover::review,
        get "/admin" => console::overview::show,
        get "/admin/connect" => console::connect::show,
        post "/admin/connect" => console::connect::add,
        get "/admin/eid" => console::eid::show,
        get "/admin/mail" => console::undelivered::show,
        post "/admin/mail" => console::undelivered::retry,
        post "/admin/mail/test" => console::undelivered::send_test,
        get "/admin/import" => console::tables::show,
        post "/admin/import" => console::tables::import,
        get "/admin/export/{table}" => console::tables::export,
        get "/admin/rules" => console::rules::list,
        get "/admin/rules/entry" => console::rules::show,
        post "/admin/rules/entry" => console::rules::submit,
        get "/admin/movers" => console::movers::show,
        post "/admin/movers" => console::movers::save,
        get "/admin/{kind}" => console::entries::list,
        get "/admin/{kind}/entry" => console::entries::show,
        post "/admin/{kind}/entry" => console::entries::save,
        post "/admin/{kind}/action" => console::actions::act,
        get "/applications/{id}/policies/{client}" => console::policy::show,
        post "/applications/{id}/policies/{client}" => console::policy::save,
        get "/applications/{id}/preview" => console::preview::show,
        get "/applications/{id}/roles" => console::roles::show,
        post "/applications/{id}/roles" => console::roles::save,
        get "/applications/{id}/webhook" => console::undelivered::log,

        get request::ENTRY => form::show,
        post request::ENTRY => form::submit,
        get request::CLOSING => form::closing,
        get "/requests/{id}" => page::show,
        post "/requests/{id}" => page::decide,
        post "/requests/{id}/notes" => page::note,
        post "/requests/{id}/withdrawal" => page::withdraw,
        post "/requests/{id}/revocation" => page::revoke,

        get "/requests/{id}/receipt" => audit::receipt,
        get "/audit" => audit::search,
        get "/audit/log.csv" => audit::export_csv,
        get "/audit/log.jsonl" => audit::export_lines,
        get "/audit/holders" => audit::holders,
        get "/audit/report" => report::show,
        get "/audit/report.zip" => report::download,
        get "/audit/checkpoint" => audit::checkpoint,
        get "/audit/key" => audit::public_key,

        get "/sml" => role_names::master_list,
        get "/sml/review" => review::show,
        post "/sml/review" => review::run_now,
        post "/sml/review/conflict" => review::conflict,
        get "/board" => board::show,
        get "/board/decisions.csv" => board::export,
        get "/board/new" => proposal::show,
        post "/board/new" => proposal::submit,
        get "/board/{id}" => board::case,
        post "/board/{id}" => board::act,
        get "/renames" => rename::list,
        get "/renames/{id}" => rename::show,
        post "/renames/{id}" => rename::act,
        get "/applications/{id}" => contract::show,
        post "/applications/{id}" => contract::make_secret,
        get "/applications/{id}/contract.md" => contract::download,

        get "/links/{token}" => sign_in::link::show,
        post "/links/{token}" => sign_in::link::submit,
        get "/login" => sign_in::page::show,
        get "/login/in/{language}" => sign_in::page::choose_language,
        get sign_in::code::PAGE => sign_in::code::show,
        post sign_in::code::PAGE => sign_in::code::submit,
        post "/login/with" => sign_in::upstream::choose,
        post sign_in::passkey::PAGE => sign_in::passkey::submit,
        get sign_in::upstream::RETURN => sign_in::upstream::come_back,
        get placet_federation::upstream::JWKS => sign_in::upstream::jwks,
        get "/upstream/{id}/metadata" => sign_in::upstream::metadata,
        get "/upstream/{id}/callback" => sign_in::upstream::callback,
        post "/upstream/{id}/callback" => sign_in::upstream::consume,
        get sign_in::card::READ => sign_in::card::from_proxy,
        get sign_in::card::DELIVER => sign_in::card::deliver,
        get "/register" => sign_in::registration::show,
        post "/register" => sign_in::registration::submit,
        get sign_in::link::WELCOME => sign_in::link::welcome,
        get "/reset" => sign_in::registration::show_reset,
        post "/reset" => sign_in::registration::request_reset,
        get sign_in::account::PAGE => sign_in::account::show,
        post sign_in::account::PAGE => sign_in::account::act,
        get "/account/data" => sign_in::account::export,
        get sign_in::authenticator::PAGE => sign_in::authenticator::show,
        post sign_in::authenticator::PAGE => sign_in::authenticator::enrol,
        get sign_in::own_passkeys::PAGE => sign_in::own_passkeys::show,
        post sign_in::own_passkeys::PAGE => sign_in::own_passkeys::add,
        get sign_in::proof::PAGE => sign_in::proof::show,
        post sign_in::proof::PAGE => sign_in::proof::mail,
        get "/account/language" => sign_in::account::show,
        post "/account/language" => sign_in::account::choose_language,
        post "/login" => sign_in::password::submit,
        get "/logout" => sign_in::sign_out::show,
        post "/logout" => sign_in::sign_out::submit,
        get sign_in::active::PAGE => sign_in::active::show,
        post sign_in::active::PAGE => sign_in::active::end,
        get "/setup/{token}" => sign_in::setup::show,
        post "/setup/{token}" => sign_in::setup::submit,

        get DISCOVERY => oidc::discovery,
        get OAUTH_DISCOVERY => oidc::discovery,
        get JWKS => oidc::jwks,
        post PUSH => oidc::pushed::push,
        post DEVICE => oidc::device::begin,
        get oidc::device::PAGE => oidc::device::show,
        post oidc::device::PAGE => oidc::device::answer,
        get AUTHORIZE => oidc::authorize::authorize,
        post AUTHORIZE => oidc::repeat_as_get,
        post TOKEN => oidc::token::token,
        post INTROSPECT => oidc::token_status::introspect,
        post REVOKE => oidc::token_status::revoke,
        get USERINFO => oidc::userinfo,
        post USERINFO => oidc::userinfo,
        get LOGOUT => oidc::logout::begin,
        post LOGOUT => oidc::repeat_as_get,
        post oidc::logout::CONFIRM => oidc::logout::confirm,

        get saml_paths::METADATA => saml::metadata,
        get saml_paths::SIGN_ON => saml::sign_on::receive,
        post saml_paths::SIGN_ON => saml::sign_on::receive,
        get saml::sign_on::RESUME => saml::sign_on::resume,
        get "/saml/launch/{application}" => saml::sign_on::launch,
        get saml_paths::LOGOUT => saml::logout::receive,
        post saml_paths::LOGOUT => saml::logout::receive,

        get "/_pep/auth" => pep::check::auth,
        get "/_pep/preflight" => pep::check::preflight,
        get pep::hand_over::SIGN_IN => pep::hand_over::begin,
        get pep::hand_over::AUTHORIZE => pep::hand_over::authorize,
        get pep::hand_over::CALLBACK => pep::hand_over::finish,
        get "/_pep/logout" => pep::hand_over::sign_out,

        get "/api/v1/openapi.json" => api::description::document,
        get "/api/v1/docs" => api::description::page,
        post "/api/v1/access-requests" => api::access_request::create,
        get "/api/v1/access-requests" => api::access_request::list,
        get "/api/v1/access-requests/{id}" => api::access_request::read,
        post "/api/v1/access-requests/{id}/decisions" => api::access_request::decide,
        post "/api/v1/access-requests/{id}/withdrawal" => api::access_request::withdraw,
        post "/api/v1/access-requests/{id}/revocation" => api::access_request::revoke,
        get "/api/v1/access-requests/{id}/notes" => api::note::list,
        post "/api/v1/access-requests/{id}/notes" => api::note::create,
        get "/api/v1/absences" => api::absence::list,
        post "/api/v1/absences" => api::absence::create,
        delete "/api/v1/absences" => api::absence::end,
        get "/api/v1/campaigns" => api::campaign::list,
        post "/api/v1/campaigns" => api::campaign::create,
        get "/api/v1/campaigns/{id}" => api::campaign::read,
        get "/api/v1/campaigns/{id}/items" => api::campaign::items,
        post "/api/v1/campaigns/{id}/verdicts" => api::campaign::decide,
        get "/api/v1/moves" => api::mover::list,
        get "/api/v1/users/{federation_id}/ail" => api::people::read_ail,
        patch "/api/v1/users/{federation_id}/ail" => api::people::change_ail,
        put "/api/v1/users/{federation_id}/ail" => api::people::replace_ail,
        get "/api/v1/me" => api::people::read_me,
        get "/api/v1/users/{federation_id}/means" => api::means::read,
        delete "/api/v1/users/{federation_id}/second-factors" => api::means::reset,
        get "/api/v1/rules" => api::rule::list,
        post "/api/v1/activations" => api::activation::create,
        get "/api/v1/activations" => api::activation::list,
        delete "/api/v1/activations/{id}" => api::activation::end,
        patch "/api/v1/me" => api::people::change_me,
        get "/api/v1/applications/{id}/users" => api::people::list_users,
        get "/api/v1/applications/{id}/users/{federation_id}" => api::people::read_user,
        post "/api/v1/users" => api::people::create_user,
        get "/api/v1/sml" => api::sml::names,
        get "/api/v1/sml/flags" => api::sml::flags,
        post "/api/v1/sml/reviews" => api::sml::start_review,
        post "/api/v1/change-requests" => api::change_request::create,
        get "/api/v1/change-requests" => api::change_request::list,
        get "/api/v1/change-requests/{id}" => api::change_request::read,
        post "/api/v1/change-requests/{id}/votes" => api::change_request::vote,
        post "/api/v1/change-requests/{id}/comments" => api::change_request::comment,
        post "/api/v1/change-requests/{id}/withdrawal" => api::change_request::withdraw,
        post "/api/v1/renames" => api::rename::create,
        get "/api/v1/renames" => api::rename::list,
        get "/api/v1/renames/{id}" => api::rename::read,
        post "/api/v1/renames/{id}/steps" => api::rename::step,

        get "/api/v1/catalog" => api::catalog::read,
        post "/api/v1/catalog" => api::catalog::apply,

        get "/scim/v2/ServiceProviderConfig" => scim::configuration,
        get "/scim/v2/ResourceTypes" => scim::resource_types,
        get "/scim/v2/ResourceTypes/{id}" => scim::resource_types,
        get "/scim/v2/Schemas" => scim::schemas,
        get "/scim/v2/Schemas/{id}" => scim::schemas,
        post "/scim/v2/.search" => scim::search_all,
        get "/scim/v2/Users" => scim::users::list,
        post "/scim/v2/Users" => scim::users::create,
        post "/scim/v2/Users/.search" => scim::users::search,
        get "/scim/v2/Users/{id}" => scim::users::read,
        put "/scim/v2/Users/{id}" => scim::users::replace,
        patch "/scim/v2/Users/{id}" => scim::users::patch,
        delete "/scim/v2/Users/{id}" => scim::users::delete,
        get "/scim/v2/Groups" => scim::groups::list,
        post "/scim/v2/Groups" => scim::groups::create,
        post "/scim/v2/Groups/.search" => scim::groups::search,
        get "/scim/v2/Groups/{id}" => scim::groups::read,
        put "/scim/v2/Groups/{id}" => scim::groups::replace,
        patch "/scim/v2/Groups/{id}" => scim::groups::patch,
        delete "/scim/v2/Groups/{id}" => scim::groups::delete,

        get "/healthz" => health::alive,
        get "/readyz" => health::ready,
        get "/metrics" => crate::metrics::show,
        get "/_pep/static/placet.css" => assets::stylesheet,
        get "/_pep/static/submit.js" => assets::script,
        get "/_pep/static/fragment.js" => assets::fragment_script,
        get "/_pep/static/picker.js" => assets::picker_script,
        get "/_pep/static/passkey.js" => assets::passkey_script,
        get "/_pep/static/icon.svg" => assets::icon,
        get "/_pep/themes/{id}/theme.css" => assets::theme_stylesheet,
        get "/_pep/themes/{id}/logo" => assets::logo,
    }
}

pub fn router() -> Router<App> {
    let routes = table()
        .into_iter()
        .flat_map(|(_, path, handler)| spellings(path).into_iter().map(move |own| (own, handler.clone())));
    routes.fold(Router::new(), |router, (path, handler)| router.route(&path, handler))
}

/// Directories also call `/Users/` and `/users`.
fn spellings(path: &str) -> BTreeSet<String> {
    let others = [format!("{path}/"), path.to_lowercase(), format!("{}/", path.to_lowercase())];
    others.into_iter().filter(|_| path.starts_with("/scim/")).chain([path.to_owned()]).collect()
}

/// Each route as `GET /path`.
pub fn route_list() -> Vec<String> {
    table().into_iter().map(|(method, path, _)| format!("{} {path}", method.to_uppercase())).collect()
}
