//! Bodies past the limits. tests/allocations.rs bounds the memory of those within them.

use relmap::{Form, Limits, Method, Problem, Runner};
use serde::Deserialize;

use super::order::NewOrder;
use super::{JSON, post};
use crate::support::http::URLENCODED;
use crate::support::sending;

#[derive(Debug, Deserialize, Form)]
struct Chain {
    next: Option<Box<Chain>>,
    rows: Vec<Chain>,
    #[form(max = 1)]
    numbers: Vec<u8>,
}

fn assert_past<T: std::fmt::Debug>(outcome: Result<T, Problem>, limit: &str) {
    let problem = outcome.unwrap_err();
    assert_eq!((problem.status(), problem.code()), (400, Some("limit_exceeded")), "{problem}");
    assert!(problem.to_string().contains(limit), "{problem}");
}

#[test]
fn depth_rows_indexes_and_values_are_bounded() {
    let nested = |depth| format!("{}numbers=1", "next.".repeat(depth));
    assert!(post::<Chain>(URLENCODED, nested(120)).unwrap().next.is_some());
    assert_past(post::<Chain>(URLENCODED, nested(130)), "`nesting`");
    assert_past(post::<NewOrder>(URLENCODED, "lines[4000000000].sku=a"), "999999 as a row's index");
    assert_past(
        post::<NewOrder>(JSON, r#"{"lines[99999999999999999999999]":1}"#),
        "999999 as a row's index",
    );
    assert_past(
        post::<Chain>(JSON, format!(r#"{{"numbers":[{}1]}}"#, "1,".repeat(300_000))),
        "262144 values",
    );

    let runner = Runner::builder().limits(Limits::new().with_rows(2)).build().unwrap();
    let send = |body: &str| {
        runner.submit::<Chain, Chain>(body.as_bytes(), &sending(Method::POST, "/", URLENCODED))
    };
    assert_eq!(send("rows[999999].numbers=1&rows[0].numbers=0").unwrap().rows[1].numbers, [1]);
    assert_past(send("rows[0].numbers=1&rows[1].numbers=1&rows[2].numbers=1"), "2 rows");
}

#[test]
fn a_refusal_lists_a_thousand_violations_and_says_so() {
    let problem =
        post::<Chain>(JSON, format!(r#"{{"numbers":[{}2]}}"#, "2,".repeat(5000))).unwrap_err();
    assert_eq!(
        (problem.violations().len(), problem.detail().as_deref()),
        (1000, Some("Only the first faults are listed."))
    );
}

#[test]
fn a_long_number_that_json_cannot_spell_is_refilled_as_text() {
    use crate::support::{JSON_FORMATS, checks, runner};
    for start in ["0", "+", "."] {
        let number = format!("{start}{}", "4".repeat(45));
        let body = format!("lines[0].quantity={}", number.replace('+', "%2B"));
        let problem = super::post::<super::order::NewOrder>(crate::support::http::URLENCODED, body)
            .unwrap_err();
        let write = |format| {
            runner()
                .write(&problem, format, &relmap::Request::new("/"))
                .unwrap()
                .text()
                .into_owned()
        };
        for format in JSON_FORMATS {
            checks::strict_json(&write(format)).unwrap();
        }
        assert!(write("json-api").contains(&format!("\"{number}\"")));
    }
}
