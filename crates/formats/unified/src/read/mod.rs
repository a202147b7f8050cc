mod error;
mod form;
mod resource;

use relmap_core::format::plain::{Curies, apply};
use relmap_core::format::{Kept, Node, ReadContext, Reader};
use relmap_core::{Document, Error, Extent};

use self::resource::{Parts, Reading, SECTIONS, section};
use crate::FAMILY;

const FIGURES: [&str; 3] = ["dataCount", "dataLimit", "dataTotal"];

pub(crate) struct UnifiedReader;

impl Reader for UnifiedReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            if SECTIONS.iter().all(|key| root.member(key).is_none()) {
                return Err(root.error(
                    "a unified document has `_meta`, `_data`, `_links`, `_embedded` or `_forms`",
                ));
            }
            let mut parts = Parts::new(root);
            let table = parts.declare_curies(root);
            let reading = Reading { curies: Curies::new(&table), context };
            if error::is_failure(root) {
                let problem = error::read(root, &reading.finish(parts, root, "error", 0)?);
                return Ok(Document::Problem(problem.with_kept(Kept::whole(FAMILY, root))));
            }
            match members(root) {
                Some(members) => collection(parts, root, members, &reading),
                None => reading.finish(parts, root, "resource", 0).map(Document::Resource),
            }
        })
    }
}

/// Where a collection has its members.
#[derive(Clone, Copy)]
enum Members<'n> {
    Embedded {
        key: &'n str,
        list: Node<'n>,
    },
    /// As plain objects, in place of the attributes.
    Data(Node<'n>),
}

fn members(root: Node<'_>) -> Option<Members<'_>> {
    if let Some(list) = root.get("_data").filter(|data| data.is_array() && data.count() > 0) {
        return Some(Members::Data(list));
    }
    let meta = root.get("_meta")?;
    let mut embeds =
        section(root, "_embedded").filter(|(key, embed)| !error::is_riding(key, *embed));
    let (key, list) = embeds.next()?;
    let has_figures = FIGURES.iter().any(|figure| meta.get(figure).is_some());
    (has_figures && list.is_array() && embeds.next().is_none())
        .then_some(Members::Embedded { key, list })
}

fn collection(
    mut head: Parts,
    root: Node<'_>,
    members: Members<'_>,
    reading: &Reading<'_>,
) -> Result<Document<'static>, Error> {
    reading.own_members(&mut head, root, 0)?;
    for (_, embed) in
        section(root, "_embedded").filter(|(key, embed)| error::is_riding(key, *embed))
    {
        reading.riding_problem(&mut head, embed, 0)?;
    }
    let resources = match members {
        Members::Embedded { key, list } => {
            let rel = reading.curies.rel(key);
            let resources = reading.targets(&mut head.kept, (key, list), rel.local_name(), 0)?;
            head.draft.attributes(section(root, "_data"));
            head.draft.type_name = Some(rel.local_name().into());
            if rel.local_name() != key {
                head.draft.member_rel(rel);
            }
            resources
        }
        Members::Data(list) => {
            head.kept.as_in(&[], root, &["_data", "_embedded"]);
            if let Some(embedded) = root.get("_embedded") {
                embedded.warn("not read, because a collection embeds only its members");
            }
            reading.plain_objects(list)?
        }
    };
    if let Some(meta) = root.get("_meta") {
        let extent = Extent::new(None, meta.integer("dataTotal"));
        head.draft.extent = Some(apply(extent, meta.integer("dataLimit"), Extent::with_page_size));
    }
    head.draft.keep(head.kept);
    head.draft.finish_collection(resources, "items")
}
