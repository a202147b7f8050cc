//! Links and forms as `@controls`.

use relmap_core::format::{JsonWriter, Kept, RelText, for_each_group, plain};
use relmap_core::{Cardinality, Error, Form, Href, Link, Method, Rel, Relation, Resource};

use crate::write::Writer;
use crate::{FAMILY, forms};

/// Whether its targets are written as a member. A relation that is neither nested nor empty is a
/// control.
#[inline]
pub(crate) fn is_nested(relation: &Relation<'_>) -> bool {
    match relation.cardinality() {
        Cardinality::One => relation.is_embedded() && relation.targets().len() > 0,
        Cardinality::Many => {
            relation.is_embedded() || (relation.is_loaded() && relation.href().is_none())
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Control<'r> {
    Link(&'r Link),
    Relation(&'r Relation<'r>, &'r Href),
    Form(&'r Rel, &'r Form),
}

impl<'r> Control<'r> {
    #[inline(always)]
    fn of_relation(relation: &'r Relation<'r>) -> Option<Self> {
        let href = if is_nested(relation) { relation.href() } else { relation.hrefs().next() };
        Some(Self::Relation(relation, href?))
    }

    #[inline(always)]
    fn rel(self) -> &'r Rel {
        match self {
            Self::Link(link) => link.rel(),
            Self::Relation(relation, _) => relation.rel(),
            Self::Form(rel, _) => rel,
        }
    }

    #[inline(always)]
    fn kept(self) -> Option<&'r Kept> {
        match self {
            Self::Link(link) => link.kept()?.of(FAMILY),
            Self::Relation(..) => None,
            Self::Form(_, form) => form.kept()?.of(FAMILY),
        }
    }
}

impl Writer<'_> {
    #[inline(always)]
    pub(crate) fn controls(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
    ) -> Result<(), Error> {
        let Some(href) = only_href(resource) else { return self.any_controls(json, resource) };
        json.append(br#""@controls":{"self":"#);
        json.href_object(href);
        json.end_object();
        Ok(())
    }

    fn any_controls(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
    ) -> Result<(), Error> {
        if resource.forms().len() > 0
            || resource.is_foreign()
            || !self.context.has_distinct_rels(resource)
        {
            return self.grouped_controls(json, resource);
        }
        json.optional_object("@controls", |json| {
            if let Some(link) = resource.self_link() {
                self.lone_link(json.key("self"), link)?;
            }
            for link in resource.other_links() {
                self.lone_link(self.key(json, link.rel()), link)?;
            }
            for relation in resource.relations() {
                if let Some(control) = Control::of_relation(relation) {
                    self.control(self.key(json, control.rel()), control, &[])?;
                }
            }
            Ok(())
        })
    }

    fn grouped_controls(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
    ) -> Result<(), Error> {
        let rel_of = |form: &Form| form.rel().cloned().unwrap_or_else(|| form.name().into());
        let rels: Vec<Rel> = resource.forms().map(rel_of).collect();
        let links = resource.links().map(Control::Link);
        let relations = resource.relations().filter_map(Control::of_relation);
        let forms = rels.iter().zip(resource.forms()).map(|(rel, form)| Control::Form(rel, form));
        let all = links.chain(relations).chain(forms);
        self.all_controls(json, all.filter(|control| !control.kept().is_some_and(Kept::is_repeat)))
    }

    /// A rel can be a key only once, so its later controls are alternatives to the first.
    pub(crate) fn all_controls<'r>(
        &'r self,
        json: &mut JsonWriter<'_>,
        controls: impl Iterator<Item = Control<'r>> + Clone,
    ) -> Result<(), Error> {
        json.optional_object("@controls", |json| {
            for_each_group(
                controls,
                |control| self.rel_text(control.rel()),
                |_, group| {
                    let Some((first, others)) = group.split_first() else { return Ok(()) };
                    self.control(self.key(json, first.rel()), *first, others)
                },
            )
        })
    }

    #[inline(always)]
    fn rel_text<'r>(&'r self, rel: &'r Rel) -> RelText<'r> {
        self.context.compact_rel_if(rel, |curie| curie.uri_prefix().is_some())
    }

    #[inline(always)]
    fn key<'j, 'o>(&self, json: &'j mut JsonWriter<'o>, rel: &Rel) -> &'j mut JsonWriter<'o> {
        match self.curies.spelling(rel) {
            Some(curie) => json.key(curie),
            None => json.rel_key(&self.rel_text(rel)),
        }
    }

    #[inline(always)]
    fn lone_link(&self, json: &mut JsonWriter<'_>, link: &Link) -> Result<(), Error> {
        if link.is_bare() && !link.href().is_template() {
            json.href_object(link.href());
            return Ok(());
        }
        self.control(json, Control::Link(link), &[])
    }

    fn control(
        &self,
        json: &mut JsonWriter<'_>,
        control: Control<'_>,
        alternatives: &[Control<'_>],
    ) -> Result<(), Error> {
        let kept = control.kept().filter(|kept| !kept.is_repeat());
        plain::write_kept(json, kept, FAMILY, self.context, |json| {
            json.object(|json| {
                self.properties(json, control)?;
                json.optional_array("alt", |json| {
                    alternatives.iter().try_for_each(|other| self.control(json, *other, &[]))
                })
            })
        })
    }

    fn properties(&self, json: &mut JsonWriter<'_>, control: Control<'_>) -> Result<(), Error> {
        match control {
            Control::Link(link) => {
                target(json, link.href());
                json.member("title", link.title());
                json.member("method", link.method().map(Method::as_str));
                json.member("output", link.media_type().map(|media_type| vec![media_type]));
            }
            Control::Relation(relation, href) => {
                target(json, href);
                json.member("title", relation.title());
            }
            Control::Form(_, form) => {
                target(json, &forms::href(form)?);
                forms::write_properties(json, form, self.context);
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn target(json: &mut JsonWriter<'_>, href: &Href) {
    json.key("href").href(href);
    json.flag("isHrefTemplate", href.is_template());
}

/// The resource's URL, if that is its only control.
#[inline(always)]
fn only_href<'r>(resource: &'r Resource<'_>) -> Option<&'r Href> {
    let others = resource.other_links().len() + resource.relations().len() + resource.forms().len();
    let own = resource.self_link().filter(|own| own.is_bare() && !own.href().is_template())?;
    (others == 0 && !resource.is_foreign()).then(|| own.href())
}
