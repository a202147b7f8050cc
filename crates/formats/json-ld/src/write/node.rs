//! A resource as a node.

use relmap_core::format::{JsonWriter, ValueShape, WriteContext, plain};
use relmap_core::{Cardinality, Error, Href, Problem, Relation, Resource, Value};

use super::terms::{Kind, Need, Term, Terms};
use super::{controls, values};
use crate::vocabulary::{self, CLASSES, encoded, is_term};

const NO_TERM: &str = "is empty, starts with `@`, has `:` or `/`, or is `hydra`, `iana` or `xsd`";

pub(super) struct Writer<'w> {
    pub(super) terms: &'w mut Terms,
    pub(super) context: &'w WriteContext<'w>,
}

impl Writer<'_> {
    /// Writes the members of a resource's node.
    pub(super) fn resource(
        &mut self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
    ) -> Result<(), Error> {
        self.enter(json, resource)?;
        if let Some(href) = resource.href() {
            json.key("@id").href(href);
        }
        for piece in ["\"@type\":\"", CLASSES, &encoded(resource.type_name()), "\","] {
            json.append(piece.as_bytes());
        }
        json.member("hydra:title", resource.title());
        self.properties(json, resource)?;
        controls::of_resource(json, resource, self.context)?;
        self.terms.leave();
        Ok(())
    }

    /// Writes the members of an error's node. `error` is `problem` as a resource.
    pub(super) fn problem(
        &mut self,
        json: &mut JsonWriter<'_>,
        problem: &Problem,
        error: &Resource<'_>,
    ) -> Result<(), Error> {
        self.enter(json, error)?;
        json.member("@type", "hydra:Error");
        json.member("hydra:title", problem.title());
        json.member("hydra:description", problem.detail());
        json.member("hydra:statusCode", error.attribute("status"));
        self.properties(json, error)?;
        controls::of_resource(json, error, self.context)?;
        self.terms.leave();
        Ok(())
    }

    /// Checks the resource's names, and defines them.
    pub(super) fn enter(
        &mut self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
    ) -> Result<(), Error> {
        let context = self.context;
        if let Some(odd) = resource.attributes().find(|attribute| !is_term(attribute.name())) {
            return Err(context.bad_attribute_name(resource, odd.name(), NO_TERM));
        }
        if let Some(odd) = resource.relations().find(|relation| !is_term(relation.name())) {
            return Err(context.bad_relation_name(resource, odd.name(), NO_TERM));
        }
        context.check_relation_names(resource, resource.relations())?;
        let attributes = resource.attributes().map(|attribute| {
            let (name, value) = (attribute.name().as_str(), attribute.value());
            let shape = match value {
                Value::Bool(_) | Value::Number(_) => ValueShape::default(),
                _ => context.attribute_shape(resource, name),
            };
            (name, values::need(value, shape))
        });
        let relations = resource.relations().filter_map(|relation| {
            let is_list = match Content::of(relation)? {
                Content::Targets => relation.cardinality() == Cardinality::Many,
                Content::OwnUrl(_) => false,
            };
            Some((relation.name().as_str(), Need::Exactly(Term { kind: Kind::Reference, is_list })))
        });
        self.terms.enter(json, attributes.chain(relations));
        Ok(())
    }

    /// Writes the attributes, the relations and a riding problem.
    pub(super) fn properties(
        &mut self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
    ) -> Result<(), Error> {
        for attribute in resource.attributes() {
            let name = attribute.name();
            let shape = || self.context.attribute_shape(resource, name);
            self.terms.write_value(json.name_key(name), name, attribute.value(), shape);
        }
        for relation in resource.relations() {
            match Content::of(relation) {
                Some(Content::Targets) => self.targets(json.name_key(relation.name()), relation)?,
                Some(Content::OwnUrl(href)) => {
                    controls::target(json.name_key(relation.name()), href, None)
                }
                None => {}
            }
        }
        match resource.problem() {
            Some(problem) => json
                .key(vocabulary::PROBLEM)
                .object(|json| self.problem(json, problem, &problem.to_riding_resource()?)),
            None => Ok(()),
        }
    }

    fn targets(&mut self, json: &mut JsonWriter<'_>, relation: &Relation<'_>) -> Result<(), Error> {
        if relation.cardinality() == Cardinality::One && relation.targets().len() == 0 {
            json.value(&Value::Null);
            return Ok(());
        }
        plain::write_targets(json, relation, |json, target| match target.href() {
            Some(href) if target.is_reference() => {
                json.href(href);
                Ok(())
            }
            _ => self.nested(json, target),
        })
    }

    pub(super) fn nested(
        &mut self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
    ) -> Result<(), Error> {
        if !resource.is_reference() {
            return json.object(|json| self.resource(json, resource));
        }
        if let Some(href) = resource.href() {
            controls::target(json, href, None);
            return Ok(());
        }
        let id = resource.id().unwrap_or(&Value::Null);
        let known = Resource::build(resource.type_name(), |known| Ok(_ = known.id(id.clone())))?;
        json.object(|json| self.resource(json, &known))
    }
}

/// What stands under a relation's name.
pub(super) enum Content<'r> {
    Targets,
    OwnUrl(&'r Href),
}

impl<'r> Content<'r> {
    pub(super) fn of(relation: &'r Relation<'_>) -> Option<Self> {
        let is_one = relation.cardinality() == Cardinality::One;
        let has_target_url = is_one && relation.targets().any(|target| target.href().is_some());
        match relation.href() {
            _ if relation.is_embedded() || has_target_url => Some(Self::Targets),
            Some(href) => Some(Self::OwnUrl(href)),
            // Such a key is an attribute already.
            None if is_one && relation.targets().len() > 0 => None,
            None => relation.is_loaded().then_some(Self::Targets),
        }
    }
}
