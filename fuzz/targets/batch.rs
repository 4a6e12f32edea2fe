//! Any lines for `stencast batch`. Each that is not blank gets a reply that is JSON, with an output or an error.

#![no_main]

// The command is only a binary, so its modules are compiled here again.
#[path = "../../crates/cli/src/batch/cache.rs"]
mod cache;
#[path = "../../crates/cli/src/batch/options.rs"]
mod options;
#[path = "../../crates/cli/src/batch/request.rs"]
mod request;
#[path = "../../crates/cli/src/batch/server.rs"]
mod server;

use stencast::{Limits, Value};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let server = server::Server::new(stencast_fuzz::limits(), None);
    for reply in input.split(|&byte| byte == b'\n').filter_map(|line| server.answer(line)) {
        let text = reply.to_json().unwrap();
        let read = Value::from_json_within(&text, Limits::default().max_data_nesting(usize::MAX)).unwrap();
        assert!(!text.contains('\n') && read.get("output").is_some() != read.get("error").is_some(), "{text}");
    }
});
