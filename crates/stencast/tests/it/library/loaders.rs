use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use stencast::{Environment, Error, ErrorKind, FolderLoader, Limits, context, decode_text};
use tempfile::TempDir;

use super::render;

/// A temporary folder with these files, and an environment that loads from its subfolder `site`.
fn site(files: &[(&str, &[u8])]) -> (TempDir, Environment) {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let mut env = Environment::new();
    env.add_loader(FolderLoader::new(folder.path().join("site")));
    (folder, env)
}

#[test]
fn the_folder_is_never_left() {
    let (folder, env) = site(&[("site/d/a", b"inside"), ("secret", b"outside"), ("site-two/b", b"outside")]);
    let absolute = |name| folder.path().join(name).to_str().unwrap().to_owned();
    for name in [
        "../secret",
        "d/../../secret",
        "d/../d/a",
        &absolute("secret"),
        &absolute("site/d/a"),
        "d",
        "",
        "d/a\0",
        "d/a/b",
    ] {
        assert_eq!(env.get_template(name).unwrap_err().kind(), ErrorKind::NotFound, "{name}");
    }
    #[cfg(unix)]
    {
        for (link, target) in
            [("out", "../secret"), ("up", ".."), ("sibling", "../site-two/b"), ("in", "d/a"), ("loop", "loop")]
        {
            std::os::unix::fs::symlink(target, folder.path().join("site").join(link)).unwrap();
        }
        for name in ["out", "up/secret", "sibling", "loop"] {
            assert_eq!(env.get_template(name).unwrap_err().kind(), ErrorKind::NotFound, "{name}");
        }
        assert_eq!(render(&env, "in"), "inside");
        assert_eq!(env.template_names().unwrap(), ["d/a", "in"]);
    }
}

#[test]
fn spellings_of_one_name_share_one_template() {
    let (_folder, env) = site(&[("site/d/a", b"")]);
    for name in ["./d/a", "d//a", "d/./a", "d/a"] {
        assert_eq!(env.get_template(name).unwrap().name(), "d/a");
    }
}

#[test]
fn a_missing_folder_and_a_large_file_are_named() {
    let (_folder, env) = site(&[]);
    let error = env.get_template("a").unwrap_err();
    assert!(error.kind() == ErrorKind::Io && error.message().contains("site"), "{error}");

    let (_folder, mut env) = site(&[("site/fits", b"1234"), ("site/large", b"12345")]);
    env.set_limits(Limits::default().max_source(4));
    assert_eq!(render(&env, "fits"), "1234");
    assert!(env.get_template("large").unwrap_err().message().contains("`large` is larger"));
}

#[test]
fn every_unicode_file_gives_the_same_text() {
    let text = "blåbær 😀\r\n{{ x }}";
    for marked in [text.to_owned(), format!("\u{feff}{text}")] {
        let utf16 = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect::<Vec<_>>();
        for bytes in [marked.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(decode_text("f", bytes.clone()).unwrap(), text);
            assert_eq!(render(&site(&[("site/f", &bytes)]).1, "f"), "blåbær 😀\n");
        }
    }
    assert_eq!(decode_text("f", Vec::new()).unwrap(), "");
}

#[test]
fn an_undecodable_file_is_explained() {
    for (bytes, place, guess) in [
        (&b"a\ncaf\xe9"[..], (2, 4), "Windows-1252"),
        (b"\xc3\xa5\xc3", (1, 2), "cut short"),
        (b"\xff\xfea\0b", (1, 2), "middle of a character"),
        (b"\xff\xfe\x00\xd8a\0", (1, 1), "surrogate"),
        (b"\xff\xfe\0\0a\0\0\0", (1, 1), "UTF-32"),
    ] {
        let error = decode_text("f.txt", bytes.to_vec()).unwrap_err();
        assert_eq!((error.template(), error.line().zip(error.column())), (Some("f.txt"), Some(place)));
        assert!(error.message().contains(guess), "{error}");
    }
}

#[test]
fn loaders_are_asked_in_order_and_once() {
    let (mut env, calls) = (super::environment(&[("a", "added")]), Arc::new(AtomicUsize::new(0)));
    let counter = Arc::clone(&calls);
    env.add_loader(move |name: &str| Ok((name <= "b").then(|| counter.fetch_add(1, Ordering::Relaxed).to_string())));
    env.add_loader(|name: &str| if name == "c" { Ok(Some("last".into())) } else { Err(Error::new("no connection")) });
    assert_eq!(["a", "b", "b", "c"].map(|name| render(&env, name)), ["added", "0", "0", "last"]);
    assert_eq!(env.get_template("d").unwrap_err().message(), "no connection");
    env.clear_loaded();
    assert_eq!(render(&env, "b"), "1");
}

#[test]
fn a_folder_can_be_embedded() {
    let mut env = Environment::new();
    env.add_loader(stencast::embed!("tests/it/library/embedded"));
    env.check().unwrap();
    assert_eq!(env.template_names().unwrap(), ["page.html", "parts/item.html"]);
    assert_eq!(env.get_template("page.html").unwrap().render(context! { item => "<" }).unwrap(), "<main>&lt;</main>");
}

#[test]
fn a_check_reports_every_mistake() {
    let (_folder, env) = site(&[
        ("site/a", b"{{ 1 + }}\n{{ ) }}"),
        ("site/b", b"{% include 'goood' %}\n{% if x %}{{ x|uper }}{% endif %}\n{{ x is nice }}"),
        ("site/good", b"{% include 'optional' ignore missing %}"),
        ("site/.hidden", b"{{"),
        ("site/backup~", b"{{"),
    ]);
    let error = env.check().unwrap_err();
    let found: Vec<_> =
        error.all().map(|error| (error.template().unwrap(), error.line().unwrap(), error.kind())).collect();
    let syntax = ErrorKind::Syntax;
    assert_eq!(
        found,
        [("a", 1, syntax), ("a", 2, syntax), ("b", 1, ErrorKind::NotFound), ("b", 2, syntax), ("b", 3, syntax)]
    );
    assert_eq!(error.all().nth(3).unwrap().help(), Some("did you mean `upper`?"));
    env.check_template("good").unwrap();
}
