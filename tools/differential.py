#!/usr/bin/env python3
"""Run random sentences or programs on minij and on Jsoftware's J, and report where they differ.

Outputs must match to the letter, but for trailing blanks, the characters that draw boxes, and
the detail of an error. A sentence that ends or stalls the reference is not counted.
"""
import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from sentences import Generator

SEPARATOR = "-- end of result --"
ENDED = "(the process ended, or ran out of time)\n"
# J cuts long lines and long results unless told not to.
PREAMBLE = "0 0 $ 9!:37 ] 0 1000000 0 1000000\n"
BATCH_SIZE = 200
BATCH_SECONDS = 10
MEMORY_BYTES = 2 << 30
ASCII_BOXES = str.maketrans("┌┬┐├┼┤└┴┘│─", "+++++++++|-")
ERROR_CLASS = re.compile(r"\|([A-Za-z -]+? error|assertion failure|ill-formed \w+|out of memory|fold limit|no result"
                         r"|uncaught throw|noun result was required)")


class Trial(NamedTuple):
    family: str
    sentence: str
    expected: str
    found: str

    def agrees(self) -> bool:
        return self.expected.translate(ASCII_BOXES) == self.found.translate(ASCII_BOXES)


def tidy(output: str) -> str:
    """The output without trailing blanks, and with only the class of an error."""
    kept: list[str] = []
    in_error = False
    for line in output.split("\n")[:-1]:
        if error := ERROR_CLASS.match(line):
            kept.append(f"|{error[1]}\n")
            in_error = True
        elif not (in_error and line.startswith(("|", "Press ENTER"))):
            kept.append(line.rstrip() + "\n")
            in_error = False
    return "".join(kept)


def limit_memory() -> None:
    import resource
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))


def run_batch(console: list[str], sentences: list[str]) -> list[str]:
    """The outputs of as many of the sentences as one process gets through."""
    script = PREAMBLE + "".join(f"{sentence}\n'{SEPARATOR}'\n" for sentence in sentences)
    with tempfile.TemporaryDirectory() as folder:
        try:
            printed = subprocess.run(console, input=script.encode(), cwd=folder, timeout=BATCH_SECONDS,
                                     stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                     preexec_fn=limit_memory if sys.platform == "linux" else None).stdout
        except subprocess.TimeoutExpired as timeout:
            printed = timeout.stdout or b""
    return [tidy(output) for output in printed.decode(errors="replace").split(SEPARATOR + "\n")[:-1]]


def run_all(console: list[str], sentences: list[str]) -> list[str]:
    outputs: list[str] = []
    while batch := sentences[len(outputs):len(outputs) + BATCH_SIZE]:
        finished = run_batch(console, batch)
        outputs += finished + [ENDED] * (len(finished) < len(batch))
    return outputs


def programs(seed: int, count: int) -> list[tuple[str, str]]:
    """Whole programs, from the generator that the law tests use."""
    generate = ["cargo", "run", "--quiet", "--example", "programs", str(seed), str(count)]
    return [("programs", text) for text in json.loads(subprocess.check_output(generate, cwd=Path(__file__).parent))]


def report(trials: list[Trial], differences: list[Trial], show: int) -> None:
    for trial in differences[:show]:
        print(f"   {trial.sentence}\n--- J\n{trial.expected[:600]}--- minij\n{trial.found[:600]}")
    totals = Counter(trial.family for trial in trials)
    misses = Counter(trial.family for trial in differences)
    for family, total in totals.items():
        print(f"{family:18}{total - misses[family]:6} of {total}")
    agreed = len(trials) - len(differences)
    errors = sum(trial.expected.startswith("|") for trial in trials)
    print(f"{agreed} of {len(trials)} agree ({agreed / len(trials):.2%}); {errors} are errors in J")


def command(text: str) -> list[str]:
    """The words of a command, with a path that still holds in another folder."""
    program, *arguments = shlex.split(text)
    return [str(Path(program).resolve()) if Path(program).is_file() else program, *arguments]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minij", type=command, default="target/release/minij", help="the console under test")
    parser.add_argument("--reference", type=command, default="jconsole", help="the console that is right")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=5000, help="how many sentences")
    parser.add_argument("--family", action="append", choices=list(Generator(0).families), help="only these kinds")
    parser.add_argument("--programs", action="store_true", help="whole programs in place of sentences")
    parser.add_argument("--containing", default="", metavar="TEXT", help="only sentences with this text in them")
    parser.add_argument("--types", action="store_true", help="compare the types of results, by 3!:0")
    parser.add_argument("--show", type=int, default=20, help="how many of the shortest differences to print")
    parser.add_argument("--record", type=Path, metavar="FILE", help="write the differences as test cases")
    options = parser.parse_args()

    generator = Generator(options.seed)
    families = options.family or [name for name in generator.families if not (options.types and name == "verb-display")]
    kinds = [families[index % len(families)] for index in range(options.count)]
    drawn = [(kind, "3!:0 ] " * options.types + generator.sentence(kind)) for kind in kinds]
    drawn = programs(options.seed, options.count) if options.programs else drawn
    drawn = [(kind, sentence) for kind, sentence in drawn if options.containing in sentence]
    sentences = [sentence for _, sentence in drawn]
    outputs = zip(drawn, run_all(options.reference, sentences), run_all(options.minij, sentences))
    trials = [Trial(*case, expected, found) for case, expected, found in outputs if expected != ENDED]
    if not trials:
        parser.error("no sentence was left to compare")

    differences = sorted((trial for trial in trials if not trial.agrees()), key=lambda trial: len(trial.sentence))
    report(trials, differences, options.show)
    if options.record:
        cases = (json.dumps({"j": trial.sentence, "out": trial.expected}, ensure_ascii=False) for trial in differences)
        options.record.write_text("".join(case + "\n" for case in cases), encoding="utf-8")
    return 1 if differences else 0


if __name__ == "__main__":
    sys.exit(main())
