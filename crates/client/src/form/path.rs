//! Field names as paths: `lines[0].quantity`.

/// A server's name with more steps than this is one key, so that nothing recurses deeply on it.
const MAX_STEPS: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Step<'n> {
    Key(&'n str),
    Index(usize),
}

/// Brackets that hold no number, as in `filter[name]`, belong to their key.
pub(super) fn steps(name: &str) -> Vec<Step<'_>> {
    let mut steps = Vec::new();
    for mut part in name.split('.') {
        let mut indexes = Vec::new();
        while let Some((rest, index)) = last_index(part) {
            indexes.push(Step::Index(index));
            part = rest;
        }
        steps.push(Step::Key(part));
        steps.extend(indexes.into_iter().rev());
    }
    if steps.len() > MAX_STEPS { vec![Step::Key(name)] } else { steps }
}

fn last_index(part: &str) -> Option<(&str, usize)> {
    let (rest, digits) = part.strip_suffix(']')?.rsplit_once('[')?;
    Some((rest, digits.parse().ok()?))
}

/// The name that all rows share, `lines[].quantity`, and before it those of all that hold it.
pub(super) fn general_names(name: &str) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for step in steps(name) {
        names.push(match (names.last(), step) {
            (None, Step::Key(key)) => key.to_owned(),
            (Some(holder), Step::Key(key)) => format!("{holder}.{key}"),
            (holder, Step::Index(_)) => format!("{}[]", holder.map_or("", String::as_str)),
        });
    }
    names
}

pub(super) fn general_name(name: &str) -> String {
    general_names(name).pop().unwrap_or_default()
}

/// What follows `outer` in `name`, if `name` is `outer` or lies inside it.
pub(super) fn within<'n>(name: &'n str, outer: &str) -> Option<&'n str> {
    let rest = name.strip_prefix(outer)?;
    let is_index = |rest: &str| rest.starts_with(|first: char| first.is_ascii_digit());
    let is_step = rest.starts_with('.') || rest.strip_prefix('[').is_some_and(is_index);
    (rest.is_empty() || is_step).then_some(rest)
}

/// Whether a key can be a step of a name, and be read back as it was.
pub(super) fn is_plain_key(key: &str) -> bool {
    !key.is_empty() && !key.contains(['.', '[', ']'])
}
