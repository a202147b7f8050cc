//! Values, as lists and definition lists. A page has no types, so every scalar is a string.

use relmap_core::Value;
use relmap_core::format::Element;

use super::named;

/// The value that `holder` shows.
pub(super) fn read(holder: Element<'_>) -> Value<'static> {
    match holder.children().next() {
        Some(null) if null.has_class("null") => Value::Null,
        Some(list) if list.has_class("array") => {
            Value::Array(named(list, "li").map(read).collect())
        }
        Some(object) if object.has_class("object") => {
            let members = definitions(object).map(|each| (each.name.to_owned(), read(each.holder)));
            Value::Object(members.collect())
        }
        _ => holder.text().into(),
    }
}

/// An attribute or relation, in a definition list or a table's row.
pub(super) struct Member<'e> {
    pub(super) name: &'e str,
    pub(super) label: Option<String>,
    pub(super) holder: Element<'e>,
}

pub(super) fn definitions(list: Element<'_>) -> impl Iterator<Item = Member<'_>> {
    let pairs = named(list, "dt").zip(named(list, "dd"));
    pairs.filter_map(|(term, holder)| {
        Some(Member { name: holder.attribute("data-name")?, label: Some(term.text()), holder })
    })
}
