use super::Sandbox;

#[test]
fn exactly_the_rendered_bytes_are_written() {
    let sandbox = Sandbox::new(&[
        ("site/page.html", b"{% include 'part.html' %} {{ map|list }}\n"),
        ("site/part.html", b"{{ text }}"),
        ("other/part.html", b"other"),
        ("data.json", b"\xef\xbb\xbf{\"text\": \"<\", \"map\": {\"2\": 0, \"1\": 0}}"),
    ]);
    let outcome = sandbox.run("render site/page.html data.json", b"");
    assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (0, "&lt; [&#39;2&#39;, &#39;1&#39;]", ""));
    assert_eq!(sandbox.run("render site/page.html --templates other", b"").stdout, "other []");
}

#[test]
fn a_template_may_extend_its_namesake_in_the_folder() {
    let sandbox = Sandbox::new(&[
        ("page", b"{% extends 'page' %}{% block b %}own{% endblock %}"),
        ("theme/page", b"<{% block b %}{% endblock %}>"),
    ]);
    assert_eq!(sandbox.run("render page --templates theme", b"").stdout, "<own>");
}

#[test]
fn the_dialect_can_be_chosen() {
    assert_eq!(Sandbox::new(&[("t", b"{{ true }}")]).run("render t --dialect maxbot", b"").stdout, "true");
}

#[test]
fn an_error_names_its_file_and_prints_nothing_else() {
    let sandbox = Sandbox::new(&[
        ("t", b"text\n{{ a.b }}"),
        ("bad.json", b"{\n,}"),
        ("list.json", b"[]"),
        ("long", b"{{ 'x' * 1025 }}"),
        ("latin", b"\xe5"),
    ]);
    for (arguments, expected) in [
        ("render t", "--> t:2:"),
        ("render t bad.json", "--> bad.json:2:1"),
        ("render t list.json", "`list.json` must hold an object"),
        ("render missing", "cannot read `missing`"),
        ("disasm latin", "Windows-1252"),
        ("render long --max-output 1K", "max_output"),
    ] {
        sandbox.refuses(arguments, expected);
    }
}

#[test]
fn wrong_usage_is_status_two() {
    for arguments in [
        "",
        "render",
        "render t --dialect twig",
        "batch --max-memory 1X",
        "batch --timeout nan",
        "batch --jobs 0",
        "render - -",
        "render t -D a",
        "render t -D a..b=1",
        "render t -D a:=text",
        "render t --state s --dialect jinja",
        "render t --state s -o s",
        "render t --state s -o ./s",
        "render t --now soon",
        "render t --block-start {{",
        "check",
        "check t --strict",
        "eval 1 --autoescape",
    ] {
        assert_eq!(Sandbox::new(&[]).run(arguments, b"").status, 2, "{arguments}");
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let sandbox = Sandbox::new(&[("t", b"{{ 'x' * 1000000 }}")]);
    let mut child = sandbox.spawn("render t");
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn bytecode_can_be_shown() {
    let outcome = Sandbox::new(&[("t", b"{{ visitor }}")]).run("disasm t", b"");
    assert!(outcome.status == 0 && outcome.stdout.contains("visitor"), "{outcome:?}");
}

#[test]
fn flags_change_the_language() {
    for (flags, source, expected) in [
        ("--block b", "{{ 1 // 0 if false }}a{% block b %}b{% endblock %}", "b"),
        ("--trim-blocks --lstrip-blocks", "  {% if 1 %}\na{% endif %}", "a"),
        ("--dialect chat --trim-blocks=false", "{% if 1 %}\na{% endif %}", "\na"),
        ("--keep-trailing-newline --newline crlf", "a\n", "a\r\n"),
        ("--autoescape --lowercase-booleans", "{{ '<' }}{{ true }}", "&lt;true"),
        ("--variable-start ${ --variable-end }", "{{ ${ 1 } }}", "{{ 1 }}"),
        ("--block-start <% --block-end %>", "<% if 1 %>a<% endif %>", "a"),
        ("--comment-start <!-- --comment-end -->", "a<!-- b -->", "a"),
        ("--line-statement-prefix % --line-comment-prefix ##", "% if 1\na## b\n% endif", "a\n"),
        ("--dialect django --now 2025-01-15T12:00:00", "{% now 'Y-m-d' %}", "2025-01-15"),
    ] {
        let outcome = Sandbox::new(&[]).run(&format!("render - {flags}"), source.as_bytes());
        assert_eq!(outcome.stdout, expected, "{flags}: {outcome:?}");
    }
    Sandbox::new(&[("t", b"{{ a }}")]).refuses("render t --strict", "`a` is undefined");
}

#[test]
fn maxbot_logs_to_standard_error() {
    let outcome = Sandbox::new(&[]).run("render - --dialect maxbot", b"{% warning 'low' %}a");
    assert_eq!((&*outcome.stdout, &*outcome.stderr), ("a", "warning: low\n"));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(Sandbox::new(&[]).output(&format!("completions {shell}")).contains("trim-blocks"), "{shell}");
    }
}
