use std::io::Write;
use std::process::{Command, Stdio};

use axum::Router;
use music_store::Store;
use serde_json::Value;
use tokio::runtime::Runtime;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_relmap");

/// An application on loopback, which ends when this is dropped.
pub struct Server {
    pub origin: String,
    _runtime: Runtime,
}

impl Server {
    pub fn start(app: impl FnOnce(&str) -> Router) -> Self {
        let runtime = Runtime::new().unwrap();
        let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
        let origin = format!("http://{}", listener.local_addr().unwrap());
        let app = app(&origin);
        runtime.spawn(async { axum::serve(listener, app).await });
        Self { origin, _runtime: runtime }
    }

    pub fn of_store(store: Store) -> Self {
        Self::start(|origin| music_store::app(store, origin).unwrap())
    }

    pub fn sample_store() -> Self {
        Self::of_store(Store::sample().unwrap())
    }

    pub fn run(&self, line: &str) -> Outcome {
        run(&self.origin, line)
    }
}

/// In `line`, `~` stands for `origin`.
pub fn command(origin: &str, line: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args(shlex::split(&line.replace('~', origin)).unwrap());
    command.env_remove("RELMAP_TOKEN").env_remove("RELMAP_HEADERS");
    command
}

pub fn run(origin: &str, line: &str) -> Outcome {
    Outcome::of(&mut command(origin, line), "")
}

#[derive(Debug)]
pub struct Outcome {
    pub is_success: bool,
    pub output: String,
    pub messages: String,
}

impl Outcome {
    pub fn of(command: &mut Command, input: &str) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        // It may have failed, and closed its input, already.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let ended = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            is_success: ended.status.success(),
            output: text(ended.stdout),
            messages: text(ended.stderr),
        }
    }

    /// The lines of a success.
    #[track_caller]
    pub fn lines(&self) -> Vec<Value> {
        assert!(self.is_success, "{self:?}");
        self.output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        let [only] = self.lines().try_into().unwrap();
        only
    }

    #[track_caller]
    pub fn fails_with(&self, words: &str) -> &Self {
        assert!(!self.is_success && self.messages.contains(words), "{self:?}");
        self
    }
}

/// An application whose every path answers with `body`.
pub fn answering(media_type: &'static str, body: Value) -> Server {
    let answer = async move || ([("content-type", media_type)], body.to_string());
    Server::start(|_| Router::new().fallback(answer))
}
