//! The exports of directories, and HR lists.

use encoding_rs::WINDOWS_1252;

use super::*;

/// In each, Mia reports to Noé where the file can say so, and Tom has left.
const EXPORTS: [(&str, &str); 11] = [
    (
        "Entra ID",
        "userPrincipalName,displayName,surname,mail,givenName,id,userType,jobTitle,department,accountEnabled,state,directorySynced,invitationState
mk@corp.onmicrosoft.com,Mia Keller,Keller,mia@corp.example,Mia,1,Member,Analyst,Sales,True,Bern,Yes,
tom@corp.example,Tom Roth,Roth,,Tom,2,Member,,Sales,False,,,
noe_corp.example#EXT#@corp.onmicrosoft.com,Noé Favre,Favre,noe@corp.example,Noé,3,Guest,,IT,True,,,PendingAcceptance",
    ),
    (
        "Microsoft 365",
        "Block credential,Department,DirSyncEnabled,Display name,First name,Last name,Password never expires,Preferred language,Proxy addresses,Soft deletion time stamp,State,User principal name
False,Sales,True,Mia Keller,Mia,Keller,True,pt-BR,smtp:mk@corp.example+SMTP:mia@corp.example,,,mk@corp.onmicrosoft.com
True,Sales,,Tom Roth,Tom,Roth,False,,,,,tom@corp.example
False,IT,,Noé Favre,Noé,Favre,False,,,,,noe@corp.example",
    ),
    (
        "Google",
        "First Name [Required],Last Name [Required],Email Address [Required],Password [Required],New Primary Email [UPLOAD ONLY],Status [READ ONLY],Recovery Email,Manager ID,Manager Email,Department,2sv Enrolled [READ ONLY],New Status [UPLOAD ONLY]
Mia,Keller,mia@corp.example,****,,Active,mia@home.example,7,noe@corp.example,Sales,True,
Tom,Roth,tom@corp.example,****,,Active,,,,Sales,False,Suspended
Noé,Favre,noe@corp.example,****,,Active,,,board@elsewhere.example,IT,True,",
    ),
    (
        "Okta",
        "id,status,statusChanged,profile.firstName,profile.lastName,profile.secondEmail,profile.email,profile.department,profile.employeeNumber,profile.managerId
00u1,PASSWORD_EXPIRED,2024-01-01,Mia,Keller,mia@home.example,mia@corp.example,Sales,1,3
00u2,DEPROVISIONED,2024-01-01,Tom,Roth,,tom@corp.example,Sales,2,
00u3,ACTIVE,2024-01-01,Noé,Favre,,noe@corp.example,IT,3,3",
    ),
    (
        "PowerShell",
        r#"#TYPE Microsoft.ActiveDirectory.Management.ADUser
"accountExpires","Department","DistinguishedName","Enabled","GivenName","LockedOut","Manager","Name","SamAccountName","Surname","UserPrincipalName"
"9223372036854775807","Sales","CN=Mia Keller,DC=corp","True","Mia","True","CN=Noé Favre,DC=corp","Mia Keller","admin","Keller","mia@corp.example"
"132000000000000000","Sales","CN=Tom Roth,DC=corp","True","Tom","False",,"Tom Roth","tom","Roth","tom@corp.example"
"0",,"CN=krbtgt,DC=corp","False",,"False",,"krbtgt","krbtgt",,
"0","IT","CN=Noé Favre,DC=corp","True","Noé","False","CN=Chief,OU=Other,DC=corp","Noé Favre","noe","Favre","noe@corp.example""#,
    ),
    (
        "csvde",
        r#"DN,objectClass,cn,givenName,sn,mail,userAccountControl,department,manager
"CN=Mia Keller,DC=corp",user,Mia Keller,Mia,Keller,mia@corp.example,66048,Sales,X'434e3d4e6fc3a92046617672652c44433d636f7270'
"CN=Tom Roth,DC=corp",user,Tom Roth,Tom,Roth,tom@corp.example,66050,Sales,
"CN=Staff,DC=corp",group,Staff,,,staff@corp.example,,,
X'434e3d4e6fc3a92046617672652c44433d636f7270',user,X'4e6fc3a9204661767265',X'4e6fc3a9',Favre,noe@corp.example,512,IT,"#,
    ),
    (
        "English",
        "Employee name,First name,Surname,Work email,Dept,Line manager,Marital status,Termination date
Mia Keller,Mia,Keller,mia@corp.example,Sales,Noé Favre,single,2131-01-01
Tom Roth,Tom,Roth,tom@corp.example,Sales,,,01/02/2020
Noé Favre,Noé,Favre,noe@corp.example,IT,,married,",
    ),
    (
        "German",
        "Name,Vorname,E-Mail-Adresse,Abteilung,Gesperrt,Vorgesetzte/r
Keller,Mia,mia@corp.example,Sales,nein,noe@corp.example\nRoth,Tom,tom@corp.example,Sales,ja,\nFavre,Noé,noe@corp.example,IT,,",
    ),
    (
        "French",
        "Nom,Prénom,Courriel,Service,Statut\nKeller,Mia,mia@corp.example,Sales,Actif\nRoth,Tom,tom@corp.example,Sales,Désactivé
Favre,Noé,noe@corp.example,IT,en poste",
    ),
    (
        "Italian",
        "Cognome,Nome,E-mail,Reparto,Attivo\nKeller,Mia,mia@corp.example,Sales,Sì\nRoth,Tom,tom@corp.example,Sales,No
Favre,Noé,noe@corp.example,IT,VERO",
    ),
    (
        "Dutch",
        "Voornaam,Achternaam,E-mailadres,Afdeling,Status\nMia,Keller,mia@corp.example,Sales,in dienst
Tom,Roth,tom@corp.example,Sales,Uit dienst\nNoé,Favre,noe@corp.example,IT,Actief",
    ),
];

fn people(placet: &Placet) -> String {
    placet.sql(
        "SELECT own.email, own.name, own.given_name, own.family_name, own.attributes ->> 'department', own.active, \
         coalesce(boss.name, '') FROM people own LEFT JOIN people boss ON boss.id = own.manager_id ORDER BY 1",
    )
}

#[test]
fn each_export_gives_the_same_people_however_it_is_saved() {
    for (source, table) in EXPORTS {
        let placet = Placet::prepare(Security::Plain, "");
        assert_has(&imported(&placet, "users", table), "3 added, 0 changed");
        let names_managers = ["anager", "Vorgesetzte"].iter().any(|word| table.contains(word));
        let expected = format!(
            "mia@corp.example|Mia Keller|Mia|Keller|Sales|1|{}\nnoe@corp.example|Noé Favre|Noé|Favre|IT|1|\n\
             tom@corp.example|Tom Roth|Tom|Roth|Sales|0|",
            if names_managers { "Noé Favre" } else { "" }
        );
        assert_eq!(people(&placet), expected, "{source}");

        let separated = |by: &str| {
            table.replace(',', by).replace(&format!("{by}DC="), ",DC=").replace(&format!("{by}OU="), ",OU=")
        };
        for saved in [
            WINDOWS_1252.encode(&separated(";").replace('\n', "\r\n")).0.into_owned(),
            format!("\u{feff}{}", separated("\t")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
            placet.export("users").into_bytes(),
        ] {
            let printed = imported(&placet, "users", saved);
            assert!(printed.contains("0 added, 0 changed, 3 unchanged"), "{source}: {printed}");
        }
    }
}

#[test]
fn whether_someone_is_active_is_never_guessed() {
    let placet = Placet::prepare(Security::Plain, "");
    let with = |heading: &str, value: &str| format!("email,name,{heading}\nmia@corp.example,Mia,{value}");
    for (heading, value, message) in [
        ("Status", "Sabbatical", "\"Sabbatical\" is not a status that Placet knows"),
        ("Status", "1", "--map \"Status=\""),
        ("Enabled", "-1", "is not a status"),
        ("HR status code", "T", "--map \"HR status code=status\""),
        ("Situation", "Terminated", "--map \"Situation=status\""),
        ("Austritt", "bald", "column left_on"),
        ("Manger", "x", "--map \"Manger=manager\""),
    ] {
        assert_has(&refused(&placet, "users", with(heading, value)), message);
    }
    assert_eq!(people(&placet), "");
    imported(&placet, "users --map Status=", with("Status", "Sabbatical"));
    assert_has(
        &imported(&placet, "users --map Situation=status", with("Situation", "Terminated")),
        "1 disabled",
    );
}

#[test]
fn a_map_names_any_heading_and_lost_letters_are_refused() {
    let placet = Placet::prepare(Security::Plain, "");
    let table = "Kürzel;Wer;Desk\nmia@corp.example;Mia;4";
    assert_has(&refused(&placet, "users", table), "missing: email; say which heading is meant with --map");
    assert_has(&refused(&placet, "users --map Wer=nmae", table), "this table's are username,");
    assert_has(
        &refused(&placet, "users --map Kürzel=email --map Was=name", table),
        "\"Was\", which the table does not have",
    );
    imported(&placet, "users --map Kürzel=email --map wer=name --map Desk=attributes.desk", table);
    assert_has(&placet.export("users"), "manager,attributes.desk\n");
    assert_has(&imported(&placet, "users", placet.export("users").replace(",4\n", ",5\n")), "1 changed");
    assert_has(&refused(&placet, "users", "mail,name\nnoe@corp.example,No? Favre"), "-Encoding UTF8");
}

#[test]
fn first_and_last_days_are_read_as_hr_lists_and_directories_write_them() {
    let placet = Placet::prepare(Security::Plain, "");
    let dates = |placet: &Placet| {
        let days = |line: &str| Vec::from_iter(line.rsplit(',').take(2)).join(" from ");
        let mut rows = Vec::from_iter(placet.export("users").lines().skip(1).map(str::to_owned));
        rows.sort();
        Vec::from_iter(rows.iter().map(|line| days(line)))
    };
    let table = "email,name,Eintritt,Austritt,accountExpires\n\
        a@corp.example,A,01.03.2111,31.03.2112,0\n\
        b@corp.example,B,01/02/2015,31.12.9999,9223372036854775807\n\
        c@corp.example,C,01.04.98,31.03.2112,160940000000000000\n";
    imported(&placet, "users", table);
    assert_eq!(dates(&placet), ["2112-03-31 from 2111-03-01", " from ", "2111-01-01T03:33:20.000Z from "]);
    assert_has(&imported(&placet, "users", placet.export("users")), "0 changed, 3 unchanged");
    assert_has(&placet.apply(&placet.export("catalog")).1, "No changes.");

    let with = |start, end| format!("email,start_date,end_date\na@corp.example,{start},{end}");
    assert_has(&refused(&placet, "users", with("", "01/02/2113")), "01/02/2113");
    assert_has(&refused(&placet, "users", with("soon", "")), "column starts_on");
    assert_has(&refused(&placet, "users", with("", "2110-01-01")), "column left_on");
    // A leaving date is withdrawn, and someone who has begun gets a new post.
    imported(&placet, "users", with("2020-01-01", ""));
    imported(&placet, "users", with("2111-01-01", ""));
    assert_eq!(dates(&placet)[0], " from 2020-01-01");
    assert!(
        placet
            .apply(&placet.export("catalog").replace("start_date = \"2020-01-01\"", "end_date = 2112-01-01"))
            .0
    );
    assert_has(&imported(&placet, "users", with("", "never")), "1 unchanged");
}
