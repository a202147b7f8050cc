use super::{Cardinality, Description, StaticRel};

/// The declaration of a relation. List it in the [`Description`], and give it to
/// [`ResourceBuilder::relation`](crate::ResourceBuilder::relation).
#[derive(Debug, Clone, Copy)]
pub struct Association {
    pub(crate) name: StaticRel,
    pub(crate) rel: Option<StaticRel>,
    pub(crate) title: Option<&'static str>,
    cardinality: Cardinality,
    pub(crate) target: fn() -> Description,
    is_optional: bool,
    /// The field that holds its foreign key, if it is never more than that.
    pub(crate) key: Option<&'static str>,
    /// Whether that key has an href of its own.
    pub(crate) has_href: bool,
}

impl Association {
    /// A to-one relation. `target` is a function so that types can refer to each other:
    /// `|| Artist::DESCRIPTION`.
    pub const fn one(name: &'static str, target: fn() -> Description) -> Self {
        Self {
            name: StaticRel::new(name),
            rel: None,
            title: None,
            cardinality: Cardinality::One,
            target,
            is_optional: false,
            key: None,
            has_href: false,
        }
    }

    /// A to-many relation.
    pub const fn many(name: &'static str, target: fn() -> Description) -> Self {
        Self { cardinality: Cardinality::Many, ..Self::one(name, target) }
    }

    /// Sets the link relation, which is otherwise the name.
    #[must_use]
    pub const fn with_rel(mut self, rel: &'static str) -> Self {
        self.rel = Some(StaticRel::new(rel));
        self
    }

    /// Sets a label for people.
    #[must_use]
    pub const fn with_title(mut self, title: &'static str) -> Self {
        self.title = Some(title);
        self
    }

    /// Embeds the relation only when `include` names it.
    #[must_use]
    pub const fn optional(mut self) -> Self {
        self.is_optional = true;
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn __with_key(mut self, field: &'static str, has_href: bool) -> Self {
        (self.key, self.has_href) = (Some(field), has_href);
        self
    }

    /// The name, before the naming policy.
    #[inline]
    pub const fn name(&self) -> &'static str {
        self.name.name.text
    }

    /// One or many.
    #[inline]
    pub const fn cardinality(&self) -> Cardinality {
        self.cardinality
    }

    /// The description of what it points at.
    pub fn target(&self) -> Description {
        (self.target)()
    }

    /// Whether it is embedded only when `include` names it.
    #[inline]
    pub const fn is_optional(&self) -> bool {
        self.is_optional
    }
}
