//! mod_auth_mellon.

use std::process::Command;

use super::apache::{carry, serve};
use super::recipe::Recipe;
use crate::harness::*;

#[test]
fn mellon_knows_the_federation_id_admits_by_role_and_signs_out() {
    let recipe = Recipe::read("mod-auth-mellon");
    let (placet, url, folder) = (&recipe.placet, &recipe.url, recipe.placet.path(""));
    let here = |language| recipe.blocks(language)[0].replace("/etc/apache2/mellon", folder.to_str().unwrap());
    succeed(Command::new("sh").args(["-ec", &format!("{}chmod a+r wiki-sp.*", here("sh"))]));
    recipe.register("wiki", &["Reader", "Editor"]);
    // A cookie that is marked Secure would need HTTPS.
    let settings = here("apache").replace("MellonSecureCookie On", "");
    let site = format!(
        "LoadModule auth_mellon_module ${{MODULES}}/mod_auth_mellon.so\nMellonLockFile ${{FOLDER}}/lock\n{settings}"
    );
    let _apache = serve(placet, recipe.port, &site);

    let sign_in = |username| carry(placet.browser().get(&format!("{url}/page.html")).sign_in(username));
    sign_in("bva").is(403);
    let page = sign_in("ann");
    page.shows("REMOTE_USER=fed-ann").shows("MELLON_groups=Editor;Reader");
    assert_eq!(page.browser.get(&format!("{url}/mellon/logout?ReturnTo=/")).url.path(), "/login");

    let browser = sign_in("ann").browser;
    browser.get("/logout").press("Sign out", &[]).shows("You are signed out");
    assert_eq!(browser.get(&format!("{url}/page.html")).url.path(), "/login");
}
