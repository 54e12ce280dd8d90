"""The fixed-confidence algorithms, by the names that specs use. Each is a bot too."""

from typing import Any

from spiel_bai.search.frontier.find_top_winner import FindTopWinner
from spiel_bai.search.frontier.kl_lucb import KLLUCB
from spiel_bai.search.frontier.lucb_method import LUCB
from spiel_bai.search.frontier.lucb_micro import LUCBMicro
from spiel_bai.search.frontier.m_lucb import MKLLUCB, MLUCB, MChernoff
from spiel_bai.search.frontier.method import Method
from spiel_bai.search.frontier.racing import MaximinRacing, PublishedRacing
from spiel_bai.search.frontier.rule import UserRule
from spiel_bai.search.frontier.ugape import UGapE
from spiel_bai.search.frontier.uniform import Uniform

BUILT_IN: dict[str, type[Method[Any]]] = {
    "lucb": LUCB,
    "racing": MaximinRacing,
    "lucb_micro": LUCBMicro,
    "m_lucb": MLUCB,
    "m_kl_lucb": MKLLUCB,
    "m_chernoff": MChernoff,
    "m_racing": PublishedRacing,
    "kl_lucb": KLLUCB,
    "ugape": UGapE,
    "find_top_winner": FindTopWinner,
    "uniform": Uniform,
}
METHODS = BUILT_IN | {"rule": UserRule}
