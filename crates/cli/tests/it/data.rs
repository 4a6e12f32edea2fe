//! The formats of data, and how layers of it merge.

use super::Sandbox;

/// The variable `v` of a file, as Python prints it.
fn read(name: &str, text: &str) -> String {
    Sandbox::new(&[("t", b"{{ [v] }}"), (name, text.as_bytes())]).output(&format!("render t {name}"))
}

fn assert_refused(name: &str, text: &str, expected: &str) {
    Sandbox::new(&[(name, text.as_bytes())]).refuses(&format!("eval 1 {name}"), expected);
}

#[test]
fn objects_merge_deeply_in_order_and_definitions_win() {
    let sandbox = Sandbox::new(&[
        ("a.json", br#"{"v": {"z": {"b": 1, "a": 2}, "list": [1, 2], "gone": {"x": 1}, "flat": 1}}"#),
        ("b.yml", b"v: {new: 1, z: {a: 3, c: 4}, list: [3], gone: null}"),
        ("c.toml", b"[v.flat]\ny = 1\nx = 2"),
    ]);
    assert_eq!(
        sandbox.output("eval v -D v.z.b=x=y a.json b.yml c.toml -D v.new.deep:=[true]"),
        r#"{"z":{"b":"x=y","a":3,"c":4},"list":[3],"gone":null,"flat":{"y":1,"x":2},"new":{"deep":[true]}}"#.to_owned()
            + "\n"
    );
}

#[test]
fn the_environment_is_only_seen_when_asked_for() {
    let sandbox = Sandbox::new(&[(".env", b"v=$GREETING")]);
    assert_eq!(sandbox.output("eval [env,v] .env"), "[null,\"$GREETING\"]\n");
    assert_eq!(sandbox.output("eval env.GREETING --env"), "hello\n");
    assert_eq!(sandbox.output("eval env.GREETING --env -D env.GREETING=bye"), "bye\n");
}

#[test]
fn the_format_flag_is_for_data_whose_name_does_not_tell() {
    let sandbox = Sandbox::new(&[("a.json", br#"{"a": 1}"#), ("b.conf", b"b = 2"), (".env.local", b"d=4")]);
    assert_eq!(sandbox.run("eval [a,b,c,d] a.json b.conf - .env.local -f toml", b"c = 3").stdout, "[1,2,3,\"4\"]\n");
    sandbox.refuses("eval b b.conf", "`--format`");
}

#[test]
fn integers_of_any_size_are_exact() {
    for digits in ["9007199254740993", "-18446744073709551617", "1234567890123456789012345678901234567890123456789"] {
        let expected = format!("[{digits}]");
        assert_eq!(read("a.json", &format!("{{\"v\": {digits}}}")), expected);
        assert_eq!(read("a.yaml", &format!("é: &n {digits}\nv: *n")), expected);
        assert_eq!(read("a.toml", &format!("v = {digits}")), expected);
    }
}

#[test]
fn yaml_scalars_are_those_of_version_1_2() {
    assert_eq!(
        read("a.yaml", "v: [no, on, y, true, ~, '1', 0x1f, 1.0, .inf]"),
        "[['no', 'on', 'y', True, None, '1', 31, 1.0, inf]]"
    );
    assert_eq!(
        read("a.yaml", "v: [01234, 12:30, 2025-01-15, nan, Infinity]"),
        "[['01234', '12:30', '2025-01-15', 'nan', 'Infinity']]"
    );
    assert_eq!(read("a.yaml", "v: {404: a, true: b, on: c, 1.5: d}"), "[{404: 'a', True: 'b', 'on': 'c', 1.5: 'd'}]");
    assert_eq!(
        Sandbox::new(&[("a.json", br#"{"v": 1}"#), ("b.yaml", b"# empty")]).output("eval v a.json b.yaml"),
        "1\n"
    );
}

#[test]
fn yaml_tags_and_markers_count() {
    assert_eq!(read("a.yaml", &format!("v: !!float 1{}", "0".repeat(40))), "[1e+40]");
    assert_eq!(read("a.yaml", "v: {!!str <<: {a: !!str 1}}"), "[{'<<': {'a': '1'}}]");
    assert_eq!(read("a.yaml", "---\nv: [0o17, 0b11, 1_000]\n...\n"), "[[15, 3, 1000]]");
    let address = format!("0x{}", "f".repeat(40));
    assert_eq!(read("a.yaml", &format!("v: {address}")), format!("['{address}']"));
}

#[test]
fn a_number_that_the_readers_let_through_is_refused() {
    assert_refused("a.yaml", "v: 12e3456", "put it in quotes\n --> a.yaml:1:4");
    assert_refused("a.toml", "v = -1e999", "too large\n --> a.toml:1:5");
    assert_refused("a.toml", "v = 0x", "no digits");
}

#[test]
fn merged_yaml_keys_come_first_and_give_way() {
    let anchors = "x: &x {a: 1, b: 2}\ny: &y {<<: *x, a: 5}\n";
    assert_eq!(read("a.yaml", &format!("{anchors}v: {{c: 4, b: 3, <<: *x}}")), "[{'a': 1, 'b': 3, 'c': 4}]");
    assert_eq!(read("a.yaml", &format!("{anchors}v: {{<<: [*y, *x]}}")), "[{'a': 5, 'b': 2}]");
    assert_eq!(read("a.yaml", "v: {'<<': 0}"), "[{'<<': 0}]");
    assert_refused("a.yaml", "v: {<<: 1}", "must be given a map");
}

#[test]
fn what_pasting_leaves_behind_is_named() {
    assert_refused("a.json", "```json\n{}\n```", "Markdown fence");
    assert_refused("a.json", "// note\n{}", "comments");
    assert_refused("a.toml", "v\u{a0}= 1", "non-breaking space");
}

#[test]
fn yaml_that_would_lose_something_is_refused() {
    assert_refused("a.yaml", "v: 1\nv: 2", "a.yaml:2:1");
    assert_refused("a.yaml", "v: 1\n---\nv: 2", "document");
    assert_refused("a.yaml", "v: !Ref name", "a.yaml:1:");
    assert_refused("a.yaml", "v: {[1]: 2}", "a.yaml:1:");
    assert_refused("a.yaml", "v: {1: a, 1.0: b}", "a.yaml:1:");
    assert_refused("a.yaml", "v: &v [*v]", "a.yaml:1:");
    assert_refused("a.yaml", "- 1", "must hold an object");
}

#[test]
fn yaml_aliases_cannot_expand_without_bound() {
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9));
    assert_refused("a.yaml", &("a0: &a0 x\n".to_owned() + &(1..20).map(level).collect::<String>()), "too large");
    let long = format!("a: &a {}\nb: [{}]", "x".repeat(100_000), "*a, ".repeat(1000));
    Sandbox::new(&[("a.yaml", long.as_bytes())]).refuses("eval 1 a.yaml --untrusted", "too large");
}

#[test]
fn toml_dates_are_iso_strings() {
    assert_eq!(
        read("a.toml", "v = [2025-01-15, 2025-01-15 12:00:00+01:00, 07:30:00, 0xff, +1_000, -inf, 1_0.5]"),
        "[['2025-01-15', '2025-01-15T12:00:00+01:00', '07:30:00', 255, 1000, -inf, 10.5]]"
    );
    assert_refused("a.toml", "v = 1\n v = 2", "a.toml:2:2");
}

#[test]
fn env_values_are_text() {
    for (line, expected) in [
        ("v=1", "['1']"),
        ("# note\n\nexport v = two words  # note", "['two words']"),
        ("v=#fff", "['#fff']"),
        ("v= # note\nw=1", "['']"),
        (r"v=C:\new", r"['C:\\new']"),
        ("v=\"a\\n\\\"b\\\" # c\nd\" # note", r#"['a\n"b" # c\nd']"#),
        (r"v='a\n${b}'", r"['a\\n${b}']"),
        ("v=1\nv=2", "['2']"),
    ] {
        assert_eq!(read("a.env", line), expected, "{line}");
    }
    assert_refused("a.env", "a=1\nb 2", "a.env:2:2");
    assert_refused("a.env", "a=\"1\nb=2", "never closed\n --> a.env:1:3");
    assert_refused("a.env", "a='1' 2", "a.env:1:6");
}

#[test]
fn deep_data_is_refused_in_each_format() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert_refused("a.json", &format!("{{\"v\": {}}}", nested(100_000)), "max_data_nesting");
    assert_refused("a.yaml", &format!("v: {}", nested(100_000)), "a.yaml:1:");
    assert_refused("a.yaml", &format!("v:\n{}1", "- ".repeat(100_000)), "a.yaml:2:");
    assert_refused("a.toml", &format!("v = {}", nested(100_000)), "a.toml:1:");
    let dotted = format!("{{{}a = ", "a.".repeat(75));
    assert_refused("a.toml", &format!("v = {}1{}", dotted.repeat(75), "}".repeat(75)), "nested more than 256");
    assert_eq!(Sandbox::new(&[]).run(&format!("eval 1 -D {}a=1", "a.".repeat(10_000)), b"").status, 2);
    assert_eq!(read("a.yaml", &format!("v: {}", nested(127))), nested(128));
    assert_refused("a.yaml", &format!("v: {}", nested(128)), "nested more than 128");
}

#[test]
fn a_bom_utf16_and_crlf_change_nothing() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for (name, clean) in [
        ("a.json", "{\n\"v\": \"é\\nb\"}\n"),
        ("a.yaml", "v: |-\n  é\n  b\n"),
        ("a.toml", "v = '''\né\nb'''\n"),
        ("a.env", "v='é\nb'\n"),
    ] {
        let saved = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
        for bytes in [saved.as_bytes(), &utf16(&saved)] {
            let sandbox = Sandbox::new(&[("t", &utf16("\u{feff}{{ v }}\r\nc\r\n")), (name, bytes)]);
            assert_eq!(sandbox.output(&format!("render t {name}")), "é\nb\nc", "{name}");
        }
    }
}
