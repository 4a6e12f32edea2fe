//! The wording of errors for tags that do not fit the grammar.

use super::Options;
use super::grammar::{Expected, Mismatch, State};
use super::lexer::{TagKind, Token};
use super::tag::Keyword;
use crate::error::{one_of, quote};
use crate::suggest::closest;
use crate::{Error, Span};

/// The tokens that continue an expression. Where any operator would do, they are not listed one by one.
const OPERATOR_TOKENS: [Token; 5] = [Token::Dot, Token::OpenParen, Token::Not, Token::If, Token::String];

/// The opening delimiter of a tag.
#[derive(Clone, Copy)]
pub struct TagStart {
    pub kind: TagKind,
    pub span: Span,
}

/// Explains a mismatch in the tokens of `state`. A bare expression has no `start`.
pub fn mismatch(mismatch: &Mismatch, start: Option<TagStart>, state: &State, options: &Options) -> Error {
    let index = mismatch.found.min(state.tokens.kinds.len() - 1);
    let (token, span) = (state.tokens.kinds[index], state.tokens.spans[index]);
    if token == Token::UnclosedString {
        let help = format!("close it with another {}", state.text(span));
        return Error::new(span, "this string is never closed").with_help(help);
    }
    let end = match start.map(|start| start.kind) {
        Some(TagKind::Variable) => format!("`{}`", options.variable_end),
        Some(TagKind::Block) => format!("`{}`", options.block_end),
        Some(_) => "the end of the line".into(),
        None => "the end of the expression".into(),
    };
    let found = match token {
        Token::End => end.clone(),
        Token::EndOfSource => "the end of the template".into(),
        Token::String => "a string".into(),
        _ => quote(state.text(span)),
    };
    let message = format!("expected {}, found {found}", alternatives(&mismatch.expected, &end));
    let open_brackets = open_brackets(index, state);
    let is_cut_short = matches!(token, Token::End | Token::EndOfSource | Token::Stray);
    let unclosed =
        open_brackets.last().filter(|_| is_cut_short).map(|&bracket| (bracket, "this bracket is still open"));
    // A tag that was left open runs on into later lines, where the mistake alone would be a puzzle.
    let distant_start = start
        .filter(|start| token == Token::EndOfSource || state.text(start.span.to(span)).contains(['\n', '\r']))
        .map(|start| (start.span, "the tag opens here"));
    let related = unclosed.or(distant_start).map(|(span, label)| (span, label.to_owned()));
    let starts_tag = |place: &Span| {
        let rest = &state.source[place.start as usize..];
        rest.starts_with(&options.variable_start) || rest.starts_with(&options.block_start)
    };
    let help = if open_brackets.iter().chain([&span]).any(starts_tag) {
        Some("tags do not nest: close this tag before the next, and name variables inside it without delimiters")
    } else {
        advice(index, state)
    };
    Error { related, help: help.map(String::from), ..Error::new(span, message) }
}

/// "a, b or c", with the end of the tag last.
fn alternatives(expected: &[Expected], end: &str) -> String {
    let any_operator = expected.contains(&Expected::Described(Expected::OPERATOR.into()));
    let mut described: Vec<String> = Vec::new();
    for alternative in expected {
        let description = match alternative {
            Expected::Token(token) if any_operator && OPERATOR_TOKENS.contains(token) => continue,
            Expected::Token(Token::End) => end.into(),
            Expected::Token(token) => token.spelling().map_or("a string".into(), |spelling| format!("`{spelling}`")),
            Expected::Described(description) => description.clone(),
        };
        if !described.contains(&description) {
            described.push(description);
        }
    }
    described.sort_by_key(|description| (description == end, description.starts_with('`')));
    one_of(&described)
}

/// The brackets that are open at the token `index`, outermost first.
fn open_brackets(index: usize, state: &State) -> Vec<Span> {
    let mut open = Vec::new();
    for (token, &span) in state.tokens.kinds[..index].iter().zip(&state.tokens.spans) {
        if token.is_closer() {
            open.pop();
        } else if token.closer().is_some() {
            open.push(span);
        }
    }
    open
}

/// Help for the habits of other languages, when the token `index` does not fit.
fn advice(index: usize, state: &State) -> Option<&'static str> {
    let (before, spans) = (&state.tokens.kinds[..index], &state.tokens.spans);
    let found = state.tokens.kinds[index];
    let keyword = state.text(spans[0]);
    let rest = &state.source[spans[index].start as usize..];
    let from_previous = &state.source[spans[index.saturating_sub(1)].start as usize..];
    let advice = match (before, found) {
        _ if rest.starts_with("&&") => "write `and` instead of `&&`",
        _ if from_previous.starts_with("||") => "write `or` instead of `||`",
        (_, Token::Stray) if rest.starts_with('!') => "write `not` instead of `!`",
        (_, Token::Stray) if rest.starts_with('?') => "write a choice as `a if condition else b`",
        (_, Token::Stray) if rest.starts_with(['“', '”', '‘', '’']) => "use straight quotes: \" or '",
        ([.., Token::Pipe, _, Token::Colon], _) | ([.., Token::Pipe, _], Token::Colon) => {
            "the arguments of a filter go in parentheses: `value|name(argument)`"
        }
        _ if rest.starts_with('}') && !rest.starts_with("}}") && !before.contains(&Token::OpenBrace) => {
            "if the tag ends here, a character of its closing delimiter is missing"
        }
        ([Token::Else], Token::If) => "write `elif` instead of `else if`",
        ([Token::If, ..], Token::Assign) => "compare with `==`",
        (_, Token::Assign) if keyword == "elif" => "compare with `==`",
        ([_, _], Token::Minus) if keyword == "block" => "a block's name cannot have hyphens: use underscores",
        ([_, _], Token::OpenBracket) if keyword == "set" => "`set` cannot assign to an item: use `do` with `update`",
        ([.., Token::Is, _, Token::If | Token::In | Token::Not], _) => {
            "the word after a test is read as its argument: put the test in parentheses"
        }
        (_, Token::Is) if before.contains(&Token::Is) => "to test the result of a test, put the first in parentheses",
        _ => return None,
    };
    Some(advice)
}

/// The keyword that the unknown `word` was probably meant to be.
pub fn intended_keyword(word: &str, options: &Options) -> Option<Keyword> {
    let meant = match word {
        "elseif" | "elsif" => "elif",
        "empty" => "else",
        "foreach" => "for",
        "assign" | "let" => "set",
        "plural" => "pluralize",
        _ => closest(word, Keyword::allowed(options).map(Keyword::spelling))?,
    };
    Keyword::find(meant, options)
}

pub fn unknown_tag(word: &str, span: Span, intended: Option<Keyword>) -> Error {
    match word {
        "raw" => Error::new(span, "a `raw` tag can hold nothing but that word"),
        "endraw" => Error::new(span, "`endraw` has no `raw` block to close"),
        _ => {
            let help = intended.map(|keyword| format!("did you mean `{}`?", keyword.spelling()));
            Error { help, ..Error::new(span, format!("unknown tag {}", quote(word))) }
        }
    }
}
