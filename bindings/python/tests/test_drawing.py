from xml.etree import ElementTree

import sokod

PATH = "{http://www.w3.org/2000/svg}path"


def outlines(markup):
    return [path.get("d") for path in ElementTree.fromstring(markup).iter(PATH)]


def test_a_level_draws_each_piece_on_its_square(corridor):
    walls, box, player, goal = outlines(sokod.Level(corridor)._repr_svg_())
    assert walls.count("M") == 16
    assert [box[:4], player[:4], goal[:4]] == ["M2 1", "M1 1", "M5 1"]


def test_a_result_draws_its_pushes_and_keeps_its_title_as_text(corridor):
    markup = sokod.solve(f"{corridor}\nTitle: <script>&")._repr_html_()
    assert outlines(markup)[-1] == "M2.5 1.5l1 0M3.5 1.5l1 0M4.5 1.5l1 0"
    captions = list(ElementTree.fromstring(markup).itertext())
    assert captions == ["<script>&", "solved: 3 moves, 3 pushes", "RRR"]


def test_one_move_is_singular():
    [summary, _] = ElementTree.fromstring(sokod.solve("5#|#@$.#|5#")._repr_html_()).itertext()
    assert summary.removesuffix(", optimal") == "solved: 1 move, 1 push"


def test_a_failure_draws_its_cause():
    [result] = sokod.solve_many(["#####\n#@$<#\n#####"])
    assert "unknown character '<'" in "".join(
        ElementTree.fromstring(result._repr_html_()).itertext()
    )


def test_a_deadlock_marks_its_box(room):
    assert outlines(sokod.Hinter().hint(room, "RdrU", time=60)._repr_html_())[-1].startswith("M3 1")
