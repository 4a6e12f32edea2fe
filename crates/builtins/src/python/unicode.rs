//! Python's classes of characters.

use std::ops::RangeInclusive;
pub use stencast_syntax::text::is_space;

use unicode_general_category::{GeneralCategory, get_general_category};

/// Superscripts, circled digits and the like: Unicode's `Numeric_Type=Digit`.
#[rustfmt::skip]
const OTHER_DIGITS: &[RangeInclusive<char>] = &[
    '\u{b2}'..='\u{b3}', '\u{b9}'..='\u{b9}', '\u{1369}'..='\u{1371}', '\u{19da}'..='\u{19da}',
    '\u{2070}'..='\u{2070}', '\u{2074}'..='\u{2079}', '\u{2080}'..='\u{2089}', '\u{2460}'..='\u{2468}',
    '\u{2474}'..='\u{247c}', '\u{2488}'..='\u{2490}', '\u{24ea}'..='\u{24ea}', '\u{24f5}'..='\u{24fd}',
    '\u{24ff}'..='\u{24ff}', '\u{2776}'..='\u{277e}', '\u{2780}'..='\u{2788}', '\u{278a}'..='\u{2792}',
    '\u{10a40}'..='\u{10a43}', '\u{10e60}'..='\u{10e68}', '\u{11052}'..='\u{1105a}', '\u{1f100}'..='\u{1f10a}',
];

/// The ideographs that Unicode gives a numeric value, although they are letters.
const NUMERIC_IDEOGRAPHS: &str = "\
    㐅㒃㠪㭍一七万三九二五亖亿什仟仨伍佰億兆兩八六十千卄卅卌叁参參叄四壱\
    壹幺廾廿弌弍弎弐拾捌柒漆玖百肆萬貮貳贰阡陆陌陸零\
    \u{f96b}\u{f973}\u{f978}\u{f9b2}\u{f9d1}\u{f9d3}\u{f9fd}\u{20001}\u{20064}\u{200e2}\u{20121}\
    \u{2092a}\u{20983}\u{2098c}\u{2099c}\u{20aea}\u{20afd}\u{20b19}\u{22390}\u{22998}\u{23b1b}\u{2626d}\
    \u{2f890}";

/// `str.isalpha`
#[inline]
pub fn is_alpha(character: char) -> bool {
    use GeneralCategory::{LowercaseLetter, ModifierLetter, OtherLetter, TitlecaseLetter, UppercaseLetter};
    character.is_ascii_alphabetic()
        || matches!(
            get_general_category(character),
            LowercaseLetter | UppercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
        )
}

/// `str.isdecimal`, and what `\d` matches.
#[inline]
pub fn is_decimal(character: char) -> bool {
    get_general_category(character) == GeneralCategory::DecimalNumber
}

/// `str.isdigit`
pub fn is_digit(character: char) -> bool {
    is_decimal(character) || !character.is_ascii() && OTHER_DIGITS.iter().any(|range| range.contains(&character))
}

/// `str.isnumeric`
pub fn is_numeric(character: char) -> bool {
    character.is_numeric() || !character.is_ascii() && NUMERIC_IDEOGRAPHS.contains(character)
}

/// `str.isalnum`
#[inline]
pub fn is_alphanumeric(character: char) -> bool {
    if character.is_ascii() { character.is_ascii_alphanumeric() } else { is_alpha(character) || character.is_numeric() }
}

/// What `\w` matches.
#[inline]
pub fn is_word(character: char) -> bool {
    character == '_' || is_alphanumeric(character)
}

/// Whether it is a letter such as `ǅ`, which is neither in upper case nor in lower case.
pub(super) fn is_titlecase(character: char) -> bool {
    !character.is_ascii() && get_general_category(character) == GeneralCategory::TitlecaseLetter
}

/// The value of a decimal digit in any script.
pub fn decimal_value(character: char) -> Option<u32> {
    // Unicode keeps each script's digits together, from zero to nine; some of these sets adjoin.
    let place_in_run = ('\0'..=character).rev().take_while(|&earlier| is_decimal(earlier)).count().checked_sub(1)?;
    Some(place_in_run as u32 % 10)
}
