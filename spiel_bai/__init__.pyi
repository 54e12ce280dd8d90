"""The public names. `__init__.py` reads this list, and imports each on first use."""

from .adapters.keys import state_key as state_key
from .adapters.problem_games import problem_game as problem_game
from .bots.bai import BAIBot as BAIBot
from .bots.frontier import LUCBMinMaxBot as LUCBMinMaxBot
from .bots.frontier import MaximinRacingBot as MaximinRacingBot
from .bots.mfuct import MFUCTBot as MFUCTBot
from .bots.registry import make_bot as make_bot
from .core.decision import Decision as Decision
from .core.decision import Move as Move
from .core.decision import Play as Play
from .core.errors import InputError as InputError
from .core.errors import ResignedError as ResignedError
from .core.pickling import unpickle as unpickle
from .search.problems.identify import identify as identify
from .search.problems.lower_bound import lower_bound as lower_bound
from .search.problems.problem import Problem as Problem
from .search.problems.proof_sets import proof_sets as proof_sets
from .search.problems.theory import theory as theory
from .studies.accuracy.results import Accuracy as Accuracy
from .studies.accuracy.study import accuracy as accuracy
from .studies.bandits.choice import Selection as Selection
from .studies.bandits.regret import play_bandit as play_bandit
from .studies.bandits.select import estimate_mean as estimate_mean
from .studies.bandits.select import select as select
from .studies.blackbox.optimize import Optimum as Optimum
from .studies.blackbox.optimize import optimize as optimize
from .studies.complexity.results import Study as Study
from .studies.complexity.study import study as study
from .tournament.results import Results as Results
from .tournament.runner import read_tournament as read_tournament
from .tournament.runner import run_tournament as run_tournament
from .values.training import train as train
from .values.value import LearntValue as LearntValue

__version__: str
