//! MaxBot's state in a file, which one run has at a time.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use stencast::{Limits, Value};

use crate::batch::check_namespaces;
use crate::data::{Format, read_file};
use crate::failure::Failure;
use crate::output::{Draft, follow_links, is_special};

pub struct StateFile<'p> {
    path: &'p Path,
    /// The state file itself cannot carry the lock, since saving replaces it.
    _lock: File,
}

impl StateFile<'_> {
    /// Waits until no other run has the file.
    pub fn lock(path: &Path) -> Result<StateFile<'_>, Failure> {
        let lock = || {
            if is_special(path) || path.is_dir() {
                return Err(io::Error::other("it is not a regular file"));
            }
            let mut lock_path = follow_links(path)?.into_os_string();
            lock_path.push(".lock");
            // It is never removed: a run that waits on a removed file would not exclude one that makes a new one.
            let lock = File::options().create(true).truncate(false).write(true).open(lock_path)?;
            lock.lock().map(|()| lock)
        };
        Ok(StateFile { path, _lock: lock().map_err(|cause| Failure::of_file("lock", path, cause))? })
    }

    pub fn read(&self, limits: Limits) -> Result<Value, Failure> {
        if !fs::exists(self.path).map_err(|cause| Failure::of_file("read", self.path, cause))? {
            return Ok(Value::default());
        }
        let state = read_file(self.path, Format::Json, limits)?;
        check_namespaces(&state)
            .map_err(|why| Failure::Other(format!("cannot use `{}`: {why}", self.path.display())))?;
        Ok(state)
    }

    /// A state that a run with the same `limits` could not read is refused, since it would stop every later run.
    pub fn save(self, state: &Value, limits: Limits) -> Result<(), Failure> {
        let refuse = |why: &str| Failure::Other(format!("cannot save the state in `{}`: {why}", self.path.display()));
        let text = state.to_json().map_err(|error| refuse(error.message()))? + "\n";
        if text.len() > limits.max_memory {
            return Err(refuse(&format!("it is larger than the limit `max_memory`, {} bytes", limits.max_memory)));
        }
        Value::from_json_within(&text, limits).map_err(|error| refuse(error.message()))?;
        let draft = Draft::new(self.path)?;
        draft.file().write_all(text.as_bytes()).map_err(|cause| Failure::of_file("write", self.path, cause))?;
        draft.commit()
    }
}
