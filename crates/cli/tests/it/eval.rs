use super::Sandbox;

#[test]
fn a_string_is_printed_bare_and_the_rest_as_json() {
    let sandbox = Sandbox::new(&[]);
    assert_eq!(sandbox.output("eval a|upper -D a=<x>"), "<X>\n");
    assert_eq!(sandbox.output("eval a --json -D a=\"x"), "\"\\\"x\"\n");
    assert_eq!(sandbox.output("eval [1<2,none,2**70]"), "[true,null,1180591620717411303424]\n");
    assert_eq!(sandbox.output("eval -1"), "-1\n");
    assert_eq!(sandbox.output("eval a&&b --dialect json -D a:=1 -D b:=0"), "false\n");
}

#[test]
fn failures_are_reported() {
    let sandbox = Sandbox::new(&[]);
    sandbox.refuses("eval 1+", "line 1, column 3");
    sandbox.refuses("eval missing --strict", "`missing` is undefined");
    sandbox.refuses("eval range(99999)|sum --max-steps 10", "max_steps");
}
