use relmap_core::format::plain::{self, CurieTable, Curies};
use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext};
use relmap_core::{Error, Link, Problem, Resource};

use crate::FAMILY;
use crate::controls::{Control, is_nested};

pub(crate) fn document(
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let start = out.len();
    let table = curie_table(resource, context);
    let writer = Writer { curies: Curies::new(&table), context };
    let mut json = JsonWriter::new(out, context);
    plain::write_kept(&mut json, resource.kept(), FAMILY, context, |json| {
        json.object(|json| writer.root_members(json, resource))
    })?;
    json.finish();
    plain::restore_envelope(resource, FAMILY, out, start)
}

pub(crate) fn problem(
    problem: &Problem,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    if plain::write_kept_problem(problem, FAMILY, out) {
        return Ok(());
    }
    let writer = Writer { curies: Curies::default(), context };
    let mut json = JsonWriter::new(out, context);
    json.object(|json| {
        writer.namespaces(json, [].into_iter());
        writer.error(json, problem, Some(problem.status()))
    })?;
    json.finish();
    Ok(())
}

pub(crate) fn begin_collection(
    head: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<Box<dyn CollectionWriter>, Error> {
    if head.attribute("items").is_some() {
        return Err(context.bad_attribute_name(head, "items", "is that of the members"));
    }
    let members = Members { curies: curie_table(head, context), start: out.len() };
    let json = &mut JsonWriter::new(out, context);
    json.begin_object();
    Writer { curies: Curies::new(&members.curies), context }.root_members(json, head)?;
    json.key("items").begin_array();
    Ok(Box::new(members))
}

struct Members {
    curies: CurieTable,
    /// Where the document starts in the output.
    start: usize,
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let writer = Writer { curies: Curies::new(&self.curies), context };
        writer.nested(&mut JsonWriter::new(out, context), member)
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
        json.finish();
        plain::restore_envelope(head, FAMILY, out, self.start)
    }
}

fn curie_table(root: &Resource<'_>, context: &WriteContext<'_>) -> CurieTable {
    CurieTable::new(plain::own_namespaces(root, context).map(|(curie, _)| curie))
}

pub(crate) struct Writer<'w> {
    pub(crate) curies: Curies<'w>,
    pub(crate) context: &'w WriteContext<'w>,
}

impl Writer<'_> {
    /// `@meta`, `@namespaces` and `@error` may stand only at the root.
    fn root_members(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
    ) -> Result<(), Error> {
        json.optional_object("@meta", |json| json.member("@title", resource.title()));
        self.namespaces(json, plain::own_namespaces(resource, self.context));
        self.members(json, resource)?;
        if let Some(problem) = resource.problem() {
            self.error(json, problem, None)?;
        }
        Ok(())
    }

    fn namespaces<'l>(
        &self,
        json: &mut JsonWriter<'_>,
        own: impl Iterator<Item = (&'l Link, &'l str)>,
    ) {
        json.optional_object("@namespaces", |json| {
            let mut declare = |name: Option<&str>, uri: Option<&str>| {
                if let Some((name, uri)) = name.zip(uri) {
                    json.key(name).object(|json| json.member("name", uri));
                }
            };
            self.context.curies().for_each(|curie| declare(Some(curie.name()), curie.uri_prefix()));
            own.for_each(|(curie, uri)| declare(curie.name(), Some(uri)));
        });
    }

    fn nested(&self, json: &mut JsonWriter<'_>, resource: &Resource<'_>) -> Result<(), Error> {
        if resource.problem().is_some() {
            return self.nested(json, &resource.with_problem_embedded()?);
        }
        if resource.is_reference() {
            return json.object(|json| {
                json.member("id", resource.id());
                self.all_controls(json, resource.self_link().map(Control::Link).into_iter())
            });
        }
        plain::write_kept(json, resource.kept(), FAMILY, self.context, |json| {
            json.object(|json| self.members(json, resource))
        })
    }

    #[inline(always)]
    fn members(&self, json: &mut JsonWriter<'_>, resource: &Resource<'_>) -> Result<(), Error> {
        let context = self.context;
        for attribute in resource.attributes() {
            let name = attribute.name();
            if !name.is_plain() && name.starts_with('@') {
                return Err(context.bad_attribute_name(resource, name, "starts with `@`"));
            }
            json.name_key(name).value(attribute.value());
        }
        if resource.relations().len() > 0 {
            self.relations(json, resource)?;
        }
        self.controls(json, resource)
    }

    fn relations(&self, json: &mut JsonWriter<'_>, resource: &Resource<'_>) -> Result<(), Error> {
        let context = self.context;
        let relations = resource.relations().filter(|relation| is_nested(relation));
        context.check_relation_names(resource, relations.clone())?;
        for relation in relations {
            if relation.name().starts_with('@') {
                return Err(context.bad_relation_name(
                    resource,
                    relation.name(),
                    "starts with `@`",
                ));
            }
            json.name_key(relation.name());
            plain::write_targets(json, relation, |json, target| self.nested(json, target))?;
        }
        Ok(())
    }
}
