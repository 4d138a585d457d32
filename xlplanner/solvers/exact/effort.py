"""How long the exact model may take, and the running of CP-SAT within that."""

from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from xlplanner.solvers.run import Run

POLL = 0.05  # seconds between looks at Stop
# Where work is counted: the seconds that a solve is taken to cost however easy it is, and that each
# variable of its model took to build.
OVERHEAD, BUILDING = 0.02, 5e-5
# CP-SAT's strategies, in the order in which workers take them. Tight rosters are found by the one
# without a linear relaxation, and counting arguments are proved by the one with all of it.
STRATEGIES = ("no_lp", "max_lp")


class OutOfTime(Exception):
    """An allowance ran out while a model was being built."""


class Effort:
    """An allowance of seconds. Under a budget they are CP-SAT's deterministic ones, so that a run
    repeats exactly.
    """

    def __init__(self, run: Run, seconds: float, whole: "Effort | None" = None) -> None:
        self.run, self.seconds, self.whole = run, seconds, whole
        self._began = self._looked = run.seconds
        self._worked = 0.0

    @property
    def left(self) -> float:
        """The seconds that remain. None do once the user has stopped the run."""
        spent = self.run.seconds - self._began if self.run.budget is None else self._worked
        left = min(self.seconds - spent, self.whole.left if self.whole else self.run.remaining)
        return 0.0 if self.run.should_stop() else max(left, 0.0)

    def go_on(self) -> None:
        """Raises OutOfTime if none is left. It is cheap enough to call for each row of a model."""
        if self.run.seconds - self._looked > POLL:
            self._looked = self.run.seconds
            if not self.left:
                raise OutOfTime

    def part(self, seconds: float) -> "Effort":
        """A smaller allowance, which also counts against this one."""
        return Effort(self.run, seconds, self)

    def _charge(self, seconds: float) -> None:
        self._worked += seconds
        if self.whole:
            self.whole._charge(seconds)

    def solve(self, model: cp_model.CpModel) -> tuple[cp_model.CpSolver, int]:
        """The solver, once it has finished or run out of time, and its status."""
        solver, run = cp_model.CpSolver(), self.run
        settings = solver.parameters
        settings.random_seed, settings.catch_sigint_signal = run.seed % 2**31, False
        settings.max_presolve_iterations, settings.cp_model_probing_level = 1, 0
        settings.symmetry_level = 0
        settings.subsolvers.extend(STRATEGIES)
        settings.num_workers = settings.num_full_subsolvers = len(STRATEGIES)
        if run.budget is None:
            settings.max_time_in_seconds = self.left
        else:
            settings.max_deterministic_time = self.left
            settings.num_workers, settings.linearization_level = 1, 2
        # Stop is asked from this thread, since Excel's may only be.
        with ThreadPoolExecutor(1) as pool:
            solving = pool.submit(solver.solve, model)
            try:
                while not wait([solving], POLL).done and not run.should_stop():
                    pass
            finally:
                while not wait([solving], 0.001).done:
                    solver.stop_search()
        if solving.result() == cp_model.MODEL_INVALID:
            raise ValueError(model.validate())
        self._charge(solver.deterministic_time + OVERHEAD + BUILDING * len(model.proto.variables))
        return solver, solving.result()
