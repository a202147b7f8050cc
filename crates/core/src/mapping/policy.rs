use std::fmt;
use std::sync::Arc;

use super::Case;
use crate::base::{Error, first_repeat};
use crate::model::Href;
use crate::text::Name;

type TypeNamer = Arc<dyn Fn(&str) -> String + Send + Sync>;

/// One place for the API's rels, type names and naming case.
///
/// ```
/// # use relmap_core::{Case, Policy};
/// let policy = Policy::new()
///     .with_case(Case::Kebab)
///     .with_curie("ex", "https://example.com/rels/{rel}")
///     .with_attribute_rename("json-api", "type", "kind");
/// ```
#[derive(Clone, Default)]
pub struct Policy {
    pub(super) case: Option<Case>,
    pub(super) type_namer: Option<TypeNamer>,
    pub(super) renames: Vec<Rename>,
    pub(crate) curies: Vec<Namespace>,
    pub(crate) rel_template: Option<Namespace>,
}

#[derive(Debug, Clone)]
pub(super) struct Rename {
    pub(super) member: Member,
    pub(super) format: String,
    pub(super) from: String,
    pub(super) to: Name,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Member {
    Attribute,
    Relation,
}

/// A family of rel URIs: `before` + name + `after`.
#[derive(Debug, Clone)]
pub(crate) struct Namespace {
    /// A CURIE's name and colon. Empty for the rel template.
    pub(crate) prefix: String,
    pub(crate) template: String,
    pub(crate) before: String,
    pub(crate) after: String,
}

impl Namespace {
    fn new(prefix: String, template: &str) -> Self {
        let (before, after) = template.split_once("{rel}").unwrap_or((template, ""));
        Self {
            prefix,
            template: template.to_owned(),
            before: before.to_owned(),
            after: after.to_owned(),
        }
    }

    fn check(&self) -> Result<(), Error> {
        let sample = [&self.before, "x", &self.after].concat();
        if self.template.contains("{rel}")
            && self.before.contains(':')
            && Href::url(&sample).as_str() == sample
        {
            return Ok(());
        }
        let template = &self.template;
        Err(Error::new(format!(
            "`{template}` must be an absolute URI with one `{{rel}}`, such as `https://example.com/rels/{{rel}}`"
        )))
    }
}

impl Policy {
    /// Leaves every name and rel as declared.
    pub fn new() -> Self {
        Self::default()
    }

    /// Respells the names of types, attributes, relations and form fields: in output, `include`,
    /// `fields`, request bodies and pointers. Keys inside an attribute's value are data, and stay.
    #[must_use]
    pub fn with_case(mut self, case: Case) -> Self {
        self.case = Some(case);
        self
    }

    /// Computes each type name from the declared one, for instance to make it plural.
    #[must_use]
    pub fn with_type_names(
        mut self,
        rename: impl Fn(&str) -> String + Send + Sync + 'static,
    ) -> Self {
        self.type_namer = Some(Arc::new(rename));
        self
    }

    /// Turns the application's bare rels into URIs, by a template with one `{rel}`. Registered rels
    /// stay bare. A malformed template fails when the runner is built.
    #[must_use]
    pub fn with_rel_template(mut self, template: &str) -> Self {
        self.rel_template = Some(Namespace::new(String::new(), template));
        self
    }

    /// Declares a CURIE, by a template with one `{rel}`. Without a rel template, the first CURIE
    /// is also the namespace of the application's bare rels.
    #[must_use]
    pub fn with_curie(mut self, name: &str, template: &str) -> Self {
        self.curies.push(Namespace::new(format!("{name}:"), template));
        self
    }

    /// In one format, calls every attribute and form field declared as `from` exactly `to`. This
    /// mends a name that the format reserves.
    #[must_use]
    pub fn with_attribute_rename(self, format: &str, from: &str, to: &str) -> Self {
        self.with_rename(Member::Attribute, format, from, to)
    }

    /// As [`with_attribute_rename`](Self::with_attribute_rename), for relations.
    #[must_use]
    pub fn with_relation_rename(self, format: &str, from: &str, to: &str) -> Self {
        self.with_rename(Member::Relation, format, from, to)
    }

    fn with_rename(mut self, member: Member, format: &str, from: &str, to: &str) -> Self {
        self.renames.push(Rename {
            member,
            format: format.to_owned(),
            from: from.to_owned(),
            to: to.into(),
        });
        self
    }

    pub(crate) fn check(&self, is_format: impl Fn(&str) -> bool) -> Result<(), Error> {
        self.curies.iter().chain(&self.rel_template).try_for_each(Namespace::check)?;
        let names = self.curies.iter().map(|curie| curie.prefix.trim_end_matches(':'));
        if let Some(name) = names.clone().find(|name| !Name::from(*name).is_plain()) {
            return Err(Error::new(format!("the CURIE name `{name}` must be letters and digits")));
        }
        if let Some(name) = first_repeat(names) {
            return Err(Error::new(format!("the CURIE `{name}` is declared twice")));
        }
        match self.renames.iter().find(|rename| !is_format(&rename.format)) {
            Some(Rename { from, format, .. }) => Err(Error::new(format!(
                "`{from}` is renamed for `{format}`, but no format has that name"
            ))),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Policy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Policy")
            .field("case", &self.case)
            .field("curies", &self.curies)
            .finish_non_exhaustive()
    }
}
