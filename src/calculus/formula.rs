//! A function of one variable, as a tree. Building one folds constants and merges polynomials.
//!
//! Whole and exact constants are held as rationals, so nothing overflows or rounds early.

use crate::array::{Array, Type};
use crate::error::{Result, ensure};
use crate::limits::memory;
use crate::number::{Extended, Rational, Tolerance};
use crate::runtime::Verb;
use crate::verbs::atomic::{self, Dyadic, Monadic};
use crate::verbs::numeric::numeric_type;
use crate::verbs::{equality, polynomial};
use std::rc::Rc;

/// The most nodes in a formula, and the deepest that they nest. These bound every walk over one.
const MOST_NODES: usize = 100_000;
const MOST_DEPTH: usize = 200;
/// A power or a composition of polynomials is multiplied out up to this degree.
const HIGHEST_EXPANSION: usize = 64;

#[derive(Clone)]
pub struct Formula {
    pub node: Rc<Node>,
    size: usize,
    depth: usize,
}

pub enum Node {
    /// A polynomial in the variable, with at least one coefficient.
    Polynomial(Array),
    Sum(Formula, Formula),
    Product(Formula, Formula),
    Quotient(Formula, Formula),
    Apply(Function, Formula),
}

#[derive(Clone)]
pub enum Function {
    Power(Array),
    Exponential,
    Logarithm,
    /// `k o.` for `k` from 1 to 7 or _1 to _7, but not 4 or _4.
    Circle(i64),
    /// `` u`v t. ``: a verb, and the verb that gives its coefficients.
    Given(Verb, Verb),
}

pub fn arithmetic(op: Dyadic, x: &Array, y: &Array) -> Result<Array> {
    atomic::dyad(op, x.clone(), y.clone(), Tolerance::DEFAULT)
}

pub fn fraction(numerator: i64, denominator: i64) -> Array {
    Array::atom(Rational::new(Extended::from(numerator), Extended::from(denominator)))
}

pub fn equals(atom: &Array, value: i64) -> bool {
    equality::matches(atom, &Array::atom(value), Tolerance::EXACT).unwrap_or(false)
}

impl Function {
    pub fn at(&self, y: &Array) -> Result<Array> {
        let monad = |op| atomic::monad(op, y.clone(), Tolerance::DEFAULT);
        match self {
            Self::Power(exponent) => arithmetic(Dyadic::Power, y, exponent),
            Self::Exponential => monad(Monadic::Exponential),
            Self::Logarithm => monad(Monadic::Logarithm),
            Self::Circle(k) => arithmetic(Dyadic::Circle, &Array::atom(*k), y),
            Self::Given(..) => crate::error::fail!(Domain, "this series is known only around 0"),
        }
    }
}

impl Formula {
    fn new(node: Node) -> Result<Self> {
        let (size, depth) = match &node {
            Node::Polynomial(_) => (1, 1),
            Node::Apply(_, a) => (a.size + 1, a.depth + 1),
            Node::Sum(a, b) | Node::Product(a, b) | Node::Quotient(a, b) => {
                (a.size + b.size + 1, a.depth.max(b.depth) + 1)
            }
        };
        ensure!(size <= MOST_NODES && depth <= MOST_DEPTH, Limit, "the formula is too large");
        Ok(Self { node: Rc::new(node), size, depth })
    }

    pub fn polynomial(coefficients: &Array) -> Result<Self> {
        let ty = numeric_type(&[coefficients])?.max(Type::Rational);
        let mut list = coefficients.cast(ty)?.reshaped(&[coefficients.len()])?;
        let last = (0..list.len()).rfind(|&degree| !equals(&list.item(degree), 0));
        list =
            last.map_or_else(|| Array::list(vec![Rational::ZERO]), |last| list.items(0..last + 1));
        Self::new(Node::Polynomial(list))
    }

    pub fn whole(coefficients: &[i64]) -> Result<Self> {
        Self::polynomial(&Array::list(coefficients.to_vec()))
    }

    pub fn variable() -> Result<Self> {
        Self::whole(&[0, 1])
    }

    pub fn as_polynomial(&self) -> Option<&Array> {
        if let Node::Polynomial(coefficients) = &*self.node { Some(coefficients) } else { None }
    }

    pub fn as_constant(&self) -> Option<Array> {
        self.as_polynomial().filter(|list| list.len() == 1).map(|list| list.item(0))
    }

    pub fn is(&self, value: i64) -> bool {
        self.as_constant().is_some_and(|constant| equals(&constant, value))
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        match (self.as_polynomial(), other.as_polynomial()) {
            (Some(a), Some(b)) => {
                let length = Array::count(a.len().max(b.len()));
                let padded = |list| crate::verbs::take::take(&length, list, None);
                Self::polynomial(&arithmetic(Dyadic::Plus, &padded(a)?, &padded(b)?)?)
            }
            _ if self.is(0) => Ok(other.clone()),
            _ if other.is(0) => Ok(self.clone()),
            _ => Self::new(Node::Sum(self.clone(), other.clone())),
        }
    }

    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.plus(&other.scaled(-1, 1)?)
    }

    pub fn scaled(&self, numerator: i64, denominator: i64) -> Result<Self> {
        Self::polynomial(&fraction(numerator, denominator))?.times(self)
    }

    /// A polynomial factor goes on the left, where the next one finds it.
    pub fn times(&self, other: &Self) -> Result<Self> {
        match (self.as_polynomial(), &*other.node) {
            (Some(a), Node::Polynomial(b)) if let Some(product) = polynomial::product(a, b) => {
                Self::polynomial(&product?)
            }
            (None, Node::Polynomial(_)) => other.times(self),
            _ if self.is(0) => Ok(self.clone()),
            _ if self.is(1) => Ok(other.clone()),
            (Some(_), Node::Product(a, b)) if a.as_polynomial().is_some() => {
                self.times(a)?.times(b)
            }
            _ => Self::new(Node::Product(self.clone(), other.clone())),
        }
    }

    pub fn over(&self, other: &Self) -> Result<Self> {
        if other.as_constant().is_some() || self.as_constant().is_some() {
            return self.times(&other.power(&fraction(-1, 1))?);
        }
        Self::new(Node::Quotient(self.clone(), other.clone()))
    }

    pub fn power(&self, exponent: &Array) -> Result<Self> {
        let whole = exponent.value::<i64>().ok();
        match (whole, &*self.node) {
            (Some(0), _) => Self::whole(&[1]),
            (Some(1), _) => Ok(self.clone()),
            (Some(count @ 2..), Node::Polynomial(list))
                if memory::length(count).saturating_mul(list.len()) <= HIGHEST_EXPANSION =>
            {
                (1..count).try_fold(self.clone(), |power, _| power.times(self))
            }
            (Some(_), Node::Apply(Function::Power(inner), base)) => {
                base.power(&arithmetic(Dyadic::Times, inner, exponent)?)
            }
            _ => self.apply(Function::Power(exponent.clone())),
        }
    }

    pub fn square_root(&self) -> Result<Self> {
        self.power(&fraction(1, 2))
    }

    pub fn apply(&self, function: Function) -> Result<Self> {
        match self.as_constant().and_then(|constant| function.at(&constant).ok()) {
            Some(value) => Self::polynomial(&value),
            None => Self::new(Node::Apply(function, self.clone())),
        }
    }

    /// A polynomial with this formula in place of its variable.
    pub fn substituted_in(&self, coefficients: &Array) -> Result<Self> {
        if self.is_variable() {
            return Self::polynomial(coefficients);
        }
        (0..coefficients.len()).try_rfold(Self::whole(&[0])?, |sum, degree| {
            sum.times(self)?.plus(&Self::polynomial(&coefficients.item(degree))?)
        })
    }

    pub fn is_variable(&self) -> bool {
        let is_identity = |list: &Array| equals(&list.item(0), 0) && equals(&list.item(1), 1);
        self.as_polynomial().is_some_and(|list| list.len() == 2 && is_identity(list))
    }
}
