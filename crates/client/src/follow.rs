use std::fmt;

use futures_util::future::BoxFuture;
use relmap_core::{Href, Resource, Value};
use serde::Serialize;
use url::Url;

use crate::error::listed;
use crate::formats::JSON_API;
use crate::targets::{self, Target, Targets};
use crate::walk::{Walk, next_url};
use crate::{Error, ErrorKind, FilledForm, Items, Representation, template};

/// A way from one representation to another. Await it to go there.
///
/// What is embedded costs no request. A rel with several targets gives a list of them, unless one
/// is picked.
///
/// ```no_run
/// # async fn run(home: relmap_client::Representation) -> Result<(), relmap_client::Error> {
/// let artist = home.follow("album").with("id", 7).follow("artist").await?;
/// let first = home.follow("albums").follow("item").nth(0).await?;
/// # Ok(()) }
/// ```
#[must_use = "it does nothing until it is awaited"]
pub struct Follow {
    from: Representation,
    earlier: Vec<Step>,
    last: Step,
}

#[derive(Debug)]
struct Step {
    rel: String,
    variables: Vec<(String, Result<Value<'static>, String>)>,
    pick: Option<Pick>,
}

#[derive(Debug)]
enum Pick {
    Named(String),
    Nth(usize),
}

impl Follow {
    pub(crate) fn new(from: Representation, rel: String) -> Self {
        Self { from, earlier: Vec::new(), last: Step::new(rel) }
    }

    /// Gives a value to a variable of the link's template.
    pub fn with(mut self, variable: impl Into<String>, value: impl Serialize) -> Self {
        let value = Value::from_serialize(&value).map_err(|error| error.to_string());
        self.last.variables.push((variable.into(), value));
        self
    }

    /// Picks the target with this link name, id or title.
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.last.pick = Some(Pick::Named(name.into()));
        self
    }

    /// Picks a target by its place, counting from 0.
    pub fn nth(mut self, place: usize) -> Self {
        self.last.pick = Some(Pick::Nth(place));
        self
    }

    /// Goes on from there. An embedded copy that lacks `rel` is refreshed first.
    pub fn follow(mut self, rel: impl Into<String>) -> Self {
        self.earlier.push(std::mem::replace(&mut self.last, Step::new(rel.into())));
        self
    }

    /// Every target, be there none, one or many. For a list, that is the members of all its pages.
    pub fn items(self) -> Items {
        Items::new(Box::pin(async move {
            let (from, step) = self.before_last().await?;
            step.take_all(&from).await
        }))
    }

    async fn before_last(self) -> Result<(Representation, Step), Error> {
        let Self { mut from, earlier, last } = self;
        for (index, step) in earlier.iter().enumerate() {
            from = step.take(&step.with_targets(from).await).await?;
            let next = earlier.get(index + 1).unwrap_or(&last);
            let may_have_more = from.is_embedded() && from.url().is_some();
            if may_have_more && targets::find(&from, &next.rel).is_err() {
                from = from.refresh().await?;
            }
        }
        Ok((last.with_targets(from).await, last))
    }
}

impl IntoFuture for Follow {
    type Output = Result<Representation, Error>;
    type IntoFuture = BoxFuture<'static, Self::Output>;

    fn into_future(self) -> Self::IntoFuture {
        Box::pin(async move {
            let (from, step) = self.before_last().await?;
            step.take(&from).await
        })
    }
}

impl Step {
    fn new(rel: String) -> Self {
        Self { rel, variables: Vec::new(), pick: None }
    }

    /// JSON:API may name a relation's targets by id alone. Its way to get them is `include`.
    async fn with_targets(&self, from: Representation) -> Representation {
        let Some(url) = self.url_that_includes(&from) else { return from };
        // A server that cannot include is no fault, and the caller will say what is missing.
        from.client.fetch(url).await.unwrap_or(from)
    }

    fn url_that_includes(&self, from: &Representation) -> Option<Url> {
        let targets = targets::find(from, &self.rel).ok()?;
        let is_only_id = |target: &Target<'_>| target.href().is_none() && !target.is_embedded();
        let is_needed = from.format() == Some(JSON_API)
            && targets.each.iter().any(is_only_id)
            && (targets.whole.is_none() || targets.is_list && self.pick.is_some());
        if !is_needed {
            return None;
        }
        let own = from.resource().href().and_then(|href| from.resolve(href.as_str()).ok());
        let mut url = own.or(from.url().cloned())?;
        url.query_pairs_mut().append_pair("include", targets.relation?);
        Some(url)
    }

    async fn take_all(&self, from: &Representation) -> Result<Walk, Error> {
        let targets = targets::find(from, &self.rel)?;
        if self.pick.is_none() && !targets.are_members {
            // What has no id of its own is a page, and its `next` has more of the same.
            let is_page = from.resource().id().is_none()
                && targets.whole.is_none()
                && targets.each.iter().all(|target| target.is_embedded())
                && next_url(from)?.is_some();
            if let Some(name) = targets.relation.filter(|_| is_page && !targets.is_partial) {
                return Ok(Walk::of_relation(from.clone(), name));
            }
            if targets.each.is_empty() && !targets.is_partial {
                return Ok(Walk::of_nothing());
            }
        }
        Ok(Walk::of_target(self.take(from).await?))
    }

    async fn take(&self, from: &Representation) -> Result<Representation, Error> {
        let targets = targets::find(from, &self.rel)?;
        if let Some(pick) = &self.pick {
            let target = self.picked(pick, &targets, from)?;
            // JSON:API may know the one target by its id alone, and still give the relation's URL.
            return match targets.whole.filter(|_| !targets.is_list) {
                Some(whole) if target.href().is_none() && !target.is_embedded() => {
                    self.fetch(whole, from).await
                }
                _ => self.go_to(target, from).await,
            };
        }
        let is_all_here = !targets.is_partial
            && self.variables.is_empty()
            && targets.each.iter().all(|target| target.is_embedded());
        match (targets.whole, targets.each.as_slice()) {
            (Some(whole), _) if !is_all_here => self.fetch(whole, from).await,
            _ if targets.is_partial => Err(self.missing(from, "is not all here, and has no URL")),
            _ if targets.are_members => Ok(from.clone()),
            (_, [only]) if !targets.is_list => self.go_to(*only, from).await,
            (_, []) if !targets.is_list => Err(self.missing(from, "is empty")),
            (whole, each) => {
                let members = each.iter().map(|target| self.as_member(*target));
                Ok(from.embed_list(members.collect::<Result<_, _>>()?, whole))
            }
        }
    }

    fn picked<'r>(
        &self,
        pick: &Pick,
        targets: &Targets<'r>,
        from: &Representation,
    ) -> Result<Target<'r>, Error> {
        let each = &targets.each;
        let name = match pick {
            Pick::Named(name) => name,
            Pick::Nth(place) => {
                let fault = || format!("has {} targets here, and none at {place}", each.len());
                return each.get(*place).copied().ok_or_else(|| self.missing(from, &fault()));
            }
        };
        let mut found = each.iter().filter(|target| target.names().contains(name));
        match (found.next(), found.next()) {
            (Some(only), None) => Ok(*only),
            (Some(_), Some(_)) => {
                Err(self.missing(from, &format!("has several targets called `{name}`")))
            }
            (None, _) => {
                let known = listed(each.iter().flat_map(|target| target.names()));
                Err(self.missing(from, &format!("has no target called `{name}`; it has: {known}")))
            }
        }
    }

    async fn go_to(
        &self,
        target: Target<'_>,
        from: &Representation,
    ) -> Result<Representation, Error> {
        match (target, target.href()) {
            (Target::Query(form), _) => {
                let mut filled = FilledForm::published(from, form);
                for (name, value) in self.values()? {
                    filled = filled.set(name, value);
                }
                filled.submit().await
            }
            (Target::Resource(resource), _)
                if target.is_embedded() && self.variables.is_empty() =>
            {
                Ok(from.embed(resource))
            }
            (_, Some(href)) => self.fetch(href, from).await,
            (_, None) => Err(self.missing(from, "is known by its id alone, and has no URL")),
        }
    }

    async fn fetch(&self, href: &Href, from: &Representation) -> Result<Representation, Error> {
        from.client.fetch(from.resolve(self.expand(href)?.as_str())?).await
    }

    fn as_member(&self, target: Target<'_>) -> Result<Resource<'static>, Error> {
        if let Target::Resource(resource) = target {
            return Ok(resource.clone());
        }
        let href = target.href().map(|href| self.expand(href)).transpose()?;
        let reference = Resource::reference("resource", Value::Null, href);
        Ok(target.names().into_iter().take(1).fold(reference, Resource::with_title))
    }

    fn expand(&self, href: &Href) -> Result<Href, Error> {
        let values = self.values()?;
        let is_variable = |name: &str| href.variables().any(|variable| variable == name);
        if let Some((name, _)) = values.iter().find(|(name, _)| !is_variable(name)) {
            let known = listed(href.variables());
            let message = format!("`{href}` has no variable `{name}`; it has: {known}");
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        let last = |name: &str| values.iter().rfind(|(known, _)| *known == name);
        template::expand(href, |name| last(name).map(|(_, value)| *value))
    }

    fn values(&self) -> Result<Vec<(&str, &Value<'static>)>, Error> {
        let mut values = Vec::new();
        for (name, value) in &self.variables {
            let unwritable = |fault| Error::new(ErrorKind::Invalid, format!("`{name}`: {fault}"));
            values.push((name.as_str(), value.as_ref().map_err(unwritable)?));
        }
        Ok(values)
    }

    fn missing(&self, from: &Representation, fault: &str) -> Error {
        Error::new(ErrorKind::Missing, format!("`{}` of {} {fault}", self.rel, from.label()))
    }
}

impl fmt::Debug for Follow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps: Vec<&Step> = self.earlier.iter().chain([&self.last]).collect();
        f.debug_struct("Follow").field("from", &self.from).field("steps", &steps).finish()
    }
}
