//! The files that the command line names. `-` is standard input.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::failure::Failure;

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the file.
pub fn label(path: &Path) -> Cow<'_, str> {
    if is_stdin(path) { "<stdin>".into() } else { path.to_string_lossy() }
}

/// The decoded text of a file of at most `max_bytes`, which is the limit called `setting`.
pub fn read_text(path: &Path, max_bytes: usize, setting: &str) -> Result<String, Failure> {
    let (name, mut bytes) = (label(path), Vec::new());
    let mut read = |source: &mut dyn Read| source.take((max_bytes as u64).saturating_add(1)).read_to_end(&mut bytes);
    let length =
        if is_stdin(path) { read(&mut io::stdin()) } else { File::open(path).and_then(|mut file| read(&mut file)) };
    if length.map_err(|cause| Failure::of_file("read", path, cause))? > max_bytes {
        return Err(Failure::Other(format!("`{name}` is larger than the limit `{setting}`, {max_bytes} bytes")));
    }
    Ok(stencast::decode_text(&name, bytes)?)
}

/// The folder that a file is in, which is empty for the current one.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// What other templates call `file`. One outside `folder` keeps its path, so that it hides none of those inside.
pub fn name_within(folder: &Path, file: &Path) -> String {
    if is_stdin(file) {
        return label(file).into_owned();
    }
    let (folder_path, file_path) = (std::path::absolute(folder.join(".")), std::path::absolute(file));
    let inside = folder_path.ok().zip(file_path.ok()).and_then(|(folder, file)| {
        let parts: Vec<_> = file.strip_prefix(folder).ok()?.iter().map(|part| part.to_string_lossy()).collect();
        Some(parts.join("/"))
    });
    inside.unwrap_or_else(|| Path::new(".").join(file).to_string_lossy().into_owned())
}
