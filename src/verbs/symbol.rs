//! Symbols made from text, and their text again.

use crate::array::assembly::assemble;
use crate::array::{Array, Symbol, Type, joined, product};
use crate::error::{Result, ensure, fail};
use crate::format::rows_of;
use crate::format::unicode::utf8;
use crate::limits::memory;

/// `s: y`
pub fn symbols(y: &Array) -> Result<Array> {
    let form = match y.ty() {
        Type::Boxed => -5i64,
        ty if ty.is_character() && y.rank() > 1 => -4,
        ty if ty.is_character() => -1,
        _ => fail!(Domain, "symbols are made from text, not {}", y.description()),
    };
    symbols_as(&Array::atom(form), y)
}

/// `s:^:_1 y`
pub fn inverse(y: &Array) -> Result<Array> {
    y.cast(Type::Symbol)?.map(|symbol: &Symbol| Array::string(symbol.text()))
}

/// `x s: y`. A positive `x` takes symbols apart, and its negative puts them together.
pub fn symbols_as(x: &Array, y: &Array) -> Result<Array> {
    match x.value::<i64>()? {
        1 => razed(y, b"`", b""),
        2 => razed(y, b"", b"\0"),
        3 => in_rows(y, 0),
        4 => in_rows(y, b' '),
        5 => inverse(y),
        6 => y.cast(Type::Symbol)?.map(|symbol: &Symbol| symbol.index() as i64),
        7 => ordinals(&y.cast(Type::Symbol)?),
        -1 => cut(y, true),
        -2 => cut(y, false),
        -3 => from_rows(y, 0),
        -4 => from_rows(y, b' '),
        -5 => y.cast(Type::Boxed)?.try_map(from_string),
        -6 => y.cast(Type::Integer)?.try_map(|&index: &i64| {
            match Symbol::from_index(memory::length(index)) {
                Some(symbol) => Ok(symbol),
                None => fail!(Index, "no symbol has the number {index}"),
            }
        }),
        other => fail!(Domain, "the forms of s: are 1 to 7 and _1 to _6, not {other}"),
    }
}

fn from_string(text: &Array) -> Result<Symbol> {
    ensure!(text.rank() <= 1, Rank, "a symbol is made from a string, not {}", text.description());
    match text.as_slice() {
        Some(bytes) => Ok(Symbol::new(bytes)),
        None => Ok(Symbol::new(&utf8(text)?)),
    }
}

/// The pieces of a string, whose first or last character parts them.
fn cut(y: &Array, by_first: bool) -> Result<Array> {
    ensure!(y.rank() <= 1, Rank, "a string is needed, not {}", y.description());
    let text = y.values::<u32>()?;
    let ends = if by_first { text.split_first() } else { text.split_last() };
    let Some((fret, rest)) = ends else { return Ok(Array::empty_list(Type::Symbol)) };
    let mut start = usize::from(by_first);
    let mut symbols = memory::vec(rest.iter().filter(|&code| code == fret).count() + 1)?;
    for piece in rest.split(|code| code == fret) {
        symbols.push(from_string(&y.view(start, &[piece.len()]))?);
        start += piece.len() + 1;
    }
    Ok(Array::list(symbols))
}

fn from_rows(y: &Array, padding: u8) -> Result<Array> {
    let (frame, length) = rows_of(y.shape());
    let symbol = |row: usize| {
        let text = utf8(&y.view(row * length, &[length]))?;
        Ok(Symbol::new(
            &text[..text.iter().rposition(|&byte| byte != padding).map_or(0, |last| last + 1)],
        ))
    };
    Ok(Array::new(frame, memory::try_collect((0..product(frame)).map(symbol))?))
}

fn razed(y: &Array, before: &[u8], after: &[u8]) -> Result<Array> {
    let mut out = Vec::<u8>::new();
    for text in y.values::<Symbol>()?.iter().map(|symbol| symbol.text()) {
        memory::reserve(&mut out, text.len() + 1)?;
        out.extend(before.iter().chain(&*text).chain(after));
    }
    Ok(Array::list(out))
}

fn in_rows(y: &Array, padding: u8) -> Result<Array> {
    match inverse(y)?.data() {
        [] => Array::fills(Type::Char, &joined(y.shape(), &[0])),
        texts => assemble(y.shape(), texts, Some(&Array::atom(padding))),
    }
}

/// Numbers that are in the order of the symbols.
fn ordinals(y: &Array) -> Result<Array> {
    let mut sorted = memory::collect(y.data::<Symbol>().iter().map(|symbol| symbol.text()))?;
    sorted.sort_unstable();
    y.map(|symbol: &Symbol| sorted.partition_point(|text| *text < symbol.text()) as i64)
}
