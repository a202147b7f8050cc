//! What one JSON document says and another does not. It knows nothing of any format.

use relmap::format::pointer_step;
use serde_json::{Value, json};

/// The pointer to each value of `original` that `written` lacks.
///
/// These are no losses: another order of an array's objects, a lone value in place of an array of it
/// or the reverse, and a `null`, `[]` or `{}` that is left out.
pub fn losses(original: &Value, written: &Value) -> Vec<String> {
    let mut found = Vec::new();
    compare(original, written, "", &mut found);
    found
}

fn compare(original: &Value, written: &Value, pointer: &str, found: &mut Vec<String>) {
    match (original, written) {
        _ if original == written => {}
        (Value::Array(items), Value::Array(others)) => compare_items(items, others, pointer, found),
        (Value::Array(items), _) => {
            compare_items(items, std::slice::from_ref(written), pointer, found)
        }
        (_, Value::Array(others)) if !others.is_empty() => {
            let tries = others.iter().map(|other| losses(original, other));
            let fewest = tries.min_by_key(Vec::len).unwrap();
            found.extend(fewest.iter().map(|inner| format!("{pointer}{inner}")));
        }
        (Value::Object(members), _) => {
            for (key, member) in members {
                compare(member, &written[key], &format!("{pointer}{}", pointer_step(key)), found);
            }
        }
        (Value::Null, _) => {}
        _ => found.push(pointer.to_owned()),
    }
}

/// Pairs each item with one of `others`, the closest pairs first.
fn compare_items(items: &[Value], others: &[Value], pointer: &str, found: &mut Vec<String>) {
    let mut pairs = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let size = losses(item, &Value::Null).len();
        for (other_index, other) in others.iter().enumerate() {
            let lost = losses(item, other);
            pairs.push((
                (lost.len() * 1000 / size.max(1), usize::MAX - size),
                index,
                other_index,
                lost,
            ));
        }
    }
    pairs.sort();
    let mut lost_of: Vec<Option<Vec<String>>> = vec![None; items.len()];
    let mut is_taken = vec![false; others.len()];
    for (_, index, other_index, lost) in pairs {
        let is_empty = losses(&items[index], &Value::Null).is_empty();
        if lost_of[index].is_none() && !is_taken[other_index] && !is_empty {
            lost_of[index] = Some(lost);
            is_taken[other_index] = true;
        }
    }
    for (index, lost) in lost_of.into_iter().enumerate() {
        let lost = lost.unwrap_or_else(|| losses(&items[index], &Value::Null));
        found.extend(lost.iter().map(|inner| format!("{pointer}/{index}{inner}")));
    }
}

#[test]
fn a_change_or_an_omission_is_found_and_a_new_order_is_not() {
    let original = json!({"a": [{"x": 1}, {"y": 2}, {"y": 2}], "b": "1", "c": null, "d": [7]});
    assert_eq!(
        losses(&original, &json!({"a": [{"y": 2}, {"x": 1}], "b": 1, "d": 7})),
        ["/a/2/y", "/b"]
    );
}
