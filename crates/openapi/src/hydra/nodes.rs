//! The classes as JSON-LD. The API's own IRIs are fragments of the document's URL.

use relmap::{Cardinality, Map, Value};
use relmap_core::__private::describe::Registry;
use relmap_json_ld::__private::PREFIXES;

use super::classes::{Class, Classes, Property};
use super::operations::Operation;
use super::ranges::{Range, agreed};
use crate::document::json::{Json, object, unless_empty};

const FURTHER_PREFIXES: [(&str, &str); 3] = [
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
];

pub(super) fn document(
    title: &str,
    entry_point: String,
    classes: &Classes,
    registry: &Registry,
) -> Json {
    let writer = Writer { classes, registry };
    let nodes = classes.iter().map(|(iri, class)| writer.class(iri, class));
    object([
        ("@context", Map::from_iter(PREFIXES.into_iter().chain(FURTHER_PREFIXES)).into()),
        ("@id", "".into()),
        ("@type", "hydra:ApiDocumentation".into()),
        ("hydra:title", text(title)),
        ("hydra:entrypoint", reference(entry_point)),
        ("hydra:supportedClass", Vec::from_iter(nodes).into()),
    ])
}

struct Writer<'w> {
    classes: &'w Classes,
    registry: &'w Registry,
}

impl Writer<'_> {
    fn class(&self, iri: &str, class: &Class) -> Json {
        let properties = class.properties.iter().map(|(iri, own)| self.supported(iri, own, class));
        object([
            ("@id", text(iri)),
            ("@type", "hydra:Class".into()),
            ("hydra:title", text(&class.title)),
            ("hydra:description", text(class.description)),
            ("hydra:supportedProperty", Vec::from_iter(properties).into()),
            (
                "hydra:supportedOperation",
                self.operations(class.operations.as_deref().unwrap_or_default()),
            ),
        ])
    }

    /// A property is one for the whole API, so it says only what is true in each class that has it.
    /// The entry point's links say all, since that is where clients look.
    fn supported(&self, iri: &str, own: &Property, class: &Class) -> Json {
        let uses = || self.classes.values().filter_map(|class| class.properties.get(iri));
        let is_entry_link = class.is_entry_point && !own.operations.is_empty();
        let has_one_range = agreed(uses().map(|each| self.range(&each.range))).is_some();
        let has_same_operations = agreed(uses().map(|each| &each.operations)).is_some();
        let (general, particular) = if is_entry_link || has_same_operations {
            (self.operations(&own.operations), Value::Null)
        } else {
            (Value::Null, self.operations(&own.operations))
        };
        let is_link = uses().all(|each| each.targets.is_some());
        let is_single = uses().all(|each| each.targets == Some(Cardinality::One));
        let property = object([
            ("@id", text(iri)),
            ("@type", if is_link { "hydra:Link" } else { "rdf:Property" }.into()),
            ("rdfs:label", text(&own.name)),
            ("rdfs:range", (is_entry_link || has_one_range).then(|| self.range(&own.range)).into()),
            ("owl:maxCardinality", is_single.then_some(1).into()),
            ("hydra:supportedOperation", general),
        ]);
        object([
            ("@type", "hydra:SupportedProperty".into()),
            ("hydra:title", text(&own.name)),
            ("hydra:description", text(&own.description)),
            ("hydra:property", property),
            ("hydra:readable", own.is_readable.into()),
            ("hydra:writable", own.is_writable.into()),
            ("hydra:required", own.is_required.into()),
            ("hydra:supportedOperation", particular),
        ])
    }

    /// A collection's members are named in Hydra's way, and in OWL's, which API Platform's clients read.
    fn range(&self, range: &Range) -> Json {
        let named = range.iri(self.registry).map(reference).into();
        let Range::Collection(Some(member)) = range else { return named };
        let assertion = object([
            ("hydra:property", reference("rdf:type")),
            ("hydra:object", reference(member)),
        ]);
        let restriction = object([
            ("@type", "owl:Restriction".into()),
            ("owl:onProperty", reference("hydra:member")),
            ("owl:allValuesFrom", reference(member)),
        ]);
        let typed =
            object([("hydra:memberAssertion", assertion), ("owl:equivalentClass", restriction)]);
        vec![named, typed].into()
    }

    fn operations(&self, operations: &[Operation]) -> Json {
        unless_empty(Vec::from_iter(operations.iter().map(|each| self.operation(each))))
    }

    fn operation(&self, operation: &Operation) -> Json {
        let statuses = operation.statuses.iter().map(|(code, meaning)| {
            object([
                ("@type", "hydra:Status".into()),
                ("hydra:statusCode", (*code).into()),
                ("hydra:description", text(meaning)),
            ])
        });
        // Clients pass over an operation that does not say what it returns.
        let returns = operation.returns.iri(self.registry).unwrap_or("rdfs:Resource".into());
        object([
            ("@type", "hydra:Operation".into()),
            ("hydra:method", text(operation.method.as_str())),
            ("hydra:title", text(&operation.title)),
            ("hydra:description", operation.description.clone().into()),
            ("hydra:expects", operation.expects.as_ref().map(reference).into()),
            ("hydra:returns", reference(returns)),
            ("hydra:possibleStatus", unless_empty(Vec::from_iter(statuses))),
            ("owl:deprecated", unless_empty(operation.is_deprecated)),
        ])
    }
}

fn text(text: &str) -> Json {
    unless_empty(text.to_owned())
}

fn reference(iri: impl Into<String>) -> Json {
    object([("@id", iri.into().into())])
}
