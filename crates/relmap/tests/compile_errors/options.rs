use relmap::{Choices, Form, ToResource};

#[derive(ToResource)]
#[relmap(hrf = "/albums", link(href = "/"), form(method = "FETCH"))]
struct Album {
    #[relmap(has_one, has_many)]
    artist: u64,
    #[serde(skip)]
    #[relmap(title)]
    secret: String,
    #[relmap(rename = "name")]
    title: String,
    name: String,
}

#[derive(ToResource)]
enum Hit {
    Nothing,
}

#[derive(Form)]
struct Input {
    #[form(maxlength = 5, kind = "dropdown")]
    name: String,
}

#[derive(Choices)]
enum Plan {
    Custom(u8),
}

fn main() {}
