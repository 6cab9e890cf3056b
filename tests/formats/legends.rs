use sokod::{Collection, Legend};

use crate::{TINY, at, error};

const NUMBERS: &str = "wall=1,floor=0,floor=-1,goal=2,box=3,player=4,box_on_goal=15";

fn boards(text: &str, legend: &str) -> Vec<String> {
    let collection = Collection::from_text(text, Some(&legend.parse().unwrap())).unwrap();
    collection.entries.iter().map(|entry| entry.rows().join("\n")).collect()
}

#[test]
fn a_legend_overrides_the_letters_of_sok() {
    let text = "Level: Box 1\n######\n#&B.X#\n######";
    assert_eq!(boards(text, "box=B, player=&, box-on-goal=X"), ["######\n#@$.*#\n######"]);
    assert!(error(text).to_string().contains("legend, such as wall="));
}

#[test]
fn letters_that_clash_with_sok_point_to_the_legend() {
    let entry = crate::read("#####\n#PB.#\n#####").remove(0);
    assert!(entry.error().is_some() && entry.warnings[0].contains("legend"));
}

#[test]
fn any_character_can_be_a_symbol() {
    assert_eq!(boards("=====\n=>,;=\n=====", "wall==,player=>,box=,,goal=;"), [TINY]);
    assert_eq!(boards("🧱🧱🧱🧱🧱\n🧱🙂📦.🧱\n🧱🧱🧱🧱🧱", "wall=🧱,player=🙂,box=📦"), [TINY]);
}

#[test]
fn an_emoji_is_one_symbol_with_or_without_its_selector() {
    let text = "🧱🧱🧱🧱🧱🧱\n🧱👷🏽\u{200d}♀\u{fe0f}📦◻\u{fe0f}⭕🧱\n🧱🧱🧱🧱🧱🧱";
    for selector in ["", "\u{fe0f}", "\u{fe0e}"] {
        let legend =
            format!("wall=🧱,player=👷🏽\u{200d}♀,box=📦,floor=◻{selector},goal=⭕{selector}");
        assert_eq!(boards(text, &legend), ["######\n#@$ .#\n######"]);
    }
}

#[test]
fn built_in_legends_have_names() {
    for (name, wall, row) in [
        ("gym-sokoban", "0", "06414230"),
        ("reasoning_gym", "+", "+%@-@X$+"),
        ("RAGEN", "#", "#SX_XO√#"),
    ] {
        let text = format!("{0}\n{row}\n{0}", wall.repeat(8));
        assert_eq!(boards(&text, name), ["########\n#+$ $.*#\n########"], "{name}");
    }
    assert_eq!(boards("#######\n#p*.O@#\n#######", "puzzlescript"), ["#######\n#@$ .*#\n#######"]);
    assert_eq!(serde_json::from_str::<Legend>(r#""ragen""#).unwrap(), "ragen".parse().unwrap());
}

#[test]
fn the_error_names_the_legend_that_a_file_needs() {
    for (name, text, code) in [
        ("gym-sokoban", "[[0,0,0,0,0],[0,5,4,2,0],[0,0,0,0,0]]", "unknown_character"),
        ("gym-sokoban", "00000\n05420\n00000", "no_board"),
        ("reasoning-gym", "+ + + + +\n+ * @ X +\n+ + + + +", "no_board"),
        ("ragen", "#####\n#PXO#\n#####", "unknown_character"),
        ("puzzlescript", "######\n#P*.O#\n######", "unknown_character"),
    ] {
        let error = error(text);
        assert!(error.to_string().contains(&format!("--legend {name} ")), "{error}");
        assert_eq!(error.code(), code, "{text}");
    }
    let rows = Collection::from_rows(&["#####", "#PXO#", "#####"], None).unwrap();
    assert!(rows.entries[0].error().unwrap().to_string().contains("ragen"));
    assert_eq!(rows.entries[0].error().unwrap().square(), at(1, 2));
    assert!(!error("#####\n#@$x#\n#####").to_string().contains("look like"));
}

#[test]
fn numeric_grids_are_read_however_they_are_separated() {
    for text in [
        "1\n11111\n14321\n11111",
        "10 11\n1 1 1 1 1\n1 4 3 2 1\n1 1 1 1 1",
        "1\t1\t1\t1\t1\n1\t4\t3\t2\t1\n1\t1\t1\t1\t1",
        "map = [\n  [1, 1, 1, 1, 1, -1],\n  [1, 4, 3, 2, 1, 0],\n  [1, 1, 1, 1, 1, 0],\n];",
        "[[1,1,1,1,1],[1,4,3,2,1],[1,1,1,1,1]]",
        r#"{"grid": ["11111", "14321", "11111"]}"#,
    ] {
        assert_eq!(boards(text, NUMBERS), [TINY], "{text}");
        assert!(error(text).to_string().contains("legend"), "{text}");
    }
    assert_eq!(boards("1,1,1,1\n1,4,15,1\n1,1,1,1", NUMBERS), ["####\n#@*#\n####"]);
}

#[test]
fn a_number_that_the_legend_lacks_is_named() {
    let legend = NUMBERS.parse().unwrap();
    let collection = Collection::from_text("1,1,1,1\n1,4,27,1\n1,1,1,1", Some(&legend)).unwrap();
    let error = collection.entries[0].error().unwrap();
    assert_eq!(error.square(), at(1, 2));
    assert!(error.to_string().contains("27"));
}

#[test]
fn a_legend_may_be_a_json_object() {
    let object: Legend = serde_json::from_str(r#"{"wall": "X", "floor": [0, "7"]}"#).unwrap();
    assert_eq!(object, serde_json::from_str(r#""wall=X,floor=0,floor=7""#).unwrap());
}

#[test]
fn a_legend_that_makes_no_sense_is_refused() {
    for (legend, words) in [
        ("", "empty"),
        ("X", "wall=X"),
        ("gym", "gym-sokoban"),
        ("crate=B", "box_on_goal"),
        ("wall=XX", "one character"),
        ("wall=X,box=X", "two meanings"),
    ] {
        let error = legend.parse::<Legend>().unwrap_err();
        assert_eq!(error.code(), "bad_legend");
        assert!(error.to_string().contains(words), "{error}");
    }
}
