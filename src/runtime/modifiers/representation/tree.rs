//! A phrase as a tree that grows to the right (`5!:4`). Nodes of one depth share a column.

use super::Phrase;
use crate::array::Array;
use crate::error::Result;
use crate::format::noun_phrase::EXACT;
use crate::format::{Style, padded};
use crate::limits::{memory, poll, stack};

/// Places in [`Style::box_characters`].
const UPRIGHT: usize = 9;
const LEVEL: usize = 10;

struct Node {
    /// A train has none.
    label: Option<Vec<u8>>,
    /// Each child, with the line that it starts on, counted from this node's first.
    children: Vec<(usize, Node)>,
    /// The lines that the node and its descendants take.
    height: usize,
    /// Which of them holds the node itself.
    middle: usize,
    /// A bit for each generation whose stem reaches the first line, and the last.
    stems: [u64; 2],
}

impl Node {
    fn new(label: Option<&[u8]>, nodes: Vec<Node>) -> Self {
        let mut children = Vec::<(usize, Node)>::new();
        for node in nodes {
            let below = |(top, upper): &(usize, Node)| {
                let would_touch =
                    upper.stems[1] & node.stems[0] != 0 && upper.height.max(node.height) > 1;
                top + upper.height + usize::from(would_touch)
            };
            children.push((children.last().map_or(0, below), node));
        }
        let (mut height, mut middle, mut stems) = (1, 0, [0; 2]);
        if let (Some((_, first)), Some((top, last))) = (children.first(), children.last()) {
            (height, middle) = (top + last.height, (first.middle + top + last.middle).div_ceil(2));
            stems = [
                first.stems[0] << 1 | u64::from(first.middle == 0),
                last.stems[1] << 1 | u64::from(last.middle + 1 == last.height),
            ];
        }
        Self { label: label.map(<[u8]>::to_vec), children, height, middle, stems }
    }

    fn of_noun(noun: &Array) -> Result<Self> {
        Ok(Self::new(Some(&EXACT.noun(noun)?), Vec::new()))
    }

    fn of(phrase: &Phrase) -> Result<Self> {
        let (label, parts) = match phrase {
            Phrase::Word(word) => (Some(word.as_bytes()), Vec::new()),
            Phrase::Noun(noun) => return Self::of_noun(noun),
            Phrase::Definition(definition) => {
                let kind = Self::new(Some(&[b'0' + definition.kind]), Vec::new());
                let text = padded(&[definition.lines.len()], &definition.lines)?;
                return Ok(Self::new(Some(b":"), vec![kind, Self::of_noun(&text)?]));
            }
            Phrase::Gerund(parts)
            | Phrase::Derived(parts)
            | Phrase::VerbTrain(parts)
            | Phrase::ModifierTrain(parts) => match (phrase, parts.get(1)) {
                (Phrase::Derived(_), Some(Phrase::Word(modifier))) => {
                    (Some(modifier.as_bytes()), parts.iter().step_by(2).collect())
                }
                _ => (None, parts.iter().collect()),
            },
        };
        let children = stack::deeper(|| parts.into_iter().map(Self::of).collect())?;
        Ok(Self::new(label, children))
    }

    /// The node's own part of its line, before it is stretched to its column.
    fn text(&self, level: u8) -> Vec<u8> {
        match &self.label {
            None => vec![level],
            Some(label) if self.children.is_empty() => [&[level, b' '], &label[..]].concat(),
            Some(label) => [&[level, b' '], &label[..], &[b' ', level]].concat(),
        }
    }
}

struct Canvas {
    lines: Vec<Vec<u8>>,
    /// The width of the column for each depth.
    widths: Vec<usize>,
    characters: [u8; 11],
}

pub fn draw(phrase: &Phrase, style: &Style) -> Result<Array> {
    let root = Node::of(phrase)?;
    let (mut widths, mut generation) = (Vec::new(), vec![&root]);
    while let Some(width) = generation.iter().map(|node| node.text(0).len()).max() {
        widths.push(width);
        generation =
            generation.iter().flat_map(|node| &node.children).map(|(_, child)| child).collect();
    }
    let width = widths.iter().sum::<usize>() + widths.len();
    let lines = memory::try_collect((0..root.height).map(|_| memory::filled(b' ', width)))?;
    let mut canvas = Canvas { lines, widths, characters: style.box_characters };
    canvas.paint(&root, 0, 1, 0)?;
    canvas.lines[root.middle][0] = canvas.characters[LEVEL];
    padded(&[root.height], &canvas.lines)
}

impl Canvas {
    fn paint(&mut self, node: &Node, top: usize, left: usize, depth: usize) -> Result<()> {
        poll()?;
        let (text, stem) = (node.text(self.characters[LEVEL]), left + self.widths[depth]);
        let (middle, mut rows) = (top + node.middle, Vec::new());
        for (offset, child) in &node.children {
            stack::deeper(|| self.paint(child, top + offset, stem + 1, depth + 1))?;
            rows.push(top + offset + child.middle);
        }
        if let (Some(&first), Some(&last)) = (rows.first(), rows.last()) {
            self.lines[middle][left..stem].fill(self.characters[LEVEL]);
            for row in first..=last {
                let down = usize::from(row > first) + usize::from(row == last);
                self.lines[row][stem] = self.characters[match (row == middle, rows.contains(&row)) {
                    _ if first == last => LEVEL,
                    (false, false) => UPRIGHT,
                    (false, true) => 3 * down,
                    (true, true) => 3 * down + 1,
                    (true, false) => 3 * down + 2,
                }];
            }
        }
        self.lines[middle][left..][..text.len()].copy_from_slice(&text);
        Ok(())
    }
}
