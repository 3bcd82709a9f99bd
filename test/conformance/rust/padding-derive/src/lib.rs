//! `#[derive(Padding)]`. Every offset and size in the generated code is the compiler's own.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::punctuated::Punctuated;
use syn::{Data, DataEnum, DeriveInput, Fields, Meta, Path, Token, parse_macro_input, parse_quote};

#[proc_macro_derive(Padding)]
pub fn derive_padding(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    let hints = repr_hints(&input);
    // ε-serde demands `repr(C)` of a zero-copy type.
    let has_image = hints.iter().any(|hint| hint.is_ident("C"));

    let (visit, fields): (_, Vec<_>) = match &input.data {
        Data::Struct(data) => {
            let is_packed = hints.iter().any(|hint| hint.is_ident("packed"));
            (visit_struct(&data.fields, is_packed), data.fields.iter().collect())
        }
        Data::Enum(data) => {
            let tag = has_image.then(|| visit_tag(data, &hints));
            let variants = visit_variants(data);
            let fields = data.variants.iter().flat_map(|variant| &variant.fields);
            (quote!(#tag #variants), fields.collect())
        }
        Data::Union(_) => panic!("ε-serde has no unions"),
    };
    let finish = has_image.then(|| quote!(parts.rest_is_padding();));

    let mut generics = input.generics.clone();
    let bounds = &mut generics.make_where_clause().predicates;
    for field in fields {
        let field_type = &field.ty;
        bounds.push(parse_quote!(#field_type: ::padding::Padding));
    }
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let name = &input.ident;
    quote! {
        impl #parameters ::padding::Padding for #name #arguments #bounds {
            fn find_gaps(&self, at: usize, gaps: &mut ::padding::Gaps) {
                let mut parts = ::padding::Parts::of(self, at, gaps);
                #visit
                #finish
            }
        }
    }
    .into()
}

/// The names in `#[repr(…)]`, without their arguments.
fn repr_hints(input: &DeriveInput) -> Vec<Path> {
    let attributes = input.attrs.iter();
    attributes
        .filter(|attribute| attribute.path().is_ident("repr"))
        .flat_map(|repr| {
            repr.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
                .expect("repr takes a list of hints")
        })
        .map(|hint| hint.path().clone())
        .collect()
}

fn visit_struct(fields: &Fields, is_packed: bool) -> TokenStream {
    let members = fields.members();
    if is_packed {
        // The braces copy the field, which may be too misaligned to borrow.
        quote!(#(parts.field_at(::core::mem::offset_of!(Self, #members), &{ self.#members });)*)
    } else {
        quote!(#(parts.field(&self.#members);)*)
    }
}

fn visit_variants(data: &DataEnum) -> TokenStream {
    let arms = data.variants.iter().map(|variant| {
        let name = &variant.ident;
        let members = variant.fields.members();
        let bindings: Vec<_> =
            (0..variant.fields.len()).map(|index| format_ident!("field_{index}")).collect();
        quote!(Self::#name { #(#members: #bindings),* } => { #(parts.field(#bindings);)* })
    });
    quote!(match self { #(#arms)* })
}

/// With no integer type named, the tag is as large as a C enum with the same discriminants.
fn visit_tag(data: &DataEnum, hints: &[Path]) -> TokenStream {
    let is_integer = |hint: &&Path| !hint.is_ident("C") && !hint.is_ident("align");
    if let Some(integer) = hints.iter().find(is_integer) {
        return quote!(parts.tag(size_of::<#integer>()););
    }
    let variants = data.variants.iter().map(|variant| {
        let name = &variant.ident;
        match &variant.discriminant {
            Some((_, value)) => quote!(#name = #value),
            None => quote!(#name),
        }
    });
    quote! {
        #[repr(C)]
        #[allow(dead_code)]
        enum Tag { #(#variants),* }
        parts.tag(size_of::<Tag>());
    }
}
