//! The table of idioms. A rule gives the result that the phrase would, or declines.

use super::pattern::{self, Bindings};
use super::{Analysis, analysis, lift};
use crate::array::assembly::Assembler;
use crate::array::cells::{self, Rank};
use crate::array::{Array, Type, joined, product};
use crate::error::Result;
use crate::kernel::parallel;
use crate::kernel::search::{End, scan};
use crate::kernel::vector::vectorized;
use crate::limits::memory;
use crate::number::Tolerance;
use crate::runtime::modifiers::{cut, insert, key, under};
use crate::runtime::{Action, Interpreter, Value, Verb};
use crate::verbs::atomic::{self, Dyadic};
use crate::verbs::search::{self, Lookup};
use crate::verbs::{
    aggregate, all_cells, boxes, join, matrix, polynomial, shape, sort, take, text, transpose,
};
use std::cell::OnceCell;
use std::mem::{Discriminant, discriminant};
use std::rc::Rc;

type Outcome = Option<Result<Array>>;

/// A verb that a rule's phrase has matched.
struct Found<'a> {
    j: &'a mut Interpreter,
    verb: &'a Verb,
    bindings: Bindings,
    tolerance: Tolerance,
}

enum Rule {
    Monad(&'static str, fn(Found, &Array) -> Outcome),
    Dyad(&'static str, fn(Found, &Array, &Array) -> Outcome),
}

use Rule::{Dyad, Monad};

#[rustfmt::skip]
static RULES: &[Rule] = &[
    Dyad("+//.@:(*/)",  |it, x, y| (is_list(x) && is_list(y) && it.pairs_atoms()).then(|| polynomial::product(x, y))?),
    Dyad("I.@:E.",      |it, x, y| (x.rank() <= 1 && is_list(y)).then(|| search::find_indices(x, y, it.tolerance))),
    Dyad("E. i. 1:",    |_, x, y| search::find_first(x, y).map(Ok)),
    Dyad("i.&_.@:E.",   |it, x, y| (it.bindings.m?.as_integer()? == 1).then(|| search::find_first(x, y))?.map(Ok)),
    Dyad("+./@:E.",     |_, x, y| Some(Ok(Array::atom(search::find_first(x, y)?.as_integer()? < y.len() as i64))).filter(|_| is_list(y))),
    Dyad("c i. 1:",     |it, x, y| first_outcome(it, true, x, y)),
    Dyad("c i. 0:",     |it, x, y| first_outcome(it, false, x, y)),
    Dyad("i.&_.@:c",    |it, x, y| it.bindings.m.as_ref()?.as_atom().and_then(|wanted| first_outcome(it, wanted, x, y))),
    Dyad("[ -. -.",     |it, x, y| (x.ty() >= y.ty()).then(|| search::intersection(x, y, it.tolerance))),
    Monad("/:~",        |_, y| has_items(y).then(|| sort::sorted(y, false))),
    Monad("{~ /:",      |_, y| has_items(y).then(|| sort::sorted(y, false))),
    Monad("/: { ]",     |_, y| has_items(y).then(|| sort::sorted(y, false))),
    Monad("\\:~",       |_, y| has_items(y).then(|| sort::sorted(y, true))),
    Monad("{~ \\:",     |_, y| has_items(y).then(|| sort::sorted(y, true))),
    Monad("\\: { ]",    |_, y| has_items(y).then(|| sort::sorted(y, true))),
    Monad("+//.",       |_, y| diagonal_sums(y)),
    Monad(",/",         |_, y| has_items(y).then(|| join::join_items(y, 0))?),
    Monad(",./",        |_, y| (has_items(y) && y.rank() > 1).then(|| stitch_items(y))),
    Monad(";/",         |_, y| (has_items(y) && y.ty() != Type::Boxed).then(|| boxes::box_cells(y, Rank(-1)))),
    Monad(",&.>/",      |_, y| join_contents(y)),
    Monad("_.&i.",      |it, y| it.lookup().map(|table| table.index_of(y))),
    Monad("e.&_.",      |it, y| it.lookup().map(|table| table.member(y))),
    Monad("_. {~ _.&i.",   translate),
    Monad("_. {~ _. i. ]", translate),
    Dyad("(+/ % #)\\",  moving_average),
    Dyad("(+/ % #)/.",  group_averages),
    Dyad("({. , #)/.",  |it, x, y| frequencies(it, x, y, false)),
    Dyad("(# , {.)/.",  |it, x, y| frequencies(it, x, y, true)),
    Dyad("+./ . *.",    |it, x, y| it.pairs_atoms().then(|| matrix::boolean_product(x, y, |a, b| a | b))?),
    Dyad("~:/ . *.",    |it, x, y| it.pairs_atoms().then(|| matrix::boolean_product(x, y, |a, b| a ^ b))?),
    Dyad("f\\",         windows),
    Dyad("f/\\.",       outfix_totals),
    Dyad("f;.0",        |it, x, y| cut::runs_of_items(it.j, &it.bindings.u?, x, y)),
    Dyad("f;._3",       tiles),
    Monad("\".\"0",      |_, y| text::digits(y)),
    Monad("}:@;@(,&_.&.>\"1)", |it, y| (it.bindings.m?.as_atom() == Some(b' ')).then(|| text::joined_words(y))?),
    Monad("f&>",        |it, y| every(it, None, y)),
    Monad("f@>",        |it, y| every(it, None, y)),
    Dyad("f&>",         |it, x, y| every(it, Some(x), y)),
];

/// The action of a verb, and whether it is applied as a dyad.
type Kind = (Discriminant<Action>, bool);

/// The phrase of each rule as a verb.
struct Patterns {
    verbs: Vec<Verb>,
    /// The numbers of the rules of each kind.
    by_kind: Vec<(Kind, Vec<u8>)>,
}

impl Patterns {
    fn new(j: &Interpreter) -> Self {
        let mut blank = Interpreter::with(j.vocabulary.clone(), None);
        let mut patterns = Self { verbs: Vec::new(), by_kind: Vec::new() };
        for (rule @ (Monad(phrase, _) | Dyad(phrase, _)), number) in RULES.iter().zip(0..) {
            let Ok(Some(Value::Verb(verb))) = blank.evaluate(phrase.as_bytes()) else {
                unreachable!("the rule {phrase} is not a verb")
            };
            let kind = (discriminant(&verb.action), matches!(rule, Dyad(..)));
            match patterns.by_kind.iter_mut().find(|known| known.0 == kind) {
                Some((_, numbers)) => numbers.push(number),
                None => patterns.by_kind.push((kind, vec![number])),
            }
            patterns.verbs.push(verb);
        }
        patterns
    }
}

fn patterns(j: &Interpreter) -> Rc<Patterns> {
    thread_local!(static PATTERNS: OnceCell<Rc<Patterns>> = const { OnceCell::new() });
    PATTERNS.with(|patterns| patterns.get_or_init(|| Rc::new(Patterns::new(j))).clone())
}

fn search_rules(j: &Interpreter, verb: &Verb, dyadic: bool) -> Option<u8> {
    let (patterns, kind) = (patterns(j), (discriminant(&verb.action), dyadic));
    let (_, numbers) = patterns.by_kind.iter().find(|known| known.0 == kind)?;
    let binds = |&number: &u8| {
        pattern::bind(j, &patterns.verbs[usize::from(number)], verb, dyadic).is_some()
    };
    numbers.iter().copied().find(binds)
}

pub fn has_rule(j: &Interpreter, verb: &Verb, dyadic: bool) -> bool {
    search_rules(j, verb, dyadic).is_some()
}

/// Whether `outer@:v` could have a rule for some v. It spares most sentences the search.
pub fn may_end_in(outer: &Verb) -> bool {
    matches!(outer.action, Action::Key(_)) || outer.is(word!("I."))
}

pub fn apply(j: &mut Interpreter, verb: &Verb, x: Option<&Array>, y: &Array) -> Outcome {
    let (valence, stamp) = (usize::from(x.is_some()), verb.stamp(j));
    if verb.is_no_idiom_at[valence].get() == stamp {
        return None;
    }
    let known = verb
        .analysis
        .peek::<Analysis>()
        .map(|it| it.rules[valence].get())
        .filter(|known| known.0 == stamp);
    let Some(index) = known.map(|known| known.1).or_else(|| search_rules(j, verb, x.is_some()))
    else {
        verb.is_no_idiom_at[valence].set(stamp);
        return None;
    };
    analysis(verb).rules[valence].set((stamp, index));
    run(j, index.into(), verb, x, y)
}

fn run(j: &mut Interpreter, index: usize, verb: &Verb, x: Option<&Array>, y: &Array) -> Outcome {
    // Matching again notices a local name that has come to mean another verb.
    let kept = &analysis(verb).bindings[usize::from(x.is_some())];
    let bindings = match kept.get() {
        Some(bindings) => bindings.clone(),
        None => pattern::bind(j, &patterns(j).verbs[index], verb, x.is_some())?,
    };
    if !verb.has_names {
        kept.get_or_init(|| bindings.clone());
    }
    let found = Found { tolerance: j.settings.tolerance, j, verb, bindings };
    match (&RULES[index], x) {
        (Monad(_, run), _) => run(found, y),
        (Dyad(_, run), x) => run(found, x?, y),
    }
}

fn is_list(array: &Array) -> bool {
    array.rank() == 1 && !array.is_empty()
}

fn has_items(y: &Array) -> bool {
    y.tally() > 1 && !y.is_empty()
}

impl<'a> Found<'a> {
    /// Whether the table or inner product that starts the verb has the rank of an atomic one.
    fn pairs_atoms(&self) -> bool {
        let first = match &self.verb.action {
            Action::Atop(_, first) => self.j.resolved(first),
            _ => self.verb,
        };
        matches!(&first.action, Action::Insert(v) | Action::Dot(_, v) if insert::tabled_op(self.j, v).is_some())
    }

    /// A table of the bound noun, kept with the verb. It is made on the second use, since a verb
    /// that is made afresh each time would never repay it.
    fn lookup(&self) -> Option<&'a Lookup> {
        const SMALLEST: usize = 32;
        let (known, haystack) = (analysis(self.verb), self.bindings.m.as_ref()?);
        if haystack.tally() < SMALLEST
            || self.tolerance != Tolerance::DEFAULT
            || !known.has_searched.replace(true)
        {
            return None;
        }
        if known.lookup.get().is_none() {
            _ = known.lookup.set(Box::new(Lookup::new(haystack, self.tolerance).ok()?));
        }
        known.lookup.get().map(|table| &**table)
    }
}

/// Where a comparison of lists first has an outcome. It is made in ever longer runs, or for a
/// few integers one at a time.
fn first_outcome(it: Found, wanted: bool, x: &Array, y: &Array) -> Outcome {
    const FIRST_RUN: usize = 256;
    let (op, len) = (it.j.resolved(&it.bindings.u?).atomic_dyad?, x.len().max(y.len()));
    // Only these types are sure to fail at the first atom if they fail at all.
    let fits = |it: &Array| {
        matches!(it.ty(), Type::Boolean | Type::Char | Type::Integer | Type::Float)
            && (it.is_atom() || it.shape() == [len])
    };
    (len > 1 && fits(x) && fits(y)).then_some(())?;
    if let (Some(x), Some(y), ..=32) = (x.as_slice::<i64>(), y.as_slice::<i64>(), len) {
        use Dyadic::*;
        let below = matches!(op, Less | LessOrEqual | NotEqual);
        let equal = matches!(op, Equal | LessOrEqual | GreaterOrEqual);
        let above = matches!(op, Greater | GreaterOrEqual | NotEqual);
        let order = |at: usize| x[at.min(x.len() - 1)].cmp(&y[at.min(y.len() - 1)]);
        let is_wanted = |at| [below, equal, above][(order(at) as i8 + 1) as usize] == wanted;
        return Some(Ok(Array::atom((0..len).position(is_wanted).unwrap_or(len) as i64)));
    }
    let mut start = 0;
    while start < len {
        let end = len.min(FIRST_RUN + 4 * start);
        let run = |it: &Array| {
            if it.is_atom() || len <= FIRST_RUN { it.clone() } else { it.items(start..end) }
        };
        let outcomes = atomic::dyad(op, run(x), run(y), it.tolerance).ok()?;
        if let Some(at) =
            scan::position(outcomes.as_slice()?, End::First, |&it: &bool| it == wanted)
        {
            return Some(Ok(Array::atom((start + at) as i64)));
        }
        start = end;
    }
    Some(Ok(Array::atom(len as i64)))
}

/// Adds each row of a table of integers one place further on, if no sum can overflow.
fn diagonal_sums(y: &Array) -> Outcome {
    let (atoms, &[rows @ (2..), columns @ (8..)]) = (y.as_slice::<i64>()?, y.shape()) else {
        return None;
    };
    let mut result = Array::fills(Type::Integer, &[rows + columns - 1]).ok()?;
    let (sums, mut bits) = (result.make_mut::<i64>().ok()?, 0);
    vectorized!(for (start, row) in atoms.chunks_exact(columns).enumerate() {
        for (sum, &atom) in sums[start..].iter_mut().zip(row) {
            *sum = sum.wrapping_add(atom);
            bits |= atom.unsigned_abs();
        }
    });
    (bits < (1 << 62) / rows as u64).then_some(Ok(result))
}

/// `,&.>/` on boxed atoms and lists, which one by one would take quadratic time.
fn join_contents(y: &Array) -> Outcome {
    let contents = y.as_slice::<Array>().filter(|_| y.rank() == 1 && has_items(y))?;
    let first = contents.iter().find(|list| !list.is_empty()).unwrap_or(&contents[0]);
    let is_whole = |list: &Array| matches!(list.ty(), Type::Boolean | Type::Integer);
    let fits = |list: &Array| {
        list.ty() == first.ty()
            || !first.is_empty() && (list.is_empty() || is_whole(list) && is_whole(first))
    };
    contents
        .iter()
        .all(|list| list.rank() <= 1 && fits(list))
        .then(|| join::raze(y, None).map(Array::boxed))
}

/// `,./`, which one by one would take quadratic time.
fn stitch_items(y: &Array) -> Result<Array> {
    let order = [1, 0].into_iter().chain(2..y.rank() as i64).collect();
    let swapped = transpose::transpose(&Array::list(order), y)?;
    join::join_items(&swapped, 1).unwrap_or(Ok(swapped))
}

/// A verb that maps each byte by itself, by way of its results for all 256.
fn translate(it: Found, y: &Array) -> Outcome {
    let bytes = y.as_slice::<u8>().filter(|bytes| bytes.len() > 1024)?;
    let table = it.j.act(it.verb, None, Array::list((0..=u8::MAX).collect())).ok()?;
    let table = <&[u8; 256]>::try_from(table.as_slice().filter(|_| table.rank() == 1)?).ok()?;
    let mapped = parallel::build(bytes.len(), 1 << 18, &|run, sink| {
        sink.extend(bytes[run].iter().map(|&byte| table[usize::from(byte)]));
        Ok(())
    });
    Some(mapped.map(|mapped| Array::new(y.shape(), mapped)))
}

/// The width of complete, overlapping windows.
fn width(x: &Array, y: &Array) -> Option<usize> {
    usize::try_from(x.as_integer()?)
        .ok()
        .filter(|width| (1..=y.tally()).contains(width) && has_items(y))
}

fn moving_average(it: Found, x: &Array, y: &Array) -> Outcome {
    let sums = aggregate::windows(Dyadic::Plus, width(x, y)?, y, it.tolerance)?;
    Some(sums.and_then(|sums| atomic::dyad(Dyadic::Divide, sums, x.clone(), it.tolerance)))
}

fn group_averages(it: Found, x: &Array, y: &Array) -> Outcome {
    if y.rank() != 1
        || !has_items(y)
        || x.tally() != y.len()
        || !matches!(y.ty(), Type::Boolean | Type::Integer | Type::Float)
    {
        return None;
    }
    let groups = search::classify(x, it.tolerance).ok()?;
    let sums =
        aggregate::keyed(Dyadic::Plus, &groups.of_item, groups.firsts.len(), y, it.tolerance)?
            .ok()?;
    let sizes = Array::list(key::sizes(&groups.of_item, groups.firsts.len()).ok()?);
    Some(atomic::dyad(Dyadic::Divide, sums, sizes, it.tolerance))
}

/// The first integer and the size of each group, as the rows of a table.
fn frequencies(it: Found, x: &Array, y: &Array, is_size_first: bool) -> Outcome {
    let atoms = y.as_list::<i64>().filter(|_| !x.is_empty() && x.tally() == y.len())?;
    let groups = search::classify(x, it.tolerance).ok()?;
    let mut table = Array::fills(Type::Integer, &[groups.firsts.len(), 2]).ok()?;
    let (rows, _) = table.make_mut::<i64>().ok()?.as_chunks_mut::<2>();
    let (size, first) = if is_size_first { (0, 1) } else { (1, 0) };
    rows.iter_mut().zip(&groups.firsts).for_each(|(row, &at)| row[first] = atoms[at]);
    groups.of_item.iter().for_each(|&group| rows[group as usize][size] += 1);
    Some(Ok(table))
}

/// `x u\ y` as `u` lifted over the windows. Insertions of atomic verbs have linear kernels instead.
fn windows(it: Found, x: &Array, y: &Array) -> Outcome {
    let u = it.bindings.u?;
    let resolved = it.j.resolved(&u).clone();
    let is_same = resolved.selects_argument();
    if matches!(&resolved.action, Action::Insert(op) if it.j.resolved(op).atomic_dyad.is_some()) {
        return None;
    }
    if let Some(width) = x.as_integer().filter(|&x| x < 0).map(|x| memory::length(x.unsigned_abs()))
        && has_items(y)
        && (y.tally().is_multiple_of(width) || is_same && y.tally() > width)
    {
        let y = take::take(&Array::count(y.tally().next_multiple_of(width)), y, None).ok()?;
        let chunks = y.reshaped(&joined(&[y.tally() / width, width], y.item_shape())).ok()?;
        let run = |run: std::ops::Range<usize>| Ok((None, lift::Operand::Each(chunks.items(run))));
        return if is_same {
            Some(Ok(chunks.clone()))
        } else if resolved.is(word!("<")) {
            Some(boxes::box_cells(&chunks, Rank(-1)))
        } else {
            lift::over_runs(it.j, &u, &[chunks.tally()], 1, &run)
        };
    }
    let width = width(x, y)?;
    if is_same {
        return Some(all_cells::infixes(width, y));
    }
    if resolved.is(word!("<")) {
        let runs = memory::collect((0..y.tally() + 1 - width).map(|first| first..first + width));
        return Some(runs.and_then(|runs| boxes::box_runs(&runs, y)));
    }
    if let (Action::Insert(between), 2) = (&resolved.action, width) {
        return lift::over_runs(it.j, between, &[y.tally() - 1], 1, &|run| {
            let right = y.items(run.start + 1..run.end + 1);
            Ok((Some(lift::Operand::Each(y.items(run))), lift::Operand::Each(right)))
        });
    }
    if width * y.item_len() > lift::LARGEST_CELL {
        return None;
    }
    lift::over_runs(it.j, &u, &[y.tally() + 1 - width], 1, &|run| {
        Ok((
            None,
            lift::Operand::Each(all_cells::infixes(
                width,
                &y.items(run.start..run.end + width - 1),
            )?),
        ))
    })
}

/// `x u/\. y` from the totals of the prefixes and of the suffixes, where the order does not matter.
fn outfix_totals(it: Found, x: &Array, y: &Array) -> Outcome {
    use Dyadic::{Max, Min, Or, Plus, Times};
    let (op, tolerance) = (it.j.resolved(&it.bindings.u?).atomic_dyad?, it.tolerance);
    let (width, items) = (width(x, y)?, y.tally());
    let is_exact = match y.ty() {
        Type::Integer if op == Plus => {
            y.data::<i64>().iter().all(|a| a.unsigned_abs() < (1 << 62) / items as u64)
        }
        Type::Boolean | Type::Extended => matches!(op, Plus | Times | Min | Max | Or),
        ty => ty == Type::Integer && matches!(op, Min | Max),
    };
    let kept = Some(items - width).filter(|&kept| is_exact && kept > 1)?;
    let before = aggregate::prefix_scan(op, &y.items(0..kept), 0, tolerance)?.ok()?;
    let after = aggregate::suffix_scan(op, &y.items(width..items), 0, tolerance)?.ok()?;
    let inner =
        atomic::dyad(op, before.items(0..kept - 1), after.items(1..kept), tolerance).ok()?;
    let leading = join::append(&after.items(0..1), &inner, None).ok()?;
    Some(join::append(&leading, &before.items(kept - 1..kept), None))
}

/// `x u;._3 y` as `u` lifted over the tiles, some rows of them at a time.
fn tiles(it: Found, x: &Array, y: &Array) -> Outcome {
    let u = it.bindings.u?;
    let numbers: Vec<_> =
        x.as_slice::<i64>()?.iter().map(|&number| usize::try_from(number).unwrap_or(0)).collect();
    let ones = vec![1; numbers.len()];
    let (steps, sizes) = match x.shape() {
        [] | [_] => (&ones[..], &numbers[..]),
        &[2, axes] => numbers.split_at(axes),
        _ => return None,
    };
    let fits = |(size, length)| size <= length;
    if numbers.contains(&0)
        || !(1..=y.rank()).contains(&sizes.len())
        || !sizes.iter().zip(y.shape()).all(fits)
        || y.is_empty()
    {
        return None;
    }
    let frame: Vec<_> =
        (0..sizes.len()).map(|axis| (y.shape()[axis] - sizes[axis]) / steps[axis] + 1).collect();
    let (row, tile) = (product(&frame[1..]), joined(sizes, &y.shape()[sizes.len()..]));
    lift::over_runs(it.j, &u, &frame, row, &|run| {
        let band = y.items(run.start / row * steps[0]..(run.end / row - 1) * steps[0] + sizes[0]);
        let tiles =
            all_cells::tiles(steps, sizes, &band)?.reshaped(&joined(&[run.len()], &tile))?;
        Ok((None, lift::Operand::Each(tiles)))
    })
}

/// `u&>` on boxes, without making an atom of each only to open it.
fn every(it: Found, x: Option<&Array>, y: &Array) -> Outcome {
    let u = it.bindings.u?;
    let any_boxed = y.ty() == Type::Boxed || x.is_some_and(|x| x.ty() == Type::Boxed);
    let frame = cells::agree(x.map_or(&[], Array::shape), y.shape()).ok()?;
    if product(frame) == 0 || !any_boxed {
        return None;
    }
    if let (None, true, Some(boxes)) = (x, it.j.resolved(&u).is(word!("#")), y.as_slice::<Array>())
        && boxes.iter().all(shape::has_plain_tally)
    {
        return Some(Array::collect(frame, boxes.iter().map(|contents| contents.tally() as i64)));
    }
    let mut results = Assembler::new(product(frame));
    let done = under::for_contents(it.j, &u, x, y, &mut results);
    Some(done.and_then(|()| results.finish(frame, None)))
}
