//! Where the shell is, and where it has been.

use relmap::InputKind;
use relmap_client::{Client, Representation, Url};

use super::line::Line;
use crate::actions;
use crate::arguments::Action;
use crate::connection::Connection;
use crate::failure::Failure;
use crate::output::Output;

const NOWHERE: &str = "start with `get URL`";

pub(super) struct Session<'s> {
    connection: &'s Connection,
    pub(super) output: &'s mut Output,
    /// Made for the first URL, whose origin alone gets the credentials.
    client: Option<Client>,
    /// The last is where the shell is.
    trail: Vec<Representation>,
}

impl<'s> Session<'s> {
    pub(super) fn new(connection: &'s Connection, output: &'s mut Output) -> Self {
        Self { connection, output, client: None, trail: Vec::new() }
    }

    pub(super) fn here(&self) -> Result<&Representation, Failure> {
        Ok(self.trail.last().ok_or(NOWHERE)?)
    }

    fn client(&self) -> Result<&Client, Failure> {
        Ok(self.client.as_ref().ok_or(NOWHERE)?)
    }

    pub(super) fn prompt(&self) -> String {
        let url = self.trail.last().map(|here| here.url().map_or("(embedded)", Url::path));
        format!("{}> ", self.output.clean(url.unwrap_or("relmap")))
    }

    pub(super) async fn open(&mut self, url: &str) -> Result<(), Failure> {
        let opened = self.fetch(url).await?;
        self.trail.push(opened);
        Ok(())
    }

    async fn fetch(&mut self, url: &str) -> Result<Representation, Failure> {
        self.output.keep_secret_in(url);
        if let (Some(client), Some(here)) = (&self.client, self.trail.last()) {
            return Ok(client.get(here.resolve(url)?).await?);
        }
        let client = self.connection.client(url)?;
        let start = client.get("").await?;
        self.client = Some(client);
        Ok(start)
    }

    /// An answer with no content leads nowhere, but what is here has probably changed.
    pub(super) async fn go_on_from(&mut self, landed: Representation) {
        let is_empty = landed.format().is_none() && landed.bytes().is_empty();
        match self.trail.last_mut() {
            Some(here) if is_empty && here.url() == landed.url() => {
                // After a DELETE there is nothing to fetch.
                if let Ok(fresh) = landed.refresh().await {
                    *here = fresh;
                }
            }
            _ => self.trail.push(landed),
        }
    }

    pub(super) async fn execute(&mut self, line: Line) -> Result<(), Failure> {
        let (from, action) = match line {
            Line::Get { words } if words.is_empty() => return self.output.show(self.here()?),
            Line::Get { words } => {
                let (from, rels) = self.split_start(words).await?;
                (from, Action::Get { rels })
            }
            Line::Items { words } => {
                let (from, rels) = self.split_start(words).await?;
                (from, Action::Items { rels })
            }
            Line::Submit(submission) => (self.here()?.clone(), Action::Submit(submission)),
            Line::Check(crawl) => (self.here()?.clone(), Action::Check(crawl)),
            Line::Refresh => return self.refresh().await,
            Line::Back => return self.go_back(),
            Line::Format { name } => {
                self.client = Some(self.client()?.in_format(&name)?);
                return self.refresh().await;
            }
            Line::Help => return self.output.body(Line::help().as_bytes()),
            Line::Quit => return Ok(()),
        };
        let landed = actions::perform(action, self.client()?, &from, self.output).await?;
        if let Some(landed) = landed {
            self.go_on_from(landed).await;
        }
        Ok(())
    }

    /// The first word is a URL if it looks like one, unless it is a rel of this resource.
    async fn split_start(
        &mut self,
        mut words: Vec<String>,
    ) -> Result<(Representation, Vec<String>), Failure> {
        let is_url = |word: &&String| {
            ["/", "./", "../", "?", "http://", "https://"]
                .iter()
                .any(|start| word.starts_with(start))
        };
        if words.first().filter(is_url).is_some_and(|word| !self.has_rel(word)) {
            let url = words.remove(0);
            return Ok((self.fetch(&url).await?, words));
        }
        Ok((self.here()?.clone(), words))
    }

    fn has_rel(&self, uri: &str) -> bool {
        self.trail.last().is_some_and(|here| {
            let relations = here.resource().relations().map(|relation| relation.rel());
            here.links().map(|link| link.rel()).chain(relations).any(|rel| rel.as_str() == uri)
        })
    }

    async fn refresh(&mut self) -> Result<(), Failure> {
        let url = self.here()?.url().ok_or("this resource has no URL of its own")?;
        let fresh = self.client()?.get(url).await?;
        self.trail.pop();
        self.trail.push(fresh);
        self.output.show(self.here()?)
    }

    fn go_back(&mut self) -> Result<(), Failure> {
        if self.trail.len() < 2 {
            return Err("there is nothing to go back to".into());
        }
        self.trail.pop();
        self.output.show(self.here()?)
    }

    /// Whether a line must stay out of the history.
    pub(super) fn is_secret(&self, text: &str, line: Option<&Line>) -> bool {
        let has_password = |word: &str| {
            Url::parse(word.trim_matches(['\'', '"'])).is_ok_and(|url| url.password().is_some())
        };
        let sets_password = || {
            let (Some(Line::Submit(submission)), Some(here)) = (line, self.trail.last()) else {
                return false;
            };
            let Ok(form) = here.form(&submission.form) else { return false };
            let mut passwords =
                form.form().fields().filter(|own| own.kind() == InputKind::Password);
            passwords.any(|field| text.contains(field.name().as_str()))
        };
        text.split_whitespace().any(has_password)
            || text.contains('=') && text.to_ascii_lowercase().contains("password")
            || self.output.holds_secret(text)
            || sets_password()
    }
}
