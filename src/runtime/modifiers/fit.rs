//! `u!.n`: a primitive with another tolerance, fill or precision, and the variants that J puts here.

use super::conjoin;
use super::insert::is_sum_of_products;
use crate::array::cells::{self, Rank};
use crate::array::{Array, empty};
use crate::error::{Result, ensure, fail};
use crate::number::Tolerance;
use crate::primitives::Primitive;
use crate::runtime::row::{Dyad, Monad, VerbRow};
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Value, Verb};
use crate::verbs::atomic::{self, Dyadic};
use crate::verbs::{aggregate, copy, permutation, polynomial, rotate};

/// The verbs whose comparisons `!.` changes, beyond those that the table marks as tolerant.
const COMPARING: [Primitive; 14] = [
    word!("="),
    word!("~:"),
    word!("<"),
    word!("<:"),
    word!("<."),
    word!(">:"),
    word!(">."),
    word!("|"),
    word!("+."),
    word!("*."),
    word!("*"),
    word!("I."),
    word!("e."),
    word!("-:"),
];
const LARGEST_TOLERANCE: f64 = 1.0 / (1u64 << 34) as f64;

pub fn fit(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    if let Some(round) = operands.right_verb()
        && let Some(ravels) = as_reshape(j, &operands.u()?)
    {
        return rounded_reshape(operands, round, ravels);
    }
    let (u, n) = (operands.u()?, operands.n()?);
    let (u, ranks) = (j.resolved(&u).clone(), u.ranks);
    let undone = u
        .derived_by(word!("^:"))
        .filter(|power| power.n().is_ok_and(|n| n.as_integer() == Some(-1)));
    match undone.and_then(|power| power.u().ok()).as_ref().map(|verb| &verb.action) {
        Some(Action::Primitive(row)) if row.primitive == word!("#") => {
            return variant(operands, u, None, Some(|x, y, n| copy::expand(x, y, Some(n))));
        }
        Some(Action::BondLeft(mask, verb)) if verb.is(word!("#")) => {
            let mask = mask.clone();
            return operands.closure(ranks, move |j, x, y| match x {
                None => copy::expand(&mask, &y, Some(&n)),
                x => j.apply(&u, x, y),
            });
        }
        _ => {}
    }
    let row = match &u.action {
        Action::Primitive(row) => *row,
        Action::Insert(plus) if plus.is(word!("+")) && n.as_integer() == Some(0) => {
            return variant(
                operands,
                u.clone(),
                Some(|y, _| aggregate::compensated_sum(y, 0)),
                None,
            );
        }
        Action::Rank(inner) if is_dot_product(j, inner) && n.as_integer() == Some(0) => {
            return variant(
                operands,
                u.clone(),
                None,
                Some(|x, y, _| compensated_dot_product(x, y)),
            );
        }
        Action::Hook(reshape, ravel) if as_reshape(j, &u).is_some() => {
            let padding = conjoin(j, reshape.clone(), word!("!."), n)?;
            return operands.verb(ranks, Action::Hook(padding, ravel.clone()));
        }
        _ if u.derived_by(word!("/..")).is_some() => return tolerant(operands, ranks, u.clone()),
        Action::Key(_) | Action::Cut(..) => return tolerant(operands, ranks, u.clone()),
        _ => fail!(Domain, "!. changes only some primitives"),
    };
    let is_tolerant =
        matches!(row.monad, Monad::Tolerant(_)) || matches!(row.dyad, Dyad::Tolerant(_));
    match row.primitive {
        word!("|.") => variant(
            operands,
            u,
            Some(|y, n| rotate::shift(&Array::atom(-1i64), y, n)),
            Some(rotate::shift),
        ),
        word!("^") => variant(operands, u, None, Some(polynomial::stope)),
        word!("p.") => variant(operands, u, None, Some(polynomial::stope_polynomial)),
        word!("C.") if n.as_integer() == Some(2) => {
            variant(operands, u, Some(|y, _| permutation::parity(y)), None)
        }
        // J takes a tolerance of 1 here as a hint about the search.
        word!("i.") | word!("e.") if n.as_integer() == Some(1) => Ok(u.into()),
        word!("\":") => precise(operands, u),
        other if is_tolerant || COMPARING.contains(&other) => tolerant(operands, ranks, u),
        _ if matches!(row.monad, Monad::Filled(_))
            || matches!(row.dyad, Dyad::Filled(_) | Dyad::Owning(_)) =>
        {
            filled(operands, row)
        }
        other => fail!(Domain, "!. has no meaning for {other}"),
    }
}

/// If a verb is `$` or `($,)`, with a fill or without, whether it ravels y.
fn as_reshape(j: &Interpreter, verb: &Verb) -> Option<bool> {
    let verb = j.resolved(verb);
    let plain = match verb.derived_by(word!("!.")) {
        Some(fit) => j.resolved(fit.left.as_verb().filter(|_| fit.n().is_ok())?),
        None => verb,
    };
    match &plain.action {
        Action::Hook(f, g) => {
            (j.resolved(f).is(word!("$")) && j.resolved(g).is(word!(","))).then_some(true)
        }
        _ => plain.is(word!("$")).then_some(false),
    }
}

/// `x $!.v y` and its relatives, where v makes whole the length that `_` stands for.
fn rounded_reshape(operands: Derivation, round: Verb, ravels: bool) -> Result<Value> {
    let u = operands.u()?;
    operands.closure(u.ranks, move |j, x, y| {
        let Some(x) = x else { return j.monad(&u, y) };
        cells::dyad((&x, Rank(1)), (&y, Rank::INFINITE), None, &mut |x, y| {
            let mut lengths = x.values::<f64>()?.into_owned();
            let Some(open) = lengths.iter().position(|&length| length == f64::INFINITY) else {
                return j.dyad(&u, x, y);
            };
            lengths[open] = 1.0;
            let items = if ravels { y.len() } else { y.tally() };
            let share = items as f64 / lengths.iter().product::<f64>();
            lengths[open] = j.monad(&round, Array::atom(share))?.value::<i64>()? as f64;
            j.dyad(&u, Array::list(lengths), y)
        })
    })
}

fn is_dot_product(j: &Interpreter, verb: &Verb) -> bool {
    matches!(&verb.action, Action::Atop(u, v) if is_sum_of_products(j, u, Dyadic::Plus, v))
}

fn compensated_dot_product(x: &Array, y: &Array) -> Result<Array> {
    aggregate::compensated_sum(
        &atomic::dyad(Dyadic::Times, x.clone(), y.clone(), Tolerance::DEFAULT)?,
        0,
    )
}

type MonadVariant = fn(&Array, &Array) -> Result<Array>;
type DyadVariant = fn(&Array, &Array, &Array) -> Result<Array>;

/// `u`, with one or both valences replaced by a function that also takes the operand.
fn variant(
    operands: Derivation,
    u: Verb,
    monad: Option<MonadVariant>,
    dyad: Option<DyadVariant>,
) -> Result<Value> {
    let n = operands.n()?;
    operands.closure(u.ranks, move |j, x, y| match (x, monad, dyad) {
        (None, Some(monad), _) => monad(&y, &n),
        (Some(x), _, Some(dyad)) => dyad(&x, &y, &n),
        (x, ..) => j.apply(&u, x, y),
    })
}

fn whole_frames(
    operands: Derivation,
    ranks: Ranks,
    run: Box<crate::runtime::Behaviour>,
) -> Result<Value> {
    operands.parts(ranks, Action::Other(run)).taking_any_frame().build().map(Value::Verb)
}

fn tolerant(operands: Derivation, ranks: Ranks, u: Verb) -> Result<Value> {
    let tolerance: f64 = operands.n()?.value()?;
    ensure!(tolerance >= 0.0, Limit, "a tolerance cannot be negative");
    ensure!(tolerance <= LARGEST_TOLERANCE, Limit, "a tolerance is at most 2^_34");
    whole_frames(
        operands,
        ranks,
        Box::new(move |j, x, y| {
            let usual = std::mem::replace(&mut j.settings.tolerance, Tolerance(tolerance));
            let result = j.apply(&u, x, y);
            j.settings.tolerance = usual;
            result
        }),
    )
}

fn precise(operands: Derivation, u: Verb) -> Result<Value> {
    let digits: i64 = operands.n()?.value()?;
    ensure!(digits >= 0, Domain, "a precision cannot be negative");
    ensure!(digits <= 20, Limit, "a precision is at most 20 digits");
    whole_frames(
        operands,
        u.ranks,
        Box::new(move |j, x, y| {
            let usual = std::mem::replace(&mut j.settings.style.precision, digits as usize);
            let result = j.apply(&u, x, y);
            j.settings.style.precision = usual;
            result
        }),
    )
}

fn filled(operands: Derivation, row: &'static VerbRow) -> Result<Value> {
    let n = operands.n()?;
    ensure!(n.is_atom() || n.is_empty(), Rank, "a fill is an atom, not {}", n.description());
    let ranks = row.cell_ranks();
    whole_frames(
        operands,
        row.ranks,
        Box::new(move |j, x, y| {
            // Any fill, even an empty one, makes `$` pad instead of repeat.
            let fill = Some(&n).filter(|n| n.is_atom() || row.primitive == word!("$"));
            match &x {
                None => empty::monad(&y, ranks.monad, None, &mut |y| row.monad(j, y, fill)),
                Some(x) => empty::dyad((x, ranks.left), (&y, ranks.right), None, &mut |x, y| {
                    row.dyad(j, x, y, fill)
                }),
            }
        }),
    )
}
