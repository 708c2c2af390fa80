//! Rows of text in aligned columns.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

/// One line for each row, indented by two spaces. A column that is empty throughout takes no room.
pub fn table<const N: usize>(aligns: [Align; N], rows: &[[String; N]]) -> String {
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let mut text = String::new();
    for row in rows {
        let mut line = String::new();
        for ((field, align), width) in row.iter().zip(aligns).zip(widths).filter(|&(_, width)| width > 0) {
            let padding = " ".repeat(width - field.chars().count());
            line += &if align == Align::Left { format!("  {field}{padding}") } else { format!("  {padding}{field}") };
        }
        text += line.trim_end();
        text.push('\n');
    }
    text
}
