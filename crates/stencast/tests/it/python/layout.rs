//! `pprint`, `wordwrap` and `tojson`.

use super::{fails, prints};

#[test]
fn pprint_sorts_and_wraps() {
    prints(r#"{"b": (1,), 2: none, none: "a"|safe}|pprint"#, "{None: Markup('a'), 2: None, 'b': (1,)}");
    prints(
        r#"{"key": ["a" * 33, {"b" * 32: 1}], "z": ()}|pprint"#,
        "{'key': ['aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa',\n         {'bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb': 1}],\n 'z': ()}",
    );
    prints(
        r#"("one two three " * 6 ~ "\nend")|pprint"#,
        "('one two three one two three one two three one two three one two three one '\n 'two three \\n'\n 'end')",
    );
    prints(
        r#"["x" * 76]|pprint|length, ["x" * 36, "y" * 36]|pprint|length, ["x" * 36, "y" * 37]|pprint|length"#,
        "(80, 80, 82)",
    );
}

#[test]
fn lines_break_at_hyphens_and_dashes() {
    prints(r#""a well-known x-ray--really 12-34"|wordwrap(7)"#, "a well-\nknown\nx-ray--\nreally\n12-34");
    prints(r#""a well-known fact"|wordwrap(7, break_on_hyphens=false)"#, "a well-\nknown\nfact");
    prints(r#""  an unbreakable word"|wordwrap(5, false)"#, "  an\nunbreakable\nword");
    prints(r#""éééééé  \xa0 b"|wordwrap(4)"#, "éééé\néé\n b");
    fails(r#""a"|wordwrap(0)"#, "a width of 0");
}

#[test]
fn json_has_pythons_spelling() {
    prints(
        r#""\x00\x08\x0c\x1f\x7f é😀 <'&\"\\/>"|tojson"#,
        r#""\u0000\b\f\u001f\u007f \u00e9\ud83d\ude00 \u003c\u0027\u0026\"\\/\u003e""#,
    );
    prints(
        r#"{2: 1e22, 1.5: "nan"|float, true: "-inf"|float}|tojson"#,
        r#"{"true": -Infinity, "1.5": NaN, "2": 1e+22}"#,
    );
    prints(
        r#"[[], {}, {"a": (1, none)}]|tojson(indent=1)"#,
        "[\n [],\n {},\n {\n  \"a\": [\n   1,\n   null\n  ]\n }\n]",
    );
    prints(r#"[1]|tojson(indent="<")"#, "[\n\\u003c1\n]");
    fails("{(1,): 2}|tojson", "a key of type tuple");
    fails("range(2)|tojson", "a value of type range");
}

/// Strings are searched eight bytes at a time.
#[test]
fn json_escapes_a_character_at_any_offset() {
    for (special, escape) in [("\\n", "\\n"), ("\\\\", "\\\\"), ("<", "\\u003c"), ("é", "\\u00e9")] {
        for offset in 0..18 {
            let (before, after) = ("!".repeat(offset), "]".repeat(17 - offset));
            prints(&format!("'{before}{special}{after}'|tojson"), &format!("\"{before}{escape}{after}\""));
        }
    }
}
