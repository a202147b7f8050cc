//! Servers on loopback that stop when they are dropped, and a client for them.

use std::io::Read;
use std::net::TcpListener;
use std::sync::Barrier;

use serde_json::Value;

pub struct Server {
    pub url: String,
    stop: Option<Box<dyn FnOnce() + Send + Sync>>,
}

impl Server {
    pub fn new(url: String, stop: impl FnOnce() + Send + Sync + 'static) -> Self {
        Self { url, stop: Some(Box::new(stop)) }
    }

    pub fn listen() -> (TcpListener, String) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        (listener, url)
    }

    pub fn axum(app: impl FnOnce(&str) -> axum::Router) -> Self {
        let (listener, url) = Self::listen();
        listener.set_nonblocking(true).unwrap();
        let app = app(&url);
        let runtime = tokio::runtime::Builder::new_multi_thread()
            .worker_threads(1)
            .enable_all()
            .build()
            .unwrap();
        runtime.spawn(async {
            axum::serve(tokio::net::TcpListener::from_std(listener).unwrap(), app).await
        });
        Self::new(url, || runtime.shutdown_background())
    }

    pub fn store(store: music_store::Store) -> Self {
        Self::axum(|url| music_store::app(store, url).unwrap())
    }

    /// The music store on a copy of Chinook.
    pub fn chinook() -> (Self, tempfile::TempPath) {
        let copy = tempfile::NamedTempFile::new().unwrap().into_temp_path();
        std::fs::write(&copy, std::fs::read(super::shared("data/chinook.sqlite")).unwrap())
            .unwrap();
        (Self::store(music_store::Store::open(&copy).unwrap()), copy)
    }

    pub fn get(&self, target: &str, accept: &str) -> Answer {
        self.send("GET", target, &[("accept", accept)], b"")
    }

    /// `target` is a path, or a URL of this server.
    pub fn send(
        &self,
        method: &str,
        target: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Answer {
        let path = target.strip_prefix(&self.url).unwrap_or(target);
        assert!(path.starts_with('/'), "{target} is not on this server");
        let agent: ureq::Agent = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .proxy(None)
            .build()
            .into();
        let request =
            ureq::http::Request::builder().method(method).uri(format!("{}{path}", self.url));
        let request =
            headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
        let response = if matches!(method, "GET" | "HEAD" | "DELETE") {
            agent.run(request.body(()).unwrap())
        } else {
            agent.run(request.body(body).unwrap())
        };
        // A server may abort before it has sent the head.
        let Ok((head, content)) = response.map(ureq::http::Response::into_parts) else {
            return Answer {
                status: 0,
                headers: Default::default(),
                body: Vec::new(),
                is_whole: false,
            };
        };
        let mut body = Vec::new();
        let is_whole = content.into_reader().read_to_end(&mut body).is_ok();
        Answer { status: head.status.as_u16(), headers: head.headers, body, is_whole }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stop.take().into_iter().for_each(|stop| stop());
    }
}

#[derive(Debug)]
pub struct Answer {
    pub status: u16,
    headers: ureq::http::HeaderMap,
    pub body: Vec<u8>,
    pub is_whole: bool,
}

impl Answer {
    /// Its lines as one list, or nothing.
    pub fn header(&self, name: &str) -> String {
        self.headers
            .get_all(name)
            .iter()
            .map(|value| value.to_str().unwrap())
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.body).unwrap()
    }

    pub fn json(&self) -> Value {
        super::checks::strict_json(self.text()).unwrap()
    }
}

/// The results of `count` calls that start together, each on a thread of its own.
pub fn at_once<T: Send>(count: usize, call: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let start = Barrier::new(count);
    let run = |index| {
        start.wait();
        call(index)
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..count).map(|index| scope.spawn(move || run(index))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    })
}

/// The index of the one write that succeeded, while all others were stale.
pub fn only_winner(statuses: &[u16]) -> usize {
    let stale = statuses.iter().filter(|status| **status == 412).count();
    assert_eq!(stale, statuses.len() - 1, "{statuses:?}");
    statuses.iter().position(|status| *status == 200).unwrap()
}

/// A multipart body with the boundary `B`. Each part is the rest of its disposition, and its content.
pub fn multipart(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let part = |(disposition, content): &(&str, &[u8])| {
        [
            format!("--B\r\nContent-Disposition: form-data; {disposition}\r\n\r\n").as_bytes(),
            content,
            b"\r\n",
        ]
        .concat()
    };
    parts.iter().flat_map(part).chain(*b"--B--\r\n").collect()
}

pub const MULTIPART: &str = "multipart/form-data; boundary=B";
pub const URLENCODED: &str = "application/x-www-form-urlencoded";
