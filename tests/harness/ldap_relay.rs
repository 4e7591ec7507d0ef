//! Stands before an LDAP server, to add Active Directory's limits and a network's faults.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use ldap3::asn1::{PL, StructureTag, parse_tag, write};

const MOST_ENTRIES: usize = 1000;
const MOST_VALUES: usize = 1500;
const BIND: u64 = 0;
const SEARCH: u64 = 3;
const ENTRY: u64 = 4;
const DONE: u64 = 5;

type Hook = Box<dyn FnOnce() + Send>;

#[derive(Default)]
pub struct Traffic {
    /// The DN of each.
    pub binds: Vec<String>,
    /// Those that came with more than an id.
    pub entries: usize,
    pub ranges: usize,
    /// It hangs up after so many further entries.
    pub cut_after: Option<usize>,
    pub is_silent: bool,
    /// Called once, before the first search that has this base.
    pub before_search: Option<(&'static str, Hook)>,
}

pub struct LdapRelay {
    pub url: String,
    traffic: Arc<Mutex<Traffic>>,
}

fn parts(tag: &mut StructureTag) -> &mut Vec<StructureTag> {
    let PL::C(parts) = &mut tag.payload else { panic!("it has no parts") };
    parts
}

fn text(tag: &StructureTag) -> String {
    String::from_utf8(tag.clone().expect_primitive().unwrap()).unwrap()
}

fn receive(from: &mut TcpStream) -> Option<StructureTag> {
    let mut bytes = vec![0; 2];
    from.read_exact(&mut bytes).ok()?;
    let mut length = usize::from(bytes[1]);
    if length > 0x7f {
        bytes.resize(2 + (length & 0x7f), 0);
        from.read_exact(&mut bytes[2..]).ok()?;
        length = bytes[2..].iter().fold(0, |sum, own| sum << 8 | usize::from(*own));
    }
    from.take(length as u64).read_to_end(&mut bytes).ok()?;
    Some(parse_tag(&bytes).ok()?.1)
}

fn send(to: &mut TcpStream, message: StructureTag) -> Option<()> {
    let mut bytes = Default::default();
    write::encode_into(&mut bytes, message).unwrap();
    to.set_nodelay(true).and_then(|()| to.write_all(&bytes)).ok()
}

/// Says whether it has given a range.
fn limit_members(entry: &mut StructureTag, asked_from: Option<usize>) -> bool {
    let Some(attribute) =
        parts(&mut parts(entry)[1]).iter_mut().map(parts).find(|own| text(&own[0]) == "member")
    else {
        return false;
    };
    let (all, from) = (parts(&mut attribute[1]), asked_from.unwrap_or(0));
    if asked_from.is_none() && all.len() <= MOST_VALUES {
        return false;
    }
    let end =
        if all.len() > from + MOST_VALUES { (from + MOST_VALUES - 1).to_string() } else { "*".to_owned() };
    *all = all.drain(..).skip(from).take(MOST_VALUES).collect();
    attribute[0].payload = PL::P(format!("member;range={from}-{end}").into());
    true
}

fn relay(mut client: TcpStream, port: u16, traffic: &Mutex<Traffic>) -> Option<()> {
    let mut server = TcpStream::connect(("127.0.0.1", port)).ok()?;
    loop {
        let (mut request, mut asked_from) = (receive(&mut client)?, None);
        let operation = &mut parts(&mut request)[1];
        match operation.id {
            _ if traffic.lock().unwrap().is_silent => continue,
            BIND => traffic.lock().unwrap().binds.push(text(&parts(operation)[1])),
            SEARCH => {
                let base = text(&parts(operation)[0]);
                let hook = traffic.lock().unwrap().before_search.take_if(|(own, _)| *own == base);
                hook.into_iter().for_each(|(_, call)| call());
                for name in parts(&mut parts(operation)[7]) {
                    if let Some(range) = text(name).strip_prefix("member;range=") {
                        (asked_from, name.payload) =
                            (range.strip_suffix("-*").unwrap().parse().ok(), PL::P("member".into()));
                    }
                }
            }
            _ => return None,
        }
        send(&mut server, request)?;
        for count in 0.. {
            let mut answer = receive(&mut server)?;
            let operation = &mut parts(&mut answer)[1];
            let kind = operation.id;
            if kind == ENTRY {
                let mut traffic = traffic.lock().unwrap();
                assert!(count < MOST_ENTRIES, "a page is larger than Active Directory's");
                traffic.cut_after =
                    traffic.cut_after.map_or(Some(None), |left| left.checked_sub(1).map(Some))?;
                traffic.entries += usize::from(parts(&mut parts(operation)[1]).len() > 2);
                traffic.ranges += usize::from(limit_members(operation, asked_from));
            }
            send(&mut client, answer)?;
            if [BIND + 1, DONE].contains(&kind) {
                break;
            }
        }
    }
}

impl LdapRelay {
    pub fn to(port: u16) -> Self {
        let (listener, traffic) =
            (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::<Mutex<Traffic>>::default());
        let (url, shared) = (format!("ldap://{}", listener.local_addr().unwrap()), traffic.clone());
        std::thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let traffic = shared.clone();
                std::thread::spawn(move || relay(client, port, &traffic));
            }
        });
        Self { url, traffic }
    }

    pub fn traffic(&self) -> std::sync::MutexGuard<'_, Traffic> {
        self.traffic.lock().unwrap()
    }
}
