"""The benchmark's arithmetic: `python3 -m unittest tests/benchmark_fronts.py`."""

import random
import unittest

from benches.fronts import improved, mean_gap_pct, nondominated


class Fronts(unittest.TestCase):
    def test_the_gap_takes_the_worse_cost_of_the_nearest_plan(self):
        # (102, 202) is 2% and 1% above the first point. (190, 99) beats the second by 5% and 1%. The mean of 2 and -1:
        self.assertAlmostEqual(mean_gap_pct([(102, 202), (190, 99)], [(100, 200), (200, 100)]), 0.5)

    def test_a_first_front_keeps_the_ends_and_the_cheapest_plan(self):
        found = [(1, 9), (2, 7), (3, 3), (4, 4), (7, 2), (9, 1)]
        self.assertEqual(improved([], found, 3), [(1, 9), (3, 3), (9, 1)])

    def test_a_best_known_front_keeps_its_size_and_is_never_made_worse(self):
        draw = random.Random(1)
        known = []
        for _ in range(30):
            found = [(fuel, 2 / fuel + 0.02 * draw.random()) for fuel in (1 + draw.random() for _ in range(100))]
            best = improved(known, found, 11)
            self.assertEqual(len(nondominated(best)), 11)
            for point in known:
                self.assertLessEqual(mean_gap_pct(best, [point]), 0)
            self.assertEqual(improved(best, found, 11), best)
            known = best
