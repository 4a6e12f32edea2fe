//! What a render allocates, and that it gives all of it back.

use std::io;
use std::path::Path;

use allocation_counter::measure;
use stencast::{Dialect, Environment, FolderLoader, InPlace, context};

use super::environment;

fn peak_when_streamed(env: &Environment, rounds: usize) -> u64 {
    let template = env.get_template("main").unwrap();
    measure(|| template.render_to(context! { rounds }, io::sink()).unwrap()).bytes_max
}

fn assert_constant_memory(rounds: usize, body: &str) {
    let main =
        format!("{{% macro m(i) %}}<{{{{ i }}}}>{{% endmacro %}}{{% for i in range(rounds) %}}{body}{{% endfor %}}");
    let env =
        environment(Dialect::Jinja, &[("main", &main), ("row", "{% macro own() %}{{ i }}{% endmacro %}{{ own() }}")]);
    let peak = peak_when_streamed(&env, rounds);
    assert!(peak < 100_000, "{body}: {peak} bytes");
}

#[test]
fn a_million_rounds_stream_in_constant_memory() {
    assert_constant_memory(1_000_000, "{{ [i][0] }}\n");
}

#[test]
fn calls_and_captures_stream_in_constant_memory() {
    for body in [
        "{{ m(i)|upper }}",
        "{{ [i, 'a string too long for a register' ~ i][1] }}",
        "{% include 'row' %}",
        "{% import 'row' as row with context %}{{ row.own() }}",
        "{% filter truncate(20) %}{{ 'word ' * 50 }}{% endfilter %}",
        "{% for x in [i]|map('string') if x %}{{ [loop][0].index }}{% endfor %}",
    ] {
        assert_constant_memory(5_000, body);
    }
}

#[test]
fn cyclic_values_are_freed_however_the_render_ends() {
    let cycles = [
        "{% set l = [] %}{% do l.append(l) %}",
        "{% set d = {} %}{% do d.update(me=d, view=d.items()) %}",
        "{% set ns = namespace() %}{% set ns.me = (ns,) %}",
        "{% do given.append(given) %}{% do given.append([given.append]) %}",
        "{% macro m() %}{{ m() }}{% endmacro %}{% set me = self %}",
        "{% macro outer(l) %}{% macro inner() %}{{ l }}{{ inner }}{% endmacro %}{% do l.append(inner) %}{% endmacro %}{{ outer([]) }}",
        "{% set l = [1] %}{% for x in l %}{% if loop.first %}{% do l.append(loop) %}{% endif %}{% endfor %}",
        "{% import 'module' as module %}{% do module.kept.append(module) %}",
        "{% set l = [1] %}{% set rows = l|batch(1) %}{% do l.append(rows) %}{% do rows|first %}",
        "{% set l = [1] %}{% set columns = l|slice(2) %}{% do l.append(columns) %}{% do columns|first %}",
        "{% set l = [] %}{% set once = l|unique %}{% do l.append(once) %}{% do once|first %}",
    ];
    for (cycle, ending) in cycles.iter().flat_map(|cycle| ["", "{{ 1 // 0 }}"].map(|ending| (cycle, ending))) {
        let env =
            environment(Dialect::Jinja, &[("main", &format!("{cycle}{ending}")), ("module", "{% set kept = [] %}")]);
        let template = env.get_template("main").unwrap();
        let render = || assert_eq!(template.render(context! { given => [1] }).is_ok(), ending.is_empty(), "{cycle}");
        // The first renders fill the thread's spare buffers.
        (0..3).for_each(|_| render());
        assert_eq!(measure(render).bytes_current, 0, "{cycle}{ending}");
    }
}

#[test]
fn a_warm_render_allocates_only_its_output() {
    for (workload, name) in
        [("table", "main.html"), ("teams", "main.html"), ("fortunes", "main.html"), ("rules", "main.txt")]
    {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../benches/workloads").join(workload);
        let read = |file| std::fs::read_to_string(folder.join(file)).unwrap();
        let data: serde_json::Value = serde_json::from_str(&read("context.json")).unwrap();
        let (expected, mut env) = (read("expected.out"), Environment::new());
        env.add_loader(FolderLoader::new(&folder));
        let template = env.get_template(name).unwrap();
        let ways_in: [&dyn Fn() -> _; 2] = [&|| template.render(&data), &|| template.render(InPlace(&data))];
        for render in ways_in {
            let check = || assert_eq!(render().unwrap(), expected);
            (0..3).for_each(|_| check());
            assert_eq!(measure(check).count_total, 1, "{workload}");
        }
    }
}
