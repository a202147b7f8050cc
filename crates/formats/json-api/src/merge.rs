//! Joining the `relationships` members that one resource was written with on different paths.

use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};
use relmap_core::format::ReadContext;
use relmap_core::{Error, Limits, Map, Value};

#[derive(Default)]
struct Relationship {
    links: Option<Value<'static>>,
    data: Option<Value<'static>>,
    identifiers: HashSet<String>,
}

impl Relationship {
    /// Lists are united, so that everything included on either path keeps its linkage.
    fn add(&mut self, data: Value<'static>) {
        let is_new =
            |identifier: &&Value<'_>| self.identifiers.insert(identifier.to_text().into_owned());
        let new: Vec<Value<'static>> = data.as_list().iter().filter(is_new).cloned().collect();
        match &mut self.data {
            Some(Value::Array(known)) => known.extend(new),
            None | Some(Value::Null) => self.data = Some(data),
            Some(_) => {}
        }
    }
}

/// Each input is `,"relationships":{...}` or empty, and so is the output.
pub(crate) fn write(
    own: &[u8],
    variants: &IndexSet<Vec<u8>>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut merged: IndexMap<String, Relationship> = IndexMap::new();
    for member in [own].into_iter().chain(variants.iter().map(Vec::as_slice)) {
        let object = format!("{{{}}}", String::from_utf8_lossy(member).trim_start_matches(','));
        ReadContext::new(&Limits::new()).json(&object, |root| {
            for (name, node) in root.members_of("relationships") {
                let relationship = merged.entry(name.to_owned()).or_default();
                relationship.links =
                    relationship.links.take().or_else(|| Some(node.get("links")?.to_value()));
                node.member("data").into_iter().for_each(|data| relationship.add(data.to_value()));
            }
            Ok(())
        })?;
    }
    let members = merged.into_iter().map(|(name, Relationship { links, data, .. })| {
        (
            name,
            [("links", links), ("data", data)]
                .into_iter()
                .filter_map(|(key, value)| Some((key, value?)))
                .collect::<Map<'_>>(),
        )
    });
    out.extend_from_slice(
        format!(",\"relationships\":{}", Value::Object(members.collect()).to_text()).as_bytes(),
    );
    Ok(())
}
