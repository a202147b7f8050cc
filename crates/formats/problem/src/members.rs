//! A problem's members, which are the same in JSON and XML.

use relmap_core::format::schema::{Schema, Schemas};
use relmap_core::format::{WriteContext, plain};
use relmap_core::{Href, Link, Map, Problem, Value};

pub(crate) const UUID_PREFIX: &str = "urn:uuid:";

pub(crate) fn of<'p>(problem: &'p Problem, context: &WriteContext<'_>) -> Map<'p> {
    let links: Vec<Value<'p>> = problem.links().map(|link| link_value(link, context)).collect();
    let mut members = present([
        ("type", problem.type_uri().map(|uri| context.url(uri)).into()),
        ("title", problem.title().into()),
        ("status", problem.status().into()),
        ("detail", problem.detail().into()),
        ("instance", problem.id().map(instance).into()),
        ("code", problem.code().into()),
        ("developer_message", problem.developer_message().into()),
        ("time", problem.time().into()),
        ("errors", plain::violations_value(problem).into()),
        ("links", if links.is_empty() { Value::Null } else { links.into() }),
    ]);
    for (name, value) in problem.attributes() {
        members.insert(name.as_str(), value);
    }
    members
}

pub(crate) fn schema(schemas: &mut Schemas<'_>) -> Schema {
    let link =
        Schema::object().required("rel", Schema::string()).required("href", Schema::string());
    schemas.define("Details", |schemas| {
        Schema::object()
            .required("title", Schema::string())
            .required("status", Schema::of_type("integer"))
            .optionals(
                &["type", "detail", "instance", "code", "developer_message", "time"],
                Schema::string(),
            )
            .optional("errors", schemas.plain_violations())
            .optional("links", Schema::array(link.optional("title", Schema::string())))
            .open_if(true)
    })
}

fn present<'v, const N: usize>(members: [(&'v str, Value<'v>); N]) -> Map<'v> {
    members.into_iter().filter(|(_, value)| !value.is_null()).collect()
}

fn link_value<'l>(link: &'l Link, context: &WriteContext<'_>) -> Value<'l> {
    Value::Object(present([
        ("rel", context.expanded_rel(link.rel()).to_string().into()),
        ("href", context.url(link.href()).into()),
        ("title", link.title().into()),
    ]))
}

/// The id as a URI reference: a UUID as a URN, a URI as it is, and other text percent-encoded.
fn instance(id: &str) -> String {
    let is_uuid = id.split('-').map(str::len).eq([8, 4, 4, 4, 12])
        && id.bytes().all(|byte| byte == b'-' || byte.is_ascii_hexdigit());
    if is_uuid {
        return format!("{UUID_PREFIX}{id}");
    }
    let url = Href::url(id);
    if has_scheme(id) || id.starts_with('/') {
        url.as_str().to_owned()
    } else {
        url.as_str().replace(':', "%3A")
    }
}

/// By RFC 3986, section 3.1.
fn has_scheme(text: &str) -> bool {
    let Some((scheme, _)) = text.split_once(':') else { return false };
    scheme.starts_with(|first: char| first.is_ascii_alphabetic())
        && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
}
