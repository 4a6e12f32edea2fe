//! Delimiters, white space control and line ends.

use stencast_syntax::Arena;
use stencast_syntax::jinja::{Options, parse};

use super::{assert_refused, assert_trees};

#[test]
fn a_minus_strips_all_of_pythons_white_space() {
    let cases = [
        ("a \u{a0}\x1c\n{{- b -}}\u{2003}\n c", r#""a" (print b) "c""#),
        ("a {#- note -#} b", r#""a" "b""#),
        ("{{-1}}{{ 1 -}} ", "(print 1) (print 1)"),
    ];
    assert_trees(&Options::default(), &cases);
    assert_refused(&Options::default(), &["{{ a +}}"]);
}

#[test]
fn trim_and_lstrip_apply_to_statements_and_comments_unless_there_is_a_plus() {
    let cases = [
        (" \t{% break %}\r\n {# note #}\n\na", r#"(break) "\na""#),
        ("a {% break %} {% break %}", r#""a " (break) " " (break)"#),
        (" {%+ break +%}\na", r#"" " (break) "\na""#),
        (" {{ a }}\nb", r#"" " (print a) "\nb""#),
        (" {% raw %}\na\n {% endraw %}\nb", r#""\na\n" "b""#),
    ];
    assert_trees(&Options { trim_blocks: true, lstrip_blocks: true, ..Options::default() }, &cases);
}

#[test]
fn delimiters_are_plain_text_in_raw_blocks_strings_and_brackets() {
    let cases = [
        ("{%raw-%} {{ a }}{% if {%- endraw %}", r#""{{ a }}{% if""#),
        ("{{ '}}' ~ {1:{2:3}}}}", r#"(print (~ "}}" (dict 1 (dict 2 3))))"#),
        ("{ } %} #} {", r#""{ } %} #} {""#),
    ];
    assert_trees(&Options::default(), &cases);
    assert_refused(&Options::default(), &["{% raw %}a", "{% raw +%}{% endraw %}", "{# a", "{#}", "{{", "{% do a"]);
}

#[test]
fn line_ends_are_normalised_and_one_final_one_is_dropped() {
    assert_trees(&Options::default(), &[("a\r\nb\rc\n\r\n", r#""a\nb\nc\n""#), ("\n", ""), ("", "")]);
    let windows = Options { newline_sequence: "\r\n".into(), keep_trailing_newline: true, ..Options::default() };
    assert_trees(&windows, &[("{{ 'a\nb\\n' }}\r\n\n", r#"(print "a\r\nb\n") "\r\n\r\n""#)]);
}

#[test]
fn line_statements_and_comments() {
    let options = Options {
        line_statement_prefix: Some("#".into()),
        line_comment_prefix: Some("##".into()),
        ..Options::default()
    };
    let cases = [
        ("  # if a:\r\n\r\nb # c\n# endif", r#"(if a ["b # c\n"] [])"#),
        ("# do [a,\n b]\nc", r#"(do (list a b)) "c""#),
        ("a  ## note\n## another\nb", r#""a" "\n" "\nb""#),
    ];
    assert_trees(&options, &cases);
}

#[test]
fn the_longest_delimiter_wins() {
    let options = Options {
        block_start: "<%".into(),
        block_end: "%>".into(),
        variable_start: "<%=".into(),
        variable_end: "»".into(),
        comment_start: "<!--".into(),
        comment_end: "-->".into(),
        ..Options::default()
    };
    assert_trees(&options, &[("<%= a »<% break %><!-- b ---> {{ c }}", r#"(print a) (break) "{{ c }}""#)]);
}

#[test]
fn unusable_options_are_refused_by_name() {
    let cases = [
        (Options { comment_end: String::new(), ..Options::default() }, "comment_end"),
        (Options { comment_start: "{%".into(), ..Options::default() }, "comment_start"),
        (Options { newline_sequence: "<br>".into(), ..Options::default() }, "newline_sequence"),
    ];
    for (options, setting) in cases {
        assert!(options.validate().unwrap_err().contains(setting));
        assert_refused(&options, &["text"]);
    }
}

#[test]
fn spans_are_offsets_into_the_source_as_given() {
    let (source, arena) = ("é\r\n{{ a }}\r\n {%- if b -%} c{% endif %}", Arena::new());
    let body = parse(source, &Options::default(), &arena).unwrap();
    let texts: Vec<_> = body.iter().map(|item| &source[item.span.start as usize..item.span.end as usize]).collect();
    assert_eq!(texts, ["é\r\n", "{{ a }}", "{%- if b -%}"]);
}
