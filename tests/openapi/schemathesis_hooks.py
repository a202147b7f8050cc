"""What schemathesis sends wrongly, and the answers that no schema can foretell. All else counts."""

import re

import schemathesis

TEMPLATE = "application/vnd.collection+json"
JSON_API = "application/vnd.api+json"
TRANSIT = "application/transit+json"
FORM_ENCODINGS = ("multipart/form-data", "application/x-www-form-urlencoded")
# A relation's target that does not exist, or a date's bounds, for which JSON Schema has no keyword.
DEPENDS_ON_DATA = r"no such resource|^Choose one of: [0-9, ]+\.|is not the id of|20[0-9]{2}-[0-9]{2}-[0-9]{2}"


def values_of(key, value):
    if isinstance(value, dict):
        for name, member in value.items():
            if name == key:
                yield member
            yield from values_of(key, member)
    elif isinstance(value, list):
        for item in value:
            yield from values_of(key, item)


def needs_transit_escape(value):
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list):
        return any(map(needs_transit_escape, value))
    return isinstance(value, str) and value.startswith(("~", "^", "`"))


@schemathesis.hook
def filter_case(context, case):
    if case.media_type == TRANSIT:
        # The schema is of the map before escaping, and it escapes nothing.
        return not needs_transit_escape(case.body)
    if case.media_type not in FORM_ENCODINGS or not isinstance(case.body, dict):
        return True
    # It puts a part's name in its header unescaped, and does not write nested values as `encoding` says.
    return not any(re.search(r"[\x00-\x1f\x7f]", name) for name in case.body) and "billing_address" not in case.body


def is_lenient(failure, case):
    """What docs/openapi.md says is read, although the schema does not have it."""
    is_late_page = "page[number]: Value greater than maximum" in failure.message
    is_blank_filter = any(value in ("", [""]) and f"`{name}` in query" in failure.message for name, value in (case.query or {}).items())
    is_blank_datum = case.media_type == TEMPLATE and "" in values_of("value", case.body) and "minLength" in failure.message
    is_blank_input = case.media_type in FORM_ENCODINGS and any(isinstance(ids, list) and "" in ids for ids in values_of("tracks", case.body))
    is_lone_item = "tracks: Incorrect type" in failure.message and isinstance(case.body["tracks"], (str, int))
    is_null_member = case.media_type == JSON_API and None in values_of("relationships", case.body)
    return is_null_member or is_late_page or is_blank_filter or is_blank_datum or is_blank_input or is_lone_item


def is_unforeseeable(case, response):
    excused = DEPENDS_ON_DATA
    if case.media_type == TEMPLATE or case.media_type in FORM_ENCODINGS and case.body.get("tracks") in ([], [""]):
        # A template's schema cannot say what a nested value needs, and a form cannot spell an empty list.
        excused += "|^This field is required|^Give at least"
    details = [detail for detail in values_of("detail", response.json()) if detail != "Only the first faults are listed."]
    return bool(details) and all(re.search(excused, detail) for detail in details)


@schemathesis.hook
def filter_failure(context, failure, case, response):
    kind = type(failure).__name__
    if kind == "UseAfterFree":
        # A DELETE at a relationship's URL removes targets, and not the URL.
        return "/relationships/" not in case.path
    if kind not in ("AcceptedNegativeData", "RejectedPositiveData"):
        return True
    if response.status_code in (304, 412):
        # A made-up condition has decided the answer.
        return False
    if response.status_code == 400 and "Enter a number such as" in response.text:
        # A decimal's pattern does not count its digits.
        return not re.search(r"[0-9.]{29}", str(case.query))
    if kind == "AcceptedNegativeData":
        return not is_lenient(failure, case)
    return not (response.status_code == 422 and is_unforeseeable(case, response))
