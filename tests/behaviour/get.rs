//! `get`, against a server on loopback. No real treebank is at hand, so each download ends at the check of its blob id;
//! the library's own tests go on from there.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use crate::{Ran, Sandbox, finish};

const WRONG_FILE: &str = "HTTP/1.1 200 OK\r\nContent-Length: 6\r\n\r\nhello\n";
const CUT_FILE: &str = "HTTP/1.1 200 OK\r\nContent-Length: 600\r\n\r\nhel";
const BUSY: &str = "HTTP/1.1 503 Service Unavailable\r\nRetry-After: 0\r\nContent-Length: 0\r\n\r\n";
const TOO_MANY: &str = "HTTP/1.1 429 Too Many Requests\r\nRetry-After: 0\r\nContent-Length: 0\r\n\r\n";
const MISSING: &str = "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n";
/// Keeps the connection open and says nothing.
const SILENCE: &str = "";

struct Server {
    address: String,
    /// The first line of each.
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// It gives one answer to each connection, and then refuses.
    fn answering(answers: &[&'static str]) -> Server {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Server { address: format!("http://{}", listener.local_addr().unwrap()), requests: Arc::default() };
        let (answers, requests) = (answers.to_vec(), server.requests.clone());
        std::thread::spawn(move || {
            let mut silent = Vec::new();
            for answer in answers {
                let (mut stream, _) = listener.accept().unwrap();
                let lines = BufReader::new(&stream).lines().map(Result::unwrap);
                let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                requests.lock().unwrap().push(head[0].clone());
                stream.write_all(answer.as_bytes()).unwrap();
                silent.extend((answer == SILENCE).then_some(stream));
            }
        });
        server
    }

    fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

/// It must fail, and leave the model that was there.
#[track_caller]
fn get_fails(arguments: &str, source: &str, variables: &[(&str, &str)], message: &str) -> Ran {
    let sandbox = Sandbox::new().with("data/lemmaton/models/hu.lmt", "old").with("flat/hu_szeged-ud-train.conllu", "1");
    let mut command = sandbox.command(arguments);
    for name in ["http_proxy", "https_proxy", "all_proxy", "no_proxy"] {
        command.env_remove(name).env_remove(name.to_uppercase());
    }
    command
        .env("LEMMATON_TREEBANKS", source)
        .env("XDG_DATA_HOME", sandbox.path("data"))
        .envs(variables.iter().copied());
    let ran = finish(command, b"");
    assert!(ran.status == Some(1) && ran.err.contains(message), "{:?} {}", ran.status, ran.err);
    assert_eq!(sandbox.read("data/lemmaton/models/hu.lmt"), b"old");
    ran
}

#[test]
fn a_busy_server_is_asked_again_and_a_wrong_file_is_refused() {
    let server = Server::answering(&[BUSY, TOO_MANY, CUT_FILE, WRONG_FILE]);
    let ran = get_fails("get hu", &server.address, &[], "blob id is ce013625030ba8dba906f756967f9e9ca394464a and not");
    for said in ["CC BY-NC-SA 3.0, for non-commercial use", "503", "429", "cut before the end"] {
        assert!(ran.err.contains(said), "{}", ran.err);
    }
    let request = "GET /UniversalDependencies/UD_Hungarian-Szeged/r2.16/hu_szeged-ud-train.conllu HTTP/1.1";
    assert_eq!(server.requests(), [request; 4]);
}

#[test]
fn attempts_end() {
    get_fails("get hu", &Server::answering(&[BUSY; 5]).address, &[], "503 Service Unavailable, at the last of 4");
    let server = Server::answering(&[MISSING; 2]);
    get_fails("get hu", &server.address, &[], "hu_szeged-ud-train.conllu: the server answered 404");
    assert_eq!(server.requests().len(), 1);
}

#[test]
fn silence_times_out() {
    get_fails(
        "get hu --timeout 1",
        &Server::answering(&[SILENCE, MISSING]).address,
        &[],
        "silent for 1 s; trying again",
    );
}

#[test]
fn the_proxy_is_that_of_the_scheme() {
    let (server, proxy) = (Server::answering(&[MISSING; 2]), Server::answering(&[MISSING]));
    get_fails("get hu", &server.address, &[("HTTPS_PROXY", &proxy.address)], "answered 404");
    get_fails("get hu", &server.address, &[("http_proxy", &proxy.address), ("no_proxy", "127.0.0.1")], "answered 404");
    assert_eq!((server.requests().len(), proxy.requests().len()), (2, 0));
    get_fails("get hu", &server.address.replace("http:", "https:"), &[("HTTPS_PROXY", &proxy.address)], "proxy");
    assert_eq!(proxy.requests(), [format!("CONNECT {} HTTP/1.1", &server.address["http://".len()..])]);
}

#[test]
fn a_folder_is_checked_too() {
    get_fails("get hu", "flat", &[], "it has 1 bytes and not");
    get_fails("get hu", "data", &[], "UD_Hungarian-Szeged/hu_szeged-ud-train.conllu");
    get_fails("get hu", "nowhere", &[], "no such folder");
    get_fails("get Klingon", "flat", &[], "get --list");
    get_fails("get hu --name ../hu", "flat", &[], "cannot be a name");
}

#[test]
fn the_catalogue_is_listed() {
    let list = Sandbox::new().ok("get --list German", "");
    assert!(list.starts_with("de  * German-GSD") && list.contains("\nde    German-HDT") && !list.contains("Dutch"));
    assert!(Sandbox::new().ok("get --list --json", "").contains(r#""treebank":"Wolof-WTB""#));
}

#[cfg(target_os = "linux")]
#[test]
fn an_unknown_language_is_told_what_to_do() {
    let sandbox = Sandbox::new();
    let advice = |name: &str| {
        let mut command = sandbox.command(&format!("stem {name}"));
        command.env("XDG_DATA_HOME", sandbox.path("")).env("XDG_DATA_DIRS", sandbox.path("")).env("DICPATH", "");
        finish(command, b"").err
    };
    assert!(advice("wo").contains("`lemmaton get wo`") && !advice("dz").contains("lemmaton get"));
    assert!(advice("pt").contains("hunspell-pt-pt") && advice("de_AT").contains("hunspell-de-at"));
    assert!(advice("pt_BR").contains("hunspell-pt-br") && !advice("pt_BR").contains("apertium"));
    assert!(advice("es_MX").contains("hunspell-es`") && !advice("de_LU").contains("hunspell-de-de"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_in_another_spelling_replaces_the_model() {
    let sandbox = Sandbox::new().with("lemmaton/models/FR-toy.lmt", "old");
    for arguments in [&format!("train {}/tests/data/treebank --name fr_toy", crate::ROOT), "info FR-toy", "info fr_toy"]
    {
        let mut command = sandbox.command(arguments);
        command.env("XDG_DATA_HOME", sandbox.path(""));
        assert_eq!(finish(command, b"").status, Some(0), "{arguments}");
    }
    assert_eq!(crate::entries(sandbox.path("lemmaton/models")).len(), 1);
}
