"""Runs each fuzzer for TEST_FUZZ_SECONDS. Its corpus, and any input that fails, stay in build/fuzz."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from harness import ROOT

BUILD = ROOT / "build/fuzz"
PARSERS = sorted(source.stem for source in Path(__file__).parent.glob("*.cpp") if source.stem != "fuzzer")


@pytest.mark.long
@pytest.mark.parametrize("parser", PARSERS)
def test_no_input_breaks_a_promise_of_the_parser(parser):
    corpus = BUILD / "corpus" / parser
    corpus.mkdir(parents=True, exist_ok=True)
    limits = [f"-max_total_time={os.environ.get('TEST_FUZZ_SECONDS', 20)}", "-timeout=30", "-malloc_limit_mb=256"]
    command = [
        BUILD / f"fuzz_{parser}",
        corpus,
        *limits,
        "-max_len=4096",
        "-len_control=100",
        f"-artifact_prefix={BUILD}/{parser}-",
    ]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stderr[-6000:]
    assert int(re.search(r"seed corpus: files: (\d+)", done.stderr)[1]) > 1
    print(*done.stderr.splitlines()[-2:], sep="\n")
