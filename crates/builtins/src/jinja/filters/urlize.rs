//! `urlize`, which turns the addresses in a text into links.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use stencast_vm::ops::{self, Comparison};
use stencast_vm::{Args, Error, HtmlSpelling, Result, State, Value};

use crate::Catalog;
use crate::jinja::arguments::{Text, flag, given};
use crate::python::text::{is_space, is_word, split_whitespace};
use crate::python::unicode::is_decimal;

pub const FILTERS: Catalog = &[("urlize", urlize)];

/// A bare domain is only taken for an address if it ends in one of these.
const WELL_KNOWN_ENDINGS: [&str; 8] = ["com", "net", "int", "edu", "gov", "org", "info", "mil"];

fn urlize<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [limit, nofollow, target, rel, schemes]) =
        args.bind([""], ["trim_url_limit", "nofollow", "target", "rel", "extra_schemes"])?;
    let linker = Linker {
        state,
        label_limit: given(limit),
        attributes: link_attributes(state, rel, flag(state, nofollow)?, target)?,
        schemes: given(schemes).map_or(Ok(Vec::new()), |schemes| extra_schemes(state, schemes))?,
    };
    let text = Text::of(state, &ops::escape(state, input, &HtmlSpelling::DECIMAL)?)?;
    state.charge(text.len())?;
    let linked = Value::build_str(|out| {
        for word_and_space in text.split_inclusive(is_space) {
            let word = word_and_space.trim_end_matches(is_space);
            let (start, end) = without_punctuation(word);
            let written = out.len();
            out.push_str(&word[..start]);
            linker.write(&word[start..end], out)?;
            out.push_str(&word_and_space[end..]);
            state.charge_bytes(out.len() - written)?;
            state.check_memory(out.len())?;
        }
        Ok(())
    });
    Ok(linked?.with_safety(state.autoescape()))
}

/// ` rel="..." target="..."`
fn link_attributes<'r>(
    state: &State<'r>,
    rel: Option<&Value<'r>>,
    nofollow: bool,
    target: Option<&Value<'r>>,
) -> Result<String> {
    let rel = match rel {
        Some(rel) if ops::is_true(state, rel)? => Text::require(state, rel)?,
        _ => Text::of(state, &"".into())?,
    };
    state.charge(rel.len())?;
    let mut relations = BTreeSet::from(["noopener"]);
    relations.extend(split_whitespace(&rel).chain(nofollow.then_some("nofollow")));
    let mut attributes = String::from(" rel=\"");
    let relations = Value::from(Vec::from_iter(relations).join(" "));
    ops::write_escaped(state, &relations, &HtmlSpelling::DECIMAL, &mut attributes)?;
    if let Some(target) = target
        && ops::is_true(state, target)?
    {
        attributes.push_str("\" target=\"");
        ops::write_escaped(state, target, &HtmlSpelling::DECIMAL, &mut attributes)?;
    }
    Ok(attributes + "\"")
}

fn extra_schemes<'r>(state: &State<'r>, schemes: &Value<'r>) -> Result<Vec<Text<'r>>> {
    let check = |scheme: &Value<'r>| {
        let scheme = Text::require(state, scheme)?;
        match scheme.split_once(':') {
            Some((name, "" | "/" | "//")) if is_run(name, 2..=usize::MAX, |c| is_word(c) || ".+-".contains(c)) => {
                Ok(scheme)
            }
            _ => {
                Err(Error::runtime(format!("`{}` is not the start of an address, as `tel:` or `ftp://` is", &*scheme)))
            }
        }
    };
    schemes.to_vec(state)?.iter().map(check).collect()
}

/// Where `word` starts and ends without the brackets and stops around it. It keeps those that close its own brackets.
fn without_punctuation(word: &str) -> (usize, usize) {
    let mut core = word;
    while let Some(rest) = core.strip_prefix(['(', '<']).or_else(|| core.strip_prefix("&lt;")) {
        core = rest;
    }
    let start = word.len() - core.len();
    while let Some(rest) = core.strip_suffix([')', '>', '.', ',']).or_else(|| core.strip_suffix("&gt;")) {
        core = rest;
    }
    let mut end = start + core.len();
    for (open, close) in [("(", ")"), ("<", ">"), ("&lt;", "&gt;")] {
        let opened = word[start..end].matches(open).count();
        if opened > word[start..end].matches(close).count()
            && let Some((offset, _)) = word[end..].match_indices(close).take(opened).last()
        {
            end += offset + close.len();
        }
    }
    (start, end)
}

struct Linker<'s, 'r> {
    state: &'s State<'r>,
    label_limit: Option<&'s Value<'r>>,
    attributes: String,
    schemes: Vec<Text<'r>>,
}

impl Linker<'_, '_> {
    /// Appends `word`, which is escaped already, as a link if it is an address.
    fn write(&self, word: &str, out: &mut String) -> Result<()> {
        if is_web_address(word) {
            let scheme = if word.starts_with("https://") || word.starts_with("http://") { "" } else { "https://" };
            out.extend(["<a href=\"", scheme, word, "\"", &self.attributes, ">"]);
            self.write_label(word, out)?;
            out.push_str("</a>");
        } else if let Some(mailbox) = mailbox(word) {
            out.extend(["<a href=\"mailto:", mailbox, "\">", mailbox, "</a>"]);
        } else if self.has_extra_scheme(word)? {
            out.extend(["<a href=\"", word, "\"", &self.attributes, ">", word, "</a>"]);
        } else {
            out.push_str(word);
        }
        Ok(())
    }

    fn write_label(&self, address: &str, out: &mut String) -> Result<()> {
        match self.label_limit {
            Some(limit) if ops::compare(self.state, Comparison::Greater, &address.chars().count().into(), limit)? => {
                let start = ops::slice(self.state, &address.into(), [&Value::none(), limit, &Value::none()])?;
                out.extend([start.as_str().unwrap_or_default(), "..."]);
            }
            _ => out.push_str(address),
        }
        Ok(())
    }

    fn has_extra_scheme(&self, word: &str) -> Result<bool> {
        self.state.charge(self.schemes.len())?;
        self.state.charge_bytes(self.schemes.len().saturating_mul(word.len()))?;
        Ok(self.schemes.iter().any(|scheme| word.len() > scheme.len() && word.starts_with(&**scheme)))
    }
}

/// Whether `text` is a run of `belongs` with a length in `lengths`.
fn is_run(text: &str, lengths: RangeInclusive<usize>, belongs: impl Fn(char) -> bool) -> bool {
    text.chars().all(belongs) && lengths.contains(&text.chars().count())
}

fn strip_prefix_in_any_case<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    text.split_at_checked(prefix.len()).filter(|(start, _)| start.eq_ignore_ascii_case(prefix)).map(|(_, rest)| rest)
}

fn is_web_address(word: &str) -> bool {
    let after_scheme = strip_prefix_in_any_case(word, "http://").or_else(|| strip_prefix_in_any_case(word, "https://"));
    let authority = after_scheme.unwrap_or(word).split(['/', '?', '#']).next().unwrap_or_default();
    let host = match authority.rsplit_once(':') {
        Some((host, port)) if is_run(port, 1..=5, is_decimal) => host,
        _ => authority,
    };
    match after_scheme {
        Some(_) => is_domain(host) || is_ipv4(host) || is_ipv6(host),
        None => strip_prefix_in_any_case(host, "www.").is_some_and(is_domain) || is_well_known_domain(host),
    }
}

fn is_label_character(character: char) -> bool {
    is_word(character) || matches!(character, '%' | '-')
}

fn is_domain(host: &str) -> bool {
    let mut labels = host.rsplit('.');
    let ending = labels.next().unwrap_or_default();
    let ending_fits = match strip_prefix_in_any_case(ending, "xn--") {
        Some(encoded) => is_run(encoded, 2..=59, |character| is_word(character) || character == '%'),
        None => is_run(ending, 2..=63, |letter| letter.is_ascii_alphabetic()),
    };
    ending_fits && labels.all(|label| is_run(label, 1..=usize::MAX, is_label_character))
}

fn is_well_known_domain(host: &str) -> bool {
    host.rsplit_once('.').is_some_and(|(labels, ending)| {
        WELL_KNOWN_ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known))
            && labels.split('.').all(|label| is_run(label, 2..=63, is_label_character))
    })
}

fn is_ipv4(host: &str) -> bool {
    host.split('.').count() == 4 && host.split('.').all(|part| is_run(part, 1..=3, is_decimal))
}

/// As loose as Jinja2: two groups of up to four digits with their colons, then up to six whose colons are optional.
fn is_ipv6(host: &str) -> bool {
    let Some(address) = host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) else { return false };
    let mut groups = address.split_inclusive(':');
    let digits = |group: &str| group.trim_end_matches(':').len();
    address.chars().all(|character| character.is_ascii_hexdigit() || character == ':')
        && (0..2).all(|_| groups.next().is_some_and(|group| group.ends_with(':') && digits(group) <= 4))
        && groups.map(|group| digits(group).div_ceil(4).max(1)).sum::<usize>() <= 6
}

/// The e-mail address that `word` is, with or without `mailto:`.
fn mailbox(word: &str) -> Option<&str> {
    let is_bare = !word.starts_with("www.") && !word.starts_with('@') && !word.contains(':');
    let mailbox = word.strip_prefix("mailto:").or(is_bare.then_some(word))?;
    let (user, domain) = mailbox.rsplit_once('@')?;
    let (name, ending) = domain.rsplit_once('.')?;
    let name_fits = name.starts_with(is_word) && name.chars().all(|c| is_word(c) || matches!(c, '.' | '-'));
    (!user.is_empty() && name_fits && is_run(ending, 1..=usize::MAX, is_word)).then_some(mailbox)
}
