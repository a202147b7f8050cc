//! Who may do what to an invoice, and when. Forms are shown and requests are checked by the same
//! rules, because hiding a form does not stop a client from sending it.

use crate::error::Error;
use crate::values::InvoiceState;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Auditor,
    Clerk,
    Accountant,
}

impl Role {
    pub(crate) fn check_writes(self) -> Result<(), Error> {
        if self == Self::Auditor { Err(Error::Forbidden) } else { Ok(()) }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    /// Create, edit or delete a draft.
    Draft,
    Issue,
    Pay,
    Void,
}

impl Action {
    pub(crate) fn check_role(self, role: Role) -> Result<(), Error> {
        let is_allowed = match self {
            Self::Draft | Self::Issue => matches!(role, Role::Clerk | Role::Accountant),
            Self::Pay | Self::Void => role == Role::Accountant,
        };
        if is_allowed { Ok(()) } else { Err(Error::Forbidden) }
    }

    /// The state in which this action leaves an invoice that is now in `state`.
    pub(crate) fn apply(self, state: InvoiceState) -> Result<InvoiceState, Error> {
        match (self, state) {
            (Self::Draft, InvoiceState::Draft) => Ok(InvoiceState::Draft),
            (Self::Issue, InvoiceState::Draft) => Ok(InvoiceState::Issued),
            (Self::Pay, InvoiceState::Issued) => Ok(InvoiceState::Paid),
            (Self::Void, InvoiceState::Issued) => Ok(InvoiceState::Void),
            _ => Err(Error::WrongState(state)),
        }
    }

    pub(crate) fn is_open_to(self, role: Role, state: InvoiceState) -> bool {
        self.check_role(role).is_ok() && self.apply(state).is_ok()
    }
}
