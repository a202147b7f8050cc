//! Keeping what a document has beyond the model, and writing it back.

use crate::base::{Error, Limits};
use crate::model::{Href, Kept, Link, Problem, Rel, Resource};
use crate::read::Node;
use crate::value::parse_json;
use crate::write::{JsonWriter, WriteContext};

impl Kept {
    /// Keeps each member of the `object` at `path` that is not among the `known` ones.
    #[inline]
    pub fn unknown_except(&mut self, path: &[&str], object: Node<'_>, known: &[&str]) {
        for (key, member) in object.members() {
            if !known.contains(&key) {
                self.unknown(&[path, &[key]].concat(), member.to_value());
            }
        }
    }

    /// Keeps the spelling or the absence of each of these members of the `object` at `path`.
    pub fn as_in(&mut self, path: &[&str], object: Node<'_>, keys: &[&str]) {
        for key in keys {
            self.spelled(&[path, &[key]].concat(), object.member(key).map(Node::to_value));
        }
    }

    /// Keeps the spelling of the href at `path`, if reading it as `href` had to mend it.
    #[inline]
    pub fn href(&mut self, path: &[&str], node: Node<'_>, href: &Href) {
        if node.if_str() != Some(href.as_str()) {
            self.spelled(path, Some(node.to_value()));
        }
    }

    /// All of `node`, as it is spelled.
    pub fn whole(family: &'static str, node: Node<'_>) -> Self {
        let mut kept = Self::new(family);
        kept.spelled(&[], Some(node.to_value()));
        kept
    }

    /// Gives it to `link`, whose href is at `path`, unless it is empty.
    #[inline]
    pub fn onto_link(mut self, link: Link, path: &[&str], href: Node<'_>) -> Link {
        // A resource's own URL will lose its variables.
        if link.href().is_template() && *link.rel() == Rel::SELF {
            self.spelled(path, Some(href.to_value()));
        } else {
            self.href(path, href, link.href());
        }
        if self.is_empty() { link } else { link.with_kept(self) }
    }

    /// Puts it back into the document that `out` holds from `start` on.
    fn restore_document(&self, out: &mut Vec<u8>, start: usize) -> Result<(), Error> {
        let written = out.split_off(start.min(out.len()));
        self.restore_text(&written, out)
    }

    fn restore_text(&self, written: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        let text = str::from_utf8(written).map_err(Error::new)?;
        let mut value = parse_json(text, &Limits::new().with_nesting(usize::MAX), usize::MAX)?;
        self.restore(&mut value);
        value.append_json(out);
        Ok(())
    }
}

/// Writes one value with `write`, and puts back into it what `family` has `kept`.
///
/// # Errors
/// That of `write`.
#[inline(always)]
pub fn write_kept(
    json: &mut JsonWriter<'_>,
    kept: Option<&Kept>,
    family: &str,
    context: &WriteContext<'_>,
    write: impl FnOnce(&mut JsonWriter<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    match kept.and_then(|kept| kept.of(family)) {
        Some(kept) => write_restored(json, kept, context, Box::new(write)),
        None => write(json),
    }
}

type Write<'w> = Box<dyn FnOnce(&mut JsonWriter<'_>) -> Result<(), Error> + 'w>;

#[cold]
fn write_restored(
    json: &mut JsonWriter<'_>,
    kept: &Kept,
    context: &WriteContext<'_>,
    write: Write<'_>,
) -> Result<(), Error> {
    if kept.is_repeat() {
        return Ok(());
    }
    let mut written = Vec::new();
    let mut writer = JsonWriter::new(&mut written, context);
    write(&mut writer)?;
    writer.finish();
    if written.is_empty() {
        return Ok(());
    }
    let mut restored = Vec::new();
    kept.restore_text(&written, &mut restored)?;
    json.append(&restored);
    json.append(b",");
    Ok(())
}

/// Puts back what `family` has kept of the document about `subject`, which `out` holds from `start` on.
///
/// # Errors
/// When that is not JSON.
#[inline]
pub fn restore_envelope(
    subject: &Resource<'_>,
    family: &str,
    out: &mut Vec<u8>,
    start: usize,
) -> Result<(), Error> {
    match subject.envelope().and_then(|kept| kept.of(family)) {
        Some(kept) => kept.restore_document(out, start),
        None => Ok(()),
    }
}

/// Writes the document that `problem` was read from, and says whether `family` has kept one.
pub fn write_kept_problem(problem: &Problem, family: &str, out: &mut Vec<u8>) -> bool {
    let Some(kept) = problem.kept().and_then(|kept| kept.of(family)) else { return false };
    !kept.is_repeat() && kept.restore_text(b"null", out).is_ok()
}
