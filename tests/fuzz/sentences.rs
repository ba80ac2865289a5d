//! Inputs made from J's grammar, with arguments at the edges of each type.

use fastrand::Rng;

const VERBS: &str = "= < <. <: > >. >: + +. +: * *. *: - -. -: % %. %: ^ ^. $ $. $: ~. ~: | |. |: \
    , ,. ,: ; ;: # #. #: ! /: \\: [ [: ] { {. {: {:: }. }: \". \": ? ?. A. C. c. e. E. i. i: I. j. \
    L. o. p. p.. p: q: r. s: u: x: Z: 0: 2: _: (3!:1) (3!:2) (3!:3) (3!:4) (3!:5) (3!:12) (4!:0) \
    (5!:1) (8!:0) (8!:2) (128!:0) (128!:1) (128!:3) (128!:5) (128!:6) (+/) (+/\\) (*/) (+/%#)";
const ADVERBS: &str = "~ / /. /.. \\ \\. } b. f. M. t. t: ^:_1 &.> (5!:0)";
const CONJUNCTIONS: &str = "\" \" @ @: @. & & &: &. &.: ^: ^: . : :. :: ;. ;. !. ` `: F. F: F.. \
    F.: F:. F:: H. L: S: m. T. d. D. D: .. .:";
const CONTROL_WORDS: &str = "if. do. elseif. else. end. while. whilst. for. for_i. break. \
    continue. return. goto_a. label_a. select. case. fcase. try. catch. catchd. catcht. throw. \
    assert.";
const OTHER_WORDS: &str = "( ) =: =. ' {{ }} {{)n {{)a NB. x y u v m n x. y. u. v. a a_b_ a__y \n";
const SMALL_NOUNS: &str = "0 ; 1 ; 2 ; 3 ; _1 ; _2 ; _3 ; 1 2 ; 2 1 0 ; 0 0 ; 1 0 1 ; 2 _1";
const AWKWARD_NOUNS: &str = "9223372036854775807 ; _9223372036854775808 ; 4294967296 ; 1e18 ; \
    _2147483648 ; 70 ; 100000 ; 9223372036854775807 1 _9223372036854775808 ; 4294967296 4294967296 ; \
    0 4611686018427387904 ; _ ; __ ; _. ; 1 _ __ _. ; 0.5 ; _0.0 ; 1e308 ; 1e_320 ; 1.5 _2.5 3 ; \
    0x ; 5x ; _7 0 2x ; 10^30x ; -10^30x ; 1r3 ; _1r2 0 5 ; %10^400x ; 0j1 ; 3j_2 1 ; _j_ ; \
    1e18j1e18 ; 'a' ; 'abc' ; '' ; '1 + 2' ; 2 3$'ab c' ; 200 255 0{a. ; u: 955 55357 ; \
    10 u: 128512 97 ; s: ' a b' ; i. 0 ; i. 0 3 ; i. 3 0 ; i. 2 0 2 ; 0 1e9$0 ; 1e12 0$0 ; \
    0 4294967296 4294967296$'' ; ,2 ; i. 1 1 ; i. 2 2 ; i. 3 3 ; 2 2$1 2 3 _4x ; i. 2 3 4 ; \
    (63$1)$2 ; i. 300 ; 0.5*i. 20 20 ; 1000$1 0 0 ; a: ; 0$a: ; <1 ; <_1 2 ; 1;2 ; <<1 ; <<<0 ; \
    <0;1 ; <a:,<1 ; 1 2;'a';<<3 ; 2 2$1;'ab' ; <i. 2 2 ; <^:40 ] 1 ; <9223372036854775807 ; \
    +`- ; +`*`] ; <'a' ; $. 0 1 0 2 ; $. 2 3$0 0.5 ; 1 $. 1e6 1e6 ; 1 $. 2 3 4;0 2;5";

fn one_of(random: &mut Rng, words: &'static str) -> String {
    (*random.choice(&words.split(' ').collect::<Vec<_>>()).unwrap()).into()
}

pub fn nouns() -> impl Iterator<Item = &'static str> {
    SMALL_NOUNS.split(" ; ").chain(AWKWARD_NOUNS.split(" ; "))
}

pub fn noun(random: &mut Rng) -> String {
    let nouns = if random.u8(..3) == 0 { SMALL_NOUNS } else { AWKWARD_NOUNS };
    format!("({})", random.choice(nouns.split(" ; ").collect::<Vec<_>>()).unwrap())
}

fn verb(random: &mut Rng, depth: u8) -> String {
    let operand = |random: &mut Rng, nouns_in_six: u8| match random.u8(..6) < nouns_in_six {
        true => noun(random),
        false => verb(random, depth - 1),
    };
    match if depth == 0 { 0 } else { random.u8(..10) } {
        0..3 => one_of(random, VERBS),
        3..5 => format!("({} {})", operand(random, 1), one_of(random, ADVERBS)),
        5..9 => {
            let (u, v) = (operand(random, 1), operand(random, 3));
            format!("({u} {} {v})", one_of(random, CONJUNCTIONS))
        }
        _ => format!("({} {} {})", operand(random, 1), operand(random, 0), operand(random, 0)),
    }
}

/// A verb with one argument or two.
pub fn application(random: &mut Rng) -> String {
    let x = if random.u8(..3) == 0 { String::new() } else { noun(random) };
    let depth = random.u8(1..3);
    format!("{x} {} {}", verb(random, depth), noun(random))
}

pub fn word(random: &mut Rng) -> String {
    let kinds = [VERBS, ADVERBS, CONJUNCTIONS, CONTROL_WORDS, OTHER_WORDS];
    match kinds.get(random.usize(..kinds.len() + 3)) {
        Some(words) => one_of(random, words),
        None => noun(random),
    }
}

/// What may be a number, or several.
pub fn literal(random: &mut Rng) -> String {
    const DIGITS: &str = "0 1 2 16 36 _1 _ __ _. 1.5 . 308 _400 99999 9223372036854775808 zz \
        123456789012345678901234567890 ";
    const JOINS: &str = "e e r j p x b ad ar E fq : \t \t";
    let parts = (0..random.u8(1..8)).map(|at| one_of(random, [DIGITS, JOINS][usize::from(at % 2)]));
    parts.collect()
}

fn block(random: &mut Rng, depth: u8) -> String {
    const SENTENCES: &str = "y=.y-1 a=.y,a y>0 0 1 'a'+1 i i_index y $:y f<:y 'a'=.1 (y)=.2 + a: \
        break. continue. return. throw. goto_a. label_a. assert.y erase'y' x u";
    const STRUCTURES: [&str; 8] = [
        "if. B do. B end.",
        "if. B do. B elseif. B do. B else. B end.",
        "while. B do. B end.",
        "whilst. B do. B end.",
        "for_i. B do. B end.",
        "select. B case. B do. B fcase. B do. B case. do. B end.",
        "try. B catch. B catcht. B end.",
        "B\nB",
    ];
    match if depth == 0 { random.u8(..20) } else { random.u8(..60) } {
        0 => word(random),
        1..4 => noun(random),
        4..20 => one_of(random, SENTENCES),
        _ => {
            let pieces = random.choice(STRUCTURES).unwrap().split('B');
            pieces.map(String::from).reduce(|a, b| a + &block(random, depth - 1) + &b).unwrap()
        }
    }
}

/// A definition with control words, most often well formed, and some uses of it.
pub fn definition(random: &mut Rng) -> String {
    let body = block(random, 3);
    let text = match random.u8(..8) {
        kind @ 1..5 => format!("{kind} : 0\n{body}\n)"),
        5 => format!("13 : 0\n{body}\n)"),
        _ => format!("{{{{ {body} }}}}"),
    };
    format!("f=: {text}\nf\nf 3\n2 f {}\n+ f - 2\nf\"0 i. 9", noun(random))
}
