//! The words that spell a way: `albums item[0] search q=blue`.

use relmap_client::{Follow, Representation};

use crate::failure::Failure;

/// `None` without any words.
pub(crate) fn way(from: &Representation, words: &[String]) -> Result<Option<Follow>, Failure> {
    let mut way: Option<Follow> = None;
    for step in steps(words)? {
        let (rel, pick) = split_pick(step.rel);
        let mut next = match way {
            Some(way) => way.follow(rel),
            None => from.follow(rel),
        };
        if let Some(pick) = pick {
            next = match pick.parse() {
                Ok(place) => next.nth(place),
                Err(_) => next.named(pick.strip_prefix("id=").unwrap_or(pick)),
            };
        }
        for (name, values) in step.variables {
            next = match values.as_slice() {
                [only] => next.with(name, only),
                several => next.with(name, several),
            };
        }
        way = Some(next);
    }
    Ok(way)
}

struct Step<'w> {
    rel: &'w str,
    variables: Vec<(&'w str, Vec<&'w str>)>,
}

fn steps(words: &[String]) -> Result<Vec<Step<'_>>, Failure> {
    let mut steps: Vec<Step<'_>> = Vec::new();
    for word in words {
        let Some((name, value)) = as_variable(word) else {
            steps.push(Step { rel: word, variables: Vec::new() });
            continue;
        };
        let step = steps.last_mut().ok_or_else(|| format!("`{name}=` must come after a rel"))?;
        match step.variables.iter_mut().find(|(known, _)| *known == name) {
            Some((_, values)) => values.push(value),
            None => step.variables.push((name, vec![value])),
        }
    }
    Ok(steps)
}

/// A URI may have a `=` too, and so may what stands in a pick's brackets.
fn as_variable(word: &str) -> Option<(&str, &str)> {
    let (name, value) = word.split_once('=')?;
    let is_in_brackets = name.matches('[').count() > name.matches(']').count();
    (!name.contains(':') && !is_in_brackets).then_some((name, value))
}

fn split_pick(word: &str) -> (&str, Option<&str>) {
    match word.strip_suffix(']').and_then(|rest| rest.split_once('[')) {
        Some((rel, pick)) => (rel, Some(pick)),
        None => (word, None),
    }
}
