//! A type as one format's clients see it.

use super::members::{Property, merge};
use super::survey::Part;
use super::values::{Use, Values};
use super::{Schema, Schemas};
use crate::model::{
    Association, Cardinality, Declarations, DeclaredLink, DeclaredRelation, Description, Direction,
    Object, Presence, Rel, Shape, ShapeBuilder, Unknown,
};

/// What is true of every resource of a type, with its names as the policy spells them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ResourceType {
    /// The schema of the type's name: a constant, unless a mapper could set another.
    pub type_name: Schema,
    /// Whether it has an id. That may or may not be an attribute too.
    pub id: Presence,
    /// Whether it has a URL.
    pub href: Presence,
    /// Its attributes.
    pub attributes: Vec<Property>,
    /// Its links other than `self`. A rel may repeat.
    pub links: Vec<LinkType>,
    /// Its relations. Each may be left out, embedded or only linked.
    pub relations: Vec<RelationType>,
    /// Whether it may have more than is listed: attributes, links, relations or a riding problem.
    pub is_open: bool,
    /// Its doc comment.
    pub doc: &'static str,
}

/// A link of a [`ResourceType`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LinkType {
    /// Its rel, which the context spells.
    pub rel: Rel,
    /// Whether each resource has it.
    pub presence: Presence,
}

/// A relation of a [`ResourceType`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RelationType {
    /// Its name.
    pub name: String,
    /// Its rel, which the context spells.
    pub rel: Rel,
    /// Its doc comment.
    pub doc: &'static str,
    /// One or many.
    pub cardinality: Cardinality,
    /// The type of its targets.
    pub target: Description,
    /// Whether it has a URL of its own.
    pub href: Presence,
    /// False for a foreign key, whose targets are never more than references.
    pub can_embed: bool,
}

impl ResourceType {
    /// One of which nothing is known.
    pub(crate) fn unknown() -> Self {
        Self {
            type_name: Schema::string(),
            id: Presence::Sometimes,
            href: Presence::Sometimes,
            attributes: Vec::new(),
            links: Vec::new(),
            relations: Vec::new(),
            is_open: true,
            doc: "",
        }
    }

    /// Adds the attributes to the schema of an object, as members.
    pub fn with_attributes(&self, object: Schema) -> Schema {
        Property::add_all(&self.attributes, object).open_if(self.is_open)
    }
}

impl Schemas<'_> {
    /// What clients see of a type. For an enum, that is what any of its variants may have.
    pub fn resource_type(&mut self, description: Description) -> ResourceType {
        self.surveyed(description, self.selectable)
    }

    /// `selectable` is the presence of what `fields` can leave out.
    pub(super) fn surveyed(
        &mut self,
        description: Description,
        selectable: Presence,
    ) -> ResourceType {
        let parts = description.parts();
        let is_open = |part: &Part| part.declared.as_ref().is_none_or(|own| own.has_problem);
        let link = |(link, presence): (DeclaredLink, Presence)| LinkType {
            rel: link.rel.into(),
            presence,
        };
        let mut docs = parts
            .iter()
            .rev()
            .filter(|part| part.presence == Presence::Always)
            .flat_map(|part| &part.declared)
            .map(|own| own.doc);
        let mut resource = ResourceType {
            type_name: self.type_name(description),
            id: strongest(&parts, |own| own.id),
            href: strongest(&parts, |own| own.href.map(|url| url.presence)),
            links: links(&parts).into_iter().map(link).collect(),
            is_open: parts.iter().any(is_open) || !self.context().settings.hooks.is_empty(),
            doc: docs.find(|doc| !doc.is_empty()).unwrap_or_default(),
            ..ResourceType::unknown()
        };
        for part in &parts {
            self.add_attributes(part, selectable, &mut resource);
            for (association, declared) in part.relations() {
                self.add_relation(association, declared, &mut resource);
            }
        }
        resource
    }

    fn type_name(&self, description: Description) -> Schema {
        let may_rename =
            |part: &Part| part.declared.is_none() || part.description.derived().is_union;
        let name = |variant: Description| {
            if variant.parts().iter().any(may_rename) {
                return Schema::string();
            }
            let mut name = variant.type_name.copy_to_name();
            self.context().rename_type(&mut name);
            Schema::constant(name.as_str())
        };
        Schema::any_of(description.types().into_iter().map(name))
    }

    fn add_attributes(&mut self, part: &Part, selectable: Presence, resource: &mut ResourceType) {
        let mut builder = ShapeBuilder::new(Direction::Output);
        let members = part.description.own_members(&mut builder);
        let shapes = builder.finish(Shape::Object(Object::new(members, Unknown::Kept)));
        let mut values =
            Values { schemas: self, definitions: &shapes.definitions, used: Use::Output };
        let members = values.written_members(&shapes.top);
        resource.is_open |= members.is_open;
        for mut attribute in members.known {
            attribute.name = self.context().attribute_name(&attribute.name).to_string();
            attribute.presence = attribute.presence.min(part.presence);
            if attribute.name != "id" {
                attribute.presence = attribute.presence.min(selectable);
            }
            merge(&mut resource.attributes, attribute);
        }
    }

    fn add_relation(
        &self,
        association: &'static Association,
        declared: Option<&DeclaredRelation>,
        resource: &mut ResourceType,
    ) {
        let context = self.context();
        let (name, target) = (context.relation_name(association.name()), association.target());
        let href = declared.map_or(Presence::Sometimes, |own| {
            own.href.map_or(Presence::Never, |url| url.presence)
        });
        let is_linked = href == Presence::Always || target.address().links_ids();
        if let Some(key) =
            declared.and_then(|own| own.key).filter(|_| !is_linked && !context.writes_linkage())
        {
            let key = Property::new(
                context.attribute_name(key).as_str(),
                Schema::any(),
                Presence::Sometimes,
            );
            merge(&mut resource.attributes, key);
        }
        let mut relation = RelationType {
            name: name.to_string(),
            rel: association.rel.as_ref().map_or_else(|| Rel::from(&name), |rel| rel.to_rel()),
            doc: declared.map_or("", |own| own.doc),
            cardinality: association.cardinality(),
            target,
            href,
            can_embed: association.key.is_none(),
        };
        // A key and the loaded relation of its name are one relation.
        let is_same = |known: &&mut RelationType| {
            (&known.name, &known.rel, known.cardinality)
                == (&relation.name, &relation.rel, relation.cardinality)
                && !(known.can_embed && relation.can_embed)
                && known.target == relation.target
        };
        let Some(known) = resource.relations.iter_mut().find(is_same) else {
            return resource.relations.push(relation);
        };
        relation.href = relation.href.either(known.href);
        known.href = relation.href;
        if relation.can_embed {
            *known = relation;
        }
    }
}

/// The presence of an id or URL, which any part can give.
fn strongest(parts: &[Part], of: impl Fn(&Declarations) -> Option<Presence>) -> Presence {
    let mut found = Presence::Never;
    for part in parts {
        let own = part.declared.as_ref().map_or(Some(Presence::Sometimes), &of);
        found = found.max(own.unwrap_or(Presence::Never).min(part.presence));
    }
    found
}

/// The links that are left when each part has removed and replaced what it does.
pub(super) fn links(parts: &[Part]) -> Vec<(DeclaredLink, Presence)> {
    let mut links: Vec<(DeclaredLink, Presence)> = Vec::new();
    let remove = |links: &mut Vec<(DeclaredLink, Presence)>, rel: &str, how_often: Presence| {
        links.retain(|(link, _)| link.rel != rel || how_often != Presence::Always);
        for (_, presence) in links.iter_mut().filter(|(link, _)| link.rel == rel) {
            *presence = Presence::Sometimes;
        }
    };
    for part in parts {
        let Some(declared) = &part.declared else {
            links.iter_mut().for_each(|(_, presence)| *presence = Presence::Sometimes);
            continue;
        };
        declared.removed_links.iter().for_each(|rel| remove(&mut links, rel, part.presence));
        for link in &declared.links {
            let applies = part.presence.min(Presence::always_if(!link.is_conditional));
            if link.replaces {
                remove(&mut links, link.rel, applies);
            }
            links.push((*link, applies.min(link.url.presence)));
        }
    }
    links
}
