//! Measures how far one word is from another.

/// Insertions, deletions, replacements and swaps of neighbours.
pub fn edit_distance(left: &str, right: &str) -> usize {
    let letters = |text: &str| text.chars().take(100).collect::<Vec<_>>();
    let (left, right) = (letters(left), letters(right));
    let mut table: Vec<Vec<usize>> = (0..=left.len()).map(|row| (row..=row + right.len()).collect()).collect();
    for row in 1..=left.len() {
        for column in 1..=right.len() {
            let replaced = table[row - 1][column - 1] + usize::from(left[row - 1] != right[column - 1]);
            let mut best = replaced.min(table[row - 1][column] + 1).min(table[row][column - 1] + 1);
            if row > 1 && column > 1 && left[row - 1] == right[column - 2] && left[row - 2] == right[column - 1] {
                best = best.min(table[row - 2][column - 2] + 1);
            }
            table[row][column] = best;
        }
    }
    table[left.len()][right.len()]
}
