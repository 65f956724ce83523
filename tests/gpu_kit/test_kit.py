"""The GPU kit, unpacked from its archive. A rehearsal swaps in programs that use the stand-in runtime."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import unittest
from collections import Counter
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ["SHOAL_BUILD"])
ARCHIVE = BUILD / "packages" / "gpu-kit" / "gpu-kit.tar.xz"
STAGES = ["machine", "correctness", "sanitizers", "jobs", "peers", "tuning"]
JOBS = ["run", "run --preset matched", "run --calibrate", "power", "risk", "risk with ages", "sweep choices"]
# The stand-in is slow, so sizes are the least and the limits are lifted.
SMALL = ["--seconds", "0", "--time-limit", "1200", "--", "--replicates", "1", "--batch", "128"]


class KitTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="shoal kit ")))
        subprocess.run(["tar", "-xf", ARCHIVE, "-C", self.folder], check=True)
        self.kit = self.folder / "gpu-kit"
        self.out = self.folder / "gpu-report"
        # A real GPU is hidden, so that these tests mean the same on every machine.
        self.environment = os.environ | {"CUDA_VISIBLE_DEVICES": ""}

    def rehearse(self):
        shutil.copy(BUILD / "shoal_ptx_program", self.kit / "bin" / "shoal")
        shutil.copy(BUILD / "shoal_ptx_probe", self.kit / "bin" / "shoal_gpu_probe")
        self.environment["PATH"] = f"{HERE / 'tools'}:{Path(sys.executable).parent}:{os.environ['PATH']}"

    def check(self, *arguments, status, launcher=(), **variables):
        command = [*launcher, self.kit / "check", *arguments]
        done = subprocess.run(
            command, cwd=self.folder, env=self.environment | variables, capture_output=True, text=True
        )
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return self.stages()

    def report(self):
        return json.loads((self.out / "report.json").read_text())

    def stages(self):
        return {stage["name"]: stage for stage in self.report()["stages"]}

    def script(self, path, text):
        path.write_text(f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)


def steps_of(stage, status=None):
    return {step["name"]: step for step in stage["steps"] if status in (None, step["status"])}


class WithoutAGpu(KitTest):
    def test_it_times_the_cpu_where_the_checkout_and_its_libraries_are_hidden(self):
        self.assertLessEqual(ARCHIVE.stat().st_size, 40 * 2**20)
        bare = [HERE.parent / "package" / "bare", BUILD / "bundle", "c|m"]
        stages = self.check("--seconds", "0.2", status=3, launcher=bare)
        self.assertEqual(list(stages), STAGES)
        self.assertEqual((self.report()["verdict"], self.report()["rehearsal"]), ("no GPU", False))
        for name in ("correctness", "sanitizers", "peers", "tuning"):
            self.assertEqual(stages[name]["status"], "skipped")
            self.assertRegex(stages[name]["reason"], "^no GPU: .*(driver|device)")
        jobs = steps_of(stages["jobs"])
        for job in JOBS:
            self.assertGreater(jobs[f"{job}: one core"]["timings"]["per_second"], 0)
            self.assertGreater(jobs[f"{job}: all cores"]["timings"]["times_one_core"], 0)
            self.assertEqual(jobs[f"{job}: GPU"]["status"], "skipped")
        self.assertIn("There is no GPU here", (self.out / "report.md").read_text())

        # The probe starts there too, and finds out for itself.
        probe = subprocess.run(
            [*bare, self.kit / "bin" / "shoal_gpu_probe", "tests"],
            env=self.environment,
            capture_output=True,
            text=True,
        )
        self.assertIn("no GPU: ", probe.stdout)

    def test_it_brings_its_own_c_library_to_a_node_whose_own_will_not_do(self):
        for program in (self.kit / "bin").iterdir():
            subprocess.run(["patchelf", "--set-interpreter", "/no/such/loader", program], check=True)
        stages = self.check("--only", "machine", status=3)
        self.assertIn("glibc/ld-linux", steps_of(stages["machine"], "passed")["CPU"]["command"])


class Rehearsal(KitTest):
    def test_every_stage_passes_and_gives_no_timing(self):
        self.rehearse()
        reached = self.folder / "reached"
        stages = self.check(*SMALL, status=3, KERNELS_REACHED=str(reached))
        self.assertEqual(
            {name: stage["status"] for name, stage in stages.items()}, dict.fromkeys(STAGES, "passed")
        )
        for name in STAGES[1:]:
            self.assertEqual(steps_of(stages[name], "skipped"), {})

        self.assertEqual((self.report()["verdict"], self.report()["rehearsal"]), ("rehearsal", True))
        timings = [
            value
            for stage in stages.values()
            for step in stage["steps"]
            for value in step["timings"].values()
        ]
        self.assertGreater(len(timings), 100)
        self.assertEqual(set(timings), {None})
        text = (self.out / "report.md").read_text()
        self.assertTrue(text.startswith("# REHEARSAL: not a GPU"))
        self.assertNotIn("per second", text)

        self.assert_every_null_was_validated(steps_of(stages["correctness"]))
        self.assert_every_kernel_was_reached(reached)
        for job in JOBS:
            self.assertLessEqual({f"{job}: GPU 0", f"{job}: GPUs 0,1"}, set(steps_of(stages["jobs"])))
        for peer in ("JAX", "CuPy"):
            self.assertEqual(steps_of(stages["peers"])[peer]["facts"]["statistics"], 9)
        tuning = steps_of(stages["tuning"])
        self.assertEqual(sum(step["facts"].get("same_bits", False) for step in tuning.values()), 14)
        self.assertEqual(
            [step["facts"]["registers"] for name, step in tuning.items() if "FillSpectrum" in name], [134]
        )
        for tool in ("memcheck", "racecheck", "initcheck", "synccheck"):
            for path in ("fused", "cufft"):
                step = steps_of(stages["sanitizers"])[f"{tool} of the {path} path on GPU 0"]
                self.assertIn(f"compute-sanitizer --tool {tool}", step["command"])
        for suffix, device in (("", 0), ("-gpu1", 1)):
            validated = json.loads((self.out / f"validate{suffix}" / "summary.json").read_text())
            self.assertEqual((validated["run"]["device"], validated["agrees"]), (device, True))
            self.assertEqual([check["gpu_path"] for check in validated["checks"][:2]], ["fused", "cufft"])
            for preset in ("paper", "matched"):
                timed = json.loads((self.out / f"bench-{preset}{suffix}" / "summary.json").read_text())
                self.assertEqual(
                    [row["gpu_path"] for row in timed["run"]["backends"][-2:]], ["fused", "cufft"]
                )

    def assert_every_null_was_validated(self, steps):
        nulls = [
            (preset, noise)
            for preset in ("paper", "production", "matched")
            for noise in ("spectral", "ar1", "regime")
        ]
        for preset, noise in [*nulls, ("script", "spectral")]:
            for path in ("fused", "cufft"):
                for gpu in (0, 1):
                    self.assertIn(f"{preset}, {path}, {noise} noise on GPU {gpu}", steps)
        self.assertIn("SeveralGpusGiveTheNumbersOfOne", steps)

    def assert_every_kernel_was_reached(self, reached):
        launches = Counter()
        for count, name in map(str.split, reached.read_text().splitlines()):
            launches[name] += int(count)
        self.assertGreater(len(launches), 40)
        # CUB never launches its empty kernel, nor those with 64-bit offsets (y) for under 2^32 items.
        never_used = re.compile("EmptyKernel|DeviceReduce.*policy_hubImy")
        self.assertEqual(
            [name for name, count in launches.items() if not count and not never_used.search(name)], []
        )


class PlantedFaults(KitTest):
    def setUp(self):
        super().setUp()
        self.rehearse()

    def check_correctness_with(self, fault):
        variables = {"SHOAL_STAND_IN_FAULT": fault, "SHOAL_STAND_IN_NO_CUFFT": "1"}
        return self.check("--only", "correctness", "--device", "1", *SMALL, status=1, **variables)

    def test_a_constant_that_is_wrong_in_its_last_bit_is_caught_by_the_bits_alone(self):
        # The -2 ln 2 in the draw of each normal is wrong by one unit in the last place.
        stages = self.check_correctness_with("0fBFB17218 0fBFB17219")
        self.assertEqual(list(stages), ["correctness"])
        self.assertEqual(list(steps_of(stages["correctness"], "failed")), ["bits on GPU 1"])
        self.assertIn("the bits differ under", stages["correctness"]["reason"])
        self.assertIn(
            "cuFFT",
            steps_of(stages["correctness"], "skipped")["FollowsTheReferenceUnderEachOption/cufft"]["reason"],
        )

    def test_a_wrong_result_fails_validate_and_the_device_tests(self):
        # The largest share of regime noise that its level may take becomes 0.1.
        stages = self.check_correctness_with("0f3F666666 0f3DCCCCCD")
        failed = steps_of(stages["correctness"], "failed")
        self.assertLessEqual(
            {"paper, fused, regime noise on GPU 1", "FollowsTheReferenceUnderEachOption/fused"}, set(failed)
        )
        self.assertNotIn("paper, fused, ar1 noise on GPU 1", failed)

    def test_a_peer_with_other_statistics_fails_and_one_that_is_absent_is_skipped(self):
        preset = self.kit / "configs" / "paper.toml"
        preset.write_text(preset.read_text().replace("[0.1, 1.25]", "[0.1, 1.0]"))
        (self.kit / "bench" / "jax.py").write_text("raise ImportError('not here')")
        peers = steps_of(self.check("--only", "peers", "--device", "0", *SMALL, status=1)["peers"])
        self.assertRegex(peers["CuPy"]["reason"], "differs from shoal in median_minimum")
        self.assertEqual(
            (peers["JAX"]["status"], peers["JAX"]["reason"]), ("skipped", "JAX cannot be imported: not here")
        )

    def test_a_gpu_on_which_the_kernels_crash_still_meets_the_sanitizers(self):
        fault = {"SHOAL_STAND_IN_FAULT": "tile[8320] tile[4000]", "SHOAL_STAND_IN_NO_CUFFT": "1"}
        stages = self.check("--only", "sanitizers", *SMALL, status=1, **fault)
        self.assertEqual(list(steps_of(stages["machine"], "failed")), ["GPU 1, first use"])
        self.assertEqual(
            list(steps_of(stages["sanitizers"], "failed")), ["memcheck of the fused path on GPU 1"]
        )

    def test_peers_are_skipped_where_python_has_no_numpy(self):
        (self.folder / "numpy.py").write_text("raise ImportError")
        peers = self.check("--only", "peers", *SMALL, status=3, PYTHONPATH=str(self.folder))["peers"]
        self.assertEqual(peers["status"], "skipped")

    def test_cupy_can_name_a_kernel_after_each_function_that_it_fuses(self):
        script = "import gpu_peer, numpy; gpu_peer.MainJob(numpy, lambda function: print(function.__name__))"
        names = subprocess.check_output(
            [sys.executable, "-c", script], cwd=self.kit / "bench", text=True
        ).split()
        self.assertEqual([name.isidentifier() for name in names], [True] * 3)

    def test_counters_that_may_not_be_read_are_a_skip(self):
        stages = self.check("--only", "tuning", "--device", "0", *SMALL, status=3, NCU_IS_FORBIDDEN="1")
        self.assertEqual(stages["tuning"]["status"], "passed")
        self.assertIn("only an administrator", stages["tuning"]["reason"])


class Report(KitTest):
    def hang_in_sanitizers(self):
        """Returns the file that gets the number of the process which hangs."""
        self.rehearse()
        hung = self.folder / "hung"
        self.script(
            self.folder / "compute-sanitizer",
            f'[ "$1" = --version ] || {{ echo $$ >"{hung}"; exec sleep 1000; }}',
        )
        self.environment["PATH"] = f"{self.folder}:{self.environment['PATH']}"
        return hung

    def wait_until(self, is_so):
        deadline = time.monotonic() + 300
        while not is_so():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.05)

    def test_a_hang_costs_only_its_own_stage(self):
        self.hang_in_sanitizers()
        self.script(self.kit / "bin" / "shoal_gpu_probe", """echo '{"variants": []}'""")
        stages = self.check(
            "--only", "sanitizers", "--only", "tuning", "--device", "0", "--time-limit", "10", status=1
        )
        self.assertIn("it was stopped after 6 s", stages["sanitizers"]["reason"])
        self.assertIn("were used up before it began", stages["sanitizers"]["reason"])
        self.assertEqual(stages["tuning"]["status"], "passed")

    def test_a_kill_loses_no_earlier_stage_and_leaves_nothing_running(self):
        hung = self.hang_in_sanitizers()
        command = [self.kit / "check", "--only=machine", "--only=sanitizers", "--only=jobs", *SMALL]
        with subprocess.Popen(
            command, cwd=self.folder, env=self.environment, stderr=subprocess.DEVNULL
        ) as check:
            self.wait_until(lambda: hung.exists() and hung.read_text())
            check.kill()
        self.wait_until(lambda: not Path("/proc", hung.read_text().strip(), "cwd").exists())
        machine, sanitizers, jobs = self.stages().values()
        self.assertEqual(machine["status"], "passed")
        self.assertEqual(
            (sanitizers["status"], sanitizers["reason"]),
            ("failed", "the check was cut off during this stage"),
        )
        self.assertEqual(
            (jobs["status"], jobs["reason"]), ("skipped", "the check ended before this stage began")
        )

    def test_a_stage_run_alone_joins_a_stored_report_of_this_machine_and_no_other(self):
        stored = json.loads((HERE.parent / "formats" / "v1" / "gpu-report.json").read_text())
        self.out.mkdir()
        (self.out / "report.json").write_text(json.dumps(stored))
        self.assertEqual(list(self.check("--only", "peers", status=3)), ["peers"])
        self.assertEqual(json.loads((self.out / "earlier-1" / "report.json").read_text()), stored)

        stored["machine"] = self.report()["machine"]
        (self.out / "report.json").write_text(json.dumps(stored))
        stages = self.check("--only", "peers", status=3)
        self.assertEqual(list(stages), STAGES)
        self.assertEqual(stages["jobs"], stored["stages"][STAGES.index("jobs")])

    def test_timings_are_written_for_a_gpu_that_is_not_the_stand_in(self):
        # These two scripts are all that the tuning stage sees of a GPU.
        run = {"version": "0", "run": {"hardware": "made-up GPU", "threads": 1}}
        self.script(self.kit / "bin" / "shoal", f"echo '{json.dumps(run)}'; echo 'are numbered 0 to 0' >&2")
        self.script(self.kit / "bin" / "shoal_gpu_probe", """echo '{"variants": []}'""")
        self.environment["PATH"] = f"{HERE / 'tools'}:{os.environ['PATH']}"
        timings = self.check("--only", "tuning", "--device", "0", status=0)["tuning"]["steps"][0]["timings"]
        self.assertEqual(timings["nanoseconds"], 1234567)
        self.assertEqual(list(timings["pipe_percent"].items()), [("fma", 61.25), ("alu", 20.5)])
        self.assertEqual(timings["stall_cycles_per_instruction"], {"wait": 0.75})
        self.assertIn("| 1,234,567 | fma 61.2, alu 20.5 |", (self.out / "report.md").read_text())

    def test_bad_options_are_refused_before_anything_is_written(self):
        for arguments in (["--only", "speed"], ["--device", "first"], ["--time-limit", "0"]):
            done = subprocess.run(
                [self.kit / "check", *arguments], cwd=self.folder, capture_output=True, text=True
            )
            self.assertEqual(done.returncode, 2)
            self.assertIn(arguments[0], done.stderr)
        self.assertFalse(self.out.exists())


if __name__ == "__main__":
    unittest.main()
