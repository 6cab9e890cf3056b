use crate::puzzle::Solution;
use crate::puzzle::read::name;

pub(crate) const CSV_HEADER: [&str; 11] = [
    "index",
    "title",
    "author",
    "status",
    "reason",
    "moves",
    "pushes",
    "optimal",
    "elapsed_ms",
    "nodes",
    "lurd",
];

/// How one level of a collection ended.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CsvRow<'a> {
    pub index: usize,
    pub title: Option<&'a str>,
    pub author: Option<&'a str>,
    pub status: &'a str,
    /// The limit that was reached, or what is wrong with the level.
    pub reason: Option<&'a str>,
    pub solution: Option<&'a Solution>,
    pub elapsed_ms: Option<f64>,
    pub nodes: Option<u64>,
}

/// A table of results.
pub(crate) fn write_csv<'a>(rows: impl IntoIterator<Item = CsvRow<'a>>) -> String {
    let records =
        [CSV_HEADER.map(String::from)].into_iter().chain(rows.into_iter().map(CsvRow::cells));
    csv_table(records.map(Vec::from))
}

/// Records of one length, as RFC 4180 describes them.
pub(crate) fn csv_table(records: impl Iterator<Item = Vec<String>>) -> String {
    let mut builder = csv::WriterBuilder::new();
    let mut writer = builder.terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    for record in records {
        writer.write_record(record).expect("records of one length fit in memory");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

impl CsvRow<'_> {
    pub fn cells(self) -> [String; 11] {
        let of_solution =
            |field: fn(&Solution) -> String| self.solution.map(field).unwrap_or_default();
        [
            self.index.to_string(),
            csv_text(self.title),
            csv_text(self.author),
            csv_text(Some(self.status)),
            csv_text(self.reason),
            of_solution(|solution| solution.moves.to_string()),
            of_solution(|solution| solution.pushes.to_string()),
            of_solution(|solution| solution.optimal.to_string()),
            self.elapsed_ms.map(|elapsed| format!("{elapsed:.3}")).unwrap_or_default(),
            self.nodes.map(|nodes| nodes.to_string()).unwrap_or_default(),
            of_solution(|solution| solution.lurd.clone()),
        ]
    }
}

/// One line that a spreadsheet will not run as a formula, even where it splits at semicolons.
pub(crate) fn csv_text(value: Option<&str>) -> String {
    let mut safe = String::new();
    let mut begins_cell = true;
    for symbol in value.and_then(name).unwrap_or_default().chars() {
        if begins_cell && "=+-@＝＋－＠".contains(symbol) {
            safe.push('\'');
        }
        begins_cell = symbol == ';' || (begins_cell && matches!(symbol, ' ' | '"'));
        safe.push(symbol);
    }
    safe
}
