//! `include` and `fields[type]`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::Context;
use crate::base::Error;
use crate::model::{Association, Description, Problem, Violation};
use crate::text::Name;

/// What the client asked for with `include=a.b` and `fields[type]=x,y`.
///
/// Mapping applies it. A handler asks it in order to load only what will be used.
#[derive(Debug, Clone)]
pub struct Selection {
    root: &'static Description,
    asked: Option<Arc<Asked>>,
}

#[derive(Debug, Default)]
struct Asked {
    include: Option<Include>,
    /// By type name, spelled as clients see them.
    fields: BTreeMap<String, Fieldset>,
}

/// A few names are found sooner by comparing than by hashing.
pub(super) type Fieldset = BTreeSet<String>;

/// The tree of `include` paths, by declared names.
#[derive(Debug, Default)]
pub(super) struct Include(BTreeMap<&'static str, Include>);

impl Include {
    #[inline]
    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.0.get(name)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.keys().copied()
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
        let associations = || types.iter().flat_map(Description::associations);
        let mut found: Vec<&Association> =
            associations().filter(|each| context.relation_name(each.name()) == *step).collect();
        found.sort_by_key(|association| std::ptr::from_ref(*association));
        found.dedup_by_key(|association| std::ptr::from_ref(*association));
        let Some(first) = found.first() else {
            return Err(no_such_relation(step, associations(), context));
        };
        if context.writes_linkage() && found.iter().all(|association| association.key.is_some()) {
            return Err(format!("only the id of `{step}` is known here"));
        }
        let targets: Vec<Description> =
            found.iter().map(|association| association.target()).collect();
        self.0.entry(first.name()).or_default().add(rest, &targets, context)
    }
}

fn no_such_relation<'a>(
    name: &str,
    known: impl Iterator<Item = &'a Association>,
    context: &Context<'_>,
) -> String {
    let known: BTreeSet<String> =
        known.map(|each| format!("`{}`", context.relation_name(each.name()))).collect();
    if known.is_empty() {
        return format!("there is no relation `{name}`");
    }
    format!("there is no relation `{name}` among {}", Vec::from_iter(known).join(", "))
}

impl Asked {
    /// Adds the `count`th path of `include`.
    fn add_path(
        &mut self,
        path: &str,
        count: usize,
        root: Description,
        context: &Context<'_>,
    ) -> Result<(), Problem> {
        let limits = &context.settings.limits;
        if count > limits.include_paths() {
            return Err(over_limit("paths", "include_paths", limits.include_paths()));
        }
        let steps: Vec<&str> = path.split('.').collect();
        if steps.len() > limits.include_depth() {
            return Err(over_limit("names in one path", "include_depth", limits.include_depth()));
        }
        let added = self.include.get_or_insert_default().add(&steps, &[root], context);
        added.map_err(|why| {
            refusal("unknown_relation", format!("`{path}` cannot be included: {why}."))
        })
    }
}

/// `albums` for the parameter `fields[albums]`.
fn fieldset_type(parameter: &str) -> Option<&str> {
    parameter.strip_prefix("fields[")?.strip_suffix(']')
}

impl Selection {
    /// Nothing asked for.
    #[inline]
    pub(crate) const fn all(root: &'static Description) -> Self {
        Self { root, asked: None }
    }

    /// Reads the request's query, checking `include` against `root`.
    pub(crate) fn parse(
        root: &'static Description,
        context: &Context<'_>,
    ) -> Result<Self, Problem> {
        let mut asked = Asked::default();
        let mut paths = 0;
        for (key, list) in context.request().query_pairs() {
            let items = list.split(',').map(str::trim).filter(|item| !item.is_empty());
            if let Some(type_name) = fieldset_type(&key) {
                let fieldset = asked.fields.entry(type_name.to_owned()).or_default();
                fieldset.extend(items.map(str::to_owned));
            } else if key == "include" {
                // Even an empty one replaces the default.
                asked.include.get_or_insert_default();
                for path in items {
                    paths += 1;
                    asked.add_path(path, paths, *root, context)?;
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
        if let Some(include) = self.include() {
            return steps.try_fold(include, Include::child).is_some();
        }
        let mut owner = *self.root;
        for step in steps {
            let named = owner.associations().filter(|known| known.name() == step);
            match named.min_by_key(|known| known.key.is_some()) {
                Some(association) if !association.is_optional() => owner = association.target(),
                _ => return false,
            }
        }
        true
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
    refusal("limit_exceeded", format!("There are {}.", Error::limit(what, setting, limit)))
}

fn refusal(code: &str, message: String) -> Problem {
    Problem::new(400).with_violation(Violation::parameter("include", message).with_code(code))
}
