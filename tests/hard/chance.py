"""Random numbers with few digits, so that a case reads as if someone had typed it."""

import math
import random


def rounded(value: float, digits: int = 4) -> float:
    return float(f"{value:.{digits}g}")


class Chance(random.Random):
    def between(self, low: float, high: float, unit: float = 1) -> float:
        """Uniform from `low` to `high`, times the unit."""
        return rounded(unit * self.uniform(low, high))

    def decades(self, low: float, high: float, unit: float = 1) -> float:
        """Uniform in the logarithm from `low` to `high`, times the unit."""
        return rounded(unit * math.exp(self.uniform(math.log(low), math.log(high))))

    def happens(self, probability: float) -> bool:
        return self.random() < probability
