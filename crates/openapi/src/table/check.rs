//! Declarations against the routes that there are.

use indexmap::IndexSet;
use relmap::__private::describe::{check_with_heads, facts};
use relmap::{Description, Method, Runner};
use relmap_core::__private::describe::{Control, controls, schema_name};
use relmap_core::__private::runner::{PathPiece, address, reachable};
use relmap_uri_template::UriTemplate;

use super::{Probed, Route, Routes};

/// Stands for any value of a variable.
const SAMPLE: &str = "0";

impl Routes {
    /// The mistakes in the types that the routes answer with, and in all that those lead to: each
    /// href and form's action that no route serves, a `Path<T>` that needs more than its route has,
    /// and whatever [`check_declarations`](relmap::testing::check_declarations) finds.
    /// Assert in a test that there are none.
    pub fn check(&self, runner: &Runner) -> Vec<String> {
        let routes = self.below(facts(runner).base_path);
        let roots: Vec<Description> = routes.iter().flat_map(Route::types).collect();
        let heads: Vec<Description> =
            routes.iter().filter_map(|route| route.operation.head).collect();
        let mut found = IndexSet::<String>::from_iter(check_with_heads(runner, &roots, &heads));
        for description in reachable(&roots) {
            for control in controls(description) {
                found.extend(unserved(
                    &control,
                    description,
                    address(description).template,
                    &routes,
                ));
            }
        }
        for route in &routes {
            found.extend(lacking_variables(route));
            // A head with no URL of its own has the request's.
            if let Some(head) =
                route.operation.head.filter(|head| address(*head).template.is_none())
            {
                let path = route.path.to_string();
                found.extend(
                    controls(head)
                        .iter()
                        .filter_map(|control| unserved(control, head, Some(&path), &routes)),
                );
            }
        }
        found.into_iter().collect()
    }
}

fn unserved(
    control: &Control,
    owner: Description,
    own_url: Option<&str>,
    routes: &[Route],
) -> Option<String> {
    let template = control.template.as_deref().or(own_url)?;
    let path = sample_path(template)?;
    let method = match &control.form {
        Some(form) => Some(form.method()),
        None if control.is_form => None,
        None => Some(&Method::GET),
    };
    if routes
        .iter()
        .any(|route| method.is_none_or(|method| route.method == *method) && serves(route, &path))
    {
        return None;
    }
    let method = method.map(|method| format!("{} ", method.as_str())).unwrap_or_default();
    Some(format!(
        "{} of `{}` leads to `{method}{template}`, which no route serves",
        control.what,
        schema_name(owner)
    ))
}

/// `None` for a URL that may be on another site.
fn sample_path(template: &str) -> Option<String> {
    let spell = |piece: PathPiece<'_>| match piece {
        PathPiece::Literal(text) => text,
        PathPiece::Variable(_) => SAMPLE.to_owned(),
        PathPiece::Segments(_) => format!("{SAMPLE}/{SAMPLE}"),
    };
    let path: String =
        UriTemplate::parse(template).ok()?.path_pieces().into_iter().map(spell).collect();
    (path.starts_with('/') && !path.starts_with("//")).then_some(path)
}

/// `/invoices/{id}` does not serve `/invoices/new`, if its handler takes a number.
fn serves(route: &Route, path: &str) -> bool {
    let takes = |((place, name), value): ((usize, &str), &String)| {
        let schema =
            route.operation.path.as_ref().and_then(|input| input.variables.variable(name, place));
        let is_integer = schema.and_then(|schema| schema.get("type")) == Some(&"integer".into());
        !is_integer || value.parse::<i128>().is_ok()
    };
    route
        .path
        .matches(path)
        .iter()
        .any(|values| route.path.variables().enumerate().zip(values).all(takes))
}

fn lacking_variables(route: &Route) -> Option<String> {
    let input = route.operation.path.as_ref()?;
    let names: Vec<&str> = route.path.variables().collect();
    let wanted = match &input.variables {
        _ if input.is_optional && names.is_empty() => return None,
        Probed::Positional(schemas) if schemas.len() > names.len() => {
            format!("{} variables", schemas.len())
        }
        named => {
            let mut required =
                named.fields().iter().filter(|field| field.presence == crate::Presence::Always);
            format!("the variable `{}`", required.find(|field| !names.contains(&field.name))?.name)
        }
    };
    let given =
        if names.is_empty() { "none".into() } else { format!("only `{}`", names.join("`, `")) };
    Some(format!("the handler of `{route}` takes {wanted} from a path that has {given}"))
}
