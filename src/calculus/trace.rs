//! Finds the formula of a verb, by applying it to formulas in place of numbers.

use super::formula::{Formula, Function, arithmetic, fraction};
use crate::array::Array;
use crate::error::{Error, ErrorKind, Result, ensure, fail};
use crate::limits::{poll, stack};
use crate::number::{Complex, Tolerance};
use crate::primitives::Primitive;
use crate::runtime::modifiers::{expect_verb, inverse};
use crate::runtime::{Action, Form, Interpreter, Name, Value, Verb, value_error};
use crate::verbs::atomic::{self, Dyadic, Monadic};
use crate::verbs::polynomial;
use std::f64::consts::{PI, TAU};

/// The most times that `^:` is followed.
const MOST_REPEATS: u64 = 10_000;
const LONGEST_LIST: usize = 10_000;

/// What a verb is given or gives.
#[derive(Clone)]
enum Term {
    Noun(Array),
    Formula(Formula),
    List(Vec<Term>),
}

impl Term {
    fn formula(&self) -> Result<Formula> {
        match self {
            Term::Formula(formula) => Ok(formula.clone()),
            Term::Noun(noun) => {
                ensure!(
                    noun.is_atom(),
                    Domain,
                    "a constant is an atom, not {}",
                    noun.description()
                );
                Formula::polynomial(noun)
            }
            Term::List(_) => fail!(Domain, "the verb gives a list, where an atom is needed"),
        }
    }

    /// The items, if this is a list.
    fn items(&self) -> Option<Vec<Term>> {
        match self {
            Term::List(items) => Some(items.clone()),
            Term::Noun(noun) if noun.rank() == 1 && noun.len() <= LONGEST_LIST => {
                Some((0..noun.len()).map(|index| Term::Noun(noun.item(index))).collect())
            }
            _ => None,
        }
    }
}

/// The formula of a monad, and whether any of its constants is extended or rational.
pub fn formula_of(j: &mut Interpreter, verb: &Verb) -> Result<(Formula, bool)> {
    let mut tracer = Tracer { j, has_exact_constant: false };
    let result = tracer.apply(verb, None, &Term::Formula(Formula::variable()?))?;
    Ok((result.formula()?, tracer.has_exact_constant))
}

struct Tracer<'a> {
    j: &'a mut Interpreter,
    has_exact_constant: bool,
}

fn unknown() -> Error {
    ErrorKind::Domain.because("the verb is not built from arithmetic, p. ^ ^. %: o. and !")
}

impl Tracer<'_> {
    fn noun(&mut self, noun: &Array) -> Term {
        self.has_exact_constant |= noun.ty().is_exact();
        Term::Noun(noun.clone())
    }

    fn apply(&mut self, verb: &Verb, x: Option<&Term>, y: &Term) -> Result<Term> {
        poll()?;
        stack::deeper(|| match (&verb.action, x) {
            (Action::Name(name), _) => self.named(*name, x, y),
            (Action::Constant(noun), _) => Ok(self.noun(noun)),
            (Action::Atop(u, v), _) => {
                let inner = self.apply(v, x, y)?;
                self.apply(u, None, &inner)
            }
            (Action::Compose(u, v), _) => self.compose(u, v, x, y),
            (Action::BondLeft(m, v), None) => {
                let m = self.noun(m);
                self.apply(v, Some(&m), y)
            }
            (Action::BondRight(u, n), None) => {
                let n = self.noun(n);
                self.apply(u, Some(y), &n)
            }
            (Action::Hook(f, g), _) => {
                let right = self.apply(g, None, y)?;
                self.apply(f, x.or(Some(y)), &right)
            }
            (Action::Fork(f, g, h), _) => {
                let (left, right) = (self.apply(f, x, y)?, self.apply(h, x, y)?);
                self.apply(g, Some(&left), &right)
            }
            (Action::Reflex(u), _) => self.apply(u, Some(y), x.unwrap_or(y)),
            (Action::Rank(u) | Action::Obverse(u, _), _)
            | (Action::Valences(u, _), None)
            | (Action::Valences(_, u), Some(_)) => self.apply(u, x, y),
            (Action::Insert(u), None) => {
                let mut items = y.items().ok_or_else(unknown)?;
                let last = items.pop().ok_or_else(unknown)?;
                items.iter().try_rfold(last, |right, left| self.apply(u, Some(left), &right))
            }
            (Action::Primitive(_), _) if let Some(pairs) = atoms_of(verb, x, y) => {
                let items = pairs.iter().map(|(x, y)| self.apply(verb, x.as_ref(), y));
                items.collect::<Result<_>>().map(Term::List)
            }
            (Action::Primitive(row), _) => self.primitive(verb, row.primitive, x, y),
            _ => self.derived(verb, x, y),
        })
    }

    fn named(&mut self, name: Name, x: Option<&Term>, y: &Term) -> Result<Term> {
        let verb = expect_verb(self.j.find(name)?.ok_or_else(|| value_error(name))?.clone())?;
        let locale = match name.locative {
            Some(locative) => self.j.locate(locative)?.0,
            None => self.j.locales.current(),
        };
        self.j.locales.enter(locale);
        let result = self.apply(&verb, x, y);
        self.j.locales.leave();
        result
    }

    fn compose(&mut self, u: &Verb, v: &Verb, x: Option<&Term>, y: &Term) -> Result<Term> {
        let (x, y) = (x.map(|x| self.apply(v, None, x)).transpose()?, self.apply(v, None, y)?);
        self.apply(u, x.as_ref(), &y)
    }

    fn derived(&mut self, verb: &Verb, x: Option<&Term>, y: &Term) -> Result<Term> {
        let Form::Derived(derived) = &verb.form else { return Err(unknown()) };
        match (derived.modifier.primitive(), &derived.left) {
            (Some(word!("t.")), Value::Noun(gerund)) => {
                let (u, v) = super::pair_of_verbs(self.j, gerund)?;
                y.formula()?.apply(Function::Given(u, v)).map(Term::Formula)
            }
            (Some(word!("H.")), Value::Noun(above)) if x.is_none() => {
                const COEFFICIENT: &str = "(*/@((0 {:: m)&(^!.1)) % ! * */@((1 {:: m)&(^!.1)))\"0";
                let parameters = Array::list(vec![above.clone(), derived.n()?]);
                let coefficient = inverse::phrase(self.j, COEFFICIENT, Some(&parameters))?;
                y.formula()?.apply(Function::Given(verb.clone(), coefficient)).map(Term::Formula)
            }
            (Some(word!("!.")), Value::Verb(u)) => {
                let step = self.noun(&derived.n()?).formula()?;
                let formula = match (u.primitive(), x, y) {
                    (Some(word!("^")), Some(x), Term::Noun(count)) => {
                        stope(&x.formula()?, &step, count.value()?)
                    }
                    (Some(word!("p.")), Some(x), y) => {
                        let mut terms = x.items().ok_or_else(unknown)?.into_iter().zip(0..);
                        terms.try_fold(Formula::whole(&[0])?, |sum, (term, degree)| {
                            sum.plus(&term.formula()?.times(&stope(
                                &y.formula()?,
                                &step,
                                degree,
                            )?)?)
                        })
                    }
                    _ => Err(unknown()),
                };
                formula.map(Term::Formula)
            }
            (Some(word!("..") | word!(".:")), _) => {
                let definition = super::part_definition(self.j, derived)?;
                self.apply(&definition, x, y)
            }
            (Some(word!("&.") | word!("&.:")), Value::Verb(u)) => {
                let inner = self.compose(u, &derived.v()?, x, y)?;
                let inverse = inverse::of(self.j, &derived.v()?)?;
                self.apply(&inverse, None, &inner)
            }
            (Some(word!("^:")), Value::Verb(u)) => {
                let count = derived.n()?.value::<i64>()?;
                ensure!(count.unsigned_abs() <= MOST_REPEATS, Limit, "the verb repeats too often");
                let u = if count < 0 { inverse::of(self.j, u)? } else { u.clone() };
                (0..count.unsigned_abs()).try_fold(y.clone(), |y, _| self.apply(&u, x, &y))
            }
            _ => Err(unknown()),
        }
    }

    fn primitive(
        &mut self,
        verb: &Verb,
        primitive: Primitive,
        x: Option<&Term>,
        y: &Term,
    ) -> Result<Term> {
        let formula = match (primitive, x) {
            (word!("["), Some(x)) => return Ok(x.clone()),
            (word!("[") | word!("]"), _) => return Ok(y.clone()),
            _ if let Some(noun) = inverse::constant(self.j, verb) => return Ok(Term::Noun(noun)),
            (word!("p."), Some(Term::Noun(x))) if x.rank() <= 1 => {
                y.formula()?.substituted_in(&polynomial::coefficients(x)?)
            }
            (_, None) => monad(verb.atomic_monad.ok_or_else(unknown)?, &y.formula()?),
            (_, Some(x)) => {
                dyad(verb.atomic_dyad.ok_or_else(unknown)?, &x.formula()?, &y.formula()?)
            }
        };
        formula.map(Term::Formula)
    }
}

/// The arguments of an atomic verb for each item, if either is a list.
fn atoms_of(verb: &Verb, x: Option<&Term>, y: &Term) -> Option<Vec<(Option<Term>, Term)>> {
    let is_atomic =
        if x.is_some() { verb.atomic_dyad.is_some() } else { verb.atomic_monad.is_some() };
    Some(match (x.and_then(Term::items), y.items()) {
        _ if !is_atomic => return None,
        (Some(xs), Some(ys)) if xs.len() == ys.len() => xs.into_iter().map(Some).zip(ys).collect(),
        (Some(xs), None) => xs.into_iter().map(|x| (Some(x), y.clone())).collect(),
        (None, Some(ys)) => ys.into_iter().map(|y| (x.cloned(), y)).collect(),
        _ => return None,
    })
}

/// `start ^!.step count`
fn stope(start: &Formula, step: &Formula, count: i64) -> Result<Formula> {
    ensure!(
        (0..=LONGEST_LIST as i64).contains(&count),
        Domain,
        "a stope cannot have {count} factors"
    );
    (0..count).try_fold(Formula::whole(&[1])?, |product, place| {
        poll()?;
        product.times(&start.plus(&step.scaled(place, 1)?)?)
    })
}

fn constant(value: impl Into<Complex>) -> Result<Formula> {
    let value = value.into();
    Formula::polynomial(&if value.im == 0.0 { Array::atom(value.re) } else { Array::atom(value) })
}

fn monad(op: Monadic, y: &Formula) -> Result<Formula> {
    let one = Formula::whole(&[1])?;
    match op {
        _ if let Some(y) = y.as_constant() => {
            Formula::polynomial(&atomic::monad(op, y, Tolerance::DEFAULT)?)
        }
        Monadic::Conjugate => Ok(y.clone()),
        Monadic::Negate => y.scaled(-1, 1),
        Monadic::Reciprocal => one.over(y),
        Monadic::Double => y.scaled(2, 1),
        Monadic::Halve => y.scaled(1, 2),
        Monadic::Square => y.power(&fraction(2, 1)),
        Monadic::SquareRoot => y.square_root(),
        Monadic::Increment => y.plus(&one),
        Monadic::Decrement => y.minus(&one),
        Monadic::Not => one.minus(y),
        Monadic::Exponential => y.apply(Function::Exponential),
        Monadic::Logarithm => y.apply(Function::Logarithm),
        Monadic::Factorial => factorial(y),
        Monadic::PiTimes => constant(PI)?.times(y),
        Monadic::Imaginary => constant(Complex::I)?.times(y),
        Monadic::Angle => constant(Complex::I)?.times(y)?.apply(Function::Exponential),
        _ => Err(unknown()),
    }
}

fn dyad(op: Dyadic, x: &Formula, y: &Formula) -> Result<Formula> {
    let whole = x.as_constant().and_then(|x| x.value::<i64>().ok());
    match (op, x.as_constant(), y.as_constant()) {
        (_, Some(x), Some(y)) => Formula::polynomial(&arithmetic(op, &x, &y)?),
        (Dyadic::Plus, ..) => x.plus(y),
        (Dyadic::Minus, ..) => x.minus(y),
        (Dyadic::Times, ..) => x.times(y),
        (Dyadic::Divide, ..) => x.over(y),
        (Dyadic::Power, _, Some(exponent)) => x.power(&exponent),
        (Dyadic::Power, ..) => x.apply(Function::Logarithm)?.times(y)?.apply(Function::Exponential),
        (Dyadic::Logarithm, ..) => {
            y.apply(Function::Logarithm)?.over(&x.apply(Function::Logarithm)?)
        }
        (Dyadic::Root, ..) => dyad(Dyadic::Power, y, &monad(Monadic::Reciprocal, x)?),
        (Dyadic::Complex, ..) => x.plus(&monad(Monadic::Imaginary, y)?),
        (Dyadic::Polar, ..) => x.times(&monad(Monadic::Angle, y)?),
        (Dyadic::Circle, ..) => circle(whole.ok_or_else(unknown)?, y),
        (Dyadic::OutOf, ..) if let Some(count @ 0..=100) = whole => {
            (0..count).try_fold(Formula::whole(&[1])?, |product, place| {
                product.times(&y.minus(&Formula::whole(&[place])?)?)?.scaled(1, place + 1)
            })
        }
        (Dyadic::OutOf, ..) => factorial(y)?.over(&factorial(x)?.times(&factorial(&y.minus(x)?)?)?),
        _ => Err(unknown()),
    }
}

fn circle(k: i64, y: &Formula) -> Result<Formula> {
    let root_of =
        |quadratic: [i64; 3]| y.substituted_in(&Array::list(quadratic.to_vec()))?.square_root();
    match k {
        0 => root_of([1, 0, -1]),
        4 => root_of([1, 0, 1]),
        -4 => root_of([-1, 0, 1]),
        -7..=7 => y.apply(Function::Circle(k)),
        -9 => Ok(y.clone()),
        -11 => monad(Monadic::Imaginary, y),
        -12 => monad(Monadic::Angle, y),
        _ => Err(unknown()),
    }
}

/// Stirling's series, far enough to the right to be as good as a float, brought back by dividing.
fn factorial(y: &Formula) -> Result<Formula> {
    const SHIFT: i64 = 12;
    const STIRLING: [(i64, i64); 6] =
        [(1, 12), (-1, 360), (1, 1260), (-1, 1680), (1, 1188), (-691, 360_360)];
    if let Some(y) = y.as_constant() {
        return Formula::polynomial(&atomic::monad(Monadic::Factorial, y, Tolerance::DEFAULT)?);
    }
    let z = y.plus(&Formula::whole(&[SHIFT])?)?;
    let mut log = z.plus(&constant(0.5)?)?.times(&z.apply(Function::Logarithm)?)?.minus(&z)?;
    for (odd, (numerator, denominator)) in (1..).step_by(2).zip(STIRLING) {
        log = log.plus(&z.power(&fraction(-odd, 1))?.scaled(numerator, denominator)?)?;
    }
    let far = constant(TAU.sqrt())?.times(&log.apply(Function::Exponential)?)?;
    (1..=SHIFT).try_fold(far, |value, step| value.over(&y.plus(&Formula::whole(&[step])?)?))
}
