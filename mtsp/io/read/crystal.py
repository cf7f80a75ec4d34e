"""TSPLIB's XRAY1 and XRAY2: the time that a diffractometer's three motors need between two settings."""

import numpy as np

from mtsp.support.arrays import Floats
from mtsp.support.limits import check_places

_MOTOR_SPEEDS = {"XRAY1": (1.0, 1.0, 1.0), "XRAY2": (1.25, 1.5, 1.15)}


def crystal_matrix(kind: str, angles: Floats) -> Floats:
    """The slowest motor decides, in hundredths. The first one turns either way round."""
    check_places(len(angles), f"This {kind} file", matrix=True)
    slowest = np.zeros((len(angles), len(angles)))
    for motor, speed in enumerate(_MOTOR_SPEEDS[kind]):
        turn = np.abs(angles[:, motor, None] - angles[:, motor])
        if motor == 0:
            turn = np.minimum(turn, np.abs(turn - 360.0))
        np.maximum(slowest, turn / speed, out=slowest)
    return np.floor(100.0 * slowest + 0.5)
