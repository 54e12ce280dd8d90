"""The plainest baseline: every leaf in turn, until LUCB-micro's stopping rule is met."""

from spiel_bai.compiled.jit import compiled
from spiel_bai.search.frontier.method import Guarantee
from spiel_bai.search.frontier.race import ROUND, ROUND_DONE, Race, RacingMethod, sample_round
from spiel_bai.search.frontier.run import NOBODY, Run, recommend
from spiel_bai.search.frontier.subgaussian import Intervals, SubgaussianMethod, separated_move


@compiled
def uniform(run: Run, race: Race, intervals: Intervals, until: int) -> int:
    while True:
        status = sample_round(run, race, race.progress[ROUND], until)
        if status != ROUND_DONE:
            return status
        best = separated_move(run, intervals)
        if best != NOBODY:
            return recommend(run, best)
        race.progress[ROUND] += 1


class Uniform(SubgaussianMethod, RacingMethod[Guarantee]):
    """A baseline that samples every leaf equally."""

    def _loop(self, until: int) -> int:
        return uniform(self.run, self.race, self._intervals, until)
