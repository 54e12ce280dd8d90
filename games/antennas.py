"""A black box to optimise: the down-tilts of 21 antennas, scored by the users' mean SINR.

    spiel-bai optimize games/antennas.py "uct(order=graph)" --budget 5000

Seven sites stand on a hexagonal grid, with three sectors each. The antenna pattern, path loss and
powers are the usual 3GPP macro-cell ones. The layout, the users and the 16 tilts are as in
Hallberg Szabadvary's thesis.
"""

import numpy as np

TILTS = range(16)
USERS, FEW_USERS = 1000, 100

_SITE_SPACING = 900.0  # metres
_HEIGHT = 32.0 - 1.5  # of an antenna above a user
_NEAREST = 35.0
_POWER_DBM, _GAIN_DBI, _NOISE_DBM = 46.0, 14.0, -95.0
_SHADOWING_DB, _INDOOR_LOSS_DB = 8.0, 20.0


def _received_milliwatts() -> np.ndarray:
    """By antenna, tilt and user."""
    generator = np.random.default_rng(0)
    sites = np.append(0, _SITE_SPACING * np.exp(2j * np.pi * np.arange(6) / 6))
    users = (
        1.4
        * _SITE_SPACING
        * np.sqrt(generator.random(USERS))
        * np.exp(2j * np.pi * generator.random(USERS))
    )
    offsets = (users - sites[:, None]).repeat(3, axis=0)
    distance = np.maximum(np.abs(offsets), _NEAREST)
    boresights = np.radians(np.tile([30, 150, 270], len(sites)))[:, None]
    azimuth = np.degrees(np.angle(offsets * np.exp(-1j * boresights)))
    elevation = np.degrees(np.arctan(_HEIGHT / distance))

    horizontal = np.minimum(12 * (azimuth / 70) ** 2, 25)[:, None]
    vertical = np.minimum(12 * ((elevation[:, None] - np.array(TILTS)[:, None]) / 10) ** 2, 20)
    loss = 128.1 + 37.6 * np.log10(distance / 1000)
    loss += generator.normal(0, _SHADOWING_DB, (len(sites), USERS)).repeat(3, axis=0)
    loss += _INDOOR_LOSS_DB * (generator.random(USERS) < 0.5)
    return 10 ** (
        (_POWER_DBM + _GAIN_DBI - np.minimum(horizontal + vertical, 25) - loss[:, None]) / 10
    )


_RECEIVED = _received_milliwatts()
_ANTENNAS = np.arange(len(_RECEIVED))


def _mean_sinr(tilts: tuple[int, ...], users: int) -> float:
    """In dB. Each user is served by the strongest antenna, and all the others interfere."""
    received = _RECEIVED[_ANTENNAS, tilts, :users]
    signal = received.max(axis=0)
    interference = received.sum(axis=0) - signal
    return float(np.mean(10 * np.log10(signal / (interference + 10 ** (_NOISE_DBM / 10)))))


def _rivals() -> list[tuple[int, int]]:
    """Pairs of antennas that are the two strongest for at least one user in a hundred."""
    strongest_two = np.sort(np.argsort(_RECEIVED[:, 8], axis=0)[-2:], axis=0)
    pairs, counts = np.unique(strongest_two, axis=1, return_counts=True)
    return [tuple(pair) for pair in pairs.T[counts >= USERS / 100].tolist()]


def score(tilts: tuple[int, ...]) -> float:
    return _mean_sinr(tilts, USERS)


def rough_score(tilts: tuple[int, ...]) -> float:
    return _mean_sinr(tilts, FEW_USERS)


DOMAINS = [TILTS] * len(_ANTENNAS)
FIDELITIES, COSTS = [rough_score], [FEW_USERS / USERS]
INTERACTIONS = _rivals()
