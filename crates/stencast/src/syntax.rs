//! Changes to how source is read.

use stencast_syntax::jinja::Options;

/// Changes to how Jinja source is read. What is not set here keeps the dialect's default.
///
/// ```
/// use stencast::{Environment, Syntax};
///
/// let mut env = Environment::new();
/// env.set_syntax(Syntax::new().variable_start("${").variable_end("}").keep_trailing_newline(true))?;
/// assert_eq!(env.render_str("{{ ${ 6 * 7 } }}\n", ())?, "{{ 42 }}\n");
/// # Ok::<(), stencast::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Syntax {
    block_start: Option<String>,
    block_end: Option<String>,
    variable_start: Option<String>,
    variable_end: Option<String>,
    comment_start: Option<String>,
    comment_end: Option<String>,
    newline_sequence: Option<String>,
    line_statement_prefix: Option<String>,
    line_comment_prefix: Option<String>,
    trim_blocks: Option<bool>,
    lstrip_blocks: Option<bool>,
    keep_trailing_newline: Option<bool>,
}

macro_rules! settings {
    ($($(#[$doc:meta])* $name:ident($parameter:ident: $type:ty);)*) => {
        $(
            $(#[$doc])*
            #[must_use]
            pub fn $name(mut self, $parameter: $type) -> Syntax {
                self.$name = Some($parameter.into());
                self
            }
        )*

        pub(crate) fn apply_to(self, options: &mut Options) {
            $(if let Some(value) = self.$name {
                options.$name = value.into();
            })*
        }
    };
}

impl Syntax {
    /// No changes.
    pub fn new() -> Syntax {
        Syntax::default()
    }

    settings! {
        /// Opens a statement, in place of `{%`.
        block_start(delimiter: &str);
        /// Closes a statement, in place of `%}`.
        block_end(delimiter: &str);
        /// Opens an expression to print, in place of `{{`.
        variable_start(delimiter: &str);
        /// Closes an expression to print, in place of `}}`.
        variable_end(delimiter: &str);
        /// Opens a comment, in place of `{#`.
        comment_start(delimiter: &str);
        /// Closes a comment, in place of `#}`.
        comment_end(delimiter: &str);
        /// What each line end in the source becomes: `\n` (the default), `\r\n` or `\r`.
        newline_sequence(line_end: &str);
        /// A line that starts with this, after any indentation, is a statement.
        line_statement_prefix(prefix: &str);
        /// From this to the end of the line is a comment.
        line_comment_prefix(prefix: &str);
        /// Drops a line end that directly follows a statement or a comment.
        trim_blocks(enabled: bool);
        /// Drops the indentation before a statement or a comment.
        lstrip_blocks(enabled: bool);
        /// Keeps the line end that finishes the source.
        keep_trailing_newline(enabled: bool);
    }
}
