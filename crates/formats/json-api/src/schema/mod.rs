//! JSON:API's documents as JSON Schemas.

mod body;
mod object;

use relmap_core::Description;
use relmap_core::format::schema::{Presence, ResourceType, Schema, Schemas, Subject};

use crate::document::TOP_LEVEL_RELS;

pub(crate) fn of(subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
    Some(match subject {
        Subject::Resource(description) => single(description, schemas),
        Subject::Collection { head, member, .. } => collection(head, member, schemas),
        Subject::Linkage(holder) => linkage(holder, schemas),
        Subject::Nothing => document(schemas).required("data", Schema::of_type("null")),
        Subject::Problem => {
            let meta = Schema::object().optional("forms", Schema::array(schemas.plain_form()));
            document(schemas).required("errors", errors(schemas)).optional("meta", meta)
        }
        Subject::Body(input) => body::of(input, schemas),
        _ => return None,
    })
}

fn document(schemas: &mut Schemas<'_>) -> Schema {
    let version =
        schemas.define("Version", |_| Schema::object().required("version", Schema::string()));
    Schema::object().required("jsonapi", version)
}

fn links(schemas: &mut Schemas<'_>) -> Schema {
    schemas.define("DocumentLinks", |schemas| {
        Schema::object().optionals(&TOP_LEVEL_RELS, link(schemas))
    })
}

fn link(schemas: &mut Schemas<'_>) -> Schema {
    schemas.define("Link", |_| {
        let object = Schema::object().required("href", Schema::string());
        Schema::any_of([
            Schema::string(),
            object.optionals(&["title", "type", "hreflang"], Schema::string()),
        ])
    })
}

/// `object` with what the specification has no place for, and the application's own members.
fn meta(object: Schema, schemas: &mut Schemas<'_>) -> Schema {
    object
        .optional("links", Schema::array(schemas.plain_link()))
        .optional("forms", Schema::array(schemas.plain_form()))
        .optional("errors", errors(schemas))
        .open_if(true)
}

/// A resource with neither id nor URL is the document's `meta`.
fn single(description: Description, schemas: &mut Schemas<'_>) -> Schema {
    let resource = schemas.resource_type(description);
    let identity = object::identity(description, schemas);
    let top = document(schemas).optional("links", links(schemas));
    let mut forms = Vec::new();
    if identity != Presence::Never {
        let primary = top.clone().required("data", object::named(description, schemas));
        let whole = with_included(primary, description, resource.is_open, schemas);
        forms.push(whole.optional("meta", Schema::object().open_if(true)));
    }
    if identity != Presence::Always {
        forms.push(top.required("meta", meta(resource.with_attributes(Schema::object()), schemas)));
    }
    Schema::any_of(forms)
}

fn collection(head: &ResourceType, member: Description, schemas: &mut Schemas<'_>) -> Schema {
    let top = document(schemas).required("data", Schema::array(object::named(member, schemas)));
    let is_open = schemas.resource_type(member).is_open;
    with_included(top, member, is_open, schemas)
        .required("links", links(schemas))
        .unless_empty("meta", meta(head.with_attributes(Schema::object()), schemas))
}

fn linkage(holder: &ResourceType, schemas: &mut Schemas<'_>) -> Schema {
    let data =
        Schema::any_of(holder.relations.iter().map(|relation| object::linkage(relation, schemas)));
    let mut top = document(schemas).required("links", links(schemas)).required("data", data);
    let mut targets: Vec<Description> =
        holder.relations.iter().map(|relation| relation.target).collect();
    targets.extend(schemas.embeddable(targets.clone()));
    top = top.optional("included", included(&targets, false, schemas));
    top.optional("meta", meta(Schema::object(), schemas))
}

fn with_included(
    top: Schema,
    root: Description,
    is_open: bool,
    schemas: &mut Schemas<'_>,
) -> Schema {
    let types = schemas.embeddable([root]);
    if types.is_empty() && !is_open {
        return top;
    }
    top.optional("included", included(&types, is_open, schemas))
}

fn included(types: &[Description], is_open: bool, schemas: &mut Schemas<'_>) -> Schema {
    let mut objects: Vec<Schema> = types.iter().map(|each| object::named(*each, schemas)).collect();
    if is_open || types.iter().any(|each| schemas.resource_type(*each).is_open) {
        objects.push(object::identifier(Schema::string()).open_if(true));
    }
    Schema::array(Schema::any_of(objects))
}

fn errors(schemas: &mut Schemas<'_>) -> Schema {
    Schema::array(schemas.define("ErrorObject", |schemas| {
        let source =
            Schema::object().optionals(&["pointer", "parameter", "header"], Schema::string());
        Schema::object()
            .required("title", Schema::string())
            .optionals(&["id", "status", "code", "detail"], Schema::string())
            .optional("source", source)
            .optional("links", Schema::object().optionals(&["about", "type"], link(schemas)))
            .optional("meta", Schema::object().open_if(true))
    }))
}
