//! "Did you mean" for misspelt names.

/// Longer words get no suggestion, since comparing two words takes quadratic time.
const LONGEST_WORD: usize = 64;
/// A template can bring any number of names, so no more than this many are compared.
const MOST_COMPARED: usize = 5000;

/// The candidate that `word` is most likely a misspelling of, if any is near enough.
///
/// Case is ignored, and about one edit in three characters is allowed. Of equally near candidates the first wins.
///
/// ```
/// use stencast_syntax::suggest::closest;
///
/// assert_eq!(closest("lenght", ["last", "length"]), Some("length"));
/// assert_eq!(closest("size", ["last", "length"]), None);
/// ```
pub fn closest<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    if word.len() > LONGEST_WORD {
        return None;
    }
    let length = word.chars().count();
    // One edit turns any letter into any other, which would suggest nonsense.
    let allowed_edits = if length < 2 { 0 } else { (length / 3).max(1) };
    let lowercase = word.to_lowercase();
    candidates
        .into_iter()
        .filter(|&candidate| candidate != word && candidate.len() <= 2 * LONGEST_WORD)
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= allowed_edits)
        .take(MOST_COMPARED)
        .map(|candidate| (strsim::osa_distance(&lowercase, &candidate.to_lowercase()), candidate))
        .filter(|&(edits, _)| edits <= allowed_edits)
        .min_by_key(|&(edits, _)| edits)
        .map(|(_, candidate)| candidate)
}
