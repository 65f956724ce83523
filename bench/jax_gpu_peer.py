#!/usr/bin/env python3
"""The main job in JAX, with a whole batch of replicates compiled as one program for the GPU."""

import itertools
import os

import numpy as np
from gpu_peer import MainJob, parse_options, time_batches, unavailable
from preset import Array

# By default JAX takes three quarters of the memory of every GPU that it can see.
os.environ.setdefault("XLA_PYTHON_CLIENT_PREALLOCATE", "false")
try:
    import jax
    import jax.numpy as jnp
except ImportError as error:
    unavailable(f"JAX cannot be imported: {error}")


# The accepted series, their count, and the random key.
State = tuple[jax.Array, jax.Array, jax.Array]


def simulate(job: MainJob, replicates: int, key: Array) -> tuple[Array, Array]:
    total = replicates * job.slots
    attempts = total // 3  # in a round; two in five are accepted, so eight rounds leave few over
    judged = attempts // 2  # shapes are fixed, and about 43% pass the CV's filter

    def add_round(state: State) -> State:
        accepted, filled, key = state
        key, for_centres, for_normals, for_phases = jax.random.split(key, 4)
        biomass, passes = job.attempts(
            jax.random.randint(for_centres, (attempts,), 0, len(job.centres)),
            jax.random.normal(for_normals, (attempts, 2)),
            jax.random.uniform(for_phases, (attempts, job.years + 1)),
        )
        biomass = biomass[jnp.flatnonzero(passes, size=judged)]
        passes = job.exponent_passes(biomass) & (jnp.arange(judged) < passes.sum())
        # Rows that are sent past the end are dropped.
        places = jnp.where(passes, filled + passes.cumsum() - 1, total)
        accepted = accepted.at[places].set(biomass[:, -job.longest :], mode="drop")
        return accepted, filled + passes.sum(), key

    for_rounds, for_order = jax.random.split(key)
    empty = (jnp.zeros((total, job.longest)), jnp.int32(0), for_rounds)
    accepted, _, _ = jax.lax.while_loop(lambda state: state[1] < total, add_round, empty)
    return job.statistics(accepted, jax.random.permutation(for_order, total))


def main() -> None:
    options = parse_options(__doc__)
    # A GPU would otherwise multiply with 10-bit fractions, which lose the periodogram's high frequencies.
    jax.config.update("jax_default_matmul_precision", "highest")
    if options.cpu:
        jax.config.update("jax_platforms", "cpu")
    try:
        device = jax.devices("cpu")[0] if options.cpu else jax.devices("gpu")[options.device]
    except RuntimeError as error:
        unavailable(f"JAX finds no GPU: {error}")
    with jax.default_device(device):
        job = MainJob(jnp)
        compiled = jax.jit(lambda seed: simulate(job, options.batch, jax.random.key(seed)))
        seeds = itertools.count()

        def batch() -> tuple[Array, Array]:
            statistics, curve = compiled(next(seeds))
            return np.asarray(statistics), np.asarray(curve)

        library = f"JAX {jax.__version__}"
        time_batches(batch, job.slots, options.seconds, library=library, hardware=device.device_kind)


if __name__ == "__main__":
    main()
