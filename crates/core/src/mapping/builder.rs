use super::context::Naming;
use super::selection::{Fieldset, Include};
use super::{Case, Context, FormsWritten, RelationBuilder};
use crate::base::Error;
use crate::model::{
    Association, Attribute, Description, Extent, Form, Href, Identity, Link, Meta, Method, Problem,
    Rel, Relation, Resource,
};
use crate::text::{Name, StaticName};
use crate::value::Value;

/// Fills one resource. A mapper is handed one.
///
/// It applies the naming policy, translation and the client's selection as it goes. `'a` is the
/// borrow of the domain object. Two attributes, relations or forms of one name fail the mapping.
#[derive(Debug)]
pub struct ResourceBuilder<'a, 'm> {
    pub(super) resource: &'m mut Resource<'a>,
    pub(super) context: &'m Context<'m>,
    pub(super) place: Place<'m>,
    pub(super) fieldset: Option<&'m Fieldset>,
    /// The one relation that is wanted, when the response is its linkage.
    pub(super) linkage_of: Option<&'m str>,

    pub(super) attribute_path: AttributePath,
    /// Whether only derived code fills the resource, so that no mapper can look at its forms.
    pub(crate) is_derived: bool,
}

/// What stands between an attribute and the resource.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum AttributePath {
    Direct,
    /// Only the policy's case.
    Cased(Case),
    /// A rename, a selection or the resource's role.
    Examined,
}

/// Where a resource lies in the response.
#[derive(Debug, Clone, Copy)]
pub(super) struct Place<'m> {
    pub(super) role: Role,
    pub(super) parent: Option<&'m Ancestor<'m>>,
    pub(super) level: Level,
    pub(super) depth: usize,
    /// The `include` paths that go on from here; `None` when the request has none at all.
    pub(super) include: Option<&'m Include>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Whole,
    /// Only its identity is kept.
    Reference,
    /// A collection's own part.
    Head,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Level {
    /// A single resource, or a collection's head.
    Top,
    /// A member, or a related resource.
    Inside,
}

#[derive(Debug)]
pub(super) struct Ancestor<'m> {
    pub(super) identity: &'m Identity<'m>,
    pub(super) parent: Option<&'m Ancestor<'m>>,
}

impl<'m> Place<'m> {
    #[inline]
    pub(super) fn root(role: Role, context: &Context<'m>) -> Self {
        Self {
            role,
            parent: None,
            level: Level::Top,
            depth: 0,
            include: context.selection().include(),
        }
    }

    #[inline(always)]
    pub(super) fn has_ancestor(&self, identity: &Identity<'_>) -> bool {
        let mut next = self.parent;
        while let Some(ancestor) = next {
            if identity.is_same(ancestor.identity) {
                return true;
            }
            next = ancestor.parent;
        }
        false
    }
}

impl<'a> Resource<'a> {
    /// Builds a resource outside any request: no policy, selection or hook applies, now or when
    /// it is written.
    ///
    /// # Errors
    /// The closure's error, or when a name is used twice.
    pub fn build(
        type_name: impl Into<Name>,
        fill: impl FnOnce(&mut ResourceBuilder<'a, '_>) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let context = Context::plain();
        let mut resource = Self::empty();
        let mut builder = ResourceBuilder::start(
            &mut resource,
            type_name.into(),
            &context,
            Place::root(Role::Whole, &context),
        );
        fill(&mut builder)?;
        builder.finish()?;
        Ok(resource)
    }
}

impl<'a, 'm> ResourceBuilder<'a, 'm> {
    #[inline(always)]
    pub(super) fn start(
        resource: &'m mut Resource<'a>,
        type_name: Name,
        context: &'m Context<'m>,
        place: Place<'m>,
    ) -> Self {
        resource.clear();
        resource.is_reference = place.role == Role::Reference;
        let mut builder = Self {
            resource,
            context,
            place,
            fieldset: None,
            linkage_of: None,
            attribute_path: AttributePath::Examined,
            is_derived: false,
        };
        builder.set_type_name(type_name);
        builder
    }

    /// The request, the selection and the application's values.
    #[inline]
    pub fn context(&self) -> &'m Context<'m> {
        self.context
    }

    /// What has been built so far.
    pub fn resource(&self) -> &Resource<'a> {
        self.resource
    }

    /// Whether only the type, id, href, title and linkage `meta` are wanted, because the resource will be a link.
    /// Every other call then does nothing, so a mapper may return early.
    #[inline]
    pub fn is_reference(&self) -> bool {
        self.place.role == Role::Reference
    }

    /// Whether this is a collection's head rather than a single resource.
    pub fn is_collection(&self) -> bool {
        self.place.role == Role::Head
    }

    /// Whether the attribute `name` will be kept. Ask before computing a costly one.
    #[inline(always)]
    pub fn wants(&self, name: &str) -> bool {
        if self.attribute_path != AttributePath::Examined {
            return true;
        }
        !self.is_reference() && (self.fieldset.is_none() || self.selects(name))
    }

    fn selects(&self, name: &str) -> bool {
        if self.context.renames() {
            return self.is_selected(&self.context.attribute_name(name));
        }
        self.is_selected(name)
    }

    /// Notes the type whose attributes follow, unless the resource is a struct that holds it.
    #[inline]
    pub(crate) fn describe_by(&mut self, describe: fn() -> Description) {
        let described = &mut self.resource.described.0;
        if described.is_none_or(|owner| owner().derived().is_union) {
            *described = Some(describe);
        }
    }

    /// Whether a form that is added now could be seen, by the format, a hook or a mapper.
    #[inline]
    pub(crate) fn shows_forms(&self) -> bool {
        !self.is_derived || self.has_form_readers()
    }

    /// Whether the format or a hook looks at this resource's forms.
    #[inline]
    pub(crate) fn has_form_readers(&self) -> bool {
        let is_written = match self.context.forms_written {
            FormsWritten::All => true,
            FormsWritten::TopLevel => matches!(self.place.level, Level::Top),
            FormsWritten::None => false,
        };
        is_written || !self.context.settings.hooks.is_empty()
    }

    /// The id is no field, so `fields` never hides it.
    #[inline]
    pub(super) fn is_selected(&self, name: &str) -> bool {
        self.fieldset.is_none_or(|fields| name == "id" || fields.contains(name))
    }

    /// Replaces the type from the description, for a mapper that serves several. Call it first.
    pub fn type_name(&mut self, name: impl Into<Name>) -> &mut Self {
        if !self.is_collection() {
            self.set_type_name(name.into());
        }
        self
    }

    #[inline(always)]
    fn set_type_name(&mut self, name: Name) {
        let type_name = &mut self.resource.identity.type_name;
        *type_name = name;
        self.context.rename_type(type_name);
        if self.place.role == Role::Whole {
            self.fieldset = self.context.selection().fieldset(type_name);
        }
        self.attribute_path = match self.context.naming() {
            _ if self.fieldset.is_some() || self.is_reference() => AttributePath::Examined,
            Naming::AsDeclared => AttributePath::Direct,
            Naming::Cased(case) => AttributePath::Cased(case),
            Naming::Renamed => AttributePath::Examined,
        };
    }

    /// Sets the id, and adds it as the attribute `id`. Call it before any relation, so that cycles
    /// are noticed.
    #[inline]
    pub fn id(&mut self, id: impl Into<Value<'a>>) -> &mut Self {
        let id = id.into();
        self.identity(id.clone()).attribute(const { &StaticName::new("id") }.to_name(), id)
    }

    /// Sets the id without adding an attribute.
    #[inline(always)]
    pub fn identity(&mut self, id: impl Into<Value<'a>>) -> &mut Self {
        self.resource.identity.id.set(id.into());
        self
    }

    /// Sets the resource's own URL, replacing its `self` link. Open variables are dropped.
    #[inline(always)]
    pub fn href(&mut self, href: impl Into<Href>) -> &mut Self {
        let link = Link::new(Rel::SELF, href.into().closed());
        match &mut self.resource.identity.self_link {
            Some(earlier) => *earlier = link,
            none => *none = Some(link),
        }
        self
    }

    /// Sets a name for people. A single resource's title is data, so only a collection's is
    /// translated.
    pub fn title(&mut self, title: impl AsRef<str>) -> &mut Self {
        let mut title = Some(title.as_ref().into());
        if self.is_collection() {
            self.context.translate_in_place(&mut title);
        }
        self.resource.extras_mut().title = title;
        self
    }

    /// Declares a value that changes whenever the resource does, such as a revision number. The forms
    /// that write to the resource's URL, or to one below it, then carry it. `null` declares none.
    pub fn version<'v>(&mut self, version: impl Into<Value<'v>>) -> &mut Self {
        let version = version.into();
        if !self.is_reference() && !version.is_null() {
            self.resource.extras_mut().version = Some(version.to_text().into());
        }
        self
    }

    /// Adds an attribute. For a value that is only `Serialize`, see [`Value::from_serialize`].
    #[inline]
    pub fn attribute(&mut self, name: impl Into<Name>, value: impl Into<Value<'a>>) -> &mut Self {
        self.add_attribute(Attribute::new(name, value))
    }

    /// Adds an attribute that has a label or extensions.
    #[inline(always)]
    pub fn add_attribute(&mut self, mut attribute: Attribute<'a>) -> &mut Self {
        match self.attribute_path {
            AttributePath::Direct if attribute.details.is_none() => {}
            AttributePath::Cased(case) if attribute.details.is_none() => {
                attribute.name = case.spell(attribute.name)
            }
            _ => return self.adapt_and_add(attribute),
        }
        self.resource.attributes.push(attribute);
        self
    }

    #[inline(never)]
    fn adapt_and_add(&mut self, mut attribute: Attribute<'a>) -> &mut Self {
        self.context.rename_attribute(&mut attribute.name);
        if !self.is_reference() && self.is_selected(&attribute.name) {
            if let Some(details) = &mut attribute.details {
                self.context.translate_in_place(&mut details.label);
            }
            self.resource.attributes.push(attribute);
        }
        self
    }

    /// Sets a member of JSON:API's `meta`. Other formats have no place for it. The naming policy
    /// applies to `name`.
    pub fn meta<'v>(
        &mut self,
        about: Meta,
        name: impl Into<Name>,
        value: impl Into<Value<'v>>,
    ) -> &mut Self {
        if !self.is_reference() || about == Meta::Linkage {
            let mut name = name.into();
            self.context.rename_attribute(&mut name);
            self.resource.set_meta(about, name, value.into());
        }
        self
    }

    /// Adds a link. The first `self` link becomes the resource's own URL.
    #[inline]
    pub fn link(&mut self, mut link: Link) -> &mut Self {
        self.context.localize_link(&mut link);
        if link.rel.as_str() == "self" {
            link.href = link.href.closed();
            if self.resource.identity.self_link.is_none() {
                self.resource.identity.self_link = Some(link);
                return self;
            }
        }
        if !self.is_reference() {
            self.resource.links.push(link);
        }
        self
    }

    /// Starts a relation, which the [`Description`](crate::Description) should list too.
    #[inline]
    pub fn relation<'b>(
        &'b mut self,
        association: &'static Association,
    ) -> RelationBuilder<'a, 'm, 'b> {
        RelationBuilder::new(self, association)
    }

    /// Adds a finished relation as it is, with no policy or selection applied.
    pub fn add_relation(&mut self, relation: Relation<'a>) -> &mut Self {
        if !self.is_reference() {
            self.resource.relations.push(relation);
        }
        self
    }

    /// Adds a form. A PATCH is always [prefilled](Form::prefilled): a browser sends every input,
    /// and an empty one would clear its value.
    pub fn form(&mut self, mut form: Form) -> &mut Self {
        form.is_prefilled |= *form.method() == Method::PATCH;
        let lacks_values = form.is_prefilled && self.fieldset.is_some();
        if !self.is_reference() && !lacks_values {
            self.context.localize_form(&mut form);
            let forms = &mut self.resource.extras_mut().forms;
            // Room for four, the default, would be past an allocator's quick sizes.
            if forms.is_empty() {
                forms.reserve_exact(2);
            }
            forms.push(form);
        }
        self
    }

    /// Adds a form whose fields are named as clients see them already.
    pub(crate) fn spelled_form(&mut self, form: Form) {
        self.resource.extras_mut().forms.push(form);
    }

    /// Says that the attribute declared as `key` is an entry of a flattened map.
    pub(crate) fn map_key(&mut self, key: &str) {
        self.resource.extras_mut().map_keys.0.push(key.into());
    }

    /// Lets a problem ride on this resource, although the request succeeded.
    pub fn problem(&mut self, problem: Problem) -> &mut Self {
        if !self.is_reference() {
            self.resource.extras_mut().problem = Some(problem);
        }
        self
    }

    /// In a collection's head: says where the page lies. Paging calls this.
    pub fn extent(&mut self, extent: Extent) -> &mut Self {
        self.resource.extras_mut().extent = Some(extent);
        self
    }

    /// Removes the attribute declared as `name`, if there is one.
    pub fn remove_attribute(&mut self, name: &str) -> &mut Self {
        let mut name = Name::from(name);
        self.context.rename_attribute(&mut name);
        self.resource.attributes.retain(|attribute| attribute.name != name);
        self
    }

    /// Removes every link with `rel`.
    pub fn remove_links(&mut self, rel: impl Into<Rel>) -> &mut Self {
        let rel = rel.into();
        self.resource.identity.self_link.take_if(|link| link.rel == rel);
        self.resource.links.retain(|link| link.rel != rel);
        self
    }

    /// Removes the relation declared as `name`, if there is one.
    pub fn remove_relation(&mut self, name: &str) -> &mut Self {
        let mut name = Name::from(name);
        self.context.rename_relation(&mut name);
        self.resource.relations.retain(|relation| relation.name != name);
        self
    }

    /// Removes the form called `name`, if there is one.
    pub fn remove_form(&mut self, name: &str) -> &mut Self {
        if let Some(extras) = &mut self.resource.extras {
            extras.forms.retain(|form| form.name() != name);
        }
        self
    }
}
