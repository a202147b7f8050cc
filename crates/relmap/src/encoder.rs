//! Writing a collection whose members come one at a time.

use std::fmt;

use relmap_core::__private::runner::Workspace;
use relmap_core::format::{CollectionWriter, WriteContext};
use relmap_core::{Description, Error, Mapper, Problem, Request, Resource, Selection};

use crate::collection::Head;
use crate::negotiation::Offer;
use crate::runner::{Delivery, trace_choice};
use crate::{Response, Runner};

const CHUNK: usize = 32 << 10;

/// Writes one collection a member at a time. It borrows nothing, so an async body can own it.
pub struct Encoder {
    setting: Setting,
    head: Resource<'static>,
    writer: Option<Box<dyn CollectionWriter>>,
    workspace: Workspace<'static>,
    out: Vec<u8>,
}

/// What a [`WriteContext`] borrows.
struct Setting {
    runner: Runner,
    request: Request,
    offer: Offer,
    selection: Selection,
    base: String,
}

impl Setting {
    fn context(&self) -> WriteContext<'_> {
        let Self { runner, request, offer, selection, base } = self;
        runner.write_context(offer, selection, request, base, Delivery::Streamed)
    }
}

impl Encoder {
    /// The response has no body, unless it is a problem's. Then there is no encoder.
    pub(crate) fn begin(
        runner: &Runner,
        members: &'static Description,
        head: &Head,
        request: &Request,
    ) -> (Response, Option<Self>) {
        let request = runner.0.base_url.relative(request);
        match Self::try_begin(runner, members, head, &request) {
            Ok(encoder) => {
                let setting = &encoder.setting;
                let response =
                    Response::written(200, &setting.offer, &setting.context(), Vec::new(), None);
                trace_choice(&response, &request);
                (response, Some(encoder))
            }
            Err(problem) => (runner.respond(&problem, &request), None),
        }
    }

    fn try_begin(
        runner: &Runner,
        members: &'static Description,
        head: &Head,
        request: &Request,
    ) -> Result<Self, Problem> {
        let offer = runner.0.negotiator.choose(request)?.clone();
        let selection = runner.select(Some(members), &offer, request)?;
        let base = runner.0.base_url.resolve(request).into_owned();
        let setting =
            Setting { runner: runner.clone(), request: request.clone(), offer, selection, base };
        let context = setting.context();
        let head = Workspace::head(*members, &context, |builder| head.fill(builder))?.into_owned();
        let mut out = Vec::new();
        let writer = setting.offer.format.begin_collection(&head, &context, &mut out)?;
        Ok(Self { setting, head, writer: Some(writer), workspace: Workspace::default(), out })
    }

    pub(crate) fn push<T>(&mut self, member: &T, mapper: &impl Mapper<T>) -> Result<(), Error> {
        let Some(writer) = &mut self.writer else { return Ok(()) };
        let context = self.setting.context();
        let mut workspace = std::mem::take(&mut self.workspace);
        writer.member(workspace.map(member, mapper, &context)?, &context, &mut self.out)?;
        self.workspace = workspace.recycle();
        Ok(())
    }

    pub(crate) fn end(&mut self) -> Result<Vec<u8>, Error> {
        if let Some(writer) = self.writer.take() {
            writer.end(&self.head, &self.setting.context(), &mut self.out)?;
        }
        Ok(std::mem::take(&mut self.out))
    }

    pub(crate) fn is_full(&self) -> bool {
        self.out.len() >= CHUNK
    }

    /// All but the last byte, which the format may still take back.
    pub(crate) fn take_chunk(&mut self) -> Vec<u8> {
        let mut rest = Vec::with_capacity(self.out.len() + self.out.len() / 4);
        rest.extend(self.out.pop());
        std::mem::replace(&mut self.out, rest)
    }

    /// The client can be told nothing now, but the application is.
    pub(crate) fn abort(&self, error: Error) -> Error {
        Error::new(self.setting.runner.report(Problem::internal(error), &self.setting.request))
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").finish_non_exhaustive()
    }
}
