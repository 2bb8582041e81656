"""Which collocation methods of two stages pass the gate.

The marked ones are the examples in Dujardin and Lacroix-Violet, "Â- and Î-stability of collocation
Runge–Kutta methods".
"""

from fractions import Fraction
from itertools import combinations

import matplotlib.pyplot as plt

import ahat

values = [Fraction(k, 24) for k in range(-12, 37)]
verdicts = {pair: ahat.certify(pair).verdicts for pair in combinations(values, 2)}
for_heat = [pair for pair, holds in verdicts.items() if holds["Ahat"]]
for_waves = [pair for pair, holds in verdicts.items() if holds["Ihat"] and not holds["Ahat"]]
refused = [pair for pair, holds in verdicts.items() if not holds["Ihat"]]

figure, axes = plt.subplots(figsize=(6, 5.8), constrained_layout=True)
for pairs, colour, label in [(for_heat, "#8ecae6", "Â-stable: passes for every problem"),
                             (for_waves, "#ffb703", "Î-stable only: passes without dissipation"),
                             (refused, "#e0e0e0", "refused")]:
    axes.scatter(*zip(*pairs), s=36, marker="s", color=colour, linewidths=0, label=label)
for name in ["gauss:2", "1/3,2/3", "lobatto:2", "1/4,1/3"]:
    c1, c2 = ahat.certify(name).c
    axes.plot(c1, c2, "ko")
    axes.annotate(name, (c1, c2), xytext=(-7, -9), textcoords="offset points", ha="right")
axes.set(xlabel="$c_1$", ylabel="$c_2$", aspect="equal")
axes.legend(loc="lower right")
figure.savefig("gate_map.png", dpi=100)
