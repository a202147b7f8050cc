use super::builder::{Ancestor, Level, Place, Role};
use super::finish::map_into;
use super::{Context, Mapper, OwnMapper, ResourceBuilder, ToResource};
use crate::base::Error;
use crate::model::{
    Association, Cardinality, Extensions, Href, Link, Linkage, Rel, Relation, Resource, Slots,
};
use crate::text::Name;
use crate::value::Value;

/// Adds one relation to a resource. End it by saying what is known of the targets.
///
/// The targets come as an iterator: `[&artist]`, `&option` or `&list`. Whether they are embedded
/// or become links follows from the [`Association`] and the client's `include`.
#[derive(Debug)]
#[must_use = "end the relation with `embed`, `ids` or `unloaded`"]
pub struct RelationBuilder<'a, 'm, 'b> {
    owner: &'b mut ResourceBuilder<'a, 'm>,
    association: &'static Association,
    href: Option<Href>,
    linkage_href: Option<Box<Href>>,
    meta: Option<Box<Extensions>>,
    is_link: bool,
}

/// What becomes of a relation under the client's selection.
struct Plan {
    /// That of its targets.
    role: Role,
    /// Whether `fields` lists it.
    is_listed: bool,
}

/// A relation that has been added and awaits its targets.
struct Open<'a, 'o> {
    relation: &'o mut Relation<'a>,
    owner: Ancestor<'o>,
    context: &'o Context<'o>,
    /// The targets' place, but for their parent.
    place: Place<'o>,
}

impl<'a, 'm, 'b> RelationBuilder<'a, 'm, 'b> {
    #[inline]
    pub(super) fn new(
        owner: &'b mut ResourceBuilder<'a, 'm>,
        association: &'static Association,
    ) -> Self {
        Self { owner, association, href: None, linkage_href: None, meta: None, is_link: false }
    }

    /// Sets the relation's own URL.
    #[inline]
    pub fn href(mut self, href: impl Into<Href>) -> Self {
        self.href = Some(href.into());
        self
    }

    /// Sets the URL at which the relation's linkage is read and changed: JSON:API's `links.self`.
    pub fn linkage_href(mut self, href: impl Into<Href>) -> Self {
        self.linkage_href = Some(Box::new(href.into()));
        self
    }

    /// Sets a member of the relationship's `meta` in JSON:API. The naming policy applies to `name`.
    pub fn meta<'v>(mut self, name: impl Into<Name>, value: impl Into<Value<'v>>) -> Self {
        let mut name = name.into();
        self.owner.context.rename_attribute(&mut name);
        self.meta.get_or_insert_default().set(name, value.into());
        self
    }

    /// When `condition` holds, links to the targets and does not embed them, whatever `include` says.
    #[inline]
    pub fn link_if(mut self, condition: bool) -> Self {
        self.is_link |= condition;
        self
    }

    /// Gives the targets, to be mapped by their own [`ToResource`] impl.
    ///
    /// # Errors
    /// When a target's mapping fails, a limit is passed, or a to-one relation gets several.
    #[inline]
    pub fn embed<T: ToResource + ?Sized + 'a>(
        self,
        targets: impl IntoIterator<Item = &'a T>,
    ) -> Result<(), Error> {
        self.embed_with(targets, &OwnMapper)
    }

    /// Gives the targets, to be mapped by `mapper`.
    ///
    /// # Errors
    /// As for [`embed`](Self::embed).
    #[inline]
    pub fn embed_with<T: ?Sized + 'a>(
        self,
        targets: impl IntoIterator<Item = &'a T>,
        mapper: &impl Mapper<T>,
    ) -> Result<(), Error> {
        self.fill(targets, |slot, target, context, place| {
            map_into(slot, target, mapper, context, place)
        })
    }

    /// Gives targets that were computed just now. What they lend is copied.
    ///
    /// # Errors
    /// As for [`embed`](Self::embed).
    pub fn embed_owned<T: ToResource>(
        self,
        targets: impl IntoIterator<Item = T>,
    ) -> Result<(), Error> {
        self.fill(targets, |slot, target, context, place| {
            let mut resource = Resource::empty();
            map_into(&mut resource, &target, &OwnMapper, context, place)?;
            *slot = resource.into_owned();
            Ok(())
        })
    }

    /// Gives only the targets' ids. Each gets a URL if the target's description
    /// [has a template](crate::Description::with_href). Null ids are skipped.
    ///
    /// # Errors
    /// When a to-one relation gets several, or an id cannot stand in a URL.
    pub fn ids<I: Into<Value<'a>>>(
        mut self,
        ids: impl IntoIterator<Item = I>,
    ) -> Result<(), Error> {
        self.is_link = true;
        let describe = self.association.target;
        let target = describe();
        let Some(Open { relation, context, .. }) = self.open() else { return Ok(()) };
        let mut type_name = target.type_name.copy_to_name();
        context.rename_type(&mut type_name);
        for id in ids.into_iter().map(Into::into).filter(|id| !id.is_null()) {
            let slot = relation.targets.reuse(Resource::empty);
            slot.clear();
            slot.is_reference = true;
            slot.described.0 = Some(describe);
            slot.identity.type_name.clone_from(&type_name);
            slot.identity.self_link = target.href_of(&id)?.map(|href| Link::new(Rel::SELF, href));
            slot.identity.id = id;
        }
        close(relation)
    }

    /// Says that the targets are unknown. The relation is then its href, or is left out.
    pub fn unloaded(mut self) {
        let has_linkage_details = self.linkage_href.is_some() || self.meta.is_some();
        if (self.href.is_some() || has_linkage_details && self.owner.context.writes_linkage())
            && let Some(open) = self.open()
        {
            open.relation.linkage = Linkage::Unloaded;
        }
    }

    /// Whether the targets will be looked at. Ask before computing costly ones.
    pub fn wants_targets(&self) -> bool {
        self.plan().is_some_and(|plan| !self.is_only_href(plan.role))
    }

    #[inline]
    fn fill<T>(
        mut self,
        targets: impl IntoIterator<Item = T>,
        mut map: impl FnMut(&mut Resource<'a>, T, &Context<'_>, Place<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let has_list_href = self.is_only_href(Role::Reference);
        let Some(Open { relation, owner, context, place }) = self.open() else { return Ok(()) };
        if has_list_href && place.role == Role::Reference {
            relation.linkage = Linkage::Unloaded;
            return Ok(());
        }
        let place = Place { parent: Some(&owner), ..place };
        let targets = targets.into_iter();
        relation.targets.reserve(targets.size_hint().0.min(1024));
        for target in targets {
            map(relation.targets.reuse(Resource::empty), target, context, place)?;
        }
        close(relation)
    }

    /// A list that is not embedded and has a URL needs no work for each of its members.
    #[inline]
    fn is_only_href(&self, role: Role) -> bool {
        role == Role::Reference
            && self.href.is_some()
            && self.association.cardinality() == Cardinality::Many
            && self.owner.linkage_of.is_none()
    }

    /// `None` leaves the relation out.
    #[inline(always)]
    fn plan(&self) -> Option<Plan> {
        let (owner, place) = (&*self.owner, self.owner.place);
        if owner.is_reference() {
            return None;
        }
        let is_named =
            place.include.is_some_and(|include| include.child(self.association.name()).is_some());
        if !is_named && place.has_ancestor(&owner.resource.identity) {
            return None;
        }
        let (is_listed, is_default) = match owner.linkage_of {
            Some(wanted) if wanted != self.association.name() => return None,
            Some(_) => (true, false),
            None => (
                owner.fieldset.is_none_or(|fields| {
                    fields.contains(owner.context.name_of(self.association).as_str())
                }),
                place.include.is_none() && !self.association.is_optional(),
            ),
        };
        let is_wanted = is_named || is_default;
        let embeds = is_wanted && !self.is_link && place.role == Role::Whole;
        if !(is_listed || is_named && embeds) {
            return None;
        }
        let role = if embeds { Role::Whole } else { Role::Reference };
        Some(Plan { role, is_listed })
    }

    #[inline(always)]
    fn open(&mut self) -> Option<Open<'a, '_>> {
        let Plan { role, is_listed } = self.plan()?;
        let (association, context, place) =
            (self.association, self.owner.context, self.owner.place);
        let Resource { identity, relations, .. } = &mut *self.owner.resource;
        let relation = relations.reuse(|| {
            Relation::named(association.name.name.to_name(), Rel::ITEM, Cardinality::One)
        });
        let is_named_already = !context.renames()
            && relation.name.points_to(&association.name.name)
            && relation.rel.points_to(association.rel.as_ref().unwrap_or(&association.name));
        if !is_named_already {
            give_names(relation, association, context);
        }
        relation.cardinality = association.cardinality();
        relation.linkage =
            if role == Role::Whole { Linkage::Embedded } else { Linkage::Identified };
        relation.is_listed = is_listed;
        if relation.href.is_some() || self.href.is_some() {
            relation.href = self.href.take();
        }
        if relation.linkage_href.is_some() || self.linkage_href.is_some() {
            relation.linkage_href = self.linkage_href.take();
        }
        if relation.meta.is_some() || self.meta.is_some() {
            relation.meta = self.meta.take();
        }
        if relation.title.is_some() || association.title.is_some() {
            relation.title =
                association.title.map(|title| context.translate(title).as_ref().into());
        }
        relation.forget_foreign();
        Slots::clear(&mut relation.targets);
        let include = place.include.and_then(|include| include.child(association.name()));
        Some(Open {
            relation,
            owner: Ancestor { identity, parent: place.parent },
            context,
            place: Place {
                role,
                parent: None,
                level: Level::Inside,
                depth: place.depth + 1,
                include,
            },
        })
    }
}

fn give_names(
    relation: &mut Relation<'_>,
    association: &'static Association,
    context: &Context<'_>,
) {
    relation.name = context.name_of(association);
    relation.rel = match association.rel {
        Some(ref rel) => rel.to_rel(),
        None if context.renames() => Rel::from(&relation.name),
        None => association.name.to_rel(),
    };
}

#[inline]
fn close(relation: &mut Relation<'_>) -> Result<(), Error> {
    match (relation.cardinality, &*relation.targets) {
        (Cardinality::Many, _) => {}
        (Cardinality::One, []) => relation.href = None,
        (Cardinality::One, [target]) if target.is_reference => {
            relation.linkage = Linkage::Identified
        }
        (Cardinality::One, [_]) => {}
        (Cardinality::One, targets) => {
            return Err(Error::new(format!(
                "the to-one relation `{}` was given {} targets",
                relation.name,
                targets.len()
            )));
        }
    }
    Ok(())
}
