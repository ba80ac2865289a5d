//! From and amend on sparse arrays, at the cost of the entries and the indices.

use super::entries::{Builder, Entries, differing, push_position};
use crate::array::{Array, Shape, product};
use crate::error::{Result, ensure};
use crate::limits::memory;
use crate::verbs::amend::{Target, check_replacement};
use crate::verbs::from_indices;
use crate::verbs::index_forms::{Choice, check_axis_count, position, selectors};
use crate::verbs::join::append;
use crate::verbs::shape::ravel;

/// The positions that an index picks on `depth` neighbouring axes, which `frame` replaces.
struct Pick {
    axis: usize,
    depth: usize,
    frame: Shape,
    paths: Vec<i64>,
}

impl Pick {
    fn along_leading_axes(
        frame: &[usize],
        depth: usize,
        x: &Array,
        shape: &[usize],
    ) -> Result<Self> {
        check_axis_count(depth, shape.len())?;
        let indices = x.values::<i64>()?;
        let paths = indices
            .iter()
            .enumerate()
            .map(|(at, &index)| position(index, shape[at % depth]).map(|position| position as i64));
        memory::atom_count(frame)?;
        Ok(Self { axis: 0, depth, frame: frame.into(), paths: memory::try_collect(paths)? })
    }

    fn count(&self) -> usize {
        product(&self.frame)
    }

    fn path(&self, number: usize) -> &[i64] {
        &self.paths[number * self.depth..][..self.depth]
    }

    /// Some property of each axis, with those that are picked from replaced.
    fn spliced<T: Copy>(&self, axes: &[T], new: &[T]) -> Vec<T> {
        [&axes[..self.axis], new, &axes[self.axis + self.depth..]].concat()
    }
}

/// The picks of an index, in the order of their axes. Other axes are taken whole.
fn picks(target: Target, shape: &[usize]) -> Result<Vec<Pick>> {
    let paths = match target {
        Target::Items(x) => return Ok(vec![Pick::along_leading_axes(x.shape(), 1, x, shape)?]),
        Target::Paths(paths) => paths,
        Target::Boxed(contents) => match selectors(contents, shape.len())? {
            None => contents.clone(),
            Some(selectors) => {
                let mut picks = Vec::new();
                for (axis, selector) in selectors.iter().enumerate() {
                    if let Choice::Listed(frame, paths) = Choice::new(selector, shape[axis])? {
                        picks.push(Pick { axis, depth: 1, frame, paths: paths.into_owned() });
                    }
                }
                return Ok(picks);
            }
        },
    };
    let (&depth, frame) = paths.shape().split_last().unwrap_or((&1, &[]));
    Ok(vec![Pick::along_leading_axes(frame, depth, &paths, shape)?])
}

/// `x { y`, or None for several boxes that are not alike.
pub fn from(x: &Array, y: &Entries) -> Result<Option<Entries>> {
    let target = match x.as_slice::<Array>() {
        Some(_) => Target::new(x).ok(),
        None => Some(Target::Items(x)),
    };
    let picked = |target| picks(target, &y.shape)?.iter().try_rfold(y.clone(), pick_from);
    target.map(picked).transpose()
}

/// One of the cells under the first `depth` axes, counted in row order.
pub fn cell(y: &Entries, depth: usize, number: usize) -> Result<Entries> {
    let mut paths = Vec::new();
    push_position(number as i64, &y.shape[..depth], &mut paths);
    pick_from(y.clone(), &Pick { axis: 0, depth, frame: Shape::new(), paths })
}

fn pick_from(y: Entries, pick: &Pick) -> Result<Entries> {
    let shape = Shape::from_vec(pick.spliced(&y.shape, &pick.frame));
    ensure!(shape.len() <= memory::MAX_RANK, Limit, "there would be too many axes");
    let (mut builder, end) = (Builder::new(shape.len()), pick.axis + pick.depth);
    let mut add = |entry: usize, number: usize| {
        builder.push(entry, |out| {
            out.extend_from_slice(&y.row(entry)[..pick.axis]);
            push_position(number as i64, &pick.frame, out);
            out.extend_from_slice(&y.row(entry)[end..]);
        })
    };
    if pick.axis == 0 {
        for number in 0..pick.count() {
            crate::limits::poll()?;
            y.under(pick.path(number)).try_for_each(|entry| add(entry, number))?;
        }
    } else {
        let mut order = memory::collect(0..pick.count())?;
        order.sort_by_key(|&number| pick.path(number));
        for (entry, row) in y.rows().enumerate() {
            let path = &row[pick.axis..end];
            let rest = &order[order.partition_point(|&number| pick.path(number) < path)..];
            let mut matching = rest.iter().take_while(|&&number| pick.path(number) == path);
            matching.try_for_each(|&number| add(entry, number))?;
        }
    }
    let is_sparse = y.is_sparse[pick.axis..end].iter().any(|&sparse| sparse) || pick.depth == 0;
    let is_sparse = pick.spliced(&y.is_sparse, &vec![is_sparse; pick.frame.len()]);
    y.rebuilt(shape, is_sparse, builder)
}

/// `x m} y`, for a dense `x`. The element is stored only where something already was.
pub fn amend(x: &Array, m: &Array, y: &Entries) -> Result<Entries> {
    let picks = picks(Target::new(m)?, &y.shape)?;
    let shape =
        picks.iter().rfold(y.shape.to_vec(), |shape, pick| pick.spliced(&shape, &pick.frame));
    check_replacement(x.shape(), &shape)?;
    let count = memory::atom_count(&shape)?;
    if count == 0 {
        return Ok(y.clone());
    }
    let choices = picks
        .iter()
        .rfold(y.shape.to_vec(), |lengths, pick| pick.spliced(&lengths, &[pick.count()]));
    let (mut builder, mut chosen) = (Builder::new(y.rank()), Vec::new());
    builder.reserve(count)?;
    for at in 0..count {
        chosen.clear();
        push_position(at as i64, &choices, &mut chosen);
        builder.push(at % x.len(), |out| push_target(&picks, &chosen, out))?;
    }
    let (indices, sources) = builder.finish()?;
    let new = Entries { indices, values: from_indices::from(&sources, &ravel(x)?)?, ..y.clone() };
    let is_other = differing(&new.values, &y.element)?;
    let kept = new.rows().zip(is_other.data::<bool>());
    let kept = kept.map(|(row, &is_other)| is_other || !y.under(row).is_empty());
    let kept = Array::collect(&[new.count()], kept)?;
    merged(y, &new.filtered(&kept)?)
}

/// Appends the position that has this choice from each pick, and from each axis between them.
fn push_target(picks: &[Pick], chosen: &[i64], out: &mut Vec<i64>) {
    let (start, mut picks) = (out.len(), picks.iter().peekable());
    for &choice in chosen {
        match picks.next_if(|pick| pick.axis == out.len() - start) {
            Some(pick) => out.extend_from_slice(pick.path(choice as usize)),
            None => out.push(choice),
        }
    }
}

/// The entries of both, and those of `new` where they meet.
fn merged(old: &Entries, new: &Entries) -> Result<Entries> {
    let mut builder = Builder::new(old.rank());
    for (entry, row) in old.rows().chain(new.rows()).enumerate() {
        builder.push(entry, |out| out.extend_from_slice(row))?;
    }
    let both = Entries { values: append(&old.values, &new.values, None)?, ..old.clone() };
    both.rebuilt(old.shape.clone(), old.is_sparse.clone(), builder)
}
