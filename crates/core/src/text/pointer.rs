//! JSON pointers (RFC 6901).

use serde_path_to_error::Segment;

/// One step of a JSON pointer: a slash and the escaped key.
pub fn pointer_step(key: &str) -> String {
    format!("/{}", key.replace('~', "~0").replace('/', "~1"))
}

/// The unescaped key of a JSON pointer's last step, unless that is empty.
pub fn pointer_key(pointer: &str) -> Option<String> {
    let (_, step) = pointer.rsplit_once('/').filter(|(_, step)| !step.is_empty())?;
    Some(step.replace("~1", "/").replace("~0", "~"))
}

/// One step of a path that serde took, as a step of a JSON pointer.
pub fn path_step(segment: &Segment) -> String {
    match segment {
        Segment::Seq { index } => format!("/{index}"),
        Segment::Map { key } | Segment::Enum { variant: key } => pointer_step(key),
        Segment::Unknown => String::new(),
    }
}
