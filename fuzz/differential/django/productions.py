"""What may stand for each `$kind`. A new filter or tag needs one pattern here."""

Productions = dict[str, tuple[str, ...]]


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


PLAIN: Productions = {
    "name": _words("x x x y y z loop super caller"),
    "width": _words("0 1 2 3 5 8 12 20 small small '4' 2.5 -1"),
    "anything": _words(
        "$name $name $name $name self nothing missing missing.a flag True False None person stock outline words "
        "turn numbers person.missing words.0 words.7 text.0 stock.0 stock.keys person.team.name people.1.name "
        "x.name y.0 forloop.counter forloop.counter0 forloop.revcounter forloop.revcounter0 forloop.first forloop.last "
        "forloop.parentloop.counter forloop.parentloop.parentloop.last forloop.length $text $number $list"
    ),
    "text": (
        *_words("text text word markup numeral person.name text.upper word.title text.strip text.count"),
        *('"a<b>"', "'it\\'s'", '"two words"', "''", '"a\\\\b\\n"', '_("50% <off>")', '"1"'),
    ),
    "number": _words("count count small price price person.age 0 1 2 -3 +4 2.50 1e3 1_000 .5 99999999999999999999"),
    "list": _words("words words numbers numbers person.tags person.keys stock.values text.split pairs"),
    "argument": _words("$text $text $number 'x' nothing words"),
    "moment": _words("day start start end"),
    "layout": (
        *("'D, d M Y'", '"jS F y, l N"', "'z t L w W o n b E m'", "'c'", "'r U I'", "'SHORT_DATE_FORMAT'", "''"),
        *("'P f a A'", "'g:G h:H i s u'", "'e|T|O|Z'", "'\\Y\\\\Y <Y>'", "'DATETIME_FORMAT'", "'TIME_FORMAT'"),
    ),
    "comparison": ("==", "==", "!=", "<", "<=", ">", ">=", "in", "not in"),
    "value": ("$anything",),
    "condition": ("$value",),
    "body": ("{{ $value }}", "{{ $name }}", "$prose", "$call"),
    "prose": ("a", " ", "<p> ", " </p>\n", "{", "}", "%}", "{# note #}", "{{\n", "é & ü", "\r\n"),
    "message": ("Hi {{ $name }}", "100% <b>{{ word }}</b>", " {{ price }}\n  {{ person.name }}\n", "{{ words }}"),
    "phrase": _words("word text|upper missing '5%<b>' '5%%<b>'|title '<b>'|upper word|safe missing|default:word"),
    "target": ("", "", " as $name"),
    "call": ("{{ $name }}",),
}
"""These end the recursion."""

NESTED: Productions = {
    "value": _words(
        "$anything $text $text $text $number $list $value|default:$argument $value|default_if_none:$argument "
        "$value|add:$anything $list|first $list|last $text|first $text|last $value|default:missing"
    ),
    "text": (
        *(
            f"$value|{name}"
            for name in _words(
                "addslashes capfirst escape escapejs force_escape iriencode linebreaks linebreaksbr linenumbers lower "
                "pprint safe safe safe slugify striptags title upper urlencode urlencode:'' urlencode:'<&' urlize "
                "center:$width ljust:$width rjust:$width truncatechars:$width truncatewords:$width cut:$text cut:';' "
                "yesno yesno:'a,<b' yesno:'a,b,c' yesno:'a' yesno:'a,b,c,d' pluralize pluralize:'y,ies' pluralize:'es' "
                "floatformat filesizeformat json_script json_script:word stringformat:'s' stringformat:'5r' "
                "slice:'1:' slice:':-1' slice:'::2' slice:2 slice:'a' slice:'::0' join:$text date time"
            )
        ),
        *_words(
            "markup|striptags markup|truncatechars_html:$width markup|truncatewords_html:$width markup|safe|striptags "
            "$text|truncatechars_html:$width $text|truncatewords_html:$width addresses|urlize addresses|safe|urlize "
            "addresses|urlizetrunc:$width $text|wordwrap:$width $text|phone2numeric $list|join:$text "
            "$number|floatformat:$width $number|floatformat:'-2' $number|floatformat:'2g' $number|floatformat:'gu' "
            "numeral|floatformat:$width $number|filesizeformat $number|stringformat:'05d' $number|stringformat:'.2e' "
            "outline|unordered_list $list|unordered_list $text|add:$text $moment|date:$layout $moment|time:$layout "
            "hour|time:$layout $moment|date $moment|timesince:$moment $moment|timeuntil:$moment"
        ),
    ),
    "number": _words(
        "$value|length $value|wordcount $number|add:$number numeral|add:$number $number|get_digit:$width "
        "$number|divisibleby:3 $number|divisibleby:$width"
    ),
    "list": _words(
        "$value|make_list $list|slice:'1:' $list|add:$list $list|safeseq $list|escapeseq people|dictsort:'age' "
        "people|dictsortreversed:'team.name' pairs|dictsort:1 $list|dictsort:0 $list|dictsort:'a' stock.items"
    ),
    "condition": (
        *("$condition and $condition", "$condition or $condition", "not $condition", "$value"),
        *("$value $comparison $value", "$number $comparison $number", "$condition $comparison $condition"),
        *("$value is None", "$value is not True", "$condition is False", "$text in $list"),
    ),
    "body": (
        *("$body$body",) * 10,
        *("$body$body$body",) * 6,
        *("{{ $value }}",) * 8,
        "{% if $condition %}$body{% endif %}",
        "{% if $condition %}$body{% else %}$body{% endif %}",
        "{% if $condition %}y{% elif $condition %}e{% else %}n{% endif %}",
        "{% for $name in $list %}$body$body{% endfor %}",
        "{% for $name in numbers %}$body$body{% endfor %}",
        "{% for $name in people reversed %}$body{% empty %}$body{% endfor %}",
        "{% for $name in $value %}$body{% empty %}-{% endfor %}",
        "{% for $name, $name in pairs %}$body$body{% endfor %}",
        "{% for $name,$name in person.items reversed %}$body{{ forloop }}{% endfor %}",
        "{% with $name=$value $name=$value %}$body{% endwith %}",
        "{% with $value as $name %}$body$body{% endwith %}",
        "{% autoescape off %}$body$body{% endautoescape %}",
        "{% autoescape on %}$body{% endautoescape %}",
        "{% spaceless %} <a> $body <b>\n</b> {% endspaceless %}",
        "{% filter upper|cut:'A' %}$body{% endfilter %}",
        "{% filter force_escape|linebreaksbr %}$body{% endfilter %}",
        "{% cycle $value $value 'c' %}",
        "{% cycle $value $value as turn %}",
        # No other tag assigns a cycle's name with `as`: see "Named cycles" in `docs/compatibility.md`.
        "{% cycle 1 2 3 as turn silent %}$body{% cycle turn %}{{ turn }}",
        "{% with turn=$value %}$body{{ turn }}{% endwith %}{{ turn }}",
        "{% cycle 'a' 'b' %}{% if $condition %}{% resetcycle %}{% endif %}",
        "{% ifchanged %}.$body{% else %}={% endifchanged %}",
        "{% ifchanged $name $anything %}$body{% endifchanged %}",
        "{% firstof $value $value$target %}",
        "{% widthratio $value $number $width$target %}",
        "{% now $layout$target %}",
        "{% regroup people by team.name as $name %}$body",
        "{% regroup people by age|add:1 as y %}{% for z in y %}{{ z.grouper }}{{ z.list|length }}$body{% endfor %}",
        "{% trans $phrase$target %}",
        "{% translate $phrase context 'c' noop %}",
        "{% blocktrans %}$message{% endblocktrans %}",
        "{% blocktrans with $name=$value trimmed asvar $name %}$message{% endblocktrans %}",
        "{% blocktranslate count $name=$number %}$message{% plural %}s $message{% endblocktranslate %}",
        "{% get_current_language as $name %}{% get_language_info for 'de-at' as $name %}",
        "{% comment 'why' %}{% nonsense %}{% endcomment %}{% templatetag openblock %}",
        "{% verbatim v %}$body{% endverbatim %}{% endverbatim v %}",
        "{% lorem 3 w %}",
        *("$call",) * 3,
    ),
}

INCLUDES = (
    "{% include 'parts/one.html' %}",
    "{% include './parts/one.html' with $name=$value %}",
    "{% include 'parts/one.html' with $name=$value text=word only %}",
    "{% include missing|default:'parts/one.html' with missing=1 %}",
)
SUPER = ("{{ block.super }}", "{{ block.super|upper }}", "{% if block.super %}s{% endif %}{{ block.name }}")

BASE = (
    "$body{% block a %}$body{% block b %}$body{% endblock %}{% endblock a %}$body",
    "{% for $name in numbers %}$body{% block a %}$body{% endblock %}{% endfor %}{% block b %}{% endblock %}",
    "{% autoescape off %}{% with $name=$value %}{% block b %}$body{% endblock %}{% endwith %}{% endautoescape %}",
)
CHILD = (
    "{% block a %}$body$call{% endblock %}$prose",
    "{% if False %}{% block b %}$call$body{% endblock %}{% endif %}{% firstof 'lost' as x %}",
    "{% block a %}$body{% block b %}$body{% endblock %}{% endblock %}",
)
