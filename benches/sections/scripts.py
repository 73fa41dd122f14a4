"""What it costs to write a method or a dominance rule in Rhai."""

import json
from collections.abc import Iterator
from functools import partial

from .. import references
from ..bench import Bench
from ..fronts import least_total_cost
from ..instances import instance_file
from ..markdown import percent, table
from ..programs import ROUNDS, Command, least_processor_s, run, script_command
from ..runs import checked_run

PAPER_INSTANCE = "UK50_01"
INSTANCE = "UK100_01"
SIMULATED_PLANS = 200
ALNS_ITERATIONS = 60_000
ALNS_WEIGHTS = 5  # The bundled script takes `steps` iterations at each.


def bundled_command(bench: Bench, script: str, name: str, *flags: str) -> Command:
    return [bench.binary, "run", script, instance_file(bench, name), "--threads=1", *flags]


def paper(bench: Bench) -> str:
    limit = bench.limit_flags(None)
    native: Command = [bench.binary, "solve", instance_file(bench, PAPER_INSTANCE), "--method=2ppls", "--threads=1"]
    commands = [[*native, *limit], bundled_command(bench, "paper", PAPER_INSTANCE, *limit)]
    native_s, scripted_s = least_processor_s(bench, "scripts/paper", commands)
    return (
        f"On {PAPER_INSTANCE} the bundled script `paper` takes {scripted_s:.2f} s and `--method 2ppls` "
        f"{native_s:.2f} s: {scripted_s / native_s:.2f} times as long."
    )


def dominance_rules(bench: Bench) -> str:
    command = bundled_command(bench, "compare_dominance", INSTANCE, *(["--set=steps=1"] if bench.smoke else []))
    outputs = bench.saved("scripts/dominance", lambda: [run(command).output for _ in range(ROUNDS)])
    plans: dict[str, str] = {}
    least_s: dict[str, float] = {}
    for line in (line for output in outputs for line in output.splitlines() if line.startswith("lorenz")):
        rule, plan_count, _co2, _cost, _moves, seconds = line.rsplit(maxsplit=5)
        plans[rule] = plan_count
        least_s[rule] = min(float(seconds), least_s.get(rule, float("inf")))
    native_s = least_s["lorenz, native"]
    rows = [[rule, plans[rule], f"{seconds:.3f}", f"{seconds / native_s:.1f}"] for rule, seconds in least_s.items()]
    return table([f"Pareto local search on {INSTANCE}", "plans", "seconds", "against native"], rows)


def alns(bench: Bench) -> str:
    iterations = bench.iterations(ALNS_ITERATIONS)
    native = script_command(bench, "native_iterations", instance_file(bench, INSTANCE), iterations=iterations)
    scripted = bundled_command(bench, "alns", INSTANCE, f"--set=steps={iterations // ALNS_WEIGHTS}")
    native_s, scripted_s = least_processor_s(bench, "scripts/alns", [native, scripted])
    runs = [
        bench.saved(f"scripts/alns,seed={seed}", partial(checked_run, bench, INSTANCE, [*scripted, f"--seed={seed}"]))
        for seed in bench.seeds
    ]
    best_cost = least_total_cost(references.read(bench, INSTANCE))
    gaps = ", ".join(percent(100 * (least_total_cost(each["points"]) / best_cost - 1)) for each in runs)
    return (
        f"The bundled `alns` does {iterations / scripted_s:,.0f} iterations a second on {INSTANCE}, which is "
        f"{native_s / scripted_s:.2f} of native ruin and recreate. After {iterations:,} iterations over "
        f"{ALNS_WEIGHTS} weights, its least total cost is above the best known by {gaps}, seed by seed."
    )


def own_moves(bench: Bench) -> Iterator[str]:
    day, plans = instance_file(bench, INSTANCE), 2 if bench.smoke else SIMULATED_PLANS
    command = script_command(bench, "own_moves", day, iterations=bench.iterations(20_000), plans=plans)
    rounds = bench.saved("scripts/own_moves", lambda: [json.loads(run(command).output) for _ in range(ROUNDS)])
    least_s = {name: [min(times) for times in zip(*(each[name] for each in rounds))] for name in rounds[0]}
    ways = {"swap11": "native", "moves": "in Rhai, with `exchange`", "plans": "in Rhai, with whole plans"}
    rows = [[way, *(f"{1000 * seconds:.1f}" for seconds in least_s[name])] for name, way in ways.items()]
    yield table([f"a swap on {INSTANCE}", "`neighbors`, ms", "five steps of `pls`, ms"], rows)
    yield f"`simulate` takes {least_s['simulate'][0]:.2f} s for 1,000 days of each of {plans} plans of {INSTANCE}."


def report(bench: Bench) -> Iterator[str]:
    yield paper(bench)
    yield dominance_rules(bench)
    yield alns(bench)
    yield from own_moves(bench)
