"""Labels each level of a file with a plan of the fewest moves, as one line of JSON.

python label.py levels.txt > labels.jsonl
"""

import argparse
import json
import sys

import sokod


def label(result: sokod.Result) -> dict[str, object]:
    level, solution = result.level, result.solution
    return {
        "index": level.index,
        "title": level.title,
        "rows": level.rows,
        "status": result.status,
        "error": result.error.detail if result.error else None,
        # A plan that was not proved to be the shortest in time is kept, and says so.
        "optimal": solution.optimal if solution else None,
        "lurd": solution.lurd if solution else None,
        "actions": solution.gym_actions() if solution else None,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Label levels with plans of the fewest moves.")
    parser.add_argument("file", help="an XSB, SOK, SLC or JSON file of levels")
    parser.add_argument("--time", type=float, default=10, help="seconds for each level")
    parser.add_argument("--legend", help="what other symbols mean, such as gym-sokoban")
    args = parser.parse_args()
    try:
        levels = sokod.read(args.file, legend=args.legend)
        results = sokod.solve_many(
            levels, objective="moves", time=args.time, progress=sys.stderr.isatty()
        )
    except (OSError, sokod.SokodError) as error:
        sys.exit(f"{args.file}: {error}")
    for result in results:
        print(json.dumps(label(result)))


if __name__ == "__main__":
    main()
