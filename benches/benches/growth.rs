//! `cargo bench -p stencast-benches --bench growth`
//!
//! Each case runs at two sizes, one ten times the other. It grows linearly if their rates, in elements a second, are
//! about the same.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use stencast::{Environment, context};

const SIZES: [usize; 2] = [5_000, 50_000];

/// Templates whose work grows with `n`.
const RENDERED: [(&str, &str); 5] = [
    ("string", "{% set ns = namespace(s='') %}{% for i in range(n) %}{% set ns.s = ns.s ~ i %}{% endfor %}{{ ns.s }}"),
    ("list", "{% set ns = namespace(l=[]) %}{% for i in range(n) %}{% set ns.l = ns.l + [i] %}{% endfor %}"),
    ("unique", "{{ range(n)|map('string')|unique|list|length }}"),
    ("dict", "{% set d = {} %}{% for i in range(n) %}{% do d.update({i: i}) %}{% endfor %}{{ d|length }}"),
    ("characters", "{% set s = 'é' * n %}{% for i in range(s|length) %}{{ s[i] }}{% endfor %}"),
];

/// Templates that grow themselves, to about 2 MB: their start, a part in which `#` counts up, and their end.
const COMPILED: [(&str, [&str; 3]); 2] = [
    ("variables", ["", "{% set item# = # %}{{ item# }}", ""]),
    ("elif", ["{% if n < 0 %}", "{% elif n == # %}branch number #", "{% endif %}"]),
];

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .sample_size(10)
        .configure_from_args();
    let mut group = criterion.benchmark_group("growth");
    group.sampling_mode(SamplingMode::Flat);
    let env = Environment::new();
    let mut time = |name: &str, source: &str, n: usize| {
        group.throughput(Throughput::Elements(n as u64));
        group.bench_function(BenchmarkId::new(name, n), |bencher| {
            bencher.iter(|| env.render_str(source, context! { n }).expect("the case is within the default limits"));
        });
    };
    for (name, source) in RENDERED {
        SIZES.into_iter().for_each(|n| time(name, source, n));
    }
    for (name, [start, part, end]) in COMPILED {
        for n in SIZES {
            let parts: String = (0..n).map(|index| part.replace('#', &index.to_string())).collect();
            time(name, &[start, &parts, end].concat(), n);
        }
    }
    group.finish();
    criterion.final_summary();
}
