//! Finding equal keys: without allocating for the few that are usual, and in linear time for many.

use std::collections::HashSet;
use std::hash::Hash;

use indexmap::IndexMap;

const FEW: usize = 16;

/// The first name that an earlier one equals.
#[inline]
pub(crate) fn first_repeat<'n>(names: impl Iterator<Item = &'n str> + Clone) -> Option<&'n str> {
    // A name whose bit is not yet set is new, and needs no comparison.
    let mut seen = 0_u64;
    for (index, name) in names.clone().enumerate() {
        let bit = quick_bit(name);
        if seen & bit != 0 {
            if index > 4 * FEW {
                let mut known = HashSet::new();
                return names.into_iter().find(|name| !known.insert(*name));
            }
            if names.clone().take(index).any(|earlier| earlier == name) {
                return Some(name);
            }
        }
        seen |= bit;
    }
    None
}

/// One of 64 bits, from what can be read of a name without a loop.
#[inline]
fn quick_bit(name: &str) -> u64 {
    let bytes = name.as_bytes();
    let first = usize::from(bytes.first().copied().unwrap_or(0));
    let last = usize::from(bytes.last().copied().unwrap_or(0));
    1 << ((first * 7 + last + bytes.len() * 13) % 64)
}

/// Calls `visit` once for each distinct key, in order of first appearance, with its items.
///
/// # Errors
/// The first error of `visit`.
#[inline]
pub fn for_each_group<K: Eq + Hash, T: Copy, E>(
    items: impl Iterator<Item = T> + Clone,
    key: impl Fn(T) -> K,
    mut visit: impl FnMut(&K, &[T]) -> Result<(), E>,
) -> Result<(), E> {
    if are_few_and_distinct(items.clone(), &key) {
        for item in items {
            visit(&key(item), &[item])?;
        }
        return Ok(());
    }
    let mut groups: IndexMap<K, Vec<T>> = IndexMap::new();
    for item in items {
        groups.entry(key(item)).or_default().push(item);
    }
    groups.iter().try_for_each(|(key, items)| visit(key, items))
}

#[inline]
fn are_few_and_distinct<K: Eq, T>(
    items: impl Iterator<Item = T> + Clone,
    key: impl Fn(T) -> K,
) -> bool {
    for (index, item) in items.clone().enumerate().skip(1) {
        let own = key(item);
        if index >= FEW || items.clone().take(index).any(|earlier| key(earlier) == own) {
            return false;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_are_found_among_few_and_among_many() {
        for count in [2, 20, 5000] {
            let mut names: Vec<String> = (0..count).map(|index| format!("n{index}")).collect();
            assert_eq!(first_repeat(names.iter().map(String::as_str)), None);
            names.push("n1".into());
            assert_eq!(first_repeat(names.iter().map(String::as_str)), Some("n1"));
        }
    }

    #[test]
    fn groups_keep_the_order_of_first_appearance() {
        let mut groups = Vec::new();
        let collect = |key: &i32, items: &[i32]| {
            groups.push((*key, items.to_vec()));
            Ok::<_, ()>(())
        };
        for_each_group([3, 2, 5].into_iter(), |item| item % 2, collect).unwrap();
        assert_eq!(groups, [(1, vec![3, 5]), (0, vec![2])]);
    }
}
