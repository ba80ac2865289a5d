//! One pass over the instructions, which carries forward what is known of the registers.

use super::SURPRISE;
use super::values::{Held, Known};
use crate::engine::code::{Code, Indices, Instruction, Operand, Operation};
use crate::engine::heat::{Seen, Sight};
use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, VecAssembler};

/// To start and to leave costs less than this many quick forms do.
const SHORTEST_STRETCH: usize = 2;

/// A way out, which is written after all the instructions.
struct Exit {
    label: DynamicLabel,
    answer: u32,
    unstored: Vec<Held>,
}

pub struct Writer<'a> {
    pub assembler: VecAssembler<X64Relocation>,
    pub code: &'a Code,
    pub position: usize,
    /// What each register of the window has in memory.
    pub known: Vec<Known>,
    /// The values in the processor's registers, the oldest first.
    pub held: Vec<Held>,
    /// Where to go if a check fails before this instruction has changed anything.
    pub leave: DynamicLabel,
    /// The same, for a check that had passed while the code was watched.
    pub surprise: DynamicLabel,
    /// In a routine, the one way out.
    pub failure: Option<DynamicLabel>,
    sight: Sight,
    labels: Vec<DynamicLabel>,
    /// For each instruction that a jump has gone forward to, what holds at all such jumps.
    arrivals: Vec<Option<Vec<Known>>>,
    exits: Vec<Exit>,
}

/// The machine code, and the offset for each instruction at which it is worth starting.
pub fn translate(code: &Code, sights: &[Option<Sight>]) -> Option<(Vec<u8>, Vec<Option<u32>>)> {
    let count = code.instructions.len();
    // Nothing is known where the quick forms come back in, nor where a loop starts again.
    let mut is_start = code.loop_ends();
    let mut writer = Writer::new(code);
    let (mut starts, mut is_native, mut is_reached) = (Vec::new(), Vec::new(), false);
    for (position, instruction) in code.instructions.iter().enumerate() {
        let offset = writer.begin(position, is_reached, is_start[position], sights[position]);
        let is_done = writer.instruction(instruction).is_some();
        if !is_done {
            writer.give_up(sights[position].is_none());
        }
        if !is_done || matches!(instruction.operation, Operation::NextItem(_)) {
            is_start[position + 1] = true;
            is_start.get_mut(instruction.target as usize).into_iter().for_each(|it| *it = true);
        }
        is_reached = is_done && !matches!(instruction.operation, Operation::Jump);
        starts.push(offset.filter(|_| is_start[position]));
        is_native.push(is_done);
    }
    let next = |&position: &usize| match &code.instructions[position] {
        Instruction { operation: Operation::Jump, target, .. } => Some(*target as usize),
        _ => Some(position + 1).filter(|&next| next < count),
    };
    for (position, start) in starts.iter_mut().enumerate() {
        let mut stretch = std::iter::successors(Some(position), next).take(SHORTEST_STRETCH);
        start.take_if(|_| !stretch.all(|position| is_native[position]));
    }
    starts.iter().any(Option::is_some).then_some(())?;
    Some((writer.finish()?, starts))
}

impl<'a> Writer<'a> {
    pub fn new(code: &'a Code) -> Self {
        let mut assembler = VecAssembler::new(0);
        let labels: Vec<_> =
            code.instructions.iter().map(|_| assembler.new_dynamic_label()).collect();
        Self {
            code,
            position: 0,
            known: vec![Known::Nothing; code.registers],
            held: Vec::new(),
            leave: labels[0],
            surprise: labels[0],
            failure: None,
            sight: [None; 4],
            arrivals: vec![None; labels.len()],
            labels,
            exits: Vec::new(),
            assembler,
        }
    }

    /// Joins the ways to an instruction, and gives its offset.
    pub fn begin(
        &mut self,
        position: usize,
        is_reached: bool,
        is_start: bool,
        sight: Option<Sight>,
    ) -> Option<u32> {
        let arrival = self.arrivals[position].take();
        if is_reached && (is_start || arrival.is_some()) {
            self.store_all();
        }
        if !is_reached || is_start || arrival.is_some() {
            self.held.clear();
        }
        match arrival.filter(|_| !is_start) {
            Some(arrival) if is_reached => Known::narrow(&mut self.known, &arrival),
            Some(arrival) => self.known = arrival,
            None if is_start || !is_reached => self.known.fill(Known::Nothing),
            None => {}
        }
        emit!(self; =>self.labels[position]);
        (self.position, self.sight) = (position, sight.unwrap_or_default());
        (self.leave, self.surprise) = (self.exit(0), self.exit(SURPRISE));
        self.assembler.offset().0.try_into().ok()
    }

    fn exit(&mut self, flag: u32) -> DynamicLabel {
        if let Some(failure) = self.failure {
            return failure;
        }
        let label = self.assembler.new_dynamic_label();
        let unstored = self.held.iter().filter(|held| !held.is_stored).copied().collect();
        self.exits.push(Exit { label, answer: self.position as u32 | flag, unstored });
        label
    }

    /// Leaves an instruction to the quick forms. One that has never run may yet be for native code.
    fn give_up(&mut self, is_unseen: bool) {
        let has_operands = !self.code.instructions[self.position].operands.is_empty();
        emit!(self; jmp =>if is_unseen && has_operands { self.surprise } else { self.leave });
    }

    fn finish(mut self) -> Option<Vec<u8>> {
        for exit in std::mem::take(&mut self.exits) {
            emit!(self; =>exit.label);
            exit.unstored.iter().for_each(|&held| self.write_back(held, Known::Nothing));
            emit!(self; mov eax, exit.answer as i32; ret);
        }
        self.assembler.finalize().ok()
    }

    /// The label of an instruction that this one may jump to. Everything must have been stored.
    pub fn aim(&mut self, target: u32) -> DynamicLabel {
        match &mut self.arrivals[target as usize] {
            Some(arrival) => Known::narrow(arrival, &self.known),
            arrival => *arrival = Some(self.known.clone()),
        }
        self.labels[target as usize]
    }

    /// What was seen in this place of the instruction's sight.
    pub fn sighted(&self, index: usize) -> Option<Seen> {
        self.sight[index]
    }

    pub fn seen(&self, operand: Operand) -> Option<Seen> {
        let operands = &self.code.instructions[self.position].operands;
        *self.sight.get(operands.iter().position(|&it| it == operand)?)?
    }

    /// Writes an instruction. If it gives none, what it has written changes nothing.
    pub fn instruction(&mut self, instruction: &Instruction) -> Option<()> {
        let (to, target) = (instruction.to, instruction.target);
        match (&instruction.operation, &instruction.operands[..]) {
            (Operation::Copy, &[y]) => self.copy(y, to?),
            (Operation::Clear, _) => self.clear(to?),
            (&Operation::Load(name), _) => self.load_global(name, to?),
            (&Operation::Assign(name, copula), &[y]) if to.is_none() => {
                self.assign_global(name, copula, y)
            }
            (Operation::Apply(verb), &[y]) => match (verb.atomic_monad, verb.primitive()) {
                (Some(op), _) => self.monad(op, y, to?),
                (_, Some(word!("#"))) => self.tally(y, to?),
                (_, Some(word!("{."))) => self.pick_end(y, false, to?),
                (_, Some(word!("{:"))) => self.pick_end(y, true, to?),
                _ => None,
            },
            (Operation::Apply(verb), &[y, x]) => match verb.atomic_dyad {
                Some(op) => self.dyad(op, x, y, to?),
                None if verb.is(word!("{")) => self.pick(Indices::AsGiven, &[x], y, to?),
                None => None,
            },
            (&Operation::Select(form), &[y, ref indices @ ..]) => self.pick(form, indices, y, to?),
            (&Operation::Amend(place, form), &[y, x, ref indices @ ..]) => {
                self.expect_sole_holder(place, y, to)?;
                self.put(form, indices, x, y)
            }
            (&Operation::Append(place), &[y, x]) => {
                self.expect_sole_holder(place, x, to)?;
                self.push(x, y)
            }
            (Operation::CheckAppend, &[y, x]) => self.whole(RAX, y).and(self.whole(RAX, x)),
            (operation, operands) => self.control(operation, operands, to, target),
        }
    }
}

/// The numbers of the processor's registers.
pub const RAX: u8 = 0;
pub const RCX: u8 = 1;
pub const RDX: u8 = 2;
