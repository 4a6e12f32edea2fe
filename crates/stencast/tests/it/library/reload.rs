use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use stencast::{Environment, ErrorKind, Reloader, Result};
use tempfile::TempDir;

use super::render;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Site {
    root: TempDir,
    reloader: Reloader,
    reports: Receiver<Result<()>>,
}

impl Site {
    fn new() -> Site {
        let root = TempDir::new().unwrap();
        let folder = root.path().join("templates");
        fs::create_dir_all(folder.join("parts")).unwrap();
        fs::write(folder.join("page"), "{% extends 'base' %}{% block b %}{% include 'parts/a' %}{% endblock %}")
            .unwrap();
        fs::write(folder.join("base"), "<{% block b %}{% endblock %}{{ mark }}>").unwrap();
        fs::write(folder.join("parts/a"), "one").unwrap();
        let mut base = Environment::new();
        base.add_global("mark", "!");
        let (sender, reports) = mpsc::channel();
        let reloader = Reloader::new(base, folder, move |outcome| drop(sender.send(outcome))).unwrap();
        Site { root, reloader, reports }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root.path().join("templates").join(name)
    }

    fn page(&self) -> String {
        render(&self.reloader.current(), "page")
    }

    fn await_page(&self, expected: &str) {
        while self.page() != expected {
            drop(self.reports.recv_timeout(PATIENCE).expect("no reload came"));
        }
    }
}

#[test]
fn edits_to_parents_and_includes_show_and_an_old_version_stays_whole() {
    let site = Site::new();
    let first = site.reloader.current();
    fs::write(site.path("parts/a"), "two").unwrap();
    site.await_page("<two!>");
    fs::write(site.path("base"), "[{% block b %}{% endblock %}]").unwrap();
    site.await_page("[two]");
    assert_eq!(render(&first, "page"), "<one!>");
}

#[test]
fn a_broken_edit_is_reported_while_the_last_good_version_serves() {
    let site = Site::new();
    fs::write(site.path("parts/a"), "\n{{ 1 + }}").unwrap();
    let error = site.reports.recv_timeout(PATIENCE).unwrap().unwrap_err();
    assert_eq!((error.template(), error.line()), (Some("parts/a"), Some(2)));
    assert_eq!(site.page(), "<one!>");
    fs::write(site.path("parts/a"), "mended").unwrap();
    site.await_page("<mended!>");
}

#[test]
fn saves_by_renaming_are_seen_each_time_and_editors_copies_are_ignored() {
    let site = Site::new();
    fs::write(site.path("parts/#a#"), "{{ unfinished").unwrap();
    for text in ["two", "three"] {
        fs::rename(site.path("parts/a"), site.path("parts/a~")).unwrap();
        fs::write(site.path("parts/a.new"), text).unwrap();
        fs::rename(site.path("parts/a.new"), site.path("parts/a")).unwrap();
        site.await_page(&format!("<{text}!>"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_is_not_read_until_its_writer_closes_it() {
    let site = Site::new();
    let mut file = fs::File::create(site.path("parts/a")).unwrap();
    file.write_all(b"half").unwrap();
    assert_eq!(site.reports.recv_timeout(Duration::from_millis(400)).err(), Some(RecvTimeoutError::Timeout));
    file.write_all(b" and half").unwrap();
    drop(file);
    site.await_page("<half and half!>");
}

#[test]
#[cfg(unix)]
fn the_folder_may_be_replaced_by_another_or_by_a_link() {
    let site = Site::new();
    let at = |name| site.root.path().join(name);
    for release in ["first", "second"] {
        fs::create_dir(at(release)).unwrap();
        fs::write(at(release).join("page"), release).unwrap();
    }
    fs::remove_dir_all(at("templates")).unwrap();
    for release in ["first", "second"] {
        std::os::unix::fs::symlink(at(release), at("next")).unwrap();
        fs::rename(at("next"), at("templates")).unwrap();
        site.await_page(release);
        fs::write(at(release).join("page"), "edited").unwrap();
        site.await_page("edited");
    }
}

#[test]
fn a_bad_start_is_an_error() {
    let folder = TempDir::new().unwrap();
    let start = |path| Reloader::new(Environment::new(), path, drop).unwrap_err().kind();
    assert_eq!(start(folder.path().join("missing")), ErrorKind::Io);
    fs::write(folder.path().join("page"), "{{ 1|nonsense }}").unwrap();
    assert_eq!(start(folder.path().to_owned()), ErrorKind::Syntax);
}

#[test]
fn dropping_it_ends_the_thread() {
    let Site { reloader, reports, root: _root } = Site::new();
    drop(reloader);
    assert_eq!(reports.recv_timeout(PATIENCE).err(), Some(RecvTimeoutError::Disconnected));
}

#[test]
#[cfg(target_os = "linux")]
fn a_link_out_of_the_folder_is_not_watched() {
    let root = TempDir::new().unwrap();
    let [folder, outside] = ["templates", "outside"].map(|name| root.path().join(name));
    [&folder, &outside].into_iter().try_for_each(fs::create_dir).unwrap();
    std::os::unix::fs::symlink(&outside, folder.join("link")).unwrap();
    let (sender, reports) = mpsc::channel();
    let _reloader = Reloader::new(Environment::new(), folder, move |outcome| drop(sender.send(outcome))).unwrap();
    fs::write(outside.join("log"), "a line").unwrap();
    assert_eq!(reports.recv_timeout(Duration::from_millis(400)).err(), Some(RecvTimeoutError::Timeout));
}
