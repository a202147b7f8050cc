"""Reads the music store with a client that throws on any member it does not know."""

import json
import os
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from collection_json import Collection, Template

URL = os.environ["STORE_URL"]
MEDIA_TYPE = "application/vnd.collection+json"


def fetch(url, body=None):
    request = Request(url, body, {"Accept": MEDIA_TYPE, "Content-Type": MEDIA_TYPE})
    try:
        response = urlopen(request)
    except HTTPError as error:
        response = error
    return Collection.from_json(response.read().decode())


artists = fetch(URL + "/artists")
assert [item.name.value for item in artists.items[:2]] == ["AC/DC", "Accept"]
assert artists.queries[0].data[0].name == "filter[name]"
assert fetch(artists.links.get(rel="next").href).items[0].id.value == 26

album = fetch(URL + "/albums/4")
assert (album.href, album.items[0].title.value) == (URL + "/albums", "Let There Be Rock")

artists.template.data[0].value = "From Python"
created = fetch(artists.href, json.dumps(Template.to_dict(artists.template)).encode())
assert fetch(created.items[0].href).items[0].name.value == "From Python"

assert fetch(URL + "/nope").error.title == "Not Found"
