//! Two music stores behind nginx, which caches and serves them under a path prefix.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

use super::cases::{BROWSER, FORM, JSON};
use crate::store::MEDIA_TYPES;
use crate::support::http::Server;
use crate::support::{JSON_API, checks, shared};

/// The stores take turns. `/shop` keeps what it has for the whole test, and `/shop/albums/2` for a
/// second, after which nginx asks with `If-None-Match`.
const CONFIGURATION: &str = r#"
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log off;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    scgi_temp_path scgi;
    uwsgi_temp_path uwsgi;
    proxy_cache_path cache keys_zone=shop:1m;
    upstream stores {
        server FIRST;
        server SECOND;
    }
    server {
        listen PROXY;
        proxy_cache shop;
        proxy_cache_revalidate on;
        add_header X-Cache $upstream_cache_status always;
        add_header X-Store $upstream_addr always;
        location = /ready {
            return 204;
        }
        location /shop/ {
            proxy_pass http://stores/;
            proxy_cache_valid 200 1h;
        }
        location = /shop/albums/2 {
            proxy_pass http://stores/albums/2;
            proxy_cache_valid 200 1s;
        }
    }
}
"#;

const PATIENCE: usize = 300;
const PAUSE: Duration = Duration::from_millis(100);

struct Shop {
    proxy: Server,
    stores: [Server; 2],
    /// What every link starts with.
    base: String,
    _folder: TempDir,
}

fn address(url: &str) -> &str {
    url.trim_start_matches("http://")
}

impl Shop {
    fn open() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let (reservation, url) = Server::listen();
        let base = format!("{url}/shop");
        let stores = ["first", "second"].map(|name| {
            let copy = folder.path().join(name);
            std::fs::write(&copy, std::fs::read(shared("data/chinook.sqlite")).unwrap()).unwrap();
            Server::axum(|_| {
                music_store::app(music_store::Store::open(&copy).unwrap(), &base).unwrap()
            })
        });
        let configuration = CONFIGURATION
            .replace("FIRST", address(&stores[0].url))
            .replace("SECOND", address(&stores[1].url))
            .replace("PROXY", address(&url));
        std::fs::write(folder.path().join("nginx.conf"), configuration).unwrap();
        drop(reservation);
        Self { proxy: start_nginx(folder.path(), url), stores, base, _folder: folder }
    }
}

fn start_nginx(folder: &Path, url: String) -> Server {
    // Debian keeps it outside an ordinary user's PATH.
    let program = if Path::new("/usr/sbin/nginx").exists() { "/usr/sbin/nginx" } else { "nginx" };
    let mut nginx = Command::new(program)
        .args(["-e", "stderr", "-c", "nginx.conf", "-p"])
        .arg(folder)
        .stdin(Stdio::null())
        .spawn()
        .expect("install nginx: see docs/testing.md");
    let server = Server::new(url, move || {
        nginx.kill().unwrap();
        nginx.wait().unwrap();
    });
    for _ in 0..PATIENCE {
        // Connecting is no proof: another test's child may hold the reserved socket for a moment.
        if server.get("/ready", "*/*").status == 204 {
            return server;
        }
        std::thread::sleep(PAUSE);
    }
    panic!("nginx did not start");
}

fn hrefs(hal: &Value) -> Vec<&str> {
    let links = hal["_links"].as_object().unwrap().values();
    links.filter_map(|link| link["href"].as_str()).collect()
}

#[test]
#[ignore = "needs RELMAP_FIXTURES and nginx"]
fn links_lead_through_the_proxy() {
    let Shop { proxy, base, .. } = &Shop::open();
    let mut waiting = vec![format!("{base}/"), format!("{base}/albums/1")];
    let mut seen = BTreeSet::new();
    while seen.len() < 60
        && let Some(url) = waiting.pop()
    {
        assert!(url.starts_with(&format!("{base}/")), "{url}");
        if seen.insert(url.clone()) {
            let answer = proxy.get(&url, "*/*");
            assert_eq!(answer.status, 200, "{url}");
            waiting.extend(hrefs(&answer.json()).into_iter().map(str::to_owned));
        }
    }
    assert_eq!(seen.len(), 60);

    let page = proxy.get("/shop/artists/1", "text/html");
    let page = checks::xml(page.text()).unwrap();
    let mut actions = page.descendants().filter_map(|node| node.attribute("action"));
    let edit = actions.find(|action| action.contains("_method=PUT")).unwrap();
    let edited = proxy.send("POST", edit, &[BROWSER, FORM], b"name=New");
    assert_eq!((edited.status, edited.header("location")), (303, format!("{base}/artists/1")));
}

#[test]
#[ignore = "needs RELMAP_FIXTURES and nginx"]
fn no_format_is_served_for_another() {
    let Shop { proxy, stores, .. } = &Shop::open();
    for source in ["MISS", "HIT"] {
        for media_type in MEDIA_TYPES {
            let answer = proxy.get("/shop/albums/1", media_type);
            assert_eq!(answer.header("x-cache"), source, "{media_type}");
            assert!(answer.header("content-type").starts_with(media_type));
            assert!(answer.body == stores[0].get("/albums/1", media_type).body, "{media_type}");
        }
    }
    let of_hal = proxy.get("/shop/albums/1", MEDIA_TYPES[0]).header("etag");
    let ask = |accept| {
        proxy.send("GET", "/shop/albums/1", &[("accept", accept), ("if-none-match", &of_hal)], b"")
    };
    assert_eq!([ask(MEDIA_TYPES[0]).status, ask(JSON_API).status], [304, 200]);
}

#[test]
#[ignore = "needs RELMAP_FIXTURES and nginx"]
fn either_store_honours_the_others_tags() {
    let Shop { proxy, .. } = &Shop::open();
    let first = proxy.get("/shop/albums/2", JSON_API);
    assert_eq!((first.status, &*first.header("x-cache")), (200, "MISS"));
    let mut later = (0..PATIENCE).map(|_| {
        std::thread::sleep(PAUSE);
        proxy.get("/shop/albums/2", JSON_API)
    });
    let expired = later.find(|answer| answer.header("x-cache") != "HIT").unwrap();
    assert_eq!(expired.header("x-cache"), "REVALIDATED");
    assert_ne!(expired.header("x-store"), first.header("x-store"));

    // Each store has its own copy of the album, so the tag is good once with each.
    let tag = first.header("etag");
    let writes = [(); 4].map(|()| {
        proxy.send("PATCH", "/shop/albums/2", &[JSON, ("if-match", &tag)], br#"{"title":"New"}"#)
    });
    assert_eq!(writes.each_ref().map(|answer| answer.status), [200, 200, 412, 412]);
    assert_ne!(writes[0].header("x-store"), writes[1].header("x-store"));
}
