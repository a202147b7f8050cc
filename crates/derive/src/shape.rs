//! From a field's type to the code that describes it.
//!
//! Containers are read by name, so that the type inside needs no trait impl: `Option<Uuid>` is an
//! optional UUID. Method lookup finds what that type is. The code has `__builder`, `__context` and
//! `__field` in scope.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{ExprPath, GenericArgument, PathArguments, PathSegment, Type};

use crate::serde_attrs::{Direction, Serde};

/// A type, by its outermost name.
pub(crate) enum Outer<'t> {
    /// A pointer, or parentheses.
    Transparent(&'t Type),
    Nullable(&'t Type),
    List(&'t Type),
    Map(&'t Type),
    Tuple(Vec<&'t Type>),
    Other,
}

impl<'t> Outer<'t> {
    pub(crate) fn of(ty: &'t Type) -> Self {
        match ty {
            Type::Group(group) => return Self::Transparent(&group.elem),
            Type::Paren(inner) => return Self::Transparent(&inner.elem),
            Type::Reference(reference) => return Self::Transparent(&reference.elem),
            Type::Slice(slice) => return Self::List(&slice.elem),
            Type::Array(array) => return Self::List(&array.elem),
            Type::Tuple(tuple) if !tuple.elems.is_empty() => {
                return Self::Tuple(tuple.elems.iter().collect());
            }
            _ => {}
        }
        match (type_name(ty).as_deref(), &arguments(ty)[..]) {
            (Some("Box" | "Rc" | "Arc" | "Cow"), [inner, ..]) => Self::Transparent(inner),
            (Some("Option" | "Patch"), [inner, ..]) => Self::Nullable(inner),
            (Some("Vec" | "VecDeque" | "BTreeSet" | "HashSet" | "IndexSet"), [item, ..]) => {
                Self::List(item)
            }
            (Some("BTreeMap" | "HashMap" | "IndexMap"), [_, value, ..]) => Self::Map(value),
            _ => Self::Other,
        }
    }
}

/// Whether it is written as a map, perhaps an optional one or serde_json's.
pub(crate) fn is_map(ty: &Type) -> bool {
    match Outer::of(ty) {
        Outer::Transparent(inner) | Outer::Nullable(inner) => is_map(inner),
        Outer::Map(_) => true,
        _ => matches!(type_name(ty).as_deref(), Some("Map" | "Value")),
    }
}

/// The type inside all containers.
pub(crate) fn innermost(ty: &Type) -> &Type {
    match Outer::of(ty) {
        Outer::Transparent(inner)
        | Outer::Nullable(inner)
        | Outer::List(inner)
        | Outer::Map(inner) => innermost(inner),
        Outer::Tuple(_) | Outer::Other => ty,
    }
}

/// The last word of a type's path.
pub(crate) fn type_name(ty: &Type) -> Option<String> {
    last_segment(ty).map(|segment| segment.ident.to_string())
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        Type::Path(path) => path.path.segments.last(),
        Type::Group(group) => last_segment(&group.elem),
        _ => None,
    }
}

pub(crate) fn arguments(ty: &Type) -> Vec<&Type> {
    let Some(PathArguments::AngleBracketed(arguments)) =
        last_segment(ty).map(|segment| &segment.arguments)
    else {
        return Vec::new();
    };
    let types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

/// An expression of type `Hooks` for `ty`.
pub(crate) fn hooks(ty: &TokenStream) -> TokenStream {
    quote!((&&&__derived::TypeProbe::<#ty>(::core::marker::PhantomData)).hooks())
}

/// An expression of type `Shape` for a field, as serde reads or writes it. `explicit` is the type
/// that its `shape` option names.
pub(crate) fn of_field(
    ty: &Type,
    explicit: Option<&Type>,
    serde: &Serde,
    direction: Direction,
) -> TokenStream {
    match explicit {
        Some(explicit) => of_type(explicit),
        None => through(ty, serde.with.as_ref(), direction),
    }
}

/// An expression of type `Shape` for a value that `function`, if there is one, reads or writes.
pub(crate) fn through(ty: &Type, function: Option<&ExprPath>, direction: Direction) -> TokenStream {
    let Some(function) = function else { return of_type(ty) };
    let trial = match direction {
        Direction::Serialize => quote!(::core::option::Option::None),
        Direction::Deserialize => quote! {
            ::core::option::Option::Some(__shape::Trial::new(
                |input| #function(input).map(|_: #ty| ()),
                |question| { let _ = #function(question).map(|_: #ty| ()); },
            ))
        },
    };
    let (own, inner) = (of_type(ty), innermost(ty));
    quote!(__derived::converted::<#inner>(#own, #trial))
}

pub(crate) fn of_type(ty: &Type) -> TokenStream {
    match Outer::of(ty) {
        Outer::Transparent(inner) => of_type(inner),
        Outer::Nullable(inner) => {
            let inner = of_type(inner);
            quote!(#inner.nullable())
        }
        Outer::List(item) => {
            let item = of_type(item);
            quote!(#item.list())
        }
        Outer::Map(value) => {
            let value = of_type(value);
            quote!(#value.map())
        }
        Outer::Tuple(items) => {
            let (members, whole) = (
                items.iter().enumerate().map(|(place, item)| tuple_member(place, item)),
                by_lookup(ty),
            );
            quote!(__derived::tuple(__shape::Shape::Object(__shape::Object::tuple(::std::vec![#(#members),*])), #whole))
        }
        Outer::Other => by_lookup(ty),
    }
}

fn tuple_member(place: usize, ty: &Type) -> TokenStream {
    member(&place.to_string(), &quote!(Text), &of_type(ty), &quote!(Missing))
}

/// An expression of type `Member`. `kind` and `absence` name variants.
pub(crate) fn member(
    name: &str,
    kind: &TokenStream,
    shape: &TokenStream,
    absence: &TokenStream,
) -> TokenStream {
    quote!({
        let mut field = __relmap::Field::new(const { &__derived::StaticName::new(#name) }.to_name(), __relmap::InputKind::#kind);
        let __field = &mut field;
        let shape = #shape;
        __builder.member(field, shape, __shape::Absence::#absence)
    })
}

/// An expression for `member` with a doc comment.
pub(crate) fn documented(member: TokenStream, doc: &str) -> TokenStream {
    if doc.is_empty() {
        return member;
    }
    quote!(__shape::Member { doc: #doc, ..#member })
}

fn by_lookup(ty: &Type) -> TokenStream {
    let argument = match arguments(ty).last().map(|argument| of_type(argument)) {
        Some(shape) => quote!({
            let __field = &mut __field.clone();
            ::core::option::Option::Some(#shape)
        }),
        None => quote!(::core::option::Option::None),
    };
    let hooks = hooks(&quote!(#ty));
    let echo = quote!((&&__derived::TypeProbe::<#ty>(::core::marker::PhantomData)).echo());
    quote!({
        let argument = #argument;
        let site = __derived::Site { builder: &mut *__builder, context: __context, field: &mut *__field, hooks: #hooks, echo: #echo, argument };
        (&&&&&__derived::TypeProbe::<#ty>(::core::marker::PhantomData)).describe(site)
    })
}

/// An expression of type `Option`.
pub(crate) fn option(value: Option<TokenStream>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}
