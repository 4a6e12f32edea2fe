//! JSON values.

use chumsky::prelude::*;

use super::{described, listed, run, symbol, token};
use crate::json::lexer::{Kind, Token};
use crate::json::{Content, Document, Member, Text};
use crate::{Arena, Error};

const VALUE: &str = "a value";

pub fn parse_document<'a>(tokens: &[Token<'a>], arena: &'a Arena) -> Result<Document<'a>, Error> {
    let text = |Token { kind, span }| if let Kind::String(value) = kind { Some(Text { value, span }) } else { None };
    let value = recursive(|value| {
        let simple = token(VALUE, move |token| {
            let content = match token.kind {
                Kind::Scalar(literal) => Content::Scalar(literal),
                _ => Content::String(text(token)?),
            };
            Some(Document { content, span: token.span })
        });
        let array = listed(described("[", VALUE), value.clone(), "]")
            .map(|(elements, span)| Document { content: Content::Array(arena.alloc_slice_copy(&elements)), span });
        let key = token("a key in double quotes", text);
        let member = key.then_ignore(symbol(":")).then(value).map(|(key, value)| Member { key, value });
        let object = listed(described("{", VALUE), member, "}")
            .map(|(members, span)| Document { content: Content::Object(arena.alloc_slice_copy(&members)), span });
        choice((simple, array, object))
    });
    run(value, tokens)
}
