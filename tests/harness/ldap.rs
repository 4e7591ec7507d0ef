//! OpenLDAP, and Samba as a domain controller.

use std::path::PathBuf;
use std::process::Command;

use base64::Engine;
use tempfile::TempDir;

use super::*;

pub const PEOPLE: &str = "ou=people,dc=example,dc=org";
pub const GROUPS: &str = "ou=groups,dc=example,dc=org";
pub const DOMAIN: &str = "DC=corp,DC=example,DC=org";
pub const BIND_PASSWORD: &str = "Bind-password-1";

pub struct Ldap {
    pub url: String,
    pub port: u16,
    /// The keys of a catalog entry that reach it, but for `url`.
    keys: String,
    administrator: [&'static str; 2],
    process: Option<Process>,
    folder: TempDir,
}

/// With an address, a department and [`PASSWORD`]. `more` are further lines.
pub fn ldap_person(uid: &str, more: &str) -> String {
    format!(
        "dn: uid={uid},{PEOPLE}\nuid: {uid}\ncn: {uid} Sample\nsn: Sample\nmail: {uid}@example.org\nou: Finance\nuserPassword: {PASSWORD}\nobjectClass: inetOrgPerson\n{more}\n\n"
    )
}

/// A member is a DN, or a `uid`.
pub fn ldap_group(name: &str, members: &[impl AsRef<str>]) -> String {
    let line = |own: &str| {
        if own.contains('=') { format!("member: {own}\n") } else { format!("member: uid={own},{PEOPLE}\n") }
    };
    format!(
        "dn: cn={name},{GROUPS}\nobjectClass: groupOfNames\ncn: {name}\n{}\n",
        String::from_iter(members.iter().map(|own| line(own.as_ref())))
    )
}

/// With [`PASSWORD`].
pub fn domain_user(cn: &str, name: &str, more: &str) -> String {
    let quoted = Vec::from_iter(format!("\"{PASSWORD}\"").encode_utf16().flat_map(u16::to_le_bytes));
    let password = base64::engine::general_purpose::STANDARD.encode(quoted);
    format!(
        "dn: CN={cn},CN=Users,{DOMAIN}\nobjectClass: user\nsAMAccountName: {name}\nuserAccountControl: 512\nunicodePwd:: {password}\n{more}\n\n"
    )
}

impl Ldap {
    /// It takes an empty password for an anonymous bind, and locks an account after three wrong ones.
    /// `settings` are further lines of its database's configuration.
    pub fn slapd(settings: &str, entries: &str) -> Self {
        let (folder, port) = (tempfile::tempdir().unwrap(), free_port());
        let (path, file) = (folder.path().display(), folder.path().join("slapd.conf"));
        if settings.contains("tls=") {
            self_signed_certificate(folder.path());
        }
        let tls = if settings.contains("tls=") {
            format!("TLSCertificateFile {path}/cert.pem\nTLSCertificateKeyFile {path}/key.pem")
        } else {
            String::new()
        };
        let schemas = String::from_iter(
            ["core", "cosine", "inetorgperson", "nis"]
                .map(|own| format!("include /etc/ldap/schema/{own}.schema\n")),
        );
        let configuration = format!(
            "{schemas}moduleload back_mdb\nmoduleload ppolicy\nallow bind_anon_dn\nsizelimit unlimited\n{tls}\ndatabase mdb\ndbnosync\ndirectory {path}\nsuffix dc=example,dc=org\n\
             rootdn cn=admin,dc=example,dc=org\nrootpw secret\n{settings}\noverlay ppolicy\nppolicy_default cn=usual,dc=example,dc=org\nppolicy_use_lockout\n"
        );
        std::fs::write(&file, configuration).unwrap();
        let policy = "objectClass: device\nobjectClass: pwdPolicy\npwdAttribute: userPassword";
        let ldif = format!(
            "dn: dc=example,dc=org\nobjectClass: domain\n\ndn: {PEOPLE}\nobjectClass: organizationalUnit\n\ndn: {GROUPS}\nobjectClass: organizationalUnit\n\n\
             dn: cn=usual,dc=example,dc=org\n{policy}\npwdLockout: TRUE\npwdMaxFailure: 3\npwdFailureCountInterval: 600\npwdMustChange: FALSE\n\n\
             dn: cn=brief,dc=example,dc=org\n{policy}\npwdMaxAge: 60\n\n\
             dn: cn=placet,dc=example,dc=org\nobjectClass: person\nsn: Placet\nuserPassword: {BIND_PASSWORD}\n\n{entries}"
        );
        std::fs::write(folder.path().join("first.ldif"), ldif).unwrap();
        succeed(
            Command::new("slapadd")
                .args(["-q", "-f"])
                .arg(&file)
                .arg("-l")
                .arg(folder.path().join("first.ldif")),
        );
        let url = format!("ldap://127.0.0.1:{port}");
        let process = Process::start(
            Command::new("slapd").args(["-d", "0", "-h", &url, "-f"]).arg(file),
            &folder.path().join("log"),
        );
        let keys = format!(
            "preset = 'openldap'\nbind_dn = 'cn=placet,dc=example,dc=org'\npassword = '{BIND_PASSWORD}'\npeople = '{PEOPLE}'\ngroups = '{GROUPS}'"
        );
        Self {
            url,
            port,
            keys,
            administrator: ["cn=admin,dc=example,dc=org", "secret"],
            process: Some(process.listening_on(port)),
            folder,
        }
    }

    /// Its NetBIOS name is OFFICE. It is read from the domain's root, as an ordinary user.
    pub fn samba() -> Self {
        let (folder, port) = (tempfile::tempdir().unwrap(), free_port());
        self_signed_certificate(folder.path());
        // Samba's modules are Debian's Python's.
        let mut command = Command::new("/usr/bin/python3");
        command
            .arg("-B")
            .arg(project_path("tests/peers/domain_controller.py"))
            .arg(folder.path())
            .arg(port.to_string());
        let process = Some(Process::start(&mut command, &folder.path().join("log")).listening_on(port));
        let authority = std::fs::read_to_string(folder.path().join("cert.pem")).unwrap();
        let keys = format!(
            "preset = 'active-directory'\nbind_dn = 'placet@corp.example.org'\npassword = '{PASSWORD}'\npeople = '{DOMAIN}'\ngroups = '{DOMAIN}'\nca_file = '''{authority}'''"
        );
        let this = Self {
            url: format!("ldaps://127.0.0.1:{port}"),
            port,
            keys,
            administrator: ["Administrator@corp.example.org", "Admin-password-1"],
            process,
            folder,
        };
        until("the domain controller", || {
            outcome(this.client("ldapsearch").args(["-s", "base", "-b", DOMAIN])).0
        });
        this.change(&domain_user("Placet", "placet", ""));
        this
    }

    /// Of the directory `corp`. `more` are further keys.
    pub fn entry(&self, more: &str) -> String {
        let url = if more.contains("url =") { String::new() } else { format!("url = '{}'", self.url) };
        format!("[[directories]]\nid = 'corp'\nname = 'Corp & Co'\n{url}\n{}\n{more}\n", self.keys)
    }

    pub fn certificate(&self) -> PathBuf {
        self.folder.path().join("cert.pem")
    }

    fn client(&self, name: &str) -> Command {
        let (mut command, [dn, password]) = (Command::new(name), self.administrator);
        command.args(["-x", "-H", &self.url, "-D", dn, "-w", password]).env("LDAPTLS_REQCERT", "never");
        command
    }

    /// An entry without a `changetype` is added.
    #[track_caller]
    pub fn change(&self, ldif: &str) {
        let file = self.folder.path().join("change.ldif");
        std::fs::write(&file, ldif).unwrap();
        succeed(self.client("ldapmodify").args(["-a", "-e", "relax", "-f"]).arg(file));
    }

    /// An empty value removes the attribute.
    #[track_caller]
    pub fn set(&self, dn: &str, attribute: &str, value: &str) {
        let line = if value.is_empty() { String::new() } else { format!("{attribute}: {value}\n") };
        self.change(&format!("dn: {}\nchangetype: modify\nreplace: {attribute}\n{line}", Self::dn(dn)));
    }

    #[track_caller]
    pub fn delete(&self, all: &[impl AsRef<str>]) {
        self.change(&String::from_iter(
            all.iter().map(|own| format!("dn: {}\nchangetype: delete\n\n", Self::dn(own.as_ref()))),
        ));
    }

    /// Whether the server itself takes this password.
    pub fn takes(&self, dn: &str, password: &str) -> bool {
        let arguments = ["-x", "-H", &self.url, "-D", &Self::dn(dn), "-w", password, "-s", "base", "-b", ""];
        outcome(Command::new("ldapsearch").args(arguments).env("LDAPTLS_REQCERT", "never")).0
    }

    pub fn stop(&mut self) {
        self.process = None;
    }

    /// A bare name is the `uid` of one of OpenLDAP's people.
    fn dn(name: &str) -> String {
        if name.contains('=') { name.to_owned() } else { format!("uid={name},{PEOPLE}") }
    }
}
