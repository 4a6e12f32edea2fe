//! Mostly valid templates, from the grammars in `fuzz/grammars`.
//!
//! A line `[name]` starts a rule, and each further line is one way to write it, in which `<name>` stands for a rule.
//! The first way must lead to an end, since it is taken where the input or the depth has run out. The rules for
//! filters and tests come from the dialect's builtins.

use std::collections::HashMap;
use std::sync::OnceLock;

use libfuzzer_sys::arbitrary::Unstructured;
use stencast::Dialect;
use stencast_builtins::{Catalog, chat, django, jinja, json, maxbot};

const DEEPEST: usize = 12;

/// These would differ between renders that are compared: by chance, or by where a value lies in memory.
const UNREPEATABLE: [&str; 2] = ["random", "sameas"];

/// The ways to write each rule.
pub struct Grammar(HashMap<&'static str, Vec<&'static str>>);

impl Grammar {
    /// The grammar of `dialect`.
    pub fn of(dialect: Dialect) -> &'static Grammar {
        static GRAMMARS: [OnceLock<Grammar>; Dialect::ALL.len()] = [const { OnceLock::new() }; _];
        GRAMMARS[dialect as usize].get_or_init(|| {
            let jinja_rules = include_str!("../grammars/jinja.txt");
            let (text, library) = match dialect {
                Dialect::Chat => (jinja_rules, &chat::LIBRARY),
                Dialect::Maxbot => (jinja_rules, &maxbot::LIBRARY),
                Dialect::Django => (include_str!("../grammars/django.txt"), &django::LIBRARY),
                Dialect::Json => (include_str!("../grammars/json.txt"), &json::LIBRARY),
                _ => (jinja_rules, &jinja::LIBRARY),
            };
            let mut rules: HashMap<_, Vec<_>> = read_rules(text).collect();
            rules.extend([("filter", names(library.filters)), ("test", names(library.tests))]);
            rules.insert("bare filter", names(&[django::WITHOUT_ARGUMENT, django::WITH_OPTIONAL_ARGUMENT]));
            rules.insert("filter with argument", names(&[django::WITH_ARGUMENT, django::WITH_OPTIONAL_ARGUMENT]));
            Grammar(rules)
        })
    }

    /// A whole template.
    pub fn template(&self, choices: &mut Unstructured<'_>) -> String {
        let mut source = String::new();
        self.write(&self.0["template"], choices, 0, &mut source);
        source
    }

    fn write(&self, ways: &[&'static str], choices: &mut Unstructured<'_>, depth: usize, out: &mut String) {
        let mut rest = if depth < DEEPEST { choices.choose(ways).unwrap_or(&ways[0]) } else { ways[0] };
        while let Some((before, after)) = rest.split_once('<') {
            out.push_str(before);
            rest = after;
            match after.split_once('>').and_then(|(name, after)| Some((self.0.get(name)?, after))) {
                Some((ways, after)) => {
                    self.write(ways, choices, depth + 1, out);
                    rest = after;
                }
                None => out.push('<'),
            }
        }
        out.push_str(rest);
    }
}

/// A rule whose heading ends in `words` lists its ways with spaces between them.
fn read_rules(text: &'static str) -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
    text.split("\n\n").map(|rule| {
        let (heading, ways) = rule.split_once('\n').expect("a rule has a heading");
        let (name, kind) = heading[1..].split_once(']').expect("a heading is in brackets");
        (name, if kind == " words" { ways.split_whitespace().collect() } else { ways.lines().collect() })
    })
}

fn names(catalogs: &[Catalog]) -> Vec<&'static str> {
    let all = catalogs.iter().copied().flatten().map(|(name, _)| *name);
    all.filter(|name| name.starts_with(char::is_alphabetic) && !UNREPEATABLE.contains(name)).collect()
}
