//! Mistakes that would otherwise first show in a response.

use relmap_core::__private::derived::IdSource;
use relmap_core::__private::runner::{address, context, mistakes, reachable, select_all};
use relmap_core::{Association, Description, Error, Request, ResourceBuilder, ToResource};

use crate::Runner;
use crate::runner::NO_TYPE;

const VALUE: u8 = 1;

/// The mistakes in the declarations of `roots`, and of every type that they lead to, each with its
/// remedy: two types of one name, a key that cannot become a link, a relation input that matches
/// nothing, and a name that one of the runner's formats reserves.
///
/// ```
/// # use relmap::{Runner, ToResource};
/// # #[derive(ToResource)] struct Album { id: u64 }
/// # let runner = Runner::builder().build()?;
/// let mistakes = relmap::testing::check_declarations(&runner, &[Album::DESCRIPTION]);
/// assert!(mistakes.is_empty(), "{mistakes:#?}");
/// # Ok::<(), relmap::Error>(())
/// ```
pub fn check_declarations(runner: &Runner, roots: &[Description]) -> Vec<String> {
    check_with_heads(runner, roots, &[])
}

/// As [`check_declarations`], where some of `roots` are known to be `heads` of collections.
pub fn check_with_heads(
    runner: &Runner,
    roots: &[Description],
    heads: &[Description],
) -> Vec<String> {
    let (request, selection) = (Request::new("/"), select_all(NO_TYPE));
    let types = reachable(roots);
    let mut found = mistakes(&types, heads, &context(&runner.0.settings, &request, &selection, ""));
    for description in &types {
        for (format, _) in &runner.0.negotiator.names {
            let fault = |sample: Sample| runner.write(&sample, format, &request).err();
            let name = description.type_name();
            found.extend(
                faults(description, fault)
                    .iter()
                    .map(|error| format!("`{name}` cannot be written as {format}: {error}")),
            );
        }
    }
    let mut seen = std::collections::HashSet::new();
    found.retain(|mistake| seen.insert(mistake.clone()));
    found
}

/// A format stops at its first fault, so each name is tried alone before all are together.
fn faults(description: &Description, fault: impl Fn(Sample) -> Option<Error>) -> Vec<Error> {
    let is_id_attribute =
        matches!(address(*description).id, IdSource::Variable("id") | IdSource::Unknown);
    let id = if is_id_attribute { VALUE } else { VALUE + 1 };
    let empty = Sample {
        type_name: description.type_name(),
        id,
        attributes: Vec::new(),
        relations: Vec::new(),
    };
    let mut whole = empty.clone();
    for name in description.attributes() {
        if !whole.attributes.contains(&name) {
            whole.attributes.push(name);
        }
    }
    for association in description.associations() {
        if whole.relations.iter().all(|known| known.name() != association.name()) {
            whole.relations.push(association);
        }
    }
    let attributes =
        whole.attributes.iter().map(|name| Sample { attributes: vec![name], ..empty.clone() });
    let relations = whole
        .relations
        .iter()
        .map(|relation| Sample { relations: vec![relation], ..empty.clone() });
    let alone: Vec<Error> = attributes.chain(relations).filter_map(&fault).collect();
    if alone.is_empty() { fault(whole).into_iter().collect() } else { alone }
}

/// A resource with a type's names, and no real values.
#[derive(Clone)]
struct Sample {
    type_name: &'static str,
    id: u8,
    attributes: Vec<&'static str>,
    relations: Vec<&'static Association>,
}

impl ToResource for Sample {
    const DESCRIPTION: Description = *NO_TYPE;

    fn to_resource<'a>(&'a self, resource: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
        resource.type_name(self.type_name).identity(self.id).href("/sample");
        for name in &self.attributes {
            resource.attribute(*name, VALUE);
        }
        self.relations.iter().try_for_each(|association| resource.relation(association).ids([2]))
    }
}
