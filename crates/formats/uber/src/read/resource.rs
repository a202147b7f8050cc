//! The elements of one `data` as a resource.

use relmap_core::format::plain::{self, Draft, apply};
use relmap_core::format::{Kept, ReadContext, for_each_group};
use relmap_core::{Attribute, Cardinality, Error, Link, Rel, Relation, Resource};

use super::element::{Element, Role};
use super::{control, value};
use crate::FAMILY;
use crate::vocabulary::{KEY, SHAPE};

/// A resource that is being read.
pub(super) struct Parts {
    pub(super) draft: Draft,
    /// Whether the writer would give back all of its elements. A kept spelling cannot address one
    /// item of an array, so otherwise the whole `data` must be kept.
    pub(super) is_written_so: bool,
}

impl Parts {
    pub(super) fn read(
        elements: &[Element<'_>],
        depth: usize,
        context: &ReadContext<'_>,
    ) -> Result<Self, Error> {
        context.admit_resource(depth)?;
        let mut parts = Self { draft: Draft::default(), is_written_so: true };
        let (mut attributes, mut nested) = (Vec::new(), Vec::new());
        for &element in elements {
            match element.role() {
                Role::Link => control::add_links(&mut parts.draft, element),
                Role::Form => control::add_form(&mut parts.draft, element),
                Role::Attribute => attributes.push(element),
                Role::Nested => nested.push(element),
            }
        }
        let name_or = |fallback: &'static str| {
            move |element: Element<'_>| element.any_name().unwrap_or_else(|| fallback.into())
        };
        for_each_group(attributes.into_iter(), name_or("value"), |name, group| {
            parts.attribute(name, group);
            Ok::<_, Error>(())
        })?;
        for_each_group(nested.into_iter(), name_or("item"), |name, group| {
            parts.relation(name, group, depth + 1, context)
        })?;
        Ok(parts)
    }

    /// Reads a collection's elements other than its members.
    pub(super) fn read_head(
        elements: &[Element<'_>],
        context: &ReadContext<'_>,
    ) -> Result<Self, Error> {
        let mut parts = Self::read(elements, 0, context)?;
        for nested in elements.iter().filter(|element| element.role() == Role::Nested) {
            nested.0.warn("read as a link at most, because a collection embeds only its members");
            parts.is_written_so = false;
        }
        Ok(parts)
    }

    /// Spring HATEOAS wraps all attributes in one element, which is named after their type.
    pub(super) fn read_unwrapped(
        elements: &[Element<'_>],
        depth: usize,
        context: &ReadContext<'_>,
    ) -> Result<Self, Error> {
        let mut attributes = elements.iter().filter(|element| element.role() == Role::Attribute);
        let is_wrapper = |lone: &&Element<'_>| {
            lone.has_data() && lone.shape().is_none() && value::is_object(**lone)
        };
        let (Some(wrapper), None) = (attributes.next().filter(is_wrapper), attributes.next())
        else {
            return Self::read(elements, depth, context);
        };
        let others = elements.iter().copied().filter(|element| element.role() != Role::Attribute);
        let mut parts =
            Self::read(&others.chain(wrapper.children()).collect::<Vec<_>>(), depth, context)?;
        parts.draft.type_name = wrapper.name().map(Into::into);
        parts.is_written_so = false;
        Ok(parts)
    }

    fn attribute(&mut self, name: &str, group: &[Element<'_>]) {
        let (first, content) = (group[0], value::of_group(group));
        self.is_written_so &= group.len() == 1
            && first.is_written_so(&["name", KEY, "label", "value", SHAPE, "data"])
            && value::is_written_so(first, &content);
        let attribute =
            apply(Attribute::new(name, content), first.0.text("label"), Attribute::with_label);
        self.draft.attribute(attribute, first.0);
    }

    fn relation(
        &mut self,
        name: &str,
        group: &[Element<'_>],
        depth: usize,
        context: &ReadContext<'_>,
    ) -> Result<(), Error> {
        let first = group[0];
        if !plain::is_short(name, first.0) {
            return Ok(());
        }
        let relation = match group {
            [list] if list.is_list() => {
                self.is_written_so &= list.is_written_so(&["name", KEY, "rel", SHAPE, "data"]);
                let targets = members(&list.children().collect::<Vec<_>>(), name, depth, context)?;
                apply(Relation::new(name, Cardinality::Many), list.url(), Relation::with_href)
                    .with_targets(targets)
            }
            [only] => {
                let target = nested(*only, name, Naming::Relation, depth, context)?;
                Relation::new(name, Cardinality::One).with_targets(vec![target])
            }
            several => {
                self.is_written_so = false;
                Relation::new(name, Cardinality::Many)
                    .with_targets(members(several, name, depth, context)?)
            }
        };
        // The specification's lists have these beside the rel that says what they are.
        let rel =
            first.rels().find(|rel| !["collection", "item"].contains(rel)).or(first.rels().next());
        self.draft.relation(apply(relation, rel, Relation::with_rel), first.0);
        Ok(())
    }
}

/// What a nested element's `name` is the name of.
#[derive(Clone, Copy, PartialEq)]
enum Naming {
    Type,
    Relation,
}

pub(super) fn members(
    elements: &[Element<'_>],
    fallback_type: &str,
    depth: usize,
    context: &ReadContext<'_>,
) -> Result<Vec<Resource<'static>>, Error> {
    context.expect_resources(elements.len())?;
    elements
        .iter()
        .map(|element| nested(*element, fallback_type, Naming::Type, depth, context))
        .collect()
}

fn nested(
    element: Element<'_>,
    fallback_type: &str,
    naming: Naming,
    depth: usize,
    context: &ReadContext<'_>,
) -> Result<Resource<'static>, Error> {
    const KEYS: [&str; 7] = ["name", KEY, "rel", "url", "label", SHAPE, "data"];
    let children: Vec<_> = element.children().collect();
    let Parts { mut draft, is_written_so } = Parts::read_unwrapped(&children, depth, context)?;
    let has_self_inside = children.iter().any(|child| child.rels().any(|rel| rel == "self"));
    if let Some(url) = element.url().filter(|url| draft.href() != Some(url)) {
        draft.link(Link::new(Rel::SELF, url));
    }
    draft.title = element.0.text("label").map(Into::into);
    if let Some(name) = element.name().filter(|_| naming == Naming::Type) {
        draft.type_name = Some(name.into());
    }
    if !is_written_so
        || has_self_inside
        || element.shape().is_some()
        || !element.is_written_so(&KEYS)
    {
        let mut kept = Kept::new(FAMILY);
        kept.unknown_except(&[], element.0, &KEYS);
        kept.spelled(&[], Some(element.0.to_value()));
        draft.keep(kept);
    }
    if element.has_data() {
        draft.finish(fallback_type)
    } else {
        draft.finish_reference(fallback_type)
    }
}
