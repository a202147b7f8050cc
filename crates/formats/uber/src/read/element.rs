//! What an element stands for. UBER has one kind, so its members must tell.

use relmap_core::format::{Node, plain};
use relmap_core::{Href, Method, Rel};

use crate::vocabulary::{ARRAY, KEY, OBJECT, SHAPE, method_of, name_member};

#[derive(Clone, Copy)]
pub(super) struct Element<'n>(pub(super) Node<'n>);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Link,
    Form,
    Attribute,
    /// A resource, or a list of them.
    Nested,
}

impl<'n> Element<'n> {
    pub(super) fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.0.items_of("data").filter_map(Node::object).map(Self)
    }

    pub(super) fn has_data(self) -> bool {
        self.0.get("data").is_some()
    }

    pub(super) fn has_only_elements(self) -> bool {
        self.0.get("data").is_none_or(Node::has_only_objects)
    }

    pub(super) fn name(self) -> Option<&'n str> {
        self.0.text(KEY).or_else(|| self.0.text("name"))
    }

    /// Its name or, failing that, the nearest thing to one.
    pub(super) fn any_name(self) -> Option<String> {
        let by_rel = || Some(Rel::from(self.rels().next()?).local_name().to_owned());
        self.name().or_else(|| self.0.text("id")).map(str::to_owned).or_else(by_rel)
    }

    pub(super) fn rels(self) -> impl Iterator<Item = &'n str> {
        let items = self.0.items_of("rel");
        items.filter_map(|item| item.as_str().filter(|rel| plain::is_short(rel, item)))
    }

    pub(super) fn url(self) -> Option<Href> {
        self.0.get("url")?.as_href()
    }

    pub(super) fn method(self) -> Option<Method> {
        self.0.text("action").map(method_of)
    }

    pub(super) fn shape(self) -> Option<&'n str> {
        self.0.get(SHAPE)?.if_str().filter(|shape| [ARRAY, OBJECT].contains(shape))
    }

    pub(super) fn role(self) -> Role {
        let has = |key| self.0.get(key).is_some();
        if self.0.text("url").is_none() {
            let is_nested = self.has_data()
                && (has("rel")
                    || self.name().is_none()
                    || self.children().any(|child| child.0.get("url").is_some()));
            return if is_nested { Role::Nested } else { Role::Attribute };
        }
        let method = self.method();
        if method.as_ref().is_some_and(|method| !method.is_safe()) {
            let is_form = ["name", KEY, "model", "sending", "data"].into_iter().any(has);
            return if is_form { Role::Form } else { Role::Link };
        }
        if !self.has_data() {
            return Role::Link;
        }
        let is_query = self.url().is_some_and(|url| url.is_template())
            || method.is_some() && self.children().next().is_none();
        if is_query { Role::Form } else { Role::Nested }
    }

    /// Spring HATEOAS gives a member neither name nor rel.
    pub(super) fn is_member(self) -> bool {
        let is_anonymous = || self.name().is_none() && self.0.get("rel").is_none();
        self.role() == Role::Nested && (self.is_item() || is_anonymous())
    }

    /// Whether it holds the targets of a to-many, and nothing else.
    pub(super) fn is_list(self) -> bool {
        let is_reference = |child: Self| child.role() == Role::Link && child.is_item();
        match self.shape() {
            Some(ARRAY) => self.children().all(|child| child.is_member() || is_reference(child)),
            Some(_) => false,
            None => self.children().next().is_some() && self.children().all(Self::is_member),
        }
    }

    fn is_item(self) -> bool {
        self.rels().any(|rel| rel == Rel::ITEM.as_str())
    }

    /// Whether it has no members but `keys`, each spelled as the writer would.
    pub(super) fn is_written_so(self, keys: &[&str]) -> bool {
        self.0.members().all(|(key, member)| {
            keys.contains(&key)
                && match key {
                    "name" | KEY => member
                        .if_str()
                        .is_some_and(|name| name_member(name) == key && self.name() == Some(name)),
                    "rel" => member.count() == 1 && self.rels().count() == 1,
                    "url" => self.url().is_some_and(|url| {
                        !url.is_template() && member.if_str() == Some(url.as_str())
                    }),
                    "value" => !member.is_array() && !member.is_object() && !self.has_data(),
                    "data" => member.has_only_objects(),
                    SHAPE => self.shape().is_some() && self.has_data(),
                    _ => member.if_str().is_some(),
                }
        })
    }
}
