//! A document that was read means what its own context says, so it is written as it came.

use relmap_core::format::{CollectionWriter, JsonWriter, Kept, WriteContext};
use relmap_core::{Error, Map, Resource, Value};

use super::with_context;
use crate::FAMILY;

/// `None` once the resource has another title, which the spelling would hide.
fn spelling<'r>(resource: &Resource<'_>, kept: Option<&'r Kept>) -> Option<&'r Value<'static>> {
    let node = kept?.of(FAMILY)?.member(&[])?;
    let has_text = |text: &str| match node {
        Value::Object(members) => members.iter().any(|(_, value)| value.as_str() == Some(text)),
        _ => false,
    };
    resource.title().is_none_or(has_text).then_some(node)
}

/// The top-level node that `subject` was read from.
pub(super) fn root<'r>(subject: &'r Resource<'_>) -> Option<&'r Map<'static>> {
    match spelling(subject, subject.envelope())? {
        Value::Object(root) => Some(root),
        _ => None,
    }
}

/// The reader has put the key of the members last in `root`.
pub(super) fn begin_collection(
    root: &Map<'_>,
    vocabulary: String,
    json: &mut JsonWriter<'_>,
) -> Box<dyn CollectionWriter> {
    json.begin_object();
    let mut members = root.iter().peekable();
    while let Some((key, value)) = members.next() {
        match members.peek() {
            Some(_) => json.key(key).value(value),
            None => json.key(key).begin_array(),
        }
    }
    Box::new(Members { vocabulary })
}

struct Members {
    vocabulary: String,
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let json = &mut JsonWriter::new(out, context);
        if let Some(node) = spelling(member, member.kept()) {
            json.value(node);
            return Ok(());
        }
        // One that the application has added brings a whole context.
        with_context(json, self.vocabulary.clone(), context, |writer, json| {
            writer.resource(json, member)
        })
    }

    fn end(
        self: Box<Self>,
        _: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        json.end_array();
        json.end_object();
        json.finish();
        Ok(())
    }
}
