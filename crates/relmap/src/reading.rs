//! The way in: request bodies, and other servers' documents.

use relmap_core::__private::runner::{MediaType, context, select_all};
use relmap_core::format::{ReadContext, Warning};
use relmap_core::{Document, Error, Problem, Request, ToForm};
use relmap_submission::__private::{
    Client, ContentType, Environment, decode, reject, submission, submit,
};
use relmap_submission::Submission;
use serde::de::DeserializeOwned;

use crate::Runner;
use crate::runner::NO_TYPE;

/// A document that was read, and what could not be kept of it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// What was kept.
    pub document: Document<'static>,
    /// The first 100 places that were not, in document order.
    pub warnings: Vec<Warning>,
}

impl Runner {
    /// Reads a response in the format with this name or `Content-Type`.
    ///
    /// # Errors
    /// When there is no such reader, the bytes are not that format, or a limit is passed.
    pub fn read(&self, format: &str, bytes: &[u8]) -> Result<Reading, Error> {
        let found = &self.find(format)?.format;
        let reader = found
            .reader()
            .ok_or_else(|| Error::new(format!("{} can be written but not read", found.name())))?;
        let text = decode(
            bytes,
            MediaType::parse(format).and_then(|media_type| media_type.parameter("charset")),
        )?;
        let context = ReadContext::new(&self.0.settings.limits);
        let document = reader.read(&text, &context)?;
        Ok(Reading { document, warnings: context.into_warnings() })
    }

    /// Reads a request's body by its `Content-Type`, and checks it against the form `F`. A GET is
    /// read from its query.
    ///
    /// # Errors
    /// 415 for an unknown media type, 400 for bad syntax, 413 for too much, 409 for another type or
    /// id than the form's, 403 for an id that the server assigns, and 422 with every violation.
    pub fn submit<T: DeserializeOwned + 'static, F: ToForm + 'static>(
        &self,
        body: &[u8],
        request: &Request,
    ) -> Result<Submission<T, F>, Problem> {
        let (value, claimed_id) =
            self.with_environment(request, |environment| submit::<T, F>(body, environment))?;
        let (runner, request, body) = (self.clone(), request.clone(), body.to_vec());
        let refuse = move |rejection| {
            runner.with_environment(&request, |environment| {
                reject::<T, F>(&body, environment, rejection)
            })
        };
        Ok(submission(value, claimed_id, Box::new(refuse)))
    }

    #[inline]
    fn with_environment<R>(&self, request: &Request, run: impl FnOnce(&Environment<'_>) -> R) -> R {
        let (request, negotiator) = (&*self.0.base_url.relative(request), &self.0.negotiator);
        let content_type = ContentType::of(request);
        let exact =
            negotiator.offers().find(|offer| content_type.header == Some(offer.content_type));
        let of_body = exact.or_else(|| {
            let sent = content_type.media_type?;
            negotiator.offers().find(|offer| sent.is(offer.content_type))
        });
        let accepted = self.naming_offer(request);
        // A body in a format of its own has that format's names. Any other follows a form that the
        // client got in the format that it accepts.
        let naming = match of_body {
            Some(own) if content_type.encoding.is_none() => own,
            _ => accepted,
        };
        let selection = select_all(NO_TYPE);
        run(&Environment {
            context: &context(&self.0.settings, request, &selection, naming.format.name()),
            limits: &self.limits_for(request),
            content_type,
            body_format: of_body.map(|offer| &*offer.format),
            formats: &|visit| negotiator.offers().for_each(|offer| visit(&*offer.format)),
            base: &|| self.0.base_url.resolve(request).into_owned(),
            client: if accepted.format.is_for_browsers() {
                Client::Browser
            } else {
                Client::Program
            },
        })
    }
}
