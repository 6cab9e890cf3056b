use serde_json::json;
use sokod::Collection;

use crate::{ROOMY, at, error, read, titles};

#[test]
fn boards_are_found_in_any_layout() {
    let (rows, text) = (ROOMY, ROOMY.join("\n"));
    let cells = ROOMY.map(|row| row.chars().map(String::from).collect::<Vec<_>>());
    for (document, expected) in [
        (json!(rows), vec![""]),
        (json!(text), vec![""]),
        (json!(cells), vec![""]),
        (json!(rows.map(|row| Vec::from_iter(row.chars().map(|it| format!(" {it} "))))), vec![""]),
        (json!([rows, text]), vec!["", ""]),
        (json!({"level": text, "moves": ""}), vec![""]),
        (
            json!({"name": "All", "levels": [{"id": 7, "map": rows}, {"id": 8, "title": "Z", "map": rows}]}),
            vec!["7", "Z"],
        ),
        (
            json!({"colours": ["#fff", "#000"], "starts": [[1, 2], [3, 4], [5, 6]], "level1": rows}),
            vec!["level1"],
        ),
    ] {
        let text = document.to_string();
        assert_eq!(titles(&text), expected, "{text}");
        assert!(read(&text).iter().all(|entry| entry.rows() == ROOMY), "{text}");
    }
}

#[test]
fn an_objects_levels_keep_their_order() {
    let rows = json!(ROOMY);
    assert_eq!(titles(&format!(r#"{{"2": {rows}, "10": {rows}, "1": {rows}}}"#)), ["2", "10", "1"]);
}

#[test]
fn authors_reach_the_levels_inside() {
    let document = json!({"author": "all", "levels": [{"author": "own", "rows": ROOMY}, ROOMY]});
    let authors: Vec<_> =
        read(&document.to_string()).into_iter().filter_map(|e| e.author).collect();
    assert_eq!(authors, ["own", "all"]);
}

#[test]
fn a_flat_map_is_cut_at_its_width() {
    for document in [
        json!({"width": 5, "map": "111111432111111"}),
        json!({"data": [1, 1, 1, 1, 1, 1, 4, 3, 2, 1, 1, 1, 1, 1, 1], "w": 5, "h": 3}),
        json!({"rows": 3, "tiles": "1,1,1,1,1,1,4,3,2,1,1,1,1,1,1"}),
        json!({"width": 5, "worlds": [{"map": "111111432111111"}]}),
        json!({"cols": "5", "state": "######@$.######"}),
    ] {
        let entries =
            crate::read_with(&document.to_string(), "wall=1,floor=0,goal=2,box=3,player=4");
        assert_eq!((entries.len(), entries[0].rows().join("\n")), (1, crate::TINY.into()));
    }
    let error = error(&json!({"width": 4, "map": "######@$.######"}).to_string());
    assert!(error.to_string().contains("15 cells is not whole rows of 4"), "{error}");
}

#[test]
fn a_size_or_a_shape_is_taken_in_the_order_that_closes_the_wall() {
    let map = crate::TINY.replace('\n', "");
    let sizes = [
        json!([5, 3]),
        json!([3, 5]),
        json!(["3", "5"]),
        json!("5x3"),
        json!(5),
        json!(3),
        json!({"w": 5, "h": 3}),
    ];
    for (key, size) in
        ["size", "shape"].iter().flat_map(|key| sizes.iter().map(move |it| (key, it)))
    {
        let document = json!({*key: size, "map": map}).to_string();
        assert_eq!(crate::only(&document).rows().join("\n"), crate::TINY, "{document}");
    }
    for code in
        [format!("size = (5, 3)\nmap = '{map}'"), format!("{{'shape': (3, 5), 'map': '{map}'}}")]
    {
        assert_eq!(crate::only(&code).rows().join("\n"), crate::TINY, "{code}");
    }
    for (document, cause) in [
        (json!({"size": [4, 3], "map": "####@$.-####"}), "may be 4 or 3 squares wide"),
        (json!({"size": [4, 3], "map": map}), "15 cells is not 3 rows of 4"),
    ] {
        let error = error(&document.to_string());
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn json_lines_are_a_collection() {
    let line = |title| json!({"title": title, "rows": ROOMY});
    assert_eq!(titles(&format!("{}\n{}\n", line("A"), line("Z"))), ["A", "Z"]);
}

#[test]
fn a_code_fence_or_a_comment_may_stand_around_json() {
    let document = format!("{:#}", json!({"A": ROOMY}));
    assert_eq!(titles(&format!("```json\n// saved today\n{document}\n```\n")), ["A"]);
}

#[test]
fn broken_json_is_refused_with_its_place() {
    let error = error("[\n\"#####\",\n\"#@$.#\"\n\"#####\"]");
    assert_eq!(error.code(), "malformed_file");
    assert!(error.to_string().contains("line 4"), "{error}");
}

#[test]
fn a_row_that_is_not_text_is_never_dropped() {
    assert_eq!(error(&json!(["#####", "#@$.#", null, "#####"]).to_string()).square(), at(2, 0));
    let rows = Collection::from_rows(&["#####", "#@$.#", "oops", "#####"], None).unwrap();
    assert_eq!(rows.entries[0].error().unwrap().square(), at(2, 0));
}
