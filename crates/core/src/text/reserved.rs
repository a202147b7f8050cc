//! The names that relmap itself gives a meaning in requests.

/// The query parameter that picks a format by name, in place of the Accept header.
pub const FORMAT: &str = "_format";

/// The query parameter by which a POST stands for a PUT, PATCH or DELETE.
pub const METHOD: &str = "_method";

/// The part of a multipart body that holds its values as JSON.
pub const JSON_PART: &str = "_json";

/// The query parameter by which a form's action carries the version of the resource that it changes.
pub const VERSION: &str = "_version";

/// The last step of a field's name that marks its value as JSON text, as in `settings._json`.
pub const JSON_TEXT: &str = JSON_PART;

/// The last step of the name of the field that picks a variant, where no tag does.
pub const VARIANT: &str = "_variant";

/// The button that asks for the form again, with one more row in the group that it names.
pub const ADD: &str = "_add";

/// The button that asks for the form again, without the row that it names.
pub const REMOVE: &str = "_remove";

/// Before a map's name, the input that holds the key for [`ADD`].
pub const NEW_KEY: &str = "_key:";

/// The code of the problem that answers [`ADD`] and [`REMOVE`].
pub const EDITED: &str = "form_edited";

/// The hidden input that opens a variant's inputs with `name=value` of the radio button before it,
/// or closes them with no value. Those of a variant that was not picked are dropped.
pub const SECTION: &str = "_section";

/// The hidden input that has all the digits of the time before it, of which a browser keeps three.
pub const EXACT: &str = "_exact";
