//! Runs the examples in the README and in `docs/`.
//!
//! They are in fenced blocks whose info string is `DIALECT example`, with `html` after it to turn escaping on. A first
//! line `data: JSON` gives the block's context. Each example is a template, then `→ ` and its output, whose further
//! lines are indented by two spaces. `→ error: TEXT` expects an error whose message contains the text.

use std::fs;
use std::path::Path;

use stencast::{Environment, Value};
use stencast_builtins::{Catalog, chat, jinja, maxbot};

struct Example {
    /// The file and line of its output.
    place: String,
    dialect: String,
    autoescape: bool,
    data: String,
    template: String,
    expected: String,
}

impl Example {
    fn render(&self) -> stencast::Result<String> {
        let mut env = Environment::with_dialect(self.dialect.parse()?);
        if self.autoescape {
            env.set_autoescape(true);
        }
        env.render_str(&self.template, Value::from_json(&self.data)?)
    }

    /// What is wrong with it, if anything.
    fn fault(&self) -> Option<String> {
        let found = match (self.render(), self.expected.strip_prefix("error: ")) {
            (Ok(output), None) if output == self.expected => return None,
            (Err(error), Some(part)) if error.message().contains(part) => return None,
            (Ok(output), _) => output,
            (Err(error), _) => format!("error: {}", error.message()),
        };
        Some(format!("{}\n  expected {:?}\n     found {found:?}", self.place, self.expected))
    }
}

fn all_examples() -> Vec<Example> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let files = [root.join("docs"), root].into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let pages = files.map(|file| file.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end == "md"));
    let examples =
        |page: &Path| examples_in(page.file_name().unwrap().to_str().unwrap(), &fs::read_to_string(page).unwrap());
    pages.flat_map(|page| examples(&page)).collect()
}

fn examples_in(page_name: &str, page: &str) -> Vec<Example> {
    let (mut lines, mut examples) = (page.lines().zip(1..), Vec::new());
    while let Some((line, _)) = lines.next() {
        let Some(info) = line.strip_prefix("```") else { continue };
        let block: Vec<_> = lines.by_ref().take_while(|(line, _)| *line != "```").collect();
        let (dialect, autoescape) = match info.split_whitespace().collect::<Vec<_>>()[..] {
            [dialect, "example"] => (dialect, false),
            [dialect, "example", "html"] => (dialect, true),
            [_, "example", ..] => panic!("{page_name}: only `html` can follow `example`, in `{info}`"),
            _ => continue,
        };
        let data = block.first().and_then(|(line, _)| line.strip_prefix("data: "));
        let mut rest = &block[usize::from(data.is_some())..];
        while let Some(start) = rest.iter().position(|(line, _)| !line.is_empty()) {
            let arrow = rest.iter().position(|(line, _)| line.starts_with('→'));
            let arrow = arrow.unwrap_or_else(|| panic!("{page_name}:{}: the example has no output", rest[start].1));
            let end = arrow + output_length(&rest[arrow..]);
            examples.push(Example {
                place: format!("{page_name}:{}", rest[arrow].1),
                dialect: dialect.to_owned(),
                autoescape,
                data: data.unwrap_or("{}").to_owned(),
                template: join(&rest[start..arrow], 0),
                expected: join(&rest[arrow..end], 2),
            });
            rest = &rest[end..];
        }
    }
    examples
}

/// How many of `lines` belong to the output that starts on the first. Empty ones do if an indented one follows.
fn output_length(lines: &[(&str, usize)]) -> usize {
    let further = lines[1..].iter().take_while(|(line, _)| line.is_empty() || line.starts_with("  ")).count();
    lines[..=further].iter().rposition(|(line, _)| !line.is_empty()).unwrap() + 1
}

/// The lines as one text, each without its first `margin` characters.
fn join(lines: &[(&str, usize)], margin: usize) -> String {
    lines.iter().map(|(line, _)| line.chars().skip(margin).collect()).collect::<Vec<String>>().join("\n")
}

#[test]
fn every_example_prints_what_it_shows() {
    let examples = all_examples();
    assert!(!examples.is_empty());
    let faults: Vec<_> = examples.iter().filter_map(Example::fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_wrong_example_is_noticed() {
    let page = "```jinja example\ndata: {\"n\": 2}\n{{ n }}\n\nb\n→ 2\n\n  b\n\n{{ n }}\n→ 3\n{{ n }}\n→ error: 2\n```";
    let wrong: Vec<_> = examples_in("page.md", page).iter().map(|example| example.fault().is_some()).collect();
    assert_eq!(wrong, [false, true, true]);
}

#[test]
fn every_builtin_of_jinja_and_its_presets_has_an_example() {
    let examples = all_examples();
    let libraries = [("jinja", &jinja::LIBRARY), ("chat", &chat::LIBRARY), ("maxbot", &maxbot::LIBRARY)];
    for (dialect, library) in libraries {
        let relevant = examples.iter().filter(|example| ["jinja", dialect].contains(&example.dialect.as_str()));
        let templates: Vec<_> = relevant.map(|example| example.template.as_str()).collect();
        let unused = |topics: &[Catalog], openings: &[&str]| -> Vec<&str> {
            let is_used = |name: &str| {
                openings.iter().any(|opening| templates.iter().any(|template| mentions(template, opening, name)))
            };
            topics.iter().copied().flatten().map(|&(name, _)| name).filter(|name| !is_used(name)).collect()
        };
        assert_eq!(unused(library.filters, &["|"]), [""; 0], "filters of {dialect}");
        assert_eq!(unused(library.tests, &[" is ", "select(\"", "reject(\""]), [""; 0], "tests of {dialect}");
        assert_eq!(unused(library.functions, &["{{ ", "= "]), [""; 0], "functions of {dialect}");
    }
}

/// Whether `opening` is followed by the whole name `name` somewhere in `template`.
fn mentions(template: &str, opening: &str, name: &str) -> bool {
    let mut rests = template.split(opening).skip(1).filter_map(|after| after.strip_prefix(name));
    rests.any(|rest| !rest.starts_with(|next: char| next.is_alphanumeric() || next == '_' || next == '='))
}
