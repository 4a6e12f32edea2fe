use stencast_syntax::suggest::closest;

#[test]
fn suggests_the_nearest_candidate() {
    assert_eq!(closest("usre", ["users", "user"]), Some("user"));
    assert_eq!(closest("TITLE", ["tile", "title"]), Some("title"));
    assert_eq!(closest("größe", ["grösse", "große"]), Some("große"));
}

#[test]
fn prefers_the_first_of_equally_near_candidates() {
    assert_eq!(closest("mat", ["max", "map"]), Some("max"));
}

#[test]
fn suggests_nothing_far_off_or_the_word_itself() {
    assert_eq!(closest("price", ["title", "total"]), None);
    assert_eq!(closest("x", ["y"]), None);
    assert_eq!(closest("name", ["name"]), None);
    assert_eq!(closest(&"a".repeat(100_000), ["a".repeat(100_001).as_str()]), None);
}
