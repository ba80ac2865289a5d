//! Generators of J: nouns, verbs, and the bodies of loops.

use proptest::prelude::*;
use proptest::sample::select;

fn one_of(words: &'static str) -> impl Strategy<Value = String> + Clone {
    select(words.split(" ; ").collect::<Vec<_>>()).prop_map(String::from)
}

/// Atoms at which arithmetic overflows, changes type or fails, among ordinary ones.
pub fn atom() -> impl Strategy<Value = String> + Clone {
    one_of(
        "0 ; 1 ; 2 ; 3 ; 7 ; _1 ; _4 ; 2 ; 5 ; 0.5 ; _2.25 ; 3.0 ; _ ; __ ; 9223372036854775807 ; \
            _9223372036854775808 ; 4000000000 ; 1e300 ; 3x ; 1r2 ; 1j1 ; 'a'",
    )
}

fn atoms() -> impl Strategy<Value = String> + Clone {
    one_of(
        "0 1 1 0 1 ; 3 1 4 1 5 9 2 ; 2 0 1 ; _3 7 0 2 _1 5 6 ; 0.5 _1.25 3 8.5 2 ; 1 _ 2 __ 0 ; \
            9223372036854775807 1 2 _5 3 ; 4000000000 3 5000000000 ; 2 3 5 _1 4x ; 1r2 3 _2r3 ; \
            1j2 3 0j_1 ; 'abcab' ; (1;2 3;'a';4 5) ; (1 2;3 4 5;6 7)",
    )
}

pub fn noun() -> impl Strategy<Value = String> + Clone {
    let shape = one_of("'' ; 1 ; 4 ; 9 ; 40 ; 0 ; 5 3 ; 20 3 ; 6 1 ; 5 0 ; 0 3 ; 4 4 ; 5 2 3");
    (shape, atoms()).prop_map(|(shape, atoms)| format!("({shape} $ {atoms})"))
}

/// A list that is long enough for fused loops and the other cores. They take no exact numbers.
pub fn long_noun() -> impl Strategy<Value = String> + Clone {
    let is_inexact = |text: &String| !text.contains(['x', 'r', ';']);
    (atoms(), atom())
        .prop_map(|(atoms, last)| format!("((530000 $ {atoms}) , :: [ {last})"))
        .prop_filter("exact numbers or boxes", is_inexact)
}

pub fn atomic() -> impl Strategy<Value = String> + Clone {
    one_of("+ ; - ; * ; % ; <. ; >. ; | ; + ; - ; * ; >: ; <: ; *: ; +: ; %:")
}

/// Bonds take `@]`, since with a left argument they would repeat as often as a huge atom says.
fn primitive() -> impl Strategy<Value = String> + Clone {
    let structural = one_of(
        "[ ; ] ; , ; ,: ; ({.@]) ; {: ; }. ; }: ; |. ; |: ; /: ; \\: ; ~. ; < ; > ; (;) ; -: ; e. ; = ; \
                             (#@]) ; ($@]) ; (1&{@]) ; (2&{.@]) ; (1 0 1&#@]) ; (2 2&$@]) ; (10&#.@]) ; (3 4&#:@]) ; (0 1 2&i.@]) ; \
                             (/:~) ; (,/) ; (+/) ; (>./) ; (*/) ; (-/) ; (+/\\) ; (+/\\.) ; (<.@%) ; (+/ % #)",
    );
    prop_oneof![atomic(), structural]
}

/// Verbs whose results have a length or a type that depends on the values, and others on items.
fn uneven() -> impl Strategy<Value = String> + Clone {
    one_of(
        "~. ; ~: ; (I.@(1&<)@]) ; (#~ 1&<)@] ; (-.&1 2@]) ; (0 1 3&-.@]) ; (\":@]) ; (#:@]) ; (q:@>:@]) ; \
         (3&#.^:_1@]) ; (2 #.inv ]) ; (i.@(5&|)@]) ; (] {.~ 4 | {.@,@]) ; (] }.~ 3 | {.@,@]) ; \
         (] #~ 3 | ]) ; (] $~ 3 | {.@,@]) ; (i:&1@]) ; (1 2&E.@]) ; (1&p:@]) ; (1 3&I.@]) ; \
         (1 0.5&p.@]) ; ,. ; ,: ; (2 -~/\\ ]) ; (2 </\\ ]) ; (3 +/\\ ]) ; (2 |.\\ ]) ; (+//.@(*/~)@]) ; \
         ([ +/ . * ]) ; ([ +/ . *&(,~) ]) ; (>:&.+:@]) ; (+:^:(2 | {.@,)@]) ; +. ; (] i.\"0 |.@]) ; (] e.\"0 |.@]) ; (|.!.0@]) ; (2&(|.!.'')@]) ; (1&(3!:12)@]) ; (-: |.) ; (+/) ; (#@])",
    )
    .prop_map(|verb| format!("({verb})"))
}

pub fn uneven_verb() -> BoxedStrategy<String> {
    derived(prop_oneof![2 => uneven(), 1 => primitive()], true)
}

/// A train of verbs that each reduce a list to one item.
pub fn summary() -> BoxedStrategy<String> {
    let tine = one_of("# ; {. ; {: ; (+/) ; (>./) ; (<./) ; (2\"_)");
    let grow = |tine: BoxedStrategy<String>| {
        prop_oneof![
            3 => (tine.clone(), one_of(", ; (;) ; - ; % ; * ; ,:"), tine.clone())
                .prop_map(|(f, g, h)| format!("({f} {g} {h})")),
            1 => (primitive(), one_of("@ ; @:"), tine).prop_map(|(u, c, v)| format!("({u}{c}{v})")),
        ]
    };
    tine.prop_recursive(2, 6, 2, grow).boxed()
}

/// Enough cells for them to be lifted in groups, with values that follow no pattern.
pub fn many_cells() -> impl Strategy<Value = String> {
    let kind =
        one_of("] ; ] ; ] ; 1&< ; -: ; x: ; -&2 ; *&2305843009213693952 ; {&'abcdefghijkl'@(12&|)");
    (one_of("300 ; 300 1 ; 300 4 ; 280 9 ; 260 2 2"), one_of("3 ; 5 ; 40"), kind)
        .prop_map(|(shape, range, kind)| format!("(({kind}) {range} | 1009 | *: 7 + i. {shape})"))
}

fn derived(leaf: impl Strategy<Value = String> + 'static, ranked: bool) -> BoxedStrategy<String> {
    let grow = move |verb: BoxedStrategy<String>| {
        let rank = if ranked { one_of("0 ; 1 ; _1 ; 1 0 ; 0 _") } else { one_of("_") };
        prop_oneof![
            (verb.clone(), one_of("@ ; @: ; & ; &:"), verb.clone())
                .prop_map(|(u, c, v)| format!("({u}{c}{v})")),
            (verb.clone(), verb.clone(), verb.clone())
                .prop_map(|(f, g, h)| format!("({f} {g} {h})")),
            (verb.clone(), verb.clone()).prop_map(|(f, g)| format!("({f} {g})")),
            (verb.clone(), verb.clone()).prop_map(|(g, h)| format!("([: {g} {h})")),
            (atom(), atomic(), verb.clone()).prop_map(|(m, g, h)| format!("({m} {g} {h})")),
            (atom(), atomic()).prop_map(|(m, v)| format!("({m}&{v}@])")),
            (verb.clone(), one_of("~ ; ^:2 ; ^:(2&<@])"))
                .prop_map(|(u, adverb)| format!("({u}{adverb})")),
            (verb.clone(), rank).prop_map(|(u, rank)| format!("({u}\"({rank}))")),
            (verb.clone(), verb).prop_map(|(u, v)| format!("({u}`{v}@.(2 < {{.@,@]))")),
        ]
    };
    leaf.prop_recursive(3, 8, 3, grow).boxed()
}

pub fn verb() -> BoxedStrategy<String> {
    derived(primitive(), true)
}

/// A verb that is atomic in all its parts.
pub fn atomic_chain() -> BoxedStrategy<String> {
    derived(prop_oneof![3 => atomic(), 1 => one_of("[ ; ]")], false)
}

/// An expression in the given names.
pub fn expression(names: &'static str) -> BoxedStrategy<String> {
    let grow = |inner: BoxedStrategy<String>| {
        prop_oneof![
            3 => (inner.clone(), one_of("+ ; - ; * ; % ; <. ; >. ; | ; < ; = ; +. ; ^"), inner.clone())
                .prop_map(|(x, verb, y)| format!("({x}) {verb} {y}")),
            1 => (atomic(), inner).prop_map(|(verb, y)| format!("{verb} {y}")),
        ]
    };
    prop_oneof![3 => one_of(names), 1 => atom()].prop_recursive(3, 6, 2, grow).boxed()
}

/// A line of a loop over `i`, with the atoms `a` and `b`, the list `v`, the table `t` and the global `g`.
pub fn statement() -> impl Strategy<Value = String> {
    let value = || expression("a ; b ; i ; g ; (i { v) ; ({: v) ; (# v) ; ((<1,i) { t) ; (a { v)");
    let form = one_of(
        "a=. E ; b=. E ; a=. E ; g=: E ; v=. (E) i} v ; v=. v , E ; t=. (E) (<0,i)} t ; \
                       'a b'=. b , E ; if. E do. a=. b end. ; if. E do. continue. end. ; b=. v [ E",
    );
    (form, value()).prop_map(|(form, value)| form.replace('E', &value))
}

/// A line of a loop in which everything is an atom.
pub fn scalar_statement() -> impl Strategy<Value = String> {
    let form = one_of(
        "a=. E ; b=. E ; 'a b'=. b , E ; if. E do. a=. b else. b=. i end. ; if. E do. break. end. ; \
                       for_k. 1 + i. 2 do. a=. k + E end.",
    );
    (form, expression("a ; b ; i ; g ; i_index"))
        .prop_map(|(form, value)| form.replace('E', &value))
}

pub fn invertible() -> BoxedStrategy<String> {
    let leaf = one_of(
        ">: ; <: ; +: ; -: ; - ; -. ; |. ; (3&+) ; (-&2) ; (5&-) ; (4&*) ; (%&3) ; (2&|.) ; (+/\\) ; \
                       (+/\\.) ; (1 + 2 * ]) ; (2 0 1 4 3&{) ; (7&A.) ; (>:&.|.) ; (+:^:3)",
    );
    let grow = |verb: BoxedStrategy<String>| {
        (verb.clone(), verb, one_of("(U@:V) ; ([: U V) ; (U&.:V)"))
            .prop_map(|(u, v, form)| form.replace('V', &v).replacen('U', &u, 1))
    };
    leaf.prop_recursive(2, 4, 2, grow).boxed()
}
