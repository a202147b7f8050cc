//! Spellings that several formats share, each written and read. They are public as
//! [`format::plain`](crate::format::plain).

mod form;
mod leaf_schema;
mod link;
mod problem;
mod query;

mod schema;
mod violations;

pub use form::{
    anchored, as_text_field, read_choices, read_constraints, read_fields, read_form, read_kind,
    unanchored, write_constraints, write_form,
};
pub use link::{is_short, read_link, read_link_properties, write_link, write_link_properties};
pub use problem::{read_error_resource, read_problem_member, with_error_links};
pub use query::{
    forms_with_link_forms, post_action, query_form, query_template, read_post_action,
    variable_name, variable_text,
};

pub use schema::{body_values, write_schema};
