//! Each of core's folders uses only those below it. docs/design.md has the map.

#![allow(clippy::unwrap_used, reason = "helpers fail as tests do")]

use std::path::{Path, PathBuf};

const LAYERS: [&str; 11] = [
    "base", "text", "value", "model", "mapping", "write", "read", "spelling", "schema", "format",
    "private",
];

fn files(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path.to_owned()];
    }
    path.read_dir().unwrap().flat_map(|entry| files(&entry.unwrap().path())).collect()
}

/// The lines of code that name anything but the layers `allowed`. The crate's root re-exports every
/// layer, so a path through it counts too.
fn reaching_up<'s>(source: &'s str, allowed: &[&str]) -> Vec<&'s str> {
    let is_allowed =
        |path: &str| allowed.iter().any(|layer| path.starts_with(&format!("{layer}::")));
    source
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .filter(|line| {
            line.contains("super::super") || !line.split("crate::").skip(1).all(is_allowed)
        })
        .collect()
}

#[test]
fn each_layer_uses_only_those_below_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for file in files(&root).iter().filter(|file| !file.ends_with("src/lib.rs")) {
        let top = file.strip_prefix(&root).unwrap().iter().next().unwrap().to_str().unwrap();
        let place = LAYERS.iter().position(|layer| *layer == top.trim_end_matches(".rs"));
        let place = place.unwrap_or_else(|| panic!("`{top}` is no layer"));
        let source = std::fs::read_to_string(file).unwrap();
        assert_eq!(reaching_up(&source, &LAYERS[..=place]), [""; 0], "in {}", file.display());
    }
}

#[test]
fn a_use_of_a_higher_layer_or_the_root_is_noticed() {
    let source = "use crate::base::Error;\nuse crate::write::JsonWriter;\nuse crate::Value;";
    assert_eq!(reaching_up(source, &LAYERS[..3]).len(), 2);
}
