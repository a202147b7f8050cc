//! A problem as an entity of class `error`.

use relmap_core::{Error, Problem, Resource};

/// The model's names, and those that Siren's errors use for them.
pub(crate) const RENAMED: [(&str, &str); 3] =
    [("status", "code"), ("title", "message"), ("code", "error_code")];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// The problem is the whole response.
    Document,
    /// It rides on a resource, and is given no status.
    Riding,
}

pub(crate) fn entity(problem: &Problem, role: Role) -> Result<Resource<'static>, Error> {
    let plain = problem.to_resource()?;
    Resource::build("error", |entity| {
        for attribute in plain.attributes() {
            if role == Role::Riding && attribute.name() == "status" {
                continue;
            }
            entity.attribute(siren_name(attribute.name()), attribute.value().clone());
        }
        for link in plain.links() {
            entity.link(link.clone());
        }
        for form in plain.forms() {
            entity.form(form.clone());
        }
        Ok(())
    })
}

pub(crate) fn siren_name(name: &str) -> &str {
    for (ours, theirs) in RENAMED {
        if name == ours {
            return theirs;
        }
    }
    name
}
