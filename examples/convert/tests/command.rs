//! The program as a user runs it.

#![allow(clippy::unwrap_used, reason = "helpers fail as tests do")]

use std::io::Write;
use std::process::{Command, Stdio};

const ALBUM: &str = r#"{"_links":{"self":{"href":"/albums/1"},"next":5},"id":1}"#;

/// Whether it succeeded, its output, and its messages.
fn convert(arguments: &[&str], input: &str) -> (bool, String, String) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_convert"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // It may have failed, and closed its input, already.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    (
        output.status.success(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn it_converts_standard_input_or_a_file_and_warns() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("\u{FEFF}{ALBUM}\r\n")).unwrap();
    let siren = r#"{"class":["albums"],"properties":{"id":1},"links":[{"rel":["self"],"href":"/albums/1"}]}"#;
    let expected =
        (true, format!("{siren}\n"), "convert: warning: /_links/next: expected a string\n".into());
    assert_eq!(convert(&["--from", "hal", "--to", "siren"], ALBUM), expected);
    assert_eq!(
        convert(&["--from", "hal", "--to", "siren", file.path().to_str().unwrap()], ""),
        expected
    );
}

#[test]
fn a_reserved_name_is_changed_with_a_warning() {
    let (succeeded, output, messages) =
        convert(&["--from", "hal", "--to", "json-api"], r#"{"id":1,"type":"a"}"#);
    assert!(
        succeeded && output.contains(r#""x_type":"a""#) && messages.contains("`type`"),
        "{output}{messages}"
    );
}

#[test]
fn errors_convert_too() {
    let (_, output, _) = convert(
        &["--from", "json-api", "--to", "problem"],
        r#"{"errors":[{"status":"404","detail":"Gone."}]}"#,
    );
    assert_eq!(output, "{\"title\":\"Not Found\",\"status\":404,\"detail\":\"Gone.\"}\n");
}

#[test]
fn a_failure_says_why_and_writes_nothing() {
    for (arguments, input, cause) in [
        ("--from hal --to siren", "{", "line 1 column 1"),
        ("--from hal --to siren no-such-file", "", "cannot read no-such-file"),
        ("--from html --to hal", "<p", "cannot read standard input as html"),
        ("--from hal --to problem", ALBUM, "only a problem"),
        ("--from hal --to yaml", ALBUM, "possible values"),
    ] {
        let (succeeded, output, messages) =
            convert(&arguments.split(' ').collect::<Vec<_>>(), input);
        assert!(!succeeded && output.is_empty() && messages.contains(cause), "{messages}");
    }
}
