//! Applies a verb: first any shortcut, then the loop over cells, then the verb's action.

use super::optimizer::BEYOND_CACHE;
use super::scope::value_error;
use super::{Action, Interpreter, Name, Value, Verb};
use crate::array::{Array, Type, cells};
use crate::error::{Result, fail};
use crate::limits::{self, stack};
use crate::runtime::modifiers::{self, sparse};
use crate::verbs::atomic;

impl Interpreter {
    /// Applies a verb that is a whole phrase or the value of a name, and so is what `$:` means.
    #[inline(always)]
    pub(crate) fn call(&mut self, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
        if verb.refers_to_itself { self.call_as_self(verb, x, y) } else { self.apply(verb, x, y) }
    }

    fn call_as_self(&mut self, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
        let outer = self.self_reference.replace(verb.clone());
        let result = self.apply(verb, x, y);
        self.self_reference = outer;
        result
    }

    /// `$:`
    pub(crate) fn recurse(&mut self, x: Option<Array>, y: Array) -> Result<Array> {
        let Some(verb) = self.self_reference.clone() else { fail!(Domain, "$: is in no verb") };
        limits::poll()?;
        stack::deeper(|| self.apply(&verb, x, y))
    }

    #[inline(always)]
    pub(crate) fn apply(&mut self, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
        match x {
            Some(x) => self.dyad(verb, x, y),
            None => self.monad(verb, y),
        }
    }

    #[inline(always)]
    pub(crate) fn monad(&mut self, verb: &Verb, y: Array) -> Result<Array> {
        match verb.atomic_monad {
            Some(op) => self.atomic_monad(op, verb, y),
            None => self.monad_on_array(verb, y),
        }
    }

    #[inline(always)]
    pub(crate) fn dyad(&mut self, verb: &Verb, x: Array, y: Array) -> Result<Array> {
        match verb.atomic_dyad {
            Some(op) => self.atomic_pair(op, verb, x, y),
            None => self.dyad_on_arrays(verb, x, y),
        }
    }

    fn atomic_monad(&mut self, op: atomic::Monadic, verb: &Verb, y: Array) -> Result<Array> {
        match atomic::scalar_monad(op, &y, self.settings.tolerance) {
            Some(result) => Ok(result),
            None if y.ty() == Type::Sparse => self.on_whole(verb, None, y),
            None => atomic::monad(op, y, self.settings.tolerance),
        }
    }

    fn atomic_pair(
        &mut self,
        op: atomic::Dyadic,
        verb: &Verb,
        x: Array,
        y: Array,
    ) -> Result<Array> {
        match atomic::scalar_dyad(op, &x, &y, self.settings.tolerance) {
            Some(result) => Ok(result),
            None if x.ty().max(y.ty()) == Type::Sparse => self.on_whole(verb, Some(x), y),
            None => atomic::dyad(op, x, y, self.settings.tolerance),
        }
    }

    #[inline(never)]
    fn monad_on_array(&mut self, verb: &Verb, y: Array) -> Result<Array> {
        match self.goes_straight_to_action(verb, None, &y) {
            true => self.monadic_action(verb, y),
            false => self.on_whole(verb, None, y),
        }
    }

    #[inline(never)]
    fn dyad_on_arrays(&mut self, verb: &Verb, x: Array, y: Array) -> Result<Array> {
        match self.goes_straight_to_action(verb, Some(&x), &y) {
            true => self.dyadic_action(verb, x, y),
            false => self.on_whole(verb, Some(x), y),
        }
    }

    /// Whether there is no frame to loop over, nothing sparse, and no shortcut to look for.
    #[inline(always)]
    pub(crate) fn goes_straight_to_action(
        &self,
        verb: &Verb,
        x: Option<&Array>,
        y: &Array,
    ) -> bool {
        verb.cell_ranks.take_as_dense_cells(x, y) && !self.may_have_shortcut(verb, x, y)
    }

    /// Whether the optimiser is worth asking. Most calls in a loop stop here.
    #[inline(always)]
    fn may_have_shortcut(&self, verb: &Verb, x: Option<&Array>, y: &Array) -> bool {
        const TINY: usize = 16;
        let (valence, len) = (usize::from(x.is_some()), y.len().max(x.map_or(0, Array::len)));
        // A verb that is made afresh for a few atoms would never repay the search for idioms.
        let may_be_idiom = || {
            verb.is_no_idiom_at[valence].get() != verb.stamp(self)
                && (len > TINY || !verb.is_fresh(valence))
        };
        !matches!(verb.action, Action::Primitive(_) | Action::Name(_) | Action::Explicit(_))
            && (len >= BEYOND_CACHE || may_be_idiom())
    }

    /// Applies a verb to arguments that may be sparse, have frames, or suit a shortcut.
    #[inline(never)]
    fn on_whole(&mut self, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
        if x.iter().chain([&y]).any(|argument| argument.ty() == Type::Sparse) {
            return sparse::apply(self, verb, x, y);
        }
        if let Some(optimizer) =
            self.optimizer.filter(|_| self.may_have_shortcut(verb, x.as_ref(), &y))
            && let Some(result) = optimizer.shortcut(self, verb, x.as_ref(), &y)
        {
            return result;
        }
        let has_frame = |rank: cells::Rank, argument: &Array| rank.frame_rank(argument.rank()) > 0;
        let ranks = verb.cell_ranks;
        match x {
            None if !has_frame(ranks.monad, &y) => self.monad_on_cell(verb, y),
            Some(x) if !has_frame(ranks.left, &x) && !has_frame(ranks.right, &y) => {
                self.dyad_on_cells(verb, x, y)
            }
            x => self.over_cells(verb, x.as_ref(), &y),
        }
    }

    fn over_cells(&mut self, verb: &Verb, x: Option<&Array>, y: &Array) -> Result<Array> {
        let whole = modifiers::rank::on_whole_frames(self, verb, x, y);
        if let Some(result) = whole.or_else(|| self.optimizer?.over_cells(self, verb, x, y)) {
            return result;
        }
        modifiers::rank::cell_by_cell(self, verb, x, y)
    }

    /// The verb's action on one cell.
    #[inline(never)]
    fn monad_on_cell(&mut self, verb: &Verb, y: Array) -> Result<Array> {
        self.monadic_action(verb, y)
    }

    #[inline(always)]
    fn monadic_action(&mut self, verb: &Verb, y: Array) -> Result<Array> {
        if !stack::has_room() {
            return self.act_on_new_stack(verb, None, y);
        }
        match &verb.action {
            Action::Primitive(row) => row.monad(self, y, None),
            Action::Name(name) => self.call_name(*name, None, y),
            Action::Constant(noun) => Ok(noun.clone()),
            Action::Explicit(definition) => self.run_verb(definition, verb, None, y),
            _ if let Some(optimizer) = self.optimizer
                && (verb.patience[0].is_spent() || is_long_insertion(verb, &y)) =>
            {
                optimizer.act(self, verb, None, y)
            }
            Action::Atop(u, v) | Action::Compose(u, v) => {
                let inner = self.monad(v, y)?;
                self.monad(u, inner)
            }
            Action::BondLeft(m, v) => self.dyad(v, m.clone(), y),
            Action::BondRight(u, n) => self.dyad(u, y, n.clone()),
            Action::Hook(f, g) => {
                let right = self.monad(g, y.clone())?;
                self.dyad(f, y, right)
            }
            Action::Fork(f, g, h) => {
                let right = self.tine(h, None, y.clone())?;
                let left = self.tine(f, None, y)?;
                self.dyad(g, left, right)
            }
            Action::Reflex(u) => self.dyad(u, y.clone(), y),
            Action::Rank(u) | Action::Valences(u, _) | Action::Obverse(u, _) => self.monad(u, y),
            _ => modifiers::act(self, verb, None, y),
        }
    }

    /// The verb's action on one pair of cells.
    #[inline(never)]
    fn dyad_on_cells(&mut self, verb: &Verb, x: Array, y: Array) -> Result<Array> {
        self.dyadic_action(verb, x, y)
    }

    #[inline(always)]
    fn dyadic_action(&mut self, verb: &Verb, x: Array, y: Array) -> Result<Array> {
        if !stack::has_room() {
            return self.act_on_new_stack(verb, Some(x), y);
        }
        match &verb.action {
            Action::Primitive(row) => row.dyad(self, x, y, None),
            Action::Name(name) => self.call_name(*name, Some(x), y),
            Action::Constant(noun) => Ok(noun.clone()),
            Action::Explicit(definition) => self.run_verb(definition, verb, Some(x), y),
            _ if let Some(optimizer) = self.optimizer
                && verb.patience[1].is_spent() =>
            {
                optimizer.act(self, verb, Some(x), y)
            }
            Action::Atop(u, v) => {
                let inner = self.dyad(v, x, y)?;
                self.monad(u, inner)
            }
            Action::Compose(u, v) => {
                let right = self.monad(v, y)?;
                let left = self.monad(v, x)?;
                self.dyad(u, left, right)
            }
            Action::Hook(f, g) => {
                let right = self.monad(g, y)?;
                self.dyad(f, x, right)
            }
            Action::Fork(f, g, h) => {
                let right = self.tine(h, Some(x.clone()), y.clone())?;
                let left = self.tine(f, Some(x), y)?;
                self.dyad(g, left, right)
            }
            Action::Reflex(u) => self.dyad(u, y, x),
            Action::Rank(u) | Action::Valences(_, u) | Action::Obverse(u, _) => self.dyad(u, x, y),
            _ => modifiers::act(self, verb, Some(x), y),
        }
    }

    /// An outer verb of a fork. Constants, `[` and `]` are so common there that they skip a call.
    #[inline(always)]
    fn tine(&mut self, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
        match &verb.action {
            Action::Constant(noun) if verb.cell_ranks == super::Ranks::INFINITE => Ok(noun.clone()),
            Action::Primitive(row) if let Some(left) = row.selects_left() => {
                Ok(x.filter(|_| left).unwrap_or(y))
            }
            _ => self.apply(verb, x, y),
        }
    }

    #[cold]
    #[inline(never)]
    fn act_on_new_stack(&mut self, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
        stack::deeper(|| match x {
            Some(x) => self.dyad_on_cells(verb, x, y),
            None => self.monad_on_cell(verb, y),
        })
    }

    /// Applies a verb to arguments that are already cells of its rank.
    #[inline]
    pub(crate) fn act(&mut self, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
        match x {
            x if y.is_by_value() && x.as_ref().is_none_or(Array::is_by_value) => {
                self.apply(verb, x, y)
            }
            Some(x) => self.dyad_on_cells(verb, x, y),
            None => self.monad_on_cell(verb, y),
        }
    }

    #[inline(always)]
    pub(crate) fn call_name(&mut self, name: Name, x: Option<Array>, y: Array) -> Result<Array> {
        limits::poll()?;
        if name.locative.is_some() {
            return self.call_locative(name, x, y);
        }
        let verb = verb_named(name, self.meaning_in_verb(name))?;
        self.call_value(&verb, x, y)
    }

    /// Calls the value of a name, which is most often an explicit verb.
    #[inline(always)]
    pub(crate) fn call_value(&mut self, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
        match &verb.action {
            Action::Explicit(definition) if !verb.refers_to_itself && stack::has_room() => {
                self.run_verb(definition, verb, x, y)
            }
            _ => self.call_other(verb, x, y),
        }
    }

    #[inline(never)]
    fn call_other(&mut self, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
        self.call(verb, x, y)
    }

    #[inline(never)]
    fn call_locative(&mut self, name: Name, x: Option<Array>, y: Array) -> Result<Array> {
        let (locale, base) = self.locate(name.locative.expect("the name is a locative"))?;
        let verb = verb_named(name, self.locales.get_in(locale, base))?;
        self.locales.enter(locale);
        let result = self.call_value(&verb, x, y);
        self.locales.leave();
        result
    }
}

/// Whether a verb is worth compiling for this one application.
#[inline(always)]
fn is_long_insertion(verb: &Verb, y: &Array) -> bool {
    matches!(verb.action, Action::Insert(_)) && y.tally() > 100 && verb.is_fresh(0)
}

#[inline(always)]
fn verb_named(name: Name, value: Option<&Value>) -> Result<Verb> {
    match value {
        Some(Value::Verb(verb)) => Ok(verb.clone()),
        Some(other) => Err(changed_class(name, other)),
        None => Err(value_error(name)),
    }
}

#[cold]
fn changed_class(name: Name, value: &Value) -> crate::Error {
    let class = value.class();
    crate::ErrorKind::Domain
        .because(format!("{name} was taken for a verb, and is now a {class}"))
        .with_hint(format!("give {name} its value before the phrase that uses it is defined"))
}
