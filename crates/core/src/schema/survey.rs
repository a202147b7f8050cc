//! A type's declarations together with those of its parts.

use super::registry::{pascal_case, short_name};
use crate::model::{Association, Declarations, DeclaredRelation, Description, Form, Presence};

/// A type, or one of the parts that it takes in.
pub(super) struct Part {
    pub(super) description: Description,
    /// `None` when it is mapped by hand.
    pub(super) declared: Option<Declarations>,
    /// Whether each resource has this part.
    pub(super) presence: Presence,
}

impl Part {
    pub(super) fn relations(
        &self,
    ) -> impl Iterator<Item = (&'static Association, Option<&DeclaredRelation>)> {
        let declared = |place: usize| self.declared.as_ref()?.relations.get(place);
        let associations = self.description.own_associations().iter().enumerate();
        associations.map(move |(place, association)| (association, declared(place)))
    }
}

impl Description {
    /// In the order of mapping: a later part's id and URL replace an earlier one's.
    pub(super) fn parts(&self) -> Vec<Part> {
        let mut parts = Vec::new();
        self.add_parts(Presence::Always, 0, &mut parts);
        parts
    }

    fn add_parts(&self, presence: Presence, depth: usize, parts: &mut Vec<Part>) {
        let declared = self.declarations();
        let is_unconditional = declared.as_ref().is_some_and(|own| !own.has_conditional_part);
        let inner = presence.min(Presence::always_if(is_unconditional && !self.derived().is_union));
        for part in self.own_parts(depth) {
            part.add_parts(inner, depth + 1, parts);
        }
        parts.push(Part { description: *self, declared, presence });
    }

    /// Tells it from its views and namesakes.
    pub(crate) fn identity(&self) -> String {
        match self.declarations() {
            Some(declared) => declared.rust_name.to_owned(),
            None => {
                let names = self.attributes().chain(self.associations().map(Association::name));
                format!("{} {:?}", self.type_name(), Vec::from_iter(names))
            }
        }
    }

    /// Its name in Rust, unless an ORM gives that to every row.
    pub(crate) fn schema_name(&self) -> String {
        let own = self.declarations().map(|declared| short_name(declared.rust_name));
        own.filter(|name| name != "Model" && name != "ModelEx")
            .unwrap_or_else(|| pascal_case(self.type_name()))
    }
}

/// A URL that a type's resources lead clients to.
#[derive(Debug, Clone)]
pub struct Control {
    /// What it is, as in "the link `cover`".
    pub what: String,
    /// The rel, if it is a link.
    pub rel: Option<&'static str>,
    /// `None` for a form that is sent to its resource's URL.
    pub template: Option<String>,
    /// `None` unless it is a form that is known without a value.
    pub form: Option<Form>,
    /// Whether it is a form, known or not.
    pub is_form: bool,
}

/// The hrefs and actions that `description` declares as templates, its own URL first.
pub fn controls(description: Description) -> Vec<Control> {
    let link = |what: String, template: Option<&str>| {
        Some(Control {
            what,
            rel: None,
            template: Some(template?.to_owned()),
            form: None,
            is_form: false,
        })
    };
    let mut found = Vec::from_iter(link("the href".into(), description.address().template));
    let parts = description.parts();
    for (declared, _) in super::resource_type::links(&parts) {
        let control = link(format!("the link `{}`", declared.rel), declared.url.template);
        found.extend(control.map(|control| Control { rel: Some(declared.rel), ..control }));
    }
    for part in &parts {
        for (association, declared) in part.relations() {
            let urls =
                declared.into_iter().flat_map(|own| own.href.into_iter().chain(own.linkage_href));
            let what = format!("the relation `{}`", association.name());
            found.extend(urls.filter_map(|url| link(what.clone(), url.template)));
        }
        for declared in part.declared.iter().flat_map(|own| &own.forms) {
            let form = declared.make.map(|make| make());
            let template = match declared.action.map(|action| action.template) {
                Some(Some(template)) => Some(template.to_owned()),
                None if let Some(form) = &form => {
                    form.action.as_ref().map(|url| url.as_str().to_owned())
                }
                _ => continue,
            };
            let what =
                form.as_ref().map_or("a form".into(), |form| format!("the form `{}`", form.name()));
            found.push(Control { what, rel: None, template, form, is_form: true });
        }
    }
    found
}
