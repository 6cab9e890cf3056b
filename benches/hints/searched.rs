//! Hints that need a search, on the levels of a file.

use std::collections::HashSet;

use sokod::{Collection, Level};

use crate::connection::Connection;
use crate::levels::indented;
use crate::service::Service;
use crate::{hint, spread};

fn levels(file: &[u8]) -> Vec<Level> {
    let entries = Collection::read(file, None).unwrap().entries;
    entries.iter().map(|entry| entry.level().unwrap()).collect()
}

fn text(level: &Level) -> String {
    level.rows().join("\n")
}

/// The hint for each start position, with the default time and nothing cached.
pub async fn first(file: &[u8]) {
    let (service, levels) = (Service::start(), levels(file));
    let (mut connection, mut times, mut unknown) = (service.connect().await, vec![], vec![]);
    for (index, level) in (1..).zip(&levels) {
        let (answer, milliseconds) = hint(&mut connection, &text(level), "").await;
        times.push(milliseconds);
        unknown.extend((answer["verdict"] == "unknown").then_some(index));
    }
    let (answered, all) = (levels.len() - unknown.len(), levels.len());
    println!("first hints: {answered} of {all} answered, {}; unknown: {unknown:?}", spread(times));
}

/// Level by level: the first hint, and the one after a stray push that follows it.
pub async fn each(file: &[u8]) {
    for entry in Collection::read(file, None).unwrap().entries {
        // A service of its own, so that no other level's search is paused in it.
        let (service, level) = (Service::start(), entry.level().unwrap());
        let (mut connection, board) = (service.connect().await, text(&level));
        let (answer, milliseconds) = hint(&mut connection, &board, "").await;
        let title = entry.title.unwrap_or_else(|| entry.index.to_string());
        print!("{title}: {} in {milliseconds:.1} ms", answer["verdict"]);
        if let Some(lurd) = answer["next"]["lurd"].as_str()
            && let Some(astray) = other_push(&level.after(lurd).unwrap())
        {
            let (answer, milliseconds) =
                hint(&mut connection, &board, &format!("{lurd}{astray}")).await;
            print!("; after a stray push, {} in {milliseconds:.1} ms", answer["verdict"]);
        }
        println!();
    }
}

/// The hint after a random push, at each of the first steps of each level.
pub async fn stray(file: &[u8]) {
    const STEPS: usize = 4;
    let service = Service::start();
    let mut connection = service.connect().await;
    let mut times = ["solvable", "deadlocked", "unknown"].map(|verdict| (verdict, Vec::new()));
    for level in levels(file) {
        let (board, mut moves) = (text(&level), String::new());
        for _ in 0..STEPS {
            let (answer, _) = hint(&mut connection, &board, &moves).await;
            let Some(lurd) = answer["next"]["lurd"].as_str() else { break };
            moves += lurd;
            let Some(astray) = other_push(&level.after(&moves).unwrap()) else { continue };
            let (answer, milliseconds) =
                hint(&mut connection, &board, &(moves.clone() + &astray)).await;
            let kind = times.iter_mut().find(|(verdict, _)| answer["verdict"] == *verdict);
            kind.into_iter().for_each(|(_, times)| times.push(milliseconds));
        }
    }
    for (verdict, times) in times.into_iter().filter(|(_, times)| !times.is_empty()) {
        println!("after a stray push, {} {verdict}: {}", times.len(), spread(times));
    }
}

/// A random walk up to its first push.
fn other_push(level: &Level) -> Option<String> {
    let boxes = |level: &Level| text(level).replace(|symbol| !"$*\n".contains(symbol), " ");
    let (mut random, mut moves, mut now) = (1_u64, String::new(), level.clone());
    for _ in 0..1000 {
        random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let letter = ["l", "u", "r", "d"][(random >> 62) as usize];
        let Ok(next) = now.after(letter) else { continue };
        (moves, now) = (moves + letter, next);
        if boxes(&now) != boxes(level) {
            return Some(moves);
        }
    }
    None
}

/// Follows hints to the end of each level in `optima`, a table of `index` and `pushes`.
pub async fn follow(file: &[u8], optima: &[u8]) {
    let rows = str::from_utf8(optima).unwrap().lines().skip(1).map(|row| {
        let mut numbers = row.split('\t').map(|number| number.parse::<usize>().unwrap());
        (numbers.next().unwrap(), numbers.next().unwrap())
    });
    let (optima, levels) = (Vec::from_iter(rows), levels(file));
    for (manner, is_cold) in [("one server", false), ("the board alone, never cached", true)] {
        let service = Service::start();
        let mut connection = service.connect().await;
        let (mut pushes, mut fewest, mut optimal, mut unfinished) = (0, 0, 0, Vec::new());
        for &(index, best) in &optima {
            match play(&mut connection, &levels[index - 1], is_cold).await {
                Some(taken) => {
                    (pushes, fewest) = (pushes + taken, fewest + best);
                    optimal += usize::from(taken == best);
                }
                None => unfinished.push(index),
            }
        }
        let (ratio, all) = (pushes as f64 / fewest as f64, optima.len());
        println!(
            "{manner}: {pushes} pushes, {ratio:.4} of the fewest, {optimal} of {all} optimal; \
             unfinished: {unfinished:?}"
        );
    }
}

/// The pushes that it took. None after a loop, or a hint that is unknown.
async fn play(connection: &mut Connection, level: &Level, is_cold: bool) -> Option<usize> {
    let (mut moves, mut boards) = (String::new(), HashSet::new());
    loop {
        let board = text(&level.after(&moves).unwrap());
        let (answer, _) = if is_cold {
            hint(connection, &indented(&board, boards.len()), "").await
        } else {
            hint(connection, &text(level), &moves).await
        };
        if answer["verdict"] == "solved" {
            return Some(moves.matches(char::is_uppercase).count());
        }
        moves += answer["next"]["lurd"].as_str().filter(|_| boards.insert(board))?;
    }
}
