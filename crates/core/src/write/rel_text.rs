//! Spelling rels under the policy's rel template and CURIEs.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::WriteContext;
use crate::base::first_repeat;
use crate::mapping::Namespace;
use crate::model::{Rel, RelKind, Resource};
use crate::text::{Name, StaticName};

/// A rel as a format should spell it, held in pieces so that nothing is allocated.
///
/// Two rels that mean the same URI give equal values.
#[derive(Debug, Clone)]
pub struct RelText<'r> {
    /// The name that `local` is, if it is one.
    pub(super) name: Option<&'r Name>,
    pub(super) local: Cow<'r, str>,
    pub(super) before: &'r str,
    pub(super) after: &'r str,
}

impl<'r> RelText<'r> {
    /// The whole rel as a name, if it has no namespace.
    #[inline(always)]
    pub(super) fn as_name(&self) -> Option<&'r Name> {
        if self.before.is_empty() { self.name } else { None }
    }

    /// Whether it is spelled as it was declared. It may be false though it is.
    #[inline]
    pub fn is_as_declared(&self) -> bool {
        self.as_name().is_some()
    }

    fn parts(&self) -> [&str; 3] {
        [&self.local, self.before, self.after]
    }
}

impl PartialEq for RelText<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.parts() == other.parts()
    }
}

impl Eq for RelText<'_> {}

impl Hash for RelText<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.parts().hash(state);
    }
}

impl fmt::Display for RelText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.before, self.local, self.after)
    }
}

/// A declared CURIE.
#[derive(Debug, Clone, Copy)]
pub struct Curie<'c>(&'c Namespace);

impl<'c> Curie<'c> {
    /// The name before the colon.
    pub fn name(self) -> &'c str {
        self.0.prefix.trim_end_matches(':')
    }

    /// The URI template with `{rel}`.
    pub fn template(self) -> &'c str {
        &self.0.template
    }

    /// The URI that a name is appended to, if the template ends with `{rel}`.
    pub fn uri_prefix(self) -> Option<&'c str> {
        self.0.after.is_empty().then_some(&self.0.before)
    }
}

impl<'c> WriteContext<'c> {
    /// The declared CURIEs.
    pub fn curies(&self) -> impl ExactSizeIterator<Item = Curie<'c>> + use<'c> {
        self.settings.policy.curies.iter().map(Curie)
    }

    /// `rel` as a CURIE where one fits, and otherwise as [`expanded_rel`](Self::expanded_rel).
    #[inline(always)]
    pub fn compact_rel<'r>(&'r self, rel: &'r Rel) -> RelText<'r> {
        self.compact_rel_if(rel, |_| true)
    }

    /// As [`compact_rel`](Self::compact_rel), with only the CURIEs that the format can declare.
    #[inline(always)]
    pub fn compact_rel_if<'r>(
        &'r self,
        rel: &'r Rel,
        is_usable: impl FnOnce(Curie<'_>) -> bool,
    ) -> RelText<'r> {
        let policy = &self.settings.policy;
        if rel.kind() == RelKind::Registered
            || policy.curies.is_empty() && policy.rel_template.is_none()
        {
            return RelText {
                name: Some(rel.name()),
                local: Cow::Borrowed(rel.as_str()),
                before: "",
                after: "",
            };
        }
        self.namespaced_rel(rel, is_usable)
    }

    /// A quick test by which a format can skip grouping. True only if no two of the resource's links
    /// and relations spell one rel; it may be false though none do.
    #[inline(always)]
    pub fn has_distinct_rels(&self, resource: &Resource<'_>) -> bool {
        if resource.other_links().len() == 0 && resource.relations().len() == 0 {
            return true;
        }
        let own = const { &StaticName::new("self") }.to_name().bit();
        let others = resource
            .other_links()
            .map(|link| link.rel())
            .chain(resource.relations().map(|relation| relation.rel()));
        let (mut seen, mut twice, mut has_qualified) = (own, 0, false);
        others.clone().for_each(|rel| {
            twice |= seen & rel.name().bit();
            seen |= rel.name().bit();
            has_qualified |= rel.kind() == RelKind::Qualified;
        });
        // A URI or CURIE may be another spelling of a bare rel.
        !has_qualified && (twice == 0 || differ(others, twice))
    }

    #[inline]
    fn namespaced_rel<'r>(
        &'r self,
        rel: &'r Rel,
        is_usable: impl FnOnce(Curie<'_>) -> bool,
    ) -> RelText<'r> {
        let name = rel.name().is_plain().then(|| rel.name());
        let split = match name {
            Some(name) => (self.own_namespace(), Cow::Borrowed(name.as_str())),
            None => self.split_rel(rel),
        };
        match split {
            (None, local) => RelText { name, local, before: "", after: "" },
            (Some(curie), local) if !curie.prefix.is_empty() && is_usable(Curie(curie)) => {
                RelText { name, local, before: &curie.prefix, after: "" }
            }
            (Some(namespace), local) => {
                RelText { name, local, before: &namespace.before, after: &namespace.after }
            }
        }
    }

    /// `rel` as a full URI, unless it is registered or the policy gives it no namespace.
    #[inline(always)]
    pub fn expanded_rel<'r>(&'r self, rel: &'r Rel) -> RelText<'r> {
        self.compact_rel_if(rel, |_| false)
    }

    /// That of the application's bare rels.
    #[inline]
    fn own_namespace(&self) -> Option<&'c Namespace> {
        let policy = &self.settings.policy;
        match &policy.rel_template {
            Some(own) => {
                policy.curies.iter().find(|curie| curie.template == own.template).or(Some(own))
            }
            None => policy.curies.first(),
        }
    }

    fn split_rel<'r>(&'r self, rel: &'r Rel) -> (Option<&'r Namespace>, Cow<'r, str>) {
        let (policy, text) = (&self.settings.policy, rel.as_str());
        if rel.kind() == RelKind::Bare {
            let mut encoded = String::new();
            relmap_uri_template::encode_component(text, |piece| encoded.push_str(piece));
            return (self.own_namespace(), Cow::Owned(encoded));
        }
        let as_curie = |curie: &'r Namespace| Some((curie, text.strip_prefix(&curie.prefix)?));
        let as_uri = |namespace: &'r Namespace| {
            Some((namespace, text.strip_prefix(&namespace.before)?.strip_suffix(&namespace.after)?))
        };
        let found = policy
            .curies
            .iter()
            .find_map(as_curie)
            .or_else(|| policy.curies.iter().chain(&policy.rel_template).find_map(as_uri));
        match found {
            Some((namespace, local)) => (Some(namespace), local.into()),
            None => (None, text.into()),
        }
    }
}

/// Whether `rels` differ from `self` and from each other. Only names with one of `shared_bits` can
/// be equal.
fn differ<'r>(rels: impl Iterator<Item = &'r Rel> + Clone, shared_bits: u64) -> bool {
    let suspects = rels.filter(|rel| rel.name().bit() & shared_bits != 0).map(Rel::as_str);
    first_repeat(suspects.chain(["self"])).is_none()
}
