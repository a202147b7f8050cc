//! Readying a document that was read for a format that may be another.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::Format;
use crate::model::{
    Attribute, CollectionResource, Document, Form, Kept, Link, Meta, Relation, Resource,
};
use crate::read::{Warning, Warnings};
use crate::text::Name;

/// What a name is the name of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameOf {
    /// A type.
    Type,
    /// An attribute, other than those below.
    Attribute,
    /// An attribute of a collection's head.
    HeadAttribute,
    /// An attribute of a document's subject that has neither id nor URL.
    AnonymousAttribute,
    /// A relation.
    Relation,
    /// Both a relation and an attribute of one resource.
    RelationAndAttribute,
    /// A member of a resource's or a document's `meta`.
    Meta,
}

impl NameOf {
    /// Whether it is any of the kinds of attribute.
    pub fn is_attribute(self) -> bool {
        matches!(self, Self::Attribute | Self::HeadAttribute | Self::AnonymousAttribute)
    }
}

/// Renames whatever has a name that `format` cannot write: `type` becomes `x_type`.
///
/// It warns of each new name, of the [unknown members](Kept::unknown_members) that `format` will
/// leave out, and of [partial](Relation::is_partial) lists that it will not mark so.
pub fn adapt(
    document: Document<'static>,
    format: &dyn Format,
) -> (Document<'static>, Vec<Warning>) {
    let mut adapter = Adapter {
        format,
        shared: HashMap::new(),
        messages: HashSet::new(),
        warnings: Warnings::default(),
    };
    (adapter.document(document), adapter.warnings.into_list())
}

type Shared = Arc<Resource<'static>>;

struct Adapter<'f> {
    format: &'f dyn Format,
    /// By address: each shared resource, which keeps that address taken, and what it became.
    shared: HashMap<usize, (Shared, Shared)>,
    messages: HashSet<String>,
    warnings: Warnings,
}

impl Adapter<'_> {
    fn document(&mut self, document: Document<'static>) -> Document<'static> {
        match document {
            Document::Resource(mut resource) => {
                let is_anonymous = resource.id().is_none() && resource.href().is_none();
                let role =
                    if is_anonymous { NameOf::AnonymousAttribute } else { NameOf::Attribute };
                self.resource(&mut resource, role);
                Document::Resource(resource)
            }
            Document::Collection(collection) => {
                let (mut head, mut members) = collection.into_parts();
                self.resource(&mut head, NameOf::HeadAttribute);
                for member in &mut members {
                    self.resource(member, NameOf::Attribute);
                }
                Document::Collection(CollectionResource::new(head, members))
            }
            Document::Problem(problem) => {
                self.unknown(problem.kept(), "the error");
                Document::Problem(problem)
            }
            empty @ Document::Empty(_) => empty,
        }
    }

    fn resource(&mut self, resource: &mut Resource<'static>, role: NameOf) {
        self.left_out(resource);
        let mut is_renamed =
            self.rename_attributes(resource, role) | self.rename_relations(resource);
        if !self.format.accepts_name(resource.type_name(), NameOf::Type) {
            resource.identity.type_name =
                self.new_name("type", resource.type_name(), &mut HashSet::new());
            is_renamed = true;
        }
        is_renamed |= self.rename_meta(resource);
        if is_renamed && resource.is_foreign() {
            let foreign = resource.foreign_mut();
            foreign.kept.iter_mut().chain(&mut foreign.envelope).for_each(Kept::forget_spellings);
        }
        for relation in resource.relations.iter_mut() {
            self.targets(relation);
        }
    }

    fn targets(&mut self, relation: &mut Relation<'static>) {
        for target in relation.targets.iter_mut() {
            self.resource(target, NameOf::Attribute);
        }
        for target in relation.foreign.iter_mut().flat_map(|foreign| &mut foreign.shared) {
            let address = Arc::as_ptr(target).addr();
            if !self.shared.contains_key(&address) {
                let mut adapted = Resource::clone(target);
                self.resource(&mut adapted, NameOf::Attribute);
                self.shared.insert(address, (Arc::clone(target), Arc::new(adapted)));
            }
            *target = Arc::clone(&self.shared[&address].1);
        }
    }

    fn rename_attributes(&mut self, resource: &mut Resource<'static>, role: NameOf) -> bool {
        let (format, id) = (self.format, resource.id().cloned());
        let is_accepted = |attribute: &Attribute<'static>| {
            let is_the_id = attribute.name() == "id" && id.as_ref() == Some(&attribute.value);
            is_the_id || format.accepts_name(&attribute.name, role)
        };
        if resource.attributes().all(is_accepted) {
            return false;
        }
        let mut taken = names(resource);
        let attributes = resource.attributes.to_vec();
        resource.attributes.clear();
        for mut attribute in attributes {
            if !is_accepted(&attribute) {
                attribute.name = self.new_name("attribute", &attribute.name, &mut taken);
            }
            resource.attributes.push(attribute);
        }
        true
    }

    fn rename_relations(&mut self, resource: &mut Resource<'static>) -> bool {
        if resource.relations().len() == 0 {
            return false;
        }
        let attributes: HashSet<Name> =
            resource.attributes().map(|each| each.name.clone()).collect();
        let mut taken = names(resource);
        let mut is_renamed = false;
        for relation in resource.relations.iter_mut() {
            let is_shared = attributes.contains(&relation.name);
            let role = if is_shared { NameOf::RelationAndAttribute } else { NameOf::Relation };
            if !self.format.accepts_name(&relation.name, role) {
                relation.name = self.new_name("relation", &relation.name, &mut taken);
                is_renamed = true;
            }
        }
        is_renamed
    }

    fn rename_meta(&mut self, resource: &mut Resource<'static>) -> bool {
        const KINDS: [Meta; 3] = [Meta::Resource, Meta::Document, Meta::Linkage];
        let members =
            || KINDS.into_iter().flat_map(|about| resource.meta(about).map(move |it| (about, it)));
        if members().all(|(_, (name, _))| self.format.accepts_name(name, NameOf::Meta)) {
            return false;
        }
        let mut taken = members().map(|(_, (name, _))| name.clone()).collect();
        let members: Vec<_> =
            members().map(|(about, (name, value))| (about, name.clone(), value.clone())).collect();
        resource.extras_mut().meta = Default::default();
        for (about, mut name, value) in members {
            if !self.format.accepts_name(&name, NameOf::Meta) {
                name = self.new_name("meta", &name, &mut taken);
            }
            resource.set_meta(about, name, value);
        }
        true
    }

    /// A plain name, which every format accepts.
    fn new_name(&mut self, kind: &str, old: &str, taken: &mut HashSet<Name>) -> Name {
        let words = old.split(|character: char| !character.is_ascii_alphanumeric());
        let words: Vec<&str> =
            ["x"].into_iter().chain(words.filter(|word| !word.is_empty())).collect();
        let mut name = words.join("_");
        while !taken.insert(name.as_str().into()) {
            name = format!("{name}_{}", taken.len());
        }
        let format = self.format.name();
        self.warn(format!(
            "{format} cannot write the {kind} `{old}`, so it is renamed to `{name}`"
        ));
        name.into()
    }

    fn left_out(&mut self, resource: &Resource<'_>) {
        self.unknown(resource.envelope(), "the document");
        self.unknown(resource.kept(), "a resource");
        for kept in resource.links().map(Link::kept) {
            self.unknown(kept, "a link");
        }
        for kept in resource.forms().map(Form::kept) {
            self.unknown(kept, "a form");
        }
        if resource.kept().is_some_and(|kept| self.format.restores(kept.family())) {
            return;
        }
        let format = self.format.name();
        for relation in resource.relations().filter(|relation| relation.is_partial()) {
            self.warn(format!(
                "{format} does not say that `{}` is only a part of its list",
                relation.name
            ));
        }
    }

    fn unknown(&mut self, kept: Option<&Kept>, owner: &str) {
        let Some(kept) = kept.filter(|kept| !self.format.restores(kept.family())) else { return };
        let format = self.format.name();
        for (pointer, _) in kept.unknown_members().filter(|(_, value)| !value.as_list().is_empty())
        {
            self.warn(format!("{format} has no place for `{pointer}` of {owner}"));
        }
    }

    /// Each message is given once, however many resources it is true of.
    fn warn(&mut self, message: String) {
        if !self.warnings.is_cut() && self.messages.insert(message.clone()) {
            self.warnings.push(Warning::new("", message));
        }
    }
}

fn names(resource: &Resource<'_>) -> HashSet<Name> {
    let attributes = resource.attributes().map(|attribute| attribute.name.clone());
    attributes.chain(resource.relations().map(|relation| relation.name.clone())).collect()
}
