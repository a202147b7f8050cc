//! Spellings that several formats share, each written and read. They are public as
//! [`format::plain`](crate::format::plain).

mod curies;
mod form;
mod kept;
mod leaf_schema;
mod link;
mod own_id;
mod problem;
mod query;

mod schema;
mod targets;
mod violations;

pub use curies::{CurieTable, Curies, own_curies, own_namespaces};
pub use form::{
    FORM_FAMILY, anchored, as_text_field, read_blank_field, read_choices, read_constraints,
    read_extensions, read_field_details, read_fields, read_form, read_kind, unanchored,
    write_constraints, write_field_details, write_form, write_kept_form,
};
pub use kept::{restore_envelope, write_kept, write_kept_problem};
pub use link::{
    is_short, read_kept_link, read_link, read_link_properties, write_link, write_link_properties,
};
pub use own_id::has_own_id;
pub use problem::{read_error_resource, read_problem_member, with_error_links};
pub use query::{
    forms_with, forms_with_link_forms, post_action, query_form, query_template, read_post_action,
    variable_name, variable_text,
};
pub use targets::write_targets;

pub use schema::{body_values, write_schema};

pub(crate) use leaf_schema::{step_multiple, text_format};
