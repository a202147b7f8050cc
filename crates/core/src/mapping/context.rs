use std::any::Any;
use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;
use std::sync::{Arc, LazyLock};

use compact_str::CompactString;

use super::policy::Member;
use super::{Case, Policy, ResourceBuilder, Selection};
use crate::base::{Error, Limits};
use crate::model::{Association, Description, Field, Form, Link, Request, Values};
use crate::text::Name;

type ResourceHook = Box<dyn Fn(&mut ResourceBuilder<'_, '_>) -> Result<(), Error> + Send + Sync>;
type Translator = Box<dyn Fn(&str, &Request) -> Option<String> + Send + Sync>;

/// The part of a runner's configuration that mapping uses.
#[derive(Default)]
#[expect(missing_docs, reason = "each field is documented where the runner's builder sets it")]
pub struct Settings {
    pub policy: Policy,
    pub limits: Limits,
    pub hooks: Vec<ResourceHook>,
    pub translator: Option<Translator>,
    pub values: Values,
    /// The names of the formats that write a related resource's type and id.
    pub linkage_formats: Vec<&'static str>,
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Settings")
            .field("policy", &self.policy)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}

/// Which resources' forms a format writes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FormsWritten {
    /// It has no forms.
    None,
    /// Those of a single resource or a collection's head, and not of members or related resources.
    TopLevel,
    /// Those of every resource.
    All,
}

/// What mappers, forms and formats may know about the request being answered.
#[derive(Debug)]
pub struct Context<'c> {
    pub(crate) settings: &'c Settings,
    request: &'c Request,
    selection: &'c Selection,
    format: &'c str,
    naming: Naming,
    pub(crate) forms_written: FormsWritten,
    pub(super) resources_mapped: Cell<usize>,
    /// Whether types are being described for all requests, and none is answered.
    pub(crate) is_describing: bool,
}

/// What the policy does to names in this format, which is checked for every name.
#[derive(Debug, Clone, Copy)]
pub(super) enum Naming {
    AsDeclared,
    Cased(Case),
    /// Some have names of their own, and the rest are in any case that is set.
    Renamed,
}

impl<'c> Context<'c> {
    #[inline]
    pub(crate) fn new(
        settings: &'c Settings,
        request: &'c Request,
        selection: &'c Selection,
        format: &'c str,
    ) -> Self {
        let policy = &settings.policy;
        let naming = if policy.renames.iter().any(|rename| rename.format == format) {
            Naming::Renamed
        } else {
            policy.case.map_or(Naming::AsDeclared, Naming::Cased)
        };
        let (forms_written, resources_mapped) = (FormsWritten::All, Cell::new(0));
        Self {
            settings,
            request,
            selection,
            format,
            naming,
            forms_written,
            resources_mapped,
            is_describing: false,
        }
    }

    pub(crate) fn describing(self) -> Self {
        Self { is_describing: true, ..self }
    }

    /// One with no request, policy or values.
    pub(crate) fn plain() -> Context<'static> {
        static PLAIN: LazyLock<(Settings, Request, Selection)> = LazyLock::new(|| {
            (Settings::default(), Request::new(""), Selection::all(const { &Description::new("") }))
        });
        Context::new(&PLAIN.0, &PLAIN.1, &PLAIN.2, "")
    }

    /// The request.
    pub fn request(&self) -> &'c Request {
        self.request
    }

    /// What the client asked for with `include` and `fields`.
    #[inline]
    pub fn selection(&self) -> &'c Selection {
        self.selection
    }

    /// The application's value of type `T`: the request's, or else the runner's.
    pub fn value<T: Any>(&self) -> Option<&'c T> {
        self.request.value().or_else(|| self.settings.values.get())
    }

    /// Passes `text` through the runner's translation hook.
    pub fn translate<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let translated =
            self.settings.translator.as_ref().and_then(|translate| translate(text, self.request));
        translated.map_or(Cow::Borrowed(text), Cow::Owned)
    }

    pub(crate) fn writes_linkage(&self) -> bool {
        self.settings.linkage_formats.contains(&self.format)
    }

    pub(crate) fn format_name(&self) -> &'c str {
        self.format
    }

    #[inline]
    pub(crate) fn renames(&self) -> bool {
        !matches!(self.naming, Naming::AsDeclared)
    }

    #[inline]
    pub(super) fn naming(&self) -> Naming {
        self.naming
    }

    /// A declared attribute's name as clients see it.
    pub(crate) fn attribute_name(&self, declared: &str) -> Name {
        let mut name = Name::from(declared);
        self.rename_attribute(&mut name);
        name
    }

    /// A declared relation's name as clients see it.
    pub(crate) fn relation_name(&self, declared: &str) -> Name {
        let mut name = Name::from(declared);
        self.rename_relation(&mut name);
        name
    }

    /// As [`relation_name`](Self::relation_name), without a copy of the text.
    pub(super) fn name_of(&self, association: &'static Association) -> Name {
        let mut name = association.name.name.to_name();
        self.rename_relation(&mut name);
        name
    }

    /// A field's name as clients see it.
    pub(crate) fn field_name(&self, field: &Field) -> Name {
        let mut name = field.name.clone();
        match field.relation() {
            Some(_) => self.rename_relation(&mut name),
            None => self.rename_attribute(&mut name),
        }
        name
    }

    #[inline]
    pub(crate) fn rename_attribute(&self, name: &mut Name) {
        if self.renames() {
            self.rename(Member::Attribute, name);
        }
    }

    #[inline]
    pub(crate) fn rename_relation(&self, name: &mut Name) {
        if self.renames() {
            self.rename(Member::Relation, name);
        }
    }

    #[inline(always)]
    pub(crate) fn rename_type(&self, name: &mut Name) {
        if self.renames() || self.settings.policy.type_namer.is_some() {
            self.respell_type(name);
        }
    }

    fn respell_type(&self, name: &mut Name) {
        if let Some(rename) = &self.settings.policy.type_namer {
            *name = rename(name).into();
        }
        if self.renames() {
            self.apply_case(name);
        }
    }

    fn rename(&self, member: Member, name: &mut Name) {
        let mut renames = self.settings.policy.renames.iter();
        match renames.find(|rename| {
            rename.member == member && rename.format == self.format && rename.from == name.as_str()
        }) {
            Some(rename) => name.clone_from(&rename.to),
            None => self.apply_case(name),
        }
    }

    fn apply_case(&self, name: &mut Name) {
        if let Some(case) = self.settings.policy.case {
            *name = case.spell(std::mem::replace(name, Name::EMPTY));
        }
    }

    pub(crate) fn translate_in_place(&self, text: &mut Option<CompactString>) {
        if let Some(Cow::Owned(translated)) = text.as_deref().map(|text| self.translate(text)) {
            *text = Some(translated.into());
        }
    }

    #[inline]
    pub(crate) fn localize_link(&self, link: &mut Link) {
        if let Some(details) = &mut link.details {
            self.translate_in_place(&mut details.title);
        }
    }

    pub(crate) fn localize_form(&self, form: &mut Form) {
        if !self.renames() && self.settings.translator.is_none() {
            return;
        }
        self.translate_in_place(&mut form.title);
        for field in &mut form.fields {
            field.name = self.field_name(field);
            self.translate_field(field);
        }
    }

    pub(crate) fn translate_field(&self, field: &mut Field) {
        if self.settings.translator.is_none() {
            return;
        }
        let choices =
            field.choices.iter_mut().flat_map(Arc::make_mut).map(|choice| &mut choice.label);
        for text in choices.chain([&mut field.label, &mut field.placeholder, &mut field.fieldset]) {
            self.translate_in_place(text);
        }
    }
}
