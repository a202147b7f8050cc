//! Random sorts and filters on Chinook, against SQL that is written here.

use relmap::Href;
use serde_json::Value;

use crate::chinook::{copy_of_chinook, open};
use crate::client::{Client, members};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Ordered,
    Text,
    OptionalText,
    Choice,
}
use Kind::*;

struct List {
    path: &'static str,
    rows: &'static str,
    /// Attributes with their SQL. The first is the id.
    columns: &'static [(&'static str, &'static str, Kind)],
}

const LISTS: [List; 4] = [
    List {
        path: "/invoices",
        rows: "Invoice JOIN InvoiceStatus USING (InvoiceId)",
        columns: &[
            ("id", "InvoiceId", Ordered),
            ("date", "substr(InvoiceDate, 1, 10)", Ordered),
            ("total", "Total", Ordered),
            ("state", "State", Choice),
        ],
    },
    List {
        path: "/customers",
        rows: "Customer",
        columns: &[
            ("id", "CustomerId", Ordered),
            ("first_name", "FirstName", Text),
            ("last_name", "LastName", Text),
            ("company", "Company", OptionalText),
            ("city", "City", OptionalText),
            ("country", "Country", OptionalText),
            ("email", "Email", Text),
        ],
    },
    List {
        path: "/playlists/5/tracks",
        rows: "Track JOIN (SELECT TrackId FROM PlaylistTrack WHERE PlaylistId = 5) USING (TrackId)",
        columns: &[
            ("id", "TrackId", Ordered),
            ("name", "Name", Text),
            ("composer", "Composer", OptionalText),
            ("unit_price", "UnitPrice", Ordered),
        ],
    },
    List {
        path: "/playlists",
        rows: "Playlist",
        columns: &[("id", "PlaylistId", Ordered), ("name", "Name", OptionalText)],
    },
];

/// A parameter's operator and value, and the same in SQL.
async fn condition(
    client: &Client,
    random: &mut fastrand::Rng,
    rows: &str,
    column: &str,
    kind: Kind,
) -> (&'static str, String, String) {
    let query = format!(
        "SELECT DISTINCT json_array({column} || '', quote({column})) FROM {rows} WHERE {column} IS NOT NULL ORDER BY 1"
    );
    let values = client.sql(&query).await;
    let pair = random.choice(&values).unwrap();
    let (text, literal) = (pair[0].as_str().unwrap().to_owned(), pair[1].as_str().unwrap());
    let operators: &[&str] = match kind {
        Ordered => &["eq", "ne", "in", "lt", "lte", "gt", "gte"],
        Text => &["eq", "ne", "in", "contains"],
        OptionalText => &["eq", "ne", "contains", "null"],
        Choice => &["eq", "ne", "in"],
    };
    match *random.choice(operators).unwrap() {
        "in" if !text.contains(',') && text.trim() == text => {
            ("in", format!("{text},{text}"), format!("{column} = {literal}"))
        }
        "eq" | "in" => ("eq", text, format!("{column} = {literal}")),
        "ne" => ("ne", text, format!("({column} <> {literal} OR {column} IS NULL)")),
        "null" => {
            let is_null = random.bool();
            ("null", is_null.to_string(), format!("({column} IS NULL) = {is_null}"))
        }
        "contains" => {
            let letter = random.alphabetic();
            ("contains", letter.into(), format!("{column} LIKE '%{letter}%'"))
        }
        order => {
            let sign = order.replace("lt", "<").replace("gt", ">").replace('e', "=");
            (order, text, format!("{column} {sign} {literal}"))
        }
    }
}

#[tokio::test]
#[ignore = "needs RELMAP_FIXTURES"]
async fn random_queries_agree_with_sql() {
    let file = copy_of_chinook();
    let (client, mut random) =
        (open(&file).await.accept("application/hal+json"), fastrand::Rng::with_seed(14));
    let mut with_rows = 0;
    for _ in 0..300 {
        let List { path, rows, columns } = random.choice(&LISTS).unwrap();
        let (mut href, mut tests) = (Href::url(path), vec!["1".to_owned()]);
        for _ in 0..random.usize(..3) {
            let &(name, column, kind) = random.choice(*columns).unwrap();
            let (operator, value, sql) = condition(&client, &mut random, rows, column, kind).await;
            href = href.with_query(&[(&format!("filter[{name}][{operator}]"), &value)]);
            tests.push(sql);
        }
        let (name, column, _) = random.choice(*columns).unwrap();
        let (sign, direction) = random.choice([("", "ASC"), ("-", "DESC")]).unwrap();
        let href = href.with_query(&[("sort", &format!("{sign}{name}"))]);
        let (id, tests) = (columns[0].1, tests.join(" AND "));
        let query = format!(
            "SELECT json({id}) FROM {rows} WHERE {tests} ORDER BY {column} {direction}, {id}"
        );

        let (expected, page) = (client.sql(&query).await, client.get(href.as_str()).await);
        let found: Vec<Value> = members(&page).iter().map(|member| member["id"].clone()).collect();
        assert_eq!(page["total"], expected.len(), "{href:?}\n{query}");
        assert_eq!(found, expected[..expected.len().min(25)], "{href:?}\n{query}");
        with_rows += usize::from(!found.is_empty());
    }
    assert!(with_rows > 200, "{with_rows}");
}
