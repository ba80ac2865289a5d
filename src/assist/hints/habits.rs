//! The syntax of other languages, and what J has in its place.

use super::pattern::{Line, Word};
use crate::assist::words::Role;

/// When a pattern shows a habit.
#[derive(Clone, Copy)]
enum When {
    /// Even in a sentence that runs: nobody who means J spells it so.
    Always,
    /// In a sentence that J could not make sense of.
    Garbled,
    /// In a sentence whose error says this.
    Cause(&'static str),
}
use When::*;

pub const STRINGS: &str = "J's strings go between straight single quotes, as in 'text'";
pub const COMMENT: &str = "a comment starts with NB.";
pub const ASSIGN: &str = "J assigns with =: as in total=: 0";
pub const DEFINE: &str = "a function is a verb of y, or of x and y, as in f=: {{ x + 2 * y }}";
pub const CONDITION: &str = "write {{ if. y > 0 do. 1 else. 0 end. }}: control words end in a dot, and work inside a definition";
const INDEX: &str = "J indexes with { as in 0 { list, counting from 0; 2 {. list is the first two, and 2 }. list the rest";
const LIST: &str = "a list needs no brackets: 1 2 3; a table is 2 2 $ 1 2 3 4, or 1 2 ,: 3 4";
const NEGATIVE: &str = "- subtracts here; a negative number starts with _ as in 1 2 _3";
const ELEMENTWISE: &str = "* % and ^ already work atom by atom; the matrix product is a +/ . * b";
const UPDATE: &str = "J changes a name by assigning it again, as in n=: n + 1";
const RANGE: &str = "a range is made with i. as in 1 + i. 10";

/// The first that fits is taken.
#[rustfmt::skip]
const HABITS: &[(When, &str, &str)] = &[
    (Garbled, "START // NAME", COMMENT),
    (Garbled, "START /* ANY */", COMMENT),
    (Garbled, "APART // APART NAME NAME", COMMENT),
    (Garbled, "APART # APART ANY UNKNOWN UNKNOWN", COMMENT),
    (Garbled, "START % APART ANY UNKNOWN UNKNOWN", COMMENT),
    (Garbled, "START -- APART NAME NAME", COMMENT),
    (Garbled, "START # APART NAME NAME NAME", COMMENT),
    (Garbled, "START NAME GLUED ( NAME ANY ) =", DEFINE),
    (Garbled, "START NAME GLUED ( NAME ANY ) =:", DEFINE),
    (Garbled, "LEFT APART => APART", DEFINE),
    (Garbled, "LEFT APART -> APART", DEFINE),
    (Garbled, "@( NAME ANY )", DEFINE),
    (Always, "LEFT EVEN === RIGHT", "J compares atoms with = and whole arrays with -:"),
    (Always, "LEFT EVEN == RIGHT", "== is = twice; J compares atoms with a single = and whole arrays with -:"),
    (Always, "LEFT EVEN != RIGHT", "!= is two verbs; not equal is ~:"),
    (Always, "LEFT EVEN ~= RIGHT", "not equal is ~:"),
    (Always, "LEFT APART <> APART RIGHT", "<> is two verbs; not equal is ~:"),
    (Always, "LEFT EVEN <= RIGHT", "<= is two verbs; less or equal is <:"),
    (Always, "LEFT EVEN >= RIGHT", ">= is two verbs; larger or equal is >:"),
    (Always, "LEFT && RIGHT", "and is *. as in (a > 0) *. b > 0"),
    (Always, "LEFT APART || APART RIGHT", "|| is two verbs; or is +. as in (a > 0) +. b > 0"),
    (Always, "LEFT EVEN ** NUMBER", "** is two verbs; the power is ^"),
    (Always, "NUMBER EVEN << NUMBER", "<< is two verbs; 3 (33 b.) 1 shifts 1 left by 3 bits"),
    (Always, "NUMBER EVEN >> NUMBER", ">> is two verbs; _3 (33 b.) 8 shifts 8 right by 3 bits"),
    (Always, "START VARIABLE APART += APART", UPDATE),
    (Always, "START VARIABLE APART -= APART", UPDATE),
    (Always, "START VARIABLE APART *= APART", UPDATE),
    (Always, "START VARIABLE += NUMBER END", UPDATE),
    (Always, "START VARIABLE -= NUMBER END", UPDATE),
    (Always, "START VARIABLE /=", UPDATE),
    (Always, "START VARIABLE GLUED ++ END", UPDATE),
    (Always, "START VARIABLE GLUED -- END", UPDATE),
    (Always, "START VARIABLE APART <- APART", ASSIGN),
    (Always, "START NAME :=", ASSIGN),
    (Garbled, "START UNKNOWN NAME APART = APART", "a name needs no declaration; J assigns with =: as in total=: 0"),
    (Always, "NUMBER NUMBER APART - GLUED NUMBER", NEGATIVE),
    (Always, "NUMBER APART - GLUED NUMBER NUMBER", NEGATIVE),
    (Always, "NUMBER APART - GLUED NUMBER APART - GLUED NUMBER", NEGATIVE),
    (Always, ". GLUED NUMBER", "a number starts with a digit, as in 0.5"),
    (Always, "NUMBER GLUED ! END", "the factorial goes before its number, as in ! 5"),
    (Always, "START VARIABLE GLUED [ GLUED ANY GLUED ] APART = APART RIGHT", "J changes an item with } as in list=: 99 (0}) list"),
    (Always, "VARIABLE GLUED [ GLUED RIGHT GLUED ]", INDEX),
    (Garbled, "LEFT GLUED [ ANY ]", INDEX),
    (Cause("only caps"), "LEFT GLUED [: ANY ]", INDEX),
    (Always, "[[ GLUED NUMBER ANY NUMBER GLUED ]]", LIST),
    (Always, "APART [ GLUED NUMBER ANY NUMBER GLUED ] END", LIST),
    (Always, "APART { GLUED NUMBER , ANY NUMBER GLUED } END", LIST),
    (Garbled, "[ GLUED NOUN ANY ]", LIST),
    (Garbled, "[- NUMBER ANY ]", LIST),
    (Always, "START 1: GLUED NUMBER END", RANGE),
    (Always, "START 0: GLUED NUMBER END", RANGE),
    (Always, "LEFT APART ? APART ANY APART : APART", CONDITION),
    (Cause("needs a verb"), "LEFT .* RIGHT", ELEMENTWISE),
    (Cause("needs a verb"), "LEFT .^ RIGHT", ELEMENTWISE),
    (Garbled, "LEFT ./ RIGHT", ELEMENTWISE),
    (Garbled, "DOTTED GLUED * RIGHT", ELEMENTWISE),
    (Garbled, "DOTTED GLUED ^ RIGHT", ELEMENTWISE),
    (Garbled, "DOTTED GLUED / RIGHT", ELEMENTWISE),
    (Cause("needs a verb"), "NOUN @ NOUN", "the matrix product is a +/ . * b"),
    (Cause("a gerund is needed"), "LEFT //", "J divides with % and rounds down with <. as in <. 7 % 2"),
    (Cause("a gerund is needed"), "LEFT /", "J divides with % as in 10 % 2; / puts a verb between items, as in +/ 1 2 3"),
    (Cause("a gerund is needed"), "LEFT \\", "b %. A solves the equations A x = b"),
    (Garbled, "LEFT GLUED ' END", "J transposes with |: as in |: table"),
    (Cause("noun noun"), "NUMBER GLUED (", "a product needs its * as in 2 * (3 + 4)"),
    (Cause("noun noun"), "VARIABLE GLUED (", INDEX),
    (Garbled, "NOUN GLUED ( ANY end ANY )", "the last item is {: list"),
    (Cause("noun noun"), "LEFT RIGHT", "only numbers make a list by standing side by side; join other nouns with , or ;"),
    (Garbled, "LEFT GLUED ; END", "a sentence needs no ; at its end"),
];

/// What a line that ran still shows.
pub fn in_any(line: &Line) -> Option<&'static str> {
    in_failed(line, false, "")
}

/// What a line shows that failed for this cause, or that J could not make sense of.
pub fn in_failed(line: &Line, is_garbled: bool, cause: &str) -> Option<&'static str> {
    let is_timely = |when| match when {
        Always => true,
        Garbled => is_garbled,
        Cause(part) => cause.contains(part),
    };
    let mut habits =
        HABITS.iter().filter(|(when, pattern, _)| is_timely(*when) && line.has(pattern));
    has_double_quotes(line).then_some(STRINGS).or_else(|| Some(habits.next()?.2))
}

/// Whether a `"` opens some text and another closes it, where rank would lack an operand.
fn has_double_quotes(line: &Line) -> bool {
    let opens = |(at, word): (usize, &Word)| {
        let before = at.checked_sub(1).map_or("(", |before| line.words[before].text);
        let is_free = !line.is_glued(at) || matches!(before, "(" | "=:" | "=.");
        (word.text == "\"" && is_free && line.is_glued(at + 1)).then_some(word.span.end)
    };
    let Some(start) = line.words.iter().enumerate().find_map(opens) else { return false };
    let code = &line.text[start..line.words.last().map_or(start, |last| last.span.end)];
    let Some((inside, after)) = code.split_once('"') else { return false };
    let is_rank = inside.starts_with(|first: char| first.is_ascii_digit() || "_(".contains(first));
    let is_closed = after.is_empty()
        || after.starts_with([')', ',', ';'])
        || after.starts_with(' ') && !is_rank;
    // In `f "n 'a" b'` the second one is inside a string of J's.
    is_closed && (inside.matches('\'').count() % 2 == 0 || !after.contains('\''))
}

/// What to say of a number that J cannot read.
pub fn in_number(number: &str) -> Option<&'static str> {
    Some(match number.as_bytes() {
        [b'0', b'x' | b'X', ..] => "a number in another base is written as 16bff, in small letters",
        [.., b'0'..=b'9' | b'.', b'e' | b'E'] => {
            "an exponent is written as 1e5, or 1e_5 if it is negative"
        }
        [.., b'0'..=b'9', b'i' | b'j'] => "a complex number is written as 3j4",
        [.., b'0'..=b'9', b'f' | b'L' | b'u' | b'n'] => {
            "a number needs no suffix, but 12x is an integer of any size"
        }
        [b'0'..=b'9', .., b'_', _, _, _] => {
            "a number has no marks between its digits; a million is 1e6"
        }
        _ => return None,
    })
}

/// Characters that word processors put in place of J's, and what to say about them.
const LOOKALIKES: [(&str, &str); 5] = [
    ("‘’′´", "J's quote is the straight ', and this line has a curly one"),
    ("“”„", STRINGS),
    ("−–—¯", "J subtracts with the ASCII -, and writes a negative number with _, as in _3"),
    ("×·", "J multiplies with *"),
    ("÷", "J divides with %"),
];

/// The symbols of APL and of mathematics, each followed by its spelling in J.
const SYMBOLS: &str = "⍳ i.  ⍴ $  ← =:  ⌈ >.  ⌊ <.  ⌽ |.  ⊖ |.  ⍉ |:  ↑ {.  ↓ }.  ⊂ <  ⊃ >  ∊ e.  ∈ e.  ⍷ E.  ⍸ I.  \
    ⍋ /:  ⍒ \\:  ≢ #  ≡ -:  ≠ ~:  ≤ <:  ≥ >:  ∧ *.  ∨ +.  ⍲ *:  ⍱ +:  ¬ -.  ∪ ~.  ∩ ([ -. -.)  ○ o.  ⍟ ^.  \
    ⌹ %.  ⊥ #.  ⊤ #:  ⍎ \".  ⍕ \":  ⊢ ]  ⊣ [  ⌷ {  ⍪ ,  ⌿ /  ⍀ \\  ¨ each  ⍨ ~  ⍣ ^:  ⍤ \"  ⍥ &:  ⌸ /.  ⌺ ;._3  \
    ∘ @: or &, and the outer product is u/  ⍵ y, between {{ and }}  ⍺ x, between {{ and }}  ∇ $:  ⍝ NB.  ⍬ i. 0  \
    ⎕ echo, for output  ⋄ a new line  √ %:  π 1p1  ∞ _  ∑ +/  ∏ */  ² *: before the number";

/// What to say of the first character in a line that is not J's.
pub fn in_characters(line: &Line) -> Option<String> {
    let advice = |found: char| match LOOKALIKES.iter().find(|(all, _)| all.contains(found)) {
        Some((_, advice)) => Some(advice.to_string()),
        None => {
            let ours = SYMBOLS.split("  ").find_map(|pair| pair.strip_prefix(found))?;
            Some(format!("J is written in ASCII: for {found} it has{ours}"))
        }
    };
    let wrong = line.words.iter().filter(|word| word.role == Role::Wrong);
    wrong.flat_map(|word| word.text.chars()).find_map(advice)
}
