//! The API's classes: one for each type name, whatever views it has, and one for each input.

use indexmap::IndexMap;
use relmap::format::schema::{InputType, Presence, Schemas};
use relmap::{Cardinality, Description, Error, Method, Rel, Value};
use relmap_core::__private::describe::{Head, controls, head, variants};
use relmap_core::__private::runner::{address, public_field_name, reachable};
use relmap_json_ld::__private::{CLASSES, RELS, encoded, link_key};

use super::operations::Operation;
use super::ranges::{Range, agreed};
use crate::table::Route;

/// Before the name of an input's class.
const INPUTS: &str = "inputs/";

/// By IRI.
pub(super) type Classes = IndexMap<String, Class>;

#[derive(Debug, Default, PartialEq)]
pub(super) struct Class {
    pub(super) title: String,
    pub(super) description: &'static str,
    pub(super) is_entry_point: bool,
    /// By IRI.
    pub(super) properties: IndexMap<String, Property>,
    /// `None` until one of its types has a URL.
    pub(super) operations: Option<Vec<Operation>>,
}

/// A property as one class has it.
#[derive(Debug, PartialEq)]
pub(super) struct Property {
    pub(super) name: String,
    pub(super) description: String,
    pub(super) range: Range,
    /// For a link or a relation, how many targets it has.
    pub(super) targets: Option<Cardinality>,
    pub(super) operations: Vec<Operation>,
    pub(super) is_readable: bool,
    pub(super) is_writable: bool,
    pub(super) is_required: bool,
}

impl Property {
    fn new(name: &str, description: &str, range: Range) -> Self {
        Self {
            name: name.to_owned(),
            description: description.to_owned(),
            range,
            targets: None,
            operations: Vec::new(),
            is_readable: true,
            is_writable: false,
            is_required: false,
        }
    }
}

pub(super) struct Survey<'r, 's> {
    pub(super) schemas: &'r mut Schemas<'s>,
    pub(super) routes: &'r [Route],
    inputs: Classes,
}

impl<'r, 's> Survey<'r, 's> {
    pub(super) fn classes(
        schemas: &'r mut Schemas<'s>,
        routes: &'r [Route],
        entry_point: &str,
    ) -> Result<Classes, Error> {
        let mut survey = Self { schemas, routes, inputs: Classes::new() };
        let answers = routes.iter().flat_map(|route| &route.operation.answers);
        let types = reachable(&Vec::from_iter(answers.filter_map(|it| it.content.root())));
        let mut classes = Classes::new();
        for description in &types {
            let class = classes.entry(survey.class_iri(*description)).or_default();
            survey.add_type(*description, class);
        }
        for description in &types {
            if let Some(class) = classes.get_mut(&survey.class_iri(*description)) {
                survey.add_writes(*description, class);
            }
        }
        if let Some(class) = classes.get_mut(&survey.entry_class(entry_point)?) {
            class.is_entry_point = true;
            // Clients take each of its links for a kind of resource, and fail on one that is none.
            class.properties.retain(|_, it| it.targets.is_none() || it.range.class().is_some());
        }
        classes.extend(survey.inputs);
        Ok(classes)
    }

    fn entry_class(&mut self, path: &str) -> Result<String, Error> {
        let route = self.routes_at(path).into_iter().find(|route| route.method == Method::GET);
        match route.map(|route| self.returns(route)) {
            Some(Range::Class(class)) => Ok(class),
            _ => Err(Error::new(format!(
                "Hydra needs an entry point, and no route answers `GET {path}` with a resource of one type"
            ))),
        }
    }

    /// As the policy spells it, which a list of that type knows.
    fn type_name(&mut self, description: Description) -> String {
        let list = head(self.schemas, Head::Bare, description, false);
        list.type_name.get("const").and_then(Value::as_str).unwrap_or_default().to_owned()
    }

    fn class_iri(&mut self, description: Description) -> String {
        format!("#{CLASSES}{}", encoded(&self.type_name(description)))
    }

    /// `None` for an enum whose variants are of several.
    pub(super) fn lone_class(&mut self, description: Description) -> Option<String> {
        agreed(variants(description).into_iter().map(|variant| self.class_iri(variant)))
    }

    fn target(&mut self, description: Description) -> Range {
        self.lone_class(description).map_or(Range::Unknown, Range::Class)
    }

    fn add_type(&mut self, description: Description, class: &mut Class) {
        let resource = self.schemas.resource_type(description);
        class.title = self.type_name(description);
        if class.description.is_empty() {
            class.description = resource.doc;
        }
        // A relation comes before a key of its name.
        let mut terms: IndexMap<String, Property> = IndexMap::new();
        for attribute in resource.attributes {
            let doc = attribute.schema.get("description").and_then(Value::as_str);
            let range = Range::Data(attribute.schema.clone());
            let property = Property::new(&attribute.name, doc.unwrap_or_default(), range);
            terms.insert(term(&attribute.name), property);
        }
        for relation in resource.relations {
            let property =
                Property::new(&relation.name, relation.doc, self.target(relation.target));
            let targets = Some(relation.cardinality);
            terms.insert(term(&relation.name), Property { targets, ..property });
        }
        for (iri, property) in terms.into_iter().chain(self.links(description)) {
            class.properties.entry(iri).or_insert(property);
        }
        if let Some(template) = address(description).template {
            let own = self.operations_at(template);
            // Two types of one name may have different URLs.
            let known = class.operations.get_or_insert_with(|| own.clone());
            known.retain(|known| own.iter().any(|own| own.method == known.method));
        }
    }

    /// Those that lead to a route. Of a rel with several, nothing is true of all.
    fn links(&mut self, description: Description) -> Vec<(String, Property)> {
        let controls = controls(description);
        let declared = || controls.iter().filter_map(|it| Some((it.rel?, it.template.as_deref()?)));
        let mut links = Vec::new();
        for (rel, template) in declared() {
            let operations = self.operations_at(template);
            let read = operations.iter().find(|operation| operation.method == Method::GET);
            let is_lone = declared().filter(|(other, _)| *other == rel).count() == 1;
            let Some(read) = read.filter(|_| is_lone && !has_query_variables(template)) else {
                continue;
            };
            let link = Property::new(rel, "", read.returns.clone());
            let targets = Some(Cardinality::One);
            links.push((self.link_iri(&rel.into()), Property { targets, operations, ..link }));
        }
        links
    }

    fn link_iri(&self, rel: &Rel) -> String {
        let key =
            link_key(&self.schemas.context().expanded_rel(rel).to_string(), rel.is_registered());
        if key.starts_with(RELS) { format!("#{key}") } else { key }
    }

    /// Marks what can be set by a write to the type's own URL, or by a POST that makes one.
    fn add_writes(&mut self, description: Description, class: &mut Class) {
        let own = Range::Class(self.class_iri(description));
        let at_own_url =
            address(description).template.map(|it| self.routes_at(it)).unwrap_or_default();
        for route in self.routes {
            let is_change = route.method != Method::POST
                && at_own_url.iter().any(|other| std::ptr::eq(*other, route));
            let creates = route.operation.answers.iter().any(|answer| answer.status == Some(201));
            if !(is_change || creates && self.returns(route) == own) {
                continue;
            }
            let Some(input) = self.input(route) else { continue };
            for (iri, field) in self.fields(&input) {
                let is_required = field.is_required;
                let property = class.properties.entry(iri).or_insert(field);
                property.is_writable = true;
                property.is_required |= is_required;
            }
        }
    }

    /// The IRI of the class of an operation's body.
    pub(super) fn input_class(&mut self, input: &InputType) -> String {
        let mut title = input.__rest.name.clone();
        if input.method == Method::PATCH && !title.ends_with("Patch") {
            title = format!("{}Patch", title.trim_end_matches("Input"));
        }
        let stem = format!("#{INPUTS}{}", encoded(&title));
        let class = Class { title, properties: self.fields(input), ..Class::default() };
        let (mut iri, mut number) = (stem.clone(), 1);
        while self.inputs.get(&iri).is_some_and(|namesake| *namesake != class) {
            number += 1;
            iri = format!("{stem}{number}");
        }
        self.inputs.insert(iri.clone(), class);
        iri
    }

    fn fields(&mut self, input: &InputType) -> IndexMap<String, Property> {
        let context = self.schemas.context();
        let mut fields = IndexMap::new();
        for field in &input.fields {
            let doc = field.schema.get("description").and_then(Value::as_str).unwrap_or_default();
            let relation = input
                .relations
                .iter()
                .find(|it| public_field_name(&it.field, context).as_str() == field.name);
            let property = match relation {
                Some(relation) => Property {
                    targets: Some(relation.cardinality),
                    ..Property::new(&relation.name, doc, self.target(relation.target))
                },
                None => Property::new(&field.name, doc, Range::Data(field.schema.clone())),
            };
            let is_required = field.presence == Presence::Always;
            let property =
                Property { is_readable: false, is_writable: true, is_required, ..property };
            fields.insert(term(&property.name), property);
        }
        fields
    }
}

fn term(name: &str) -> String {
    format!("#{}", encoded(name))
}

/// Such a link may be left open, and is then an IRI template.
fn has_query_variables(template: &str) -> bool {
    template.contains("{?") || template.contains("{&")
}
