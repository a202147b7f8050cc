//! A problem as an ordinary resource, for formats with no vocabulary for errors.

use crate::base::Error;
use crate::model::{
    Attribute, Cardinality, Link, Problem, Rel, Relation, Resource, violations_value,
};
use crate::value::Value;

impl Problem {
    /// The problem as a resource of type `error`, with its links and failed form.
    ///
    /// # Errors
    /// When the form has two fields of one name.
    pub fn to_resource(&self) -> Result<Resource<'static>, Error> {
        self.to_resource_with_status(Some(self.status()))
    }

    /// As [`to_resource`](Self::to_resource), for a problem that rides on a resource. It shows no
    /// status, since a body's status always equals the response's.
    ///
    /// # Errors
    /// As for that.
    pub fn to_riding_resource(&self) -> Result<Resource<'static>, Error> {
        self.to_resource_with_status(None)
    }

    fn to_resource_with_status(&self, status: Option<u16>) -> Result<Resource<'static>, Error> {
        let messages: Vec<&str> = self.messages().collect();
        let own: [(&str, Value<'_>); 8] = [
            ("id", self.id().into()),
            ("status", status.into()),
            ("code", self.code().into()),
            ("title", self.title().into()),
            ("messages", if messages.is_empty() { Value::Null } else { messages.into() }),
            ("developer_message", self.developer_message().into()),
            ("time", self.time().into()),
            ("errors", violations_value(self).into()),
        ];
        let resource = Resource::build("error", |resource| {
            for (name, value) in own.into_iter().filter(|(_, value)| !value.is_null()) {
                resource.attribute(name, value);
            }
            for (name, value) in self.attributes() {
                resource.add_attribute(Attribute::new(name, value));
            }
            let type_link = self.type_uri().map(|uri| Link::new(Rel::TYPE, uri));
            for link in type_link.into_iter().chain(self.links().cloned()) {
                resource.link(link);
            }
            if let Some(form) = self.form() {
                resource.form(form.clone());
            }
            Ok(())
        });
        Ok(resource?.into_owned())
    }
}

impl Resource<'_> {
    /// A copy in which the riding [`problem`](Self::problem) is an embedded relation `error`, for
    /// formats that have no place of their own for it.
    ///
    /// # Errors
    /// When the resource has a relation of that name already.
    pub fn with_problem_embedded(&self) -> Result<Self, Error> {
        let mut copy = self.clone();
        if let Some(problem) = copy.extras_mut().problem.take() {
            let target = problem.to_riding_resource()?;
            copy.relations
                .push(Relation::new("error", Cardinality::One).with_targets(vec![target]));
            copy.check_names()?;
        }
        Ok(copy)
    }
}
