//! The modules of JSON templates, which go by the names that they declare.

use ahash::AHashMap;
use stencast_syntax::json::module_name;
use stencast_vm::{self as vm, TemplateId};

use super::Engine;

/// Of a loader's files, only these are searched.
const EXTENSIONS: [&str; 3] = [".modl", ".json", ".templ"];

impl Engine {
    /// The template whose `$module` is `name`.
    #[cold]
    pub(super) fn find_module(&self, name: &str) -> vm::Result<Option<TemplateId>> {
        let templates = self.store.modules.get_or_init(|| self.index_modules());
        templates.get(name).map_or(Ok(None), |template| self.find_file(template))
    }

    /// Each module's name with that of its template. A file that cannot be read or parsed declares none.
    fn index_modules(&self) -> AHashMap<String, String> {
        let mut templates = AHashMap::new();
        let mut add = |template: &str, text: &str| {
            if self.limits.admit(template, text).is_ok()
                && let Some(module) = module_name(text, self.limits.max_nesting)
            {
                templates.entry(module).or_insert_with(|| template.to_owned());
            }
        };
        self.store.added_sources().for_each(|source| add(&source.name, &source.text));
        for loader in &self.loaders {
            let mut names = loader.names().unwrap_or_default();
            names.retain(|name| EXTENSIONS.iter().any(|extension| name.ends_with(extension)));
            names.sort_unstable();
            for name in names {
                if let Ok(Some(text)) = loader.load_at_most(&name, self.limits.max_source) {
                    add(&name, &text);
                }
            }
        }
        templates
    }
}
