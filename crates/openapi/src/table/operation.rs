use std::collections::BTreeMap;

use relmap::format::schema::{Presence, Schema};
use relmap::{Description, Paging, ToResource};
use serde::de::DeserializeOwned;

use super::facts::ListParameters;
use super::{
    Answer, Body, Content, DescribeInput, DescribeOutput, Location, Parameter, PathInput, Payload,
    Probed,
};

/// What is said of one method on one path. The handler's types fill it first.
#[derive(Debug, Clone, Default)]
pub struct Operation {
    pub(crate) id: Option<String>,
    pub(crate) summary: Option<String>,
    pub(crate) description: Option<String>,
    pub(crate) tags: Vec<String>,
    pub(crate) is_deprecated: bool,
    pub(crate) is_hidden: bool,
    /// Each scheme that will do, with its scopes.
    pub(crate) security: Vec<(String, Vec<String>)>,
    pub(crate) path: Option<PathInput>,
    pub(crate) parameters: Vec<Parameter>,
    /// The type that the handler checks `include` against.
    pub(crate) selected: Option<Description>,
    pub(crate) list: Option<ListParameters>,
    pub(crate) paging: Option<Paging>,
    pub(crate) has_precondition: bool,
    pub(crate) body: Option<Body>,
    pub(crate) other_bodies: Vec<Payload>,
    pub(crate) head: Option<Description>,
    pub(crate) answers: Vec<Answer>,
    /// What the application says that a status means.
    pub(crate) meanings: BTreeMap<u16, String>,
}

impl Operation {
    /// Sets the name that generated clients give it. By default, `getAlbumsById` for `GET /albums/{id}`.
    pub fn id(&mut self, id: impl Into<String>) -> &mut Self {
        self.id = Some(id.into());
        self
    }

    /// Says in one line what it does.
    pub fn summary(&mut self, text: impl Into<String>) -> &mut Self {
        self.summary = Some(text.into());
        self
    }

    /// Says more, in Markdown.
    pub fn description(&mut self, text: impl Into<String>) -> &mut Self {
        self.description = Some(text.into());
        self
    }

    /// Puts it in a group.
    pub fn tag(&mut self, name: impl Into<String>) -> &mut Self {
        let name = name.into();
        if !self.tags.contains(&name) {
            self.tags.push(name);
        }
        self
    }

    /// Marks it as deprecated.
    pub fn deprecated(&mut self) -> &mut Self {
        self.is_deprecated = true;
        self
    }

    /// Leaves it out of the document. It still counts as serving its URL.
    pub fn hidden(&mut self) -> &mut Self {
        self.is_hidden = true;
        self
    }

    /// Says that it needs the [security scheme](crate::OpenApi::security_scheme) `scheme`. Of
    /// several, any one will do.
    pub fn security(&mut self, scheme: impl Into<String>, scopes: &[&str]) -> &mut Self {
        self.security
            .push((scheme.into(), scopes.iter().map(|scope| (*scope).to_owned()).collect()));
        self
    }

    /// Adds what the extractor `I` reads, for a handler or an extractor that runs it itself.
    pub fn takes<I: DescribeInput>(&mut self) -> &mut Self {
        I::describe(self);
        self
    }

    /// Adds a parameter of the query, or replaces the one of that name.
    pub fn query(&mut self, name: &str, schema: Schema, presence: Presence) -> &mut Self {
        self.parameter(Location::Query, name, schema, presence)
    }

    /// Adds a header of the request, or replaces the one of that name.
    pub fn header(&mut self, name: &str, schema: Schema, presence: Presence) -> &mut Self {
        self.parameter(Location::Header, name, schema, presence)
    }

    /// Adds the parameters that the handler reads with `Paging::read`.
    pub fn paging(&mut self, paging: Paging) -> &mut Self {
        self.paging = Some(paging);
        self
    }

    /// Adds a media type of the request's body, or replaces its schema.
    pub fn body(&mut self, media_type: &str, schema: Schema) -> &mut Self {
        self.other_bodies.push(Payload { media_type: media_type.to_owned(), schema });
        self
    }

    /// Names the type that the handler gives to `Collection::with_head`, which its own type hides.
    pub fn head<H: ToResource>(&mut self) -> &mut Self {
        self.head = Some(H::DESCRIPTION);
        self
    }

    /// Gives the status where the handler picks it as it runs, as with a `StatusCode`.
    pub fn status(&mut self, status: u16) -> &mut Self {
        for answer in &mut self.answers {
            answer.status.get_or_insert(status);
        }
        self
    }

    /// Says what a status means here, and lists it. From 400 on, the response is a problem.
    pub fn response(&mut self, status: u16, meaning: impl Into<String>) -> &mut Self {
        self.meanings.insert(status, meaning.into());
        self
    }

    /// Adds the responses of the responder `R`, for a handler or a responder whose type hides it.
    pub fn gives<R: DescribeOutput>(&mut self) -> &mut Self {
        self.forget_unknown();
        R::describe(self);
        self
    }

    /// Adds a response in a media type that relmap does not write, or replaces its schema.
    pub fn content(&mut self, status: u16, media_type: &str, schema: Schema) -> &mut Self {
        if status < 400 {
            self.forget_unknown();
        }
        self.answer(Some(status), Content::other(media_type, schema))
    }

    pub(crate) fn answer(&mut self, status: Option<u16>, content: Content) -> &mut Self {
        self.answers.push(Answer { status, content });
        self
    }

    /// Adds the responses of `R`, under a status that the handler picks.
    pub(crate) fn gives_any_status<R: DescribeOutput>(&mut self) {
        let earlier = self.answers.len();
        R::describe(self);
        self.answers.iter_mut().skip(earlier).for_each(|answer| answer.status = None);
    }

    /// Adds an extractor that gives `None` where it finds nothing.
    pub(crate) fn may_take<I: DescribeInput>(&mut self) {
        let (earlier, had_path) = (self.parameters.len(), self.path.is_some());
        I::describe(self);
        self.parameters
            .iter_mut()
            .skip(earlier)
            .for_each(|each| each.presence = Presence::Sometimes);
        if let Some(path) = self.path.as_mut().filter(|_| !had_path) {
            path.is_optional = true;
        }
    }

    pub(crate) fn path_of<T: DeserializeOwned>(&mut self) {
        self.path = Some(PathInput { variables: Probed::of::<T>(), is_optional: false });
    }

    pub(crate) fn query_of<T: DeserializeOwned>(&mut self) {
        for field in Probed::of::<T>().fields() {
            self.query(field.name, field.schema.clone(), field.presence);
        }
    }

    pub(crate) fn is_paged(&self) -> bool {
        self.list.is_some() || self.paging.is_some()
    }

    fn parameter(
        &mut self,
        location: Location,
        name: &str,
        schema: Schema,
        presence: Presence,
    ) -> &mut Self {
        self.parameters.push(Parameter { location, name: name.to_owned(), schema, presence });
        self
    }

    fn forget_unknown(&mut self) {
        self.answers.retain(|answer| !matches!(answer.content, Content::Unknown));
    }
}
