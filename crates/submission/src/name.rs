//! Field names: the path to a value, as in `lines[0].quantity`.

use std::fmt::Write;

use relmap_core::format::pointer_step;

/// One step into a value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Step<'n> {
    Key(&'n str),
    Index(usize),
}

impl Step<'_> {
    pub(crate) fn append_to(self, name: &mut String) {
        match self {
            Self::Key(key) if name.is_empty() => name.push_str(key),
            Self::Key(key) => name.extend([".", key]),
            Self::Index(index) => {
                let _ = write!(name, "[{index}]");
            }
        }
    }

    pub(crate) fn to_pointer(self) -> String {
        match self {
            Self::Key(key) => pointer_step(key),
            Self::Index(index) => format!("/{index}"),
        }
    }
}

pub(crate) fn join(steps: &[Step<'_>]) -> String {
    let mut name = String::new();
    steps.iter().for_each(|step| step.append_to(&mut name));
    name
}

/// The first key of `a.b`, `.a.b` or `[a][b]`, and what follows it. A bracket that is not closed is
/// a part of the key.
pub(crate) fn split_first(name: &str) -> (&str, &str) {
    if let Some(inside) = name.strip_prefix('[') {
        return inside
            .split_once(']')
            .filter(|(_, rest)| starts_a_step(rest))
            .unwrap_or((name, ""));
    }
    let name = name.strip_prefix('.').unwrap_or(name);
    name.split_at(name.find(['.', '[']).unwrap_or(name.len()))
}

/// What follows `key`, if that is the first step of `name`. The key may have dots and brackets itself.
pub(crate) fn strip_key<'n>(name: &'n str, key: &str) -> Option<&'n str> {
    let rest = match name.strip_prefix('[') {
        Some(inside) => inside.strip_prefix(key)?.strip_prefix(']')?,
        None => name.strip_prefix('.').unwrap_or(name).strip_prefix(key)?,
    };
    starts_a_step(rest).then_some(rest)
}

fn starts_a_step(rest: &str) -> bool {
    rest.is_empty() || rest.starts_with(['.', '['])
}

/// Whether `name` is `outer`, or something inside it.
pub(crate) fn is_within(name: &str, outer: &str) -> bool {
    outer.is_empty() || name.strip_prefix(outer).is_some_and(starts_a_step)
}

/// `name`, and then the names of all that holds it, from the inside out.
pub(crate) fn and_holders(name: &str) -> impl Iterator<Item = &str> {
    [name].into_iter().chain(name.rmatch_indices(['.', '[']).map(|(start, _)| &name[..start]))
}

/// The steps of a name as those of a JSON pointer.
pub(crate) fn to_pointer(mut name: &str) -> String {
    let mut pointer = String::new();
    while !name.is_empty() {
        let (key, rest) = split_first(name);
        pointer.push_str(&pointer_step(key));
        name = rest;
    }
    pointer
}
