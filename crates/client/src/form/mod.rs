//! Filling a form, checking it, and sending it.

mod answer;
mod body;
mod constraints;
mod fields;
mod file;
mod find;
mod json_api;
mod multipart;
mod path;
mod tree;
mod values;
mod wire;

use std::fmt;

use bytes::Bytes;
use relmap_core::{Form, Problem, Value, Violation};
use serde::Serialize;

use self::body::Style;
use self::fields::Fields;
pub use self::file::File;
pub(crate) use self::find::{find, list_of_template, unpublished};
use self::values::Values;
use crate::formats::{COLLECTION_JSON, HTML};
use crate::{Error, ErrorKind, Representation};

/// A form, and the values to send. Fields that are not set keep their published values.
///
/// ```no_run
/// # async fn run(order: relmap_client::Representation) -> Result<(), relmap_client::Error> {
/// let changed = order.form("edit")?.set("note", "Ring twice").set("lines[0].quantity", 3).submit().await?;
/// # Ok(()) }
/// ```
#[derive(Clone)]
#[must_use = "nothing is sent until it is submitted"]
pub struct FilledForm {
    owner: Representation,
    fields: Fields,
    style: Style,
    values: Values,
    files: Vec<(String, File)>,
    raw_body: Option<(String, Bytes)>,
    headers: Vec<(String, String)>,
    /// Values that could not be taken, which no server is asked about.
    faults: Vec<Violation>,
    is_checked: bool,
}

impl FilledForm {
    fn new(owner: &Representation, fields: Fields, style: Style) -> Self {
        Self {
            owner: owner.clone(),
            values: Values::published(fields.form()),
            fields,
            style,
            files: Vec::new(),
            raw_body: None,
            headers: Vec::new(),
            faults: Vec::new(),
            is_checked: true,
        }
    }

    pub(crate) fn published(owner: &Representation, form: &Form) -> Self {
        let fields = Fields::published(form.clone());
        let mut filled = Self::new(owner, fields, Style::of_published(owner, form));
        if matches!(owner.format(), Some(HTML | COLLECTION_JSON)) && !form.is_query() {
            filled.values.publish_blanks(form);
        }
        filled
    }

    /// The form as it was published: its method, action and fields.
    pub fn form(&self) -> &Form {
        self.fields.form()
    }

    /// Replaces the value under `name`, which is a field such as `lines[0].quantity`, or a whole
    /// group such as `lines`. Text converts to the field's type, and `None` clears it.
    pub fn set(mut self, name: impl AsRef<str>, value: impl Serialize) -> Self {
        let name = name.as_ref();
        match Value::from_serialize(&value) {
            Ok(value) => {
                let value = match self.fields.get(name) {
                    Some(field) => values::typed(value, field),
                    None => value,
                };
                self.values.set(name, value, &self.fields);
            }
            Err(error) => self.faults.push(Violation::field(name, error.to_string())),
        }
        self
    }

    /// [Sets](Self::set) each member of a struct or map. Its values keep their types.
    pub fn fill(mut self, values: impl Serialize) -> Self {
        let fault = match Value::from_serialize(&values) {
            Ok(Value::Object(members)) => {
                for (name, value) in members.iter() {
                    self.values.set(name, value.clone(), &self.fields);
                }
                return self;
            }
            Ok(_) => "A form is filled from a struct or a map.".into(),
            Err(error) => error.to_string(),
        };
        self.faults.push(Violation::new(relmap_core::Source::Request, fault));
        self
    }

    /// Adds a file to a file field.
    pub fn file(mut self, name: impl Into<String>, file: File) -> Self {
        self.files.push((name.into(), file));
        self
    }

    /// Sends these bytes as the whole body, for a form that takes a document such as an image.
    pub fn body(mut self, media_type: impl Into<String>, bytes: impl Into<Bytes>) -> Self {
        self.raw_body = Some((media_type.into(), bytes.into()));
        self
    }

    /// Adds a header, which only the starting origin gets. `If-Match` replaces the tag that was read.
    pub fn header(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.headers.push((name.into(), value.into()));
        self
    }

    /// Leaves every check to the server, and sends names that the form lacks too.
    pub fn unchecked(mut self) -> Self {
        self.is_checked = false;
        self
    }

    /// Checks the values against the form's constraints, and sends nothing.
    ///
    /// # Errors
    /// [`ErrorKind::Invalid`], whose [problem](Error::problem) has every violation.
    pub fn check(&self) -> Result<(), Error> {
        self.refuse(constraints::violations(self))
    }

    /// Checks the values, and sends them in the form's own encoding.
    ///
    /// A PUT, PATCH or DELETE of the resource that has the form carries its `ETag` as `If-Match`.
    /// The result is the answer's document or, if it has none, what its `Location` names. With
    /// neither it is empty, and [refreshes](Representation::refresh) to the resource that has the form.
    ///
    /// # Errors
    /// As for [`check`](Self::check) and [`Client::get`](crate::Client::get).
    pub async fn submit(&self) -> Result<Representation, Error> {
        if self.is_checked {
            self.check()?;
        } else {
            self.refuse(Vec::new())?;
        }
        answer::of(&self.owner, wire::request(self)?).await
    }

    fn refuse(&self, violations: Vec<Violation>) -> Result<(), Error> {
        let all: Vec<Violation> = self.faults.iter().cloned().chain(violations).collect();
        if all.is_empty() {
            return Ok(());
        }
        let faults: Vec<String> = all.iter().map(Violation::to_string).collect();
        let message =
            format!("the form `{}` was not sent: {}", self.form().name(), faults.join(" "));
        let problem = all.into_iter().fold(Problem::new(422), Problem::with_violation);
        Err(Error::of_problem(ErrorKind::Invalid, problem).with_message(message))
    }
}

/// Without the values, since one may be a password.
impl fmt::Debug for FilledForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let form = self.form();
        f.debug_struct("FilledForm")
            .field("name", &form.name())
            .field("method", &form.method().as_str())
            .field("action", form.action())
            .finish_non_exhaustive()
    }
}
