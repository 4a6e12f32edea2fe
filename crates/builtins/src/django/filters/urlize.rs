//! Filters that make links of the addresses in a text.

use std::net::{IpAddr, Ipv6Addr};

use percent_encoding::percent_decode_str;
use stencast_vm::{Args, Result, State, Value};

use super::html::make_markup;
use crate::django::convert::{clamped, require_integer, unescape, write_text};
use crate::django::query_string::push_parameter;
use crate::python::text::{first_characters, is_space, is_word};
use crate::python::url::percent_encode;

const LONGEST_URL: usize = 2048;
const LONGEST_EMAIL_ADDRESS: usize = 320;
const LONGEST_LABEL: usize = 63;
/// A name in one of these domains is a link even without `http://` or `www.`.
const OLD_DOMAINS: [&str; 7] = ["com", "edu", "gov", "int", "mil", "net", "org"];
const URL_DELIMITERS: &str = "!#$&'()*+,/:;=?@[]";
const PUNCTUATION: [char; 5] = [';', '.', ',', ':', '!'];

pub fn urlize<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    link_addresses(state, value, i64::MAX)
}

pub fn urlizetrunc<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, longest], []) = args.bind(["", ""], [])?;
    link_addresses(state, value, clamped(&require_integer(state, longest)?))
}

fn link_addresses<'r>(state: &State<'r>, value: &Value<'r>, longest_label: i64) -> Result<Value<'r>> {
    let longest_label = usize::try_from(longest_label).unwrap_or(0);
    let is_separator = |character| is_space(character) || "<>\"'".contains(character);
    make_markup(state, value, |text, escaped, out| {
        for piece in text.split_inclusive(is_separator) {
            let start = piece.len() - piece.trim_start_matches(['(', '[']).len();
            state.charge(piece.len())?;
            let word = piece[start..].trim_end_matches(is_separator);
            let (address, punctuation) = split_off_punctuation(state, word)?;
            let Some((target, attributes)) = link_target(state, address)? else {
                write_text(state, piece, escaped, out)?;
                continue;
            };
            write_text(state, &piece[..start], escaped, out)?;
            out.push_str("<a href=\"");
            write_text(state, &target, true, out)?;
            out.extend(["\"", attributes, ">"]);
            let is_cut = address.chars().count() > longest_label;
            let label = if is_cut { first_characters(address, longest_label.saturating_sub(1)) } else { address };
            write_text(state, label, escaped, out)?;
            out.push_str(if is_cut { "…</a>" } else { "</a>" });
            write_text(state, punctuation, escaped, out)?;
            write_text(state, &piece[start + word.len()..], escaped, out)?;
        }
        Ok(())
    })
}

/// Splits off what ends the sentence rather than the address: punctuation, and brackets that the word does not open.
/// As in Django, whatever follows such a bracket is lost.
fn split_off_punctuation<'t>(state: &State<'_>, mut word: &'t str) -> Result<(&'t str, &'t str)> {
    let mut unopened = [('(', ')'), ('[', ']')]
        .map(|(opener, closer)| (closer, word.matches(closer).count().saturating_sub(word.matches(opener).count())));
    let mut address = word;
    loop {
        state.charge_bytes(address.len())?;
        let length = address.len();
        for (closer, count) in &mut unopened {
            if *count > 0 && address.ends_with(*closer) {
                let end = address.char_indices().nth_back(std::mem::take(count) - 1).map_or(0, |(end, _)| end);
                (word, address) = (address, &address[..end]);
            }
        }
        address = match address.rfind('&') {
            None => address.trim_end_matches(PUNCTUATION),
            Some(ampersand) => keep_reference(state, address.trim_end_matches(&PUNCTUATION[1..]), ampersand)?,
        };
        if address.len() == length {
            return Ok(word.split_at(length));
        }
    }
}

/// Drops final semicolons, but for one that ends the character reference at `ampersand`.
fn keep_reference<'t>(state: &State<'_>, word: &'t str, ampersand: usize) -> Result<&'t str> {
    if !word.ends_with(';') || !unescape(state, &word[ampersand..])?.ends_with(';') {
        return Ok(word);
    }
    let bare = word.trim_end_matches(PUNCTUATION);
    let first_semicolon = word[bare.len()..].find(';').filter(|_| word.ends_with(";;"));
    Ok(first_semicolon.map_or(bare, |offset| &word[..=bare.len() + offset]))
}

/// Where `address` leads and the link's other attributes, if it is a web or mail address.
fn link_target(state: &State<'_>, address: &str) -> Result<Option<(String, &'static str)>> {
    if !address.contains(['.', '@', ':']) || address.chars().count() > LONGEST_URL {
        return Ok(None);
    }
    let lowercase = address.to_ascii_lowercase();
    let host = lowercase.strip_prefix("http://").or(lowercase.strip_prefix("https://"));
    let has_scheme = host.is_some_and(|host| host.strip_prefix('[').unwrap_or(host).starts_with(is_word));
    if has_scheme || is_bare_web_address(&lowercase) {
        let url = if has_scheme { "" } else { "http://" }.to_owned() + &unescape(state, address)?;
        return Ok(Some((normalize(state, &url)?, " rel=\"nofollow\"")));
    }
    let Some((user, domain)) = address.rsplit_once('@').filter(|_| is_email_address(&lowercase)) else {
        return Ok(None);
    };
    let mut target = String::from("mailto:");
    percent_encode(state, user, "", &mut target)?;
    target.push('@');
    percent_encode(state, domain, "", &mut target)?;
    Ok(Some((target, "")))
}

fn is_bare_web_address(address: &str) -> bool {
    let before_user = address.split('@').next().unwrap_or_default();
    let ends_host = |dot: usize| {
        let after = OLD_DOMAINS.iter().find_map(|domain| address[dot + 1..].strip_prefix(domain));
        dot >= first_characters(address, 2).len() && after.is_some_and(|path| path.is_empty() || path.starts_with('/'))
    };
    address.starts_with("www.")
        || address.starts_with(is_word)
            && !address.starts_with("http")
            && before_user.match_indices('.').any(|(dot, _)| dot > 1 && ends_host(dot))
}

fn is_email_address(address: &str) -> bool {
    let Some((user, domain)) = address.rsplit_once('@') else { return false };
    let in_atom = |character: char| character.is_ascii_alphanumeric() || "!#$%&*+-/=?^_`{|}~".contains(character);
    let literal = domain.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    !address.contains(':')
        && address.chars().count() <= LONGEST_EMAIL_ADDRESS
        && user.split('.').all(|atom| !atom.is_empty() && atom.chars().all(in_atom))
        && literal.map_or_else(|| is_domain(domain), |literal| literal.parse::<IpAddr>().is_ok())
}

fn is_domain(domain: &str) -> bool {
    let is_label = |label: &str| {
        (1..=LONGEST_LABEL).contains(&label.chars().count())
            && label.trim_matches('-') == label
            && label.chars().all(|character| matches!(character, 'a'..='z' | '0'..='9' | '-' | '\u{a1}'..='\u{ffff}'))
    };
    let is_top_level = |label: &str| {
        label.starts_with("xn--") || label.chars().count() > 1 && !label.contains(|digit: char| digit.is_ascii_digit())
    };
    domain.split('.').all(is_label) && domain.rsplit_once('.').is_some_and(|(_, last)| is_top_level(last))
}

fn decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// Encodes each part of a URL exactly once, whether or not it was encoded before.
fn normalize(state: &State<'_>, url: &str) -> Result<String> {
    let (scheme, rest) = url.split_once("://").unwrap_or_default();
    let rest = rest.replace(['\t', '\r', '\n'], "");
    let (rest, fragment) = rest.split_once('#').unwrap_or((&rest, ""));
    let (location, query) = rest.split_once('?').unwrap_or((rest, ""));
    let mut out = String::new();
    if has_broken_brackets(location.split('/').next().unwrap_or_default()) {
        percent_encode(state, &decode(url), URL_DELIMITERS, &mut out)?;
        return Ok(out);
    }
    out.extend([&scheme.to_ascii_lowercase(), "://"]);
    percent_encode(state, &decode(location), URL_DELIMITERS, &mut out)?;
    for (index, parameter) in query.split('&').filter(|parameter| !parameter.is_empty()).enumerate() {
        let (name, value) = parameter.split_once('=').unwrap_or((parameter, ""));
        // Django decodes these twice.
        let [name, value] = [name, value].map(|text| decode(&decode(&text.replace('+', " "))));
        push_parameter(state, index == 0, &name, &value, &mut out)?;
    }
    if !fragment.is_empty() {
        out.push('#');
        percent_encode(state, &decode(fragment), URL_DELIMITERS, &mut out)?;
    }
    Ok(out)
}

fn has_broken_brackets(host: &str) -> bool {
    match host.split_once('[') {
        Some((_, rest)) => rest.split_once(']').is_none_or(|(inside, _)| inside.parse::<Ipv6Addr>().is_err()),
        None => host.contains(']'),
    }
}
