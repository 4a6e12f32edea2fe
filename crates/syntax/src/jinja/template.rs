//! Takes a source through the lexer, the grammar and the nesting of blocks, and goes on after each mistake.

use super::blocks::Blocks;
use super::grammar::{self, Content, Expected, Mismatch, State};
use super::lexer::{Lexer, Next, TagKind, Token};
use super::report::{self, TagStart};
use super::tag::{BlockKind, Divider, Header, Keyword, Tag};
use super::whitespace::normalize_line_ends;
use super::{Options, depth};
use crate::ast::{Body, Expr, StmtKind};
use crate::error::MOST_ERRORS;
use crate::{Arena, Error, Span};

pub struct TemplateParser<'a, 'o> {
    options: &'o Options,
    lexer: Lexer<'a, 'o>,
    blocks: Blocks<'a>,
    state: State<'a>,
}

/// The place where the source nests too deeply, which ends the parse.
struct TooDeep(Span);

impl<'a, 'o> TemplateParser<'a, 'o> {
    pub fn new(source: &'a str, options: &'o Options, arena: &'a Arena) -> Self {
        let state = State::new(source, &options.newline_sequence, arena);
        TemplateParser { options, lexer: Lexer::new(source, options), blocks: Blocks::default(), state }
    }

    pub fn template(mut self) -> Result<Body<'a>, Vec<Error>> {
        while self.state.errors.len() < MOST_ERRORS {
            let (text, next) = self.lexer.text();
            self.add_text(text);
            match next {
                Next::Text => {}
                Next::Tag(kind, span) => {
                    if let Err(too_deep) = self.tag(TagStart { kind, span }) {
                        return Err(self.refuse(too_deep));
                    }
                }
                Next::Unclosed(error) => {
                    self.state.errors.push(*error);
                    break;
                }
                Next::EndOfSource => {
                    let body = std::mem::take(&mut self.blocks).finish(&mut self.state);
                    return self.unless_errors(body);
                }
            }
        }
        Err(self.into_errors())
    }

    pub fn bare_expression(mut self) -> Result<&'a Expr<'a>, Vec<Error>> {
        self.lexer.tag(None, &mut self.state.tokens);
        if let Err(too_deep) = self.check_brackets() {
            return Err(self.refuse(too_deep));
        }
        match grammar::parse_expression(&mut self.state) {
            Ok(value) => match self.check_depth(&Tag::Statement(StmtKind::Print(value))) {
                Ok(()) => self.unless_errors(value),
                Err(too_deep) => Err(self.refuse(too_deep)),
            },
            Err(mismatch) => {
                self.state.errors.push(report::mismatch(&mismatch, None, &self.state, self.options));
                Err(self.into_errors())
            }
        }
    }

    fn unless_errors<T>(self, parsed: T) -> Result<T, Vec<Error>> {
        if self.state.errors.is_empty() { Ok(parsed) } else { Err(self.into_errors()) }
    }

    fn into_errors(mut self) -> Vec<Error> {
        self.state.errors.truncate(MOST_ERRORS);
        self.state.errors
    }

    fn refuse(mut self, TooDeep(span): TooDeep) -> Vec<Error> {
        self.state.errors.push(crate::depth::too_deep(span, self.options.max_nesting));
        self.into_errors()
    }

    fn add_text(&mut self, span: Span) {
        if span.start < span.end {
            let text = normalize_line_ends(self.state.text(span), self.state.newline, self.state.arena);
            self.blocks.push(StmtKind::Text(text), span);
        }
    }

    fn tag(&mut self, start: TagStart) -> Result<(), TooDeep> {
        self.lexer.tag(Some(start.kind), &mut self.state.tokens);
        self.check_brackets()?;
        let span = self.state.tokens.spans.last().map_or(start.span, |&last| start.span.to(last));
        let Some(content) = self.content(start, span) else { return self.check_blocks(span) };
        match grammar::parse_tag(content, &mut self.state) {
            Ok(tag) => {
                self.check_depth(&tag)?;
                self.blocks.add(tag, span, &mut self.state);
            }
            Err(mismatch) => {
                let mistake = self.report_mismatch(&mismatch, start, content);
                if let Content::Statement(keyword) = content {
                    self.add_stand_in(keyword, start.span.to(mistake));
                }
            }
        }
        self.check_blocks(span)
    }

    /// What the tag in `state` should hold; or nothing, if its start is a mistake, which has then been dealt with.
    fn content(&mut self, start: TagStart, span: Span) -> Option<Content> {
        let in_trans = self.blocks.innermost() == Some(BlockKind::Trans);
        if start.kind == TagKind::Variable {
            return Some(if in_trans { Content::Placeholder } else { Content::Print });
        }
        if !self.state.tokens.kinds[0].is_word() {
            let mismatch = Mismatch { found: 0, expected: vec![Expected::Described("the name of a tag".into())] };
            self.report_mismatch(&mismatch, start, Content::Print);
            return None;
        }
        let word_span = self.state.tokens.spans[0];
        let Some(keyword) = Keyword::find(self.state.text(word_span), self.options) else {
            self.report_unknown_tag(word_span, span);
            self.lexer.recover(start.kind, word_span);
            return None;
        };
        if in_trans && !matches!(keyword, Keyword::Pluralize | Keyword::Close(_)) {
            let error = Error::new(word_span, format!("`{}` cannot be used in a `trans` block", keyword.spelling()));
            self.state.errors.push(Error { related: self.blocks.innermost_place(), ..error });
        }
        Some(Content::Statement(keyword))
    }

    /// Returns the place of the mistake.
    fn report_mismatch(&mut self, mismatch: &Mismatch, start: TagStart, content: Content) -> Span {
        let mut error = report::mismatch(mismatch, Some(start), &self.state, self.options);
        if matches!(content, Content::Placeholder) {
            error.help = Some("a `trans` block prints only names: bind the value to one in the `trans` tag".into());
        }
        let mistake = error.span;
        self.lexer.recover(start.kind, mistake);
        self.state.errors.push(error);
        mistake
    }

    fn report_unknown_tag(&mut self, word_span: Span, tag: Span) {
        let word = self.state.text(word_span);
        let innermost_closer = self.blocks.innermost().map(Keyword::Close);
        let intended = match report::intended_keyword(word, self.options) {
            None if word == "end" => innermost_closer,
            intended => intended,
        };
        let mut error = report::unknown_tag(word, word_span, intended);
        match intended {
            Some(keyword @ Keyword::Open(_)) => {
                let depth = self.blocks.depth();
                self.add_stand_in(keyword, tag);
                if self.blocks.depth() > depth {
                    self.blocks.excuse_innermost();
                }
            }
            Some(keyword) if intended == innermost_closer => {
                error.related = self.blocks.innermost_place();
                self.add_stand_in(keyword, tag);
            }
            _ => {}
        }
        self.state.errors.push(error);
    }

    /// Gives a tag with a mistake its place among the blocks, so that the tags around it are not blamed too.
    fn add_stand_in(&mut self, keyword: Keyword, span: Span) {
        let tokens = &self.state.tokens.kinds;
        let assigns = tokens.iter().take_while(|&&token| token != Token::Pipe).any(|&token| token == Token::Assign);
        let stand_in = match keyword {
            Keyword::Open(BlockKind::Set) if assigns => return,
            Keyword::Open(kind) => Tag::Open(kind, &Header::Broken),
            Keyword::Close(kind) => Tag::Close(kind, None),
            // A broken `else` is often `else if`, which more parts may follow.
            Keyword::Elif | Keyword::Else if self.blocks.innermost() == Some(BlockKind::If) => {
                Tag::Divide(Divider::Elif(None))
            }
            _ => return,
        };
        let is_cut_off = tokens.last() == Some(&Token::EndOfSource);
        self.blocks.add(stand_in, span, &mut self.state);
        if keyword == Keyword::Open(BlockKind::Set) || is_cut_off {
            self.blocks.excuse_innermost();
        }
    }

    /// The levels left for the tag in `state`, unless it has too few tokens to use them up.
    fn levels_at_risk(&self) -> Option<usize> {
        let levels = self.options.max_nesting.saturating_sub(self.blocks.depth());
        (self.state.tokens.kinds.len() > levels).then_some(levels)
    }

    fn check_brackets(&self) -> Result<(), TooDeep> {
        let beyond = self.levels_at_risk().and_then(|levels| depth::bracket_beyond(&self.state.tokens, levels));
        beyond.map_or(Ok(()), |span| Err(TooDeep(span)))
    }

    fn check_depth(&self, tag: &Tag) -> Result<(), TooDeep> {
        let beyond = self.levels_at_risk().and_then(|levels| depth::expression_beyond(tag, levels));
        beyond.map_or(Ok(()), |span| Err(TooDeep(span)))
    }

    fn check_blocks(&self, tag: Span) -> Result<(), TooDeep> {
        if self.blocks.depth() > self.options.max_nesting { Err(TooDeep(tag)) } else { Ok(()) }
    }
}
