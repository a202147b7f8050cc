//! What the `Precondition` extractor does.

use relmap_core::{Problem, Request, ToDocument};

use super::Exchange;
use crate::conditional::{Current, Demand, has_precondition};

impl Exchange {
    /// Whether the write may go ahead on `content`, the resource as it stands.
    pub fn check_precondition<T: ToDocument + ?Sized>(
        &self,
        content: &T,
        demand: Demand,
    ) -> Result<(), Problem> {
        self.check_against(demand, |request| Current::of(content, self.runner(), request))
    }

    /// The same, where there is no resource yet.
    pub fn check_precondition_of_absent(&self, demand: Demand) -> Result<(), Problem> {
        self.check_against(demand, |_| Ok(Current::Absent))
    }

    fn check_against(
        &self,
        demand: Demand,
        current: impl FnOnce(&Request) -> Result<Current, Problem>,
    ) -> Result<(), Problem> {
        let submitted = self.submitted_form();
        self.with_request(|request| {
            // A read's conditions are judged when its response is written.
            if request.method().is_safe() {
                return Ok(());
            }
            demand.check(request)?;
            if !has_precondition(request) {
                return Ok(());
            }
            let current = current(request)?;
            current.check(request).map_err(|problem| match submitted {
                Some(form) if problem.status() == 412 => {
                    current.offer_again(problem, form, request)
                }
                _ => problem,
            })
        })
    }
}
