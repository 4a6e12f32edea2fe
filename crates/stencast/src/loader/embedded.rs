//! Templates inside the binary.

use std::borrow::Cow;

use super::{Loader, decode_text, tidy_path};
use crate::Result;

/// Templates that are part of the program. [`embed!`](crate::embed) makes one from a folder.
#[derive(Clone, Copy, Debug)]
pub struct EmbeddedLoader(&'static [(&'static str, &'static [u8])]);

impl EmbeddedLoader {
    /// A loader of these names and file contents, which are decoded as [`decode_text`] says.
    pub const fn new(files: &'static [(&'static str, &'static [u8])]) -> EmbeddedLoader {
        EmbeddedLoader(files)
    }
}

impl Loader for EmbeddedLoader {
    fn load(&self, name: &str) -> Result<Option<String>> {
        let file = self.0.iter().find(|(known, _)| *known == name);
        file.map(|(_, bytes)| decode_text(name, bytes.to_vec())).transpose()
    }

    fn names(&self) -> Result<Vec<String>> {
        Ok(self.0.iter().map(|&(name, _)| name.to_owned()).collect())
    }

    fn canonical_name<'n>(&self, name: &'n str) -> Cow<'n, str> {
        tidy_path(name)
    }
}
