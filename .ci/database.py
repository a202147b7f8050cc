"""Today's music store serves every row and cover of a database that the released one wrote.

usage: database.py RELEASED_STORE TODAYS_STORE SCHEMA_WITH_ROWS
"""

import json
import sqlite3
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

COVER = b"\x89PNG\r\n\x1a\n\x00\xff"
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))

# For each list: the attributes, the to-one relation, and the query that gives the same values.
LISTS: dict[str, tuple[list[str], str | None, str]] = {
    "artists": (["name"], None, "SELECT ArtistId, Name FROM Artist"),
    "albums": (["title"], "artist", "SELECT AlbumId, Title, ArtistId FROM Album"),
    "tracks": (
        ["name", "composer", "milliseconds", "unit_price"],
        "album",
        "SELECT TrackId, Name, Composer, Milliseconds, UnitPrice, AlbumId FROM Track",
    ),
}


@contextmanager
def serving(program: str, database: Path) -> Iterator[str]:
    with subprocess.Popen([program, "--port", "0", "--db", database], stdout=subprocess.PIPE, text=True) as store:
        try:
            assert store.stdout is not None
            line = store.stdout.readline()
            assert line.startswith("Serving on "), f"{program} does not open {database.name}"
            yield line.split()[-1]
        finally:
            store.kill()


def send(url: str, body: bytes | None = None, content_type: str = "application/json") -> bytes:
    headers = {"Accept": "application/vnd.api+json", "Content-Type": content_type}
    with OPENER.open(urllib.request.Request(url, body, headers), timeout=30) as response:
        return bytes(response.read())


def create(url: str, **values: str) -> str:
    return str(json.loads(send(url, json.dumps(values).encode()))["data"]["id"])


def members(url: str | None) -> Iterator[dict[str, Any]]:
    while url:
        page = json.loads(send(url))
        yield from page["data"]
        url = page["links"].get("next")


def as_row(member: dict[str, Any], attributes: list[str], relation: str | None) -> tuple[Any, ...]:
    row = [int(member["id"]), *(member["attributes"][name] for name in attributes)]
    if relation:
        target = member["relationships"][relation]["data"]
        row.append(target and int(target["id"]))
    return tuple(row)


def check_opens_whole(program: str, database: Path, covered_album: str | None = None) -> None:
    with closing(sqlite3.connect(database)) as connection:
        rows = {name: sorted(connection.execute(query)) for name, (_, _, query) in LISTS.items()}
    with serving(program, database) as url:
        for name, (attributes, relation, _) in LISTS.items():
            served = [as_row(member, attributes, relation) for member in members(f"{url}/{name}")]
            assert served and served == rows[name], f"the {name} of {database.name} differ from its rows"
        if covered_album:
            assert send(f"{url}/albums/{covered_album}/cover") == COVER, "the cover differs"
    print(f"{database.name}: {sum(map(len, rows.values()))} rows are served")


def main(released: str, today: str, schema: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        bare, written = Path(folder, "three-tables.sqlite"), Path(folder, "with-cover.sqlite")
        for database in (bare, written):
            with closing(sqlite3.connect(database)) as connection:
                connection.executescript(Path(schema).read_text())
        with serving(released, written) as url:
            artist = create(f"{url}/artists", name="Åsa & 'the' <Band>")
            album = create(f"{url}/albums", title="Første", artist=artist)
            part = b'--B\r\nContent-Disposition: form-data; name="cover"; filename="c.png"\r\nContent-Type: image/png\r\n\r\n'
            send(f"{url}/albums/{album}/cover", part + COVER + b"\r\n--B--\r\n", "multipart/form-data; boundary=B")
        check_opens_whole(today, bare)
        check_opens_whole(today, written, album)


if __name__ == "__main__":
    main(*sys.argv[1:])
