import axprof
from ddsketch import DDSketch


@axprof.plugin
def quantile_sketch(input: list[float], q: float, accuracy: float = 0.01) -> float:
    """Estimates a quantile with the package's sketch."""
    sketch = DDSketch(relative_accuracy=accuracy)
    for item in input:
        sketch.add(item)
    return float(sketch.get_quantile_value(q))


@axprof.helper
def exact_quantile(items: list[float], q: float) -> float:
    """The item of rank q (n - 1), rounded down, as the DDSketch paper defines it."""
    return sorted(items)[int(q * (len(items) - 1))]
