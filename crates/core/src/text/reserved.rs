//! The names that relmap itself gives a meaning in requests.

/// The query parameter that picks a format by name, in place of the Accept header.
pub const FORMAT: &str = "_format";

/// The query parameter by which a POST stands for a PUT, PATCH or DELETE.
pub const METHOD: &str = "_method";

/// The part of a multipart body that holds its values as JSON.
pub const JSON_PART: &str = "_json";

/// The query parameter by which a form's action carries the version of the resource that it changes.
pub const VERSION: &str = "_version";
