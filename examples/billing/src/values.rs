//! Values that rows, resources and inputs share.

use relmap::{Choices, Form};
use sea_orm::FromJsonQueryResult;
use sea_orm::entity::prelude::*;
use serde::{Deserialize, Serialize, Serializer};

/// An amount. Clients get it as text with two decimal places, which no JSON parser rounds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, DeriveValueType)]
pub struct Money(pub Decimal);

impl Money {
    pub(crate) fn times(self, quantity: i32) -> Self {
        Self(self.0 * Decimal::from(quantity))
    }
}

impl std::fmt::Display for Money {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{:.2}", self.0.round_dp(2))
    }
}

impl Serialize for Money {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    EnumIter,
    DeriveActiveEnum,
    DeriveDisplay,
    Serialize,
    Deserialize,
    Choices,
)]
#[sea_orm(rs_type = "String", db_type = "Text")]
#[serde(rename_all = "snake_case")]
pub enum InvoiceState {
    #[sea_orm(string_value = "draft", display_value = "draft")]
    Draft,
    #[sea_orm(string_value = "issued", display_value = "issued")]
    Issued,
    #[sea_orm(string_value = "paid", display_value = "paid")]
    Paid,
    #[sea_orm(string_value = "void", display_value = "void")]
    Void,
}

/// How an invoice is to be paid.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, Form, FromJsonQueryResult)]
#[serde(tag = "method", rename_all = "snake_case")]
pub enum Payment {
    #[form(label = "Card")]
    Card {
        #[form(label = "Last four digits", pattern = "[0-9]{4}")]
        last_four: String,
    },
    #[form(label = "Direct debit")]
    DirectDebit {
        #[form(label = "IBAN", pattern = "[A-Z]{2}[0-9]{2}[A-Z0-9]{11,30}")]
        iban: String,
    },
    #[form(label = "Bank transfer")]
    Transfer {
        #[form(label = "Days to pay", min = 1, max = 90)]
        days: u8,
    },
    #[form(label = "Cash")]
    Cash,
}

// Chinook's columns allow null, so a stored address may lack what a new one must have.
#[derive(Debug, Clone, Serialize, Deserialize, Form)]
pub(crate) struct Address {
    #[form(label = "Street", required, min_length = 1, max_length = 70)]
    pub(crate) street: Option<String>,
    #[form(label = "City", required, min_length = 1, max_length = 40)]
    pub(crate) city: Option<String>,
    #[form(label = "State or province", max_length = 40)]
    pub(crate) state: Option<String>,
    #[form(label = "Postal code", max_length = 10)]
    pub(crate) postal_code: Option<String>,
    #[form(label = "Country", required, min_length = 1, max_length = 40)]
    pub(crate) country: Option<String>,
}
