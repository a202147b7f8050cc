use relmap::testing::check_declarations;
use relmap::{Case, Form, Policy, Runner, ToResource};
use serde::Deserialize;

use super::{Firm, Line, Owner, Product, Tag};
use crate::support::runner;

fn mistakes<T: ToResource>() -> Vec<String> {
    check_declarations(&runner(), &[T::DESCRIPTION])
}

#[test]
fn sound_declarations_have_no_mistakes() {
    #[derive(ToResource)]
    struct Root {
        #[relmap(has_one)]
        parent: Option<Box<Root>>,
        #[relmap(has_many)]
        owners: Vec<Owner>,
        #[relmap(has_one)]
        view: View,
        #[relmap(has_one, key_of = Line)]
        line_id: String,
        #[relmap(has_one, key_of = Product, href = "/products/by-id/{product_id}")]
        product_id: u32,
    }
    #[derive(ToResource)]
    struct View {
        #[relmap(view)]
        row: Firm,
        staff: u32,
    }
    assert_eq!(mistakes::<Root>(), [""; 0]);
}

#[test]
fn two_types_of_one_name_are_reported() {
    #[derive(ToResource)]
    #[relmap(type = "model")]
    struct Cake {
        #[relmap(has_many)]
        fruits: Vec<Fruit>,
    }
    #[derive(ToResource)]
    #[relmap(type = "model")]
    struct Fruit {}
    let found = mistakes::<Cake>();
    assert!(
        matches!(&found[..], [only] if only.contains("Cake` and `") && only.contains("Fruit` both have the type `model`")),
        "{found:?}"
    );
}

#[test]
fn a_key_that_cannot_link_is_reported() {
    #[derive(ToResource)]
    struct Offer {
        #[relmap(has_one, key_of = Product)]
        product_id: u32,
    }
    let found = mistakes::<Offer>();
    assert!(
        matches!(&found[..], [only] if only.starts_with("the key `product_id` of `offer` cannot become a link")),
        "{found:?}"
    );
}

#[test]
fn a_relation_input_that_matches_nothing_is_reported() {
    #[derive(ToResource)]
    #[relmap(form(input = Edit, method = "PUT"))]
    struct Post {
        #[relmap(has_many)]
        tags: Vec<Tag>,
    }
    #[derive(Deserialize, Form)]
    #[expect(dead_code, reason = "it is only declared")]
    struct Edit {
        #[form(relation = Tag)]
        tag_ids: Vec<String>,
        #[form(relation = Tag)]
        label_ids: Vec<String>,
    }
    let found = mistakes::<Post>();
    assert!(
        matches!(&found[..], [only] if only.starts_with("the input `label_ids` of the form `edit` matches no relation")),
        "{found:?}"
    );
}

#[test]
fn a_plain_id_of_several_types_is_reported() {
    #[derive(ToResource)]
    #[relmap(form(input = Transfer))]
    struct Transfers;
    #[derive(Deserialize, Form)]
    #[expect(dead_code, reason = "it is only declared")]
    struct Transfer {
        #[form(relation = Owner)]
        owner: u32,
    }
    let found = mistakes::<Transfers>();
    assert!(matches!(&found[..], [only] if only.ends_with("make it a `Reference`")), "{found:?}");
}

#[test]
fn every_reserved_name_is_reported_for_the_formats_served() {
    #[derive(ToResource)]
    struct Thing {
        r#type: String,
        _links: String,
    }
    let found = mistakes::<Thing>();
    let has = |format: &str, name: &str| {
        found.iter().any(|each| each.contains(&format!("as {format}:")) && each.contains(name))
    };
    assert!(has("json-api", "`type`") && has("hal", "`_links`") && !has("siren", ""), "{found:#?}");

    #[derive(ToResource)]
    struct Clash {
        first_name: String,
        #[relmap(rename = "firstName")]
        other: String,
    }
    let camel = Runner::builder().policy(Policy::new().with_case(Case::Camel)).build().unwrap();
    assert!(
        check_declarations(&camel, &[Clash::DESCRIPTION])[0]
            .contains("two attributes called `firstName`")
    );
}
