//! `include` and `fields[type]`.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use super::{Association, Context, Description};
use crate::__private::public_name;
use crate::{Name, Problem, Violation};

/// What the client asked for with `include=a.b` and `fields[type]=x,y`.
///
/// Mapping applies it. A handler asks it in order to load only what will be used.
#[derive(Debug, Clone)]
pub struct Selection {
    root: Description,
    asked: Option<Arc<Asked>>,
}

#[derive(Debug, Default)]
struct Asked {
    include: Option<Include>,
    /// By type name, spelled as clients see them.
    fields: HashMap<String, Fieldset>,
}

pub(super) type Fieldset = HashSet<String>;

/// The tree of `include` paths, by declared names.
#[derive(Debug, Default)]
pub(super) struct Include(Vec<(&'static str, Include)>);

impl Include {
    #[inline]
    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.0.iter().find(|(known, _)| *known == name).map(|(_, child)| child)
    }

    /// Adds a path that may start at any of `types`, since a collection can be mixed. The error
    /// says which name none of them has.
    fn add(
        &mut self,
        path: &[&str],
        types: &[Description],
        context: &Context<'_>,
    ) -> Result<(), String> {
        let Some((&step, rest)) = path.split_first() else { return Ok(()) };
        let spelled = |association: &Association| public_name(association.name(), true, context);
        let is_step = |association: &&Association| spelled(association) == *step;
        let mut found: Vec<&Association> =
            types.iter().flat_map(Description::associations).filter(is_step).collect();
        found.sort_by_key(|association| std::ptr::from_ref(*association));
        found.dedup_by_key(|association| std::ptr::from_ref(*association));
        let name = found.first().map(|association| association.name()).ok_or_else(|| {
            let known: BTreeSet<String> = types
                .iter()
                .flat_map(Description::associations)
                .map(|each| format!("`{}`", spelled(each)))
                .collect();
            let among = if known.is_empty() {
                String::new()
            } else {
                format!(" among {}", Vec::from_iter(known).join(", "))
            };
            format!("there is no relation `{step}`{among}")
        })?;
        let index = self.0.iter().position(|(known, _)| *known == name).unwrap_or_else(|| {
            self.0.push((name, Self::default()));
            self.0.len() - 1
        });
        let targets: Vec<Description> =
            found.iter().map(|association| association.target()).collect();
        self.0[index].1.add(rest, &targets, context)
    }
}

impl Selection {
    /// Nothing asked for.
    #[inline]
    pub(crate) const fn all(root: Description) -> Self {
        Self { root, asked: None }
    }

    /// Reads the request's query, checking `include` against `root`.
    pub(crate) fn parse(root: Description, context: &Context<'_>) -> Result<Self, Problem> {
        let limits = &context.settings.limits;
        let mut asked = Asked::default();
        let mut paths = 0;
        for (key, list) in context.request().query_pairs() {
            let items = list.split(',').map(str::trim).filter(|item| !item.is_empty());
            if let Some(type_name) =
                key.strip_prefix("fields[").and_then(|rest| rest.strip_suffix(']'))
            {
                asked
                    .fields
                    .entry(type_name.to_owned())
                    .or_default()
                    .extend(items.map(str::to_owned));
            } else if key == "include" {
                let include = asked.include.get_or_insert_default();
                for path in items {
                    let steps: Vec<&str> = path.split('.').collect();
                    paths += 1;
                    if paths > limits.include_paths() {
                        return Err(over_limit("paths", "include_paths", limits.include_paths()));
                    }
                    if steps.len() > limits.include_depth() {
                        return Err(over_limit(
                            "names in one path",
                            "include_depth",
                            limits.include_depth(),
                        ));
                    }
                    include.add(&steps, &[root], context).map_err(|why| {
                        refusal("unknown_relation", format!("`{path}` cannot be included: {why}."))
                    })?;
                }
            }
        }
        let is_asked = asked.include.is_some() || !asked.fields.is_empty();
        Ok(Self { root, asked: is_asked.then(|| Arc::new(asked)) })
    }

    /// Whether the relation at `path`, such as `tracks.album`, will be embedded. Use the names as
    /// declared. With no `include`, that is every relation that is not optional.
    pub fn includes(&self, path: &str) -> bool {
        let mut steps = path.split('.');
        match self.include() {
            Some(include) => steps.try_fold(include, Include::child).is_some(),
            None => steps
                .try_fold(self.root, |owner, step| {
                    let association = owner.associations().find(|known| known.name() == step)?;
                    (!association.is_optional()).then(|| association.target())
                })
                .is_some(),
        }
    }

    /// Whether the request has an `include` parameter, even an empty one.
    pub fn has_include(&self) -> bool {
        self.include().is_some()
    }

    #[inline]
    pub(super) fn include(&self) -> Option<&Include> {
        self.asked.as_ref()?.include.as_ref()
    }

    #[inline]
    pub(super) fn fieldset(&self, type_name: &Name) -> Option<&Fieldset> {
        self.asked.as_ref()?.fields.get(type_name.as_str())
    }
}

fn over_limit(what: &str, setting: &str, limit: usize) -> Problem {
    refusal("limit_exceeded", format!("There are {}.", crate::Error::limit(what, setting, limit)))
}

fn refusal(code: &str, message: String) -> Problem {
    Problem::new(400).with_violation(Violation::parameter("include", message).with_code(code))
}
