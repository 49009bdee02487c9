//! Sums up repeated timings. The median is reported and not the mean, since a busy machine makes a few runs far too slow.

#[derive(Debug, PartialEq)]
pub struct Spread {
    pub least: f64,
    pub median: f64,
    pub most: f64,
}

impl Spread {
    /// There must be at least one value.
    pub fn of(values: &[f64]) -> Spread {
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        let last = sorted.len() - 1;
        let median = (sorted[last / 2] + sorted[last.div_ceil(2)]) / 2.0;
        Spread { least: sorted[0], median, most: sorted[last] }
    }
}

#[test]
fn the_median_of_an_even_count_lies_between_the_middle_two() {
    assert_eq!(Spread::of(&[4.0, 1.0, 2.0, 10.0]), Spread { least: 1.0, median: 3.0, most: 10.0 });
    assert_eq!(Spread::of(&[2.0, 1.0, 9.0]), Spread { least: 1.0, median: 2.0, most: 9.0 });
}
