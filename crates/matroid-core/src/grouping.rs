//! A counting sort, shared by the crates of this project. It is no part of the stable interface.

/// Groups values by a key below `keys`, keeping their order: a counting sort. Returns where each
/// group starts, where the last one ends, and the values.
pub fn group_by_key<T: Copy + Default>(
    keys: usize,
    pairs: impl Iterator<Item = (u32, T)> + Clone,
) -> (Vec<u32>, Vec<T>) {
    // Counts are kept two places on, so that after the sums `starts[key + 1]` is where the group of
    // `key` starts. Filling the group then moves it to where the next one starts.
    let mut starts = vec![0u32; keys + 2];
    pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
    (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
    let mut values = vec![T::default(); starts[keys + 1] as usize];
    pairs.for_each(|(key, value)| {
        let next = &mut starts[key as usize + 1];
        values[*next as usize] = value;
        *next += 1;
    });
    starts.pop();
    (starts, values)
}
