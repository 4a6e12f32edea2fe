"""The expressions of each type, as patterns in which `$type` stands for an expression of that type."""


def _patterns(text: str) -> tuple[str, ...]:
    """Patterns are separated by a line end or by ` ; `."""
    return tuple(pattern for line in text.strip().splitlines() for pattern in line.strip().split(" ; "))


CONSTANTS = {
    "small": _patterns("0 ; 1 ; 1 ; 2 ; 2 ; 3 ; 4 ; 5"),
    "positive": _patterns("1 ; 2 ; 2 ; 3 ; 4 ; 7"),
    "divisor": _patterns("1 ; 2 ; 3 ; 7 ; 10 ; (-1) ; (-3)"),
    "index": _patterns("0 ; 0 ; 0 ; 1 ; -1 ; -1 ; -2"),
    "bound": _patterns("0 ; 1 ; 2 ; 3 ; -1 ; -2 ; -9 ; 99 ; none"),
    "width": _patterns("3 ; 5 ; 8 ; 9 ; 12 ; 20"),
    "flag": _patterns("true ; false"),
    "key": _patterns("'a' ; 'b' ; 'B' ; 'id' ; 'x y' ; 'é'"),
    "field": _patterns("'name' ; 'age' ; 'ok' ; 'tags' ; 'age' ; 'name'"),
    "needle": _patterns(r"' ' ; ',' ; 'a' ; 'b' ; 'ab' ; '\n' ; '<' ; '&' ; 'é' ; ', ' ; '-' ; ('<'|safe)"),
    "fill": _patterns("'*' ; '0' ; ' ' ; 'é' ; '.'"),
    "comparison": _patterns("== ; != ; < ; <= ; > ; >="),
    "comparator": _patterns("'eq' ; 'ne' ; 'lt' ; 'le' ; 'gt' ; 'ge' ; '==' ; '>=' ; 'equalto' ; 'lessthan'"),
    "kindtest": _patterns("""
        defined ; defined ; undefined ; none ; boolean ; true ; false ; integer ; float ; number ; string ; mapping
        sequence ; iterable ; callable ; escaped ; lower ; upper
    """),
    "predicate": _patterns("""
        isalnum ; isalpha ; isascii ; isdecimal ; isdigit ; isidentifier ; islower ; isnumeric ; isprintable ; isspace
        istitle ; isupper
    """),
    "recase": _patterns("upper ; lower ; title ; capitalize ; swapcase ; casefold ; strip ; lstrip ; rstrip"),
    "textfilter": _patterns("""
        upper ; lower ; title ; capitalize ; trim ; string ; e ; escape ; forceescape ; safe ; safe ; striptags
        urlencode ; center ; indent ; wordwrap ; truncate ; urlize
    """),
    "undefined": _patterns("missing ; missing ; {}.nothing ; [][0] ; (1 if false) ; none.x ; ([]|first) ; ([]|max)"),
    "oddnumber": _patterns("0x1F ; 0o17 ; 0b101 ; 1_000 ; 1e2 ; 1_0.2_5 ; 2.5E-3 ; true ; false"),
    "oddtext": _patterns(r"""
        "a" 'b' ; '\x41\101\u00e9' ; "\N{BULLET}" ; '\q\'' ; "}}" ; '{% x %}' ; '\U0001F600' ; "\0\a\v" ; '\u2028'
    """),
    "intpercent": _patterns("'%d' ; '%5d' ; '%-5d|' ; '%05d' ; '%+d' ; '% d' ; '%x' ; '%#X' ; '%#o' ; '%.3d' ; '%i%%'"),
    "floatpercent": _patterns("'%f' ; '%.2f' ; '%8.3f' ; '%e' ; '%.0f' ; '%g' ; '%#g' ; '%+010.2E' ; '%.10G' ; '%d'"),
    "anypercent": _patterns("'%s' ; '%r' ; '%a' ; '<%10s>' ; '%-6s|' ; '%.2s' ; ('<i>%s</i>'|safe) ; ('%r'|safe)"),
    "intspec": _patterns("""
        '{:d}' ; '{:5}' ; '{:<5}|' ; '{:*^7}' ; '{:05}' ; '{:+,}' ; '{:_}' ; '{:#x}' ; '{:#010b}' ; '{:=+6}' ; '{:o}'
        '{:08,}' ; '{:_X}' ; '{:n}'
    """),
    "floatspec": _patterns("""
        '{:f}' ; '{:.2f}' ; '{:10.3e}' ; '{:g}' ; '{:.3}' ; '{:,.1f}' ; '{:.0%}' ; '{:+08.2f}' ; '{:#.0f}' ; '{:12}'
        '{:z.1f}' ; '{: G}'
    """),
    # A lone field would meet the difference that the docs list as "a safe string alone in format".
    "textspec": _patterns("'{:>8}|' ; '{:é^9}|' ; '{:.2}|' ; '{:5s}|' ; '{!r:10}' ; '{0}{0!a}' ; ('<p>{}</p>'|safe)"),
}
"""Types that are only ever one of a few spellings."""

UNIONS = {
    "num": ("int", "int", "float"),
    "scalar": ("int", "str", "float", "bool"),
    "sized": ("str", "ints", "strs", "dict", "records", "tuple", "view", "matrix"),
    "iterable": ("sized", "intseq", "strseq"),
    "value": ("int", "int", "str", "str", "str", "float", "bool", "bool", "ints", "strs", "dict", "any", "other"),
}
"""Types that are any of several others. `value` leaves out what prints as a memory address."""

STANDS_IN = {
    "intseq": "ints",
    "strseq": "strs",
    "recordseq": "records",
    "pairs": "pairlist",
}
"""Types that may be lazy, and the list that will do at the bottom of an expression."""

PRODUCTIONS = {
    "int": _patterns("""
        $int + $int ; $int - $int ; $int * $int ; $int // $divisor ; $int % $divisor ; $int ** $small ; -$int ; +$int
        $int + 1 ; $int - 1 ; $int + $bool ; $int|abs ; $int|round ; $int|round(-1) ; $int|int ; $float|int ; $bool|int
        $str|int ; $str|int($int) ; $str|int(base=16) ; $str|int(-1, 0) ; $sized|length ; $sized|count ; $str|wordcount
        $intseq|sum ; $intseq|sum(start=$int) ; $recordseq|sum(attribute='age') ; $intseq|min|default(0)
        $intseq|max|d($int) ; $intseq|first|default(0) ; $ints|last|default(0) ; $ints[$index]|default(0)
        $dict.get($key, $int) ; $dict[$key]|default($int) ; $dict.setdefault($key, $int) ; $dict.pop($key, 0)
        $record.age ; $record['age'] ; $ints.count($int) ; ($ints + [1]).index(1) ; $int.bit_length() ; $int.real
        $str.count($needle) ; $str.find($needle) ; $str.rfind($needle) ; $str.find($needle, $bound, $bound)
        $str.count($str, $bound) ; ($str ~ 'a').index('a') ; ($str ~ 'a').rindex('a') ; $int.bit_count()
        $int if $value else $int ; $int or $int ; $int and $int ; $int.denominator ; $int.conjugate()
    """),
    "float": _patterns("""
        $float + $num ; $num - $float ; $float * $num ; $num / $divisor ; $float // $divisor ; $float % $divisor
        $num / $num ; $float ** $small ; $positive ** -$positive ; -$float ; $float|abs ; $float|round ; $num|float
        $float|round($small) ; $num|round($small, 'floor') ; $num|round(precision=$index, method='ceil') ; $str|float
        $str|float($float) ; [$float, $num, $num]|sum ; [$float, $num]|max ; $int % $float ; $oddnumber * 1.0
    """),
    "bool": _patterns("""
        $num $comparison $num ; $int $comparison $small ; $str $comparison $str ; $ints $comparison $ints
        $int $comparison $int $comparison $num ; $value == $value ; $value != $value ; not $value ; $bool and $bool
        $bool or $bool ; not $bool and $bool or $bool ; $int in $intseq ; $str in $strseq ; $needle in $str
        $str not in $str ; $key in $dict ; $scalar not in $ints ; $str in ['a', 'b', ''] ; $scalar in (1, 2, 'a')
        $value is $kindtest ; $value is not $kindtest ; $iterable is $kindtest ; $undefined is $kindtest ; $int is odd
        $num is even ; $int is divisibleby $positive ; $int is in $ints ; $value is eq($value) ; $num is lt($num)
        $int is ge $small ; $value is sameas none ; $value is sameas true ; $str is filter ; 'upper' is filter
        'odd' is test ; $str.$predicate() ; $str.startswith($needle) ; $str.endswith(($needle, $needle)) ; $record.ok
        $str.startswith($str, $bound) ; $str.endswith($needle, $bound, $bound) ; $float.is_integer() ; $dict == $dict
        $record.note is defined ; $value in [$value, $value] ; $tuple == $tuple ; $view == $view ; $scalar in $view
    """),
    "str": _patterns("""
        $str ~ $value ; $value ~ $value ~ $str ; $str + $str ; $str + $needle + $str ; $str * $small ; $small * $str
        $str|$textfilter ; $str|$textfilter ; $str|$textfilter ; $value|$textfilter ; $str|safe ; $str|e ; $oddtext
        $str.$recase() ; $str.$recase() ; $str[$bound:$bound] ; $str[$bound:] ; $str[:$bound] ; $str[::$divisor]
        $str[$bound:$bound:$divisor] ; $str[$index]|default('') ; $str|first|default('') ; $str|last|d('')
        $str|reverse ; $str|replace($needle, $str) ; $str|replace($str, $scalar, $small) ; $str.replace($needle, $str)
        $str.replace($str, $needle, $index) ; $str|trim($needle) ; $str.strip($str) ; $str.lstrip($needle)
        $str.rstrip($needle) ; $str.removeprefix($needle) ; $str.removesuffix($str) ; $str|center($width)
        $str.center($width, $fill) ; $str.ljust($width) ; $str.rjust($width, $fill) ; $str.zfill($width)
        $str.expandtabs($small) ; $str|indent($small, $flag, $flag) ; $str|indent($needle, blank=true)
        $str|truncate($width) ; $str|truncate($width, $flag, $needle, $small) ; $str|truncate(length=$width, leeway=0)
        $str|wordwrap($width) ; $str|wordwrap($positive, $flag, $needle, $flag) ; $str|urlize($width, true)
        $str|urlize(target='_blank', rel='me') ; $iterable|join ; $iterable|join($needle) ; $strseq|join($str)
        $recordseq|join(', ', attribute=$field) ; $needle.join($strseq) ; $str.join([$str, $str]) ; $value|string
        $value|pprint ; $data|tojson ; $data|tojson ; $data|tojson(indent=$small) ; $dict|xmlattr ; $dict|urlencode
        {'id': $value, 'class': $str}|xmlattr($flag) ; $pairs|urlencode ; $num|filesizeformat ; $float.hex()
        ($num * 1000)|filesizeformat(true) ; $intpercent % $int ; $floatpercent % $num ; $anypercent % ($value,)
        $anypercent|format($value) ; '%s=%s' % ($str, $value) ; '%(x)s %(y)d'|format(x=$value, y=$int)
        '%(name)s' % $record ; '%*d' % ($width, $int) ; $intspec.format($int) ; $floatspec.format($num)
        $textspec.format($str) ; '{} {}'.format($value, $value) ; '{x}{{{0[age]}}}'.format($record, x=$value)
        '{:{}}|'.format($scalar|string, $width) ; '{name}'.format_map($record) ; $record.name ; $record['name']
        $strseq|first|default('') ; $strseq|max|default('') ; $strseq|min(case_sensitive=true)|d('') ; $str or $str
        $str if $value else $str ; $str|default($str, true) ; $undefined|default($str) ; $str.partition($needle)[$index]
        $str.split($needle)[-1] ; $str.split($needle)[0] ; _($needle) ; gettext('<%(x)s>', x=$value)
        ngettext('%(num)d thing', '%(num)d things', $small) ; pgettext('menu', 'open')
        $str.translate({97: 'x', 98: none}) ; npgettext('menu', 'a %(x)s', '%(num)s %(x)s', $small, x=$str) ; $str|e|e
        ($str|e).unescape()
    """),
    "ints": _patterns("""
        [$int, $int] ; [$int] ; [$int, $int, $int,] ; $ints + $ints ; $ints + [$int] ; $ints * $small ; $intseq|list
        $intseq|list ; $intseq|list ; $intseq|sort ; $intseq|sort(reverse=$flag) ; $ints[$bound:$bound] ; $ints[:]
        $ints[::$divisor] ; $ints[$bound:$bound:$divisor] ; $ints.copy() ; $matrix|sum(start=[]) ; $ints or $ints
        $matrix[$index]|default([]) ; $ints if $value else $ints
    """),
    "intseq": _patterns("""
        $ints ; $ints ; $ints ; range($small) ; range($index, $width, $positive) ; range($small, -3, -$positive)
        range($width)[$bound:$bound:$divisor] ; ($int, $int) ; $dict.values() ; $intseq|select ; $intseq|select('odd')
        $intseq|reject('divisibleby', $positive) ; $intseq|select($comparator, $int) ; $intseq|reject('in', $ints)
        $intseq|map('abs') ; $intseq|unique ; $intseq|reverse ; $strseq|map('length') ; $strseq|map('int', $small)
        $recordseq|map(attribute='age') ; $matrix|map('sum') ; $matrix|map(attribute='0', default=$int)
    """),
    "strs": _patterns("""
        [$str, $str] ; $strs + [$str] ; $strseq|list ; $strseq|list ; $strseq|sort ; $strseq|sort($flag, $flag)
        $str.split() ; $str.split($needle) ; $str.split($needle, $small) ; $str.split(none, $small) ; $str|list
        $str.rsplit($needle, $small) ; $str.rsplit(maxsplit=$small) ; $str.splitlines() ; $str.splitlines(true)
        $record.tags ; $strs[$bound:$bound] ; ($dict.keys() - $strseq)|sort(case_sensitive=true)
    """),
    "strseq": _patterns("""
        $strs ; $strs ; $strs ; $dict ; $dict.keys() ; $str.rpartition($needle) ; $strseq|select ; $strseq|unique
        $strseq|unique(case_sensitive=true) ; $strseq|reject('lower') ; $strseq|map('upper') ; $strseq|map('e')
        $strseq|map('trim') ; $strseq|map('replace', $needle, $str) ; $intseq|map('string') ; $strs|reverse
        $recordseq|map(attribute='name') ; $recordseq|map(attribute='tags.0', default='-')
        $matrix|map('join', $needle)
    """),
    "dict": _patterns("""
        {$key: $int, $key: $int} ; {$str: $int} ; dict(a=$int, z=$int) ; dict($pairs) ; dict($dict, b=$int)
        dict(**$dict) ; $dict.copy() ; $dict.fromkeys($strseq, $int) ; $dict or $dict
    """),
    "pairlist": _patterns("[($key, $int), ($key, $int)] ; [[$key, $int]] ; $dict|dictsort"),
    "pairs": _patterns("""
        $dict.items() ; $dict.items() ; $dict|items ; $dict|dictsort($flag, 'value') ; $dict|dictsort(reverse=true)
        $pairs|sort(attribute='1') ; $pairs|selectattr(1) ; $pairs|list ; $pairlist ; $dict.items()|reverse
    """),
    "record": _patterns("""
        ($records + [$record])[$index]|default($record) ; $recordseq|first|default($record) ; dict($record, age=$small)
        $recordseq|max(attribute=$field)|default($record) ; $recordseq|min(attribute='name')|default($record)
    """),
    "records": _patterns("""
        $recordseq|list ; $recordseq|sort(attribute=$field) ; $recordseq|sort(attribute='age,name', reverse=$flag)
        [$record, $record] ; $record.kids ; $records[$bound:$bound]
    """),
    "recordseq": _patterns("""
        $records ; $records ; $records ; $recordseq|selectattr($field) ; $recordseq|rejectattr('ok') ; $records|reverse
        $recordseq|selectattr('age', $comparator, $small) ; $recordseq|selectattr('note', 'defined')
        $recordseq|rejectattr('name', 'in', $strs) ; $recordseq|unique(attribute='age')
    """),
    "matrix": _patterns("""
        [$ints, $ints] ; [$ints] * 2 ; $intseq|batch($positive)|list ; $intseq|batch($positive, $int)|list
        $intseq|slice($positive)|list ; $intseq|slice($positive, fill_with=$int)|list ; $matrix|sort
    """),
    "tuple": _patterns("() ; ($value,) ; ($value, $value) ; ($int, $str) + ($int,) ; ($int, $int, $int)[$bound:]"),
    "view": _patterns("$dict.keys() ; $dict.values() ; $dict.items() ; range($small) ; range(1, $width, $divisor)"),
    "data": _patterns("$scalar ; $str ; $strs ; $matrix ; $record ; $dict ; [$data, none] ; {$scalar: $data} ; $value"),
    "any": _patterns("""
        $value or $value ; $value and $value ; $value if $value else $value ; $value if $value ; $value|default($value)
        $value and $value or $value ; $record.note ; $record.get('note') ; $dict[$key] ; $dict.a ; $sized[$index]
        $ints.0 ; $iterable|first ; $sized|last ; $undefined ; $value.nothing ; $value[$value] ; $record|attr('name')
        $value|unknown if $bool and $bool and $bool else $value
        [xs, $mutation, xs] ; xs ~ $mutation ~ xs ; xs + [$mutation] + xs ; [$value, $value][$index]
        $undefined.deeper ; $oddnumber ; none ; $mutation ; $record.kids[0]
    """),
    "other": _patterns("""
        $tuple ; $view ; $matrix ; $record ; $pairs|list ; [$value, $value] ; {$scalar: $value, $scalar: $value}
        $iterable|list ; $recordseq|groupby('age')|map(attribute='grouper')|list ; $pairs|groupby(0)
        $recordseq|groupby('name', case_sensitive=$flag)|map(attribute='list')|map('length')|list
        $recordseq|groupby('nothing', default=$small)|map('first')|list ; $float.as_integer_ratio()
        namespace(x=$value) ; [$scalar, $scalar, $scalar]|unique|list ; [$num, $num, $bool]|sort
        $iterable|batch(2)|list ; range(*[1, $small])
    """),
    "mutation": _patterns("""
        $ints|length > 8 or $ints.append($int) ; xs|length > 8 or xs.append($int)
        ys|length > 8 or ys.extend($intseq|list) ; xs|length > 8 or xs.insert($index, $int)
        ws|length > 8 or ws.append($str) ; xs and xs.pop() ; ys and ys.pop(0) ; $ints.sort() ; $strs.sort(reverse=true)
        $ints.reverse() ; $ints.clear() ; xs and xs.remove(xs[-1]) ; $dict.update($dict) ; $dict.update(a=$int)
        $dict.update($pairs|list) ; $dict.pop($key, none) ; d and d.popitem() ; $dict.clear()
        $dict.setdefault($key, $int) ; $record.update(name=$str) ; $record.tags.append($key)
        grid|length > 5 or grid.append($ints) ; grid and grid[0].reverse() ; $record.pop('note', none)
    """),
}

LOOP_PRODUCTIONS = {
    "int": _patterns("""
        loop.index ; loop.index0 ; loop.revindex ; loop.revindex0 ; loop.length ; loop.depth ; loop.depth0
        loop['index'] ; loop|length ; loop.cycle($int, $int)
    """),
    "bool": _patterns("""
        loop.first ; loop.last ; not loop.last ; loop.changed($scalar) ; loop.changed($int, $bool)
        loop.previtem is defined ; loop.nextitem is defined
    """),
    "str": _patterns("loop.cycle('odd', 'even') ; loop.cycle($str, $str, $str) ; loop.index ~ '/' ~ loop.length"),
    "any": _patterns("loop.previtem ; loop.nextitem ; loop.nothing ; [loop][0].index ; loop|string"),
}

HELPER_PRODUCTIONS: dict[str, dict[str, tuple[str, ...]]] = {
    "ns": {"int": ("ns.n",), "str": ("ns.s", "ns['s']"), "ints": ("ns.xs",), "any": ("ns.other", "ns")},
    "sep": {"str": ("sep()",)},
    "ring": {"str": ("ring.next()", "ring.current"), "any": ("ring.reset()",)},
    "once": {"intseq": ("once",), "any": ("once|first",)},
    "loop": LOOP_PRODUCTIONS,
    "varargs": {"any": ("varargs", "varargs[0]"), "int": ("varargs|length",)},
    "kwargs": {"any": ("kwargs", "kwargs.extra"), "strs": ("kwargs|list",)},
    "super": {"str": ("super()", "super()", "super.super()|default('')")},
    "strftime_now": {
        "str": _patterns("""
            strftime_now('%Y-%m-%d') ; strftime_now('%d %b %Y, %A %H:%M') ; $data|tojson(ensure_ascii=true)
            $data|tojson(separators=(',', ':')) ; $record|tojson(sort_keys=true, indent=$small)
            $str if $int != 3 else raise_exception($str)
        """)
    },
}
"""What more can be written where a name is in scope."""
