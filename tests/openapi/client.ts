// A client from the music store's document. `store.ts` is generated beside it.
import createClient from "openapi-fetch";
import type { paths } from "./store.js";

declare const process: { env: { STORE_URL: string } };

const client = createClient<paths, "application/hal+json">({
  baseUrl: process.env.STORE_URL,
  headers: { Accept: "application/hal+json" },
});

const created = await client.POST("/albums", { body: { title: "Zzz typed", artist: 1 } });
if (!created.data) throw new Error(JSON.stringify(created.error));
const id: number = created.data.id;

const listed = await client.GET("/albums", {
  params: { query: { "filter[id][gte]": id, sort: ["-title"], "page[size]": 2 } },
});
if (!listed.data) throw new Error(JSON.stringify(listed.error));
const titles: (string | undefined)[] = listed.data._embedded["store:albums"].map((album) => album.title);
console.log(JSON.stringify({ status: created.response.status, titles }));

export function mistakes(): void {
  // @ts-expect-error A title is text.
  void client.POST("/albums", { body: { title: 5, artist: 1 } });
  // @ts-expect-error An album needs an artist.
  void client.POST("/albums", { body: { title: "x" } });
  // @ts-expect-error Albums have no such column.
  void client.GET("/albums", { params: { query: { sort: ["colour"] } } });
  // @ts-expect-error An id is a number.
  const _: string | undefined = created.data?.id;
}
