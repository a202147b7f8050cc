//! Our own tables, whose rows are resources.

use relmap_core::format::{Element, ReadContext};
use relmap_core::{Error, Link, Rel, Resource};

use super::links::{self, href_of, rel_of};
use super::value::Member;
use super::{classed, named, resource};

/// The rows of the tables directly in `parent`. `rel` is that of the link from each to its resource.
pub(super) fn read(
    parent: Element<'_>,
    rel: Option<&str>,
    context: &ReadContext<'_>,
) -> Result<Vec<Resource<'static>>, Error> {
    let mut members = Vec::new();
    for table in classed(parent, "table").flat_map(|frame| named(frame, "table")) {
        let rows = |group| named(table, group).flat_map(|group| named(group, "tr"));
        // Each row gets a copy of each.
        let short = |heading: Element<'_>| Some(heading.text()).filter(|label| label.len() <= 256);
        let labels: Vec<Option<String>> =
            rows("thead").flat_map(Element::children).map(short).collect();
        context.expect_resources(rows("tbody").count())?;
        for row in rows("tbody") {
            members.push(read_row(row, &labels, rel, context)?);
        }
    }
    Ok(members)
}

fn read_row(
    row: Element<'_>,
    labels: &[Option<String>],
    rel: Option<&str>,
    context: &ReadContext<'_>,
) -> Result<Resource<'static>, Error> {
    let mut draft = resource::identified(row, context)?;
    for (index, cell) in row.children().enumerate() {
        let is_own_link = |anchor: &Element<'_>| {
            draft.href().is_none() && rel.is_some() && rel_of(*anchor) == rel
        };
        let own_link = named(cell, "a").next().filter(is_own_link);
        if let Some(url) = own_link.and_then(href_of) {
            draft.link(Link::new(Rel::SELF, url));
        }
        let label = labels.get(index).cloned().flatten();
        match (
            cell.attribute("data-name").map(|name| Member { name, label, holder: cell }),
            own_link,
        ) {
            (Some(member), Some(_)) => {
                resource::add_attribute(&mut draft, member, cell.text().into())
            }
            (Some(member), None) => resource::add_member(&mut draft, member, context)?,
            (None, Some(_)) => draft.title = Some(cell.text()),
            (None, None) => draft.links.extend(links::read_all(cell)),
        }
    }
    draft.finish("items")
}
