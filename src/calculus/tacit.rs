//! Writes a formula as a tacit verb, in the words that a person would choose.

use super::formula::{Formula, Function, Node, equals};
use crate::array::{Array, Type};
use crate::error::Result;
use crate::limits::stack;
use crate::number::Tolerance;
use crate::primitives::Primitive;
use crate::runtime::modifiers::{conjoin, trains};
use crate::runtime::{Interpreter, Verb};
use crate::verbs::equality::matches;
use crate::verbs::numeric::narrowed;

/// The primitives that are polynomials, and their coefficients.
const POLYNOMIALS: [(Primitive, &[f64]); 8] = [
    (word!("]"), &[0.0, 1.0]),
    (word!("-"), &[0.0, -1.0]),
    (word!("+:"), &[0.0, 2.0]),
    (word!("-:"), &[0.0, 0.5]),
    (word!(">:"), &[1.0, 1.0]),
    (word!("<:"), &[-1.0, 1.0]),
    (word!("-."), &[1.0, -1.0]),
    (word!("*:"), &[0.0, 0.0, 1.0]),
];
/// The primitives that are powers, and their exponents.
const POWERS: [(Primitive, f64); 3] = [(word!("%"), -1.0), (word!("%:"), 0.5), (word!("*:"), 2.0)];

pub struct Writer<'a> {
    pub j: &'a mut Interpreter,
    /// Whether fractions stay rational, or become floats.
    pub is_exact: bool,
}

fn same(noun: &Array, floats: Array) -> bool {
    matches(noun, &floats, Tolerance::EXACT).unwrap_or(false)
}

impl Writer<'_> {
    pub fn verb(&mut self, formula: &Formula) -> Result<Verb> {
        stack::deeper(|| match &*formula.node {
            Node::Polynomial(list) => self.polynomial(list),
            Node::Sum(a, b) => self.fork(a, word!("+"), b),
            Node::Product(a, b) if a.as_constant().is_some() => {
                let scale = self.verb(&a.times(&Formula::variable()?)?)?;
                self.atop(scale, b)
            }
            Node::Product(a, b) => self.fork(a, word!("*"), b),
            Node::Quotient(a, b) => self.fork(a, word!("%"), b),
            Node::Apply(function, y) => {
                let outer = self.function(function)?;
                self.atop(outer, y)
            }
        })
    }

    fn noun(&self, constants: &Array) -> Array {
        match constants.ty() {
            Type::Rational if self.is_exact => narrowed(constants.clone(), Type::Extended),
            Type::Rational => constants
                .cast(Type::Boolean)
                .or_else(|_| constants.cast(Type::Integer))
                .unwrap_or_else(|_| narrowed(constants.clone(), Type::Float)),
            _ => constants.clone(),
        }
    }

    fn polynomial(&mut self, list: &Array) -> Result<Verb> {
        let named = POLYNOMIALS.iter().find(|(_, terms)| same(list, Array::list(terms.to_vec())));
        let list = self.noun(list);
        match list.len() {
            _ if let Some((primitive, _)) = named => Ok(self.j.verb(*primitive)),
            1 => conjoin(self.j, list.item(0), word!("\""), Array::atom(false)),
            2 if equals(&list.item(0), 0) => {
                conjoin(self.j, list.item(1), word!("&"), self.j.verb(word!("*")))
            }
            _ => conjoin(self.j, list, word!("&"), self.j.verb(word!("p."))),
        }
    }

    fn function(&mut self, function: &Function) -> Result<Verb> {
        match function {
            Function::Power(exponent) => {
                match POWERS.iter().find(|(_, n)| same(exponent, Array::atom(*n))) {
                    Some((primitive, _)) => Ok(self.j.verb(*primitive)),
                    None => {
                        let exponent = self.noun(exponent);
                        conjoin(self.j, self.j.verb(word!("^")), word!("&"), exponent)
                    }
                }
            }
            Function::Exponential => Ok(self.j.verb(word!("^"))),
            Function::Logarithm => Ok(self.j.verb(word!("^."))),
            Function::Circle(k) => conjoin(
                self.j,
                narrowed(Array::atom(*k), Type::Boolean),
                word!("&"),
                self.j.verb(word!("o.")),
            ),
            Function::Given(u, _) => Ok(u.clone()),
        }
    }

    fn atop(&mut self, outer: Verb, inner: &Formula) -> Result<Verb> {
        if inner.is_variable() {
            return Ok(outer);
        }
        let inner = self.verb(inner)?;
        conjoin(self.j, outer, word!("@"), inner)
    }

    fn fork(&mut self, left: &Formula, middle: Primitive, right: &Formula) -> Result<Verb> {
        let (left, right) = (self.verb(left)?, self.verb(right)?);
        trains::fork(self.j, left, self.j.verb(middle), right)
    }
}
