//! The preview's HTTP server, which only this machine can reach.

use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use castex_core::{Diagnostic, files, html, pattern};
use percent_encoding::percent_decode_str;
use tiny_http::{Header, Method, Request, Response, ResponseBox, Server};

use super::site::Site;

const USUAL_PORTS: std::ops::Range<u16> = 8000..8100;

/// Answers on other threads from now on.
pub fn start(port: Option<u16>, site: Arc<Mutex<Site>>) -> anyhow::Result<SocketAddr> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = match port {
        Some(port) => bind(port).map_err(|error| {
            Diagnostic::error(format!("cannot use port {port}: {error}"))
                .help("leave out `--port`, and castex finds a free one")
        })?,
        None => {
            USUAL_PORTS.into_iter().find_map(|port| bind(port).ok()).map_or_else(|| bind(0), Ok)?
        }
    };
    let address = listener.local_addr()?;
    let server = Server::from_listener(listener, None).map_err(anyhow::Error::from_boxed)?;
    std::thread::spawn(move || {
        for request in server.incoming_requests() {
            let response = answer(&request, &site.lock().unwrap_or_else(PoisonError::into_inner));
            // A tab that stops reading must not hold up the others.
            _ = std::thread::Builder::new().spawn(move || request.respond(response));
        }
    });
    Ok(address)
}

fn answer(request: &Request, site: &Site) -> ResponseBox {
    // Another site can point its own name at this address, and would then be allowed to read.
    let host = request.headers().iter().find(|header| header.field.equiv("Host"));
    let is_local = pattern!(r"(?i)^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$");
    if host.is_some_and(|host| !is_local.is_match(host.value.as_str())) {
        return refusal(403, "The preview answers only to localhost and 127.0.0.1.");
    }
    if !matches!(request.method(), Method::Get | Method::Head) {
        return refusal(405, "The preview can only be read.");
    }
    let url = request.url().split('?').next().unwrap_or_default();
    let path = percent_decode_str(url.trim_start_matches('/')).decode_utf8_lossy();
    if path.is_empty() {
        let location = Header::from_bytes("Location", format!("/{}", html::path_url(&site.page)));
        let headers = location.into_iter().collect();
        return Response::new(302.into(), headers, std::io::empty(), Some(0), None).boxed();
    }
    let path = Path::new(path.as_ref());
    let Some(content) = site.get(path) else {
        return refusal(404, "This is not part of the page that castex has built.");
    };
    let headers = [
        ("Content-Type", media_type(path)),
        ("Cache-Control", "no-store"),
        ("X-Content-Type-Options", "nosniff"),
        ("Cross-Origin-Resource-Policy", "same-origin"),
    ];
    let headers = headers.into_iter().flat_map(|(name, value)| Header::from_bytes(name, value));
    let length = Some(content.len());
    Response::new(200.into(), headers.collect(), std::io::Cursor::new(content), length, None)
        .with_chunked_threshold(usize::MAX)
        .boxed()
}

fn refusal(status: u16, reason: &str) -> ResponseBox {
    Response::from_string(reason).with_status_code(status).boxed()
}

/// Browsers tell the other formats of pictures and sound by their content.
fn media_type(path: &Path) -> &'static str {
    match files::extension(path).as_str() {
        "html" => "text/html; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "txt" => "text/plain; charset=utf-8",
        "json" => "application/json",
        "wasm" => "application/wasm",
        "pdf" => "application/pdf",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        _ => "application/octet-stream",
    }
}
