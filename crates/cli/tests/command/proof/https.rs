#![cfg(feature = "tls")]

use std::path::Path;
use std::process::Command;

use super::Program;
use crate::support::{Outcome, command};

/// Writes `NAME.pem` and `NAME.key`.
fn certify(folder: &Path, name: &str) {
    let arguments = format!(
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN={name} \
         -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE -keyout {name}.key -out {name}.pem"
    );
    let made =
        Command::new("openssl").args(arguments.split_whitespace()).current_dir(folder).output();
    assert!(made.unwrap().status.success());
}

#[test]
#[ignore = "needs openssl and python3"]
fn a_certificate_must_be_trusted() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name);
    certify(folder.path(), "own");
    certify(folder.path(), "other");
    let server = Program::script("python3", "over_tls.py", &[&file("own.pem"), &file("own.key")]);
    let origin = server.origin.replace("http:", "https:");
    let trusting =
        |roots| Outcome::of(command(&origin, "get ~").env("SSL_CERT_FILE", file(roots)), "");
    assert_eq!(trusting("own.pem").json()["id"], 1);
    trusting("other.pem").fails_with("invalid peer certificate");
}
