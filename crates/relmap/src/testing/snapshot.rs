//! An API's output as text to review.

use std::fmt::Write;
use std::str::Chars;

use relmap_core::{Request, ToDocument};

use crate::Runner;

/// `content` in every format of the runner, as one readable text for a snapshot.
///
/// ```
/// # use relmap::{Request, Runner, ToResource};
/// # #[derive(ToResource)] struct Album { id: u64 }
/// # let (runner, album) = (Runner::builder().build()?, Album { id: 1 });
/// let text = relmap::testing::snapshot(&runner, &album, &Request::new("/albums/1"));
/// // insta::assert_snapshot!(text);
/// assert!(text.starts_with("## hal: 200 application/hal+json"));
/// # Ok::<(), relmap::Error>(())
/// ```
///
/// JSON is indented, and HTML is cut to its `<main>`. A format that fails shows its error.
pub fn snapshot<T: ToDocument + ?Sized>(runner: &Runner, content: &T, request: &Request) -> String {
    let mut text = String::new();
    for (name, _) in &runner.0.negotiator.names {
        let _ = match runner.write(content, name, request) {
            Ok(response) => writeln!(
                text,
                "## {name}: {} {}\n{}\n",
                response.status(),
                response.content_type(),
                readable(&response.text())
            ),
            Err(error) => writeln!(text, "## {name}: failed\n{error}\n"),
        };
    }
    text
}

fn readable(body: &str) -> String {
    if body.starts_with('{') {
        return indent(body);
    }
    if let (Some(start), Some(end)) = (body.find("<main>"), body.rfind("</main>"))
        && let Some(main) = body.get(start..end)
    {
        return format!("{main}</main>");
    }
    body.replace("><resource", ">\n<resource")
}

/// Works on the text, so that order and numbers stay exactly as written.
fn indent(json: &str) -> String {
    let mut text = String::new();
    // Where the content of each open object or array starts.
    let mut open: Vec<usize> = Vec::new();
    let mut characters = json.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => copy_string(&mut characters, &mut text),
            '{' | '[' => {
                text.push(character);
                open.push(text.len());
                new_line(&mut text, open.len());
            }
            '}' | ']' => {
                let start = open.pop().unwrap_or(text.len());
                match on_one_line(&text[start..]) {
                    Some(line) => text.replace_range(start.., &line),
                    None => new_line(&mut text, open.len()),
                }
                text.push(character);
            }
            ',' => {
                text.push(',');
                new_line(&mut text, open.len());
            }
            ':' => text.push_str(": "),
            _ => text.push(character),
        }
    }
    text
}

/// Copies a string whose opening quote has been read.
fn copy_string(characters: &mut Chars<'_>, text: &mut String) {
    text.push('"');
    while let Some(character) = characters.next() {
        text.push(character);
        match character {
            '"' => return,
            '\\' => text.extend(characters.next()),
            _ => {}
        }
    }
}

fn new_line(text: &mut String, depth: usize) {
    text.push('\n');
    text.push_str(&"  ".repeat(depth));
}

/// The content of an object or array, if it is short.
fn on_one_line(content: &str) -> Option<String> {
    const SHORT: usize = 88;
    let lines = content.lines().map(str::trim_start).filter(|line| !line.is_empty());
    let length: usize = lines.clone().map(|line| line.len() + 1).sum();
    (length <= SHORT).then(|| lines.collect::<Vec<_>>().join(" "))
}
