//! Snapshots of an API's output.

use std::fmt::Write;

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
    match body
        .find("<main>")
        .zip(body.rfind("</main>"))
        .and_then(|(start, end)| body.get(start..end))
    {
        Some(main) => format!("{main}</main>"),
        None => body.replace("><resource", ">\n<resource"),
    }
}

/// Works on the text, so that order and numbers stay exactly as written. A short object or array
/// keeps to one line.
fn indent(json: &str) -> String {
    const SHORT: usize = 88;
    let mut text = String::new();
    let mut open: Vec<usize> = Vec::new();
    let (mut is_quoted, mut is_escaped) = (false, false);
    let line = |text: &mut String, depth: usize| {
        text.extend(std::iter::once("\n").chain(std::iter::repeat_n("  ", depth)))
    };
    for character in json.chars() {
        match character {
            _ if is_quoted => {
                is_quoted = is_escaped || character != '"';
                is_escaped = !is_escaped && character == '\\';
                text.push(character);
            }
            '{' | '[' => {
                text.push(character);
                open.push(text.len());
                line(&mut text, open.len());
            }
            '}' | ']' => {
                let start = open.pop().unwrap_or(text.len());
                let lines =
                    text[start..].lines().map(str::trim_start).filter(|line| !line.is_empty());
                // Whatever is short enough has only children that were joined already.
                if lines.clone().map(|line| line.len() + 1).sum::<usize>() <= SHORT {
                    let joined = lines.collect::<Vec<_>>().join(" ");
                    text.replace_range(start.., &joined);
                } else {
                    line(&mut text, open.len());
                }
                text.push(character);
            }
            ',' => {
                text.push(',');
                line(&mut text, open.len());
            }
            ':' => text.push_str(": "),
            _ => {
                is_quoted = character == '"';
                text.push(character);
            }
        }
    }
    text
}
