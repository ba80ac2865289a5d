//! The primitive verbs. `one` gives the monad and `two` the dyad.
//!
//! An inverse that exists for only some bound nouns picks itself with `@.`, and fails for others.

use super::row::Inverse::{self, Native, Phrase};
use super::row::{Dyad as D, Monad as M, VerbRow, verb};
use crate::array::assembly::Fill;
use crate::array::empty::along_axis;
use crate::array::{Array, Type};
use crate::error::{Result, fail};
use crate::modifiers::fold;
use crate::verbs::atomic::{self, Dyadic::*, Monadic};
use crate::verbs::random::{self, Generator};
use crate::verbs::*;

/// Infinite rank.
const N: i8 = i8::MAX;
const NONE: Inverse = Inverse::None;

const fn arithmetic(
    spelling: &'static str,
    names: [&'static str; 2],
    monad: Monadic,
    dyad: atomic::Dyadic,
) -> VerbRow {
    verb(spelling, [0, 0, 0]).one(names[0], M::Atomic(monad)).two(names[1], D::Atomic(dyad))
}

macro_rules! constant {
    ($spelling:literal, $value:expr) => {
        verb($spelling, [N, N, N])
            .one("Constant", M::Plain(|_| Ok(Array::atom($value))))
            .two("Constant", D::Plain(|_, _| Ok(Array::atom($value))))
            .help(
                "The number before the colon, whatever the arguments.",
                concat!($spelling, " 'any'"),
            )
    };
}

/// An argument with more atoms than this is worth growing in place.
const LONG: usize = 32;

/// `x , y`, in the longer argument if nothing else holds it, as in `(, u)^:n` or `a , b , c`.
fn append(mut x: Array, y: Array, fill: Fill) -> Result<Array> {
    match fill {
        None if y.len() > LONG.max(x.len()) && y.is_unique() => join::prepend(&x, y),
        None if x.len() > LONG && x.is_unique() => join::append_in_place(&mut x, &y).map(|()| x),
        _ => join::append(&x, &y, fill),
    }
}

/// `x ; y`, in a long list of boxes y if nothing else holds it.
fn link(x: Array, y: Array, _: Fill) -> Result<Array> {
    if y.len() > LONG && y.rank() == 1 && y.ty() == Type::Boxed {
        return join::prepend(&x.boxed(), y);
    }
    join::link(&x, &y)
}

fn cap() -> Result<Array> {
    fail!(Valence, "[: only caps the left of a fork")
}

#[rustfmt::skip]
pub static VERBS: &[VerbRow] = &[
    verb("=", [N, 0, 0]).one("Self-Classify", M::Tolerant(search::self_classify)).two("Equal", D::Atomic(Equal))
        .help("A row for each distinct item, marking where it is; or whether atoms are equal.", "1 2 3 = 3 2 1"),
    verb("<", [N, 0, 0]).one("Box", M::Plain(|y| Ok(y.clone().boxed()))).two("Less Than", D::Atomic(Less))
        .inverse(Phrase(">"))
        .help("Wraps an array as one atom; or whether x is less than y.", "< 1 2 3"),
    arithmetic("<.", ["Floor", "Lesser Of"], Monadic::Floor, Min)
        .help("Rounds down; or the smaller of x and y.", "<. 2.7 _2.7"),
    arithmetic("<:", ["Decrement", "Less Or Equal"], Monadic::Decrement, LessOrEqual)
        .inverse(Phrase(">:"))
        .help("Subtracts one; or whether x is at most y.", "<: 10 20"),
    verb(">", [0, 0, 0]).one("Open", M::Filled(boxes::open)).any_frame().two("Larger Than", D::Atomic(Greater))
        .inverse(Phrase("<"))
        .help("The contents of boxes, padded to one shape; or whether x is more than y.", "> 1 2 ; 3 4 5"),
    arithmetic(">.", ["Ceiling", "Larger Of"], Monadic::Ceiling, Max)
        .help("Rounds up; or the larger of x and y.", "3 >. 1 5"),
    arithmetic(">:", ["Increment", "Larger Or Equal"], Monadic::Increment, GreaterOrEqual)
        .inverse(Phrase("<:"))
        .help("Adds one; or whether x is at least y.", ">: i. 5"),
    arithmetic("+", ["Conjugate", "Plus"], Monadic::Conjugate, Plus)
        .inverse(Phrase("+")).bonded(Phrase("(-m)&+"), Phrase("(-m)&+"))
        .help("The complex conjugate; or the sum.", "10 + 1 2 3"),
    verb("+.", [0, 0, 0]).one("Real and Imaginary", M::Plain(atomic::real_imaginary)).any_frame()
        .two("GCD (Or)", D::Atomic(Or))
        .inverse(Phrase("j./\"1\"_ :.+."))
        .help("The two parts of a complex number; or the greatest common divisor, which on booleans is or.", "12 +. 18"),
    arithmetic("+:", ["Double", "Not-Or"], Monadic::Double, Nor)
        .inverse(Phrase("-:"))
        .help("Twice y; or whether neither is 1.", "+: 1 2 3"),
    arithmetic("*", ["Signum", "Times"], Monadic::Signum, Times)
        .bonded(Phrase("(%m)&*"), Phrase("(%m)&*"))
        .help("The sign; or the product.", "2 * 3 4"),
    verb("*.", [0, 0, 0]).one("Length and Angle", M::Plain(atomic::length_angle)).any_frame()
        .two("LCM (And)", D::Atomic(And))
        .inverse(Phrase("r./\"1\"_ :.*."))
        .help("A complex number in polar form; or the least common multiple, which on booleans is and.", "4 *. 6"),
    arithmetic("*:", ["Square", "Not-And"], Monadic::Square, Nand)
        .inverse(Phrase("%:"))
        .help("y times itself; or whether not both are 1.", "*: 1 2 3"),
    arithmetic("-", ["Negate", "Minus"], Monadic::Negate, Minus)
        .inverse(Phrase("-")).bonded(Phrase("m&-"), Phrase("m&+"))
        .help("The negative; or the difference.", "10 - 1 2 3"),
    verb("-.", [0, N, N]).one("Not", M::Atomic(Monadic::Not)).two("Less", D::Tolerant(search::less))
        .inverse(Phrase("-."))
        .help("One minus y; or the items of x that are not in y.", "'banana' -. 'a'"),
    verb("-:", [0, N, N]).one("Halve", M::Atomic(Monadic::Halve))
        .two("Match", D::Tolerant(|x, y, tolerance| equality::matches(x, y, tolerance).map(Array::atom)))
        .inverse(Phrase("+:"))
        .help("Half of y; or whether two arrays have the same shape and atoms.", "1 2 3 -: 1 + i. 3"),
    arithmetic("%", ["Reciprocal", "Divide"], Monadic::Reciprocal, Divide)
        .inverse(Phrase("%")).bonded(Phrase("m&%"), Phrase("m&*"))
        .help("One over y; or the quotient.", "1 2 3 % 4"),
    verb("%.", [2, N, 2]).one("Matrix Inverse", M::Plain(matrix::inverse)).two("Matrix Divide", D::Plain(matrix::divide))
        .inverse(Phrase("%.")).bonded(NONE, Phrase("m&(+/ . *)")).identity("=@/:@{.")
        .help("The inverse of a matrix; or the solution of linear equations, by least squares.", "5 11 %. 1 2 ,: 3 4"),
    arithmetic("%:", ["Square Root", "Root"], Monadic::SquareRoot, Root)
        .inverse(Phrase("*:")).bonded(Phrase("^&m"), Phrase("^.&m"))
        .help("The square root; or the x-th root of y.", "%: 9 16"),
    arithmetic("^", ["Exponential", "Power"], Monadic::Exponential, Power)
        .inverse(Phrase("^.")).bonded(Phrase("m&^."), Phrase("(m&%:)`%:@.(m -: 2)"))
        .help("e to the y; or x to the y.", "2 ^ i. 5"),
    arithmetic("^.", ["Natural Log", "Logarithm"], Monadic::Logarithm, Logarithm)
        .inverse(Phrase("^")).bonded(Phrase("m&^"), Phrase("%:&m"))
        .help("The logarithm to base e; or to base x.", "2 ^. 8 1024"),
    verb("$", [N, 1, N]).one("Shape Of", M::Plain(shape::shape_of)).two("Shape", D::Filled(shape::reshape))
        .help("The length of each axis; or the items of y, repeated to fill the shape x.", "2 3 $ 1 2 3 4"),
    verb("$.", [N, N, N]).one("Sparse", M::Plain(sparse::sparse)).two("Sparse", D::Plain(sparse::sparse_dyad))
        .inverse(Native(|_, y, _| y.to_dense())).bonded(Phrase("(-m)&$."), NONE)
        .help("Stores only the atoms that are not 0; x makes such an array, or gives a part of one.", "$. 0 0 7 0 9"),
    verb("$:", [N, N, N]).one("Self-Reference", M::Impure(|j, y| j.recurse(None, y)))
        .two("Self-Reference", D::Impure(|j, x, y| j.recurse(Some(x), y)))
        .help("The whole verb that it is part of, for recursion.", "1:`(* $:@<:)@.* 5"),
    verb("~.", [N, N, N]).one("Nub", M::Tolerant(search::nub))
        .help("The distinct items, in order of first appearance.", "~. 'mississippi'"),
    verb("~:", [N, 0, 0]).one("Nub Sieve", M::Tolerant(search::nub_sieve)).two("Not Equal", D::Atomic(NotEqual))
        .help("Marks each item's first appearance; or whether atoms differ.", "~: 3 1 3 2 1"),
    arithmetic("|", ["Magnitude", "Residue"], Monadic::Magnitude, Residue)
        .help("The absolute value; or the remainder of y divided by x.", "3 | i. 7"),
    verb("|.", [N, 1, N]).one("Reverse", M::Plain(rotate::reverse)).two("Rotate", D::Plain(rotate::rotate)).any_frame()
        .inverse(Phrase("|.")).bonded(Phrase("(-m)&|."), NONE)
        .help("The items in reverse order; or rotated x places. With !. it shifts in a fill.", "2 |. 'abcde'"),
    verb("|:", [N, 1, N]).one("Transpose", M::Plain(transpose::reverse_axes)).two("Transpose", D::Plain(transpose::transpose))
        .inverse(Phrase("|:")).bonded(Phrase("(] |:~ m C.^:_1 i.@#@$) :.(m&|:)"), NONE)
        .help("Reverses the axes; or moves the axes x to the end. Boxed axes give a diagonal.", "|: i. 2 3"),
    verb(",", [N, N, N]).one("Ravel", M::Plain(shape::ravel)).two("Append", D::Owning(append))
        .bonded(Phrase("(#m)&}. :.(m&,)"), Phrase("(-#m)&}. :.(,&m)")).identity("i.@(0&,)@(2&}.)@$")
        .help("All the atoms as a list; or the items of x, then those of y.", "1 2 , 3 4 5"),
    verb(",.", [N, N, N]).one("Ravel Items", M::Plain(shape::ravel_items)).two("Stitch", D::Filled(join::stitch))
        .help("A table with a row for each item; or each item of x joined to its match in y.", "1 2 3 ,. 4 5 6"),
    verb(",:", [N, N, N]).one("Itemize", M::Plain(shape::itemize)).two("Laminate", D::Filled(join::laminate))
        .inverse(Phrase("{."))
        .help("An array whose one item is y; or whose two items are x and y.", "1 2 3 ,: 4 5 6"),
    verb(";", [N, N, N]).one("Raze", M::Filled(join::raze)).two("Link", D::Owning(link))
        .help("Joins the contents of boxes; or makes a list of boxes.", "1 ; 2 3 ; 'four'"),
    verb(";:", [1, N, N]).one("Words", M::Plain(text::words)).two("Sequential Machine", D::Plain(text::sequential_machine))
        .inverse(Phrase("}:@;@(,&' '&.>\"1) :.;:"))
        .help("The words of a sentence, boxed; or y cut up by the state machine x.", ";: 'sum =: +/ 1 2 3'"),
    verb("#", [N, 1, N]).one("Tally", M::Plain(shape::tally)).two("Copy", D::Filled(copy::copy))
        .bonded(Native(|m, y, _| copy::expand(m.unwrap_or(y), y, None)), NONE)
        .help("The number of items; or x copies of each item of y.", "1 0 2 # 'abc'"),
    verb("#.", [1, 1, 1]).one("Base 2", M::Plain(base::base_two)).any_frame().two("Base", D::Plain(base::base)).any_frame()
        .inverse(Phrase("#:")).bonded(Native(|m, y, tolerance| base::base_inverse(m.unwrap_or(y), y, tolerance)), NONE)
        .help("The number whose digits are y, in base 2 or in base x.", "10 #. 1 9 8 4"),
    verb("#:", [N, 1, 0]).one("Antibase 2", M::Plain(base::antibase_two)).two("Antibase", D::Tolerant(base::antibase)).any_frame()
        .inverse(Phrase("#.")).bonded(Phrase("m&#."), NONE)
        .help("The digits of y, in base 2 or in the bases x.", "24 60 60 #: 3723"),
    arithmetic("!", ["Factorial", "Out Of"], Monadic::Factorial, OutOf)
        .inverse(Phrase("{{ (- ^.@(%&y)@! % 1e5 * -/@:^.@:!@:(5e_6 _5e_6&+))^:40 ] 170 <. 1 + ^. y }}\"0 :.!"))
        .help("The factorial; or the number of ways to choose x things from y.", "2 ! 5"),
    verb("/:", [N, N, N]).one("Grade Up", M::Plain(sort::grade_up)).two("Sort Up", D::Plain(sort::sort_up))
        .inverse(Phrase("/:"))
        .help("The indices that put y in ascending order; or x in that order.", "/:~ 3 1 2"),
    verb("\\:", [N, N, N]).one("Grade Down", M::Plain(sort::grade_down)).two("Sort Down", D::Plain(sort::sort_down))
        .inverse(Phrase("/:@|."))
        .help("The indices that put y in descending order; or x in that order.", "\\: 3 1 2"),
    verb("[", [N, N, N]).one("Same", M::Same).two("Left", D::Left)
        .inverse(Phrase("[")).bonded(NONE, Phrase("]"))
        .help("The argument itself; or the left one.", "1 [ 2"),
    verb("[:", [N, N, N]).one("Cap", M::Plain(|_| cap())).two("Cap", D::Plain(|_, _| cap()))
        .help("On the left of a fork, makes the middle verb a monad.", "([: +/ *:) 1 2 3"),
    verb("]", [N, N, N]).one("Same", M::Same).two("Right", D::Right)
        .inverse(Phrase("]")).bonded(Phrase("]"), NONE)
        .help("The argument itself; or the right one.", "1 ] 2"),
    verb("{", [1, 0, N]).one("Catalogue", M::Plain(boxes::catalogue)).two("From", D::Plain(select::from)).any_frame()
        .bonded(Phrase("((/:m)&{`'')@.(-. (/:~m) -: i.#m)"), Phrase("m&i.")).identity("/:@{.")
        .help("Every way to pick one atom from each box; or the items of y at the indices x.", "0 2 _1 { 'abcde'"),
    verb("{.", [N, 1, N]).one("Head", M::Filled(take::head)).two("Take", D::Filled(take::take))
        .inverse(Phrase(",:"))
        .help("The first item; or the first x items, the last if x is negative.", "3 {. 'abcde'"),
    verb("{:", [N, N, N]).one("Tail", M::Filled(take::tail))
        .help("The last item.", "{: 1 2 3"),
    verb("{::", [N, 1, N]).one("Map", M::Plain(boxes::map)).two("Fetch", D::Plain(boxes::fetch))
        .help("The path to each leaf; or the contents at the path x.", "1 {:: 'one' ; 'two'"),
    verb("}.", [N, 1, N]).one("Behead", M::Plain(take::behead)).two("Drop", D::Plain(take::drop))
        .bonded(Phrase("({.~ (-*m) * (|m) + (#m) {. $) :.(m&}.)"), NONE)
        .help("All but the first item; or all but the first x, the last if x is negative.", "2 }. 'abcde'"),
    verb("}:", [N, N, N]).one("Curtail", M::Plain(take::curtail))
        .help("All but the last item.", "}: 1 2 3"),
    verb("\".", [1, N, N]).one("Do", M::Impure(|j, y| j.execute(y))).two("Numbers", D::Plain(text::numbers))
        .inverse(Phrase("\":")).bonded(Phrase("\":"), NONE)
        .help("Runs a sentence; or reads numbers, with x in place of what is not one.", "0 \". '12 -3 n/a'"),
    verb("\":", [N, 1, N]).one("Default Format", M::Styled(text::default_format)).two("Format", D::Styled(|x, y, style| along_axis(x, y, &|x, y| text::format(x, y, style))))
        .inverse(Phrase("\".")).bonded(Phrase("\"."), NONE)
        .help("The characters that display y; x gives the width j and decimal places.", "8j2 \": 3.14159 100"),
    verb("?", [0, 0, 0]).one("Roll", M::Impure(|j, y| random::roll(&y, &mut j.generator))).any_frame()
        .two("Deal", D::Impure(|j, x, y| random::deal(&x, &y, &mut j.generator)))
        .help("A random integer below y, or fraction if y is 0; or x distinct ones.", "/:~ 5 ? 5"),
    verb("?.", [N, 0, 0]).one("Fixed Roll", M::Plain(|y| random::roll(y, &mut Generator::fixed())))
        .two("Fixed Deal", D::Plain(|x, y| random::deal(x, y, &mut Generator::fixed())))
        .help("As ?, but from the same seed each time.", "?. 5 # 100"),
    verb("A.", [1, 0, N]).one("Anagram Index", M::Plain(permutation::anagram_index))
        .two("Anagram", D::Plain(|x, y| along_axis(x, y, &permutation::anagram))).any_frame()
        .bonded(Phrase("(/:@(m&A.)@(i.@#) { ]) :.(m&A.)"), NONE)
        .help("The number of a permutation; or the x-th permutation of y.", "(i. 6) A. 'abc'"),
    verb("C.", [1, 1, N]).one("Cycle-Direct", M::Plain(permutation::cycles)).two("Permute", D::Plain(|x, y| along_axis(x, y, &permutation::permute)))
        .inverse(Phrase("C.")).bonded(Phrase("(/:@(m&C.)@(i.@#) { ]) :.(m&C.)"), NONE).identity("/:@{.")
        .help("Changes a permutation between cycles and direct form; or applies one to y.", "C. 1 2 0 4 3"),
    verb("c.", [N, N, N]).two("Convert", D::Plain(exact::convert))
        .help("y in the numeric type whose 3!:0 code is x.", "3!:0 ] 8 c. 1 2 3"),
    verb("e.", [N, N, N]).one("Raze In", M::Tolerant(search::raze_in)).two("Member", D::Tolerant(search::member))
        .help("Which atoms of the raze each box holds; or whether each cell of x is an item of y.", "'cat' e. 'abc'"),
    verb("E.", [0, N, N]).two("Find Matches", D::Tolerant(search::find))
        .help("Marks each place in y where x begins.", "'an' E. 'banana'"),
    verb("i.", [1, N, N]).one("Integers", M::Plain(shape::integers)).two("Index Of", D::Tolerant(search::index_of))
        .bonded(Phrase("{&m"), NONE)
        .help("Counts from 0 through the shape y; or where in x each cell of y first is.", "i. 2 3"),
    verb("i:", [0, N, N]).one("Steps", M::Plain(shape::steps)).two("Index Of Last", D::Tolerant(search::index_of_last))
        .bonded(Phrase("{&m"), NONE)
        .help("The integers from -y to y; or where in x each cell of y last is.", "i: 3"),
    verb("I.", [1, N, N]).one("Indices", M::Plain(copy::indices)).two("Interval Index", D::Plain(search::interval_index))
        .inverse(Native(|_, y, _| copy::indices_inverse(y)))
        .help("Where the ones are; or where y would go in the sorted x.", "I. 0 1 0 1 1"),
    arithmetic("j.", ["Imaginary", "Complex"], Monadic::Imaginary, Complex)
        .inverse(Phrase("0j_1&*")).bonded(Phrase("0j_1&*@(-&m)"), Phrase("-&(j.m)"))
        .help("y times i; or x plus that.", "3 j. 4"),
    verb("L.", [N, N, N]).one("Level Of", M::Plain(boxes::level))
        .help("How deeply y is boxed.", "L. 1 ; < 2 ; 3"),
    arithmetic("o.", ["Pi Times", "Circle Function"], Monadic::PiTimes, Circle)
        .inverse(Phrase("1p_1&*")).bonded(Phrase("(-m)&o."), NONE)
        .help("Pi times y; or the function numbered x: 1 sine, 2 cosine, 3 tangent, negative for inverses.", "1 2 o. o. 1r6"),
    verb("p.", [1, 1, 0]).one("Roots", M::Plain(polynomial::roots)).two("Polynomial", D::Plain(polynomial::evaluate)).any_frame()
        .inverse(Phrase("p.")).bonded(Phrase("((((-{.m) , 1) % {:m)&p.`'')@.(2 ~: #m)"), NONE)
        .help("Changes coefficients to multiplier and roots, and back; or evaluates the polynomial x.", "p. 6 _5 1"),
    verb("p..", [1, 0, 1]).one("Polynomial Derivative", M::Plain(polynomial::derivative))
        .two("Polynomial Integral", D::Plain(polynomial::integral))
        .bonded(Phrase("p.."), NONE)
        .help("The coefficients of the derivative; or of the integral, with constant term x.", "p.. 1 2 3"),
    verb("p:", [0, N, N]).one("Primes", M::Plain(primes::nth_prime)).any_frame().two("Primes", D::Plain(primes::prime_query))
        .inverse(Phrase("_1&p: :.p:")).bonded(Phrase("p:`(*/@(^/)\"2)`(*/\"1)`(4&p:)`(_4&p:)@.(_1 2 3 _4 4 i. m) :.(m&p:)"), NONE)
        .help("The y-th prime; or by x: _1 how many are below y, 1 whether y is one, 4 the next, 5 the totient.", "p: i. 8"),
    verb("q:", [N, 0, 0]).one("Prime Factors", M::Plain(primes::factors)).two("Prime Exponents", D::Plain(primes::exponents)).any_frame()
        .inverse(Phrase("*/\"1")).bonded(Phrase("((p:@i.@# */ .^ ])\"1)`(*/@(^/)\"2)@.(m < 0) :.(m&q:)"), NONE)
        .help("The prime factors; or the exponents of the first x primes.", "q: 360"),
    arithmetic("r.", ["Angle", "Polar"], Monadic::Angle, Polar)
        .inverse(Phrase("%&0j1@^.")).bonded(Phrase("%&0j1@^.@(%&m)"), Phrase("%&(r.m)"))
        .help("The point of the unit circle at angle y; or that times x.", "2 r. 1"),
    verb("s:", [N, N, N]).one("Symbol", M::Plain(symbol::symbols)).two("Symbol", D::Plain(symbol::symbols_as))
        .inverse(Phrase("5&s:")).bonded(Phrase("(-m)&s:"), NONE)
        .help("Makes symbols from strings; x chooses a conversion to or from them.", "s: ' red green'"),
    verb("u:", [N, N, N]).one("Unicode", M::Plain(unicode::unicode)).two("Unicode", D::Plain(unicode::unicode_as))
        .inverse(Phrase("3&u:")).bonded(Phrase("((1 2 3 4 7 8 9 10 i. m) { 2 1 4 3 8 7 8 3)&u:"), NONE)
        .help("The characters with these codes; x chooses a conversion: 3 to codes, 7 from UTF-8, 8 to it.", "u: 945 946"),
    verb("x:", [N, N, N]).one("Extend", M::Tolerant(exact::extend)).two("Extend", D::Tolerant(exact::extend_as))
        .inverse(Phrase("_1&x:")).bonded(Phrase("(-m)&x:"), NONE)
        .help("The exact number that y stands for; 2 x: y gives numerator and denominator.", "x: 0.75"),
    verb("Z:", [N, N, N]).two("Terminate Fold", D::Impure(fold::terminate))
        .help("If y is 1, changes the course of the fold that is running, as x says.", "] F: {{ y + 1 [ 1 Z: y >: 3 }} 0"),
    constant!("0:", false), constant!("1:", true), constant!("2:", 2i64), constant!("3:", 3i64),
    constant!("4:", 4i64), constant!("5:", 5i64), constant!("6:", 6i64), constant!("7:", 7i64),
    constant!("8:", 8i64), constant!("9:", 9i64), constant!("_1:", -1i64), constant!("_2:", -2i64),
    constant!("_3:", -3i64), constant!("_4:", -4i64), constant!("_5:", -5i64), constant!("_6:", -6i64),
    constant!("_7:", -7i64), constant!("_8:", -8i64), constant!("_9:", -9i64),
    constant!("_:", f64::INFINITY), constant!("__:", f64::NEG_INFINITY),
];
