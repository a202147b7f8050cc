//! The documents of the JSON dialects, as JSON Schemas.

use indexmap::IndexMap;
use relmap_core::format::schema::{Presence, RelationType, ResourceType, Schema, Schemas, Subject};
use relmap_core::{Cardinality, Description, Rel};

use crate::dialects::{Dialect, Forms};

/// What stands under a rel.
#[derive(Clone, Copy, PartialEq)]
enum Count {
    One,
    Many,
    Either,
}

impl Count {
    fn of(self, item: Schema) -> Schema {
        match self {
            Self::One => item,
            Self::Many => Schema::array(item),
            Self::Either => Schema::any_of([item.clone(), Schema::array(item)]),
        }
    }

    /// A list that has no URL of its own links to each target.
    fn of_links(relation: &RelationType) -> Self {
        match (relation.cardinality, relation.href) {
            (Cardinality::One, _) | (_, Presence::Always) => Self::One,
            (Cardinality::Many, Presence::Never) => Self::Many,
            (Cardinality::Many, Presence::Sometimes) => Self::Either,
        }
    }
}

impl Dialect {
    pub(crate) fn schema(&self, subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
        Some(match subject {
            Subject::Resource(description) => self.named(description, schemas),
            Subject::Collection { head, member, .. } => self.collection(head, member, schemas),
            Subject::Linkage(holder) => self.resource(holder, schemas),
            Subject::Problem => self.resource(&schemas.problem_type(), schemas),
            Subject::Body(input) => input.plain.clone(),
            _ => return None,
        })
    }

    fn named(&self, description: Description, schemas: &mut Schemas<'_>) -> Schema {
        schemas.define_resource(description, |schemas, resource| self.resource(resource, schemas))
    }

    fn collection(
        &self,
        head: &ResourceType,
        member: Description,
        schemas: &mut Schemas<'_>,
    ) -> Schema {
        let type_name =
            head.type_name.get("const").and_then(|name| name.as_str()).unwrap_or_default();
        let rel = schemas.context().compact_rel(&type_name.into()).to_string();
        let members = Schema::object().required(&rel, Schema::array(self.named(member, schemas)));
        self.resource(head, schemas).required("_embedded", members.open_if(head.is_open))
    }

    fn resource(&self, resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
        let object = Schema::object().unless_empty("_links", self.link_schemas(resource, schemas));
        let object = resource
            .with_attributes(object)
            .unless_empty("_embedded", self.embeds(resource, schemas));
        match self.forms {
            Forms::Omitted => object,
            Forms::Controls => object.optional("_controls", Schema::map(schemas.plain_form())),
            _ => object
                .optional("_templates", Schema::map(schemas.define("Template", |_| template()))),
        }
    }

    fn link_schemas(&self, resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
        let context = schemas.context();
        let own_rel = Rel::SELF;
        let own =
            (resource.href != Presence::Never).then_some((&own_rel, Count::One, resource.href, ""));
        let links = resource.links.iter().map(|link| (&link.rel, Count::One, link.presence, ""));
        let relations = resource
            .relations
            .iter()
            .map(|each| (&each.rel, Count::of_links(each), Presence::Sometimes, each.doc));
        let mut rels: IndexMap<String, (Count, Presence, &str)> = IndexMap::new();
        for (rel, count, presence, doc) in own.into_iter().chain(links).chain(relations) {
            let rel = context.compact_rel(rel);
            let is_plural =
                self.plural_rels.iter().any(|plural| context.compact_rel(plural) == rel);
            let plural_or = |count| if is_plural { Count::Many } else { count };
            rels.entry(rel.to_string())
                .and_modify(|known| {
                    *known = (plural_or(Count::Either), known.1.max(presence), known.2)
                })
                .or_insert((plural_or(count), presence, doc));
        }
        let link = schemas.plain_link_properties();
        let mut object = Schema::object();
        for (rel, (count, presence, doc)) in rels {
            object = object.property(&rel, count.of(link.clone()).described(doc), presence);
        }
        if context.curies().len() > 0 {
            object = object.optional("curies", Schema::array(link));
        }
        object.open_if(resource.is_open)
    }

    fn embeds(&self, resource: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
        let mut rels: IndexMap<String, Vec<&RelationType>> = IndexMap::new();
        for relation in resource.relations.iter().filter(|relation| relation.can_embed) {
            rels.entry(schemas.context().compact_rel(&relation.rel).to_string())
                .or_default()
                .push(relation);
        }
        let mut object = Schema::object();
        for (rel, relations) in rels {
            let (count, doc) = match relations[..] {
                [only] if only.cardinality == Cardinality::One => (Count::One, only.doc),
                [only] => (Count::Many, only.doc),
                _ => (Count::Either, ""),
            };
            let targets =
                Schema::any_of(relations.iter().map(|each| self.named(each.target, schemas)));
            object = object.optional(&rel, count.of(targets).described(doc));
        }
        object.open_if(resource.is_open)
    }
}

fn template() -> Schema {
    let texts = || Schema::array(Schema::string());
    let choice =
        Schema::object().required("prompt", Schema::string()).required("value", Schema::string());
    let link = Schema::object()
        .required("href", Schema::string())
        .optional("templated", Schema::of_type("boolean"));
    let options = Schema::object()
        .optional("inline", Schema::array(Schema::any_of([choice, Schema::string()])))
        .optional("link", link)
        .optional("selectedValues", texts())
        .optionals(&["minItems", "maxItems"], Schema::of_type("integer"));
    let property = Schema::object()
        .required("name", Schema::string())
        .optionals(&["prompt", "regex", "type", "value"], Schema::string())
        .with_plain_constraints()
        .optional("options", options)
        .optional("errors", texts());
    Schema::object()
        .optional("title", Schema::string())
        .required("method", Schema::string())
        .required("contentType", Schema::string())
        .required("target", Schema::string())
        .required("properties", Schema::array(property))
}
