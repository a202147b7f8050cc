use relmap_core::format::{
    CollectionWriter, JsonWriter, RelText, WriteContext, for_each_group, plain,
};
use relmap_core::{Cardinality, Error, Link, Rel, Relation, Resource};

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
        self.resource(&mut json, resource, Level::Root, context)?;
        json.finish();
        Ok(())
    }

    pub(crate) fn begin_collection(
        &self,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<Box<dyn CollectionWriter>, Error> {
        let json = &mut JsonWriter::new(out, context);
        let members = Rel::from(head.type_name());
        json.begin_object();
        self.own_members(json, head, Level::Root, context)?;
        json.key("_embedded").begin_object();
        if head.problem().is_some() {
            if members.as_str() == "error" {
                return Err(Error::new(
                    "a problem cannot ride on a collection of the type `error`",
                ));
            }
            self.embedded(json, &head.with_problem_embedded()?, context)?;
        }
        json.rel_key(&context.compact_rel(&members)).begin_array();
        Ok(Box::new(self.clone()))
    }

    fn resource(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        level: Level,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        if resource.problem().is_some() {
            return self.resource(json, &resource.with_problem_embedded()?, level, context);
        }
        json.begin_object();
        self.own_members(json, resource, level, context)?;
        if resource.relations().len() > 0 {
            json.optional_object("_embedded", |json| self.embedded(json, resource, context))?;
        }
        if resource.forms().len() > 0 {
            self.forms(json, resource);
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
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        json.optional_object("_links", |json| {
            self.links(json, resource, context)?;
            if level == Level::Root {
                curies(json, context);
            }
            Ok::<_, Error>(())
        })?;
        for attribute in resource.attributes() {
            if self.reserves(attribute.name()) {
                return Err(context.bad_attribute_name(resource, attribute.name(), "is reserved"));
            }
            json.name_key(attribute.name()).value(attribute.value());
        }
        Ok(())
    }

    #[inline(always)]
    fn links(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        if !self.plural_rels.is_empty() || !context.has_distinct_rels(resource) {
            return self.grouped_links(json, resource, context);
        }
        if let Some(link) = resource.self_link() {
            json.optional_object("self", |json| plain::write_link_properties(json, link));
        }
        for link in resource.other_links() {
            link_object(json.rel_key(&context.compact_rel(link.rel())), link);
        }
        for relation in resource.relations() {
            if is_linked(relation) {
                json.rel_key(&context.compact_rel(relation.rel()));
                link_group(json, &[LinkSource::Relation(relation)], Shape::Natural);
            }
        }
        Ok(())
    }

    fn grouped_links(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        let rel_of = |source| context.compact_rel(LinkSource::rel(source));
        for_each_group(LinkSource::all(resource), rel_of, |rel, sources| {
            link_group(json.rel_key(rel), sources, self.shape(rel, context));
            Ok(())
        })
    }

    fn shape(&self, rel: &RelText<'_>, context: &WriteContext<'_>) -> Shape {
        let is_plural = self.plural_rels.iter().any(|plural| context.compact_rel(plural) == *rel);
        if is_plural { Shape::AlwaysArray } else { Shape::Natural }
    }

    fn embedded(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        let relations = resource.relations().filter(|relation| has_embed(relation));
        if context.has_distinct_rels(resource) {
            for relation in relations {
                json.rel_key(&context.compact_rel(relation.rel()));
                self.embed_group(json, &[relation], context)?;
            }
            return Ok(());
        }
        let rel_of = |relation| context.compact_rel(Relation::rel(relation));
        for_each_group(relations, rel_of, |rel, group| {
            self.embed_group(json.rel_key(rel), group, context)
        })
    }

    #[inline(always)]
    fn embed_group(
        &self,
        json: &mut JsonWriter<'_>,
        relations: &[&Relation<'_>],
        context: &WriteContext<'_>,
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
                self.resource(json, target, Level::Embedded, context)?;
            }
        }
        if is_array {
            json.end_array();
        }
        Ok(())
    }

    fn forms(&self, json: &mut JsonWriter<'_>, resource: &Resource<'_>) {
        let count = resource.forms().len();
        if count == 0 {
            return;
        }
        let Some(key) = self.forms.key() else { return };
        json.key(key).object(|json| {
            for form in resource.forms() {
                match self.forms {
                    Forms::Controls => plain::write_form(json.key(form.name()), form),
                    Forms::DefaultTemplate if count == 1 => {
                        write_template(json.key("default"), form)
                    }
                    _ => write_template(json.key(form.name()), form),
                }
            }
        });
    }
}

#[inline(always)]
fn link_object(json: &mut JsonWriter<'_>, link: &Link) {
    json.begin_object();
    plain::write_link_properties(json, link);
    json.end_object();
}

fn link_group(json: &mut JsonWriter<'_>, sources: &[LinkSource<'_>], shape: Shape) {
    match (sources, shape) {
        ([only], Shape::Natural) if !only.is_list() => link_objects(json, sources),
        _ => json.array(|json| link_objects(json, sources)),
    }
}

#[inline]
fn link_objects(json: &mut JsonWriter<'_>, sources: &[LinkSource<'_>]) {
    for source in sources {
        source.visit_links(|link| link_object(json, link));
    }
}

#[inline]
fn has_embed(relation: &Relation<'_>) -> bool {
    relation.is_embedded()
        && (relation.cardinality() == Cardinality::Many || relation.embedded().next().is_some())
}

/// All are declared, used or not: a stream cannot know which its members will use.
fn curies(json: &mut JsonWriter<'_>, context: &WriteContext<'_>) {
    json.optional_array("curies", |json| {
        for curie in context.curies() {
            json.object(|json| {
                json.member("name", curie.name());
                json.member("href", curie.template());
                json.flag("templated", true);
            });
        }
    });
}

impl CollectionWriter for Dialect {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.resource(&mut JsonWriter::new(out, context), member, Level::Embedded, context)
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
        self.forms(&mut json, head);
        json.end_object();
        json.finish();
        Ok(())
    }
}
