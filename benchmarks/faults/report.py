"""The campaign's figures, as Markdown."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import median

from benchmarks.faults.strikes import STRIKES
from benchmarks.faults.trial import Trial

# (nodes, fault): how it is described, and the seconds within which sending should resume
RESUMPTIONS = {
    (1, "kill"): ("One node, from its start after a kill", 5),
    (2, "kill"): ("Two nodes, from a kill with a restart", 10),
    (2, "node loss"): ("Two nodes, from the loss of one", 10),
    (2, "freeze"): ("Two nodes, from the freezing of one", 10),
}


def progress(trial: Trial) -> str:
    faults = (
        fault if blow.resumed_after is None else f"{fault} (resumed in {blow.resumed_after:.1f} s)"
        for fault, blow in trial.blows.items()
    )
    verdict = "survived" if trial.survived else f"FAILED {trial.missed=} {trial.lost=} {trial.recovered=}"
    return f"{trial.layout}: {', '.join(faults)}: {trial.repeats}/{trial.repeats_allowed} repeats, {verdict}"


def report(trials: Sequence[Trial]) -> str:
    return "\n\n".join("\n".join(table(trials)) for table in (_faults, _counts, _times, _starts))


def _faults(trials: Sequence[Trial]) -> Iterator[str]:
    yield "| Fault | On SQLite | On PostgreSQL | Survived |\n|---|--:|--:|--:|"
    for name in (*STRIKES, "all"):
        struck = [trial for trial in trials for fault in trial.blows if name in (fault, "all")]
        alone = sum(trial.layout.nodes == 1 for trial in struck)
        yield f"| {name} | {alone} | {len(struck) - alone} | {sum(one.survived for one in struck)} of {len(struck)} |"


def _counts(trials: Sequence[Trial]) -> Iterator[str]:
    answers = sum((trial.answers for trial in trials), Counter[str]())
    ways = ", ".join(f"{count:,} by {way}" for way, count in answers.most_common())
    people = f"{sum(trial.people for trial in trials):,} called in {len(trials)} incidents"
    yield "| Count | Result | Out of |\n|---|--:|---|"
    yield f"| People missed | {sum(len(trial.missed) for trial in trials)} | {people} |"
    yield f"| Answers lost | {sum(len(trial.lost) for trial in trials)} | {answers.total():,}: {ways} |"
    for work, words in ((True, "work"), (False, "find nothing")):
        some = [trial for trial in trials if trial.look_ups_work == work]
        bound = f"a bound of {sum(trial.repeats_allowed for trial in some):,} in {len(some)} incidents"
        yield f"| Repeats where look-ups {words} | {sum(trial.repeats for trial in some)} | {bound} |"
    over = sum(trial.repeats > trial.repeats_allowed for trial in trials)
    yield f"| Incidents over their own bound | {over} | {len(trials)} |"


def _times(trials: Sequence[Trial]) -> Iterator[str]:
    yield "| Sending resumed | Median | Longest | Target | Within it |\n|---|--:|--:|--:|--:|"
    for (nodes, fault), (words, target) in RESUMPTIONS.items():
        blows = (trial.blows[fault] for trial in trials if trial.layout.nodes == nodes and fault in trial.blows)
        if times := [blow.resumed_after for blow in blows if blow.resumed_after is not None]:
            within = f"{sum(seconds <= target for seconds in times)} of {len(times)}"
            yield f"| {words} | {median(times):.1f} s | {max(times):.1f} s | {target} s | {within} |"


def _starts(trials: Sequence[Trial]) -> Iterator[str]:
    """On a busy machine, most of a restart is Python loading the program."""
    kills = (trial.blows["kill"] for trial in trials if trial.layout.nodes == 1 and "kill" in trial.blows)
    starts = [(one.ready_after, one.resumed_after) for one in kills if one.ready_after and one.resumed_after]
    parts = {
        "From its start until it is ready": [ready for ready, _ in starts],
        "From then until sending has resumed": [max(resumed - ready, 0) for ready, resumed in starts],
    }
    yield "| One node's restart | Shortest | Median | Longest |\n|---|--:|--:|--:|"
    for words, times in parts.items():
        if times:
            yield f"| {words} | {min(times):.1f} s | {median(times):.1f} s | {max(times):.1f} s |"
