//! Every heading and word that an import understands. All are written as [`super::words::key`] leaves them: in
//! lower case, with no accents, spaces or signs. Of a column's headings, an earlier one wins.

use super::Column;
use crate::people::person::Language;

const fn column(name: &'static str, aliases: &'static [&'static str], headings: &'static str) -> Column {
    Column { name, required: false, aliases, headings }
}

const fn required(name: &'static str, aliases: &'static [&'static str], headings: &'static str) -> Column {
    Column { required: true, ..column(name, aliases, headings) }
}

const ADDRESS: &str = "email emailaddress mail primaryemail primaryemailaddress primarysmtpaddress workemail \
    businessemail useremail emailadresse mailadresse geschaftlicheemail courriel adresseemail adressemail \
    adressecourriel adresseelectronique emailprofessionnel indirizzoemail postaelettronica emailaziendale \
    emailadres mailadres zakelijkeemail";
const PRINCIPAL: &str =
    "userprincipalname upn benutzerprinzipalname nomdutilisateurprincipal nomeentitautente";
const ACTIVE: &str = "accountenabled isactive isenabled employed aktiv aktiviert actif active attivo abilitato \
    actief indienst ingeschakeld";
const STATUS: &str = "newstatus accountstatus userstatus employmentstatus employeestatus workerstatus accessstatus \
    mitarbeiterstatus beschaftigungsstatus kontostatus zustand statut etat statutducompte stato statodipendente \
    statoaccount toestand";
const DISABLED: &str = "blockcredential blocksignin blocked signinblocked accountdisabled isdisabled suspended \
    deactivated inactive terminated deleted isdeleted archived revoked gesperrt deaktiviert inaktiv ausgetreten \
    entzogen desactive inactif bloque revoque disattivato disabilitato bloccato revocato geblokkeerd inactief \
    uitgeschakeld ingetrokken";

pub(super) const GRANTS: [Column; 12] = [
    required(
        "user",
        &["email", "emailaddress", "mail", "username", "federationid", "person"],
        "login userid account samaccountname userprincipalname upn benutzer benutzername benutzerkennung utilisateur \
         nomdutilisateur identifiant utente nomeutente gebruiker gebruikersnaam employee mitarbeiter collaborateur \
         employe dipendente medewerker",
    ),
    required(
        "application",
        &["app", "appl"],
        "applicationname system systemname service tool software anwendung applikation fachanwendung systeme logiciel \
         applicazione applicativo sistema applicatie toepassing systeem",
    ),
    column(
        "client",
        &["organisation", "organization", "tenant"],
        "mandant mandante organizzazione organisatie",
    ),
    required(
        "role",
        &["rolename"],
        "roles accesslevel permission permissions entitlement entitlements rights accessrights access rolle rollen \
         berechtigung berechtigungen rechte zugriffsstufe droit droits habilitation habilitations niveaudacces profil \
         ruolo ruoli permessi autorizzazione autorizzazioni livellodiaccesso profilo rol rechten toegangsniveau \
         autorisatie",
    ),
    column(
        "valid_until",
        &["until", "validto", "end", "enddate", "expires", "expiry"],
        "expirydate expirationdate expiration expireson expiresat validthrough validtill accessuntil gultigbis \
         gueltigbis bis befristetbis ablauf ablaufdatum enddatum ende valablejusquau validejusquau jusquau datedefin \
         fin echeance datedexpiration validofinoal validofinoa finoal scadenza datadiscadenza datafine geldigtot \
         geldigtotenmet tot einddatum vervaldatum",
    ),
    column(
        "valid_from",
        &["from", "start", "startdate"],
        "gultigab gueltigab gultigvon ab beginn startdatum valabledu valableapartirdu datededebut debut validodal \
         datainizio geldigvanaf vanaf begindatum ingangsdatum",
    ),
    column("source", &[], ""),
    // Tells who is meant where `user` is a name that Placet does not know.
    column("address", &[], ADDRESS),
    column("active", &["enabled"], ACTIVE),
    column("status", &[], STATUS),
    column("disabled", &[], DISABLED),
    column(
        "revoked_on",
        &[],
        "revokedat revocationdate removedon entzogenam widerrufenam revoquele retirele revocatoil ingetrokkenop",
    ),
];

pub(super) const USERS: [Column; 21] = [
    column("username", &["login"], "benutzername nomdutilisateur nomeutente gebruikersnaam"),
    column("federation_id", &[], ""),
    required("email", &["emailaddress", "mail"], ADDRESS),
    column(
        "name",
        &["fullname", "displayname"],
        "employeename anzeigename vollstandigername nomcomplet nomdaffichage nomecompleto nominativo volledigenaam \
         weergavenaam nom nome naam employee mitarbeiter collaborateur dipendente medewerker cn",
    ),
    column("language", &[], "preferredlanguage locale sprache korrespondenzsprache langue lingua taal"),
    column("active", &["enabled"], ACTIVE),
    column("manager", &[], ""),
    column("first_name", &["givenname"], "forename vorname rufname prenom voornaam roepnaam"),
    column(
        "last_name",
        &["surname", "familyname"],
        "sn nachname familienname zuname nomdefamille cognome achternaam familienaam",
    ),
    column("name_particle", &[], "tussenvoegsel tussenvoegsels voorvoegsel"),
    // Stand in for an address that is missing.
    column("proxy_addresses", &[], "proxyadressen"),
    column("principal_name", &[], PRINCIPAL),
    column("status", &[], STATUS),
    column("disabled", &[], DISABLED),
    column("account_control", &[], "useraccountcontrol"),
    column(
        "left_on",
        &[],
        "terminationdate leavingdate exitdate leavedate enddate lastworkingday lastday employeeleavedatetime \
         accountexpirationdate accountexpires softdeletiontimestamp deleteddatetime austritt austrittsdatum \
         datedesortie datededepart sortie datadiuscita datacessazione datadicessazione uitdienst datumuitdienst",
    ),
    // Unlike `manager`, it can name someone who is neither in the table nor in Placet.
    column(
        "reports_to",
        &[],
        "manageremail manageremailaddress managermail managerupn manageruserprincipalname managerid linemanager \
         supervisor supervisoremail vorgesetzter vorgesetzte vorgesetzterin emailvorgesetzter fuhrungskraft \
         responsable superieur superieurhierarchique responsabile superiore leidinggevende managername",
    ),
    // What other rows can call the person by.
    column("dn", &[], "distinguishedname"),
    column("account_name", &[], "samaccountname"),
    column("object_class", &[], ""),
    column(
        "starts_on",
        &[],
        "startdate hiredate dateofhire employeehiredate joiningdate firstworkingday firstday eintritt eintrittsdatum \
         datedentree datedembauche datadiassunzione dataassunzione datadiingresso datumindienst",
    ),
];

pub(super) const SML: [Column; 3] = [
    required("name", &["role", "rolename"], "rolle ruolo rol nom nome naam"),
    column("description", &[], "beschreibung descrizione omschrijving beschrijving"),
    column("synonyms", &[], "synonyme synonymes sinonimi synoniemen"),
];

/// Columns of a table of people that become attributes of this name.
pub const ATTRIBUTES: [Column; 8] = [
    column("department", &[], "dept abteilung departement service reparto dipartimento afdeling"),
    column(
        "title",
        &[],
        "jobtitle employeetitle position funktion stellenbezeichnung fonction poste mansione qualifica functie",
    ),
    column(
        "employee_number",
        &[],
        "employeeid staffnumber personnelnumber personalnummer personalnr matricule matricola personeelsnummer",
    ),
    column(
        "employee_type",
        &[],
        "employmenttype mitarbeiterart typedecontrat tipodicontratto soortdienstverband",
    ),
    column(
        "cost_center",
        &[],
        "costcentre kostenstelle centredecout centredecouts centrodicosto kostenplaats",
    ),
    column(
        "company",
        &[],
        "companyname organization organisation firma unternehmen societe entreprise azienda bedrijf",
    ),
    column("division", &[], "bereich divisione divisie"),
    column(
        "office",
        &[],
        "officelocation physicaldeliveryofficename location standort buro bureau sede ufficio locatie kantoor",
    ),
];

pub(super) const WHOLE_OR_PART: &str = "name nom nome naam";
pub(super) const LANGUAGES: [(Language, &str); 5] = [
    (Language::En, "english englisch anglais inglese engels"),
    (Language::De, "german deutsch allemand tedesco duits"),
    (Language::Fr, "french franzosisch francais francese frans"),
    (Language::It, "italian italienisch italien italiano italiaans"),
    (Language::Nl, "dutch niederlandisch neerlandais olandese nederlands"),
];

pub(super) const YES: &str = "true yes y 1 x wahr ja j vrai oui vero si waar";
pub(super) const NO: &str = "false no n 0 falsch nein faux non falso onwaar nee";
/// In a matrix, beside the words for yes and no. `✗` is missing because people use it for both.
pub(super) const TICKS: &str = "✓✔☑☒✅√●•■×";
pub(super) const DASHES: &str = "-–—☐○";

/// Okta's states that are about the password alone leave the person a member.
pub(super) const PRESENT: &str = "active enabled employed current provisioned pendinguseraction recovery passwordreset \
    passwordexpired lockedout aktiv aktiviert beschaftigt angestellt actif enposte enservice attivo attiva abilitato \
    inservizio inforza actief indienst ingeschakeld";
pub(super) const GONE: &str = "inactive disabled deactivated suspended blocked locked archived deleted deprovisioned \
    staged terminated left leaver former resigned retired offboarded expired inaktiv deaktiviert gesperrt ausgetreten \
    ausgeschieden geloscht pensioniert ehemalig abgelaufen inactif desactive desactivee suspendu suspendue bloque \
    bloquee supprime parti partie sorti sortie retraite expire inattivo inattiva nonattivo disattivato disattivata \
    disabilitato sospeso sospesa bloccato cessato cessata dimesso dimessa eliminato pensionato scaduto inactief \
    nietactief uitgeschakeld gedeactiveerd geblokkeerd uitdienst vertrokken verwijderd gepensioneerd verlopen";
/// For a grant, beside those for a person.
pub(super) const GRANTED: &str = "granted approved assigned valid erteilt genehmigt bewilligt gultig accorde approuve \
    valide concesso approvato valido toegekend goedgekeurd geldig";
pub(super) const NOT_GRANTED: &str = "revoked removed withdrawn cancelled canceled denied rejected pending requested \
    ended entzogen widerrufen entfernt abgelehnt beantragt beendet revoque retire refuse enattente demande revocato \
    rimosso rifiutato inattesa richiesto ingetrokken afgewezen geweigerd aangevraagd beeindigd";

pub(super) const NO_END: &str = "unlimited indefinite indefinitely permanent never none noend noexpiry noexpiration \
    open openended ongoing na unbefristet unbegrenzt unbeschrankt dauerhaft offen nie illimite illimitee indetermine \
    indeterminee jamais aucune sansfin illimitato illimitata indeterminato permanente mai nessuna senzascadenza \
    onbeperkt onbepaald onbepaaldetijd nooit geen";

/// A heading that contains one of these may say who has left, unless it also has one of the next.
pub(super) const LIKE_A_STATUS: &str = "status statut enabled disabled active deactiv aktiv actif attiv actief block sperr \
    bloqu blocca blokk suspen terminat leaver leaving hasleft dateleft exitdate departure austritt ausgetret \
    ausgeschied sortie uscita cessa dimiss uitdienst deleted geloscht supprim verwijderd archived employed revok \
    revoc revoq widerruf entzog ingetrok";
pub(super) const NO_STATUS: &str = "sync password passwort mfa 2sv 2fa twostep twofactor lockout lockedout licen marital \
    civil familien burgerlijk invitation externaluser msrtcsip msexch msds protected lastactive activedirectory \
    statuschanged mailbox interactive letzteaktivitat ultimaattivita";

/// A heading that contains one of these may hold the end of a grant.
pub(super) const LIKE_AN_END: &str =
    "until expir valid deadline ablauf gultig gueltig frist echeance jusqu scaden verval geldig einde";
/// The dates under a heading that contains one of these are no end.
pub(super) const OTHER_DATES: &str = "grant approv assign request creat modif chang updat last since review check added \
    login logon birth erteilt genehmig bewillig vergeben beantrag erstellt geander letzt seit pruf accord approuv \
    attribu demand cree dernier depuis revu concess assegn richiest ultim toegekend goedgekeurd aangevraagd \
    aangemaakt gewijzigd laatst sinds";
