//! A problem as an entity of class `error`, and back.

use relmap_core::format::{Node, plain};
use relmap_core::{Error, Problem, Resource};

/// The model's names, and those that Siren's errors use for them.
const RENAMED: [(&str, &str); 3] =
    [("status", "code"), ("title", "message"), ("code", "error_code")];

/// A riding problem is given no `status`.
pub(crate) fn entity(problem: &Problem, status: Option<u16>) -> Result<Resource<'static>, Error> {
    let plain = problem.to_resource()?;
    Resource::build("error", |entity| {
        for attribute in
            plain.attributes().filter(|attribute| status.is_some() || attribute.name() != "status")
        {
            let name = RENAMED
                .iter()
                .find(|(ours, _)| attribute.name() == *ours)
                .map_or(attribute.name().as_str(), |(_, theirs)| theirs);
            entity.attribute(name, attribute.value().clone());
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

/// `entity` is what was read from `node`.
pub(crate) fn read(node: Node<'_>, entity: &Resource<'_>) -> Problem {
    let properties = node.members_of("properties").map(|(key, value)| {
        // Other servers put a code of their own where we put the status.
        let is_own_code = key == "code" && value.value().as_str().is_some();
        let ours = RENAMED.iter().find(|(_, theirs)| key == *theirs && !is_own_code);
        (ours.map_or(key, |(ours, _)| ours), value)
    });
    plain::apply(
        plain::read_error_resource(properties, entity.links()),
        entity.forms().next().cloned(),
        Problem::with_form,
    )
}
