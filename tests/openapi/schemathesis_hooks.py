"""The refusals and acceptances that no schema can foretell. Every other failure counts."""

import re

import schemathesis

CONTROL = re.compile(r"[\x00-\x1f\x7f]")


def values_of(key, value):
    if isinstance(value, dict):
        for name, member in value.items():
            if name == key and isinstance(member, str):
                yield member
            yield from values_of(key, member)
    elif isinstance(value, list):
        for item in value:
            yield from values_of(key, item)


def depends_on_data(detail):
    """A relation's target that does not exist, or a date's bounds, which JSON Schema has no word for."""
    return re.search(r"no such resource|^Choose one of: [0-9, ]+\.|is not the id of|20[0-9]{2}-[0-9]{2}-[0-9]{2}", detail)


@schemathesis.hook
def filter_case(context, case):
    # Schemathesis puts a part's name in its header unescaped, which makes the body malformed.
    is_multipart = case.media_type == "multipart/form-data" and isinstance(case.body, dict)
    return not (is_multipart and any(CONTROL.search(name) for name in case.body))


@schemathesis.hook
def filter_failure(context, failure, case, response):
    kind = type(failure).__name__
    if kind not in ("AcceptedNegativeData", "RejectedPositiveData"):
        return True
    if response.status_code == 412:
        # A made-up version is a stale one, whatever the body.
        return False
    if kind == "AcceptedNegativeData":
        # The last page number depends on the page's size. The document has the one that holds for all.
        is_late_page = "page[number]: Value greater than maximum" in failure.message
        # An empty filter is none, since a browser sends every input.
        is_blank = any(value == "" and f"`{name}` in query" in failure.message for name, value in (case.query or {}).items())
        return not (is_late_page or is_blank)
    if response.status_code == 422:
        details = list(values_of("detail", response.json()))
        if case.media_type == "application/vnd.collection+json":
            # A template's schema cannot say which paths a nested value needs.
            details = [detail for detail in details if not re.match("This field is required|Give at least", detail)]
            return not all(map(depends_on_data, details))
        return not (details and all(map(depends_on_data, details)))
    return True
