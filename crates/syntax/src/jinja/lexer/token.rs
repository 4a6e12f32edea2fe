//! The tokens inside a tag.

use crate::Span;

/// The tokens of one tag. The last is [`Token::End`], or else one that no rule accepts.
#[derive(Default)]
pub struct Tokens {
    pub kinds: Vec<Token>,
    pub spans: Vec<Span>,
}

impl Tokens {
    pub fn push(&mut self, kind: Token, span: Span) {
        self.kinds.push(kind);
        self.spans.push(span);
    }

    pub fn clear(&mut self) {
        self.kinds.clear();
        self.spans.clear();
    }
}

/// Declares [`Token`], so that each spelling is written once.
macro_rules! tokens {
    (
        other { $($(#[$doc:meta])* $other:ident,)* }
        symbols { $($symbol:ident $symbol_text:literal,)* }
        words { $($word:ident $word_text:literal,)* }
    ) => {
        /// The kind of a token. Its text is found through its span.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Token {
            $($(#[$doc])* $other,)*
            $($symbol,)*
            $($word,)*
        }

        impl Token {
            /// The token for an identifier.
            pub fn from_word(word: &str) -> Token {
                match word {
                    $($word_text => Token::$word,)*
                    "true" | "True" => Token::True,
                    "false" | "False" => Token::False,
                    "none" | "None" => Token::None,
                    _ => Token::Name,
                }
            }

            /// Whether this can name a variable. Jinja reserves no word except the constants.
            pub fn is_variable(self) -> bool {
                matches!(self, Token::Name $(| Token::$word)*)
            }

            /// The text of a token that has only one.
            pub fn spelling(self) -> Option<&'static str> {
                match self {
                    $(Token::$symbol => Some($symbol_text),)*
                    $(Token::$word => Some($word_text),)*
                    _ => None,
                }
            }
        }
    };
}

tokens! {
    other {
        /// The delimiter or line end that closes the tag.
        End,
        /// The source ends inside the tag.
        EndOfSource,
        /// A character that starts no token, or a closing bracket that matches no opening one.
        Stray,
        /// A quote that is never closed.
        UnclosedString,
        String,
        Integer,
        Float,
        True,
        False,
        None,
        Name,
    }
    symbols {
        OpenParen "(", CloseParen ")", OpenBracket "[", CloseBracket "]", OpenBrace "{", CloseBrace "}",
        Plus "+", Minus "-", Star "*", DoubleStar "**", Slash "/", DoubleSlash "//", Percent "%", Tilde "~",
        Equal "==", NotEqual "!=", Less "<", LessOrEqual "<=", Greater ">", GreaterOrEqual ">=",
        Assign "=", Dot ".", Colon ":", Pipe "|", Comma ",",
    }
    words {
        And "and", Or "or", Not "not", In "in", Is "is", If "if", Else "else",
        Recursive "recursive", Scoped "scoped", Required "required", Trimmed "trimmed", NotTrimmed "notrimmed",
        Import "import", As "as", Ignore "ignore", Missing "missing", With "with", Without "without", Context "context",
    }
}

impl Token {
    /// Whether this is an identifier, as an attribute, a filter or a keyword argument may have.
    pub fn is_word(self) -> bool {
        self.is_variable() || matches!(self, Token::True | Token::False | Token::None)
    }

    /// Whether a literal, a variable or a bracket starts here.
    pub fn starts_primary(self) -> bool {
        self.is_word() || self.closer().is_some() || matches!(self, Token::String | Token::Integer | Token::Float)
    }

    /// The bracket that closes this one.
    pub fn closer(self) -> Option<Token> {
        match self {
            Token::OpenParen => Some(Token::CloseParen),
            Token::OpenBracket => Some(Token::CloseBracket),
            Token::OpenBrace => Some(Token::CloseBrace),
            _ => None,
        }
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Token::CloseParen | Token::CloseBracket | Token::CloseBrace)
    }
}
