//! The music store's lists, against SQL that is written here.

use proptest::prelude::Rng as _;
use proptest::test_runner::{RngAlgorithm, TestRng};
use relmap::Href;
use serde_json::{Value, json};

use crate::support::http::Server;
use crate::support::{JSON_API, items};

fn ids(document: &Value) -> Vec<i64> {
    items(&document["data"])
        .iter()
        .map(|each| each["id"].as_str().unwrap().parse().unwrap())
        .collect()
}

/// `sorting-parameter-value` `sorting-multiple-fields` `sorting-order` `sorting-not-supported`
/// `sorting-specified-order` `pagination-order` `query-parameters-non-alpha`
#[test]
fn lists_sort_and_refuse_what_they_do_not_know() {
    let store = Server::store(music_store::Store::sample().unwrap());
    let tracks = |query: &str| {
        let document = store.get(&format!("/tracks?{query}"), JSON_API).json();
        let key = |track: &Value| {
            let attributes = &track["attributes"];
            (
                attributes["composer"].as_str().map(str::to_owned),
                -attributes["milliseconds"].as_i64().unwrap(),
            )
        };
        items(&document["data"]).iter().map(key).collect::<Vec<_>>()
    };
    let mut all = tracks("page%5Bsize%5D=99");
    assert!(!all.is_sorted());
    all.sort();
    let sort = "sort=composer,-milliseconds";
    assert_eq!([tracks(sort), tracks(&format!("{sort}&page%5Bnumber%5D=2"))].concat(), all);

    for name in ["sort", "page[offset]", "filter[nope]", "unknown"] {
        let refused =
            store.get(Href::url("/tracks").with_query(&[(name, "100")]).as_str(), JSON_API);
        assert_eq!(
            (refused.status, &refused.json()["errors"][0]["source"]["parameter"]),
            (400, &json!(name))
        );
    }
}

/// A list's path and table, and its attributes with their columns.
type List = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

const LISTS: [List; 3] = [
    ("artists", "Artist", &[("id", "ArtistId"), ("name", "Name")]),
    ("albums", "Album", &[("id", "AlbumId"), ("title", "Title")]),
    (
        "tracks",
        "Track",
        &[
            ("id", "TrackId"),
            ("name", "Name"),
            ("composer", "Composer"),
            ("milliseconds", "Milliseconds"),
            ("unit_price", "UnitPrice"),
        ],
    ),
];

struct Generator {
    random: TestRng,
    database: rusqlite::Connection,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.random.next_u32() as usize % bound
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// A value that the column has, as text and as an SQL literal.
    fn value(&mut self, table: &str, column: &str) -> (String, String) {
        let rows = format!("FROM {table} WHERE {column} IS NOT NULL");
        let place = format!("{} % (SELECT count(*) {rows})", self.below(9999));
        let query = format!("SELECT {column} || '', quote({column}) {rows} LIMIT 1 OFFSET {place}");
        self.database.query_row(&query, [], |row| Ok((row.get(0)?, row.get(1)?))).unwrap()
    }

    /// An operator, its value, and the same in SQL.
    fn condition(&mut self, table: &str, column: &str) -> (&'static str, String, String) {
        let (text, literal) = self.value(table, column);
        let operators: &[&str] = match column {
            "Composer" => &["eq", "ne", "in", "contains", "null"],
            "Name" | "Title" => &["eq", "ne", "in", "contains", "contains"],
            _ => &["eq", "ne", "lt", "lte", "gt", "gte", "in"],
        };
        let operator = self.pick(operators);
        let (other, other_literal) = self.value(table, column);
        let (value, sql) = match operator {
            "in" if [&text, &other]
                .iter()
                .all(|item| !item.contains(',') && item.trim() == *item) =>
            {
                (
                    format!("{text},{other}"),
                    format!("({column} = {literal} OR {column} = {other_literal})"),
                )
            }
            "eq" | "in" => return ("eq", text, format!("{column} = {literal}")),
            "ne" => (text, format!("({column} <> {literal} OR {column} IS NULL)")),
            "contains" => {
                let part: String =
                    text.chars().skip(self.below(2)).take(1 + self.below(3)).collect();
                let part = if part.is_empty() { "%".into() } else { part.to_ascii_uppercase() };
                let pattern = part
                    .replace('!', "!!")
                    .replace('%', "!%")
                    .replace('_', "!_")
                    .replace('\'', "''");
                (part, format!("{column} LIKE '%{pattern}%' ESCAPE '!'"))
            }
            "null" => {
                let is_null = self.pick(&[true, false]);
                (is_null.to_string(), format!("({column} IS NULL) = {is_null}"))
            }
            order => {
                let sign = order.replace("lt", "<").replace("gt", ">").replace('e', "=");
                (text, format!("{column} {sign} {literal}"))
            }
        };
        (operator, value, sql)
    }

    /// A URL, and a query for the ids of all its pages.
    fn case(&mut self) -> (Href, String) {
        let (path, table, columns) = LISTS[self.pick(&[0, 1, 2, 2, 2])];
        let (mut href, mut tests) = (Href::url(format!("/{path}")), vec!["1".to_owned()]);
        for _ in 0..self.below(4) {
            let (name, column) = self.pick(columns);
            let (operator, value, sql) = self.condition(table, column);
            href = href.with_query(&[(&format!("filter[{name}][{operator}]"), &value)]);
            tests.push(sql);
        }
        let (mut keys, mut terms, mut unused) = (Vec::new(), String::new(), columns.to_vec());
        for _ in 0..self.below(3) {
            let (name, column) = unused.remove(self.below(unused.len()));
            let (sign, direction) = self.pick(&[("", "ASC"), ("-", "DESC")]);
            keys.push(format!("{sign}{name}"));
            terms += &format!("{column} {direction}, ");
        }
        let query = format!(
            "SELECT {table}Id FROM {table} WHERE {} ORDER BY {terms}{table}Id",
            tests.join(" AND ")
        );
        (href.with_query(&[("sort", &keys.join(",")), ("include", "")]), query)
    }
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn random_queries_agree_with_sql() {
    let (store, file) = Server::chinook();
    let random = TestRng::from_seed(RngAlgorithm::ChaCha, &[14; 32]);
    let mut generator = Generator { random, database: rusqlite::Connection::open(&file).unwrap() };
    let mut with_two_pages = 0;
    for _ in 0..400 {
        let (href, query) = generator.case();
        let mut statement = generator.database.prepare(&query).unwrap();
        let expected: Vec<i64> =
            statement.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect();
        let first = store.get(href.as_str(), JSON_API).json();
        assert_eq!(first["meta"]["total"], expected.len(), "{href:?}\n{query}\n{first}");
        let mut found = ids(&first);
        if let Some(next) = first["links"]["next"].as_str() {
            found.extend(ids(&store.get(next, JSON_API).json()));
            with_two_pages += 1;
        }
        assert_eq!(found, expected[..expected.len().min(50)], "{href:?}\n{query}");
    }
    assert!((100..350).contains(&with_two_pages), "{with_two_pages}");
}
