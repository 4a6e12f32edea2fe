//! The corners of the methods of strings.

use super::{fails, prints};

#[test]
fn case_follows_unicode() {
    prints(r#""ΑΣ ΑΣΑ Σ".title(), "ΑΣ".capitalize(), "ΑΣ σ".swapcase()"#, "('Ας Ασα Σ', 'Ας', 'ας Σ')");
    prints(r#""ǆa ßa ﬁn".title(), "İx".capitalize(), "ẞſ".casefold()"#, "('ǅa Ssa Fin', 'İx', 'sss')");
    prints(
        r#""ǅ".istitle(), "ǅ".isupper(), "1".islower(), "Ab cD".istitle(), "".istitle()"#,
        "(True, False, False, False, False)",
    );
}

#[test]
fn classes_follow_unicode() {
    prints(
        r#""٣".isdecimal(), "②".isdigit(), "十".isnumeric(), "十".isdigit(), "\u0301".isalpha()"#,
        "(True, True, True, False, False)",
    );
    prints(
        r#""\x1c\x85".isspace(), "\u200b".isspace(), "_é1".isidentifier(), "".isalpha(), "".isprintable()"#,
        "(True, False, True, False, True)",
    );
}

#[test]
fn splitting_keeps_the_far_white_space() {
    prints(
        r#"" a b c ".split(none, 1), " a b c ".rsplit(none, 1), "  ".split(none, 0)"#,
        "(['a', 'b c '], [' a b', 'c'], [])",
    );
    prints(
        r#""aaa".split("aa"), "aaa".rsplit("aa"), "".split(","), "a\x1fb\xa0c".split()"#,
        "(['', 'a'], ['a', ''], [''], ['a', 'b', 'c'])",
    );
    prints(
        r#""a\x0bb\u2028c\r\rd\x1fe".splitlines(), "a".partition("-"), "a".rpartition("-")"#,
        r"(['a', 'b', 'c', '', 'd\x1fe'], ('a', '', ''), ('', '', 'a'))",
    );
    fails(r#""a".split("")"#, "the separator is empty");
}

#[test]
fn bounds_count_characters_and_may_cross() {
    prints(r#""éaéa".find("a", 2), "éaéa".rfind("é", none, -2), "ab".find("", 2), "ab".find("", 3)"#, "(3, 0, 2, -1)");
    prints(
        r#""ab".count(""), "ab".startswith("", 3), "ab".endswith("a", -10**30, 1), "ab".startswith(())"#,
        "(3, False, False, False)",
    );
    fails(r#""ab".startswith(["a"])"#, "expected a string, found a value of type list");
}

#[test]
fn padding_and_replacing() {
    prints(r#""a".center(4, "é"), "ab".center(5), "a".ljust(-1), "+".zfill(3)"#, "('éaéé', '  ab ', 'a', '+00')");
    prints(r#""é\tb\n\tc".expandtabs(3), "a\tb".expandtabs(0)"#, r"('é  b\n   c', 'ab')");
    prints(
        r#""aé".replace("", "-"), "aé".replace("", "-", 2), "abc".translate({97: none, 98: "<>", 99: 233})"#,
        "('-a-é-', '-a-é', '<>é')",
    );
    fails(r#""a".center(4, "ab")"#, "exactly one character");
    fails(r#""".maketrans("ab", "c")"#, "differ in length");
}

#[test]
fn safety_survives_by_method() {
    prints(
        r#"("a b"|safe).split(), ("a"|safe).upper(), ("a-b"|safe).partition("-"), "a-b".partition("-"|safe)"#,
        "([Markup('a'), Markup('b')], Markup('A'), (Markup('a'), Markup('-'), Markup('b')), ('a', Markup('-'), 'b'))",
    );
    prints(
        r#"("<"|safe).replace("<", 1), "-".join(["<"|safe]), ("-"|safe).join([1, "<"]), "a".striptags is defined"#,
        "(Markup('1'), '<', Markup('1-&lt;'), False)",
    );
    fails(r#"("a"|safe).ljust(3, "<")"#, "exactly one character");
}

#[test]
fn references_and_comments_are_read_as_markupsafe_reads_them() {
    prints(
        r#"("&notit; &notin; &amp &AMP; &nope; &#x41 &#150; &#1; &#0; &#99999999999; &#;"|safe).unescape()"#,
        "¬it; ∉ & & &nope; A –  � � &#;",
    );
    prints(
        r#"("a<!<!-- x -->-- <b> -->b"|safe).striptags(), ("a<!-->b<!--->c < d"|safe).striptags()"#,
        "('ab', 'abc < d')",
    );
}

#[test]
fn bytes_print_and_decode() {
    prints(
        r#""'\t".encode(), "'\"é".encode("latin-1"), "é€".encode("ascii", "backslashreplace"), "é".encode()|list"#,
        r#"(b"'\t", b'\'"\xe9', b'\\xe9\\u20ac', [195, 169])"#,
    );
    prints(
        r#""é".encode()[-1], "a".encode() == "a".encode(), "é".encode("latin-1").decode(errors="replace")"#,
        "(169, True, '�')",
    );
    fails(r#""é".encode("ascii")"#, "the encoding has no `é`");
    fails(r#""é".encode().decode("ascii")"#, "0xc3");
}
