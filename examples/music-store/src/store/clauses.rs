//! A listing as SQL. Columns are the constants that `resources` declares, and every value is bound.

use relmap::{Condition, Direction, Sort, Test};
use rusqlite::types::Value;

/// The tests of a `WHERE`, with a `?` for each of the values.
#[derive(Default)]
pub(super) struct Filter {
    tests: Vec<String>,
    pub(super) values: Vec<Value>,
}

impl Filter {
    pub(super) fn of(conditions: &[Condition<&'static str, Value>]) -> Self {
        let mut filter = Self::default();
        for condition in conditions {
            filter.add(condition.column, &condition.test);
        }
        filter
    }

    pub(super) fn add(&mut self, column: &str, test: &Test<Value>) {
        let (sql, values) = match test {
            Test::Eq(value) => (format!("{column} = ?"), vec![value.clone()]),
            // Unlike `<>`, it keeps the rows that have no value.
            Test::Ne(value) => (format!("{column} IS NOT ?"), vec![value.clone()]),
            Test::Lt(value) => (format!("{column} < ?"), vec![value.clone()]),
            Test::Lte(value) => (format!("{column} <= ?"), vec![value.clone()]),
            Test::Gt(value) => (format!("{column} > ?"), vec![value.clone()]),
            Test::Gte(value) => (format!("{column} >= ?"), vec![value.clone()]),
            Test::In(values) => {
                (format!("{column} IN ({})", vec!["?"; values.len()].join(", ")), values.clone())
            }
            // Unlike LIKE, `instr` gives no meaning to `%` and `_`.
            Test::Contains(text) => {
                (format!("instr(lower({column}), lower(?)) > 0"), vec![text.clone().into()])
            }
            Test::IsNull => (format!("{column} IS NULL"), Vec::new()),
            Test::IsNotNull => (format!("{column} IS NOT NULL"), Vec::new()),
        };
        self.tests.push(sql);
        self.values.extend(values);
    }

    pub(super) fn clause(&self) -> String {
        if self.tests.is_empty() {
            String::new()
        } else {
            format!("WHERE {}", self.tests.join(" AND "))
        }
    }
}

/// Ties go by the column `id`.
pub(super) fn order(keys: &[Sort<&'static str>], id: &str) -> String {
    let term = |key: &Sort<&str>| match key.direction {
        Direction::Ascending => format!("{}, ", key.column),
        Direction::Descending => format!("{} DESC, ", key.column),
    };
    format!("ORDER BY {}{id}", keys.iter().map(term).collect::<String>())
}
