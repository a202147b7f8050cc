use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_billing");

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

/// The program on its own database, and its port.
fn serve() -> (Server, String) {
    let child = Command::new(PROGRAM).args(["--port", "0"]).stdout(Stdio::piped()).spawn();
    let mut server = Server(child.unwrap());
    let line = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (server, line.strip_prefix("Serving on http://127.0.0.1:").unwrap().to_owned())
}

#[test]
#[ignore = "needs the npm packages of tests/clients, and Chromium"]
fn orbit_and_a_browser_use_it() {
    for script in ["orbit_to_many.js", "browser_billing.js"] {
        let (_server, port) = serve();
        let output = Command::new("node")
            .arg(script)
            .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/clients"))
            .env("STORE_URL", format!("http://127.0.0.1:{port}"))
            .env("no_proxy", "127.0.0.1")
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat())
        );
    }
}

#[test]
fn it_serves_its_own_database_on_loopback() {
    let (_server, port) = serve();

    let mut stream = TcpStream::connect(format!("127.0.0.1:{port}")).unwrap();
    stream.write_all(b"GET /invoices/1 HTTP/1.0\r\n\r\n").unwrap();
    let mut reply = String::new();
    stream.read_to_string(&mut reply).unwrap();
    assert!(reply.contains(r#""total":"3.99""#), "{reply}");
}

#[test]
fn a_file_that_is_not_chinook_is_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in [("missing", None), ("empty", Some("")), ("text", Some("no database"))] {
        let path = folder.path().join(name);
        if let Some(content) = content {
            std::fs::write(&path, content).unwrap();
        }
        let output =
            Command::new(PROGRAM).args(["--port", "0", "--db"]).arg(&path).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{name}");
        assert!(output.stderr.starts_with(b"billing: cannot use"), "{name}");
        assert_eq!(std::fs::read_to_string(&path).ok().as_deref(), content);
    }
}
