"""The fixed-confidence algorithms, by the names that specs use. Each is a bot too."""

from typing import Any

from spiel_bai.identification.find_top_winner import FindTopWinner
from spiel_bai.identification.kl_lucb import KLLUCB
from spiel_bai.identification.lucb_method import LUCB
from spiel_bai.identification.lucb_micro import LUCBMicro
from spiel_bai.identification.m_lucb import MKLLUCB, MLUCB, MChernoff
from spiel_bai.identification.method import Method
from spiel_bai.identification.racing import MaximinRacing, PublishedRacing
from spiel_bai.identification.ugape import UGapE
from spiel_bai.identification.uniform import Uniform

METHODS: dict[str, type[Method[Any]]] = {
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
