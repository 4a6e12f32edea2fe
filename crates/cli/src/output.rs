//! Standard output, and files that are replaced whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::Failure;
use crate::input::folder_of;

/// More links than this in a row are taken for a circle.
const MOST_LINKS: usize = 40;

pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    output.write_all(text.as_ref()).and_then(|()| output.flush()).map_err(Failure::writing)
}

/// The next content of a file. Until it is committed, the file stays as it was.
pub struct Draft {
    /// As the user spelt it.
    path: PathBuf,
    target: PathBuf,
    temporary: NamedTempFile,
}

impl Draft {
    pub fn new(path: &Path) -> Result<Draft, Failure> {
        let start = || {
            let target = follow_links(path)?;
            let temporary = temporary_beside(&target, fs::metadata(&target).ok())?;
            Ok(Draft { path: path.to_owned(), target, temporary })
        };
        start().map_err(|cause| Failure::of_file("write", path, cause))
    }

    pub fn file(&self) -> &File {
        self.temporary.as_file()
    }

    pub fn commit(self) -> Result<(), Failure> {
        // Without the sync, a power cut could leave the new name with no content.
        let saved = self.file().sync_all().and_then(|()| Ok(self.temporary.persist(&self.target)?));
        saved.map(drop).map_err(|cause| Failure::of_file("write", &self.path, cause))
    }
}

/// Whether `path` is a device or a pipe, such as `/dev/null`, which must be written to and not replaced.
pub fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// The file that `path` leads to, which need not exist. Replacing a link itself would leave that file stale.
pub fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links go in a circle"))
}

/// Whether replacing one would replace the other, however they are spelt. Neither need exist.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let resolve = |path| {
        let file = follow_links(path).ok()?;
        Some(folder_of(&file).join(".").canonicalize().ok()?.join(file.file_name()?))
    };
    resolve(one).is_some_and(|one| Some(one) == resolve(other))
}

/// A file with the permissions of the `old` one, or else those of any new file.
fn temporary_beside(target: &Path, old: Option<Metadata>) -> io::Result<NamedTempFile> {
    if old.as_ref().is_some_and(Metadata::is_dir) {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let mut builder = tempfile::Builder::new();
    builder.prefix(".stencast-");
    let folder = folder_of(target).join(".");
    let Some(old) = old else { return builder.make_in(folder, |path| File::create_new(path)) };
    // This one starts out private, as the old one may be.
    let temporary = builder.tempfile_in(folder)?;
    temporary.as_file().set_permissions(old.permissions())?;
    Ok(temporary)
}
