//! An environment that follows a folder.

mod watch;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{fmt, thread};

use arc_swap::ArcSwap;
use watch::{Stopped, Stopper, Watch};

use crate::{Environment, FolderLoader, Result};

/// How long the folder must be still before it is read.
const PAUSE: Duration = Duration::from_millis(10);
/// How long it must stay still if what was read looks like the middle of a save.
const DOUBTFUL_PAUSE: Duration = Duration::from_millis(250);
/// A folder that is never still is read after this long anyway.
const LONGEST_WAIT: Duration = Duration::from_secs(5);

/// Keeps an [`Environment`] up to date with a folder of templates. It needs the cargo feature `reload`.
///
/// After each change, a thread loads and checks all the templates, and puts them in place at once. If any has an
/// error, the last good version stays. Dropping the reloader ends the watching.
///
/// ```
/// use stencast::{Environment, Reloader};
///
/// # let temporary = tempfile::tempdir()?;
/// # let folder = temporary.path();
/// std::fs::write(folder.join("index.html"), "{{ 6 * 7 }}")?;
/// let templates = Reloader::new(Environment::new(), folder, |outcome| match outcome {
///     Ok(()) => eprintln!("reloaded"),
///     Err(error) => eprintln!("{error}"),
/// })?;
/// assert_eq!(templates.current().get_template("index.html")?.render(())?, "42");
/// # Ok::<(), stencast::Error>(())
/// ```
pub struct Reloader {
    current: Arc<ArcSwap<Environment>>,
    _stopper: Stopper,
}

impl Reloader {
    /// Adds the templates in `folder` to those of `base`, as a [`FolderLoader`] does, and watches them. `report` is
    /// told how each later reload went, on the watching thread.
    ///
    /// # Errors
    ///
    /// The folder cannot be watched, or [`Environment::check`] finds errors: there is no good version yet.
    pub fn new(
        base: Environment,
        folder: impl AsRef<Path>,
        report: impl FnMut(Result<()>) + Send + 'static,
    ) -> Result<Reloader> {
        // Watching starts first, so that no edit falls between the two.
        let (watch, stopper) = Watch::start(folder.as_ref())?;
        let folder = watch.folder().to_owned();
        let current = Arc::new(ArcSwap::from_pointee(load(&base, &folder)?));
        let follower = Follower { base, folder, watch, current: Arc::clone(&current) };
        let thread = thread::Builder::new().name("stencast-reload".to_owned());
        thread.spawn(move || follower.run(report))?;
        Ok(Reloader { current, _stopper: stopper })
    }

    /// The newest good version, which later edits leave as it is. Getting it takes no lock.
    pub fn current(&self) -> Environment {
        Environment::clone(&self.current.load())
    }
}

impl fmt::Debug for Reloader {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Reloader").finish_non_exhaustive()
    }
}

/// Checking loads every template, so the result does not go back to the folder for any of them.
fn load(base: &Environment, folder: &Path) -> Result<Environment> {
    let mut env = base.clone();
    env.add_loader(FolderLoader::new(folder));
    env.check().map(|()| env)
}

/// The watching thread.
struct Follower {
    base: Environment,
    folder: PathBuf,
    watch: Watch,
    current: Arc<ArcSwap<Environment>>,
}

impl Follower {
    fn run(mut self, mut report: impl FnMut(Result<()>)) {
        let mut names = self.current.load().template_names().unwrap_or_default();
        while let Ok(next) = self.next_version(&names) {
            report(next.map(|env| {
                names = env.template_names().unwrap_or_default();
                self.current.store(Arc::new(env));
            }));
        }
    }

    /// Waits for a change, and reads the folder once that is complete. `names` are the current templates.
    fn next_version(&mut self, names: &[String]) -> Result<Result<Environment>, Stopped> {
        self.watch.wait_for_change()?;
        let deadline = Instant::now() + LONGEST_WAIT;
        loop {
            self.watch.wait_until_still(PAUSE, deadline)?;
            let next = self.watch.renew().and_then(|()| load(&self.base, &self.folder));
            let is_doubtful = next.as_ref().map_or(true, |next| self.loses_any(names, next));
            // A change during the reading may have been read in part.
            let pause = if is_doubtful { DOUBTFUL_PAUSE } else { PAUSE };
            if Instant::now() >= deadline || !self.watch.changes_within(pause)? {
                return Ok(next);
            }
        }
    }

    /// Editors move a file away, or empty it, before they write the new text.
    fn loses_any(&self, names: &[String], next: &Environment) -> bool {
        let has_text = |env: &Environment, name| env.get_template(name).is_ok_and(|found| !found.source().is_empty());
        let current = self.current.load();
        names.iter().any(|name| has_text(&current, name) && !has_text(next, name))
    }
}
