//! From a query to sort keys and conditions, or to all that is wrong with it.

use relmap_core::__private::runner::{limit_error, parse_bool, undecodable_parameter};
use relmap_core::__private::shape::{Input, Reason};
use relmap_core::{Context, Limits, Name, Problem, Violation};

use super::form::{Given, GivenFilter};
use super::parameter::{Parameter, SORT};
use super::value_kind::ValueKind;
use super::{Column, Condition, Declaration, Direction, Key, Operator, Sort, Test};

/// Keeps the answer to a long, wrong query short.
const MAX_VIOLATIONS: usize = 20;

pub(super) struct Asked<C, V> {
    pub(super) sort: Vec<Sort<C>>,
    pub(super) conditions: Vec<Condition<C, V>>,
    pub(super) given: Given,
}

/// What is wrong with one parameter.
struct Fault {
    code: &'static str,
    message: String,
}

struct Reader<'r, C, V> {
    declaration: &'r Declaration<C, V>,
    limits: &'r Limits,
    context: &'r Context<'r>,
    /// The columns' names, as clients see them.
    names: Vec<Name>,
    paging_seen: Vec<String>,
    asked: Asked<C, V>,
}

pub(super) fn read<C, V>(
    declaration: &Declaration<C, V>,
    limits: &Limits,
    context: &Context<'_>,
) -> Result<Asked<C, V>, Problem> {
    let names = declaration.columns.iter().map(|column| column.key.public_name(context)).collect();
    let asked = Asked { sort: Vec::new(), conditions: Vec::new(), given: Given::default() };
    let mut reader = Reader { declaration, limits, context, names, paging_seen: Vec::new(), asked };
    reader.check_names()?;
    if let Some(name) = undecodable_parameter(context.request()) {
        let violation =
            Violation::parameter(name, "This is not UTF-8.").with_code("invalid_encoding");
        return Err(Problem::new(400).with_violation(violation));
    }
    let mut violations = Vec::new();
    for (name, value) in context.request().query_pairs() {
        let Err(Fault { code, message }) = reader.parameter(&name, &value) else { continue };
        violations.push(Violation::parameter(&*name, message).with_code(code));
        if violations.len() == MAX_VIOLATIONS || code == LIMIT_EXCEEDED {
            break;
        }
    }
    if violations.is_empty() {
        return Ok(reader.asked);
    }
    Err(violations.into_iter().fold(Problem::new(400), Problem::with_violation))
}

impl<'r, C, V> Reader<'r, C, V> {
    /// Flattened columns, and renames, are out of the derive's sight.
    fn check_names(&self) -> Result<(), Problem> {
        match self
            .names
            .iter()
            .enumerate()
            .find(|(place, name)| self.names[..*place].contains(name))
        {
            Some((_, name)) => Err(Problem::internal(format!("two columns are called `{name}`"))),
            None => Ok(()),
        }
    }

    fn parameter(&mut self, name: &str, value: &str) -> Result<(), Fault> {
        match Parameter::of(name, self.declaration) {
            Parameter::Sort if value.is_empty() => Ok(()),
            Parameter::Sort => value.split(',').try_for_each(|key| self.sort_key(key.trim())),
            Parameter::Filter { column, operator } => self.filter(column, operator, value),
            Parameter::Paging if self.paging_seen.iter().any(|seen| seen == name) => {
                Err(Fault { code: "invalid_page", message: "Give this only once.".into() })
            }
            Parameter::Paging => {
                self.paging_seen.push(name.to_owned());
                Ok(())
            }
            Parameter::Other => Ok(()),
            Parameter::Unknown => Err(self.unknown_parameter()),
        }
    }

    fn unknown_parameter(&self) -> Fault {
        let has = |test: fn(&Key) -> bool| self.columns(test).next().is_some();
        let sort = has(|key| key.sorts).then_some(SORT);
        let filter = has(|key| key.filtering.is_some()).then_some("filter[FIELD]");
        let known = sort
            .into_iter()
            .chain(filter)
            .chain(self.declaration.paging.parameters())
            .chain(["include", "fields[TYPE]"])
            .chain(self.declaration.own_parameters.iter().copied());
        let message = format!("There is no such parameter. This list takes {}.", quoted(known));
        Fault { code: "unknown_parameter", message }
    }

    fn columns(&self, test: fn(&Key) -> bool) -> impl Iterator<Item = (&Name, &'r Column<C, V>)> {
        self.names
            .iter()
            .zip(&self.declaration.columns)
            .filter(move |(_, column)| test(&column.key))
    }

    /// `done` completes "this list can be".
    fn find(
        &self,
        name: &str,
        test: fn(&Key) -> bool,
        done: &str,
    ) -> Result<&'r Column<C, V>, Fault> {
        if let Some((_, column)) = self.columns(test).find(|(known, _)| *known == name) {
            return Ok(column);
        }
        let known = quoted(self.columns(test).map(|(known, _)| known.as_str()));
        let message = if known.is_empty() {
            format!("This list cannot be {done}.")
        } else {
            format!("This list cannot be {done} by `{name}`, only by {known}.")
        };
        Err(Fault { code: "unknown_field", message })
    }

    fn sort_key(&mut self, key: &str) -> Result<(), Fault> {
        let (name, direction) = match key.strip_prefix('-') {
            Some(name) => (name, Direction::Descending),
            None => (key, Direction::Ascending),
        };
        let column = self.find(name, |key| key.sorts, "sorted")?;
        if self.asked.given.sort.iter().any(|earlier| earlier.column == column.key.name) {
            return Err(Fault {
                code: "repeated_field",
                message: format!("`{name}` is given twice."),
            });
        }
        admit(self.asked.sort.len(), "keys", "sort_keys", self.limits.sort_keys())?;
        self.asked.sort.push(Sort { column: (column.make)(), direction });
        self.asked.given.sort.push(Sort { column: column.key.name, direction });
        Ok(())
    }

    fn filter(&mut self, name: &str, operator: Option<&str>, text: &str) -> Result<(), Fault> {
        let column = self.find(name, |key| key.filtering.is_some(), "filtered")?;
        let (Some(filtering), Some(parse)) = (column.key.filtering, column.parse) else {
            return Ok(());
        };
        let kind = ValueKind::of(filtering, column.key.spelling, self.context);
        let operator = find_operator(&kind, name, operator)?;
        if text.is_empty() {
            return Ok(());
        }
        admit(
            self.asked.conditions.len(),
            "conditions",
            "filter_conditions",
            self.limits.filter_conditions(),
        )?;
        let value = |text: &str| {
            parse(Input::Text(&kind.completed(text))).map_err(|mismatch| {
                invalid(match (kind.expectation(), mismatch.reason()) {
                    (_, Reason::Variant(names)) => {
                        format!("Enter one of {}.", quoted(names.iter()))
                    }
                    (Some(expected), _) => format!("Enter {expected}."),
                    (None, _) => format!("This is no value of `{name}`: {mismatch}."),
                })
            })
        };
        let test = match operator {
            Operator::Eq => Test::Eq(value(text)?),
            Operator::Ne => Test::Ne(value(text)?),
            Operator::Lt => Test::Lt(value(text)?),
            Operator::Lte => Test::Lte(value(text)?),
            Operator::Gt => Test::Gt(value(text)?),
            Operator::Gte => Test::Gte(value(text)?),
            Operator::In => {
                Test::In(self.items(text)?.into_iter().map(value).collect::<Result<_, _>>()?)
            }
            Operator::Contains => Test::Contains(text.to_owned()),
            Operator::Null => match parse_bool(text) {
                Some(true) => Test::IsNull,
                Some(false) => Test::IsNotNull,
                None => return Err(invalid("Enter `true` or `false`.".into())),
            },
        };
        self.asked.conditions.push(Condition { column: (column.make)(), test });
        self.asked.given.filters.push(GivenFilter {
            column: column.key.name,
            operator,
            text: text.to_owned(),
        });
        Ok(())
    }

    fn items<'t>(&self, list: &'t str) -> Result<Vec<&'t str>, Fault> {
        let mut items = Vec::new();
        // A person types a space after a comma.
        for item in list.split(',').map(str::trim) {
            admit(items.len(), "values", "filter_items", self.limits.filter_items())?;
            if item.is_empty() {
                return Err(invalid(
                    "Separate the values by single commas, and leave none empty.".into(),
                ));
            }
            items.push(item);
        }
        Ok(items)
    }
}

fn find_operator(kind: &ValueKind, column: &str, name: Option<&str>) -> Result<Operator, Fault> {
    let Some(name) = name else { return Ok(kind.bare) };
    let known = || kind.operators.iter().copied();
    known().find(|operator| operator.name() == name).ok_or_else(|| Fault {
        code: "unknown_operator",
        message: format!(
            "`{column}` has no operator `{name}`, only {}.",
            quoted(known().map(Operator::name))
        ),
    })
}

const LIMIT_EXCEEDED: &str = "limit_exceeded";

/// Whether there is room for one more than `count`.
fn admit(count: usize, what: &str, setting: &str, limit: usize) -> Result<(), Fault> {
    if count < limit {
        return Ok(());
    }
    Err(Fault {
        code: LIMIT_EXCEEDED,
        message: format!("There are {}.", limit_error(what, setting, limit)),
    })
}

fn invalid(message: String) -> Fault {
    Fault { code: "invalid_value", message }
}

pub(super) fn quoted(words: impl Iterator<Item = impl AsRef<str>>) -> String {
    words.map(|word| format!("`{}`", word.as_ref())).collect::<Vec<_>>().join(", ")
}
