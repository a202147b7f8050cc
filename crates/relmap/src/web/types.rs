//! The responders and extractors. The orphan rule makes each glue crate define its own.

/// Defines them in the calling crate, which implements its framework's traits for them.
///
/// Their bounds make the compiler name a missing derive, where a framework would only refuse the handler.
#[doc(hidden)]
#[macro_export]
macro_rules! __web_types {
    () => {
        /// Answers with a resource, a list or a [`Collection`](relmap::Collection), in the
        /// negotiated format.
        ///
        /// Set another status or more headers in the framework's usual way. After a write, a
        /// browser is redirected to the resource with a 303.
        #[derive(Debug, Clone, Copy)]
        pub struct Hypermedia<T: $crate::ToDocument>(pub T);

        /// As [`Hypermedia`], with the status 201 and the resource's URL as `Location`.
        #[derive(Debug, Clone, Copy)]
        pub struct Created<T: $crate::ToDocument>(pub T);

        /// Answers with the members of an async stream, as they arrive.
        ///
        /// An error part-way aborts the connection, so the body is never taken for a whole one.
        #[derive(Debug)]
        pub struct Streamed($crate::__private::web::Deferred);

        impl Streamed {
            /// The stream yields members, or `Result`s of them.
            pub fn new<S, M: Send + 'static, Kind>(collection: $crate::Collection<S, M>) -> Self
            where
                S: $crate::__private::web::Stream<Item: $crate::StreamItem<M, Kind>>
                    + Send
                    + 'static,
            {
                Self($crate::__private::web::Deferred::streamed(collection))
            }
        }

        /// Extracts the request as relmap sees it. It dereferences to [`Request`](relmap::Request).
        #[derive(Debug, Clone)]
        pub struct CurrentRequest {
            exchange: $crate::__private::web::Exchange,
            request: $crate::Request,
        }

        impl CurrentRequest {
            fn new(exchange: $crate::__private::web::Exchange) -> Self {
                Self { request: exchange.request(), exchange }
            }

            /// Supplies a value, such as the current user, to this request's mappers, forms and
            /// hooks. Call it in a handler, an extractor, or middleware inside relmap's.
            pub fn insert<T: ::std::any::Any + Send + Sync>(&mut self, value: T) {
                self.exchange.insert(value);
                self.request = self.exchange.request();
            }
        }

        impl ::std::ops::Deref for CurrentRequest {
            type Target = $crate::Request;

            fn deref(&self) -> &$crate::Request {
                &self.request
            }
        }

        /// Extracts what the client asks for of a `T`, so that the handler loads only that. It
        /// dereferences to [`Selection`](relmap::Selection), and refuses a bad `include` with a 400.
        pub struct Selected<T: $crate::ToResource>(
            $crate::Selection,
            ::std::marker::PhantomData<fn() -> T>,
        );

        impl<T: $crate::ToResource> Selected<T> {
            fn new(exchange: &$crate::__private::web::Exchange) -> Result<Self, $crate::Problem> {
                Ok(Self(exchange.selection::<T>()?, ::std::marker::PhantomData))
            }
        }

        impl<T: $crate::ToResource> ::std::ops::Deref for Selected<T> {
            type Target = $crate::Selection;

            fn deref(&self) -> &$crate::Selection {
                &self.0
            }
        }

        impl<T: $crate::ToResource> ::std::fmt::Debug for Selected<T> {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                self.0.fmt(f)
            }
        }

        /// Extracts the order, conditions, page and selection that the client asks of a list of `T`.
        /// It dereferences to [`Listing`](relmap::Listing), and refuses any other parameter with a 400.
        pub struct Listed<T: $crate::ToResource + $crate::Columns>($crate::Listing<T>);

        impl<T: $crate::ToResource + $crate::Columns> ::std::ops::Deref for Listed<T> {
            type Target = $crate::Listing<T>;

            fn deref(&self) -> &$crate::Listing<T> {
                &self.0
            }
        }

        impl<T: $crate::ToResource + $crate::Columns> ::std::fmt::Debug for Listed<T>
        where
            $crate::Listing<T>: ::std::fmt::Debug,
        {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                self.0.fmt(f)
            }
        }

        /// Extracts what a write expects of its resource: `If-Match`, `If-None-Match`, and the
        /// version that a form carries.
        ///
        /// [Check](Self::check) it in the transaction that writes. The resource must declare a
        /// [version](relmap::ResourceBuilder::version), and the runner have
        /// [`etags`](relmap::RunnerBuilder::etags).
        #[derive(Debug, Clone)]
        #[must_use = "call `check` before writing"]
        pub struct Precondition {
            exchange: $crate::__private::web::Exchange,
            demand: $crate::__private::web::Demand,
        }

        impl Precondition {
            fn new(exchange: $crate::__private::web::Exchange) -> Self {
                Self { exchange, demand: $crate::__private::web::Demand::Optional }
            }

            /// Makes the check refuse a write that has no `If-Match`, no form's version and no
            /// `If-None-Match: *`, with a 428.
            pub fn required(self) -> Self {
                Self { demand: $crate::__private::web::Demand::Required, ..self }
            }

            /// Whether the write may go ahead on `current`, the resource as it stands. A tag from
            /// any of its formats and selections will do.
            ///
            /// # Errors
            /// A 412 when the client expects another state. If the handler takes a [`Submission`],
            /// the problem has its form, refilled and with the current version. A 428 as
            /// [`required`](Self::required) says, and a 500 when `current` declares no version.
            pub fn check<T: $crate::ToDocument + ?Sized>(
                &self,
                current: &T,
            ) -> Result<(), $crate::Problem> {
                self.exchange.check_precondition(current, self.demand)
            }

            /// Whether the write may go ahead where there is no resource, as for a PUT that creates.
            ///
            /// # Errors
            /// As for [`check`](Self::check).
            pub fn check_absent(&self) -> Result<(), $crate::Problem> {
                self.exchange.check_precondition_of_absent(self.demand)
            }
        }

        /// Extracts a body in any encoding as a `T` that met the constraints of the form `F`. It
        /// dereferences to `T`.
        ///
        /// `F` is usually `T` itself; with `()` there is no form. It refuses as
        /// [`Runner::submit`](relmap::Runner::submit) does.
        pub struct Submission<T: ::serde::de::DeserializeOwned, F: $crate::ToForm = T>(
            $crate::Submission<T, F>,
        );

        impl<T: ::serde::de::DeserializeOwned, F: $crate::ToForm> Submission<T, F> {
            /// The value.
            pub fn into_inner(self) -> T {
                self.0.into_inner()
            }

            /// Refuses the submission after all: a 422 that points into the body, with the form
            /// refilled.
            pub fn reject(
                &self,
                violations: impl IntoIterator<Item = $crate::Violation>,
            ) -> $crate::Problem {
                self.0.reject(violations)
            }

            /// Refuses the submission because the id in the relation `field` is no resource's:
            /// a 422, or a 404 for a JSON:API body.
            pub fn reject_unknown_target(&self, field: &str) -> $crate::Problem {
                self.0.reject_unknown_target(field)
            }
        }

        impl<T: ::serde::de::DeserializeOwned, F: $crate::ToForm> ::std::ops::Deref
            for Submission<T, F>
        {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }

        impl<T: ::serde::de::DeserializeOwned + ::std::fmt::Debug, F: $crate::ToForm>
            ::std::fmt::Debug for Submission<T, F>
        {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}
