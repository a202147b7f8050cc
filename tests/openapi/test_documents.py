"""Other people's tools against the examples' OpenAPI documents. `.ci/openapi` runs this."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from openapi_spec_validator import validate
from openapi_spec_validator.validation.exceptions import OpenAPIValidationError

HERE = Path(__file__).resolve().parent
TARGET = HERE.parents[1] / "target"
EXAMPLES = ["music-store", "billing"]
MEDIA_TYPES = ["application/hal+json", "application/vnd.api+json", "application/vnd.siren+json"]
os.environ["no_proxy"] = "127.0.0.1"


@contextmanager
def serving(example):
    with subprocess.Popen([TARGET / "debug" / example, "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            url = server.stdout.readline().strip().removeprefix("Serving on ")
            with urllib.request.urlopen(f"{url}/openapi.json") as response:
                yield url, json.load(response)
        finally:
            server.kill()


def schemathesis(example, accept, options, spoil=lambda document: None):
    with serving(example) as (url, document), tempfile.TemporaryDirectory() as folder:
        spoil(document)
        Path(folder, "openapi.json").write_text(json.dumps(document))
        command = [sys.executable, "-m", "schemathesis.cli", "run", "openapi.json", "--url", url, "--no-color"]
        command += ["-H", f"Accept: {accept}", "--max-redirects", "0", "--generation-database", "none"]
        command += ["--seed", os.environ.get("SEED", "1"), "--max-examples", "10", *options]
        hooks = {"SCHEMATHESIS_HOOKS": str(HERE / "schemathesis_hooks.py"), "PYTHONHASHSEED": "0"}
        return subprocess.run(command, cwd=folder, env=os.environ | hooks, capture_output=True, text=True, errors="replace")


class Documents(unittest.TestCase):
    def test_they_are_valid(self):
        for example in EXAMPLES:
            with serving(example) as (_, document):
                validate(document)
        with self.assertRaises(OpenAPIValidationError):
            validate(document | {"info": {}})

    def test_schemathesis_finds_nothing(self):
        # The other phases take minutes: PHASES=coverage,fuzzing,stateful runs them.
        options = ["--phases", os.environ.get("PHASES", "fuzzing")]
        cases = [(example, accept, options) for example in EXAMPLES for accept in MEDIA_TYPES]
        with ThreadPoolExecutor(2) as pool:
            for case, run in zip(cases, pool.map(lambda case: schemathesis(*case), cases)):
                with self.subTest(case):
                    self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
                    self.assertRegex(run.stdout, r"[0-9]{3,} generated")
                    print(*case[:2], *re.findall(r"[0-9]+ generated", run.stdout))

    def test_schemathesis_finds_a_planted_fault(self):
        def spoil(document):
            document["components"]["schemas"]["HalTrack"]["properties"]["milliseconds"] = {"type": "string"}

        run = schemathesis("music-store", MEDIA_TYPES[0], ["--include-path", "/tracks", "--phases", "fuzzing"], spoil)
        self.assertEqual(run.returncode, 1, run.stdout + run.stderr)
        self.assertIn("Response violates schema", run.stdout)

    def test_a_generated_client_lists_and_creates(self):
        folder = TARGET / "openapi/node"
        shutil.copy(HERE / "client.ts", folder)

        def run(*command, **environment):
            done = subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
            return done.stdout

        with serving("music-store") as (url, document):
            (folder / "store.json").write_text(json.dumps(document))
            run("node_modules/.bin/openapi-typescript", "store.json", "--output", "store.ts")
            run("node_modules/.bin/tsc", "--strict", "--module", "nodenext", "--target", "es2022", "client.ts")
            printed = json.loads(run("node", "client.js", STORE_URL=url))
        self.assertEqual(printed, {"status": 201, "titles": ["Zzz typed"]})


if __name__ == "__main__":
    unittest.main()
