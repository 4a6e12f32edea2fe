//! The corners of format specs, fields and `%`.

use super::{fails, prints};

#[test]
fn zeros_are_grouped_like_digits() {
    prints(
        r#""{0:08,} {0:09,} {0:0>9,} {1:#011_x} {2:010,.1f} {3:06,}".format(-1234, 255, 1234.5, (0.0).fromhex("inf"))"#,
        "-001,234 -0,001,234 000-1,234 0x0000_00ff 0,001,234.5 000inf",
    );
}

#[test]
fn general_floats_choose_their_notation() {
    prints(
        r#""{0:.3} {1:.3} {2:.3} {2:#} {3:g} {4:g} {1:#g} {5:.0g}".format(12.0, 123.0, 1e16, 999999.5, 0.0001, 2.5)"#,
        "12.0 1.23e+02 1e+16 1.e+16 1e+06 0.0001 123.000 2",
    );
    prints(
        r#""{0:.0f} {1:.0f} {2:.2f} {3:z.0e} {3:} {4:+F}".format(0.5, 1.5, 1.005, -0.0, (0.0).fromhex("nan"))"#,
        "0 2 1.00 0e+00 -0.0 +NAN",
    );
    prints(
        r#""{:.70000f}".format(0.1)|length, "{:.70000e}".format(0.1)|length, "{:.70000g}".format(0.5)"#,
        "(70002, 70006, '0.5')",
    );
}

#[test]
fn specs_depend_on_the_type() {
    prints(
        r#""{0} {0:d} {0:>3} {1:05} {2:,} {2:x}".format(true, "a", 10**20)"#,
        "True 1   1 a0000 100,000,000,000,000,000,000 56bc75e2d63100000",
    );
    fails(r#""{:+}".format("a")"#, "is not a format for a value of type str");
    fails(r#""{:.2d}".format(1)"#, "is not a format for a value of type int");
    fails(r#""{:,x}".format(1)"#, "is not a format for a value of type int");
    fails(r#""{:5}".format(none)"#, "is not a format for a value of type none");
}

#[test]
fn fields_are_checked() {
    prints(r#""{0[a:b]} {0[1]} {1:{2}{3}}".format({"a:b": "x", 1: "y"}, 5, "<", 3)"#, "x y 5  ");
    fails(r#""{} {0}".format(1)"#, "cannot mix");
    fails(r#""{1}".format(1)"#, "no value for `{1}`");
    fails(r#""{0.a}".format({"a": 1})"#, "no value for `{0.a}`");
    fails(r#""a}".format()"#, "not part of a whole field");
    fails(r#""{!x}".format(1)"#, "`!x` is not a conversion");
    fails(r#""{0:{0:{0}}}".format(1)"#, "nested more than two deep");
}

#[test]
fn percent_counts_its_arguments() {
    prints(
        r#""a" % [], "a" % {"b": 1}, "%s" % [1], "%s" % ((1,),), "%(a(b))s" % {"a(b)": 1}"#,
        "('a', 'a', '[1]', '(1,)', '1')",
    );
    prints(
        r#""%#08.3x|%+ d|%-05d|%05s|%ld|%d|%05f" % (-10, 1, 2, "a", 3, 1e20, "inf"|float)"#,
        "-0x0000a|+1|2    |    a|3|100000000000000000000|00inf",
    );
    fails(r#""a" % 1"#, "does not use all of its arguments");
    fails(r#""%(a)s" % (1,)"#, "expected a dict");
    fails(r#""%x" % 1.5"#, "expected an integer");
    fails(r#""50%" % ()"#, "ends within");
}

#[test]
fn safe_formats_escape_before_or_after_padding() {
    prints(
        r#"("%6s|%r|%d|%.1f"|safe) % ("<", "<", "12", "1.5"), ("%(a)s"|safe) % {"a": "&"}, "%s" % ("<"|safe)"#,
        "(Markup('  &lt;|&#39;&lt;&#39;|12|1.5'), Markup('&amp;'), '<')",
    );
    prints(r#"("{:>3}|{}|{!s}"|safe).format("<", "<"|safe, "<"|safe)"#, "  &lt;|<|&lt;");
    fails(r#"("%x"|safe) % 1"#, "marked safe");
    fails(r#"("{:3}"|safe).format("a"|safe)"#, "cannot apply a format spec");
}
