//! The macros that `stencast` exports.
//!
//! This crate is internal to Stencast and changes without notice: depend on `stencast` instead.

mod data;
mod embed;
mod refuse;

use proc_macro::TokenStream;
use syn::{DeriveInput, LitStr, parse_macro_input};

/// Lets templates read a struct or an enum in place, in the shape that `#[derive(Serialize)]` would give it.
///
/// It honours these `#[serde(...)]` attributes, with or without `Serialize`: `rename`, `rename_all`,
/// `rename_all_fields`, `skip`, `skip_serializing`, `skip_serializing_if`, `transparent`, `tag`, `content` and
/// `untagged`. It ignores those that only concern deserializing.
///
/// What needs a conversion is a compile-time error: `flatten`, `with`, `serialize_with`, `into` and `remote`, a
/// skipped variant, and a newtype variant of an internally tagged enum.
#[proc_macro_derive(Data, attributes(serde))]
pub fn derive_data(input: TokenStream) -> TokenStream {
    data::derive(&parse_macro_input!(input as DeriveInput)).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// An `EmbeddedLoader` of the files in a folder, which is relative to the package's `Cargo.toml`:
/// `env.add_loader(stencast::embed!("templates"))`.
///
/// Hidden files and folders, editors' copies that start with `#` or end in `~`, and what is in linked folders are left
/// out. Cargo notices a changed file. For it to notice a new one, have `build.rs` print
/// `cargo::rerun-if-changed=templates`.
#[proc_macro]
pub fn embed(input: TokenStream) -> TokenStream {
    embed::expand(&parse_macro_input!(input as LitStr)).unwrap_or_else(syn::Error::into_compile_error).into()
}
