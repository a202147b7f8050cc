//! Readying a problem for one client.

use std::collections::HashMap;

use super::Context;
use super::publish::publish;
use crate::base::Error;
use crate::model::{Field, Form, Problem, Source, Violation};
use crate::text::Name;
use crate::value::Value;

impl Problem {
    /// Applies the naming policy and translation, and shows each violation on its field.
    pub(crate) fn localize(&mut self, context: &Context<'_>) -> Result<(), Error> {
        self.0.title = Some(context.translate(self.title()).as_ref().into());
        let inner = &mut *self.0;
        for message in &mut inner.messages {
            *message = context.translate(message).into_owned();
        }
        for link in &mut inner.links {
            context.localize_link(link);
        }
        let spellings = Spellings::of(inner.form.as_ref(), context);
        let mut errors: HashMap<Name, Vec<String>> = HashMap::new();
        for violation in &mut inner.violations {
            violation.message = context.translate(&violation.message).into_owned();
            if let Some(field) = spellings.respell(violation, context) {
                errors.entry(field).or_default().push(violation.message.clone());
            }
        }
        let Some(form) = &mut inner.form else { return Ok(()) };
        form.action.get_or_insert_with(|| context.request().target().into());
        context.localize_form(form);
        publish(form, context);
        show_errors(form, &errors);
        form.check_names()
    }
}

/// The declared names at a form's top level, each with the one that clients see.
struct Spellings(HashMap<String, Name>);

impl Spellings {
    fn of(form: Option<&Form>, context: &Context<'_>) -> Self {
        let mut names = HashMap::new();
        for field in form.iter().flat_map(|form| form.fields()) {
            names.insert(field.name().to_string(), context.field_name(field));
            if let Some(declared) =
                field.declared.as_ref().filter(|declared| declared.member().is_flattened)
            {
                let keys = declared.shapes.definitions.keys(&declared.member().shape);
                names.extend(
                    keys.into_iter().map(|key| (key.to_owned(), context.attribute_name(key))),
                );
                if let Some(Value::Object(entries)) = field.value()
                    && declared.member().is_open()
                {
                    names.extend(entries.iter().map(|(key, _)| (key.to_owned(), key.into())));
                }
            }
        }
        Self(names)
    }

    /// Names the violation's source as clients see it, and returns the name of its field.
    fn respell(&self, violation: &mut Violation, context: &Context<'_>) -> Option<Name> {
        match &mut violation.source {
            Source::Field(name) | Source::Relation(name)
                if !self.0.contains_key(name.as_str())
                    && let Some(nested) = self.nested(name) =>
            {
                name.clone_from(&nested);
                Some(nested)
            }
            Source::Field(name) => {
                let field = self.0.get(name.as_str()).cloned();
                // A map's key is data, and its field has it as it is.
                if field.as_ref().is_none_or(|field| field != name) {
                    context.rename_attribute(name);
                }
                field.or_else(|| Some(name.clone()))
            }
            Source::Relation(name) => {
                let field = self.0.get(name.as_str()).cloned();
                context.rename_relation(name);
                field.or_else(|| Some(name.clone()))
            }
            // A parameter is named as the client spelled it.
            Source::Parameter(name) => Some(self.0.get(name.as_str()).unwrap_or(name).clone()),
            Source::Header(_) | Source::Request => None,
        }
    }

    /// The policy respells only the first step of `lines[0].unit_price`.
    fn nested(&self, name: &str) -> Option<Name> {
        let (start, head) = name
            .rmatch_indices(['.', '['])
            .find_map(|(start, _)| Some((start, self.0.get(&name[..start])?)))?;
        Some(format!("{head}{}", &name[start..]).into())
    }
}

/// An error goes to the field or group of its name, or else to the nearest that holds that.
fn show_errors(form: &mut Form, errors: &HashMap<Name, Vec<String>>) {
    let mut shown: HashMap<String, Vec<String>> = HashMap::new();
    for_each_field(form, &mut |field| {
        shown.entry(field.name().to_string()).or_default();
    });
    let mut names: Vec<&Name> = errors.keys().collect();
    names.sort_by_key(|name| name.as_str());
    for name in names {
        let mut ends =
            [name.len()].into_iter().chain(name.rmatch_indices(['.', '[']).map(|(start, _)| start));
        if let Some(end) = ends.find(|end| shown.contains_key(&name[..*end]))
            && let Some(list) = shown.get_mut(&name[..end])
        {
            list.extend_from_slice(&errors[name]);
        }
    }
    for_each_field(form, &mut |field| {
        for error in shown.get(field.name().as_str()).into_iter().flatten() {
            if !field.errors.contains(error) {
                field.errors.push(error.clone());
            }
        }
    });
}

fn for_each_field(form: &mut Form, visit: &mut impl FnMut(&mut Field)) {
    form.fields.iter_mut().for_each(&mut *visit);
    if let Some(nesting) = &mut form.nesting {
        nesting.declared.iter_mut().for_each(&mut *visit);
        for part in &mut nesting.outline {
            part.for_each_field(visit);
        }
    }
}
