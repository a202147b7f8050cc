//! Forms with very many choices or fields, whose time must grow no faster than they do.

use relmap::{Choice, Document, Field, Form, InputKind, Request, Resource, Runner};

use crate::timing::compare;

const LARGE: usize = 30_000;

fn all_selected(count: usize) -> Form {
    let values = || (0..count).map(|index| format!("v{index}"));
    let field = Field::new("tags", InputKind::Select)
        .with_choices(values().map(Choice::new))
        .with_multiple(true);
    Form::new("edit").with_action("/things").with_field(field.with_value(Vec::from_iter(values())))
}

fn fields_and_parameters(count: usize) -> Form {
    let query: Vec<String> = (0..count).map(|index| format!("p{index}=1")).collect();
    let search =
        Form::new("search").with_method("GET").with_action(format!("/things?{}", query.join("&")));
    (0..count)
        .map(|index| Field::new(format!("f{index}"), InputKind::Text))
        .fold(search, Form::with_field)
}

fn scaling(format: &str, form: fn(usize) -> Form) -> f64 {
    let (runner, request) = (Runner::builder().build().expect("a runner"), Request::new("/things"));
    let [large, small] = [LARGE, LARGE / 10].map(|count| {
        let resource = Resource::build("things", |resource| {
            resource.href("/things").form(form(count));
            Ok(())
        });
        Document::Resource(resource.expect("a resource"))
    });
    let write = |document| runner.write(document, format, &request).expect("a response");
    compare(|| write(&large), || write(&small)).ratio / 10.0
}

pub fn table() {
    println!("| Time for one among 30,000 ÷ among 3,000 | Siren | HTML |\n|---|---|---|");
    let row = |name: &str, form| {
        println!("| {name} | {:.2} | {:.2} |", scaling("siren", form), scaling("html", form))
    };
    row("Choices, all selected", all_selected);
    row("Fields and parameters", fields_and_parameters);
}
