//! Where a field lies in a request document.

use relmap_core::format::pointer_step;

pub(crate) fn attribute_pointer(name: &str) -> String {
    format!("/data/attributes{}", pointer_step(name))
}

pub(crate) fn relationship_pointer(name: &str) -> String {
    format!("/data/relationships{}", pointer_step(name))
}
