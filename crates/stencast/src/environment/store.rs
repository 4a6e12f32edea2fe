//! Where templates are kept, as source, as bytecode and linked.
//!
//! The later two forms are made on first use and dropped when the environment changes. Added templates only change
//! through `&mut`, and loaded ones are only appended, so reading either takes no lock.

use std::collections::BTreeSet;
use std::mem::take;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use indexmap::IndexMap;
use stencast_compiler::Program;
use stencast_vm::{Source, Template, TemplateId};

use super::modules::ModuleIndex;

pub(crate) struct Entry {
    pub(crate) source: Arc<Source>,
    pub(super) program: OnceLock<Arc<Program>>,
    pub(super) linked: OnceLock<Template>,
}

impl Entry {
    fn new(source: Arc<Source>, program: OnceLock<Arc<Program>>) -> Entry {
        Entry { source, program, linked: OnceLock::new() }
    }
}

#[derive(Default)]
struct Loaded {
    positions: papaya::HashMap<String, usize, ahash::RandomState>,
    entries: boxcar::Vec<Entry>,
}

/// The entries that have each later form, so that a change costs no more than the work it undoes.
#[derive(Default)]
struct Warm {
    compiled: BTreeSet<usize>,
    linked: BTreeSet<usize>,
}

/// Added templates have the even ids, and loaded ones the odd.
#[derive(Default)]
pub(crate) struct Store {
    added: IndexMap<String, Entry, ahash::RandomState>,
    loaded: OnceLock<Box<Loaded>>,
    warm: Mutex<Warm>,
    /// The names of all templates, once a suggestion has needed them.
    pub(super) listing: OnceLock<Vec<String>>,
    pub(super) modules: OnceLock<ModuleIndex>,
}

fn added_id(position: usize) -> TemplateId {
    TemplateId(position * 2)
}

fn loaded_id(position: usize) -> TemplateId {
    TemplateId(position * 2 + 1)
}

impl Store {
    #[inline]
    pub(super) fn find(&self, name: &str) -> Option<TemplateId> {
        let loaded = || self.loaded.get()?.positions.pin().get(name).copied().map(loaded_id);
        self.added.get_index_of(name).map(added_id).or_else(loaded)
    }

    /// The entry of an id that this store gave out since its last change.
    /// The template `name`, if it is ready to run.
    #[inline]
    pub(super) fn find_linked(&self, name: &str) -> Option<(TemplateId, &Template)> {
        let (id, entry) = match self.added.get_full(name) {
            Some((position, _, entry)) => (added_id(position), entry),
            None => self.find(name).map(|id| (id, self.entry(id)))?,
        };
        Some((id, entry.linked.get()?))
    }

    #[inline]
    pub(crate) fn entry(&self, TemplateId(id): TemplateId) -> &Entry {
        match self.loaded.get() {
            Some(loaded) if id % 2 == 1 => &loaded.entries[id / 2],
            _ => &self.added[id / 2],
        }
    }

    fn entry_mut(&mut self, id: usize) -> Option<&mut Entry> {
        if id % 2 == 1 {
            return self.loaded.get_mut()?.entries.get_mut(id / 2);
        }
        self.added.get_index_mut(id / 2).map(|(_, entry)| entry)
    }

    pub(super) fn added_names(&self) -> impl Iterator<Item = &str> {
        self.added.keys().map(String::as_str)
    }

    pub(super) fn added_sources(&self) -> impl Iterator<Item = &Source> {
        self.added.values().map(|entry| &*entry.source)
    }

    pub(super) fn add(&mut self, source: Arc<Source>, program: Option<Arc<Program>>) {
        let program = program.map(OnceLock::from).unwrap_or_default();
        let (position, _) = self.added.insert_full(source.name.clone(), Entry::new(source, program));
        self.warm().compiled.insert(added_id(position).0);
    }

    pub(super) fn remove(&mut self, name: &str) -> bool {
        let Some((position, ..)) = self.added.swap_remove_full(name) else { return false };
        // The last entry has moved here, with whatever it had.
        self.warm().compiled.insert(added_id(position).0);
        true
    }

    /// Keeps what a loader found, unless another thread was quicker.
    pub(super) fn keep_loaded(&self, source: Source) -> TemplateId {
        let loaded = self.loaded.get_or_init(Box::default);
        let name = source.name.clone();
        let keep = || loaded.entries.push(Entry::new(Arc::new(source), OnceLock::new()));
        loaded_id(*loaded.positions.pin().get_or_insert_with(name, keep))
    }

    /// Notes that the entry is about to be compiled and linked.
    pub(super) fn mark_warm(&self, TemplateId(id): TemplateId) {
        let mut warm = self.warm.lock().unwrap_or_else(PoisonError::into_inner);
        warm.compiled.insert(id);
        warm.linked.insert(id);
    }

    pub(super) fn forget_links(&mut self) {
        self.listing.take();
        self.modules.take();
        for id in take(&mut self.warm().linked) {
            if let Some(entry) = self.entry_mut(id) {
                entry.linked.take();
            }
        }
    }

    pub(super) fn forget_programs(&mut self) {
        for id in take(&mut self.warm().compiled) {
            if let Some(entry) = self.entry_mut(id) {
                entry.program.take();
            }
        }
    }

    pub(super) fn forget_loaded(&mut self) {
        self.loaded.take();
    }

    fn warm(&mut self) -> &mut Warm {
        self.warm.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A copy has the same sources and bytecode, and links them itself.
impl Clone for Store {
    fn clone(&self) -> Store {
        let copy = |entry: &Entry| Entry::new(Arc::clone(&entry.source), entry.program.clone());
        let added: IndexMap<_, _, _> = self.added.iter().map(|(name, entry)| (name.clone(), copy(entry))).collect();
        let mut compiled: BTreeSet<_> = (0..added.len()).map(|position| added_id(position).0).collect();
        let loaded = self.loaded.get().map(|original| {
            let loaded = Box::<Loaded>::default();
            for (name, &position) in &original.positions.pin() {
                let position = loaded.entries.push(copy(&original.entries[position]));
                loaded.positions.pin().insert(name.clone(), position);
                compiled.insert(loaded_id(position).0);
            }
            loaded
        });
        let warm = Mutex::new(Warm { compiled, linked: BTreeSet::new() });
        Store { added, loaded: loaded.map(OnceLock::from).unwrap_or_default(), warm, ..Store::default() }
    }
}
