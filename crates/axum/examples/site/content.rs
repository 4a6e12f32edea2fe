//! What a real site would read from its database.

use std::sync::LazyLock;

use serde::Serialize;

#[derive(Serialize)]
pub struct Thread {
    title: &'static str,
    comments: Vec<Comment>,
}

#[derive(Serialize)]
struct Comment {
    author: String,
    text: &'static str,
    votes: usize,
    replies: Vec<Comment>,
}

pub static THREAD: LazyLock<Thread> =
    LazyLock::new(|| Thread { title: "How long should tea steep?", comments: comments(3, &mut 0) });

const REMARKS: [&str; 5] = [
    "Three minutes for black tea, and < 2 for green.",
    "It depends on the water & on the size of the leaf.",
    "My tin says \"to taste\", which is no help.",
    "Does <b>bold</b> work here? No: it stays text.",
    "Overnight in the fridge, and it never turns bitter.",
];

/// `width` comments, each with one reply fewer than that. `count` numbers them.
fn comments(width: usize, count: &mut usize) -> Vec<Comment> {
    let comment = |_| {
        *count += 1;
        let (author, text, votes) = (format!("Reader {count}"), REMARKS[*count % REMARKS.len()], *count * 7 % 12);
        Comment { author, text, votes, replies: comments(width - 1, count) }
    };
    (0..width).map(comment).collect()
}
