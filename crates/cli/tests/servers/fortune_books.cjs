// 25 books by 3 authors, as JSON:API from Fortune.js. It ends with its standard input.
const http = require("node:http");
const fortune = require("fortune");
const fortuneHttp = require("fortune-http");
const jsonApi = require("fortune-json-api");

const store = fortune({
  author: { name: String, books: [Array("book"), "author"] },
  book: { title: String, author: ["author", "books"] },
});
const listener = fortuneHttp(store, { serializers: [[jsonApi, { maxLimit: 10 }]] });
const server = http.createServer((request, response) => listener(request, response).catch(() => {}));
const numbers = (count) => Array.from({ length: count }, (_, index) => index + 1);

async function start() {
  await store.create("author", numbers(3).map((id) => ({ id, name: `Author ${id}` })));
  await store.create("book", numbers(25).map((id) => ({ id, title: `Book ${id}`, author: ((id - 1) % 3) + 1 })));
  server.listen(0, "127.0.0.1", () => console.log(`Serving on http://127.0.0.1:${server.address().port}`));
}

process.stdin.on("end", () => process.exit()).resume();
start();
