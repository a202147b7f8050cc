//! The three JSON dialects, which differ only in how they show forms.

use relmap_core::format::{
    CollectionWriter, Format, FormsWritten, NameOf, Reader, WriteContext, plain,
};
use relmap_core::{Error, Name, Rel, Resource};

use crate::FAMILY;
use crate::templates::TEMPLATES;
use relmap_core::format::schema::{Schema, Schemas, Subject};

#[derive(Debug, Clone)]
pub(crate) struct Dialect {
    pub(crate) forms: Forms,
    pub(crate) plural_rels: Vec<Rel>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Forms {
    Omitted,
    Templates,
    /// As `Templates`, with a lone one keyed `default`.
    DefaultTemplate,
    Controls,
}

impl Forms {
    fn family(self) -> Option<&'static str> {
        match self {
            Self::Omitted => None,
            Self::Templates | Self::DefaultTemplate => Some(TEMPLATES),
            Self::Controls => Some(plain::FORM_FAMILY),
        }
    }

    pub(crate) fn key(self) -> Option<&'static str> {
        match self {
            Self::Omitted => None,
            Self::Templates | Self::DefaultTemplate => Some("_templates"),
            Self::Controls => Some("_controls"),
        }
    }
}

impl Dialect {
    fn accepts_name(&self, name: &Name, of: NameOf) -> bool {
        !(of.is_attribute() && self.reserves(name))
    }

    #[inline(always)]
    pub(crate) fn reserves(&self, name: &Name) -> bool {
        !name.is_plain()
            && [Some("_links"), Some("_embedded"), self.forms.key()].contains(&Some(name))
    }
}

macro_rules! dialects {
    ($($(#[$doc:meta])* $format:ident, $name:literal, $media_types:expr, $forms:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone)]
        pub struct $format(Dialect);

        impl $format {
            /// The format with no options set.
            pub fn new() -> Self {
                Self(Dialect { forms: $forms, plural_rels: Vec::new() })
            }

            /// Writes the links with `rel` as an array even when there is only one.
            #[must_use]
            pub fn with_plural_rel(mut self, rel: impl Into<Rel>) -> Self {
                self.0.plural_rels.push(rel.into());
                self
            }
        }

        impl Default for $format {
            fn default() -> Self {
                Self::new()
            }
        }

        impl Format for $format {
            fn name(&self) -> &'static str {
                $name
            }

            fn media_types(&self) -> &'static [&'static str] {
                $media_types
            }

            fn forms_written(&self) -> FormsWritten {
                if self.0.forms == Forms::Omitted { FormsWritten::None } else { FormsWritten::All }
            }

            fn without_forms(&self) -> Option<&'static str> {
                matches!(self.0.forms, Forms::Templates | Forms::DefaultTemplate).then_some("hal")
            }

            fn write_resource(&self, resource: &Resource<'_>, context: &WriteContext<'_>, out: &mut Vec<u8>) -> Result<(), Error> {
                self.0.write_document(resource, context, out)
            }

            fn begin_collection(&self, head: &Resource<'_>, context: &WriteContext<'_>, out: &mut Vec<u8>) -> Result<Box<dyn CollectionWriter>, Error> {
                self.0.begin_collection(head, context, out)
            }

            fn accepts_name(&self, name: &Name, of: NameOf) -> bool {
                self.0.accepts_name(name, of)
            }

            fn restores(&self, family: &str) -> bool {
                family == FAMILY || self.0.forms.family() == Some(family)
            }

            fn schema(&self, subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
                self.0.schema(subject, schemas)
            }

            fn reader(&self) -> Option<&dyn Reader> {
                Some(&self.0)
            }
        }
    )*};
}

dialects! {
    /// HAL: `application/hal+json`, also served as `application/json`. Its name is `hal`.
    Hal, "hal", &["application/hal+json", "application/json"], Forms::Omitted;
    /// HAL with forms in `_templates`: `application/prs.hal-forms+json`. Its name is `hal-forms`.
    HalForms, "hal-forms", &["application/prs.hal-forms+json"], Forms::Templates;
    /// HAL with forms in `_controls`: `application/halo+json`. Its name is `halo`.
    Halo, "halo", &["application/halo+json"], Forms::Controls;
}

impl HalForms {
    /// Keys a resource's only form `default`, which some clients look for. A form's key then
    /// depends on how many forms the caller may see.
    #[must_use]
    pub fn with_default_key(mut self) -> Self {
        self.0.forms = Forms::DefaultTemplate;
        self
    }
}
