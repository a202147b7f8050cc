//! How extractors, responders and handlers say what they are.

use relmap::Problem;
use relmap::format::schema::Schema;

use super::{Content, Operation, describe_outputs};

/// An extractor that can say what it reads. For one that reads nothing which clients need to know
/// of, `impl DescribeInput for MyExtractor {}` is all.
#[diagnostic::on_unimplemented(
    message = "the extractor `{Self}` does not say what it reads",
    note = "add `impl relmap_openapi::DescribeInput for {Self} {{}}`, or wrap another crate's type in `Undescribed`"
)]
pub trait DescribeInput {
    /// Adds its parameters, security and refusals to `operation`.
    fn describe(_operation: &mut Operation) {}
}

/// A responder that can say what it sends. For an error that becomes a `Problem`,
/// `impl DescribeOutput for MyError {}` is all.
#[diagnostic::on_unimplemented(
    message = "the responder `{Self}` does not say what it sends",
    note = "add `impl relmap_openapi::DescribeOutput for {Self} {{}}`, or wrap another crate's type in `Undescribed`",
    note = "an `impl IntoResponse` or `impl Responder` hides its type: name that"
)]
pub trait DescribeOutput {
    /// Adds its responses to `operation`.
    fn describe(_operation: &mut Operation) {}
}

/// An extractor or a responder of another crate, of which the document says nothing.
#[derive(Debug, Clone, Copy)]
pub struct Undescribed<T>(pub T);

impl<T> DescribeInput for Undescribed<T> {}

impl<T> DescribeOutput for Undescribed<T> {
    fn describe(operation: &mut Operation) {
        operation.answer(None, Content::Unknown);
    }
}

/// An async function whose arguments are all [`DescribeInput`], and whose result is [`DescribeOutput`].
#[diagnostic::on_unimplemented(
    message = "this handler cannot be described",
    note = "each argument must implement `DescribeInput`, and the result `DescribeOutput`",
    note = "for a type of your own, an empty impl will do; wrap another crate's in `Undescribed`"
)]
pub trait DescribedHandler<Arguments> {
    #[doc(hidden)]
    fn describe(operation: &mut Operation);
}

macro_rules! handlers {
    () => { handlers!(@ ); };
    (@ $($argument:ident)*) => {
        impl<F, R, $($argument: DescribeInput),*> DescribedHandler<($($argument,)*)> for F
        where
            F: FnOnce($($argument),*) -> R,
            R: Future<Output: DescribeOutput>,
        {
            fn describe(operation: &mut Operation) {
                $($argument::describe(operation);)*
                R::Output::describe(operation);
            }
        }

        impl<$($argument: DescribeInput),*> DescribeInput for ($($argument,)*) {
            fn describe(_operation: &mut Operation) {
                $($argument::describe(_operation);)*
            }
        }
    };
    ($first:ident $($rest:ident)*) => {
        handlers!(@ $first $($rest)*);
        handlers!($($rest)*);
    };
}

handlers!(A1 A2 A3 A4 A5 A6 A7 A8 A9 A10 A11 A12 A13 A14 A15 A16);

impl<I: DescribeInput> DescribeInput for Option<I> {
    fn describe(operation: &mut Operation) {
        operation.may_take::<I>();
    }
}

impl<I: DescribeInput, E> DescribeInput for Result<I, E> {
    fn describe(operation: &mut Operation) {
        I::describe(operation);
    }
}

impl DescribeInput for String {
    fn describe(operation: &mut Operation) {
        operation.body("text/plain", Schema::string());
    }
}

impl DescribeInput for bytes::Bytes {
    fn describe(operation: &mut Operation) {
        operation.body(OCTETS, Schema::any());
    }
}

const OCTETS: &str = "application/octet-stream";

impl<T: DescribeOutput, E: DescribeOutput> DescribeOutput for Result<T, E> {
    fn describe(operation: &mut Operation) {
        T::describe(operation);
        // An error that picks its status picks that of a problem, which every operation lists.
        let successes = operation.answers.len();
        E::describe(operation);
        let errors = operation.answers.split_off(successes);
        operation.answers.extend(errors.into_iter().filter(|answer| answer.status >= Some(300)));
    }
}

impl DescribeOutput for Problem {}
impl DescribeOutput for std::convert::Infallible {}

describe_outputs! {
    [] () => Some(200), Content::Empty;
    [] String => Some(200), Content::other("text/plain", Schema::string());
    [] &'static str => Some(200), Content::other("text/plain", Schema::string());
    [] Vec<u8> => Some(200), Content::other(OCTETS, Schema::any());
    [] bytes::Bytes => Some(200), Content::other(OCTETS, Schema::any());
    [] crate::ApiDocument => Some(200), Content::other("application/json", Schema::object().open_if(true));
}
