//! A plain JSON spelling of links, forms and violations, for formats that have none of their own,
//! and the steps that every tolerant reader takes.

mod form;
mod link;
mod resource;
mod violations;

pub use form::{
    apply, read_choices, read_constraints, read_fields, read_form, read_kind, write_constraints,
    write_form,
};
pub use link::{read_link, read_link_properties, write_link, write_link_properties};
pub use resource::Draft;
pub use violations::{read_violations, violations_value};
