//! The flags that say how a template is compiled.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use stencast::{Environment, Syntax};

use crate::failure::Failure;

#[derive(Args)]
#[command(next_help_heading = "Jinja syntax")]
pub struct SyntaxArgs {
    /// Escape printed values for HTML [default: in .html, .htm, .xml and .svg files]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(help_heading = "Language")]
    autoescape: Option<bool>,
    /// Drop the line end after a statement
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    trim_blocks: Option<bool>,
    /// Drop the indentation before a statement
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    lstrip_blocks: Option<bool>,
    /// Keep the line end that finishes the template
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    keep_trailing_newline: Option<bool>,
    /// What the template's line ends become [default: lf]
    #[arg(long, value_name = "KIND", value_parser = newline_parser())]
    newline: Option<&'static str>,
    /// What opens a statement [default: {%]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    block_start: Option<String>,
    /// What closes a statement [default: %}]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    block_end: Option<String>,
    /// What opens an expression to print [default: {{]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    variable_start: Option<String>,
    /// What closes an expression to print [default: }}]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    variable_end: Option<String>,
    /// What opens a comment [default: {#]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    comment_start: Option<String>,
    /// What closes a comment [default: #}]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    comment_end: Option<String>,
    /// What makes a whole line a statement
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    line_statement_prefix: Option<String>,
    /// What makes the rest of a line a comment
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    line_comment_prefix: Option<String>,
}

fn newline_parser() -> impl TypedValueParser<Value = &'static str> {
    PossibleValuesParser::new(["lf", "crlf", "cr"]).map(|kind| match kind.as_str() {
        "crlf" => "\r\n",
        "cr" => "\r",
        _ => "\n",
    })
}

impl SyntaxArgs {
    pub fn apply(&self, env: &mut Environment) -> Result<(), Failure> {
        if let Some(enabled) = self.autoescape {
            env.set_autoescape(enabled);
        }
        env.set_syntax(self.syntax()).map_err(Failure::of_flag)
    }

    fn syntax(&self) -> Syntax {
        let mut syntax = Syntax::new();
        syntax = self.trim_blocks.into_iter().fold(syntax, Syntax::trim_blocks);
        syntax = self.lstrip_blocks.into_iter().fold(syntax, Syntax::lstrip_blocks);
        syntax = self.keep_trailing_newline.into_iter().fold(syntax, Syntax::keep_trailing_newline);
        syntax = self.newline.into_iter().fold(syntax, Syntax::newline_sequence);
        syntax = self.block_start.as_deref().into_iter().fold(syntax, Syntax::block_start);
        syntax = self.block_end.as_deref().into_iter().fold(syntax, Syntax::block_end);
        syntax = self.variable_start.as_deref().into_iter().fold(syntax, Syntax::variable_start);
        syntax = self.variable_end.as_deref().into_iter().fold(syntax, Syntax::variable_end);
        syntax = self.comment_start.as_deref().into_iter().fold(syntax, Syntax::comment_start);
        syntax = self.comment_end.as_deref().into_iter().fold(syntax, Syntax::comment_end);
        syntax = self.line_statement_prefix.as_deref().into_iter().fold(syntax, Syntax::line_statement_prefix);
        self.line_comment_prefix.as_deref().into_iter().fold(syntax, Syntax::line_comment_prefix)
    }
}
