use relmap_core::format::plain::{apply, read_problem_member};
use relmap_core::format::{Kept, Node, ReadContext, Reader};
use relmap_core::{Document, Error, Problem};

use crate::FAMILY;
use crate::members::UUID_PREFIX;

const STANDARD: [&str; 5] = ["type", "title", "status", "detail", "instance"];

pub(crate) struct JsonReader;

impl Reader for JsonReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            Ok(Document::Problem(read(root).with_kept(Kept::whole(FAMILY, root))))
        })
    }
}

/// Reads XML by way of the JSON that it stands for.
#[cfg(feature = "xml")]
pub(crate) struct XmlReader;

#[cfg(feature = "xml")]
impl Reader for XmlReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        let members = context.markup(text, relmap_core::format::Syntax::Xml, |root| {
            if root.local_name() != "problem" {
                return Err(root.error("expected the element `problem`"));
            }
            for (name, _) in root.attributes().filter(|(name, _)| !name.starts_with("xmlns")) {
                root.warn(format!("the attribute `{name}` is dropped"));
            }
            Ok(relmap_core::Value::from(root.to_members(|_| true)))
        })?;
        context.json(&members.to_text(), |root| {
            Ok(Document::Problem(read(root).with_kept(Kept::whole(crate::XML_FAMILY, root))))
        })
    }
}

/// A standard member of the wrong type is ignored, as the RFC asks.
fn read(root: Node<'_>) -> Problem {
    let extensions = root.members().filter(|(key, _)| !STANDARD.contains(key));
    let mut problem =
        extensions.fold(Problem::new(root.integer("status").unwrap_or(500)), read_problem_member);
    let type_uri =
        root.get("type").and_then(Node::as_href).filter(|uri| uri.as_str() != "about:blank");
    let id = root.text("instance").map(|uri| uri.strip_prefix(UUID_PREFIX).unwrap_or(uri));
    problem = apply(problem, type_uri, Problem::with_type_uri);
    problem = apply(problem, root.text("title"), Problem::with_title);
    problem = match root.get("detail") {
        // Some servers put their violations here.
        Some(list) if list.is_array() => read_problem_member(problem, ("errors", list)),
        _ => apply(problem, root.text("detail"), Problem::with_message),
    };
    apply(problem, id, Problem::with_id)
}
