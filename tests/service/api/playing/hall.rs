//! A generated level of any size, whose solution is known.

/// How far each box is from its goal.
pub const PUSHES: usize = 50;

/// An open hall with `columns` of `rows` boxes, each with its goal to the right, and a solution.
pub fn hall(columns: usize, rows: usize) -> (String, String) {
    let lane = format!(" ${}.  ", " ".repeat(PUSHES - 1));
    let (width, boxes) = (lane.len() * columns, format!("#{}#\n", lane.repeat(columns)));
    let (wall, floor) = ("#".repeat(width + 2), " ".repeat(width - 1));
    let level = format!("{wall}\n#@{floor}#\n{}# {floor}#\n{wall}", boxes.repeat(rows));
    let one = format!("d{}{}", "R".repeat(PUSHES), "l".repeat(PUSHES));
    let to_next = "u".repeat(rows) + &"r".repeat(lane.len());
    (level, vec![one.repeat(rows); columns].join(&to_next))
}
