//! `embed!`

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use proc_macro2::TokenStream;
use quote::quote;
use syn::LitStr;

pub(crate) fn expand(folder: &LitStr) -> syn::Result<TokenStream> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(folder.value());
    let mut names = file_names(&root)
        .map_err(|cause| syn::Error::new(folder.span(), format!("cannot read `{}`: {cause}", root.display())))?;
    names.sort();
    let paths = names.iter().map(|name| root.join(name).to_string_lossy().into_owned());
    Ok(quote!(::stencast::EmbeddedLoader::new(&[#((#names, ::core::include_bytes!(#paths))),*])))
}

fn file_names(folder: &Path) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        match entry.file_name().into_string() {
            Ok(name) if name.starts_with(['.', '#']) || name.ends_with('~') => {}
            Ok(name) if entry.file_type()?.is_dir() => {
                names.extend(file_names(&entry.path())?.iter().map(|inner| format!("{name}/{inner}")));
            }
            Ok(name) if entry.path().is_file() => names.push(name),
            _ => {}
        }
    }
    Ok(names)
}
