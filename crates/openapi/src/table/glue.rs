//! What is the same for both frameworks, whose glue crates each define the types.

/// Describes the extractors and responders of the crate `$glue`.
macro_rules! describe_glue {
    ($glue:ident) => {
        const _: () = {
            use std::any::TypeId;

            use relmap::__private::describe::list_parameters;
            use relmap::{Columns, ToDocument, ToForm, ToResource};
            use relmap_core::__private::describe::InputSource;
            use serde::de::DeserializeOwned;
            use $crate::table::{Body, Content, DescribeInput, DescribeOutput, Operation, Probed};

            impl DescribeInput for $glue::CurrentRequest {}

            impl DescribeInput for $glue::Precondition {
                fn describe(operation: &mut Operation) {
                    operation.has_precondition = true;
                }
            }

            impl<T: ToResource> DescribeInput for $glue::Selected<T> {
                fn describe(operation: &mut Operation) {
                    operation.selected = Some(T::DESCRIPTION);
                }
            }

            impl<T: ToResource + Columns> DescribeInput for $glue::Listed<T> {
                fn describe(operation: &mut Operation) {
                    operation.selected = Some(T::DESCRIPTION);
                    operation.list = Some(list_parameters::<T>);
                }
            }

            impl<T: DeserializeOwned, F: ToForm + 'static> DescribeInput for $glue::Submission<T, F> {
                fn describe(operation: &mut Operation) {
                    operation.body = Some(if TypeId::of::<F>() == TypeId::of::<()>() {
                        Body::Formless(Probed::of::<T>())
                    } else {
                        Body::Form(InputSource::of::<T, F>)
                    });
                }
            }

            impl<T: ToDocument> DescribeOutput for $glue::Hypermedia<T> {
                fn describe(operation: &mut Operation) {
                    operation.answer(Some(200), Content::document::<T>());
                }
            }

            impl<T: ToDocument> DescribeOutput for $glue::Created<T> {
                fn describe(operation: &mut Operation) {
                    operation.answer(Some(201), Content::document::<T>());
                }
            }

            impl DescribeOutput for $glue::Streamed {
                fn describe(operation: &mut Operation) {
                    operation.answer(Some(200), Content::Unknown);
                }
            }
        };
    };
}

/// Describes the `Path`, `Query`, `Json` and `Form` that are in scope.
macro_rules! describe_extractors {
    () => {
        impl<T: DeserializeOwned> DescribeInput for Path<T> {
            fn describe(operation: &mut Operation) {
                operation.path_of::<T>();
            }
        }

        impl<T: DeserializeOwned> DescribeInput for Query<T> {
            fn describe(operation: &mut Operation) {
                operation.query_of::<T>();
            }
        }

        impl<T: DeserializeOwned> DescribeInput for Json<T> {
            fn describe(operation: &mut Operation) {
                operation
                    .body(Encoding::Json.media_type(), $crate::table::Probed::of::<T>().object());
            }
        }

        impl<T: DeserializeOwned> DescribeInput for Form<T> {
            fn describe(operation: &mut Operation) {
                operation.body(
                    Encoding::UrlEncoded.media_type(),
                    $crate::table::Probed::of::<T>().object(),
                );
            }
        }
    };
}

/// Describes responders that each give one kind of response.
macro_rules! describe_outputs {
    ($([$($generic:ident)?] $ty:ty => $status:expr, $content:expr;)*) => {$(
        impl<$($generic)?> DescribeOutput for $ty {
            fn describe(operation: &mut Operation) {
                operation.answer($status, $content);
            }
        }
    )*};
}

/// Calls `$define` with the name and the constant of each method.
macro_rules! method_functions {
    ($define:ident) => {
        $define!(get GET, post POST, put PUT, patch PATCH, delete DELETE);
    };
}

pub(crate) use {describe_extractors, describe_glue, describe_outputs, method_functions};
