//! `include` and `fields[type]`.

use indexmap::{IndexMap, IndexSet};
use relmap::__private::describe::QueryParameter;
use relmap::format::schema::Schema;
use relmap::{Association, Context, Description};
use relmap_core::__private::describe::{DocumentKind, identity, is_key};
use relmap_core::__private::runner::{public_name, public_relation_name, public_type_name, types};

use super::writer::Writer;
use crate::table::{Content, Route};

/// Past this many, `include` lists only the shorter paths, and as examples.
const MAX_LISTED_PATHS: usize = 100;

impl Writer<'_> {
    /// The runner applies both to every document. A handler that takes `Selected` loads what they
    /// ask for, and only then are they offered for a write.
    pub(super) fn selection(&self, route: &Route, context: &Context<'_>) -> Vec<QueryParameter> {
        let answered = route.operation.answers.iter().find_map(|answer| match answer.content {
            Content::Document { kind, root } => Some((root?, kind)),
            _ => None,
        });
        let is_offered = self.facts.has_selection
            && (route.method.is_safe() || route.operation.selected.is_some());
        let Some((root, kind)) = answered.filter(|_| is_offered) else { return Vec::new() };
        let root = route.operation.selected.unwrap_or(root);
        let path = route.path.to_string();
        let only = path.rsplit('/').next().filter(|_| kind == DocumentKind::Linkage);
        let mut parameters = Vec::from_iter(self.include(root, only, context));
        if self.lists_fields() {
            parameters.extend(fields(root, context));
        }
        parameters
    }

    /// `only` is the relation that a linkage's paths must start with.
    fn include(
        &self,
        root: Description,
        only: Option<&str>,
        context: &Context<'_>,
    ) -> Option<QueryParameter> {
        let limits = self.facts.limits;
        let mut level = steps("", root, context);
        if let Some(only) = only {
            level.retain(|(path, _)| *path == public_relation_name(only, context).as_str());
        }
        let mut paths = IndexSet::new();
        for _ in 0..limits.include_depth() {
            if level.is_empty() || !paths.is_empty() && paths.len() + level.len() > MAX_LISTED_PATHS
            {
                break;
            }
            paths.extend(level.iter().map(|(path, _)| path.clone()));
            level = level
                .iter()
                .flat_map(|(path, target)| steps(&format!("{path}."), *target, context))
                .collect();
        }
        let paths = Vec::from_iter(paths);
        let deepest = paths.last()?.split('.').count();
        let mut description = "The relations to embed, in place of the default ones.".to_owned();
        let item = if level.is_empty() || deepest == limits.include_depth() {
            Schema::string().with("enum", paths)
        } else {
            description.push_str(" Longer paths than the examples work too.");
            Schema::string().with("examples", paths)
        };
        let schema = Schema::array(item).with("maxItems", limits.include_paths());
        Some(QueryParameter { name: "include".into(), schema, description })
    }
}

/// The paths that go one relation further than `start`, each with the type that it ends at.
fn steps(start: &str, owner: Description, context: &Context<'_>) -> Vec<(String, Description)> {
    let step = |association: &Association| {
        (
            format!("{start}{}", public_relation_name(association.name(), context)),
            association.target(),
        )
    };
    owner.associations().filter(|association| !is_key(association)).map(step).collect()
}

fn fields(root: Description, context: &Context<'_>) -> Vec<QueryParameter> {
    let mut by_type: IndexMap<String, IndexSet<String>> = IndexMap::new();
    let (mut waiting, mut seen) = (types(root), IndexSet::new());
    while let Some(next) = waiting.pop() {
        if !seen.insert(identity(next)) {
            continue;
        }
        let attributes =
            next.attributes().filter(|name| *name != "id").map(|name| public_name(name, context));
        let relations = next.associations().map(|each| public_relation_name(each.name(), context));
        let names =
            by_type.entry(public_type_name(next.type_name(), context).to_string()).or_default();
        names.extend(attributes.chain(relations).map(|name| name.to_string()));
        waiting.extend(
            next.associations().filter(|each| !is_key(each)).flat_map(|each| types(each.target())),
        );
    }
    // An unknown name selects nothing, and is not refused.
    let parameter = |(type_name, names): (String, IndexSet<String>)| QueryParameter {
        name: format!("fields[{type_name}]"),
        schema: Schema::array(Schema::string()),
        description: format!("Shows only these of `{}`.", Vec::from_iter(names).join("`, `")),
    };
    by_type.into_iter().filter(|(_, names)| !names.is_empty()).map(parameter).collect()
}
