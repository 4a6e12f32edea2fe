//! Places in a source, and what is wrong there.

use crate::ast::Ident;

/// A parse ends after this many mistakes, since nobody would read more. That also keeps it linear where recovery reads
/// some source again.
pub(crate) const MOST_ERRORS: usize = 25;

/// A range of bytes in the source as it was given, on character boundaries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// The source must have passed [`check_size`].
    pub(crate) fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

/// One reason why a source cannot be loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// The cause, in lower case and without a full stop.
    pub message: String,
    /// Where it is.
    pub span: Span,
    /// A second place that explains the first, such as the opening tag of an unclosed block.
    pub related: Option<(Span, String)>,
    /// How to mend it.
    pub help: Option<String>,
    /// The source may be valid, but it is past a limit.
    pub past_limit: bool,
}

impl Error {
    /// A mistake in the source.
    pub fn new(span: Span, message: impl Into<String>) -> Error {
        Error { message: message.into(), span, related: None, help: None, past_limit: false }
    }

    /// A source that is past a limit.
    pub fn limit(span: Span, message: impl Into<String>) -> Error {
        Error { past_limit: true, ..Error::new(span, message) }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Error {
        Error { help: Some(help.into()), ..self }
    }
}

/// Refuses a source whose offsets would not fit in a [`Span`].
pub(crate) fn check_size(source: &str) -> Result<(), Error> {
    match u32::try_from(source.len()) {
        Ok(_) => Ok(()),
        Err(_) => Err(Error::limit(Span::default(), "the source is 4 GiB or larger, which no setting allows")),
    }
}

/// "a, b or c"
pub(crate) fn one_of(alternatives: &[String]) -> String {
    match alternatives.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "something else".into(),
    }
}

/// Source text in backticks, cut short if long, and with invisible characters spelt out.
pub(crate) fn quote(text: &str) -> String {
    const MOST_CHARACTERS: usize = 40;
    let shown: String = text.chars().take(MOST_CHARACTERS).collect();
    let ellipsis = if shown.len() < text.len() { "..." } else { "" };
    let visible = |character: char| match character {
        '\\' | '\'' | '"' => character.to_string(),
        _ => character.escape_debug().to_string(),
    };
    format!("`{}{ellipsis}`", shown.chars().map(visible).collect::<String>())
}

/// An error for a name that stands twice among `names`, each of which is a `what`.
pub(crate) fn first_repeated<'a>(what: &str, names: impl ExactSizeIterator<Item = Ident<'a>>) -> Option<Error> {
    if names.len() < 2 {
        return None;
    }
    let mut names: Vec<Ident> = names.collect();
    names.sort_by_key(|ident| ident.name);
    let pair = names.windows(2).filter(|pair| pair[0].name == pair[1].name).min_by_key(|pair| pair[1].span.start)?;
    let error = Error::new(pair[1].span, format!("the {what} `{}` is given twice", pair[1].name));
    Some(Error { related: Some((pair[0].span, "first given here".into())), ..error })
}
