"""Points at equal lengths along a plane cubic, by SciPy's quad and brentq. Nothing is proved.

Arguments: the number of points, and the eight coefficients of x and y, constant terms first.
"""

import math
import sys

from scipy.integrate import quad
from scipy.optimize import brentq


def main(count: int, x: list[float], y: list[float]) -> None:
    def speed(t: float) -> float:
        dx = (3 * x[3] * t + 2 * x[2]) * t + x[1]
        return math.hypot(dx, (3 * y[3] * t + 2 * y[2]) * t + y[1])

    def length(a: float, b: float) -> float:
        return float(quad(speed, a, b, epsabs=0, epsrel=1e-13)[0])

    step, t = length(0, 1) / (count - 1), 0.0
    for k in range(count):
        print(k / (count - 1), t, *(((c[3] * t + c[2]) * t + c[1]) * t + c[0] for c in (x, y)))
        # Each point is sought from the one before, in a bracket of a few steps.
        reach = 2 * step / speed(t)
        while length(t, t + reach) < step:
            reach *= 2
        t = brentq(lambda s, start=t: length(start, s) - step, t, t + reach, xtol=1e-15)


if __name__ == "__main__":
    numbers = [float(word) for word in sys.argv[2:]]
    main(int(sys.argv[1]), numbers[:4], numbers[4:])
