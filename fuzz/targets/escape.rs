//! HTML escaping with SIMD, without it, and in a render, against replacing one character at a time.

#![no_main]

use std::sync::LazyLock;

use stencast::{Dialect, Environment, context};
use stencast_vm::{HtmlSpelling, escape_html, escape_html_portably};

static ENVIRONMENTS: LazyLock<[Environment; 2]> = LazyLock::new(|| {
    [Dialect::Jinja, Dialect::Django].map(|dialect| {
        let mut env = Environment::with_dialect(dialect);
        env.add_template("page.html", "<p title='{{ text }}'>{{ text }}</p>").unwrap();
        env
    })
});

// The first two bytes give what is in the buffer already and its spare room, so that its end is met at any offset.
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some((&[used, spare], text)) = input.split_first_chunk() {
        check(used.into(), spare.into(), &String::from_utf8_lossy(text));
    }
});

fn check(used: usize, spare: usize, text: &str) {
    let start = ".".repeat(used);
    let buffer = || String::with_capacity(used + spare) + &start;
    let spellings = [(HtmlSpelling::DECIMAL, "&#34;", "&#39;"), (HtmlSpelling::NAMED, "&quot;", "&#x27;")];
    for ((spelling, double, single), env) in spellings.iter().zip(&*ENVIRONMENTS) {
        let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', double), ('\'', single)];
        let expected = entities.iter().fold(text.to_owned(), |text, (special, entity)| text.replace(*special, entity));
        for escape in [escape_html, escape_html_portably] {
            let mut out = buffer();
            escape(text, spelling, &mut out);
            assert_eq!(out, format!("{start}{expected}"));
        }
        let mut out = buffer();
        env.get_template("page.html").unwrap().render_into(context! { text }, &mut out).unwrap();
        assert_eq!(out, format!("{start}<p title='{expected}'>{expected}</p>"));
    }
}
