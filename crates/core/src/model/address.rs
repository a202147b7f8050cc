//! Between a resource's id and its URL, by the templates that its type declares.

use percent_encoding::percent_decode_str;
use relmap_uri_template::{PathPiece, UriTemplate, encode_component};

use super::Href;
use crate::base::Limits;
use crate::value::{Value, parse_json};

/// A longer text is no resource's URL or composite id. It bounds the work of matching.
const MAX_LENGTH: usize = 8192;

/// A template's variables with their text, which is percent-encoded.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Default)]
pub struct Variables(Vec<(String, String)>);

impl Variables {
    fn encoded(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, text)| text.as_str())
    }

    /// A variable's text.
    pub fn get(&self, name: &str) -> Option<String> {
        decode(self.encoded(name)?)
    }

    fn agrees_with(&self, other: &Self) -> bool {
        self.0
            .iter()
            .all(|(name, text)| other.encoded(name).is_none_or(|own| decode(own) == decode(text)))
    }
}

fn decode(text: &str) -> Option<String> {
    percent_decode_str(text).decode_utf8().ok().map(Into::into)
}

/// What a type's id is made of.
#[derive(Debug, Clone, Copy)]
pub enum IdSource {
    /// Nothing that a URL could show.
    Unknown,
    /// One variable, which may be a tuple or a struct.
    Variable(&'static str),
    /// A template of several.
    Template(&'static str),
}

/// How a type's ids and URLs are made.
#[derive(Debug, Clone, Copy)]
pub struct Address {
    /// The URL's template.
    pub template: Option<&'static str>,
    /// The id's.
    pub id: IdSource,
}

impl Address {
    pub(crate) const UNKNOWN: Self = Self { template: None, id: IdSource::Unknown };

    /// For a template whose only expression is the id.
    pub(crate) fn around_id(template: &'static str) -> Self {
        let name = template.split_once('{').and_then(|(_, rest)| rest.split_once('}'));
        let id = match name {
            Some((name, after)) if !after.contains('{') => IdSource::Variable(name),
            _ => IdSource::Unknown,
        };
        Self { template: Some(template), id }
    }

    /// Each way that `path` is the URL of one of the type's resources. Routers often ignore a slash
    /// at the end, and so does this.
    pub fn matches(&self, path: &str) -> Vec<Variables> {
        // That spares parsing the template of each type that a path is tried on.
        let Some(template) = self.template.filter(|own| path.starts_with(plain_start(own))) else {
            return Vec::new();
        };
        let exact = splits(template, path);
        match path.strip_suffix('/') {
            _ if !exact.is_empty() => exact,
            Some(shorter) => splits(template, shorter),
            None => splits(template, &format!("{path}/")),
        }
    }

    /// Whether `variables` can be those of a URL that mapping wrote, and tell it from the others.
    pub(crate) fn is_whole(&self, variables: &Variables) -> bool {
        let is_sound = |text: &str| decode(text).is_some_and(|text| text != "." && text != "..");
        let has_variables = self.template.is_some_and(|template| names(template).next().is_some());
        has_variables != variables.0.is_empty()
            && variables.0.iter().all(|(_, text)| is_sound(text))
    }

    /// The id of the resource whose URL has `variables`, if they hold all of it.
    pub fn id_of(&self, variables: &Variables) -> Option<String> {
        match self.id {
            IdSource::Unknown => None,
            IdSource::Variable(name) => variables.get(name),
            IdSource::Template(template) => {
                expand(template, variables).map(|id| id.as_str().to_owned())
            }
        }
    }

    /// The names and texts of the parts of a tuple or struct id, if `variables` hold it as such:
    /// `{id.0}` and `{id.1}`, or `{id}` with a comma between the parts.
    pub fn id_parts(&self, variables: &Variables) -> Option<Vec<(String, String)>> {
        let IdSource::Variable(id) = self.id else { return None };
        let variables = self.with_id_parts(variables.clone());
        let part = |(name, text): &(String, String)| {
            Some((name.strip_prefix(id)?.strip_prefix('.')?.to_owned(), decode(text)?))
        };
        let mut parts: Vec<(String, String)> = variables.0.iter().filter_map(part).collect();
        parts.sort_by_key(|(name, _)| name.parse::<usize>().ok());
        (!parts.is_empty()).then_some(parts)
    }

    /// `variables`, and the parts of a tuple id in them as `id.0` and so on.
    pub(crate) fn with_id_parts(&self, mut variables: Variables) -> Variables {
        let IdSource::Variable(id) = self.id else { return variables };
        // Only a list's own commas are not encoded.
        let whole = variables.encoded(id).filter(|whole| whole.contains(',')).map(str::to_owned);
        let parts = whole.iter().flat_map(|whole| whole.split(',')).enumerate();
        variables.0.extend(parts.map(|(index, text)| (format!("{id}.{index}"), text.to_owned())));
        variables
    }

    /// Whether `variables`, which are those of an id, have each part that the URL shows of one.
    pub(crate) fn has_every_part(&self, variables: &Variables) -> bool {
        let mut shown =
            self.template.into_iter().flat_map(names).filter(|name| self.is_in_id(name));
        shown.all(|name| variables.encoded(name).is_some())
    }

    /// Whether the URL takes its id with the slashes in it, as `{+id}` does.
    pub fn has_path_ids(&self) -> bool {
        let template = self.template.and_then(|template| UriTemplate::parse(template).ok());
        let mut pieces = template.into_iter().flat_map(UriTemplate::path_pieces);
        pieces.any(|piece| matches!(piece, PathPiece::Segments(name) if self.is_in_id(name)))
    }

    /// Each way that `id` is made of variables. A tuple or struct is written as JSON, and its parts
    /// are the variables `id.0` or `id.part`.
    pub fn variables_of(&self, id: &str) -> Vec<Variables> {
        match self.id {
            IdSource::Unknown => vec![Variables::default()],
            IdSource::Template(template) => splits(template, id),
            IdSource::Variable(name) => {
                let mut encoded = String::new();
                encode_component(id, |piece| encoded.push_str(piece));
                parts_of(name, id)
                    .into_iter()
                    .chain([Variables(vec![(name.to_owned(), encoded)])])
                    .collect()
            }
        }
    }

    /// Whether `id` can be that of the resource at `path`. `None` when the path holds none of the id.
    pub fn allows(&self, path: &str, id: &str) -> Option<bool> {
        let (in_path, in_id) = (self.matches(path), self.variables_of(id));
        if !in_path.first()?.0.iter().any(|(name, _)| self.is_in_id(name)) {
            return None;
        }
        let fits = |own: &Variables, claimed: &Variables| {
            let mut shown = own.0.iter().filter(|(name, _)| self.is_in_id(name));
            shown.all(|(name, _)| claimed.encoded(name).is_some()) && own.agrees_with(claimed)
        };
        Some(in_path.iter().any(|own| in_id.iter().any(|claimed| fits(own, claimed))))
    }

    /// Whether an id is enough to make the URL.
    pub(crate) fn links_ids(&self) -> bool {
        self.template.is_some_and(|template| names(template).all(|name| self.is_in_id(name)))
            && !matches!(self.id, IdSource::Unknown)
    }

    /// The URL of the resource with `id`, if that leaves no doubt.
    pub fn href_of(&self, id: &Value<'_>) -> Option<Href> {
        let template = self.template.filter(|_| self.links_ids())?;
        let splits = self.variables_of(&id.to_text());
        match (self.id, &splits[..]) {
            (IdSource::Variable(_), [parts, _]) if id.as_str().is_none() => expand(template, parts),
            (IdSource::Variable(_), [.., whole]) | (_, [whole]) => expand(template, whole),
            _ => None,
        }
    }

    fn is_in_id(&self, variable: &str) -> bool {
        match self.id {
            IdSource::Unknown => false,
            IdSource::Variable(name) => variable
                .strip_prefix(name)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.')),
            IdSource::Template(template) => names(template).any(|name| name == variable),
        }
    }
}

/// The start of a template that each of its URLs has too, letter for letter.
fn plain_start(template: &str) -> &str {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || "/-_".contains(character);
    template.split(|character| !is_plain(character)).next().unwrap_or("").trim_end_matches('/')
}

fn names(template: &str) -> impl Iterator<Item = &str> {
    let expressions = UriTemplate::parse(template).into_iter().flat_map(UriTemplate::expressions);
    expressions.flat_map(|expression| expression.variables()).map(|variable| variable.name())
}

fn splits(template: &str, text: &str) -> Vec<Variables> {
    let Ok(template) = UriTemplate::parse(template) else { return Vec::new() };
    let found = if text.len() <= MAX_LENGTH { template.match_path(text) } else { Vec::new() };
    let owned = |split: Vec<(&str, &str)>| {
        Variables(split.into_iter().map(|(name, text)| (name.into(), text.into())).collect())
    };
    found.into_iter().map(owned).collect()
}

/// `None` unless every variable has a value.
fn expand(template: &str, variables: &Variables) -> Option<Href> {
    let value = |name| {
        // Only a list's own commas are not encoded.
        let items: Option<Vec<String>> = variables.encoded(name)?.split(',').map(decode).collect();
        let mut items = items?;
        Some((name, if items.len() == 1 { Value::from(items.pop()) } else { Value::from(items) }))
    };
    Href::template(template, &names(template).map(value).collect::<Option<Vec<_>>>()?).ok()
}

fn parts_of(name: &str, id: &str) -> Option<Variables> {
    if !id.starts_with(['[', '{']) || id.len() > MAX_LENGTH {
        return None;
    }
    let whole = parse_json(id, &Limits::default(), MAX_LENGTH).ok()?;
    let mut parts: Vec<(String, &Value<'_>)> = vec![(name.to_owned(), &whole)];
    match &whole {
        Value::Array(items) => parts.extend(
            items.iter().enumerate().map(|(index, item)| (format!("{name}.{index}"), item)),
        ),
        Value::Object(map) => {
            parts.extend(map.iter().map(|(key, item)| (format!("{name}.{key}"), item)))
        }
        _ => {}
    }
    let encoded = |(name, value): (String, &Value<'_>)| {
        Some((name, Href::template("{v}", &[("v", value.into())]).ok()?.as_str().to_owned()))
    };
    parts.into_iter().map(encoded).collect::<Option<_>>().map(Variables)
}
