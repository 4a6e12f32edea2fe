//! `#[derive(Data)]`
//!
//! Every map or list in a type's shape is a view of the whole value, told apart from the others by a marker type. So
//! `{"Variant": {"field": 1}}` is two views of one enum, and reading either copies nothing.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use serde_derive_internals::ast::{Container, Data, Field, Style, Variant};
use serde_derive_internals::attr::TagType;
use serde_derive_internals::{Ctxt, Derive};
use syn::spanned::Spanned;
use syn::{DeriveInput, Generics, Ident, parse_quote};

use crate::refuse;

pub(crate) fn derive(input: &DeriveInput) -> syn::Result<TokenStream> {
    let errors = Ctxt::new();
    let container = Container::from_ast(&errors, input, Derive::Serialize, &Ident::new("__private", Span::call_site()));
    let expansion = container.map(|container| {
        refuse::unsupported(&errors, &container);
        Expander { errors: &errors, container: &container, generics: bounded(&container), views: Vec::new() }.expand()
    });
    errors.check()?;
    Ok(expansion.unwrap_or_default())
}

/// The generics, where each type parameter of a field that is shown must be `Data`.
fn bounded(container: &Container<'_>) -> Generics {
    let shown = container.data.all_fields().filter(|field| !field.attrs.skip_serializing());
    let types: Vec<_> = shown.map(|field| field.ty.to_token_stream()).collect();
    let mut generics = container.generics.clone();
    for parameter in container.generics.type_params().map(|parameter| &parameter.ident) {
        if types.iter().any(|tokens| mentions(tokens, parameter) && !mentions(tokens, "PhantomData")) {
            generics.make_where_clause().predicates.push(parse_quote!(#parameter: ::stencast::Data));
        }
    }
    generics
}

fn mentions<N: ?Sized>(tokens: &TokenStream, name: &N) -> bool
where
    Ident: PartialEq<N>,
{
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(&group.stream(), name),
        _ => false,
    })
}

/// One way to get a part of `self`: a match arm's pattern, its guard if any, and the `DataView` that it gives.
struct Part {
    pattern: TokenStream,
    guard: Option<TokenStream>,
    view: TokenStream,
}

impl Part {
    fn always(view: TokenStream) -> Part {
        Part { pattern: quote!(_), guard: None, view }
    }

    fn text(text: &str) -> Part {
        Part::always(quote!(::stencast::Data::view(#text)))
    }

    /// A field of the struct or variant at `path`.
    fn field(path: &TokenStream, field: &Field<'_>) -> Part {
        let member = &field.member;
        // An error about the field's type then points at the field.
        let view = quote_spanned!(field.ty.span()=> ::stencast::Data::view);
        Part {
            pattern: quote!(#path { #member: __field, .. }),
            guard: field.attrs.skip_serializing_if().map(|is_skipped| quote!(if !#is_skipped(__field))),
            view: quote!(#view(__field)),
        }
    }

    /// This part, but only while `self` is the variant at `path`.
    fn within(self, path: &TokenStream) -> Part {
        if self.pattern.to_string() == "_" { Part { pattern: quote!(#path { .. }), ..self } } else { self }
    }
}

type Entry = (String, Part);

struct Expander<'a> {
    errors: &'a Ctxt,
    container: &'a Container<'a>,
    generics: Generics,
    /// Each view's marker type and implementation.
    views: Vec<TokenStream>,
}

impl Expander<'_> {
    fn expand(mut self) -> TokenStream {
        let container = self.container;
        let parts: Vec<_> = match &container.data {
            Data::Struct(style, fields) => vec![self.structure(*style, fields)],
            Data::Enum(variants) => variants.iter().map(|variant| self.variant(variant)).collect(),
        };
        // A reference to an enum without variants does not count as empty, but the enum does.
        let subject = if parts.is_empty() { quote!(*self) } else { quote!(self) };
        let arms = parts.iter().map(|Part { pattern, view, .. }| quote!(#pattern => #view,));
        let view = quote! {
            #[inline]
            fn view(&self) -> ::stencast::DataView<'_> {
                match #subject { #(#arms)* }
            }
        };
        let (data, views) = (self.implement(quote!(::stencast::Data), view), &self.views);
        quote!(const _: () = { #(#views)* #data };)
    }

    fn structure(&mut self, style: Style, fields: &[Field<'_>]) -> Part {
        let (path, attrs) = (quote!(Self), &self.container.attrs);
        if let Some(field) = fields.iter().find(|field| field.attrs.transparent()) {
            return Part::field(&path, field);
        }
        match attrs.tag() {
            TagType::Internal { tag } => self.tagged_record(tag, &attrs.name().serialize_name().value, &path, fields),
            _ => self.content(&path, style, fields),
        }
    }

    fn variant(&mut self, variant: &Variant<'_>) -> Part {
        let Variant { ident, attrs, style, fields, .. } = variant;
        let (path, name) = (quote!(Self::#ident), &attrs.name().serialize_name().value);
        let tag = if attrs.untagged() { &TagType::None } else { self.container.attrs.tag() };
        let part = match (tag, style) {
            (TagType::None, _) => self.content(&path, *style, fields),
            (TagType::External, Style::Unit) => Part::text(name),
            (TagType::External, _) => {
                let content = self.content(&path, *style, fields);
                self.record(vec![(name.clone(), content)])
            }
            (TagType::Internal { tag }, _) | (TagType::Adjacent { tag, .. }, Style::Unit) => {
                self.tagged_record(tag, name, &path, fields)
            }
            (TagType::Adjacent { tag, content: key }, _) => {
                let content = self.content(&path, *style, fields);
                self.record(vec![(tag.clone(), Part::text(name)), (key.clone(), content)])
            }
        };
        part.within(&path)
    }

    /// The fields of a struct or a variant, without any tag.
    fn content(&mut self, path: &TokenStream, style: Style, fields: &[Field<'_>]) -> Part {
        match style {
            Style::Unit => Part::always(quote!(::stencast::DataView::from(()))),
            Style::Newtype => Part::field(path, &fields[0]),
            Style::Tuple => self.sequence(entries(path, fields).map(|(_, part)| part).collect()),
            Style::Struct => self.record(entries(path, fields).collect()),
        }
    }

    fn tagged_record(&mut self, tag: &str, name: &str, path: &TokenStream, fields: &[Field<'_>]) -> Part {
        self.record([(tag.to_owned(), Part::text(name))].into_iter().chain(entries(path, fields)).collect())
    }

    fn record(&mut self, entries: Vec<Entry>) -> Part {
        let (keys, parts): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        if let Some((_, key)) = keys.iter().enumerate().find(|(index, key)| keys[..*index].contains(key)) {
            self.errors.error_spanned_by(&self.container.ident, format!("two fields are named `{key}`"));
        }
        let field = read_part(quote!(field), &parts);
        self.add_view(
            quote!(Record),
            quote!(record),
            quote!(const KEYS: &'static [&'static str] = &[#(#keys),*]; #field),
        )
    }

    fn sequence(&mut self, parts: Vec<Part>) -> Part {
        let (length, item) = (parts.len(), read_part(quote!(item), &parts));
        self.add_view(quote!(Sequence), quote!(sequence), quote!(fn length(&self) -> usize { #length } #item))
    }

    fn add_view(&mut self, trait_name: TokenStream, constructor: TokenStream, items: TokenStream) -> Part {
        let marker = format_ident!("__View{}", self.views.len());
        let implementation = self.implement(quote!(::stencast::__private::#trait_name<#marker>), items);
        self.views.push(quote!(struct #marker; #implementation));
        Part::always(quote!(::stencast::__private::#constructor::<#marker, Self>(self)))
    }

    fn implement(&self, trait_path: TokenStream, items: TokenStream) -> TokenStream {
        let ((parameters, arguments, bounds), name) = (self.generics.split_for_impl(), &self.container.ident);
        quote!(#[automatically_derived] impl #parameters #trait_path for #name #arguments #bounds { #items })
    }
}

fn entries(path: &TokenStream, fields: &[Field<'_>]) -> impl Iterator<Item = Entry> {
    let shown = fields.iter().filter(|field| !field.attrs.skip_serializing());
    shown.map(move |field| (field.attrs.name().serialize_name().value.clone(), Part::field(path, field)))
}

/// The method that gives each of `parts` by its index.
fn read_part(method: TokenStream, parts: &[Part]) -> TokenStream {
    let arms = parts.iter().enumerate().map(|(index, Part { pattern, guard, view })| {
        quote!((#index, #pattern) #guard => ::core::option::Option::Some(::stencast::__private::unwrap_view(#view)),)
    });
    quote! {
        #[inline]
        fn #method(&self, __index: usize) -> ::core::option::Option<::stencast::__private::Node<'_>> {
            match (__index, self) {
                #(#arms)*
                _ => ::core::option::Option::None,
            }
        }
    }
}
