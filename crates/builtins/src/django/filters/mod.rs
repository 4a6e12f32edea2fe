//! Django's filters, listed by whether they take an argument, since that is checked when a template is read.

mod dates;
mod html;
mod lists;
mod logic;
mod numbers;
mod text;
mod truncate;
mod urlize;

use super::language_info;
use crate::Catalog;

/// The filters that take no argument.
pub const WITHOUT_ARGUMENT: Catalog = &[
    ("addslashes", text::addslashes),
    ("capfirst", text::capfirst),
    ("escape", html::escape),
    ("escapejs", html::escapejs),
    ("escapeseq", html::escapeseq),
    ("filesizeformat", numbers::filesizeformat),
    ("first", lists::first),
    ("force_escape", html::force_escape),
    ("iriencode", text::iriencode),
    ("language_bidi", language_info::language_bidi),
    ("language_name", language_info::language_name),
    ("language_name_local", language_info::language_name_local),
    ("language_name_translated", language_info::language_name_translated),
    ("last", lists::last),
    ("length", lists::length),
    ("linebreaks", html::linebreaks),
    ("linebreaksbr", html::linebreaksbr),
    ("linenumbers", html::linenumbers),
    ("lower", text::lower),
    ("make_list", lists::make_list),
    ("phone2numeric", text::phone2numeric),
    ("pprint", text::pprint),
    ("random", lists::random),
    ("safe", html::safe),
    ("safeseq", html::safeseq),
    ("slugify", text::slugify),
    ("striptags", html::striptags),
    ("title", text::title),
    ("unordered_list", html::unordered_list),
    ("upper", text::upper),
    ("urlize", urlize::urlize),
    ("wordcount", text::wordcount),
];

/// The filters that may be given an argument.
pub const WITH_OPTIONAL_ARGUMENT: Catalog = &[
    ("date", dates::date),
    ("floatformat", numbers::floatformat),
    ("json_script", html::json_script),
    ("pluralize", logic::pluralize),
    ("time", dates::time),
    ("timesince", dates::timesince),
    ("timeuntil", dates::timeuntil),
    ("urlencode", text::urlencode),
    ("yesno", logic::yesno),
];

/// The filters that need an argument.
pub const WITH_ARGUMENT: Catalog = &[
    ("add", numbers::add),
    ("center", text::center),
    ("cut", text::cut),
    ("default", logic::default),
    ("default_if_none", logic::default_if_none),
    ("dictsort", lists::dictsort),
    ("dictsortreversed", lists::dictsortreversed),
    ("divisibleby", numbers::divisibleby),
    ("get_digit", numbers::get_digit),
    ("join", lists::join),
    ("ljust", text::ljust),
    ("rjust", text::rjust),
    ("slice", lists::slice),
    ("stringformat", text::stringformat),
    ("truncatechars", truncate::truncatechars),
    ("truncatechars_html", truncate::truncatechars_html),
    ("truncatewords", truncate::truncatewords),
    ("truncatewords_html", truncate::truncatewords_html),
    ("urlizetrunc", urlize::urlizetrunc),
    ("wordwrap", text::wordwrap),
];
