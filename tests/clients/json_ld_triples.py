"""Writes the triples of each document in DOCUMENTS beside it, for json_ld_triples.js to compare."""

import json
import os
from pathlib import Path

from pyld import jsonld


def refuse(url, options=None):
    raise AssertionError(f"a document refers to {url}")


jsonld.set_document_loader(refuse)

for path in Path(os.environ["DOCUMENTS"]).glob("*.json"):
    options = {"base": "http://x.test/", "format": "application/n-quads", "documentLoader": refuse}
    triples = jsonld.to_rdf(json.loads(path.read_bytes()), options)
    path.with_suffix(".nq").write_bytes(triples.encode())
