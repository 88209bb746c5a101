//! A counting sort, shared by the crates of this project. It is no part of the stable interface.

/// Groups values by a key below `keys`, keeping their order: a counting sort. Returns where each
/// group starts, where the last one ends, and the values.
pub fn group_by_key<T: Copy + Default>(
    keys: usize,
    pairs: impl Iterator<Item = (u32, T)> + Clone,
) -> (Vec<u32>, Vec<T>) {
    let (mut starts, mut values) = (Vec::new(), Vec::new());
    regroup(keys, pairs, &mut starts, &mut values);
    (starts, values)
}

/// [`group_by_key`], into arrays that are used again.
pub(crate) fn regroup<T: Copy + Default>(
    keys: usize,
    pairs: impl Iterator<Item = (u32, T)> + Clone,
    starts: &mut Vec<u32>,
    values: &mut Vec<T>,
) {
    // Counts are kept two places on, so that after the sums `starts[key + 1]` is where the group of
    // `key` starts. Filling the group then moves it to where the next one starts.
    starts.clear();
    starts.resize(keys + 2, 0);
    pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
    (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
    let count = starts[keys + 1] as usize;
    if values.capacity() < count {
        // Fresh memory that is asked for as zeros need not be written twice.
        *values = vec![T::default(); count];
    }
    values.resize(count, T::default());
    pairs.for_each(|(key, value)| {
        let next = &mut starts[key as usize + 1];
        values[*next as usize] = value;
        *next += 1;
    });
    starts.pop();
}
