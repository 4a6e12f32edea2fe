//! When a folder changes, and when it is still again.

use std::collections::HashSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use notify::event::{AccessKind, ModifyKind};
use notify::{Config, Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};
use stencast_vm as vm;

use crate::{Error, Result};

/// Only inotify tells when a writer closes its file.
const REPORTS_CLOSING: bool = cfg!(any(target_os = "linux", target_os = "android"));

enum Signal {
    Changed(Event),
    Stop,
}

/// Makes its [`Watch`] stop waiting when it is dropped.
pub(super) struct Stopper(Sender<Signal>);

impl Drop for Stopper {
    fn drop(&mut self) {
        // If the watch is gone, there is nothing to stop.
        let _ = self.0.send(Signal::Stop);
    }
}

pub(super) struct Stopped;

pub(super) struct Watch {
    folder: PathBuf,
    watcher: RecommendedWatcher,
    signals: Receiver<Signal>,
    /// The files that have been written to and not yet closed.
    half_written: HashSet<PathBuf>,
    /// A watch follows a folder and not its name, so it must be renewed when another folder takes that name. So it must
    /// after lost events, which may have told of new folders.
    is_stale: bool,
}

impl Watch {
    pub(super) fn start(folder: &Path) -> Result<(Watch, Stopper)> {
        let folder = std::path::absolute(folder.join(".")).map_err(|cause| unwatchable(folder, cause))?;
        let folder: PathBuf = folder.components().collect();
        let (sender, signals) = mpsc::channel();
        let (stopper, watched) = (Stopper(sender.clone()), folder.clone());
        let forward = move |event: notify::Result<Event>| {
            // After an error anything may have changed.
            let event = event.unwrap_or_else(|_| Event::new(EventKind::Any));
            let is_neighbour = |path: &PathBuf| path.parent() == watched.parent() && *path != watched;
            if event.paths.is_empty() || !event.paths.iter().all(is_neighbour) {
                let _ = sender.send(Signal::Changed(event));
            }
        };
        // By default reading is reported too, and each reload would set off the next.
        let config = Config::default().with_event_kinds(EventKindMask::CORE | EventKindMask::ACCESS_CLOSE);
        // The loader never leaves the folder, and a link could lead to more folders than the system can watch.
        let config = config.with_follow_symlinks(false);
        let mut watcher = RecommendedWatcher::new(forward, config).map_err(|cause| unwatchable(&folder, cause))?;
        watcher.watch(&folder, RecursiveMode::Recursive).map_err(|cause| unwatchable(&folder, cause))?;
        if let Some(parent) = folder.parent() {
            // The parent only tells when the folder is replaced. Edits are seen even if it may not be read.
            let _ = watcher.watch(parent, RecursiveMode::NonRecursive);
        }
        Ok((Watch { folder, watcher, signals, half_written: HashSet::new(), is_stale: false }, stopper))
    }

    /// The folder's absolute path.
    pub(super) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(super) fn wait_for_change(&mut self) -> Result<(), Stopped> {
        self.changes_within(Duration::MAX).map(drop)
    }

    /// Waits until no file is half written and nothing has changed for `pause`, or until `deadline`.
    pub(super) fn wait_until_still(&mut self, pause: Duration, deadline: Instant) -> Result<(), Stopped> {
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            if !self.changes_within(if self.half_written.is_empty() { pause } else { left })? {
                break;
            }
        }
        self.half_written.clear();
        Ok(())
    }

    pub(super) fn changes_within(&mut self, time: Duration) -> Result<bool, Stopped> {
        match self.signals.recv_timeout(time) {
            Ok(Signal::Changed(event)) => {
                self.note(event);
                Ok(true)
            }
            Err(RecvTimeoutError::Timeout) => Ok(false),
            Ok(Signal::Stop) | Err(RecvTimeoutError::Disconnected) => Err(Stopped),
        }
    }

    fn note(&mut self, event: Event) {
        self.is_stale |= event.need_rescan() || event.paths.contains(&self.folder);
        match event.kind {
            // Events were lost, perhaps those of files that were closed.
            _ if event.need_rescan() => self.half_written.clear(),
            EventKind::Modify(ModifyKind::Data(_)) if REPORTS_CLOSING => {
                // Editors keep their hidden swap files open for as long as they run.
                let is_hidden =
                    |path: &PathBuf| path.file_name().is_some_and(|name| name.as_encoded_bytes()[0] == b'.');
                self.half_written.extend(event.paths.into_iter().filter(|path| !is_hidden(path)));
            }
            EventKind::Access(AccessKind::Close(_)) | EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_)) => {
                for path in &event.paths {
                    self.half_written.remove(path);
                }
            }
            _ => {}
        }
    }

    /// Moves the watch to the folder that has the name now.
    pub(super) fn renew(&mut self) -> Result<()> {
        if self.is_stale {
            // The watch of a deleted folder has ended by itself.
            let _ = self.watcher.unwatch(&self.folder);
            let watched = self.watcher.watch(&self.folder, RecursiveMode::Recursive);
            watched.map_err(|cause| unwatchable(&self.folder, cause))?;
            self.is_stale = false;
        }
        Ok(())
    }
}

fn unwatchable(folder: &Path, cause: impl Display) -> Error {
    Error(vm::Error::new(vm::ErrorKind::Io, format!("cannot watch `{}`: {cause}", folder.display())))
}

#[cfg(test)]
mod tests {
    use notify::event::{DataChange, Flag};

    use super::*;

    #[test]
    fn lost_events_renew_the_watch_and_end_the_wait_for_writers() {
        let folder = tempfile::tempdir().unwrap();
        let (mut watch, _stopper) = Watch::start(folder.path()).unwrap();
        watch.note(Event::new(EventKind::Modify(ModifyKind::Data(DataChange::Any))).add_path(folder.path().join("a")));
        assert_eq!((watch.half_written.len(), watch.is_stale), (usize::from(REPORTS_CLOSING), false));
        watch.note(Event::new(EventKind::Other).set_flag(Flag::Rescan));
        assert_eq!((watch.half_written.len(), watch.is_stale), (0, true));
    }
}
