use serde_json::{Value, json};

use super::{hint, searches, squares};
use crate::harness::Server;

#[test]
fn each_kind_names_only_the_boxes_that_matter() {
    let server = Server::start(&[]);
    for (kind, rows, boxes) in [
        ("dead_square", "########|#$   ..#|#  $ @ #|#      #|########", &[(1, 1)][..]),
        ("freeze", "#########|#. $$  .#|#  $ @ .#|#       #|#########", &[(1, 3), (1, 4)]),
        ("blocked_goal", "########|#.**   #|###  $ #|  # @  #|  ######", &[(1, 2), (1, 3)]),
        ("matching", "#########|# $  $ .#|#   $ @.#|#      .#|#########", &[(1, 2), (1, 5)]),
        ("corral", "#########|#.  @$  #|# $ #####|#.  #|#####", &[(1, 5)]),
    ] {
        let answer = hint(&server, &rows.replace('|', "\n"), "");
        let deadlock = &answer["deadlock"];
        assert_eq!(
            (&deadlock["kind"], squares(&deadlock["boxes"])),
            (&json!(kind), boxes.to_vec())
        );
        assert!(deadlock["message"].as_str().unwrap().ends_with('.'));
        assert_eq!((&answer["undo_moves"], &answer["next"]), (&Value::Null, &Value::Null));
    }
}

#[test]
fn goals_that_cannot_be_filled_are_named_and_no_box_is_blamed() {
    let server = Server::start(&[]);
    let answer = hint(&server, "9#|#*6-#|#2-$-$@-#|#7-#|4#-2#-#|3#.-.#-#|3#5-#|9#", "");
    assert_eq!(squares(&answer["deadlock"]["boxes"]), []);
    let goals = squares(&answer["deadlock"]["goals"]);
    assert!(
        !goals.is_empty() && goals.iter().all(|goal| [(5, 3), (5, 5)].contains(goal)),
        "{answer}"
    );
}

#[test]
fn undo_reaches_back_to_just_before_the_push_that_lost() {
    let server = Server::start(&[]);
    let level = "########\n#      #\n#  $ $ #\n#. @ . #\n########";
    for (moves, undo) in [("U", 1), ("Ud", 2), ("rlUdr", 3), ("URd", 3)] {
        let answer = hint(&server, level, moves);
        assert_eq!((&answer["undo_moves"], &answer["undo_proved"]), (&json!(undo), &json!(true)));
        assert_eq!(hint(&server, level, &moves[..moves.len() - undo])["verdict"], "solvable");
    }
    let started = searches(&server, "started");
    assert_eq!(hint(&server, level, "Udrl")["undo_moves"], 4);
    assert_eq!(searches(&server, "started"), started, "walking on needs no search");
}

#[test]
fn a_level_that_was_never_solvable_has_no_undo() {
    let answer = hint(&Server::start(&[]), "#######\n#$   .#\n#@$  .#\n#######", "R");
    assert_eq!((&answer["undo_moves"], &answer["undo_proved"]), (&Value::Null, &json!(true)));
}
