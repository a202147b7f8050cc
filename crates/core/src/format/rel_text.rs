//! Spelling rels under the policy's rel template and CURIEs.

use std::borrow::Cow;
use std::fmt;

use super::WriteContext;
use crate::Rel;
use crate::mapping::Namespace;
use crate::model::RelKind;

/// A rel as a format should spell it, held in pieces so that nothing is allocated.
///
/// Two rels that mean the same URI give equal values.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct RelText<'r> {
    // First, so that comparisons of different rels end at once.
    pub(super) local: Cow<'r, str>,
    pub(super) before: &'r str,
    pub(super) after: &'r str,
}

impl RelText<'_> {
    /// Whether it is exactly `text`.
    #[inline]
    pub fn is(&self, text: &str) -> bool {
        text.strip_prefix(self.before).and_then(|rest| rest.strip_suffix(self.after))
            == Some(&self.local)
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
    #[inline]
    pub fn compact_rel<'r>(&'r self, rel: &'r Rel) -> RelText<'r> {
        self.compact_rel_if(rel, |_| true)
    }

    /// As [`compact_rel`](Self::compact_rel), with only the CURIEs that the format can declare.
    #[inline]
    pub fn compact_rel_if<'r>(
        &'r self,
        rel: &'r Rel,
        is_usable: impl FnOnce(Curie<'_>) -> bool,
    ) -> RelText<'r> {
        let policy = &self.settings.policy;
        if rel.kind() == RelKind::Registered
            || policy.curies.is_empty() && policy.rel_template.is_none()
        {
            return RelText { local: Cow::Borrowed(rel.as_str()), before: "", after: "" };
        }
        match self.split_rel(rel) {
            (None, local) => RelText { local, before: "", after: "" },
            (Some(curie), local) if !curie.prefix.is_empty() && is_usable(Curie(curie)) => {
                RelText { local, before: &curie.prefix, after: "" }
            }
            (Some(namespace), local) => {
                RelText { local, before: &namespace.before, after: &namespace.after }
            }
        }
    }

    /// `rel` as a full URI, unless it is registered or the policy gives it no namespace.
    #[inline]
    pub fn expanded_rel<'r>(&'r self, rel: &'r Rel) -> RelText<'r> {
        self.compact_rel_if(rel, |_| false)
    }

    fn split_rel<'r>(&'r self, rel: &'r Rel) -> (Option<&'r Namespace>, Cow<'r, str>) {
        let (policy, text) = (&self.settings.policy, rel.as_str());
        if rel.kind() == RelKind::Bare {
            let namespace = match &policy.rel_template {
                Some(own) => {
                    policy.curies.iter().find(|curie| curie.template == own.template).or(Some(own))
                }
                None => policy.curies.first(),
            };
            if rel.name().is_plain() {
                return (namespace, Cow::Borrowed(text));
            }
            let mut encoded = String::new();
            relmap_uri_template::encode_component(text, |piece| encoded.push_str(piece));
            return (namespace, Cow::Owned(encoded));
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
        found.map_or((None, text.into()), |(namespace, local)| (Some(namespace), local.into()))
    }
}
