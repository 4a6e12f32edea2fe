//! Numbers, containers and their order.

use super::{fails, prints};

#[test]
fn numbers_are_read_as_python_reads_them() {
    prints(
        r#"" -1_0 "|int, "1__0"|int(7), "٤٢"|int, "0x_f"|int(base=0), "0b1"|int(base=16), ("9" * 20)|int"#,
        "(-10, 7, 42, 15, 177, 99999999999999999999)",
    );
    prints(
        r#""1_0.5e1"|float, "1_.5"|float(7), "-Infinity"|float, "٤.٥"|float, "1e30"|int"#,
        "(105.0, 7, -inf, 4.5, 1000000000000000019884624838656)",
    );
}

#[test]
fn rounding_is_exact_and_to_even() {
    prints(
        "2.5|round, 2.675|round(2), 25|round(-1), 35|round(-1), 25.5|round(-1), -0.4|round(-400), 1.5|round(400)",
        "(2.0, 2.67, 20, 40, 30.0, -0.0, 1.5)",
    );
    fails("1.7e308|round(-308)", "too large");
}

#[test]
fn floats_convert_exactly() {
    prints(
        "(5e-324).hex(), (-0.0).hex(), (-0.1).as_integer_ratio(), (0.0).as_integer_ratio(), true.real",
        "('0x0.0000000000001p-1022', '-0x0.0p+0', (-3602879701896397, 36028797018963968), (0, 1), 1)",
    );
    prints(
        r#"(0.0).fromhex("1.00000000000008p0"), (0.0).fromhex("1.00000000000018"), (0.0).fromhex("1p-99999999999")"#,
        "(1.0, 1.0000000000000004, 0.0)",
    );
    fails(r#"(0.0).fromhex("1p1024")"#, "not a hexadecimal float");
    fails("(256).to_bytes(1)", "does not fit in 1 bytes");
}

#[test]
fn sorting_is_stable_in_both_directions() {
    prints(
        r#"[1, 1.0, 0, true]|sort, [1, 1.0, 0, true]|sort(reverse=true), [3, "nan"|float, 1, 2]|sort"#,
        "([0, 1, 1.0, True], [1, 1.0, True, 0], [3, nan, 1, 2])",
    );
    prints(
        r#"((range(100)|reverse|map("float")|list + range(100)|list)|sort)[97:103]"#,
        "[48, 49.0, 49, 50.0, 50, 51.0]",
    );
    fails(r#"[1, "a"].sort()"#, "have no order");
}

#[test]
fn missing_items_are_errors() {
    fails("[].pop()", "no item to pop at index -1");
    fails("[1].remove(2)", "not in the list");
    fails("[].insert(10**20, 1)", "does not fit in 64 bits");
    fails("(1, 2).index(1, 1)", "not in the tuple");
    fails(r#"{}.pop("a")"#, "no key 'a'");
    fails("{}.popitem()", "no item to pop");
    fails("{}.update([(1, 2, 3)])", "found 3 items");
    fails("[].sort(none)", "only by name");
}

#[test]
fn bytes_are_sliced_and_are_keys_by_their_content() {
    prints(r#""héllo".encode()[1:4], "abc".encode()[::-1], "abc".encode()[5:]"#, r"(b'\xc3\xa9l', b'cba', b'')");
    prints(r#"dict((range(40)|batch(2)|list) + [("a".encode(), 1)]).get("a".encode())"#, "1");
    prints(r#"(-1).to_bytes(0, "big", signed=true)"#, "b''");
    fails(r#"(1).to_bytes(1, "big", true)"#, "by name");
}
