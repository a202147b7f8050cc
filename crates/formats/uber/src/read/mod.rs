mod control;
mod element;
mod error;
mod model;
mod resource;
mod value;

use relmap_core::format::{Kept, ReadContext, Reader};
use relmap_core::{Document, Error};

use self::element::Element;
use self::resource::Parts;
use crate::FAMILY;
use crate::vocabulary::{ARRAY, SHAPE};

pub(crate) struct UberReader;

impl Reader for UberReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            let uber = root.get("uber").filter(|uber| uber.is_object());
            let uber =
                Element(uber.ok_or_else(|| root.error("an UBER document has the object `uber`"))?);
            let error = uber.0.get("error").map(|node| error::read(node, context)).transpose()?;
            if !uber.has_data()
                && let Some(problem) = error
            {
                return Ok(Document::Problem(problem.with_kept(Kept::whole(FAMILY, root))));
            }

            let is_list = uber
                .shape()
                .map_or_else(|| uber.children().any(Element::is_member), |shape| shape == ARRAY);
            let (members, own): (Vec<_>, Vec<_>) =
                uber.children().partition(|child| is_list && child.is_member());
            let Parts { mut draft, is_written_so } = if is_list {
                Parts::read_head(&own, context)?
            } else {
                Parts::read_unwrapped(&own, 0, context)?
            };
            draft.problem = error;

            let mut kept = Kept::new(FAMILY);
            kept.unknown_except(&[], root, &["uber"]);
            kept.unknown_except(&["uber"], uber.0, &["version", "error", SHAPE, "data"]);
            kept.as_in(&["uber"], uber.0, &["version", "error", SHAPE]);
            if !is_written_so || !uber.has_only_elements() {
                kept.as_in(&["uber"], uber.0, &["data"]);
            }
            draft.keep_envelope(kept);
            if is_list {
                draft.finish_collection(resource::members(&members, "items", 0, context)?, "items")
            } else {
                draft.finish("resource").map(Document::Resource)
            }
        })
    }
}
