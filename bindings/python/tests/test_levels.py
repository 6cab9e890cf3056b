import copy
import io
import pickle

import numpy as np
import pytest
import sokod
from sokod import Level, SokodError

ROWS = ["#####", "#@$.#", "#####"]
NUMBERS = [[0, 0, 0, 0, 0], [0, 5, 4, 2, 0], [0, 0, 0, 0, 0]]
LEGEND = {"wall": 0, "floor": [1, -1], "goal": 2, "box": 4, "player": 5}
FILE = "; Good\n#####\n#@$.#\n#####\nAuthor: Zoë\nSolution\nR\n\n; Bad\n#####\n#@$$#\n#####\n"


@pytest.mark.parametrize(
    ("source", "legend"),
    [
        ("\n".join(ROWS), None),
        ("\r\n".join(ROWS).encode("utf-16"), None),
        (ROWS, None),
        (tuple(ROWS), None),
        ([list(row) for row in ROWS], None),
        (np.array(ROWS), None),
        (np.array([list(row) for row in ROWS], dtype="S1"), None),
        (["XXXXX", "XPB.X", "XXXXX"], "wall=X,player=P,box=B"),
        ([",,,,,", ",@$.,", ",,,,,"], {"wall": ",", "floor": " "}),
        (NUMBERS, LEGEND),
        (NUMBERS, "gym-sokoban"),
        (np.array(NUMBERS, dtype=np.uint8), LEGEND),
        (np.array(NUMBERS, dtype=np.float32), LEGEND),
        (list(np.array(NUMBERS)), {name: np.array(cell) for name, cell in LEGEND.items()}),
        ([list(row) for row in np.array(NUMBERS) * 10 - 10], "wall=-10,goal=10,box=30,player=40"),
    ],
)
def test_each_form_gives_the_same_level(source, legend):
    assert Level(source, legend=legend).rows == ROWS
    assert sokod.solve(source, legend=legend).solution.lurd == "R"


def test_squares_count_in_the_array_as_given():
    grid = np.pad(np.array(NUMBERS), ((2, 0), (3, 0)), constant_values=1)
    level = Level(grid, legend=LEGEND)
    assert (grid[level.player], grid[level.boxes[0]], grid[level.goals[0]]) == (5, 4, 2)
    assert (len(level.walls), level.height, level.width) == (12, 5, 8)


@pytest.mark.parametrize(
    ("source", "legend", "code"),
    [
        ("", None, "no_board"),
        ([], None, "no_board"),
        (None, None, "no_board"),
        (7, None, "no_board"),
        ([1, 2, 3], LEGEND, "no_board"),
        (np.zeros((3, 3, 3)), LEGEND, "no_board"),
        (np.full((3, 3), np.nan), LEGEND, "no_board"),
        (np.zeros((600, 600)), LEGEND, "board_too_large"),
        (NUMBERS, None, "unknown_character"),
        (["#####", "#@$\ud800#", "#####"], None, "unknown_character"),
        ("#####\n# $.#\n#####", None, "no_player"),
        (FILE, None, "index_required"),
        (ROWS, "nonsense", "bad_legend"),
        (ROWS, {"lava": 1}, "bad_legend"),
        (ROWS, {"wall": None}, "bad_legend"),
        (ROWS, 3, "bad_legend"),
    ],
)
def test_bad_input_has_the_apis_code(source, legend, code):
    with pytest.raises(SokodError) as raised:
        sokod.solve(source, legend=legend)
    assert raised.value.code == code
    assert isinstance(raised.value, ValueError)


def test_an_error_names_its_square_and_survives_pickling():
    with pytest.raises(SokodError, match="unknown character 'x'") as raised:
        Level(["#####", "#@$x#", "#####"])
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.code, error.row, error.col, error.move) == ("unknown_character", 1, 3, None)


def test_a_file_keeps_its_notes_and_its_bad_boards(tmp_path):
    path = tmp_path / "levels.sok"
    path.write_text(FILE, encoding="utf-16")
    for file in (path, str(path), io.StringIO(FILE), io.BytesIO(FILE.encode())):
        good, bad = sokod.read(file)
        assert (good.index, good.title, good.author, good.saved_games) == (1, "Good", "Zoë", ["R"])
        assert (bad.index, bad.rows[1], bad.error.code) == (2, "#@$$#", "unequal_boxes_and_goals")
    assert Level(path, index=1) == good
    with pytest.raises(SokodError, match="2 boxes and 0 goals"):
        sokod.solve(bad)
    for index in (-1, 0, 3, 1 << 70):
        with pytest.raises(SokodError, match=f"no level {index}"):
            Level(path, index=index)


def test_an_endless_file_is_refused():
    with pytest.raises(SokodError, match="larger than 8 MiB"):
        sokod.read("/dev/zero")


def test_levels_survive_pickling(levels):
    with_margins = Level(["", "  #####", "  #@$.#", "  #####"])
    open_wall = Level(["#####", "#.$ @", "#####"])
    assert open_wall.warnings
    for level in [*levels, *sokod.parse(FILE), with_margins, open_wall, open_wall.after("l")]:
        for twin in (pickle.loads(pickle.dumps(level)), copy.deepcopy(level)):
            assert (twin, hash(twin)) == (level, hash(level))
            for name in ("index", "title", "author", "warnings", "saved_games", "error"):
                assert getattr(twin, name) == getattr(level, name)


def test_a_won_position_is_still_won_after_pickling(corridor):
    won = pickle.loads(pickle.dumps(Level(corridor).after("R*R").after("2R")))
    assert sokod.verify(won, "").solved
    assert not sokod.verify(won.rows, "").solved


def test_a_file_name_or_a_list_of_levels_is_not_taken_for_a_level(levels_file):
    with pytest.raises(SokodError, match=r"read it with sokod\.read"):
        sokod.solve(str(levels_file))
    with pytest.raises(SokodError, match="solve_many"):
        sokod.solve(sokod.read(levels_file))


def test_an_index_is_a_whole_number():
    assert Level(ROWS, index=np.int64(1)).rows == ROWS
    for index in ("1", 1.5):
        with pytest.raises(SokodError, match="`index`: give a whole number"):
            Level(ROWS, index=index)
