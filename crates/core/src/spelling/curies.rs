//! The CURIEs that a document declares, as it is read and as it is written again.

use std::collections::BTreeMap;

use crate::model::{Href, Link, Rel, Resource};
use crate::write::WriteContext;

/// Those of the [CURIEs](Resource::curies) of `resource` whose names the policy does not use.
pub fn own_curies<'r>(
    resource: &'r Resource<'_>,
    context: &'r WriteContext<'_>,
) -> impl Iterator<Item = &'r Link> {
    let is_free = |own: &&Link| context.curies().all(|curie| Some(curie.name()) != own.name());
    resource.curies().iter().filter(is_free)
}

/// Those of the [`own_curies`] whose templates end with `{rel}`, each with the URI before that.
pub fn own_namespaces<'r>(
    resource: &'r Resource<'_>,
    context: &'r WriteContext<'_>,
) -> impl Iterator<Item = (&'r Link, &'r str)> {
    own_curies(resource, context).filter_map(|curie| {
        let uri = curie.href().as_str().strip_suffix("{rel}").filter(|uri| !uri.contains('{'))?;
        Some((curie, uri))
    })
}

/// The CURIEs in force at one place in a document.
#[derive(Debug, Clone, Copy, Default)]
pub struct Curies<'c> {
    own: Option<&'c CurieTable>,
    outer: Option<&'c Curies<'c>>,
}

/// The CURIEs that one resource declares.
#[derive(Debug, Clone, Default)]
pub struct CurieTable(BTreeMap<String, Href>);

impl CurieTable {
    /// The table of [`own_curies`].
    pub fn of(resource: &Resource<'_>, context: &WriteContext<'_>) -> Self {
        Self::new(own_curies(resource, context))
    }

    /// The table of links such as [`Resource::curies`].
    pub fn new<'l>(curies: impl IntoIterator<Item = &'l Link>) -> Self {
        let named = |curie: &Link| Some((curie.name()?.to_owned(), curie.href().clone()));
        // Collecting would sort first, which costs something even when there are none.
        let mut table = Self::default();
        table.0.extend(curies.into_iter().filter_map(named));
        table
    }
}

impl<'c> Curies<'c> {
    /// Those of `table` alone.
    #[inline]
    pub fn new(table: &'c CurieTable) -> Self {
        Self { own: (!table.0.is_empty()).then_some(table), outer: None }
    }

    /// These, and over them those of `table`.
    pub fn with(&'c self, table: &'c CurieTable) -> Self {
        if table.0.is_empty() { *self } else { Self { own: Some(table), outer: Some(self) } }
    }

    /// The rel that `key` stands for.
    #[inline]
    pub fn rel(&self, key: &str) -> Rel {
        if key == "self" {
            return Rel::SELF;
        }
        match self.own.and_then(|_| self.expand(key)) {
            Some(uri) => Rel::from_curie(key, uri),
            None => key.into(),
        }
    }

    /// The CURIE that `rel` was read as, if it means the same here.
    #[inline]
    pub fn spelling<'r>(&self, rel: &'r Rel) -> Option<&'r str> {
        rel.curie().filter(|curie| self.expand(curie).as_deref() == Some(rel.as_str()))
    }

    fn expand(&self, curie: &str) -> Option<String> {
        let (prefix, name) = curie.split_once(':').filter(|(_, name)| !name.starts_with("//"))?;
        let mut scopes = std::iter::successors(Some(self), |scope| scope.outer);
        let href = scopes.find_map(|scope| scope.own?.0.get(prefix))?;
        let template = href.as_str();
        if !href.is_template() {
            return Some([template, name].concat());
        }
        if template.contains("{rel}") {
            return Some(template.replacen("{rel}", name, 1));
        }
        let expanded = Href::template(template, &[("rel", name.into())]).ok()?;
        (!expanded.is_template()).then(|| expanded.as_str().to_owned())
    }
}
