//! The command on a terminal, which tmux provides.

use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::json;
use tempfile::TempDir;

use crate::safety::HARMFUL;
use crate::support::{PROGRAM, Server, answering};

/// A tmux server of its own, with its socket and the shell's history in a new folder.
struct Terminal(TempDir);

impl Terminal {
    fn shell(origin: &str) -> Self {
        let terminal = Self(tempfile::tempdir().unwrap());
        let state = format!("XDG_STATE_HOME={}", terminal.0.path().display());
        terminal.tmux(&[
            "new-session",
            "-d",
            "-x",
            "100",
            "-y",
            "200",
            "env",
            &state,
            PROGRAM,
            "shell",
            origin,
        ]);
        terminal.wait_for_line("/>");
        terminal
    }

    fn tmux(&self, arguments: &[&str]) -> String {
        let mut tmux = Command::new("tmux");
        tmux.args(["-u", "-f", "/dev/null", "-S"])
            .arg(self.0.path().join("socket"))
            .args(arguments);
        String::from_utf8(tmux.output().unwrap().stdout).unwrap()
    }

    fn screen(&self) -> String {
        self.tmux(&["capture-pane", "-p"]).trim_end().into()
    }

    /// Until `text` is the last line.
    #[track_caller]
    fn wait_for_line(&self, text: &str) -> String {
        let start = Instant::now();
        loop {
            let screen = self.screen();
            if screen.lines().next_back() == Some(text) {
                return screen;
            }
            assert!(
                start.elapsed() < Duration::from_secs(30),
                "no {text:?} at the end of:\n{screen}"
            );
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    #[track_caller]
    fn press(&self, keys: &[&str], last_line: &str) -> String {
        self.tmux(&[&["send-keys"], keys].concat());
        self.wait_for_line(last_line)
    }

    fn history(&self) -> String {
        std::fs::read_to_string(self.0.path().join("relmap/history")).unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.tmux(&["kill-server"]);
    }
}

#[test]
#[ignore = "needs tmux"]
fn the_shell_completes_prompts_goes_back_and_remembers() {
    let store = Server::sample_store();
    let terminal = Terminal::shell(&store.origin);
    terminal.press(&["g", "Tab", "alb", "Tab"], "/> get albums");
    let list = terminal.press(&["Enter"], "/albums>");
    assert!(list.contains("  #  id  title\n  0  1   Harbour Lights\n"), "{list}");

    terminal.press(&["submit cr", "Tab", "ti", "Tab"], "/albums> submit create title=");
    terminal.press(&["C-w", "Enter"], "title (text, required):");
    terminal.press(&["Enter"], "artist (number, required):");
    let refused = terminal.press(&["2", "Enter"], "title (text, required):");
    assert!(refused.contains("title: This field is required."), "{refused}");
    terminal.press(&["Typed", "Enter"], "/albums/6>");

    terminal.press(&["submit edit", "Enter"], "title (text, required): Typed");
    terminal.press(&[" twice", "Enter"], "artist (number, required): 2");
    terminal.press(&["Enter"], "/albums/6>");
    terminal.press(&["submit edit", "Enter"], "title (text, required): Typed twice");
    terminal.press(&["!", "C-c"], "/albums/6>");
    assert_eq!(store.run("get ~/albums/6").json()["attributes"]["title"], "Typed twice");

    terminal.press(&["get artist", "Enter"], "/artists/2>");
    terminal.press(&["back", "Enter"], "/albums/6>");
    terminal.press(&["Up", "Up"], "/albums/6> get artist");
    assert!(terminal.history().contains("get albums"));
}

#[test]
#[ignore = "needs tmux"]
fn a_server_cannot_command_the_terminal_and_a_password_leaves_no_trace() {
    let fields = json!([{"name": "pin", "type": "password"}, {"name": HARMFUL, "value": HARMFUL}]);
    let server = answering(
        "application/vnd.siren+json",
        json!({
            "class": ["collection"], "title": HARMFUL, "properties": {HARMFUL: HARMFUL},
            "entities": [{"rel": ["item"], "properties": {HARMFUL: HARMFUL}}],
            "links": [{"rel": [HARMFUL], "href": "/a", "title": HARMFUL}],
            "actions": [{"name": "login", "title": HARMFUL, "method": "POST", "href": "/in", "fields": fields}],
        }),
    );
    let terminal = Terminal::shell(&server.origin);
    let spelled = r"a\u001b[31m\u001b]0;x\u0007\u009b2J\u007f\u000d\u202ez";
    let screen = terminal.tmux(&["capture-pane", "-p", "-J"]);
    assert_eq!(screen.matches(r"a\u001b[31m").count(), 10, "{screen}");
    assert!(screen.contains(spelled) && terminal.tmux(&["display", "-p", "#T"]).trim() != "x");

    terminal.press(&["submit login", "Enter"], "pin (password):");
    // The prompt is printed just before the terminal stops echoing.
    std::thread::sleep(Duration::from_millis(500));
    terminal.tmux(&["send-keys", "sesame", "Enter"]);
    std::thread::sleep(Duration::from_millis(500));
    assert!(!terminal.press(&["Enter"], "/in>").contains("sesame"));
    terminal.press(&["submit login pin=sesame", "Enter", "get /b", "Enter"], "/b>");
    assert!(terminal.history().contains("get /b") && !terminal.history().contains("sesame"));
}
