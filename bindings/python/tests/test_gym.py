import random

import numpy as np
import pytest
import sokod
from gym_sokoban.envs import SokobanEnv


def environment(seed):
    random.seed(seed)
    np.random.seed(seed)
    return SokobanEnv(dim_room=(7, 7), num_boxes=2, max_steps=1000)


def play(env, actions):
    """Whether the environment is won by the last action, and no sooner."""
    steps = [env.step(action, observation_mode="tiny_rgb_array") for action in actions]
    ends = [done for _, _, done, _ in steps]
    return ends == [False] * (len(actions) - 1) + [True] and steps[-1][3]["all_boxes_on_target"]


@pytest.mark.parametrize(("seed", "push_only"), [(1, False), (2, False), (3, True)])
def test_a_solution_wins_in_the_real_environment(seed, push_only):
    env = environment(seed)
    level = sokod.Level.from_gym(env.room_state, env.room_fixed)
    actions = sokod.solve(level, objective="moves").solution.gym_actions(push_only=push_only)
    assert play(env, actions)


def test_goals_that_pieces_hide_are_found():
    env = environment(1)
    env.room_fixed = np.pad([[2, 1, 1, 1], [2, 1, 1, 1]], 1)
    env.room_state = np.pad([[5, 1, 4, 1], [4, 1, 1, 1]], 1)
    env.player_position = np.array([1, 1])
    level = sokod.Level.from_gym(env.room_state, env.room_fixed)
    assert level.rows[1:3] == ["#+ $ #", "#*   #"]
    assert play(env, sokod.solve(level).solution.gym_actions())
    with pytest.raises(sokod.SokodError, match="shape"):
        sokod.Level.from_gym(env.room_state, env.room_fixed[1:])
