"""Prints a problem file: a tree with uniformly random means.

python games/random_tree.py 5 5 5 --seed 1 > tree.json
"""

import argparse
import json

import numpy as np

import spiel_bai

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("widths", type=int, nargs="+", help="children a node, level by level")
    parser.add_argument("--seed", type=int)
    arguments = parser.parse_args()
    try:
        problem = spiel_bai.Problem.random(arguments.widths, seed=arguments.seed)
    except spiel_bai.InputError as error:
        parser.error(str(error))
    print(json.dumps(np.reshape(problem.means, arguments.widths).tolist()))
