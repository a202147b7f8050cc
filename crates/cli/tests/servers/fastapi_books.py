"""25 books by 3 authors, as HAL and as Siren from fastapi-hypermodel."""

import socket
from typing import Annotated, Sequence

import uvicorn
from fastapi import Body, FastAPI, HTTPException, Response
from fastapi_hypermodel import (
    FrozenDict, HALFor, HALHyperModel, HALLinks, HALResponse,
    SirenActionFor, SirenHyperModel, SirenLinkFor, SirenResponse,
)
from pydantic import BaseModel, Field

from lifetime import announce

app = FastAPI()
books = {n: {"id": n, "title": f"Book {n}", "author_id": (n - 1) % 3 + 1} for n in range(1, 26)}
BOOK, AUTHOR = {"id": "<id>"}, {"id": "<author_id>"}
PAGE, NEXT = {"page": "<page>"}, {"page": "<next_page>"}


class Input(BaseModel):
    title: str = Field(max_length=40)
    author_id: int


class HalBook(HALHyperModel):
    id: int
    title: str
    author_id: int
    links: HALLinks = FrozenDict({"self": HALFor("hal_book", BOOK), "author": HALFor("author", AUTHOR)})


class HalPage(HALHyperModel):
    page: int
    next_page: int
    books: Sequence[HalBook]
    links: HALLinks = FrozenDict({
        "self": HALFor("hal_page", PAGE),
        "next": HALFor("hal_page", NEXT, condition=lambda values: values["next_page"]),
        "find": HALFor("hal_book", templated=True),
    })


class SirenBook(SirenHyperModel):
    id: int
    title: str
    author_id: int
    links: Sequence[SirenLinkFor] = (
        SirenLinkFor("siren_book", BOOK, rel=["self"]),
        SirenLinkFor("author", AUTHOR, rel=["author"]),
    )
    actions: Sequence[SirenActionFor] = (
        SirenActionFor("edit", BOOK, name="edit", type_="application/json"),
        SirenActionFor("delete", BOOK, name="delete"),
    )


class SirenPage(SirenHyperModel):
    page: int
    next_page: int
    books: Sequence[SirenBook]
    links: Sequence[SirenLinkFor] = (
        SirenLinkFor("siren_page", PAGE, rel=["self"]),
        SirenLinkFor("siren_page", NEXT, rel=["next"], condition=lambda values: values["next_page"]),
    )
    actions: Sequence[SirenActionFor] = (
        SirenActionFor("create", PAGE, name="create", type_="application/json", populate_fields=False),
    )


def page_of(page):
    listed = list(books.values())[(page - 1) * 10:]
    return {"page": page, "next_page": page + 1 if len(listed) > 10 else 0, "books": listed[:10]}


def find(id):
    if id not in books:
        raise HTTPException(404, "No such book")
    return books[id]


@app.get("/hal/pages/{page}", response_model=HalPage, response_class=HALResponse)
def hal_page(page: int):
    return page_of(page)


@app.get("/hal/books/{id}", response_model=HalBook, response_class=HALResponse)
def hal_book(id: int):
    return find(id)


@app.get("/authors/{id}")
def author(id: int):
    return {"id": id, "name": f"Author {id}"}


@app.get("/siren/pages/{page}", response_model=SirenPage, response_class=SirenResponse)
def siren_page(page: int):
    return page_of(page)


@app.get("/siren/books/{id}", response_model=SirenBook, response_class=SirenResponse)
def siren_book(id: int):
    return find(id)


@app.post("/siren/pages/{page}")
@app.post("/hal/pages/{page}", name="hal_create")
def create(page: int, book: Annotated[Input, Body()]):
    id = max(books) + 1
    books[id] = {"id": id, **book.model_dump()}
    return Response(status_code=201, headers={"Location": f"../books/{id}"})


@app.put("/siren/books/{id}", status_code=204)
@app.put("/hal/books/{id}", name="hal_edit", status_code=204)
def edit(id: int, book: Input):
    find(id).update(book.model_dump())


@app.delete("/siren/books/{id}", status_code=204)
@app.delete("/hal/books/{id}", name="hal_delete", status_code=204)
def delete(id: int):
    del books[find(id)["id"]]


HALHyperModel.init_app(app)
SirenHyperModel.init_app(app)
listener = socket.create_server(("127.0.0.1", 0))
announce(listener.getsockname()[1])
uvicorn.Server(uvicorn.Config(app, log_level="error")).run([listener])
