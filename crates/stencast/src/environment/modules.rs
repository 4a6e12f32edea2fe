//! The modules of JSON templates, which go by the names that they declare.

use std::borrow::Cow;

use ahash::AHashMap;
use stencast_syntax::json::module_name;
use stencast_vm::{self as vm, TemplateId};

use super::Engine;
use crate::Loader;
use crate::limits::words_and_marks;

/// Of a loader's files, only these are searched.
const EXTENSIONS: [&str; 3] = [".modl", ".json", ".templ"];
/// Starting on a file counts as this many words, so that small files cannot be had in any number.
const WORDS_FOR_EACH_FILE: usize = 64;

pub(super) struct ModuleIndex {
    /// Each module's name with that of its template.
    templates: AHashMap<String, String>,
    is_complete: bool,
}

impl Engine {
    /// The template whose `$module` is `name`.
    #[cold]
    pub(super) fn find_module(&self, name: &str) -> vm::Result<Option<TemplateId>> {
        let index = self.store.modules.get_or_init(|| self.index_modules());
        match index.templates.get(name) {
            Some(template) => self.find_file(template),
            None if index.is_complete => Ok(None),
            None => {
                let most = self.limits.most_words_and_marks();
                let message = format!(
                    "the search for module `{name}` has passed the limit of {most} words and marks; name its template \
                     instead, or raise `max_memory` to allow more"
                );
                Err(vm::Error::new(vm::ErrorKind::Limit, message))
            }
        }
    }

    /// No deadline can stop this, so it parses no more in all than one template may have. A file that cannot be read
    /// or parsed declares no module.
    fn index_modules(&self) -> ModuleIndex {
        let added = self.store.added_sources().map(|source| (Cow::from(&source.name), Cow::from(&source.text)));
        let loaded = self.loaders.iter().flat_map(|loader| self.searched_files(&**loader));
        let (mut templates, mut words_left) = (AHashMap::new(), self.limits.most_words_and_marks());
        for (template, text) in added.chain(loaded) {
            let Some(left) = words_left.checked_sub(WORDS_FOR_EACH_FILE + words_and_marks(&text)) else {
                return ModuleIndex { templates, is_complete: false };
            };
            words_left = left;
            if let Some(module) = module_name(&text, self.limits.max_nesting) {
                templates.entry(module).or_insert_with(|| template.into_owned());
            }
        }
        ModuleIndex { templates, is_complete: true }
    }

    /// The name and the text of each, loaded when it is reached.
    fn searched_files<'a>(&'a self, loader: &'a dyn Loader) -> impl Iterator<Item = (Cow<'a, str>, Cow<'a, str>)> {
        let mut names = loader.names().unwrap_or_default();
        names.retain(|name| EXTENSIONS.iter().any(|extension| name.ends_with(extension)));
        names.sort_unstable();
        names.into_iter().filter_map(|name| {
            let text = loader.load_at_most(&name, self.limits.max_source).ok()??;
            Some((name.into(), text.into()))
        })
    }
}
