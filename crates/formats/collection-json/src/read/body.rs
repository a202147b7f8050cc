//! A filled template, as a request body.

use relmap_core::Error;
use relmap_core::format::{Body, Entry, Node};

use super::data;

pub(super) fn read(root: Node<'_>) -> Result<Body, Error> {
    let template = root.get("template").ok_or_else(|| root.error("expected a `template`"))?;
    let list = template
        .get("data")
        .filter(|list| list.is_array())
        .ok_or_else(|| template.error("expected an array `data`"))?;
    let mut entries = Vec::new();
    for (index, item) in list.indexed_items() {
        let name = item.text("name").ok_or_else(|| item.error("expected a string `name`"))?;
        let key = ["array", "object", "value"].into_iter().find(|key| item.member(key).is_some());
        if let Some((key, value)) = key.zip(data::value_of(item)) {
            entries.push(Entry::new(
                name,
                value.to_value(),
                format!("/template/data/{index}/{key}"),
            ));
        }
    }
    let mut body = Body::new(entries);
    // A template's empty fields are published as empty strings.
    body.is_form = true;
    body.absent_field = |_| "/template/data".into();
    body.absent_relation = body.absent_field;
    Ok(body)
}
