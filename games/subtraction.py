"""A game written in Python, to copy: take 1, 2 or 3 counters, and win by taking the last.

spiel-bai play "subtraction(counters=10)" --import games/subtraction.py
"""

import numpy as np
import pyspiel

_TYPE = pyspiel.GameType(
    short_name="subtraction",
    long_name="Subtraction",
    dynamics=pyspiel.GameType.Dynamics.SEQUENTIAL,
    chance_mode=pyspiel.GameType.ChanceMode.DETERMINISTIC,
    information=pyspiel.GameType.Information.PERFECT_INFORMATION,
    utility=pyspiel.GameType.Utility.ZERO_SUM,
    reward_model=pyspiel.GameType.RewardModel.TERMINAL,
    max_num_players=2,
    min_num_players=2,
    provides_information_state_string=False,
    provides_information_state_tensor=False,
    provides_observation_string=False,
    provides_observation_tensor=True,
    parameter_specification={"counters": 21},
)


class SubtractionGame(pyspiel.Game):
    def __init__(self, params: dict | None = None) -> None:
        params = {**_TYPE.parameter_specification, **(params or {})}
        info = pyspiel.GameInfo(
            num_distinct_actions=4,
            max_chance_outcomes=0,
            num_players=2,
            min_utility=-1.0,
            max_utility=1.0,
            utility_sum=0.0,
            max_game_length=params["counters"],
        )
        super().__init__(_TYPE, info, params)

    def new_initial_state(self) -> "SubtractionState":
        return SubtractionState(self)

    def make_py_observer(self, kind: object = None, params: object = None) -> "Observer":
        return Observer(self)


class Observer:
    """Only `train` and `network=` need this. The tensor marks the number of counters."""

    def __init__(self, game: SubtractionGame) -> None:
        self.tensor = np.zeros(game.get_parameters()["counters"] + 1, np.float32)
        self.dict = {"counters": self.tensor}

    def set_from(self, state: "SubtractionState", player: int) -> None:
        self.tensor[:] = np.arange(len(self.tensor)) == state.counters

    def string_from(self, state: "SubtractionState", player: int) -> str:
        return str(state)


class SubtractionState(pyspiel.State):
    def __init__(self, game: SubtractionGame) -> None:
        super().__init__(game)
        self.counters, self.mover = game.get_parameters()["counters"], 0

    def current_player(self) -> int:
        return pyspiel.PlayerId.TERMINAL if self.is_terminal() else self.mover

    def _legal_actions(self, player: int) -> list[int]:
        return list(range(1, min(self.counters, 3) + 1))

    def _apply_action(self, action: int) -> None:
        self.counters, self.mover = self.counters - action, 1 - self.mover

    def _action_to_string(self, player: int, action: int) -> str:
        return str(action)

    def is_terminal(self) -> bool:
        return self.counters == 0

    def returns(self) -> list[float]:
        if not self.is_terminal():
            return [0.0, 0.0]
        return [1.0, -1.0] if self.mover == 1 else [-1.0, 1.0]

    def __str__(self) -> str:
        return f"{self.counters} counters"


pyspiel.register_game(_TYPE, SubtractionGame)
