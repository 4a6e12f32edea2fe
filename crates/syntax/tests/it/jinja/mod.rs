mod errors;
mod expressions;
mod limits;
mod outline;
mod statements;
mod text;

use stencast_syntax::jinja::{Options, parse};
use stencast_syntax::{Arena, Error};

/// The outline of the tree that `source` parses to.
fn parsed(source: &str, options: &Options) -> Result<String, Vec<Error>> {
    parse(source, options, &Arena::new()).map(outline::body)
}

/// Checks pairs of a source and the outline of its statements.
#[track_caller]
fn assert_trees(options: &Options, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(parsed(source, options), Ok(format!("[{expected}]")), "{source:?}");
    }
}

#[track_caller]
fn assert_refused(options: &Options, sources: &[&str]) {
    for source in sources {
        let result = parsed(source, options);
        assert!(result.is_err(), "{source:?} parsed to {result:?}");
    }
}
