//! Templates in a folder.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use stencast_vm as vm;

use super::{Loader, decode_text, tidy_path};
use crate::limits::source_too_large;
use crate::{Error, Result};

/// A misspelt name has the folder listed for a suggestion, and that folder may be someone's home.
const MOST_LISTED: usize = 50_000;

/// Loads the files in a folder and below it, by relative names with `/`, decoded as [`decode_text`] says.
///
/// It never leaves its folder: an absolute name, one with `..`, and a link that leads outside are not found. Links
/// are resolved just before a file is opened, so strangers must not be able to change the folder meanwhile.
///
/// ```
/// # let temporary = tempfile::tempdir()?;
/// # let folder = temporary.path();
/// std::fs::write(folder.join("index.html"), "{{ 6 * 7 }}")?;
/// let mut env = stencast::Environment::new();
/// env.add_loader(stencast::FolderLoader::new(folder));
/// assert_eq!(env.get_template("index.html")?.render(())?, "42");
/// # Ok::<(), stencast::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FolderLoader {
    folder: PathBuf,
}

impl FolderLoader {
    /// A loader for `folder`, which is not read until a template is needed.
    pub fn new(folder: impl Into<PathBuf>) -> FolderLoader {
        FolderLoader { folder: folder.into() }
    }

    /// The folder without links. It is resolved each time, since deployments swap folders by changing a link.
    fn root(&self) -> Result<PathBuf> {
        let folder = if self.folder.as_os_str().is_empty() { Path::new(".") } else { &self.folder };
        folder.canonicalize().map_err(|cause| unreadable(folder, cause))
    }
}

/// The regular file that `name` refers to, if it is inside `root`.
fn resolve(root: &Path, name: &str) -> Option<PathBuf> {
    let is_plain = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    if !Path::new(name).components().all(is_plain) {
        return None;
    }
    // Every failure counts as "not found", so that errors tell nothing about what lies outside.
    root.join(name).canonicalize().ok().filter(|path| path.starts_with(root) && path.is_file())
}

impl Loader for FolderLoader {
    fn load(&self, name: &str) -> Result<Option<String>> {
        self.load_at_most(name, usize::MAX)
    }

    fn load_at_most(&self, name: &str, max_bytes: usize) -> Result<Option<String>> {
        let Some(path) = resolve(&self.root()?, name) else { return Ok(None) };
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take((max_bytes as u64).saturating_add(1)).read_to_end(&mut bytes))
            .map_err(|cause| unreadable(Path::new(name), cause))?;
        if bytes.len() > max_bytes {
            return Err(Error(source_too_large(name, max_bytes)));
        }
        decode_text(name, bytes).map(Some)
    }

    /// Leaves out hidden files and folders, editors' copies that start with `#` or end in `~`, and what is in linked
    /// folders. More than 50,000 files and folders are an error.
    fn names(&self) -> Result<Vec<String>> {
        let root = self.root()?;
        let (mut names, mut folders) = (Vec::new(), vec![String::new()]);
        let mut visits = 0..MOST_LISTED;
        while let Some(prefix) = folders.pop() {
            let folder = root.join(&prefix);
            for entry in fs::read_dir(&folder).map_err(|cause| unreadable(&folder, cause))? {
                let entry = entry.map_err(|cause| unreadable(&folder, cause))?;
                if visits.next().is_none() {
                    return Err(unreadable(&root, io::Error::other(format!("it has over {MOST_LISTED} entries"))));
                }
                let Ok(file_name) = entry.file_name().into_string() else { continue };
                if file_name.starts_with(['.', '#']) || file_name.ends_with('~') {
                    continue;
                }
                let name = format!("{prefix}{file_name}");
                match entry.file_type() {
                    Ok(kind) if kind.is_dir() => folders.push(name + "/"),
                    Ok(kind) if kind.is_file() || resolve(&root, &name).is_some() => names.push(name),
                    _ => {}
                }
            }
        }
        Ok(names)
    }

    fn canonical_name<'n>(&self, name: &'n str) -> Cow<'n, str> {
        tidy_path(name)
    }
}

fn unreadable(path: &Path, cause: io::Error) -> Error {
    Error(vm::Error::new(vm::ErrorKind::Io, format!("cannot read `{}`: {cause}", path.display())).with_cause(cause))
}
