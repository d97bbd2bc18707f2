"""Measurements, which no test depends on: python -m tests.benchmarks NAME... with nothing else
running."""

import sys
from importlib import import_module

NAMES = {
    "kernels": ("kernel", "dispatching"),
    "last_release": (
        "released",
        "compiling",
        "large_results",
        "large_savings",
        "generated_savings",
    ),
    "speed": ("startup", "sensitivity", "tables", "logs", "refusal"),
    "search": ("race", "threads", "huge", "robust"),
    "fleets": ("cases", "budgets", "generated", "steps", "large", "largest", "undispatched"),
    "bad_years": ("scenarios", "slack"),
    "months": ("lived", "lived_with_failures", "lived_with_slots_alone", "lived_with_tolerance"),
    "learning": ("ranges", "paces", "long_record"),
    "money": ("halfway_cap", "tight_cap", "cap_sweep", "withdrawals"),
    "workshops": ("all_rules", "outside"),
    "window": ("window",),
}
MODULES = {name: module for module, names in NAMES.items() for name in names}

if not sys.argv[1:] or not set(sys.argv[1:]) <= set(MODULES):
    sys.exit(f"name one or more of: {' '.join(MODULES)}")
for name in sys.argv[1:]:
    print(f"## {name}", flush=True)
    getattr(import_module(f"tests.benchmarks.{MODULES[name]}"), name)()
