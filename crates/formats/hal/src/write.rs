use relmap_core::format::plain::{CurieTable, Curies};
use relmap_core::format::{
    CollectionWriter, JsonWriter, RelText, WriteContext, for_each_group, plain,
};
use relmap_core::{Cardinality, Error, Href, Link, Rel, Relation, Resource};

use crate::FAMILY;
use crate::dialects::{Dialect, Forms};
use crate::links::{LinkSource, is_linked};
use crate::templates::write_template;

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Root,
    Embedded,
}

/// How the links of one rel are written.
#[derive(Clone, Copy)]
enum Shape {
    /// An object for a lone link, and otherwise an array.
    Natural,
    AlwaysArray,
}

impl Dialect {
    pub(crate) fn write_document(
        &self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        let writer = Writer { dialect: self, curies: Curies::default(), context };
        writer.resource(&mut json, resource, Level::Root)?;
        json.finish();
        Ok(())
    }

    pub(crate) fn begin_collection(
        &self,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<Box<dyn CollectionWriter>, Error> {
        let curies = CurieTable::of(head, context);
        let members = Members { dialect: self.clone(), curies, start: out.len() };
        let writer = members.writer(context);
        let json = &mut JsonWriter::new(out, context);
        let rel = head.member_rel().cloned().unwrap_or_else(|| head.type_name().into());
        json.begin_object();
        writer.own_members(json, head, Level::Root)?;
        json.key("_embedded").begin_object();
        if head.problem().is_some() {
            if rel.as_str() == "error" {
                return Err(Error::new(
                    "a problem cannot ride on a collection of the type `error`",
                ));
            }
            writer.embedded(json, &head.with_problem_embedded()?)?;
        }
        writer.key(json, &rel).begin_array();
        Ok(Box::new(members))
    }
}

#[derive(Clone, Copy)]
struct Writer<'w> {
    dialect: &'w Dialect,
    curies: Curies<'w>,
    context: &'w WriteContext<'w>,
}

impl Writer<'_> {
    fn resource(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        level: Level,
    ) -> Result<(), Error> {
        if resource.problem().is_some() {
            return self.resource(json, &resource.with_problem_embedded()?, level);
        }
        if resource.is_foreign() {
            return self.foreign_resource(json, resource, level);
        }
        self.object(json, resource, level)
    }

    #[cold]
    fn foreign_resource(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        level: Level,
    ) -> Result<(), Error> {
        let table = CurieTable::of(resource, self.context);
        let writer = Writer { curies: self.curies.with(&table), ..*self };
        plain::write_kept(json, resource.kept(), FAMILY, self.context, |json| {
            writer.object(json, resource, level)
        })
    }

    #[inline(always)]
    fn object(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        level: Level,
    ) -> Result<(), Error> {
        json.begin_object();
        self.own_members(json, resource, level)?;
        if resource.relations().len() > 0 {
            json.optional_object("_embedded", |json| self.embedded(json, resource))?;
        }
        if resource.forms().len() > 0 {
            self.forms(json, resource)?;
        }
        json.end_object();
        Ok(())
    }

    #[inline(always)]
    fn own_members(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        level: Level,
    ) -> Result<(), Error> {
        let declares_curies = level == Level::Root || resource.is_foreign();
        match self.only_href(resource) {
            Some(href) if !declares_curies => {
                json.append(br#""_links":{"self":"#);
                json.href_object(href);
                json.end_object();
            }
            _ => json.optional_object("_links", |json| {
                self.links(json, resource)?;
                if declares_curies {
                    self.declare_curies(json, resource, level)?;
                }
                Ok::<_, Error>(())
            })?,
        }
        for attribute in resource.attributes() {
            let name = attribute.name();
            if self.dialect.reserves(name) {
                return Err(self.context.bad_attribute_name(resource, name, "is reserved"));
            }
            json.name_key(name).value(attribute.value());
        }
        Ok(())
    }

    /// The resource's URL, if that is all that its links say.
    #[inline(always)]
    fn only_href<'r>(&self, resource: &'r Resource<'_>) -> Option<&'r Href> {
        let has_more = resource.other_links().len() + resource.relations().len() > 0;
        let own = resource.self_link().filter(|own| own.is_bare() && !own.href().is_template())?;
        (!has_more && self.dialect.plural_rels.is_empty()).then(|| own.href())
    }

    #[inline(always)]
    fn key<'j, 'o>(&self, json: &'j mut JsonWriter<'o>, rel: &Rel) -> &'j mut JsonWriter<'o> {
        match self.curies.spelling(rel) {
            Some(curie) => json.key(curie),
            None => json.rel_key(&self.context.compact_rel(rel)),
        }
    }

    #[inline(always)]
    fn links(&self, json: &mut JsonWriter<'_>, resource: &Resource<'_>) -> Result<(), Error> {
        if !self.dialect.plural_rels.is_empty() || !self.context.has_distinct_rels(resource) {
            return self.grouped_links(json, resource);
        }
        if let Some(link) = resource.self_link() {
            self.lone_link(json.key("self"), link)?;
        }
        for link in resource.other_links() {
            self.lone_link(self.key(json, link.rel()), link)?;
        }
        for relation in resource.relations() {
            if is_linked(relation) {
                self.key(json, relation.rel());
                self.link_group(json, &[LinkSource::Relation(relation)], Shape::Natural)?;
            }
        }
        Ok(())
    }

    fn grouped_links(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
    ) -> Result<(), Error> {
        let rel_of = |source| self.context.compact_rel(LinkSource::rel(source));
        for_each_group(LinkSource::all(resource), rel_of, |rel, sources| {
            self.link_group(self.key(json, sources[0].rel()), sources, self.shape(rel))
        })
    }

    fn shape(&self, rel: &RelText<'_>) -> Shape {
        let mut plural_rels = self.dialect.plural_rels.iter();
        let is_plural = plural_rels.any(|plural| self.context.compact_rel(plural) == *rel);
        if is_plural { Shape::AlwaysArray } else { Shape::Natural }
    }

    #[inline(always)]
    fn lone_link(&self, json: &mut JsonWriter<'_>, link: &Link) -> Result<(), Error> {
        if link.is_bare() && !link.href().is_template() {
            json.href_object(link.href());
            return Ok(());
        }
        self.link_group(json, &[LinkSource::Link(link)], Shape::Natural)
    }

    fn link_group(
        &self,
        json: &mut JsonWriter<'_>,
        sources: &[LinkSource<'_>],
        shape: Shape,
    ) -> Result<(), Error> {
        let is_array = !matches!((sources, shape), ([only], Shape::Natural) if !only.is_list());
        if is_array {
            json.begin_array();
        }
        for source in sources {
            source.visit_links(|link| self.link(json, link))?;
        }
        if is_array {
            json.end_array();
        }
        Ok(())
    }

    #[inline]
    fn link(&self, json: &mut JsonWriter<'_>, link: &Link) -> Result<(), Error> {
        plain::write_kept(json, link.kept(), FAMILY, self.context, |json| {
            json.object(|json| plain::write_link_properties(json, link));
            Ok(())
        })
    }

    fn embedded(&self, json: &mut JsonWriter<'_>, resource: &Resource<'_>) -> Result<(), Error> {
        let relations = resource.relations().filter(|relation| has_embed(relation));
        if self.context.has_distinct_rels(resource) {
            for relation in relations {
                self.embed_group(self.key(json, relation.rel()), &[relation])?;
            }
            return Ok(());
        }
        let rel_of = |relation| self.context.compact_rel(Relation::rel(relation));
        for_each_group(relations, rel_of, |_, group| {
            self.embed_group(self.key(json, group[0].rel()), group)
        })
    }

    #[inline(always)]
    fn embed_group(
        &self,
        json: &mut JsonWriter<'_>,
        relations: &[&Relation<'_>],
    ) -> Result<(), Error> {
        let is_array = match relations {
            [only] => only.cardinality() == Cardinality::Many,
            _ => true,
        };
        if is_array {
            json.begin_array();
        }
        for relation in relations {
            for target in relation.embedded() {
                self.resource(json, target, Level::Embedded)?;
            }
        }
        if is_array {
            json.end_array();
        }
        Ok(())
    }

    fn forms(&self, json: &mut JsonWriter<'_>, resource: &Resource<'_>) -> Result<(), Error> {
        let Some(key) = self.dialect.forms.key() else { return Ok(()) };
        let is_lone = resource.forms().len() == 1;
        json.optional_object(key, |json| {
            resource.forms().try_for_each(|form| match self.dialect.forms {
                Forms::Controls => {
                    plain::write_kept_form(json.key(form.name()), form, self.context)
                }
                Forms::DefaultTemplate if is_lone => {
                    write_template(json.key("default"), form, self.context)
                }
                _ => write_template(json.key(form.name()), form, self.context),
            })
        })
    }

    /// All of the policy's are declared, used or not: a stream cannot know which its members will use.
    fn declare_curies(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        level: Level,
    ) -> Result<(), Error> {
        json.optional_array("curies", |json| {
            for curie in self.context.curies().filter(|_| level == Level::Root) {
                json.object(|json| {
                    json.member("name", curie.name());
                    json.member("href", curie.template());
                    json.flag("templated", true);
                });
            }
            plain::own_curies(resource, self.context).try_for_each(|curie| self.link(json, curie))
        })
    }
}

#[inline]
fn has_embed(relation: &Relation<'_>) -> bool {
    relation.is_embedded()
        && (relation.cardinality() == Cardinality::Many || relation.embedded().next().is_some())
}

struct Members {
    dialect: Dialect,
    curies: CurieTable,
    /// Where the document starts in the output.
    start: usize,
}

impl Members {
    #[inline]
    fn writer<'w>(&'w self, context: &'w WriteContext<'w>) -> Writer<'w> {
        Writer { dialect: &self.dialect, curies: Curies::new(&self.curies), context }
    }
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.writer(context).resource(&mut JsonWriter::new(out, context), member, Level::Embedded)
    }

    fn end(
        self: Box<Self>,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        json.end_array();
        json.end_object();
        self.writer(context).forms(&mut json, head)?;
        json.end_object();
        json.finish();
        plain::restore_envelope(head, FAMILY, out, self.start)
    }
}
