#!/usr/bin/env python3
"""The main job in CuPy. CuPy has no CPU mode, so with --cpu the same code runs on NumPy."""

from collections.abc import Callable

import numpy as np
from gpu_peer import MainJob, parse_options, time_batches, unavailable
from preset import Array


def simulator(
    job: MainJob, replicates: int, to_host: Callable[[Array], Array]
) -> Callable[[], tuple[Array, Array]]:
    xp, total = job.xp, replicates * job.slots
    attempts = total // 3  # in a round; two in five are accepted, so eight rounds leave few over
    random = xp.random.default_rng(1)
    accepted = xp.empty((total, job.longest), "f4")

    def batch() -> tuple[Array, Array]:
        filled = 0
        while filled < total:
            biomass, passes = job.attempts(
                random.integers(0, len(job.centres), size=attempts),
                random.standard_normal(size=(attempts, 2), dtype=np.float32),
                random.random(size=(attempts, job.years + 1), dtype=np.float32),
            )
            biomass = biomass[xp.flatnonzero(passes)]
            rows = xp.flatnonzero(job.exponent_passes(biomass))[: total - filled]
            accepted[filled : filled + len(rows)] = biomass[:, -job.longest :][rows]
            filled += len(rows)
        statistics, curve = job.statistics(accepted, xp.argsort(random.random(size=total)))
        return to_host(statistics), to_host(curve)

    return batch


def main() -> None:
    options = parse_options(__doc__)
    if options.cpu:
        job, to_host = MainJob(np), np.asarray
        library, hardware = f"NumPy {np.__version__} in place of CuPy", "cpu"
    else:
        try:
            import cupy

            cupy.cuda.Device(options.device).use()
        except (ImportError, RuntimeError) as error:
            unavailable(f"CuPy is not installed, or finds no GPU: {error}")
        job, to_host = MainJob(cupy, cupy.fuse), cupy.asnumpy
        library = f"CuPy {cupy.__version__}"
        hardware = cupy.cuda.runtime.getDeviceProperties(options.device)["name"].decode()
    batch = simulator(job, options.batch, to_host)
    time_batches(batch, job.slots, options.seconds, library=library, hardware=hardware)


if __name__ == "__main__":
    main()
