//! What serde's attributes say about a type, so that relmap agrees with it.

use heck::ToSnakeCase;
use syn::ext::IdentExt;
use syn::{Attribute, ExprPath, Ident, LitStr};

use crate::errors::Errors;
use crate::options::{Options, as_string};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Serialize,
    Deserialize,
}

#[derive(Clone, Copy)]
pub(crate) enum RenameAll {
    Lower,
    Upper,
    Pascal,
    Camel,
    Snake,
    ScreamingSnake,
    Kebab,
    ScreamingKebab,
}

impl RenameAll {
    pub(crate) const NAMES: &[(&str, Self)] = &[
        ("lowercase", Self::Lower),
        ("UPPERCASE", Self::Upper),
        ("PascalCase", Self::Pascal),
        ("camelCase", Self::Camel),
        ("snake_case", Self::Snake),
        ("SCREAMING_SNAKE_CASE", Self::ScreamingSnake),
        ("kebab-case", Self::Kebab),
        ("SCREAMING-KEBAB-CASE", Self::ScreamingKebab),
    ];

    /// Serde's rule, which differs from heck's on digits and acronyms.
    pub(crate) fn field(self, snake: &str) -> String {
        let pascal = || {
            snake
                .split('_')
                .map(|word| recase_first(word, char::to_ascii_uppercase))
                .collect::<String>()
        };
        match self {
            Self::Lower | Self::Snake => snake.to_owned(),
            Self::Upper | Self::ScreamingSnake => snake.to_ascii_uppercase(),
            Self::Pascal => pascal(),
            Self::Camel => recase_first(&pascal(), char::to_ascii_lowercase),
            Self::Kebab => snake.replace('_', "-"),
            Self::ScreamingKebab => snake.replace('_', "-").to_ascii_uppercase(),
        }
    }

    pub(crate) fn variant(self, pascal: &str) -> String {
        match self {
            Self::Lower => pascal.to_ascii_lowercase(),
            Self::Upper => pascal.to_ascii_uppercase(),
            Self::Pascal => pascal.to_owned(),
            Self::Camel => recase_first(pascal, char::to_ascii_lowercase),
            _ => {
                let joint = |(index, letter): (usize, char)| {
                    (index > 0 && letter.is_uppercase())
                        .then_some('_')
                        .into_iter()
                        .chain([letter.to_ascii_lowercase()])
                };
                self.field(&pascal.char_indices().flat_map(joint).collect::<String>())
            }
        }
    }
}

fn recase_first(word: &str, recase: fn(&char) -> char) -> String {
    let mut letters = word.chars();
    letters.next().as_ref().map(recase).into_iter().chain(letters).collect()
}

/// The name that a type has when none is declared.
pub(crate) fn default_name(ident: &Ident) -> String {
    ident.unraw().to_string().to_snake_case()
}

/// The attributes of a container, field or variant, for one direction.
pub(crate) struct Serde {
    pub(crate) rename: Option<LitStr>,
    pub(crate) rename_all: Option<RenameAll>,
    pub(crate) skip: Option<Ident>,
    pub(crate) skip_if: Option<ExprPath>,
    /// The function that reads or writes it in place of its type's impl.
    pub(crate) with: Option<ExprPath>,
    pub(crate) into: Option<LitStr>,
    pub(crate) is_flattened: bool,
    pub(crate) default: Option<Fallback>,
    pub(crate) aliases: Vec<LitStr>,
    pub(crate) rename_all_fields: Option<RenameAll>,
    pub(crate) tag: Option<LitStr>,
    pub(crate) content: Option<LitStr>,
    pub(crate) is_untagged: bool,
    pub(crate) is_other: bool,
    pub(crate) is_transparent: bool,
    pub(crate) denies_unknown: bool,
}

/// Where serde takes a missing value from.
#[derive(Clone, Copy)]
pub(crate) enum Fallback {
    OfType,
    Function,
}

/// The attributes for both directions.
pub(crate) struct Sides {
    pub(crate) read: Serde,
    pub(crate) written: Serde,
}

impl Sides {
    pub(crate) fn parse(attributes: &[Attribute], errors: &Errors) -> Self {
        let read = Serde::parse(attributes, Direction::Deserialize, errors);
        // Its mistakes are the same.
        Self { read, written: Serde::parse(attributes, Direction::Serialize, &Errors::default()) }
    }

    pub(crate) fn side(&self, direction: Direction) -> &Serde {
        match direction {
            Direction::Deserialize => &self.read,
            Direction::Serialize => &self.written,
        }
    }
}

impl Serde {
    /// Options that do not concern relmap are left for serde to judge.
    pub(crate) fn parse(attributes: &[Attribute], direction: Direction, errors: &Errors) -> Self {
        let mut options = Options::from_attributes(attributes, "serde", errors);
        let (side, skip_side, with_side) = match direction {
            Direction::Serialize => ("serialize", "skip_serializing", "serialize_with"),
            Direction::Deserialize => ("deserialize", "skip_deserializing", "deserialize_with"),
        };
        let rule = |options: &mut Options<'_>, key| options.one_of(key, RenameAll::NAMES);
        let path = |text: LitStr| text.parse::<ExprPath>().map_err(|error| errors.push(error)).ok();
        let module = options
            .string("with")
            .map(|module| LitStr::new(&format!("{}::{side}", module.value()), module.span()));
        Self {
            rename: sided(&mut options, "rename", side, Options::string),
            rename_all: sided(&mut options, "rename_all", side, rule),
            rename_all_fields: sided(&mut options, "rename_all_fields", side, rule),
            skip: options.flag("skip").or(options.flag(skip_side)),
            skip_if: options.string("skip_serializing_if").and_then(path),
            with: options.string(with_side).or(module).and_then(path),
            into: options.string("into"),
            is_flattened: options.flag("flatten").is_some(),
            default: options.switch("default").map(|source| {
                if as_string(&source).is_some() { Fallback::Function } else { Fallback::OfType }
            }),
            tag: options.string("tag"),
            content: options.string("content"),
            is_untagged: options.flag("untagged").is_some(),
            is_other: options.flag("other").is_some(),
            is_transparent: options.flag("transparent").is_some(),
            denies_unknown: options.flag("deny_unknown_fields").is_some(),
            aliases: options.strings("alias"),
        }
    }

    pub(crate) fn field_name(&self, ident: &Ident, rule: Option<RenameAll>) -> String {
        self.name(ident, |name| rule.map(|rule| rule.field(name)))
    }

    pub(crate) fn variant_name(&self, ident: &Ident, rule: Option<RenameAll>) -> String {
        self.name(ident, |name| rule.map(|rule| rule.variant(name)))
    }

    fn name(&self, ident: &Ident, recase: impl FnOnce(&str) -> Option<String>) -> String {
        let own = ident.unraw().to_string();
        self.rename.as_ref().map(LitStr::value).or_else(|| recase(&own)).unwrap_or(own)
    }
}

/// Reads `key = ...` or `key(serialize = ..., deserialize = ...)`.
fn sided<'e, T>(
    options: &mut Options<'e>,
    key: &'static str,
    side: &'static str,
    read: impl Fn(&mut Options<'e>, &'static str) -> Option<T>,
) -> Option<T> {
    if options.has_list(key) {
        options.lists(key).iter_mut().find_map(|sides| read(sides, side))
    } else {
        read(options, key)
    }
}
