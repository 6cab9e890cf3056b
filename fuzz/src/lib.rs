//! What must hold for any file.

use std::sync::LazyLock;

use sokod::{Collection, Entry, Legend, SokWriter, Solution};

static LEGEND: LazyLock<Legend> = LazyLock::new(|| {
    let pairs = "wall=1,wall=X,floor=0,goal=2,box=3,box=B,player=4,player=&,box_on_goal=15";
    pairs.parse().expect("the legend is valid")
});

/// Reads `bytes` with and without a legend. Whatever is playable must survive being written, and
/// whatever is refused must stay so.
pub fn check_file(bytes: &[u8]) {
    for legend in [None, Some(&*LEGEND)] {
        match Collection::read(bytes, legend) {
            Ok(collection) => {
                check_collection(&collection);
                collection.entries.iter().filter(|it| it.error().is_some()).for_each(check_refused);
            }
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
}

fn check_collection(collection: &Collection) {
    let playable: Vec<&Entry> =
        collection.entries.iter().filter(|entry| entry.error().is_none()).collect();
    let mut sok = SokWriter::new(collection.title.as_deref());
    sok.comment(&collection.comment);
    for entry in &playable {
        let level = entry.level().expect("an entry without an error is playable");
        assert_eq!(unindented(level.rows()), unindented(entry.rows()));
        // A job keeps its level as rows, and reads them again.
        let again = Collection::from_rows(&level.rows(), None).expect("rows can be read");
        assert_eq!(again.entries[0].level().as_ref(), Ok(&level));
        // Moves have a target of their own. Here large counts would only slow the search.
        for game in entry.saved_games.iter().filter(|game| game.moves.len() < 5) {
            _ = Solution::check(&level, &game.moves);
        }
        sok.level(entry.title.as_deref(), entry.author.as_deref(), &entry.rows());
        sok.comment(&entry.comment);
        entry.saved_games.iter().for_each(|game| sok.saved_game(game));
        sok.solution("lR");
    }
    if playable.is_empty() {
        return;
    }
    let text = sok.finish();
    let again = Collection::from_text(&text, None).expect("a written file can be read");
    let facts =
        |entry: &Entry| (unindented(entry.rows()), entry.title.clone(), entry.author.clone());
    let before: Vec<_> = playable.into_iter().map(facts).collect();
    assert_eq!(again.entries.iter().map(facts).collect::<Vec<_>>(), before, "{text}");
    assert!(again.entries.iter().all(|entry| entry.error().is_none()), "{text}");
}

fn check_refused(entry: &Entry) {
    // Only a note, which is no part of the rows, tells such a board from Sokoban.
    if entry.error().is_some_and(|error| error.code() == "unsupported_game") {
        return;
    }
    let mut sok = SokWriter::new(None);
    sok.level(entry.title.as_deref(), entry.author.as_deref(), &entry.rows());
    let text = sok.finish();
    let again = Collection::from_text(&text, None).map(|it| it.entries).unwrap_or_default();
    assert!(again.iter().all(|entry| entry.error().is_some()), "{text}");
}

fn unindented(rows: Vec<String>) -> Vec<String> {
    let indent = rows.iter().filter_map(|row| row.find(|symbol| symbol != ' ')).min().unwrap_or(0);
    let rows = rows.iter().skip_while(|row| row.is_empty());
    rows.map(|row| row.get(indent..).unwrap_or("").to_owned()).collect()
}
