//! An operation's parameters: of the path, the query and the headers.

use indexmap::IndexMap;
use relmap::__private::describe::{QueryParameter, paging_parameters, with_context};
use relmap::format::reserved;
use relmap::format::schema::{Presence, Schema};
use relmap::{Method, Value};

use super::json::{Json, has_type, media, object, unless_empty};
use super::writer::Writer;
use crate::table::{Body, Location, Parameter, Route};

/// By location and name, so that the application's replace ours.
pub(super) type Parameters = IndexMap<(&'static str, String), Json>;

/// How a value that is no scalar is spelled.
#[derive(Clone, Copy, PartialEq)]
enum Spelling {
    /// A list repeats its name.
    Repeated,
    Commas,
    JsonText,
}

impl Writer<'_> {
    pub(super) fn parameters(&mut self, route: &Route) -> Parameters {
        let mut all = Parameters::new();
        for (place, name) in route.path.variables().enumerate() {
            let schema = route
                .operation
                .path
                .as_ref()
                .and_then(|input| input.variables.variable(name, place));
            let schema = schema.cloned().unwrap_or_else(Schema::string);
            add(
                &mut all,
                Parameter {
                    location: Location::Path,
                    name: name.into(),
                    schema,
                    presence: Presence::Always,
                },
                Spelling::Repeated,
            );
        }
        if route.method == Method::GET {
            self.add_query_form(route, &mut all);
        }
        for QueryParameter { name, schema, description } in self.own_query(route) {
            let schema = schema.described(&description);
            add(
                &mut all,
                Parameter {
                    location: Location::Query,
                    name,
                    schema,
                    presence: Presence::Sometimes,
                },
                Spelling::Commas,
            );
        }
        for parameter in
            self.conditions(route).into_iter().chain(route.operation.parameters.clone())
        {
            add(&mut all, parameter, Spelling::Repeated);
        }
        all
    }

    /// Sorting, filters, the page and the selection.
    fn own_query(&self, route: &Route) -> Vec<QueryParameter> {
        with_context(self.runner, self.first.name(), |context| {
            let list =
                route.operation.list.into_iter().flat_map(|list| list(context, self.facts.limits));
            let paging = route.operation.paging.iter().flat_map(paging_parameters);
            list.chain(paging).chain(self.selection(route, context)).collect()
        })
    }

    /// A GET's `Submission` reads the query.
    fn add_query_form(&mut self, route: &Route, all: &mut Parameters) {
        let mut add_field = |name: &str, schema: &Schema, presence, spelling| {
            add(
                all,
                Parameter {
                    location: Location::Query,
                    name: name.into(),
                    schema: schema.clone(),
                    presence,
                },
                spelling,
            );
        };
        match &route.operation.body {
            Some(Body::Form(source)) => {
                for field in self.input_type(self.first, *source, route).fields {
                    let spelling =
                        if field.is_nested { Spelling::JsonText } else { Spelling::Repeated };
                    add_field(&field.name, &field.schema, field.presence, spelling);
                }
            }
            Some(Body::Formless(probed)) => {
                probed.fields().iter().for_each(|field| {
                    add_field(field.name, &field.schema, field.presence, Spelling::Repeated)
                });
            }
            None => {}
        }
    }

    fn conditions(&self, route: &Route) -> Vec<Parameter> {
        let conditions: &[(Location, &str, &str)] = if self.has_validators(route) {
            &[(
                Location::Header,
                "If-None-Match",
                "The `ETag` of a copy that the client has. If that is current, the answer is a 304.",
            )]
        } else if route.operation.has_precondition && !route.method.is_safe() {
            &[
                (
                    Location::Header,
                    "If-Match",
                    "An `ETag` of the resource, from any format. If that is stale, the answer is a 412.",
                ),
                (
                    Location::Header,
                    "If-None-Match",
                    "With `*`, the answer is a 412 if the resource exists.",
                ),
                (
                    Location::Query,
                    reserved::VERSION,
                    "The version that a form's action carries, in place of `If-Match`.",
                ),
            ]
        } else {
            &[]
        };
        let parameter = |&(location, name, meaning): &(Location, &str, &str)| Parameter {
            location,
            name: name.into(),
            schema: Schema::string().described(meaning),
            presence: Presence::Sometimes,
        };
        conditions.iter().map(parameter).collect()
    }

    /// Whether it is a read whose answer has an `ETag`.
    pub(super) fn has_validators(&self, route: &Route) -> bool {
        let mut answers = route.operation.answers.iter();
        self.facts.has_etags
            && route.method.is_safe()
            && answers.any(|answer| answer.content.root().is_some())
    }
}

fn add(
    all: &mut Parameters,
    Parameter { location, name, schema, presence }: Parameter,
    spelling: Spelling,
) {
    let location = match location {
        Location::Path => "path",
        Location::Query => "query",
        Location::Header => "header",
    };
    let key = (location, name.clone());
    if presence == Presence::Never {
        all.shift_remove(&key);
        return;
    }
    // Tools show the parameter's description, and not its schema's.
    let description = schema.get("description").cloned().unwrap_or(Value::Null);
    let schema = schema.without("description");
    let has_commas = spelling == Spelling::Commas && has_type(&schema, "array");
    let value = match spelling {
        Spelling::JsonText => ("content", object([("application/json", media(schema))])),
        Spelling::Repeated | Spelling::Commas => ("schema", schema.into()),
    };
    let parameter = object([
        ("name", name.into()),
        ("in", location.into()),
        ("description", description),
        ("required", unless_empty(presence == Presence::Always)),
        ("style", has_commas.then_some("form").into()),
        ("explode", has_commas.then_some(false).into()),
        value,
    ]);
    all.insert(key, parameter);
}
