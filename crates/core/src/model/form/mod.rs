//! Forms, in HTML's vocabulary.

mod choice;
mod encoding;
mod field;
mod foreign;
mod input_kind;
mod outline;
mod patch;

use compact_str::CompactString;

pub use choice::{Choice, ChoiceIndex, Choices};
pub use encoding::Encoding;
pub use field::Field;
pub(crate) use field::{LeftOut, ValueRole};
pub use input_kind::InputKind;
pub(crate) use outline::Nesting;
pub use outline::{Edit, Group, GroupKind, Part};
pub use patch::Patch;

use crate::base::{Error, first_repeat};
use crate::model::{Description, Href, KeptSlot, Method};

/// A request that a client may make next, with the inputs that it takes.
///
/// ```
/// # use relmap_core::{Field, Form, InputKind, Method};
/// let search = Form::new("search")
///     .with_method(Method::GET)
///     .with_action("/albums")
///     .with_field(Field::new("q", InputKind::Search));
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Form {
    name: CompactString,
    pub(crate) title: Option<CompactString>,
    method: Method,
    pub(crate) action: Option<Href>,
    encoding: Encoding,
    pub(crate) fields: Vec<Field>,
    resource: Option<Description>,
    pub(crate) is_prefilled: bool,
    pub(crate) nesting: Option<Box<Nesting>>,
    pub(crate) edit: Option<Box<Edit>>,
    foreign: Option<Box<foreign::Foreign>>,
    kept: KeptSlot,
}

impl Form {
    /// A POST without fields. Its name is unique among one resource's forms.
    #[inline]
    pub fn new(name: impl AsRef<str>) -> Self {
        Self {
            name: name.as_ref().into(),
            title: None,
            method: Method::POST,
            action: None,
            encoding: Encoding::Json,
            fields: Vec::new(),
            resource: None,
            is_prefilled: false,
            nesting: None,
            edit: None,
            foreign: None,
            kept: KeptSlot::default(),
        }
    }

    /// The name.
    #[inline]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Sets [`name`](Self::name).
    #[must_use]
    #[inline]
    pub fn with_name(mut self, name: impl AsRef<str>) -> Self {
        self.kept.forget_spellings();
        self.name = name.as_ref().into();
        self
    }

    /// A label for people.
    #[inline]
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// Sets [`title`](Self::title).
    #[must_use]
    #[inline]
    pub fn with_title(mut self, text: impl AsRef<str>) -> Self {
        self.kept.forget_spellings();
        self.title = Some(text.as_ref().into());
        self
    }

    /// The method.
    #[inline]
    pub fn method(&self) -> &Method {
        &self.method
    }

    /// Sets [`method`](Self::method).
    #[must_use]
    #[inline]
    pub fn with_method(mut self, method: impl Into<Method>) -> Self {
        self.kept.forget_spellings();
        self.method = method.into();
        self
    }

    /// Whether its values go in the URL's query.
    #[inline]
    pub fn is_query(&self) -> bool {
        self.method == Method::GET
    }

    /// Where it is sent. Unless set, that is the URL of the resource that has the form; and if
    /// that has none, it is empty, which means the current document.
    ///
    /// In a form that was read, it may be a [template](Self::with_templated_action).
    #[inline]
    pub fn action(&self) -> &Href {
        static EMPTY: Href = Href::EMPTY;
        self.action.as_ref().unwrap_or(&EMPTY)
    }

    /// Sets [`action`](Self::action). A template's open variables are dropped.
    #[must_use]
    pub fn with_action(self, action: impl Into<Href>) -> Self {
        self.with_templated_action(action.into().closed())
    }

    /// Sets [`action`](Self::action), and leaves its variables open for the client to fill in.
    #[must_use]
    pub fn with_templated_action(mut self, action: Href) -> Self {
        self.kept.forget_spellings();
        self.action = Some(action);
        self
    }

    /// How values are sent: urlencoded for GET, multipart with a file field, and else as set, by
    /// default JSON.
    pub fn encoding(&self) -> Encoding {
        if self.is_query() {
            Encoding::UrlEncoded
        } else if self.own_media_type().is_none()
            && self.fields().any(|field| field.kind() == InputKind::File)
        {
            Encoding::Multipart
        } else {
            self.encoding
        }
    }

    /// Sets [`encoding`](Self::encoding).
    #[must_use]
    pub fn with_encoding(mut self, encoding: Encoding) -> Self {
        self.kept.forget_spellings();
        if let Some(foreign) = &mut self.foreign {
            foreign.media_type = None;
        }
        self.encoding = encoding;
        self
    }

    /// The fields, in order. A nested value is one field until the form is on a resource or a written
    /// problem. Then it has one for each input, named by its path: `lines[0].quantity`.
    #[inline]
    pub fn fields(&self) -> impl ExactSizeIterator<Item = &Field> + Clone {
        self.fields.iter()
    }

    /// The fields in their groups, for a format that can show those. `None` when nothing is nested.
    ///
    /// Unlike [`fields`](Self::fields), it repeats a name that two variants share, and marks as required
    /// what is required only once its row, variant or optional group is there.
    pub fn outline(&self) -> Option<impl ExactSizeIterator<Item = &Part> + Clone> {
        Some(self.nesting.as_ref()?.outline.iter())
    }

    /// Whether a client must send `false` or an empty value to say that a box is unticked or a list
    /// emptied, because leaving `field` out would mean something else.
    pub fn needs_empty_value(&self, field: &Field) -> bool {
        match field.left_out {
            LeftOut::Empty => self.method == Method::PATCH,
            LeftOut::Null => field.value().is_some(),
            LeftOut::Other => true,
        }
    }

    /// The field called `name`.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields().find(|field| field.name() == name)
    }

    /// Adds a field.
    #[must_use]
    pub fn with_field(mut self, field: Field) -> Self {
        self.kept.forget_spellings();
        if let Some(nesting) = &mut self.nesting {
            nesting.declared.push(field.clone());
            nesting.outline.push(Part::Field(Box::new(field.clone())));
        }
        self.fields.push(field);
        self
    }

    /// Adds fields as a group under `legend`.
    #[must_use]
    pub fn with_fieldset(self, legend: &str, fields: impl IntoIterator<Item = Field>) -> Self {
        fields.into_iter().map(|field| field.with_fieldset(legend)).fold(self, Self::with_field)
    }

    /// Passes each field through `change`, to set values or choices at run time.
    #[must_use]
    pub fn map_fields(mut self, mut change: impl FnMut(Field) -> Field) -> Self {
        self.kept.forget_spellings();
        if let Some(nesting) = &mut self.nesting {
            nesting.outline =
                nesting.outline.drain(..).map(|part| part.map_inputs(&mut change)).collect();
        }
        self.fields = self.fields.into_iter().map(change).collect();
        self
    }

    /// Asks for empty fields to be filled from the attributes and relation ids of the same name on
    /// the resource that gets this form.
    ///
    /// When `fields[type]` hides some of those, the form is left out: submitting it would erase them.
    #[must_use]
    #[inline]
    pub fn prefilled(mut self) -> Self {
        self.kept.forget_spellings();
        self.is_prefilled = true;
        self
    }

    /// The type that it creates or updates. A JSON:API body for another type or id is a 409.
    pub fn resource(&self) -> Option<Description> {
        self.resource
    }

    /// Sets [`resource`](Self::resource).
    #[must_use]
    pub fn with_resource(mut self, resource: Description) -> Self {
        self.resource = Some(resource);
        self
    }

    pub(crate) fn check_names(&self) -> Result<(), Error> {
        match first_repeat(self.fields().map(|field| field.name().as_str())) {
            Some(name) => {
                Err(Error::new(format!("the form `{}` has two fields called `{name}`", self.name)))
            }
            None => Ok(()),
        }
    }
}
