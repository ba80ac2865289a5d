//! The one declaration of each primitive. This layer makes the enum from it, and `vocabulary` the
//! table, where the functions that the rows name are in scope.
//!
//! `one` gives a verb's monad and `two` its dyad. An inverse that exists for only some bound nouns
//! picks itself with `@.`, and fails for others.
//!
//! The help ends with examples, one to a line, which the tests run. `NB. fails` marks one that must.

#[rustfmt::skip]
macro_rules! with_rows { ($then:ident) => { $then! {
verbs {
    Equal = verb("=", [N, 0, 0]).one("Self-Classify", M::Tolerant(search::self_classify)).two("Equal", D::Atomic(Equal))
        .help("A row for each distinct item, marking where it is; or whether atoms are equal.", "1 2 3 = 3 2 1\n= 'aba'\n1 2 = 1 2 3  NB. fails"),
    LessThan = verb("<", [N, 0, 0]).one("Box", M::Plain(|y| Ok(y.clone().boxed()))).two("Less Than", D::Atomic(Less))
        .inverse(Phrase(">"))
        .help("Wraps an array as one atom; or whether x is less than y.", "< 1 2 3\n1 2 3 < 2\n'a' < 'b'  NB. fails"),
    LesserOf = arithmetic("<.", ["Floor", "Lesser Of"], Monadic::Floor, Min)
        .help("Rounds down; or the smaller of x and y.", "<. 2.7 _2.7\n3 <. 1 5\n<./ 4 2 7"),
    LessOrEqual = arithmetic("<:", ["Decrement", "Less Or Equal"], Monadic::Decrement, LessOrEqual)
        .inverse(Phrase(">:"))
        .help("Subtracts one; or whether x is at most y.", "<: 10 20\n1 2 3 <: 2"),
    LargerThan = verb(">", [0, 0, 0]).one("Open", M::Filled(boxes::open)).any_frame().two("Larger Than", D::Atomic(Greater))
        .inverse(Phrase("<"))
        .help("The contents of boxes, padded to one shape; or whether x is more than y.", "> 1 2 ; 3 4 5\n1 2 3 > 2\n> 1 ; 'a'  NB. fails"),
    LargerOf = arithmetic(">.", ["Ceiling", "Larger Of"], Monadic::Ceiling, Max)
        .help("Rounds up; or the larger of x and y.", "3 >. 1 5\n>. 2.2 _2.2\n>./ 4 2 7"),
    LargerOrEqual = arithmetic(">:", ["Increment", "Larger Or Equal"], Monadic::Increment, GreaterOrEqual)
        .inverse(Phrase("<:"))
        .help("Adds one; or whether x is at least y.", ">: i. 5\n1 2 3 >: 2"),
    Plus = arithmetic("+", ["Conjugate", "Plus"], Monadic::Conjugate, Plus)
        .inverse(Phrase("+")).bonded(Phrase("(-m)&+"), Phrase("(-m)&+"))
        .help("The complex conjugate; or the sum.", "10 + 1 2 3\n+ 3j4\n1 2 + 1 2 3  NB. fails"),
    Or = verb("+.", [0, 0, 0]).one("Real and Imaginary", M::Plain(atomic::real_imaginary)).any_frame()
        .two("GCD (Or)", D::Atomic(Or))
        .inverse(Phrase("j./\"1\"_ :.+."))
        .help("The two parts of a complex number; or the greatest common divisor, which on booleans is or.", "12 +. 18\n0 0 1 1 +. 0 1 0 1\n+. 3j4"),
    Nor = arithmetic("+:", ["Double", "Not-Or"], Monadic::Double, Nor)
        .inverse(Phrase("-:"))
        .help("Twice y; or whether neither is 1.", "+: 1 2 3\n0 0 1 1 +: 0 1 0 1\n2 +: 1  NB. fails"),
    Times = arithmetic("*", ["Signum", "Times"], Monadic::Signum, Times)
        .bonded(Phrase("(%m)&*"), Phrase("(%m)&*"))
        .help("The sign; or the product.", "2 * 3 4\n* _5 0 7\n2 * '3'  NB. fails"),
    And = verb("*.", [0, 0, 0]).one("Length and Angle", M::Plain(atomic::length_angle)).any_frame()
        .two("LCM (And)", D::Atomic(And))
        .inverse(Phrase("r./\"1\"_ :.*."))
        .help("A complex number in polar form; or the least common multiple, which on booleans is and.", "4 *. 6\n0 0 1 1 *. 0 1 0 1\n*. 0j2"),
    Nand = arithmetic("*:", ["Square", "Not-And"], Monadic::Square, Nand)
        .inverse(Phrase("%:"))
        .help("y times itself; or whether not both are 1.", "*: 1 2 3\n0 0 1 1 *: 0 1 0 1"),
    Minus = arithmetic("-", ["Negate", "Minus"], Monadic::Negate, Minus)
        .inverse(Phrase("-")).bonded(Phrase("m&-"), Phrase("m&+"))
        .help("The negative; or the difference.", "10 - 1 2 3\n- 1 _2\n_ - _  NB. fails"),
    Without = verb("-.", [0, N, N]).one("Not", M::Atomic(Monadic::Not)).two("Less", D::Tolerant(search::less))
        .inverse(Phrase("-."))
        .help("One minus y; or the items of x that are not in y.", "'banana' -. 'a'\n-. 0 1 0.25"),
    Match = verb("-:", [0, N, N]).one("Halve", M::Atomic(Monadic::Halve))
        .two("Match", D::Tolerant(|x, y, tolerance| equality::matches(x, y, tolerance).map(Array::atom)))
        .inverse(Phrase("+:"))
        .help("Half of y; or whether two arrays have the same shape and atoms.", "1 2 3 -: 1 + i. 3\n-: 10 5\n1 -: , 1"),
    Divide = arithmetic("%", ["Reciprocal", "Divide"], Monadic::Reciprocal, Divide)
        .inverse(Phrase("%")).bonded(Phrase("m&%"), Phrase("m&*"))
        .help("One over y; or the quotient.", "1 2 3 % 4\n% 4 0\n1x % 3"),
    MatrixDivide = verb("%.", [2, N, 2]).one("Matrix Inverse", M::Plain(matrix::inverse)).two("Matrix Divide", D::Plain(matrix::divide))
        .inverse(Phrase("%.")).bonded(NONE, Phrase("m&(+/ . *)")).identity("=@/:@{.")
        .help("The inverse of a matrix; or the solution of linear equations, by least squares.", "5 11 %. 1 2 ,: 3 4\n%. 2 0 ,: 0 4\n%. i. 2 3  NB. fails"),
    Root = arithmetic("%:", ["Square Root", "Root"], Monadic::SquareRoot, Root)
        .inverse(Phrase("*:")).bonded(Phrase("^&m"), Phrase("^.&m"))
        .help("The square root; or the x-th root of y.", "%: 9 16\n3 %: 27\n%: _4"),
    Power = arithmetic("^", ["Exponential", "Power"], Monadic::Exponential, Power)
        .inverse(Phrase("^.")).bonded(Phrase("m&^."), Phrase("(m&%:)`%:@.(m -: 2)"))
        .help("e to the y; or x to the y.", "2 ^ i. 5\n^ 1\n2x ^ 70"),
    Logarithm = arithmetic("^.", ["Natural Log", "Logarithm"], Monadic::Logarithm, Logarithm)
        .inverse(Phrase("^")).bonded(Phrase("m&^"), Phrase("%:&m"))
        .help("The logarithm to base e; or to base x.", "2 ^. 8 1024\n^. 1 10"),
    Shape = verb("$", [N, 1, N]).one("Shape Of", M::Plain(shape::shape_of)).two("Shape", D::Filled(shape::reshape))
        .help("The length of each axis; or the items of y, repeated to fill the shape x.", "2 3 $ 1 2 3 4\n$ i. 2 3\n3 $ ''  NB. fails"),
    Sparse = verb("$.", [N, N, N]).one("Sparse", M::Plain(sparse::sparse)).two("Sparse", D::Plain(sparse::sparse_dyad))
        .inverse(Native(|_, y, _| y.to_dense())).bonded(Phrase("(-m)&$."), NONE)
        .help("Stores only the atoms that are not 0; x makes such an array, or gives a part of one.", "$. 0 0 7 0 9\n$.^:_1 $. 0 0 7"),
    SelfReference = verb("$:", [N, N, N]).one("Self-Reference", M::Impure(|j, y| j.recurse(None, y)))
        .two("Self-Reference", D::Impure(|j, x, y| j.recurse(Some(x), y)))
        .help("The whole verb that it is part of, for recursion.", "1:`(* $:@<:)@.* 5\n(10&$: : +) 5"),
    Nub = verb("~.", [N, N, N]).one("Nub", M::Tolerant(search::nub))
        .help("The distinct items, in order of first appearance.", "~. 'mississippi'\n~. 3 2 $ 1 2 3 4"),
    NotEqual = verb("~:", [N, 0, 0]).one("Nub Sieve", M::Tolerant(search::nub_sieve)).two("Not Equal", D::Atomic(NotEqual))
        .help("Marks each item's first appearance; or whether atoms differ.", "~: 3 1 3 2 1\n1 2 3 ~: 2"),
    Residue = arithmetic("|", ["Magnitude", "Residue"], Monadic::Magnitude, Residue)
        .help("The absolute value; or the remainder of y divided by x.", "3 | i. 7\n| _3 3j4\n3 | _1"),
    Rotate = verb("|.", [N, 1, N]).one("Reverse", M::Plain(rotate::reverse)).two("Rotate", D::Plain(rotate::rotate)).any_frame()
        .inverse(Phrase("|.")).bonded(Phrase("(-m)&|."), NONE)
        .help("The items in reverse order; or rotated x places. With !. it shifts in a fill.", "2 |. 'abcde'\n|. 'abcde'\n1 |.!.0 ] 1 2 3"),
    Transpose = verb("|:", [N, 1, N]).one("Transpose", M::Plain(transpose::reverse_axes)).two("Transpose", D::Plain(transpose::transpose))
        .inverse(Phrase("|:")).bonded(Phrase("(] |:~ m C.^:_1 i.@#@$) :.(m&|:)"), NONE)
        .help("Reverses the axes; or moves the axes x to the end. Boxed axes give a diagonal.", "|: i. 2 3\n(< 0 1) |: i. 3 3\n2 |: i. 2 3  NB. fails"),
    Append = verb(",", [N, N, N]).one("Ravel", M::Plain(shape::ravel)).two("Append", D::Owning(join::append_owned))
        .bonded(Phrase("(#m)&}. :.(m&,)"), Phrase("(-#m)&}. :.(,&m)")).identity("i.@(0&,)@(2&}.)@$")
        .help("All the atoms as a list; or the items of x, then those of y.", "1 2 , 3 4 5\n, i. 2 3\n1 2 , 'ab'  NB. fails"),
    Stitch = verb(",.", [N, N, N]).one("Ravel Items", M::Plain(shape::ravel_items)).two("Stitch", D::Filled(join::stitch))
        .help("A table with a row for each item; or each item of x joined to its match in y.", "1 2 3 ,. 4 5 6\n,. 1 2\n1 2 ,. 3 4 5  NB. fails"),
    Laminate = verb(",:", [N, N, N]).one("Itemize", M::Plain(shape::itemize)).two("Laminate", D::Filled(join::laminate))
        .inverse(Phrase("{."))
        .help("An array whose one item is y; or whose two items are x and y.", "1 2 3 ,: 4 5 6\n$ ,: 1 2 3\n'ab' ,: 'cde'"),
    Link = verb(";", [N, N, N]).one("Raze", M::Filled(join::raze)).two("Link", D::Owning(join::link_owned))
        .help("Joins the contents of boxes; or makes a list of boxes.", "1 ; 2 3 ; 'four'\n; 1 ; 2 3\n; 1 ; 'a'  NB. fails"),
    SequentialMachine = verb(";:", [1, N, N]).one("Words", M::Plain(text::words)).two("Sequential Machine", D::Plain(text::sequential_machine))
        .inverse(Phrase("}:@;@(,&' '&.>\"1) :.;:"))
        .help("The words of a sentence, boxed; or y cut up by the state machine x.", ";: 'sum =: +/ 1 2 3'\n;:^:_1 'to' ; 'be'\n;: 42  NB. fails"),
    Copy = verb("#", [N, 1, N]).one("Tally", M::Plain(shape::tally)).two("Copy", D::Filled(copy::copy))
        .bonded(Native(|m, y, _| copy::expand(m.unwrap_or(y), y, None)), NONE)
        .help("The number of items; or x copies of each item of y.", "1 0 2 # 'abc'\n# i. 4 2\n1 0 # 'abc'  NB. fails"),
    Base = verb("#.", [1, 1, 1]).one("Base 2", M::Plain(base::base_two)).any_frame().two("Base", D::Plain(base::base)).any_frame()
        .inverse(Phrase("#:")).bonded(Native(|m, y, tolerance| base::base_inverse(m.unwrap_or(y), y, tolerance)), NONE)
        .help("The number whose digits are y, in base 2 or in base x.", "10 #. 1 9 8 4\n#. 1 0 1\n24 60 60 #. 1 2 3"),
    Antibase = verb("#:", [N, 1, 0]).one("Antibase 2", M::Plain(base::antibase_two)).two("Antibase", D::Tolerant(base::antibase)).any_frame()
        .inverse(Phrase("#.")).bonded(Phrase("m&#."), NONE)
        .help("The digits of y, in base 2 or in the bases x.", "24 60 60 #: 3723\n#: 5\n0 3 #: 10"),
    OutOf = arithmetic("!", ["Factorial", "Out Of"], Monadic::Factorial, OutOf)
        .inverse(Phrase("{{ (- ^.@(%&y)@! % 1e5 * -/@:^.@:!@:(5e_6 _5e_6&+))^:40 ] 170 <. 1 + ^. y }}\"0 :.!"))
        .help("The factorial; or the number of ways to choose x things from y.", "2 ! 5\n! 5\n! 25x"),
    SortUp = verb("/:", [N, N, N]).one("Grade Up", M::Plain(sort::grade_up)).two("Sort Up", D::Plain(sort::sort_up))
        .inverse(Phrase("/:"))
        .help("The indices that put y in ascending order; or x in that order.", "/:~ 3 1 2\n/: 30 10 20\n'abc' /: 30 10 20"),
    SortDown = verb("\\:", [N, N, N]).one("Grade Down", M::Plain(sort::grade_down)).two("Sort Down", D::Plain(sort::sort_down))
        .inverse(Phrase("/:@|."))
        .help("The indices that put y in descending order; or x in that order.", "\\: 3 1 2\n\\:~ 3 1 2\n'abc' \\: 30 10 20"),
    Left = verb("[", [N, N, N]).one("Same", M::Same).two("Left", D::Left)
        .inverse(Phrase("[")).bonded(NONE, Phrase("]"))
        .help("The argument itself; or the left one.", "1 [ 2\nn + 1 [ n=: 5"),
    Cap = verb("[:", [N, N, N]).one("Cap", M::Plain(|_| cap())).two("Cap", D::Plain(|_, _| cap()))
        .help("On the left of a fork, makes the middle verb a monad.", "([: +/ *:) 1 2 3\n2 ([: | -) 5\n[: 1  NB. fails"),
    Right = verb("]", [N, N, N]).one("Same", M::Same).two("Right", D::Right)
        .inverse(Phrase("]")).bonded(Phrase("]"), NONE)
        .help("The argument itself; or the right one.", "1 ] 2\n] n=: 5"),
    From = verb("{", [1, 0, N]).one("Catalogue", M::Plain(boxes::catalogue)).two("From", D::Plain(from_indices::from)).any_frame()
        .bonded(Phrase("((/:m)&{`'')@.(-. (/:~m) -: i.#m)"), Phrase("m&i.")).identity("/:@{.")
        .help("Every way to pick one atom from each box; or the items of y at the indices x.", "0 2 _1 { 'abcde'\n(< 1 2) { i. 2 3\n5 { 'abc'  NB. fails"),
    Take = verb("{.", [N, 1, N]).one("Head", M::Filled(take::head)).two("Take", D::Filled(take::take))
        .inverse(Phrase(",:"))
        .help("The first item; or the first x items, the last if x is negative.", "3 {. 'abcde'\n{. 'abcde'\n_4 {. 1 2"),
    Tail = verb("{:", [N, N, N]).one("Tail", M::Filled(take::tail))
        .help("The last item.", "{: 1 2 3\n{: i. 2 3"),
    Fetch = verb("{::", [N, 1, N]).one("Map", M::Plain(boxes::map)).two("Fetch", D::Plain(boxes::fetch))
        .help("The path to each leaf; or the contents at the path x.", "1 {:: 'one' ; 'two'\n(1 ; 0) {:: 'one' ; < 2 ; 3\n2 {:: 'one' ; 'two'  NB. fails"),
    Drop = verb("}.", [N, 1, N]).one("Behead", M::Plain(take::behead)).two("Drop", D::Plain(take::drop))
        .bonded(Phrase("({.~ (-*m) * (|m) + (#m) {. $) :.(m&}.)"), NONE)
        .help("All but the first item; or all but the first x, the last if x is negative.", "2 }. 'abcde'\n}. 'abcde'\n_2 }. 'abcde'"),
    Curtail = verb("}:", [N, N, N]).one("Curtail", M::Plain(take::curtail))
        .help("All but the last item.", "}: 1 2 3\n}: i. 3 2"),
    Numbers = verb("\".", [1, N, N]).one("Do", M::Impure(|j, y| j.execute(y))).two("Numbers", D::Plain(text::numbers))
        .inverse(Phrase("\":")).bonded(Phrase("\":"), NONE)
        .help("Runs a sentence; or reads numbers, with x in place of what is not one.", "0 \". '12 -3 n/a'\n\". '6 * 7'\n\". 42  NB. fails"),
    Format = verb("\":", [N, 1, N]).one("Default Format", M::Styled(text::default_format)).two("Format", D::Styled(|x, y, style| along_axis(x, y, &|x, y| text::format(x, y, style))))
        .inverse(Phrase("\".")).bonded(Phrase("\"."), NONE)
        .help("The characters that display y; x gives the width j and decimal places.", "8j2 \": 3.14159 100\n# \": 1 20 300"),
    Roll = verb("?", [0, 0, 0]).one("Roll", M::Impure(|j, y| random::roll(&y, &mut j.generator))).any_frame()
        .two("Deal", D::Impure(|j, x, y| random::deal(&x, &y, &mut j.generator)))
        .help("A random integer below y, or fraction if y is 0; or x distinct ones.", "/:~ 5 ? 5\n? 1 1 1\n6 ? 5  NB. fails"),
    FixedRoll = verb("?.", [N, 0, 0]).one("Fixed Roll", M::Plain(|y| random::roll(y, &mut Generator::fixed())))
        .two("Fixed Deal", D::Plain(|x, y| random::deal(x, y, &mut Generator::fixed())))
        .help("As ?, but from the same seed each time.", "?. 5 # 100\n3 ?. 10"),
    Anagram = verb("A.", [1, 0, N]).one("Anagram Index", M::Plain(permutation::anagram_index))
        .two("Anagram", D::Plain(|x, y| along_axis(x, y, &permutation::anagram))).any_frame()
        .bonded(Phrase("(/:@(m&A.)@(i.@#) { ]) :.(m&A.)"), NONE)
        .help("The number of a permutation; or the x-th permutation of y.", "(i. 6) A. 'abc'\nA. 2 1 0\n6 A. 'abc'  NB. fails"),
    Permute = verb("C.", [1, 1, N]).one("Cycle-Direct", M::Plain(permutation::cycles)).two("Permute", D::Plain(|x, y| along_axis(x, y, &permutation::permute)))
        .inverse(Phrase("C.")).bonded(Phrase("(/:@(m&C.)@(i.@#) { ]) :.(m&C.)"), NONE).identity("/:@{.")
        .help("Changes a permutation between cycles and direct form; or applies one to y.", "C. 1 2 0 4 3\n(< 0 2) C. 'abc'\nC. 0 0  NB. fails"),
    Convert = verb("c.", [N, N, N]).two("Convert", D::Plain(exact::convert))
        .help("y in the numeric type whose 3!:0 code is x.", "3!:0 ] 8 c. 1 2 3\n4 c. 1.5  NB. fails"),
    Member = verb("e.", [N, N, N]).one("Raze In", M::Tolerant(search::raze_in)).two("Member", D::Tolerant(search::member))
        .help("Which atoms of the raze each box holds; or whether each cell of x is an item of y.", "'cat' e. 'abc'\n(< 'be') e. 'to' ; 'be'"),
    FindMatches = verb("E.", [0, N, N]).two("Find Matches", D::Tolerant(search::find))
        .help("Marks each place in y where x begins.", "'an' E. 'banana'\nI. 1 2 E. 1 2 3 1 2"),
    IndexOf = verb("i.", [1, N, N]).one("Integers", M::Plain(shape::integers)).two("Index Of", D::Tolerant(search::index_of))
        .bonded(Phrase("{&m"), NONE)
        .help("Counts from 0 through the shape y; or where in x each cell of y first is.", "i. 2 3\n'abc' i. 'cz'\ni. 2.5  NB. fails"),
    IndexOfLast = verb("i:", [0, N, N]).one("Steps", M::Plain(shape::steps)).two("Index Of Last", D::Tolerant(search::index_of_last))
        .bonded(Phrase("{&m"), NONE)
        .help("The integers from -y to y; or where in x each cell of y last is.", "i: 3\n'abab' i: 'a'"),
    IntervalIndex = verb("I.", [1, N, N]).one("Indices", M::Plain(copy::indices)).two("Interval Index", D::Plain(search::interval_index))
        .inverse(Native(|_, y, _| copy::indices_inverse(y)))
        .help("Where the ones are; or where y would go in the sorted x.", "I. 0 1 0 1 1\n10 20 30 I. 5 20 25"),
    Complex = arithmetic("j.", ["Imaginary", "Complex"], Monadic::Imaginary, Complex)
        .inverse(Phrase("0j_1&*")).bonded(Phrase("0j_1&*@(-&m)"), Phrase("-&(j.m)"))
        .help("y times i; or x plus that.", "3 j. 4\nj. 2"),
    LevelOf = verb("L.", [N, N, N]).one("Level Of", M::Plain(boxes::level))
        .help("How deeply y is boxed.", "L. 1 ; < 2 ; 3\nL. 1 2 3"),
    CircleFunction = arithmetic("o.", ["Pi Times", "Circle Function"], Monadic::PiTimes, Circle)
        .inverse(Phrase("1p_1&*")).bonded(Phrase("(-m)&o."), NONE)
        .help("Pi times y; or the function numbered x: 1 sine, 2 cosine, 3 tangent, negative for inverses.", "1 2 o. o. 1r6\no. 1 2\n13 o. 1  NB. fails"),
    Polynomial = verb("p.", [1, 1, 0]).one("Roots", M::Plain(polynomial::roots)).two("Polynomial", D::Plain(polynomial::evaluate)).any_frame()
        .inverse(Phrase("p.")).bonded(Phrase("((((-{.m) , 1) % {:m)&p.`'')@.(2 ~: #m)"), NONE)
        .help("Changes coefficients to multiplier and roots, and back; or evaluates the polynomial x.", "p. 6 _5 1\n6 _5 1 p. 0 1 2"),
    PolynomialDerivative = verb("p..", [1, 0, 1]).one("Polynomial Derivative", M::Plain(polynomial::derivative))
        .two("Polynomial Integral", D::Plain(polynomial::integral))
        .bonded(Phrase("p.."), NONE)
        .help("The coefficients of the derivative; or of the integral, with constant term x.", "p.. 1 2 3\n5 p.. 2 6"),
    Primes = verb("p:", [0, N, N]).one("Primes", M::Plain(primes::nth_prime)).any_frame().two("Primes", D::Plain(primes::prime_query))
        .inverse(Phrase("_1&p: :.p:")).bonded(Phrase("p:`(*/@(^/)\"2)`(*/\"1)`(4&p:)`(_4&p:)@.(_1 2 3 _4 4 i. m) :.(m&p:)"), NONE)
        .help("The y-th prime; or by x: _1 how many are below y, 1 whether y is one, 4 the next, 5 the totient.", "p: i. 8\n1 p: 91 97\np: _1  NB. fails"),
    PrimeExponents = verb("q:", [N, 0, 0]).one("Prime Factors", M::Plain(primes::factors)).two("Prime Exponents", D::Plain(primes::exponents)).any_frame()
        .inverse(Phrase("*/\"1")).bonded(Phrase("((p:@i.@# */ .^ ])\"1)`(*/@(^/)\"2)@.(m < 0) :.(m&q:)"), NONE)
        .help("The prime factors; or the exponents of the first x primes.", "q: 360\n__ q: 360\nq: 0  NB. fails"),
    Polar = arithmetic("r.", ["Angle", "Polar"], Monadic::Angle, Polar)
        .inverse(Phrase("%&0j1@^.")).bonded(Phrase("%&0j1@^.@(%&m)"), Phrase("%&(r.m)"))
        .help("The point of the unit circle at angle y; or that times x.", "2 r. 1\nr. 0"),
    Symbol = verb("s:", [N, N, N]).one("Symbol", M::Plain(symbol::symbols)).two("Symbol", D::Plain(symbol::symbols_as))
        .inverse(Phrase("5&s:")).bonded(Phrase("(-m)&s:"), NONE)
        .help("Makes symbols from strings; x chooses a conversion to or from them.", "s: ' red green'\n5 s: s: ' red green'"),
    Unicode = verb("u:", [N, N, N]).one("Unicode", M::Plain(unicode::unicode)).two("Unicode", D::Plain(unicode::unicode_as))
        .inverse(Phrase("3&u:")).bonded(Phrase("((1 2 3 4 7 8 9 10 i. m) { 2 1 4 3 8 7 8 3)&u:"), NONE)
        .help("The characters with these codes; x chooses a conversion: 3 to codes, 7 from UTF-8, 8 to it.", "u: 945 946\n3 u: 'AB'"),
    Extend = verb("x:", [N, N, N]).one("Extend", M::Tolerant(exact::extend)).two("Extend", D::Tolerant(exact::extend_as))
        .inverse(Phrase("_1&x:")).bonded(Phrase("(-m)&x:"), NONE)
        .help("The exact number that y stands for; 2 x: y gives numerator and denominator.", "x: 0.75\n2 x: 3r4\n% x: 3"),
    TerminateFold = verb("Z:", [N, N, N]).two("Terminate Fold", D::Impure(fold::terminate))
        .help("If y is 1, changes the course of the fold that is running, as x says.", "] F: {{ y + 1 [ 1 Z: y >: 3 }} 0"),
    Zero = constant("0:", || Array::atom(false), "0: 'any'"),
    One = constant("1:", || Array::atom(true), "1: 'any'"),
    Two = constant("2:", || Array::atom(2i64), "2: 'any'"),
    Three = constant("3:", || Array::atom(3i64), "3: 'any'"),
    Four = constant("4:", || Array::atom(4i64), "4: 'any'"),
    Five = constant("5:", || Array::atom(5i64), "5: 'any'"),
    Six = constant("6:", || Array::atom(6i64), "6: 'any'"),
    Seven = constant("7:", || Array::atom(7i64), "7: 'any'"),
    Eight = constant("8:", || Array::atom(8i64), "8: 'any'"),
    Nine = constant("9:", || Array::atom(9i64), "9: 'any'"),
    MinusOne = constant("_1:", || Array::atom(-1i64), "_1: 'any'"),
    MinusTwo = constant("_2:", || Array::atom(-2i64), "_2: 'any'"),
    MinusThree = constant("_3:", || Array::atom(-3i64), "_3: 'any'"),
    MinusFour = constant("_4:", || Array::atom(-4i64), "_4: 'any'"),
    MinusFive = constant("_5:", || Array::atom(-5i64), "_5: 'any'"),
    MinusSix = constant("_6:", || Array::atom(-6i64), "_6: 'any'"),
    MinusSeven = constant("_7:", || Array::atom(-7i64), "_7: 'any'"),
    MinusEight = constant("_8:", || Array::atom(-8i64), "_8: 'any'"),
    MinusNine = constant("_9:", || Array::atom(-9i64), "_9: 'any'"),
    Infinity = constant("_:", || Array::atom(f64::INFINITY), "_: 'any'"),
    MinusInfinity = constant("__:", || Array::atom(f64::NEG_INFINITY), "__: 'any'"),
}
modifiers {
    Reflex = adverb("~", "Reflex", compose::reflex).also("Passive").gives(VERB, FRESH)
        .help("u~ y is y u y, and x u~ y is y u x. 'name'~ is the name's value.", "*~ 7\n2 -~ 10"),
    Insert = adverb("/", "Insert", insert::insert).also("Table")
        .help("Puts u between the items of y; or applies it to each cell of x with all of y.", "+/ 1 2 3 4\n1 2 */ 1 10 100\n10 / 2  NB. fails"),
    Key = adverb("/.", "Oblique", key::key).also("Key")
        .help("Applies u to each diagonal; or to the items of y that share a key in x.", "'abab' +//. 1 2 3 4\n</. i. 2 3\n'ab' +//. 1 2 3  NB. fails"),
    KeyDyad = adverb("/..", "Key Dyad", key::key_dyad)
        .help("As key, but u also gets the key as its left argument.", "3 1 3 (, #)/.. 'abc'\n'aba' (, \":@#)/.. 1 2 3"),
    Prefix = adverb("\\", "Prefix", scan::prefix).also("Infix")
        .help("Applies u to each prefix; or to each window of x items, end to end if x is negative.", "+/\\ 1 2 3 4\n2 +/\\ 1 2 3 4\n_2 +/\\ 1 2 3 4"),
    Suffix = adverb("\\.", "Suffix", scan::suffix).also("Outfix")
        .help("Applies u to each suffix; or to y with each window of x items left out.", "+/\\. 1 2 3 4\n1 +/\\. 1 2 3 4"),
    Amend = adverb("}", "Composite Item", amend::amend).also("Amend")
        .help("m} y picks each atom from the item that m names; x m} y is y with x at the indices m.", "'*' 1 3} 'abcde'\n0 1 0} 'abc' ,: 'XYZ'\n'*' 5} 'abc'  NB. fails"),
    Basic = adverb("b.", "Boolean", basic::basic).also("Basic Characteristics")
        .help("m b. is a boolean or bitwise function; u b. gives ranks (0), inverse (_1) or identity (1).", "12 (17 b.) 10\n+/ b. 0\n^ b. _1"),
    Fix = adverb("f.", "Fix", fix::fix).gives(FRESH_VERB, FRESH)
        .help("Replaces the names in a verb by their values.", "(sum % #) f. [. sum =: +/"),
    Memo = adverb("M.", "Memo", control::memo).gives(FRESH_VERB, FRESH_VERB)
        .help("Remembers the results of u for integer atoms.", "]`($:@-&1 + $:@-&2)@.(1&<) M. 50"),
    Identity = adverb("]:", "Identity", |_, operands| Ok(operands.left)).gives(VERB, NOUN)
        .help("The operand itself, for use in trains of modifiers.", "*: (]: @ ]:) +:"),
    Rank = conjunction("\"", "Rank", rank::rank)
        .help("Applies u to cells of rank n. With a noun on the left, a constant verb.", "+/\"1 i. 2 3\n10 20 +\"0 1 i. 2 3\n10 20 +\"1 i. 2 3  NB. fails"),
    Atop = conjunction("@", "Atop", compose::atop)
        .help("Applies u to each result of v, at the ranks of v.", "<@i. 3\n+/@*: 1 2 3"),
    At = conjunction("@:", "At", compose::at)
        .help("Applies u to the whole result of v.", "+/@:*: 1 2 3\n1 2 +/@:* 3 4"),
    Agenda = conjunction("@.", "Agenda", gerund::agenda).gives(ANY, ANY)
        .help("Applies the verb of the gerund that v picks.", "-:`>:@.(2&|) 10 11\n+`-@.1\n+`-@.] 2  NB. fails"),
    Bond = conjunction("&", "Bond", compose::bond).also("Compose")
        .help("Fixes one argument of a dyad; or applies v to each argument, then u.", "2&* 1 2 3\n%&2 ] 10\n3 +&*: 4"),
    Appose = conjunction("&:", "Appose", compose::appose)
        .help("Applies v to each whole argument, then u.", "1 2 +&:# 3 4 5"),
    Under = conjunction("&.", "Under", under::under)
        .help("Applies v, then u, then undoes v, at the rank of v. u&.> works inside each box.", "3 +&.*: 4\n# &.> 'one' ; 'three'"),
    UnderWhole = conjunction("&.:", "Under Whole", under::under_whole)
        .help("As under, on the whole arguments.", "+/&.:*: 3 4"),
    PowerOf = conjunction("^:", "Power", power::power)
        .help("Applies u n times: _1 undoes it, _ runs until nothing changes, a verb computes n.", "+:^:3 ] 1\n+:^:(i. 4) 1\n*:^:_1 ] 9"),
    Dot = conjunction(".", "Determinant", insert::dot).also("Dot Product")
        .help("-/ . * is the determinant, and +/ . * the matrix product.", "1 2 3 +/ . * 4 5 6\n-/ . * 1 2 ,: 3 4\n1 2 +/ . * 4 5 6  NB. fails"),
    Definition = conjunction(":", "Definition", define::define).also("Monad-Dyad").gives(VERB, ANY)
        .help("3 : 'text' is a verb of y, 4 of x and y, 1 an adverb, 2 a conjunction; u : v joins two valences.", "3 : 'y + 1' 41\n2 (4 : 'x * y') 21\n(4 : 'x * y') 21  NB. fails"),
    Obverse = conjunction(":.", "Obverse", compose::obverse)
        .help("u, with v as its inverse.", "(>: :. <:)^:_1 ] 5"),
    Adverse = conjunction("::", "Adverse", control::adverse)
        .help("Applies u, and v instead if u fails.", "5 ({ :: _1:) 1 2 3\n1 ({ :: _1:) 1 2 3"),
    Cut = conjunction(";.", "Cut", cut::cut)
        .help("Applies u to pieces: 1 and 2 start or end at frets, 0 is one block, 3 tiles.", "<;._1 ',a,bc'\n+/;.2 ] 1 2 0 3 0\n1 0 1 0 <;.1 'abcd'"),
    Fit = conjunction("!.", "Fit", fit::fit)
        .help("Gives a primitive another tolerance, fill or precision.", "5 {.!.9 ] 1 2\n1 =!.0 ] 1 + 1e_15"),
    Foreign = conjunction("!:", "Foreign", foreign::derive).gives(ANY, ANY)
        .help("The verbs that reach files, the clock, names and settings.", "3!:0 ] 2.5"),
    Tie = conjunction("`", "Tie", gerund::tie).gives(NOUN, NOUN)
        .help("Makes a gerund: a list of verbs, as boxes.", "+`-\n+`*/ 1 2 3 4"),
    EvokeGerund = conjunction("`:", "Evoke Gerund", gerund::evoke).gives(ANY, ANY)
        .help("Uses a gerund: 0 applies each verb, 3 inserts them in turn, 6 makes a train.", "+:`*:`:0 ] 3\n(+/`%`#)`:6 ] 1 2 6"),
    Lev = conjunction("[.", "Lev", |_, operands| Ok(operands.left)).gives(VERB, NOUN)
        .help("The left operand.", "+ [. -"),
    Dex = conjunction("].", "Dex", |_, operands| Ok(operands.right.unwrap_or(operands.left))).gives(ANY, ANY)
        .help("The right operand.", "+ ]. -"),
    FoldSingle = conjunction("F.", "Fold Single", fold::fold)
        .help("Repeats v on its own result until Z: stops it, and gives u of the last.", "] F. {{ +: y [ 1 Z: y > 50 }} 1"),
    FoldMultiple = conjunction("F:", "Fold Multiple", fold::fold)
        .help("As F., giving u of every result.", "] F: {{ +: y [ 1 Z: y > 50 }} 1"),
    FoldSingleForward = conjunction("F..", "Fold Single Forward", fold::fold)
        .help("Applies v to each item, first to last, and the result so far; gives u of the last result.", "0 ] F.. + 1 2 3\n'' ] F.. , 'abc'"),
    FoldSingleReverse = conjunction("F.:", "Fold Single Reverse", fold::fold)
        .help("As F.., from the last item to the first.", "'' ] F.: , 'abc'"),
    FoldMultipleForward = conjunction("F:.", "Fold Multiple Forward", fold::fold)
        .help("As F.., giving u of every result.", "0 ] F:. + 1 2 3"),
    FoldMultipleReverse = conjunction("F::", "Fold Multiple Reverse", fold::fold)
        .help("As F.:, giving u of every result.", "0 ] F:: + 1 2 3"),
    Hypergeometric = conjunction("H.", "Hypergeometric", basic::hypergeometric)
        .help("The hypergeometric series with parameters m and n; x limits its terms.", "'' H. '' 1"),
    LevelAt = conjunction("L:", "Level At", level::level_at)
        .help("Applies u inside the boxes, at level n, and keeps the boxing.", "+: L:0 ] 1 ; < 2 ; 3\n1 + L:0 ] 1 ; 2 3"),
    Spread = conjunction("S:", "Spread", level::spread)
        .help("As L:, but the results become the items of one array.", "+: S:0 ] 1 ; < 2 ; 3\n# S:0 'one' ; < 'three' ; 'go'"),
    Modular = conjunction("m.", "Modular", basic::modular)
        .help("Arithmetic modulo n, for + - * % ^ and %.", "3 ^ m. 7 i. 7\n1 % m. 7 ] 3\n1 % m. 6 ] 3  NB. fails"),
    Taylor = adverb("t.", "Taylor Coefficient", taylor::coefficient).also("Assign Taylor")
        .help("The coefficients of the series of u around 0. u`v t. is u, with coefficients from v.", "(0 1&p. % 1 _1 _1&p.) t. i. 10\n^ t. i. 5x"),
    WeightedTaylor = adverb("t:", "Weighted Taylor", taylor::weighted)
        .help("Each Taylor coefficient of u times the factorial of its index.", "(^@- % -.) t: i. 8"),
    TaylorApproximation = conjunction("T.", "Taylor Approximation", taylor::approximation).gives(FRESH_VERB, FRESH_VERB)
        .help("The polynomial made of the first n terms of the series of u.", "^ T. 4x"),
    OrdinaryDerivative = conjunction("d.", "Ordinary Derivative", derivatives::ordinary).gives(FRESH_VERB, FRESH_VERB)
        .help("Derivative n of u as a verb; for negative n, an integral.", "(*: * 1&o.) d. 1\n*: d. _1 ] 3"),
    Derivative = conjunction("D.", "Derivative", derivatives::partial).gives(FRESH_VERB, FRESH_VERB)
        .help("The partial derivatives of order n, by each atom of a cell of y.", "*/ D. 1 ] 2 3 7"),
    SecantSlope = conjunction("D:", "Secant Slope", derivatives::secant)
        .help("The slope of u from y to y + x, taken n times.", "0.5 *: D: 1 ] 3"),
    Even = conjunction("..", "Even", calculus::part)
        .help("Half the sum of u and u&v.", "(^ .. -) 0 1 2"),
    Odd = conjunction(".:", "Odd", calculus::part)
        .help("Half the difference of u and u&v.", "(^ .: -) 0 1 2"),
}
nouns {
    Alphabet = noun("a.", "Alphabet", || Array::list((0..=u8::MAX).collect()), "All 256 bytes, in order.", "65 66 67 { a.\na. i. 'AB'"),
    Ace = noun("a:", "Ace", || Array::empty_list(Type::Boolean).boxed(), "A box that holds an empty list.", "a: , < 1\n('to' ; '' ; 'be') -. a:"),
}
} }; }
