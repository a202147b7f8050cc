use relmap::{Collection, Page, Paging, Request};

use crate::support::fixtures::post;
use crate::support::json;

/// The first, previous, next and last page's query. A dash is no link.
fn links(paging: Paging, query: &str, tell: impl FnOnce(Page) -> Page) -> [String; 4] {
    let target = format!("/p?{query}");
    let hal = json(
        &Collection::new([post(1)]).with_page(tell(paging.read(&Request::new(&target)).unwrap())),
        "hal",
        &target,
    );
    ["first", "prev", "next", "last"]
        .map(|rel| hal["_links"][rel]["href"].as_str().unwrap_or("-").replace("/p?", ""))
}

const BY_NUMBER: Paging = Paging::by_number().with_parameters("n", "s").with_size(10, 20);

#[test]
fn links_keep_the_rest_of_the_query_as_it_came() {
    let expected = [1, 1, 3, 3].map(|number| format!("tag=a&tag=b+c&x.y=%31&n={number}"));
    assert_eq!(links(BY_NUMBER, "tag=a&n=2&tag=b+c&x.y=%31", |page| page.with_total(21)), expected);
}

#[test]
fn by_number() {
    assert_eq!(links(BY_NUMBER, "n=2", |page| page.with_total(20)), ["n=1", "n=1", "-", "n=2"]);
    assert_eq!(links(BY_NUMBER, "n=9", |page| page.with_total(20)), ["n=1", "n=2", "-", "n=2"]);
    assert_eq!(
        links(BY_NUMBER, "s=5", |page| page.with_more(true)),
        ["s=5&n=1", "-", "s=5&n=2", "-"]
    );
}

#[test]
fn by_offset() {
    let paging = Paging::by_offset().with_parameters("o", "l").with_size(10, 20);
    assert_eq!(links(paging, "o=3", |page| page.with_total(25)), ["o=0", "o=0", "o=13", "o=20"]);
}

#[test]
fn by_cursor() {
    let paging = Paging::by_cursor().with_parameters("c", "s");
    let tell = |page: Page| {
        assert_eq!(page.cursor(), Some("a b"));
        page.with_cursors(None, Some("x&y".into()))
    };
    assert_eq!(links(paging, "q=1&c=a+b", tell), ["q=1", "-", "q=1&c=x%26y", "-"]);
}

#[test]
fn a_bad_parameter_is_named() {
    for query in ["n=0", "n=x", "n=-1", "n=1.5", "n=18446744073709551615", "s=0", "s=21"] {
        let problem = BY_NUMBER.read(&Request::new(format!("/?{query}"))).unwrap_err();
        assert_eq!(
            (
                problem.status(),
                problem.violations().next().unwrap().source().name().unwrap().as_str()
            ),
            (400, &query[..1])
        );
    }
}
