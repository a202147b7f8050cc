use relmap::{Choice, ToResource};

#[derive(ToResource)]
#[relmap(link(rel = "pay", href = "/pay", if = Invoice::is_open))]
struct Invoice {
    id: u32,
}

impl Invoice {
    fn is_open(&self) -> bool {
        true
    }
}

struct Uuid;

fn main() {
    Choice::new(Uuid);
}
