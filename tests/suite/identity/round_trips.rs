//! What a client got, sent back, erases no relation.

use relmap::{Form, MaybeLoaded, Method, Problem, Reference, Request, Submission, ToResource};
use serde::Deserialize;

use super::{Firm, Product, UUID};
use crate::support::{resource, runner, sending, text};

#[derive(ToResource)]
#[relmap(type = "notes", href = "/notes/{id}", form(input = Edit, prefill))]
struct Note {
    id: u32,
    #[relmap(has_one, key_of = Firm)]
    firm_id: Option<u32>,
    #[relmap(has_one, key_of = Product)]
    product_id: uuid::Uuid,
    #[relmap(has_many, href = "/notes/{id}/rivals")]
    rivals: MaybeLoaded<Vec<Firm>>,
    #[relmap(has_one)]
    boss: MaybeLoaded<Option<Firm>>,
}

#[derive(Debug, Deserialize, Form)]
#[form(resource = Note, method = "PUT")]
struct Edit {
    firm_id: Option<u32>,
    product: Option<Reference<Product>>,
    #[form(relation = Firm)]
    rivals: Vec<u32>,
    #[form(relation = Firm)]
    boss_id: Option<u32>,
}

const FORMATS: [(&str, &str); 5] = [
    ("hal", "application/hal+json"),
    ("mason", "application/vnd.mason+json"),
    ("json-api", "application/vnd.api+json"),
    ("json-ld", "application/ld+json"),
    ("transit", "application/transit+json"),
];

fn note() -> Note {
    Note {
        id: 1,
        firm_id: Some(2),
        product_id: UUID,
        rivals: MaybeLoaded::Loaded(Vec::new()),
        boss: MaybeLoaded::Loaded(None),
    }
}

fn sent_back(note: &Note, (format, content_type): (&str, &str)) -> Result<Edit, Problem> {
    let request = sending(Method::PUT, "/notes/1", content_type);
    runner()
        .submit::<Edit, Edit>(text(note, format, "/notes/1").as_bytes(), &request)
        .map(Submission::into_inner)
}

#[test]
fn keys_come_back_as_links_and_as_attributes() {
    for format in FORMATS {
        let edit = sent_back(&note(), format).unwrap();
        assert_eq!((edit.firm_id, edit.product.unwrap().id()), (Some(2), Some(UUID)), "{format:?}");
        assert_eq!((edit.rivals, edit.boss_id), (vec![], None));
    }
}

#[test]
fn a_list_that_was_not_loaded_is_not_emptied() {
    for format in FORMATS {
        let refusal =
            sent_back(&Note { rivals: MaybeLoaded::NotLoaded, ..note() }, format).unwrap_err();
        assert!([400, 422].contains(&refusal.status()), "{format:?}");
    }
}

#[test]
fn a_form_that_would_erase_a_relation_is_left_out() {
    let forms =
        |note| resource(runner().map(&note, &Request::new("/notes/1")).unwrap()).forms().len();
    assert_eq!(forms(note()), 1);
    assert_eq!(forms(Note { rivals: MaybeLoaded::NotLoaded, ..note() }), 0);
    assert_eq!(forms(Note { boss: MaybeLoaded::NotLoaded, ..note() }), 0);
}
