//! The slow tests, which need what `.ci/client` installs.

mod examples;
mod https;
mod terminal;
mod third_party;

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use crate::support::{Outcome, run};

/// Another program, which serves on loopback until this is dropped.
struct Program {
    child: Child,
    origin: String,
}

impl Program {
    fn start(command: &mut Command) -> Self {
        let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut program = Self { child: spawned.unwrap(), origin: String::new() };
        let mut line = String::new();
        BufReader::new(program.child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let Some(origin) = line.trim().strip_prefix("Serving on ") else {
            panic!("{command:?} did not start: has `.ci/client` installed it?");
        };
        program.origin = origin.into();
        program
    }

    /// One of the applications in `tests/servers`.
    fn script(interpreter: &str, file: &str, arguments: &[&Path]) -> Self {
        let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/servers").join(file);
        let mut command = Command::new(interpreter);
        command
            .arg(script)
            .args(arguments)
            .env("PYTHONDONTWRITEBYTECODE", "1")
            .env("PYTHONWARNINGS", "ignore");
        command.env("PYTHONPATH", target().join("client/python"));
        Self::start(command.env("NODE_PATH", target().join("client/node/node_modules")))
    }

    fn run(&self, line: &str) -> Outcome {
        run(&self.origin, line)
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).unwrap();
    }
}

fn target() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target")
}
