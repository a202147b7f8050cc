//! A list's options as a GET form, filled in as the client asked.

use relmap_core::__private::runner::{add_spelled_form, renamed, shows_last_form};
use relmap_core::__private::shape::LeafKind;
use relmap_core::{Choice, Context, Field, Form, Href, InputKind, Method, ResourceBuilder};

use super::parameter::SORT;
use super::value_kind::ValueKind;
use super::{Declaration, Direction, Key, Operator, Sort};

/// What the client sent, by the columns' declared names.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Given {
    pub(super) sort: Vec<Sort<&'static str>>,
    pub(super) filters: Vec<GivenFilter>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct GivenFilter {
    pub(super) column: &'static str,
    pub(super) operator: Operator,
    pub(super) text: String,
}

#[derive(Debug)]
pub(crate) struct ListForm {
    name: &'static str,
    title: &'static str,
    keys: Vec<Key>,
    own_parameters: &'static [&'static str],
    position_parameter: &'static str,
    given: Given,
}

impl PartialEq for ListForm {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.given == other.given
    }
}

impl Eq for ListForm {}

impl ListForm {
    pub(super) fn new<C, V>(declaration: Declaration<C, V>, given: Given) -> Self {
        let Declaration { columns, paging, own_parameters, form_name, form_title } = declaration;
        let [position_parameter, _] = paging.parameters();
        let keys = columns.into_iter().map(|column| column.key).collect();
        Self { name: form_name, title: form_title, keys, own_parameters, position_parameter, given }
    }

    pub(crate) fn publish(&self, head: &mut ResourceBuilder<'_, '_>) {
        if !shows_last_form(head) {
            return;
        }
        let context = head.context();
        let mut fields: Vec<Field> =
            self.keys.iter().flat_map(|key| self.filter_fields(key, context)).collect();
        fields.extend(self.sort_field(context));
        fields.sort_by_key(Field::is_secondary);
        if fields.is_empty() {
            return;
        }
        let form = Form::new(self.name)
            .with_title(context.translate(self.title))
            .with_method(Method::GET)
            .with_action(self.action(context));
        add_spelled_form(head, fields.into_iter().fold(form, Form::with_field));
    }

    /// The request's URL, without what the form sets. A new search starts at the first page.
    fn action(&self, context: &Context<'_>) -> Href {
        let names: Vec<_> = context.request().query_pairs().map(|(name, _)| name).collect();
        let is_set_here = |name: &&str| {
            let is_option = *name == SORT || name.starts_with("filter[");
            *name == self.position_parameter
                || is_option && !super::parameter::is_own(self.own_parameters, name)
        };
        let mut dropped: Vec<&str> = names.iter().map(|name| &**name).filter(is_set_here).collect();
        dropped.sort_unstable();
        dropped.dedup();
        context.request().href_with(&dropped, &[])
    }

    fn sort_field(&self, context: &Context<'_>) -> Option<Field> {
        let mut choices = Vec::new();
        for key in self.keys.iter().filter(|key| key.sorts) {
            let (name, label) = (key.public_name(context), label(key, context));
            choices.push(Choice::new(name.as_str()).with_label(format!("{label} ↑")));
            choices.push(Choice::new(format!("-{name}")).with_label(format!("{label} ↓")));
        }
        if choices.is_empty() {
            return None;
        }
        let current = self.current_sort(context);
        if self.given.sort.len() > 1 {
            choices.push(Choice::new(&current));
        }
        let field = Field::new(SORT, InputKind::Select).with_label(context.translate("Sort by"));
        Some(
            field
                .with_choices(choices)
                .with_sort_order(true)
                .with_value((!current.is_empty()).then_some(current)),
        )
    }

    fn current_sort(&self, context: &Context<'_>) -> String {
        let spell = |sort: &Sort<&'static str>| {
            let key = self.keys.iter().find(|key| key.name == sort.column)?;
            let sign = if sort.direction == Direction::Descending { "-" } else { "" };
            Some(format!("{sign}{}", key.public_name(context)))
        };
        self.given.sort.iter().filter_map(spell).collect::<Vec<_>>().join(",")
    }

    fn filter_fields(&self, key: &Key, context: &Context<'_>) -> Vec<Field> {
        let Some(filtering) = key.filtering else { return Vec::new() };
        let kind = ValueKind::of(filtering, key.spelling, context);
        let (column, label) = (key.public_name(context), label(key, context));
        let field = |&operator: &Operator| {
            let is_bare = operator == kind.bare;
            let name = if is_bare {
                format!("filter[{column}]")
            } else {
                format!("filter[{column}][{}]", operator.name())
            };
            let field = input(&name, operator, &kind, context);
            let field = self.filled(field, key, operator);
            let long_label = format!("{label} {}", context.translate(operator.label()));
            // A declared `bare` says that the column is a main way to search.
            if !is_bare || filtering.bare.is_none() {
                return field.with_label(long_label).with_fieldset(&label).with_secondary(true);
            }
            let is_plain = matches!(operator, Operator::Eq | Operator::Contains);
            field.with_label(if is_plain { &label } else { &long_label })
        };
        kind.operators.iter().map(field).collect()
    }

    /// A condition that is given twice makes its field a list, so that neither is lost.
    fn filled(&self, field: Field, key: &Key, operator: Operator) -> Field {
        let is_own = |given: &&GivenFilter| given.column == key.name && given.operator == operator;
        let mut texts: Vec<&str> =
            self.given.filters.iter().filter(is_own).map(|given| given.text.as_str()).collect();
        if texts.len() > 1 {
            return field.with_multiple(true).with_value(texts);
        }
        field.with_value(texts.pop())
    }
}

fn label(key: &Key, context: &Context<'_>) -> String {
    context.translate(key.label).into_owned()
}

fn input(name: &str, operator: Operator, kind: &ValueKind, context: &Context<'_>) -> Field {
    // A checkbox could not say "either".
    let yes_or_no = || {
        let choice = |value: bool, label| Choice::new(value).with_label(context.translate(label));
        Field::new(name, InputKind::Select).with_choices([choice(true, "Yes"), choice(false, "No")])
    };
    match operator {
        Operator::Null => yes_or_no(),
        Operator::Contains => Field::new(name, InputKind::Search),
        Operator::In => Field::new(name, InputKind::Text).with_placeholder("a, b"),
        _ if kind.leaf.kind == LeafKind::Bool => yes_or_no(),
        _ => renamed(&kind.field, name, context),
    }
}
