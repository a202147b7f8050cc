use relmap::{Columns, ToResource};

#[derive(ToResource, Columns)]
struct Employee {
    #[list(filter = "eq, like")]
    name: String,
    #[list(filter)]
    tags: Vec<String>,
    #[relmap(if = |_, _| false)]
    #[list(sort)]
    salary: u32,
    #[list(column = "Age")]
    age: u8,
}

fn main() {}
