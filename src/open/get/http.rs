//! One attempt to download a file, and whether another may do better.

use std::env;
use std::io::{self, ErrorKind, Read};
use std::time::Duration;

use ureq::http::{Response, StatusCode, Uri};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body, Proxy};

/// GitHub holds no larger file.
const MOST_BYTES: u64 = 100 << 20;
const CHUNK_BYTES: usize = 64 << 10;

pub struct Setback {
    pub cause: io::Error,
    /// Whether the same request may succeed later.
    pub may_pass: bool,
    /// How long the server asks to be left alone.
    pub retry_after: Option<Duration>,
}

impl Setback {
    fn lasting(cause: io::Error) -> Setback {
        Setback { cause, may_pass: false, retry_after: None }
    }

    fn passing(kind: ErrorKind, cause: impl Into<String>) -> Setback {
        Setback { cause: io::Error::new(kind, cause.into()), may_pass: true, retry_after: None }
    }
}

/// `advance` hears the bytes so far and those announced, and ends the download by an error. `timeout` is the longest silence.
pub fn download(
    address: &str,
    timeout: Duration,
    advance: &dyn Fn(u64, Option<u64>) -> io::Result<()>,
) -> Result<Vec<u8>, Setback> {
    let uri: Uri = address.parse().map_err(|cause| Setback::lasting(io::Error::new(ErrorKind::InvalidInput, cause)))?;
    let agent = agent(proxy_for(&uri).map_err(Setback::lasting)?, timeout);
    let response = agent.get(uri).call().map_err(|error| setback_of(error, timeout))?;
    if response.status() != StatusCode::OK {
        return Err(refusal(&response));
    }
    let announced = response.body().content_length();
    let mut reader = response.into_body().into_with_config().limit(MOST_BYTES).reader();
    let (mut bytes, mut chunk) = (Vec::new(), vec![0; CHUNK_BYTES]);
    loop {
        advance(bytes.len() as u64, announced).map_err(Setback::lasting)?;
        match reader.read(&mut chunk).map_err(|cause| setback_of(cause.into(), timeout))? {
            0 => return Ok(bytes),
            count => bytes.extend_from_slice(&chunk[..count]),
        }
    }
}

fn agent(proxy: Option<Proxy>, timeout: Duration) -> Agent {
    // The system's certificates, since a company's proxy brings its own.
    let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier);
    #[cfg(windows)]
    let tls = tls.provider(ureq::tls::TlsProvider::NativeTls);
    #[cfg(not(windows))]
    #[allow(
        deprecated,
        reason = "ring lacks post-quantum secrecy, which public files do not need, and builds far faster"
    )]
    let tls = tls.unversioned_rustls_crypto_provider(rustls::crypto::ring::default_provider().into());
    Agent::config_builder()
        .tls_config(tls.build())
        .proxy(proxy)
        .user_agent(concat!("lemmaton/", env!("CARGO_PKG_VERSION")))
        .http_status_as_error(false)
        .timeout_resolve(Some(timeout))
        .timeout_connect(Some(timeout))
        .timeout_per_read(Some(timeout))
        .timeout_per_write(Some(timeout))
        .build()
        .new_agent()
}

/// As curl chooses it: the variable of the address's scheme, or else `ALL_PROXY`, unless `NO_PROXY` names the host.
fn proxy_for(uri: &Uri) -> io::Result<Option<Proxy>> {
    if Proxy::try_from_env().is_some_and(|any| any.is_no_proxy(uri)) {
        return Ok(None);
    }
    let own = format!("{}_proxy", uri.scheme_str().unwrap_or("https"));
    for name in [own.clone(), own.to_uppercase(), "all_proxy".to_owned(), "ALL_PROXY".to_owned()] {
        if let Some(value) = env::var(&name).ok().filter(|value| !value.is_empty()) {
            // The value may hold a password, so the message leaves it out.
            let invalid = |_| io::Error::new(ErrorKind::InvalidInput, format!("{name} is not the address of a proxy"));
            return Proxy::new(&value).map(Some).map_err(invalid);
        }
    }
    Ok(None)
}

fn refusal(response: &Response<Body>) -> Setback {
    let status = response.status();
    let kind = if status == StatusCode::NOT_FOUND { ErrorKind::NotFound } else { ErrorKind::Other };
    let seconds = response.headers().get("retry-after").and_then(|value| value.to_str().ok()?.trim().parse().ok());
    Setback {
        cause: io::Error::new(kind, format!("the server answered {status}")),
        may_pass: status.is_server_error()
            || [StatusCode::TOO_MANY_REQUESTS, StatusCode::REQUEST_TIMEOUT].contains(&status),
        retry_after: seconds.map(Duration::from_secs),
    }
}

fn setback_of(error: ureq::Error, timeout: Duration) -> Setback {
    use ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, TimedOut, UnexpectedEof};
    match error {
        ureq::Error::Timeout(_) => {
            Setback::passing(TimedOut, format!("the server was silent for {} s", timeout.as_secs_f32()))
        }
        ureq::Error::Io(cause)
            if matches!(cause.kind(), UnexpectedEof | ConnectionReset | ConnectionAborted | BrokenPipe) =>
        {
            Setback::passing(cause.kind(), "the connection was cut before the end of the file")
        }
        ureq::Error::Io(cause) => Setback::lasting(cause),
        other => Setback::lasting(io::Error::other(other)),
    }
}
