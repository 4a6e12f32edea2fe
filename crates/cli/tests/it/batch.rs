use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use super::Sandbox;

fn replies(arguments: &str, input: &[u8]) -> Vec<Value> {
    let outcome = Sandbox::new(&[("dir/t", b"from the folder"), ("dir/part", b"part")]).run(arguments, input);
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn ask(arguments: &str, requests: &[Value]) -> Vec<Value> {
    replies(arguments, requests.iter().map(|request| format!("{request}\n")).collect::<String>().as_bytes())
}

fn request(source: &str, options: Value) -> Value {
    json!({"templates": {"t": source}, "template": "t", "options": options})
}

#[test]
fn a_request_is_answered_with_its_id() {
    let line = br#"{"id": [1, {"a": null}], "templates": {"t": "{{ m|list }}", "unused": "{{"}, "template": "t", "context": {"m": {"z": 1, "a": 2}}}"#;
    assert_eq!(replies("batch", line), [json!({"id": [1, {"a": null}], "output": "['z', 'a']"})]);
}

#[test]
fn its_own_templates_come_before_the_folders() {
    let replies =
        ask("batch --templates dir", &[request("own {% include 'part' %}", json!({})), json!({"template": "t"})]);
    assert_eq!([&replies[0]["output"], &replies[1]["output"]], ["own part", "from the folder"]);
}

#[test]
fn every_option_has_its_effect() {
    let delimiters = json!({
        "block_start_string": "<%", "block_end_string": "%>", "variable_start_string": "${", "variable_end_string": "}",
        "comment_start_string": "<!", "comment_end_string": ">",
    });
    let cases = [
        ("{{ '<' }}", json!({"autoescape": true}), "&lt;"),
        ("{{ '<' }}", json!({"autoescape": false}), "<"),
        ("{{ a }}", json!({"undefined": "debug"}), "{{ a }}"),
        ("{{ true }}", json!({"lowercase_booleans": true}), "true"),
        (" {% if 1 %}\na{% endif %}", json!({"trim_blocks": true, "lstrip_blocks": true}), "a"),
        ("a\n", json!({"keep_trailing_newline": true, "newline_sequence": "\r\n"}), "a\r\n"),
        ("% if 1\na// b\n% endif", json!({"line_statement_prefix": "%", "line_comment_prefix": "//"}), "a\n"),
        ("<% if 1 %>${ 2 }<! 3 ><% endif %>", delimiters, "2"),
    ];
    let requests = cases.clone().map(|(source, options, _)| request(source, options));
    let outputs: Vec<_> = ask("batch", &requests).iter().map(|reply| reply["output"].clone()).collect();
    assert_eq!(outputs, cases.map(|(.., output)| output));
}

#[test]
fn maxbot_returns_its_state() {
    let request = json!({"dialect": "maxbot", "templates": {"t": "{% set user.n = slots.n + 1 %}"}, "template": "t", "state": {"slots": {"n": 1}}});
    assert_eq!(ask("batch", &[request])[0]["state"], json!({"slots": {"n": 1}, "user": {"n": 2}}));
}

#[test]
fn errors_have_a_kind_and_a_place() {
    let sources =
        ["\n{{ ) }}", "{{ a.b }}", "{% include 'x' %}", "{{ 1 // 0 }}", "{% for i in range(999) %}{% endfor %}"];
    let replies = ask("batch --untrusted --max-steps 100", &sources.map(|source| request(source, json!({}))));
    let kinds: Vec<_> = replies.iter().map(|reply| &reply["error"]["kind"]).collect();
    assert_eq!(kinds, ["syntax", "undefined", "not_found", "runtime", "limit"]);
    let error = &replies[0]["error"];
    assert_eq!(json!([error["template"], error["line"], error["column"]]), json!(["t", 2, 4]));
}

#[test]
fn a_bad_line_gets_its_error_and_the_next_is_served() {
    let bad: [&[u8]; 14] = [
        b"{",
        b"[]",
        b"\xff",
        b"{}",
        br#"{"template": 1}"#,
        br#"{"template": "t", "contxt": {}}"#,
        br#"{"template": "t", "context": []}"#,
        br#"{"template": "t", "dialect": "twig"}"#,
        br#"{"template": "t", "templates": {"t": 1}}"#,
        br#"{"template": "t", "state": {"slots": {}}}"#,
        br#"{"template": "t", "options": {"max_steps": 1}}"#,
        br#"{"template": "t", "options": {"now": "soon"}}"#,
        br#"{"template": "t", "options": {"trim_blocks": "yes"}}"#,
        br#"{"template": "t", "options": {"block_start_string": ""}}"#,
    ];
    let input = [&bad.join(&b"\r\n\n"[..]), &b"\n{\"template\": \"t\"}"[..]].concat();
    let mut replies = replies("batch --templates dir", &input);
    assert_eq!(replies.pop().unwrap()["output"], "from the folder");
    assert_eq!(replies.iter().map(|reply| &reply["error"]["kind"]).collect::<Vec<_>>(), ["request"; 14]);
}

#[test]
fn deep_data_and_endless_lines_meet_a_limit() {
    let nested = |depth| {
        let list = "[".repeat(depth) + &"]".repeat(depth);
        format!(r#"{{"id": 1, "templates": {{"t": "{{{{ a }}}}"}}, "template": "t", "context": {{"a": {list}}}}}"#)
    };
    let input = [nested(1000), nested(100_000), " ".repeat(40 << 20), nested(1)].join("\n");
    let replies = replies("batch --max-memory 1M", input.as_bytes());
    assert_eq!(replies[..3].iter().map(|reply| &reply["error"]["kind"]).collect::<Vec<_>>(), ["limit"; 3]);
    assert_eq!(json!([replies[0]["id"], replies[3]["output"]]), json!([1, "[]"]));
}

#[test]
fn it_works_as_a_co_process() {
    let sandbox = Sandbox::new(&[]);
    let mut child = sandbox.spawn("batch");
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for word in ["one", "two"] {
        // The start of a further line must not hold back the reply.
        input.write_all(format!("{}\n ", request(word, json!({}))).as_bytes()).unwrap();
        assert!(output.next().unwrap().unwrap().contains(word));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn several_jobs_give_the_replies_of_one() {
    // Every seventh request is slow, and so finishes after later ones.
    let request = |id: usize| match id % 7 {
        0 => json!({"id": id, "template": "t", "templates": {"t": "{{ range(20000)|sum }}"}}).to_string() + "\n",
        1 => "not JSON\n\n".to_owned(),
        _ => json!({"id": id, "template": "t", "templates": {"t": format!("{}", id % 3)}}).to_string() + "\n",
    };
    let (sandbox, input) = (Sandbox::new(&[]), (0..300).map(request).collect::<String>());
    let [one, four] = ["batch", "batch --jobs 4"].map(|arguments| sandbox.run(arguments, input.as_bytes()));
    assert_eq!((four.status, four.stdout.lines().count(), &*four.stderr), (0, 300, ""));
    assert_eq!(one.stdout, four.stdout);
}

#[test]
fn a_template_is_loaded_once_for_all_jobs_even_between_other_requests() {
    let sandbox = Sandbox::new(&[("t", b"first")]);
    let mut child = sandbox.spawn("batch --templates . --jobs 3");
    let (mut input, mut replies) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for dialect in ["jinja", "chat", "jinja", "jinja"] {
        writeln!(input, "{}", json!({"template": "t", "dialect": dialect})).unwrap();
        let expected = if dialect == "jinja" { "first" } else { "second" };
        assert!(replies.next().unwrap().unwrap().contains(expected));
        std::fs::write(sandbox.path("t"), "second").unwrap();
    }
    // A closed pipe ends it although its input is still open.
    drop(replies);
    writeln!(input, "{{}}").unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn utf16_is_named() {
    let line: Vec<_> = r#"{"template": "t"}"#.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(replies("batch", &line)[0]["error"]["message"].as_str().unwrap().contains("UTF-16"));
}
